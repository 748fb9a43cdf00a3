(* What the checks 2 to 5 of the frame mean, and the test for the same steps. Each runs a second
   copy of an automaton alongside a word, and so finds or excludes a second word. *)
From Cunningham Require Export Descent Pointers.

Lemma same_state_iff a b : same_state a b = true <-> now a = now b /\ previous a = previous b.
Proof.
  unfold same_state. now rewrite passed_iff, (setting_eqb_decides _ _), (pointer_eqb_decides _ _).
Qed.

Lemma steps_to_iff r a b :
  steps_to r a b = true <-> is_moving a = true /\ next a = now b /\ remembered r a = previous b.
Proof.
  unfold steps_to. list_checks. now rewrite (setting_eqb_decides _ _), (pointer_eqb_decides _ _).
Qed.

Section Frame.
  Variables (F : family) (r : rule_name) (spell : N -> symbol) (M : automaton N) (n : Z).
  Hypothesis n_nonnegative : 0 <= n.

  Definition has_word (test : Z -> symbol -> bool) : Prop :=
    exists v, accepts M n v /\ forall i, 0 <= i <= n -> test i (spell (v i)) = true.

  Lemma word_along test (state : Z -> N) : In (state 0) [0%N] -> state (n + 1) = final M ->
    (forall i, 0 <= i <= n ->
       In (state (i + 1)) (map snd (filter (fun arc => test i (fst arc))
                                           (arcs_from (relabelled spell M) (state i))))) ->
    has_word test.
  Proof.
    intros [Hfirst|[]] Hlast Harcs.
    destruct (choose_by_layer 0%N (fun i a => In (a, state (i + 1)) (arcs_from M (state i)) /\
                                              test i (spell a) = true) n) as [v Hv]; [easy| |].
    - intros i ([b q] & <- & [(a & -> & Harc)%in_relabelled Htest]%filter_In)%Harcs%in_map_iff.
      now exists a.
    - exists v. split; [exists state; repeat split; [easy..|]|]; apply Hv.
  Qed.

  Theorem unique_true u v : unique spell M = true -> accepts M n u -> accepts M n v ->
    (forall i, 0 <= i <= n -> same_state (spell (u i)) (spell (v i)) = true) ->
    forall i, 0 <= i <= n -> u i = v i.
  Proof.
    intros Hunique [state Hu] (other & Hfirst & Hlast & Harcs) Hsame.
    set (holds i (s : twin) :=
           fst s = other i /\ (snd s = false -> forall j, i <= j <= n -> u j = v j)).
    eapply monitors_true with (holds := holds) in Hunique; [| |eassumption|exact Hu| |].
    - destruct Hunique as (s & [Hs Hequal] & Hgood). rewrite Hs, Hfirst in Hgood.
      now apply Hequal, negb_true_iff.
    - intros s t [?%N.eqb_eq ?%eqb_prop]%passed. now apply injective_projections.
    - split; [easy|lia].
    - intros i s later Hi [Hs Hequal] [= <-]. exists (other i, snd s || negb (u i =? v i)%N). split.
      + apply in_flat_map. exists (v i, other i). rewrite memo_same, in_arcs_into, Hs.
        cbn [fst snd]. rewrite Hsame by easy. split; [auto|now left].
      + split; [easy|]. intros [Habove Hhere%negb_false_iff%N.eqb_eq]%orb_false_elim j Hj.
        destruct (Z.eq_dec j i) as [->|]; [easy|]. apply Hequal; [easy|lia].
  Qed.

  Lemma all_lengths_accepts : 0 <= least_n F <= n -> accepts (all_lengths F) n (fun _ => tt).
  Proof.
    intros Hn. unfold accepts, arcs_from, all_lengths. cbn [arcs final].
    exists (fun i => N.of_nat (Nat.min (Z.to_nat i) (S (Z.to_nat (least_n F))))).
    split; [easy|]. split; [lia|]. intros i Hi. rewrite nth_map_seq by lia. left. f_equal. lia.
  Qed.

  Let states_equal p q : (p =? q)%N = true -> p = q := proj1 (N.eqb_eq p q).

  Theorem has_start_true :
    has_start F spell M = true -> 0 <= least_n F <= n -> has_word (fun _ => is_start F).
  Proof.
    intros Hstart Hall%all_lengths_accepts.
    destruct (included_true _ _ _ _ states_equal _ _ _ Hstart n_nonnegative Hall)
      as (state & Hfirst & Hlast%N.eqb_eq & Harcs).
    apply (word_along _ state); [easy..|].
    intros i ([a q] & <- & Harc%in_restricted)%Harcs%in_map_iff. now apply in_map, filter_In.
  Qed.

  Theorem closed_forwards_true u : closed_forwards r spell M = true -> accepts M n u ->
    (forall i, 0 <= i <= n -> is_moving (spell (u i)) = true) ->
    has_word (fun i => steps_to r (spell (u i))).
  Proof.
    intros Hclosed Hu%(accepts_relabelled spell) Hmoving.
    pose proof (proj2 (accepts_restricted is_moving _ _ _) (conj Hu Hmoving)) as Hboth.
    destruct (included_true _ _ _ _ states_equal _ _ _ Hclosed n_nonnegative Hboth)
      as (state & Hfirst & Hlast%N.eqb_eq & Harcs).
    apply (word_along _ state); [easy..|]. intros i Harc%Harcs.
    unfold partners in Harc. now rewrite lookup_nth in Harc.
  Qed.

  Theorem closed_backwards_true v : closed_backwards F r spell M = true -> accepts M n v ->
    (forall i, 0 <= i <= n -> is_start F (spell (v i)) = true) \/
    has_word (fun i a => steps_to r a (spell (v i))).
  Proof.
    intros Hclosed Hv%(accepts_relabelled spell).
    eapply included_true in Hclosed; [| |exact n_nonnegative|exact Hv].
    2: now intros [p|] [q|]; try easy; intros ->%N.eqb_eq.
    destruct Hclosed as (state & [Hfirst|[Hfirst|[]]] & Hlast & Harcs); [left|right].
    - assert (Hnone : forall i, 0 <= i <= n + 1 -> state i = None).
      { apply layer_induction; [easy|]. intros i Harc%Harcs Hi. rewrite Hi in Harc.
        cbn [earlier_move] in Harc. destruct (is_start _ _); now destruct Harc. }
      intros i Hi. specialize (Harcs i Hi). rewrite (Hnone i) in Harcs by lia.
      cbn [earlier_move] in Harcs. now destruct (is_start _ _).
    - set (inner i := match state i with Some q => q | None => 0%N end).
      assert (Hsome : forall i, 0 <= i <= n + 1 -> state i = Some (inner i)).
      { unfold inner. apply layer_induction; [now rewrite <- Hfirst|]. intros i Harc%Harcs Hi.
        rewrite Hi in Harc. now apply in_map_iff in Harc as (q & <- & _). }
      apply (word_along _ inner).
      + left. unfold inner. now rewrite <- Hfirst.
      + rewrite Hsome in Hlast by lia. now apply N.eqb_eq.
      + intros i Hi. specialize (Harcs i Hi). rewrite !Hsome in Harcs by lia.
        apply in_map_iff in Harcs as (q & [= ->] & Harc).
        unfold partners in Harc. now rewrite lookup_nth in Harc.
  Qed.

  Definition same_step (a b : symbol) : Prop :=
    now a = now b /\ previous a = previous b /\ next a = next b /\ mark a = mark b.

  Theorem same_steps_true other w :
    same_steps other (relabelled spell M) = true -> accepts other n w ->
    exists v, accepts M n v /\ forall i, 0 <= i <= n -> same_step (w i) (spell (v i)).
  Proof.
    intros Hsame Hw.
    destruct (included_true _ _ _ _ states_equal _ _ _ Hsame n_nonnegative Hw)
      as (state & Hfirst & Hlast%N.eqb_eq & Harcs).
    destruct (word_along (fun i b => same_state (w i) b &&& setting_eqb (next (w i)) (next b)
                                     &&& pointer_eqb (mark (w i)) (mark b)) state)
      as (v & Hv & Halike); [easy..|].
    exists v. split; [easy|]. intros i Hi. generalize (Halike i Hi). list_checks.
    now intros ([? ?]%same_state_iff & ?%setting_eqb_decides & ?%pointer_eqb_decides).
  Qed.
End Frame.
