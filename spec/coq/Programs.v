(* The simplex method, and the program (P) of an MDP, as Section 4 of the paper defines them. *)
Require Export Cunningham.MDPs.
Local Open Scope Q_scope.

(** * The simplex method (Section 4.1) *)

(* Maximise cost x, subject to matrix x = 1 and x >= 0. Each node of player 0 has an equation, and
   each of her edges a variable. *)
Record program := { matrix : node -> edge -> Q; cost : edge -> Q }.

Section Simplex.
  Variables (G : graph) (P : program).

  Definition objective (x : edge -> Q) : Q := total (switches G) (fun e => cost P e * x e).

  (* x solves the equations, and is 0 outside B. *)
  Definition basic (B : list edge) (x : edge -> Q) : Prop :=
    (forall e, ~ In e B -> x e == 0) /\
    forall v, In v (owned G) -> total (switches G) (fun e => matrix P v e * x e) == 1.

  (* B is a feasible basis, and x its basic feasible solution. That x is the only solution says that
     the paper's A_B is non-singular. *)
  Definition vertex (B : list edge) (x : edge -> Q) : Prop :=
    incl B (switches G) /\ length B = length (owned G) /\
    basic B x /\ (forall e, 0 <= x e) /\
    forall other, basic B other -> forall e, other e == x e.

  (* A reduced cost is positive if y violates that constraint of the dual program (Section 4.3). The
     y of a basis makes the constraints of its variables tight. *)
  Definition reduced_cost (y : node -> Q) (e : edge) : Q :=
    cost P e - total (owned G) (fun v => y v * matrix P v e).
  Definition dual (B : list edge) (y : node -> Q) : Prop :=
    forall e, In e B -> reduced_cost y e == 0.

  Definition lp_view (y : node -> Q) : view := {|
    improves e := In e (switches G) /\ 0 < reduced_cost y e;
    outdoes e f := reduced_cost y f < reduced_cost y e |}.

  (* e enters in the place of any variable, if the result is a feasible basis. *)
  Definition pivot (B : list edge) (e : edge) (B' : list edge) : Prop :=
    (exists x, vertex B' x) /\
    exists before leaving after, B = before ++ leaving :: after /\ B' = before ++ e :: after.

  (* The starting basis of Section 4.4. *)
  Definition first_basis : list edge := map (start G) (owned G).

  Definition simplex : problem := {|
    graph_of := G;
    state := list edge;
    first_state := first_basis;
    sees B V := exists x y, vertex B x /\ dual B y /\ V = lp_view y;
    moves B next B' := exists e, next = [e] /\ pivot B e B' |}.

  (* No pivot is degenerate: each raises the objective, as the theorem of Section 4.4 says. *)
  Definition pivots_raise : Prop :=
    forall B x y e B' x', vertex B x -> dual B y -> improves (lp_view y) e ->
                          pivot B e B' -> vertex B' x' -> objective x < objective x'.

  Definition simplex_takes (R : rule) (count : Z) : Prop := takes R simplex count /\ pivots_raise.
End Simplex.

(** * The program (P) (Section 4.2) *)

(* The paper writes (P) for an MDP in which player 0 and chance take turns. In a relaxed MDP, a
   column is an edge of player 0, with all that chance does after it. *)
Section Program.
  Variable M : mdp.
  Let G := mdp_graph M.

  (* x is the expected sum of earn up to player 0's next node, plus y of that node. *)
  Definition ahead (earn : edge -> Q) (y x : node -> Q) : Prop :=
    forall v,
      x v == match owner_of G v with
             | Player0 => y v
             | Player1 => total (edges G v) (fun e => chance M e * (earn e + x (target e)))
             | Sink => 0
             end.
  Definition only (v w : node) : Q := if same_node v w then 1 else 0.

  (* An edge costs what is expected from it, up to her next node. *)
  Definition has_costs (P : program) : Prop :=
    exists expected, ahead (reward M) (fun _ => 0) expected /\
      forall e, In e (switches G) ->
        cost P e == rate M (source e) * (reward M e + expected (target e)).

  (* The conservation constraint of v counts what leaves v, less what arrives there next. *)
  Definition has_equation (P : program) (v : node) : Prop :=
    exists arrives, ahead (fun _ => 0) (only v) arrives /\
      forall e, In e (switches G) ->
        matrix P v e == rate M (source e) * (only v (source e) - arrives (target e)).

  Definition is_program (P : program) : Prop :=
    has_costs P /\ forall v, In v (owned G) -> has_equation P v.
End Program.

(* M has a program (P), and on each the simplex method with the rule R takes so many pivots. *)
Definition lp_takes (R : rule) (M : mdp) (count : Z) : Prop :=
  (exists P, is_program M P) /\
  forall P, is_program M P -> simplex_takes (mdp_graph M) P R count.
