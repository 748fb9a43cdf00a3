(* Accepted words, and why the test of inclusion is right.

   When the search ends, the pairs that it has met are closed under the arcs. So along an accepted
   word some met set is always within reach of the second automaton, and the last one accepts. *)
From Cunningham Require Export Lists Automata.

Definition accepts {A} (M : automaton A) (n : Z) (word : Z -> A) : Prop :=
  exists state : Z -> N, state 0 = 0%N /\ state (n + 1) = final M /\
    forall i, 0 <= i <= n -> In (word i, state (i + 1)) (arcs_from M (state i)).

Lemma accepts_same {A} (M : automaton A) n word other :
  accepts M n word -> (forall i, 0 <= i <= n -> word i = other i) -> accepts M n other.
Proof.
  intros (state & Hfirst & Hlast & Harcs) Hsame. exists state. repeat split; try easy.
  intros i Hi. rewrite <- Hsame; auto.
Qed.

Lemma arcs_listed {A} (M : automaton A) q arc :
  In arc (arcs_from M q) -> In (arcs_from M q) (arcs M).
Proof. unfold arcs_from. now destruct (nth_in_or_default (N.to_nat q) (arcs M) []) as [| ->]. Qed.

Lemma every_symbol_true {A} test (M : automaton A) n word :
  every_symbol test M = true -> accepts M n word -> forall i, 0 <= i <= n -> test (word i) = true.
Proof.
  intros Hall (state & _ & _ & Harcs) i Harc%Harcs.
  exact (every_true _ _ (every_true _ _ Hall _ (arcs_listed _ _ _ Harc)) _ Harc).
Qed.

Lemma in_relabelled {A B} (f : A -> B) M b p q :
  In (b, q) (arcs_from (relabelled f M) p) <-> exists a, b = f a /\ In (a, q) (arcs_from M p).
Proof.
  unfold arcs_from. cbn [relabelled arcs].
  rewrite (map_nth (map (fun arc => (f (fst arc), snd arc))) (arcs M) [] _ : nth _ _ [] = _).
  rewrite in_map_iff. split.
  - intros ([a r] & [= <- <-] & Hin). now exists a.
  - intros (a & -> & Hin). now exists (a, q).
Qed.

Lemma accepts_relabelled {A B} (f : A -> B) M n word :
  accepts M n word -> accepts (relabelled f M) n (fun i => f (word i)).
Proof.
  intros (state & Hfirst & Hlast & Harcs). exists state. repeat split; try easy.
  intros i Hi. apply in_relabelled. eauto.
Qed.

Lemma in_restricted {A} test (M : automaton A) a p q :
  In (a, q) (arcs_from (restricted test M) p) <-> In (a, q) (arcs_from M p) /\ test a = true.
Proof.
  unfold arcs_from. cbn [restricted arcs]. now rewrite (map_nth (filter _) (arcs M) []), filter_In.
Qed.

Lemma accepts_restricted {A} test (M : automaton A) n word :
  accepts (restricted test M) n word <->
  accepts M n word /\ forall i, 0 <= i <= n -> test (word i) = true.
Proof.
  split.
  - intros (state & Hfirst & Hlast & Harcs). split; [exists state; repeat split; try easy|];
      now intros i ?%Harcs%in_restricted.
  - intros [(state & Hfirst & Hlast & Harcs) Htest]. exists state. repeat split; try easy.
    intros i Hi. apply in_restricted. auto.
Qed.

Section Inclusion.
  Context {A State : Type} (eqb : State -> State -> bool).
  Variables (move : A -> State -> list State) (accepting : State -> bool) (M : automaton A).
  Hypothesis eqb_true : forall s t, eqb s t = true -> s = t.
  Notation pair := (N * list State)%type.

  Definition has_smaller (met : list pair) (p : pair) : Prop :=
    exists smaller, In (fst p, smaller) met /\ incl smaller (snd p).
  Definition finished (met : list pair) (p : pair) : Prop :=
    (fst p = final M -> any accepting (snd p) = true) /\
    forall a q, In (a, q) (arcs_from M (fst p)) -> has_smaller met (q, moved eqb move a (snd p)).

  Lemma subsumed_true met q states :
    subsumed eqb met q states = true -> has_smaller met (q, states).
  Proof.
    intros ([r smaller] & Hin & [Hq%N.eqb_eq Hall]%passed)%any_true. simpl in *. subst r.
    exists smaller. split; [easy|]. intros s Hs.
    now apply (every_true _ _ Hall), any_true in Hs as (t & Ht & ->%eqb_true).
  Qed.

  Lemma explore_true fuel : forall todo met, explore eqb move accepting M fuel todo met = true ->
    exists all, incl met all /\ (forall p, In p todo -> has_smaller all p) /\
                forall p, In p all -> In p met \/ finished all p.
  Proof.
    induction fuel as [|fuel IH]; intros [|[q states] todo] met; cbn [explore].
    2: discriminate.
    1, 2: intros _; exists met; split; [easy|split; [easy|auto]].
    destruct (subsumed eqb met q states) eqn:Hold.
    - intros (all & Hmet & Htodo & Hall)%IH. exists all. repeat split; try easy.
      intros p [<-|Hp]; [|auto]. apply subsumed_true in Hold as (smaller & ? & ?).
      exists smaller. auto.
    - destruct ((q =? final M)%N &&& negb (any accepting states)) eqn:Hfinal; [easy|].
      intros (all & Hmet & Htodo & Hall)%IH.
      apply incl_cons_inv in Hmet as [Hnew Hmet]. exists all. repeat split; try easy.
      + intros p [<-|Hp]; [now exists states|auto using in_or_app].
      + intros p [[<-|Hp]|Hp]%Hall; auto. right. split; cbn [fst snd].
        * intros ->. rewrite N.eqb_refl in Hfinal. now apply negb_false_iff.
        * intros a r Harc. apply Htodo, in_or_app. left. apply in_map_iff. now exists (a, r).
  Qed.

  Theorem included_true initial n word : included eqb move accepting M initial = true ->
    0 <= n -> accepts M n word ->
    exists path : Z -> State, In (path 0) initial /\ accepting (path (n + 1)) = true /\
      forall i, 0 <= i <= n -> In (path (i + 1)) (move (word i) (path i)).
  Proof.
    intros (all & _ & Hstart & Hall)%explore_true Hn (state & Hfirst & Hlast & Harcs).
    assert (Hfinished : forall p, In p all -> finished all p) by now intros p [[]|]%Hall.
    set (reaches m s := exists path : Z -> State, In (path 0) initial /\ path m = s /\
                          forall i, 0 <= i < m -> In (path (i + 1)) (move (word i) (path i))).
    assert (H : forall m, 0 <= m <= n + 1 ->
              exists states, In (state m, states) all /\ forall s, In s states -> reaches m s).
    { apply layer_induction.
      - destruct (Hstart _ (or_introl eq_refl)) as (states & Hin & Hsmaller).
        exists states. rewrite Hfirst. split; [easy|]. intros s Hs.
        exists (fun _ => s). repeat split; [auto|lia].
      - intros m Hm (states & [_ Hnext]%Hfinished & Hreach).
        destruct (Hnext _ _ (Harcs m Hm)) as (next & Hin & Hsmaller). exists next. split; [easy|].
        intros t (s & Hs & Ht)%Hsmaller%in_without_repeats%in_flat_map.
        destruct (Hreach s Hs) as (path & Hinitial & <- & Hpath).
        exists (fun i => if i =? m + 1 then t else path i). rewrite Z.eqb_refl.
        split; [destruct (Z.eqb_spec 0 (m + 1)); [lia|easy]|]. split; [easy|]. intros i Hi.
        destruct (Z.eqb_spec i (m + 1)), (Z.eqb_spec (i + 1) (m + 1)); try lia.
        + now replace i with m by lia.
        + apply Hpath. lia. }
    destruct (H (n + 1)) as (states & [Haccepts _]%Hfinished & Hreach); [lia|].
    apply Haccepts, any_true in Hlast as (s & (path & Hinitial & <- & Hpath)%Hreach & Hs).
    exists path. repeat split; try easy. intros i Hi. apply Hpath. lia.
  Qed.
End Inclusion.

(* Tactics that unfold the test would get lost in its fuel. *)
Global Opaque included.
