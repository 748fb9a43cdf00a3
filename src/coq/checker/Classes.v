(* What a layer knows of the family's table without knowing i or n.

   The class of layer i is the pair of its distances, i from the bottom and n - i from the top,
   each counted up to a cap. A question about the table has the answer None where the class does
   not settle it. So a cap that is too low cannot make the checker wrong: it makes it fail. *)
From Cunningham Require Export Basics Priorities.

Inductive distance := Exactly (d : Z) | AtLeast (d : Z).
Record class := Class { from_bottom : distance; from_top : distance }.
(* How many layers at each end are told apart from the rest. *)
Record ends := EndLayers { bottom_cap : Z; top_cap : Z }.

Definition capped (cap d : Z) : distance := if d <? cap then Exactly d else AtLeast cap.
Definition class_of (cs : ends) (n i : Z) : class :=
  Class (capped (bottom_cap cs) i) (capped (top_cap cs) (n - i)).
Definition least (d : distance) : Z := match d with Exactly d | AtLeast d => d end.
Definition distance_eqb (a b : distance) : bool :=
  match a, b with Exactly x, Exactly y | AtLeast x, AtLeast y => x =? y | _, _ => false end.
Definition class_eqb (a b : class) : bool :=
  distance_eqb (from_bottom a) (from_bottom b) &&& distance_eqb (from_top a) (from_top b).
Definition is_bottom (cl : class) : bool := distance_eqb (from_bottom cl) (Exactly 0).
Definition is_top (cl : class) : bool := distance_eqb (from_top cl) (Exactly 0).

Definition level_eqb (x y : level) : bool :=
  match x, y with
  | Const c, Const d | I_plus c, I_plus d | N_plus c, N_plus d => c =? d
  | _, _ => false
  end.
Definition here : level := I_plus 0.
(* x, with the given layer in the place of i. *)
Definition seen_from (layer x : level) : level :=
  match x, layer with
  | I_plus c, Const d => Const (d + c)
  | I_plus c, I_plus d => I_plus (d + c)
  | I_plus c, N_plus d => N_plus (d + c)
  | _, _ => x
  end.

Definition affine_eqb (x y : affine) : bool :=
  (constant x =? constant y) &&& (per_i x =? per_i y) &&& (per_n x =? per_n y).
Definition affine_of (x : level) : affine :=
  match x with Const c => Affine 0 0 c | I_plus c => Affine 0 1 c | N_plus c => Affine 1 0 c end.
Definition plus (x : affine) (d : Z) : affine := Affine (per_n x) (per_i x) (constant x + d).

(* An entry of a letter, by its number. *)
Definition slot := (letter * nat)%type.
Definition slot_eqb (x y : slot) : bool := (fst x =? fst y)%nat &&& (snd x =? snd y)%nat.

(* Where an entry leads. A fan is read as a ladder with a rung in each layer, and is entered at the
   rung in this layer. *)
Inductive link := Absent | Direct (w : name) | Enters (layer : level).

(* What a ladder has in a layer: no node from here on, none here, or a node and perhaps more. *)
Inductive rung := Beyond | Gap | Rung (is_last : bool).

(* Logic with a third answer, None, for "not settled". *)
Definition both (a b : option bool) : option bool :=
  match a, b with
  | Some false, _ | _, Some false => Some false
  | Some true, Some true => Some true
  | _, _ => None
  end.
Fixpoint first_match {A} (test : A -> option bool) (l : list A) : option (option A) :=
  match l with
  | [] => Some None
  | x :: rest => match test x with
                 | Some true => Some (Some x) | Some false => first_match test rest | None => None
                 end
  end.
Fixpoint all_matches {A} (test : A -> option bool) (l : list A) : option (list A) :=
  match l with
  | [] => Some []
  | x :: rest => match test x, all_matches test rest with
                 | Some b, Some others => Some (if b then x :: others else others)
                 | _, _ => None
                 end
  end.

Section Local.
  Variables (F : family) (cl : class).

  (** * Comparisons *)

  (* Whether x <= y in every layer of the class. The difference changes by a fixed amount with each
     layer that is added below this one, and with each that is added above it. *)
  Definition surely_le (x y : affine) : bool :=
    let per_above := per_n y - per_n x in
    let per_below := per_above + (per_i y - per_i x) in
    let (below, above) := (least (from_bottom cl), least (from_top cl)) in
    let smallest := per_below * below + per_above * above + (constant y - constant x) in
    let lacking := Z.max 0 (least_n F - below - above) in
    let grows_by (slope : Z) := (0 <=? slope) &&& (0 <=? smallest + slope * lacking) in
    match from_bottom cl, from_top cl with
    | Exactly _, Exactly _ => 0 <=? smallest
    | AtLeast _, Exactly _ => grows_by per_below
    | Exactly _, AtLeast _ => grows_by per_above
    | AtLeast _, AtLeast _ => grows_by (Z.min per_below per_above)
    end.
  Definition affine_le (x y : affine) : option bool :=
    if surely_le x y then Some true else if surely_le (plus y 1) x then Some false else None.
  Definition local_le (x y : level) : option bool := affine_le (affine_of x) (affine_of y).
  Definition local_eq (x y : level) : option bool := both (local_le x y) (local_le y x).

  (** * The functions of Family.v, on names in the place of nodes *)

  Definition lowest_layer (k : letter) : level :=
    match row_span (row_of F k) with Single => Const 0 | Layers first _ => Const (Z.of_nat first)
    end.
  Definition highest_layer (k : letter) : level :=
    match row_span (row_of F k) with Single => Const 0 | Layers _ gap => N_plus (- Z.of_nat gap)
    end.
  Definition local_is_node (x : name) : option bool :=
    if (fst x <? length (rows F))%nat
    then both (local_le (lowest_layer (fst x)) (snd x)) (local_le (snd x) (highest_layer (fst x)))
    else Some false.
  (* The owner of the letter's node in this layer. Where it has none, that is Sink. *)
  Definition local_owner (k : letter) : option owner :=
    option_map (fun b : bool => if b then row_owner (row_of F k) else Sink)
               (local_is_node (k, here)).

  (* The layer of the letter's node that this layer speaks of: its own, or the single one. *)
  Definition own_layer (k : letter) : level := if is_single F k then Const 0 else here.

  Definition local_named (layer : level) (x : name) : name := (fst x, seen_from layer (snd x)).
  Definition local_same (x y : name) : option bool :=
    if (fst x =? fst y)%nat then local_eq (snd x) (snd y) else Some false.
  Definition local_resolve (layer : level) (x : name) : option name :=
    let y := local_named layer x in
    match first_match (fun alias => local_same (local_named layer (fst alias)) y) (aliases F) with
    | Some (Some alias) => Some (local_named layer (snd alias))
    | Some None => Some y
    | None => None
    end.

  (* Whether the letter has a node in one of the layers from low to high. *)
  Definition local_meets (k : letter) (low high : level) : option bool :=
    if (k <? length (rows F))%nat
    then both (both (local_le low high) (local_le (lowest_layer k) (highest_layer k)))
              (both (local_le low (highest_layer k)) (local_le (lowest_layer k) high))
    else Some false.
  (* Whether the ladder of a fan has a node from this layer on. All nodes of a letter share one
     ladder, so its far end must not depend on i. *)
  Definition local_has_rungs (k : letter) (way : direction) (lowest highest layer : level) :=
    match way, lowest, highest with
    | Up, _, I_plus _ | Down, I_plus _, _ => None
    | Up, _, _ => local_meets k layer highest
    | Down, _, _ => local_meets k lowest layer
    end.
  Definition next_rung (way : direction) : level := I_plus match way with Up => 1 | Down => -1 end.
  Definition local_rung (k : letter) (way : direction) (lowest highest : level) : option rung :=
    match local_has_rungs k way lowest highest here with
    | Some false => Some Beyond
    | Some true =>
        match local_is_node (k, here) with
        | Some false => Some Gap
        | Some true => option_map (fun more => Rung (negb more))
                                  (local_has_rungs k way lowest highest (next_rung way))
        | None => None
        end
    | None => None
    end.

  (* Where an entry leads from the node in [own_layer], if there is such a node. *)
  Definition local_link (x : slot) : option link :=
    let layer := own_layer (fst x) in
    match entry_of F (fst x) (snd x) with
    | None => Some Absent
    | Some (To y) =>
        match local_resolve layer y with
        | Some w => option_map (fun b : bool => if b then Direct w else Absent) (local_is_node w)
        | None => None
        end
    | Some (Fan k way lowest highest) =>
        let near := seen_from layer match way with Up => lowest | Down => highest end in
        option_map (fun b : bool => if b then Enters near else Absent)
                   (local_has_rungs k way lowest highest near)
    end.
  Definition local_has_edge (x : slot) : option bool :=
    option_map (fun l => match l with Absent => false | _ => true end) (local_link x).
  (* The labels and targets of that node's edges, unless it has a fan. *)
  Fixpoint local_edges (k : letter) (js : list nat) : option (list (nat * name)) :=
    match js with
    | [] => Some []
    | j :: rest => match local_link (k, j), local_edges k rest with
                   | Some Absent, Some others => Some others
                   | Some (Direct w), Some others => Some ((j, w) :: others)
                   | _, _ => None
                   end
    end.

  (** * The edges of player 0 that stand in this layer, if each slot has at most one *)

  Definition slots_of (who : owner -> bool) : list slot :=
    flat_map (fun k => if who (row_owner (row_of F k)) then map (pair k) (labels F k) else [])
             (letters F).
  Definition is_player0 (o : owner) : bool := match o with Player0 => true | _ => false end.
  Definition is_player1 (o : owner) : bool := match o with Player1 => true | _ => false end.

  Definition local_stands (x : slot) : option bool :=
    match entry_of F (fst x) (snd x) with
    | Some (Fan k _ lowest highest) =>
        if is_single F (fst x)
        then both (local_is_node (k, here))
                  (both (local_le (seen_from (Const 0) lowest) here)
                        (local_le here (seen_from (Const 0) highest)))
        else None
    | _ => both (local_is_node (fst x, here)) (local_has_edge x)
    end.
  Definition local_switches : option (list slot) := all_matches local_stands (slots_of is_player0).

  (** * The ordering and the start *)

  Definition local_speaks_of (k : letter) (c : choice) : option bool :=
    if (choice_letter c =? k)%nat
    then match choice_layer c with
         | None => Some true
         | Some x => local_eq (own_layer k) (seen_from (own_layer k) x)
         end
    else Some false.
  Definition local_lists (x : slot) (c : choice) : option bool :=
    if slot_eqb x (choice_letter c, choice_label c) then
      let others := filter (overrides c) (flat_map sweep_choices (sweeps F)) in
      both (local_speaks_of (fst x) c)
           (option_map (fun found => match found with Some _ => false | None => true end)
                       (first_match (local_speaks_of (fst x)) others))
    else Some false.

  (* The number of a sweep, and that of a choice in it. *)
  Record place := Place { place_sweep : nat; place_choice : nat }.
  Definition sweep_at (j : nat) : sweep := nth j (sweeps F) (Sweep Up []).
  Definition places : list (place * choice) :=
    flat_map (fun j => let own := sweep_choices (sweep_at j) in
                       combine (map (Place j) (seq 0 (length own))) own)
             (seq 0 (length (sweeps F))).
  (* Where the ordering has the edge that stands in this slot, if it has it exactly once. *)
  Definition local_place (x : slot) : option place :=
    match all_matches (fun p => local_lists x (snd p)) places with
    | Some [p] => Some (fst p)
    | _ => None
    end.

  (* The label of the first edge of player 0's node in this layer, or 0 if she has none. *)
  Definition local_start (k : letter) : option nat :=
    match local_owner k with
    | Some Player0 =>
        let gives c := both (local_speaks_of k c) (local_has_edge (k, choice_label c)) in
        match first_match gives (rev (starts F) ++ map (Choice k None) (labels F k)) with
        | Some (Some c) => Some (choice_label c)
        | _ => None
        end
    | Some _ => Some O
    | None => None
    end.
End Local.
