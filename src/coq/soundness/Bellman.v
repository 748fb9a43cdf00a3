(* Values in both models, and what the checker shows of a run.

   Here a game is valued by weights: a node earns (-N)^priority, and player 1 makes the total up
   to the sink as small as he can. *)
From Cunningham Require Export Statement.
Local Open Scope Q_scope.

Inductive model := Game | MDP (eps : Q).

Section Values.
  Variables (out : node -> moves node) (reward : node -> Q).

  (* Where a play can go from v, if player 0 keeps to s. *)
  Definition allowed (s : policy) (v : node) : list node :=
    match out v with
    | Sink => []
    | Go w => [w]
    | Pick w0 w1 => [if s v then w1 else w0]
    | Fork rare w ws => rare :: w :: ws
    end.
  (* The expected value of x one move after v. *)
  Definition onward (eps : Q) (s : policy) (x : node -> Q) (v : node) : Q :=
    match out v with
    | Sink => 0
    | Go w => x w
    | Pick w0 w1 => x (if s v then w1 else w0)
    | Fork rare w ws => eps * x rare + (1 - eps) * mean (map x (w :: ws))
    end.

  (* x is nowhere above, or nowhere below, what one move makes of it. *)
  Definition subsolution (m : model) (s : policy) (x : node -> Q) : Prop :=
    forall v, (out v = Sink -> x v == 0) /\ (out v <> Sink ->
      match m with
      | Game => forall w, In w (allowed s v) -> x v <= reward v + x w
      | MDP eps => x v <= reward v + onward eps s x v
      end).
  Definition supersolution (m : model) (s : policy) (x : node -> Q) : Prop :=
    forall v, (out v = Sink -> x v == 0) /\ (out v <> Sink ->
      match m with
      | Game => exists w, In w (allowed s v) /\ reward v + x w <= x v
      | MDP eps => reward v + onward eps s x v <= x v
      end).
  Definition is_value (m : model) (s : policy) (x : node -> Q) : Prop :=
    subsolution m s x /\ supersolution m s x.
End Values.

(* The policy has values, and they lie above every subsolution, so that they are unique. In an
   MDP that holds whatever the rewards are. *)
Definition regular (out : node -> moves node) (reward : node -> Q) (m : model) (s : policy) :=
  (exists val, is_value out reward m s val) /\
  forall val x, is_value out reward m s val -> subsolution out reward m s x ->
                forall v, x v <= val v.
Definition proper (out : node -> moves node) (reward : node -> Q) (m : model) (s : policy) :=
  match m with Game => regular out reward m s | MDP _ => forall other, regular out other m s end.

(* The policies of a run, from the first to the last. *)
Fixpoint visited (s : policy) (switches : list edge) : list policy :=
  s :: match switches with [] => [] | e :: later => visited (switch s e) later end.

(* The rule has a run of this length, on which every policy is proper. *)
Definition proper_run (F : family) (n : Z) (reward : node -> Q) (m : model) (count : Z) : Prop :=
  exists switches : list edge,
    run (is_value (out F n) reward m) (improving Qlt (out F n)) switched
        (rule F) (start F n) (ordering F n) switches
    /\ Z.of_nat (length switches) = count
    /\ Forall (proper (out F n) reward m) (visited (start F n) switches).
