(* Whatever a class settles is true in each of its layers. *)
From Cunningham Require Export Members Classes.

Lemma distance_eqb_decides : decides distance_eqb.
Proof. intros [x|x] [y|y]; simpl; rewrite ?Z.eqb_eq; split; congruence. Qed.

Lemma class_eqb_decides : decides class_eqb.
Proof.
  intros [a b] [c d]. unfold class_eqb. simpl. split.
  - now intros [->%distance_eqb_decides ->%distance_eqb_decides]%passed.
  - intros [= ->%distance_eqb_decides ->%distance_eqb_decides]. reflexivity.
Qed.

Lemma affine_eqb_true x y : affine_eqb x y = true -> x = y.
Proof. destruct x, y; simpl; rewrite ?Z.eqb_eq; congruence. Qed.

Lemma at_layer_plus n K i x d : at_layer n K i (plus x d) = at_layer n K i x + d.
Proof. destruct x; simpl; lia. Qed.

Lemma at_layer_here n i : at_layer n 1 i here = i.
Proof. unfold here, at_layer. lia. Qed.

Lemma at_layer_seen_from n K i layer x :
  at_layer n K i (seen_from K layer x) = at_layer n K (at_layer n 1 i layer) x.
Proof. destruct x, layer; cbn [at_layer seen_from]; lia. Qed.

Lemma named_here n i k : named n i (k, here) = (k, i).
Proof. unfold named. cbn [fst snd]. now rewrite at_layer_here. Qed.

(* The answer is right, if there is one. *)
Definition agrees {A} (answer : option A) (truth : A) : Prop :=
  forall x, answer = Some x -> truth = x.

Lemma some_agrees {A} (x : A) : agrees (Some x) x.
Proof. now intros y [= ->]. Qed.

Lemma both_agrees a b x y : agrees a x -> agrees b y -> agrees (both a b) (x && y).
Proof.
  intros Ha Hb z. destruct a as [[]|], b as [[]|]; intros [= <-];
    rewrite ?(Ha _ eq_refl), ?(Hb _ eq_refl), ?andb_false_r; easy.
Qed.

Lemma first_match_agrees {A} test (truth : A -> bool) l :
  (forall x, agrees (test x) (truth x)) -> agrees (first_match test l) (find truth l).
Proof.
  intros H. induction l as [|x l IH]; simpl; [apply some_agrees|].
  destruct (test x) as [b|] eqn:Hx; [|easy]. rewrite (H _ _ Hx).
  destruct b; [apply some_agrees|easy].
Qed.

Definition map_moves {A B} (f : A -> B) (m : moves A) : moves B :=
  match m with
  | Sink => Sink
  | Go w => Go (f w)
  | Pick w0 w1 => Pick (f w0) (f w1)
  | Fork rare w ws => Fork (f rare) (f w) (map f ws)
  end.

Section Local.
  Variables (F : family) (cs : ends) (n i : Z).
  Hypothesis n_large : least_n F <= n.
  Let cl := class_of cs n i.

  Lemma surely_le_true K x y :
    0 <= K -> surely_le F cl K x y = true -> at_layer n K i x <= at_layer n K i y.
  Proof.
    intros HK. unfold surely_le. destruct (least_gap F cl x y) as [gap|] eqn:Hgap.
    - intros H%Z.leb_le.
      enough (gap <= at_layer n 1 i y - constant y - (at_layer n 1 i x - constant x))
        by (destruct x, y; cbn [at_layer constant] in *; nia).
      revert Hgap. unfold least_gap, cl, class_of, capped. cbn [from_bottom from_top].
      destruct (Z.ltb_spec i (bottom_cap cs)), (Z.ltb_spec (n - i) (top_cap cs)), x, y;
        cbn [at_layer constant least]; intros [= <-]; lia.
    - intros [->%Z.eqb_eq H%Z.leb_le]%passed. now destruct x, y.
  Qed.

  Lemma local_le_agrees K x y :
    0 <= K -> agrees (local_le F cl K x y) (at_layer n K i x <=? at_layer n K i y).
  Proof.
    intros HK b. unfold local_le. destruct (surely_le F cl K x y) eqn:Hyes.
    - intros [= <-]. now apply Z.leb_le, surely_le_true.
    - destruct (surely_le F cl K (plus y 1) x) eqn:Hno; intros [= <-].
      apply surely_le_true in Hno; [|easy]. rewrite at_layer_plus in Hno. apply Z.leb_gt. lia.
  Qed.

  Lemma local_eq_agrees x y : agrees (local_eq F cl x y) (at_layer n 1 i x =? at_layer n 1 i y).
  Proof.
    assert (Heq : forall a b, (a =? b) = (a <=? b) && (b <=? a)).
    { intros a b. apply eq_true_iff_eq. rewrite andb_true_iff, Z.eqb_eq, !Z.leb_le. lia. }
    rewrite Heq. apply both_agrees; now apply local_le_agrees.
  Qed.

  Lemma local_is_node_agrees x : agrees (local_is_node F cl x) (is_node F n (named n i x)).
  Proof.
    unfold local_is_node, is_node, named. cbn [fst snd].
    destruct (_ <? _)%nat; [|apply some_agrees]. destruct (row_span _) as [|first gap].
    - apply (local_eq_agrees _ (Const 0)).
    - replace (n - Z.of_nat gap) with (at_layer n 1 i (N_plus (- Z.of_nat gap)))
        by (cbn [at_layer]; lia).
      rewrite andb_true_l.
      apply both_agrees; [apply (local_le_agrees 1 (Const _))|apply local_le_agrees]; easy.
  Qed.

  Lemma named_local_named layer x :
    named n i (local_named layer x) = named n (at_layer n 1 i layer) x.
  Proof. unfold named, local_named. cbn [fst snd]. now rewrite at_layer_seen_from. Qed.

  Lemma local_same_agrees x y :
    agrees (local_same F cl x y) (same_node (named n i x) (named n i y)).
  Proof.
    unfold local_same, same_node, named. cbn [fst snd].
    destruct (_ =? _)%nat; [apply local_eq_agrees|apply some_agrees].
  Qed.

  Lemma local_target_some layer x w :
    local_target F cl layer x = Some w -> target F n (at_layer n 1 i layer) x = named n i w.
  Proof.
    unfold local_target, target. destruct (first_match _ _) as [found|] eqn:Hfound; [|easy].
    eapply first_match_agrees in Hfound.
    - rewrite Hfound. destruct found; intros [= <-]; now rewrite named_local_named.
    - intros alias. cbv beta. rewrite <- !named_local_named. apply local_same_agrees.
  Qed.

  Lemma local_targets_some layer xs : forall ws, local_targets F cl layer xs = Some ws ->
    filter (is_node F n) (map (target F n (at_layer n 1 i layer)) xs) = map (named n i) ws.
  Proof.
    induction xs as [|x xs IH]; cbn [local_targets map filter]; [now intros ws [= <-]|].
    destruct (local_target F cl layer x) as [w|] eqn:Hw; [|easy].
    destruct (local_targets F cl layer xs) as [others|]; [|easy].
    destruct (local_is_node F cl w) as [b|] eqn:Hb; intros ws [= <-].
    rewrite (local_target_some _ _ _ Hw), (local_is_node_agrees _ _ Hb), (IH _ eq_refl).
    now destruct b.
  Qed.

  Lemma local_out_some x m :
    local_out F cl x = Some m -> out F n (named n i x) = map_moves (named n i) m.
  Proof.
    unfold local_out, out. change (fst (named n i x)) with (fst x).
    change (snd (named n i x)) with (at_layer n 1 i (snd x)).
    destruct (local_is_node F cl x) as [b|] eqn:Hb.
    2: { destruct (row_targets _); intros [= <-]. now destruct (is_node _ _ _). }
    rewrite (local_is_node_agrees _ _ Hb). destruct b; [|now intros [= <-]].
    destruct (row_targets _) as [|w0 w1|ws]; [now intros [= <-]| |].
    - destruct (local_target F cl _ w0) eqn:H0; [|easy].
      destruct (local_target F cl _ w1) eqn:H1; intros [= <-].
      now rewrite (local_target_some _ _ _ H0), (local_target_some _ _ _ H1).
    - destruct (local_targets F cl _ ws) as [us|] eqn:Hus; intros [= <-].
      rewrite (local_targets_some _ _ _ Hus). now destruct us as [|? [|? ?]].
  Qed.

  Lemma local_priority_true x : out F n (named n i x) <> Sink ->
    priority F n (named n i x) = at_layer n (slope F) i (local_priority F x).
  Proof. intros H. unfold local_priority. now rewrite priority_off_sink, at_layer_seen_from. Qed.

  Lemma local_applies_agrees c : agrees (local_applies F cl c) (applies F n i c).
  Proof.
    apply both_agrees; [rewrite <- (named_here n); apply local_is_node_agrees|].
    destruct (choice_layer c) as [layer|]; [|apply some_agrees].
    rewrite <- (at_layer_here n i) at 1. apply local_eq_agrees.
  Qed.

  Lemma local_listed_agrees c : agrees (local_listed F cl c) (listed F n i c).
  Proof.
    apply both_agrees; [apply local_applies_agrees|].
    generalize (flat_map sweep_choices (sweeps F)).
    intros all. destruct (first_match _ _) as [found|] eqn:Hfound; intros b [= <-].
    rewrite <- (first_match_agrees _ _ _ local_applies_agrees _ Hfound). clear Hfound.
    induction (filter _ all) as [|d l IH]; simpl; [easy|]. now destruct (applies F n i d).
  Qed.

  Lemma local_start_agrees k : agrees (local_start F cl k) (start F n (k, i)).
  Proof.
    unfold local_start, start. cbn [fst snd].
    destruct (first_match _ _) as [found|] eqn:Hfound; intros b [= <-].
    eapply first_match_agrees in Hfound; [now rewrite Hfound|].
    intros c. cbv beta. destruct (_ =? _)%nat; [apply local_applies_agrees|apply some_agrees].
  Qed.
End Local.
