(* What an inequality means once each quantity has a value. *)
From Cunningham Require Export Numbers ClassesProofs Inequalities.
Local Open Scope Q_scope.

Lemma base_eqb_true p q : base_eqb p q = true -> p = q.
Proof.
  destruct p, q. unfold base_eqb. simpl. now intros [->%Z.eqb_eq ->%Pos.eqb_eq]%passed.
Qed.

Lemma track_eqb_true s t : track_eqb s t = true -> s = t.
Proof.
  destruct s as [k|s x|x|k], t as [l|t y|y|l]; simpl; try discriminate.
  - now intros ->%Nat.eqb_eq.
  - intros [Hstage ->%slot_eqb_decides]%passed. now destruct s, t.
  - now intros ->%slot_eqb_decides.
  - now intros ->%Nat.eqb_eq.
Qed.

Lemma quantity_eqb_true x y : quantity_eqb x y = true -> x = y.
Proof.
  destruct x, y; simpl; try discriminate.
  - now intros [->%track_eqb_true ->%level_eqb_true]%passed.
  - now intros ->%affine_eqb_true.
  - now intros ->%affine_eqb_true.
  - now intros [->%base_eqb_true ->%base_eqb_true]%passed.
  - now intros [->%base_eqb_true ->%base_eqb_true]%passed.
Qed.

Lemma numerator_positive q : (0 <? Qnum q)%Z = true -> 0 < q.
Proof. intros H%Z.ltb_lt. unfold Qlt. simpl. lia. Qed.

Section Meaning.
  Variable amount : quantity -> Q.

  Fixpoint added (l : terms) : Q :=
    match l with [] => 0 | t :: rest => fst t * amount (snd t) + added rest end.
  Definition holds (q : inequality) : Prop :=
    if strict q then 0 < added (sum_of q) else 0 <= added (sum_of q).

  Lemma added_app l m : added (l ++ m) == added l + added m.
  Proof. induction l as [|t l IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma added_scaled c l : added (scaled c l) == c * added l.
  Proof. induction l as [|t l IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma added_minus l m : added (minus l m) == added l - added m.
  Proof. unfold minus. rewrite added_app, added_scaled. ring. Qed.

  Lemma added_flat_map {A} (f : A -> terms) l :
    added (flat_map f l) == total l (fun a => added (f a)).
  Proof. induction l as [|a l IH]; [easy|]. cbn [flat_map]. now rewrite added_app, IH. Qed.

  Lemma added_gather t l : added (gather t l) == added (t :: l).
  Proof.
    induction l as [|u l IH]; [easy|]. cbn [gather]. destruct (quantity_eqb _ _) eqn:Hsame.
    - apply quantity_eqb_true in Hsame. simpl. rewrite Hsame. ring.
    - cbn [added] in *. rewrite IH. ring.
  Qed.

  Lemma added_collected l : added (collected l) == added l.
  Proof.
    transitivity (added (fold_right gather [] l)).
    - unfold collected. induction (fold_right gather [] l) as [|t m IH]; [easy|]. cbn [filter].
      destruct (Z.eqb_spec (Qnum (fst t)) 0) as [Hzero|]; cbn [negb added]; rewrite IH; [|easy].
      assert (fst t == 0) as -> by (unfold Qeq; now rewrite Hzero). ring.
    - induction l as [|t l IH]; [easy|]. cbn [fold_right]. rewrite added_gather. simpl.
      now rewrite IH.
  Qed.

  Lemma same_sum_true l m : same_sum l m = true -> added l == added m.
  Proof.
    intros H%is_empty_true. pose proof (added_collected (minus l m)) as Hsum.
    rewrite H, added_minus in Hsum. simpl in Hsum. lra.
  Qed.

  Lemma same_inequality_true p q : same_inequality p q = true -> holds p <-> holds q.
  Proof.
    intros [Hstrict%eqb_prop Hsum%same_sum_true]%passed. unfold holds. rewrite Hstrict.
    destruct (strict q); now rewrite Hsum.
  Qed.

  Lemma holds_at_least l m : holds (at_least l m) <-> added m <= added l.
  Proof. unfold holds. cbn [at_least strict sum_of]. rewrite added_minus. lra. Qed.

  Lemma holds_more_than l m : holds (more_than l m) <-> added m < added l.
  Proof. unfold holds. cbn [more_than strict sum_of]. rewrite added_minus. lra. Qed.

  Lemma holds_equal l m : added l == added m -> Forall holds (equal l m).
  Proof. intros H. repeat constructor; apply holds_at_least; now rewrite H; apply Qle_refl. Qed.

  Lemma absurd_fails : ~ holds absurd.
  Proof. exact (Qlt_irrefl 0). Qed.

  (* A sum of positive multiples of inequalities holds, and strictly if one of them is strict. *)
  Lemma combination_holds (all : list (Q * inequality)) :
    (forall p, In p all -> 0 < fst p /\ holds (snd p)) ->
    holds (Inequality (any (fun p => strict (snd p)) all)
                      (flat_map (fun p => scaled (fst p) (sum_of (snd p))) all)).
  Proof.
    induction all as [|[c q] all IH]; intros H; [apply Qle_refl|].
    specialize (IH (fun p Hp => H p (or_intror Hp))).
    destruct (H _ (or_introl eq_refl)) as [Hc Hq]. revert IH Hq. unfold holds.
    cbn [strict sum_of any flat_map fst snd] in *.
    pose proof (Qmult_lt_0_compat c (added (sum_of q)) Hc).
    pose proof (Qmult_le_0_compat c (added (sum_of q)) (Qlt_le_weak _ _ Hc)).
    destruct (strict q), (any _ all); rewrite added_app, added_scaled; lra.
  Qed.
End Meaning.

Lemma all_flat_map {A B} (P : B -> Prop) (f : A -> list B) l :
  Forall P (flat_map f l) <-> forall a, In a l -> Forall P (f a).
Proof. now rewrite Forall_flat_map, Forall_forall. Qed.
