(* Values in both models, and what the checker shows of a run.

   Once player 1's answers are fixed, a game is a Markov chain in which each node has one edge. So
   both models are treated as an MDP, and a game is one whose chances are not used. *)
From Cunningham Require Export MDPs.
Local Open Scope Q_scope.

(* What every member of a family is like. *)
Record is_graph (G : graph) : Prop := {
  nodes_distinct : NoDup (nodes G);
  in_nodes : forall v, owner_of G v <> Sink -> In v (nodes G);
  sink_edges : forall v, owner_of G v = Sink -> edges G v = [];
  edges_distinct : forall v, NoDup (edges G v);
  edge_source : forall v e, In e (edges G v) -> source e = v;
  edge_target : forall v e, In e (edges G v) -> In (target e) (nodes G) }.

Section Values.
  Variables (game : bool) (M : mdp).
  Let G := mdp_graph M.

  (* Whether somebody chooses at v. A joint policy has the choices of both players. *)
  Definition chooses (v : node) : bool :=
    match owner_of G v with Player0 => true | Player1 => game | Sink => false end.
  Definition is_legal_policy (joint : policy) : Prop :=
    forall v, chooses v = true -> In (joint v) (edges G v).

  (* The edges by which a play leaves v, each with its probability. *)
  Definition flow (joint : policy) (v : node) : list (Q * edge) :=
    if chooses v then [(1, joint v)] else map (fun e => (chance M e, e)) (edges G v).

  (* Every node reaches the sink: what never falls along a play, and is not positive at the sink,
     is positive nowhere. *)
  Definition drains (joint : policy) : Prop :=
    forall z : node -> Q,
      (forall v p e, In (p, e) (flow joint v) -> 0 < p -> z v <= z (target e)) ->
      (forall v, owner_of G v = Sink -> z v <= 0) -> forall v, z v <= 0.

  Definition solves (joint : policy) (x : node -> Q) : Prop :=
    forall v, x v == total (flow joint v) (fun way => fst way * worth M x (snd way)).

  Definition advantage_of (x : node -> Q) (e : edge) : Q := worth M x e - x (source e).

  (* What the arena must be like: rates are positive, and in an MDP chances are probabilities. *)
  Definition is_arena : Prop :=
    is_graph G /\ if game then forall v, rate M v == 1 else has_probabilities M.

  (* x has the values of the joint policy, and in a game player 1 can do no better. *)
  Record values (joint : policy) (x : node -> Q) : Prop := {
    values_legal : is_legal_policy joint;
    values_drain : drains joint;
    values_solve : solves joint x;
    values_least : game = true -> forall v e, owner_of G v = Player1 -> In e (edges G v) ->
                                              0 <= advantage_of x e }.

  Definition alike (s t : policy) : Prop := forall v, owner_of G v = Player0 -> s v = t v.

  Definition view_of (x : node -> Q) : view := {|
    improves e := In e (switches G) /\ 0 < gain M x e;
    outdoes e f := (game = true -> source e = source f) /\ gain M x f < gain M x e |}.

  (* From the policy s, after the switches in [past], the rule makes these steps and no edge
     improves any more. Each policy on the way has values. *)
  Inductive course (R : rule) : list edge -> policy -> list step -> Prop :=
  | course_ends past s joint x :
      alike s joint -> values joint x -> (forall e, ~ improves (view_of x) e) -> course R past s []
  | course_goes_on past s joint x next later :
      alike s joint -> values joint x -> R G past (view_of x) next ->
      course R (rev next ++ past) (switch s next) later -> course R past s (next :: later).
End Values.
