(* Runs and coefficients for one n, derived from the statement with no certificate.

   The solvers in this file only propose values. What they propose is tested against the equations
   of the statement, so each result is a theorem about [makes] or [is_program] as the reader sees
   them. *)
From Cunningham Require Export Weights Simplex.
Local Open Scope Q_scope.

Definition less (p q : Q) : bool := negb (Qle_bool q p).

Lemma less_iff p q : less p q = true <-> p < q.
Proof. unfold less. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. lra. Qed.

Definition among (l : list edge) (e : edge) : bool := existsb (same_edge e) l.

Lemma among_iff l e : among l e = true <-> In e l.
Proof.
  unfold among. rewrite existsb_exists. split.
  - intros (f & Member & Same). now destruct (same_edge_spec e f) as [->|].
  - exists e. now destruct (same_edge_spec e e).
Qed.

(** * The rules, as functions of the improving edges and of a test for [outdoes] *)

Record method := Method {
  rule_of : rule;
  method_regular : is_regular rule_of;
  choose : graph -> list edge -> list edge -> (edge -> edge -> bool) -> step;
  choose_ok : forall G past V better beats,
    (forall e, In e better <-> improves V e) -> (forall e f, beats e f = true <-> outdoes V e f) ->
    choose G past better beats <> [] -> rule_of G past V (choose G past better beats) }.

Lemma find_first test (good : edge -> Prop) l : (forall f, test f = true <-> good f) ->
  match find test l with Some e => is_first good l e | None => forall e, ~ is_first good l e end.
Proof.
  intros Tests. destruct (find test l) as [e|] eqn:Found.
  - induction l as [|a l IH]; [easy|]. cbn [find] in Found. destruct (test a) eqn:Test.
    + injection Found as ->. exists [], l. now rewrite <- Tests.
    + destruct (IH Found) as (passed & rest & -> & Good & Bad). exists (a :: passed), rest.
      repeat split; [easy|]. intros f [<-|Member]; [rewrite <- Tests; congruence|auto].
  - intros e (passed & rest & -> & Good%Tests & _).
    now rewrite (find_none _ _ Found e (in_elt _ _ _)) in Good.
Qed.

Definition first_of (test : edge -> bool) (l : list edge) : step := listed_if (find test l).

Lemma first_of_ok test (good : edge -> Prop) l : (forall f, test f = true <-> good f) ->
  first_of test l <> [] -> takes_first good l (first_of test l).
Proof.
  intros First%(find_first _ _ l). unfold first_of. destruct (find test l) as [e|]; [|easy].
  now exists e.
Qed.

(* Whether e improves, and passes a test against each of its rivals. *)
Definition wins (better rivals : list edge) (test : edge -> edge -> bool) (e : edge) : bool :=
  among better e &&& every (test e) rivals.

Lemma wins_iff better rivals test (good rival : edge -> Prop) (holds : edge -> edge -> Prop) :
  (forall e, In e better <-> good e) -> (forall f, In f rivals <-> rival f) ->
  (forall e f, test e f = true <-> holds e f) ->
  forall e, wins better rivals test e = true <-> good e /\ forall f, rival f -> holds e f.
Proof.
  intros Good Rivals Tests e. unfold wins. rewrite passed_iff, among_iff, every_iff, Good.
  split; intros [Better All]; (split; [easy|]); intros f Rival%Rivals%All; now apply Tests.
Qed.

Lemma unbeaten (beats : edge -> edge -> bool) V :
  (forall e f, beats e f = true <-> outdoes V e f) ->
  forall e f, negb (beats f e) = true <-> ~ outdoes V f e.
Proof. intros Beats e f. now rewrite negb_true_iff, <- not_true_iff_false, Beats. Qed.

Definition by_line (line : graph -> list edge -> list edge) : method.
Proof.
  refine (Method _ (first_improving_regular line)
                 (fun G past better _ => first_of (among better) (line G past)) _).
  intros G past V better beats Better _. apply first_of_ok. intros f. now rewrite among_iff.
Defined.

Definition by_bland : method := by_line (fun G _ => ordering G).
Definition by_cunningham : method := by_line (fun G past =>
  match past with [] => ordering G | last :: _ => behind last (ordering G) ++ ordering G end).
Definition by_least_recently_entered : method := by_line queue.

Definition by_dantzig : method.
Proof.
  refine (Method dantzig dantzig_regular (fun G _ better beats =>
    first_of (wins better better (fun e f => negb (beats f e))) (ordering G)) _).
  intros G past V better beats Better Beats.
  apply first_of_ok, (wins_iff _ _ _ _ _ _ Better Better (unbeaten _ _ Beats)).
Defined.

Definition by_zadeh : method.
Proof.
  refine (Method zadeh zadeh_regular (fun G past better _ =>
    first_of (wins better better (fun e f => entries e past <=? entries f past)%nat)
             (ordering G)) _).
  intros G past V better beats Better _.
  apply first_of_ok, (wins_iff _ _ _ _ _ _ Better Better (fun e f => Nat.leb_le _ _)).
Defined.

Definition by_switch_all : method.
Proof.
  pose (best G better (beats : edge -> edge -> bool) e :=
    let own := edges G (source e) in
    among (first_of (wins better own (fun f g => negb (beats g f))) own) e).
  refine (Method switch_all switch_all_regular
                 (fun G _ better beats => filter (best G better beats) (switches G)) _).
  intros G past V better beats Better Beats Moving. split; [easy|]. eexists. split; [reflexivity|].
  intros e _. unfold best, is_best, first_of. cbv zeta. set (own := edges G (source e)).
  pose proof (find_first _ _ own
    (wins_iff _ own _ _ _ _ Better (fun f => iff_refl _) (unbeaten _ _ Beats))) as First.
  rewrite among_iff. destruct (find _ own) as [f|]; [|split; [easy|apply First]].
  split; [now intros [<-|[]]|]. left. eapply is_first_unique; eassumption.
Defined.

(** * Solvers *)

Definition vector := list (node * Q).
Definition component (x : vector) (v : node) : Q :=
  match find (fun p => same_node (fst p) v) x with Some p => snd p | None => 0 end.
Definition without (v : node) : vector -> vector := filter (fun p => negb (same_node (fst p) v)).
Definition plus_times (c : Q) (x y : vector) : vector :=
  fold_right (fun '(v, q) sum => (v, Qred (c * q + component sum v)) :: without v sum) y x.

(* Gauss and Jordan's elimination. A row (v, c, terms) says that x v = c + terms. *)
Definition eliminate (system : list (node * Q * vector)) (u : node) : list (node * Q * vector) :=
  match find (fun row => same_node (fst (fst row)) u) system with
  | None => system
  | Some (_, c, terms) =>
      let scale := / (1 - component terms u) in
      let (c, terms) := (Qred (scale * c), plus_times scale (without u terms) []) in
      map (fun '(v, d, own) =>
             let factor := component own u in
             if same_node v u then (v, c, terms) else if Qeq_bool factor 0 then (v, d, own)
             else (v, Qred (d + factor * c), plus_times factor terms (without u own))) system
  end.

(* Values that satisfy x v = earn v + onward ways x v, if the chain stops. *)
Definition solve (states : list node) (ways : node -> list (Q * edge)) (earn : node -> Q) :=
  let terms v := plus_times 1 (map (fun way => (target (snd way), fst way)) (ways v)) [] in
  map fst (fold_left eliminate states (map (fun v => (v, earn v, terms v)) states)).

(* Bellman and Ford's relaxation, from the sink backwards. A node has moves, each with its reward.
   The table holds the lightest path that is known from each node, and its first edge. *)
Definition key (v : node) : positive := Z.to_pos (1 + Z.of_nat (letter_of v) + 256 * layer_of v).
Definition relax (state : tree (Q * edge) * bool) (move : Q * edge) : tree (Q * edge) * bool :=
  let '(table, _, (earn, e)) := (state, move) in
  match fetch (key (target e)) table with
  | None => state
  | Some (rest, _) =>
      let shorter := match fetch (key (source e)) table with
                     | Some (known, _) => less (earn + rest) known
                     | None => true
                     end in
      if shorter then (store (key (source e)) (earn + rest, e) table, true) else state
  end.
Fixpoint lightest (fuel : nat) (moves : list (Q * edge)) (table : tree (Q * edge)) :=
  match fuel with
  | O => table
  | S fuel => let (table, changed) := fold_left relax moves (table, false) in
              if changed then lightest fuel moves table else table
  end.

Section Evaluate.
  Variables (game : bool) (M : mdp).
  Hypothesis Arena : is_arena game M.
  Notation G := (mdp_graph M).

  Definition is_sink (v : node) : bool := match owner_of G v with Sink => true | _ => false end.
  Definition off_sinks (x : node -> Q) (v : node) : Q := if is_sink v then 0 else x v.

  Lemma sink_or_node v : owner_of G v = Sink \/ In v (nodes G).
  Proof. destruct (in_dec node_dec v (nodes G)); auto using (outside_is_sink Arena). Qed.

  (* A joint policy, and what should be its values. *)
  Definition propose (s : policy) : policy * (node -> Q) :=
    if game then
      let allowed v := match owner_of G v with Player0 => [s v] | _ => edges G v end in
      let moves := map (fun e => (reward M e, e)) (flat_map allowed (nodes G)) in
      let sinks := fold_right (fun v => store (key v) (0, s v)) Leaf (filter is_sink (nodes G)) in
      let table := lightest (length (nodes G)) moves sinks in
      let found v := match fetch (key v) table with Some p => p | None => (0, s v) end in
      (fun v => snd (found v), fun v => fst (found v))
    else (s, component (solve (nodes G) (flow game M s) (@mean_worth game M s (fun _ => 0)))).

  (** * Tests of what is proposed *)

  (* Whether each open node leads to a known one. It comes with the nodes that may follow it. *)
  Fixpoint lead_to (fuel : nat) (known : list node) (open : list (node * list node)) : bool :=
    match fuel with
    | O => is_empty open
    | S fuel =>
        let joins p := any (fun w => any (same_node w) known) (snd p) in
        is_empty open |||
        lead_to fuel (map fst (filter joins open)) (filter (fun p => negb (joins p)) open)
    end.

  Lemma lead_to_ok (low : node -> Prop) fuel : forall known open, lead_to fuel known open = true ->
    (forall v, In v known -> low v) ->
    (forall p w, In p open -> In w (snd p) -> low w -> low (fst p)) ->
    forall p, In p open -> low (fst p).
  Proof.
    induction fuel as [|fuel IH]; intros known [|first rest]; try easy. cbn [lead_to is_empty].
    set (open := first :: rest). intros Later Known Step p Open.
    assert (Joins : forall q, In q open ->
                      any (fun w => any (same_node w) known) (snd q) = true -> low (fst q)).
    { intros q Member (w & Next & (u & Low%Known & Same)%any_true)%any_true.
      destruct (same_node_spec w u) as [->|]; [eauto|easy]. }
    destruct (any (fun w => any (same_node w) known) (snd p)) eqn:Test; [auto|].
    apply (IH _ _ Later).
    - intros v (q & <- & [Member Passes]%filter_In)%in_map_iff. auto.
    - intros q w [Member _]%filter_In. now apply Step.
    - apply filter_In. now rewrite Test.
  Qed.

  Definition drains_test (joint : policy) : bool :=
    let after v := map (fun way => target (snd way))
                       (filter (fun way => less 0 (fst way)) (flow game M joint v)) in
    lead_to (length (nodes G)) (filter is_sink (nodes G))
            (map (fun v => (v, after v)) (filter (fun v => negb (is_sink v)) (nodes G))).

  Lemma is_sink_iff v : is_sink v = true <-> owner_of G v = Sink.
  Proof. unfold is_sink. now destruct (owner_of G v). Qed.

  Lemma drains_ok joint : drains_test joint = true -> drains game M joint.
  Proof.
    intros Test z Rises Ends v. destruct (is_sink v) eqn:End; [now apply Ends, is_sink_iff|].
    destruct (sink_or_node v) as [|Node]; [auto|].
    eapply (lead_to_ok (fun v => z v <= 0) _ _ _ Test) with (p := (v, _)).
    - now intros w [_ Low%is_sink_iff%Ends]%filter_In.
    - intros p w (u & <- & _)%in_map_iff ([q e] & <- & [Way Likely%less_iff]%filter_In)%in_map_iff.
      apply Qle_trans, (Rises u q e Way Likely).
    - apply in_map_iff. exists v. split; [reflexivity|]. apply filter_In. now rewrite End.
  Qed.

  Definition node_test (joint : policy) (x : node -> Q) (v : node) : bool :=
    (negb (chooses game M v) ||| among (edges G v) (joint v))
    &&& Qeq_bool (x v) (@mean_worth game M joint x v)
    &&& match game, owner_of G v with
        | true, Player1 => every (fun e => Qle_bool 0 (advantage_of M x e)) (edges G v)
        | _, _ => true
        end.

  Definition evaluate (s : policy) : option (node -> Q) :=
    let (answer, proposed) := propose s in
    let joint v := match owner_of G v with Player0 => s v | _ => answer v end in
    let x := off_sinks proposed in
    if every (node_test joint x) (nodes G) &&& drains_test joint then Some x else None.

  Lemma evaluate_ok s x : evaluate s = Some x -> has_values game M s x.
  Proof.
    unfold evaluate. destruct (propose s) as [answer proposed].
    set (joint (v : node) := match owner_of G v with Player0 => s v | _ => answer v end).
    destruct (every _ _ &&& drains_test _) eqn:Tests; [intros [= <-]|easy].
    apply passed in Tests as [Each Drains%drains_ok]. rewrite every_iff in Each.
    exists joint. split; [intros v Owner; unfold joint; now rewrite Owner|].
    split; [intros v|easy|intros v|intros Game v e Owner Own].
    all: destruct (sink_or_node v) as [End|[[Legal Solves]%passed Least]%Each%passed].
    - unfold chooses. now rewrite End.
    - intros Chooses. rewrite Chooses in Legal. now apply among_iff.
    - rewrite (flow_at_sink Arena) by easy. unfold off_sinks. now apply is_sink_iff in End as ->.
    - now apply Qeq_bool_iff.
    - congruence.
    - rewrite Game, Owner, every_iff in Least. now apply Qle_bool_iff, Least.
  Qed.

  (** * The run *)

  Variable how : method.

  Definition beats (x : node -> Q) (e f : edge) : bool :=
    (negb game ||| same_node (source e) (source f)) &&& less (gain M x f) (gain M x e).

  Lemma beats_ok x e f : beats x e f = true <-> outdoes (view_of game M x) e f.
  Proof.
    unfold beats. rewrite passed_iff, less_iff. apply and_iff_compat_r. case game; [|easy].
    cbn [negb]. destruct (same_node_spec (source e) (source f)); split; auto; easy.
  Qed.

  Fixpoint run (fuel : nat) (past : list edge) (s : policy) : option (list step) :=
    match fuel, evaluate s with
    | S fuel, Some x =>
        let better := filter (fun e => less 0 (gain M x e)) (switches G) in
        let next := choose how G past better (beats x) in
        if is_empty better then Some [] else if is_empty next then None
        else option_map (cons next) (run fuel (rev next ++ past) (switch s next))
    | _, _ => None
    end.

  Lemma run_ok fuel : forall past s steps,
    run fuel past s = Some steps -> course game M (rule_of how) past s steps.
  Proof.
    induction fuel as [|fuel IH]; intros past s steps; [easy|]. cbn [run].
    destruct (evaluate s) as [x|] eqn:Values; [|easy].
    apply evaluate_ok in Values as (joint & Alike & Values). set (better := filter _ _).
    assert (Better : forall e, In e better <-> improves (view_of game M x) e).
    { intros e. unfold better. now rewrite filter_In, less_iff. }
    destruct (is_empty better) eqn:Idle.
    { intros [= <-]. apply course_ends with joint x; [easy..|]. intros e.
      now rewrite <- Better, (is_empty_true _ Idle). }
    destruct (is_empty (choose _ _ _ _ _)) eqn:Stuck; [easy|].
    destruct (run _ _ _) as [later|] eqn:Later; [intros [= <-]|easy].
    apply course_goes_on with joint x; [easy|easy| |auto].
    apply choose_ok; [exact Better|apply beats_ok|]. intros Empty. now rewrite Empty in Stuck.
  Qed.
End Evaluate.

(** * Theorems on one member *)

Section Member.
  Variables (how : method) (fuel : nat) (F : family) (n : Z).
  Notation G := (member F n).
  Notation R := (rule_of how).

  (* An edge as `trace` names it: its source, its label, and for a fan the layer of its target. *)
  Definition traced (e : edge) : node * nat * option Z :=
    match entry_of F (letter_of (source e)) (label e) with
    | Some (Fan _ _ _ _) => (source e, label e, Some (layer_of (target e)))
    | _ => (source e, label e, None)
    end.
  Definition trace (game : bool) (M : mdp) :=
    option_map (map (map traced)) (run game M how fuel [] (start (mdp_graph M))).

  Lemma trace_ok game M names : is_arena game M -> trace game M = Some names ->
    exists steps, map (map traced) steps = names /\ course game M R [] (start (mdp_graph M)) steps.
  Proof.
    intros Arena. unfold trace. destruct (run _ _ _ _ _ _) as [steps|] eqn:Run; [|easy].
    intros [= <-]. exists steps. split; [easy|]. exact (run_ok _ _ Arena _ _ _ _ _ Run).
  Qed.

  Hypothesis n_nonneg : (0 <= n)%Z.

  Definition game_trace (priorities : list affine) :=
    let priority := priority_of priorities n in
    let lowest := fold_right Z.min (priority (hd (O, 0%Z) (nodes G))) (map priority (nodes G)) in
    let fits v := match owner_of G v with
                  | Sink => priority v =? lowest
                  | _ => lowest <? priority v
                  end in
    if (0 <=? lowest) &&& Z.odd lowest &&& every fits (nodes G)
    then trace true (priority_mdp F priorities 0 n (2 * nq (length (nodes G)) + 1) 0) else None.

  Theorem game_run priorities names : game_trace priorities = Some names ->
    exists steps, map (map traced) steps = names /\ makes R (game_of F priorities n) steps.
  Proof.
    unfold game_trace. set (lowest := fold_right _ _ _).
    destruct (Z.leb_spec 0 lowest); [|easy]. destruct (Z.odd lowest) eqn:Odd; [|easy].
    destruct (every _ (nodes G)) eqn:Fits; [|easy]. rewrite every_iff in Fits.
    intros (steps & Names & Course)%trace_ok; [|now apply game_is_arena]. exists steps.
    split; [easy|]. revert Course.
    apply (game_makes F priorities n lowest); [easy| |apply Qle_refl|apply method_regular].
    repeat split; [easy..|]. intros v Fit%Fits. destruct (owner_of G v); lia.
  Qed.

  Variable M : mdp.
  Hypothesis of_member : mdp_graph M = G.

  Definition probabilities_test : bool :=
    let G := mdp_graph M in
    every (fun v => match owner_of G v with
                    | Player0 => less 0 (rate M v) &&& Qle_bool (rate M v) 1
                    | Player1 => every (fun e => Qle_bool 0 (chance M e)) (edges G v)
                                 &&& Qeq_bool (total (edges G v) (chance M)) 1
                    | Sink => true
                    end) (nodes G).

  Lemma probabilities_ok : probabilities_test = true -> is_arena false M.
  Proof.
    assert (Graph : is_graph (mdp_graph M)) by (rewrite of_member; now apply member_is_graph).
    intros Each. split; [easy|]. intros v.
    pose proof (fun Inner => every_true _ _ Each v (in_nodes _ Graph v Inner)) as Test.
    cbv beta in Test. destruct (owner_of (mdp_graph M) v); [| |easy].
    - now apply passed in Test as [?%less_iff ?%Qle_bool_iff].
    - apply passed in Test as [Signs ?%Qeq_bool_iff]; [|easy]. split; [|easy].
      intros e Own. now apply Qle_bool_iff, (every_true _ _ Signs).
  Qed.

  Definition mdp_trace := if probabilities_test then trace false M else None.

  Theorem mdp_and_lp_run names : mdp_trace = Some names ->
    exists steps, map (map traced) steps = names /\ makes R (policy_iteration M) steps /\
      (is_pivot_rule R -> forall P, is_program M P -> makes R (simplex (mdp_graph M) P) steps).
  Proof.
    unfold mdp_trace. destruct probabilities_test eqn:Arena; [apply probabilities_ok in Arena|easy].
    intros (steps & Names & Course)%(trace_ok _ _ _ Arena). exists steps.
    split; [easy|]. split; [now apply (mdp_makes Arena); [apply method_regular|]|].
    intros Pivots P IsP.
    now apply (simplex_makes (course_is_stopping Arena Course) IsP); [apply method_regular|..].
  Qed.

  (** * Programs *)

  (* A test of each column, against the solution of [ahead]. *)
  Definition all_columns earn y (test : (node -> Q) -> edge -> bool) : bool :=
    let G := mdp_graph M in
    let x := off_sinks M (component (solve (nodes G) (@by_chance M) (@earned M earn y))) in
    every (fun v => Qeq_bool (x v) (@earned M earn y v + onward (@by_chance M) x v)) (nodes G)
    &&& every (test x) (switches G).

  Lemma all_columns_ok earn y test : is_stopping M -> all_columns earn y test = true ->
    exists x, ahead M earn y x /\ forall e, In e (switches (mdp_graph M)) -> test x e = true.
  Proof.
    intros Stops [Solves Columns]%passed.
    rewrite every_iff in Solves. rewrite every_iff in Columns.
    eexists. split; [|exact Columns]. apply (ahead_chain Stops). intros v.
    destruct (sink_or_node _ _ Stops v) as [End|Node]; [|now apply Qeq_bool_iff, Solves].
    unfold off_sinks, is_sink, earned, onward, by_chance.
    now rewrite End, (flow_at_sink Stops).
  Qed.

  Definition program_test (P : program) : bool :=
    probabilities_test &&& drains_test false M (start (mdp_graph M))
    &&& all_columns (reward M) (fun _ => 0) (fun expected e =>
          Qeq_bool (cost P e) (rate M (source e) * (reward M e + expected (target e))))
    &&& every (fun v => all_columns (fun _ => 0) (only v) (fun arrives e =>
          Qeq_bool (matrix P v e) (rate M (source e) * (only v (source e) - arrives (target e)))))
              (owned (mdp_graph M)).

  Theorem program_ok P : program_test P = true -> is_program M P.
  Proof.
    intros [[[Arena%probabilities_ok Drains]%passed Costs]%passed Rows]%passed.
    assert (Stops : is_stopping M) by (split; [|eexists; apply drains_ok]; eassumption).
    split; [|rewrite every_iff in Rows; intros v Row%Rows; clear Costs; rename Row into Costs].
    all: apply (all_columns_ok _ _ _ Stops) in Costs as (x & Ahead & Columns); exists x.
    all: split; [easy|]; intros e Column; now apply Qeq_bool_iff, Columns.
  Qed.

  (* A program from lists of its coefficients that are not 0. `export` names an edge by its source
     and its place there. *)
  Definition exported (costs : list (node * nat * Q)) (cells : list (node * (node * nat * Q))) :=
    let look (l : list (node * nat * Q)) (e : edge) :=
      let is_e v place := same_node v (source e)
                          &&& among (listed_if (nth_error (edges G v) place)) e in
      total l (fun '(v, place, q) => if is_e v place then q else 0) in
    {| cost := look costs;
       matrix v := look (map snd (filter (fun p => same_node (fst p) v) cells)) |}.
End Member.
