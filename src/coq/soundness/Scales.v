(* The parameters that a certificate covers, and the sizes of rewards. *)
From Cunningham Require Export Numbers ClassesProofs Checker Bellman.

Record covers (F : family) (sc : scales) (n : Z) (N : Q) : Prop := {
  n_covered : least_n F <= n;
  least_n_positive : 1 <= least_n F;
  slope_nonnegative : 0 <= slope F;
  slope_even : Z.even (slope F) = true;
  base_grows : 0 <= base_per_n sc;
  base_large : 2 <= least_base sc (least_n F);
  factor_positive : 1 <= bound_factor sc;
  base_covered : (inject_Z (least_base sc n) <= N)%Q }.
Arguments n_covered {F sc n N}.
Arguments slope_nonnegative {F sc n N}.
Arguments slope_even {F sc n N}.
Arguments base_large {F sc n N}.

Lemma scales_ok_covers F sc n N : scales_ok F sc = true ->
  least_n F <= n -> (inject_Z (least_base sc n) <= N)%Q -> covers F sc n N.
Proof.
  unfold scales_ok. list_checks. intros Hchecks Hn HN.
  split; try easy; now apply Z.leb_le.
Qed.

Local Open Scope Q_scope.

Definition small_enough (F : family) (sc : scales) (n : Z) (N eps : Q) : Prop :=
  0 < eps /\ eps <= N ^ (- (slope F * n + epsilon_exponent sc)).
Definition bound (F : family) (sc : scales) (n : Z) (N : Q) : Q :=
  inject_Z (bound_factor sc) * N ^ (slope F * n + bound_exponent sc).

Section Covered.
  Context {F : family} {sc : scales} {n : Z} {N : Q} (covered : covers F sc n N).

  Lemma n_nonnegative : (0 <= n)%Z.
  Proof. destruct covered. lia. Qed.

  Lemma base_at_least i : (i <= n)%Z -> inject_Z (least_base sc i) <= N.
  Proof.
    intros Hi. destruct covered. eapply Qle_trans; [|eassumption].
    apply inject_le. unfold least_base. nia.
  Qed.

  Lemma base_above_two : 2 <= N.
  Proof.
    eapply Qle_trans; [|apply base_at_least, covered]. apply (inject_le 2), covered.
  Qed.

  Lemma base_power_positive e : 0 < N ^ e.
  Proof. apply power_positive. pose proof base_above_two. lra. Qed.

  Lemma bound_positive : 0 < bound F sc n N.
  Proof.
    apply Qmult_lt_0_compat; [|apply base_power_positive].
    rewrite <- (Zlt_Qlt 0). destruct covered. lia.
  Qed.

  Lemma small_below_one eps : (1 <= slope F * least_n F + epsilon_exponent sc)%Z ->
    small_enough F sc n N eps -> eps < 1.
  Proof.
    intros Hexponent [_ Hsmall]. pose proof base_above_two.
    assert (N ^ (- (slope F * n + epsilon_exponent sc)) <= N ^ (-1)).
    { apply power_le; [lra|]. destruct covered. nia. }
    assert (N ^ (-1) * N == 1) by (simpl; field; lra). nra.
  Qed.
End Covered.
