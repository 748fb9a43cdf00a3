(* What the answer to Gains shows: no listed edge gains more than the marked one.

   The gain of the marked edge is a quantity that all layers share. The marked layer ties it to that
   edge's advantage, and each layer compares its own edges with it. *)
From Cunningham Require Export Judged.
Local Open Scope Q_scope.

Section Gains.
  Context {F m r c n N eps w} (judged : is_judged F m r c n N eps w).
  Notation M := (arena F m n N eps).
  Variables (x : node -> Q) (marked : edge).
  Hypotheses (solved : solves (is_game m) M (joint_policy F n w) x) (pivots : r <> SwitchAll).
  Hypotheses (is_switch : In marked (switches (member F n))) (gains : 0 < advantage_of M x marked).
  Hypothesis only_mark : forall i slot, (0 <= i <= n)%Z -> is_marked (w i) slot = true ->
                                        i = home F marked /\ slot = slot_of marked.
  Let instance := judged_instance judged.
  Let n_nonnegative := n_not_negative instance.
  Notation R := (Reading x 1 (gain M x marked)).
  Notation amount := (amount_in F m n N eps w R).

  Lemma switch_rate e : In e (switches (member F n)) -> 0 < rate M (source e).
  Proof. intros [He _]%in_member_switches; [|easy]. now apply (rate_within instance). Qed.

  Lemma added_switch_matching e : In e (switches (member F n)) ->
    rate M (source e) * added (amount (home F e)) (matching F m (fst (slot_of e)))
    == gain M x marked.
  Proof.
    intros He. rewrite added_matching. cbn [slot_of fst marked_gain].
    rewrite <- (switch_source F (end_layers c) n (home F e) n_nonnegative e He eq_refl).
    apply Qmult_div_r. apply switch_rate in He. lra.
  Qed.

  Lemma gain_rows_hold i : (0 <= i <= n)%Z ->
    Forall (holds (amount i)) (gain_rows F m Gains (w i)).
  Proof.
    intros Hi. unfold gain_rows.
    destruct (mark (w i)) as [|tag [|slot choice|]] eqn:Hmark; try constructor.
    destruct (only_mark i slot Hi) as [-> ->].
    { unfold is_marked. rewrite Hmark. now apply slot_eqb_decides. }
    destruct (advantage _ _ _ _ _) as [t|] eqn:Ht; [|constructor]. apply holds_equal.
    destruct (or_absurd_holds _ _ _ (pivot_claims_hold judged x solved _ pivots Hi))
      as (own & Hown & _).
    apply (added_advantage instance R) with (own := own) in Ht as ->; [|easy..].
    pose proof (switch_rate _ is_switch). apply (Qmult_inj_l _ _ (rate M (source marked))); [lra|].
    now rewrite added_switch_matching, plain_value.
  Qed.

  Theorem judged_gains : answers F m r c Gains = true -> greatest_gain F n w M x marked.
  Proof.
    intros Hanswers e He. assert (Hsuits : suits F m n N eps w Gains R).
    { apply (plain_suits judged x solved); [now right| |intros _; apply gain_rows_hold].
      apply Qmult_lt_0_compat; [now apply switch_rate|easy]. }
    pose proof (answers_true judged _ _ Hanswers Hsuits _ (switch_within F n n_nonnegative e He))
      as Hall.
    apply (of_switches_hold instance) in Hall as (t & Ht & Hclaim); [|easy..].
    rewrite plain_value in Ht. cbn [node_value] in Ht. pose proof (switch_rate e He) as Hrate.
    pose proof (added_switch_matching e He) as Hmatching.
    assert (Hgain : gain M x e == rate M (source e) * added (amount (home F e)) t).
    { now rewrite Ht. }
    cbv zeta. destruct (is_among (lesser _) _); [|destruct (is_among (rivals _) _); [|easy]].
    - apply only_claim, holds_more_than, (Qmult_lt_l _ _ _ Hrate) in Hclaim. split; intros _; lra.
    - apply only_claim, holds_at_least, (Qmult_le_l _ _ _ Hrate) in Hclaim. split; [easy|lra].
  Qed.
End Gains.
