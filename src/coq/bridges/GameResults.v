(* The theorems on the game of any family whose certificate passes the checker. The statement has
   no N, so any will do that the certificate covers and that outweighs every path. *)
From Cunningham Require Export Results Weights.
Local Open Scope Z_scope.

Lemma sink_ok_sound F priorities n : sink_ok F priorities = true -> 0 <= least_n F <= n ->
  exists lowest, is_sink_game (member F n) (priority_of priorities n) lowest.
Proof.
  unfold sink_ok. destruct (find _ _) as [sink|]; [|easy]. cbv zeta.
  set (lowest := constant (nth sink _ _)). list_checks. intros (Sign%Z.leb_le & Odd & Each) Large.
  exists lowest. repeat split; [easy..|]. cbn [nodes owner_of member].
  intros v Node%in_member_nodes; [|lia]. rewrite (node_owner F n v Node).
  apply every_true with (x := letter_of v) in Each; [|now apply (node_letter F n)].
  assert (Layer : at_layer 0 0 (lowest_layer F (letter_of v)) <= layer_of v).
  { apply andb_prop in Node as [_ Span]. unfold lowest_layer. destruct (row_span _); cbn; lia. }
  unfold priority_of, affine_at, affine_eqb in *. set (p := nth (letter_of v) _ _) in *.
  cbn [per_n per_i constant] in Each. revert Each.
  destruct (row_owner _); list_checks; [..|rewrite !Z.eqb_eq; now intros (-> & -> & ->)].
  all: intros (Per_n%Z.leb_le & Per_i%Z.leb_le & Above%Z.ltb_lt).
  all: pose proof (Z.mul_le_mono_nonneg_l _ _ _ Per_n (proj2 Large)).
  all: pose proof (Z.mul_le_mono_nonneg_l _ _ _ Per_i Layer); lia.
Qed.

Section Results.
  Context {r : rule_name} {F : family} {priorities : list affine} {sc : scales} {c : certificate}.
  Notation R := (rule_named r).
  Notation m := (Game priorities sc).
  Hypotheses (Sound : rule_is_sound r R) (Accepted : check F m r c = true).

  Lemma great_base n : least_n F <= n -> exists N, covers F m n N 0 /\
    forall steps, course true (arena F m n N 0) R [] (start (member F n)) steps ->
                  makes R (game_of F priorities n) steps.
  Proof.
    intros Large. pose proof (checked_least_n _ _ _ _ Accepted) as Positive.
    destruct (sink_ok_sound F priorities n) as (lowest & Lowest); [|lia|].
    { destruct (check_parts _ _ _ _ Accepted) as (_ & Judged & _). revert Judged.
      unfold judge_ok, model_ok. now list_checks. }
    set (N := Z.max (least_base sc n) (2 * Z.of_nat (length (nodes (member F n))) + 1)).
    exists (inject_Z N). split; [split; [easy|]; rewrite <- Zle_Qle; apply Z.le_max_l|].
    intros steps. apply (game_makes F priorities n lowest); [lia|easy| |apply named_regular].
    unfold nq, Qle, N. cbn [Qnum Qden Qplus Qmult inject_Z]. lia.
  Qed.

  Theorem game_result {from count} : counts F c from count ->
    forall n, from <= n -> takes R (game_of F priorities n) (count n).
  Proof.
    intros Counts n [Large <-]%Counts. destruct (great_base n Large) as (N & Covers & Makes).
    destruct (check_sound _ _ _ _ _ _ _ _ Sound Accepted Covers) as (_ & steps & Course & Length).
    exists steps. auto.
  Qed.

  Context {m' : model} {c' : certificate}.
  Hypotheses (Accepted' : check F m' r c' = true) (Agree : same_steps (spelt c) (spelt c') = true).

  (* A claim that follows if the game's run is a course in the MDP holds for all covered MDPs. *)
  Lemma by_common_course (claim : Z -> mdp -> Prop) :
    (forall n M steps, mdp_graph M = member F n -> is_arena false M ->
       course false M R [] (start (mdp_graph M)) steps -> makes R (game_of F priorities n) steps ->
       claim n M) ->
    for_all_covered F m' (least_n F) claim.
  Proof.
    intros Claim. apply by_covers; [apply Z.le_refl|]. intros n N' eps Model Large Covers'.
    destruct (great_base n Large) as (N & Covers & Makes).
    destruct (check_sound _ _ _ _ _ _ _ _ Sound Accepted' Covers') as [Arena _].
    destruct (same_steps_sound _ _ _ _ _ _ _ _ _ _ _ _ Sound Accepted Accepted' Agree
                               Covers Covers') as (steps & Game%Makes & Course & _).
    rewrite Model in *. apply (Claim n _ steps); now rewrite ?arena_graph.
  Qed.

  Theorem same_in_game_and_mdp : for_all_covered F m' (least_n F) (fun n M =>
    exists steps, makes R (game_of F priorities n) steps /\ makes R (policy_iteration M) steps).
  Proof.
    apply by_common_course. intros n M steps _ Arena Course Makes. exists steps.
    auto using (mdp_makes Arena), named_regular.
  Qed.
End Results.
