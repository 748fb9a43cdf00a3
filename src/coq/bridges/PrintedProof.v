(* LP_n as the paper prints it, with its objective repaired, is the program (P) of M_n for every n.

   Chance meets player 0 within three moves, so the equations of [ahead] are solved by substitution.
   Each coefficient is then compared in each case of the two letters, the label, and the order of
   the layers. Table.v and PrintedLP.v are generated from the paper's tables. If they are changed
   so that the theorem is false, this file fails. *)
From Cunningham Require Import Members Sums PrintedLP.
Local Open Scope Q_scope.

Lemma total_range j first last f : (forall i, i <> j -> f i == 0) ->
  total (range first last) f == if (first <=? j) && (j <=? last) then f j else 0.
Proof.
  intros Others. destruct ((first <=? j) && (j <=? last)) eqn:Within.
  - apply total_single; [apply range_distinct|apply in_range; lia|auto].
  - apply total_zero. intros i Member%in_range. apply Others. lia.
Qed.

(* A choice as a function, so that its argument can be rewritten. *)
Definition when (test : bool) (q : Q) : Q := if test then q else 0.
Local Instance when_proper test : Proper (Qeq ==> Qeq) (when test).
Proof. intros p q Equal. now destruct test. Qed.

Lemma total_each k first last side l j :
  total (each k first last side) (fun row => only (fst row) (l, j) * (snd row - 1)) ==
  when ((k =? l)%nat && (first <=? j) && (j <=? last)) (side j - 1).
Proof.
  unfold each, when. rewrite total_map. etransitivity; [apply (total_range j)|];
    unfold only, same_node; cbn [fst snd letter_of layer_of].
  - intros i ->%Z.eqb_neq. rewrite andb_false_r. ring.
  - rewrite Z.eqb_refl. destruct (k =? l)%nat, (first <=? j), (j <=? last); cbn [andb]; ring.
Qed.

Lemma in_each k first last side v :
  In v (map fst (each k first last side)) <-> fst v = k /\ (first <= snd v <= last)%Z.
Proof.
  unfold each. rewrite map_map, in_map_iff, <- in_range. split; [now intros (i & <- & Member)|].
  intros [<- Member]. exists (snd v). now destruct v.
Qed.

Lemma each_distinct k first last side rest : NoDup rest ->
  (forall v, In v rest -> ~ (fst v = k /\ (first <= snd v <= last)%Z)) ->
  NoDup (map fst (each k first last side) ++ rest).
Proof.
  intros Distinct Apart. setoid_rewrite <- in_range in Apart. unfold each.
  induction (range_distinct first last) as [|i l Fresh _ IH]; [easy|].
  cbn [map app fst]. constructor.
  - rewrite in_app_iff, map_map, in_map_iff. intros [(j & [= ->] & Member)|Member%Apart]; [easy|].
    now apply Member; split; [|left].
  - apply IH. intros v Member%Apart. simpl in Member. tauto.
Qed.

Lemma either_way (test : bool) (q : Q) : (if test then q else q) = q.
Proof. now destruct test. Qed.

(* Computes with letters, and leaves the arithmetic of layers and rationals alone. *)
Ltac by_letters := cbv -[Z.add Z.sub Z.leb Z.eqb Z.le Qplus Qminus Qmult Qopp Qeq].
(* Goes through the outcomes of all comparisons of layers, and drops those that cannot be. *)
Ltac by_layers := repeat (
  match goal with |- context [if ?test then _ else _] =>
    lazymatch test with
    | (?x =? ?y)%Z => destruct (Z.eqb_spec x y)
    | (?x <=? ?y)%Z => destruct (Z.leb_spec x y)
    end
  end; try (exfalso; lia); cbv iota beta).

(* The same, for the tests whether layer i has a constraint. *)
Ltac by_rows i := repeat (
  match goal with
  | |- context [(?x <=? i)%Z] => destruct (Z.leb_spec x i)
  | |- context [(i <=? ?x)%Z] => destruct (Z.leb_spec i x)
  end; try (exfalso; lia)).

Lemma nth_next k (first : Prop) rest : nth (S k) (first :: rest) False -> nth k rest False.
Proof. easy. Qed.

(* Takes a hypothesis [nth k [...] False], and makes a goal for each letter k in the list. *)
Ltac each_letter k Within :=
  repeat lazymatch type of Within with
         | nth k (_ :: _) _ => destruct k as [|k]; [cbn [nth] in Within|apply nth_next in Within]
         | nth k [] _ => now destruct k
         end.

Section Paper.
  Variables (n : Z) (N eps : Q).
  Hypothesis n_large : (3 <= n)%Z.
  Notation G := (member the_family n).
  Notation M := (priority_mdp the_family the_priorities the_rewards_from n N eps).
  Notation P := (LP_n n N eps).
  Notation earnings := (earnings the_priorities the_rewards_from n N).

  Let Graph : is_graph G.
  Proof. apply member_is_graph. lia. Qed.

  (** * The graph, with the aliases worked out *)

  Definition has_node (k : letter) (i : Z) : Prop :=
    nth k [2 <= i <= n; 2 <= i <= n - 1; 2 <= i <= n; 2 <= i <= n; 1 <= i <= n;
           1 <= i <= n; 1 <= i <= n; 1 <= i <= n; i = 0; i = 0]%Z False.
  Definition has_choice (k : letter) (i : Z) : Prop :=
    nth k [2 <= i <= n; 2 <= i <= n - 1; 2 <= i <= n; 2 <= i <= n; 1 <= i <= n]%Z False.

  Definition own_edges (k : letter) (i : Z) : list edge :=
    (let to := Edge (k, i) in
     let above := if i =? n then (t_, 0) else (a_, i + 1) in
     let below l := if i =? 2 then (g_, 1) else (l, i - 1) in
     let two u w := [to 0%nat u; to 1%nat w] in
     nth k [two above (g_, i); two (below b_) (g_, i); two (below c_) (g_, i);
            two (below b_) (F_, i); two (s_, 0) (F_, i);
            (if i =? 1 then [to 0%nat (h_, i)] else two (h_, i) (d_, i)) ++ [to 2%nat (e_, i)];
            [to 0%nat (F_, i)]; [to 0%nat above]; [to 0%nat (c_, n)]] [])%Z.

  Lemma is_node_iff k i : is_node the_family n (k, i) = true <-> has_node k i.
  Proof.
    do 10 (destruct k as [|k]; [cbv -[Z.sub Z.leb Z.eqb Z.le andb iff]; lia|]). now destruct k.
  Qed.

  Lemma owned_iff k i : In (k, i) (owned G) <-> has_choice k i.
  Proof.
    rewrite (in_owned G Graph). cbn [owner_of member]. unfold member_owner.
    pose proof (is_node_iff k i) as Node. destruct (is_node _ _ _).
    all: do 5 (destruct k as [|k]; [now rewrite <- Node|]).
    all: do 5 (destruct k as [|k]; [easy|]); now destruct k.
  Qed.

  Lemma edges_are_own k i : has_node k i -> member_edges the_family n (k, i) = own_edges k i.
  Proof.
    intros Within. pose proof (proj2 (is_node_iff k i) Within) as Node.
    unfold member_edges, labelled, member_owner. rewrite Node. clear Node.
    red in Within. each_letter k Within.
    all: cbv -[Z.add Z.sub Z.eqb targets]; unfold targets.
    all: cbv -[Z.add Z.sub Z.eqb is_node]; rewrite ?Z.add_0_r; by_layers.
    all: by_letters; by_layers; reflexivity.
  Qed.

  (** * What chance does up to player 0's next node *)

  Section Solution.
    Variables earn y : node -> Q.
    Hypothesis no_earning : forall i, earn (F_, i) = 0.

    Definition from_h i := earn (h_, i) + (if i =? n then 0 else y (a_, i + 1)%Z).
    Definition from_F i :=
      eps * from_h i + (1 - eps) * (if i =? 1 then y (e_, i) else (y (d_, i) + y (e_, i)) / 2).
    Definition from_g i := earn (g_, i) + from_F i.
    Definition from_s := earn (s_, 0%Z) + y (c_, n).
    Definition from_node (v : node) : Q :=
      let (k, i) := v in nth k [y v; y v; y v; y v; y v; from_F i; from_g i; from_h i; from_s] 0.
    Definition solution (v : node) : Q := if is_node the_family n v then from_node v else 0.

    Lemma solution_at_target v e : In e (edges G v) -> solution (target e) = from_node (target e).
    Proof.
      unfold solution. intros Node%(edge_target G Graph).
      apply in_member_nodes in Node as ->; [easy|lia].
    Qed.

    Lemma solution_ahead : ahead M (fun e => earn (source e)) y solution.
    Proof.
      intros [k i]. cbn [mdp_graph priority_mdp owner_of member chance].
      unfold solution at 1, member_owner.
      destruct (is_node the_family n (k, i)) eqn:Within; [apply is_node_iff in Within|easy].
      assert (Sum :
        total (edges G (k, i)) (fun e => chance M e * (earn (source e) + solution (target e))) ==
        total (own_edges k i)
              (fun e => rare_first eps (own_edges k i) e * (earn (k, i) + from_node (target e)))).
      { rewrite <- (edges_are_own k i Within). apply total_ext. intros e Own.
        cbn [chance priority_mdp].
        now rewrite (solution_at_target _ e Own), (edge_source G Graph _ e Own). }
      red in Within. each_letter k Within; try reflexivity.
      all: refine (Qeq_trans _ _ _ _ (Qeq_sym _ _ Sum)).
      all: clear Sum; unfold own_edges; cbn [nth]; by_layers; by_letters; by_layers.
      all: try (rewrite no_earning); try subst i; ring.
    Qed.
  End Solution.

  (* To show something of each column, show it of the listed edges of each letter. *)
  Lemma each_column (claim : edge -> Prop) :
    (forall l j, has_choice l j -> Forall claim (own_edges l j)) ->
    forall e, In e (switches G) -> claim e.
  Proof.
    intros Each e ([l j] & Choice%owned_iff & Own)%in_flat_map. cbn [edges member] in Own.
    rewrite edges_are_own in Own; [exact (proj1 (Forall_forall _ _) (Each l j Choice) e Own)|].
    red in Choice. each_letter l Choice; exact Choice.
  Qed.

  (** * The constraints and their coefficients *)

  Lemma in_constrained k i : In (k, i) (constrained n) <-> has_choice k i.
  Proof.
    unfold constrained, constraints. rewrite !map_app, !in_app_iff, !in_each. cbn [fst snd]. split.
    - intros Cases. decompose [or and] Cases; subst k; cbn [has_choice nth a_ b_ c_ d_ e_]; lia.
    - intros Within. assert (Ends : (i < 2 \/ i = 2 \/ 2 < i < n \/ n <= i)%Z) by lia.
      red in Within. each_letter k Within; decompose [or] Ends; clear Ends; try (exfalso; lia);
        repeat first [left; split; [reflexivity|lia] | split; [reflexivity|lia] | right].
  Qed.

  Lemma printed_constraints : constrains_each_node_once n.
  Proof.
    split; [|intros [k i]; now rewrite in_constrained, owned_iff].
    unfold constrained, constraints. rewrite <- (app_nil_r (map _ _)), !map_app, <- !app_assoc.
    repeat apply each_distinct; [constructor|..]; intros v; rewrite ?in_app_iff, ?in_each;
      unfold a_, b_, c_, d_, e_, In; lia.
  Qed.

  (* A sum over the layers, of which only layer j has a variable that is not 0. *)
  Ltac only_layer j := rewrite ?(total_range j) by
    (intros other Differs%Z.eqb_neq; unfold only_at, only, same_node; cbn [source layer_of snd];
     rewrite Differs, ?andb_false_r, ?either_way; ring).

  Lemma no_reward e : In e (switches G) -> reward M e = 0.
  Proof.
    revert e. apply each_column. intros l j Column. red in Column.
    each_letter l Column; now repeat apply Forall_cons.
  Qed.

  Lemma printed_cost e :
    In e (switches G) -> cost P e == from_node earnings (fun _ => 0) (target e).
  Proof.
    revert e. apply each_column. intros l j Column.
    eassert (Cost : forall b w, cost P (Edge (l, j) b w) == _).
    { intros b w. unfold LP_n, cost, printed_objective. only_layer j. reflexivity. }
    red in Column. each_letter l Column; repeat apply Forall_cons; try apply Forall_nil.
    all: refine (Qeq_trans _ _ _ (Cost _ _) _); clear Cost; cbn [source target].
    all: generalize earnings; intros Omega.
    all: by_layers; by_letters; by_layers; try subst j; ring.
  Qed.

  (* What the constraint of (k, i) counts of e is the chance that e leads there. The layer of the
     constraint is compared first, so that this is not done again for each column. *)
  Lemma printed_matrix k i e : has_choice k i -> In e (switches G) ->
    total (constraints n eps (only_at e)) (fun row => only (fst row) (k, i) * (snd row - 1)) ==
    from_node (fun _ => 0) (only (k, i)) (target e).
  Proof.
    intros Row. revert e. apply each_column. intros l j Column.
    eassert (Entry : forall b w, total (constraints n eps (only_at (Edge (l, j) b w)))
                                       (fun row => only (fst row) (k, i) * (snd row - 1)) == _).
    { intros b w. unfold constraints. rewrite !total_app, !total_each. only_layer j. reflexivity. }
    red in Row, Column. revert Entry.
    each_letter k Row; cbn [Nat.eqb a_ b_ c_ d_ e_ andb]; by_rows i; cbn [andb when]; intros Entry.
    all: each_letter l Column; repeat apply Forall_cons; try apply Forall_nil.
    all: refine (Qeq_trans _ _ _ (Entry _ _) _); clear Entry; cbn [target].
    all: by_layers; by_letters; by_layers; ring.
  Qed.

  Lemma printed_program : is_program M P.
  Proof.
    assert (Target : forall earn y e, In e (switches G) ->
                                      solution earn y (target e) = from_node earn y (target e)).
    { intros earn y e (v & _ & Own)%in_flat_map. now apply solution_at_target with v. }
    split.
    - exists (solution earnings (fun _ => 0)). split.
      + now apply solution_ahead.
      + intros e Column. rewrite (Target _ _ e Column), (printed_cost e Column), no_reward by easy.
        cbn [rate priority_mdp]. ring.
    - intros [k i] Row%owned_iff. exists (solution (fun _ => 0) (only (k, i))).
      split; [now apply (solution_ahead (fun _ => 0))|]. intros e Column.
      rewrite (Target _ _ e Column), <- (printed_matrix k i e Row Column).
      symmetry. apply Qmult_1_l.
  Qed.

  Theorem printed_is_P : constrains_each_node_once n /\ is_program M P.
  Proof. exact (conj printed_constraints printed_program). Qed.
End Paper.

(* What a theorem says of every program (P), it says of LP_n. *)
Ltac by_the_theorem_on_P theorem :=
  intros n N eps Large Covered; apply (proj2 (theorem n N eps Large Covered)), printed_is_P; lia.
