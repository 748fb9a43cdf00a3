(* A layered family, as its file gives it, and its member with n layers. The paper has one family,
   whose members are the graphs G_n of Section 2.3. Table.v gives a family, with examples. *)
From Coq Require Export List Bool ZArith QArith.
Export ListNotations.
Open Scope Z_scope.

(** * The table *)

(* Letters are numbered from 0, in the order of their rows. *)
Definition letter := nat.

(* The layer c, i + c or n + c, where i is the layer of the node that speaks. *)
Inductive level := Const (c : Z) | I_plus (c : Z) | N_plus (c : Z).

(* The paper's a_(i+1) is (a_, I_plus 1). *)
Definition name := (letter * level)%type.

Inductive direction := Up | Down.

(* An entry gives a node one edge, or a fan: an edge to each node of a letter in a range of layers.
   The edges of a fan come in the given direction. *)
Inductive entry :=
| To (x : name)
| Fan (k : letter) (way : direction) (lowest highest : level).

(* A single node stands in layer 0. Other letters have the layers from first to n - gap. *)
Inductive span := Single | Layers (first gap : nat).

(* In an MDP, chance takes the place of player 1 (Section 3.2). A play stays at a sink for ever. *)
Inductive owner := Player0 | Player1 | Sink.

(* What all nodes of a letter have in common, as in a row of the paper's Figure 2. *)
Record row := Row { row_span : span; row_owner : owner; row_entries : list entry }.

(* The edges that one entry gives all nodes of a letter, or only the node in one layer. Entries are
   numbered from 0, and that number is the label of their edges. The paper's e_1^1 is
   Choice e_ (Some (Const 1)) 1. *)
Record choice := Choice { choice_letter : letter; choice_layer : option level; choice_label : nat }.

(* A part of the ordering, which goes through the layers, and in each through its choices. *)
Record sweep := Sweep { sweep_direction : direction; sweep_choices : list choice }.

Record family := {
  least_n : Z;
  rows : list row;
  aliases : list (name * name);  (* A name past an end, and the node that it stands for. *)
  sweeps : list sweep;           (* The ordering, such as the paper's (1). *)
  starts : list choice }.        (* The first strategy or policy. *)

(** * Graphs *)

(* The paper's a_2 is (a_, 2). *)
Definition node := (letter * Z)%type.
Definition letter_of (v : node) : letter := fst v.
Definition layer_of (v : node) : Z := snd v.

(* The paper's a_2^1 is Edge (a_, 2) 1 (g_, 2). *)
Record edge := Edge { source : node; label : nat; target : node }.

Definition same_node (v w : node) : bool :=
  (letter_of v =? letter_of w)%nat && (layer_of v =? layer_of w).
Definition same_edge (e f : edge) : bool :=
  same_node (source e) (source f) && (label e =? label f)%nat && same_node (target e) (target f).

(* A strategy (Section 2.1) or policy (Section 3.1) picks an edge at each node. Only a player's own
   nodes matter. *)
Definition policy := node -> edge.

Record graph := {
  nodes : list node;
  owner_of : node -> owner;
  edges : node -> list edge;
  ordering : list edge;  (* Of player 0's edges, the least first. *)
  start : policy }.

(** * The member with n layers *)

(* The numbers from first to last, with both. *)
Definition range (first last : Z) : list Z :=
  map (fun d => first + Z.of_nat d) (seq 0 (Z.to_nat (last + 1 - first))).
Definition along (way : direction) (layers : list Z) : list Z :=
  match way with Up => layers | Down => rev layers end.

Section Member.
  Variables (F : family) (n : Z).

  Definition at_layer (i : Z) (x : level) : Z :=
    match x with Const c => c | I_plus c => i + c | N_plus c => n + c end.
  Definition named (i : Z) (x : name) : node := (fst x, at_layer i (snd x)).

  Definition letters : list letter := seq 0 (length (rows F)).
  Definition row_of (k : letter) : row := nth k (rows F) (Row Single Sink []).
  Definition is_single (k : letter) : bool :=
    match row_span (row_of k) with Single => true | Layers _ _ => false end.

  Definition is_node (v : node) : bool :=
    (letter_of v <? length (rows F))%nat &&
    match row_span (row_of (letter_of v)) with
    | Single => layer_of v =? 0
    | Layers first gap => (Z.of_nat first <=? layer_of v) && (layer_of v <=? n - Z.of_nat gap)
    end.
  Definition member_nodes : list node := filter is_node (list_prod letters (range 0 n)).

  (* What is no node counts as a sink. No edge leads there. *)
  Definition member_owner (v : node) : owner :=
    if is_node v then row_owner (row_of (letter_of v)) else Sink.

  (* What the name x stands for in layer i. *)
  Definition resolve (i : Z) (x : name) : node :=
    match find (fun alias => same_node (named i (fst alias)) (named i x)) (aliases F) with
    | Some alias => named i (snd alias)
    | None => named i x
    end.

  (* Where an entry leads from layer i. An edge is left out if it names no node, as that from
     F_1 to d_1 in the paper. *)
  Definition targets (i : Z) (x : entry) : list node :=
    filter is_node
      match x with
      | To w => [resolve i w]
      | Fan k way lowest highest =>
          map (fun j => (k, j)) (along way (range (at_layer i lowest) (at_layer i highest)))
      end.

  Definition entry_of (k : letter) (j : nat) : option entry := nth_error (row_entries (row_of k)) j.
  Definition labels (k : letter) : list nat := seq 0 (length (row_entries (row_of k))).

  (* The edges of v with the label j. *)
  Definition labelled (v : node) (j : nat) : list edge :=
    match member_owner v, entry_of (letter_of v) j with
    | Sink, _ | _, None => []
    | _, Some x => map (Edge v j) (targets (layer_of v) x)
    end.
  Definition member_edges (v : node) : list edge := flat_map (labelled v) (labels (letter_of v)).

  (* An edge stands in the layer of its source. But a single node has no layer of its own, so the
     edges of its fan stand in the layers of their targets. *)
  Definition is_spread (k : letter) (j : nat) : bool :=
    match entry_of k j with Some (Fan _ _ _ _) => is_single k | _ => false end.
  Definition home (e : edge) : Z :=
    layer_of (if is_spread (letter_of (source e)) (label e) then target e else source e).

  (* A choice speaks of the nodes of its letter, or of the one in its layer if it names a layer. *)
  Definition speaks_of (c : choice) (v : node) : bool :=
    (choice_letter c =? letter_of v)%nat &&
    match choice_layer c with None => true | Some x => layer_of v =? at_layer (layer_of v) x end.

  (* In the ordering, a whole letter's choice passes over an edge that is named with its layer. *)
  Definition overrides (c d : choice) : bool :=
    match choice_layer c, choice_layer d with
    | None, Some _ => (choice_label c =? choice_label d)%nat
    | _, _ => false
    end.
  Definition lists (c : choice) (v : node) : bool :=
    speaks_of c v &&
    negb (existsb (fun d => overrides c d && speaks_of d v) (flat_map sweep_choices (sweeps F))).

  (* The edges that a choice of the ordering has in layer i. *)
  Definition listed (i : Z) (c : choice) : list edge :=
    let v := (choice_letter c, if is_spread (choice_letter c) (choice_label c) then 0 else i) in
    if lists c v then filter (fun e => home e =? i) (labelled v (choice_label c)) else [].

  (* One sweep after the other. *)
  Definition member_ordering : list edge :=
    flat_map (fun s => flat_map (fun i => flat_map (listed i) (sweep_choices s))
                                (along (sweep_direction s) (range 0 n)))
             (sweeps F).

  (* The last of the starts that gives v an edge wins. Without one, v takes its first edge. *)
  Definition member_start : policy := fun v =>
    let given c := if speaks_of c v then labelled v (choice_label c) else [] in
    hd (Edge v 0 v) (flat_map given (rev (starts F)) ++ member_edges v).

  Definition member : graph := {|
    nodes := member_nodes;
    owner_of := member_owner;
    edges := member_edges;
    ordering := member_ordering;
    start := member_start |}.
End Member.
