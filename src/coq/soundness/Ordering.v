(* The ordering of a member, from the places that the layers find for their edges.

   An edge of player 0 that has a place is in the ordering once. The ordering has these edges by
   their sweeps, then by their layers in the direction of the sweep, and then by their choices. *)
From Cunningham Require Export Links Orders.

Lemma local_speaks_of_agrees F cs n i k c : least_n F <= n ->
  agrees (local_speaks_of F (class_of cs n i) k c) (speaks_of n c (own_node F i k)).
Proof.
  intros Hn. unfold local_speaks_of, speaks_of. rewrite <- (at_own_layer F n).
  cbn [own_node letter_of fst]. destruct (_ =? _)%nat; [|apply some_agrees].
  destruct (choice_layer c); [|apply some_agrees]. rewrite <- at_layer_seen_from.
  now apply local_eq_agrees.
Qed.

Lemma local_lists_agrees F cs n i x c : least_n F <= n ->
  agrees (local_lists F (class_of cs n i) x c)
         (slot_eqb x (choice_letter c, choice_label c) && lists F n c (own_node F i (fst x))).
Proof.
  intros Hn. unfold local_lists, lists. destruct (slot_eqb _ _); [cbn [andb]|apply some_agrees].
  pose proof (fun d => local_speaks_of_agrees F cs n i (fst x) d Hn) as Hspeaks.
  apply both_agrees; [apply Hspeaks|]. set (all := flat_map _ _).
  replace (negb _) with
    match find (fun d => speaks_of n d (own_node F i (fst x))) (filter (overrides c) all) with
    | Some _ => false | None => true end.
  - now apply (map_agrees (fun found => match found with Some _ => false | None => true end)),
      first_match_agrees.
  - induction all as [|d all IH]; [easy|]. cbn [filter existsb].
    destruct (overrides c d); [|easy]. cbn [find]. now destruct (speaks_of n d _).
Qed.

Section Places.
  Variable F : family.

  Definition choice_at (j k : nat) : choice :=
    nth k (sweep_choices (sweep_at F j)) (Choice O None O).
  Definition sweep_numbers : list nat := seq 0 (length (sweeps F)).
  Definition choice_numbers (j : nat) : list nat := seq 0 (length (sweep_choices (sweep_at F j))).

  Lemma in_places j k c :
    In (Place j k, c) (places F) <->
    In j sweep_numbers /\ In k (choice_numbers j) /\ c = choice_at j k.
  Proof.
    assert (Hpairs : forall j, let own := sweep_choices (sweep_at F j) in
              combine (map (Place j) (seq 0 (length own))) own
              = map (fun k => (Place j k, choice_at j k)) (choice_numbers j)).
    { intros s. unfold choice_at, choice_numbers. generalize (Place s).
      induction (sweep_choices _) as [|a l IH]; intros f; [easy|]. cbn [length seq map combine].
      now rewrite <- seq_shift, !map_map, IH. }
    unfold places. rewrite (flat_map_ext _ _ Hpairs), in_flat_map. split.
    - now intros (s & Hs & (h & [= <- <- <-] & Hh)%in_map_iff).
    - intros (Hj & Hk & ->). exists j. split; [easy|]. apply in_map_iff. eauto.
  Qed.

  Definition height (j : nat) (i : Z) : Z :=
    match sweep_direction (sweep_at F j) with Up => i | Down => - i end.

  (* The place p in layer i comes before the place q in layer h. *)
  Definition comes_before (p : place) (i : Z) (q : place) (h : Z) : Prop :=
    (place_sweep p < place_sweep q)%nat \/ place_sweep p = place_sweep q /\
    (height (place_sweep p) i < height (place_sweep q) h \/
     i = h /\ (place_choice p < place_choice q)%nat).

  Lemma comes_before_asymmetric p i q h : comes_before p i q h -> ~ comes_before q h p i.
  Proof.
    unfold comes_before. intros [|[-> H]]; [lia|]. unfold height in *.
    destruct (sweep_direction _); lia.
  Qed.
End Places.

Section Ordering.
  Variables (F : family) (cs : ends) (n : Z).
  Notation switch e := (In e (switches (member F n))).

  Definition place_of (e : edge) : place :=
    match local_place F (class_of cs n (home F e)) (slot_of e) with
    | Some p => p
    | None => Place 0 0
    end.
  Definition precedes (e f : edge) : Prop :=
    comes_before F (place_of e) (home F e) (place_of f) (home F f).

  Lemma precedes_asymmetric e f : precedes e f -> ~ precedes f e.
  Proof. apply comes_before_asymmetric. Qed.

  Lemma precedes_irreflexive e : ~ precedes e e.
  Proof. intros H. exact (precedes_asymmetric _ _ H H). Qed.

  (* Each layer knows its edges of player 0, and their places. *)
  Record is_ordered : Prop := {
    ordered_large : least_n F <= n;
    ordered_nonnegative : 0 <= n;
    ordered_layers : forall i, 0 <= i <= n ->
      exists own, local_switches F (class_of cs n i) = Some own /\
                  forall x, In x own -> local_place F (class_of cs n i) x <> None }.
  Hypothesis ordered : is_ordered.
  Let n_large := ordered_large ordered.
  Let n_nonnegative := ordered_nonnegative ordered.

  Lemma switch_by_slot e f :
    switch e -> switch f -> home F f = home F e -> slot_of f = slot_of e -> f = e.
  Proof.
    intros He Hf Hhome Hslot.
    destruct (ordered_layers ordered _ (switch_within F n n_nonnegative e He)) as (own & Hown & _).
    eapply local_switches_unique with (x := slot_of e) (i := home F e); try eassumption; easy.
  Qed.

  Lemma has_place e :
    switch e -> local_place F (class_of cs n (home F e)) (slot_of e) = Some (place_of e).
  Proof.
    intros He. unfold place_of. destruct (local_place _ _ _) eqn:Hnone; [easy|].
    destruct (ordered_layers ordered _ (switch_within F n n_nonnegative e He))
      as (own & Hown & Hplaced).
    contradict Hnone. apply Hplaced. eapply local_switches_slots; try eassumption. now exists e.
  Qed.

  Lemma in_listed e i c : switch e ->
    In e (listed F n i c) <->
    home F e = i /\ slot_of e = (choice_letter c, choice_label c) /\ lists F n c (source e) = true.
  Proof.
    intros He. unfold listed. set (v := (choice_letter c, _)). split.
    - destruct (lists F n c v) eqn:Hlists; [|easy].
      intros [(Hsource & Hlabel & _)%in_labelled Hhome%Z.eqb_eq]%filter_In.
      unfold slot_of. now rewrite Hsource, Hlabel.
    - intros (Hhome & [= Hletter Hlabel] & Hlists).
      assert (Hv : v = source e).
      { subst v. rewrite <- Hletter, <- Hlabel. destruct (is_spread _ _ _) eqn:Hspread.
        - generalize (switch_source F cs n i n_nonnegative e He Hhome). unfold own_node.
          now rewrite (spread_single _ _ _ Hspread).
        - rewrite <- Hhome. unfold home. rewrite Hspread. now destruct (source e). }
      rewrite Hv, Hlists, <- Hlabel. apply filter_In. split; [|now apply Z.eqb_eq].
      now apply in_member_switches.
  Qed.

  Lemma listed_at_place e i j k : switch e ->
    In j (sweep_numbers F) /\ In k (choice_numbers F j) /\ In e (listed F n i (choice_at F j k)) <->
    home F e = i /\ place_of e = Place j k.
  Proof.
    intros He. pose proof (has_place e He) as Hplace. unfold local_place in Hplace.
    destruct (all_matches _ _) as [[|[p c] [|]]|] eqn:Hall; try easy. injection Hplace as Hp.
    eapply all_matches_agrees in Hall; [|intros entry; now apply local_lists_agrees].
    assert (Honly : forall q d, (p, c) = (q, d) \/ False <->
                      In (q, d) (places F) /\ In e (listed F n (home F e) d)).
    { intros q d. change (_ \/ False) with (In (q, d) [(p, c)]).
      rewrite <- Hall, filter_In, andb_true_iff, (slot_eqb_decides _ _), in_listed by easy.
      cbn [slot_of fst snd]. rewrite <- (switch_source F cs n _ n_nonnegative e He eq_refl).
      tauto. }
    rewrite <- Hp. split.
    - intros (Hj & Hk & Hin). destruct (proj1 (in_listed _ _ _ He) Hin) as [<- _].
      destruct (proj2 (Honly (Place j k) (choice_at F j k))) as [[= -> _]|[]]; [|easy].
      split; [now apply in_places|easy].
    - intros [<- ->].
      now destruct (proj1 (Honly (Place j k) c)) as [(Hj & Hk & ->)%in_places Hin]; [left|].
  Qed.

  Lemma ordering_by_number : member_ordering F n =
    flat_map (fun j =>
      flat_map (fun i => flat_map (fun k => listed F n i (choice_at F j k)) (choice_numbers F j))
               (along (sweep_direction (sweep_at F j)) (range 0 n))) (sweep_numbers F).
  Proof.
    unfold member_ordering. rewrite (flat_map_by_number _ (Sweep Up [])).
    apply flat_map_ext. intros j. apply flat_map_ext. intros i. apply flat_map_by_number.
  Qed.

  Theorem in_ordering e : switch e -> In e (member_ordering F n).
  Proof.
    intros He. destruct (place_of e) as [j k] eqn:Hplace.
    destruct (proj2 (listed_at_place e (home F e) j k He)) as (Hj & Hk & Hin); [easy|].
    rewrite ordering_by_number. apply in_flat_map. exists j. split; [easy|].
    apply in_flat_map. exists (home F e). split; [now apply in_along, in_range, switch_within|].
    apply in_flat_map. now exists k.
  Qed.

  (* A sweep may also name edges of player 1, which do not matter. *)
  Definition in_order (e f : edge) : Prop := switch e -> switch f -> precedes e f.

  Theorem ordering_sorted : StronglySorted in_order (member_ordering F n).
  Proof.
    assert (Hlisted : forall e f i j k i' j' k',
              In j (sweep_numbers F) -> In k (choice_numbers F j) ->
              In j' (sweep_numbers F) -> In k' (choice_numbers F j') ->
              In e (listed F n i (choice_at F j k)) -> In f (listed F n i' (choice_at F j' k')) ->
              comes_before F (Place j k) i (Place j' k') i' -> in_order e f).
    { intros e f i j k i' j' k' Hj Hk Hj' Hk' Hin Hin' Hbefore He Hf. unfold precedes.
      destruct (proj1 (listed_at_place e i j k He)) as [-> ->]; [easy|].
      now destruct (proj1 (listed_at_place f i' j' k' Hf)) as [-> ->]. }
    rewrite ordering_by_number. apply (sorted_flat_map _ lt); [now apply sorted_seq| |].
    2: { intros j j' e f Hj Hj' Hless (i & _ & (k & Hk & He)%in_flat_map)%in_flat_map
                (i' & _ & (k' & Hk' & Hf)%in_flat_map)%in_flat_map.
         apply (Hlisted e f i j k i' j' k'); try assumption. now left. }
    intros j Hj. apply (sorted_flat_map _ (fun i i' => height F j i < height F j i')).
    { unfold height. destruct (sweep_direction _); [|apply sorted_rev]; apply sorted_range; lia. }
    2: { intros i i' e f _ _ Hless (k & Hk & He)%in_flat_map (k' & Hk' & Hf)%in_flat_map.
         apply (Hlisted e f i j k i' j k'); try assumption. right. auto. }
    intros i _. apply (sorted_flat_map _ lt); [now apply sorted_seq| |].
    2: { intros k k' e f Hk Hk' Hless He Hf.
         apply (Hlisted e f i j k i j k'); try assumption. right. auto. }
    intros k _. apply sorted_if_distinct.
    - unfold listed. destruct (lists _ _ _ _); [apply NoDup_filter, labelled_distinct|constructor].
    - intros e f Hin Hin' Hother He Hf. contradict Hother.
      apply in_listed in Hin as (? & ? & _), Hin' as (? & ? & _); [|easy..].
      apply switch_by_slot; congruence.
  Qed.

  Theorem first_in_ordering (good : edge -> Prop) e : good e -> (forall f, good f -> switch f) ->
    (forall f, good f -> f = e \/ precedes e f) -> is_first good (member_ordering F n) e.
  Proof.
    intros He Hswitches Hlater. apply (first_of_sorted in_order); auto using ordering_sorted.
    - apply in_ordering. auto.
    - intros f _ Hf Hbefore. specialize (Hbefore (Hswitches f Hf) (Hswitches e He)).
      destruct (Hlater f Hf) as [->|Hafter]; now apply (precedes_asymmetric _ _ Hbefore).
  Qed.
End Ordering.
