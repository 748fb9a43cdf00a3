(* What a symbol claims about values, which the judge has to show. Where the class does not settle
   what is claimed, or the symbol makes no sense, the claim is absurd. *)
From Cunningham Require Export Premises.
Local Open Scope Q_scope.

Definition or_absurd {A} (x : option A) (f : A -> list inequality) : list inequality :=
  match x with Some y => f y | None => [absurd] end.

Section Claims.
  Variables (F : family) (m : model) (r : rule_name) (a : symbol).
  Let cl := symbol_class a.

  (* A claim for each node of this layer, by its letter and its owner. *)
  Definition of_nodes (claim : letter -> owner -> list inequality) : list inequality :=
    flat_map (fun k => or_absurd (local_is_node F cl (k, here))
                         (fun b => if b then claim k (row_owner (row_of F k)) else []))
             (letters F).
  (* A claim for each entry that gives the node an edge, by its number and its offer. *)
  Definition of_offers (s : stage) (k : letter) (claim : nat -> terms -> list inequality) :=
    flat_map (fun j => or_absurd (local_has_edge F cl (k, j))
                         (fun b => if b then or_absurd (offer F m Signs a s (k, j)) (claim j)
                                   else []))
             (labels F k).

  (** * Ladders lead to the best node of their fan, for player 0, or to the worst *)

  (* No tie is allowed. So a node that uses a fan and does not switch is at its one best node. *)
  Definition ladder_claims (s : stage) (worst : bool) (x : slot) : list inequality :=
    match entry_of F (fst x) (snd x) with
    | Some (Fan k way lowest highest) =>
        or_absurd (local_rung F cl k way lowest highest) (fun rung =>
          match rung with
          | Rung false =>
              let own := signed worst (rung_worth F m Signs x k) in
              let onward := signed worst (one (Value (Ladder s x) (next_rung way))) in
              [if is_among (skips (setting_at a s)) x then more_than onward own
               else more_than own onward]
          | Rung true | Gap | Beyond => []
          end)
    | _ => []
    end.

  (** * Player 1 can do no better than his answers *)

  Definition answer_claims : list inequality :=
    of_nodes (fun k who =>
      if is_player1 who
      then of_offers Answer k (fun _ worth => [at_least worth (own_value F k)]) else [])
    ++ flat_map (ladder_claims Answer true) (slots_of F is_player1).

  (** * Under a pivot rule the marked edge improves, and no other that is not listed *)

  Definition of_switches (ask : question) (claim : slot -> terms -> list inequality) :=
    or_absurd (local_switches F cl)
              (flat_map (fun x => or_absurd (advantage F m ask a x) (claim x))).
  Definition pivot_claims : list inequality :=
    of_switches Signs (fun x advantage =>
      if is_marked a x then [more_than advantage []]
      else if is_among (rivals a) x ||| is_among (lesser a) x then []
      else [at_least [] advantage]).
  Definition gain_claims : list inequality :=
    of_switches Gains (fun x advantage =>
      if is_among (lesser a) x then [more_than (matching F m (fst x)) advantage]
      else if is_among (rivals a) x then [at_least (matching F m (fst x)) advantage]
      else []).

  (** * Under switch-all a mover improves by its first best edge, and no other node can improve *)

  Definition mover_claims (k : letter) : list inequality :=
    let chosen := pick (next a) k in
    or_absurd (offer F m Signs a Next (k, chosen)) (fun best =>
      more_than best (own_value F k)
      :: of_offers Next k (fun j worth =>
           match Nat.compare j chosen with
           | Lt => [more_than best worth] | Eq => [] | Gt => [at_least best worth]
           end)).
  Definition round_claims : list inequality :=
    of_nodes (fun k who =>
      if negb (is_player0 who) then []
      else if is_mover a k then mover_claims k
      else of_offers Next k (fun _ worth => [at_least (own_value F k) worth]))
    ++ flat_map (ladder_claims Next false) (slots_of F is_player0).

  Definition bound_of (sc : scales) : terms :=
    [(inject_Z (bound_factor sc), Power (Affine (steepness sc) 0 (bound_exponent sc)))].

  Definition claims (ask : question) : list inequality :=
    match ask with
    | Ending => of_nodes (fun k _ => [at_least [] (own_value F k)])
    | Bounds =>
        match m with
        | PriorityMdp _ _ sc => of_nodes (fun k _ => [more_than (bound_of sc) (own_value F k)])
        | Game _ _ | StatedMdp _ => []
        end
    | Signs =>
        (if is_game m then answer_claims else []) ++
        match r with
        | Bland | Cunningham | Dantzig | Zadeh | LeastRecentlyEntered => pivot_claims
        | SwitchAll => round_claims
        end
    | Gains => gain_claims
    end.

  (** * What needs no judge: each node takes an edge that it has, and chance is chance *)

  Definition is_legal (k : letter) (s : setting) : bool :=
    match local_has_edge F cl (k, pick s k) with Some true => true | _ => false end.
  Definition rate_ok (table : list numbers) (k : letter) : bool :=
    let rate := row_rate (numbers_of table k) in
    every is_positive [factor rate; base_i rate; base_n rate] &&&
    match least_geometric a (/ base_i rate) (/ base_n rate) with
    | Some inverse => Qle_bool (factor rate) inverse
    | None => false
    end.
  Definition chances_ok (table : list numbers) (k : letter) (ws : list (nat * name)) : bool :=
    let chances := map (fun w => stated_chance table k ws (fst w)) ws in
    every (Qle_bool 0) chances &&& Qeq_bool (sum chances) 1.
  Definition node_ok (k : letter) : bool :=
    match local_owner F cl k, m with
    | None, _ => false
    | Some Sink, _ => true
    | Some Player0, _ =>
        is_legal k (now a) &&& is_legal k (next a)
        &&& match m with StatedMdp table => rate_ok table k | _ => true end
    | Some Player1, Game _ _ => is_legal k (answer a)
    | Some Player1, _ =>
        match local_edges F cl k (labels F k) with
        | Some ((_ :: _) as ws) =>
            match m with StatedMdp table => chances_ok table k ws | _ => true end
        | _ => false
        end
    end.
  Definition nodes_ok : bool := every node_ok (letters F).
End Claims.
