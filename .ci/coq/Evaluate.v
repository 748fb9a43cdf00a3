(* Runs and coefficients for one n, derived from the statement with no certificate.

   The solvers in this file only propose values. What they propose is tested against the equations
   of the statement, so each result is a theorem about [run] or [is_P] as the reader sees them. *)
From Coq Require Import Lqa Lia.
From Cunningham Require Import LPStatement Bellman Members Sums Stopping Program Simplex Weights.
Local Open Scope Q_scope.

(** * Solvers *)

Definition vector := list (node * Q).
Definition entry (x : vector) (v : node) : Q :=
  match find (fun p => same_node (fst p) v) x with Some p => snd p | None => 0 end.
Definition without (v : node) : vector -> vector := filter (fun p => negb (same_node (fst p) v)).
Definition add_multiple (c : Q) (x y : vector) : vector :=
  fold_right (fun '(v, q) sum => (v, Qred (c * q + entry sum v)) :: without v sum) y x.

(* Gauss and Jordan's elimination. A row (v, c, terms) says that x v = c + terms. *)
Definition eliminate (system : list (node * Q * vector)) (u : node) : list (node * Q * vector) :=
  match find (fun row => same_node (fst (fst row)) u) system with
  | None => system
  | Some (_, c, terms) =>
      let scale := / (1 - entry terms u) in
      let (c, terms) := (Qred (scale * c), add_multiple scale (without u terms) []) in
      map (fun '(v, d, own) =>
             let factor := entry own u in
             if same_node v u then (v, c, terms) else if Qeq_bool factor 0 then (v, d, own)
             else (v, Qred (d + factor * c), add_multiple factor terms (without u own))) system
  end.

(* The first entry that passes the test, with those before and after it. *)
Fixpoint first {A} (test : A -> bool) (l : list A) : list A * list A :=
  match l with
  | [] => ([], [])
  | a :: rest => if test a then ([], l) else let (x, y) := first test rest in (a :: x, y)
  end.

Lemma first_spec {A} (test : A -> bool) l : let (passed, rest) := first test l in
  l = passed ++ rest /\ Forall (fun a => test a <> true) passed /\
  match rest with [] => True | a :: _ => test a = true end.
Proof.
  induction l as [|a l IH]; cbn [first]; [now repeat split|].
  destruct (test a) eqn:Test; [now repeat split|].
  destruct (first test l), IH as (-> & Passed & Next). repeat split; [|easy].
  constructor; [congruence|easy].
Qed.

Section Evaluate.
  Variables (F : family) (n : Z).
  Hypothesis n_nonneg : (0 <= n)%Z.
  Notation out := (out F n).
  Notation nodes := (nodes F n).

  Lemma finite v : out v <> Sink -> In v nodes.
  Proof. now apply out_node. Qed.

  Definition inner (x : vector) (v : node) : Q := match out v with Sink => 0 | _ => entry x v end.

  Lemma everywhere (test : node -> bool) v :
    forallb test nodes = true -> out v <> Sink -> test v = true.
  Proof. rewrite forallb_forall. auto using finite. Qed.

  (** * The rule, for any way to find values *)
  Section Rule.
    Variables (has_value : policy -> (node -> Q) -> Prop) (good : policy -> Prop).
    Variable evaluate : policy -> option (node -> Q).
    Hypothesis evaluate_ok : forall s val, evaluate s = Some val -> has_value s val /\ good s.

    Definition improves (s : policy) (val : node -> Q) (e : edge) : bool :=
      match out (fst e) with
      | Pick w0 w1 =>
          negb (Qle_bool (val (if snd e then w1 else w0)) (val (if s (fst e) then w1 else w0)))
      | _ => false
      end.

    Lemma improves_ok s val e : improves s val e = true <-> improving Qlt out s val e.
    Proof.
      unfold improves, improving. destruct (out (fst e)); try easy.
      rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. lra.
    Qed.

    (* Whether the rule makes exactly the switches l. *)
    Fixpoint makes (s : policy) (queue l : list edge) {struct l} : bool :=
      match evaluate s with
      | None => false
      | Some val =>
          match first (improves s val) queue, l with
          | (_, []), [] => true
          | (passed, e :: rest), e' :: later =>
              same_node (fst e) (fst e') && eqb (snd e) (snd e') &&
              makes (switch s e) (requeue (rule F) passed e rest) later
          | _, _ => false
          end
      end.

    Lemma makes_ok l : forall s queue, makes s queue l = true ->
      run has_value (improving Qlt out) switched (rule F) s queue l /\ Forall good (visited s l).
    Proof.
      induction l as [|e' later IH]; intros s queue; cbn [makes visited];
        (destruct (evaluate s) as [val|] eqn:Value;
           [apply evaluate_ok in Value as [Value Good]|easy]);
        pose proof (first_spec (improves s val) queue) as First;
        destruct (first _ _) as [passed [|e rest]]; try easy; destruct First as (-> & Idle & Next);
        apply (Forall_impl (fun e => ~ improving Qlt out s val e)) in Idle;
        try (intros j; now rewrite improves_ok).
      - rewrite app_nil_r. split; [now apply run_stop with val|now repeat constructor].
      - intros [[Node Label%eqb_prop]%andb_prop [Run Rest]%IH]%andb_prop.
        destruct e as [v b], e' as [v' b']. cbn [fst snd] in *. subst b'.
        destruct (same_node_spec v v') as [<-|]; [|easy]. split; [|now constructor].
        apply run_switch with val (switch s (v, b)); try easy. now apply improves_ok.
    Qed.
  End Rule.

  (** * Games *)
  Section Game.
    Let N := 2 * nq (length nodes) + 1.
    Notation reward := (reward F n 0 N).

    Definition game_solves (earn x : vector) (s : policy) (v : node) : bool :=
      forallb (fun w => Qle_bool (inner x v) (entry earn v + inner x w)) (allowed out s v) &&
      existsb (fun w => Qle_bool (entry earn v + inner x w) (inner x v)) (allowed out s v).
    (* Bellman and Ford's relaxation, from the sink backwards. *)
    Definition relax (moves : list (node * Q * list node)) (x : vector) : vector :=
      flat_map (fun '(v, earn, ws) =>
        match filter (fun p => existsb (same_node (fst p)) ws) x, ws with
        | _, [] => [(v, 0)]
        | [], _ => []
        | p :: rest, _ =>
            let lower q c := if Qle_bool (snd q) c then snd q else c in
            [(v, earn + fold_right lower (snd p) rest)]
        end) moves.
    Definition earnings : vector := map (fun v => (v, reward v)) nodes.
    Definition game_evaluate (earn : vector) (s : policy) : option (node -> Q) :=
      let moves := map (fun p => (p, allowed out s (fst p))) earn in
      let x := Nat.iter (length moves) (relax moves) [] in
      if forallb (fun v => match out v with Sink => true | _ => game_solves earn x s v end) nodes
      then Some (inner x) else None.

    Lemma entry_earnings v : In v nodes -> entry earnings v = reward v.
    Proof.
      unfold entry, earnings. generalize reward. intros f. induction nodes as [|u l IH]; [easy|].
      cbn [map find fst]. destruct (same_node_spec u v) as [->|]; [easy|]. intros [|]; [easy|auto].
    Qed.

    Lemma game_evaluate_ok s val :
      game_evaluate earnings s = Some val -> is_value out reward Game s val /\ True.
    Proof.
      unfold game_evaluate. set (x := Nat.iter _ _ _). clearbody x.
      destruct (forallb _ _) eqn:Solves; [intros [= <-]|easy].
      assert (Each : forall v, out v <> Sink -> game_solves earnings x s v = true).
      { intros v Inner. pose proof (everywhere _ v Solves Inner) as Test.
        cbv beta in Test. destruct (out v); [now contradict Inner|exact Test..]. }
      split; [|easy]. split; intros v; (split; [unfold inner; now intros ->|]); intros Inner;
        rewrite <- entry_earnings by (now apply finite);
        apply Each, andb_prop in Inner as [Below Above].
      - rewrite forallb_forall in Below. intros w Member. now apply Qle_bool_iff, Below.
      - apply existsb_exists in Above as (w & Member & Above%Qle_bool_iff). now exists w.
    Qed.

    Definition game_makes (l : list edge) : bool :=
      Z.odd (sink_priority F) && (0 <=? sink_priority F) &&
      forallb (fun v => match out v with Sink => true | _ => sink_priority F <? priority F n v end)
              nodes &&
      makes (game_evaluate earnings) (start F n) (ordering F n) l.

    Theorem game_run l : game_makes l = true -> forall l',
      run (game_valuation out (fun v => Z.to_nat (priority F n v))) (improving worse out) switched
          (rule F) (start F n) (ordering F n) l' <-> l' = l.
    Proof.
      intros [[[Odd Sign%Z.leb_le]%andb_prop Lowest]%andb_prop Run]%andb_prop.
      apply (makes_ok _ _ _ game_evaluate_ok) in Run as [Run _].
      apply (weights_are_valuations F n N n_nonneg); [|apply Qle_refl|exact Run].
      repeat split; try easy. intros v Inner. apply Z.ltb_lt.
      pose proof (everywhere _ v Lowest Inner) as Test. cbv beta in Test.
      destruct (out v); [now contradict Inner|exact Test..].
    Qed.
  End Game.

  (** * MDPs and their programs *)
  Variables N eps : Q.
  Hypothesis probability : 0 <= eps <= 1.
  Notation reward := (reward F n (rewards_from F) N).

  Definition chances (s : option policy) (v : node) : vector :=
    match out v, s with
    | Sink, _ | Pick _ _, None => []
    | Go w, _ => [(w, 1)]
    | Pick w0 w1, Some s => [(if s v then w1 else w0, 1)]
    | Fork rare w ws, _ =>
        (rare, eps) :: map (fun u => (u, (1 - eps) / nq (S (length ws)))) (w :: ws)
    end.
  Definition solve (s : option policy) (earn y : node -> Q) : option (node -> Q) :=
    let system := map (fun v => (v, earned out earn y v, add_multiple 1 (chances s v) [])) nodes in
    let x := inner (map fst (fold_left eliminate nodes system)) in
    if forallb (fun v => Qeq_bool (x v) (earned out earn y v + onward eps out s x v)) nodes
    then Some x else None.

  Lemma solve_ok s earn y x : solve s earn y = Some x ->
    forall v, x v == earned out earn y v + onward eps out s x v.
  Proof.
    unfold solve. destruct (forallb _ _) eqn:Solves; [intros [= <-] v|easy].
    pose proof (everywhere _ v Solves) as Inner. cbv beta in Inner. rewrite Qeq_bool_iff in Inner.
    destruct (out v) eqn:Out; [|now apply Inner..].
    unfold inner at 1, earned, onward. now rewrite Out.
  Qed.

  Definition mdp_evaluate (s : policy) : option (node -> Q) :=
    if solve (Some s) (fun _ => 1) (fun _ => 1) then solve (Some s) reward reward else None.
  Definition mdp_makes : list edge -> bool := makes mdp_evaluate (start F n) (ordering F n).

  Theorem mdp_and_lp_run l : mdp_makes l = true ->
    run (mdp_value eps out reward) (improving Qlt out) switched
        (rule F) (start F n) (ordering F n) l /\
    forall P, is_P F n N eps P ->
      run (dual P) (fun _ => enters P) exchange (rule F) (basis P (start F n)) (ordering F n) l.
  Proof.
    intros [Run Stops]%(makes_ok (mdp_value eps out reward) (stops eps out)).
    - split; [easy|]. intros P IsP.
      apply (switches_are_pivots _ _ _ _ probability finite P IsP (start F n)); [|easy..].
      destruct l; now inversion Stops.
    - intros s val. unfold mdp_evaluate. destruct (solve _ _ _) as [time|] eqn:Time; [|easy].
      intros Value. split; [|exists time]; now apply value_chain, solve_ok.
  Qed.

  (* Whether the given program, whose other coefficients are 0, is (P). *)
  Definition choices : list node :=
    filter (fun v => match out v with Pick _ _ => true | _ => false end) nodes.
  Definition is_P_test (P : program) : bool :=
    let all_columns earn y (test : (node -> Q) -> edge -> bool) :=
      match solve None earn y with Some x => forallb (test x) (columns P) | None => false end in
    list_eqb same_node (equations P) choices &&
    all_columns reward (fun _ => 0)
      (fun gain e => Qeq_bool (cost P e) (reward (fst e) + gain (tip out e))) &&
    forallb (fun v => all_columns (fun _ => 0) (only v)
      (fun chance e => Qeq_bool (matrix P v e) (only v (fst e) - chance (tip out e))))
      (equations P).

  Theorem is_P_ok P : is_P_test P = true -> is_P F n N eps P.
  Proof.
    intros [[Same Cost]%andb_prop Matrix]%andb_prop. apply list_eqb_decides in Same.
    2: { intros v w. symmetry. apply reflect_iff, same_node_spec. }
    split; [rewrite Same; apply NoDup_filter, nodes_distinct|]. split; [|split].
    - intros v. rewrite Same. unfold choices. rewrite filter_In. split.
      + intros [_ IsPick]. destruct (out v); try easy. eauto.
      + intros (w0 & w1 & Out). split; [apply finite|]; now rewrite Out.
    - destruct (solve _ _ _) as [gain|] eqn:Gain in Cost; [|easy]. rewrite forallb_forall in Cost.
      exists gain. split; [now apply ahead_chain, solve_ok|]. intros e Column.
      now apply Qeq_bool_iff, Cost.
    - rewrite forallb_forall in Matrix. intros v Row%Matrix.
      destruct (solve _ _ _) as [chance|] eqn:Chance in Row; [|easy]. rewrite forallb_forall in Row.
      exists chance. split; [now apply ahead_chain, solve_ok|]. intros e Column.
      now apply Qeq_bool_iff, Row.
  Qed.
End Evaluate.

(* A program from lists of its coefficients that are not 0. *)
Definition listed (equations : list node) (costs : list (edge * Q))
                  (entries : list (node * (edge * Q))) : program :=
  let look (l : list (edge * Q)) (e : edge) :=
    total l (fun '(v, b, q) => if same_node v (fst e) && eqb b (snd e) then q else 0) in
  {| equations := equations; cost := look costs;
     matrix v := look (map snd (filter (fun p => same_node (fst p) v) entries)) |}.
