(* The feasible bases of (P). Each has one edge of each node, and none is degenerate, so each pivot
   raises the objective. A policy that stops is one: the expected visits invert its matrix. *)
From Coq Require Import Lqa Lia.
From Cunningham Require Import Members LPStatement Sums Linear Stopping Program.
Local Open Scope Q_scope.

Definition edge_dec (e f : edge) : {e = f} + {e <> f}.
Proof. decide equality; [apply bool_dec|apply node_dec]. Defined.

Lemma in_basis P s e :
  In e (basis P s) <-> In (fst e) (equations P) /\ snd e = s (fst e).
Proof.
  unfold basis. rewrite in_map_iff. split; [now intros (v & <- & Member)|].
  destruct e as [v b]. cbn [fst snd]. intros [Member ->]. now exists v.
Qed.

Lemma weighted_rows P y x :
  total (equations P) (fun v => y v * total (columns P) (fun e => matrix P v e * x e)) ==
  total (columns P) (fun e => total (equations P) (fun v => y v * matrix P v e) * x e).
Proof.
  rewrite (total_ext _ _ (fun v => total (columns P) (fun e => y v * matrix P v e * x e))).
  - rewrite total_swap. apply total_ext. intros e _. rewrite Qmult_comm.
    apply total_scale. intros. ring.
  - intros v _. symmetry. apply total_scale. intros. ring.
Qed.

Lemma objective_by_dual P B x y : basic P B x ->
  objective P x == total (equations P) y + total (columns P) (fun e => reduced_cost P y e * x e).
Proof.
  intros [_ Solves]. pose proof (weighted_rows P y x) as Swapped.
  rewrite (total_ext _ _ y) in Swapped by (intros v ->%Solves; ring).
  rewrite Swapped, <- (Qmult_1_l (total _ (fun e => reduced_cost P y e * x e))).
  apply total_linear. intros. unfold reduced_cost. ring.
Qed.

Section Bases.
  Variables (eps : Q) (out : node -> moves node) (reward : node -> Q) (states : list node).
  Hypothesis probability : 0 <= eps <= 1.
  Hypothesis finite : forall v, out v <> Sink -> In v states.
  Variable P : program.
  Hypothesis P_is_program : is_program eps out reward P.
  Variable s : policy.
  Hypothesis s_stops : stops eps out s.

  Let Distinct := equations_distinct _ _ _ _ P_is_program.

  Lemma vertex_outflow B x v :
    vertex P B x -> In v (equations P) -> 1 <= x (v, false) + x (v, true).
  Proof.
    intros (_ & _ & [_ Solves] & Sign & _) Member. rewrite <- (Solves v Member).
    now apply (outflow eps out reward states probability finite s).
  Qed.

  Lemma vertex_covers B x : vertex P B x -> incl (equations P) (map fst B).
  Proof.
    intros Vertex v Member. destruct (in_dec node_dec v (map fst B)) as [|Missing]; [easy|].
    pose proof (vertex_outflow B x v Vertex Member) as Flow.
    destruct Vertex as (_ & _ & [Zero _] & _).
    rewrite !Zero in Flow by now intros Basic%(in_map fst). lra.
  Qed.

  Lemma vertex_nondegenerate B x e : vertex P B x -> In e B -> 1 <= x e.
  Proof.
    intros Vertex Member. pose proof Vertex as (Columns & Size & [Zero _] & _).
    assert (Once : NoDup (map fst B)).
    { apply (NoDup_incl_NoDup Distinct); [|exact (vertex_covers B x Vertex)].
      rewrite map_length. apply Nat.eq_le_incl, Size. }
    pose proof (vertex_outflow B x (fst e) Vertex (proj1 (in_columns P e) (Columns e Member))).
    destruct e as [v b]. enough (x (v, negb b) == 0) by (destruct b; cbn [fst negb] in *; lra).
    apply Zero. destruct (in_split _ _ Member) as (before & after & ->).
    rewrite map_app in Once. apply NoDup_remove_2 in Once. rewrite <- map_app in Once.
    intros [Equal|Other%(in_map fst)]%in_elt_inv; [now destruct b|easy].
  Qed.

  Theorem every_pivot_raises : pivots_raise P.
  Proof.
    intros B x y e B' x' (_ & _ & Basic & _) [_ Tight] [Column Gains]
           (before & leaving & after & Old & New) Vertex.
    pose proof Vertex as (_ & _ & Basic' & Sign & _).
    rewrite (objective_by_dual P B x y Basic), (objective_by_dual P B' x' y Basic').
    apply Qplus_lt_r. rewrite total_zero.
    2: { intros j _. destruct (in_dec edge_dec j B) as [->%Tight| ->%(proj1 Basic)]; ring. }
    apply Qlt_le_trans with (reduced_cost P y e * x' e).
    { assert (1 <= x' e) by (apply (vertex_nondegenerate B'); subst; auto using in_elt). nra. }
    apply (term_le_total _ (fun j => reduced_cost P y j * x' j)); [|exact Column]. intros j _.
    destruct (in_dec edge_dec j B') as [Member| ->%(proj1 Basic')]; [|lra].
    rewrite New in Member. apply in_elt_inv in Member as [->|Member]; [specialize (Sign e); nra|].
    rewrite (Tight j); [lra|]. subst B. apply in_app_or in Member as [|]; auto with datatypes.
  Qed.

  (* The row of the inverse matrix for u holds the expected visits to u. *)
  Lemma inverse_row u : In u (equations P) -> exists visits, (forall v, 0 <= visits v) /\
    forall x, supported (basis P s) x -> x (u, s u) ==
      total (equations P) (fun v => visits v * total (columns P) (fun e => matrix P v e * x e)).
  Proof.
    intros Member.
    destruct (value_exists eps out states probability finite s s_stops (only u))
      as (visits & Value).
    exists visits. split.
    { exact (value_nonneg eps out states probability finite s s_stops _ _ Value (only_nonneg u)). }
    assert (Ahead : ahead eps out (fun _ => 0) visits visits).
    { intros v. specialize (Value v). unfold only in Value.
      destruct (same_node_spec u v) as [Equal|]; [subst v|now destruct (out v)].
      now apply (in_equations _ _ _ _ P_is_program) in Member as (w0 & w1 & ->). }
    intros x Support. rewrite weighted_rows, total_columns.
    rewrite <- (total_only _ u (fun v => x (v, s v)) Distinct Member). apply total_ext.
    intros v Row. rewrite !(column_sum eps out reward states probability finite s s_stops
                                       P P_is_program _ _ _ Ahead) by now apply in_columns.
    assert (Unused : x (v, negb (s v)) == 0).
    { apply Support. rewrite in_basis. cbn [fst snd]. now destruct (s v). }
    apply (in_equations _ _ _ _ P_is_program) in Row as (w0 & w1 & Out). specialize (Value v).
    unfold tip, only in *. cbn [fst snd]. rewrite Out in *. rewrite Value.
    destruct (same_node_spec u v), (same_node_spec v u); try congruence;
      destruct (s v); cbn [negb] in Unused; rewrite Unused; ring.
  Qed.

  Lemma basis_injective x x' : supported (basis P s) x -> supported (basis P s) x' ->
    (forall v, In v (equations P) -> total (columns P) (fun e => matrix P v e * x e) ==
                                     total (columns P) (fun e => matrix P v e * x' e)) ->
    forall e, x e == x' e.
  Proof.
    intros Support Support' Same e.
    destruct (in_dec edge_dec e (basis P s)) as [[Member Label]%in_basis|Outside].
    - destruct e as [u b]. cbn [fst snd] in *. subst b.
      destruct (inverse_row u Member) as (visits & _ & Inverse).
      rewrite (Inverse x Support), (Inverse x' Support'). apply total_ext. now intros v ->%Same.
    - now rewrite (Support e Outside), (Support' e Outside).
  Qed.

  Theorem policy_vertex : exists x, vertex P (basis P s) x.
  Proof.
    assert (Size : length (basis P s) = length (equations P)) by apply map_length.
    assert (Once : NoDup (basis P s)).
    { apply (NoDup_map_inv fst). unfold basis. rewrite map_map. cbn [fst]. now rewrite map_id. }
    destruct (solvable edge_dec _ Once (equations P)
                (fun v x => total (columns P) (fun e => matrix P v e * x e)) (fun _ => 1))
      as (x & Support & Solves).
    - now symmetry.
    - intros v _ x y c z Combined. apply total_linear. intros e _. rewrite Combined. ring.
    - intros x Support Solves. apply basis_injective; [easy..|].
      intros v ->%Solves. symmetry. apply total_zero. intros. ring.
    - exists x. split; [intros e [Member _]%in_basis; now apply in_columns|].
      do 2 (split; [easy|]). split.
      + intros e. destruct (in_dec edge_dec e (basis P s)) as [[Member Label]%in_basis| ->%Support];
          [|easy].
        destruct e as [u b]. cbn [fst snd] in *. subst b.
        destruct (inverse_row u Member) as (visits & Sign & Inverse). rewrite (Inverse x Support).
        apply total_nonneg. intros v ->%Solves. specialize (Sign v). lra.
      + intros x' [Support' Solves']. apply basis_injective; [easy..|].
        intros v Member. now rewrite Solves, Solves'.
  Qed.
End Bases.
