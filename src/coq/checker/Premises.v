(* The linear inequalities that a layer may assume, if its mark is wrong.

   N enters only through powers, which count as unknowns, so that all is linear. In an MDP the
   value of a fork is its reward, plus the mean over its common edges, plus a noise: epsilon times
   the lead of its rare edge over that mean. A case says, for each fork of the layer, which edge
   player 1 takes, or in an MDP whether the lead is zero (0), positive (1) or negative (2). *)
From Cunningham Require Export Symbols.

Inductive quantity :=
| Value (letter : nat) (layer : affine)
| Noise (letter : nat) (layer : affine)
| Power (exponent : affine)  (* N^c, N^(Ki + c) or N^(Kn + c) *)
| Count (exponent : affine). (* i times that power *)
Definition quantity_eqb (x y : quantity) : bool :=
  match x, y with
  | Value k p, Value l q | Noise k p, Noise l q => (k =? l)%nat &&& affine_eqb p q
  | Power p, Power q | Count p, Count q => affine_eqb p q
  | _, _ => false
  end.
(* The sum of the terms is > 0 if it is strict, and else >= 0. *)
Record inequality := Inequality { strict : bool; terms : list (Z * quantity) }.

(* The certificate holds for N >= base_per_n n + base_constant and, in an MDP, for
   0 < epsilon <= N^-(Kn + epsilon_exponent). It shows that values are smaller in size than
   bound_factor N^(Kn + bound_exponent). *)
Record scales := Scales {
  base_per_n : Z; base_constant : Z; epsilon_exponent : Z; bound_factor : Z; bound_exponent : Z }.
Definition least_base (sc : scales) (n : Z) : Z := base_per_n sc * n + base_constant sc.

(* What is refuted: a wrong flag, or a value beyond the bound. For the bounds less is assumed. *)
Inductive system := GameFlags | GameUpper | GameLower | MdpFlags | MdpUpper.
Definition has_chance (sys : system) : bool :=
  match sys with MdpFlags | MdpUpper => true | _ => false end.
(* Otherwise only the size of a reward is bounded. *)
Definition knows_rewards (sys : system) : bool :=
  match sys with GameUpper | MdpUpper => false | _ => true end.
(* Whether a value is at least, and whether it is at most, what its equation says. *)
Definition knows_at_least (sys : system) : bool :=
  match sys with GameUpper => false | _ => true end.
Definition knows_at_most (sys : system) : bool :=
  match sys with GameLower => false | _ => true end.

(* Where an inequality comes from. With negated, it is the other half of an equation. *)
Inductive reason :=
| Positive (exponent : affine)
| Dominates (low high : affine) (gap : nat)
| CountPositive (exponent : affine)
| CountBelow (exponent : affine)
| Same (letter : nat) (p q : affine)
| Wrong
| Equation (letter : nat) (layer : affine) (negated : bool)
| Best (letter : nat) (edge : nat)
| NoiseSmall (letter : nat) (negated : bool)
| NoiseSign (letter : nat) (negated : bool)
| LeadSign (letter : nat) (negated : bool).

Definition sign (negated : bool) : Z := if negated then -1 else 1.
Definition value_term (c : Z) (x : name) : Z * quantity := (c, Value (fst x) (snd x)).
Definition weak (l : list (Z * quantity)) : option inequality := Some (Inequality false l).
Definition only_if {A} (condition : bool) (x : option A) : option A :=
  if condition then x else None.

Section Premises.
  Variables (F : family) (sc : scales) (sys : system) (a : symbol).
  Let cl := symbol_class a.

  Definition fork_options (k : nat) : nat :=
    match local_out F cl (k, here) with
    | Some (Fork _ _ ws) => if has_chance sys then 3 else if knows_at_least sys then 2 + length ws
                            else 1
    | _ => 1
    end.
  Fixpoint cases_for (ks : list nat) : list (list nat) :=
    match ks with
    | [] => [[]]
    | k :: rest => let others := cases_for rest in
                   flat_map (fun j => map (cons j) others) (seq 0 (fork_options k))
    end.
  Definition cases : list (list nat) := cases_for (letters F).

  (* The least priority with a reward. *)
  Definition threshold : Z := if has_chance sys then rewards_from F else 0.
  (* The given terms, and one that is at least c times the reward of x. *)
  Definition with_reward (c : Z) (x : name) (l : list (Z * quantity)) : option inequality :=
    let exponent := plus (local_priority F x) (- threshold) in
    match local_le F cl (slope F) (Const 0) exponent with
    | Some true =>
        let factor := if knows_rewards sys then c * sign (Z.odd (constant exponent)) else Z.abs c in
        weak ((factor, Power exponent) :: l)
    | Some false => weak l
    | None => None
    end.
  (* c (value of x - reward of x - value of w) >= 0. *)
  Definition along (c : Z) (x w : name) : option inequality :=
    with_reward (- c) x [value_term c x; value_term (- c) w].

  (* Bits and cases speak of this layer alone, but a node without a choice may be anywhere. *)
  Definition equation (case : list nat) (x : name) (negated : bool) : option inequality :=
    let c := sign negated in
    let known := if negated then knows_at_most sys else knows_at_least sys in
    let known_here := known &&& affine_eqb (snd x) here in
    match local_out F cl x with
    | None => None
    | Some Sink => weak [value_term c x]
    | Some (Go w) => only_if known (along c x w)
    | Some (Pick w0 w1) => only_if known_here (along c x (if bit a (fst x) then w1 else w0))
    | Some (Fork rare w ws) =>
        only_if known_here
          (if has_chance sys then
             let m := c * Z.of_nat (length (w :: ws)) in
             with_reward (- m) x (value_term m x :: (- m, Noise (fst x) here)
                                  :: map (value_term (- c)) (w :: ws))
           else along c x (nth (nth (fst x) case O) (rare :: w :: ws) rare))
    end.

  (* The opposite of what the mark says. Where there is no edge, none improves. *)
  Definition wrong : option inequality :=
    match symbol_mark a with
    | Quiet => None
    | Extreme k => weak [value_term (sign (negb (knows_at_most sys))) (k, here);
                         (- bound_factor sc, Power (N_plus (bound_exponent sc)))]
    | Pointer x improving =>
        match choice_at F x with
        | None => None
        | Some c =>
            match local_listed F cl c, local_out F cl (choice_letter c, here) with
            | Some false, _ => only_if (negb improving) (Some (Inequality true []))
            | Some true, Some (Pick w0 w1) =>
                let offered := if choice_label c then w1 else w0 in
                let present := if bit a (choice_letter c) then w1 else w0 in
                Some (Inequality (negb improving) [value_term (sign improving) offered;
                                                   value_term (- sign improving) present])
            | _, _ => None
            end
        end
    end.

  (* What a case says of a sum that has the sign of the lead, or the opposite one if negated. *)
  Definition signed (lead : nat) (negated : bool) (l : list (Z * quantity)) : option inequality :=
    match lead, negated with
    | 0, _ => weak l
    | 1, false | 2, true => Some (Inequality true l)
    | _, _ => None
    end%nat.
  Definition at_fork (k : nat) (f : name -> list name -> option inequality) : option inequality :=
    match local_out F cl (k, here) with Some (Fork rare w ws) => f rare (w :: ws) | _ => None end.

  Definition premise (case : list nat) (r : reason) : option inequality :=
    match r with
    | Positive e => Some (Inequality true [(1, Power e)])
    | Dominates low high gap =>
        only_if (surely_le F cl (slope F) (plus low (Z.of_nat gap)) high)
                (weak [(1, Power high); (- least_base sc (least_n F) ^ Z.of_nat gap, Power low)])
    | CountPositive e => weak [(1, Count e)]
    | CountBelow e => weak [(1, Power (plus e 1)); (- base_per_n sc, Count e);
                            (- base_constant sc, Power e)]
    | Same k p q => match local_eq F cl p q with
                    | Some true => weak [(1, Value k p); (-1, Value k q)]
                    | _ => None
                    end
    | Wrong => wrong
    | Equation k layer negated => equation case (k, layer) negated
    | Best k j =>
        only_if (negb (has_chance sys) &&& knows_at_most sys)
                (at_fork k (fun rare common => along (-1) (k, here) (nth j (rare :: common) rare)))
    | NoiseSmall k negated =>
        let size := Power (Const (bound_exponent sc - epsilon_exponent sc)) in
        only_if (has_chance sys) (weak [(2 * bound_factor sc, size); (sign negated, Noise k here)])
    | NoiseSign k negated =>
        only_if (has_chance sys)
                (at_fork k (fun _ _ =>
                   signed (nth k case O) negated [(sign negated, Noise k here)]))
    | LeadSign k negated =>
        only_if (has_chance sys)
                (at_fork k (fun rare common =>
                   signed (nth k case O) negated
                          (value_term (sign negated * Z.of_nat (length common)) rare
                           :: map (value_term (- sign negated)) common)))
    end.
End Premises.
