(* The parameters that a certificate covers, and what a class knows of geometric terms. *)
From Cunningham Require Export InequalitiesProofs Links.
Local Open Scope Q_scope.

(* A word for a member and parameters that are covered, whose nodes have passed their test. *)
Record is_instance (F : family) (m : model) (cs : ends) (n : Z) (N eps : Q) (w : word) : Prop := {
  least_n_positive : (1 <= least_n F)%Z;
  model_passed : model_ok F m = true;
  is_covered : covers F m n N eps;
  has_class : forall i, (0 <= i <= n)%Z -> symbol_class (w i) = class_of cs n i;
  nodes_passed : forall i, (0 <= i <= n)%Z -> nodes_ok F m (w i) = true }.
Arguments has_class {F m cs n N eps w}.
Arguments nodes_passed {F m cs n N eps w}.

Definition scales_of (m : model) : option scales :=
  match m with Game _ sc | PriorityMdp _ _ sc => Some sc | StatedMdp _ => None end.
Definition value_bound (sc : scales) (n : Z) (N : Q) : Q :=
  inject_Z (bound_factor sc) * N ^ (steepness sc * n + bound_exponent sc).

Section Covered.
  Context {F m cs n N eps w} (instance : is_instance F m cs n N eps w).

  Lemma n_covered : (least_n F <= n)%Z.
  Proof. apply instance. Qed.

  Lemma n_not_negative : (0 <= n)%Z.
  Proof. pose proof n_covered. destruct instance. lia. Qed.

  Lemma scales_passed sc : scales_of m = Some sc ->
    (0 <= base_per_n sc /\ 2 <= least_base sc (least_n F) /\ 1 <= bound_factor sc)%Z /\
    inject_Z (least_base sc n) <= N.
  Proof.
    destruct instance as [_ Hmodel [_ Hcovers] _ _]. intros Hsc.
    assert (H : scales_ok F sc = true /\ inject_Z (least_base sc n) <= N).
    { revert Hsc Hmodel Hcovers. unfold model_ok.
      case m; intros *; intros [= ->]; now destruct (scales_ok F sc). }
    now destruct H as [[[?%Z.leb_le ?%Z.leb_le]%passed ?%Z.leb_le]%passed ?].
  Qed.

  Lemma base_at_least sc i : scales_of m = Some sc -> (i <= n)%Z -> inject_Z (least_base sc i) <= N.
  Proof.
    intros [[Hgrows _] HN]%scales_passed Hi. eapply Qle_trans; [|exact HN].
    now apply inject_le, Z.add_le_mono_r, Z.mul_le_mono_nonneg_l.
  Qed.

  Lemma base_above_two sc : scales_of m = Some sc -> 2 <= N.
  Proof.
    intros Hsc. eapply Qle_trans; [|apply (base_at_least sc _ Hsc n_covered)].
    now apply (inject_le 2), scales_passed.
  Qed.

  Lemma base_positive sc : scales_of m = Some sc -> 0 < N.
  Proof. intros H%base_above_two. lra. Qed.

  Lemma value_bound_positive sc : scales_of m = Some sc -> 0 < value_bound sc n N.
  Proof.
    intros Hsc. apply Qmult_lt_0_compat; [|apply power_positive, (base_positive sc Hsc)].
    rewrite <- (Zlt_Qlt 0). apply scales_passed in Hsc. lia.
  Qed.

  Lemma epsilon_small priorities from sc : m = PriorityMdp priorities from sc ->
    0 < eps < 1 /\ eps <= N ^ (- (steepness sc * n + epsilon_exponent sc)).
  Proof.
    intros Hm. pose proof (base_above_two sc ltac:(now rewrite Hm)) as HN.
    destruct instance as [_ Hmodel [Hn Hcovers] _ _]. rewrite Hm in Hmodel, Hcovers.
    apply passed in Hmodel as [[_ Hsteep%Z.leb_le]%passed Hexponent%Z.leb_le].
    destruct Hcovers as (_ & Hpositive & Hsmall). repeat split; try assumption.
    apply (Qle_lt_trans _ _ _ Hsmall), (Qle_lt_trans _ (N ^ (-1))).
    - apply power_le; [lra|]. pose proof (Z.mul_le_mono_nonneg_l _ _ _ Hsteep Hn). lia.
    - apply Qlt_shift_inv_r; simpl; lra.
  Qed.
End Covered.

Lemma product_le a b c d : 0 < a -> 0 < c -> a <= b -> c <= d -> a * c <= b * d.
Proof.
  intros Ha Hc Hab Hcd. apply (Qle_trans _ (b * c)); [apply Qmult_le_r|apply Qmult_le_l]; lra.
Qed.

Lemma least_geometric_some a cs n i b e c : symbol_class a = class_of cs n i -> 0 < b -> 0 < e ->
  least_geometric a b e = Some c -> c <= b ^ i * e ^ n.
Proof.
  intros Hclass Hb He. unfold least_geometric. rewrite Hclass. cbn [class_of from_bottom from_top].
  assert (Hfits : forall cap d growth,
            match capped cap d with Exactly _ => true | AtLeast _ => Qle_bool 1 growth end = true ->
            growth ^ least (capped cap d) <= growth ^ d).
  { intros cap d growth. unfold capped. destruct (Z.ltb_spec d cap); [intros _; apply Qle_refl|].
    intros Hgrowth%Qle_bool_iff. now apply power_le. }
  generalize (Hfits (bottom_cap cs) i (b * e)) (Hfits (top_cap cs) (n - i)%Z e).
  destruct (match capped _ i with Exactly _ => true | _ => _ end); [|easy].
  destruct (match capped _ (n - i) with Exactly _ => true | _ => _ end); [|easy].
  intros Hbelow Habove [= <-].
  assert (Hsplit : b ^ i * e ^ n == (b * e) ^ i * e ^ (n - i)).
  { rewrite Qmult_power, <- Qmult_assoc, <- power_add by easy. now rewrite Zplus_minus. }
  rewrite Hsplit. apply product_le; auto using power_positive, Qmult_lt_0_compat.
Qed.
