(* Finite sums of rationals: they are linear and monotone, and two of them can be swapped. *)
From Coq Require Export Lqa.
From Coq Require Import Permutation.
From Cunningham Require Export MDPs.
Local Open Scope Q_scope.

Definition nq (k : nat) : Q := inject_Z (Z.of_nat k).

Section Sums.
  Context {A : Type}.
  Implicit Types (l m : list A) (f g h : A -> Q).

  Lemma total_nil f : total [] f == 0.
  Proof. reflexivity. Qed.

  Lemma total_cons a l f : total (a :: l) f == f a + total l f.
  Proof. reflexivity. Qed.

  Lemma total_app l m f : total (l ++ m) f == total l f + total m f.
  Proof. induction l as [|a l IH]; cbn [app]; rewrite ?total_nil, ?total_cons, ?IH; ring. Qed.

  Lemma total_ext l f g : (forall a, In a l -> f a == g a) -> total l f == total l g.
  Proof.
    induction l as [|a l IH]; intros Same; [reflexivity|].
    rewrite !total_cons, IH, (Same a); auto with datatypes. reflexivity.
  Qed.

  Lemma total_linear l f g c h :
    (forall a, In a l -> h a == f a + c * g a) -> total l h == total l f + c * total l g.
  Proof.
    induction l as [|a l IH]; intros Terms; [rewrite !total_nil; ring|].
    rewrite !total_cons, IH, (Terms a); auto with datatypes. ring.
  Qed.

  Lemma total_scale l f c h : (forall a, In a l -> h a == c * f a) -> total l h == c * total l f.
  Proof.
    intros Terms. rewrite (total_linear l f f (c - 1)); [ring|].
    intros a Member. rewrite (Terms a Member). ring.
  Qed.

  Lemma total_zero l f : (forall a, In a l -> f a == 0) -> total l f == 0.
  Proof.
    intros Terms. rewrite (total_scale l f 0); [ring|].
    intros a Member. rewrite (Terms a Member). ring.
  Qed.

  Lemma total_le l f g : (forall a, In a l -> f a <= g a) -> total l f <= total l g.
  Proof.
    induction l as [|a l IH]; intros Terms; [apply Qle_refl|].
    rewrite !total_cons. apply Qplus_le_compat; auto with datatypes.
  Qed.

  Lemma total_nonneg l f : (forall a, In a l -> 0 <= f a) -> 0 <= total l f.
  Proof. intros Terms. rewrite <- (total_zero l (fun _ => 0)) by easy. now apply total_le. Qed.

  Lemma total_permutation l m f : Permutation l m -> total l f == total m f.
  Proof. induction 1; rewrite ?total_cons; lra. Qed.

  Lemma term_le_total l f a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= total l f.
  Proof.
    intros Terms (before & after & ->)%in_split.
    rewrite <- (total_permutation _ _ f (Permutation_middle before after a)), total_cons.
    enough (0 <= total (before ++ after) f) by lra.
    apply total_nonneg. intros b [Member|Member]%in_app_or; auto with datatypes.
  Qed.

  Lemma total_lt l f g a :
    (forall b, In b l -> f b <= g b) -> In a l -> f a < g a -> total l f < total l g.
  Proof.
    intros Terms Member Less.
    assert (Difference : g a - f a <= total l (fun b => g b - f b)).
    { apply (term_le_total l (fun b => g b - f b)); [|easy]. intros b Below%Terms. lra. }
    rewrite (total_linear l g f (-1)) in Difference by (intros; ring). lra.
  Qed.

  Lemma total_single l f a :
    NoDup l -> In a l -> (forall b, In b l -> b <> a -> f b == 0) -> total l f == f a.
  Proof.
    intros Distinct (before & after & ->)%in_split Others. apply NoDup_remove_2 in Distinct.
    rewrite <- (total_permutation _ _ f (Permutation_middle before after a)), total_cons.
    rewrite total_zero; [ring|]. intros b Member. apply Others; [|congruence].
    apply in_app_or in Member as [Member|Member]; auto with datatypes.
  Qed.

  Lemma total_constant l c : total l (fun _ => c) == size_of l * c.
  Proof.
    unfold size_of. induction l as [|a l IH]; [rewrite total_nil; simpl; ring|].
    rewrite total_cons, IH. cbn [length]. rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. ring.
  Qed.
End Sums.

Lemma total_map {A B} (g : A -> B) l f : total (map g l) f = total l (fun a => f (g a)).
Proof. unfold total. now rewrite map_map. Qed.

Lemma total_swap {A B} (l : list A) (m : list B) (f : A -> B -> Q) :
  total l (fun a => total m (f a)) == total m (fun b => total l (fun a => f a b)).
Proof.
  induction l as [|a l IH]; [now rewrite (total_zero m)|].
  rewrite total_cons, IH. symmetry.
  rewrite (total_linear m (f a) (fun b => total l (fun a => f a b)) 1); [ring|].
  intros b _. rewrite total_cons. ring.
Qed.

Lemma nq_succ k : nq (S k) == nq k + 1.
Proof. unfold nq. now rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. Qed.

Lemma nq_le j k : (j <= k)%nat -> nq j <= nq k.
Proof. intros Order. unfold nq. rewrite <- Zle_Qle. now apply inj_le. Qed.

Lemma nq_nonneg k : 0 <= nq k.
Proof. apply (nq_le 0), Nat.le_0_l. Qed.

Lemma size_of_positive {A} (a : A) l : 0 < size_of (a :: l).
Proof. reflexivity. Qed.
