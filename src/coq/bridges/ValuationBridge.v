(* In any finite game with a sink, the valuations of Section 2.2 are in the same order as values,
   where a node earns (-N)^priority and N is large.

   Values rise along no allowed edge by more than its reward, so no cycle weighs less than 0. So
   each cycle has an even highest priority, and player 1 prefers the sink. Under his best moves a
   cycle would weigh exactly 0, which none does. So these moves lead to the sink, by the lightest
   path, and by Multisets.v that is the path with the least valuation. *)
From Cunningham Require Import Lists Multisets Plays.
Local Open Scope Q_scope.

Section Bridge.
  Variables (G : graph) (priority : node -> nat) (lowest : nat).
  Let inner (v : node) : Prop := owner_of G v <> Sink.
  Hypothesis finite : forall v, inner v -> In v (nodes G).
  Hypothesis sink_odd : Nat.even lowest = false.
  Hypothesis sink_priority : forall v, In v (nodes G) -> owner_of G v = Sink -> priority v = lowest.
  Hypothesis sink_lowest : forall v, inner v -> (lowest < priority v)%nat.

  Variables (N : Q) (s : policy) (val : node -> Q) (best : policy).
  Hypothesis N_large : 2 * nq (length (nodes G)) + 1 <= N.
  Hypothesis at_sink : forall v, owner_of G v = Sink -> val v == 0.
  Hypothesis stays_within : forall tau, is_counter_strategy G tau ->
    forall v, In v (nodes G) -> In (move G s tau v) (nodes G).
  Hypothesis best_is_legal : is_counter_strategy G best.
  Hypothesis any_move : forall tau v, is_counter_strategy G tau -> inner v ->
    val v <= pow (- N) (priority v) + val (move G s tau v).
  Hypothesis best_move : forall v, inner v ->
    val v == pow (- N) (priority v) + val (move G s best v).

  Lemma inner_dec v : {inner v} + {~ inner v}.
  Proof. unfold inner. destruct (owner_of G v); [now left..|now right]. Qed.

  Lemma outer_sink v : ~ inner v -> owner_of G v = Sink.
  Proof. unfold inner. destruct (owner_of G v); [intros []; discriminate..|easy]. Qed.

  Lemma N_positive : 1 <= N.
  Proof. pose proof (nq_nonneg (length (nodes G))). lra. Qed.

  Lemma short path : simple inner path -> 2 * nq (length (map priority path)) + 1 <= N.
  Proof. rewrite size_map. intros Short%(simple_short _ _ finite)%nq_le. lra. Qed.

  Lemma any_walk tau path : is_counter_strategy G tau ->
    forall v w, walk (move G s tau) v path w -> Forall inner path ->
    val v <= weight N (map priority path) + val w.
  Proof.
    intros Legal. unfold weight. induction path as [|u path IH]; intros v w; cbn [walk map].
    - intros -> _. rewrite total_nil. lra.
    - intros [-> Walk] [First Rest]%Forall_cons_iff. rewrite total_cons.
      pose proof (IH _ _ Walk Rest). pose proof (any_move tau u Legal First). lra.
  Qed.

  Lemma best_walk path : forall v w, walk (move G s best) v path w -> Forall inner path ->
    val v == weight N (map priority path) + val w.
  Proof.
    unfold weight. induction path as [|u path IH]; intros v w; cbn [walk map].
    - intros -> _. rewrite total_nil. lra.
    - intros [-> Walk] [First Rest]%Forall_cons_iff.
      rewrite total_cons, (best_move u First), (IH _ _ Walk Rest). ring.
  Qed.

  Lemma walk_simple tau v path w :
    walk (move G s tau) v path w -> NoDup (w :: path) -> simple inner path.
  Proof.
    intros Walk [Fresh Distinct]%NoDup_cons_iff. split; [exact Distinct|].
    apply Forall_forall. intros u Member IsSink.
    apply (walk_passes_no_loop _ _ _ _ _ Walk Fresh Member). unfold move. now rewrite IsSink.
  Qed.

  (* The valuation of a path to the sink. *)
  Let to_sink (path : list node) : valuation := Valuation lowest (map priority path) (length path).

  Lemma all_relevant path : Forall inner path ->
    filter (Nat.ltb lowest) (map priority path) = map priority path.
  Proof.
    induction 1 as [|v path Above%sink_lowest%Nat.ltb_lt _ IH]; [reflexivity|].
    cbn [map filter]. now rewrite Above, IH.
  Qed.

  Lemma path_order first second : simple inner first -> simple inner second ->
    worse (to_sink first) (to_sink second) <->
    weight N (map priority first) < weight N (map priority second).
  Proof.
    intros Short%short Short'%short. split.
    - intros [Cycle|[_ [(r & Loses)|[Equal%agree_length Length]]]];
        [now apply Z.lt_irrefl in Cycle| |].
      + apply (loses_weight N N_positive r); [lra|exact Loses].
      + cbn in Length, Equal. rewrite sink_odd in Length. rewrite !size_map in Equal. lia.
    - intros Lighter. destruct (multisets_compare (map priority first) (map priority second))
        as [Loses|[(r & Wins)|Equal%(agree_weight N)]]; [right; split; [|left]; easy| |lra].
      apply (loses_weight N N_positive) in Wins; lra.
  Qed.

  (* Whatever player 1 does, he reaches the sink by no lighter path, or else an even cycle. *)
  Lemma any_play tau v other : is_counter_strategy G tau -> In v (nodes G) ->
    valued priority (move G s tau) v other ->
    (exists path, other = to_sink path /\ simple inner path /\
                  val v <= weight N (map priority path)) \/
    Nat.even (cycle_priority other) = true.
  Proof.
    intros Legal Node [path top cycle Path Distinct Cycle Distinct' Highest].
    pose proof (walk_simple _ _ _ _ Path Distinct) as Simple.
    destruct (inner_dec top) as [Inner|IsSink%outer_sink]; [right|left].
    - assert (Round : simple inner (top :: cycle)).
      { split; [easy|]. constructor; [easy|apply (walk_simple _ _ _ _ Cycle Distinct')]. }
      pose proof (any_walk tau (top :: cycle) Legal top top (conj eq_refl Cycle) (proj2 Round)).
      pose proof (highest_decides (priority top) (map priority cycle)) as Decides.
      rewrite Forall_map, Forall_forall in Decides. specialize (Decides Highest).
      cbn [cycle_priority]. destruct (Nat.even (priority top)); [reflexivity|exfalso].
      apply short in Round. cbn [map] in *. apply (loses_weight N N_positive) in Decides.
      + change (weight N []) with 0 in Decides. lra.
      + change (nq (length [])) with 0. pose proof N_positive. lra.
    - pose proof (walk_within _ _ _ (stays_within tau Legal) _ _ Path Node) as Top.
      exists path. rewrite (sink_priority _ Top IsSink), all_relevant by apply Simple.
      do 2 (split; [easy|]). pose proof (any_walk _ _ Legal _ _ Path (proj2 Simple)).
      pose proof (at_sink _ IsSink). lra.
  Qed.

  Lemma best_play v :
    {path | (In v (nodes G) -> valued priority (move G s best) v (to_sink path)) /\
            simple inner path /\ val v == weight N (map priority path)}.
  Proof.
    destruct (walk_ends (move G s best) inner (nodes G) inner_dec finite) with (v := v)
      as (path & w & Walk & Simple & Outer).
    { intros u cycle Simple Round. pose proof (best_walk _ _ _ Round (proj2 Simple)).
      apply short in Simple. cbn [map] in *. pose proof N_positive.
      apply (weight_nonzero N N_positive (priority u) (map priority cycle)); lra. }
    pose proof (outer_sink _ Outer) as IsSink. destruct Simple as [Distinct Inner].
    exists path. split; [|split; [easy|]].
    - intros Top%(walk_within _ _ _ (stays_within best best_is_legal) _ _ Walk).
      unfold to_sink. rewrite <- (all_relevant _ Inner), <- (sink_priority _ Top IsSink).
      apply play with (cycle := []); [easy| | |now repeat constructor|easy].
      + rewrite Forall_forall in Inner. constructor; auto.
      + unfold move. simpl. now rewrite IsSink.
    - rewrite (best_walk _ _ _ Walk Inner), (at_sink _ IsSink). ring.
  Qed.

  Lemma sink_before_even path other : Nat.even (cycle_priority other) = true ->
    worse (to_sink path) other /\ ~ worse other (to_sink path).
  Proof.
    destruct other as [p l e]. cbn [cycle_priority]. intros Even.
    assert (Order : (liking lowest < liking p)%Z).
    { unfold liking. rewrite Even, sink_odd. destruct lowest; [easy|lia]. }
    split; [now left|]. intros [Reverse|[Same _]]; [red in Reverse|]; cbn in *; subst; lia.
  Qed.

  Lemma valuation_exists : exists Xi, game_valuation G priority s Xi.
  Proof.
    exists (fun v => to_sink (proj1_sig (best_play v))). split.
    - exists best. split; [easy|]. intros v. apply (proj2_sig (best_play v)).
    - intros tau v other Legal Node Valued.
      destruct (best_play v) as (path & Best & Simple & Value). cbn [proj1_sig].
      apply any_play in Valued as [(path' & -> & Simple' & Bound)|Even]; [| |easy..].
      + rewrite path_order by assumption. lra.
      + now apply sink_before_even.
  Qed.

  Lemma valuation_order Xi : game_valuation G priority s Xi ->
    forall v w, In v (nodes G) -> In w (nodes G) -> (worse (Xi v) (Xi w) <-> val v < val w).
  Proof.
    intros [(tau & Legal & Valued) Least].
    assert (Weighs : forall v, In v (nodes G) -> exists path,
      Xi v = to_sink path /\ simple inner path /\ val v == weight N (map priority path)).
    { intros v Node. destruct (best_play v) as (path & Best & Simple & Value).
      apply (Least best v _ best_is_legal Node) in Best; [|easy].
      destruct (any_play _ _ _ Legal Node (Valued v Node))
        as [(path' & Equal & Simple' & Bound)|Even].
      - exists path'. rewrite Equal, path_order in Best by assumption. do 2 (split; [easy|]). lra.
      - contradict Best. now apply sink_before_even. }
    intros v w (first & -> & Simple & ->)%Weighs (second & -> & Simple' & ->)%Weighs.
    now apply path_order.
  Qed.

  Theorem valuations_by_values :
    (exists Xi, game_valuation G priority s Xi) /\
    forall Xi, game_valuation G priority s Xi ->
      forall v w, In v (nodes G) -> In w (nodes G) -> (worse (Xi v) (Xi w) <-> val v < val w).
  Proof. exact (conj valuation_exists valuation_order). Qed.
End Bridge.
