(* What all pivot rules share. The judge shows that the marked edge improves, and that only the
   listed edges can improve besides. So the step of a word is its marked edge, and all that is left
   for a rule is to show that it prefers that edge to the listed ones. *)
From Cunningham Require Export Checked Marks Chains Rules.
Open Scope Z_scope.

Definition is_rival (F : family) (w : word) (e : edge) : Prop :=
  In (slot_of e) (rivals (w (home F e))).
Definition is_lesser (F : family) (w : word) (e : edge) : Prop :=
  In (slot_of e) (lesser (w (home F e))).

(* What a rule sees in the state of a word whose mark is on e. *)
Record shows (F : family) (n : Z) (w : word) (V : view) (e : edge) : Prop := {
  shown_mark : marks F n w e;
  mark_improves : improves V e;
  improving_switch : forall f, improves V f -> In f (switches (member F n));
  improving_listed : forall f, improves V f -> f = e \/ is_rival F w f \/ is_lesser F w f }.

Lemma previous_nowhere F r c n past w :
  r <> Cunningham -> is_reached F r c n past w -> is_nowhere n (fun i => previous (w i)).
Proof.
  intros Hr [v _ Hstart|earlier v v' _ _ Hsteps] i Hi.
  - now apply (is_start_true F), Hstart.
  - apply Hsteps, steps_to_iff in Hi as (_ & _ & <-). now destruct r.
Qed.

Section Pivots.
  Context {F : family} {m : model} {r : rule_name} {c : certificate} {n : Z} {N eps : Q}.
  Context (pivot_rule : r <> SwitchAll).
  Context (checked : check F m r c = true) (covered : covers F m n N eps).
  Let M := arena F m n N eps.
  Let n_nonnegative := checked_nonnegative checked covered.

  Lemma checked_layers w i : is_word c n w -> 0 <= i <= n ->
    pivot_ok F (w i) = true /\ (r <> Dantzig -> lesser (w i) = []).
  Proof.
    intros Hw Hi. destruct (check_parts _ _ _ _ checked) as (_ & _ & Hrule & _). revert Hrule.
    unfold rule_ok. destruct r; [| | |destruct (rule_memory c)..|]; try easy.
    1, 2: intros [[Hpivot Hlesser]%passed _]%(fun H => all_symbols_true c n _ w H Hw i Hi)%passed.
    3: intros [[_ [Hpivot _]%(fun H => all_symbols_true c n _ w H Hw i Hi)%passed]%passed _]%passed.
    4, 5: intros [[Hpivot Hlesser]%(fun H => all_symbols_true c n _ w H Hw i Hi)%passed _]%passed.
    all: split; (easy || auto using is_empty_true).
  Qed.

  Theorem checked_pivots w : is_word c n w -> is_pivot_word F (end_layers c) n w.
  Proof.
    intros Hw. split; [apply covered|easy|now apply (checked_well_formed checked covered)|].
    intros i Hi. now apply checked_layers.
  Qed.

  Lemma none_lesser w f :
    r <> Dantzig -> is_word c n w -> In f (switches (member F n)) -> ~ is_lesser F w f.
  Proof.
    intros Hr Hw Hf%switch_within; [|easy]. unfold is_lesser.
    now rewrite (proj2 (checked_layers w _ Hw Hf) Hr).
  Qed.

  Lemma judged_pivots w : is_word c n w ->
    exists x, values (is_game m) M (joint_policy F n w) x /\ pivot_signs F n w M x.
  Proof.
    intros Hjudged%(checked_judged checked covered). destruct (judged_values Hjudged) as [x Hx].
    exists x. split; [easy|]. apply (judged_signs Hjudged); [apply Hx|easy].
  Qed.

  Section Signs.
    Variables (w : word) (x : node -> Q).
    Hypothesis spelt_out : is_word c n w.
    Hypothesis valued : values (is_game m) M (joint_policy F n w) x.
    Hypothesis signs : pivot_signs F n w M x.
    Let pivots := checked_pivots w spelt_out.
    Let is_an_arena := proj1 (checked_arena checked covered w spelt_out).

    Lemma improves_iff e :
      improves (view_of (is_game m) M x) e <->
      In e (switches (member F n)) /\ (0 < advantage_of M x e)%Q.
    Proof.
      cbn [improves view_of]. unfold M at 1. rewrite arena_graph.
      split; intros [He Hgain]; (split; [easy|]); apply (gain_positive is_an_arena); try easy;
        rewrite arena_graph; now apply in_member_switches.
    Qed.

    Lemma marked_advantage e : marks F n w e -> (0 < advantage_of M x e)%Q.
    Proof. intros [He%signs Hmarked]. cbv zeta in He. now rewrite Hmarked in He. Qed.

    Lemma marked_step e : marks F n w e -> step_of F n w = [e].
    Proof.
      intros Hmarks. apply (single_step _ _ _ _ pivots e Hmarks). intros Hpresent.
      pose proof (marked_source _ _ _ _ pivots e Hmarks) as Hv.
      apply marked_advantage in Hmarks. rewrite Hpresent, <- joint_at_owned in Hmarks by easy.
      apply (Qlt_not_eq _ _ Hmarks), Qeq_sym, (present_advantage is_an_arena _ _ _ valued).
      apply player0_chooses. now rewrite arena_graph.
    Qed.

    Lemma marked_shown e : marks F n w e -> shows F n w (view_of (is_game m) M x) e.
    Proof.
      intros Hmarks. split; [easy| |now intros f ?%improves_iff|].
      - apply improves_iff. split; [apply Hmarks|now apply marked_advantage].
      - intros f [Hf Hgain]%improves_iff. pose proof (signs f Hf) as Hsign. cbv zeta in Hsign.
        destruct (is_marked _ _) eqn:Hmarked; [left; now apply (marks_unique _ _ _ _ pivots)|].
        right. unfold is_rival, is_lesser. rewrite <- !is_among_true.
        destruct (is_among (rivals _) _); [auto|]. destruct (is_among _ _); [auto|].
        now apply Qlt_not_le in Hgain.
    Qed.

    Lemma pivot_rises : rises F n w M x.
    Proof.
      unfold rises. destruct (is_moving (w 0)) eqn:Hmoving.
      - destruct (marked_exists _ _ _ _ pivots Hmoving) as [e He]. rewrite (marked_step e He).
        split; [easy|]. intros f [<-|[]]. now apply marked_advantage.
      - intros e He. generalize (signs e He). cbv zeta. unfold is_marked.
        now destruct (unmarked _ _ _ _ pivots _ Hmoving (switch_within F n n_nonnegative e He))
          as (-> & -> & ->).
    Qed.
  End Signs.

  Theorem word_step w : is_word c n w -> is_moving (w 0) = true ->
    exists e, marks F n w e /\ step_of F n w = [e].
  Proof.
    intros Hw [e He]%(marked_exists _ _ _ _ (checked_pivots w Hw)).
    destruct (judged_pivots w Hw) as (x & Hx & Hsigns). eauto using marked_step.
  Qed.
End Pivots.

Theorem pivot_rule_sound r (R : rule) : r <> SwitchAll ->
  (forall F m c n N eps past w x e,
     check F m r c = true -> covers F m n N eps -> is_reached F r c n past w ->
     let M := arena F m n N eps in
     shows F n w (view_of (is_game m) M x) e ->
     values (is_game m) M (joint_policy F n w) x ->
     R (member F n) past (view_of (is_game m) M x) [e]) ->
  rule_is_sound r R.
Proof.
  intros Hr Hprefers F m c n N eps w Hcheck Hcovers Hw.
  destruct (judged_pivots Hr Hcheck Hcovers w Hw) as (x & Hx & Hsigns). exists x.
  split; [easy|]. split; [now apply (pivot_rises Hr Hcheck Hcovers)|].
  intros past Hreached (e & He & ->)%(word_step Hr Hcheck Hcovers w Hw).
  apply (Hprefers F m c n N eps past w); auto. now apply (marked_shown Hr Hcheck Hcovers).
Qed.

Lemma rival_later F w e :
  rivals_later F (w (home F e)) = true -> is_rival F w e ->
  comes_later F (w (home F e)) (slot_of e) = true.
Proof. intros Hall. exact (every_true _ _ Hall _). Qed.
