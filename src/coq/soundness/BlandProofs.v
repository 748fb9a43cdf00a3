(* Bland's rule takes the marked edge, since each rival comes after it in the ordering. *)
From Cunningham Require Export PivotsProofs.

Theorem bland_sound : rule_is_sound Bland bland.
Proof.
  assert (Hr : Bland <> SwitchAll) by easy. apply (pivot_rule_sound _ _ Hr).
  intros F m c n N eps past w x e Hcheck Hcovers Hreached M [Hmarks He Hswitch Hlisted] _.
  pose proof (reached_is_word _ _ _ _ _ _ Hreached) as Hw.
  pose proof (checked_pivots Hr Hcheck Hcovers w Hw) as Hpivots.
  exists e. split; [easy|].
  apply (first_in_ordering _ _ _ (pivot_ordered _ _ _ _ Hpivots)); [easy..|].
  intros f Hf. specialize (Hswitch f Hf). destruct (Hlisted f Hf) as [|[Hrival|Hlesser]]; [auto| |].
  - right. apply (comes_later_precedes _ _ _ _ Hpivots); [|easy..|apply rival_later; [|easy]].
    + now apply (previous_nowhere F Bland c n past).
    + destruct (check_parts _ _ _ _ Hcheck) as (_ & _ & Hrule & _).
      eapply passed, (all_symbols_true c n _ w Hrule Hw), switch_within; [apply Hpivots|easy].
  - now apply (none_lesser Hr Hcheck Hcovers) in Hlesser.
Qed.
