(* Finite automata, and a test that one accepts every word of another.

   A word has a symbol for each of the layers 0 to n. An automaton starts in state 0 and has one
   final state. It need not be deterministic. *)
From Cunningham Require Export Basics.

(* For each state in turn its arcs, each a symbol and the next state. *)
Record automaton (A : Type) := Automaton { arcs : list (list (A * N)); final : N }.
Arguments Automaton {A}.
Arguments arcs {A}.
Arguments final {A}.
Definition arcs_from {A} (M : automaton A) (q : N) : list (A * N) := nth (N.to_nat q) (arcs M) [].

(* The second automaton is given by its moves. The search meets pairs of a state of the first and
   the set of states in which the second can be, and skips a pair if it has met a smaller set. *)
Section Inclusion.
  Context {A State : Type} (eqb : State -> State -> bool).
  Variables (move : A -> State -> list State) (accepting : State -> bool) (M : automaton A).

  Definition moved (a : A) (states : list State) : list State :=
    without_repeats eqb (flat_map (move a) states).
  Definition subsumed (met : list (N * list State)) (q : N) (states : list State) : bool :=
    any (fun old => (fst old =? q)%N &&& every (fun s => any (eqb s) states) (snd old)) met.
  Fixpoint explore (fuel : nat) (todo met : list (N * list State)) : bool :=
    match todo, fuel with
    | [], _ => true
    | _, O => false
    | (q, states) :: rest, S fuel =>
        if subsumed met q states then explore fuel rest met
        else if (q =? final M)%N &&& negb (any accepting states) then false
        else let next := map (fun arc => (snd arc, moved (fst arc) states)) (arcs_from M q) in
             explore fuel (next ++ rest) ((q, states) :: met)
    end.
  Definition included (initial : list State) : bool :=
    explore ((length (arcs M) + 1000) * 1000) [(0%N, initial)] [].
End Inclusion.
