(* Zadeh's rule. A counter is an automaton with one register, which each arc multiplies and adds
   to. It reads a strategy with one edge picked out. Its register at the end, plus the bonus of the
   edge, is to be [unit] times the number of that edge's entries so far. *)
From Cunningham Require Export Histories.

Record counter_arc := CounterArc { multiplier : Z; addend : Z; counter_state : N }.

(* The bound of_mark * u + of_rival * v >= at_least_value on two registers. *)
Record bound := Bound { of_mark : Z; of_rival : Z; least_value : Z }.

(* Two copies of the counter read a word: one for the marked edge, and one for a rival. *)
Record race := Race {
  for_mark : N; for_rival : N; rival_placed : bool;
  margin : Z }.  (* By how much the rival's register must end ahead, for the layers so far. *)

Record counter := Counter {
  counter_key : keys;
  unit_size : Z;
  first_register : Z;
  counter_arc_of : N -> N -> option slot -> counter_arc;  (* By state, key and picked edge. *)
  bonus : N -> slot -> Z;                                  (* By key and picked edge. *)
  bounds : N -> race -> list bound }.                      (* By the state of the word. *)

(* The counter on a word before its step and after it, for one edge. *)
Record tally := Tally {
  before_step : N; after_step : N; edge_placed : bool;
  difference : Z;  (* Of the two registers. *)
  due : Z }.       (* What that must be at the end. *)

Definition tally_eqb (s t : tally) : bool :=
  (before_step s =? before_step t)%N &&& (after_step s =? after_step t)%N
  &&& Bool.eqb (edge_placed s) (edge_placed t) &&& (difference s =? difference t)
  &&& (due s =? due t).
Definition tally_hash (s : tally) : N :=
  mix (mix (mix (before_step s) (after_step s)) (hash_of_whole (difference s)))
      (hash_of_whole (due s)).
Definition race_eqb (s t : race) : bool :=
  (for_mark s =? for_mark t)%N &&& (for_rival s =? for_rival t)%N
  &&& Bool.eqb (rival_placed s) (rival_placed t) &&& (margin s =? margin t).
Definition race_hash (s : race) : N :=
  mix (mix (for_mark s) (for_rival s)) (hash_of_whole (margin s)).

(* Whether the goal holds of whole numbers, because x p + y q = d goal with x, y >= 0 and d > 0. *)
Definition adds_up (goal p q : bound) (x y d : Z) : bool :=
  (0 <=? x) &&& (0 <=? y) &&& (0 <? d)
  &&& (x * of_mark p + y * of_mark q =? d * of_mark goal)
  &&& (x * of_rival p + y * of_rival q =? d * of_rival goal)
  &&& (d * (least_value goal - 1) <? x * least_value p + y * least_value q).
Definition implied (known : list bound) (goal : bound) : bool :=
  let dot p q := of_mark p * of_mark q + of_rival p * of_rival q in
  let cross p q := of_mark p * of_rival q - of_rival p * of_mark q in
  adds_up goal goal goal 0 0 1
  ||| any (fun p => adds_up goal p p (dot goal p) 0 (dot p p)
                    ||| any (fun q => adds_up goal p q (cross goal q) (cross p goal) (cross p q))
                            known) known.

Section Counter.
  Variables (F : family) (c : counter) (words : automaton symbol).

  Definition bonus_of (key : N) (x : option slot) : Z :=
    match x with Some x => bonus c key x | None => 0 end.
  Definition readings (test : symbol -> bool) : automaton reading :=
    relabelled (reading_of F (counter_key c)) (restricted test words).
  Definition is_settled (s : tally) : bool := negb (edge_placed s) ||| (difference s =? due s).

  (** * 1. At the start every count is 0 *)

  Definition read_start (_ : N) (a : reading) (_ : N) (s : tally) : option (list tally) :=
    Some (map (fun x => let arc := counter_arc_of c (after_step s) (key_now a) x in
                        Tally 0 (counter_state arc) (edge_placed s || is_some x)
                              (multiplier arc * difference s + addend arc)
                              (due s - bonus_of (key_now a) x))
              (placings (edge_placed s) (own_slots a))).
  Definition starts_at_zero : bool :=
    monitors tally_eqb tally_hash (readings (is_start F)) read_start is_settled
             (Tally 0 0 false (first_register c) 0).

  (** * 2. A step adds one to the count of its edge, and nothing to any other *)

  Definition read_step (_ : N) (a : reading) (_ : N) (s : tally) : option (list tally) :=
    let xs := placings (edge_placed s) (own_slots a) in
    let old := counter_arc_of c (before_step s) (key_now a) in
    let new := counter_arc_of c (after_step s) (key_next a) in
    if every (fun x => multiplier (old x) =? multiplier (new x)) xs then
      Some (map (fun x =>
        Tally (counter_state (old x)) (counter_state (new x)) (edge_placed s || is_some x)
              (multiplier (old x) * difference s + addend (new x) - addend (old x))
              (due s + (if is_the_mark a x then unit_size c else 0)
               + bonus_of (key_now a) x - bonus_of (key_next a) x)) xs)
    else None.
  Definition counts_steps : bool :=
    monitors tally_eqb tally_hash (readings is_moving) read_step is_settled (Tally 0 0 false 0 0).

  (** * 3. A rival has entered more often than the mark, or as often if it comes later *)

  Definition read_race (p : N) (a : reading) (q : N) (s : race) : option (list race) :=
    let known := bounds c q s in
    let u := counter_arc_of c (for_mark s) (key_now a) (marked_slot a) in
    let run (rival : option (slot * bool)) :=
      let x := option_map fst rival in
      let v := counter_arc_of c (for_rival s) (key_now a) x in
      (* Counts are whole, so "as often" is "more than one less". *)
      let leeway := match rival with Some (_, true) => unit_size c | _ => 0 end in
      let t := Race (counter_state u) (counter_state v) (rival_placed s || is_some x)
                    (margin s + bonus_of (key_now a) (marked_slot a) - bonus_of (key_now a) x
                     - leeway) in
      let earlier b := Bound (of_mark b * multiplier u) (of_rival b * multiplier v)
                             (least_value b - of_mark b * addend u - of_rival b * addend v) in
      let goals := if (p =? 0)%N &&& rival_placed t then [Bound (-1) 1 (margin t + 1)] else [] in
      (t, every (fun b => implied known (earlier b)) (goals ++ bounds c p t)) in
    let results := map run (placings (rival_placed s) (rival_slots a)) in
    if every snd results then Some (map fst results) else None.
  Definition is_least_entered : bool :=
    let first := Race 0 0 false 0 in
    every (fun b => least_value b <=? (of_mark b + of_rival b) * first_register c)
          (bounds c (final words) first)
    &&& monitors race_eqb race_hash (readings is_moving) read_race (fun _ => true) first.

  Definition counter_ok : bool :=
    (0 <? unit_size c) &&& starts_at_zero &&& counts_steps &&& is_least_entered.
End Counter.
