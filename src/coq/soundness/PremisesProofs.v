(* In each layer the premises hold, and one of the cases, if the reading suits the question. *)
From Cunningham Require Export Quantities.
Local Open Scope Q_scope.

Section Suits.
  Variables (F : family) (m : model) (n : Z) (N eps : Q) (w : word) (ask : question) (R : reading).
  Notation ways := (flow (is_game m) (arena F m n N eps) (joint_policy F n w)).

  Record suits : Prop := {
    scale_suits : match ask with
                  | Ending => reward_scale R == 0
                  | Bounds => scales_of m <> None /\ -1 <= reward_scale R <= 1
                  | Signs | Gains => reward_scale R == 1
                  end;
    never_falls : ask = Ending ->
      (forall v p e, In (p, e) (ways v) -> 0 < p -> node_value R v <= node_value R (target e)) /\
      (forall v, member_owner F n v = Sink -> node_value R v <= 0);
    has_equations : ask <> Ending -> forall v,
      node_value R v == total (ways v) (fun way => fst way * edge_value F m n N eps R (snd way));
    is_bounded : ask <> Ending -> forall priorities from sc, m = PriorityMdp priorities from sc ->
      forall v, - value_bound sc n N <= node_value R v <= value_bound sc n N;
    marked_gain_positive : 0 < marked_gain R;
    gain_suits : ask = Gains -> forall i, (0 <= i <= n)%Z ->
      Forall (holds (amount_in F m n N eps w R i)) (gain_rows F m Gains (w i)) }.
End Suits.
Arguments scale_suits {F m n N eps w ask R}.
Arguments never_falls {F m n N eps w ask R}.
Arguments has_equations {F m n N eps w ask R}.
Arguments is_bounded {F m n N eps w ask R}.
Arguments gain_suits {F m n N eps w ask R}.

Lemma small_product c d x y : - c <= x <= c -> - d <= y <= d -> - (c * d) <= x * y <= c * d.
Proof.
  intros Hx%Qabs_Qle_condition Hy%Qabs_Qle_condition. apply Qabs_Qle_condition.
  rewrite Qabs_Qmult. pose proof (Qabs_nonneg x). pose proof (Qabs_nonneg y).
  apply (Qle_trans _ (c * Qabs y)); [|rewrite !(Qmult_comm c)]; apply Qmult_le_compat_r; lra.
Qed.

Section Premises.
  Context {F m cs n N eps w} (instance : is_instance F m cs n N eps w).
  Variables (ask : question) (R : reading) (i : Z).
  Hypotheses (suited : suits F m n N eps w ask R) (i_within : (0 <= i <= n)%Z).
  Notation M := (arena F m n N eps).
  Notation amount := (amount_in F m n N eps w R i).
  Notation sum_up := (added amount).
  Notation all_hold := (Forall (holds amount)).
  Notation value := (edge_value F m n N eps R).
  Let n_large := n_covered instance.
  Let n_nonnegative := n_not_negative instance.
  Let class_i := has_class instance i i_within.

  Lemma no_rewards : ask = Ending -> reward_scale R == 0.
  Proof. intros Hask. generalize (scale_suits suited). now rewrite Hask. Qed.

  (** * Rewards *)

  Lemma power_rows_hold sc priorities from k : ask <> Ending -> scales_of m = Some sc ->
    sum_up (one (reward_of F m (k, O)))
    == reward_scale R * earnings priorities from n N (own_node F i k) ->
    all_hold (power_rows F m ask (w i) priorities from k).
  Proof.
    intros Hask HN%(base_positive instance). unfold power_rows, earnings. rewrite class_i.
    set (e := exponent_of F priorities from k). set (own := one (reward_of _ _ _)).
    replace (priority_of _ _ _ - from)%Z with (affine_at n i e).
    2: { unfold e, exponent_of, priority_of, affine_at, own_node.
         cbn [letter_of layer_of fst snd per_n per_i constant]. destruct (is_single F k); ring. }
    destruct (affine_le _ _ _ e) as [b|] eqn:Hb; [|constructor].
    apply affine_le_agrees in Hb; [|easy]. change (affine_at n i (Affine 0 0 0)) with 0%Z in Hb.
    rewrite Hb. destruct b; intros Hown; [|apply holds_equal; rewrite Hown; simpl; ring].
    rewrite power_opposite in Hown by (easy || now apply Z.leb_le).
    assert (Hexact : reward_scale R == 1 ->
              all_hold (if Z.even (per_n e) &&& Z.even (per_i e)
                        then equal own (signed (Z.odd (constant e)) (one (Power e))) else [])).
    { intros Hscale. destruct (Z.even (per_n e)) eqn:Hn; [|constructor].
      destruct (Z.even (per_i e)) eqn:Hi; [|constructor]. apply holds_equal.
      rewrite Hown, Hscale, added_signed, added_one. unfold affine_at at 1.
      rewrite !Z.odd_add, !Z.odd_mul, <- (Z.negb_even (per_n e)), <- (Z.negb_even (per_i e)).
      rewrite Hn, Hi. cbn [negb andb amount_in]. rewrite !xorb_false_l. ring. }
    generalize (scale_suits suited). revert Hask. case ask; [easy| |auto..].
    intros _ [_ Hscale]. pose proof (power_positive N (affine_at n i e) HN) as Hpower.
    assert (Hsize : - (1 * N ^ affine_at n i e) <= sum_up own <= 1 * N ^ affine_at n i e).
    { rewrite Hown. apply small_product; [easy|]. destruct (Z.odd _); lra. }
    repeat constructor; apply holds_at_least; rewrite ?added_signed, added_one;
      cbn [amount_in]; lra.
  Qed.

  Lemma stated_rows_hold table x : m = StatedMdp table -> reward_scale R == 1 ->
    all_hold (stated_rows F m table x).
  Proof.
    intros Hm Hscale. apply holds_equal. rewrite added_one, Hm.
    cbn [reward_of amount_in track_value slot_reward]. rewrite Hscale, Qmult_1_l.
    induction (nth (snd x) _ _) as [|t l IH]; [easy|]. rewrite total_cons, IH.
    apply Qplus_inj_r. unfold term_at, own_layer. cbn [fst snd amount_in].
    destruct (is_spread _ _ _), (is_single _ _); cbn [negb]; rewrite ?at_layer_here; try ring.
    rewrite Qpower_1. simpl. ring.
  Qed.

  Lemma reward_rows_hold k : all_hold (reward_rows F m ask (w i) k).
  Proof.
    assert (H : ask <> Ending -> all_hold (
                  match m with
                  | Game priorities _ => power_rows F m ask (w i) priorities 0 k
                  | PriorityMdp priorities from _ => power_rows F m ask (w i) priorities from k
                  | StatedMdp table => flat_map (fun j => stated_rows F m table (k, j)) (labels F k)
                  end)).
    { intros Hask. generalize (eq_refl m).
      case m as [priorities sc|priorities from sc|table] at 2 4; intros Hm.
      1, 2: apply (power_rows_hold sc); [easy|now rewrite Hm|]; rewrite added_one, Hm;
        cbn [reward_of amount_in fst]; now rewrite at_own_layer.
      apply all_flat_map. intros j _. apply stated_rows_hold; [easy|].
      generalize (scale_suits suited). revert Hask. rewrite Hm. now case ask. }
    revert H. case ask; [constructor|intros H; now apply H..].
  Qed.

  (** * Edges and ladders *)

  Lemma leads_to_holds own onward : (ask = Ending -> sum_up own <= sum_up onward) ->
    (ask <> Ending -> sum_up own == sum_up onward) -> all_hold (leads_to ask own onward).
  Proof.
    case ask; intros Hle Heq; [|now apply holds_equal, Heq..].
    repeat constructor. now apply holds_at_least, Hle.
  Qed.

  Lemma ladder_rows_hold s x : all_hold (ladder_rows F m ask (w i) s x).
  Proof.
    assert (Hsame : forall l l', sum_up l == sum_up l' -> all_hold (leads_to ask l l')).
    { intros l l' H. apply leads_to_holds; intros _; lra. }
    unfold ladder_rows. rewrite class_i.
    destruct (entry_of _ _ _) as [[|k way lowest highest]|] eqn:Hentry; try constructor.
    pose proof (fun layer => @added_ladder F m n N eps w R i s x _ _ _ _ layer Hentry) as Hladder.
    destruct (local_rung _ _ _ _ _ _) as [[| |is_last]|] eqn:Hrung; try constructor;
      apply local_rung_some in Hrung; try easy; apply Hsame; rewrite Hladder, at_layer_here.
    - now rewrite Hladder, (proj2 Hrung).
    - destruct Hrung as [-> <-]. unfold ladder_value. rewrite landing_cons.
      unfold is_skipped at 1. cbn [layer_of snd]. destruct (negb _ &&& _).
      + now rewrite Hladder.
      + symmetry. apply added_rung_worth, no_rewards.
  Qed.

  (** * Nodes *)

  Lemma chosen_rows_hold s k j : member_owner F n (own_node F i k) <> Sink ->
    flow (is_game m) M (joint_policy F n w) (own_node F i k)
    = [(1, edge_by F n w s (own_node F i k) j)] ->
    all_hold (chosen_rows F m ask (w i) s k j).
  Proof.
    intros Hv Hflow. unfold chosen_rows.
    destruct (offer _ _ _ _ _ _) as [t|] eqn:Ht; [|constructor].
    apply (added_offer instance R ask i no_rewards i_within) in Ht; [|easy].
    apply leads_to_holds; intros Hask; rewrite added_own_value, Ht.
    - unfold edge_value. rewrite (no_rewards Hask), Qmult_0_l, Qplus_0_l.
      apply (proj1 (never_falls suited Hask) _ 1); [|easy].
      rewrite Hflow. now left.
    - rewrite (has_equations suited Hask), Hflow, total_cons, total_nil.
      cbn [fst snd]. ring.
  Qed.

  Section Chance.
    Variables (k : letter) (ws : list (nat * name)).
    Notation v := (own_node F i k).
    Hypotheses (no_game : is_game m = false) (of_chance : member_owner F n v = Player1).
    Hypothesis settled : local_edges F (class_of cs n i) k (labels F k) = Some ws.

    Lemma chance_edges : member_edges F n v = map (edge_to F n i k) ws /\
      forall u, In u ws -> link_means F n i v (fst u) (Direct (snd u)).
    Proof. apply (local_edges_some F cs); [easy|congruence|easy]. Qed.

    Lemma chance_reaches u : ask = Ending -> In u ws -> 0 < chance M (edge_to F n i k u) ->
      holds amount (at_least (value_of (snd u)) (own_value F k)).
    Proof.
      intros Hask Hu. rewrite holds_at_least, added_own_value, added_value_of.
      apply (proj1 (never_falls suited Hask) v _ (edge_to F n i k u)).
      rewrite (arena_flow instance), of_chance, no_game, (proj1 chance_edges).
      now apply (in_map (fun e => (chance M e, e))), in_map.
    Qed.

    Lemma chance_equation : ask <> Ending ->
      sum_up (own_value F k) == total (member_edges F n v) (fun e => chance M e * value e).
    Proof.
      intros Hask. rewrite added_own_value, (has_equations suited Hask).
      now rewrite (arena_flow instance), of_chance, no_game, total_map.
    Qed.

    Lemma stated_equation table : m = StatedMdp table -> ask <> Ending ->
      let share u := scaled (stated_chance table k ws (fst u))
                            (earned F m ask (k, fst u) ++ value_of (snd u)) in
      sum_up (own_value F k) == sum_up (flat_map share ws).
    Proof.
      intros Hm Hask share. destruct chance_edges as [Hedges Hlinks].
      rewrite (chance_equation Hask), Hedges, total_map, added_flat_map. apply total_ext.
      intros u Hu. destruct (Hlinks u Hu) as [[y Hy] _]. unfold share.
      rewrite added_scaled, (added_direct R ask i no_rewards k _ _ _ Hy).
      apply Qmult_comp; [|easy]. rewrite Hm.
      apply (stated_chances instance); [congruence|easy..].
    Qed.

    Lemma priority_equation priorities from sc : m = PriorityMdp priorities from sc ->
      ask <> Ending ->
      match ws with
      | [] => True
      | [u] => sum_up (own_value F k) == sum_up (earned F m ask (k, O) ++ value_of (snd u))
      | _ :: common =>
          sum_up (own_value F k)
          == sum_up (earned F m ask (k, O) ++ mean_of common ++ one (Value (Noise k) here))
      end.
    Proof.
      intros Hm Hask%chance_equation. destruct chance_edges as [Hedges _].
      assert (Hvalue : forall u, value (edge_to F n i k u) ==
                node_value R (target (edge_to F n i k u)) + sum_up (earned F m ask (k, O))).
      { intros u. rewrite (added_earned R ask i no_rewards k O (k, i)) by easy.
        unfold edge_value. rewrite Hm. apply Qplus_comm. }
      replace (chance M) with (chance (priority_mdp F priorities from n N eps)) in Hask
        by now rewrite Hm.
      rewrite priority_chances in Hask by easy. revert Hask Hedges.
      case ws as [|rare [|u common]]; [easy|..]; intros -> Hedges; rewrite Hedges, !added_app.
      - cbn [map]. rewrite Hvalue, added_value_of. apply Qplus_comm.
      - rewrite added_noise, (added_mean R i k). unfold lead_value. rewrite Hedges. cbn [map].
        rewrite Hvalue, (mean_shift _ _ (fun e => node_value R (target e)) value
                                    (sum_up (earned F m ask (k, O)))); [ring|].
        now intros e (u' & <- & _)%(in_map_iff _ (u :: common)).
    Qed.

    Lemma chance_rows_hold : all_hold (chance_rows F m ask k ws).
    Proof.
      generalize chance_reaches stated_equation priority_equation. unfold chance_rows.
      assert (Hstated := fun table u => stated_chances instance table i k ws u).
      generalize amount (earned F m ask) (epsilon_small instance). intros amounts earns.
      case m; [constructor|intros priorities from sc|intros table];
        intros Heps Hreaches Hshares Hfork.
      - specialize (Hfork _ _ _ eq_refl). revert Hreaches Hfork. case ask; intros Hreaches Hfork.
        2-4: specialize (Hfork ltac:(easy)); revert Hfork;
          case ws as [|rare [|u common]]; auto using holds_equal.
        enough (H : Forall (holds amounts)
                      (map (fun u => at_least (value_of (snd u)) (own_value F k)) ws))
          by (revert H; now case ws).
        apply Forall_map, Forall_forall. intros u Hu. apply Hreaches; [easy..|].
        apply rare_first_positive, (Heps _ _ _ eq_refl).
      - assert (Hany : forall l, Forall (holds amounts) l ->
                         Forall (holds amounts) (match ws with [] => [] | _ => l end))
          by now case ws.
        specialize (Hshares _ eq_refl). revert Hreaches Hshares.
        case ask; intros Hreaches Hshares; apply Hany; [|now apply holds_equal, Hshares..].
        apply Forall_map, Forall_forall. intros u [Hu Hpositive%negb_true_iff]%filter_In.
        apply Hreaches; [easy..|]. cbn [arena]. rewrite Hstated by (easy || congruence).
        apply Qnot_le_lt. intros H%Qle_bool_iff. congruence.
    Qed.
  End Chance.

  Lemma node_rows_hold k : In k (letters F) -> all_hold (node_rows F m ask (w i) k).
  Proof.
    intros Hk. unfold node_rows. destruct (is_remote F m k ||| _) eqn:Hknown; [|constructor].
    assert (Hhere : is_remote F m k = false -> is_node F n (k, i) = true).
    { intros Hremote. revert Hknown. unfold stands. rewrite Hremote, class_i.
      destruct (local_is_node _ _ _) as [[]|] eqn:Hnode; try easy.
      now apply local_here_agrees in Hnode. }
    assert (Hnode : is_node F n (own_node F i k) = true).
    { destruct (is_remote F m k) eqn:Hremote; [|rewrite (own_node_here F n); auto].
      apply passed in Hremote as [Hsingle _]. unfold own_node. rewrite Hsingle.
      now apply single_node. }
    apply node_owner in Hnode. change (letter_of (own_node F i k)) with k in Hnode.
    pose proof (arena_flow instance (joint_policy F n w) (own_node F i k)) as Hflow.
    unfold joint_policy at 2 3 in Hflow. rewrite Hnode in Hflow.
    destruct (row_owner (row_of F k)) eqn:Howner.
    - apply chosen_rows_hold; [congruence|]. rewrite Hflow, (own_node_here F n); [easy|].
      apply Hhere. unfold is_remote. rewrite Howner. now destruct (is_single F k).
    - destruct (is_game m) eqn:Hgame in |- *.
      + apply chosen_rows_hold; [congruence|]. rewrite Hflow, Hgame.
        destruct (is_remote F m k) eqn:Hremote; [|rewrite (own_node_here F n); auto].
        (* A remote node has only one entry, so layer 0 has picked that. *)
        pose proof (policy_at_labelled instance Answer _ (conj Hnode Hgame)) as Hlegal.
        apply in_labelled in Hlegal as (_ & _ & _ & y & Hy & _). unfold policy_at.
        revert Hy. generalize (pick (setting_at (w (layer_of (own_node F i k))) Answer)
                                    (letter_of (own_node F i k))).
        intros [|j]; [easy|]. apply passed in Hremote as [_ Hremote]. revert Hremote Hgame.
        unfold entry_of. cbn [letter_of own_node fst]. rewrite Howner.
        destruct (row_entries _) as [|[] [|]], j; try discriminate; now case m.
      + rewrite class_i. destruct (local_edges _ _ _ _) eqn:Hws; [|constructor].
        now apply chance_rows_hold.
    - apply leads_to_holds; intros Hask; rewrite added_own_value.
      + now apply (never_falls suited Hask).
      + now rewrite (has_equations suited Hask), Hflow.
  Qed.

  (** * Noise *)

  Lemma lead_bounded bound v : 0 < bound -> (forall u, - bound <= node_value R u <= bound) ->
    - (2 * bound) <= lead_value F n R v <= 2 * bound.
  Proof.
    intros Hbound Hall. unfold lead_value. destruct (member_edges F n v) as [|rare common]; [lra|].
    pose proof (Hall (target rare)).
    enough (- bound <= mean common (fun e => node_value R (target e)) <= bound) by lra.
    destruct common as [|e common]; [change (mean _ _) with 0; lra|]. split.
    - rewrite <- (mean_constant e common (- bound)). apply mean_le. intros f. apply Hall.
    - rewrite <- (mean_constant e common bound). apply mean_le. intros f. apply Hall.
  Qed.

  Lemma noise_bounded priorities from sc k negated :
    ask <> Ending -> m = PriorityMdp priorities from sc ->
    let size := [(inject_Z (2 * bound_factor sc),
                  Power (Affine 0 0 (bound_exponent sc - epsilon_exponent sc)))] in
    holds amount (at_least size (signed negated (one (Value (Noise k) here)))).
  Proof.
    intros Hask Hm size. assert (Hsc : scales_of m = Some sc) by now rewrite Hm.
    destruct (epsilon_small instance _ _ _ Hm) as [Hpositive Hsmall].
    set (most := N ^ _) in Hsmall. assert (Heps : - most <= eps <= most) by lra.
    pose proof (small_product _ _ _ _ Heps
                  (lead_bounded _ (own_node F i k) (value_bound_positive instance sc Hsc)
                                (is_bounded suited Hask _ _ _ Hm))) as Hnoise.
    assert (Hsize : sum_up size == most * (2 * value_bound sc n N)).
    { unfold size, most, value_bound. cbn [added fst snd amount_in].
      replace (affine_at n i _) with (- (steepness sc * n + epsilon_exponent sc)
                                      + (steepness sc * n + bound_exponent sc))%Z
        by (unfold affine_at; cbn [per_n per_i constant]; ring).
      rewrite power_add, inject_Z_mult by apply (base_positive instance sc Hsc). ring. }
    rewrite holds_at_least, added_signed, added_noise, Hsize. destruct negated; lra.
  Qed.

  Lemma noise_rows_hold k : all_hold (noise_rows F m ask (w i) k).
  Proof.
    generalize noise_bounded. unfold noise_rows. generalize amount (lead F m (w i) k).
    intros amounts l. case ask, m, l; intros H; try apply Forall_nil;
      apply Forall_map, Forall_forall; intros negated _; now eapply H.
  Qed.

  Lemma split_cases_hold split : Exists all_hold (split_cases F m (w i) split).
  Proof.
    unfold split_cases. set (leads := flat_map _ split). set (noises := flat_map _ split).
    assert (exists t, 0 < t /\ (0 < eps -> t = eps)) as (t & Ht & Heps).
    { destruct (Qlt_le_dec 0 eps); [now exists eps|exists 1; split; [easy|intros; exfalso; lra]]. }
    assert (Hnoises : sum_up noises == t * sum_up leads).
    { unfold noises, leads. rewrite !added_flat_map. apply total_scale. intros [c k] _.
      cbn [fst snd]. destruct (lead F m (w i) k) as [l|] eqn:Hl; [|simpl; ring].
      apply (added_lead instance R i i_within) in Hl as [->%Heps Hl].
      rewrite !added_scaled, added_noise, Hl. ring. }
    clearbody leads noises. destruct (Q_dec (sum_up leads) 0) as [[Hsign|Hsign]|Hsign].
    - pose proof (proj2 (Qmult_lt_l _ _ t Ht) Hsign). do 2 right. left.
      repeat constructor; (apply holds_more_than || apply holds_at_least); cbn [added]; lra.
    - pose proof (Qmult_lt_0_compat _ _ Ht Hsign). right. left.
      repeat constructor; (apply holds_more_than || apply holds_at_least); cbn [added]; lra.
    - left. apply Forall_app. split; apply holds_equal; [easy|].
      rewrite Hnoises, Hsign. simpl. ring.
  Qed.

  Theorem cases_hold : Exists all_hold (cases F m ask (w i)).
  Proof.
    unfold cases. set (refined := fold_right _ _ _).
    enough (Exists all_hold refined) by (case ask; auto). unfold refined.
    induction (splits (w i)) as [|split l IH]; [now left|]. cbn [fold_right].
    apply Exists_exists in IH as (others & Hin & Hothers).
    destruct (proj1 (Exists_exists _ _) (split_cases_hold split)) as (own & Hown & Hholds).
    apply Exists_exists. exists (own ++ others). split; [|now apply Forall_app].
    apply in_flat_map. exists own. auto using in_map.
  Qed.

  (** * Powers *)

  Lemma exceeds_holds (of_gain : bool) b e c f ratio : 0 < b -> 0 < e -> 0 < c -> 0 < f ->
    least_geometric (w i) (b / c) (e / f) = Some ratio ->
    let kind := if of_gain then Gain else Geometric in
    holds amount (at_least (one (kind b e)) [(ratio, kind c f)]).
  Proof.
    intros Hb He Hc Hf Hratio%(least_geometric_some _ _ _ _ _ _ _ class_i);
      [|apply Qlt_shift_div_l; lra..].
    pose proof (power_positive c i Hc). pose proof (power_positive f n Hf).
    assert (Hless : ratio * (c ^ i * f ^ n) <= b ^ i * e ^ n).
    { apply (Qmult_le_r _ _ (c ^ i * f ^ n)) in Hratio; [|now apply Qmult_lt_0_compat].
      apply (Qle_trans _ _ _ Hratio), Qle_lteq. right. rewrite !Qdiv_power. field. lra. }
    apply holds_at_least. destruct of_gain; cbn [one added fst snd amount_in]; [|lra].
    apply (Qmult_le_l _ _ (marked_gain R)) in Hless; [lra|apply suited].
  Qed.

  Lemma general_holds reason q : general F m (w i) reason = Some q -> holds amount q.
  Proof.
    assert (Hscales : forall f, match m with Game _ sc | PriorityMdp _ _ sc => f sc | _ => None end
                                = Some q -> exists sc, scales_of m = Some sc /\ f sc = Some q).
    { intros f. case m; intros; try discriminate; eexists; now split. }
    assert (Hpower := fun sc Hsc e => power_positive N e (base_positive instance sc Hsc)).
    unfold general. rewrite class_i.
    destruct reason as [[t layer|e|e|b e|b e]|low high gap|e|of_gain [b e] [c f]|t layer negated].
    - easy.
    - intros (sc & Hsc & [= <-])%(Hscales (fun _ => _)).
      rewrite holds_more_than, added_one. apply (Hpower sc Hsc).
    - intros (sc & Hsc & [= <-])%(Hscales (fun _ => _)). rewrite holds_at_least, added_one.
      apply Qmult_le_0_compat; [|apply Qlt_le_weak, (Hpower sc Hsc)].
      apply (inject_le 0), i_within.
    - destruct (is_positive b &&& _) eqn:Hsigns; intros [= <-].
      apply passed in Hsigns as [Hb%numerator_positive He%numerator_positive].
      rewrite holds_more_than, added_one. apply Qmult_lt_0_compat; now apply power_positive.
    - destruct (is_positive b &&& _) eqn:Hsigns; intros [= <-].
      apply passed in Hsigns as [Hb%numerator_positive He%numerator_positive].
      rewrite holds_more_than, added_one. apply Qmult_lt_0_compat; [apply suited|].
      apply Qmult_lt_0_compat; now apply power_positive.
    - intros (sc & Hsc & Hq)%(Hscales (fun sc => if surely_le _ _ _ _ then Some _ else None)).
      destruct (surely_le _ _ _ _) eqn:Hle; [|easy]. injection Hq as <-.
      apply surely_le_true in Hle; [|easy]. rewrite affine_at_plus in Hle.
      pose proof (base_above_two instance sc Hsc) as HN.
      rewrite holds_at_least, added_one. cbn [added fst snd amount_in].
      apply (Qle_trans _ (N ^ (affine_at n i low + Z.of_nat gap))); [|apply power_le; [lra|easy]].
      rewrite power_add, Qplus_0_r, Qmult_comm by lra. apply Qmult_le_l; [eauto|].
      apply power_base_le; [|now apply (base_at_least instance)|lia].
      apply (scales_passed instance) in Hsc. lia.
    - intros (sc & Hsc & [= <-])%(Hscales (fun sc => Some _)).
      rewrite holds_at_least, added_one. cbn [added fst snd amount_in].
      rewrite affine_at_plus, power_add by apply (base_positive instance sc Hsc).
      pose proof (base_at_least instance sc i Hsc (proj2 i_within)) as Hbase.
      apply (Qmult_le_r _ _ _ (Hpower sc Hsc (affine_at n i e))) in Hbase.
      unfold least_base in Hbase. rewrite inject_Z_plus, inject_Z_mult in Hbase.
      change (N ^ 1) with N. lra.
    - destruct (every _ _) eqn:Hsigns; [|easy].
      destruct (least_geometric _ _ _) as [ratio|] eqn:Hratio; intros [= <-].
      apply exceeds_holds; [apply numerator_positive, (every_true _ _ Hsigns); simpl; auto..|easy].
    - destruct (local_eq _ _ _ _) as [[]|] eqn:Hsame; try discriminate.
      apply local_eq_agrees, Z.eqb_eq in Hsame; [|easy].
      intros Hq. injection Hq as <-. apply holds_at_least. cbn [added fst snd amount_in].
      rewrite Hsame. apply Qle_refl.
  Qed.

  Theorem premises_hold reasons : all_hold (premises F m ask (w i) reasons).
  Proof.
    unfold premises. rewrite !Forall_app, !all_flat_map. repeat split.
    - intros k Hk. rewrite !Forall_app.
      auto using node_rows_hold, reward_rows_hold, noise_rows_hold.
    - intros x _. apply Forall_app. auto using ladder_rows_hold.
    - auto using ladder_rows_hold.
    - generalize (gain_suits suited). case ask; [constructor..|auto].
    - intros reason _. destruct (general F m (w i) reason) eqn:Hq; repeat constructor.
      exact (general_holds _ _ Hq).
  Qed.
End Premises.
