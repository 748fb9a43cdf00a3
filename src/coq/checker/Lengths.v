(* Counting the words that have a mark, and closed forms for the count.

   If a recurrence holds for the counts from every state at one length of word, it holds at all
   greater lengths. Two sequences with recurrences are equal if enough of their first terms are. *)
From Cunningham Require Export Recurrence Automata.

(* The lengths from least_n on are [recurrent factors firsts]. The counts from every state obey
   state_factors, which is in the same form, for words of state_from symbols and more. *)
Record counting := Counting {
  factors : list Z; firsts : list Z; state_factors : list Z; state_from : nat }.
Definition length_at (F : family) (c : counting) (n : Z) : Z :=
  recurrent (factors c) (firsts c) (Z.to_nat (n - least_n F)).

(* c1 f(m - 1) + c2 f(m - 2) + ... *)
Fixpoint predicted (cs : list Z) (f : nat -> Z) (m : nat) : Z :=
  match cs with [] => 0 | c :: rest => c * f (pred m) + predicted rest f (pred m) end.

Section Counts.
  Variable M : automaton N.
  (* Counts are lists, with the number of accepted words from each state. *)
  Definition count_from (counts : list Z) (q : N) : Z := nth (N.to_nat q) counts 0.
  Definition empty_counts : list Z := repeat 0 (N.to_nat (final M)) ++ [1].
  Definition longer_counts (counts : list Z) : list Z :=
    map (fold_right (fun arc total => count_from counts (snd arc) + total) 0) (arcs M).
  Fixpoint count_table (size : nat) (counts : list Z) : list (list Z) :=
    match size with O => [] | S size => counts :: count_table size (longer_counts counts) end.
End Counts.

Definition counting_ok (F : family) (W : automaton N) (c : counting) : bool :=
  let shortest := S (Z.to_nat (least_n F)) in
  let horizon := (state_from c + length (firsts c))%nat in
  let table := count_table W (S (shortest + horizon)) (empty_counts W) in
  let count q m := count_from (nth m table []) q in
  every (fun own => distinct N.eqb (map fst own)) (arcs W)
  &&& (N.to_nat (final W) <? length (arcs W))%nat
  &&& (length (state_factors c) <=? state_from c)%nat
  &&& (length (factors c) <=? length (firsts c))%nat &&& negb (is_empty (firsts c))
  &&& every (fun entry => count (fst entry) (state_from c)
                          =? predicted (state_factors c) (count (fst entry)) (state_from c))
            (numbered 0 (arcs W))
  &&& every (fun m => count 0%N (shortest + m)%nat =? recurrent (factors c) (firsts c) m)
            (seq 0 horizon).

(** * Closed forms *)

Inductive formula :=
| Number (c : Z)
| TheN
| Exponential (base : Z)  (* base^n *)
| Add (f g : formula)
| Subtract (f g : formula)
| Multiply (f g : formula)
| Raise (f : formula) (exponent : nat).
Fixpoint evaluate (f : formula) (n : Z) : Z :=
  match f with
  | Number c => c
  | TheN => n
  | Exponential base => base ^ n
  | Add f g => evaluate f n + evaluate g n
  | Subtract f g => evaluate f n - evaluate g n
  | Multiply f g => evaluate f n * evaluate g n
  | Raise f exponent => evaluate f n ^ Z.of_nat exponent
  end.
(* The length is numerator / denominator for n >= valid_from. *)
Record closed_form := ClosedForm { numerator : formula; denominator : positive; valid_from : Z }.
Definition closed_value (form : closed_form) (n : Z) : Z :=
  match denominator form with
  | 1%positive => evaluate (numerator form) n
  | d => evaluate (numerator form) n / Zpos d
  end.

(* The monomial (d, b) is n^d b^n. *)
Definition monomial := (nat * Z)%type.
Definition monomial_eqb (x y : monomial) : bool := (fst x =? fst y)%nat &&& (snd x =? snd y).
Definition product (l m : list (Z * monomial)) : list (Z * monomial) :=
  let times (x : monomial) (t : Z * monomial) :=
    (fst t, ((fst x + fst (snd t))%nat, snd x * snd (snd t))) in
  fold_right (fun t => add_multiple monomial_eqb (fst t) (map (times (snd t)) m)) [] l.
(* The formula at n + shift, as a sum of monomials in n. *)
Fixpoint expand (shift : Z) (f : formula) : list (Z * monomial) :=
  match f with
  | Number c => [(c, (O, 1))]
  | TheN => [(1, (1%nat, 1)); (shift, (O, 1))]
  | Exponential base => [(base ^ shift, (O, base))]
  | Add f g => add_multiple monomial_eqb 1 (expand shift g) (expand shift f)
  | Subtract f g => add_multiple monomial_eqb (-1) (expand shift g) (expand shift f)
  | Multiply f g => product (expand shift f) (expand shift g)
  | Raise f exponent => Nat.iter exponent (product (expand shift f)) [(1, (O, 1))]
  end.
(* The total, less what the factors cs predict for the formula at n + length cs. *)
Fixpoint less_predicted (cs : list Z) (f : formula) (total : list (Z * monomial)) :=
  match cs with
  | [] => total
  | c :: rest => add_multiple monomial_eqb (- c) (expand (Z.of_nat (length rest)) f)
                              (less_predicted rest f total)
  end.
Definition closed_form_ok (F : family) (c : counting) (form : closed_form) : bool :=
  let f := numerator form in
  (0 <=? least_n F) &&& (least_n F <=? valid_from form)
  &&& (length (factors c) <=? length (firsts c))%nat &&& negb (is_empty (firsts c))
  &&& vanishes (less_predicted (factors c) f (expand (Z.of_nat (length (factors c))) f))
  &&& every (fun m => let n := valid_from form + Z.of_nat m in
                      evaluate f n =? Zpos (denominator form) * length_at F c n)
            (seq 0 (length (factors c) + length (firsts c))).
