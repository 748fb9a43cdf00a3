(* A certificate for one family, one model and one rule, and the whole check. It has three parts:
   the frame, the judge and the rule. soundness/Soundness.v says what follows from it. *)
From Cunningham Require Export Claims Judge Rounds Counter Queue Lengths.

(* What the rule remembers, where that is more than its last switch. *)
Inductive memory := NoMemory | Counts (c : counter) | Queued (q : queue_automaton).

Record certificate := Certificate {
  end_layers : ends;
  alphabet : list symbol;
  words : automaton N;  (* The states of the run. It reads places in the alphabet. *)
  reasons : question -> list reason;
  judgements : question -> judgement;
  rule_memory : memory;
  lengths : counting }.

Definition no_symbol : symbol :=
  let none := Setting [] [] in
  Symbol (Class (Exactly 0) (Exactly 0)) none none none Nowhere Nowhere [] [] [] [].
Definition spell_by (c : certificate) : N -> symbol := lookup no_symbol (alphabet c).
Definition spelt (c : certificate) : automaton symbol := relabelled (spell_by c) (words c).

Definition scales_ok (F : family) (sc : scales) : bool :=
  (0 <=? base_per_n sc) &&& (2 <=? least_base sc (least_n F)) &&& (1 <=? bound_factor sc).

(* The sink has a fixed odd priority, which is below that of every other node. *)
Definition sink_ok (F : family) (priorities : list affine) : bool :=
  let of_letter k := nth k priorities (Affine 0 0 0) in
  match find (fun k => match row_owner (row_of F k) with Sink => true | _ => false end) (letters F)
  with
  | None => false
  | Some sink =>
      let lowest := constant (of_letter sink) in
      (0 <=? lowest) &&& Z.odd lowest &&&
      every (fun k =>
        let p := of_letter k in
        match row_owner (row_of F k) with
        | Sink => affine_eqb p (Affine 0 0 lowest)
        | _ => (0 <=? per_n p) &&& (0 <=? per_i p)
               &&& (lowest <? affine_at (least_n F) (at_layer 0 0 (lowest_layer F k)) p)
        end) (letters F)
  end.

Section Check.
  Variables (F : family) (m : model) (r : rule_name) (c : certificate).

  Definition model_ok : bool :=
    match m with
    | Game priorities sc => scales_ok F sc &&& sink_ok F priorities
    | PriorityMdp _ _ sc =>
        scales_ok F sc &&& (0 <=? steepness sc)
        &&& (1 <=? steepness sc * least_n F + epsilon_exponent sc)
    | StatedMdp _ => true
    end.

  (* Whether a test passes for each symbol that an arc reads. *)
  Definition all_symbols (test : symbol -> bool) : bool :=
    let spell := spell_by c in
    every_symbol (memo (length (alphabet c)) (fun a => test (spell a))) (words c).

  Definition answers (ask : question) : bool :=
    let spell := spell_by c in
    judges (words c) (length (alphabet c)) (judgements c ask)
           (fun a => premises F m ask (spell a) (reasons c ask))
           (fun a => cases F m ask (spell a))
           (fun a => claims F m r (spell a) ask).
  Definition judge_ok : bool :=
    model_ok &&& all_symbols (nodes_ok F m) &&& answers Ending
    &&& match m with PriorityMdp _ _ _ => answers Bounds | Game _ _ | StatedMdp _ => true end
    &&& answers Signs.

  Definition rule_ok : bool :=
    let by_signs a := pivot_ok F a &&& is_empty (lesser a) in
    match r, rule_memory c with
    | (Bland | Cunningham), _ => all_symbols (fun a => by_signs a &&& rivals_later F a)
    | Dantzig, _ =>
        negb (is_game m) &&& all_symbols (fun a => pivot_ok F a &&& rivals_later F a)
        &&& answers Gains
    | Zadeh, Counts counter => all_symbols by_signs &&& counter_ok F counter (spelt c)
    | LeastRecentlyEntered, Queued queue => all_symbols by_signs &&& queue_ok F queue (spelt c)
    | (Zadeh | LeastRecentlyEntered), _ => false
    | SwitchAll, _ => all_symbols (round_ok F)
    end.

  Definition check : bool :=
    let spell := spell_by c in
    frame_ok F r (end_layers c) spell (words c) &&& judge_ok &&& rule_ok
    &&& counting_ok F (restricted (fun a => is_moving (spell a)) (words c)) (lengths c).
End Check.
