(* Facts on rationals: powers, and the value of a linear combination. *)
From Coq Require Export Lqa Qpower Qabs.
From Cunningham Require Export Lists Sums.
Local Open Scope Q_scope.

(* Moves inject_Z inwards, to where lra can see the numbers. *)
Ltac push_injections :=
  repeat rewrite ?inject_Z_plus, ?inject_Z_mult, ?inject_Z_opp in *;
  change (inject_Z 0) with 0 in *; change (inject_Z 1) with 1 in *;
  change (inject_Z 2) with 2 in *; change (inject_Z (-1)) with (-1) in *.

Lemma inject_le (a b : Z) : (a <= b)%Z -> inject_Z a <= inject_Z b.
Proof. now rewrite Zle_Qle. Qed.

(** * Powers *)

Lemma power_add x a b : 0 < x -> x ^ (a + b) == x ^ a * x ^ b.
Proof. intros. apply Qpower_plus. lra. Qed.

Lemma power_positive x a : 0 < x -> 0 < x ^ a.
Proof.
  intros Hx. assert (0 <= x ^ a) by (apply Qpower_0_le; lra).
  assert (~ x ^ a == 0) by (apply Qpower_not_0; lra). lra.
Qed.

Lemma power_base_le (b : Z) x a :
  (0 < b)%Z -> inject_Z b <= x -> (0 <= a)%Z -> inject_Z (b ^ a) <= x ^ a.
Proof.
  intros Hb Hx. assert (0 < inject_Z b) by now rewrite <- (Zlt_Qlt 0).
  revert a. apply natlike_ind; [easy|]. intros a Ha IH.
  rewrite Z.pow_succ_r, inject_Z_mult, <- Z.add_1_r, power_add by (lia || lra).
  assert (0 <= inject_Z (b ^ a)) by (apply (inject_le 0), Z.pow_nonneg; lia).
  change (x ^ 1) with x. nra.
Qed.

Lemma power_le x a b : 1 <= x -> (a <= b)%Z -> x ^ a <= x ^ b.
Proof.
  intros Hx Hab. replace b with (a + (b - a))%Z by lia. rewrite power_add by lra.
  pose proof (power_base_le 1 x (b - a) eq_refl Hx ltac:(lia)) as H. rewrite Z.pow_1_l in H by lia.
  pose proof (power_positive x a). change (inject_Z 1) with 1 in H. nra.
Qed.

Lemma power_opposite x a :
  0 < x -> (0 <= a)%Z -> (- x) ^ a == (if Z.odd a then -1 else 1) * x ^ a.
Proof.
  intros Hx. revert a. apply natlike_ind; [easy|]. intros a Ha IH.
  rewrite Z.odd_succ, <- Z.negb_odd, <- Z.add_1_r, !Qpower_plus, IH by lra.
  destruct (Z.odd a); simpl; ring.
Qed.

(** * Linear combinations *)

Section Combinations.
  Context {X : Type} (eqb : X -> X -> bool) (unknown : X -> Q).
  Hypothesis eqb_true : forall x y, eqb x y = true -> x = y.

  Fixpoint combined (l : list (Z * X)) : Q :=
    match l with [] => 0 | (c, x) :: rest => inject_Z c * unknown x + combined rest end.

  Lemma combined_add_term c x l :
    combined (add_term eqb c x l) == inject_Z c * unknown x + combined l.
  Proof.
    induction l as [|[d y] l IH]; simpl; [easy|]. destruct (eqb x y) eqn:Hxy; simpl; [|lra].
    apply eqb_true in Hxy as ->. push_injections. ring.
  Qed.

  Lemma combined_add_multiple m l total :
    combined (add_multiple eqb m l total) == inject_Z m * combined l + combined total.
  Proof.
    induction l as [|[c x] l IH]; simpl; [ring|]. rewrite combined_add_term, IH, inject_Z_mult.
    ring.
  Qed.

  Lemma combined_vanishes l : vanishes l = true -> combined l == 0.
  Proof.
    induction l as [|[c x] l IH]; [easy|]. intros [Hc%Z.eqb_eq Hl%IH]%passed. simpl in *.
    rewrite Hc, Hl. ring.
  Qed.
End Combinations.
