(* The least recently entered rule. A queue automaton reads a strategy with two edges picked out,
   the first and the second. If it accepts, the first is to be ahead of the second in the queue. *)
From Cunningham Require Export Histories.

Record queue_automaton := QueueAutomaton {
  queue_key : keys;
  queue_move : N -> N -> option slot -> option slot -> N;  (* By state, key and picked edges. *)
  is_ahead : N -> bool }.

(* What is noted of each of the two edges, once it has been met. *)
Record pair_state (Note : Type) := PairState {
  old_state : N; new_state : N; first_note : option Note; second_note : option Note;
  first_is_lower : comparison }.  (* The layer of the first against that of the second. *)
Arguments PairState {Note}.
Arguments old_state {Note}.
Arguments new_state {Note}.
Arguments first_note {Note}.
Arguments second_note {Note}.
Arguments first_is_lower {Note}.

Section Pairs.
  Context {Note : Type} (note_eqb : Note -> Note -> bool).
  Variables (F : family) (Q : queue_automaton) (words : automaton symbol).
  (* The edges of a layer that may be the first or the second, each with its note. *)
  Variables firsts seconds : reading -> list (slot * Note).
  (* Whether the queue after the step is read too. *)
  Variable reads_next : bool.

  Definition noted_eqb (x y : option Note) : bool :=
    match x, y with Some x, Some y => note_eqb x y | None, None => true | _, _ => false end.
  Definition pair_eqb (s t : pair_state Note) : bool :=
    (old_state s =? old_state t)%N &&& (new_state s =? new_state t)%N
    &&& noted_eqb (first_note s) (first_note t) &&& noted_eqb (second_note s) (second_note t)
    &&& match first_is_lower s, first_is_lower t with
        | Lt, Lt | Eq, Eq | Gt, Gt => true | _, _ => false end.

  Definition read_pair (_ : N) (a : reading) (_ : N) (s : pair_state Note) :=
    let noted (earlier : option Note) (x : option (slot * Note)) :=
      match x with Some (_, note) => Some note | None => earlier end in
    let onward x y :=
      let (e, f) := (option_map fst x, option_map fst y) in
      PairState (queue_move Q (old_state s) (key_now a) e f)
                (if reads_next then queue_move Q (new_state s) (key_next a) e f else 0%N)
                (noted (first_note s) x) (noted (second_note s) y)
                match x, y with
                | Some _, Some _ => Eq | Some _, None => Lt | None, Some _ => Gt
                | None, None => first_is_lower s
                end in
    let ys := placings (is_some (second_note s)) (seconds a) in
    Some (flat_map (fun x => map (onward x) ys) (placings (is_some (first_note s)) (firsts a))).

  (* Whether this holds of every word with these symbols, and any two such edges of it. *)
  Definition for_all_pairs (test : symbol -> bool)
                           (holds : Note -> Note -> pair_state Note -> bool) : bool :=
    monitors pair_eqb (fun s => mix (old_state s) (new_state s))
             (relabelled (reading_of F (queue_key Q)) (restricted test words)) read_pair
             (fun s => match first_note s, second_note s with
                       | Some x, Some y => holds x y s
                       | _, _ => true
                       end)
             (PairState 0 0 None None Eq).
End Pairs.

Section Queue.
  Variables (F : family) (Q : queue_automaton) (words : automaton symbol).

  (** * 1. At the start, what is ahead comes earlier in the ordering *)

  Definition with_places (a : reading) : list (slot * place) :=
    flat_map (fun x => map (pair x) (listed_if (local_place F (reading_class a) x))) (own_slots a).
  Definition place_eqb (p q : place) : bool :=
    (place_sweep p =? place_sweep q)%nat &&& (place_choice p =? place_choice q)%nat.
  Definition is_earlier (p q : place) (layers : comparison) : bool :=
    match Nat.compare (place_sweep p) (place_sweep q), layers,
          sweep_direction (sweep_at F (place_sweep p)) with
    | Lt, _, _ | Eq, Lt, Up | Eq, Gt, Down => true
    | Eq, Eq, _ => (place_choice p <? place_choice q)%nat
    | _, _, _ => false
    end.
  Definition starts_in_order : bool :=
    for_all_pairs place_eqb F Q words with_places with_places false (is_start F)
      (fun p q s => negb (is_ahead Q (old_state s)) ||| is_earlier p q (first_is_lower s)).

  (** * 2. The marked edge goes to the back, and the others keep their order *)

  Definition with_marks (a : reading) : list (slot * bool) :=
    map (fun x => (x, is_the_mark a (Some x))) (own_slots a).
  Definition keeps_order : bool :=
    for_all_pairs Bool.eqb F Q words with_marks with_marks true is_moving
      (fun first_enters second_enters s =>
         negb (is_ahead Q (new_state s))
         ||| negb first_enters &&& (second_enters ||| is_ahead Q (old_state s))).

  (** * 3. The marked edge is ahead of every rival *)

  Definition is_in_front : bool :=
    for_all_pairs (fun _ _ => true) F Q words
      (fun a => map (fun x => (x, tt)) (listed_if (marked_slot a)))
      (fun a => map (fun rival => (fst rival, tt)) (rival_slots a)) false is_moving
      (fun _ _ s => is_ahead Q (old_state s)).

  Definition queue_ok : bool := starts_in_order &&& keeps_order &&& is_in_front.
End Queue.
