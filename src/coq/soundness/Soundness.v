(* What follows if a certificate passes the checker.

   The refutations make each policy of the invariant proper (GameValues.v, MdpValues.v) and each
   flag right (Bounds.v). Then the run has one switch for each flagged word (Walk.v), and the
   certificate's lengths count those words (Counts.v). *)
From Cunningham Require Export GameValues OnlyRun Walk ClosedForms.

Lemma words_ok_run F c n N earned m : words_ok F c = true -> covers F (sizes c) n N ->
  (forall s, accepts (policies c) n (plain F (end_layers c) n s) ->
     proper (out F n) earned m s /\
     forall p flag val, accepts (invariant c) n (spell_state F (end_layers c) n s p flag) ->
       is_value (out F n) earned m s val -> (points_up F n s val p <-> flag = true)) ->
  proper_run F n earned m (length_at F (lengths c) n).
Proof.
  unfold words_ok. list_checks. intros (_ & Hinvariant & Hpolicies & Hcounting) Hcovers Hvalues.
  pose proof (n_nonnegative Hcovers) as Hn.
  destruct (counting_ok_true _ _ _ n Hcounting) as [Hdistinct <-]; [destruct Hcovers; lia|].
  apply (walk_counts _ (end_layers c)); try easy; [apply Hcovers| |].
  - intros s p flag [_ Haccepts]. eapply Hvalues, has_policies_true, Haccepts; easy.
  - intros s p flag val [_ Haccepts]. apply Hvalues; [|easy].
    eapply has_policies_true, Haccepts; easy.
Qed.

Lemma words_ok_covers F c n N : words_ok F c = true ->
  least_n F <= n -> (inject_Z (least_base (sizes c) n) <= N)%Q -> covers F (sizes c) n N.
Proof. unfold words_ok. list_checks. intros [Hscales _]. now apply scales_ok_covers. Qed.

Theorem weighted_game_sound F c : check_game F c = true ->
  forall n N, least_n F <= n -> least_base (sizes c) n <= N ->
  proper_run F n (reward F n 0 (inject_Z N)) Game (length_at F (lengths c) n).
Proof.
  unfold check_game. list_checks.
  intros (_ & Hwords & Hflags & Hupper & Hlower) n N Hn HN%inject_le.
  pose proof (words_ok_covers _ _ _ _ Hwords Hn HN) as Hcovers.
  apply (words_ok_run _ _ _ _ _ _ Hwords Hcovers). intros s Hlisted. split.
  - exact (game_regular _ _ _ _ _ _ _ _ _ Hcovers Hupper Hlower Hlisted).
  - intros p flag val Haccepts Hval.
    eapply (flag_right Hcovers _ _ Hflags Haccepts), game_solves, Hval.
Qed.

Theorem game_priorities F c n : check_game F c = true -> least_n F <= n ->
  0 <= sink_priority F /\ Z.odd (sink_priority F) = true /\
  forall v, out F n v <> Sink -> sink_priority F < priority F n v.
Proof.
  unfold check_game. list_checks. intros (Hsink & Hwords & _) Hn.
  destruct (words_ok_covers _ _ _ _ Hwords Hn (Qle_refl _)).
  apply passed in Hsink as [[?%Z.leb_le ?]%passed Hrows]. repeat split; try easy.
  intros v Hv. rewrite priority_off_sink by easy. unfold out in Hv.
  destruct (is_node F n v) eqn:Hnode; [|easy]. apply andb_prop in Hnode as [Hk%Nat.ltb_lt Hspan].
  apply every_true with (x := row_of F (fst v)) in Hrows; [|now apply nth_In]. cbv zeta in Hrows.
  destruct (row_of F (fst v)) as [span rank targets]. cbn [row_span row_priority row_targets] in *.
  set (first := Z.of_nat _) in Hrows. assert (first <= snd v).
  { destruct span; [apply Z.eqb_eq in Hspan|apply andb_prop in Hspan as [?%Z.leb_le _]]; lia. }
  destruct targets; [easy|..]; apply Z.ltb_lt in Hrows; destruct rank; cbn [at_layer] in *; nia.
Qed.

Section Mdp.
  Variables (F : family) (c : certificate).
  Hypothesis checked : check_mdp F c = true.
  Variables (n : Z) (N eps : Q).
  Hypotheses (n_large : least_n F <= n) (N_large : (inject_Z (least_base (sizes c) n) <= N)%Q).
  Hypothesis eps_positive : (0 < eps)%Q.
  Hypothesis eps_small : (eps <= N ^ (- (slope F * n + epsilon_exponent (sizes c))))%Q.

  Theorem eps_below_one : (eps < 1)%Q.
  Proof.
    generalize checked. unfold check_mdp. list_checks. intros (Hwords & Hexponent%Z.leb_le & _).
    now apply (small_below_one (words_ok_covers _ _ _ _ Hwords n_large N_large)).
  Qed.

  Theorem mdp_proper_run :
    proper_run F n (reward F n (rewards_from F) N) (MDP eps) (length_at F (lengths c) n).
  Proof.
    generalize checked. unfold check_mdp. list_checks. intros (Hwords & _ & Hflags & Hupper).
    pose proof (words_ok_covers _ _ _ _ Hwords n_large N_large) as Hcovers.
    pose proof (conj eps_positive eps_small) as Hsmall. pose proof eps_below_one.
    apply (words_ok_run _ _ _ _ _ _ Hwords Hcovers). intros s Hlisted. split.
    - intros other. eapply mdp_regular with (1 := Hcovers) (4 := Hupper); eassumption.
    - intros p flag val Haccepts Hval. eapply (flag_right Hcovers _ _ Hflags Haccepts).
      eapply mdp_solves with (1 := Hcovers); eassumption.
  Qed.

  Theorem mdp_sound : mdp_takes F n N eps (length_at F (lengths c) n).
  Proof.
    destruct mdp_proper_run as (switches & Hrun%run_of_values & Hcount & Hproper).
    split; [eauto|]. now intros others ->%(only_run _ _ _ _ _ _ _ Hrun Hproper).
  Qed.
End Mdp.
