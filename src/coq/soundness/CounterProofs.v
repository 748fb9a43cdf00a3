(* What the three checks of a counter show of one word.

   Each monitor follows the counter's registers from layer n down. The first two keep a register,
   or the difference of two, exactly. The third knows only the certificate's bounds on them. *)
From Cunningham Require Export HistoriesProofs Counter.

Lemma tally_eqb_true s t : tally_eqb s t = true -> s = t.
Proof.
  destruct s, t. unfold tally_eqb. simpl. list_checks.
  now intros (->%N.eqb_eq & ->%N.eqb_eq & ->%eqb_prop & ->%Z.eqb_eq & ->%Z.eqb_eq).
Qed.

Lemma race_eqb_true s t : race_eqb s t = true -> s = t.
Proof.
  destruct s, t. unfold race_eqb. simpl. list_checks.
  now intros (->%N.eqb_eq & ->%N.eqb_eq & ->%eqb_prop & ->%Z.eqb_eq).
Qed.

(** * Bounds on two registers *)

Definition obeys (u v : Z) (b : bound) : Prop := least_value b <= of_mark b * u + of_rival b * v.

Lemma adds_up_true u v goal p q x y d : adds_up goal p q x y d = true ->
  x = 0 \/ obeys u v p -> y = 0 \/ obeys u v q -> obeys u v goal.
Proof.
  unfold adds_up. list_checks.
  intros (Hx%Z.leb_le & Hy%Z.leb_le & Hd%Z.ltb_lt & Hu%Z.eqb_eq & Hv%Z.eqb_eq & Hleast%Z.ltb_lt).
  assert (Hscaled : forall z b, 0 <= z -> z = 0 \/ obeys u v b ->
                      z * least_value b <= z * (of_mark b * u + of_rival b * v)).
  { intros z b Hz [->|Hb]; [easy|]. now apply Z.mul_le_mono_nonneg_l. }
  intros Hp%(Hscaled _ _ Hx) Hq%(Hscaled _ _ Hy).
  apply Z.lt_pred_le, (Z.mul_lt_mono_pos_l d _ _ Hd).
  apply (f_equal (Z.mul u)) in Hu. apply (f_equal (Z.mul v)) in Hv. lia.
Qed.

Lemma implied_true u v known goal :
  implied known goal = true -> (forall b, In b known -> obeys u v b) -> obeys u v goal.
Proof.
  unfold implied. intros H Hknown. destruct (adds_up goal goal goal 0 0 1) eqn:Hsum.
  { apply (adds_up_true _ _ _ _ _ _ _ _ Hsum); auto. }
  clear Hsum. apply any_true in H as (p & Hp & H). destruct (adds_up goal p p _ _ _) eqn:Hsum.
  { apply (adds_up_true _ _ _ _ _ _ _ _ Hsum); auto. }
  apply any_true in H as (q & Hq & H). apply (adds_up_true _ _ _ _ _ _ _ _ H); auto.
Qed.

(** * What the counter says of the edge in layer h and slot x *)

Section Count.
  Variables (c : counter) (n : Z).

  Definition counter_move (key : N) (x : option slot) (s : N * Z) : N * Z :=
    let arc := counter_arc_of c (fst s) key x in
    (counter_state arc, multiplier arc * snd s + addend arc).
  (* Its state and its register, once it has read the layers n to i. *)
  Definition counter_at (key : Z -> N) (h : Z) (x : slot) : Z -> N * Z :=
    read_down (fun i => counter_move (key i) (only_in h x i)) (0%N, first_register c) n.
  Definition count (key : Z -> N) (h : Z) (x : slot) : Z :=
    snd (counter_at key h x 0) + bonus c (key h) x.

  Lemma counter_at_top key h x : counter_at key h x (n + 1) = (0%N, first_register c).
  Proof. apply read_down_top. Qed.

  Lemma counter_at_step key h x i : i <= n ->
    counter_at key h x i = counter_move (key i) (only_in h x i) (counter_at key h x (i + 1)).
  Proof. intros Hi. unfold counter_at. now rewrite read_down_step. Qed.

  Lemma count_same key other h x : 0 <= h <= n ->
    (forall i, 0 <= i <= n -> key i = other i) -> count key h x = count other h x.
  Proof.
    intros Hh Hsame. unfold count. rewrite Hsame by easy. do 2 f_equal.
    apply read_down_same. intros i s Hi. now rewrite Hsame.
  Qed.
End Count.

Section Word.
  Variables (F : family) (c : counter) (M : automaton symbol) (n : Z) (w : Z -> symbol).
  Hypothesis w_accepted : accepts M n w.
  Let a (i : Z) : reading := reading_of F (counter_key c) (w i).
  Let old (i : Z) : N := key_now (a i).
  Let new (i : Z) : N := key_next (a i).

  Theorem starts_at_zero_true h x : starts_at_zero F c M = true ->
    (forall i, 0 <= i <= n -> is_start F (w i) = true) ->
    0 <= h <= n -> In x (own_slots (a h)) -> count c n old h x = 0.
  Proof.
    intros Hcheck Hstart Hh Hx. destruct w_accepted as [state Hpath].
    apply (readings_path (reading_of F (counter_key c)) _ _ _ _ _ Hpath) in Hstart.
    set (expected i := let s := counter_at c n old h x i in
                       Tally 0 (fst s) (i <=? h) (snd s) (once_read h (- bonus c (old h) x) i)).
    apply (monitors_true _ _ _ _ _ tally_eqb_true (fun i s => s = expected i) _ n a state)
      in Hcheck as (s & -> & Hend); [|lia|easy| |].
    - unfold is_settled, expected, once_read in Hend. rewrite has_been_read in Hend by easy.
      apply Z.eqb_eq in Hend. cbn [difference due] in Hend. unfold count. lia.
    - unfold expected, once_read. now rewrite counter_at_top, not_yet_read.
    - intros i s next Hi ->. unfold read_start. intros <-%some_injective.
      exists (expected i). split; [|easy]. apply in_map_iff. exists (only_in h x i).
      split; [|now apply (only_in_placings (fun i => own_slots (a i)))].
      unfold expected. cbn [after_step edge_placed difference due].
      rewrite placed_step, (counter_at_step _ _ _ _ _ i), (once_read_step _ _ i) by easy.
      f_equal. unfold only_in, old. destruct (Z.eqb_spec i h) as [->|]; cbn [bonus_of]; lia.
  Qed.

  Hypothesis w_moving : forall i, 0 <= i <= n -> is_moving (w i) = true.

  Theorem counts_steps_true h x : counts_steps F c M = true ->
    0 <= h <= n -> In x (own_slots (a h)) ->
    count c n new h x = count c n old h x + if is_the_mark (a h) (Some x) then unit_size c else 0.
  Proof.
    intros Hcheck Hh Hx. destruct w_accepted as [state Hpath].
    apply (readings_path (reading_of F (counter_key c)) is_moving) in Hpath; [|easy].
    set (owed := (if is_the_mark (a h) (Some x) then unit_size c else 0)
                 + bonus c (old h) x - bonus c (new h) x).
    set (expected i := let s := counter_at c n old h x i in let t := counter_at c n new h x i in
                       Tally (fst s) (fst t) (i <=? h) (snd t - snd s) (once_read h owed i)).
    apply (monitors_true _ _ _ _ _ tally_eqb_true (fun i s => s = expected i) _ n a state)
      in Hcheck as (s & -> & Hend); [|lia|easy| |].
    - unfold is_settled, expected, once_read in Hend. rewrite has_been_read in Hend by easy.
      apply Z.eqb_eq in Hend. cbn [difference due] in Hend. unfold count. lia.
    - unfold expected, once_read. now rewrite !counter_at_top, not_yet_read, Z.sub_diag.
    - intros i s next Hi ->. unfold read_step.
      pose proof (only_in_placings (fun i => own_slots (a i)) h x i Hx) as Hguess.
      destruct (every _ _) eqn:Hsame; [|discriminate]. intros <-%some_injective.
      pose proof (every_true _ _ Hsame _ Hguess) as Hmultiplier%Z.eqb_eq.
      exists (expected i). split; [|easy]. apply in_map_iff. exists (only_in h x i).
      split; [|exact Hguess].
      unfold expected in *. cbn [before_step after_step edge_placed difference due] in *.
      rewrite placed_step, !(counter_at_step _ _ _ _ _ i), (once_read_step _ _ i) by easy.
      f_equal.
      + cbn [counter_move snd]. fold (old i) (new i) in Hmultiplier |- *. rewrite Hmultiplier. ring.
      + unfold only_in. destruct (Z.eqb_spec i h) as [->|]; cbn [bonus_of].
        * fold (old h) (new h). lia.
        * change (is_the_mark (a i) None) with false. cbv iota. lia.
  Qed.

  (* The mark is in layer g and slot y. *)
  Theorem is_least_entered_true g y h x later : is_least_entered F c M = true ->
    0 <= g <= n -> (forall i, 0 <= i <= n -> marked_slot (a i) = only_in g y i) ->
    0 <= h <= n -> In (x, later) (rival_slots (a h)) ->
    count c n old g y < count c n old h x + if later then unit_size c else 0.
  Proof.
    intros [Hfirst Hcheck]%passed Hg Hmark Hh Hx. destruct w_accepted as [state Hpath].
    apply (readings_path (reading_of F (counter_key c)) is_moving) in Hpath; [|easy].
    set (u := counter_at c n old g y). set (v := counter_at c n old h x).
    set (credit := bonus c (old h) x + if later then unit_size c else 0).
    set (expected i := Race (fst (u i)) (fst (v i)) (i <=? h)
                            (once_read g (bonus c (old g) y) i - once_read h credit i)).
    set (known i s := s = expected i /\
                      (forall b, In b (bounds c (state i) s) -> obeys (snd (u i)) (snd (v i)) b) /\
                      (i = 0 -> obeys (snd (u i)) (snd (v i)) (Bound (-1) 1 (margin s + 1)))).
    apply (monitors_true _ _ _ _ _ race_eqb_true known _ n a state)
      in Hcheck as (s & (-> & _ & Hend) & _); [|lia|easy| |].
    - specialize (Hend eq_refl). unfold obeys, expected, once_read in Hend.
      rewrite !has_been_read in Hend by easy. cbn [least_value of_mark of_rival margin] in Hend.
      unfold count. fold u v. lia.
    - unfold known, expected, once_read, u, v. rewrite !counter_at_top, !not_yet_read by easy.
      split; [easy|]. split; [|lia]. destruct Hpath as (_ & -> & _).
      intros b Hb%(every_true _ _ Hfirst)%Z.leb_le. unfold obeys. cbn [snd]. lia.
    - intros i s next Hi (-> & Hbounds & _). unfold read_race. rewrite Hmark by easy.
      set (run := fun rival : option (slot * bool) => _).
      destruct (every snd _) eqn:Hall; [|discriminate]. intros <-%some_injective.
      pose proof (only_in_placings (fun i => rival_slots (a i)) h _ i Hx) as Hguess%(in_map run).
      set (result := run _) in Hguess.
      exists (fst result). split; [now apply in_map|]. apply (every_true _ _ Hall) in Hguess.
      assert (Hnext : fst result = expected i).
      { unfold result, run, expected, u, v. cbn [fst for_mark for_rival rival_placed margin].
        rewrite only_in_map, placed_step, !(counter_at_step _ _ _ _ _ i), !(once_read_step _ _ i)
          by easy.
        f_equal. unfold only_in, credit, old.
        destruct (Z.eqb_spec i g) as [<-|], (Z.eqb_spec i h) as [<-|]; cbn [bonus_of fst]; lia. }
      assert (Hgoals : forall b,
        In b ((if (state i =? 0)%N &&& rival_placed (fst result)
               then [Bound (-1) 1 (margin (fst result) + 1)] else [])
              ++ bounds c (state i) (fst result)) -> obeys (snd (u i)) (snd (v i)) b).
      { intros b Hb. pose proof (every_true _ _ Hguess b Hb) as Himplied.
        apply (implied_true _ _ _ _) with (2 := Hbounds) in Himplied.
        revert Himplied. unfold obeys, expected, u, v, old.
        rewrite only_in_map, !(counter_at_step _ _ _ _ _ i) by easy.
        cbn [least_value of_mark of_rival for_mark for_rival counter_move fst snd]. lia. }
      split; [easy|]. split; [auto using in_or_app|]. intros Hbottom. apply Hgoals.
      rewrite Hnext, Hbottom. destruct Hpath as [-> _]. cbn [expected rival_placed].
      rewrite has_been_read by easy. now left.
  Qed.
End Word.
