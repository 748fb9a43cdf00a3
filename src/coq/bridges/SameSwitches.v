(* A rule makes the same switches on a family's game, on its MDP and on each program (P) of that, if
   the two certificates have the same steps. *)
From Cunningham Require Import GameResults LpResults.

Theorem same_in_all {r F priorities sc c m' c'} : let R := rule_named r in
  rule_is_sound r R -> check F (Game priorities sc) r c = true -> check F m' r c' = true ->
  same_steps (spelt c) (spelt c') = true -> pivots_singly r = true ->
  for_all_covered F m' (least_n F) (fun n M => exists steps,
    makes R (game_of F priorities n) steps /\ makes R (policy_iteration M) steps /\
    forall P, is_program M P -> makes R (simplex (member F n) P) steps).
Proof.
  cbv zeta. intros Sound Accepted Accepted' Agree Singly.
  apply (by_common_course Sound Accepted Accepted' Agree).
  intros n M steps <- Arena Course Makes. exists steps.
  auto using (mdp_makes Arena), named_regular, programs_make.
Qed.
