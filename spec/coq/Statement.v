(* What the theorems on games and MDPs mean. Equality of rationals (Q) is written ==. *)
From Coq Require Export List Bool ZArith QArith.
Export ListNotations.
Open Scope Z_scope.

(** * A family, as its file gives it. Letters are numbered from 0. *)
(* As a layer c, i + c or n + c. As a priority c, Ki + c or Kn + c, where K is the slope. *)
Inductive affine := Const (c : Z) | I_plus (c : Z) | N_plus (c : Z).
Definition name := (nat * affine)%type.
Inductive span := Single | Layers (first gap : nat).  (* Layer 0, or first to n - gap. *)
Inductive targets := Ends | Player0 (w0 w1 : name) | Player1 (ws : list name).
Record row := Row { row_span : span; row_priority : affine; row_targets : targets }.
(* Edge 0 (false) or 1 (true) at all nodes of a letter, or only at that in one layer. *)
Record choice := Choice { choice_letter : nat; choice_layer : option affine; choice_label : bool }.
(* In the ordering, the choice c of a whole letter passes over an edge that d names by its layer. *)
Definition overrides (c d : choice) : bool := match choice_layer c, choice_layer d with
  | None, Some _ => Nat.eqb (choice_letter c) (choice_letter d)
                    && Bool.eqb (choice_label c) (choice_label d)
  | _, _ => false end.
Record sweep := Sweep { upwards : bool; sweep_choices : list choice }.
Inductive pivot_rule := Cunningham | Bland.
Record family := { least_n : Z; rule : pivot_rule; sweeps : list sweep; starts : list choice;
  slope : Z; rows : list row; aliases : list (name * name); sink_priority : Z; rewards_from : Z }.

(** * Its member with n layers. A node is a letter and a layer. *)
Definition node := (nat * Z)%type.
Definition edge := (node * bool)%type.
Definition policy := node -> bool.
Definition same_node (v w : node) : bool := (fst v =? fst w)%nat && (snd v =? snd w).
(* A play ends, has one way on, or meets player 0 (Pick), or player 1 or chance (Fork). *)
Inductive moves (A : Type) := Sink | Go (w : A) | Pick (w0 w1 : A) | Fork (rare w : A) (l : list A).
Arguments Sink {A}. Arguments Go {A}. Arguments Pick {A}. Arguments Fork {A}.
Definition branch {A} (ws : list A) : moves A :=
  match ws with [] => Sink | [w] => Go w | rare :: w :: l => Fork rare w l end.
Section Member.
  Variables (F : family) (n : Z).
  Definition at_layer (K i : Z) (x : affine) : Z :=
    match x with Const c => c | I_plus c => K * i + c | N_plus c => K * n + c end.
  Definition layers : list Z := map Z.of_nat (seq 0 (Z.to_nat (n + 1))).
  Definition row_of (k : nat) : row := nth k (rows F) (Row Single (Const 0) Ends).
  Definition is_node (v : node) : bool := (fst v <? length (rows F))%nat &&
    match row_span (row_of (fst v)) with
    | Single => snd v =? 0
    | Layers first gap => (Z.of_nat first <=? snd v) && (snd v <=? n - Z.of_nat gap) end.
  Definition nodes : list node := filter is_node (list_prod (seq 0 (length (rows F))) layers).
  Definition named (i : Z) (x : name) : node := (fst x, at_layer 1 i (snd x)).
  (* Where an edge from layer i leads. Player 1 has only those of his edges that name a node. *)
  Definition target (i : Z) (x : name) : node :=
    match find (fun alias => same_node (named i (fst alias)) (named i x)) (aliases F) with
    | Some alias => named i (snd alias) | None => named i x end.
  Definition out (v : node) : moves node :=
    match is_node v, row_targets (row_of (fst v)) with
    | true, Player0 w0 w1 => Pick (target (snd v) w0) (target (snd v) w1)
    | true, Player1 ws => branch (filter is_node (map (target (snd v)) ws))
    | _, _ => Sink end.
  Definition priority (v : node) : Z := match out v with
    | Sink => sink_priority F | _ => at_layer (slope F) (snd v) (row_priority (row_of (fst v))) end.
  Definition applies (i : Z) (c : choice) : bool := is_node (choice_letter c, i) &&
    match choice_layer c with None => true | Some layer => i =? at_layer 1 i layer end.
  Definition listed (i : Z) (c : choice) : bool := applies i c &&
    negb (existsb (applies i) (filter (overrides c) (flat_map sweep_choices (sweeps F)))).
  Definition edges_at (sw : sweep) (i : Z) : list edge :=
    map (fun c => (choice_letter c, i, choice_label c)) (filter (listed i) (sweep_choices sw)).
  Definition ordering : list edge := flat_map (fun sw =>
    flat_map (edges_at sw) (if upwards sw then layers else rev layers)) (sweeps F).
  Definition start : policy := fun v =>  (* The last entry that applies wins. *)
    match find (fun c => (choice_letter c =? fst v)%nat && applies (snd v) c) (rev (starts F)) with
    | Some c => choice_label c | None => false end.
End Member.

(** * The rule, for any states with valuations, improving edges and switches *)
Section Rule.
  Context {state valuation : Type} (has_value : state -> valuation -> Prop).
  Variables (improves : state -> valuation -> edge -> Prop) (next : state -> edge -> state -> Prop).
  (* Both rules take the first improving edge e of a queue. Cunningham's goes on behind it. *)
  Definition requeue (r : pivot_rule) (passed : list edge) (e : edge) (rest : list edge) :=
    match r with Cunningham => rest ++ passed ++ [e] | Bland => passed ++ e :: rest end.
  (* From this state and queue, the rule makes these switches and stops. *)
  Inductive run (r : pivot_rule) : state -> list edge -> list edge -> Prop :=
  | run_stop s val queue : has_value s val -> Forall (fun e => ~ improves s val e) queue ->
      run r s queue []
  | run_switch s val passed e rest s' later : has_value s val ->
      Forall (fun e => ~ improves s val e) passed -> improves s val e -> next s e s' ->
      run r s' (requeue r passed e rest) later -> run r s (passed ++ e :: rest) (e :: later).
  (* There is a run, and every run makes exactly this many switches. *)
  Definition takes (F : family) (n : Z) (first : state) (count : Z) : Prop :=
    (exists l, run (rule F) first (ordering F n) l) /\
    forall l, run (rule F) first (ordering F n) l -> Z.of_nat (length l) = count.
End Rule.
Definition switch (s : policy) (e : edge) v := if same_node v (fst e) then snd e else s v.
Definition switched (s : policy) (e : edge) (s' : policy) : Prop := s' = switch s e.
(* An edge of player 0 improves if it leads to a better value than her present edge. *)
Definition improving {A} (less : A -> A -> Prop) (out : node -> moves node) (s : policy)
                     (val : node -> A) (e : edge) : Prop := match out (fst e) with
  | Pick w0 w1 => less (val (if s (fst e) then w1 else w0)) (val (if snd e then w1 else w0))
  | _ => False end.

(** * Games (Section 2) *)
Section Game.
  Variables (out : node -> moves node) (priority : node -> nat).
  (* The priority of the cycle node, the higher ones on the path to it, and that path's length. *)
  Definition valuation : Type := nat * list nat * nat.
  Definition rew (p : nat) : Z := if Nat.even p then Z.of_nat p else - Z.of_nat p.
  Definition times (p : nat) (l : list nat) : nat := count_occ Nat.eq_dec l p.
  Definition worse : valuation -> valuation -> Prop := fun '(p, l, e) '(q, m, f) =>
    rew p < rew q \/ p = q /\
    ((exists r, (forall h, r < h -> times h l = times h m) /\
                if Nat.even r then times r l < times r m else times r m < times r l) \/
     (forall h, times h l = times h m) /\ if Nat.even p then f < e else e < f)%nat.
  (* Player 1's strategy tau numbers his successors from 0. The sink has a loop. *)
  Definition move (s : policy) (tau : node -> nat) (v : node) : node := match out v with
    | Sink => v | Go w => w | Pick w0 w1 => if s v then w1 else w0
    | Fork r w ws => nth (tau v) (r :: w :: ws) r end.
  Fixpoint walk (next : node -> node) (v : node) (path : list node) (w : node) : Prop :=
    match path with [] => v = w | u :: rest => v = u /\ walk next (next v) rest w end.
  Inductive valued (next : node -> node) (v : node) : valuation -> Prop :=
  | play path top cycle : walk next v path top -> walk next (next top) cycle top ->
      NoDup (top :: path) -> NoDup (top :: cycle) ->
      (forall u, In u cycle -> priority u <= priority top)%nat -> valued next v
      (priority top, filter (Nat.ltb (priority top)) (map priority path), length path).
  (* Xi holds the valuations under an optimal counter-strategy to s. *)
  Definition game_valuation (s : policy) (Xi : node -> valuation) : Prop :=
    (exists tau, forall v, valued (move s tau) v (Xi v)) /\
    forall tau v other, valued (move s tau) v other -> ~ worse other (Xi v).
End Game.
Definition game_takes (F : family) (n count : Z) : Prop :=
  takes (game_valuation (out F n) (fun v => Z.to_nat (priority F n v)))
        (improving worse (out F n)) switched F n (start F n) count.

(** * MDPs (Section 3). The value of a node is the expected total reward up to the sink. *)
Definition sum (l : list Q) : Q := fold_right Qplus 0%Q l.
Definition mean (l : list Q) : Q := sum l / inject_Z (Z.of_nat (length l)).
Definition reward (F : family) (n from : Z) (N : Q) (v : node) : Q :=
  if from <=? priority F n v then (- N) ^ (priority F n v - from) else 0.
Definition mdp_value (eps : Q) (out : node -> moves node) (reward : node -> Q) (s : policy)
                     (val : node -> Q) : Prop := forall v, val v == match out v with
  | Sink => 0 | Go w => reward v + val w | Pick w0 w1 => reward v + val (if s v then w1 else w0)
  | Fork rare w ws => reward v + eps * val rare + (1 - eps) * mean (map val (w :: ws)) end.
Definition mdp_takes (F : family) (n : Z) (N eps : Q) (count : Z) : Prop :=
  takes (mdp_value eps (out F n) (reward F n (rewards_from F) N))
        (improving Qlt (out F n)) switched F n (start F n) count.
