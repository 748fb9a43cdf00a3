(* What the judge's answers show of an accepted word: its policy has values, and under a pivot rule
   its marks tell which edges improve.

   The answer to Ending says that every node reaches the sink, so the equations have a solution.
   The answer to Bounds holds if the noise is small, and the noise is small if the values are within
   their bound. To break this circle, values beyond the bound are scaled down until the greatest
   just attains it. Their rewards only shrink, so the answer applies and contradicts them. *)
From Cunningham Require Export PremisesProofs ClaimsProofs JudgeProofs Chains.
Local Open Scope Q_scope.

Record is_judged (F : family) (m : model) (r : rule_name) (c : certificate)
                 (n : Z) (N eps : Q) (w : word) : Prop := {
  judged_least : (1 <= least_n F)%Z;
  judged_ok : judge_ok F m r c = true;
  judged_covers : covers F m n N eps;
  judged_accepts : accepts (spelt c) n w;
  judged_classes : forall i, (0 <= i <= n)%Z -> symbol_class (w i) = class_of (end_layers c) n i }.

Lemma greatest_size (x : node -> Q) l :
  (forall v, ~ In v l -> x v == 0) -> exists v, forall u, Qabs (x u) <= Qabs (x v).
Proof.
  intros Houtside.
  assert (exists v, forall u, In u l -> Qabs (x u) <= Qabs (x v)) as [v Hv].
  { clear Houtside. induction l as [|a l [v IH]]; [now exists (O, 0%Z)|].
    destruct (Qlt_le_dec (Qabs (x v)) (Qabs (x a))); [exists a|exists v];
      intros b [<-|Hb%IH]; lra. }
  exists v. intros b.
  destruct (in_dec Members.node_dec b l) as [Hb| ->%Houtside]; [auto|apply Qabs_nonneg].
Qed.

Section Judged.
  Context {F m r c n N eps w} (judged : is_judged F m r c n N eps w).
  Notation M := (arena F m n N eps).
  Notation joint := (joint_policy F n w).
  Notation all_hold R i := (Forall (holds (amount_in F m n N eps w R i))).

  Local Lemma judge_parts :
    model_ok F m = true /\ all_symbols c (nodes_ok F m) = true /\ answers F m r c Ending = true /\
    match m with PriorityMdp _ _ _ => answers F m r c Bounds | _ => true end = true /\
    answers F m r c Signs = true.
  Proof.
    destruct judged as [_ Hok _ _ _].
    now apply passed in Hok as [[[[? ?]%passed ?]%passed ?]%passed ?].
  Qed.

  Local Lemma spelt_by_numbers : exists numbers, accepts (words c) n numbers /\
    forall i, (0 <= i <= n)%Z -> w i = spell_by c (numbers i).
  Proof.
    destruct judged as [Hleast _ [Hn _] (state & Hfirst & Hlast & Harcs) _].
    destruct (choose_by_layer 0%N (fun i a => w i = spell_by c a /\
                In (a, state (i + 1)%Z) (arcs_from (words c) (state i))) n) as [numbers H].
    - lia.
    - intros i Hi. now apply in_relabelled, Harcs.
    - exists numbers. split; [exists state; repeat split; try easy|]; now apply H.
  Qed.

  Lemma judged_instance : is_instance F m (end_layers c) n N eps w.
  Proof.
    destruct judge_parts as (Hmodel & Hnodes & _), spelt_by_numbers as (numbers & Haccepts & Hw).
    split; [apply judged|easy|apply judged..|]. intros i Hi. rewrite (Hw i Hi).
    generalize (every_symbol_true _ _ _ _ Hnodes Haccepts i Hi). now rewrite memo_same.
  Qed.

  Let instance := judged_instance.

  Theorem judged_arena : is_arena (is_game m) M.
  Proof. exact (arena_is_arena instance). Qed.

  Theorem answers_true ask R : answers F m r c ask = true -> suits F m n N eps w ask R ->
    forall i, (0 <= i <= n)%Z -> all_hold R i (claims F m r (w i) ask).
  Proof.
    intros Hanswers Hsuits i Hi. destruct spelt_by_numbers as (numbers & Haccepts & Hw).
    rewrite (Hw i Hi).
    apply (judges_true _ _ _ _ _ _ Hanswers n numbers (amount_in F m n N eps w R)); [| | |easy..].
    - apply lift_holds.
    - intros j Hj. rewrite <- (Hw j Hj). now apply (premises_hold instance).
    - intros j Hj. rewrite <- (Hw j Hj). now apply (cases_hold instance).
  Qed.

  Lemma claim_at_node ask R claim v : answers F m r c ask = true -> suits F m n N eps w ask R ->
    (forall a, claims F m r a ask = of_nodes F a (fun k _ => [claim (own_value F k)])) ->
    is_node F n v = true ->
    let amount := amount_in F m n N eps w R (layer_of v) in
    exists t, added amount t == node_value R v /\ holds amount (claim t).
  Proof.
    intros Hanswers Hsuits Hclaims Hnode.
    pose proof (answers_true ask R Hanswers Hsuits _
                  (node_within F n (n_not_negative instance) v Hnode)) as Hall.
    destruct v as [k i]. rewrite Hclaims in Hall. exists (own_value F k).
    apply (of_nodes_hold instance R k i _ Hnode), only_claim in Hall. split; [|easy].
    now rewrite added_own_value, (own_node_here F n).
  Qed.

  (** * Every node reaches the sink *)

  Theorem judged_drains : drains (is_game m) M joint.
  Proof.
    intros z Hrises Hsink v. rewrite arena_graph in Hsink. cbn [owner_of member] in Hsink.
    destruct (is_node F n v) eqn:Hnode; [|apply Hsink; unfold member_owner; now rewrite Hnode].
    destruct (claim_at_node Ending (Reading z 0 1) (at_least []) v)
      as (t & Ht & Hclaim%holds_at_least); [apply judge_parts|now split|easy..|].
    now rewrite Ht in Hclaim.
  Qed.

  (** * The values are within their bound *)

  Section Solution.
    Variable x : node -> Q.
    Hypothesis solved : solves (is_game m) M joint x.

    Lemma scaled_equations scale g v :
      scale * x v ==
      total (flow (is_game m) M joint v)
            (fun way => fst way * edge_value F m n N eps (Reading (fun u => scale * x u) scale g)
                                             (snd way)).
    Proof.
      rewrite (solved v). symmetry. apply total_scale. intros way _. unfold edge_value, worth.
      cbn [node_value reward_scale]. ring.
    Qed.

    Lemma zero_off_nodes v : is_node F n v = false -> x v == 0.
    Proof.
      intros Hv. rewrite (solved v), (arena_flow instance). unfold member_owner. now rewrite Hv.
    Qed.

    Lemma scaled_below priorities from sc scale : m = PriorityMdp priorities from sc ->
      Qabs scale <= 1 -> (forall v, Qabs (scale * x v) <= value_bound sc n N) ->
      forall v, scale * x v < value_bound sc n N.
    Proof.
      intros Hm Hscale%Qabs_Qle_condition Hbounded v. destruct (is_node F n v) eqn:Hnode.
      2: { rewrite (zero_off_nodes v Hnode), Qmult_0_r. apply (value_bound_positive instance).
           now rewrite Hm. }
      destruct (claim_at_node Bounds (Reading (fun u => scale * x u) scale 1)
                              (more_than (bound_of sc)) v) as (t & Ht & Hclaim%holds_more_than).
      - destruct judge_parts as (_ & _ & _ & Hbounds & _). now rewrite Hm in *.
      - split; [now rewrite Hm|easy|intros _; apply scaled_equations| |easy..].
        rewrite Hm. intros _ ? ? ? [= _ _ <-] u. apply Qabs_Qle_condition, Hbounded.
      - now rewrite Hm.
      - easy.
      - rewrite Ht in Hclaim. cbn [bound_of added fst snd amount_in node_value] in Hclaim.
        unfold affine_at in Hclaim. cbn [per_n per_i constant] in Hclaim.
        now rewrite Z.mul_0_l, Z.add_0_r, Qplus_0_r in Hclaim.
    Qed.

    Theorem values_bounded priorities from sc : m = PriorityMdp priorities from sc ->
      forall v, Qabs (x v) < value_bound sc n N.
    Proof.
      intros Hm u. pose proof (value_bound_positive instance sc ltac:(now rewrite Hm)) as Hbound.
      destruct (greatest_size x (member_nodes F n)) as [v Hgreatest].
      { intros v Hv. apply zero_off_nodes, not_true_is_false.
        now rewrite <- (in_member_nodes F n (n_not_negative instance)). }
      apply (Qle_lt_trans _ _ _ (Hgreatest u)), Qnot_le_lt. intros Hbeyond.
      set (scale := value_bound sc n N / x v).
      assert (Hattains : scale * x v == value_bound sc n N).
      { unfold scale. field. intros Hzero. rewrite Hzero in Hbeyond. simpl in Hbeyond. lra. }
      assert (Hsize : Qabs scale * Qabs (x v) == value_bound sc n N).
      { rewrite <- Qabs_Qmult, Hattains. now apply Qabs_pos, Qlt_le_weak. }
      enough (scale * x v < value_bound sc n N) by lra. apply (scaled_below _ _ _ _ Hm).
      - apply (Qmult_le_r _ _ (Qabs (x v))); lra.
      - intros b. rewrite Qabs_Qmult, <- Hsize, !(Qmult_comm (Qabs scale)).
        apply Qmult_le_compat_r; [apply Hgreatest|apply Qabs_nonneg].
    Qed.

    (** * The signs of the edges *)

    Lemma plain_value g e : edge_value F m n N eps (Reading x 1 g) e == worth M x e.
    Proof. unfold edge_value, worth. cbn [node_value reward_scale]. ring. Qed.

    Lemma plain_suits ask g : ask = Signs \/ ask = Gains -> 0 < g ->
      (ask = Gains ->
       forall i, (0 <= i <= n)%Z -> all_hold (Reading x 1 g) i (gain_rows F m Gains (w i))) ->
      suits F m n N eps w ask (Reading x 1 g).
    Proof.
      intros Hask Hg Hgains. split; [now destruct Hask as [-> | ->]..| | |easy|easy].
      - intros _ v. rewrite (solved v). apply total_ext. intros way _. now rewrite plain_value.
      - intros _ priorities from sc Hm v.
        apply Qabs_Qle_condition, Qlt_le_weak, (values_bounded _ _ _ Hm).
    Qed.

    Lemma signs_hold i : (0 <= i <= n)%Z ->
      all_hold (Reading x 1 1) i (if is_game m then answer_claims F m (w i) else []) /\
      all_hold (Reading x 1 1) i
        match r with SwitchAll => round_claims F m (w i) | _ => pivot_claims F m (w i) end.
    Proof.
      intros Hi. apply Forall_app, (answers_true Signs); [apply judge_parts| |easy].
      apply plain_suits; now auto.
    Qed.

    Lemma answers_least v e : is_game m = true -> member_owner F n v = Player1 ->
      In e (member_edges F n v) -> x v <= worth M x e.
    Proof.
      destruct v as [k i]. intros Hgame Hv He.
      assert (Hnode : is_node F n (k, i) = true) by (apply owner_node; congruence).
      assert (Hall := fun i Hi => proj1 (signs_hold i Hi)). rewrite Hgame in Hall.
      pose proof (fun i Hi => proj1 (Forall_app _ _ _) (Hall i Hi)) as Hparts.
      destruct (Hparts i (node_within F n (n_not_negative instance) _ Hnode)) as [Hoffers _].
      apply (of_nodes_hold instance _ k i _ Hnode) in Hoffers. rewrite Hv in Hoffers.
      destruct (of_offers_hold instance _ _ _ _ (fun i Hi => proj2 (Hparts i Hi)) k i _ e
                  ltac:(now rewrite Hv) Hoffers He) as (Hbest & t & Ht & Hclaim%only_claim).
      rewrite holds_at_least, Ht, added_own_value, (own_node_here F n) in Hclaim by easy.
      rewrite <- (plain_value 1). destruct Hbest as [Hbest|Hbest]; [now rewrite Hbest|].
      eapply Qle_trans; [exact Hclaim|now apply Qlt_le_weak].
    Qed.

    Lemma pivot_claims_hold i : r <> SwitchAll -> (0 <= i <= n)%Z ->
      all_hold (Reading x 1 1) i (pivot_claims F m (w i)).
    Proof. intros Hr [_ H]%signs_hold. revert Hr H. now case r. Qed.

    Theorem judged_signs : r <> SwitchAll -> pivot_signs F n w M x.
    Proof.
      intros Hr e He.
      pose proof (pivot_claims_hold _ Hr (switch_within F n (n_not_negative instance) e He)) as H.
      apply (of_switches_hold instance) in H as (t & Ht & Hclaim); [|easy..].
      rewrite plain_value in Ht. cbv zeta. unfold advantage_of. cbn [node_value] in Ht.
      destruct (is_marked _ _); [|destruct (is_among (rivals _) _); [|destruct (is_among _ _)]];
        try easy; rewrite <- Ht; apply only_claim in Hclaim.
      - now apply holds_more_than in Hclaim.
      - now apply holds_at_least in Hclaim.
    Qed.
  End Solution.

  Theorem judged_values : exists x, values (is_game m) M joint x.
  Proof.
    destruct (solution_exists judged_arena joint judged_drains) as [x Hx]. exists x.
    split; [exact (joint_policy_legal instance)|exact judged_drains|easy|].
    rewrite arena_graph. intros Hgame v e Hv He. unfold advantage_of.
    rewrite (edge_source _ (member_is_graph F n (n_not_negative instance)) v e He).
    pose proof (answers_least x Hx v e Hgame Hv He). lra.
  Qed.
End Judged.
