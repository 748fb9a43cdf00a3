(* The program (P) of an MDP. It exists if some policy stops. The dual solution of a policy's basis
   is its value, and a reduced cost is what the edge gains. *)
From Cunningham Require Export Stopping.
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

Lemma only_same v : only v v = 1.
Proof. unfold only. now destruct (same_node_spec v v). Qed.

Lemma only_other v w : v <> w -> only v w = 0.
Proof. unfold only. now destruct (same_node_spec v w). Qed.

Lemma total_only l w y : NoDup l -> In w l -> total l (fun v => y v * only v w) == y w.
Proof.
  intros Distinct Member. rewrite (total_single l _ w Distinct Member), only_same; [ring|].
  intros v _ ->%only_other. ring.
Qed.

Section Program.
  Context {M : mdp} (Stops : is_stopping M).
  Notation G := (mdp_graph M).
  Let Graph : is_graph G := proj1 (stopping_arena M Stops).

  Theorem program_exists : exists P, is_program M P.
  Proof.
    destruct (ahead_exists Stops (reward M) (fun _ => 0)) as (expected & Expected).
    destruct (finite_choice expected _ (owned G)
                            (fun v => ahead_exists Stops (fun _ => 0) (only v)))
      as (arrives & Arrives).
    exists {| matrix v e := rate M (source e) * (only v (source e) - arrives v (target e));
              cost e := rate M (source e) * (reward M e + expected (target e)) |}.
    split; [now exists expected|]. intros v Member. exists (arrives v). split; [auto|reflexivity].
  Qed.

  Context {P : program} (IsP : is_program M P).

  (* Add up the rows in l, with the factors y. *)
  Lemma rows_combined y l : incl l (owned G) -> exists x,
    ahead M (fun _ => 0) (fun w => total l (fun v => y v * only v w)) x /\
    forall e, In e (switches G) ->
      total l (fun v => y v * matrix P v e) == rate M (source e) * (x (source e) - x (target e)).
  Proof.
    induction l as [|u l IH].
    - exists (fun _ => 0). split; [|intros; rewrite total_nil; ring]. intros v.
      destruct (owner_of G v); try reflexivity. symmetry. apply total_zero. intros. ring.
    - intros [Member (x & Ahead & Sum)%IH]%incl_cons_inv.
      destruct (proj2 IsP u Member) as (arrives & Arrives & Entry).
      exists (fun v => x v + y u * arrives v). split.
      + apply (ahead_linear _ _ _ _ _ _ _ Ahead Arrives). intros. rewrite total_cons. ring.
      + intros e Column. rewrite !total_cons, (Sum e Column), (Entry e Column).
        rewrite (ahead_at_choice _ _ _ (source e) Arrives) by now apply (in_switches G Graph). ring.
  Qed.

  Lemma column_sum y x e : ahead M (fun _ => 0) y x -> In e (switches G) ->
    total (owned G) (fun v => y v * matrix P v e) ==
    rate M (source e) * (x (source e) - x (target e)).
  Proof.
    intros Ahead Column. destruct (rows_combined y _ (incl_refl _)) as (x' & Ahead' & Sum).
    enough (Same : forall v, x v == x' v) by now rewrite (Sum e Column), !Same.
    apply (ahead_unique Stops _ _ x x' Ahead). intros v. rewrite (Ahead' v).
    destruct (owner_of G v) eqn:Owner; try reflexivity.
    apply total_only; [now apply owned_distinct|now apply in_owned].
  Qed.

  Lemma reduced_cost_gain y x e :
    ahead M (reward M) y x -> In e (switches G) -> reduced_cost G P y e == gain M x e.
  Proof.
    intros Ahead Column. destruct (proj1 IsP) as (expected & Expected & Cost).
    destruct (ahead_exists Stops (fun _ => 0) y) as (x' & Ahead').
    rewrite (gain_same x (fun v => expected v + 1 * x' v)).
    - unfold reduced_cost, gain, worth. rewrite (Cost e Column), (column_sum y x' e Ahead' Column).
      rewrite (ahead_at_choice _ _ _ (source e) Expected) by now apply (in_switches G Graph). ring.
    - apply (ahead_unique Stops _ _ _ _ Ahead), (ahead_linear _ _ _ _ _ _ _ Expected Ahead').
      intros. ring.
  Qed.

  (** * The basis of a policy *)

  Definition basis (s : policy) : list edge := map s (owned G).

  Section Policy.
    Context {s : policy} (Legal : is_legal_policy false M s).

    Lemma chosen_edge v : In v (owned G) -> In (s v) (switches G) /\ source (s v) = v.
    Proof.
      intros Owner%(in_owned G Graph). pose proof (Legal v (player0_chooses v Owner)) as Member.
      now rewrite (in_switches G Graph), (edge_source G Graph v _ Member).
    Qed.

    Lemma value_ahead x : solves false M s x -> ahead M (reward M) x x.
    Proof.
      intros Value%(mdp_value_solves Stops) v. specialize (Value v). now destruct (owner_of G v).
    Qed.

    Lemma value_is_dual x : solves false M s x -> dual G P (basis s) x.
    Proof.
      intros Solves e (v & <- & Member)%in_map_iff. destruct (chosen_edge v Member) as [Own Source].
      rewrite (reduced_cost_gain _ _ _ (value_ahead _ Solves) Own). unfold gain.
      rewrite Source, (value_at_choice s x v Solves) by now apply player0_chooses, in_owned. ring.
    Qed.

    Lemma dual_is_value y x : dual G P (basis s) y -> ahead M (reward M) y x -> solves false M s x.
    Proof.
      intros Tight Ahead. apply (mdp_value_solves Stops). intros v. pose proof (Ahead v) as Value.
      destruct (owner_of G v) eqn:Owner; [|easy..]. apply (in_owned G Graph) in Owner.
      destruct (chosen_edge v Owner) as [Own Source]. specialize (Tight _ (in_map s _ v Owner)).
      rewrite (reduced_cost_gain _ _ _ Ahead Own) in Tight. unfold gain in Tight.
      rewrite Source in Tight. lra.
    Qed.
  End Policy.

  (* Only an edge of v counts positively in its equation. *)
  Lemma positive_entry v e :
    In v (owned G) -> In e (switches G) -> 0 < matrix P v e -> source e = v.
  Proof.
    intros Row Column. destruct (node_dec v (source e)) as [|Other]; [easy|].
    destruct (proj2 IsP v Row) as (arrives & Arrives & ->); [|easy]. rewrite only_other by easy.
    apply (in_switches G Graph) in Column as [Rate%(rate_positive Stops) _].
    pose proof (ahead_nonneg Stops _ _ Arrives (only_nonneg v) (target e)) as Likely.
    pose proof (Qmult_le_0_compat _ _ (Qlt_le_weak _ _ Rate) Likely). lra.
  Qed.
End Program.
Arguments basis : clear implicits.
