(* Two sequences with linear recurrences are equal if enough of their first terms are. *)
From Cunningham Require Export Lists Lengths.

Definition obeys (cs : list Z) (from : nat) (f : nat -> Z) : Prop :=
  (length cs <= from)%nat /\ forall m, (from <= m)%nat -> f m = predicted cs f m.

(* A prediction looks only at the last few terms. *)
Lemma predicted_same cs f g : forall m k, (length cs <= m)%nat -> (length cs <= k)%nat ->
  (forall d, (1 <= d <= length cs)%nat -> f (m - d)%nat = g (k - d)%nat) ->
  predicted cs f m = predicted cs g k.
Proof.
  induction cs as [|c cs IH]; simpl; intros m k Hm Hk Hsame; [easy|].
  rewrite (IH _ (pred k)), <- !Nat.sub_1_r, Hsame; try lia. intros d Hd.
  rewrite <- !Nat.sub_1_r, <- !Nat.sub_add_distr. apply Hsame. lia.
Qed.

Lemma predicted_linear cs f g h a b : (forall m, h m = a * f m + b * g m) ->
  forall m, predicted cs h m = a * predicted cs f m + b * predicted cs g m.
Proof. intros Hh. induction cs as [|c cs IH]; intros m; simpl; rewrite ?IH, ?Hh; ring. Qed.

Lemma predicted_zero cs : forall m, predicted cs (fun _ => 0) m = 0.
Proof. induction cs as [|c cs IH]; intros m; simpl; rewrite ?IH; ring. Qed.

Lemma predicted_earlier cs f :
  forall m, predicted cs (fun k => f (pred k)) m = predicted cs f (pred m).
Proof. induction cs as [|c cs IH]; intros m; simpl; now rewrite ?IH. Qed.

Lemma predicted_commute cs ds f : forall m,
  predicted cs (predicted ds f) m = predicted ds (predicted cs f) m.
Proof.
  induction cs as [|c cs IH]; intros m; cbn [predicted]; [now rewrite predicted_zero|].
  rewrite (predicted_linear ds (fun k => f (pred k)) (fun k => predicted cs f (pred k))
             (fun k => c * f (pred k) + predicted cs f (pred k)) c 1) by (intros; ring).
  rewrite IH, !predicted_earlier. ring.
Qed.

Lemma obeys_later cs from f shift : obeys cs from f -> obeys cs from (fun m => f (shift + m)%nat).
Proof.
  intros [Hfrom Hf]. split; [easy|]. intros m Hm. rewrite Hf by lia.
  apply predicted_same; try lia. intros d Hd. f_equal. lia.
Qed.

Lemma obeys_multiple cs from f a : obeys cs from f -> obeys cs from (fun m => a * f m).
Proof.
  intros [Hfrom Hf]. split; [easy|]. intros m Hm.
  rewrite (predicted_linear cs f f _ a 0), <- Hf by (easy || intros; ring). ring.
Qed.

Theorem sequences_equal cs ds a b f g : obeys cs a f -> obeys ds b g ->
  (forall m, (m < a + b)%nat -> f m = g m) -> forall m, f m = g m.
Proof.
  intros [Ha Hf] [Hb Hg] Hfirst m. induction m as [m IH] using lt_wf_ind.
  destruct (Nat.lt_ge_cases m (a + b)) as [|Hm]; [auto|].
  (* Before m, f is g, and so obeys both recurrences. *)
  assert (Hboth : forall k, (b <= k <= m)%nat -> predicted ds f k = g k).
  { intros k Hk. rewrite Hg by lia. apply predicted_same; try lia. intros d Hd. apply IH. lia. }
  rewrite <- (Hboth m), Hf by lia. transitivity (predicted cs (predicted ds f) m).
  - apply predicted_same; try lia. intros d Hd. rewrite Hboth by lia. apply IH. lia.
  - rewrite predicted_commute. apply predicted_same; try lia. intros d Hd. symmetry. apply Hf. lia.
Qed.

(** * The sequence [recurrent] obeys its recurrence *)

Lemma recurrent_first cs m : forall firsts, (m < length firsts)%nat ->
  recurrent cs firsts m = nth m firsts 0.
Proof.
  induction m as [|m IH]; intros [|x firsts] Hm; simpl in *; try lia.
  rewrite IH, app_nth1; rewrite ?size_app; simpl; lia.
Qed.

Lemma predicted_from_list cs : forall l, (length cs <= length l)%nat ->
  fold_right Z.add 0 (map (fun p => fst p * snd p) (combine cs (rev l)))
  = predicted cs (fun k => nth k l 0) (length l).
Proof.
  induction cs as [|c cs IH]; [easy|]. intros l. destruct l as [|x l _] using rev_ind; [easy|].
  rewrite rev_unit, size_app, Nat.add_1_r. simpl. intros Hl. rewrite nth_middle, IH by lia.
  f_equal. apply predicted_same; try lia. intros d Hd. now rewrite app_nth1 by lia.
Qed.

Theorem recurrent_obeys cs firsts : (length cs <= length firsts)%nat -> firsts <> [] ->
  obeys cs (length firsts) (recurrent cs firsts).
Proof.
  intros Hcs Hsome. split; [easy|]. intros m. revert firsts Hcs Hsome.
  induction m as [|m IH]; intros [|x rest] Hcs Hsome Hm; try easy.
  destruct (Nat.eq_dec m (length rest)) as [->|Hlater].
  - cbn [recurrent tl]. rewrite recurrent_first, nth_middle by (rewrite size_app; simpl; lia).
    rewrite predicted_from_list by easy. apply predicted_same; try easy. intros d Hd.
    symmetry. apply (recurrent_first cs _ (x :: rest)). cbn [length] in *. lia.
  - simpl in Hcs, Hm. unfold recurrent at 1. fold recurrent. cbn [tl].
    rewrite IH by (rewrite ?size_app; simpl; lia || now destruct rest).
    apply predicted_same; try lia. intros d Hd.
    now replace (S m - d)%nat with (S (m - d)) by lia.
Qed.
