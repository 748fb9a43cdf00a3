(* The judge, which shows the claims of all words of an automaton at once.

   A fact is an inequality that holds at the cut between two layers, in the words of the upper one.
   For each state a judgement lists sets of facts. Whatever word passes the state, all facts of one
   set in [below] hold there because of the layers below, and all of one set in [above] because of
   those above. A window is a symbol between two such sets, and its claims must follow from them. *)
From Cunningham Require Export Automata Inequalities.
Local Open Scope Q_scope.

(* A sum of positive multiples of rows, of facts at the lower cut, and of facts at the upper cut. *)
Record derivation := Derivation {
  from_rows : list (N * Q); from_below : list (N * Q); from_above : list (N * Q) }.

Record judgement := Judgement {
  known_rows : list inequality;          (* The premises and claims that the proof speaks of. *)
  facts : list inequality;
  rising : list (list derivation);       (* By fact, the ways to it at the upper cut. *)
  falling : list (list derivation);      (* By fact, the ways to it at the lower cut. *)
  meeting : list (list derivation);      (* By row, the ways to it as a claim. *)
  refuting : list derivation;            (* The ways to 0 > 0, which rule a window out. *)
  below : list (list (list N));
  above : list (list (list N)) }.

(* Inequalities that are the same but for the order of their terms get the same hash. *)
Definition hash_of_quantity (x : quantity) : N :=
  match x with
  | Value (Node k | Noise k | Ladder _ (k, _)) layer =>
      mix (N.of_nat (S k)) (hash_of_whole (constant (affine_of layer)))
  | Value (Reward (k, j)) _ => mix (mix 3 (N.of_nat k)) (N.of_nat j)
  | Power e | Count e => mix (mix 5 (hash_of_whole (per_n e))) (hash_of_whole (constant e))
  | Geometric b e | Gain b e => mix (hash_of_whole (Qnum b)) (hash_of_whole (Qnum e))
  end.
Definition hash_of_sum (l : terms) : N :=
  fold_right (fun t total => let h := hash_of_quantity (snd t) in
                             (total + if (0 <? Qnum (fst t))%Z then h else 7 * h)%N) 0%N l.

Section Judge.
  Variables (M : automaton N) (symbols : nat) (proof : judgement).
  (* By the number of a symbol: what holds, the cases of which one holds, and what is claimed. *)
  Variables (given : N -> list inequality) (cases : N -> list (list inequality)).
  Variable claimed : N -> list inequality.

  Definition trivial : inequality := Inequality false [].

  (** * 1. Each derivation adds up to what it is listed for *)

  Section Sums.
    Variables row fact : N -> inequality.
    Definition parts (d : derivation) : list (Q * inequality) :=
      map (fun u => (snd u, row (fst u))) (from_rows d)
      ++ map (fun u => (snd u, fact (fst u))) (from_below d)
      ++ map (fun u => (snd u, lift (fact (fst u)))) (from_above d).
    Definition yields (goal : inequality) (d : derivation) : bool :=
      let all := parts d in
      every (fun p => (0 <? Qnum (fst p))%Z) all
      &&& (negb (strict goal) ||| any (fun p => strict (snd p)) all)
      &&& same_sum (flat_map (fun p => scaled (fst p) (sum_of (snd p))) all) (sum_of goal).
    Definition all_yield (goal : N -> inequality) (table : list (list derivation)) : bool :=
      every (fun entry => every (yields (goal (fst entry))) (snd entry)) (numbered 0 table).
  End Sums.
  Definition sums_ok : bool :=
    let row := lookup trivial (known_rows proof) in
    let fact := lookup trivial (facts proof) in
    all_yield row fact (fun j => lift (fact j)) (rising proof)
    &&& all_yield row fact fact (falling proof) &&& all_yield row fact row (meeting proof)
    &&& every (yields row fact absurd) (refuting proof).

  (** * 2. A symbol's premises and claims are found among the rows *)

  Definition row_number : inequality -> option N :=
    let add entry := put (hash_of_sum (sum_of (snd entry))) entry in
    let table := fold_right add Leaf (numbered 0 (known_rows proof)) in
    fun q => option_map fst (find (fun entry => same_inequality q (snd entry))
                                  (bucket (hash_of_sum (collected (sum_of q))) table)).

  (* A symbol in one case: the derivations that have their rows there, for each kind of goal. *)
  Record situation := Situation {
    has_row : N -> bool;
    refutations : list derivation;
    to_claims : list (list derivation) }.
  Definition usable (has_row : N -> bool) : list derivation -> list derivation :=
    filter (fun d => every (fun u => has_row (fst u)) (from_rows d)).
  Definition situations (number : inequality -> option N) (to_row : N -> list derivation)
                        (a : N) : list situation :=
    let found l := set_of (flat_map (fun q => listed_if (number q)) l) in
    let always := found (given a) in
    let ways := map (fun q => match number q with Some j => to_row j | None => [] end)
                    (claimed a) in
    map (fun case => let extra := found case in
                     let has_row j := has always j ||| has extra j in
                     Situation has_row (usable has_row (refuting proof))
                               (map (usable has_row) ways))
        (cases a).

  (** * 3. Each arc carries the sets across its layer, and has its claims in every window *)

  Definition reached (lower upper : numbers_set) : list derivation -> bool :=
    any (fun d => every (fun u => has lower (fst u)) (from_below d)
                  &&& every (fun u => has upper (fst u)) (from_above d)).
  (* Whether the window is ruled out, or all goals of one of the lists are reached in it. *)
  Definition settles (s : situation) (goals : list (list (list derivation))) lower upper : bool :=
    any (every (reached lower upper)) goals ||| reached lower upper (refutations s).

  Section Arcs.
    Variables (to_upper to_lower : N -> list derivation) (below_at above_at : N -> list (list N)).
    Variable situations_of : N -> list situation.
    Definition arc_ok (p : N) (arc : N * N) : bool :=
      let (a, q) := arc in
      let lowers := map set_of (below_at p) in
      let uppers := map set_of (above_at q) in
      every (fun s =>
        reached Leaf Leaf (refutations s) |||
        let goals ways := map (map (fun j => usable (has_row s) (ways j))) in
        let upwards := goals to_upper (below_at q) in
        let downwards := goals to_lower (above_at p) in
        every (fun lower => settles s upwards lower Leaf) lowers
        &&& every (settles s downwards Leaf) uppers
        &&& every (fun lower => every (settles s [to_claims s] lower) uppers) lowers)
        (situations_of a).
  End Arcs.

  Definition judges : bool :=
    let below_at := lookup [] (below proof) in
    let above_at := lookup [] (above proof) in
    let is_ok := arc_ok (lookup [] (rising proof)) (lookup [] (falling proof)) below_at above_at
                        (memo symbols (situations row_number (lookup [] (meeting proof)))) in
    (* Nothing is known before the first layer, or after the last. *)
    sums_ok &&& any is_empty (below_at 0%N) &&& any is_empty (above_at (final M))
    &&& every (fun own => every (is_ok (fst own)) (snd own)) (numbered 0 (arcs M)).
End Judge.
