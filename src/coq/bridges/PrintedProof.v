(* LP_n as the paper prints it, with its objective repaired, is the program (P) of M_n for every n.

   Chance meets player 0 within three moves, so the equations of [ahead] are solved by substitution.
   Each coefficient is then compared in each case of the two letters, the label, and the order of
   the layers. Table.v and PrintedLP.v are generated from the paper's tables. If they are changed
   so that the theorem is false, this file fails. *)
From Coq Require Import Lqa Lia.
From Cunningham Require Import PrintedLP Sums Stopping Program.
Local Open Scope Q_scope.

Lemma in_range first last i : In i (range first last) <-> (first <= i <= last)%Z.
Proof.
  unfold range. rewrite in_map_iff. split; [intros (j & <- & Member%in_seq); lia|].
  intros Within. exists (Z.to_nat (i - first)). rewrite in_seq. lia.
Qed.

Lemma range_distinct first last : NoDup (range first last).
Proof.
  apply (NoDup_map_inv (fun i => Z.to_nat (i - first))). unfold range. rewrite map_map.
  rewrite (map_ext _ (fun j => j)), map_id by lia. apply seq_NoDup.
Qed.

Lemma total_range j first last f : (forall i, i <> j -> f i == 0) ->
  total (range first last) f == if (first <=? j) && (j <=? last) then f j else 0.
Proof.
  intros Others. destruct ((first <=? j) && (j <=? last)) eqn:Within.
  - apply total_single; [apply range_distinct|apply in_range; lia|auto].
  - apply total_zero. intros i Member%in_range. apply Others. lia.
Qed.

Lemma total_app {A} (l m : list A) f : total (l ++ m) f == total l f + total m f.
Proof. induction l as [|a l IH]; cbn [app]; rewrite ?total_nil, ?total_cons, ?IH; ring. Qed.

(* A choice as a function, so that its argument can be rewritten. *)
Definition when (test : bool) (q : Q) : Q := if test then q else 0.
Local Instance when_proper test : Proper (Qeq ==> Qeq) (when test).
Proof. intros p q Equal. now destruct test. Qed.

Lemma total_each k first last side l j :
  total (each k first last side) (fun row => only (fst row) (l, j) * (snd row - 1)) ==
  when ((k =? l)%nat && (first <=? j) && (j <=? last)) (side j - 1).
Proof.
  unfold each, total, when. rewrite map_map. etransitivity; [apply (total_range j)|];
    unfold only, same_node; cbn [fst snd].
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
Ltac by_letters :=
  cbv -[Z.add Z.sub Z.mul Z.leb Z.eqb Z.le Qplus Qminus Qmult Qdiv Qopp Qeq].
(* Goes through the outcomes of all comparisons of layers, and drops those that cannot be. *)
Ltac by_layers := repeat (
  match goal with |- context [if ?test then _ else _] =>
    lazymatch test with
    | (?x =? ?y)%Z => destruct (Z.eqb_spec x y)
    | (?x <=? ?y)%Z => destruct (Z.leb_spec x y)
    end
  end; try (exfalso; lia); cbv iota beta).
Ltac each_letter k := destruct k as [|[|[|[|[|[|[|[|[|[|k]]]]]]]]]].

Section Paper.
  Variables (n : Z) (N eps : Q).
  Hypothesis n_large : (3 <= n)%Z.
  Notation reward := (reward the_family n (rewards_from the_family) N).

  (* The graph, with the aliases worked out. *)
  Definition graph (v : node) : moves node :=
    (let (k, i) := v in
     let within first last m := if (first <=? i) && (i <=? last) then m else Sink in
     let above := if i =? n then (t_, 0) else (a_, i + 1) in
     let below l := if i =? 2 then (g_, 1) else (l, i - 1) in
     nth k [within 2 n (Pick above (g_, i));
            within 2 (n - 1) (Pick (below b_) (g_, i));
            within 2 n (Pick (below c_) (g_, i));
            within 2 n (Pick (below b_) (F_, i));
            within 1 n (Pick (s_, 0) (F_, i));
            within 1 n (if i =? 1 then Fork (h_, i) (e_, i) [] else Fork (h_, i) (d_, i) [(e_, i)]);
            within 1 n (Go (F_, i));
            within 1 n (Go above);
            within 0 0 (Go (c_, n))] Sink)%Z.

  Definition has_choice (k : nat) (i : Z) : Prop :=
    nth k [2 <= i <= n; 2 <= i <= n - 1; 2 <= i <= n; 2 <= i <= n; 1 <= i <= n]%Z False.

  Lemma out_graph v : out the_family n v = graph v.
  Proof.
    destruct v as [k i]. each_letter k; [..|now destruct k];
      by_letters; rewrite ?Z.mul_1_l, ?Z.add_0_r, ?Z.sub_0_r; by_layers; reflexivity.
  Qed.

  Lemma no_reward k i : (k <= F_)%nat -> reward (k, i) = 0.
  Proof.
    unfold Statement.reward, priority, F_. intros Low.
    destruct (out the_family n (k, i)); [reflexivity|each_letter k; reflexivity || lia..].
  Qed.

  Section Solution.
    Variables earn y : node -> Q.
    Definition from_h i := earn (h_, i) + (if i =? n then 0 else y (a_, i + 1)%Z).
    Definition from_F i :=
      eps * from_h i + (1 - eps) * (if i =? 1 then y (e_, i) else (y (d_, i) + y (e_, i)) / 2).
    Definition from_g i := earn (g_, i) + from_F i.
    Definition from_s := earn (s_, 0%Z) + y (c_, n).
    Definition solution (v : node) : Q :=
      let (k, i) := v in
      match graph v with
      | Sink => 0
      | _ => nth k [y v; y v; y v; y v; y v; from_F i; from_g i; from_h i; from_s] 0
      end.

    (* First the cases of the node at hand, then those of its successors. *)
    Ltac in_two_rounds :=
      remember solution as x eqn:Solution; by_letters; by_layers; subst x; by_letters; by_layers.

    Lemma solution_ahead : (forall i, earn (F_, i) = 0) ->
      ahead eps (out the_family n) earn y solution.
    Proof.
      intros Free [k i]. rewrite out_graph. specialize (Free i). unfold F_ in Free.
      each_letter k; [..|now destruct k]; in_two_rounds; try reflexivity.
      all: try (rewrite Free; field). now replace i with 0%Z by lia.
    Qed.

    (* The solution at the tip of an edge of player 0. *)
    Definition after_edge (k : nat) (i : Z) (label : bool) : Q :=
      let below l := if i =? 2 then from_g 1 else y (l, i - 1)%Z in
      if label then nth k [from_g i; from_g i; from_g i; from_F i; from_F i] 0
      else nth k [if i =? n then 0 else y (a_, i + 1)%Z; below b_; below c_; below b_; from_s] 0.

    Lemma solution_tip k i label : has_choice k i ->
      solution (tip (out the_family n) (k, i, label)) = after_edge k i label.
    Proof.
      unfold tip, has_choice. rewrite out_graph.
      each_letter k; try easy; cbn [nth]; intros Within; destruct label; in_two_rounds; reflexivity.
    Qed.
  End Solution.

  Notation P := (LP_n n N eps).

  Lemma in_printed k i : In (k, i) (equations P) <-> has_choice k i.
  Proof.
    unfold LP_n, equations, constraints, has_choice. rewrite !map_app, !in_app_iff, !in_each.
    cbn [fst snd]. split.
    - intros Cases. decompose [or and] Cases; subst k; cbn [nth a_ b_ c_ d_ e_]; lia.
    - intros Within. assert (Ends : (i < 2 \/ i = 2 \/ 2 < i < n \/ n <= i)%Z) by lia.
      each_letter k; try easy; cbn [nth] in Within; decompose [or] Ends; clear Ends;
        try (exfalso; lia);
        repeat first [left; split; [reflexivity|lia] | split; [reflexivity|lia] | right].
  Qed.

  Lemma printed_distinct : NoDup (equations P).
  Proof.
    unfold LP_n, equations, constraints. rewrite <- (app_nil_r (map _ _)), !map_app, <- !app_assoc.
    repeat apply each_distinct; [constructor|..]; intros v; rewrite ?in_app_iff, ?in_each;
      unfold a_, b_, c_, d_, e_, In; lia.
  Qed.

  Lemma printed_equations v :
    In v (equations P) <-> exists w0 w1, out the_family n v = Pick w0 w1.
  Proof.
    destruct v as [k i]. rewrite in_printed, out_graph.
    transitivity (match graph (k, i) with Pick _ _ => True | _ => False end).
    - each_letter k; [..|destruct k]; by_letters; by_layers; lia.
    - destruct (graph (k, i)); split; try easy; try (now intros (? & ? & ?)). eauto.
  Qed.

  (* A sum over the layers, of which only layer j has a variable that is not 0. *)
  Ltac only_layer j := rewrite ?(total_range j) by
    (intros other Differs%Z.eqb_neq; unfold only_at, only, same_node; cbn [fst snd];
     rewrite Differs, ?andb_false_r, ?either_way; ring).

  Lemma printed_cost e : In e (columns P) ->
    cost P e == reward (fst e) + solution reward (fun _ => 0) (tip (out the_family n) e).
  Proof.
    destruct e as [[l j] b]. rewrite in_columns. cbn [fst]. intros Column%in_printed.
    rewrite solution_tip by exact Column. unfold has_choice in Column.
    rewrite (no_reward l j) by (each_letter l; try easy; now apply Nat.leb_le).
    unfold LP_n, cost, printed_objective. generalize reward. intros Omega. only_layer j.
    each_letter l; try easy; cbn [nth] in Column; destruct b; by_letters; by_layers; field.
  Qed.

  Lemma printed_matrix v e : In v (equations P) -> In e (columns P) ->
    matrix P v e == only v (fst e) - solution (fun _ => 0) (only v) (tip (out the_family n) e).
  Proof.
    destruct v as [k i], e as [[l j] b]. rewrite in_columns. cbn [fst].
    intros Row%in_printed Column%in_printed. rewrite solution_tip by exact Column.
    unfold LP_n, matrix, constraints, has_choice in *. apply Qplus_inj_l, Qopp_comp.
    rewrite !total_app, !total_each.
    only_layer j. each_letter k; try easy; cbn [nth] in Row.
    all: each_letter l; try easy; cbn [nth] in Column; destruct b; by_letters; by_layers; field.
  Qed.

  Theorem printed_is_P : is_P the_family n N eps P.
  Proof.
    split; [exact printed_distinct|]. split; [exact printed_equations|]. split.
    - exists (solution reward (fun _ => 0)). split; [|exact printed_cost].
      apply solution_ahead. intros i. now apply no_reward.
    - intros v Row. exists (solution (fun _ => 0) (only v)).
      split; [now apply solution_ahead|]. intros e. now apply printed_matrix.
  Qed.
End Paper.

(* What a theorem says of every program (P), it says of LP_n. *)
Ltac by_the_theorem_on_P theorem :=
  intros n N eps Large Covered; apply (theorem n N eps Large Covered), printed_is_P; lia.
