(* Reading one word from layer n down, with an edge picked out.

   A monitor guesses where that edge stands. For a given edge, the right guess is to place it in
   its own layer and in no other. *)
From Cunningham Require Export Descent Histories.

(* Unlike the tactic, this leaves x and y as they are. *)
Lemma some_injective {A} (x y : A) : Some x = Some y -> x = y.
Proof. congruence. Qed.

(** * The state of a second automaton, once it has read the layers n to i *)

Section Down.
  Context {State : Type} (move : Z -> State -> State) (top : State) (n : Z).

  Definition read_down (i : Z) : State := fold_right move top (range i n).

  Lemma read_down_top : read_down (n + 1) = top.
  Proof. unfold read_down. now rewrite range_empty by lia. Qed.

  Lemma read_down_step i : i <= n -> read_down i = move i (read_down (i + 1)).
  Proof. intros Hi. unfold read_down. now rewrite range_cons. Qed.
End Down.

Lemma read_down_same {State} (move other : Z -> State -> State) top n :
  (forall i s, 0 <= i <= n -> move i s = other i s) ->
  read_down move top n 0 = read_down other top n 0.
Proof.
  intros Hsame. unfold read_down. pose proof (fun i => proj1 (in_range 0 n i)) as Hrange.
  induction (range 0 n) as [|i l IH]; [easy|]. simpl in *. rewrite IH; auto.
Qed.

(** * Something that stands in layer h *)

Definition only_in {A} (h : Z) (x : A) (i : Z) : option A := if i =? h then Some x else None.

Lemma only_in_map {A B} (f : A -> B) h x i : option_map f (only_in h x i) = only_in h (f x) i.
Proof. unfold only_in. now destruct (i =? h). Qed.

Lemma only_in_placings {A} (candidates : Z -> list A) h x i :
  In x (candidates h) -> In (only_in h x i) (placings (i + 1 <=? h) (candidates i)).
Proof.
  intros Hx. unfold only_in, placings.
  destruct (Z.leb_spec (i + 1) h), (Z.eqb_spec i h) as [->|]; simpl; auto using in_map. lia.
Qed.

(* Whether layer h has been read, after one more layer. *)
Lemma placed_step {A} h (x : A) i : (i + 1 <=? h) || is_some (only_in h x i) = (i <=? h).
Proof.
  unfold only_in. destruct (Z.eqb_spec i h), (Z.leb_spec (i + 1) h), (Z.leb_spec i h); easy || lia.
Qed.

(* A sum over the layers n to i, to which only layer h adds. *)
Definition once_read (h amount i : Z) : Z := if i <=? h then amount else 0.

Lemma once_read_step h amount i :
  once_read h amount i = once_read h amount (i + 1) + if i =? h then amount else 0.
Proof.
  unfold once_read. destruct (Z.eqb_spec i h), (Z.leb_spec (i + 1) h), (Z.leb_spec i h); lia.
Qed.

Lemma not_yet_read h n : h <= n -> (n + 1 <=? h) = false.
Proof. intros Hh. apply Z.leb_gt. lia. Qed.

Lemma has_been_read h : 0 <= h -> (0 <=? h) = true.
Proof. apply Z.leb_le. Qed.

(** * The readings of a word *)

Lemma readings_path {B} (f : symbol -> B) test M n w state :
  is_path M n w state -> (forall i, 0 <= i <= n -> test (w i) = true) ->
  is_path (relabelled f (restricted test M)) n (fun i => f (w i)) state.
Proof.
  intros (Hfirst & Hlast & Harcs) Htest. split; [easy|]. split; [easy|]. intros i Hi.
  apply in_relabelled. exists (w i). split; [easy|]. apply in_restricted. auto.
Qed.
