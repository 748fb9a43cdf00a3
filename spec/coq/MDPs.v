(* Policy iteration on a Markov decision process, as Section 3 of the paper defines it. The value
   of a node is the expected total reward up to the sink. Equality of rationals is written ==. *)
Require Export Cunningham.Runs.
Local Open Scope Q_scope.

Definition sum (l : list Q) : Q := fold_right Qplus 0 l.
Definition total {A} (l : list A) (f : A -> Q) : Q := sum (map f l).
Definition size_of {A} (l : list A) : Q := inject_Z (Z.of_nat (length l)).

(* A relaxed MDP (Section 3.2), with its r and p. The paper has no rates: there each is 1. *)
Record mdp := {
  mdp_graph : graph;
  reward : edge -> Q;
  chance : edge -> Q;  (* The probability of an edge of player 1. *)
  rate : node -> Q }.  (* The probability that player 0's edge is followed. Else the play stays. *)

Section Values.
  Variable M : mdp.
  Let G := mdp_graph M.

  (* The condition on p in Section 3.2, and one on the rates. *)
  Definition has_probabilities : Prop :=
    forall v,
      match owner_of G v with
      | Player0 => 0 < rate M v <= 1
      | Player1 =>
          (forall e, In e (edges G v) -> 0 <= chance M e) /\ total (edges G v) (chance M) == 1
      | Sink => True
      end.

  Definition worth (val : node -> Q) (e : edge) : Q := reward M e + val (target e).

  (* The equations of Section 3.1, with a reward on any edge as in Section 3.2. The sink is the
     recurrent class, on which the values are 0. *)
  Definition mdp_value (s : policy) (val : node -> Q) : Prop :=
    forall v,
      val v == match owner_of G v with
               | Player0 => rate M v * worth val (s v) + (1 - rate M v) * val v
               | Player1 => total (edges G v) (fun e => chance M e * worth val e)
               | Sink => 0
               end.

  (* What it gains to take e once. An edge is an improving switch (Section 3.1) if that is positive.
     The paper leaves out the edge's reward there, which is 0 for player 0 in M_n. *)
  Definition gain (val : node -> Q) (e : edge) : Q :=
    rate M (source e) * (worth val e - val (source e)).

  Definition mdp_view (val : node -> Q) : view := {|
    improves e := In e (switches G) /\ 0 < gain val e;
    outdoes e f := gain val f < gain val e |}.

  Definition policy_iteration : problem :=
    on_policies G (fun s V => exists val, mdp_value s val /\ V = mdp_view val).
End Values.

(* M is an MDP, and policy iteration with the rule R takes so many steps on it. *)
Definition mdp_takes (R : rule) (M : mdp) (count : Z) : Prop :=
  has_probabilities M /\ takes R (policy_iteration M) count.
