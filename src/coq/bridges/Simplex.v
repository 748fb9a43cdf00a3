(* The pivots on (P) are the switches on the MDP. A switch is a pivot if the new policy stops. A
   pivot is a switch, because the new basis needs an edge of each node. *)
From Coq Require Import Lqa Lia.
From Cunningham Require Import Members LPStatement Bellman Stopping Program Bases.
Local Open Scope Q_scope.

Lemma basis_switch P s e before after : NoDup (equations P) ->
  equations P = before ++ fst e :: after ->
  basis P (switch s e) = map (fun v => (v, s v)) before ++ e :: map (fun v => (v, s v)) after.
Proof.
  unfold basis. intros Distinct Split. rewrite Split in *. apply NoDup_remove_2 in Distinct.
  rewrite map_app. cbn [map]. unfold switch. f_equal; [|f_equal].
  2: destruct (same_node_spec (fst e) (fst e)); now destruct e.
  all: apply map_ext_in; intros v Member; destruct (same_node_spec v (fst e)) as [->|]; [|easy].
  all: contradict Distinct; auto with datatypes.
Qed.

Section Simplex.
  Variables (eps : Q) (out : node -> moves node) (reward : node -> Q) (states : list node).
  Hypothesis probability : 0 <= eps <= 1.
  Hypothesis finite : forall v, out v <> Sink -> In v states.
  Variable P : program.
  Hypothesis P_is_program : is_program eps out reward P.
  Variable first : policy.
  Hypothesis first_stops : stops eps out first.

  Notation pivots := (run (dual P) (fun _ => enters P) exchange).
  Notation switches := (run (mdp_value eps out reward) (improving Qlt out) switched).
  Let Distinct := equations_distinct _ _ _ _ P_is_program.
  Let same_edges := enters_improving eps out reward states probability finite first first_stops
                                     P P_is_program.

  Lemma dual_value s y : dual P (basis P s) y -> exists val,
    mdp_value eps out reward s val /\ forall e, enters P y e <-> improving Qlt out s val e.
  Proof.
    intros [_ Tight].
    destruct (dual_is_value eps out reward states probability finite first first_stops
                            P P_is_program s y) as (val & Ahead & Value).
    - intros v Member. now apply Tight, (in_map (fun v => (v, s v))).
    - exists val. split; [easy|]. intros e. now apply same_edges.
  Qed.

  Lemma value_dual s val : stops eps out s -> mdp_value eps out reward s val ->
    dual P (basis P s) val /\ forall e, enters P val e <-> improving Qlt out s val e.
  Proof.
    intros Stops Value. split; [split|].
    - now apply (policy_vertex eps out reward states).
    - intros [v b] [Member Label]%in_basis. cbn [fst snd] in *. subst b.
      now apply (value_is_dual eps out reward states probability finite first).
    - intros e. apply same_edges; [now apply (value_ahead _ _ _ s)|easy].
  Qed.

  Lemma exchange_is_switch s e B y : exchange (basis P s) e B -> dual P B y ->
    B = basis P (switch s e).
  Proof.
    intros (before & leaving & after & Old & ->) [(x & Vertex) _].
    apply map_eq_app in Old as (left & rest & Split & <- & Rest).
    apply map_eq_cons in Rest as (v & right & -> & _ & <-).
    apply (vertex_covers eps out reward states probability finite P P_is_program first first_stops)
      in Vertex.
    rewrite Split, map_app in Vertex. cbn [map] in Vertex. rewrite !map_map, !map_id in Vertex.
    destruct (in_elt_inv _ _ _ _ (Vertex v (in_elt _ _ _))) as [->|Twice].
    - symmetry. now apply basis_switch.
    - pose proof Distinct as Once. rewrite Split in Once. now apply NoDup_remove_2 in Once.
  Qed.

  Theorem pivots_are_switches r B queue l :
    pivots r B queue l -> forall s, B = basis P s -> switches r s queue l.
  Proof.
    induction 1 as [B y queue Dual Idle
                   |B y passed e rest B' later Dual Idle Enters Exchange Run IH];
      intros s ->; destruct (dual_value s y Dual) as (val & Value & Same).
    - apply run_stop with val; [easy|]. eapply Forall_impl, Idle. intros j. now rewrite <- Same.
    - apply run_switch with val (switch s e); [easy| |now apply Same|easy|].
      + eapply Forall_impl, Idle. intros j. now rewrite <- Same.
      + apply IH. inversion Run; eapply exchange_is_switch; eassumption.
  Qed.

  Theorem switches_are_pivots r s queue l : switches r s queue l ->
    Forall (stops eps out) (visited s l) -> pivots r (basis P s) queue l.
  Proof.
    induction 1 as [s val queue Value Idle
                   |s val passed e rest s' later Value Idle Improves Next _ IH];
      [|red in Next; subst s']; intros [Stops Later]%Forall_cons_iff;
      destruct (value_dual s val Stops Value) as [Dual Same].
    - apply run_stop with val; [easy|]. eapply Forall_impl, Idle. intros j. now rewrite Same.
    - apply Same in Improves. apply run_switch with val (basis P (switch s e)); [easy| |easy| |].
      + eapply Forall_impl, Idle. intros j. now rewrite Same.
      + destruct Improves as [(before & after & Split)%in_columns%in_split _].
        rewrite (basis_switch P s e _ _ Distinct Split). unfold basis. rewrite Split, map_app.
        now repeat eexists.
      + now apply IH.
  Qed.
End Simplex.
