(* What the rules with a memory share. A second automaton reads player 0's strategy from layer n
   down, with one or two edges picked out, and says what the rule remembers of them. *)
From Cunningham Require Export Frame Pivots.

(* A symbol with all that the checks of such a rule ask of it, worked out once. *)
Record reading := Reading {
  key_now : N;                   (* What the second automaton reads before the step, *)
  key_next : N;                  (* and after it. *)
  own_slots : list slot;         (* The edges of player 0 that stand in this layer. *)
  marked_slot : option slot;
  rival_slots : list (slot * bool);  (* Each with whether it comes after the mark. *)
  reading_class : class }.

(* Any numbering of classes and settings will do. *)
Definition keys := class -> setting -> N.
Definition key_in (table : list (class * setting)) : keys := fun cl s =>
  (fix search (l : list (class * setting)) (j : N) :=
     match l with
     | [] => j
     | entry :: rest => if class_eqb (fst entry) cl &&& setting_eqb (snd entry) s then j
                        else search rest (N.succ j)
     end) table 0%N.

Definition reading_of (F : family) (key : keys) (a : symbol) : reading :=
  let cl := symbol_class a in
  Reading (key cl (now a)) (key cl (next a))
          match local_switches F cl with Some own => own | None => [] end
          match mark a with Pointer _ (Here x _) => Some x | _ => None end
          (map (fun x => (x, comes_later F a x)) (rivals a)) cl.

(* An edge that has not been met yet may be any of these, or lie further down. *)
Definition placings {A} (is_placed : bool) (candidates : list A) : list (option A) :=
  if is_placed then [None] else None :: map Some candidates.
Definition is_some {A} (x : option A) : bool := match x with Some _ => true | None => false end.
Definition is_the_mark (a : reading) (x : option slot) : bool :=
  is_some x &&& fan_eqb x (marked_slot a).
