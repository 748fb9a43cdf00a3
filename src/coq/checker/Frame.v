(* The frame, which is the same for every rule: the words of an automaton are to be the states of
   the run, each once.

   The automaton reads the numbers of symbols. These checks take on trust that the marked switches
   are improving ones; the judge shows that. *)
From Cunningham Require Export Automata Symbols.

Section Frame.
  Variables (F : family) (r : rule_name) (cs : ends) (spell : N -> symbol) (M : automaton N).

  (** * 1. Each word has the classes of the layers 0 to n, and its pointers point at one layer *)

  Definition farther (cap : Z) (d : distance) : distance := capped cap (least d + 1).
  Definition class_follows (below above : class) : bool :=
    distance_eqb (from_bottom above) (farther (bottom_cap cs) (from_bottom below))
    &&& distance_eqb (from_top below) (farther (top_cap cs) (from_top above)).
  Definition pointer_follows (below above : pointer) : bool :=
    match below, above with
    | Nowhere, Nowhere => true
    | Pointer s Above, Pointer t (Above | Here _ _) => tag_eqb s t
    | Pointer s (Here _ _ | Below), Pointer t Below => tag_eqb s t
    | _, _ => false
    end.
  Definition follows (a b : symbol) : bool :=
    class_follows (symbol_class a) (symbol_class b)
    &&& pointer_follows (mark a) (mark b) &&& pointer_follows (previous a) (previous b).
  Definition points (where_to : spot) (p : pointer) : bool :=
    match p with Pointer _ s => spot_eqb s where_to | Nowhere => false end.
  Definition may_begin (a : symbol) : bool :=
    is_bottom (symbol_class a) &&& negb (points Below (mark a) ||| points Below (previous a)).
  Definition may_end (a : symbol) : bool :=
    is_top (symbol_class a) &&& negb (points Above (mark a) ||| points Above (previous a)).

  Definition well_formed : bool :=
    (1 <=? bottom_cap cs) &&& (1 <=? top_cap cs)
    &&& every (fun arc => may_begin (spell (fst arc))) (arcs_from M 0)
    &&& every (every (fun arc : N * N =>
                 let a := spell (fst arc) in
                 (negb (snd arc =? final M)%N ||| may_end a)
                 &&& every (fun later => follows a (spell (fst later))) (arcs_from M (snd arc))))
              (arcs M).

  (** * What a step changes *)

  (* A word's state is player 0's strategy, and the last switch if the rule needs it. *)
  Definition remembered (a : symbol) : pointer :=
    match r, mark a with
    | Cunningham, Pointer t s => Pointer (Tag false (tag_sweep t) None) s
    | Cunningham, Nowhere | (Bland | Dantzig | Zadeh | LeastRecentlyEntered | SwitchAll), _ =>
        Nowhere
    end.
  Definition same_state (a b : symbol) : bool :=
    setting_eqb (now a) (now b) &&& pointer_eqb (previous a) (previous b).
  Definition steps_to (a b : symbol) : bool :=
    is_moving a &&& setting_eqb (next a) (now b) &&& pointer_eqb (remembered a) (previous b).
  Definition is_start (a : symbol) : bool :=
    pointer_eqb (previous a) Nowhere &&& is_empty (skips (now a))
    &&& (length (picks (now a)) =? length (rows F))%nat
    &&& every (fun k => match local_start F (symbol_class a) k with
                        | Some j => (j =? pick (now a) k)%nat
                        | None => false
                        end) (letters F).

  Let spelt : automaton symbol := relabelled spell M.
  Let arcs_of : N -> list (symbol * N) := lookup [] (arcs spelt).

  (** * 2. No state has two words *)

  (* A second word with the same state is read alongside: where it is, and whether it differs. *)
  Definition twin := (N * bool)%type.
  Definition unique : bool :=
    let into := memo (length (arcs M)) (arcs_into M) in
    let read (_ own _ : N) (s : twin) :=
      Some (flat_map (fun arc => if same_state (spell own) (spell (fst arc))
                                 then [(snd arc, snd s || negb (own =? fst arc)%N)] else [])
                     (into (fst s))) in
    monitors (fun s t : twin => (fst s =? fst t)%N &&& Bool.eqb (snd s) (snd t)) fst M read
             (fun s => negb ((fst s =? 0)%N &&& snd s)) (final M, false).

  (** * 3. The start has a word, for every n *)

  Definition all_lengths : automaton unit :=
    let last := S (Z.to_nat (least_n F)) in
    Automaton (map (fun q => [(tt, N.of_nat (Nat.min (S q) last))]) (seq 0 (S last)))
              (N.of_nat last).
  Definition has_start : bool :=
    let starts := restricted is_start spelt in
    included N.eqb (fun _ q => map snd (arcs_from starts q)) (N.eqb (final M)) all_lengths [0%N].

  (** * 4. A word with a mark has a next one *)

  Definition partners (test : symbol -> bool) (q : N) : list N :=
    map snd (filter (fun arc => test (fst arc)) (arcs_of q)).
  Definition closed_forwards : bool :=
    included N.eqb (fun a => partners (steps_to a)) (N.eqb (final M))
             (restricted is_moving spelt) [0%N].

  (** * 5. Every word but the start's has one before it *)

  (* None stands for a word that is the start's so far. *)
  Definition earlier_move (b : symbol) (s : option N) : list (option N) :=
    match s with
    | None => if is_start b then [None] else []
    | Some q => map Some (partners (fun a => steps_to a b) q)
    end.
  Definition closed_backwards : bool :=
    included (fun s t => match s, t with
                         | Some p, Some q => (p =? q)%N | None, None => true | _, _ => false end)
             earlier_move (fun s => match s with Some q => (q =? final M)%N | None => true end)
             spelt [None; Some 0%N].

  Definition frame_ok : bool :=
    (1 <=? least_n F) &&& well_formed &&& unique &&& has_start
    &&& closed_forwards &&& closed_backwards.
End Frame.

(* Whether each word of the first automaton has one in the second with the same step. Two runs of
   one family then make the same switches. *)
Definition same_steps (M other : automaton symbol) : bool :=
  let alike a b := same_state a b &&& setting_eqb (next a) (next b)
                   &&& pointer_eqb (mark a) (mark b) in
  included N.eqb (fun a q => map snd (filter (fun arc => alike a (fst arc)) (arcs_from other q)))
           (N.eqb (final other)) M [0%N].
