(* The switch-all rule makes the steps of the words. RoundsProofs.v shows this for a word whose mark
   is nowhere or at one layer, and the frame shows that every word is such. *)
From Cunningham Require Export Checked RoundsProofs.
Open Scope Z_scope.

Lemma mark_somewhere n (w : word) : is_pointer n (fun i => mark (w i)) -> 0 <= n ->
  if is_moving (w 0)
  then exists i t x choice, 0 <= i <= n /\ mark (w i) = Pointer t (Here x choice)
  else forall i, 0 <= i <= n -> mark (w i) = Nowhere.
Proof.
  intros [Hall|(t & h & x & choice & Hh & Hall)] Hn; unfold is_moving; rewrite (Hall 0) by lia.
  - exact Hall.
  - exists h, t, x, choice. now rewrite (Hall h Hh), spot_here.
Qed.

Theorem switch_all_sound : rule_is_sound SwitchAll switch_all.
Proof.
  intros F m c n N eps w Hcheck Hcovers Hw M.
  pose proof (checked_judged Hcheck Hcovers w Hw) as Hjudged.
  pose proof (mark_somewhere n w (word_mark _ _ _ (checked_well_formed Hcheck Hcovers w Hw))
                             (checked_nonnegative Hcheck Hcovers)) as Hmark.
  destruct (check_parts _ _ _ _ Hcheck) as (_ & _ & Hrule & _).
  pose proof (all_symbols_true c n _ w Hrule Hw) as Hrounds.
  destruct (judged_values Hjudged) as [x Hx]. pose proof (values_solve _ _ _ _ Hx) as Hsolved.
  exists x. split; [easy|]. split; [now apply (judged_rises Hjudged)|].
  intros past _. now apply (judged_round Hjudged).
Qed.
