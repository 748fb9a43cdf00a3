(* The program (P) of an MDP. It exists if some policy stops. The dual solution of a policy's basis
   is its value, and a reduced cost is what the edge gains. *)
From Coq Require Import Lqa.
From Cunningham Require Import Members LPStatement Sums Linear Stopping.
Local Open Scope Q_scope.

Lemma finite_choice {B} (default : B) (R : node -> B -> Prop) (l : list node) :
  (forall v, exists b, R v b) -> exists f, forall v, In v l -> R v (f v).
Proof.
  intros Each. induction l as [|u l (f & IH)]; [now exists (fun _ => default)|].
  destruct (Each u) as (b & Related). exists (fun v => if node_dec u v then b else f v).
  intros v Member. destruct (node_dec u v) as [<-|]; [easy|]. apply IH. now destruct Member.
Qed.

Lemma only_nonneg v w : 0 <= only v w.
Proof. unfold only. now destruct (same_node v w). Qed.

Lemma total_only l w y : NoDup l -> In w l -> total l (fun v => y v * only v w) == y w.
Proof.
  intros Distinct Member. rewrite (total_single l _ w Distinct Member); unfold only.
  - destruct (same_node_spec w w); [ring|easy].
  - intros v _ Other. destruct (same_node_spec v w); [easy|ring].
Qed.

Lemma in_columns P e : In e (columns P) <-> In (fst e) (equations P).
Proof. destruct e as [v []]; unfold columns, edge; rewrite in_prod_iff; simpl; tauto. Qed.

Lemma total_columns P f :
  total (columns P) f == total (equations P) (fun v => f (v, false) + f (v, true)).
Proof.
  unfold columns. induction (equations P) as [|v l IH]; [reflexivity|].
  cbn [list_prod map app]. rewrite !total_cons, IH. ring.
Qed.

Section Program.
  Variables (eps : Q) (out : node -> moves node) (reward : node -> Q) (states : list node).
  Hypothesis probability : 0 <= eps <= 1.
  Hypothesis finite : forall v, out v <> Sink -> In v states.
  Variable some_policy : policy.
  Hypothesis some_stops : stops eps out some_policy.

  Let has_ahead := ahead_exists eps out states probability finite _ some_stops.

  Theorem program_exists : exists P, is_program eps out reward P.
  Proof.
    set (choices := nodup node_dec
      (filter (fun v => match out v with Pick _ _ => true | _ => false end) states)).
    destruct (has_ahead reward (fun _ => 0)) as (gain & Gain).
    destruct (finite_choice gain _ choices (fun v => has_ahead (fun _ => 0) (only v)))
      as (chance & Chance).
    exists {| equations := choices; matrix v e := only v (fst e) - chance v (tip out e);
              cost e := reward (fst e) + gain (tip out e) |}.
    split; [apply NoDup_nodup|split; [|split]]; cbn [equations matrix cost].
    - intros v. unfold choices. rewrite nodup_In, filter_In. split.
      + intros [_ IsPick]. destruct (out v); try easy. eauto.
      + intros (w0 & w1 & Out). split; [apply finite|]; now rewrite Out.
    - now exists gain.
    - intros v Member. exists (chance v). split; [now apply Chance|reflexivity].
  Qed.

  Variable P : program.
  Hypothesis P_is_program : is_program eps out reward P.

  Lemma equations_distinct : NoDup (equations P).
  Proof. apply P_is_program. Qed.

  Lemma in_equations v : In v (equations P) <-> exists w0 w1, out v = Pick w0 w1.
  Proof. apply P_is_program. Qed.

  (* Add up the rows in l, with the factors y. *)
  Lemma rows_combined y l : incl l (equations P) -> exists x,
    ahead eps out (fun _ => 0) (fun w => total l (fun v => y v * only v w)) x /\
    forall e, In e (columns P) -> total l (fun v => y v * matrix P v e) ==
                                  total l (fun v => y v * only v (fst e)) - x (tip out e).
  Proof.
    induction l as [|u l IH].
    - exists (fun _ => 0). split; [|reflexivity]. intros v. destruct (out v); try reflexivity.
      rewrite (mean_is_linear _ y y (-1) (fun _ => 0)) by (intros; ring). ring.
    - intros [Member (x & Ahead & Sum)%IH]%incl_cons_inv.
      destruct P_is_program as (_ & _ & _ & Rows), (Rows u Member) as (chance & Chance & Entry).
      exists (fun v => x v + y u * chance v). split.
      + apply (ahead_linear _ _ _ _ _ _ _ _ _ Ahead Chance). intros. rewrite total_cons. ring.
      + intros e Column. rewrite !total_cons, (Sum e Column), (Entry e Column). ring.
  Qed.

  Lemma column_sum y x e : ahead eps out (fun _ => 0) y x -> In e (columns P) ->
    total (equations P) (fun v => y v * matrix P v e) == y (fst e) - x (tip out e).
  Proof.
    intros Ahead Column. destruct (rows_combined y _ (incl_refl _)) as (x' & Ahead' & Sum).
    rewrite (Sum e Column), total_only by (apply equations_distinct || now apply in_columns).
    rewrite (ahead_unique eps out states probability finite _ some_stops _ _ x x' Ahead); [easy|].
    intros v. rewrite (Ahead' v). destruct (out v) eqn:Out; try reflexivity.
    apply total_only; [apply equations_distinct|apply in_equations; eauto].
  Qed.

  Lemma reduced_cost_gain y x e : ahead eps out reward y x -> In e (columns P) ->
    reduced_cost P y e == reward (fst e) + x (tip out e) - y (fst e).
  Proof.
    intros Ahead Column. destruct P_is_program as (_ & _ & (gain & Gain & Cost) & _).
    destruct (has_ahead (fun _ => 0) y) as (x' & Ahead'). unfold reduced_cost.
    rewrite (Cost e Column), (column_sum y x' e Ahead' Column).
    rewrite (ahead_unique eps out states probability finite _ some_stops _ _ x
                          (fun v => gain v + 1 * x' v) Ahead); [ring|].
    apply (ahead_linear _ _ _ _ _ _ _ _ _ Gain Ahead'). intros. ring.
  Qed.

  Lemma value_ahead s val : mdp_value eps out reward s val -> ahead eps out reward val val.
  Proof. intros Value v. specialize (Value v). now destruct (out v). Qed.

  Lemma value_is_dual s val v : mdp_value eps out reward s val -> In v (equations P) ->
    reduced_cost P val (v, s v) == 0.
  Proof.
    intros Value Member.
    rewrite (reduced_cost_gain _ _ _ (value_ahead _ _ Value)) by now apply in_columns.
    apply in_equations in Member as (w0 & w1 & Out). specialize (Value v).
    unfold tip. cbn [fst snd]. rewrite Out in *. lra.
  Qed.

  Lemma enters_improving s y val e : ahead eps out reward y val -> mdp_value eps out reward s val ->
    enters P y e <-> improving Qlt out s val e.
  Proof.
    intros Ahead Value. pose proof (reduced_cost_gain y val e Ahead) as Gain.
    specialize (Value (fst e)). specialize (Ahead (fst e)). unfold enters, improving, tip in *.
    rewrite in_columns, in_equations in *. destruct (out (fst e)).
    3: rewrite Gain by eauto; split; [intros [_ Positive]|split; [eauto|]]; lra.
    all: split; [now intros [(? & ? & ?) _]|easy].
  Qed.

  Lemma dual_is_value s y : (forall v, In v (equations P) -> reduced_cost P y (v, s v) == 0) ->
    exists val, ahead eps out reward y val /\ mdp_value eps out reward s val.
  Proof.
    intros Tight. destruct (has_ahead reward y) as (val & Ahead). exists val. split; [easy|].
    intros v. rewrite (Ahead v). destruct (out v) eqn:Out; try reflexivity.
    assert (Member : In v (equations P)) by (apply in_equations; eauto).
    specialize (Tight v Member).
    rewrite (reduced_cost_gain _ _ _ Ahead) in Tight by now apply in_columns.
    unfold tip in Tight. cbn [fst snd] in Tight. rewrite Out in Tight. lra.
  Qed.

  (* At least as much leaves a node as starts there. *)
  Lemma outflow x v : (forall e, 0 <= x e) -> In v (equations P) ->
    total (columns P) (fun e => matrix P v e * x e) <= x (v, false) + x (v, true).
  Proof.
    intros Sign Member.
    destruct P_is_program as (Distinct & _ & _ & Rows).
    destruct (Rows v Member) as (chance & Chance & Entry).
    pose proof (ahead_nonneg eps out states probability finite _ some_stops _ _ Chance
                             (only_nonneg v)) as Likely.
    apply Qle_trans with (total (columns P) (fun e => only v (fst e) * x e)).
    - apply total_le. intros e ->%Entry. specialize (Likely (tip out e)). specialize (Sign e). nra.
    - rewrite total_columns, (total_single _ _ v Distinct Member); unfold only; cbn [fst].
      + destruct (same_node_spec v v); [lra|easy].
      + intros w _ Other. destruct (same_node_spec v w); [congruence|ring].
  Qed.
End Program.
