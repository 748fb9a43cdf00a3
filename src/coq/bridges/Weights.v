(* A course on weights is the one run on the valuations of Section 2.2. ValuationBridge.v puts the
   nodes in the same order by both, and a view of a game only compares nodes. *)
From Coq Require Import Qpower.
From Cunningham Require Export Transfer Games PriorityMDP.
From Cunningham Require Import Multisets ValuationBridge.
Local Open Scope Q_scope.

Lemma pow_Qpower x p : x ^ Z.of_nat p == pow x p.
Proof.
  induction p as [|p IH]; [reflexivity|].
  rewrite Nat2Z.inj_succ, <- Z.add_1_l, Qpower_plus', IH by lia. reflexivity.
Qed.

(* Each sink has the odd priority [lowest], and each other node a higher one. *)
Definition is_sink_game (G : graph) (priority : node -> Z) (lowest : Z) : Prop :=
  (0 <= lowest /\ Z.odd lowest = true /\
   forall v, In v (nodes G) ->
     match owner_of G v with Sink => priority v = lowest | _ => lowest < priority v end)%Z.

Section Weights.
  Variables (F : family) (priorities : list affine) (n lowest : Z) (N eps : Q).
  Notation G := (member F n).
  Notation M := (priority_mdp F priorities 0 n N eps).
  Let priority (v : node) : nat := Z.to_nat (priority_of priorities n v).
  Hypothesis n_nonneg : (0 <= n)%Z.
  Hypothesis sink_game : is_sink_game G (priority_of priorities n) lowest.
  Hypothesis N_large : 2 * nq (length (nodes G)) + 1 <= N.

  Let Graph : is_graph G := member_is_graph F n n_nonneg.

  Lemma game_is_arena : is_arena true M.
  Proof. now split. Qed.

  Lemma above_sink v : owner_of G v <> Sink -> (0 <= lowest < priority_of priorities n v)%Z.
  Proof.
    intros Inner. destruct sink_game as (Sign & _ & Each).
    specialize (Each v (in_nodes G Graph v Inner)). now destruct (owner_of G v).
  Qed.

  Lemma worth_is_weight x v e :
    In e (edges G v) -> worth M x e == pow (- N) (priority v) + x (target e).
  Proof.
    intros Member. assert (Above : (0 <= lowest < priority_of priorities n v)%Z).
    { apply above_sink. intros End. now rewrite (sink_edges G Graph v End) in Member. }
    unfold worth, priority. cbn [reward priority_mdp]. unfold earnings.
    rewrite (edge_source G Graph v e Member), <- pow_Qpower, Z.sub_0_r, Z2Nat.id by lia.
    destruct (Z.leb_spec 0 (priority_of priorities n v)); [reflexivity|lia].
  Qed.

  Section Policy.
    Variables (s joint : policy) (x : node -> Q).
    Hypotheses (Alike : alike M s joint) (Values : values true M joint x).

    Lemma joint_edge v : owner_of G v <> Sink ->
      In (joint v) (edges G v) /\ x v == pow (- N) (priority v) + x (target (joint v)).
    Proof.
      intros Inner. assert (Chooses : chooses true M v = true).
      { unfold chooses. cbn [mdp_graph priority_mdp]. now destruct (owner_of G v). }
      pose proof (values_legal _ _ _ _ Values v Chooses) as Member. split; [exact Member|].
      rewrite <- worth_is_weight by exact Member. apply value_at_choice with (2 := Chooses), Values.
    Qed.

    Lemma move_by_edge tau v : is_counter_strategy G tau -> owner_of G v <> Sink ->
      exists e, In e (edges G v) /\ move G s tau v = target e /\
                x v <= pow (- N) (priority v) + x (target e).
    Proof.
      intros Legal Inner. destruct (joint_edge v Inner) as [Member Value]. unfold move.
      destruct (owner_of G v) eqn:Owner; [| |easy].
      - exists (joint v). rewrite (Alike v Owner). repeat split; [easy|lra].
      - exists (tau v). specialize (Legal v Owner). repeat split; [easy|].
        pose proof (values_least _ _ _ _ Values eq_refl v _ Owner Legal) as Least.
        rewrite (advantage_at game_is_arena v), (worth_is_weight x v) in Least by exact Legal. lra.
    Qed.

    Lemma value_valuation :
      (exists Xi, game_valuation G priority s Xi) /\
      forall Xi, game_valuation G priority s Xi ->
        forall v w, In v (nodes G) -> In w (nodes G) -> (worse (Xi v) (Xi w) <-> x v < x w).
    Proof.
      apply (valuations_by_values G priority (Z.to_nat lowest)) with N joint.
      - apply Graph.
      - destruct sink_game as (Sign & (half & Odd)%Z.odd_spec & _). rewrite <- Nat.negb_odd.
        apply negb_false_iff, Nat.odd_spec. exists (Z.to_nat half). lia.
      - intros v Lowest%sink_game End. rewrite End in Lowest. now rewrite <- Lowest.
      - intros v Above%above_sink. unfold priority. lia.
      - exact N_large.
      - intros v. apply (value_at_sink game_is_arena joint), Values.
      - intros tau Legal v Node.
        assert (Cases : owner_of G v <> Sink \/ owner_of G v = Sink).
        { destruct (owner_of G v); [now left..|now right]. }
        destruct Cases as [(e & Member & -> & _)%(move_by_edge tau v Legal)|End].
        + exact (edge_target G Graph v e Member).
        + unfold move. now rewrite End.
      - intros v Owner. apply joint_edge. congruence.
      - now intros tau v Legal (e & _ & -> & Bound)%(move_by_edge tau v Legal).
      - intros v Inner. rewrite (proj2 (joint_edge v Inner)). unfold move.
        destruct (owner_of G v) eqn:Owner; [now rewrite (Alike v Owner)|easy..].
    Qed.

    Lemma gain_by_nodes e :
      In e (switches G) -> gain M x e == x (target e) - x (target (s (source e))).
    Proof.
      intros [Owner Member]%(in_switches G Graph). unfold gain.
      rewrite (worth_is_weight x _ e Member), (Alike _ Owner).
      rewrite (proj2 (joint_edge (source e) ltac:(congruence))). cbn [rate priority_mdp]. ring.
    Qed.

    Lemma game_views Xi :
      game_valuation G priority s Xi -> same_views G (game_view G s Xi) (view_of true M x).
    Proof.
      intros Valuation. pose proof (proj2 value_valuation Xi Valuation) as Order.
      assert (Nodes : forall e, In e (switches G) ->
                        In (target e) (nodes G) /\ In (target (s (source e))) (nodes G)).
      { intros e [Owner Member]%(in_switches G Graph). rewrite (Alike _ Owner).
        split; apply (edge_target G Graph (source e)); [easy|apply joint_edge; congruence]. }
      split; cbn [improves outdoes game_view view_of]; [easy| |].
      - intros e. split; intros [Own Better]; (split; [easy|]); revert Better;
          rewrite Order, (gain_by_nodes e Own) by (now apply Nodes); lra.
      - intros e f Own Own'. rewrite Order, !gain_by_nodes by (easy || now apply Nodes). split.
        + intros [-> Better]. split; [easy|lra].
        + intros [Same Better]. rewrite (Same eq_refl) in *. split; [easy|lra].
    Qed.
  End Policy.

  Theorem game_makes R steps :
    is_regular R -> course true M R [] (start G) steps -> makes R (game_of F priorities n) steps.
  Proof.
    intros Regular. apply (@course_makes_on_policies true M); [easy..|].
    intros s x (joint & Alike & Values). split.
    - destruct (value_valuation s joint x Alike Values) as [(Xi & Valuation) _].
      now exists (game_view G s Xi), Xi.
    - intros V (Xi & Valuation & ->). now apply (game_views s joint).
  Qed.
End Weights.
