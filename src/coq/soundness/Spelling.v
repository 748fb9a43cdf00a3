(* What a word says: its policies, its step, and what its claims mean for the values. *)
From Cunningham Require Export Values PriorityMDP Checker.
Local Open Scope Q_scope.

Definition word := Z -> symbol.

(* The first node of the list that is not skipped, or else the last. *)
Fixpoint landing (skipped : node -> bool) (default : node) (l : list node) : node :=
  match l with
  | [] => default
  | [w] => w
  | w :: rest => if skipped w then landing skipped default rest else w
  end.

(* The MDP whose values the judge speaks of. *)
Definition arena (F : family) (m : model) (n : Z) (N eps : Q) : mdp :=
  match m with
  | Game priorities _ => priority_mdp F priorities 0 n N eps
  | PriorityMdp priorities from _ => priority_mdp F priorities from n N eps
  | StatedMdp table => stated_mdp F table n
  end.

(* The parameters that a certificate covers. *)
Definition covers (F : family) (m : model) (n : Z) (N eps : Q) : Prop :=
  (least_n F <= n)%Z /\
  match m with
  | Game _ sc => inject_Z (least_base sc n) <= N
  | PriorityMdp _ _ sc =>
      inject_Z (least_base sc n) <= N /\
      0 < eps <= N ^ (- (steepness sc * n + epsilon_exponent sc))
  | StatedMdp _ => True
  end.

Section Spelling.
  Variables (F : family) (n : Z) (w : word).

  Definition slot_of (e : edge) : slot := (letter_of (source e), label e).

  (* The edge that entry j gives v, with the skips of one of the word's settings. *)
  Definition edge_by (s : stage) (v : node) (j : nat) : edge :=
    let skipped u := is_among (skips (setting_at (w (layer_of u)) s)) (letter_of v, j) in
    Edge v j (landing skipped v (map target (labelled F n v j))).
  Definition policy_at (s : stage) : policy := fun v =>
    edge_by s v (pick (setting_at (w (layer_of v)) s) (letter_of v)).
  Definition joint_policy : policy := fun v =>
    match member_owner F n v with Player0 => policy_at Now v | _ => policy_at Answer v end.

  (* The switches that lead from the word's strategy to its next one. *)
  Definition step_of : step :=
    filter (fun e => same_edge e (policy_at Next (source e))
                     && negb (same_edge e (policy_at Now (source e))))
           (switches (member F n)).

  (** * What the judge shows *)

  Variables (M : mdp) (x : node -> Q).

  (* The meaning of [pivot_claims]. *)
  Definition pivot_signs : Prop :=
    forall e, In e (switches (member F n)) ->
      let a := w (home F e) in
      if is_marked a (slot_of e) then 0 < advantage_of M x e
      else if is_among (rivals a) (slot_of e) ||| is_among (lesser a) (slot_of e) then True
      else advantage_of M x e <= 0.

  (* The meaning of [gain_claims], for the marked edge. *)
  Definition greatest_gain (marked : edge) : Prop :=
    forall e, In e (switches (member F n)) ->
      let a := w (home F e) in
      (is_among (lesser a) (slot_of e) = true -> gain M x e < gain M x marked) /\
      (is_among (rivals a) (slot_of e) = true -> gain M x e <= gain M x marked).

  (* The word's step is made of improving switches, and it has none only if no edge improves. *)
  Definition rises : Prop :=
    if is_moving (w 0%Z)
    then step_of <> [] /\ forall e, In e step_of -> 0 < advantage_of M x e
    else forall e, In e (switches (member F n)) -> advantage_of M x e <= 0.
End Spelling.
