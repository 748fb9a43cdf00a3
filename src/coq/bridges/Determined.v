(* What the six rules have in common: each makes at most one step, of improving edges, and that
   step depends only on what the view says of player 0's edges. *)
From Cunningham Require Export Rules Members.

Record same_views (G : graph) (V W : view) : Prop := {
  improves_own : forall e, improves V e -> In e (switches G);
  same_improving : forall e, improves V e <-> improves W e;
  same_outdoing : forall e f, In e (switches G) -> In f (switches G) ->
                              (outdoes V e f <-> outdoes W e f) }.

Lemma same_views_back G V W : same_views G V W -> same_views G W V.
Proof.
  intros [Own Improves Outdoes]. split; [now intros e Better%Improves%Own|now symmetry|].
  symmetry. now apply Outdoes.
Qed.

Record is_regular (R : rule) : Prop := {
  rule_determined : forall G past V a b, R G past V a -> R G past V b -> a = b;
  rule_respects : forall G past V W a,
    is_graph G -> same_views G V W -> R G past V a -> R G past W a;
  rule_improves : forall G past V a, R G past V a -> a <> [] /\ forall e, In e a -> improves V e }.

Definition is_pivot_rule (R : rule) : Prop := forall G past V a, R G past V a -> exists e, a = [e].

(** * The first good edge of a list *)

Lemma is_first_good good l e : is_first good l e -> good e.
Proof. now intros (passed & rest & _ & Good & _). Qed.

Lemma is_first_unique good l e f : is_first good l e -> is_first good l f -> e = f.
Proof.
  intros (passed & rest & -> & Good & Bad) (passed' & rest' & Same & Good' & Bad').
  revert passed' Same Bad'.
  induction passed as [|a passed IH]; intros [|b passed'] [= <- Same] Bad'.
  - reflexivity.
  - destruct (Bad' e); [now left|easy].
  - destruct (Bad a); [now left|easy].
  - apply IH with passed'; auto with datatypes.
Qed.

Lemma is_first_same (good good' : edge -> Prop) l e :
  (forall f, good f <-> good' f) -> is_first good l e -> is_first good' l e.
Proof.
  intros Same (passed & rest & Split & Good%Same & Bad). exists passed, rest.
  repeat split; [easy..|]. intros f. rewrite <- Same. apply Bad.
Qed.

(** * Pivot rules *)

(* Each takes the first improving edge of some list that is no worse than any other. *)
Lemma first_is_regular (good : list edge -> view -> edge -> Prop) line :
  (forall past V e, good past V e -> improves V e) ->
  (forall G past V W e, same_views G V W -> good past V e -> good past W e) ->
  is_regular (fun G past V => takes_first (good past V) (line G past)).
Proof.
  intros Improves Respects. split.
  - intros G past V a b (e & -> & First) (f & -> & Second).
    now rewrite (is_first_unique _ _ _ _ First Second).
  - intros G past V W a _ Same (e & -> & First). exists e. split; [easy|]. revert First.
    apply is_first_same. split; apply (Respects G); auto using same_views_back.
  - intros G past V a (e & -> & Good%is_first_good%Improves). split; [easy|]. now intros f [<-|[]].
Qed.

Lemma first_improving_regular line :
  is_regular (fun G past V => takes_first (improves V) (line G past)).
Proof.
  apply (first_is_regular (fun _ => improves)); [easy|]. intros G _ V W e Same. apply Same.
Qed.

Lemma bland_regular : is_regular bland.
Proof. apply first_improving_regular. Qed.

Lemma cunningham_regular : is_regular cunningham.
Proof. apply first_improving_regular. Qed.

Lemma least_recently_entered_regular : is_regular least_recently_entered.
Proof. apply first_improving_regular. Qed.

Lemma dantzig_regular : is_regular dantzig.
Proof.
  apply (first_is_regular (fun _ V e => improves V e /\ forall f, improves V f -> ~ outdoes V f e));
    [easy|].
  intros G _ V W e [Own Improves Outdoes] [Better Best]. split; [now apply Improves|].
  intros f Rival%Improves. rewrite <- Outdoes; auto.
Qed.

Lemma zadeh_regular : is_regular zadeh.
Proof.
  apply (first_is_regular (fun past V e =>
    improves V e /\ forall f, improves V f -> (entries e past <= entries f past)%nat)); [easy|].
  intros G past V W e [_ Improves _] [Better Best]. split; [now apply Improves|].
  intros f Rival%Improves. auto.
Qed.

(** * The switch-all rule *)

Lemma is_best_same G V W e :
  is_graph G -> same_views G V W -> In e (switches G) -> is_best G V e -> is_best G W e.
Proof.
  intros Graph [Own Improves Outdoes] [Owner _]%(in_switches G Graph). apply is_first_same.
  assert (Siblings : forall g, In g (edges G (source e)) -> In g (switches G)).
  { intros g Member. apply (in_switches G Graph). now rewrite (edge_source G Graph _ g Member). }
  intros f. rewrite <- Improves. split; intros [Better Best]; (split; [easy|]); intros g Sibling.
  - rewrite <- Outdoes; auto.
  - rewrite Outdoes; auto.
Qed.

Lemma switch_all_regular : is_regular switch_all.
Proof.
  split.
  - intros G past V a b (_ & test & -> & Best) (_ & test' & -> & Best'). apply filter_ext_in.
    intros e Own. apply eq_true_iff_eq. now rewrite Best, Best'.
  - intros G past V W a Graph Same (Moving & test & Round & Best). split; [easy|]. exists test.
    split; [easy|]. intros e Own. rewrite (Best e Own).
    split; apply is_best_same; auto using same_views_back.
  - intros G past V a (Moving & test & -> & Best). split; [easy|].
    intros e [Own Passes]%filter_In. now apply (Best e Own), is_first_good in Passes.
Qed.
