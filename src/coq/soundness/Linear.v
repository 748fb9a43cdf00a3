(* A square linear system that has at most one solution has one. The proof is Gauss's elimination,
   with equations as linear maps, so that no matrix is needed. *)
From Coq Require Import List QArith Lqa Permutation.

Section Linear.
  Context {A : Type} (same : forall a b : A, {a = b} + {a <> b}).

  Definition linear (f : (A -> Q) -> Q) : Prop :=
    forall x y c z, (forall v, z v == x v + c * y v) -> f z == f x + c * f y.
  Definition supported (unknowns : list A) (x : A -> Q) : Prop :=
    forall v, ~ In v unknowns -> x v == 0.

  (* The vector x, moved by c in the direction of the unknown u. *)
  Let direction (u v : A) : Q := if same v u then 1 else 0.
  Let moved (x : A -> Q) (c : Q) (u v : A) : Q := x v + c * direction u v.

  Lemma moved_supported unknowns x c u :
    supported unknowns x -> supported (u :: unknowns) (moved x c u).
  Proof.
    intros Support v Outside. unfold moved, direction. simpl in Outside.
    destruct (same v u); [subst; tauto|]. rewrite (Support v) by tauto. ring.
  Qed.

  Theorem solvable {I : Type} (unknowns : list A) : NoDup unknowns ->
    forall (equations : list I) (left : I -> (A -> Q) -> Q) (right : I -> Q),
    length equations = length unknowns -> (forall i, In i equations -> linear (left i)) ->
    (forall x, supported unknowns x -> (forall i, In i equations -> left i x == 0) ->
               forall v, x v == 0) ->
    exists x, supported unknowns x /\ forall i, In i equations -> left i x == right i.
  Proof.
    induction 1 as [|u unknowns Fresh _ IH]; intros equations left right Square Linear Injective.
    { exists (fun _ => 0). now destruct equations. }
    set (slope := fun i => left i (direction u)).
    (* Some equation p mentions u. *)
    destruct (Forall_Exists_dec (fun i => slope i == 0) (fun i => Qeq_dec _ _) equations)
      as [Flat|(p & Pivot & Steep)%Exists_exists].
    { rewrite Forall_forall in Flat. exfalso.
      enough (Zero : direction u u == 0) by (unfold direction in Zero; now destruct (same u u)).
      apply Injective; [|exact Flat]. intros v Outside. unfold direction.
      destruct (same v u); [subst; simpl in Outside; tauto|reflexivity]. }
    destruct (in_split _ _ Pivot) as (before & after & Split).
    assert (Members : forall i, In i equations <-> p = i \/ In i (before ++ after)).
    { intros i. rewrite Split, !in_app_iff. simpl. tauto. }
    assert (Moved : forall i x c, In i equations -> left i (moved x c u) == left i x + c * slope i).
    { intros i x c Member. now apply Linear. }
    (* Eliminate u from the others, and solve those. *)
    destruct (IH (before ++ after) (fun i x => left i x - slope i / slope p * left p x)
                                   (fun i => right i - slope i / slope p * right p))
      as (x & Support & Solves).
    - rewrite Split, <- (Permutation_length (Permutation_middle _ _ _)) in Square.
      now injection Square.
    - intros i Member x y c z Combined. assert (Old : In i equations) by (apply Members; auto).
      rewrite (Linear p Pivot _ _ _ _ Combined), (Linear i Old _ _ _ _ Combined). ring.
    - intros x Support Solves v. destruct (same v u) as [->|Other]; [auto|].
      rewrite <- (Injective _ (moved_supported _ x (- left p x / slope p) u Support)) with (v := v).
      + unfold moved, direction. destruct (same v u); [easy|ring].
      + intros i Member. rewrite Moved by exact Member.
        apply Members in Member as [<-|Member]; [|rewrite <- (Solves i Member)]; now field.
    - exists (moved x ((right p - left p x) / slope p) u). split; [now apply moved_supported|].
      intros i Member. rewrite Moved by exact Member.
      apply Members in Member as [<-|Member]; [now field|]. specialize (Solves i Member).
      setoid_replace (right i)
        with (left i x - slope i / slope p * left p x + slope i / slope p * right p) by lra.
      now field.
  Qed.
End Linear.
