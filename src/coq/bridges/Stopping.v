(* The process of which [ahead] speaks ends at player 0's next node. If the MDP stops under some
   policy, then so does this process. So it is a chain, and its equations have exactly one
   solution. *)
From Cunningham Require Export Programs Transfer.
Local Open Scope Q_scope.

(* An MDP that reaches the sink under some policy. *)
Record is_stopping (M : mdp) : Prop := {
  stopping_arena :> is_arena false M;
  some_policy_drains : exists s, drains false M s }.

Section Stopping.
  Context {M : mdp} (Stops : is_stopping M).
  Notation G := (mdp_graph M).

  Definition by_chance (v : node) : list (Q * edge) :=
    match owner_of G v with Player0 => [] | _ => flow false M (start G) v end.

  Lemma by_chance_cases s v :
    owner_of G v = Player0 /\ by_chance v = [] \/ by_chance v = flow false M s v.
  Proof. unfold by_chance, flow, chooses. destruct (owner_of G v); auto. Qed.

  Lemma chance_is_chain : is_chain (nodes G) by_chance.
  Proof.
    destruct (some_policy_drains M Stops) as (s & [Finite Signs Total Ends]%(flow_is_chain Stops)).
    split.
    1-3: intros v; destruct (by_chance_cases s v) as [[_ ->]| ->]; easy || eauto.
    (* Raised to 0, z never falls at player 0's nodes either. *)
    intros z Rises Low u. set (raised v := if Qlt_le_dec 0 (z v) then z v else 0).
    enough (Raised : raised u <= 0).
    { unfold raised in Raised. destruct (Qlt_le_dec 0 (z u)); lra. }
    apply Ends; intros v; specialize (Rises v); specialize (Low v); unfold raised.
    - intros p e Way Likely.
      assert (Cases : z v <= 0 \/ z v <= z (target e)).
      { destruct (by_chance_cases s v) as [[_ End]|Same]; [|rewrite Same in Rises]; eauto. }
      destruct (Qlt_le_dec 0 (z v)), (Qlt_le_dec 0 (z (target e))); lra.
    - intros End. enough (z v <= 0) by (destruct (Qlt_le_dec 0 (z v)); lra). apply Low.
      destruct (by_chance_cases s v) as [[_ ->]| ->]; easy.
  Qed.

  Definition earned (earn : edge -> Q) (y : node -> Q) (v : node) : Q :=
    match owner_of G v with
    | Player0 => y v
    | Player1 => total (edges G v) (fun e => chance M e * earn e)
    | Sink => 0
    end.

  Lemma ahead_chain earn y x :
    ahead M earn y x <-> forall v, x v == earned earn y v + onward by_chance x v.
  Proof.
    assert (Splits : forall v,
      earned earn y v + onward by_chance x v ==
      match owner_of G v with
      | Player0 => y v
      | Player1 => total (edges G v) (fun e => chance M e * (earn e + x (target e)))
      | Sink => 0
      end).
    { intros v. unfold earned, onward, by_chance. destruct (owner_of G v) eqn:Owner.
      - apply Qplus_0_r.
      - unfold flow, chooses. rewrite Owner, total_map, <- (Qmult_1_l (total _ (fun a => _ * x _))).
        symmetry. apply total_linear. intros. cbn [fst snd]. ring.
      - now rewrite (flow_at_sink Stops). }
    split; intros Solves v; [rewrite Splits|rewrite <- Splits]; apply Solves.
  Qed.

  Lemma ahead_exists earn y : exists x, ahead M earn y x.
  Proof.
    destruct (chain_exists chance_is_chain (earned earn y)) as (x & Solves%ahead_chain); [|eauto].
    intros v End%(outside_is_sink Stops). unfold earned. now rewrite End.
  Qed.

  Lemma ahead_nonneg y x : ahead M (fun _ => 0) y x -> (forall v, 0 <= y v) -> forall v, 0 <= x v.
  Proof.
    rewrite ahead_chain. intros Solves Sign. apply (chain_nonneg chance_is_chain). intros v.
    enough (0 <= earned (fun _ => 0) y v) by (specialize (Solves v); lra).
    unfold earned. destruct (owner_of G v); [easy| |easy]. apply total_nonneg. intros. lra.
  Qed.

  Lemma ahead_unique earn y x x' : ahead M earn y x -> ahead M earn y x' -> forall v, x v == x' v.
  Proof.
    rewrite !ahead_chain. intros Solves Solves'. apply (chain_unique chance_is_chain).
    intros v. specialize (Solves v). specialize (Solves' v). lra.
  Qed.

  Lemma ahead_at_choice earn y x v : ahead M earn y x -> owner_of G v = Player0 -> x v == y v.
  Proof. intros Ahead Owner. now rewrite (Ahead v), Owner. Qed.

  Lemma ahead_linear earn y x y' x' c sum_y :
    ahead M earn y x -> ahead M (fun _ => 0) y' x' ->
    (forall v, owner_of G v = Player0 -> sum_y v == y v + c * y' v) ->
    ahead M earn sum_y (fun v => x v + c * x' v).
  Proof.
    intros Solves Solves' Combined v. rewrite (Solves v), (Solves' v).
    destruct (owner_of G v) eqn:Owner; [now rewrite Combined| |ring].
    symmetry. apply total_linear. intros. ring.
  Qed.
End Stopping.
