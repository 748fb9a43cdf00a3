(* What the tests of Basics.v mean, and some facts on lists and on the layers 0 to n. *)
From Coq Require Export PeanoNat Wf_nat Nnat Lia.
From Cunningham Require Export Basics.

Lemma passed (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

Lemma passed_iff (a b : bool) : a &&& b = true <-> a = true /\ b = true.
Proof. now destruct a. Qed.

(* Turns the goal "a &&& b &&& c = true -> P" into "a = true /\ b = true /\ c = true -> P". *)
Ltac list_checks := rewrite !passed_iff, !and_assoc.

Lemma every_true {A} (test : A -> bool) l :
  every test l = true -> forall x, In x l -> test x = true.
Proof.
  induction l as [|a l IH]; [easy|]. intros [Ha Hl]%passed x [<-|Hx]; auto.
Qed.

Lemma every_iff {A} (test : A -> bool) l :
  every test l = true <-> forall x, In x l -> test x = true.
Proof.
  rewrite <- forallb_forall. induction l as [|a l IH]; simpl; [easy|]. now destruct (test a).
Qed.

Lemma any_true {A} (test : A -> bool) l : any test l = true <-> exists x, In x l /\ test x = true.
Proof.
  rewrite <- existsb_exists. induction l as [|a l IH]; simpl; [easy|]. now destruct (test a).
Qed.

Lemma is_empty_true {A} (l : list A) : is_empty l = true -> l = [].
Proof. now destruct l. Qed.

(* A test of equality. *)
Definition decides {A} (eqb : A -> A -> bool) : Prop := forall x y, eqb x y = true <-> x = y.

Lemma list_eqb_decides {A} (eqb : A -> A -> bool) : decides eqb -> decides (list_eqb eqb).
Proof.
  intros Heqb l. induction l as [|x l IH]; intros [|y m]; simpl; try easy. split.
  - now intros [->%Heqb ->%IH]%passed.
  - intros [= ->%Heqb ->%IH]. reflexivity.
Qed.

Lemma bits_eqb_decides : decides (list_eqb Bool.eqb).
Proof. apply list_eqb_decides. exact eqb_true_iff. Qed.

Lemma any_eqb {A} (eqb : A -> A -> bool) x l : decides eqb -> any (eqb x) l = true <-> In x l.
Proof.
  intros Heqb. rewrite any_true. split; [now intros (y & Hy & ->%Heqb)|].
  exists x. split; [easy|now apply Heqb].
Qed.

Lemma distinct_true {A} (eqb : A -> A -> bool) l : decides eqb -> distinct eqb l = true -> NoDup l.
Proof.
  intros Heqb. induction l as [|x l IH]; [constructor|]. intros [Hx Hl]%passed.
  constructor; [|auto]. intros Hin%(any_eqb eqb); [|easy]. now rewrite Hin in Hx.
Qed.

Lemma in_without_repeats {A} (eqb : A -> A -> bool) l x : In x (without_repeats eqb l) -> In x l.
Proof. induction l as [|a l IH]; simpl; [easy|]. destruct (any _ _); simpl; tauto. Qed.

Lemma in_numbered {A} (l : list A) j x :
  In (j, x) (numbered 0 l) <-> nth_error l (N.to_nat j) = Some x.
Proof.
  enough (H : forall first, In (j, x) (numbered first l) <->
                (first <= j)%N /\ nth_error l (N.to_nat (j - first)) = Some x).
  { rewrite H, N.sub_0_r. intuition lia. }
  induction l as [|a l IH]; intros first; simpl; [now destruct (N.to_nat _)|]. rewrite IH.
  destruct (N.to_nat (j - first)) as [|d] eqn:Hd; simpl.
  - split; [intros [[= -> ->]|[? _]]; [split; [lia|easy]|lia]|].
    intros [? [= ->]]. left. f_equal. lia.
  - replace (N.to_nat (j - N.succ first)) with d by lia.
    split; [intros [[= -> _]|[? ?]]; [lia|]|intros [? ?]; right]; (split; [lia|easy]).
Qed.

Lemma size_map {A B} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; simpl; congruence. Qed.

Lemma size_app {A} (l m : list A) : length (l ++ m) = (length l + length m)%nat.
Proof. induction l; simpl; congruence. Qed.

Lemma size_rev {A} (l : list A) : length (rev l) = length l.
Proof. induction l; simpl; rewrite ?size_app; simpl; lia. Qed.

Lemma size_seq size : forall first, length (seq first size) = size.
Proof. induction size; simpl; auto. Qed.

Lemma nth_map_seq {A} (f : nat -> A) size k default :
  (k < size)%nat -> nth k (map f (seq 0 size)) default = f k.
Proof.
  intros Hk. rewrite (nth_indep _ default (f O)) by now rewrite size_map, size_seq.
  now rewrite map_nth, seq_nth.
Qed.

Lemma distinct_app {A} (l m : list A) :
  NoDup l -> NoDup m -> (forall x, In x l -> ~ In x m) -> NoDup (l ++ m).
Proof.
  induction 1 as [|x l Hx _ IH]; simpl; intros Hm Hapart; [easy|]. constructor; [|auto].
  intros [Hin|Hin]%in_app_or; [easy|]. apply (Hapart x); auto.
Qed.

Lemma distinct_map {A B} (f : A -> B) l :
  (forall x y, f x = f y -> x = y) -> NoDup l -> NoDup (map f l).
Proof.
  intros Hf. induction 1 as [|x l Hx _ IH]; simpl; constructor; [|easy].
  now intros (y & ->%Hf & Hy)%in_map_iff.
Qed.

(** * Tables *)

Lemma fetch_store {A} key (x : A) : forall other t,
  fetch other (store key x t) = if (other =? key)%positive then Some x else fetch other t.
Proof.
  induction key as [key IH|key IH|]; intros [other|other|] [|l y r]; simpl; rewrite ?IH;
    try easy; now destruct other.
Qed.

Lemma succ_pos_eqb j k : (N.succ_pos j =? N.succ_pos k)%positive = (j =? k)%N.
Proof.
  pose proof (N.succ_pos_spec j). pose proof (N.succ_pos_spec k).
  apply eq_true_iff_eq. rewrite Pos.eqb_eq, N.eqb_eq. lia.
Qed.

Lemma fetch_tree_of {A} (items : list (N * A)) j :
  match fetch (N.succ_pos j) (tree_of items) with
  | Some x => In (j, x) items
  | None => forall x, ~ In (j, x) items
  end.
Proof.
  induction items as [|[k y] items IH]; cbn [tree_of fold_right fst snd].
  - now destruct (N.succ_pos j).
  - rewrite fetch_store, succ_pos_eqb. destruct (N.eqb_spec j k) as [->|Hother]; [now left|].
    fold (tree_of items). destruct (fetch _ _); [now right|].
    intros x [[= -> _]|Hin%IH]; easy.
Qed.

Lemma lookup_nth {A} (default : A) l j : lookup default l j = nth (N.to_nat j) l default.
Proof.
  unfold lookup. pose proof (fetch_tree_of (numbered 0 l) j) as H. destruct (fetch _ _).
  - symmetry. now apply nth_error_nth, in_numbered.
  - destruct (nth_error l (N.to_nat j)) as [x|] eqn:Hj; [now apply in_numbered, H in Hj|].
    symmetry. now apply nth_overflow, nth_error_None.
Qed.

Lemma memo_same {A} size (f : N -> A) j : memo size f j = f j.
Proof.
  unfold memo. set (items := map _ _). pose proof (fetch_tree_of items j) as H.
  destruct (fetch _ _); [|easy]. now apply in_map_iff in H as (k & [= <- <-] & _).
Qed.

Lemma has_set_of l j : has (set_of l) j = true <-> In j l.
Proof.
  unfold has, set_of. set (items := map _ _). pose proof (fetch_tree_of items j) as H.
  destruct (fetch _ _).
  - now apply in_map_iff in H as (k & [= <- _] & Hk).
  - split; [easy|]. intros Hj. destruct (H tt). now apply (in_map (fun j => (j, tt))).
Qed.

Lemma bucket_leaf {A} hash : @bucket A hash Leaf = [].
Proof. unfold bucket. now destruct (N.succ_pos hash). Qed.

Lemma bucket_put {A} hash (x : A) t other :
  bucket other (put hash x t) = if (other =? hash)%N then x :: bucket other t else bucket other t.
Proof.
  unfold put, bucket at 1. rewrite fetch_store, succ_pos_eqb.
  now destruct (N.eqb_spec other hash) as [->|].
Qed.

Lemma in_bucket_put {A} hash (x y : A) t other :
  In y (bucket other (put hash x t)) <-> other = hash /\ x = y \/ In y (bucket other t).
Proof. rewrite bucket_put. destruct (N.eqb_spec other hash); simpl; tauto. Qed.

(** * Layers *)

Lemma layer_induction (P : Z -> Prop) n :
  P 0 -> (forall i, 0 <= i <= n -> P i -> P (i + 1)) -> forall i, 0 <= i <= n + 1 -> P i.
Proof.
  intros H0 Hnext i [Hlow Hhigh]. revert i Hlow Hhigh.
  apply (natlike_ind (fun i => i <= n + 1 -> P i)); [easy|].
  intros i Hi IH Hhigh. apply Hnext; [|apply IH]; lia.
Qed.

(* A witness in each layer makes a function of the layer. No axiom of choice is needed. *)
Lemma choose_by_layer {A} (default : A) (P : Z -> A -> Prop) n : 0 <= n ->
  (forall i, 0 <= i <= n -> exists x, P i x) -> exists w, forall i, 0 <= i <= n -> P i (w i).
Proof.
  intros Hn Hex.
  enough (exists w, forall i, 0 <= i < n + 1 -> P i (w i)) as [w Hw].
  { exists w. intros i Hi. apply Hw. lia. }
  apply (layer_induction (fun m => exists w, forall i, 0 <= i < m -> P i (w i)) n); [| |lia].
  - exists (fun _ => default). lia.
  - intros m Hm [w Hw]. destruct (Hex m Hm) as [x Hx]. exists (fun i => if i =? m then x else w i).
    intros i Hi. destruct (Z.eqb_spec i m) as [->|]; [easy|apply Hw; lia].
Qed.

Lemma in_range first last i : In i (range first last) <-> first <= i <= last.
Proof.
  unfold range. rewrite in_map_iff. split.
  - intros (d & <- & Hd%in_seq). lia.
  - intros Hi. exists (Z.to_nat (i - first)). rewrite in_seq. lia.
Qed.

Lemma range_empty first last : last < first -> range first last = [].
Proof. intros H. unfold range. now replace (Z.to_nat _) with O by lia. Qed.

Lemma range_cons first last : first <= last -> range first last = first :: range (first + 1) last.
Proof.
  intros H. unfold range.
  replace (Z.to_nat (last + 1 - first)) with (S (Z.to_nat (last + 1 - (first + 1)))) by lia.
  cbn [seq map]. rewrite <- seq_shift, map_map. f_equal; [lia|]. apply map_ext. lia.
Qed.

Lemma range_distinct first last : NoDup (range first last).
Proof. apply distinct_map; [lia|apply seq_NoDup]. Qed.

Lemma in_along way l i : In i (along way l) <-> In i l.
Proof. destruct way; [easy|]. symmetry. apply in_rev. Qed.
