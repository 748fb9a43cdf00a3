(* What follows if a certificate passes the check: the rule makes the steps of its words, from the
   member's start to a policy that no edge improves, and their number is the certificate's length.

   Tours.v shows that the words are one path. That the rule follows it is shown for each rule in a
   file of its own, which this one does not load. *)
From Cunningham Require Export Tours.

Section Courses.
  Context {F : family} {m : model} {r : rule_name} {c : certificate} {n : Z} {N eps : Q}.
  Context {R : rule} (sound : rule_is_sound r R).
  Context (checked : check F m r c = true) (covered : covers F m n N eps).
  Let M := arena F m n N eps.
  Let n_nonnegative := checked_nonnegative checked covered.

  Lemma tour_is_course w steps : tour F r c n w steps -> forall past s, is_reached F r c n past w ->
    (forall v, member_owner F n v = Player0 -> s v = policy_at F n w Now v) ->
    course (is_game m) M R past s steps.
  Proof.
    induction 1 as [w Hstill|w w' later Hw' Hsteps _ IH]; intros past s Hreached Hs.
    all: pose proof (reached_is_word _ _ _ _ _ _ Hreached) as Hw.
    all: destruct (checked_arena checked covered w Hw) as [Harena Hlegal].
    all: destruct (sound F m c n N eps w checked covered Hw) as (x & Hx & Hrises & Hrule).
    all: assert (Halike : alike M s (joint_policy F n w))
           by (intros v; unfold M; rewrite arena_graph; intros Hv; rewrite joint_at_owned; auto).
    - apply (course_ends _ _ _ _ _ _ x Halike Hx). intros e [He Hgain].
      apply (gain_positive Harena) in Hgain; [|now apply in_switches, He; apply Harena].
      unfold M in He. rewrite arena_graph in He. unfold rises in Hrises. rewrite Hstill in Hrises.
      exact (Qlt_not_le _ _ Hgain (Hrises e He)).
    - apply (course_goes_on _ _ _ _ _ _ x _ _ Halike Hx).
      + unfold M at 1. rewrite arena_graph. now apply Hrule, (steps_moving r n w w').
      + apply IH; [now apply reached_next|]. intros v Hv.
        rewrite (next_word_policy F r n w w') by easy. apply switch_to_next; auto.
  Qed.

  Lemma whole_tour_is_course w steps :
    is_word c n w -> throughout n (fun i => is_start F (w i)) -> tour F r c n w steps ->
    course (is_game m) M R [] (start (member F n)) steps.
  Proof.
    intros Hw Hstart Htour. apply (tour_is_course w steps Htour); [now constructor|]. intros v.
    apply (start_policy F n n_nonnegative (checked_large covered) (end_layers c)); [|easy].
    now apply (checked_well_formed checked covered).
  Qed.
End Courses.

Theorem check_sound r R F m c n N eps :
  rule_is_sound r R -> check F m r c = true -> covers F m n N eps ->
  is_arena (is_game m) (arena F m n N eps) /\
  exists steps, course (is_game m) (arena F m n N eps) R [] (start (member F n)) steps /\
                Z.of_nat (length steps) = length_at F (lengths c) n.
Proof.
  intros Hsound Hcheck Hcovers.
  destruct (tour_exists Hsound Hcheck Hcovers) as (w & steps & Hw & Hstart & Htour & Hlength).
  split; [now apply (checked_arena Hcheck Hcovers w)|]. exists steps. split; [|easy].
  now apply (whole_tour_is_course Hsound Hcheck Hcovers w).
Qed.

(** * Two certificates with the same steps *)

Section Twins.
  Variables (F : family) (r : rule_name) (c c' : certificate) (n : Z).
  Hypothesis n_nonnegative : 0 <= n.
  Hypothesis same : same_steps (spelt c) (spelt c') = true.

  Definition are_twins (w v : word) : Prop := forall i, 0 <= i <= n -> same_step (w i) (v i).

  Lemma twin_exists w : is_word c n w -> exists v, is_word c' n v /\ are_twins w v.
  Proof.
    intros Hw%word_accepted.
    destruct (same_steps_true _ _ n n_nonnegative _ w same Hw) as (u & Hu & Htwins).
    exists (fun i => spell_by c' (u i)). now split.
  Qed.

  Lemma twin_tour w steps :
    tour F r c n w steps -> forall v, are_twins w v -> tour F r c' n v steps.
  Proof.
    induction 1 as [w Hstill|w w' later Hw' Hsteps _ IH]; intros v Htwins.
    - constructor. unfold is_moving. now destruct (Htwins 0) as (_ & _ & _ & <-).
    - destruct (twin_exists w' Hw') as (v' & Hv' & Htwins').
      rewrite (step_same F n n_nonnegative w v) by now intros i (? & _ & ? & _)%Htwins.
      apply (tour_goes_on _ _ _ _ v v'); auto. intros i Hi. unfold steps_to, is_moving, remembered.
      destruct (Htwins i Hi) as (_ & _ & <- & <-), (Htwins' i Hi) as (<- & <- & _).
      exact (Hsteps i Hi).
  Qed.
End Twins.

Theorem same_steps_sound r R F m c m' c' n N eps N' eps' :
  rule_is_sound r R -> check F m r c = true -> check F m' r c' = true ->
  same_steps (spelt c) (spelt c') = true -> covers F m n N eps -> covers F m' n N' eps' ->
  exists steps, course (is_game m) (arena F m n N eps) R [] (start (member F n)) steps /\
                course (is_game m') (arena F m' n N' eps') R [] (start (member F n)) steps /\
                Z.of_nat (length steps) = length_at F (lengths c) n.
Proof.
  intros Hsound Hcheck Hcheck' Hsame Hcovers Hcovers'.
  pose proof (checked_nonnegative Hcheck Hcovers) as Hn.
  destruct (tour_exists Hsound Hcheck Hcovers) as (w & steps & Hw & Hstart & Htour & Hlength).
  exists steps. split; [now apply (whole_tour_is_course Hsound Hcheck Hcovers w)|]. split; [|easy].
  destruct (twin_exists c c' n Hn Hsame w Hw) as (v & Hv & Htwins).
  apply (whole_tour_is_course Hsound Hcheck' Hcovers' v);
    [easy| |now apply (twin_tour F r c _ _ Hn Hsame w)].
  (* The twin of the first start has the state of the second start. *)
  destruct (tour_exists Hsound Hcheck' Hcovers') as (first & _ & Hfirst & Hstart' & _). intros i Hi.
  pose proof (word_classes _ _ _ (checked_well_formed Hcheck Hcovers w Hw) i Hi) as Hclass.
  pose proof (fun u Hu => word_classes _ _ _ (checked_well_formed Hcheck' Hcovers' u Hu) i Hi)
    as Hclass'.
  destruct (starts_agree F n (checked_large Hcovers) _ _ i _ _ (Hstart i Hi) (Hstart' i Hi)
                         Hclass (Hclass' first Hfirst)) as [Hnow Hprevious].
  destruct (Htwins i Hi) as (Hnow' & Hprevious' & _). rewrite <- (Hstart' i Hi). unfold is_start.
  now rewrite !Hclass', <- Hnow, <- Hprevious, Hnow', Hprevious'.
Qed.
