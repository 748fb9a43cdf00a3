(* The edges of a member, as one layer sees them: ladders, links, and the slots of player 0's edges.

   A ladder is the list of a fan's nodes from some layer to the fan's far end. The targets of a fan
   are the ladder from its near end. *)
From Cunningham Require Export ClassesProofs Spelling.
Open Scope Z_scope.

Lemma landing_in skipped default l : l <> [] -> In (landing skipped default l) l.
Proof.
  induction l as [|u [|u' l] IH]; [easy|now left|]. intros _. cbn [landing].
  destruct (skipped u); [right; now apply IH|now left].
Qed.

Lemma landing_cons skipped default u l :
  landing skipped default (u :: l) =
  if negb (is_empty l) &&& skipped u then landing skipped default l else u.
Proof. now destruct l. Qed.

Lemma filter_is_empty {A} (test : A -> bool) l : negb (is_empty (filter test l)) = existsb test l.
Proof. induction l as [|a l IH]; simpl; [easy|]. now destruct (test a). Qed.

Lemma single_node F n k : In k (letters F) -> is_single F k = true -> is_node F n (k, 0) = true.
Proof.
  unfold is_node, is_single. cbn [letter_of layer_of fst snd].
  intros ->%in_letters%Nat.ltb_lt. now destruct (row_span _).
Qed.

(** * Ladders *)

Section Ladders.
  Variables (F : family) (n : Z) (k : letter) (way : direction) (lowest highest : level).

  Definition ladder_layers (j : Z) : list Z :=
    match way with
    | Up => range j (at_layer n 0 highest)
    | Down => rev (range (at_layer n 0 lowest) j)
    end.
  Definition rungs (j : Z) : list node := filter (is_node F n) (map (pair k) (ladder_layers j)).
  Definition after (j : Z) : Z := at_layer n j (next_rung way).

  Lemma ladder_layers_step j :
    ladder_layers j = [] \/ ladder_layers j = j :: ladder_layers (after j).
  Proof.
    unfold ladder_layers, after. destruct way; cbn [next_rung at_layer].
    - destruct (Z_lt_le_dec (at_layer n 0 highest) j); auto using range_empty, range_cons.
    - destruct (Z_lt_le_dec j (at_layer n 0 lowest)); [left; now rewrite range_empty|right].
      now rewrite range_last, rev_unit.
  Qed.

  Lemma rungs_step j : rungs j <> [] ->
    rungs j = if is_node F n (k, j) then (k, j) :: rungs (after j) else rungs (after j).
  Proof. unfold rungs. now destruct (ladder_layers_step j) as [-> | ->]. Qed.

  (* The rest of a ladder is again a ladder. *)
  Lemma rungs_cons j u rest : rungs j = u :: rest ->
    exists i, u = (k, i) /\ is_node F n u = true /\ rungs i = u :: rest /\ rest = rungs (after i).
  Proof.
    remember (ladder_layers j) as layers eqn:Hlayers. revert j Hlayers.
    induction layers as [|i layers IH]; intros j Hlayers Hrungs.
    { unfold rungs in Hrungs. now rewrite <- Hlayers in Hrungs. }
    pose proof (rungs_step j) as Hstep. rewrite Hrungs in Hstep. specialize (Hstep ltac:(easy)).
    destruct (is_node F n (k, j)) eqn:Hj.
    - injection Hstep as -> ->. now exists j.
    - apply (IH (after j)); [|easy]. destruct (ladder_layers_step j); congruence.
  Qed.

  Lemma rungs_letter j u : In u (rungs j) -> letter_of u = k.
  Proof. now intros [(i & <- & _)%in_map_iff _]%filter_In. Qed.
End Ladders.

Section Local.
  Variables (F : family) (cs : ends) (n i : Z).
  Hypothesis n_large : least_n F <= n.
  Let cl := class_of cs n i.

  Lemma local_meets_agrees k way low high :
    agrees (local_meets F cl k low high)
           (negb (is_empty (filter (is_node F n)
              (map (pair k) (along way (range (at_layer n i low) (at_layer n i high))))))).
  Proof.
    set (first := at_layer n i (lowest_layer F k)). set (last := at_layer n i (highest_layer F k)).
    set (a := at_layer n i low). set (b := at_layer n i high).
    replace (negb _) with ((k <? length (rows F))%nat &&
                           ((a <=? b) && (first <=? last) && ((a <=? last) && (first <=? b)))).
    { unfold local_meets. destruct (_ <? _)%nat; [|apply some_agrees]. rewrite andb_true_l.
      apply both_agrees; apply both_agrees; now apply local_le_agrees. }
    rewrite filter_is_empty. apply eq_true_iff_eq. rewrite existsb_exists. split.
    - intros [Hk [[?%Z.leb_le ?%Z.leb_le]%andb_prop [?%Z.leb_le ?%Z.leb_le]%andb_prop]%andb_prop]
               %andb_prop.
      exists (k, Z.max a first). split; [apply in_map, in_along, in_range; lia|].
      rewrite (is_node_between F n i), Hk. fold first last.
      now rewrite !(proj2 (Z.leb_le _ _)) by lia.
    - intros (u & (j & <- & Hj%in_along%in_range)%in_map_iff & Hu).
      rewrite (is_node_between F n i) in Hu.
      apply andb_prop in Hu as [-> [?%Z.leb_le ?%Z.leb_le]%andb_prop].
      now rewrite !(proj2 (Z.leb_le _ _)) by lia.
  Qed.

  Lemma local_has_rungs_agrees k way lowest highest layer :
    agrees (local_has_rungs F cl k way lowest highest layer)
           (negb (is_empty (rungs F n k way lowest highest (at_layer n i layer)))).
  Proof.
    unfold local_has_rungs, rungs, ladder_layers. destruct way.
    - pose proof (local_meets_agrees k Up layer highest). now destruct highest.
    - pose proof (local_meets_agrees k Down lowest layer). now destruct lowest.
  Qed.

  Lemma local_rung_some k way lowest highest found :
    local_rung F cl k way lowest highest = Some found ->
    let own := rungs F n k way lowest highest i in
    let onward := rungs F n k way lowest highest (after n way i) in
    match found with
    | Beyond => own = []
    | Gap => is_node F n (k, i) = false /\ own = onward
    | Rung is_last => own = (k, i) :: onward /\ is_empty onward = is_last
    end.
  Proof.
    unfold local_rung. destruct (local_has_rungs _ _ _ _ _ _ here) as [b|] eqn:Hsome; [|easy].
    apply local_has_rungs_agrees in Hsome. rewrite at_layer_here in Hsome. destruct b.
    2: { intros [= <-]. now apply is_empty_true, negb_false_iff. }
    cbv zeta. rewrite (rungs_step F n k way lowest highest i) by (intros H; now rewrite H in Hsome).
    destruct (local_is_node F cl (k, here)) as [b|] eqn:Hnode; [|easy].
    apply (local_here_agrees F cs n i n_large) in Hnode as ->. destruct b; [|now intros [= <-]].
    destruct (local_has_rungs _ _ _ _ _ _ _) as [more|] eqn:Hmore; intros [= <-].
    apply local_has_rungs_agrees in Hmore as <-. now rewrite negb_involutive.
  Qed.

  (** * Links *)

  (* What a link says of the edges of v with the label j. *)
  Definition link_means (v : node) (j : nat) (l : link) : Prop :=
    match l with
    | Absent => labelled F n v j = []
    | Direct w => (exists y, entry_of F (letter_of v) j = Some (To y)) /\
                  labelled F n v j = [Edge v j (named n i w)]
    | Enters layer =>
        exists k way lowest highest,
          let ladder := rungs F n k way lowest highest (at_layer n i layer) in
          entry_of F (letter_of v) j = Some (Fan k way lowest highest) /\
          labelled F n v j = map (Edge v j) ladder /\ ladder <> []
    end.

  Lemma local_link_some k j l : member_owner F n (own_node F i k) <> Sink ->
    local_link F cl (k, j) = Some l -> link_means (own_node F i k) j l.
  Proof.
    intros Hv. unfold local_link, link_means. rewrite labelled_entry by easy.
    rewrite <- (at_own_layer F n). cbn [fst snd letter_of own_node].
    destruct (entry_of F k j) as [[y|k' way lowest highest]|]; [| |now intros [= <-]].
    - destruct (local_resolve _ _ _ _) as [w|] eqn:Hw; [|easy].
      destruct (local_is_node F cl w) as [b|] eqn:Hb; intros [= <-]. unfold targets.
      rewrite (local_resolve_some F cs n i n_large _ _ _ Hw). cbn [filter].
      rewrite (local_is_node_agrees F cs n i n_large _ _ Hb). destruct b; eauto.
    - set (near := seen_from _ _).
      destruct (local_has_rungs _ _ _ _ _ _ _) as [b|] eqn:Hb; intros [= <-].
      replace (targets _ _ _ _) with (rungs F n k' way lowest highest (at_layer n i near)).
      + apply local_has_rungs_agrees in Hb. destruct b.
        * exists k', way, lowest, highest. repeat split. intros H. now rewrite H in Hb.
        * now apply negb_false_iff, is_empty_true in Hb as ->.
      + unfold near. rewrite at_layer_seen_from. destruct way; [destruct highest|destruct lowest];
          first [reflexivity|discriminate Hb].
  Qed.

  Lemma local_has_edge_agrees k j : member_owner F n (own_node F i k) <> Sink ->
    agrees (local_has_edge F cl (k, j)) (negb (is_empty (labelled F n (own_node F i k) j))).
  Proof.
    intros Hv b. unfold local_has_edge. destruct (local_link _ _ _) as [l|] eqn:Hl; intros [= <-].
    apply local_link_some in Hl; [|easy]. destruct l; cbn [link_means] in Hl.
    - now rewrite Hl.
    - now destruct Hl as [_ ->].
    - destruct Hl as (k' & way & lowest & highest & _ & -> & Hsome).
      now destruct (rungs _ _ _ _ _ _ _).
  Qed.

  Definition edge_to (k : letter) (w : nat * name) : edge :=
    Edge (own_node F i k) (fst w) (named n i (snd w)).

  Lemma local_edges_some k js : member_owner F n (own_node F i k) <> Sink ->
    forall ws, local_edges F cl k js = Some ws ->
    flat_map (labelled F n (own_node F i k)) js = map (edge_to k) ws /\
    forall w, In w ws -> link_means (own_node F i k) (fst w) (Direct (snd w)).
  Proof.
    intros Hv. induction js as [|j js IH]; cbn [local_edges flat_map]; [now intros ws [= <-]|].
    destruct (local_link F cl (k, j)) as [l|] eqn:Hl; [|easy].
    apply local_link_some in Hl; [|easy].
    destruct l as [|u|], (local_edges F cl k js) as [others|]; intros ws [= <-];
      destruct (IH _ eq_refl) as [-> Hothers].
    - cbn [link_means] in Hl. now rewrite Hl.
    - split; [now rewrite (proj2 Hl)|]. intros w [<-|Hw]; auto.
  Qed.

  (** * The edges of player 0 that stand in this layer *)

  Hypothesis n_nonnegative : 0 <= n.

  Definition stands_at (x : slot) (e : edge) : Prop :=
    In e (switches (member F n)) /\ home F e = i /\ slot_of e = x.

  Lemma spread_single k j : is_spread F k j = true -> is_single F k = true.
  Proof. unfold is_spread. now destruct (entry_of F k j) as [[|]|]. Qed.

  Lemma switch_source e : In e (switches (member F n)) -> home F e = i ->
    source e = own_node F i (letter_of (source e)).
  Proof.
    intros [Hv _]%in_member_switches; [|easy].
    assert (Hnode : is_node F n (source e) = true) by (apply owner_node; congruence).
    pose proof (single_layer F n _ Hnode) as Hlayer. unfold home, own_node.
    destruct (source e) as [k l]. cbn [letter_of layer_of fst snd] in *.
    destruct (is_single F k) eqn:Hk; [now rewrite Hlayer|].
    destruct (is_spread _ _ _) eqn:Hspread; [apply spread_single in Hspread; congruence|].
    now intros <-.
  Qed.

  Lemma switch_slot e : In e (switches (member F n)) -> In (slot_of e) (slots_of F is_player0).
  Proof.
    intros [Hv (_ & _ & Hnode%owner_node & x & Hx & _)%in_labelled]%in_member_switches; [|easy].
    apply in_slots_of. cbn [slot_of fst snd]. rewrite <- (node_owner F n), Hv, in_labels by easy.
    split; [now apply (node_letter F n)|]. split; [easy|congruence].
  Qed.

  (* An edge of a single node's fan is known by its layer. Any other has a label to itself. *)
  Definition switch_shape (e : edge) : Prop :=
    match entry_of F (letter_of (source e)) (label e) with
    | Some (Fan k _ _ _) => is_single F (letter_of (source e)) = true /\ target e = (k, i)
    | _ => source e = (letter_of (source e), i) /\ labelled F n (source e) (label e) = [e]
    end.

  Lemma stands_shape x e : local_stands F cl x <> None -> stands_at x e -> switch_shape e.
  Proof.
    intros Hsettled ([_ He]%in_member_switches & Hhome & <-); [|easy].
    destruct (proj1 (in_labelled _ _ _ _ _) He) as (_ & _ & Hv & y & Hy & Htarget).
    revert Hsettled Hhome He. rewrite labelled_entry by easy.
    unfold switch_shape, local_stands, home, is_spread. rewrite labelled_entry by easy.
    cbn [slot_of fst snd]. rewrite Hy. destruct y as [y|k way lowest highest].
    - intros _ <-. unfold targets. cbn [filter]. destruct (is_node F n (resolve _ _ _ _)); [|easy].
      cbn [map]. intros [->|[]]. now destruct (source e).
    - destruct (is_single _ _); [|easy]. intros _ <- _.
      now apply filter_In in Htarget as [(j & <- & _)%in_map_iff _].
  Qed.

  Lemma local_stands_some x b : In x (slots_of F is_player0) -> local_stands F cl x = Some b ->
    b = true <-> exists e, stands_at x e.
  Proof.
    destruct x as [k j]. intros (Hk & Hwho & Hj)%in_slots_of Hb. cbn [fst snd] in *.
    assert (Howner : forall l, is_node F n (k, l) = true -> member_owner F n (k, l) = Player0).
    { intros l ->%node_owner. cbn [letter_of fst]. now destruct (row_owner _). }
    assert (Hshape : forall e, stands_at (k, j) e -> switch_shape e).
    { intros e. apply stands_shape. intros Hnone. now rewrite Hb in Hnone. }
    unfold local_stands in Hb. cbn [fst snd] in Hb. apply in_labels in Hj.
    destruct (entry_of F k j) as [[y|k' way lowest highest]|] eqn:Hentry; [| |easy].
    - assert (Htruth : is_node F n (k, i) && negb (is_empty (labelled F n (k, i) j)) = b).
      { destruct (is_node F n (k, i)) eqn:Hnode.
        - revert b Hb. apply both_agrees; [rewrite <- Hnode; now apply local_here_agrees|].
          rewrite <- (own_node_here F n i k Hnode). apply local_has_edge_agrees.
          now rewrite (own_node_here F n), Howner.
        - pose proof (local_here_agrees F cs n i n_large k true) as Hhere. fold cl in Hhere.
          destruct b; [|easy]. rewrite Hnode in Hhere. apply Hhere.
          now destruct (local_is_node _ _ _) as [[]|], (local_has_edge _ _ _) as [[]|]. }
      rewrite <- Htruth. split.
      + intros [Hnode Hsome]%andb_prop.
        destruct (labelled F n (k, i) j) as [|e rest] eqn:Hedges; [easy|]. exists e.
        assert (He : In e (labelled F n (k, i) j)) by (rewrite Hedges; now left).
        destruct (proj1 (in_labelled _ _ _ _ _) He) as (Hsource & Hlabel & _).
        unfold stands_at, home, slot_of, is_spread. rewrite in_member_switches by easy.
        rewrite Hsource, Hlabel. cbn [letter_of fst]. rewrite Hentry. auto.
      + intros [e He]. pose proof (Hshape e He) as Hown. destruct He as (He & _ & [= Hl Hlabel]).
        unfold switch_shape in Hown. rewrite Hl, Hlabel, Hentry in Hown.
        apply in_member_switches in He as [He _]; [|easy]. destruct Hown as [<- ->].
        rewrite owner_node; [easy|congruence].
    - destruct (is_single F k) eqn:Hsingle; [|easy].
      pose proof (single_node F n k Hk Hsingle) as Hnode.
      assert (Htruth : b = true <-> In (k', i) (targets F n 0 (Fan k' way lowest highest))).
      { eapply both_agrees in Hb as <-;
          [|now apply local_here_agrees|apply both_agrees; now apply local_le_agrees].
        rewrite !at_layer_seen_from, at_layer_here. unfold targets. cbn [at_layer]. split.
        - intros [Hu [?%Z.leb_le ?%Z.leb_le]%andb_prop]%andb_prop. apply filter_In.
          split; [|easy]. now apply in_map, in_along, in_range.
        - intros [(l & [= ->] & Hl%in_along%in_range)%in_map_iff ->]%filter_In.
          now rewrite !(proj2 (Z.leb_le _ _)). }
      rewrite Htruth. split.
      + intros Hu. exists (Edge (k, 0) j (k', i)). unfold stands_at, home, is_spread.
        rewrite in_member_switches by easy. cbn [source label target].
        rewrite labelled_entry by now rewrite Howner. cbn [letter_of fst].
        rewrite Hentry, Hsingle. auto using in_map.
      + intros [e He]. pose proof (Hshape e He) as Hown.
        destruct He as (He & Hhome & [= Hl Hlabel]). apply (switch_source e He) in Hhome.
        unfold switch_shape in Hown. rewrite Hl, Hlabel, Hentry in Hown. destruct Hown as [_ <-].
        apply in_member_switches in He as [_ (_ & _ & _ & y & Hy & Hu)%in_labelled]; [|easy].
        rewrite Hl, Hlabel, Hentry in Hy. injection Hy as <-. rewrite Hhome, Hl in Hu.
        unfold own_node in Hu. now rewrite Hsingle in Hu.
  Qed.

  Section Switches.
    Variable own : list slot.
    Hypothesis settled : local_switches F cl = Some own.

    Theorem local_switches_slots x : In x own <-> exists e, stands_at x e.
    Proof.
      destruct (all_matches_some _ _ _ settled) as [Hall ->]. split.
      - intros [Hx Hb]. now apply (local_stands_some x true).
      - intros [e He]. assert (Hx : In x (slots_of F is_player0)).
        { destruct He as (He & _ & <-). now apply switch_slot. }
        split; [easy|]. specialize (Hall x Hx).
        destruct (local_stands F cl x) as [b|] eqn:Hb; [|easy].
        f_equal. apply (local_stands_some x b); eauto.
    Qed.

    Theorem local_switches_shape e : In e (switches (member F n)) -> home F e = i -> switch_shape e.
    Proof.
      intros He Hhome. apply (stands_shape (slot_of e)); [|easy].
      now apply (proj1 (all_matches_some _ _ _ settled)), switch_slot.
    Qed.

    Theorem local_switches_unique x e f : stands_at x e -> stands_at x f -> e = f.
    Proof.
      intros (He & Hhome & <-) (Hf & Hhome' & [= Hletter Hlabel]).
      assert (Hsource : source f = source e).
      { now rewrite (switch_source e), (switch_source f), Hletter. }
      generalize (local_switches_shape e He Hhome) (local_switches_shape f Hf Hhome').
      unfold switch_shape. rewrite Hsource, Hlabel.
      destruct (entry_of _ _ _) as [[|]|]; intros [_ H] [_ H']; try congruence.
      destruct e, f. simpl in *. congruence.
    Qed.
  End Switches.
End Local.
