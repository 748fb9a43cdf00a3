(* What a layer knows of the family's table without knowing i or n.

   The class of layer i is the pair of its distances, i from the bottom and n - i from the top,
   each counted up to a cap. A question about the table has the answer None where the class does
   not settle it. So a cap that is too low cannot make the checker wrong: it makes it fail. *)
From Cunningham Require Export Basics.

Inductive distance := Exactly (d : Z) | AtLeast (d : Z).
Record class := Class { from_bottom : distance; from_top : distance }.
(* How many layers at each end are told apart from the rest. *)
Record ends := EndLayers { bottom_cap : Z; top_cap : Z }.

Definition capped (cap d : Z) : distance := if d <? cap then Exactly d else AtLeast cap.
Definition class_of (cs : ends) (n i : Z) : class :=
  Class (capped (bottom_cap cs) i) (capped (top_cap cs) (n - i)).
Definition distance_eqb (a b : distance) : bool :=
  match a, b with Exactly x, Exactly y | AtLeast x, AtLeast y => x =? y | _, _ => false end.
Definition class_eqb (a b : class) : bool :=
  distance_eqb (from_bottom a) (from_bottom b) &&& distance_eqb (from_top a) (from_top b).
Definition affine_eqb (x y : affine) : bool :=
  match x, y with
  | Const c, Const d | I_plus c, I_plus d | N_plus c, N_plus d => c =? d
  | _, _ => false
  end.

Definition constant (x : affine) : Z := match x with Const c | I_plus c | N_plus c => c end.
Definition plus (x : affine) (d : Z) : affine :=
  match x with Const c => Const (c + d) | I_plus c => I_plus (c + d) | N_plus c => N_plus (c + d)
  end.
Definition here : affine := I_plus 0.
(* x, of slope K, with the given layer in the place of i. *)
Definition seen_from (K : Z) (layer x : affine) : affine :=
  match x, layer with
  | I_plus c, Const d => Const (K * d + c)
  | I_plus c, I_plus d => I_plus (K * d + c)
  | I_plus c, N_plus d => N_plus (K * d + c)
  | _, _ => x
  end.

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

Section Local.
  Variables (F : family) (cl : class).

  Definition least (d : distance) : Z := match d with Exactly d | AtLeast d => d end.
  (* A lower bound on y - x at slope 1, leaving their constants aside. *)
  Definition least_gap (x y : affine) : option Z :=
    match x, y, from_bottom cl, from_top cl with
    | Const _, Const _, _, _ | I_plus _, I_plus _, _, _ | N_plus _, N_plus _, _, _ => Some 0
    | Const _, I_plus _, below, _ => Some (least below)
    | I_plus _, N_plus _, _, above => Some (least above)
    | Const _, N_plus _, below, above => Some (Z.max (least_n F) (least below + least above))
    | I_plus _, Const _, Exactly below, _ => Some (- below)
    | N_plus _, I_plus _, _, Exactly above => Some (- above)
    | N_plus _, Const _, Exactly below, Exactly above => Some (- (below + above))
    | _, _, _, _ => None
    end.
  (* Whether x <= y, at slope K >= 0, in every layer of the class. *)
  Definition surely_le (K : Z) (x y : affine) : bool :=
    match least_gap x y with
    | Some gap => constant x <=? K * gap + constant y
    | None => (K =? 0) &&& (constant x <=? constant y)
    end.
  Definition local_le (K : Z) (x y : affine) : option bool :=
    if surely_le K x y then Some true else if surely_le K (plus y 1) x then Some false else None.
  Definition local_eq (x y : affine) : option bool := both (local_le 1 x y) (local_le 1 y x).

  (* The functions of Statement.v, on names in the place of nodes. *)
  Definition local_is_node (x : name) : option bool :=
    if (fst x <? length (rows F))%nat then
      match row_span (row_of F (fst x)) with
      | Single => local_eq (snd x) (Const 0)
      | Layers first gap => both (local_le 1 (Const (Z.of_nat first)) (snd x))
                                 (local_le 1 (snd x) (N_plus (- Z.of_nat gap)))
      end
    else Some false.
  Definition local_named (layer : affine) (x : name) : name := (fst x, seen_from 1 layer (snd x)).
  Definition local_same (x y : name) : option bool :=
    if (fst x =? fst y)%nat then local_eq (snd x) (snd y) else Some false.
  Definition local_target (layer : affine) (x : name) : option name :=
    let y := local_named layer x in
    match first_match (fun alias => local_same (local_named layer (fst alias)) y) (aliases F) with
    | Some (Some alias) => Some (local_named layer (snd alias))
    | Some None => Some y
    | None => None
    end.
  (* The targets that are nodes. *)
  Fixpoint local_targets (layer : affine) (xs : list name) : option (list name) :=
    match xs with
    | [] => Some []
    | x :: rest =>
        match local_target layer x, local_targets layer rest with
        | Some w, Some ws =>
            option_map (fun b : bool => if b then w :: ws else ws) (local_is_node w)
        | _, _ => None
        end
    end.
  Definition local_out (x : name) : option (moves name) :=
    match local_is_node x, row_targets (row_of F (fst x)) with
    | Some false, _ | _, Ends => Some Sink
    | None, _ => None
    | Some true, Player0 w0 w1 =>
        match local_target (snd x) w0, local_target (snd x) w1 with
        | Some u0, Some u1 => Some (Pick u0 u1)
        | _, _ => None
        end
    | Some true, Player1 ws => option_map branch (local_targets (snd x) ws)
    end.
  Definition local_priority (x : name) : affine :=
    seen_from (slope F) (snd x) (row_priority (row_of F (fst x))).
  Definition local_applies (c : choice) : option bool :=
    both (local_is_node (choice_letter c, here))
         (match choice_layer c with None => Some true | Some layer => local_eq here layer end).
  Definition local_listed (c : choice) : option bool :=
    let others := filter (overrides c) (flat_map sweep_choices (sweeps F)) in
    both (local_applies c)
         (option_map (fun found => match found with Some _ => false | None => true end)
                     (first_match local_applies others)).
  Definition local_start (k : nat) : option bool :=
    let test c := if (choice_letter c =? k)%nat then local_applies c else Some false in
    option_map (fun found => match found with Some c => choice_label c | None => false end)
               (first_match test (rev (starts F))).
End Local.
