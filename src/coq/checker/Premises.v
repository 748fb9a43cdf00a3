(* What the judge may assume in a layer: the equations of its nodes, and what is known of rewards
   and powers. Where the class does not settle something, there is no premise about it.

   In an MDP from priorities, a fork is a node of chance with several edges. Its value is its
   reward, plus the mean over its common edges, plus its noise. *)
From Cunningham Require Export Inequalities Symbols StatedMDP.
Local Open Scope Q_scope.

(* The theorem holds for N >= base_per_n n + base_constant and, in an MDP, for
   0 < epsilon <= N^-(steepness n + epsilon_exponent). There values are smaller in size than
   bound_factor N^(steepness n + bound_exponent). *)
Record scales := Scales {
  base_per_n : Z; base_constant : Z;
  steepness : Z; epsilon_exponent : Z; bound_factor : Z; bound_exponent : Z }.
Definition least_base (sc : scales) (n : Z) : Z := base_per_n sc * n + base_constant sc.

(* Where the values come from. In a game a node earns (-N)^priority, for a great N. *)
Inductive model :=
| Game (priorities : list affine) (sc : scales)
| PriorityMdp (priorities : list affine) (rewards_from : Z) (sc : scales)
| StatedMdp (table : list numbers).
Definition is_game (m : model) : bool := match m with Game _ _ => true | _ => false end.

(* The four questions that are put to the judge. *)
Inductive question :=
| Ending  (* Does every node reach the sink? Here a value never falls along a play. *)
| Bounds  (* Are the values below their bound? Here only the sizes of rewards are known. *)
| Signs   (* Are the marks and answers right? *)
| Gains.  (* Is the marked edge the one with the greatest gain? *)

(* Facts that hold in all layers of a class. There are too many to list, so a proof names those
   that it needs. *)
Inductive reason :=
| Positive (x : quantity)
| Dominates (low high : affine) (gap : nat)
| CountBelow (exponent : affine)
| Exceeds (of_gain : bool) (high low : Q * Q)  (* Two geometric terms, each by its two bases. *)
| Same (t : track) (layer : level) (negated : bool).

Definition one (x : quantity) : terms := [(1, x)].
Definition value_of (w : name) : terms := one (Value (Node (fst w)) (snd w)).
Definition signed (negated : bool) : terms -> terms := scaled (if negated then -1 else 1).
Definition setting_at (a : symbol) (s : stage) : setting :=
  match s with Now => now a | Next => next a | Answer => answer a end.

Section Premises.
  Variables (F : family) (m : model) (ask : question) (a : symbol).
  Let cl := symbol_class a.

  Definition own_value (k : letter) : terms := value_of (k, own_layer F k).

  (** * Rewards *)

  (* With priorities, all edges of a node earn alike. *)
  Definition reward_of (x : slot) : quantity :=
    match m with
    | StatedMdp _ =>
        Value (Reward x) (if is_spread F (fst x) (snd x) then here else own_layer F (fst x))
    | _ => Value (Reward (fst x, O)) (own_layer F (fst x))
    end.
  Definition earned (x : slot) : terms := match ask with Ending => [] | _ => one (reward_of x) end.

  Definition exponent_of (priorities : list affine) (from : Z) (k : letter) : affine :=
    let p := nth k priorities (Affine 0 0 0) in
    Affine (per_n p) (if is_single F k then 0 else per_i p) (constant p - from).
  Definition power_rows (priorities : list affine) (from : Z) (k : letter) : list inequality :=
    let e := exponent_of priorities from k in
    let own := one (reward_of (k, O)) in
    match affine_le F cl (Affine 0 0 0) e, ask with
    | None, _ => []
    | Some false, _ => equal own []
    | Some true, Bounds =>
        [at_least (one (Power e)) own; at_least own (signed true (one (Power e)))]
    | Some true, _ =>
        if Z.even (per_n e) &&& Z.even (per_i e)
        then equal own (signed (Z.odd (constant e)) (one (Power e))) else []
    end.
  Definition stated_rows (table : list numbers) (x : slot) : list inequality :=
    let has_layer := negb (is_single F (fst x)) ||| is_spread F (fst x) (snd x) in
    let written t := (factor t, Geometric (if has_layer then base_i t else 1) (base_n t)) in
    equal (one (reward_of x))
          (map written (nth (snd x) (row_rewards (numbers_of table (fst x))) [])).
  Definition reward_rows (k : letter) : list inequality :=
    match ask, m with
    | Ending, _ => []
    | _, Game priorities _ => power_rows priorities 0 k
    | _, PriorityMdp priorities from _ => power_rows priorities from k
    | _, StatedMdp table => flat_map (fun j => stated_rows table (k, j)) (labels F k)
    end.

  (** * Edges and ladders *)

  (* The fan of a single node earns on its rungs, and any other before the ladder. *)
  Definition rung_worth (x : slot) (k : letter) : terms :=
    (if is_single F (fst x) then earned x else []) ++ value_of (k, here).
  (* The reward of the edge that this entry gives in a setting, plus the value of its target. *)
  Definition offer (s : stage) (x : slot) : option terms :=
    match local_link F cl x with
    | Some (Direct w) => Some (earned x ++ value_of w)
    | Some (Enters layer) =>
        Some ((if is_single F (fst x) then [] else earned x) ++ one (Value (Ladder s x) layer))
    | Some Absent | None => None
    end.

  Definition leads_to (own onward : terms) : list inequality :=
    match ask with Ending => [at_least onward own] | _ => equal own onward end.
  Definition ladder_rows (s : stage) (x : slot) : list inequality :=
    match entry_of F (fst x) (snd x) with
    | Some (Fan k way lowest highest) =>
        let own := one (Value (Ladder s x) here) in
        let onward := one (Value (Ladder s x) (next_rung way)) in
        match local_rung F cl k way lowest highest with
        | Some Gap => leads_to own onward
        | Some (Rung is_last) =>
            leads_to own (if negb is_last &&& is_among (skips (setting_at a s)) x then onward
                          else rung_worth x k)
        | Some Beyond | None => []
        end
    | _ => []
    end.

  (** * Nodes *)

  Definition chosen_rows (s : stage) (k : letter) (j : nat) : list inequality :=
    match offer s (k, j) with Some onward => leads_to (own_value k) onward | None => [] end.

  Definition mean_of (ws : list (nat * name)) : terms :=
    scaled (/ size_of ws) (flat_map (fun w => value_of (snd w)) ws).
  Definition stated_chance (table : list numbers) (k : letter) (ws : list (nat * name)) (j : nat) :=
    match row_chances (numbers_of table k) with [] => / size_of ws | l => nth j l 0 end.
  Definition chance_rows (k : letter) (ws : list (nat * name)) : list inequality :=
    let reaches w := at_least (value_of (snd w)) (own_value k) in
    match m, ask, ws with
    | Game _ _, _, _ | _, _, [] => []
    | StatedMdp table, Ending, _ =>
        map reaches (filter (fun w => negb (Qle_bool (stated_chance table k ws (fst w)) 0)) ws)
    | StatedMdp table, _, _ =>
        let share w := scaled (stated_chance table k ws (fst w))
                              (earned (k, fst w) ++ value_of (snd w)) in
        equal (own_value k) (flat_map share ws)
    | PriorityMdp _ _ _, Ending, _ => map reaches ws
    | PriorityMdp _ _ _, _, [w] => equal (own_value k) (earned (k, O) ++ value_of (snd w))
    | PriorityMdp _ _ _, _, _ :: common =>
        equal (own_value k) (earned (k, O) ++ mean_of common ++ one (Value (Noise k) here))
    end.

  (* Every layer knows the equation of a single node that has no choice and no noise. *)
  Definition is_remote (k : letter) : bool :=
    is_single F k &&&
    match row_owner (row_of F k), row_entries (row_of F k), m with
    | Sink, _, _ | Player1, [To _], _ | Player1, _, StatedMdp _ => true
    | _, _, _ => false
    end.
  Definition stands (k : letter) : bool :=
    match local_is_node F cl (k, here) with Some true => true | _ => false end.
  Definition node_rows (k : letter) : list inequality :=
    if is_remote k ||| stands k then
      match row_owner (row_of F k) with
      | Sink => leads_to (own_value k) []
      | Player0 => chosen_rows Now k (pick (now a) k)
      | Player1 =>
          if is_game m then chosen_rows Answer k (if is_remote k then O else pick (answer a) k)
          else match local_edges F cl k (labels F k) with Some ws => chance_rows k ws | None => []
               end
      end
    else [].

  (** * Noise *)

  (* How far the rare edge of a fork in this layer leads the mean of the others. *)
  Definition lead (k : letter) : option terms :=
    match m, local_owner F cl k, local_edges F cl k (labels F k) with
    | PriorityMdp _ _ _, Some Player1, Some (rare :: (_ :: _) as common) =>
        Some (minus (value_of (snd rare)) (mean_of common))
    | _, _, _ => None
    end.
  Definition noise_rows (k : letter) : list inequality :=
    match ask, m, lead k with
    | Ending, _, _ => []
    | _, PriorityMdp _ _ sc, Some _ =>
        let size := [(inject_Z (2 * bound_factor sc),
                      Power (Affine 0 0 (bound_exponent sc - epsilon_exponent sc)))] in
        map (fun negated => at_least size (signed negated (one (Value (Noise k) here))))
            [false; true]
    | _, _, _ => []
    end.

  (* A sum of leads and the same sum of noises have the same sign, which is one of three. *)
  Definition split_cases (split : list (Z * letter)) : list (list inequality) :=
    let part (f : letter -> terms -> terms) :=
      flat_map (fun p => match lead (snd p) with
                         | Some l => scaled (inject_Z (fst p)) (f (snd p) l)
                         | None => []
                         end) split in
    let leads := part (fun _ l => l) in
    let noises := part (fun k _ => one (Value (Noise k) here)) in
    [equal leads [] ++ equal noises [];
     [more_than leads []; more_than noises []; at_least leads []; at_least noises []];
     [more_than [] leads; more_than [] noises; at_least [] leads; at_least [] noises]].
  (* One of these lists of further premises holds. *)
  Definition cases : list (list inequality) :=
    let refine split others := flat_map (fun c => map (app c) others) (split_cases split) in
    match ask with Ending => [[]] | _ => fold_right refine [[]] (splits a) end.

  (** * Gains *)

  (* What the edge of player 0 that stands in this slot is worth, above the value of its source. *)
  Definition advantage (x : slot) : option terms :=
    option_map (fun worth => minus worth (own_value (fst x)))
      match entry_of F (fst x) (snd x) with
      | Some (Fan k _ _ _) => Some (rung_worth x k)
      | _ => offer Now x
      end.
  (* The advantage at which an edge of this letter gains as much as the marked one. *)
  Definition matching (k : letter) : terms :=
    match m with
    | StatedMdp table =>
        let r := row_rate (numbers_of table k) in
        [(/ factor r, Gain (if is_single F k then 1 else / base_i r) (/ base_n r))]
    | _ => one (Gain 1 1)
    end.
  Definition gain_rows : list inequality :=
    match ask, mark a with
    | Gains, Pointer _ (Here x _) =>
        match advantage x with Some own => equal own (matching (fst x)) | None => [] end
    | _, _ => []
    end.

  (** * Powers *)

  (* The greatest c that the class shows to be at most b^i e^n, for positive bases. *)
  Definition least_geometric (b e : Q) : option Q :=
    let fits (d : distance) (growth : Q) :=
      match d with Exactly _ => true | AtLeast _ => Qle_bool 1 growth end in
    if fits (from_bottom cl) (b * e) &&& fits (from_top cl) e
    then Some ((b * e) ^ least (from_bottom cl) * e ^ least (from_top cl)) else None.
  Definition is_positive (q : Q) : bool := (0 <? Qnum q)%Z.

  Definition general (r : reason) : option inequality :=
    let with_scales (f : scales -> option inequality) :=
      match m with Game _ sc | PriorityMdp _ _ sc => f sc | StatedMdp _ => None end in
    match r with
    | Positive (Power e) => with_scales (fun _ => Some (more_than (one (Power e)) []))
    | Positive (Count e) => with_scales (fun _ => Some (at_least (one (Count e)) []))
    | Positive ((Geometric b e | Gain b e) as x) =>
        if is_positive b &&& is_positive e then Some (more_than (one x) []) else None
    | Positive (Value _ _) => None
    | Dominates low high gap =>
        with_scales (fun sc =>
          let factor := inject_Z (least_base sc (least_n F) ^ Z.of_nat gap) in
          if surely_le F cl (plus low (Z.of_nat gap)) high
          then Some (at_least (one (Power high)) [(factor, Power low)]) else None)
    | CountBelow e =>
        with_scales (fun sc =>
          Some (at_least (one (Power (plus e 1)))
                         [(inject_Z (base_per_n sc), Count e);
                          (inject_Z (base_constant sc), Power e)]))
    | Exceeds of_gain (b, e) (c, f) =>
        let kind := if of_gain then Gain else Geometric in
        if every is_positive [b; e; c; f]
        then option_map (fun ratio => at_least (one (kind b e)) [(ratio, kind c f)])
                        (least_geometric (b / c) (e / f))
        else None
    | Same t layer negated =>
        match local_eq F cl layer here with
        | Some true => Some (at_least (signed negated (one (Value t layer)))
                                      (signed negated (one (Value t here))))
        | _ => None
        end
    end.

  Definition premises (reasons : list reason) : list inequality :=
    flat_map (fun k => node_rows k ++ reward_rows k ++ noise_rows k) (letters F)
    ++ flat_map (fun x => ladder_rows Now x ++ ladder_rows Next x) (slots_of F is_player0)
    ++ flat_map (ladder_rows Answer) (slots_of F is_player1)
    ++ gain_rows ++ flat_map (fun r => listed_if (general r)) reasons.
End Premises.
