(* What all pivot rules share: the mark is on one edge, the step switches that edge, and each layer
   can tell which of its edges come before the mark in the ordering. For Bland's, Cunningham's and
   Dantzig's rule that is all: no rival may come before it. *)
From Cunningham Require Export Symbols.

Section Pivots.
  Variables (F : family) (a : symbol).
  Let cl := symbol_class a.

  (* How the edge at this place in this layer stands to that of a pointer, in the ordering. *)
  Definition compare_with (p : place) (t : tag) (s : spot) : comparison :=
    match Nat.compare (place_sweep p) (tag_sweep t), s, sweep_direction (sweep_at F (tag_sweep t))
    with
    | Eq, Here _ choice, _ => Nat.compare (place_choice p) choice
    | Eq, Above, Up | Eq, Below, Down => Lt
    | Eq, Above, Down | Eq, Below, Up => Gt
    | different, _, _ => different
    end.
  (* Cunningham's rule meets an edge that is not behind its last switch only after going round. *)
  Definition is_wrapped (p : place) : bool :=
    match previous a with
    | Nowhere => false
    | Pointer t s => match compare_with p t s with Gt => false | Lt | Eq => true end
    end.
  (* Whether the edge in this slot comes after the mark, going round from the last switch. *)
  Definition comes_later (x : slot) : bool :=
    match local_place F cl x, mark a with
    | Some p, Pointer t s =>
        if Bool.eqb (is_wrapped p) (wraps t)
        then match compare_with p t s with Gt => true | Lt | Eq => false end
        else is_wrapped p
    | _, _ => false
    end.

  Definition mark_ok (own : list slot) : bool :=
    match mark a with
    | Nowhere => is_empty (rivals a) &&& is_empty (lesser a)
    | Pointer _ (Above | Below) => true
    | Pointer t (Here x choice) =>
        is_among own x
        &&& fan_eqb (tag_fan t) (if is_spread F (fst x) (snd x) then Some x else None)
        &&& match local_place F cl x with
            | Some p => (place_sweep p =? tag_sweep t)%nat &&& (place_choice p =? choice)%nat
                        &&& Bool.eqb (is_wrapped p) (wraps t)
            | None => false
            end
    end.

  (* The entry that is picked anew in this layer. A single node's pick is in layer 0. *)
  Definition picked : option slot :=
    match mark a with
    | Pointer (Tag _ _ (Some x)) _ => if is_bottom cl then Some x else None
    | Pointer _ (Here x _) => Some x
    | _ => None
    end.
  Definition pick_after (k : letter) : nat :=
    match picked with
    | Some (l, j) => if (k =? l)%nat then j else pick (now a) k
    | None => pick (now a) k
    end.
  (* A switch into a fan skips the layers below its target. *)
  Definition skips_after (x : slot) : bool :=
    match mark a with
    | Pointer t s => if fan_eqb (tag_fan t) (Some x) then spot_eqb s Above
                     else is_among (skips (now a)) x
    | Nowhere => is_among (skips (now a)) x
    end.
  Definition goes_up (x : slot) : bool :=
    match entry_of F (fst x) (snd x) with Some (Fan _ Down _ _) => false | _ => true end.

  Definition pivot_ok : bool :=
    match local_switches F cl with
    | Some own =>
        mark_ok own
        &&& every (fun x => match local_place F cl x with Some _ => true | None => false end) own
        &&& every (fun k => (pick (next a) k =? pick_after k)%nat) (letters F)
        &&& every (fun x => goes_up x &&& Bool.eqb (is_among (skips (next a)) x) (skips_after x))
                  (slots_of F is_player0)
    | None => false
    end.

  Definition rivals_later : bool := every comes_later (rivals a).
End Pivots.
