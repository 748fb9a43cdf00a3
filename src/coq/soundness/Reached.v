(* The words of a certificate, the switches that lead to each, and what has to be shown of a rule.

   The frame is the same for all rules. It needs to know two things of a word: that its step raises
   the values, and that the rule makes this step when the run has reached the word. *)
From Cunningham Require Export Spelling AutomataProofs.
Local Open Scope Z_scope.

(* The test holds in each of the layers 0 to n. *)
Definition throughout (n : Z) (test : Z -> bool) : Prop := forall i, 0 <= i <= n -> test i = true.

Section Reached.
  Variables (F : family) (r : rule_name) (c : certificate) (n : Z).

  Inductive is_word : word -> Prop :=
  | spelt_word letters : accepts (words c) n letters -> is_word (fun i => spell_by c (letters i)).

  (* The run comes to the word by these switches, the latest first. *)
  Inductive is_reached : list edge -> word -> Prop :=
  | reached_first w : is_word w -> throughout n (fun i => is_start F (w i)) -> is_reached [] w
  | reached_next past w w' :
      is_reached past w -> is_word w' -> throughout n (fun i => steps_to r (w i) (w' i)) ->
      is_reached (rev (step_of F n w) ++ past) w'.

  Lemma reached_is_word past w : is_reached past w -> is_word w.
  Proof. now destruct 1. Qed.

  Lemma word_accepted w : is_word w -> accepts (spelt c) n w.
  Proof. intros [letters H]. now apply accepts_relabelled. Qed.

  Lemma all_symbols_true test w :
    all_symbols c test = true -> is_word w -> throughout n (fun i => test (w i)).
  Proof.
    intros Hall [letters H] i Hi. rewrite <- (every_symbol_true _ _ _ _ Hall H i Hi).
    now rewrite memo_same.
  Qed.
End Reached.

Definition rule_is_sound (r : rule_name) (R : rule) : Prop :=
  forall F m c n N eps w, check F m r c = true -> covers F m n N eps -> is_word c n w ->
    let M := arena F m n N eps in
    exists x, values (is_game m) M (joint_policy F n w) x /\ rises F n w M x /\
      forall past, is_reached F r c n past w -> is_moving (w 0) = true ->
                   R (member F n) past (view_of (is_game m) M x) (step_of F n w).

Lemma check_parts F m r c : check F m r c = true ->
  frame_ok F r (end_layers c) (spell_by c) (words c) = true /\ judge_ok F m r c = true /\
  rule_ok F m r c = true /\
  counting_ok F (restricted (fun a => is_moving (spell_by c a)) (words c)) (lengths c) = true.
Proof. unfold check. now list_checks. Qed.

Lemma checked_least_n F m r c : check F m r c = true -> 1 <= least_n F.
Proof. intros [H _]%check_parts. revert H. unfold frame_ok. list_checks. now rewrite Z.leb_le. Qed.
