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

(* A check of all words at once, by a monitor that reads them from layer n down. It is told each
   arc, and gives the states in which it may go on, or None if it objects. At the end of a word it
   must be in a good state. *)
Section Descent.
  Context {A State : Type} (eqb : State -> State -> bool) (hash : State -> N).
  Variables (M : automaton A) (read : N -> A -> N -> State -> option (list State)).
  Variable good : State -> bool.

  (* The arcs into q, each with the state that it comes from. *)
  Definition arcs_into (q : N) : list (A * N) :=
    flat_map (fun own => map (fun arc => (fst arc, fst own))
                             (filter (fun arc => (snd arc =? q)%N) (snd own)))
             (numbered 0 (arcs M)).

  (* The pairs of a state of M and one of the monitor that have been met, and those of them whose
     arcs have still to be read. *)
  Record search := Search { met : tree (list (N * State)); todo : list (N * State) }.
  Definition meet (q : N) (so_far : search) (s : State) : search :=
    let key := mix (hash s) q in
    if any (fun old => (fst old =? q)%N &&& eqb (snd old) s) (bucket key (met so_far)) then so_far
    else Search (put key (q, s) (met so_far)) ((q, s) :: todo so_far).
  Fixpoint read_arcs (q : N) (s : State) (into : list (A * N)) (so_far : search) : option search :=
    match into with
    | [] => Some so_far
    | (a, p) :: rest =>
        match read p a q s with
        | Some next => read_arcs q s rest (fold_left (meet p) next so_far)
        | None => None
        end
    end.
  (* Deals with up to 2^depth pairs. *)
  Fixpoint descend (into : N -> list (A * N)) (depth : nat) (so_far : search) : option search :=
    match todo so_far, depth with
    | [], _ => Some so_far
    | (q, s) :: rest, O =>
        if (q =? 0)%N &&& negb (good s) then None
        else read_arcs q s (into q) (Search (met so_far) rest)
    | _, S depth =>
        match descend into depth so_far with Some later => descend into depth later | None => None
        end
    end.
  Definition monitors (initial : State) : bool :=
    match descend (memo (length (arcs M)) arcs_into) 22 (meet (final M) (Search Leaf []) initial)
    with
    | Some last => is_empty (todo last)
    | None => false
    end.
End Descent.

Definition relabelled {A B} (f : A -> B) (M : automaton A) : automaton B :=
  Automaton (map (map (fun arc => (f (fst arc), snd arc))) (arcs M)) (final M).
Definition restricted {A} (test : A -> bool) (M : automaton A) : automaton A :=
  Automaton (map (filter (fun arc => test (fst arc))) (arcs M)) (final M).
Definition every_symbol {A} (test : A -> bool) (M : automaton A) : bool :=
  every (every (fun arc => test (fst arc))) (arcs M).
