(* The feasible bases of (P). Each has one edge of each node, and none is degenerate, so each pivot
   raises the objective. A policy that stops is one: the expected visits invert its matrix. *)
From Cunningham Require Export Program.
Local Open Scope Q_scope.

Lemma positive_term {A} (l : list A) f : 0 < total l f -> exists a, In a l /\ 0 < f a.
Proof.
  induction l as [|a l IH]; [easy|]. rewrite total_cons. intros Positive.
  destruct (Qlt_le_dec 0 (f a)); [exists a; auto with datatypes|].
  destruct IH as (b & Member & Term); [lra|]. exists b. auto with datatypes.
Qed.

Section Algebra.
  Variables (G : graph) (P : program).

  (* The left side of the equation of v. *)
  Definition row_at (x : edge -> Q) (v : node) : Q :=
    total (switches G) (fun e => matrix P v e * x e).

  Lemma weighted_rows y x :
    total (owned G) (fun v => y v * row_at x v) ==
    total (switches G) (fun e => total (owned G) (fun v => y v * matrix P v e) * x e).
  Proof.
    rewrite (total_ext _ _ (fun v => total (switches G) (fun e => y v * matrix P v e * x e))).
    - rewrite total_swap. apply total_ext. intros e _. rewrite Qmult_comm.
      apply total_scale. intros. ring.
    - intros v _. symmetry. apply total_scale. intros. ring.
  Qed.

  Lemma objective_by_dual B x y : basic G P B x ->
    objective G P x ==
    total (owned G) y + total (switches G) (fun e => reduced_cost G P y e * x e).
  Proof.
    intros [_ Solves]. pose proof (weighted_rows y x) as Swapped. unfold row_at in Swapped.
    rewrite (total_ext _ _ y) in Swapped by (intros v ->%Solves; ring).
    rewrite Swapped, <- (Qmult_1_l (total _ (fun e => reduced_cost G P y e * x e))).
    apply total_linear. intros. unfold reduced_cost. ring.
  Qed.
End Algebra.

Section Bases.
  Context {M : mdp} (Stops : is_stopping M) {P : program} (IsP : is_program M P).
  Notation G := (mdp_graph M).
  Let Graph : is_graph G := proj1 (stopping_arena M Stops).

  Lemma vertex_uses B x v :
    vertex G P B x -> In v (owned G) -> exists e, In e B /\ source e = v /\ 0 < x e.
  Proof.
    intros (_ & _ & [Zero Solves] & Sign & _) Row.
    destruct (positive_term (switches G) (fun e => matrix P v e * x e)) as (e & Column & Term).
    { now rewrite Solves. }
    assert (Used : 0 < x e).
    { destruct (Qle_lt_or_eq _ _ (Sign e)) as [|Unused]; [easy|]. rewrite <- Unused in Term. lra. }
    exists e. repeat split; [| |easy].
    - destruct (in_dec edge_dec e B) as [|Unused%Zero]; [easy|lra].
    - apply (positive_entry Stops IsP v e Row Column), (Qmult_lt_r _ _ _ Used). lra.
  Qed.

  Lemma vertex_covers B x : vertex G P B x -> incl (owned G) (map source B).
  Proof. intros Vertex v (e & Member & <- & _)%(vertex_uses B x v Vertex). now apply in_map. Qed.

  Lemma vertex_nondegenerate B x e : vertex G P B x -> In e B -> 0 < x e.
  Proof.
    intros Vertex Member. pose proof Vertex as (Columns & Size & _).
    assert (Once : NoDup (map source B)).
    { apply (NoDup_incl_NoDup (owned_distinct G Graph)); [|exact (vertex_covers B x Vertex)].
      rewrite size_map. apply Nat.eq_le_incl, Size. }
    destruct (vertex_uses B x (source e) Vertex) as (f & Member' & Source & Used).
    { now apply (in_owned G Graph), (in_switches G Graph), Columns. }
    destruct (in_split _ _ Member) as (before & after & ->).
    rewrite map_app in Once. apply NoDup_remove_2 in Once. rewrite <- map_app, <- Source in Once.
    now apply in_elt_inv in Member' as [<-|Twice%(in_map source)].
  Qed.

  Theorem every_pivot_raises : pivots_raise G P.
  Proof.
    intros B x y e B' x' (_ & _ & Basic & _) Tight [Column Gains]
           (_ & before & leaving & after & Old & New) Vertex.
    pose proof Vertex as (_ & _ & Basic' & _).
    assert (Enters : 0 < reduced_cost G P y e * x' e).
    { apply Qmult_lt_0_compat, (vertex_nondegenerate B'); subst; auto using in_elt. }
    rewrite (objective_by_dual G P B x y Basic), (objective_by_dual G P B' x' y Basic').
    apply Qplus_lt_r. rewrite total_zero.
    2: { intros j _. destruct (in_dec edge_dec j B) as [->%Tight| ->%(proj1 Basic)]; ring. }
    apply (Qlt_le_trans _ _ _ Enters).
    apply (term_le_total _ (fun j => reduced_cost G P y j * x' j)); [|exact Column]. intros j _.
    destruct (in_dec edge_dec j B') as [Member| ->%(proj1 Basic')]; [|lra].
    rewrite New in Member. apply in_elt_inv in Member as [->|Member]; [lra|].
    rewrite (Tight j); [lra|]. subst B. apply in_app_or in Member as [|]; auto with datatypes.
  Qed.

  Variable s : policy.
  Hypotheses (Legal : is_legal_policy false M s) (Drains : drains false M s).

  (* The expected time that a play from each node spends at u. *)
  Lemma time_spent u : In u (owned G) -> exists time, (forall v, 0 <= time v) /\
    forall w, In w (owned G) -> total (owned G) (fun v => time v * matrix P v (s w)) == only u w.
  Proof.
    intros Owner%(in_owned G Graph). pose proof (rate_positive Stops u Owner) as Rate.
    pose proof (flow_is_chain Stops s Drains) as Chain.
    destruct (chain_exists Chain (fun v => only u v * / rate M u)) as (time & Time).
    { intros v End%(outside_is_sink Stops). rewrite only_other by congruence. ring. }
    exists time. split.
    { apply (chain_nonneg Chain). intros v. specialize (Time v).
      pose proof (Qmult_le_0_compat _ _ (only_nonneg u v)
                                    (Qlt_le_weak _ _ (Qinv_lt_0_compat _ Rate))). lra. }
    assert (Ahead : ahead M (fun _ => 0) time time).
    { apply (ahead_chain Stops). intros v. unfold earned, onward, by_chance.
      destruct (owner_of G v) eqn:Other; [now rewrite Qplus_0_r|..];
        rewrite (Time v), only_other by congruence; unfold onward, flow, chooses; rewrite Other.
      - rewrite (total_zero (edges G v)) by (intros; ring). ring.
      - ring. }
    intros w Row. destruct (chosen_edge Stops Legal w Row) as [Own Source].
    rewrite (column_sum Stops IsP _ _ _ Ahead Own), Source, (Time w). unfold onward, flow.
    rewrite player0_chooses, total_cons, total_nil by now apply in_owned. cbn [fst snd].
    destruct (node_dec u w) as [<-| ->%only_other]; field; lra.
  Qed.

  (* Those times are the row of the inverse matrix for u. *)
  Lemma inverse_row u : In u (owned G) -> exists time, (forall v, 0 <= time v) /\
    forall x, supported (basis M s) x ->
              x (s u) == total (owned G) (fun v => time v * row_at G P x v).
  Proof.
    intros Row. destruct (time_spent u Row) as (time & Sign & Inverts). exists time.
    split; [easy|]. intros x Support. rewrite weighted_rows, (total_single _ _ (s u)).
    - rewrite (Inverts u Row), only_same. ring.
    - now apply switches_distinct.
    - now apply (chosen_edge Stops Legal).
    - intros e _ Other.
      destruct (in_dec edge_dec e (basis M s)) as [(w & <- & Row')%in_map_iff| ->%Support]; [|ring].
      rewrite (Inverts w Row'), only_other by congruence. ring.
  Qed.

  Lemma basis_injective x x' : supported (basis M s) x -> supported (basis M s) x' ->
    (forall v, In v (owned G) -> row_at G P x v == row_at G P x' v) -> forall e, x e == x' e.
  Proof.
    intros Support Support' Same e.
    destruct (in_dec edge_dec e (basis M s)) as [(u & <- & Row)%in_map_iff|Outside].
    - destruct (inverse_row u Row) as (time & _ & Inverse).
      rewrite (Inverse x Support), (Inverse x' Support'). apply total_ext. now intros v ->%Same.
    - now rewrite (Support e Outside), (Support' e Outside).
  Qed.

  Theorem policy_vertex : exists x, vertex G P (basis M s) x.
  Proof.
    assert (Size : length (basis M s) = length (owned G)) by apply size_map.
    assert (Once : NoDup (basis M s)).
    { apply (NoDup_map_inv source). unfold basis.
      rewrite map_map, (map_ext_in _ (fun v => v)), map_id by apply (chosen_edge Stops Legal).
      now apply owned_distinct. }
    destruct (solvable edge_dec _ Once (owned G) (fun v x => row_at G P x v) (fun _ => 1))
      as (x & Support & Solves).
    - now symmetry.
    - intros v _ x y c z Combined. apply total_linear. intros e _. rewrite Combined. ring.
    - intros x Support Solves. apply basis_injective; [easy..|].
      intros v ->%Solves. symmetry. apply total_zero. intros. ring.
    - exists x. split; [intros e (v & <- & Row)%in_map_iff; now apply (chosen_edge Stops Legal)|].
      do 2 (split; [easy|]). split.
      + intros e.
        destruct (in_dec edge_dec e (basis M s)) as [(u & <- & Row)%in_map_iff| ->%Support];
          [|easy].
        destruct (inverse_row u Row) as (time & Sign & Inverse). rewrite (Inverse x Support).
        apply total_nonneg. intros v ->%Solves. specialize (Sign v). lra.
      + intros x' [Support' Solves']. apply basis_injective; [easy..|].
        intros v Row. rewrite (Solves v Row). now apply Solves'.
  Qed.
End Bases.
