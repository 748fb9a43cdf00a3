(* Dantzig's rule takes the marked edge. A lesser edge gains less than it does, and a rival gains
   no more and comes after it in the ordering. *)
From Cunningham Require Export PivotsProofs GainsProofs.

Theorem dantzig_sound : rule_is_sound Dantzig dantzig.
Proof.
  assert (Hr : Dantzig <> SwitchAll) by easy. apply (pivot_rule_sound _ _ Hr).
  intros F m c n N eps past w x e Hcheck Hcovers Hreached M [Hmarks He Hswitch Hlisted] Hx.
  pose proof (reached_is_word _ _ _ _ _ _ Hreached) as Hw.
  pose proof (checked_pivots Hr Hcheck Hcovers w Hw) as Hpivots.
  destruct (check_parts _ _ _ _ Hcheck) as (_ & _ & Hrule & _).
  apply passed in Hrule as [[Hmdp%negb_true_iff Hrule]%passed Hanswers].
  assert (Hgains : greatest_gain F n w M x e).
  { apply (judged_gains (checked_judged Hcheck Hcovers w Hw)); [apply Hx|easy|auto| | |easy].
    - now apply (improves_iff Hcheck Hcovers w x Hw) in He.
    - intros i slot. now apply (only_mark _ _ _ _ Hpivots). }
  assert (Hless : forall f, improves (view_of (is_game m) M x) f ->
            (is_lesser F w f -> gain M x f < gain M x e)%Q /\
            (is_rival F w f -> gain M x f <= gain M x e)%Q).
  { intros f Hf. unfold is_lesser, is_rival. rewrite <- !is_among_true. apply Hgains. auto. }
  exists e. split; [easy|]. apply (first_in_ordering _ _ _ (pivot_ordered _ _ _ _ Hpivots)).
  - split; [easy|]. intros f Hf [_ []%Qlt_not_le]. destruct (Hless f Hf).
    destruct (Hlisted f Hf) as [->|[|]]; auto using Qle_refl, Qlt_le_weak.
  - intros f [Hf _]. auto.
  - intros f [Hf Hgreatest]. specialize (Hswitch f Hf).
    destruct (Hlisted f Hf) as [|[Hrival|Hlesser]]; [auto| |].
    + right. apply (comes_later_precedes _ _ _ _ Hpivots); [|easy..|apply rival_later; [|easy]].
      * now apply (previous_nowhere F Dantzig c n past).
      * eapply passed, (all_symbols_true c n _ w Hrule Hw), switch_within; [apply Hpivots|easy].
    + destruct (Hgreatest e He). split; [congruence|now apply Hless].
Qed.
