(* What the checks of a queue automaton show of one word.

   The monitor guesses two edges, and follows the automaton from layer n down. If it guesses the two
   given ones, it ends with their notes and with the automaton's last states. *)
From Cunningham Require Export HistoriesProofs Queue.

(* The automaton's state once it has read the layers n to i. The first edge is in layer g and slot
   x, and the second in layer h and slot y. *)
Definition queue_at (Q : queue_automaton) (n : Z) (key : Z -> N) (g : Z) (x : slot) (h : Z)
                    (y : slot) : Z -> N :=
  read_down (fun i q => queue_move Q q (key i) (only_in g x i) (only_in h y i)) 0%N n.

Lemma queue_at_same Q n key other g x h y : (forall i, 0 <= i <= n -> key i = other i) ->
  queue_at Q n key g x h y 0 = queue_at Q n other g x h y 0.
Proof. intros Hsame. apply read_down_same. intros i q Hi. now rewrite Hsame. Qed.

Section Word.
  Variables (F : family) (Q : queue_automaton) (M : automaton symbol) (n : Z) (w : Z -> symbol).
  Hypothesis w_accepted : accepts M n w.
  Variables (g : Z) (x : slot) (h : Z) (y : slot).
  Hypotheses (g_within : 0 <= g <= n) (h_within : 0 <= h <= n).
  Let a (i : Z) : reading := reading_of F (queue_key Q) (w i).
  Let old : Z -> N := queue_at Q n (fun i => key_now (a i)) g x h y.
  Let new : Z -> N := queue_at Q n (fun i => key_next (a i)) g x h y.

  Section Pairs.
    Context {Note : Type} (note_eqb : Note -> Note -> bool).
    Hypothesis note_eqb_true : forall p q, note_eqb p q = true -> p = q.

    Lemma pair_eqb_true s t : pair_eqb note_eqb s t = true -> s = t.
    Proof.
      assert (Hnoted : forall p q, noted_eqb note_eqb p q = true -> p = q).
      { intros [p|] [q|]; try easy. now intros ->%note_eqb_true. }
      destruct s as [? ? ? ? order], t as [? ? ? ? other]. unfold pair_eqb. simpl. list_checks.
      intros (->%N.eqb_eq & ->%N.eqb_eq & ->%Hnoted & ->%Hnoted & Horder).
      now destruct order, other.
    Qed.

    (* The note of an edge in layer k, once the layers n to i have been read. *)
    Definition note_at (k : Z) (p : Note) (i : Z) : option Note := if i <=? k then Some p else None.

    Lemma note_at_step k (z : slot) p i :
      match only_in k (z, p) i with Some (_, p) => Some p | None => note_at k p (i + 1) end
      = note_at k p i.
    Proof.
      unfold note_at. rewrite <- (placed_step k (z, p) i). unfold only_in.
      now destruct (i =? k), (i + 1 <=? k).
    Qed.

    Lemma note_at_placed k p i : is_some (note_at k p i) = (i <=? k).
    Proof. unfold note_at. now destruct (i <=? k). Qed.

    Theorem for_all_pairs_true firsts seconds reads_next test holds p q :
      for_all_pairs note_eqb F Q M firsts seconds reads_next test holds = true ->
      (forall i, 0 <= i <= n -> test (w i) = true) ->
      In (x, p) (firsts (a g)) -> In (y, q) (seconds (a h)) ->
      holds p q (PairState (old 0) (if reads_next then new 0 else 0%N) (Some p) (Some q) (g ?= h))
      = true.
    Proof.
      intros Hcheck Htest Hx Hy. destruct w_accepted as [state Hpath].
      apply (readings_path (reading_of F (queue_key Q)) test) in Hpath; [|easy].
      set (known i s := exists order, (i <= g -> i <= h -> order = (g ?= h)) /\
             s = PairState (old i) (if reads_next then new i else 0%N)
                           (note_at g p i) (note_at h q i) order).
      apply (monitors_true _ _ _ _ _ pair_eqb_true known _ n a state)
        in Hcheck as (s & (order & Horder & ->) & Hend); [|lia|easy| |].
      - unfold note_at in Hend. now rewrite !has_been_read, Horder in Hend.
      - exists Eq. split; [lia|]. unfold old, new, queue_at, note_at.
        rewrite !read_down_top, !not_yet_read by easy. now destruct reads_next.
      - intros i s next Hi (order & Horder & ->) <-%some_injective.
        cbn [old_state new_state first_note second_note first_is_lower]. rewrite !note_at_placed.
        eexists. split.
        { apply in_flat_map. exists (only_in g (x, p) i).
          split; [now apply (only_in_placings (fun i => firsts (a i)))|].
          apply in_map, (only_in_placings (fun i => seconds (a i)) _ _ _ Hy). }
        rewrite !only_in_map, !note_at_step. eexists. split; cycle 1.
        + unfold old, new, queue_at. rewrite !(read_down_step _ _ n i) by easy.
          destruct reads_next; reflexivity.
        + intros Hg Hh. unfold only_in. destruct (Z.eqb_spec i g), (Z.eqb_spec i h).
          * symmetry. apply Z.compare_eq_iff. lia.
          * symmetry. apply Z.compare_lt_iff. lia.
          * symmetry. apply Z.compare_gt_iff. lia.
          * apply Horder; lia.
    Qed.
  End Pairs.

  Theorem starts_in_order_true p q : starts_in_order F Q M = true ->
    (forall i, 0 <= i <= n -> is_start F (w i) = true) ->
    In x (own_slots (a g)) -> local_place F (symbol_class (w g)) x = Some p ->
    In y (own_slots (a h)) -> local_place F (symbol_class (w h)) y = Some q ->
    is_ahead Q (old 0) = true -> is_earlier F p q (g ?= h) = true.
  Proof.
    intros Hcheck Hstart Hx Hp Hy Hq Hahead.
    assert (Hplaces : forall i z r, In z (own_slots (a i)) ->
              local_place F (symbol_class (w i)) z = Some r -> In (z, r) (with_places F (a i))).
    { intros i z r Hz Hr. apply in_flat_map. exists z. split; [easy|].
      change (reading_class (a i)) with (symbol_class (w i)). rewrite Hr. now left. }
    apply for_all_pairs_true with (p := p) (q := q) in Hcheck; auto.
    - cbn [old_state] in Hcheck. now rewrite Hahead in Hcheck.
    - intros [j k] [j' k'] [Hj%Nat.eqb_eq Hk%Nat.eqb_eq]%passed. now f_equal.
  Qed.

  Hypothesis w_moving : forall i, 0 <= i <= n -> is_moving (w i) = true.

  Theorem keeps_order_true : keeps_order F Q M = true ->
    In x (own_slots (a g)) -> In y (own_slots (a h)) -> is_ahead Q (new 0) = true ->
    is_the_mark (a g) (Some x) = false /\
    (is_the_mark (a h) (Some y) = true \/ is_ahead Q (old 0) = true).
  Proof.
    intros Hcheck Hx Hy Hahead.
    apply (for_all_pairs_true _ eqb_prop)
      with (p := is_the_mark (a g) (Some x)) (q := is_the_mark (a h) (Some y)) in Hcheck;
      [|easy|apply in_map_iff; eauto..].
    cbn [old_state new_state] in Hcheck. rewrite Hahead in Hcheck.
    destruct (is_the_mark (a g) _); [discriminate|]. destruct (is_the_mark (a h) _); auto.
  Qed.

  Theorem is_in_front_true : is_in_front F Q M = true ->
    marked_slot (a g) = Some x -> In y (rivals (w h)) -> is_ahead Q (old 0) = true.
  Proof.
    intros Hcheck Hx Hy. apply for_all_pairs_true with (p := tt) (q := tt) in Hcheck; try easy.
    - now intros [] [].
    - rewrite Hx. now left.
    - cbn [a reading_of rival_slots]. rewrite map_map. apply in_map_iff. now exists y.
  Qed.
End Word.
