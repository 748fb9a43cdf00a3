(* A run on weights is the one run on the valuations of Section 2.2: ValuationBridge.v gives the
   same improving edges under each policy, and the rule takes the first of them. *)
From Coq Require Import Lqa Lia Qpower.
From Cunningham Require Import Bellman Members Sums Multisets ValuationBridge.
From Cunningham Require OnlyRun.
Local Open Scope Q_scope.

Section Transfer.
  Context {A B : Type} (has_a : policy -> A -> Prop) (has_b : policy -> B -> Prop).
  Variables (by_a : policy -> A -> edge -> Prop) (by_b : policy -> B -> edge -> Prop).
  Hypothesis b_exists : forall s a, has_a s a -> exists b, has_b s b.
  Hypothesis same_edges :
    forall s a b, has_a s a -> has_b s b -> forall e, by_a s a e <-> by_b s b e.

  Lemma same_idle s a b l : has_a s a -> has_b s b ->
    Forall (fun e => ~ by_a s a e) l -> Forall (fun e => ~ by_b s b e) l.
  Proof. intros HasA HasB. apply Forall_impl. intros e. now rewrite (same_edges s a b). Qed.

  Lemma run_transfer r s queue l : run has_a by_a switched r s queue l ->
    forall l', run has_b by_b switched r s queue l' <-> l' = l.
  Proof.
    induction 1 as [s a queue HasA Idle|s a passed e rest s' later HasA Idle Yes Next _ IH];
      [|red in Next; subst s']; intros l'; split.
    - inversion 1 as [|? b passed e rest ? ? HasB _ Yes]; subst; [easy|].
      apply Forall_elt in Idle. now apply (same_edges s a b) in Yes.
    - intros ->. destruct (b_exists s a HasA) as (b & HasB).
      apply run_stop with b; [easy|now apply (same_idle s a)].
    - remember (passed ++ e :: rest) as queue eqn:Queue.
      destruct 1 as [s b queue HasB Idle'|s b passed' e' rest' s' later' HasB Idle' Yes' Next Run];
        apply (same_edges s a b HasA HasB) in Yes.
      { rewrite Queue in Idle'. now apply Forall_elt in Idle'. }
      apply (same_idle s a b _ HasA HasB) in Idle.
      destruct (OnlyRun.first_improving _ _ _ _ _ _ _ Idle' Yes' Idle Yes Queue) as (-> & -> & ->).
      rewrite Next in Run. now apply IH in Run as ->.
    - intros ->. destruct (b_exists s a HasA) as (b & HasB).
      apply run_switch with b (switch s e);
        [easy|now apply (same_idle s a)|now apply (same_edges s a)|easy|now apply IH].
  Qed.
End Transfer.

Lemma pow_Qpower x p : x ^ Z.of_nat p == pow x p.
Proof.
  induction p as [|p IH]; [reflexivity|].
  rewrite Nat2Z.inj_succ, <- Z.add_1_l, Qpower_plus', IH by lia. reflexivity.
Qed.

(* The place of the first entry that passes the test. *)
Fixpoint position {A} (test : A -> bool) (l : list A) : nat :=
  match l with [] => O | a :: rest => if test a then O else S (position test rest) end.

Lemma position_passes {A} (test : A -> bool) l a default : In a l -> test a = true ->
  test (nth (position test l) l default) = true.
Proof.
  intros Member Passes. induction l as [|b l IH]; [easy|]. cbn [position].
  destruct (test b) eqn:First; [easy|]. apply IH. destruct Member; [congruence|easy].
Qed.

Section Weights.
  Variables (F : family) (n : Z) (N : Q).
  Notation out := (out F n).
  Notation reward := (reward F n 0 N).
  Notation natural_priority := (fun v => Z.to_nat (priority F n v)).
  Hypothesis n_nonneg : (0 <= n)%Z.
  Hypothesis sink_game : (0 <= sink_priority F /\ Z.odd (sink_priority F) = true /\
                          forall v, out v <> Sink -> sink_priority F < priority F n v)%Z.
  Hypothesis N_large : 2 * nq (length (nodes F n)) + 1 <= N.

  Lemma reward_is_weight v : out v <> Sink -> reward v == pow (- N) (Z.to_nat (priority F n v)).
  Proof.
    destruct sink_game as (Sign & _ & Lowest). intros Above%Lowest. unfold Statement.reward.
    rewrite <- pow_Qpower, Z.sub_0_r, Z2Nat.id by lia.
    destruct (Z.leb_spec 0 (priority F n v)); [reflexivity|lia].
  Qed.

  Lemma move_allowed s tau v : out v <> Sink -> In (move out s tau v) (allowed out s v).
  Proof.
    unfold move, allowed. destruct (out v) as [| | |rare w ws]; [easy|now left..|intros _].
    destruct (nth_in_or_default (tau v) (rare :: w :: ws) rare) as [| ->]; auto with datatypes.
  Qed.

  Lemma value_has_best s val : is_value out reward Game s val ->
    exists best, forall v, out v <> Sink -> reward v + val (move out s best v) <= val v.
  Proof.
    intros [_ Above].
    set (good := fun v w => Qle_bool (reward v + val w) (val v)).
    exists (fun v => position (good v) (allowed out s v)). intros v Inner.
    destruct (proj2 (Above v) Inner) as (w & Member & Good). unfold move, allowed in *.
    destruct (out v); [easy|now destruct Member as [<-|[]]..|].
    apply Qle_bool_iff, (position_passes (good v) _ w _ Member), Qle_bool_iff, Good.
  Qed.

  Lemma value_valuation s val : is_value out reward Game s val ->
    (exists Xi, game_valuation out natural_priority s Xi) /\
    forall Xi, game_valuation out natural_priority s Xi ->
               forall v w, worse (Xi v) (Xi w) <-> val v < val w.
  Proof.
    intros Value. destruct (value_has_best s val Value) as (best & Best), Value as [Below _].
    destruct sink_game as (Sign & Odd & Lowest).
    assert (Any : forall tau v, out v <> Sink ->
                  val v <= pow (- N) (Z.to_nat (priority F n v)) + val (move out s tau v)).
    { intros tau v Inner. rewrite <- reward_is_weight by easy. now apply Below, move_allowed. }
    split; [apply (valuation_exists _ _ (nodes F n) (Z.to_nat (sink_priority F))) with N val best
           |apply (valuation_order _ _ (nodes F n) (Z.to_nat (sink_priority F))) with N best];
      try assumption; try now apply out_node.
    1, 6: apply Z.odd_spec in Odd as (half & Odd); rewrite <- Nat.negb_odd;
      apply negb_false_iff, Nat.odd_spec; exists (Z.to_nat half); lia.
    1, 5: unfold priority; now intros v ->.
    1, 4: intros v Above%Lowest; lia.
    1, 3: intros v; apply Below.
    all: intros v Inner; apply Qle_antisym; [now apply Any|]; rewrite <- reward_is_weight; auto.
  Qed.

  Theorem weights_are_valuations r s queue l :
    run (is_value out reward Game) (improving Qlt out) switched r s queue l -> forall l',
    run (game_valuation out natural_priority) (improving worse out) switched r s queue l'
    <-> l' = l.
  Proof.
    apply run_transfer; [intros s' val Value; apply (value_valuation s' val Value)|].
    intros s' val Xi Value Valuation e. unfold improving. destruct (out (fst e)); try reflexivity.
    symmetry. now apply (value_valuation s' val Value).
  Qed.
End Weights.
