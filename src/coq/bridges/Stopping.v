(* An MDP under a policy that stops is a chain in the sense of Chains.v. So is the process that
   ends at player 0's next node, of which [ahead] speaks. So the equations of both have exactly one
   solution. *)
From Cunningham Require Import Numbers Members LPStatement Sums Linear Chains.
Local Open Scope Q_scope.

Lemma mean_is_linear (l : list node) : linear (fun x => mean (map x l)).
Proof.
  intros x y c z Combined. unfold mean. rewrite !map_length.
  fold (total l z) (total l x) (total l y).
  rewrite (total_linear l x y c z) by auto. unfold Qdiv. ring.
Qed.

Section Stopping.
  Variables (eps : Q) (out : node -> moves node) (states : list node).
  Hypothesis probability : 0 <= eps <= 1.
  Hypothesis finite : forall v, out v <> Sink -> In v states.

  (* The expected number of moves up to the sink is finite. *)
  Definition stops (s : policy) : Prop := exists time, mdp_value eps out (fun _ => 1) s time.

  (* One step under a policy. Without one, the process ends at player 0's nodes. *)
  Definition onward (s : option policy) (x : node -> Q) (v : node) : Q :=
    match out v, s with
    | Sink, _ | Pick _ _, None => 0
    | Go w, _ => x w
    | Pick w0 w1, Some s => x (if s v then w1 else w0)
    | Fork rare w ws, _ => eps * x rare + (1 - eps) * mean (map x (w :: ws))
    end.
  Definition earned (reward y : node -> Q) (v : node) : Q :=
    match out v with Sink => 0 | Pick _ _ => y v | _ => reward v end.

  Lemma value_chain reward s x : mdp_value eps out reward s x <->
    forall v, x v == earned reward reward v + onward (Some s) x v.
  Proof.
    unfold earned, onward. split; intros Solves v; specialize (Solves v); destruct (out v); lra.
  Qed.

  Lemma ahead_chain reward y x : ahead eps out reward y x <->
    forall v, x v == earned reward y v + onward None x v.
  Proof.
    unfold earned, onward. split; intros Solves v; specialize (Solves v); destruct (out v); lra.
  Qed.

  Lemma onward_linear s v : linear (fun x => onward s x v).
  Proof.
    intros x y c z Combined. unfold onward.
    destruct (out v), s; rewrite ?(mean_is_linear _ x y c z Combined), ?Combined; ring.
  Qed.

  Lemma onward_above s x c v : c <= 0 -> (forall w, c <= x w) -> c <= onward s x v.
  Proof.
    intros Sign Above. unfold onward. destruct (out v) as [| | |rare w ws]; [| |destruct s|]; auto.
    pose proof (mean_at_least x w ws c Above). specialize (Above rare). nra.
  Qed.

  Lemma outside_sink v : ~ In v states -> out v = Sink.
  Proof.
    intros Outside. specialize (finite v).
    destruct (out v); [easy|now contradict Outside; apply finite..].
  Qed.

  Lemma onward_outside s x v : ~ In v states -> onward s x v == 0.
  Proof. unfold onward. now intros ->%outside_sink. Qed.

  Lemma earned_supported reward y : supported states (earned reward y).
  Proof. unfold earned. now intros v ->%outside_sink. Qed.

  Variable s : policy.
  Hypothesis s_stops : stops s.

  (* The expected time, with one more move at the sink, serves both chains. *)
  Lemma time_falls : exists time, (forall v, 1 + onward (Some s) time v <= time v) /\
                                  forall v, 1 + onward None time v <= time v.
  Proof.
    destruct s_stops as (moves & Solves). set (time := fun v => moves v + 1). exists time.
    assert (Falls : forall v, 1 + onward (Some s) time v <= time v).
    { intros v. rewrite (onward_linear _ v moves (fun _ => -1) (-1)) by (intros; unfold time; ring).
      pose proof (onward_above (Some s) (fun _ => -1) (-1) v ltac:(easy) ltac:(easy)).
      specialize (Solves v). unfold time, onward in *. destruct (out v); lra. }
    split; [exact Falls|]. intros v.
    assert (Nonneg : forall w, 0 <= time w).
    { apply (chain_nonneg node_dec states _ time (onward_linear (Some s)) (onward_above _)
                          (onward_outside _) Falls). intros w. specialize (Falls w). lra. }
    specialize (Falls v). pose proof (onward_above (Some s) time 0 v ltac:(easy) Nonneg).
    unfold onward in *. destruct (out v); lra.
  Qed.

  Ltac by_chain theorem chain :=
    let time := fresh in let Falls := fresh in let Falls' := fresh in
    destruct time_falls as (time & Falls & Falls');
    apply (theorem node node_dec states (onward chain) time (onward_linear chain)
                   (onward_above chain) (onward_outside chain)); [assumption|].

  Lemma value_exists reward : exists x, mdp_value eps out reward s x.
  Proof. setoid_rewrite value_chain. by_chain @chain_exists (Some s). apply earned_supported. Qed.

  Lemma value_nonneg reward x :
    mdp_value eps out reward s x -> (forall v, 0 <= reward v) -> forall v, 0 <= x v.
  Proof.
    rewrite value_chain. intros Solves Sign. by_chain @chain_nonneg (Some s).
    intros v. specialize (Solves v). specialize (Sign v). unfold earned in *. destruct (out v); lra.
  Qed.

  Lemma ahead_exists reward y : exists x, ahead eps out reward y x.
  Proof.
    setoid_rewrite ahead_chain. by_chain @chain_exists (@None policy). apply earned_supported.
  Qed.

  Lemma ahead_nonneg y x :
    ahead eps out (fun _ => 0) y x -> (forall v, 0 <= y v) -> forall v, 0 <= x v.
  Proof.
    rewrite ahead_chain. intros Solves Sign. by_chain @chain_nonneg (@None policy).
    intros v. specialize (Solves v). specialize (Sign v). unfold earned in *. destruct (out v); lra.
  Qed.

  Lemma ahead_unique reward y x x' :
    ahead eps out reward y x -> ahead eps out reward y x' -> forall v, x v == x' v.
  Proof.
    rewrite !ahead_chain. intros Solves Solves'. by_chain @chain_unique (@None policy).
    intros v. specialize (Solves v). specialize (Solves' v). lra.
  Qed.
End Stopping.

Lemma ahead_linear eps out reward y x y' x' c sum_y :
  ahead eps out reward y x -> ahead eps out (fun _ => 0) y' x' ->
  (forall v w0 w1, out v = Pick w0 w1 -> sum_y v == y v + c * y' v) ->
  ahead eps out reward sum_y (fun v => x v + c * x' v).
Proof.
  intros Solves Solves' Combined v. rewrite (Solves v), (Solves' v). destruct (out v) eqn:Out.
  - ring.
  - ring.
  - now rewrite (Combined _ _ _ Out).
  - rewrite (mean_is_linear _ x x' c (fun v => x v + c * x' v)) by reflexivity. ring.
Qed.
