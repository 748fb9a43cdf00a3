(* What a rule is, and what it means that its run makes so many steps. This is Algorithm 1 of the
   paper (Section 2.2), for games, MDPs and linear programs alike. *)
Require Export Cunningham.Family.

(** * Rules *)

(* Player 0's nodes, and her edges: V_0 and E_0 in the paper. *)
Definition owned (G : graph) : list node :=
  filter (fun v => match owner_of G v with Player0 => true | _ => false end) (nodes G).
Definition switches (G : graph) : list edge := flat_map (edges G) (owned G).

(* What a rule sees of a state: which edges improve (I_sigma in the paper), and which gains more
   than which. Only Dantzig's rule and the switch-all rule ask for that. *)
Record view := View { improves : edge -> Prop; outdoes : edge -> edge -> Prop }.

(* A step is a list of switches. That of a pivot rule has one. *)
Definition step := list edge.

(* A rule says which step comes next. It knows the switches so far, the latest first. *)
Definition rule := graph -> list edge -> view -> step -> Prop.

(* e is the first edge of the list that is good. *)
Definition is_first (good : edge -> Prop) (l : list edge) (e : edge) : Prop :=
  exists passed rest, l = passed ++ e :: rest /\ good e /\ forall f, In f passed -> ~ good f.
Definition takes_first (good : edge -> Prop) (l : list edge) (next : step) : Prop :=
  exists e, next = [e] /\ is_first good l e.

(** * Runs *)

(* A game, an MDP or a linear program, as a rule meets it. *)
Record problem := {
  graph_of : graph;
  state : Type;
  first_state : state;
  sees : state -> view -> Prop;            (* The state has values, and they give this view. *)
  moves : state -> step -> state -> Prop   (* The step leads from one state to the other. *)
}.

Section Run.
  Variables (R : rule) (P : problem).

  (* The rule can begin with these steps, and they lead to this state. *)
  Inductive leads : list step -> state P -> Prop :=
  | no_step : leads [] (first_state P)
  | one_more steps s V next t :
      leads steps s -> sees P s V -> R (graph_of P) (rev (concat steps)) V next ->
      moves P s next t -> leads (steps ++ [next]) t.

  (* The state has values, and no edge improves. There Algorithm 1 stops. *)
  Definition is_optimal (s : state P) : Prop :=
    (exists V, sees P s V) /\ forall V e, sees P s V -> ~ improves V e.

  (* The rule can begin as these steps do and in no other way, so every run stops. It is at an
     optimum when it has made them all, and never before. *)
  Definition makes (steps : list step) : Prop :=
    (forall begun, (exists s, leads begun s) <-> exists rest, steps = begun ++ rest) /\
    forall begun s, leads begun s -> (is_optimal s <-> begun = steps).

  (* Steps are counted. The length of a run in Section 2.2 counts strategies, which is one more. *)
  Definition takes (count : Z) : Prop :=
    exists steps, makes steps /\ Z.of_nat (length steps) = count.
End Run.

(* In a game or an MDP, a state is a policy, and a step changes it at the sources of its edges.
   For one edge e, that is sigma[e] of Algorithm 2. *)
Definition switch (s : policy) (next : step) : policy := fun v =>
  match find (fun e => same_node (source e) v) next with Some e => e | None => s v end.

Definition on_policies (G : graph) (sight : policy -> view -> Prop) : problem := {|
  graph_of := G;
  state := policy;
  first_state := start G;
  sees := sight;
  moves s next t := t = switch s next |}.
