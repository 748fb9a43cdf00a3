(* What the test of each node shows: the arena is one, and the word's policies take edges of it. *)
From Cunningham Require Export Scales.
Local Open Scope Q_scope.

Lemma arena_graph F m n N eps : mdp_graph (arena F m n N eps) = member F n.
Proof. now destruct m. Qed.

Lemma edge_by_labelled F n w s v j : labelled F n v j <> [] ->
  In (edge_by F n w s v j) (labelled F n v j).
Proof.
  intros Hsome. unfold edge_by. set (u := landing _ _ _).
  assert (Hu : In u (map target (labelled F n v j))).
  { apply landing_in. now intros H%map_eq_nil. }
  apply in_map_iff in Hu as (e & <- & He).
  destruct (proj1 (in_labelled _ _ _ _ _) He) as (Hsource & Hlabel & _).
  rewrite <- Hsource, <- Hlabel at 1. now destruct e.
Qed.

(** * Forks *)

Definition mean {A} (l : list A) (f : A -> Q) : Q := / size_of l * total l f.

Lemma mean_constant {A} (a : A) l c : mean (a :: l) (fun _ => c) == c.
Proof. unfold mean. rewrite total_constant. pose proof (size_of_positive a l). field. lra. Qed.

Lemma mean_le {A} (a : A) l f g : (forall b, f b <= g b) -> mean (a :: l) f <= mean (a :: l) g.
Proof.
  intros H. apply Qmult_le_l; [apply Qinv_lt_0_compat, size_of_positive|]. now apply total_le.
Qed.

Lemma mean_shift {A} (a : A) l f g c :
  (forall b, In b (a :: l) -> g b == f b + c) -> mean (a :: l) g == mean (a :: l) f + c.
Proof.
  intros H. rewrite <- (mean_constant a l c). unfold mean.
  rewrite (total_linear _ f (fun _ => c) 1 g); [ring|]. intros b ->%H. ring.
Qed.

Lemma rare_first_positive eps own e : 0 < eps < 1 -> 0 < rare_first eps own e.
Proof.
  intros Heps. destruct own as [|rare [|f common]]; [easy..|]. cbn [rare_first].
  destruct (same_edge e rare); [easy|]. apply Qlt_shift_div_l; [apply size_of_positive|lra].
Qed.

Lemma rare_first_total eps rare e common f : NoDup (rare :: e :: common) ->
  let own := rare :: e :: common in
  total own (fun e => rare_first eps own e * f e)
  == eps * f rare + (1 - eps) * mean (e :: common) f.
Proof.
  intros [Hrare _]%NoDup_cons_iff. cbv zeta. rewrite total_cons.
  rewrite (total_scale _ f ((1 - eps) / size_of (e :: common))); cbn [rare_first].
  - destruct (same_edge_spec rare rare); [|easy]. unfold mean, Qdiv. ring.
  - intros g Hg. now destruct (same_edge_spec g rare) as [->|].
Qed.

Lemma priority_chances F priorities from n N eps v f : (0 <= n)%Z ->
  total (member_edges F n v) (fun e => chance (priority_mdp F priorities from n N eps) e * f e) ==
  match member_edges F n v with
  | [] => 0
  | [e] => f e
  | rare :: common => eps * f rare + (1 - eps) * mean common f
  end.
Proof.
  intros Hgraph%(member_is_graph F).
  rewrite (total_ext _ _ (fun e => rare_first eps (member_edges F n v) e * f e)).
  - generalize (edges_distinct _ Hgraph v). cbn [edges member].
    destruct (member_edges F n v) as [|rare [|e common]]; [easy| |apply rare_first_total].
    intros _. unfold total. simpl. ring.
  - intros e He. cbn [chance priority_mdp]. now rewrite (edge_source _ Hgraph v e He).
Qed.

Section Arena.
  Context {F m cs n N eps w} (instance : is_instance F m cs n N eps w).
  Notation M := (arena F m n N eps).
  Let n_large := n_covered instance.
  Let n_nonnegative := n_not_negative instance.

  Lemma arena_flow joint v :
    flow (is_game m) M joint v =
    match member_owner F n v with
    | Sink => []
    | Player0 => [(1, joint v)]
    | Player1 => if is_game m then [(1, joint v)]
                 else map (fun e => (chance M e, e)) (member_edges F n v)
    end.
  Proof.
    unfold flow, chooses. rewrite arena_graph.
    pose proof (sink_edges _ (member_is_graph F n n_nonnegative) v) as Hsink. simpl in *.
    destruct (member_owner F n v); [easy..|]. now rewrite Hsink.
  Qed.

  Lemma stated_chances table i k ws u : member_owner F n (own_node F i k) <> Sink ->
    local_edges F (class_of cs n i) k (labels F k) = Some ws -> In u ws ->
    chance (stated_mdp F table n) (edge_to F n i k u) == stated_chance table k ws (fst u).
  Proof.
    intros Hv [Hedges Hlinks]%local_edges_some Hu; [|easy..]. unfold stated_chance.
    cbn [chance stated_mdp edge_to source label]. unfold member_edges.
    change (letter_of (own_node F i k)) with k. rewrite Hedges, (proj2 (Hlinks u Hu)).
    unfold size_of. rewrite size_map. destruct (row_chances _); [easy|]. apply Qmult_1_r.
  Qed.

  (* Each node is tested in its own layer. *)
  Lemma node_tested k i : member_owner F n (k, i) <> Sink ->
    symbol_class (w i) = class_of cs n i /\ own_node F i k = (k, i) /\
    local_owner F (class_of cs n i) k = Some (member_owner F n (k, i)) /\
    node_ok F m (w i) k = true.
  Proof.
    intros Hnode%owner_node. pose proof (node_within F n n_nonnegative _ Hnode) as Hi.
    pose proof (every_true _ _ (nodes_passed instance i Hi) k (node_letter F n _ Hnode)) as Hok.
    repeat split; [now apply instance|now apply (own_node_here F n)| |easy].
    unfold node_ok in Hok. rewrite (has_class instance i Hi) in Hok.
    destruct (local_owner _ _ k) eqn:Howner; [|easy].
    now rewrite (local_owner_agrees F cs n i n_large _ _ Howner).
  Qed.

  Lemma policy_at_labelled s v :
    match s with
    | Now | Next => member_owner F n v = Player0
    | Answer => member_owner F n v = Player1 /\ is_game m = true
    end ->
    In (policy_at F n w s v) (labelled F n v (pick (setting_at (w (layer_of v)) s) (letter_of v))).
  Proof.
    destruct v as [k i]. intros Hv. apply edge_by_labelled. cbn [layer_of letter_of fst snd].
    assert (Hnode : member_owner F n (k, i) <> Sink).
    { destruct s; [| |destruct Hv as [Hv _]]; now rewrite Hv. }
    destruct (node_tested k i Hnode) as (Hclass & Hown & Howner & Hok).
    assert (Hlegal : is_legal F (w i) k (setting_at (w i) s) = true).
    { revert Hok. unfold node_ok. rewrite Hclass, Howner. destruct s.
      1, 2: rewrite Hv; now intros [[? ?]%passed _]%passed.
      destruct Hv as [-> Hgame]. revert Hgame. now case m. }
    unfold is_legal in Hlegal. rewrite Hclass in Hlegal.
    destruct (local_has_edge _ _ _) as [[]|] eqn:Hedge; [|easy..].
    apply local_has_edge_agrees in Hedge; rewrite ?Hown in *; [|easy..].
    intros H. now rewrite H in Hedge.
  Qed.

  Theorem policy_at_legal s v : s <> Answer -> member_owner F n v = Player0 ->
    In (policy_at F n w s v) (member_edges F n v).
  Proof. intros Hs Hv. eapply labelled_edge, policy_at_labelled. now destruct s. Qed.

  Theorem joint_policy_legal : is_legal_policy (is_game m) M (joint_policy F n w).
  Proof.
    intros v. unfold chooses, joint_policy. rewrite arena_graph. cbn [owner_of edges member].
    destruct (member_owner F n v) eqn:Hv; intros Hchooses; [| |easy];
      now eapply labelled_edge, policy_at_labelled.
  Qed.

  Lemma rate_within v : member_owner F n v = Player0 -> 0 < rate M v <= 1.
  Proof.
    destruct v as [k i]. intros Hv.
    destruct (node_tested k i) as (Hclass & _ & Howner & Hok); [congruence|].
    revert Hok. unfold node_ok. rewrite Hclass, Howner, Hv. intros [_ Hrate]%passed. revert Hrate.
    case m; [easy..|]. intros table. unfold rate_ok. cbn [arena rate stated_mdp letter_of fst].
    destruct (row_rate _) as [f b e]. unfold term_at. cbn [factor base_i base_n layer_of snd].
    intros [[Hf [Hb [He _]%passed]%passed]%passed Hbelow]%passed.
    apply numerator_positive in Hf, Hb, He.
    destruct (least_geometric _ _ _) as [inverse|] eqn:Hinverse; [|easy].
    apply (least_geometric_some _ _ _ _ _ _ _ Hclass) in Hinverse; [|now apply Qinv_lt_0_compat..].
    apply Qle_bool_iff in Hbelow. rewrite !Qinv_power, <- Qinv_mult_distr in Hinverse.
    assert (Hpower : 0 < b ^ i * e ^ n) by auto using Qmult_lt_0_compat, power_positive.
    rewrite <- Qmult_assoc. split; [now apply Qmult_lt_0_compat|].
    rewrite <- (Qmult_inv_r (b ^ i * e ^ n)), (Qmult_comm f) by lra. apply Qmult_le_l; lra.
  Qed.

  Lemma chances_add_up v : is_game m = false -> member_owner F n v = Player1 ->
    (forall e, In e (member_edges F n v) -> 0 <= chance M e) /\
    total (member_edges F n v) (chance M) == 1.
  Proof.
    destruct v as [k i]. intros Hgame Hv.
    destruct (node_tested k i) as (Hclass & Hown & Howner & Hok); [congruence|].
    assert (Hnode : member_owner F n (own_node F i k) <> Sink) by congruence.
    revert Hgame Hok. unfold node_ok. rewrite Hclass, Howner, Hv.
    destruct (local_edges _ _ _ _) as [[|u ws]|] eqn:Hws; [now case m| |now case m].
    destruct (local_edges_some F cs n i n_large _ _ Hnode _ Hws) as [Hedges _].
    rewrite Hown in Hedges. change (member_edges F n (k, i) = map (edge_to F n i k) (u :: ws))
      in Hedges.
    case_eq m; [easy|intros priorities from sc Hm _ _|intros table _ _ [Hsigns Hsum]%passed];
      cbn [arena].
    - split.
      { intros e _. apply Qlt_le_weak, rare_first_positive, (epsilon_small instance _ _ _ Hm). }
      rewrite (total_ext _ _ (fun e => chance (priority_mdp F priorities from n N eps) e * 1))
        by (intros; ring).
      rewrite priority_chances, Hedges by easy. destruct ws; [easy|]. cbn [map].
      rewrite mean_constant. ring.
    - pose proof (fun u' => stated_chances table i k _ u' Hnode Hws) as Hchance.
      rewrite Hedges. split.
      + intros e (u' & <- & Hu)%in_map_iff. rewrite Hchance by easy.
        apply Qle_bool_iff, (every_true _ _ Hsigns), in_map_iff. eauto.
      + rewrite total_map, (total_ext _ _ _ Hchance). now apply Qeq_bool_iff.
  Qed.

  Theorem arena_is_arena : is_arena (is_game m) M.
  Proof.
    unfold is_arena, has_probabilities. rewrite arena_graph.
    split; [now apply member_is_graph|]. destruct (is_game m) eqn:Hgame.
    - revert Hgame. now case m.
    - intros v. cbn [owner_of edges member].
      destruct (member_owner F n v) eqn:Hv; auto using rate_within, chances_add_up.
  Qed.
End Arena.
