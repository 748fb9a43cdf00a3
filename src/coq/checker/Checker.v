(* A certificate for one family in one model, and the whole check. Soundness.v says what follows
   from it. *)
From Cunningham Require Export Invariant Refutation Lengths.

Record certificate := Certificate {
  end_layers : ends;
  sizes : scales;
  invariant : automaton symbol;  (* The states of the run. *)
  policies : automaton symbol;   (* Their policies, and perhaps more. *)
  flags : refutation;            (* No flag of the invariant is wrong. *)
  upper : refutation;            (* No value reaches the bound. *)
  lower : refutation;            (* Nor its negative. In an MDP that follows, and this is unused. *)
  lengths : counting }.

Definition scales_ok (F : family) (sc : scales) : bool :=
  (1 <=? least_n F) &&& (0 <=? slope F) &&& Z.even (slope F)
  &&& (0 <=? base_per_n sc) &&& (2 <=? least_base sc (least_n F)) &&& (1 <=? bound_factor sc).

(* The sink's priority is odd, and below that of the lowest node of each other letter. *)
Definition sink_ok (F : family) : bool :=
  (0 <=? sink_priority F) &&& Z.odd (sink_priority F) &&&
  every (fun r => let first := match row_span r with Single => O | Layers first _ => first end in
                  let lowest := at_layer (least_n F) (slope F) (Z.of_nat first) (row_priority r) in
                  match row_targets r with
                  | Ends => affine_eqb (row_priority r) (Const (sink_priority F))
                  | _ => sink_priority F <? lowest
                  end) (rows F).

Definition words_ok (F : family) (c : certificate) : bool :=
  scales_ok F (sizes c) &&& invariant_ok F (end_layers c) (invariant c)
  &&& has_policies (policies c) (invariant c) &&& counting_ok F (invariant c) (lengths c).

Definition check_game (F : family) (c : certificate) : bool :=
  sink_ok F &&& words_ok F c &&& refutes F (sizes c) GameFlags (invariant c) (flags c)
  &&& refutes F (sizes c) GameUpper (with_extreme F (policies c)) (upper c)
  &&& refutes F (sizes c) GameLower (with_extreme F (policies c)) (lower c).

Definition check_mdp (F : family) (c : certificate) : bool :=
  words_ok F c &&& (1 <=? slope F * least_n F + epsilon_exponent (sizes c))
  &&& refutes F (sizes c) MdpFlags (invariant c) (flags c)
  &&& refutes F (sizes c) MdpUpper (with_extreme F (policies c)) (upper c).
