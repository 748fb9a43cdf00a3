(* In an MDP, a run of proper policies is the only run. Their values are unique, so any other run
   sees the same improving edges, and takes the same first one. *)
From Cunningham Require Export MdpValues.

Lemma first_improving {A} (good : A -> Prop) passed e rest : forall passed' e' rest',
  Forall (fun x => ~ good x) passed -> good e -> Forall (fun x => ~ good x) passed' -> good e' ->
  passed ++ e :: rest = passed' ++ e' :: rest' -> passed = passed' /\ e = e' /\ rest = rest'.
Proof.
  induction passed as [|x passed IH]; intros [|y passed'] e' rest' Hno He Hno' He' [= -> Hsame];
    [easy|now apply Forall_inv in Hno'|now apply Forall_inv in Hno|].
  apply Forall_inv_tail in Hno, Hno'.
  now destruct (IH _ _ _ Hno He Hno' He' Hsame) as (-> & -> & ->).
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
    intros Hproper Hval%mdp_value_iff Hother%mdp_value_iff.
    destruct (Hproper earned) as [_ Hgreatest].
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
      inversion Hothers as [? val' ? Hval' Hno'
                           |? val' passed' e' rest' t' later' Hval' Hno' He' Ht' Hrun Hs Hqueue];
      subst; [easy|..].
    - apply Forall_elt in Hno. destruct Hno. eapply (improving_unique _ val'); eauto.
    - apply Forall_elt in Hno'. destruct Hno'. eapply (improving_unique _ val); eauto.
    - apply (first_improving (improving Qlt out s val)) in Hqueue as (-> & -> & ->); try easy.
      + f_equal. unfold switched in Ht, Ht'. subst t t'. exact (IH Hlater _ Hrun).
      + revert Hno'. apply Forall_impl. intros x Hx Hup. apply Hx, (improving_unique _ val); auto.
      + apply (improving_unique _ val'); auto.
  Qed.
End OnlyRun.
