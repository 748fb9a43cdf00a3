(* What the judge's quantities are worth in each layer of a word, and so what its terms add up to.

   The four questions differ only in their reading of the nodes and of the rewards. *)
From Cunningham Require Export Arenas.
Local Open Scope Q_scope.

Record reading := Reading {
  node_value : node -> Q;
  reward_scale : Q;  (* Each reward counts so many times. *)
  marked_gain : Q }.

Lemma landing_default skipped u v l : l <> [] -> landing skipped u l = landing skipped v l.
Proof.
  induction l as [|a [|b l] IH]; [easy..|]. intros _. rewrite !(landing_cons _ _ a).
  now rewrite IH.
Qed.

Lemma power_next b i : (0 <= i)%Z -> b ^ (i + 1) == b * b ^ i.
Proof. intros Hi. rewrite Qpower_plus' by lia. simpl. ring. Qed.

Section Amounts.
  Variables (F : family) (m : model) (n : Z) (N eps : Q) (w : word) (R : reading).

  Definition edge_value (e : edge) : Q :=
    reward_scale R * reward (arena F m n N eps) e + node_value R (target e).

  Definition slot_reward (x : slot) (i : Z) : Q :=
    match m with
    | Game priorities _ => earnings priorities 0 n N (fst x, i)
    | PriorityMdp priorities from _ => earnings priorities from n N (fst x, i)
    | StatedMdp table =>
        total (nth (snd x) (row_rewards (numbers_of table (fst x))) []) (term_at n i)
    end.

  Definition is_skipped (s : stage) (x : slot) (u : node) : bool :=
    is_among (skips (setting_at (w (layer_of u)) s)) x.
  Definition rung_value (x : slot) (u : node) : Q :=
    if is_single F (fst x) then edge_value (Edge (fst x, 0%Z) (snd x) u) else node_value R u.
  Definition ladder_value (s : stage) (x : slot) (ladder : list node) : Q :=
    rung_value x (landing (is_skipped s x) (O, 0%Z) ladder).

  Definition lead_value (v : node) : Q :=
    match member_edges F n v with
    | [] => 0
    | rare :: common => node_value R (target rare) - mean common (fun e => node_value R (target e))
    end.

  Definition track_value (t : track) (i : Z) : Q :=
    match t with
    | Node k => node_value R (k, i)
    | Ladder s x =>
        match entry_of F (fst x) (snd x) with
        | Some (Fan k way lowest highest) => ladder_value s x (rungs F n k way lowest highest i)
        | _ => 0
        end
    | Reward x => reward_scale R * slot_reward x i
    | Noise k => eps * lead_value (own_node F i k)
    end.

  Definition amount_in (i : Z) (x : quantity) : Q :=
    match x with
    | Value t layer => track_value t (at_layer n i layer)
    | Power e => N ^ affine_at n i e
    | Count e => inject_Z i * N ^ affine_at n i e
    | Geometric b e => b ^ i * e ^ n
    | Gain b e => marked_gain R * (b ^ i * e ^ n)
    end.

  Lemma lift_holds i q : (0 <= i)%Z -> holds (amount_in i) (lift q) <-> holds (amount_in (i + 1)) q.
  Proof.
    intros Hi. unfold holds. cbn [lift strict sum_of].
    enough (H : added (amount_in i) (flat_map lift_term (sum_of q))
                == added (amount_in (i + 1)) (sum_of q)) by (destruct (strict q); now rewrite H).
    assert (Hnext : forall e, affine_at n i (plus e (per_i e)) = affine_at n (i + 1) e).
    { intros e. rewrite affine_at_plus. unfold affine_at. ring. }
    induction (sum_of q) as [|[c x] l IH]; [easy|]. cbn [flat_map]. rewrite added_app, IH.
    destruct x; cbn [lift_term added fst snd amount_in].
    - rewrite at_layer_seen_from. cbn [at_layer]. ring.
    - rewrite Hnext. ring.
    - rewrite Hnext, inject_Z_plus. ring.
    - rewrite power_next by easy. ring.
    - rewrite power_next by easy. ring.
  Qed.
End Amounts.

Lemma added_one amount x : added amount (one x) == amount x.
Proof. simpl. ring. Qed.

Lemma added_signed amount negated l :
  added amount (signed negated l) == (if negated then -1 else 1) * added amount l.
Proof. apply added_scaled. Qed.

Section Terms.
  Context {F m cs n N eps w} (instance : is_instance F m cs n N eps w).
  Variables (R : reading) (ask : question) (i : Z).
  Hypothesis no_rewards : ask = Ending -> reward_scale R == 0.
  Hypothesis i_within : (0 <= i <= n)%Z.
  Notation M := (arena F m n N eps).
  Notation sum_up := (added (amount_in F m n N eps w R i)).
  Notation value := (edge_value F m n N eps R).
  Let n_large := n_covered instance.
  Let class_i := has_class instance i i_within.

  Lemma added_value_of u : sum_up (value_of u) == node_value R (named n i u).
  Proof. apply added_one. Qed.

  Lemma added_own_value k : sum_up (own_value F k) == node_value R (own_node F i k).
  Proof.
    unfold own_value. rewrite added_value_of. unfold named. cbn [snd]. now rewrite at_own_layer.
  Qed.

  Lemma added_ladder s x k way lowest highest layer :
    entry_of F (fst x) (snd x) = Some (Fan k way lowest highest) ->
    sum_up (one (Value (Ladder s x) layer))
    == ladder_value F m n N eps w R s x (rungs F n k way lowest highest (at_layer n i layer)).
  Proof. intros Hentry. rewrite added_one. cbn [amount_in track_value]. now rewrite Hentry. Qed.

  Lemma added_earned k j u : (is_spread F k j = true -> layer_of u = i) ->
    sum_up (earned F m ask (k, j)) == reward_scale R * reward M (Edge (own_node F i k) j u).
  Proof.
    intros Hspread.
    assert (H : sum_up (one (reward_of F m (k, j)))
                == reward_scale R * reward M (Edge (own_node F i k) j u)).
    { rewrite added_one. case m; intros; cbn [reward_of amount_in track_value fst snd].
      1, 2: now rewrite at_own_layer.
      cbn [arena reward stated_mdp]. unfold home. cbn [source label target].
      change (letter_of (own_node F i k)) with k.
      destruct (is_spread F k j); [now rewrite at_layer_here, Hspread|now rewrite at_own_layer]. }
    revert no_rewards. case ask; try (intros _; exact H). intros ->; [|easy]. simpl. ring.
  Qed.

  Lemma added_rung_worth x k : sum_up (rung_worth F m ask x k) == rung_value F m n N eps R x (k, i).
  Proof.
    destruct x as [l j]. unfold rung_worth, rung_value, edge_value. cbn [fst snd target].
    rewrite added_app, added_value_of, named_here. destruct (is_single F l) eqn:Hsingle.
    - rewrite (added_earned l j (k, i)) by easy. unfold own_node. now rewrite Hsingle.
    - simpl. ring.
  Qed.

  Lemma added_direct k j y u : entry_of F k j = Some (To y) ->
    sum_up (earned F m ask (k, j) ++ value_of u) == value (Edge (own_node F i k) j (named n i u)).
  Proof.
    intros Hentry. rewrite added_app, added_value_of, (added_earned k j (named n i u)); [easy|].
    unfold is_spread. now rewrite Hentry.
  Qed.

  (* An edge of a fan is worth its rung, and what it earns before the ladder. *)
  Lemma fan_edge_value k j u :
    value (Edge (own_node F i k) j u) ==
    sum_up (if is_single F k then [] else earned F m ask (k, j))
    + rung_value F m n N eps R (k, j) u.
  Proof.
    unfold rung_value. cbn [fst snd]. destruct (is_single F k) eqn:Hsingle.
    - unfold own_node. rewrite Hsingle. simpl. ring.
    - rewrite (added_earned k j u); [easy|]. intros H%spread_single. congruence.
  Qed.

  Lemma edge_by_ladder s v j ladder : labelled F n v j = map (Edge v j) ladder -> ladder <> [] ->
    edge_by F n w s v j = Edge v j (landing (is_skipped w s (letter_of v, j)) (O, 0%Z) ladder).
  Proof.
    intros Hedges Hsome. unfold edge_by. rewrite Hedges, map_map, map_id. f_equal.
    now apply landing_default.
  Qed.

  Lemma added_offer s k j t : member_owner F n (own_node F i k) <> Sink ->
    offer F m ask (w i) s (k, j) = Some t -> sum_up t == value (edge_by F n w s (own_node F i k) j).
  Proof.
    intros Hv. unfold offer. rewrite class_i.
    destruct (local_link _ _ _) as [l|] eqn:Hlink; [|easy].
    apply local_link_some in Hlink; [|easy..]. destruct l as [|u|layer]; intros [= <-].
    - destruct Hlink as [[y Hentry] Hedges]. unfold edge_by. rewrite Hedges.
      apply (added_direct _ _ _ _ Hentry).
    - destruct Hlink as (k' & way & lowest & highest & Hentry & Hedges & Hsome).
      rewrite (edge_by_ladder _ _ _ _ Hedges Hsome), fan_edge_value, added_app.
      now rewrite (added_ladder s (k, j) _ _ _ _ _ Hentry).
  Qed.

  Lemma added_advantage own e t : local_switches F (symbol_class (w i)) = Some own ->
    In e (switches (member F n)) -> home F e = i -> advantage F m ask (w i) (slot_of e) = Some t ->
    sum_up t == value e - node_value R (source e).
  Proof.
    rewrite class_i. intros Hown He Hhome. pose proof (n_not_negative instance) as Hn.
    assert (Hshape : switch_shape F n i e) by (eapply local_switches_shape; eassumption).
    assert (Hsource : source e = own_node F i (letter_of (source e)))
      by (eapply switch_source; eassumption).
    apply in_member_switches in He as [Hv _]; [|easy]. revert Hshape Hsource Hv.
    unfold advantage, switch_shape, slot_of. destruct e as [v j u].
    cbn [source label target fst snd]. generalize (letter_of v). intros k Hshape -> Hv.
    destruct (match entry_of F k j with Some _ => _ | None => _ end) as [worth|] eqn:Hworth in |- *;
      intros [= <-].
    rewrite added_minus, added_own_value. apply Qplus_inj_r.
    destruct (entry_of F k j) as [[y|k' way lowest highest]|].
    2: { destruct Hshape as [Hsingle ->]. injection Hworth as <-.
         rewrite added_rung_worth, fan_edge_value, Hsingle. simpl. ring. }
    all: apply added_offer in Hworth as ->; [|congruence]; unfold edge_by;
      now rewrite (proj2 Hshape).
  Qed.

  Lemma added_matching k : sum_up (matching F m k) == marked_gain R / rate M (own_node F i k).
  Proof.
    case m; intros; cbn [matching one added fst snd amount_in arena rate priority_mdp stated_mdp].
    1, 2: rewrite !Qpower_1; field.
    unfold term_at, own_node, Qdiv. cbn [letter_of layer_of fst snd]. rewrite !Qinv_mult_distr.
    destruct (is_single F k); rewrite !Qinv_power, ?Qpower_1; [change (/ _ ^ 0) with 1|]; ring.
  Qed.

  Lemma added_mean k ws :
    sum_up (mean_of ws) == mean (map (edge_to F n i k) ws) (fun e => node_value R (target e)).
  Proof.
    unfold mean_of, mean, size_of. rewrite added_scaled, added_flat_map, size_map, total_map.
    apply Qmult_comp; [easy|]. apply total_ext. intros u _. apply added_value_of.
  Qed.

  Lemma added_noise k :
    sum_up (one (Value (Noise k) here)) == eps * lead_value F n R (own_node F i k).
  Proof. rewrite added_one. cbn [amount_in]. now rewrite at_layer_here. Qed.

  Lemma added_lead k l : lead F m (w i) k = Some l ->
    0 < eps /\ sum_up l == lead_value F n R (own_node F i k).
  Proof.
    intros Hlead. assert (Heps : 0 < eps).
    { revert Hlead. case_eq m; [easy| |easy]. intros priorities from sc Hm _.
      apply (epsilon_small instance _ _ _ Hm). }
    split; [easy|]. revert Hlead. unfold lead. rewrite class_i. case m at 1; [easy| |easy].
    destruct (local_owner _ _ _) as [[]|] eqn:Howner; try easy.
    destruct (local_edges _ _ _ _) as [[|rare [|u common]]|] eqn:Hws; intros [= <-].
    apply local_owner_agrees in Howner; [|easy].
    apply local_edges_some in Hws as [Hedges _]; [|easy|].
    - unfold lead_value, member_edges. change (letter_of (own_node F i k)) with k.
      now rewrite Hedges, added_minus, added_value_of, (added_mean k).
    - rewrite (own_node_here F n); [|apply owner_node]; congruence.
  Qed.
End Terms.
