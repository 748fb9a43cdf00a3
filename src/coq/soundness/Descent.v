(* Why a monitor checks all words at once.

   When the search ends, every pair that it has met has been dealt with: the monitor did not object
   to any arc into its state, and the pairs that follow have been met too. So along an accepted
   word, from layer n down, the monitor never leaves the pairs that were met. *)
From Cunningham Require Export AutomataProofs.

(* The states through which M accepts a word. The symbol of layer i leads from [state i]. *)
Definition is_path {A} (M : automaton A) (n : Z) (word : Z -> A) (state : Z -> N) : Prop :=
  state 0 = 0%N /\ state (n + 1) = final M /\
  forall i, 0 <= i <= n -> In (word i, state (i + 1)) (arcs_from M (state i)).

Lemma in_arcs_into {A} (M : automaton A) a p q :
  In (a, p) (arcs_into M q) <-> In (a, q) (arcs_from M p).
Proof.
  unfold arcs_into, arcs_from. rewrite in_flat_map. split.
  - intros ([r own] & Hown%in_numbered & ([b t] & [= <- <-] & Harc)%in_map_iff).
    apply filter_In in Harc as [Harc <-%N.eqb_eq]. now rewrite (nth_error_nth _ _ _ Hown).
  - intros Harc. rewrite <- nth_default_eq in Harc. unfold nth_default in Harc.
    destruct (nth_error (arcs M) (N.to_nat p)) as [own|] eqn:Hown; [|easy].
    exists (p, own). split; [now apply in_numbered|]. apply in_map_iff. exists (a, q).
    split; [easy|]. apply filter_In. split; [easy|apply N.eqb_refl].
Qed.

Section Descent.
  Context {A State : Type} (eqb : State -> State -> bool) (hash : State -> N).
  Variables (M : automaton A) (read : N -> A -> N -> State -> option (list State)).
  Variable good : State -> bool.
  Hypothesis eqb_true : forall s t, eqb s t = true -> s = t.

  Definition has_met (x : search) (q : N) (s : State) : Prop :=
    In (q, s) (bucket (mix (hash s) q) (met x)).

  (* y has all that x has, and its new pairs are waiting. *)
  Record extends (x y : search) : Prop := {
    keeps_met : forall q s, has_met x q s -> has_met y q s;
    keeps_todo : incl (todo x) (todo y);
    new_pairs_wait : forall q s, has_met y q s -> has_met x q s \/ In (q, s) (todo y) }.

  Lemma extends_refl x : extends x x.
  Proof. split; auto using incl_refl. Qed.

  Lemma extends_trans x y z : extends x y -> extends y z -> extends x z.
  Proof.
    intros [Hmet Htodo Hnew] [Hmet' Htodo' Hnew']. split; eauto using incl_tran.
    intros q s [[|]%Hnew|]%Hnew'; auto.
  Qed.

  Lemma meet_extends q x s :
    extends x (meet eqb hash q x s) /\ has_met (meet eqb hash q x s) q s.
  Proof.
    unfold meet. destruct (any _ _) eqn:Hold.
    - apply any_true in Hold as ([r t] & Hin & [Hr%N.eqb_eq Ht%eqb_true]%passed).
      cbn [fst snd] in Hr, Ht. subst. split; [apply extends_refl|exact Hin].
    - split; [split|]; unfold has_met; cbn [met todo].
      + intros r t Hin. apply in_bucket_put. auto.
      + apply incl_tl, incl_refl.
      + intros r t Hin. apply in_bucket_put in Hin as [[_ <-]|Hin]; simpl; auto.
      + apply in_bucket_put. auto.
  Qed.

  Lemma meet_all_extends q next : forall x, let y := fold_left (meet eqb hash q) next x in
    extends x y /\ forall s, In s next -> has_met y q s.
  Proof.
    induction next as [|s next IH]; intros x; [split; [apply extends_refl|easy]|].
    destruct (meet_extends q x s) as [Hfirst Hs], (IH (meet eqb hash q x s)) as [Hrest Hnext].
    split; [exact (extends_trans _ _ _ Hfirst Hrest)|]. intros t [<-|Ht]; [now apply Hrest|].
    now apply Hnext.
  Qed.

  Definition has_read (x : search) (q : N) (s : State) (into : list (A * N)) : Prop :=
    forall a p, In (a, p) into ->
      exists next, read p a q s = Some next /\ forall t, In t next -> has_met x p t.

  Lemma read_arcs_extends q s into : forall x y, read_arcs eqb hash read q s into x = Some y ->
    extends x y /\ has_read y q s into.
  Proof.
    induction into as [|[a p] into IH]; intros x y; cbn [read_arcs].
    - intros [= <-]. split; [apply extends_refl|easy].
    - destruct (read p a q s) as [next|] eqn:Hread; [|easy]. intros [Hrest Hinto]%IH.
      destruct (meet_all_extends p next x) as [Hfirst Hnext].
      split; [exact (extends_trans _ _ _ Hfirst Hrest)|]. intros b r [[= <- <-]|Hin]; [|auto].
      exists next. split; [easy|]. intros t Ht. now apply Hrest, Hnext.
  Qed.

  Section Search.
    Variables (into : N -> list (A * N)) (initial : State).

    Definition is_dealt_with (x : search) (q : N) (s : State) : Prop :=
      (q = 0%N -> good s = true) /\ has_read x q s (into q).
    Definition is_orderly (x : search) : Prop :=
      has_met x (final M) initial /\
      forall q s, has_met x q s -> In (q, s) (todo x) \/ is_dealt_with x q s.

    Lemma descend_orderly depth : forall x y,
      descend eqb hash read good into depth x = Some y -> is_orderly x -> is_orderly y.
    Proof.
      induction depth as [|depth IH]; intros x y; cbn [descend];
        (destruct (todo x) as [|[q s] rest] eqn:Htodo; [now intros [= <-]|]).
      - destruct ((q =? 0)%N &&& negb (good s)) eqn:Hgood; [easy|].
        intros [[Hmet Hrest Hnew] Hread]%read_arcs_extends [Hinitial Hx].
        split; [now apply Hmet|]. intros r t [Hold|]%Hnew; [|auto].
        apply Hx in Hold. rewrite Htodo in Hold. destruct Hold as [[[= <- <-]|Hin]|[Hend Harcs]].
        + right. split; [|easy]. intros ->. now apply negb_false_iff.
        + left. now apply Hrest.
        + right. split; [easy|]. intros a p (next & Hnext & Hall)%Harcs. exists next.
          split; [easy|]. intros u Hu. now apply Hmet, Hall.
      - destruct (descend _ _ _ _ _ depth x) as [later|] eqn:Hlater; [eauto|easy].
    Qed.

    Lemma first_search_orderly : is_orderly (meet eqb hash (final M) (Search Leaf []) initial).
    Proof.
      destruct (meet_extends (final M) (Search Leaf []) initial) as [[_ _ Hnew] Hinitial].
      split; [easy|]. intros q s [Hin|]%Hnew; [|auto].
      unfold has_met in Hin. cbn [met] in Hin. now rewrite bucket_leaf in Hin.
    Qed.
  End Search.

  (* [holds i s] says what is known of the monitor's state s once it has read layers n to i. *)
  Theorem monitors_true (holds : Z -> State -> Prop) initial n word state :
    monitors eqb hash M read good initial = true -> 0 <= n -> is_path M n word state ->
    holds (n + 1) initial ->
    (forall i s next, 0 <= i <= n -> holds (i + 1) s ->
       read (state i) (word i) (state (i + 1)) s = Some next -> exists t, In t next /\ holds i t) ->
    exists s, holds 0 s /\ good s = true.
  Proof.
    unfold monitors. generalize 22%nat. intros depth.
    destruct (descend _ _ _ _ _ _ _) as [x|] eqn:Hx; [|easy].
    intros Hempty%is_empty_true Hn (Hfirst & Hlast & Harcs) Htop Hkept.
    destruct (descend_orderly _ initial _ _ _ Hx (first_search_orderly _ _)) as [Hinitial Hall].
    rewrite Hempty in Hall.
    assert (H : forall d, 0 <= d <= n + 1 ->
                  exists s, holds (n + 1 - d) s /\ has_met x (state (n + 1 - d)) s).
    { apply layer_induction.
      - exists initial. now rewrite Z.sub_0_r, Hlast.
      - intros d Hd. replace (n + 1 - d) with (n - d + 1) by lia.
        replace (n + 1 - (d + 1)) with (n - d) by lia. intros (s & Hs & [[]|[_ Hread]]%Hall).
        rewrite memo_same in Hread.
        destruct (Hread (word (n - d)) (state (n - d))) as (next & Hnext & Hmet).
        { apply in_arcs_into, Harcs. lia. }
        destruct (Hkept (n - d) s next) as (t & Hin & Ht); [lia|easy|easy|]. eauto. }
    specialize (H (n + 1)). rewrite Z.sub_diag in H.
    destruct H as (s & Hs & [[]|[Hgood _]]%Hall); [lia|eauto].
  Qed.
End Descent.

(* Tactics that unfold the test would get lost in its depth. *)
Global Opaque monitors.
