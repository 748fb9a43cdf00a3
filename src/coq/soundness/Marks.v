(* What the checks of a pivot rule say of one word, whatever the values are. A word with a mark has
   one marked edge. Its next policy takes that edge and is otherwise the same. And each layer knows
   rightly which of its edges come after the mark. *)
From Cunningham Require Export Policies.

Lemma compare_with_spec F p i q h t x : tag_sweep t = place_sweep q ->
  compare_with F p t (spot_at h x (place_choice q) i) = Gt <-> comes_before F q h p i.
Proof.
  intros Hsweep. unfold compare_with, comes_before, spot_at, height. rewrite Hsweep.
  destruct (Nat.compare_spec (place_sweep p) (place_sweep q)) as [->| |];
    [|split; [easy|lia]|split; [lia|easy]].
  destruct (Z.compare_spec i h), (sweep_direction _); rewrite ?Nat.compare_gt_iff;
    (lia || (split; (reflexivity || discriminate || lia))).
Qed.

Lemma is_among_true l x : is_among l x = true <-> In x l.
Proof. apply any_eqb, slot_eqb_decides. Qed.

Lemma filter_only {A} (test : A -> bool) l x :
  NoDup l -> (forall y, In y (filter test l) <-> y = x) -> filter test l = [x].
Proof.
  intros Hdistinct%(NoDup_filter test) Honly. destruct (filter test l) as [|y [|z rest]].
  - now destruct (proj2 (Honly x)).
  - f_equal. apply Honly. now left.
  - apply NoDup_cons_iff in Hdistinct as [[] _]. left. transitivity x; [|symmetry];
      apply Honly; simpl; auto.
Qed.

Section Marks.
  Variables (F : family) (cs : ends) (n : Z) (w : word).
  Notation switch e := (In e (switches (member F n))).
  Notation place_of := (place_of F cs n).
  Notation precedes := (precedes F cs n).

  Record is_pivot_word : Prop := {
    pivot_large : least_n F <= n;
    pivot_nonnegative : 0 <= n;
    pivot_well_formed : is_well_formed cs n w;
    pivot_layers : forall i, 0 <= i <= n -> pivot_ok F (w i) = true }.
  Hypothesis pivots : is_pivot_word.
  Let n_large := pivot_large pivots.
  Let n_nonnegative := pivot_nonnegative pivots.
  Let classes := word_classes _ _ _ (pivot_well_formed pivots).
  Let within := switch_within F n n_nonnegative.

  Lemma pivot_parts i : 0 <= i <= n ->
    exists own, local_switches F (class_of cs n i) = Some own /\ mark_ok F (w i) own = true /\
      (forall x, In x own -> local_place F (class_of cs n i) x <> None) /\
      (forall k, In k (letters F) -> pick (next (w i)) k = pick_after (w i) k) /\
      forall x, In x (slots_of F is_player0) ->
                goes_up F x = true /\ is_among (skips (next (w i))) x = skips_after (w i) x.
  Proof.
    intros Hi. generalize (pivot_layers pivots i Hi). unfold pivot_ok. rewrite classes by easy.
    destruct (local_switches _ _) as [own|]; [|easy]. list_checks.
    intros (Hmark & Hplaces & Hpicks & Hskips). exists own. do 2 (split; [easy|]). split; [|split].
    - intros x Hx%(every_true _ _ Hplaces). now destruct (local_place _ _ _).
    - now intros k ?%(every_true _ _ Hpicks)%Nat.eqb_eq.
    - now intros x [? ?%eqb_prop]%(every_true _ _ Hskips)%passed.
  Qed.

  Lemma pivot_ordered : is_ordered F cs n.
  Proof. split; [easy..|]. intros i (own & Hown & _ & Hplaces & _)%pivot_parts. eauto. Qed.

  (** * The marked edge *)

  Definition marks (e : edge) : Prop := switch e /\ is_marked (w (home F e)) (slot_of e) = true.

  (* Whether Cunningham's rule meets the edge only after going round. *)
  Definition wrapped (e : edge) : bool := is_wrapped F (w (home F e)) (place_of e).
  Definition tag_of (e : edge) : tag :=
    Tag (wrapped e) (place_sweep (place_of e))
        (if is_spread F (letter_of (source e)) (label e) then Some (slot_of e) else None).
  Definition points_to (p : Z -> pointer) (t : tag) (e : edge) : Prop :=
    points_at n p t (home F e) (slot_of e) (place_choice (place_of e)).

  Lemma unmarked i : is_moving (w 0) = false -> 0 <= i <= n ->
    mark (w i) = Nowhere /\ rivals (w i) = [] /\ lesser (w i) = [].
  Proof.
    intros Hstill Hi. rewrite <- (moving_throughout _ _ _ i (pivot_well_formed pivots)) in Hstill
      by easy.
    destruct (pivot_parts i Hi) as (own & _ & Hmark & _). unfold mark_ok, is_moving in *.
    destruct (mark (w i)); [|easy]. now apply passed in Hmark as [?%is_empty_true ?%is_empty_true].
  Qed.

  Lemma mark_target : is_moving (w 0) = true ->
    exists e, switch e /\ points_to (fun i => mark (w i)) (tag_of e) e.
  Proof.
    unfold is_moving.
    destruct (word_mark _ _ _ (pivot_well_formed pivots)) as [Hall|(t & h & x & k & Hh & Hall)].
    { now rewrite (Hall 0) by lia. }
    intros _. destruct (pivot_parts h Hh) as (own & Hown & Hmark & _). revert Hmark.
    unfold mark_ok. rewrite (Hall h Hh), spot_here, classes by easy. list_checks.
    intros (Hx%is_among_true & Hfan%fan_eqb_decides & Hplace).
    apply (local_switches_slots F cs n h n_large n_nonnegative _ Hown) in Hx as (e & He & <- & <-).
    rewrite (has_place _ _ _ pivot_ordered e He) in Hplace. revert Hplace. list_checks.
    intros (Hsweep%Nat.eqb_eq & <-%Nat.eqb_eq & Hwraps%eqb_prop). exists e. split; [easy|].
    replace (tag_of e) with t; [exact Hall|]. unfold tag_of, wrapped. rewrite Hsweep, Hwraps.
    destruct t. f_equal. exact Hfan.
  Qed.

  Lemma marks_target e f : switch e -> points_to (fun i => mark (w i)) (tag_of e) e ->
    marks f <-> f = e.
  Proof.
    intros He Hall. unfold marks, is_marked. split.
    - intros [Hf Hmarked]. rewrite (Hall _ (within f Hf)) in Hmarked. unfold spot_at in Hmarked.
      destruct (Z.compare_spec (home F f) (home F e)); [|easy..].
      apply slot_eqb_decides in Hmarked. now apply (switch_by_slot _ _ _ pivot_ordered).
    - intros ->. rewrite (Hall _ (within e He)), spot_here. split; [easy|].
      now apply slot_eqb_decides.
  Qed.

  Theorem marked_exists : is_moving (w 0) = true -> exists e, marks e.
  Proof. intros (e & He & Hall)%mark_target. exists e. now apply (marks_target e). Qed.

  Lemma marks_moving e : marks e -> is_moving (w 0) = true.
  Proof.
    intros [He Hmarked]. destruct (is_moving (w 0)) eqn:Hstill; [easy|].
    unfold is_marked in Hmarked. now rewrite (proj1 (unmarked _ Hstill (within e He))) in Hmarked.
  Qed.

  Theorem mark_points e : marks e -> points_to (fun i => mark (w i)) (tag_of e) e.
  Proof.
    intros Hmarks. destruct (mark_target (marks_moving e Hmarks)) as (f & Hf & Hall).
    now apply (marks_target f) in Hmarks as ->.
  Qed.

  Theorem marks_unique e f : marks e -> marks f -> f = e.
  Proof. intros He. apply marks_target; [apply He|now apply mark_points]. Qed.

  Lemma only_mark e i x : marks e -> 0 <= i <= n -> is_marked (w i) x = true ->
    i = home F e /\ x = slot_of e.
  Proof.
    intros Hall%mark_points Hi. unfold is_marked. rewrite (Hall i Hi). unfold spot_at.
    destruct (Z.compare_spec i (home F e)); [|easy..]. now intros ?%slot_eqb_decides.
  Qed.

  (** * Which edges come after the mark *)

  Theorem comes_later_iff e f : marks e -> switch f ->
    comes_later F (w (home F f)) (slot_of f) = true <->
    if Bool.eqb (wrapped f) (wrapped e) then precedes e f else wrapped f = true.
  Proof.
    intros He Hf. unfold comes_later.
    rewrite classes, (has_place _ _ _ pivot_ordered), (mark_points e He (home F f)) by auto.
    fold (wrapped f). change (wraps (tag_of e)) with (wrapped e).
    destruct (Bool.eqb _ _); [|easy]. unfold Ordering.precedes.
    rewrite <- (compare_with_spec F _ _ _ _ (tag_of e) (slot_of e)) by easy.
    now destruct (compare_with _ _ _ _).
  Qed.

  Lemma never_wrapped e : is_nowhere n (fun i => previous (w i)) -> switch e -> wrapped e = false.
  Proof. intros Hall He. unfold wrapped, is_wrapped. now rewrite (Hall _ (within e He)). Qed.

  Theorem comes_later_precedes e f : is_nowhere n (fun i => previous (w i)) -> marks e ->
    switch f -> comes_later F (w (home F f)) (slot_of f) = true <-> precedes e f.
  Proof.
    intros Hall He Hf. rewrite (comes_later_iff e), !never_wrapped by (easy || apply He). easy.
  Qed.

  (** * The next policy *)

  Section Step.
    Variable e : edge.
    Hypothesis marked : marks e.
    Let spread := is_spread F (letter_of (source e)) (label e).

    Lemma marked_source : member_owner F n (source e) = Player0.
    Proof. now apply in_member_switches, marked. Qed.

    Lemma spread_source v : spread = true -> member_owner F n v = Player0 ->
      letter_of v = letter_of (source e) -> layer_of v = 0.
    Proof.
      intros Hsingle%spread_single Hv Hletter. apply (single_layer F n); [|congruence].
      apply owner_node. congruence.
    Qed.

    Lemma picked_at i : 0 <= i <= n ->
      picked (w i) = if i =? layer_of (source e) then Some (slot_of e) else None.
    Proof.
      intros Hi. unfold picked. rewrite (mark_points e marked i Hi), classes by easy.
      unfold tag_of, home. fold spread. destruct spread eqn:Hspread.
      - rewrite (spread_source _ Hspread marked_source eq_refl).
        pose proof (word_cap _ _ _ (pivot_well_formed pivots)).
        unfold is_bottom, class_of, capped. cbn [from_bottom].
        destruct (Z.ltb_spec i (bottom_cap cs)); [easy|]. destruct (Z.eqb_spec i 0); [lia|easy].
      - unfold spot_at. rewrite Z.eqb_compare. now destruct (i ?= _).
    Qed.

    Lemma next_pick v : member_owner F n v = Player0 ->
      pick (next (w (layer_of v))) (letter_of v)
      = if same_node v (source e) then label e else pick (now (w (layer_of v))) (letter_of v).
    Proof.
      intros Hv. pose proof (owned_within F n n_nonnegative v Hv) as Hi.
      destruct (pivot_parts _ Hi) as (_ & _ & _ & _ & -> & _).
      2: { apply (node_letter F n), owner_node. congruence. }
      unfold pick_after, same_node. rewrite picked_at by easy.
      destruct (layer_of v =? _); [now rewrite andb_true_r|now rewrite andb_false_r].
    Qed.

    Lemma next_skips f i : switch f -> 0 <= i <= n ->
      is_among (skips (next (w i))) (slot_of f)
      = if spread && slot_eqb (slot_of e) (slot_of f) then i <? home F e
        else is_among (skips (now (w i))) (slot_of f).
    Proof.
      intros Hf Hi. destruct (pivot_parts _ Hi) as (_ & _ & _ & _ & _ & Hskips).
      rewrite (proj2 (Hskips _ (switch_slot F n n_nonnegative f Hf))). unfold skips_after.
      rewrite (mark_points e marked i Hi). cbn [tag_of tag_fan]. fold spread.
      destruct spread; [|easy]. unfold spot_at, Z.ltb. now destruct (i ?= _).
    Qed.

    Lemma others_stay v : member_owner F n v = Player0 -> v <> source e ->
      policy_at F n w Next v = policy_at F n w Now v.
    Proof.
      intros Hv Hother. unfold policy_at. cbn [setting_at]. rewrite next_pick by easy.
      destruct (same_node_spec v (source e)) as [|_]; [easy|]. apply edge_by_same; [easy|].
      intros f i Hf Hi. destruct (proj1 (in_labelled _ _ _ _ _) Hf) as (<- & Hlabel & _).
      rewrite <- Hlabel in *. cbn [setting_at]. fold (slot_of f).
      rewrite next_skips by (easy || now apply in_member_switches).
      destruct (spread && _) eqn:Hfan; [|easy].
      apply andb_prop in Hfan as [Hspread [= Hletter _]%slot_eqb_decides]. contradict Hother.
      apply injective_projections; [easy|]. change (layer_of (source f) = layer_of (source e)).
      now rewrite !spread_source by auto using marked_source.
    Qed.

    Lemma marked_is_taken : policy_at F n w Next (source e) = e.
    Proof.
      destruct marked as [He _]. unfold policy_at. cbn [setting_at].
      rewrite (next_pick _ marked_source). destruct (same_node_spec (source e) (source e)); [|easy].
      unfold edge_by. cbn [setting_at]. fold (slot_of e).
      set (skipped := fun u : node => _). set (fan := map target _).
      enough (landing skipped (source e) fan = target e) as -> by now destruct e.
      destruct (pivot_parts _ (within e He)) as (own & Hown & _ & _ & _ & Hslots).
      destruct (Hslots _ (switch_slot F n n_nonnegative e He)) as [Hup _].
      assert (Hshape : switch_shape F n (home F e) e) by (eapply local_switches_shape; eauto).
      destruct (proj1 (in_member_switches F n n_nonnegative e) He) as [Hv Hin].
      unfold switch_shape in Hshape. unfold goes_up in Hup. cbn [slot_of fst snd] in Hup.
      destruct (entry_of _ _ _) as [[y|k way lowest highest]|] eqn:Hentry.
      1, 3: unfold fan; now rewrite (proj2 Hshape).
      destruct Hshape as [Hsingle Htarget], way; [|easy].
      assert (Hskipped : forall u, In u fan -> skipped u = (layer_of u <? layer_of (target e))).
      { intros u (f & <- & Hf%(target_within F n n_nonnegative))%in_map_iff. unfold skipped.
        rewrite next_skips, Htarget by easy. unfold spread, is_spread.
        now rewrite Hentry, Hsingle, (proj2 (slot_eqb_decides _ _)). }
      assert (Hsorted : StronglySorted (fun u v => layer_of u < layer_of v) fan).
      { unfold fan. rewrite labelled_entry, Hentry, map_map, map_id by congruence.
        now apply sorted_filter, sorted_map, sorted_range. }
      apply (in_map target), in_split in Hin as (before & later & Hfan). fold fan in Hfan.
      rewrite Hfan in *. apply landing_at.
      - intros u Hu. rewrite Hskipped by auto using in_or_app.
        now apply Z.ltb_lt, (sorted_around _ _ _ _ Hsorted).
      - rewrite Hskipped by apply in_elt. apply Z.ltb_irrefl.
    Qed.

    Theorem single_step : e <> policy_at F n w Now (source e) -> step_of F n w = [e].
    Proof.
      intros Hnew. apply filter_only; [now apply switches_distinct, member_is_graph|].
      intros f. rewrite (in_step_of F n w f). split.
      - intros ([Hv _]%in_member_switches & Hnext & Hchanged); [|easy].
        destruct (node_dec (source f) (source e)) as [Hsame|Hother].
        + now rewrite Hsame, marked_is_taken in Hnext.
        + now rewrite others_stay in Hnext.
      - intros ->. rewrite marked_is_taken. now destruct marked.
    Qed.
  End Step.
End Marks.
