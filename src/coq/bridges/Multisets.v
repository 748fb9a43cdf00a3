(* Section 2.2 orders multisets of priorities by the highest priority in which they differ. If N
   exceeds their sizes, then that priority outweighs all below it, so the sums of (-N)^priority are
   in the same order. *)
From Coq Require Import Lia Permutation.
From Cunningham Require Export Games Sums.
Local Open Scope Q_scope.

(* The two multisets agree above r, and at r the first is the worse for player 0. *)
Definition loses_at (r : nat) (l m : list nat) : Prop :=
  ((forall h, r < h -> times h l = times h m) /\
   if Nat.even r then times r l < times r m else times r m < times r l)%nat.
Definition agree (l m : list nat) : Prop := forall h, times h l = times h m.

Lemma times_above l bound h : Forall (fun p => p <= bound)%nat l -> (bound < h)%nat ->
  times h l = 0%nat.
Proof.
  rewrite Forall_forall. intros Bounded Above. apply count_occ_not_In. intros Member%Bounded. lia.
Qed.

Lemma multisets_compare l m : (exists r, loses_at r l m) \/ (exists r, loses_at r m l) \/ agree l m.
Proof.
  assert (Agree : exists bound, forall h, (bound <= h)%nat -> times h l = times h m).
  { exists (S (list_max l + list_max m)). intros h Above.
    rewrite !(times_above _ (list_max l + list_max m)); try apply list_max_le; lia. }
  destruct Agree as (bound & Agree). induction bound as [|r IH].
  { right. right. intros h. apply Agree. lia. }
  destruct (Nat.eq_dec (times r l) (times r m)) as [Equal|Differ].
  { apply IH. intros h Above. destruct (Nat.eq_dec h r) as [->|]; [easy|apply Agree; lia]. }
  assert (Agree' : forall h, (r < h)%nat -> times h m = times h l) by (symmetry; now apply Agree).
  enough (loses_at r l m \/ loses_at r m l) as [|] by eauto. unfold loses_at.
  destruct (Nat.even r), (lt_dec (times r l) (times r m));
    [left|right|right|left]; split; auto; lia.
Qed.

Lemma agree_length l m : agree l m -> length l = length m.
Proof. intros Equal. now apply Permutation_length, (Permutation_count_occ Nat.eq_dec). Qed.

(* A multiset is on the side of its highest priority. *)
Lemma highest_decides top l : Forall (fun p => p <= top)%nat l ->
  if Nat.even top then loses_at top [] (top :: l) else loses_at top (top :: l) [].
Proof.
  intros Bounded.
  assert (Above : forall h, (top < h)%nat -> times h (top :: l) = 0%nat).
  { intros h. apply times_above. now constructor. }
  assert (Present : (0 < times top (top :: l))%nat) by (apply count_occ_In; now left).
  unfold loses_at. destruct (Nat.even top); split; auto. intros h High. now rewrite Above.
Qed.

Fixpoint pow (x : Q) (p : nat) : Q := match p with O => 1 | S p => x * pow x p end.

Section Weights.
  Variable N : Q.
  Hypothesis N_large : 1 <= N.

  Definition weight (l : list nat) : Q := total l (pow (- N)).

  Lemma pow_positive p : 0 < pow N p.
  Proof. induction p; simpl; nra. Qed.

  Lemma pow_sign p : pow (- N) p == if Nat.even p then pow N p else - pow N p.
  Proof.
    induction p as [|p IH]; [reflexivity|]. rewrite Nat.even_succ, <- Nat.negb_even.
    cbn [pow]. rewrite IH. destruct (Nat.even p); simpl; ring.
  Qed.

  Lemma lower_power p r : (p < r)%nat -> - pow N r <= N * pow (- N) p <= pow N r.
  Proof.
    induction 1 as [|r _ IH]; cbn [pow].
    - rewrite pow_sign. pose proof (pow_positive p). destruct (Nat.even p); nra.
    - pose proof (pow_positive r). nra.
  Qed.

  (* Each priority below r changes the weight by at most N^r / N. *)
  Lemma weight_split r l :
    let rest := weight l - weight (filter (Nat.ltb r) l) - nq (times r l) * pow (- N) r in
    - (nq (length l) * pow N r) <= N * rest <= nq (length l) * pow N r.
  Proof.
    unfold weight, times. cbv zeta. induction l as [|p l IH]; cbn [filter count_occ length].
    { rewrite total_nil. change (nq 0) with 0. lra. }
    pose proof (pow_positive r).
    destruct (Nat.ltb_spec r p), (Nat.eq_dec p r) as [->|]; rewrite ?total_cons, ?nq_succ;
      [lia|lra|lra|]. pose proof (lower_power p r ltac:(lia)). lra.
  Qed.

  Lemma agree_weight l m : agree l m -> weight l == weight m.
  Proof. intros Equal. now apply total_permutation, (Permutation_count_occ Nat.eq_dec). Qed.

  Lemma times_filter r h l :
    times h (filter (Nat.ltb r) l) = if (r <? h)%nat then times h l else 0%nat.
  Proof.
    unfold times. induction l as [|p l IH]; cbn [filter count_occ]; [now destruct (r <? h)%nat|].
    destruct (Nat.ltb_spec r p), (Nat.ltb_spec r h); cbn [count_occ];
      destruct (Nat.eq_dec p h); lia.
  Qed.

  Theorem loses_weight r l m :
    nq (length l) + nq (length m) < N -> loses_at r l m -> weight l < weight m.
  Proof.
    intros Short [Agree Decides].
    assert (High : weight (filter (Nat.ltb r) l) == weight (filter (Nat.ltb r) m)).
    { apply agree_weight. intros h. rewrite !times_filter. destruct (Nat.ltb_spec r h); auto. }
    pose proof (pow_positive r) as Positive.
    assert (Gap : pow N r <= (nq (times r m) - nq (times r l)) * pow (- N) r).
    { rewrite pow_sign.
      destruct (Nat.even r); apply nq_le in Decides; rewrite nq_succ in Decides; nra. }
    destruct (weight_split r l) as [_ Upper], (weight_split r m) as [Lower _].
    rewrite High in Upper. apply (Qmult_lt_r _ _ _ Positive) in Short.
    apply (Qmult_le_l _ _ N) in Gap; [|lra]. apply (Qmult_lt_l _ _ N); lra.
  Qed.

  Lemma weight_nonzero p l : nq (length (p :: l)) < N -> ~ weight (p :: l) == 0.
  Proof.
    intros Short Zero. assert (Empty : weight [] == 0) by reflexivity.
    destruct (multisets_compare (p :: l) []) as [(r & Loses)|[(r & Loses)|Equal%agree_length]];
      [| |easy]; apply loses_weight in Loses; change (nq (length [])) with 0; lra.
  Qed.
End Weights.
