(* What the readings of a word say of the member's edges, under a pivot rule. The rules with a
   memory also share an induction over the run: a step adds the marked edge to the past, and the
   next word has the keys that this word has for after its step. *)
From Cunningham Require Export PivotsProofs HistoriesProofs.

Section Readings.
  Context {F cs n w} (pivots : is_pivot_word F cs n w).
  Variable key : keys.
  Notation switch e := (In e (switches (member F n))).
  Notation a i := (reading_of F key (w i)).
  Let n_large := pivot_large _ _ _ _ pivots.
  Let n_nonnegative := pivot_nonnegative _ _ _ _ pivots.
  Let within := switch_within F n n_nonnegative.

  Lemma home_class e : switch e -> symbol_class (w (home F e)) = class_of cs n (home F e).
  Proof. intros He%within. now apply pivots. Qed.

  Lemma in_own_slots e : switch e -> In (slot_of e) (own_slots (a (home F e))).
  Proof.
    intros He. destruct (pivot_parts _ _ _ _ pivots _ (within e He)) as (own & Hown & _).
    cbn [own_slots reading_of]. rewrite home_class, Hown by easy.
    apply (local_switches_slots F cs n _ n_large n_nonnegative own Hown). now exists e.
  Qed.

  Variable e : edge.
  Hypothesis marked : marks F n w e.

  Lemma marked_moving i : 0 <= i <= n -> is_moving (w i) = true.
  Proof. intros Hi. unfold is_moving. now rewrite (mark_points _ _ _ _ pivots e marked i Hi). Qed.

  Lemma marked_slot_at i : 0 <= i <= n -> marked_slot (a i) = only_in (home F e) (slot_of e) i.
  Proof.
    intros Hi. cbn [marked_slot reading_of]. rewrite (mark_points _ _ _ _ pivots e marked i Hi).
    unfold spot_at, only_in. rewrite Z.eqb_compare. now destruct (i ?= home F e).
  Qed.

  Lemma is_the_mark_same f : switch f ->
    is_the_mark (a (home F f)) (Some (slot_of f)) = same_edge f e.
  Proof.
    intros Hf. transitivity (is_marked (w (home F f)) (slot_of f)).
    - unfold is_the_mark, is_marked. cbn [marked_slot reading_of].
      now destruct (mark _) as [|t [| |]].
    - destruct (same_edge_spec f e) as [->|Hother]; [apply marked|].
      apply not_true_is_false. intros Hmarked. now apply Hother, (marks_unique _ _ _ _ pivots).
  Qed.
End Readings.

Lemma run_induction {F m r c n N eps} (key : keys) (P : list edge -> word -> Prop) :
  r <> SwitchAll -> check F m r c = true -> covers F m n N eps ->
  (forall w, is_word c n w -> throughout n (fun i => is_start F (w i)) -> P [] w) ->
  (forall past w e w', is_word c n w -> P past w -> marks F n w e ->
     (forall i, 0 <= i <= n ->
        key_now (reading_of F key (w' i)) = key_next (reading_of F key (w i))) ->
     P (e :: past) w') ->
  forall past w, is_reached F r c n past w -> P past w.
Proof.
  intros Hr Hcheck Hcovers Hfirst Hnext.
  induction 1 as [w Hw Hstart|past w w' Hw%reached_is_word IH Hw' Hsteps]; [auto|].
  pose proof (checked_nonnegative Hcheck Hcovers) as Hn.
  destruct (word_step Hr Hcheck Hcovers w Hw) as (e & He & ->).
  { apply (steps_to_iff r _ (w' 0)), Hsteps. lia. }
  apply (Hnext past w e w' Hw IH He). intros i Hi. cbn [key_now key_next reading_of].
  rewrite !(word_classes (end_layers c) n)
    by (easy || now apply (checked_well_formed Hcheck Hcovers)).
  now apply Hsteps, steps_to_iff in Hi as (_ & -> & _).
Qed.
