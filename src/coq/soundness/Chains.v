(* Markov chains that stop, and the values of a joint policy.

   All rests on the maximum principle: what is nowhere above its mean after one step is nowhere
   positive. For a positive maximum would be kept along each play, up to the end, where it is 0.
   So the equations of the values have exactly one solution, and improving switches raise it. *)
From Cunningham Require Export Values Sums Linear.
Local Open Scope Q_scope.

Local Lemma node_dec (v w : node) : {v = w} + {v <> w}.
Proof. decide equality; [apply Z.eq_dec|apply Nat.eq_dec]. Qed.

Lemma greatest {A} (x : A -> Q) (l : list A) :
  exists c, 0 <= c /\ (forall v, In v l -> x v <= c) /\ (c == 0 \/ exists v, c <= x v).
Proof.
  induction l as [|a l (c & Sign & Above & Attained)]; [exists 0; split; [|split; [|left]]; easy|].
  destruct (Qlt_le_dec c (x a)); [exists (x a)|exists c]; (split; [lra|split]).
  - intros v [<-|Member%Above]; lra.
  - right. exists a. apply Qle_refl.
  - intros v [<-|Member%Above]; lra.
  - exact Attained.
Qed.

(** * Any chain *)

(* The chain leaves v by the edges in [ways v], each with its probability. *)
Record is_chain (states : list node) (ways : node -> list (Q * edge)) : Prop := {
  chain_finite : forall v, ~ In v states -> ways v = [];
  chain_signs : forall v way, In way (ways v) -> 0 <= fst way;
  chain_total : forall v, total (ways v) fst <= 1;
  chain_stops : forall z : node -> Q,
    (forall v p e, In (p, e) (ways v) -> 0 < p -> z v <= z (target e)) ->
    (forall v, ways v = [] -> z v <= 0) -> forall v, z v <= 0 }.

(* The mean of x one step after v. *)
Definition onward (ways : node -> list (Q * edge)) (x : node -> Q) (v : node) : Q :=
  total (ways v) (fun way => fst way * x (target (snd way))).

Lemma onward_linear ways v : linear (fun x => onward ways x v).
Proof. intros x y c z Combined. apply total_linear. intros way _. rewrite Combined. ring. Qed.

Lemma onward_zero ways v : onward ways (fun _ => 0) v == 0.
Proof. apply total_zero. intros. ring. Qed.

Lemma onward_end ways x v : ways v = [] -> onward ways x v == 0.
Proof. unfold onward. now intros ->. Qed.

Section Chain.
  Context {states : list node} {ways : node -> list (Q * edge)} (Chain : is_chain states ways).

  Lemma maximum_is_kept x c v p e : 0 <= c -> (forall w, x w <= c) -> c <= onward ways x v ->
    In (p, e) (ways v) -> 0 < p -> c <= x (target e).
  Proof.
    intros Sign Above Kept Way Likely. apply Qnot_lt_le. intros Falls.
    assert (Less : onward ways x v < total (ways v) (fun way => fst way * c)).
    { apply (total_lt _ _ _ (p, e)); [|easy|now apply Qmult_lt_l].
      intros way Member%(chain_signs _ _ Chain). rewrite !(Qmult_comm (fst way)).
      now apply Qmult_le_compat_r. }
    rewrite (total_scale _ fst c) in Less by (intros; ring).
    pose proof (Qmult_le_compat_r _ _ c (chain_total _ _ Chain v) Sign). lra.
  Qed.

  Theorem chain_maximum x : (forall v, x v <= onward ways x v) -> forall v, x v <= 0.
  Proof.
    intros Below. destruct (greatest x states) as (c & Sign & Above & Attained).
    assert (Ends : forall v, ways v = [] -> x v <= 0).
    { intros v End. now rewrite <- (onward_end ways x v End). }
    assert (Everywhere : forall v, x v <= c).
    { intros v. destruct (in_dec node_dec v states) as [|Out%(chain_finite _ _ Chain)%Ends];
        [auto|lra]. }
    intros u. destruct Attained as [<-|(top & Top)]; [easy|].
    enough (Kept : (if Qlt_le_dec (x top) c then 0 else c) <= 0).
    { specialize (Everywhere u). destruct (Qlt_le_dec (x top) c); lra. }
    apply (chain_stops _ _ Chain (fun v => if Qlt_le_dec (x v) c then 0 else c)).
    - intros v p e Way Likely.
      destruct (Qlt_le_dec (x v) c) as [|High], (Qlt_le_dec (x (target e)) c); try lra.
      pose proof (Qle_trans _ _ _ High (Below v)) as Kept.
      pose proof (maximum_is_kept x c v p e Sign Everywhere Kept Way Likely). lra.
    - intros v End%Ends. destruct (Qlt_le_dec (x v) c); lra.
  Qed.

  Theorem chain_compare x y :
    (forall v, x v - onward ways x v <= y v - onward ways y v) -> forall v, x v <= y v.
  Proof.
    intros Less u. enough (x u - y u <= 0) by lra. revert u. apply chain_maximum. intros v.
    rewrite (onward_linear ways v x y (-1)) by (intros; ring). specialize (Less v). lra.
  Qed.

  Theorem chain_nonneg x : (forall v, onward ways x v <= x v) -> forall v, 0 <= x v.
  Proof.
    intros Falls. apply (chain_compare (fun _ => 0)). intros v. rewrite onward_zero.
    specialize (Falls v). lra.
  Qed.

  Theorem chain_unique x y :
    (forall v, x v - onward ways x v == y v - onward ways y v) -> forall v, x v == y v.
  Proof.
    intros Same v. apply Qle_antisym; apply chain_compare; intros w; rewrite Same; apply Qle_refl.
  Qed.

  Theorem chain_exists earn : supported states earn ->
    exists x, forall v, x v == earn v + onward ways x v.
  Proof.
    intros Support. set (once := nodup node_dec states).
    assert (Cases : forall v, In v once \/ ~ In v once /\ ~ In v states /\ ways v = []).
    { intros v. unfold once. rewrite nodup_In.
      destruct (in_dec node_dec v states); auto using (chain_finite _ _ Chain). }
    destruct (solvable node_dec once (NoDup_nodup _ _) once (fun v x => x v - onward ways x v) earn)
      as (x & Zero & Solves); [reflexivity| | |].
    - intros v _ x y c z Combined. rewrite (onward_linear ways v x y c z Combined), Combined. ring.
    - intros x Zero Solves. apply chain_unique. intros v. rewrite onward_zero.
      destruct (Cases v) as [->%Solves|(->%Zero & _ & End)]; [|rewrite onward_end by easy]; ring.
    - exists x. intros v. destruct (Cases v) as [<-%Solves|(->%Zero & ->%Support & End)];
        [|rewrite onward_end by easy]; ring.
  Qed.
End Chain.

(** * The chain of a joint policy *)

Section Policies.
  Context {game : bool} {M : mdp} (Arena : is_arena game M).
  Notation G := (mdp_graph M).
  Let Graph : is_graph G := proj1 Arena.

  Lemma flow_at_sink joint v : owner_of G v = Sink -> flow game M joint v = [].
  Proof. unfold flow, chooses. intros End. now rewrite End, (sink_edges _ Graph v End). Qed.

  Lemma outside_is_sink v : ~ In v (nodes G) -> owner_of G v = Sink.
  Proof.
    intros Out. pose proof (in_nodes _ Graph v) as Inside.
    destruct (owner_of G v); [now contradict Out; apply Inside..|easy].
  Qed.

  Lemma flow_probabilities joint v : owner_of G v <> Sink ->
    (forall way, In way (flow game M joint v) -> 0 <= fst way) /\
    total (flow game M joint v) fst == 1.
  Proof.
    intros Inner. unfold flow. destruct (chooses game M v) eqn:Chooses.
    { split; [now intros way [<-|[]]|reflexivity]. }
    pose proof (proj2 Arena) as Chances. unfold chooses in Chooses.
    destruct (owner_of G v) eqn:Owner; [easy| |easy]. rewrite Chooses in Chances.
    specialize (Chances v). cbv zeta in Chances. rewrite Owner in Chances. rewrite total_map.
    split; [|apply Chances]. intros way (e & <- & Member)%in_map_iff. now apply Chances.
  Qed.

  Lemma flow_is_chain joint : drains game M joint -> is_chain (nodes G) (flow game M joint).
  Proof.
    intros Drains.
    assert (Cases : forall v, flow game M joint v = [] \/ owner_of G v <> Sink).
    { intros v. destruct (owner_of G v) eqn:Owner; [now right..|left; now apply flow_at_sink]. }
    split.
    - intros v Out. now apply flow_at_sink, outside_is_sink.
    - intros v. destruct (Cases v) as [->|Inner]; [easy|now apply flow_probabilities].
    - intros v. destruct (Cases v) as [->|[_ ->]%(flow_probabilities joint)]; easy.
    - intros z Rises Ends. apply Drains; [easy|]. intros v End. now apply Ends, flow_at_sink.
  Qed.

  Theorem maximum_principle joint x : drains game M joint ->
    (forall v, x v <= total (flow game M joint v) (fun way => fst way * x (target (snd way)))) ->
    forall v, x v <= 0.
  Proof. intros Chain%flow_is_chain. exact (chain_maximum Chain x). Qed.

  (* The mean worth of the edges by which a play leaves v. *)
  Definition mean_worth (joint : policy) (x : node -> Q) (v : node) : Q :=
    total (flow game M joint v) (fun way => fst way * worth M x (snd way)).
  Let earn (joint : policy) (v : node) : Q :=
    total (flow game M joint v) (fun way => fst way * reward M (snd way)).

  Local Lemma worth_splits joint x v :
    mean_worth joint x v == earn joint v + 1 * onward (flow game M joint) x v.
  Proof. apply total_linear. intros. unfold worth. ring. Qed.

  Lemma chosen_worth joint x v :
    chooses game M v = true -> mean_worth joint x v == worth M x (joint v).
  Proof.
    unfold mean_worth, flow. intros ->. rewrite total_cons, total_nil. cbn [fst snd]. ring.
  Qed.

  Theorem solution_exists joint : drains game M joint -> exists x, solves game M joint x.
  Proof.
    intros Chain%flow_is_chain. destruct (chain_exists Chain (earn joint)) as (x & Solves).
    - intros v Out. unfold earn. now rewrite (chain_finite _ _ Chain v Out).
    - exists x. intros v. fold (mean_worth joint x v). rewrite worth_splits, (Solves v). ring.
  Qed.

  Theorem solutions_compare joint x y : drains game M joint ->
    (forall v, x v - mean_worth joint x v <= y v - mean_worth joint y v) -> forall v, x v <= y v.
  Proof.
    intros Chain%flow_is_chain Less. apply (chain_compare Chain). intros v.
    specialize (Less v). rewrite !worth_splits in Less. lra.
  Qed.

  Theorem solution_unique joint x y : drains game M joint ->
    solves game M joint x -> solves game M joint y -> forall v, x v == y v.
  Proof.
    intros Drains First Second u.
    apply Qle_antisym; apply (solutions_compare joint _ _ Drains); intros v;
      unfold mean_worth; rewrite <- (First v), <- (Second v); lra.
  Qed.

  (** * Values *)

  Lemma value_at_sink joint x v : solves game M joint x -> owner_of G v = Sink -> x v == 0.
  Proof. intros Solves End. now rewrite (Solves v), flow_at_sink. Qed.

  Lemma value_at_choice joint x v :
    solves game M joint x -> chooses game M v = true -> x v == worth M x (joint v).
  Proof. intros Solves Chooses. rewrite <- chosen_worth by easy. apply Solves. Qed.

  Lemma advantage_at v e x : In e (edges G v) -> advantage_of M x e = worth M x e - x v.
  Proof. now intros <-%(edge_source _ Graph). Qed.

  Lemma player0_chooses v : owner_of G v = Player0 -> chooses game M v = true.
  Proof. unfold chooses. now intros ->. Qed.

  Lemma present_advantage joint x v :
    values game M joint x -> chooses game M v = true -> advantage_of M x (joint v) == 0.
  Proof.
    intros [Legal _ Solves _] Chooses.
    rewrite (advantage_at v), (value_at_choice joint x v) by auto. ring.
  Qed.

  Lemma rate_positive v : owner_of G v = Player0 -> 0 < rate M v.
  Proof.
    intros Owner. pose proof (proj2 Arena) as Rates. revert Rates.
    case game; intros Rates; specialize (Rates v); [lra|].
    cbv zeta in Rates. now rewrite Owner in Rates.
  Qed.

  Lemma gain_positive x e :
    owner_of G (source e) = Player0 -> 0 < gain M x e <-> 0 < advantage_of M x e.
  Proof.
    intros Rate%rate_positive. rewrite <- (Qmult_lt_l 0 (advantage_of M x e) _ Rate).
    now rewrite Qmult_0_r.
  Qed.

  Theorem values_rise joint x joint' x' : values game M joint x -> values game M joint' x' ->
    (forall v, owner_of G v = Player0 -> joint' v = joint v \/ 0 < advantage_of M x (joint' v)) ->
    (forall v, x v <= x' v) /\
    forall v, owner_of G v = Player0 -> 0 < advantage_of M x (joint' v) -> x v < x' v.
  Proof.
    intros Values [Legal Drains Solves _] Switched.
    assert (Above : forall v, x v <= x' v).
    { apply (solutions_compare joint' _ _ Drains). intros v.
      enough (x v <= mean_worth joint' x v) by (pose proof (Solves v); unfold mean_worth in *; lra).
      destruct (chooses game M v) eqn:Chooses.
      - enough (Gains : 0 <= advantage_of M x (joint' v)).
        { rewrite (advantage_at v) in Gains by auto. rewrite chosen_worth by easy. lra. }
        pose proof Chooses as Who. unfold chooses in Who.
        destruct (owner_of G v) eqn:Owner; [|apply (values_least _ _ _ _ Values Who v); auto|easy].
        destruct (Switched v Owner) as [->|]; [now rewrite (present_advantage joint)|lra].
      - rewrite (values_solve _ _ _ _ Values v). unfold mean_worth, flow. rewrite Chooses.
        apply Qle_refl. }
    split; [exact Above|]. intros v Chooses%player0_chooses.
    rewrite (advantage_at v), (value_at_choice joint' x' v) by auto.
    specialize (Above (target (joint' v))). unfold worth. lra.
  Qed.

  (* Values depend only on player 0's part of the joint policy. *)
  Theorem values_unique joint x joint' x' : values game M joint x -> values game M joint' x' ->
    alike M joint joint' -> forall v, x v == x' v.
  Proof.
    intros First Second Alike v. apply Qle_antisym.
    - apply (values_rise joint x joint' x' First Second). intros w ->%Alike. now left.
    - apply (values_rise joint' x' joint x Second First). intros w ->%Alike. now left.
  Qed.
End Policies.
