(* The least recently entered rule takes the marked edge.

   All along the run, if the queue automaton accepts two edges of player 0, then the first is ahead
   of the second in the queue. And it accepts the marked edge with each rival. *)
From Cunningham Require Export Readings QueueProofs.

(** * Queues *)

(* The list has e, and f does not stand before it. *)
Fixpoint ahead (e f : edge) (l : list edge) : Prop :=
  match l with [] => False | g :: rest => g = e \/ g <> f /\ ahead e f rest end.

Lemma ahead_of_first e f l : is_first (fun g => g = e \/ g = f) l e -> ahead e f l.
Proof.
  intros (before & rest & -> & _ & Hbefore). induction before as [|g before IH]; [now left|].
  right. split; [|auto using in_cons]. intros Hg. apply (Hbefore g); auto using in_eq.
Qed.

Lemma first_of_ahead (good : edge -> Prop) e l :
  In e l -> good e -> (forall f, good f -> f = e \/ ahead e f l) -> is_first good l e.
Proof.
  intros Hin He. induction l as [|g l IH]; [easy|]. intros Hahead.
  destruct (edge_dec g e) as [->|Hother]; [now exists [], l|]. apply (first_behind good [g]).
  - intros f [<-|[]] [|[|[]]]%Hahead; easy.
  - apply IH; [now destruct Hin|]. intros f [|[|[]]]%Hahead; auto. easy.
Qed.

Lemma in_queue G e past : In e (ordering G) -> In e (queue G past).
Proof.
  intros He. induction past as [|last past IH]; [easy|]. apply in_or_app. rewrite filter_In.
  destruct (same_edge_spec last e); simpl; auto.
Qed.

Lemma ahead_after_entry G past last e f : In e (queue G past) -> e <> last ->
  f = last \/ ahead e f (queue G past) -> ahead e f (queue G (last :: past)).
Proof.
  intros Hin Hstays. cbn [queue]. induction (queue G past) as [|g l IH]; [easy|].
  cbn [filter ahead In] in *. destruct (same_edge_spec last g) as [<-|Hother]; cbn [negb app ahead].
  - intros Hf. apply IH; intuition congruence.
  - intros Hf. destruct (edge_dec g e); [now left|]. right.
    split; [|apply IH]; intuition congruence.
Qed.

Lemma is_earlier_true F p i q h : is_earlier F p q (i ?= h) = true -> comes_before F p i q h.
Proof.
  unfold is_earlier, comes_before, height.
  destruct (Nat.compare_spec (place_sweep p) (place_sweep q)) as [<-| |]; [|now left|easy].
  destruct (Z.compare_spec i h), (sweep_direction _); try discriminate; rewrite ?Nat.ltb_lt; lia.
Qed.

(** * The run *)

Lemma queue_checked F m c : check F m LeastRecentlyEntered c = true ->
  exists q, starts_in_order F q (spelt c) = true /\ keeps_order F q (spelt c) = true /\
            is_in_front F q (spelt c) = true.
Proof.
  intros (_ & _ & Hrule & _)%check_parts. revert Hrule. unfold rule_ok.
  destruct (rule_memory c) as [| |q]; try discriminate. intros [_ Hq]%passed. exists q.
  revert Hq. unfold queue_ok. now list_checks.
Qed.

Section Recency.
  Context {F m c n N eps} (checked : check F m LeastRecentlyEntered c = true)
          (covered : covers F m n N eps).
  Variable q : queue_automaton.
  Hypothesis starts : starts_in_order F q (spelt c) = true.
  Hypothesis keeps : keeps_order F q (spelt c) = true.
  Notation switch e := (In e (switches (member F n))).
  Let pivot_rule : LeastRecentlyEntered <> SwitchAll := ltac:(discriminate).
  Let pivots := checked_pivots pivot_rule checked covered.
  Let within := switch_within F n (checked_nonnegative checked covered).

  Definition says_ahead (w : word) (e f : edge) : bool :=
    is_ahead q (queue_at q n (fun i => key_now (reading_of F (queue_key q) (w i)))
                         (home F e) (slot_of e) (home F f) (slot_of f) 0).

  Theorem follows_queue : forall past w, is_reached F LeastRecentlyEntered c n past w ->
    forall e f, switch e -> switch f -> says_ahead w e f = true ->
                ahead e f (queue (member F n) past).
  Proof.
    refine (run_induction (queue_key q) _ pivot_rule checked covered _ _).
    - intros w Hw Hstart e f He Hf Hahead. pose proof (pivots w Hw) as Hpivots.
      pose proof (pivot_ordered _ _ _ _ Hpivots) as Hordered.
      apply ahead_of_first, (first_in_ordering _ _ _ Hordered); [auto|now intros g [->| ->]|].
      intros g [| ->]; [auto|]. right.
      apply is_earlier_true, (starts_in_order_true F q _ n w (word_accepted _ _ _ Hw)
                                _ (slot_of e) _ (slot_of f)); auto using (in_own_slots Hpivots);
        rewrite (home_class Hpivots) by easy; now apply has_place.
    - intros past w last w' Hw IH Hlast Hkeys e f He Hf. pose proof (pivots w Hw) as Hpivots.
      unfold says_ahead. rewrite (queue_at_same _ _ _ _ _ _ _ _ Hkeys). intros Hahead.
      apply (keeps_order_true F q _ n w (word_accepted _ _ _ Hw)) in Hahead as [Hstays Hbehind];
        auto using (in_own_slots Hpivots), (marked_moving Hpivots last).
      rewrite (is_the_mark_same Hpivots _ last) in Hstays, Hbehind by easy. apply ahead_after_entry.
      + now apply in_queue, (in_ordering _ _ _ (pivot_ordered _ _ _ _ Hpivots)).
      + now destruct (same_edge_spec e last).
      + destruct (same_edge_spec f last), Hbehind; auto; discriminate.
  Qed.

  Hypothesis in_front : is_in_front F q (spelt c) = true.

  Theorem rival_behind past w e f : is_reached F LeastRecentlyEntered c n past w ->
    marks F n w e -> switch f -> is_rival F w f -> ahead e f (queue (member F n) past).
  Proof.
    intros Hreached Hmarks Hf Hrival. pose proof (reached_is_word _ _ _ _ _ _ Hreached) as Hw.
    pose proof (pivots w Hw) as Hpivots. assert (He : switch e) by apply Hmarks.
    apply (follows_queue past w Hreached e f He Hf).
    apply (is_in_front_true F q _ n w (word_accepted _ _ _ Hw));
      auto using (marked_moving Hpivots e).
    rewrite (marked_slot_at Hpivots _ e) by auto. unfold only_in. now rewrite Z.eqb_refl.
  Qed.
End Recency.

Theorem least_recently_entered_sound : rule_is_sound LeastRecentlyEntered least_recently_entered.
Proof.
  assert (Hr : LeastRecentlyEntered <> SwitchAll) by easy. apply (pivot_rule_sound _ _ Hr).
  intros F m c n N eps past w x e Hcheck Hcovers Hreached M [Hmarks He Hswitch Hlisted] _.
  pose proof (reached_is_word _ _ _ _ _ _ Hreached) as Hw.
  pose proof (pivot_ordered _ _ _ _ (checked_pivots Hr Hcheck Hcovers w Hw)) as Hordered.
  destruct (queue_checked _ _ _ Hcheck) as (q & Hstarts & Hkeeps & Hfront).
  exists e. split; [easy|]. apply first_of_ahead; [|easy|].
  - apply in_queue, (in_ordering _ _ _ Hordered), Hmarks.
  - intros f Hf. specialize (Hswitch f Hf). destruct (Hlisted f Hf) as [|[Hrival|Hlesser]].
    + now left.
    + right. now apply (rival_behind Hcheck Hcovers q Hstarts Hkeeps Hfront past w).
    + now apply (none_lesser Hr Hcheck Hcovers) in Hlesser.
Qed.
