(* Markov chains that stop. A chain is given by [onward x v], the mean of x one step after v. If
   the expected time up to the end is finite, then the equations x = reward + onward x have exactly
   one solution, which is not negative unless a reward is. The proof looks at a least entry. *)
From Cunningham Require Import Numbers Linear.
Local Open Scope Q_scope.

Section Chain.
  Context {A : Type} (same : forall a b : A, {a = b} + {a <> b}).
  Variables (states : list A) (onward : (A -> Q) -> A -> Q) (time : A -> Q).
  Hypothesis onward_linear : forall v, linear (fun x => onward x v).
  Hypothesis onward_above : forall x c v, c <= 0 -> (forall w, c <= x w) -> c <= onward x v.
  Hypothesis onward_outside : forall x v, ~ In v states -> onward x v == 0.
  Hypothesis time_falls : forall v, 1 + onward time v <= time v.

  Lemma least (x : A -> Q) (l : list A) :
    exists c, c <= 0 /\ (forall v, In v l -> c <= x v) /\ (c == 0 \/ exists v, x v == c).
  Proof.
    induction l as [|a l (c & Sign & Below & Attained)]; [exists 0; now intuition auto with *|].
    destruct (Qlt_le_dec (x a) c); [exists (x a)|exists c]; (split; [lra|split]).
    - intros v [<-|Member%Below]; lra.
    - right. now exists a.
    - intros v [<-|Member%Below]; lra.
    - exact Attained.
  Qed.

  Lemma strict_minimum x : (forall v, onward x v < x v) -> forall v, 0 <= x v.
  Proof.
    intros Falls. destruct (least x states) as (c & Sign & Below & Attained).
    assert (Everywhere : forall v, c <= x v).
    { intros v. destruct (in_dec same v states) as [|Outside]; [auto|].
      specialize (Falls v). rewrite (onward_outside x v Outside) in Falls. lra. }
    intros v. destruct Attained as [<-|(w & Least)]; [easy|].
    pose proof (onward_above x c w Sign Everywhere). specialize (Falls w). lra.
  Qed.

  Theorem chain_nonneg x : (forall v, onward x v <= x v) -> forall v, 0 <= x v.
  Proof.
    intros Falls v. apply (limit_nonnegative _ (time v)). intros small Small.
    apply (strict_minimum (fun w => x w + small * time w)). intros w.
    rewrite (onward_linear w x time small) by reflexivity.
    specialize (Falls w). specialize (time_falls w). nra.
  Qed.

  Theorem chain_unique x y : (forall v, x v - onward x v == y v - onward y v) ->
    forall v, x v == y v.
  Proof.
    assert (Half : forall x y, (forall v, x v - onward x v == y v - onward y v) ->
                               forall v, 0 <= x v - y v).
    { intros a b Same. apply chain_nonneg. intros v.
      rewrite (onward_linear v a b (-1)) by (intros; ring). specialize (Same v). lra. }
    intros Same v. pose proof (Half x y Same v).
    pose proof (Half y x (fun w => Qeq_sym _ _ (Same w)) v). lra.
  Qed.

  Theorem chain_exists reward : supported states reward ->
    exists x, forall v, x v == reward v + onward x v.
  Proof.
    intros Support. set (distinct := nodup same states).
    assert (Outside : forall v, ~ In v states -> ~ In v distinct).
    { intros v. unfold distinct. now rewrite nodup_In. }
    destruct (solvable same distinct (NoDup_nodup _ _) distinct
                (fun v x => x v - onward x v) reward) as (x & Zero & Solves); [reflexivity| | |].
    - intros v _ x y c z Combined. rewrite (onward_linear v x y c z Combined), Combined. ring.
    - intros x Zero Solves. apply chain_unique. intros v.
      rewrite (onward_linear v x x (-1) (fun _ => 0)) by (intros; ring).
      destruct (in_dec same v states) as [Inside|Out].
      + rewrite Solves by now apply nodup_In. ring.
      + rewrite (Zero v), onward_outside by auto. ring.
    - exists x. intros v. destruct (in_dec same v states) as [Inside|Out].
      + rewrite <- Solves by now apply nodup_In. ring.
      + rewrite (Zero v), (Support v), onward_outside by auto. ring.
  Qed.
End Chain.
