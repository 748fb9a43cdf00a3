(* What follows if a certificate passes the checker. *)
From Cunningham Require Export GameValues MdpValues Walk ClosedForms.

(** * A run of proper policies is the only run *)

Lemma first_improving {A} (good : A -> Prop) passed e rest : forall passed' e' rest',
  Forall (fun x => ~ good x) passed -> good e -> Forall (fun x => ~ good x) passed' -> good e' ->
  passed ++ e :: rest = passed' ++ e' :: rest' -> passed = passed' /\ e = e' /\ rest = rest'.
Proof.
  induction passed as [|x passed IH]; intros [|y passed'] e' rest' Hno He Hno' He' [= -> Hsame];
    [easy|now apply Forall_inv in Hno'|now apply Forall_inv in Hno|].
  apply Forall_inv_tail in Hno, Hno'. now destruct (IH _ _ _ Hno He Hno' He' Hsame) as (-> & -> & ->).
Qed.

Section OnlyRun.
  Variables (out : node -> moves node) (earned : node -> Q) (eps : Q) (r : pivot_rule).
  Notation mdp_run := (run (mdp_value eps out earned) (improving Qlt out) switched r).

  Lemma run_of_values s queue switches :
    run (is_value out earned (MDP eps)) (improving Qlt out) switched r s queue switches ->
    mdp_run s queue switches.
  Proof. induction 1; econstructor; eauto; now apply mdp_value_iff. Qed.

  Lemma improving_unique s val other e : proper out earned (MDP eps) s ->
    mdp_value eps out earned s val -> mdp_value eps out earned s other ->
    improving Qlt out s val e -> improving Qlt out s other e.
  Proof.
    intros Hproper Hval%mdp_value_iff Hother%mdp_value_iff. destruct (Hproper earned) as [_ Hgreatest].
    assert (Hsame : forall v, val v == other v).
    { intros v. apply Qle_antisym; apply Hgreatest; (easy || apply Hval || apply Hother). }
    unfold improving. destruct (out (fst e)); try easy. now rewrite !Hsame.
  Qed.

  Lemma only_run s queue switches : mdp_run s queue switches ->
    Forall (proper out earned (MDP eps)) (visited s switches) ->
    forall others, mdp_run s queue others -> others = switches.
  Proof.
    induction 1 as [s val queue Hval Hno|s val passed e rest t later Hval Hno He Ht _ IH];
      intros [Hproper Hlater]%Forall_cons_iff others Hothers;
      inversion Hothers as [? val' ? Hval' Hno'|? val' passed' e' rest' t' later' Hval' Hno' He' Ht' Hrun Hs Hqueue];
      subst; [easy|..].
    - apply Forall_elt in Hno. destruct Hno. eapply (improving_unique _ val'); eauto.
    - apply Forall_elt in Hno'. destruct Hno'. eapply (improving_unique _ val); eauto.
    - apply (first_improving (improving Qlt out s val)) in Hqueue as (-> & -> & ->); try easy.
      + f_equal. unfold switched in Ht, Ht'. subst t t'. exact (IH Hlater _ Hrun).
      + revert Hno'. apply Forall_impl. intros x Hx Hup. apply Hx, (improving_unique _ val); auto.
      + apply (improving_unique _ val'); auto.
  Qed.
End OnlyRun.

(** * The theorems *)

Lemma words_ok_run F c n N earned m : words_ok F c = true -> covers F (sizes c) n N ->
  (forall s, accepts (policies c) n (plain F (class_caps c) n s) ->
     proper (out F n) earned m s /\
     forall p flag val, accepts (invariant c) n (spell_state F (class_caps c) n s p flag) ->
       is_value (out F n) earned m s val -> (points_up F n s val p <-> flag = true)) ->
  proper_run F n earned m (length_at F (lengths c) n).
Proof.
  intros [[[_ Hinvariant]%passed Hpolicies]%passed Hcounting]%passed Hcovers Hvalues.
  pose proof (n_nonnegative Hcovers) as Hn.
  destruct (counting_ok_true _ _ _ n Hcounting) as [Hdistinct <-]; [destruct Hcovers; lia|].
  apply (walk_counts _ (class_caps c)); try easy; [apply Hcovers| |].
  - intros s p flag [_ Haccepts]. eapply Hvalues, has_policies_true, Haccepts; easy.
  - intros s p flag val [_ Haccepts]. apply Hvalues; [|easy].
    eapply has_policies_true, Haccepts; easy.
Qed.

Lemma words_ok_covers F c n N : words_ok F c = true ->
  least_n F <= n -> (inject_Z (least_base (sizes c) n) <= N)%Q -> covers F (sizes c) n N.
Proof. intros [[[Hscales _]%passed _]%passed _]%passed. now apply scales_ok_covers. Qed.

Theorem weighted_game_sound F c : check_game F c = true ->
  forall n N, least_n F <= n -> least_base (sizes c) n <= N ->
  proper_run F n (reward F n 0 (inject_Z N)) Game (length_at F (lengths c) n).
Proof.
  intros [[[[_ Hwords]%passed Hflags]%passed Hupper]%passed Hlower]%passed n N Hn HN%inject_le.
  pose proof (words_ok_covers _ _ _ _ Hwords Hn HN) as Hcovers.
  apply (words_ok_run _ _ _ _ _ _ Hwords Hcovers). intros s Hlisted. split.
  - exact (game_regular _ _ _ _ _ _ _ _ _ Hcovers Hupper Hlower Hlisted).
  - intros p flag val Haccepts Hval. eapply (flag_right Hcovers _ _ Hflags Haccepts), game_solves, Hval.
Qed.

Theorem game_priorities F c n : check_game F c = true -> least_n F <= n ->
  0 <= sink_priority F /\ Z.odd (sink_priority F) = true /\
  forall v, out F n v <> Sink -> sink_priority F < priority F n v.
Proof.
  intros [[[[Hsink Hwords]%passed _]%passed _]%passed _]%passed Hn.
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
    pose proof checked as [[[Hwords Hexponent%Z.leb_le]%passed _]%passed _]%passed.
    now apply (small_below_one (words_ok_covers _ _ _ _ Hwords n_large N_large)).
  Qed.

  Theorem mdp_proper_run :
    proper_run F n (reward F n (rewards_from F) N) (MDP eps) (length_at F (lengths c) n).
  Proof.
    pose proof checked as [[[Hwords _]%passed Hflags]%passed Hupper]%passed.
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
