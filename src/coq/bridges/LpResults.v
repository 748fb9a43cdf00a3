(* The theorems on the programs (P) of any family whose certificate passes the checker. *)
From Cunningham Require Export Results Simplex.
Local Open Scope Z_scope.

(* The simplex method lets one variable enter at a time. *)
Definition pivots_singly (r : rule_name) : bool := match r with SwitchAll => false | _ => true end.

Lemma programs_make {r M steps} : pivots_singly r = true -> is_arena false M ->
  course false M (rule_named r) [] (start (mdp_graph M)) steps ->
  forall P, is_program M P -> makes (rule_named r) (simplex (mdp_graph M) P) steps.
Proof.
  intros Singly Arena Course P IsP.
  apply (simplex_makes (course_is_stopping Arena Course) IsP); [apply named_regular| |easy].
  destruct r; try easy; intros G past V a (e & -> & _); now exists e.
Qed.

Section Results.
  Context {r : rule_name} {F : family} {m : model} {c : certificate}.
  Notation R := (rule_named r).
  Hypotheses (Sound : rule_is_sound r R) (Accepted : check F m r c = true).

  Theorem lp_result {from count} : counts F c from count -> pivots_singly r = true ->
    for_all_covered F m from (fun n M => lp_takes R M (count n)).
  Proof.
    intros Counts Singly. apply (by_course Sound Accepted _ _ _ Counts).
    intros n M steps _ Arena Course Length. pose proof (course_is_stopping Arena Course) as Stops.
    split; [exact (program_exists Stops)|]. intros P IsP.
    split; [|exact (every_pivot_raises Stops IsP)]. exists steps. auto using programs_make.
  Qed.

  Theorem same_in_mdp_and_lp : pivots_singly r = true ->
    for_all_covered F m (least_n F) (fun n M => exists steps,
      makes R (policy_iteration M) steps /\
      forall P, is_program M P -> makes R (simplex (member F n) P) steps).
  Proof.
    intros Singly. apply (by_course Sound Accepted _ _ _ (by_recurrence F c)).
    intros n M steps <- Arena Course _. exists steps.
    auto using (mdp_makes Arena), named_regular, programs_make.
  Qed.
End Results.
