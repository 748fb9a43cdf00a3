(* The words of a certificate are one path from the start's word, and the count gives its length.

   A word's step raises the values, so no word comes twice. With the checks of the frame, that is
   all that Paths.v asks for. Here a word is the list of its symbols' numbers, so that two words
   that agree in each layer are equal. *)
From Cunningham Require Export Checked Chains Counts Paths.
Open Scope Z_scope.

(* From this word on, the words make these steps and come to one that has no mark. *)
Inductive tour (F : family) (r : rule_name) (c : certificate) (n : Z) : word -> list step -> Prop :=
| tour_ends w : is_moving (w 0) = false -> tour F r c n w []
| tour_goes_on w w' later :
    is_word c n w' -> throughout n (fun i => steps_to r (w i) (w' i)) -> tour F r c n w' later ->
    tour F r c n w (step_of F n w :: later).

Definition number_at (l : list N) (i : Z) : N := nth (Z.to_nat i) l 0%N.

Lemma number_at_layer u n i : 0 <= i <= n -> number_at (map u (range 0 n)) i = u i.
Proof. intros Hi. unfold number_at, range. rewrite map_map, nth_map_seq by lia. f_equal. lia. Qed.

Lemma next_word_policy F r n w w' v : 0 <= n -> throughout n (fun i => steps_to r (w i) (w' i)) ->
  member_owner F n v = Player0 -> policy_at F n w' Now v = policy_at F n w Next v.
Proof. intros Hn Hsteps. apply policy_same; [easy|]. now intros i ?%Hsteps%steps_to_iff. Qed.

Lemma steps_moving r n (w w' : word) :
  0 <= n -> throughout n (fun i => steps_to r (w i) (w' i)) -> is_moving (w 0) = true.
Proof. intros Hn Hsteps. eapply steps_to_iff, Hsteps. lia. Qed.

Section Tours.
  Context {F : family} {m : model} {r : rule_name} {c : certificate} {n : Z} {base eps : Q}.
  Context {R : rule} (sound : rule_is_sound r R).
  Context (checked : check F m r c = true) (covered : covers F m n base eps).
  Let M := arena F m n base eps.
  Let n_nonnegative := checked_nonnegative checked covered.
  Let n_large := checked_large covered.

  Lemma step_raises w w' x x' : is_word c n w -> throughout n (fun i => steps_to r (w i) (w' i)) ->
    values (is_game m) M (joint_policy F n w) x -> values (is_game m) M (joint_policy F n w') x' ->
    (forall v, x v <= x' v)%Q /\ exists v, (x v < x' v)%Q.
  Proof.
    intros Hw Hsteps Hx Hx'. destruct (checked_arena checked covered w Hw) as [Harena Hlegal].
    destruct (sound F m c n base eps w checked covered Hw) as (y & Hy & Hrises & _).
    pose proof (values_unique Harena _ _ _ _ Hx Hy (fun _ _ => eq_refl)) as Hsame.
    unfold rises in Hrises. rewrite (steps_moving r n w w') in Hrises by easy.
    destruct Hrises as [Hsome Hgains].
    assert (Hnext : forall v, member_owner F n v = Player0 ->
                              joint_policy F n w' v = policy_at F n w Next v).
    { intros v Hv. rewrite joint_at_owned by easy. now apply (next_word_policy F r). }
    destruct (values_rise Harena _ _ _ _ Hy Hx') as [Hweakly Hstrictly].
    { rewrite arena_graph. intros v Hv. rewrite Hnext, joint_at_owned by easy.
      destruct (stays_or_switches F n n_nonnegative w v); auto. }
    split; [intros v; now rewrite Hsame|].
    assert (exists e, In e (step_of F n w)) as [e He].
    { destruct (step_of F n w); [easy|eauto using in_eq]. }
    destruct (proj1 (in_step_of _ _ _ _) He) as ([Hv _]%in_member_switches & Hnew & _); [|easy].
    exists (source e). rewrite Hsame. apply Hstrictly; [now rewrite arena_graph|].
    rewrite Hnext, <- Hnew; auto.
  Qed.

  (** * Words as lists *)

  Definition word_of (l : list N) : word := fun i => spell_by c (number_at l i).
  Definition is_state (l : list N) : Prop :=
    exists u, l = map u (range 0 n) /\ accepts (words c) n u.
  Definition moving_states : list (list N) :=
    accepted (restricted (fun a => is_moving (spell_by c a)) (words c)) (Z.to_nat (n + 1)) 0.
  Definition goes_to (l l' : list N) : Prop :=
    is_state l /\ is_state l' /\ throughout n (fun i => steps_to r (word_of l i) (word_of l' i)).
  Definition is_lower (l l' : list N) : Prop :=
    forall x x', values (is_game m) M (joint_policy F n (word_of l)) x ->
                 values (is_game m) M (joint_policy F n (word_of l')) x' ->
                 (forall v, x v <= x' v)%Q /\ exists v, (x v < x' v)%Q.

  Lemma state_accepted l : is_state l -> accepts (words c) n (number_at l).
  Proof.
    intros (u & -> & Hu). apply (accepts_same _ _ _ _ Hu). intros i Hi. now rewrite number_at_layer.
  Qed.

  Lemma state_is_word l : is_state l -> is_word c n (word_of l).
  Proof. intros Hl%state_accepted. now constructor. Qed.

  Lemma state_of test : has_word (spell_by c) (words c) n test ->
    exists l, is_state l /\ throughout n (fun i => test i (word_of l i)).
  Proof.
    intros (u & Hu & Htest). exists (map u (range 0 n)). split; [now exists u|].
    intros i Hi. unfold word_of. rewrite number_at_layer; auto.
  Qed.

  Lemma states_equal l l' : is_state l -> is_state l' ->
    throughout n (fun i => same_state (word_of l i) (word_of l' i)) -> l = l'.
  Proof.
    intros Hl Hl' Hsame. destruct (frame_parts checked) as (_ & Hunique & _).
    pose proof (unique_true _ _ n n_nonnegative _ _ Hunique
                            (state_accepted l Hl) (state_accepted l' Hl') Hsame) as Hequal.
    destruct Hl as (u & -> & _), Hl' as (u' & -> & _). apply map_ext_in. intros i Hi%in_range.
    specialize (Hequal i Hi). now rewrite !number_at_layer in Hequal.
  Qed.

  Lemma state_moving l i : is_state l -> 0 <= i <= n ->
    is_moving (word_of l i) = is_moving (word_of l 0).
  Proof.
    intros Hw%state_is_word%(checked_well_formed checked covered).
    exact (moving_throughout _ _ _ i Hw).
  Qed.

  Lemma in_moving_states l : In l moving_states <-> is_state l /\ is_moving (word_of l 0) = true.
  Proof.
    unfold moving_states. rewrite in_accepted by easy. split.
    - intros (u & -> & [Hu Hmoving]%accepts_restricted). split; [now exists u|].
      unfold word_of. rewrite number_at_layer by lia. apply Hmoving. lia.
    - intros [Hl Hmoving]. pose proof Hl as (u & -> & Hu). exists u. split; [easy|].
      apply accepts_restricted. split; [easy|]. intros i Hi.
      rewrite <- Hmoving, <- (state_moving _ i) by easy. unfold word_of.
      now rewrite number_at_layer.
  Qed.

  Lemma state_values l :
    is_state l -> exists x, values (is_game m) M (joint_policy F n (word_of l)) x.
  Proof. intros (x & Hx & _)%state_is_word%(sound F m c n base eps _ checked covered). eauto. Qed.

  (** * The path *)

  Lemma goes_to_unique l l' l'' : goes_to l l' -> goes_to l l'' -> l' = l''.
  Proof.
    intros (_ & Hl' & Hsteps) (_ & Hl'' & Hsteps'). apply states_equal; [easy..|]. intros i Hi.
    generalize (Hsteps i Hi) (Hsteps' i Hi). rewrite !steps_to_iff, same_state_iff.
    now intros (_ & <- & <-) (_ & <- & <-).
  Qed.

  Lemma goes_on l : is_state l -> ~ In l moving_states \/ exists l', goes_to l l'.
  Proof.
    intros Hl. destruct (is_moving (word_of l 0)) eqn:Hmoving.
    2: { left. intros [_ ?]%in_moving_states. congruence. }
    destruct (frame_parts checked) as (_ & _ & _ & Hforwards & _).
    eapply closed_forwards_true, state_of in Hforwards as (l' & Hl' & Hsteps);
      [right; exists l'|exact n_nonnegative|exact (state_accepted l Hl)|].
    - easy.
    - intros i Hi. rewrite <- Hmoving. now apply state_moving.
  Qed.

  Lemma comes_from first l :
    is_state first -> throughout n (fun i => is_start F (word_of first i)) ->
    is_state l -> l = first \/ exists before, goes_to before l.
  Proof.
    intros Hfirst Hstart Hl. destruct (frame_parts checked) as (_ & _ & _ & _ & Hbackwards).
    destruct (closed_backwards_true _ _ _ _ n n_nonnegative _ Hbackwards (state_accepted l Hl))
      as [Hstart'|(before & Hbefore & Hsteps)%state_of]; [left|right; now exists before].
    apply states_equal; [easy..|]. intros i Hi.
    apply same_state_iff, (starts_agree F n n_large (end_layers c) (end_layers c) i);
      [now apply Hstart'|now apply Hstart|..];
      apply word_classes; auto using (checked_well_formed checked covered), state_is_word.
  Qed.

  Lemma goes_higher l l' : goes_to l l' -> is_lower l l'.
  Proof. intros (Hl%state_is_word & _ & Hsteps) x x'. now apply step_raises. Qed.

  Lemma still_lower l l' l'' : goes_to l l' -> is_lower l' l'' -> is_lower l l''.
  Proof.
    intros Hleads Hlater x z Hx Hz. destruct (state_values l') as [y Hy]; [apply Hleads|].
    destruct (goes_higher l l' Hleads x y Hx Hy) as [Hxy [u Hu]], (Hlater y z Hy Hz) as [Hyz _].
    split; [eauto using Qle_trans|eauto using Qlt_le_trans].
  Qed.

  Lemma path_is_tour l left last : path goes_to l left last -> is_state l ->
    ~ In last moving_states ->
    tour F r c n (word_of l) (map (fun l => step_of F n (word_of l)) left).
  Proof.
    induction 1 as [l|l l' left last (_ & Hl' & Hsteps) _ IH]; intros Hl Hlast.
    - constructor. apply not_true_is_false. contradict Hlast. now apply in_moving_states.
    - apply (tour_goes_on _ _ _ _ (word_of l) (word_of l')); auto using state_is_word.
  Qed.

  Theorem tour_exists : exists w steps,
    is_word c n w /\ throughout n (fun i => is_start F (w i)) /\ tour F r c n w steps /\
    Z.of_nat (length steps) = length_at F (lengths c) n.
  Proof.
    assert (Hn : 0 <= least_n F <= n) by (pose proof (checked_least_n _ _ _ _ checked); lia).
    destruct (frame_parts checked) as (_ & _ & Hstart & _).
    apply (has_start_true _ _ _ n n_nonnegative), state_of in Hstart as (first & Hfirst & Hstart);
      [|easy].
    destruct (check_parts _ _ _ _ checked) as (_ & _ & _ & Hcounts).
    destruct (counting_ok_true _ _ _ n Hcounts Hn) as [Hdistinct <-].
    destruct (one_path goes_to is_state moving_states first is_lower Hfirst Hdistinct)
      as (left & last & Hpath & Hlast & Hlength).
    - now intros l ?%in_moving_states.
    - intros l l' (Hl & Hl' & Hmoving%steps_moving); [|easy]. now rewrite in_moving_states.
    - exact goes_to_unique.
    - exact goes_on.
    - intros l. now apply comes_from.
    - exact goes_higher.
    - exact still_lower.
    - intros l [x Hx]%state_values Hlower. destruct (Hlower x x Hx Hx) as [_ [v []%Qlt_irrefl]].
    - eexists (word_of first), _. split; [now apply state_is_word|]. split; [easy|].
      split; [now apply (path_is_tour _ _ _ Hpath)|]. now rewrite size_map, Hlength.
  Qed.
End Tours.
