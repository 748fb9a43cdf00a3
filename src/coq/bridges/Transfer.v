(* A course is the one run of any problem that shows the rule the same views, and moves as the
   policies do. For a regular rule cannot tell the two apart. The MDP itself is such a problem. *)
From Cunningham Require Export Chains Determined.
Local Open Scope Q_scope.

Section Transfer.
  Context {game : bool} {M : mdp} {R : rule} (Graph : is_graph (mdp_graph M)).
  Notation G := (mdp_graph M).

  Definition has_values (s : policy) (x : node -> Q) : Prop :=
    exists joint, alike M s joint /\ values game M joint x.

  Lemma course_has_values past s steps : course game M R past s steps -> exists x, has_values s x.
  Proof. destruct 1 as [? ? joint x|? ? joint x]; now exists x, joint. Qed.

  Variables (P : problem) (stands_for : state P -> policy -> Prop).
  Hypothesis Regular : is_regular R.
  Hypothesis same_graph : graph_of P = G.
  Hypothesis same_start : stands_for (first_state P) (start G).
  Hypothesis same_sight : forall t s x, stands_for t s -> has_values s x ->
    (exists V, sees P t V) /\ forall V, sees P t V -> same_views G V (view_of game M x).
  Hypothesis same_moves : forall t s past x next x', stands_for t s -> has_values s x ->
    R G past (view_of game M x) next -> has_values (switch s next) x' ->
    (exists t', moves P t next t') /\ forall t', moves P t next t' -> stands_for t' (switch s next).

  Variable steps : list step.
  Hypothesis Course : course game M R [] (start G) steps.

  Lemma keeps_to_course begun t : leads R P begun t ->
    exists rest s, steps = begun ++ rest /\ stands_for t s /\
                   course game M R (rev (concat begun)) s rest.
  Proof.
    induction 1 as [|begun t V next t' _ (rest & s & -> & Stands & Ahead) Sees Rule Moves];
      [now exists steps, (start G)|].
    rewrite same_graph in Rule. rewrite concat_app, rev_app_distr. cbn [concat]. rewrite app_nil_r.
    destruct Ahead as [past s joint x Alike Values Idle
                      |past s joint x own later Alike Values Own Later].
    all: apply (same_sight t s x Stands) in Sees; [|now exists joint].
    all: apply (rule_respects R Regular _ _ _ _ _ Graph Sees) in Rule.
    - apply (rule_improves R Regular) in Rule as [Moving Improves].
      destruct next as [|e]; [easy|]. destruct (Idle e). apply Improves. now left.
    - destruct (rule_determined R Regular _ _ _ _ _ Rule Own).
      destruct (course_has_values _ _ _ Later) as (x' & Values').
      exists later, (switch s next). rewrite <- app_assoc. repeat split; [|easy].
      apply (same_moves t s past x next x'); try easy. now exists joint.
  Qed.

  Lemma follows_course begun : forall rest, steps = begun ++ rest -> exists t, leads R P begun t.
  Proof.
    induction begun as [|next begun IH] using rev_ind; [exists (first_state P); constructor|].
    intros rest Split. rewrite <- app_assoc in Split. destruct (IH _ Split) as (t & Leads).
    destruct (keeps_to_course _ _ Leads) as (rest' & s & Split' & Stands & Ahead).
    rewrite Split in Split'. apply app_inv_head in Split' as <-.
    inversion_clear Ahead as [|? ? joint x ? ? Alike Values Rule Later].
    assert (Valued : has_values s x) by now exists joint.
    destruct (same_sight t s x Stands Valued) as [(V & Sees) Same].
    destruct (course_has_values _ _ _ Later) as (x' & Values').
    destruct (same_moves t s _ x next x' Stands Valued Rule Values') as [(t' & Moves) _].
    exists t'. apply one_more with t V; [easy|easy| |easy]. rewrite same_graph. revert Rule.
    apply (rule_respects R Regular); auto using same_views_back.
  Qed.

  Theorem course_makes : makes R P steps.
  Proof.
    split.
    - split; [|intros (rest & Split); now apply follows_course with rest].
      intros (t & (rest & _ & Split & _)%keeps_to_course). now exists rest.
    - intros begun t (rest & s & -> & Stands & Ahead)%keeps_to_course.
      destruct Ahead as [past s joint x Alike Values Idle
                        |past s joint x next later Alike Values Rule _].
      all: destruct (same_sight t s x Stands) as [(V & Sees) Same]; [now exists joint|].
      + rewrite app_nil_r. split; [easy|]. split; [now exists V|].
        intros W e Views%Same. rewrite (same_improving _ _ _ Views). apply Idle.
      + split; [intros [_ Idle]|rewrite <- (app_nil_r begun) at 1; now intros Ends%app_inv_head].
        apply (rule_improves R Regular) in Rule as [Moving Improves].
        destruct next as [|e]; [easy|]. destruct (Idle V e Sees).
        apply (Same V Sees), Improves. now left.
  Qed.
End Transfer.
Arguments has_values : clear implicits.

Corollary course_makes_on_policies {game M R} (sight : policy -> view -> Prop) steps :
  is_graph (mdp_graph M) -> is_regular R ->
  (forall s x, has_values game M s x ->
     (exists V, sight s V) /\
     forall V, sight s V -> same_views (mdp_graph M) V (view_of game M x)) ->
  course game M R [] (start (mdp_graph M)) steps -> makes R (on_policies (mdp_graph M) sight) steps.
Proof.
  intros Graph Regular Sight. apply (course_makes Graph (on_policies _ sight) eq); try easy.
  - intros t s x ->. apply Sight.
  - intros t s past x next x' -> _ _ _. split; [now exists (switch s next)|easy].
Qed.

(** * MDPs *)

Section MDP.
  Context {M : mdp} (Arena : is_arena false M).
  Notation G := (mdp_graph M).

  (* Nobody but player 0 chooses, so her policy is the joint one. *)
  Lemma own_values s x : has_values false M s x -> values false M s x.
  Proof.
    intros (joint & Alike & [Legal Drains Solves _]).
    assert (Same : forall v, chooses false M v = true -> s v = joint v).
    { intros v. specialize (Alike v). unfold chooses. destruct (owner_of G v); [auto|easy..]. }
    assert (Flow : forall v, flow false M s v = flow false M joint v).
    { intros v. unfold flow. destruct (chooses false M v) eqn:Chooses; [now rewrite Same|easy]. }
    split; [| | |easy].
    - intros v Chooses. rewrite Same; auto.
    - intros z Rises. apply Drains. intros v. rewrite <- Flow. apply Rises.
    - intros v. rewrite Flow. apply Solves.
  Qed.

  (* A rate changes how long the play takes, but not what it earns. *)
  Lemma mdp_value_solves s x : mdp_value M s x <-> solves false M s x.
  Proof.
    enough (Each : forall v, x v == match owner_of G v with
               | Player0 => rate M v * worth M x (s v) + (1 - rate M v) * x v
               | Player1 => total (edges G v) (fun e => chance M e * worth M x e)
               | Sink => 0
               end <-> x v == @mean_worth false M s x v).
    { split; intros Solves v; apply Each, Solves. }
    intros v. destruct (owner_of G v) eqn:Owner.
    - rewrite chosen_worth by now apply player0_chooses.
      rewrite <- (Qmult_inj_l _ (worth M x (s v)) (rate M v)); [split; lra|].
      pose proof (rate_positive Arena v Owner). lra.
    - unfold mean_worth, flow, chooses. now rewrite Owner, total_map.
    - unfold mean_worth. now rewrite (flow_at_sink Arena).
  Qed.

  Lemma gain_same x y e : (forall v, x v == y v) -> gain M x e == gain M y e.
  Proof. intros Same. unfold gain, worth. now rewrite !Same. Qed.

  (* A view by any numbers that are equal to the gains. *)
  Lemma view_by_gains (g : edge -> Q) x : (forall e, In e (switches G) -> g e == gain M x e) ->
    same_views G (View (fun e => In e (switches G) /\ 0 < g e) (fun e f => g f < g e))
                 (view_of false M x).
  Proof.
    intros Same. split; cbn [improves outdoes view_of]; [easy| |].
    - intros e. split; intros [Own Gains]; (split; [easy|]); specialize (Same e Own); lra.
    - now intros e f ->%Same ->%Same.
  Qed.

  Theorem mdp_makes R steps :
    is_regular R -> course false M R [] (start G) steps -> makes R (policy_iteration M) steps.
  Proof.
    intros Regular. apply course_makes_on_policies; [apply Arena|easy|].
    intros s x [_ Drains Solves _]%own_values. split.
    - exists (mdp_view M x), x. now rewrite mdp_value_solves.
    - intros V (y & Value%mdp_value_solves & ->). apply view_by_gains. intros e _.
      now apply gain_same, (solution_unique Arena s).
  Qed.
End MDP.
