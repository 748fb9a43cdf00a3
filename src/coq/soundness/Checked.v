(* What holds of every word of a certificate that passes the check, whatever the rule is. *)
From Cunningham Require Export Reached Policies FrameProofs Judged.
Open Scope Z_scope.

Section Checked.
  Context {F m r c n N eps} (checked : check F m r c = true) (covered : covers F m n N eps).

  Lemma checked_large : least_n F <= n.
  Proof using covered. apply covered. Qed.

  Lemma checked_nonnegative : 0 <= n.
  Proof. pose proof checked_large. pose proof (checked_least_n _ _ _ _ checked). lia. Qed.

  Lemma frame_parts :
    well_formed (end_layers c) (spell_by c) (words c) = true /\
    unique (spell_by c) (words c) = true /\ has_start F (spell_by c) (words c) = true /\
    closed_forwards r (spell_by c) (words c) = true /\
    closed_backwards F r (spell_by c) (words c) = true.
  Proof.
    generalize (proj1 (check_parts _ _ _ _ checked)). unfold frame_ok. list_checks. now intros [].
  Qed.

  Lemma checked_well_formed w : is_word c n w -> is_well_formed (end_layers c) n w.
  Proof.
    intros [u Hu]. exact (well_formed_true _ _ _ _ _ (proj1 frame_parts) checked_nonnegative Hu).
  Qed.

  Lemma checked_judged w : is_word c n w -> is_judged F m r c n N eps w.
  Proof.
    intros Hw. split; [exact (checked_least_n _ _ _ _ checked)|now apply check_parts|easy|..].
    - now apply word_accepted.
    - now apply word_classes, checked_well_formed.
  Qed.

  Lemma checked_arena w : is_word c n w ->
    is_arena (is_game m) (arena F m n N eps) /\ has_legal_next F n w.
  Proof.
    intros Hjudged%checked_judged. split; [exact (judged_arena Hjudged)|].
    intros v. now apply (policy_at_legal (judged_instance Hjudged)).
  Qed.
End Checked.

Lemma joint_at_owned F n w v :
  member_owner F n v = Player0 -> joint_policy F n w v = policy_at F n w Now v.
Proof. unfold joint_policy. now intros ->. Qed.
