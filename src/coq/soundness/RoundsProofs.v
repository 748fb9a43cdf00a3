(* The step of a judged word is the round that the switch-all rule makes.

   At a mover the next policy takes the first of the best edges, and that improves. At any other
   node no edge improves. There the pick stays, and the present edge is as good as the entry's one
   best edge, so it is that edge. *)
From Cunningham Require Export Judged Rules.
Local Open Scope Q_scope.

Lemma first_is_unique good l e f : is_first good l e -> is_first good l f -> e = f.
Proof.
  intros (before & rest & -> & He & Hbefore) (others & rest' & Hl & Hf & Hothers).
  revert others Hl Hothers.
  induction before as [|a before IH]; intros [|b others] [= -> Hl] Hothers; [easy|..].
  - now destruct (Hothers b (or_introl eq_refl)).
  - now destruct (Hbefore f (or_introl eq_refl)).
  - apply IH with others; auto using in_cons.
Qed.

(* A node's edges come in the order of their labels. *)
Lemma edges_before F n v e : In e (member_edges F n v) ->
  exists before rest, member_edges F n v = before ++ e :: rest /\
                      forall f, In f before -> f <> e /\ (label f <= label e)%nat.
Proof.
  intros (j & Hj%in_seq & He)%in_flat_map. unfold member_edges, labels.
  assert (Hlabel : forall l f, In f (labelled F n v l) -> label f = l).
  { now intros l f Hf%in_labelled. }
  pose proof (labelled_distinct F n v j) as Hdistinct.
  destruct (in_split _ _ He) as (before & rest & Hsplit).
  replace (length _) with (j + S (length (row_entries (row_of F (letter_of v))) - S j))%nat by lia.
  rewrite seq_app, flat_map_app. cbn [seq flat_map Nat.add]. rewrite Hsplit in *.
  eexists (flat_map (labelled F n v) (seq 0 j) ++ before), _. rewrite <- !app_assoc.
  split; [reflexivity|]. assert (Hown : forall f, In f (before ++ e :: rest) -> label f = j).
  { rewrite <- Hsplit. apply Hlabel. }
  intros f [(l & Hl%in_seq & Hf%Hlabel)%in_flat_map|Hf]%in_app_or; rewrite (Hown e He).
  - split; [|lia]. intros ->. apply Hown in He. lia.
  - rewrite Hown by auto using in_or_app. split; [|easy]. intros ->.
    apply (NoDup_remove_2 _ _ _ Hdistinct). auto using in_or_app.
Qed.

Section Round.
  Context {F m c n N eps w} (judged : is_judged F m SwitchAll c n N eps w).
  Notation M := (arena F m n N eps).
  Notation G := (member F n).
  Variable x : node -> Q.
  Hypothesis solved : solves (is_game m) M (joint_policy F n w) x.
  Hypothesis rounds_passed : forall i, (0 <= i <= n)%Z -> round_ok F (w i) = true.
  Let instance := judged_instance judged.
  Let n_nonnegative := n_not_negative instance.
  Let graph := member_is_graph F n n_nonnegative.
  Notation R := (Reading x 1 1).
  Notation amount := (amount_in F m n N eps w R).
  Notation present := (policy_at F n w Now).
  Notation coming := (policy_at F n w Next).

  Definition moves_at (v : node) : bool := is_mover (w (layer_of v)) (letter_of v).

  Lemma present_worth v : member_owner F n v = Player0 -> worth M x (present v) == x v.
  Proof.
    intros Hv. rewrite (solved v), (arena_flow instance). unfold joint_policy.
    rewrite Hv, total_cons, total_nil. cbn [fst snd]. ring.
  Qed.

  Lemma round_claims_hold k i : member_owner F n (k, i) = Player0 ->
    (0 <= i <= n)%Z /\ own_node F i k = (k, i) /\
    Forall (holds (amount i))
      (if moves_at (k, i) then mover_claims F m (w i) k
       else of_offers F m (w i) Next k (fun _ worth => [at_least (own_value F k) worth])).
  Proof.
    intros Hv. assert (Hnode : is_node F n (k, i) = true) by (apply owner_node; congruence).
    pose proof (node_within F n n_nonnegative _ Hnode) as Hi.
    split; [easy|]. split; [now apply (own_node_here F n)|].
    destruct (signs_hold judged x solved i Hi) as [_ [Hall _]%Forall_app].
    apply (of_nodes_hold instance _ k i _ Hnode) in Hall. now rewrite Hv in Hall.
  Qed.

  Lemma next_offers k i claim e : member_owner F n (k, i) = Player0 ->
    Forall (holds (amount i)) (of_offers F m (w i) Next k claim) ->
    In e (member_edges F n (k, i)) ->
    let best := edge_by F n w Next (k, i) (label e) in
    (e = best \/ worth M x e < worth M x best) /\
    exists t, added (amount i) t == worth M x best /\ Forall (holds (amount i)) (claim (label e) t).
  Proof.
    intros Hv Hall He.
    destruct (of_offers_hold instance R Next false is_player0) with (3 := Hall) (4 := He)
      as (Hbest & t & Ht & Hclaim).
    - now intros j [_ [_ H]%Forall_app]%(signs_hold judged x solved).
    - now rewrite Hv.
    - unfold is_better in Hbest. rewrite !plain_value in *. eauto.
  Qed.

  Lemma others_stay v : member_owner F n v = Player0 -> moves_at v = false ->
    coming v = present v /\ forall e, In e (member_edges F n v) -> worth M x e <= x v.
  Proof.
    destruct v as [k i]. intros Hv Hstays.
    destruct (round_claims_hold k i Hv) as (Hi & Hown & Hall).
    rewrite Hstays in Hall.
    assert (H : forall e, In e (member_edges F n (k, i)) ->
                e = edge_by F n w Next (k, i) (label e) /\ worth M x e <= x (k, i) \/
                worth M x e < x (k, i)).
    { intros e (Hbest & t & Ht & Hclaim%only_claim)%(next_offers k i _ e Hv Hall).
      rewrite holds_at_least, Ht, added_own_value, Hown in Hclaim. cbn [node_value] in Hclaim.
      destruct Hbest as [Hbest|Hbest]; [left; now rewrite <- Hbest in *|right; lra]. }
    split; [|intros e [[_ ?]|?]%H; lra]. pose proof (present_worth _ Hv).
    destruct (H _ (policy_at_legal instance Now _ ltac:(easy) Hv)) as [[-> _]|]; [|exfalso; lra].
    destruct (passed _ _ (rounds_passed i Hi)) as [[_ Hpicks]%passed _].
    apply every_true with (x := k) in Hpicks.
    - change (is_mover (w i) k = false) in Hstays. rewrite Hstays in Hpicks.
      apply Nat.eqb_eq in Hpicks. exact (f_equal (edge_by F n w Next (k, i)) Hpicks).
    - apply (node_letter F n (k, i)), owner_node. congruence.
  Qed.

  Lemma movers_improve v : member_owner F n v = Player0 -> moves_at v = true ->
    x v < worth M x (coming v) /\
    forall e, In e (member_edges F n v) ->
      worth M x e <= worth M x (coming v) /\
      (e <> coming v -> (label e <= label (coming v))%nat -> worth M x e < worth M x (coming v)).
  Proof.
    destruct v as [k i]. intros Hv Hmoves.
    destruct (round_claims_hold k i Hv) as (Hi & Hown & Hall).
    rewrite Hmoves in Hall. apply or_absurd_holds in Hall as (best & Hbest & Hall).
    apply (added_offer instance R Signs i) in Hbest; [|easy..|congruence].
    rewrite plain_value, Hown in Hbest. change (edge_by _ _ _ _ _ _) with (coming (k, i)) in Hbest.
    pose proof (Forall_inv Hall) as Hrises. apply Forall_inv_tail in Hall.
    rewrite holds_more_than, Hbest, added_own_value, Hown in Hrises. split; [easy|].
    intros e (He & t & Ht & Hclaim)%(next_offers k i _ e Hv Hall).
    assert (Hle : worth M x e <= added (amount i) t).
    { rewrite Ht. destruct He as [<-|He]; lra. }
    change (pick (next (w i)) k) with (label (coming (k, i))) in Hclaim.
    destruct (Nat.compare_spec (label e) (label (coming (k, i)))) as [Hlabel|Hlabel|Hlabel].
    - rewrite Hlabel in He. change (edge_by _ _ _ _ _ _) with (coming (k, i)) in He.
      destruct He as [->|He]; (split; [lra|easy]).
    - apply only_claim, holds_more_than in Hclaim. split; intros; lra.
    - apply only_claim, holds_at_least in Hclaim. split; [lra|lia].
  Qed.

  Lemma switches_now e : member_owner F n (source e) = Player0 ->
    same_edge e (coming (source e)) && negb (same_edge e (present (source e))) = true <->
    moves_at (source e) = true /\ e = coming (source e).
  Proof.
    generalize (source e). intros v Hv. destruct (same_edge_spec e (coming v)) as [->|]; [|easy].
    destruct (moves_at v) eqn:Hmoves, (same_edge_spec (coming v) (present v)) as [Hsame|Hother];
      try easy.
    - destruct (movers_improve v Hv Hmoves) as [H _].
      rewrite Hsame, present_worth in H by easy. lra.
    - now destruct (others_stay v Hv Hmoves).
  Qed.

  Lemma in_step e : In e (step_of F n w) <->
    member_owner F n (source e) = Player0 /\ moves_at (source e) = true /\ e = coming (source e).
  Proof.
    unfold step_of. rewrite filter_In, (in_switches _ graph). split.
    - now intros [[Hv _] H%switches_now].
    - intros (Hv & Hmoves & He). split; [split; [easy|]|now apply switches_now].
      rewrite He at 1. now apply (policy_at_legal instance).
  Qed.

  (** * The mark *)

  Hypothesis well_marked :
    if is_moving (w 0%Z)
    then exists i t slot choice, (0 <= i <= n)%Z /\ mark (w i) = Pointer t (Here slot choice)
    else forall i, (0 <= i <= n)%Z -> mark (w i) = Nowhere.

  Theorem judged_rises : rises F n w M x.
  Proof.
    unfold rises, advantage_of. destruct (is_moving (w 0%Z)); [split|].
    - destruct well_marked as (i & t & slot & choice & Hi & Hmark).
      destruct (passed _ _ (rounds_passed i Hi)) as [[Howned _]%passed Hsome].
      rewrite Hmark in Hsome. destruct (movers (w i)) as [|k others] eqn:Hmovers; [easy|].
      apply passed in Howned as [Howned _]. rewrite (has_class instance i Hi) in Howned.
      destruct (local_owner _ _ _) as [[]|] eqn:Hv; try discriminate.
      apply local_owner_agrees in Hv; [|apply (n_covered instance)].
      intros Hnone. apply (@in_nil _ (coming (k, i))). rewrite <- Hnone. apply in_step.
      repeat split; [easy|]. unfold moves_at, is_mover. simpl. rewrite Hmovers. simpl.
      now rewrite Nat.eqb_refl.
    - intros e (Hv & Hmoves & He)%in_step. destruct (movers_improve _ Hv Hmoves) as [H _].
      rewrite <- He in H. lra.
    - intros e [Hv He]%(in_switches _ graph). enough (worth M x e <= x (source e)) by lra.
      apply others_stay; [easy| |easy]. cbn [owner_of member] in Hv.
      assert (Hi : (0 <= layer_of (source e) <= n)%Z).
      { apply (node_within F n n_nonnegative), owner_node. congruence. }
      destruct (passed _ _ (rounds_passed _ Hi)) as [_ Hnone]. rewrite (well_marked _ Hi) in Hnone.
      unfold moves_at, is_mover. now rewrite (is_empty_true _ Hnone).
  Qed.

  (** * The rule *)

  Notation V := (view_of (is_game m) M x).

  Lemma improves_by_worth v e : member_owner F n v = Player0 -> In e (member_edges F n v) ->
    improves V e <-> x v < worth M x e.
  Proof.
    intros Hv He. pose proof (edge_source _ graph v e He) as <-. cbn [improves view_of].
    rewrite (gain_positive (judged_arena judged)), arena_graph, (in_switches _ graph)
      by now rewrite arena_graph.
    unfold advantage_of. split; [intros [_ H]|intros H; split; [easy|]]; lra.
  Qed.

  Lemma outdoes_by_worth v e f : member_owner F n v = Player0 ->
    In e (member_edges F n v) -> In f (member_edges F n v) ->
    outdoes V e f <-> worth M x f < worth M x e.
  Proof.
    intros [Hrate _]%(rate_within instance) He%(edge_source _ graph) Hf%(edge_source _ graph).
    cbn [outdoes view_of]. unfold gain. rewrite He, Hf, (Qmult_lt_l _ _ _ Hrate).
    split; [intros [_ H]|intros H; split; [easy|]]; lra.
  Qed.

  Lemma mover_is_best v : member_owner F n v = Player0 -> moves_at v = true ->
    is_best G V (coming v).
  Proof.
    intros Hv Hmoves. destruct (movers_improve v Hv Hmoves) as [Hrises Hothers].
    pose proof (policy_at_legal instance Next v ltac:(easy) Hv) as Hlegal.
    destruct (edges_before _ _ _ _ Hlegal) as (before & rest & Hedges & Hbefore).
    exists before, rest. change (edges G (source (coming v))) with (member_edges F n v).
    split; [easy|]. split; [split|].
    - now apply (improves_by_worth v).
    - intros g Hg. rewrite (outdoes_by_worth v) by easy. now apply Qle_not_lt, Hothers.
    - intros f Hf [_ Hbest]. assert (Hown : In f (member_edges F n v)).
      { rewrite Hedges. auto using in_or_app. }
      apply (Hbest _ Hlegal), (outdoes_by_worth v); [easy..|].
      apply Hothers; [easy|now apply Hbefore..].
  Qed.

  Theorem judged_round past : is_moving (w 0%Z) = true -> switch_all G past V (step_of F n w).
  Proof.
    intros Hmoving. split; [generalize judged_rises; unfold rises; now rewrite Hmoving|].
    eexists. split; [reflexivity|]. intros e [Hv He]%(in_switches _ graph). cbv beta.
    rewrite switches_now by easy. split.
    - intros [Hmoves ->]. now apply mover_is_best.
    - intros Hbest. destruct (moves_at (source e)) eqn:Hmoves.
      + split; [easy|]. exact (first_is_unique _ _ _ _ Hbest (mover_is_best _ Hv Hmoves)).
      + destruct Hbest as (_ & _ & _ & [Hrises%(improves_by_worth _ _ Hv He) _] & _).
        now apply (others_stay _ Hv Hmoves), Qle_not_lt in He.
  Qed.
End Round.
