(* The pivots on (P) are the switches on the MDP. A switch is a pivot if the new policy stops. A
   pivot is a switch, because the new basis needs an edge of each node. *)
From Cunningham Require Export Bases.
Local Open Scope Q_scope.

Lemma map_switch s e before after : NoDup (before ++ source e :: after) ->
  map (switch s [e]) (before ++ source e :: after) = map s before ++ e :: map s after.
Proof.
  intros Once%NoDup_remove_2. rewrite map_app. unfold switch. cbn [map find]. f_equal; [|f_equal].
  2: now destruct (same_node_spec (source e) (source e)).
  all: apply map_ext_in; intros v Member; destruct (same_node_spec (source e) v) as [<-|]; [|easy].
  all: contradict Once; auto with datatypes.
Qed.

Lemma course_is_stopping {M R past s steps} :
  is_arena false M -> course false M R past s steps -> is_stopping M.
Proof.
  intros Arena (x & joint & _ & [_ Drains _ _])%course_has_values. split; [|exists joint]; easy.
Qed.

Section Simplex.
  Context {M : mdp} (Stops : is_stopping M) {P : program} (IsP : is_program M P).
  Notation G := (mdp_graph M).
  Let Graph : is_graph G := proj1 (stopping_arena M Stops).

  Lemma basis_sees s x : values false M s x ->
    (exists V, sees (simplex G P) (basis M s) V) /\
    forall V, sees (simplex G P) (basis M s) V -> same_views G V (view_of false M x).
  Proof.
    intros [Legal Drains Solves _]. split.
    - destruct (policy_vertex Stops IsP s Legal Drains) as (flux & Vertex).
      exists (lp_view G P x), flux, x. auto using (value_is_dual Stops IsP Legal).
    - intros V (_ & y & _ & Dual & ->). apply view_by_gains. intros e Own.
      destruct (ahead_exists Stops (reward M) y) as (x' & Ahead).
      rewrite (reduced_cost_gain Stops IsP y x' e Ahead Own).
      apply gain_same, (solution_unique Stops s); [easy| |easy].
      exact (dual_is_value Stops IsP Legal y x' Dual Ahead).
  Qed.

  Lemma switch_is_pivot s e x : In e (switches G) -> values false M (switch s [e]) x ->
    pivot G P (basis M s) e (basis M (switch s [e])).
  Proof.
    intros [Row%(in_owned G Graph) _]%(in_switches G Graph) [Legal Drains _ _].
    split; [now apply (policy_vertex Stops IsP)|]. pose proof (owned_distinct G Graph) as Once.
    apply in_split in Row as (before & after & Split). unfold basis. rewrite Split in *.
    exists (map s before), (s (source e)), (map s after).
    split; [apply map_app|now apply map_switch].
  Qed.

  Lemma pivot_is_switch s e B : pivot G P (basis M s) e B ->
    (forall v, In v (owned G) -> source (s v) = v) -> B = basis M (switch s [e]).
  Proof.
    intros [(x & Covers%(vertex_covers Stops IsP)) (before & leaving & after & Old & ->)] Sources.
    apply map_eq_app in Old as (left & rest & Split & <- & Rest).
    apply map_eq_cons in Rest as (v & right & -> & _ & <-).
    pose proof (owned_distinct G Graph) as Once. unfold basis. rewrite Split in *.
    enough (v = source e) as -> by (symmetry; now apply map_switch).
    specialize (Covers v (in_elt _ _ _)). apply in_map_iff in Covers as (f & Source & Member).
    apply in_elt_inv in Member as [->|Member]; [easy|]. rewrite <- map_app in Member.
    apply in_map_iff in Member as (w & <- & Twice). apply NoDup_remove_2 in Once.
    rewrite Sources in Source; [congruence|].
    apply in_app_or in Twice as [|]; auto with datatypes.
  Qed.

  Theorem simplex_makes R steps : is_regular R -> is_pivot_rule R ->
    course false M R [] (start G) steps -> makes R (simplex G P) steps.
  Proof.
    intros Regular Pivots.
    apply (course_makes Graph (simplex G P) (fun B s => B = basis M s)); try easy.
    - intros B s x -> Values%own_values. now apply basis_sees.
    - intros B s past x next x' -> Values Rule Values'%own_values.
      destruct (Pivots _ _ _ _ Rule) as (e & ->). split.
      + exists (basis M (switch s [e])), e. split; [easy|]. apply switch_is_pivot with x'; [|easy].
        apply (rule_improves R Regular _ _ _ _ Rule). now left.
      + intros B (f & [= <-] & Pivot). apply (pivot_is_switch _ _ _ Pivot).
        apply own_values in Values as [Legal _ _ _]. apply (chosen_edge Stops Legal).
  Qed.
End Simplex.
