(* The policies of words: that of the start's word is the member's start, and a word's step leads
   from its policy to the one that it calls next. *)
From Cunningham Require Export Ordering Pointers.

Lemma landing_same skipped other default l :
  (forall u, In u l -> skipped u = other u) -> landing skipped default l = landing other default l.
Proof.
  induction l as [|u l IH]; [easy|]. intros Hsame.
  rewrite !landing_cons, Hsame, IH; auto using in_eq, in_cons.
Qed.

Lemma landing_at skipped default before u later :
  (forall v, In v before -> skipped v = true) -> skipped u = false ->
  landing skipped default (before ++ u :: later) = u.
Proof.
  intros Hbefore Hu. induction before as [|v before IH]; cbn [app]; rewrite landing_cons.
  - rewrite Hu. now destruct later.
  - rewrite Hbefore, IH by auto using in_eq, in_cons. now destruct before.
Qed.

Section Policies.
  Variables (F : family) (n : Z).
  Hypothesis n_nonnegative : 0 <= n.

  Lemma owned_within v : member_owner F n v = Player0 -> 0 <= layer_of v <= n.
  Proof. intros Hv. apply (node_within F n n_nonnegative), owner_node. congruence. Qed.

  Lemma target_within v j e : In e (labelled F n v j) -> 0 <= layer_of (target e) <= n.
  Proof.
    intros (_ & _ & _ & x & _ & Hu%targets_nodes)%in_labelled. now apply (node_within F).
  Qed.

  Lemma edge_by_same w w' s s' v j :
    (forall e i, In e (labelled F n v j) -> 0 <= i <= n ->
       is_among (skips (setting_at (w i) s)) (letter_of v, j)
       = is_among (skips (setting_at (w' i) s')) (letter_of v, j)) ->
    edge_by F n w s v j = edge_by F n w' s' v j.
  Proof.
    intros Hsame. unfold edge_by. f_equal. apply landing_same. intros u (e & <- & He)%in_map_iff.
    eauto using target_within.
  Qed.

  Lemma policy_same w w' s s' v :
    (forall i, 0 <= i <= n -> setting_at (w i) s = setting_at (w' i) s') ->
    member_owner F n v = Player0 -> policy_at F n w s v = policy_at F n w' s' v.
  Proof.
    intros Hsame Hv%owned_within. unfold policy_at. rewrite Hsame by easy. apply edge_by_same.
    now intros e i _ ->%Hsame.
  Qed.

  (** * Steps *)

  Lemma in_step_of w e :
    In e (step_of F n w) <->
    In e (switches (member F n)) /\
    e = policy_at F n w Next (source e) /\ e <> policy_at F n w Now (source e).
  Proof.
    unfold step_of. rewrite filter_In.
    destruct (same_edge_spec e (policy_at F n w Next (source e))),
             (same_edge_spec e (policy_at F n w Now (source e))); cbn [andb negb]; easy.
  Qed.

  Lemma step_same w w' :
    (forall i, 0 <= i <= n -> now (w i) = now (w' i) /\ next (w i) = next (w' i)) ->
    step_of F n w = step_of F n w'.
  Proof.
    intros Hsame. apply filter_ext_in. intros e [Hv _]%in_member_switches; [|easy].
    now rewrite (policy_same w w' Next Next), (policy_same w w' Now Now) by now try apply Hsame.
  Qed.

  Definition has_legal_next (w : word) : Prop :=
    forall v, member_owner F n v = Player0 -> In (policy_at F n w Next v) (member_edges F n v).

  Lemma stays_or_switches w v : has_legal_next w -> member_owner F n v = Player0 ->
    policy_at F n w Next v = policy_at F n w Now v \/ In (policy_at F n w Next v) (step_of F n w).
  Proof.
    intros Hlegal Hv. destruct (edge_dec (policy_at F n w Next v) (policy_at F n w Now v)); auto.
    right. apply in_step_of. split; [|easy]. apply in_switches; [now apply member_is_graph|].
    split; [easy|]. now apply Hlegal.
  Qed.

  Lemma switch_to_next w s v : has_legal_next w -> member_owner F n v = Player0 ->
    s v = policy_at F n w Now v -> switch s (step_of F n w) v = policy_at F n w Next v.
  Proof.
    intros Hlegal Hv Hnow. unfold switch. destruct (find _ _) as [e|] eqn:Hfound.
    - apply find_some in Hfound as [(_ & Hnext & _)%in_step_of Hsource].
      now destruct (same_node_spec (source e) v) as [<-|].
    - destruct (stays_or_switches w v Hlegal Hv) as [->|Hin]; [easy|].
      apply (find_none _ _ Hfound) in Hin. cbn [policy_at edge_by source] in Hin.
      now destruct (same_node_spec v v).
  Qed.

  (** * The start *)

  Hypothesis n_large : least_n F <= n.

  Lemma local_start_some cs i k j : local_start F (class_of cs n i) k = Some j ->
    match member_owner F n (k, i) with
    | Player0 => exists rest, labelled F n (k, i) j = member_start F n (k, i) :: rest
    | Player1 | Sink => j = O
    end.
  Proof.
    unfold local_start. destruct (local_owner _ _ _) as [who|] eqn:Hwho; [|easy].
    apply local_owner_agrees in Hwho; [|easy]. rewrite Hwho. destruct who; [|now intros [= <-]..].
    assert (Hown : own_node F i k = (k, i)) by (apply (own_node_here F n), owner_node; congruence).
    destruct (first_match _ _) as [[c|]|] eqn:Hfound; intros [= <-].
    eapply first_match_agrees in Hfound.
    2: { intros d. apply both_agrees; [now apply local_speaks_of_agrees|].
         apply local_has_edge_agrees; congruence. }
    rewrite Hown in Hfound. unfold member_start.
    set (given := fun c => if speaks_of n c (k, i) then _ else _).
    replace (member_edges F n (k, i)) with (flat_map given (map (Choice k None) (labels F k))).
    - rewrite <- flat_map_app. induction (_ ++ _) as [|d l IH]; [easy|].
      cbn [find flat_map] in *. unfold given at 1. destruct (speaks_of n d (k, i)); [|now apply IH].
      destruct (labelled F n (k, i) (choice_label d)) as [|e rest] eqn:Hedges; [now apply IH|].
      injection Hfound as <-. now exists rest.
    - unfold member_edges. rewrite !flat_map_concat_map, map_map. f_equal. apply map_ext. intros j.
      unfold given, speaks_of. cbn [choice_letter letter_of fst]. now rewrite Nat.eqb_refl.
  Qed.

  Lemma is_start_true a : is_start F a = true ->
    previous a = Nowhere /\ skips (now a) = [] /\ length (picks (now a)) = length (rows F) /\
    forall k, In k (letters F) -> local_start F (symbol_class a) k = Some (pick (now a) k).
  Proof.
    unfold is_start. list_checks.
    intros (?%pointer_eqb_decides & ?%is_empty_true & ?%Nat.eqb_eq & Hall). repeat split; try easy.
    intros k Hk%(every_true _ _ Hall). destruct (local_start _ _ _); [|easy].
    now apply Nat.eqb_eq in Hk as ->.
  Qed.

  Theorem start_policy cs w v : is_well_formed cs n w ->
    (forall i, 0 <= i <= n -> is_start F (w i) = true) -> member_owner F n v = Player0 ->
    member_start F n v = policy_at F n w Now v.
  Proof.
    intros Hw Hstart Hv. pose proof (owned_within v Hv) as Hi. destruct v as [k i].
    destruct (is_start_true _ (Hstart i Hi)) as (_ & _ & _ & Hpicks).
    specialize (Hpicks k (node_letter F n (k, i) (owner_node F n (k, i) ltac:(congruence)))).
    rewrite (word_classes _ _ _ Hw) in Hpicks by easy. apply local_start_some in Hpicks.
    rewrite Hv in Hpicks. destruct Hpicks as [rest Hedges].
    pose proof (in_eq (member_start F n (k, i)) rest) as Hin. rewrite <- Hedges in Hin.
    unfold policy_at, edge_by. cbn [setting_at letter_of layer_of fst snd]. rewrite Hedges.
    cbn [map]. rewrite <- (app_nil_l (_ :: _)), landing_at; [|easy|].
    - apply in_labelled in Hin as (Hsource & <- & _). destruct (member_start _ _ _).
      now rewrite <- Hsource.
    - now apply target_within, Hstart, is_start_true in Hin as (_ & -> & _).
  Qed.

  (* Two certificates may tell different numbers of end layers apart, but they start alike. *)
  Theorem starts_agree cs cs' i a b : is_start F a = true -> is_start F b = true ->
    symbol_class a = class_of cs n i -> symbol_class b = class_of cs' n i ->
    now a = now b /\ previous a = previous b.
  Proof.
    intros (-> & Hskips & Hsize & Ha)%is_start_true (-> & Hskips' & Hsize' & Hb)%is_start_true.
    intros Hclass Hclass'. split; [|easy]. rewrite Hclass in Ha. rewrite Hclass' in Hb.
    enough (picks (now a) = picks (now b)) by (destruct (now a), (now b); simpl in *; congruence).
    apply (nth_ext _ _ O O); [congruence|]. rewrite Hsize. intros k Hk%in_letters.
    generalize (local_start_some _ _ _ _ (Ha k Hk)) (local_start_some _ _ _ _ (Hb k Hk)).
    unfold pick. destruct (member_owner _ _ _); [|congruence..]. intros [rest H] [rest' H'].
    assert (Hlabel : forall j e rest, labelled F n (k, i) j = e :: rest -> label e = j).
    { intros j e l Hedges. apply (in_labelled F n (k, i) j e). rewrite Hedges. now left. }
    now rewrite <- (Hlabel _ _ _ H), <- (Hlabel _ _ _ H').
  Qed.
End Policies.
