(* The judge is right, whatever the quantities mean.

   Take an accepted word, and values of the quantities in each layer. By induction upwards, one set
   of [below] holds at each cut, and by induction downwards one set of [above]. So each layer lies
   in a window whose facts hold. No refutation is reached there, and so its claims are. *)
From Cunningham Require Export InequalitiesProofs AutomataProofs Judge.
Open Scope Z_scope.

Lemma lookup_numbered {A} (table : list (list A)) j x :
  In x (lookup [] table j) -> In (j, lookup [] table j) (numbered 0 table).
Proof.
  rewrite lookup_nth, in_numbered. intros Hx. apply nth_error_nth'.
  destruct (Nat.le_gt_cases (length table) (N.to_nat j)); [|easy]. now rewrite nth_overflow in Hx.
Qed.

Lemma has_leaf j : has Leaf j = false.
Proof. unfold has. now destruct (N.succ_pos j). Qed.

Lemma row_number_some proof q j : row_number proof q = Some j ->
  same_inequality q (lookup trivial (known_rows proof) j) = true.
Proof.
  unfold row_number. destruct (find _ _) as [[k row]|] eqn:Hfound; intros [= <-].
  apply find_some in Hfound as [Hin Hsame]. cbn [fst snd] in *.
  enough (Hrow : In (k, row) (numbered 0 (known_rows proof))).
  { apply in_numbered in Hrow. now rewrite lookup_nth, (nth_error_nth _ _ _ Hrow). }
  induction (numbered 0 (known_rows proof)) as [|entry l IH]; cbn [fold_right] in Hin.
  - now rewrite bucket_leaf in Hin.
  - rewrite bucket_put in Hin. destruct (_ =? _)%N eqn:Hhash in Hin; [|right; auto].
    apply N.eqb_eq in Hhash. destruct Hin as [Hin|Hin]; [now left|]. right. apply IH. congruence.
Qed.

(** * One layer *)

Section Layer.
  Variables (proof : judgement) (amount : quantity -> Q).
  Let row := lookup trivial (known_rows proof).
  Let fact := lookup trivial (facts proof).

  Definition lower_holds (set : numbers_set) : Prop :=
    forall j, has set j = true -> holds amount (fact j).
  Definition upper_holds (set : numbers_set) : Prop :=
    forall j, has set j = true -> holds amount (lift (fact j)).

  (* These derivations add up to the goal, and use only rows that hold. *)
  Definition lead_to (goal : inequality) (ways : list derivation) : Prop :=
    forall d, In d ways -> yields row fact goal d = true /\
                           forall u, In u (from_rows d) -> holds amount (row (fst u)).

  Lemma reached_true goal ways lower upper : lead_to goal ways ->
    lower_holds lower -> upper_holds upper -> reached lower upper ways = true -> holds amount goal.
  Proof.
    intros Hways Hlower Hupper (d & [Hyields Hrows]%Hways & [Hbelow Habove]%passed)%any_true.
    apply passed in Hyields as [[Hsigns Hstrict]%passed Hsum%(same_sum_true amount)].
    pose proof (combination_holds amount (parts row fact d)) as Hall. lapply Hall.
    - unfold holds. cbn [strict sum_of].
      destruct (strict goal), (any _ _); try discriminate; rewrite Hsum; auto using Qlt_le_weak.
    - intros p Hp. split; [apply numerator_positive, (every_true _ _ Hsigns _ Hp)|].
      apply in_app_or in Hp as [Hp|[Hp|Hp]%in_app_or]; apply in_map_iff in Hp as (u & <- & Hu).
      + now apply Hrows.
      + apply Hlower, (every_true _ _ Hbelow _ Hu).
      + apply Hupper, (every_true _ _ Habove _ Hu).
  Qed.

  Definition is_actual (s : situation) : Prop :=
    (forall j, has_row s j = true -> holds amount (row j)) /\ lead_to absurd (refutations s).

  Lemma usable_leads has_row goal ways : (forall j, has_row j = true -> holds amount (row j)) ->
    (forall d, In d ways -> yields row fact goal d = true) -> lead_to goal (usable has_row ways).
  Proof.
    intros Hrows Hways d [Hd Hused]%filter_In. split; [auto|].
    intros u Hu. apply Hrows, (every_true _ _ Hused _ Hu).
  Qed.

  Lemma all_yield_true goal table j : all_yield row fact goal table = true ->
    forall d, In d (lookup [] table j) -> yields row fact (goal j) d = true.
  Proof.
    intros Hall d Hd.
    exact (every_true _ _ (every_true _ _ Hall _ (lookup_numbered _ _ _ Hd)) _ Hd).
  Qed.

  Lemma settles_true s goals lower upper : is_actual s -> lower_holds lower -> upper_holds upper ->
    settles s goals lower upper = true ->
    exists goal, In goal goals /\ every (reached lower upper) goal = true.
  Proof.
    intros [_ Hrefute] Hlower Hupper. unfold settles.
    destruct (any _ goals) eqn:Hgoal; [intros _; now apply any_true|].
    now intros H%(reached_true _ _ _ _ Hrefute Hlower Hupper)%absurd_fails.
  Qed.

  (* A set of facts is carried across the layer. *)
  Lemma carried s goal table sets lower upper : is_actual s ->
    all_yield row fact goal table = true -> lower_holds lower -> upper_holds upper ->
    settles s (map (map (fun j => usable (has_row s) (lookup [] table j))) sets)
            lower upper = true ->
    exists set, In set sets /\ forall j, In j set -> holds amount (goal j).
  Proof.
    intros Hs Hall Hlower Hupper (ways & (set & <- & Hset)%in_map_iff & Hreached)%settles_true;
      [|easy..].
    exists set. split; [easy|]. intros j Hj.
    apply (reached_true _ (usable (has_row s) (lookup [] table j)) lower upper); [|easy|easy|].
    - apply usable_leads; [apply Hs|now apply all_yield_true].
    - apply (every_true _ _ Hreached), in_map_iff. eauto.
  Qed.

  Lemma actual_situation given cases claimed a : sums_ok proof = true ->
    Forall (holds amount) (given a) -> Exists (Forall (holds amount)) (cases a) ->
    exists s,
      In s (situations proof given cases claimed
                       (row_number proof) (lookup [] (meeting proof)) a) /\
      is_actual s /\
      forall lower upper, lower_holds lower -> upper_holds upper ->
        every (reached lower upper) (to_claims s) = true -> Forall (holds amount) (claimed a).
  Proof.
    intros [[_ Hmeeting]%passed Hrefuting]%passed Hgiven (case & Hin & Hcase)%Exists_exists.
    eexists. split; [apply in_map, Hin|]. cbv zeta.
    set (available := fun j : N => if has _ j then true else _).
    assert (Hfound : forall l j, Forall (holds amount) l ->
              has (set_of (flat_map (fun q => listed_if (row_number proof q)) l)) j = true ->
              holds amount (row j)).
    { intros l j Hl (q & Hq & Hj)%has_set_of%in_flat_map. rewrite Forall_forall in Hl.
      destruct (row_number proof q) eqn:Hnumber; [|easy]. destruct Hj as [->|[]].
      apply (same_inequality_true _ _ _ (row_number_some _ _ _ Hnumber)). auto. }
    assert (Hrows : forall j, available j = true -> holds amount (row j)).
    { intros j. unfold available. destruct (has _ j) eqn:Hj; eauto. }
    split; [split; [easy|]|]; cbn [refutations to_claims].
    - apply usable_leads; [easy|now apply every_true].
    - intros lower upper Hlower Hupper Hreached. apply Forall_forall. intros q Hq.
      pose proof (every_true _ _ Hreached _ (in_map _ _ _ (in_map _ _ _ Hq))) as Hway.
      cbv beta in Hway. destruct (row_number proof q) as [j|] eqn:Hj; [|easy].
      apply (same_inequality_true _ _ _ (row_number_some _ _ _ Hj)).
      revert Hway. apply reached_true; [|easy..].
      apply usable_leads; [easy|]. now apply (all_yield_true row).
  Qed.
End Layer.

(** * A whole word *)

Section Word.
  Variables (M : automaton N) (symbols : nat) (proof : judgement).
  Variables (given claimed : N -> list inequality) (cases : N -> list (list inequality)).
  Hypothesis judged : judges M symbols proof given cases claimed = true.
  Variables (n : Z) (word : Z -> N) (amount : Z -> quantity -> Q).
  Hypothesis lifts : forall i q, 0 <= i -> holds (amount i) (lift q) <-> holds (amount (i + 1)) q.
  Hypothesis given_holds : forall i, 0 <= i <= n -> Forall (holds (amount i)) (given (word i)).
  Hypothesis case_holds :
    forall i, 0 <= i <= n -> Exists (Forall (holds (amount i))) (cases (word i)).

  (* One of the sets that the table has for state q holds at the cut below layer i. *)
  Definition known (table : list (list (list N))) (q : N) (i : Z) : Prop :=
    exists set, In set (lookup [] table q) /\
                forall j, In j set -> holds (amount i) (lookup trivial (facts proof) j).

  Lemma across i p q : 0 <= i <= n -> In (word i, q) (arcs_from M p) ->
    (known (below proof) p i -> known (below proof) q (i + 1)) /\
    (known (above proof) q (i + 1) -> known (above proof) p i) /\
    (known (below proof) p i -> known (above proof) q (i + 1) ->
     Forall (holds (amount i)) (claimed (word i))).
  Proof.
    intros Hi Harc. destruct (passed _ _ judged) as [[[Hsums _]%passed _]%passed Harcs].
    destruct (actual_situation proof (amount i) given cases claimed (word i))
      as (s & Hin & Hs & Hclaims); auto.
    apply passed in Hsums as [[[Hrising Hfalling]%passed _]%passed _].
    unfold arcs_from in Harc. rewrite <- lookup_nth in Harc.
    pose proof (every_true _ _ (every_true _ _ Harcs _ (lookup_numbered _ _ _ Harc)) _ Harc) as Hok.
    clear Harcs. unfold arc_ok in Hok. cbn [fst] in Hok. rewrite memo_same in Hok.
    apply (fun H => every_true _ _ H _ Hin) in Hok. cbv beta in Hok.
    assert (Hlower : lower_holds proof (amount i) Leaf) by (intros j; now rewrite has_leaf).
    assert (Hupper : upper_holds proof (amount i) Leaf) by (intros j; now rewrite has_leaf).
    destruct (reached Leaf Leaf (refutations s)) eqn:Hrefuted.
    { now apply (reached_true _ _ _ _ _ _ (proj2 Hs)), absurd_fails in Hrefuted. }
    apply passed in Hok as [[Hup Hdown]%passed Hmeet].
    assert (Hbelow : known (below proof) p i -> exists lower,
              In lower (map set_of (lookup [] (below proof) p)) /\
              lower_holds proof (amount i) lower).
    { intros (set & Hset & Hfacts). exists (set_of set). split; [now apply in_map|].
      intros j Hj%has_set_of. auto. }
    assert (Habove : known (above proof) q (i + 1) -> exists upper,
              In upper (map set_of (lookup [] (above proof) q)) /\
              upper_holds proof (amount i) upper).
    { intros (set & Hset & Hfacts). exists (set_of set). split; [now apply in_map|].
      intros j Hj%has_set_of. apply lifts; [easy|auto]. }
    split; [|split].
    - intros (lower & Hlisted%(every_true _ _ Hup) & Hholds)%Hbelow.
      destruct (carried _ _ _ _ _ _ _ _ Hs Hrising Hholds Hupper Hlisted) as (set & Hset & Hfacts).
      exists set. split; [easy|]. intros j Hj. apply lifts; [easy|auto].
    - intros (upper & Hlisted%(every_true _ _ Hdown) & Hholds)%Habove.
      exact (carried _ _ _ _ _ _ _ _ Hs Hfalling Hlower Hholds Hlisted).
    - intros (lower & Hlisted%(every_true _ _ Hmeet) & Hholds)%Hbelow
             (upper & Hsettled%(every_true _ _ Hlisted) & Hholds')%Habove.
      destruct (settles_true _ _ _ _ _ _ Hs Hholds Hholds' Hsettled) as (goal & [<-|[]] & Hgoal).
      now apply (Hclaims lower upper).
  Qed.

  Theorem judges_true : accepts M n word ->
    forall i, 0 <= i <= n -> Forall (holds (amount i)) (claimed (word i)).
  Proof.
    intros (state & Hfirst & Hlast & Harcs).
    assert (Hnothing : forall table q i,
              any is_empty (lookup [] table q) = true -> known table q i).
    { intros table q i (set & Hset & ->%is_empty_true)%any_true. now exists []. }
    destruct (passed _ _ judged) as [[[_ Hbottom]%passed Htop]%passed _].
    assert (Hacross := fun i Hi => across i _ _ Hi (Harcs i Hi)).
    assert (Hbelow : forall i, 0 <= i <= n + 1 -> known (below proof) (state i) i).
    { apply layer_induction; [rewrite Hfirst; auto|]. intros i Hi. now apply Hacross. }
    assert (Habove : forall d, 0 <= d <= n + 1 ->
                               known (above proof) (state (n + 1 - d)) (n + 1 - d)).
    { apply layer_induction; [rewrite Z.sub_0_r, Hlast; auto|]. intros d Hd.
      replace (n + 1 - d) with (n + 1 - (d + 1) + 1) by ring. apply Hacross. lia. }
    intros i Hi. apply (Hacross i Hi); [apply Hbelow; lia|].
    replace (i + 1) with (n + 1 - (n - i)) by ring. apply Habove. lia.
  Qed.
End Word.
