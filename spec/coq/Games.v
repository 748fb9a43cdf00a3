(* Strategy improvement on a parity game, as Section 2 of the paper defines it. *)
Require Export Cunningham.Runs Cunningham.Priorities.

(** * Valuations and their order (Section 2.2) *)

(* A play ends in a cycle, and a node of highest priority on it is its cycle node. A valuation is
   the paper's triple of the cycle, path and length components. Only their priorities matter. *)
Record valuation := Valuation {
  cycle_priority : nat;      (* The priority of the cycle node. *)
  relevant : list nat;       (* The higher priorities on the path to it, as a multiset. *)
  path_length : nat }.

(* Player 0 likes high even priorities, and low odd ones. This is the paper's rew. *)
Definition liking (p : nat) : Z := if Nat.even p then Z.of_nat p else - Z.of_nat p.

(* The paper's priority occurrence mapping. *)
Definition times (p : nat) (l : list nat) : nat := count_occ Nat.eq_dec l p.

(* The reward ordering of the cycle nodes. *)
Definition worse_cycle (a b : valuation) : Prop :=
  liking (cycle_priority a) < liking (cycle_priority b).

(* The highest priority in which the two multisets differ decides. *)
Definition worse_path (a b : valuation) : Prop :=
  exists p,
    (forall higher, p < higher -> times higher (relevant a) = times higher (relevant b))%nat /\
    if Nat.even p then (times p (relevant a) < times p (relevant b))%nat
    else (times p (relevant b) < times p (relevant a))%nat.

(* She wants to reach a good cycle soon, and a bad one late. *)
Definition worse_length (a b : valuation) : Prop :=
  (forall p, times p (relevant a) = times p (relevant b)) /\
  if Nat.even (cycle_priority a) then (path_length b < path_length a)%nat
  else (path_length a < path_length b)%nat.

(* The paper's ordering of node valuations: a is worse for player 0 than b. *)
Definition worse (a b : valuation) : Prop :=
  worse_cycle a b \/ cycle_priority a = cycle_priority b /\ (worse_path a b \/ worse_length a b).

(** * The valuation of a strategy (Section 2.2) *)

(* From v, the moves pass the nodes of the path and arrive at w. *)
Fixpoint walk (next : node -> node) (v : node) (path : list node) (w : node) : Prop :=
  match path with [] => v = w | u :: rest => v = u /\ walk next (next v) rest w end.

Section Game.
  Variables (G : graph) (priority : node -> nat).

  (* Player 0 keeps to sigma, and player 1 to tau. The sink has a loop. *)
  Definition move (sigma tau : policy) (v : node) : node :=
    match owner_of G v with Player0 => target (sigma v) | Player1 => target (tau v) | Sink => v end.

  (* The node valuation of v: the play goes by [path] to the cycle node [top], and then round
     [cycle] and back to it. *)
  Inductive valued (next : node -> node) (v : node) : valuation -> Prop :=
  | play path top cycle :
      walk next v path top -> NoDup (top :: path) ->
      walk next (next top) cycle top -> NoDup (top :: cycle) ->
      (forall u, In u cycle -> priority u <= priority top)%nat ->
      valued next v (Valuation (priority top)
                               (filter (Nat.ltb (priority top)) (map priority path))
                               (length path)).

  Definition is_counter_strategy (tau : policy) : Prop :=
    forall v, owner_of G v = Player1 -> In (tau v) (edges G v).

  (* Xi is the paper's game valuation Xi_sigma. It holds the valuations under an optimal
     counter-strategy to sigma: no other makes a valuation worse. *)
  Definition game_valuation (sigma : policy) (Xi : node -> valuation) : Prop :=
    (exists tau, is_counter_strategy tau /\
                 forall v, In v (nodes G) -> valued (move sigma tau) v (Xi v)) /\
    forall tau v other, is_counter_strategy tau -> In v (nodes G) ->
                        valued (move sigma tau) v other -> ~ worse other (Xi v).

  (* An edge of player 0 is a sigma-improving switch if it leads to a better valuation than her
     present edge does. Only edges of one node are compared. *)
  Definition game_view (sigma : policy) (Xi : node -> valuation) : view := {|
    improves e := In e (switches G) /\ worse (Xi (target (sigma (source e)))) (Xi (target e));
    outdoes e f := source e = source f /\ worse (Xi (target f)) (Xi (target e)) |}.

  Definition parity_game : problem :=
    on_policies G (fun sigma V => exists Xi, game_valuation sigma Xi /\ V = game_view sigma Xi).
End Game.

(* For the paper's family, this is G_n of Section 2.3. *)
Definition game_of (F : family) (priorities : list affine) (n : Z) : problem :=
  parity_game (member F n) (fun v => Z.to_nat (priority_of priorities n v)).
