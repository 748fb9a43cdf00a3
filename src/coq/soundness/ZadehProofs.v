(* Zadeh's rule takes the marked edge.

   All along the run, the counter gives each edge of player 0 the number of its entries, in units.
   And by the counter each rival has entered more often than the marked edge, or as often if it
   comes later in the ordering. *)
From Cunningham Require Export Readings CounterProofs.

Lemma counter_checked F m c : check F m Zadeh c = true ->
  exists k, 0 < unit_size k /\ starts_at_zero F k (spelt c) = true /\
            counts_steps F k (spelt c) = true /\ is_least_entered F k (spelt c) = true.
Proof.
  intros (_ & _ & Hrule & _)%check_parts. revert Hrule. unfold rule_ok.
  destruct (rule_memory c) as [|k|]; try discriminate. intros [_ Hk]%passed. exists k.
  revert Hk. unfold counter_ok. list_checks. now rewrite Z.ltb_lt.
Qed.

Section Zadeh.
  Context {F m c n N eps} (checked : check F m Zadeh c = true) (covered : covers F m n N eps).
  Variable k : counter.
  Hypothesis starts : starts_at_zero F k (spelt c) = true.
  Hypothesis steps : counts_steps F k (spelt c) = true.
  Notation switch e := (In e (switches (member F n))).
  Let pivot_rule : Zadeh <> SwitchAll := ltac:(discriminate).
  Let pivots := checked_pivots pivot_rule checked covered.
  Let within := switch_within F n (checked_nonnegative checked covered).

  Definition count_of (w : word) (e : edge) : Z :=
    count k n (fun i => key_now (reading_of F (counter_key k) (w i))) (home F e) (slot_of e).

  Theorem counts_entries : forall past w, is_reached F Zadeh c n past w ->
    forall f, switch f -> count_of w f = unit_size k * Z.of_nat (entries f past).
  Proof.
    refine (run_induction (counter_key k) _ pivot_rule checked covered _ _).
    - intros w Hw Hstart f Hf. rewrite Z.mul_0_r.
      apply (starts_at_zero_true F k (spelt c)); auto using word_accepted.
      now apply (in_own_slots (pivots w Hw)).
    - intros past w e w' Hw IH He Hkeys f Hf. unfold count_of.
      rewrite (count_same _ _ _ _ _ _ (within f Hf) Hkeys).
      pose proof (pivots w Hw) as Hpivots.
      rewrite (counts_steps_true F k _ n w (word_accepted _ _ _ Hw) (marked_moving Hpivots e He))
        by auto using (in_own_slots Hpivots).
      fold (count_of w f). rewrite IH, (is_the_mark_same Hpivots _ e) by easy.
      unfold entries. cbn [filter]. destruct (same_edge f e); cbn [length]; lia.
  Qed.

  Hypothesis unit_positive : 0 < unit_size k.
  Hypothesis least_entered : is_least_entered F k (spelt c) = true.

  Theorem rival_entries past w e f :
    is_reached F Zadeh c n past w -> marks F n w e -> switch f -> is_rival F w f ->
    (entries e past < entries f past)%nat \/
    entries e past = entries f past /\ precedes F (end_layers c) n e f.
  Proof.
    intros Hreached He Hf Hrival. pose proof (reached_is_word _ _ _ _ _ _ Hreached) as Hw.
    rewrite <- (comes_later_precedes _ _ _ _ (pivots w Hw));
      [|now apply (previous_nowhere F Zadeh c n past)|easy..].
    set (later := comes_later F _ _).
    assert (Hless : count_of w e < count_of w f + if later then unit_size k else 0).
    { apply (is_least_entered_true F k _ n w (word_accepted _ _ _ Hw)
                                   (marked_moving (pivots w Hw) e He)); auto.
      - apply within, He.
      - exact (marked_slot_at (pivots w Hw) _ e He).
      - apply in_map_iff. now exists (slot_of f). }
    rewrite !(counts_entries past w Hreached) in Hless by (easy || apply He). destruct later.
    - rewrite <- Z.mul_succ_r in Hless. apply Z.mul_lt_mono_pos_l in Hless; [|easy].
      destruct (Nat.eq_dec (entries e past) (entries f past)); [now right|lia].
    - rewrite Z.add_0_r in Hless. apply Z.mul_lt_mono_pos_l in Hless; [lia|easy].
  Qed.
End Zadeh.

Theorem zadeh_sound : rule_is_sound Zadeh zadeh.
Proof.
  assert (Hr : Zadeh <> SwitchAll) by easy. apply (pivot_rule_sound _ _ Hr).
  intros F m c n N eps past w x e Hcheck Hcovers Hreached M [Hmarks He Hswitch Hlisted] _.
  pose proof (reached_is_word _ _ _ _ _ _ Hreached) as Hw.
  pose proof (pivot_ordered _ _ _ _ (checked_pivots Hr Hcheck Hcovers w Hw)) as Hordered.
  destruct (counter_checked _ _ _ Hcheck) as (k & Hunit & Hstarts & Hsteps & Hleast).
  assert (Hothers : forall f, improves (view_of (is_game m) M x) f ->
            (entries e past < entries f past)%nat \/
            entries e past = entries f past /\ (f = e \/ precedes F (end_layers c) n e f)).
  { intros f Hf. specialize (Hswitch f Hf). destruct (Hlisted f Hf) as [->|[Hrival|Hlesser]].
    - auto.
    - destruct (rival_entries Hcheck Hcovers k Hstarts Hsteps Hunit Hleast past w e f)
        as [|[]]; auto.
    - now apply (none_lesser Hr Hcheck Hcovers) in Hlesser. }
  exists e. split; [easy|]. apply (first_in_ordering _ _ _ Hordered).
  - split; [easy|]. intros f [|[]]%Hothers; lia.
  - intros f [Hf _]. auto.
  - intros f [[Hmore|[_ Hlater]]%Hothers Hfewest]; [|easy]. specialize (Hfewest e He). lia.
Qed.
