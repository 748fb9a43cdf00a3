(* Whatever a class settles about comparisons, nodes and names is true in each of its layers. *)
From Cunningham Require Export Members Classes.
Open Scope Z_scope.

Lemma distance_eqb_decides : decides distance_eqb.
Proof. intros [x|x] [y|y]; simpl; rewrite ?Z.eqb_eq; split; congruence. Qed.

Lemma class_eqb_decides : decides class_eqb.
Proof.
  intros [a b] [c d]. unfold class_eqb. simpl. split.
  - now intros [->%distance_eqb_decides ->%distance_eqb_decides]%passed.
  - intros [= ->%distance_eqb_decides ->%distance_eqb_decides]. reflexivity.
Qed.

Lemma slot_eqb_decides : decides slot_eqb.
Proof.
  intros [k i] [l j]. unfold slot_eqb. simpl.
  destruct (Nat.eqb_spec k l), (Nat.eqb_spec i j); split; congruence.
Qed.

Lemma level_eqb_true x y : level_eqb x y = true -> x = y.
Proof. destruct x, y; simpl; try easy; now intros ->%Z.eqb_eq. Qed.

Lemma affine_eqb_true x y : affine_eqb x y = true -> x = y.
Proof.
  destruct x, y. unfold affine_eqb. simpl.
  now intros [[->%Z.eqb_eq ->%Z.eqb_eq]%passed ->%Z.eqb_eq]%passed.
Qed.

Lemma affine_at_plus n i x d : affine_at n i (plus x d) = affine_at n i x + d.
Proof. unfold affine_at. simpl. ring. Qed.

Lemma affine_at_level n i x : affine_at n i (affine_of x) = at_layer n i x.
Proof. unfold affine_at. destruct x; cbn [affine_of per_n per_i constant at_layer]; ring. Qed.

Lemma at_layer_here n i : at_layer n i here = i.
Proof. apply Z.add_0_r. Qed.

Lemma at_layer_seen_from n i layer x :
  at_layer n i (seen_from layer x) = at_layer n (at_layer n i layer) x.
Proof. destruct x, layer; simpl; ring. Qed.

Lemma named_here n i k : named n i (k, here) = (k, i).
Proof. unfold named. cbn [fst snd]. now rewrite at_layer_here. Qed.

(* The node of a letter that layer i speaks of. *)
Definition own_node (F : family) (i : Z) (k : letter) : node := (k, if is_single F k then 0 else i).

Lemma at_own_layer F n i k : at_layer n i (own_layer F k) = layer_of (own_node F i k).
Proof. unfold own_layer, own_node. destruct (is_single F k); [easy|apply at_layer_here]. Qed.

Lemma own_node_here F n i k : is_node F n (k, i) = true -> own_node F i k = (k, i).
Proof.
  intros Hv. unfold own_node. destruct (is_single F k) eqn:Hk; [|easy].
  f_equal. symmetry. exact (single_layer F n _ Hv Hk).
Qed.

Lemma in_slots_of F who x :
  In x (slots_of F who) <->
  In (fst x) (letters F) /\ who (row_owner (row_of F (fst x))) = true /\
  In (snd x) (labels F (fst x)).
Proof.
  unfold slots_of. rewrite in_flat_map. split.
  - intros (k & Hk & Hx). destruct (who _) eqn:Hwho in Hx; [|easy].
    now apply in_map_iff in Hx as (j & <- & Hj).
  - destruct x as [k j]. simpl. intros (Hk & Hwho & Hj). exists k. rewrite Hwho.
    auto using in_map.
Qed.

(** * Answers that may be missing *)

(* The answer is right, if there is one. *)
Definition agrees {A} (answer : option A) (truth : A) : Prop :=
  forall x, answer = Some x -> truth = x.

Lemma some_agrees {A} (x : A) : agrees (Some x) x.
Proof. now intros y [= ->]. Qed.

Lemma map_agrees {A B} (f : A -> B) a x : agrees a x -> agrees (option_map f a) (f x).
Proof. intros Ha y. destruct a; intros [= <-]. now rewrite (Ha _ eq_refl). Qed.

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

Lemma all_matches_agrees {A} test (truth : A -> bool) l :
  (forall x, agrees (test x) (truth x)) -> agrees (all_matches test l) (filter truth l).
Proof.
  intros H. induction l as [|x l IH]; simpl; [apply some_agrees|].
  destruct (test x) as [b|] eqn:Hx; [|easy]. destruct (all_matches test l); [|easy].
  rewrite (H _ _ Hx), (IH _ eq_refl). apply some_agrees.
Qed.

Lemma all_matches_some {A} test (l : list A) : forall found, all_matches test l = Some found ->
  (forall x, In x l -> test x <> None) /\ forall x, In x found <-> In x l /\ test x = Some true.
Proof.
  induction l as [|a l IH]; simpl; [now intros _ [= <-]|].
  destruct (test a) as [b|] eqn:Ha; [|easy]. destruct (all_matches test l) as [others|]; [|easy].
  destruct (IH _ eq_refl) as [Hsettled Hin]. intros _ [= <-]. split.
  - intros x [<-|Hx]; [congruence|auto].
  - intros x. destruct b; simpl; rewrite Hin; intuition congruence.
Qed.

(** * In one layer *)

Section Local.
  Variables (F : family) (cs : ends) (n i : Z).
  Hypothesis n_large : least_n F <= n.
  Let cl := class_of cs n i.

  Lemma surely_le_true x y : surely_le F cl x y = true -> affine_at n i x <= affine_at n i y.
  Proof.
    unfold surely_le. set (up := per_n y - per_n x). set (down := up + _).
    set (b := least (from_bottom cl)). set (a := least (from_top cl)).
    set (smallest := down * b + _ + _). set (lacking := Z.max _ _).
    assert (Hgap : affine_at n i y - affine_at n i x
                   = smallest + down * (i - b) + up * (n - i - a)).
    { unfold affine_at, smallest, down, up. ring. }
    assert (Hgrows : forall slope, (0 <=? slope) &&& (0 <=? smallest + slope * lacking) = true ->
                       b + a <= n -> 0 <= smallest + slope * (n - b - a)).
    { intros slope [Hslope%Z.leb_le H%Z.leb_le]%passed Hn.
      pose proof (Z.mul_le_mono_nonneg_l lacking (n - b - a) slope Hslope). lia. }
    clearbody smallest lacking down up. revert Hgap Hgrows. unfold a, b, cl, class_of, capped.
    cbn [from_bottom from_top].
    destruct (Z.ltb_spec i (bottom_cap cs)), (Z.ltb_spec (n - i) (top_cap cs)); cbn [least];
      intros Hgap Hgrows Htest; [apply Z.leb_le in Htest|apply Hgrows in Htest..]; try lia.
    pose proof (Z.mul_le_mono_nonneg_r _ _ (i - bottom_cap cs) ltac:(lia) (Z.le_min_l down up)).
    pose proof (Z.mul_le_mono_nonneg_r _ _ (n - i - top_cap cs) ltac:(lia) (Z.le_min_r down up)).
    set (slope := Z.min down up) in *. clearbody slope. lia.
  Qed.

  Lemma affine_le_agrees x y : agrees (affine_le F cl x y) (affine_at n i x <=? affine_at n i y).
  Proof.
    intros b. unfold affine_le. destruct (surely_le F cl x y) eqn:Hyes.
    - intros [= <-]. now apply Z.leb_le, surely_le_true.
    - destruct (surely_le F cl (plus y 1) x) eqn:Hno; intros [= <-].
      apply surely_le_true in Hno. rewrite affine_at_plus in Hno. apply Z.leb_gt. lia.
  Qed.

  Lemma local_le_agrees x y : agrees (local_le F cl x y) (at_layer n i x <=? at_layer n i y).
  Proof. rewrite <- !affine_at_level. apply affine_le_agrees. Qed.

  Lemma eqb_by_leb a b : (a =? b) = (a <=? b) && (b <=? a).
  Proof.
    destruct (Z.eqb_spec a b), (Z.leb_spec a b), (Z.leb_spec b a); try reflexivity; lia.
  Qed.

  Lemma local_eq_agrees x y : agrees (local_eq F cl x y) (at_layer n i x =? at_layer n i y).
  Proof. rewrite eqb_by_leb. apply both_agrees; apply local_le_agrees. Qed.

  Lemma is_node_between k j :
    is_node F n (k, j) =
    (k <? length (rows F))%nat &&
    ((at_layer n i (lowest_layer F k) <=? j) && (j <=? at_layer n i (highest_layer F k))).
  Proof.
    unfold is_node, lowest_layer, highest_layer. cbn [letter_of layer_of fst snd]. f_equal.
    destruct (row_span _); [|easy]. now rewrite eqb_by_leb, andb_comm.
  Qed.

  Lemma local_is_node_agrees x : agrees (local_is_node F cl x) (is_node F n (named n i x)).
  Proof.
    unfold local_is_node, named. rewrite is_node_between.
    destruct (_ <? _)%nat; [|apply some_agrees]. rewrite andb_true_l.
    apply both_agrees; apply local_le_agrees.
  Qed.

  Lemma local_here_agrees k : agrees (local_is_node F cl (k, here)) (is_node F n (k, i)).
  Proof. rewrite <- (named_here n). apply local_is_node_agrees. Qed.

  Lemma local_owner_agrees k : agrees (local_owner F cl k) (member_owner F n (k, i)).
  Proof.
    apply (map_agrees (fun b : bool => if b then row_owner (row_of F k) else Sink)).
    apply local_here_agrees.
  Qed.

  Lemma named_local_named layer x :
    named n i (local_named layer x) = named n (at_layer n i layer) x.
  Proof. unfold named, local_named. cbn [fst snd]. now rewrite at_layer_seen_from. Qed.

  Lemma local_same_agrees x y :
    agrees (local_same F cl x y) (same_node (named n i x) (named n i y)).
  Proof.
    unfold local_same, same_node, named. cbn [letter_of layer_of fst snd].
    destruct (_ =? _)%nat; [apply local_eq_agrees|apply some_agrees].
  Qed.

  Lemma local_resolve_some layer x w :
    local_resolve F cl layer x = Some w -> resolve F n (at_layer n i layer) x = named n i w.
  Proof.
    unfold local_resolve, resolve. destruct (first_match _ _) as [found|] eqn:Hfound; [|easy].
    eapply first_match_agrees in Hfound.
    - rewrite Hfound. destruct found; intros [= <-]; now rewrite named_local_named.
    - intros alias. cbv beta. rewrite <- !named_local_named. apply local_same_agrees.
  Qed.
End Local.
