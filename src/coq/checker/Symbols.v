(* How a state of the rule is spelt as a word.

   The rule has a policy and a pointer. The pointer stands at a slot, which is a choice in a
   sweep, and in a layer. It moves by one place a step, and visits every slot in every layer from
   0 to n, also where the choice does not apply. The symbol of a layer has its class, the policy's
   bit for each letter, and a mark. *)
From Cunningham Require Export Classes.

(* The number of a sweep, and that of a choice in it, both from 0. *)
Definition slot := (nat * nat)%type.
Inductive mark :=
| Quiet
| Pointer (at_slot : slot) (improving : bool)
| Extreme (letter : nat).  (* This node's value is said to break a bound. *)
Record symbol := Symbol { symbol_class : class; bits : list bool; symbol_mark : mark }.

Definition slot_eqb (x y : slot) : bool := (fst x =? fst y)%nat &&& (snd x =? snd y)%nat.
Definition mark_eqb (a b : mark) : bool :=
  match a, b with
  | Quiet, Quiet => true
  | Pointer x f, Pointer y g => slot_eqb x y &&& Bool.eqb f g
  | Extreme k, Extreme l => (k =? l)%nat
  | _, _ => false
  end.
Definition symbol_eqb (a b : symbol) : bool :=
  mark_eqb (symbol_mark a) (symbol_mark b) &&& list_eqb Bool.eqb (bits a) (bits b)
  &&& class_eqb (symbol_class a) (symbol_class b).
Definition with_mark (a : symbol) (m : mark) : symbol := Symbol (symbol_class a) (bits a) m.
Definition bit (a : symbol) (k : nat) : bool := nth k (bits a) false.

Definition letters (F : family) : list nat := seq 0 (length (rows F)).
Definition sweep_at (F : family) (j : nat) : sweep := nth j (sweeps F) (Sweep true []).
Definition choice_at (F : family) (x : slot) : option choice :=
  nth_error (sweep_choices (sweep_at F (fst x))) (snd x).
