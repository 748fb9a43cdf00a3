(* Linear inequalities, in the words of one layer i. *)
From Cunningham Require Export Classes.

(* Which of a symbol's three settings is meant. *)
Inductive stage := Now | Next | Answer.

(* Something that has a value in each layer. *)
Inductive track :=
| Node (k : letter)
| Ladder (s : stage) (fan : slot)  (* What is reached from this rung, past the rungs that skip. *)
| Reward (x : slot)
| Noise (k : letter).  (* At a fork: epsilon times the lead of its rare edge over the others. *)

(* N enters only through powers, which count as unknowns, so that all is linear. *)
Inductive quantity :=
| Value (t : track) (layer : level)
| Power (exponent : affine)        (* N to this power. *)
| Count (exponent : affine)        (* i times that. *)
| Geometric (b e : Q)              (* b^i e^n. *)
| Gain (b e : Q).                  (* That, times the gain of the marked edge, or 1 without one. *)

Definition terms := list (Q * quantity).
(* The sum of the terms is > 0 if it is strict, and else >= 0. *)
Record inequality := Inequality { strict : bool; sum_of : terms }.
Definition absurd : inequality := Inequality true [].

Definition stage_eqb (s t : stage) : bool :=
  match s, t with Now, Now | Next, Next | Answer, Answer => true | _, _ => false end.
Definition track_eqb (s t : track) : bool :=
  match s, t with
  | Node k, Node l | Noise k, Noise l => (k =? l)%nat
  | Ladder s x, Ladder t y => stage_eqb s t &&& slot_eqb x y
  | Reward x, Reward y => slot_eqb x y
  | _, _ => false
  end.
(* Bases are compared as they are written. *)
Definition base_eqb (p q : Q) : bool := (Qnum p =? Qnum q) &&& (Qden p =? Qden q)%positive.
Definition quantity_eqb (x y : quantity) : bool :=
  match x, y with
  | Value s p, Value t q => track_eqb s t &&& level_eqb p q
  | Power p, Power q | Count p, Count q => affine_eqb p q
  | Geometric b e, Geometric c f | Gain b e, Gain c f => base_eqb b c &&& base_eqb e f
  | _, _ => false
  end.

Local Open Scope Q_scope.

Definition scaled (m : Q) (l : terms) : terms := map (fun t => (m * fst t, snd t)) l.
Definition minus (l m : terms) : terms := l ++ scaled (-1) m.
Definition at_least (l m : terms) : inequality := Inequality false (minus l m).
Definition more_than (l m : terms) : inequality := Inequality true (minus l m).
Definition equal (l m : terms) : list inequality := [at_least l m; at_least m l].

(* The same sum, with each quantity at most once and no factor 0. *)
Fixpoint gather (t : Q * quantity) (l : terms) : terms :=
  match l with
  | [] => [t]
  | u :: rest => if quantity_eqb (snd t) (snd u) then (fst t + fst u, snd u) :: rest
                 else u :: gather t rest
  end.
Definition collected (l : terms) : terms :=
  filter (fun t => negb (Qnum (fst t) =? 0)%Z) (fold_right gather [] l).
Definition same_sum (l m : terms) : bool := is_empty (collected (minus l m)).
Definition same_inequality (p q : inequality) : bool :=
  Bool.eqb (strict p) (strict q) &&& same_sum (sum_of p) (sum_of q).

(* What layer i + 1 says, in the words of layer i. *)
Definition lift_term (t : Q * quantity) : terms :=
  let (c, x) := t in
  match x with
  | Value track layer => [(c, Value track (seen_from (I_plus 1) layer))]
  | Power e => [(c, Power (plus e (per_i e)))]
  | Count e => [(c, Count (plus e (per_i e))); (c, Power (plus e (per_i e)))]
  | Geometric b _ | Gain b _ => [(c * b, x)]
  end.
Definition lift (q : inequality) : inequality :=
  Inequality (strict q) (flat_map lift_term (sum_of q)).
