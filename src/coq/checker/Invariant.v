(* The checks on the invariant, an automaton that is to accept the states of the run.

   Each is an inclusion. Its words are well formed. It has the first state for every n. With a
   word it has the next one, and the one before unless it is the first. All this takes the flags
   "improving" on trust; Refutation.v checks them. *)
From Cunningham Require Export Automata Symbols.

(* Where the pointer goes: to a slot, and by a stride to its layer. *)
Inductive stride := Stay | Rise | Fall | ToBottom | ToTop.
Definition hop := (slot * stride)%type.
Definition stride_eqb (a b : stride) : bool :=
  match a, b with
  | Stay, Stay | Rise, Rise | Fall, Fall | ToBottom, ToBottom | ToTop, ToTop => true
  | _, _ => false
  end.
Definition hop_eqb (g h : hop) : bool := stride_eqb (snd g) (snd h) &&& slot_eqb (fst g) (fst h).
Definition is_bottom (cl : class) : bool := distance_eqb (from_bottom cl) (Exactly 0).
Definition is_top (cl : class) : bool := distance_eqb (from_top cl) (Exactly 0).
Definition has_pointer (a : symbol) : bool :=
  match symbol_mark a with Pointer _ _ => true | _ => false end.

Section Invariant.
  Variables (F : family) (cs : ends) (M : automaton symbol).

  (** * The pointer's way *)

  Definition enter (j : nat) : hop := ((j, O), if upwards (sweep_at F j) then ToBottom else ToTop).
  Definition go_on (j : nat) : hop := ((j, O), if upwards (sweep_at F j) then Rise else Fall).
  Definition next_hop (cl : class) (x : slot) : hop :=
    let (j, place) := x in
    if (S place <? length (sweep_choices (sweep_at F j)))%nat then ((j, S place), Stay)
    else if (if upwards (sweep_at F j) then is_top cl else is_bottom cl)
         then enter (if (S j <? length (sweeps F))%nat then S j else O)
         else go_on j.
  Definition rule_hop (cl : class) (x : slot) (improving : bool) : hop :=
    match rule F with
    | Cunningham => next_hop cl x
    | Bland => if improving then enter O else next_hop cl x
    end.
  Definition hops : list hop :=
    flat_map (fun j => let later := seq 1 (length (sweep_choices (sweep_at F j)) - 1) in
                       enter j :: go_on j :: map (fun place => ((j, place), Stay)) later)
             (seq 0 (length (sweeps F))).

  (** * Words have the right classes, a bit for each letter, and one pointer *)

  Definition farther (cap : Z) (d : distance) : distance := capped cap (least d + 1).
  Definition follows (previous : option class) (cl : class) : bool :=
    match previous with
    | None => is_bottom cl
    | Some below => distance_eqb (from_bottom cl) (farther (bottom_cap cs) (from_bottom below))
                    &&& distance_eqb (from_top below) (farther (top_cap cs) (from_top cl))
    end.
  (* The class of the last symbol, and whether the pointer has been met. *)
  Definition shape_state := (option class * bool)%type.
  Definition shape_eqb (s t : shape_state) : bool :=
    Bool.eqb (snd s) (snd t) &&&
    match fst s, fst t with
    | Some a, Some b => class_eqb a b
    | None, None => true
    | _, _ => false
    end.
  Definition mark_fits (met : bool) (m : mark) : bool :=
    match m with
    | Quiet => true
    | Pointer x _ => match choice_at F x with Some _ => negb met | None => false end
    | Extreme _ => false
    end.
  Definition shape_move (a : symbol) (s : shape_state) : list shape_state :=
    if (length (bits a) =? length (rows F))%nat &&& follows (fst s) (symbol_class a)
       &&& mark_fits (snd s) (symbol_mark a)
    then [(Some (symbol_class a), snd s || has_pointer a)] else [].
  Definition shape_accepting (s : shape_state) : bool :=
    match s with (Some cl, true) => is_top cl | _ => false end.
  Definition well_formed : bool := included shape_eqb shape_move shape_accepting M [(None, false)].

  (** * The first state *)

  (* Whether a pointer in symbol a agrees with the end of a hop, as far as a alone can tell. *)
  Definition lands (g : hop) (a : symbol) : bool :=
    match symbol_mark a with
    | Pointer x _ => slot_eqb x (fst g) &&&
        match snd g with ToBottom => is_bottom (symbol_class a) | ToTop => is_top (symbol_class a)
                       | _ => true end
    | _ => true
    end.
  Definition is_first (a : symbol) : bool :=
    lands (enter O) a &&&
    every (fun k => match local_start F (symbol_class a) k with
                    | Some b => Bool.eqb b (bit a k) | None => false end) (letters F).
  (* One word for each n >= least_n. *)
  Definition all_lengths : automaton unit :=
    let last := S (Z.to_nat (least_n F)) in
    Automaton (map (fun q => [(tt, N.of_nat (Nat.min (S q) last))]) (seq 0 (S last)))
              (N.of_nat last).
  Definition first_move (_ : unit) (q : N) : list N :=
    map snd (filter (fun arc => is_first (fst arc)) (arcs_from M q)).
  Definition has_first : bool := included N.eqb first_move (N.eqb (final M)) all_lengths [0%N].

  (** * One step of the rule, from a word with the symbol a to one with b in the same layer *)

  Definition bits_after (a : symbol) : list bool :=
    match symbol_mark a with
    | Pointer x true =>
        match choice_at F x with
        | Some c => map (fun k => if (k =? choice_letter c)%nat then choice_label c else bit a k)
                        (letters F)
        | None => bits a
        end
    | _ => bits a
    end.
  (* The hop g is the same for the whole word. If it rises or falls, the carry tells the layer
     above that the lower of the two pointers was here. *)
  Definition carry_out (g : hop) (a b : symbol) : bool :=
    match snd g with Rise => has_pointer a | Fall => has_pointer b | _ => false end.
  Definition leaves (g : hop) (a : symbol) : bool :=
    match symbol_mark a with
    | Pointer x improving => hop_eqb (rule_hop (symbol_class a) x improving) g
    | _ => true
    end.
  Definition steps_to (g : hop) (carry : bool) (a b : symbol) : bool :=
    match snd g with
    | Stay => Bool.eqb (has_pointer a) (has_pointer b)
    | Rise => Bool.eqb carry (has_pointer b)
    | Fall => Bool.eqb carry (has_pointer a)
    | _ => true
    end &&& lands g b &&& class_eqb (symbol_class a) (symbol_class b) &&& leaves g a
    &&& list_eqb Bool.eqb (bits_after a) (bits b).

  (* While a word is read, either it is the first so far, or its neighbour is being guessed. *)
  Inductive partner := First | Partner (state : N) (g : hop) (carry : bool).
  Definition partner_eqb (s t : partner) : bool :=
    match s, t with
    | First, First => true
    | Partner q g c, Partner r h d => (q =? r)%N &&& hop_eqb g h &&& Bool.eqb c d
    | _, _ => false
    end.
  Definition partner_move (forwards : bool) (own : symbol) (s : partner) : list partner :=
    match s with
    | First => if is_first own then [First] else []
    | Partner q g carry =>
        flat_map (fun arc : symbol * N =>
                    let a := if forwards then own else fst arc in
                    let b := if forwards then fst arc else own in
                    if steps_to g carry a b then [Partner (snd arc) g (carry_out g a b)] else [])
                 (arcs_from M q)
    end.
  Definition partner_accepting (s : partner) : bool :=
    match s with First => true | Partner q _ _ => (q =? final M)%N end.
  Definition partners : list partner := map (fun g => Partner 0 g false) hops.
  Definition closed_forwards : bool :=
    included partner_eqb (partner_move true) partner_accepting M partners.
  Definition closed_backwards : bool :=
    included partner_eqb (partner_move false) partner_accepting M (First :: partners).

  Definition invariant_ok : bool :=
    (1 <=? bottom_cap cs) &&& (1 <=? top_cap cs) &&& negb (is_empty (sweeps F))
    &&& every (fun sw => negb (is_empty (sweep_choices sw))) (sweeps F)
    &&& well_formed &&& has_first &&& closed_forwards &&& closed_backwards.
End Invariant.

(** * The policies alone, for the bounds on values *)

(* Whether the automaton P accepts every word of M, once its pointer is rubbed out. *)
Definition policy_move (P : automaton symbol) (a : symbol) (q : N) : list N :=
  map snd (filter (fun arc => symbol_eqb (fst arc) (with_mark a Quiet)) (arcs_from P q)).
Definition has_policies (P M : automaton symbol) : bool :=
  included N.eqb (policy_move P) (N.eqb (final P)) M [0%N].

(* The words of P with the mark Extreme on one node. State q of P becomes 2q before the mark and
   2q + 1 after it. *)
Definition with_extreme (F : family) (P : automaton symbol) : automaton symbol :=
  let before (arc : symbol * N) :=
    (fst arc, N.double (snd arc))
    :: map (fun k => (with_mark (fst arc) (Extreme k), N.succ_double (snd arc))) (letters F) in
  let after (arc : symbol * N) := (fst arc, N.succ_double (snd arc)) in
  Automaton (flat_map (fun own => [flat_map before own; map after own]) (arcs P))
            (N.succ_double (final P)).
