(* Lists that are in order: each item stands in a given relation to all later ones. *)
From Coq Require Export Sorted.
From Cunningham Require Export Lists Runs.

Section Orders.
  Context {A : Type} (R : A -> A -> Prop).

  Lemma sorted_app l m :
    StronglySorted R (l ++ m) <->
    StronglySorted R l /\ StronglySorted R m /\ forall x y, In x l -> In y m -> R x y.
  Proof.
    induction l as [|a l IH]; cbn [app]; split.
    - now repeat constructor.
    - easy.
    - intros [(Hl & Hm & Hacross)%IH [Hfirst Hsecond]%Forall_app]%StronglySorted_inv.
      rewrite Forall_forall in Hsecond. split; [now constructor|]. split; [easy|].
      intros x y [<-|Hx]; auto.
    - intros ([Hl Hfirst]%StronglySorted_inv & Hm & Hacross). simpl in Hacross.
      constructor; [apply IH; auto 6|]. apply Forall_app. split; [easy|]. apply Forall_forall. auto.
  Qed.

  Lemma sorted_around l x m : StronglySorted R (l ++ x :: m) ->
    (forall y, In y l -> R y x) /\ (forall y, In y m -> R x y) /\ StronglySorted R m.
  Proof.
    intros (_ & [Hm Hlater]%StronglySorted_inv & Hacross)%sorted_app.
    rewrite Forall_forall in Hlater. auto using in_eq.
  Qed.

  Lemma sorted_if_distinct l :
    NoDup l -> (forall x y, In x l -> In y l -> x <> y -> R x y) -> StronglySorted R l.
  Proof.
    induction 1 as [|a l Ha _ IH]; simpl; intros Hall; constructor; [auto|].
    apply Forall_forall. intros y Hy. apply Hall; auto. now intros ->.
  Qed.

  Lemma sorted_flat_map {B} (S : B -> B -> Prop) (part : B -> list A) l :
    StronglySorted S l -> (forall a, In a l -> StronglySorted R (part a)) ->
    (forall a b x y, In a l -> In b l -> S a b -> In x (part a) -> In y (part b) -> R x y) ->
    StronglySorted R (flat_map part l).
  Proof.
    induction 1 as [|a l _ IH Hlater]; simpl; intros Hparts Hacross; [constructor|].
    rewrite Forall_forall in Hlater. apply sorted_app. split; [auto|]. split.
    - apply IH; [auto|]. intros b c x y Hb Hc. apply Hacross; auto.
    - intros x y Hx (b & Hb & Hy)%in_flat_map. apply (Hacross a b); auto.
  Qed.

  Lemma sorted_rev l : StronglySorted (fun x y => R y x) l -> StronglySorted R (rev l).
  Proof.
    induction 1 as [|a l _ IH Hlater]; [constructor|]. rewrite Forall_forall in Hlater.
    apply sorted_app. split; [easy|]. split; [repeat constructor|]. intros x y Hx%in_rev [<-|[]].
    auto.
  Qed.

  Lemma sorted_filter test l : StronglySorted R l -> StronglySorted R (filter test l).
  Proof.
    induction 1 as [|a l _ IH Hlater]; simpl; [constructor|]. destruct (test a); [|easy].
    constructor; [easy|]. exact (incl_Forall (incl_filter _ _) Hlater).
  Qed.

  Lemma sorted_map {B} (f : B -> A) l :
    StronglySorted (fun a b => R (f a) (f b)) l -> StronglySorted R (map f l).
  Proof. induction 1; simpl; constructor; [easy|now apply Forall_map]. Qed.
End Orders.

Lemma sorted_seq (R : nat -> nat -> Prop) size : (forall j k, (j < k)%nat -> R j k) ->
  forall first, StronglySorted R (seq first size).
Proof.
  intros HR. induction size as [|size IH]; intros first; simpl; constructor; [easy|].
  apply Forall_forall. intros k Hk%in_seq. apply HR. lia.
Qed.

Lemma sorted_range (R : Z -> Z -> Prop) first last :
  (forall i j, i < j -> R i j) -> StronglySorted R (range first last).
Proof. intros HR. apply sorted_map, sorted_seq. intros j k Hless. apply HR. lia. Qed.

Lemma flat_map_by_number {A B} (part : A -> list B) default l :
  flat_map part l = flat_map (fun j => part (nth j l default)) (seq 0 (length l)).
Proof.
  rewrite !flat_map_concat_map. f_equal. induction l as [|a l IH]; [easy|]. cbn [length seq map].
  now rewrite <- seq_shift, map_map, IH.
Qed.

(** * The first good edge of a list *)

Lemma first_of_sorted (R : edge -> edge -> Prop) (good : edge -> Prop) l e :
  StronglySorted R l -> In e l -> good e -> (forall f, In f l -> good f -> ~ R f e) ->
  is_first good l e.
Proof.
  intros Hsorted (before & after & ->)%in_split Hgood Hnone. exists before, after.
  split; [easy|]. split; [easy|]. intros f Hf Hf_good.
  apply (Hnone f); [auto using in_or_app|easy|]. now apply (sorted_around _ _ _ _ Hsorted).
Qed.

Lemma first_in_front good l m e : is_first good l e -> is_first good (l ++ m) e.
Proof. intros (before & after & -> & H). exists before, (after ++ m). now rewrite <- app_assoc. Qed.

Lemma first_behind (good : edge -> Prop) l m e :
  (forall f, In f l -> ~ good f) -> is_first good m e -> is_first good (l ++ m) e.
Proof.
  intros Hnone (before & after & -> & Hgood & Hbefore). exists (l ++ before), after.
  rewrite app_assoc. split; [easy|]. split; [easy|]. intros f [|]%in_app_or; auto.
Qed.
