(* Walks of a function on a finite graph: one that meets no cycle ends in a sink. *)
From Coq Require Import Lia.
From Cunningham Require Import Games.

Section Walks.
  Variable next : node -> node.

  Lemma walk_app first second v w :
    walk next v (first ++ second) w <-> exists u, walk next v first u /\ walk next u second w.
  Proof.
    revert v. induction first as [|a first IH]; intros v; simpl.
    - split; [eauto|now intros (u & -> & Walk)].
    - rewrite IH. split; [intros (-> & u & First & Second)|intros (u & [-> First] & Second)]; eauto.
  Qed.

  Lemma walk_stays path v w : next v = v -> walk next v path w -> v = w.
  Proof.
    intros Loop. induction path as [|a path IH]; simpl; [easy|]. rewrite Loop.
    now intros [_ Walk%IH].
  Qed.

  Lemma walk_within (good : node -> Prop) path : (forall v, good v -> good (next v)) ->
    forall v w, walk next v path w -> good v -> good w.
  Proof.
    intros Closed. induction path as [|a path IH]; intros v w; [now intros ->|].
    intros [_ Walk] Good. eauto.
  Qed.

  (* A walk passes no loop before it first comes to its end. *)
  Lemma walk_passes_no_loop path v w u :
    walk next v path w -> ~ In w path -> In u path -> next u <> u.
  Proof.
    intros Walk Fresh Member Loop. destruct (in_split _ _ Member) as (before & after & ->).
    apply walk_app in Walk as (u' & _ & -> & Walk). rewrite Loop in Walk.
    now apply walk_stays in Walk as <-.
  Qed.

  Variables (inner : node -> Prop) (nodes : list node).
  Hypothesis inner_dec : forall v, {inner v} + {~ inner v}.
  Hypothesis finite : forall v, inner v -> In v nodes.

  Definition simple (path : list node) : Prop := NoDup path /\ Forall inner path.

  Lemma simple_short path : simple path -> (length path <= length nodes)%nat.
  Proof.
    intros [Distinct Inner]. rewrite Forall_forall in Inner.
    apply NoDup_incl_length; [exact Distinct|]. intros v Member. auto.
  Qed.

  Hypothesis acyclic : forall v cycle, simple (v :: cycle) -> ~ walk next v (v :: cycle) v.

  Lemma simple_suffix before after : simple (before ++ after) -> simple after.
  Proof.
    induction before as [|a before IH]; [easy|]. intros [Distinct Inner].
    inversion Distinct. inversion Inner. now apply IH.
  Qed.

  Lemma extend path v w : walk next v path w -> simple path -> inner w -> simple (path ++ [w]).
  Proof.
    intros Walk Simple Inner. split; [|apply Forall_app; split; [apply Simple|auto]].
    apply (NoDup_Add (Add_app w path [])). rewrite app_nil_r. split; [apply Simple|].
    intros (before & cycle & ->)%in_split. apply walk_app in Walk as (u & _ & -> & Walk).
    now apply (acyclic w cycle (simple_suffix _ _ Simple)).
  Qed.

  (* The result is data, so that a function can be made of it without the axiom of choice. *)
  Theorem walk_ends v : {path & {w | walk next v path w /\ simple path /\ ~ inner w}}.
  Proof.
    assert (Steps : forall k,
      {path & {w | walk next v path w /\ simple path /\ (inner w -> length path = k)}}).
    { induction k as [|k (path & w & Walk & Simple & Length)].
      { exists [], v. repeat split; constructor. }
      destruct (inner_dec w) as [Inner|Outer]; [|exists path, w; tauto].
      exists (path ++ [w]), (next w). split; [apply walk_app; now exists w|].
      split; [now apply (extend path v)|].
      now rewrite last_length, (Length Inner). }
    destruct (Steps (S (length nodes))) as (path & w & Walk & Simple & Length).
    exists path, w. do 2 (split; [easy|]). intros Long%Length. apply simple_short in Simple. lia.
  Qed.
End Walks.
