(* A Farkas proof for all words of an automaton at once: none has a solution to its premises.

   A fact is an inequality that holds on entering a layer, and speaks as that layer would. A step
   adds multiples of premises to a fact and gets a fact for the layer above. Its sum is checked
   once, and it serves in each layer that has its premises. For each state the proof lists sets
   of facts: on reaching the state, all facts of one of these sets hold. The final state has none.

   Fact 0 is 0 >= 0 and fact 1 is 0 > 0. The listed facts are numbered from 2, premises from 0. *)
From Coq Require Import MSetPositive.
From Cunningham Require Export Automata Premises.

(* source_factor * source + the sum of factor * premise = result_factor * result. *)
Record step := Step {
  source : N; source_factor : positive; result : N; result_factor : positive;
  uses : list (N * positive) }.
Record refutation := Refutation {
  premises : list (reason * inequality); facts : list inequality; steps : list step;
  fact_sets : list (list (list N)) }.

Definition numbers := PositiveSet.t.
Definition has (set : numbers) (j : N) : bool := PositiveSet.mem (N.succ_pos j) set.
Definition set_of (l : list N) : numbers :=
  fold_right (fun j => PositiveSet.add (N.succ_pos j)) PositiveSet.empty l.

Definition trivial : inequality := Inequality false [].
Definition absurd : inequality := Inequality true [].
Definition add_inequality (m : positive) (q total : inequality) : inequality :=
  Inequality (strict q || strict total)
             (add_multiple quantity_eqb (Zpos m) (terms q) (terms total)).
(* Whether m times the goal has the terms of the total, and is no stricter. *)
Definition yields (total : inequality) (m : positive) (goal : inequality) : bool :=
  implb (strict goal) (strict total)
  &&& vanishes (add_multiple quantity_eqb (Zneg m) (terms goal) (terms total)).

Section Refutation.
  Variables (F : family) (sc : scales) (sys : system) (M : automaton symbol) (proof : refutation).

  (* A term of the layer above, in the words of this one. *)
  Definition term_above (t : Z * quantity) : list (Z * quantity) :=
    let (c, x) := t in
    match x with
    | Value k layer => [(c, Value k (seen_from 1 (I_plus 1) layer))]
    | Noise k layer => [(c, Noise k (seen_from 1 (I_plus 1) layer))]
    | Power e => [(c, Power (seen_from (slope F) (I_plus 1) e))]
    | Count e => let e' := seen_from (slope F) (I_plus 1) e in [(c, Count e'); (c, Power e')]
    end.
  Definition fact_above (q : inequality) : inequality :=
    Inequality (strict q) (flat_map term_above (terms q)).

  Definition fact (j : N) : option inequality :=
    nth_error (trivial :: absurd :: facts proof) (N.to_nat j).
  Fixpoint add_uses (l : list (N * positive)) (total : inequality) : option inequality :=
    match l with
    | [] => Some total
    | (j, m) :: rest => match nth_error (premises proof) (N.to_nat j) with
                        | Some (_, q) => add_uses rest (add_inequality m q total)
                        | None => None
                        end
    end.
  Definition step_ok (st : step) : bool :=
    match fact (source st), fact (result st) with
    | Some from, Some to =>
        match add_uses (uses st) (add_inequality (source_factor st) from trivial) with
        | Some total => yields total (result_factor st) (fact_above to)
        | None => false
        end
    | _, _ => false
    end.

  Definition is_granted (a : symbol) (case : list nat) (p : reason * inequality) : bool :=
    match premise F sc sys a case (fst p) with
    | Some q => yields (add_inequality 1 q trivial) 1 (snd p)
    | None => false
    end.
  Definition usable_steps (a : symbol) (case : list nat) : list step :=
    let granted := filter (fun p => is_granted a case (snd p)) (numbered 0 (premises proof)) in
    let available := set_of (map fst granted) in
    filter (fun st => every (fun u => has available (fst u)) (uses st)) (steps proof).
  Definition consequences (usable : list step) (known : list N) : numbers :=
    let set := set_of known in
    set_of (0%N :: map result (filter (fun st => has set (source st)) usable)).

  Definition sets_at (q : N) : list (list N) := nth (N.to_nat q) (fact_sets proof) [].
  Definition covered (q : N) (known : numbers) : bool :=
    has known 1 ||| any (every (has known)) (sets_at q).
  Definition arc_ok (sets : list (list N)) (arc : symbol * N) : bool :=
    every (fun case => let usable := usable_steps (fst arc) case in
                       every (fun known => covered (snd arc) (consequences usable known)) sets)
          (cases F sys (fst arc)).
  Definition state_ok (entry : N * list (list N)) : bool :=
    is_empty (snd entry) ||| every (arc_ok (snd entry)) (arcs_from M (fst entry)).
  Definition refutes : bool :=
    every step_ok (steps proof) &&& covered 0 (set_of [0%N]) &&& is_empty (sets_at (final M))
    &&& every state_ok (numbered 0 (fact_sets proof)).
End Refutation.
