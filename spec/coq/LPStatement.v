(* What the theorems on linear programs mean (Section 4). *)
Require Export Cunningham.Statement. Local Open Scope Q_scope.
Definition total {A} (l : list A) (f : A -> Q) : Q := sum (map f l).
(* Maximise cost x, subject to matrix x = 1 and x >= 0. Each node of player 0 has an equation. *)
Record program := { equations : list node; matrix : node -> edge -> Q; cost : edge -> Q }.
Section Simplex.
  Variable P : program.
  Definition columns : list edge := list_prod (equations P) [false; true].
  Definition objective (x : edge -> Q) : Q := total columns (fun e => cost P e * x e).
  Definition basic (B : list edge) (x : edge -> Q) : Prop := (forall e, ~ In e B -> x e == 0) /\
    forall v, In v (equations P) -> total columns (fun e => matrix P v e * x e) == 1.
  (* B is a feasible basis, and x its only solution. *)
  Definition vertex B x : Prop := incl B columns /\ length B = length (equations P) /\
    basic B x /\ (forall e, 0 <= x e) /\ forall x', basic B x' -> forall e, x' e == x e.
  Definition reduced_cost y e : Q := cost P e - total (equations P) (fun v => y v * matrix P v e).
  Definition dual B y : Prop := (exists x, vertex B x) /\ forall e, In e B -> reduced_cost y e == 0.
  Definition enters (y : node -> Q) (e : edge) : Prop := In e columns /\ 0 < reduced_cost y e.
  Definition exchange (B : list edge) (e : edge) (B' : list edge) : Prop :=
    exists before leaving after, B = before ++ leaving :: after /\ B' = before ++ e :: after.
  Definition pivots_raise : Prop := forall B x y e B' x', vertex B x -> dual B y -> enters y e ->
    exchange B e B' -> vertex B' x' -> objective x < objective x'.
  Definition basis (s : policy) : list edge := map (fun v => (v, s v)) (equations P).
  Definition simplex_takes (F : family) (n count : Z) : Prop :=
    takes dual (fun _ => enters) exchange F n (basis (start F n)) count /\ pivots_raise.
End Simplex.
(** * The program (P). A column is an edge of player 0, with all that chance does after it. *)
Section Program.
  Variables (eps : Q) (out : node -> moves node) (reward : node -> Q).
  (* x is the expected sum of earn up to player 0's next node, plus y of that node. *)
  Definition ahead (earn y x : node -> Q) : Prop := forall v, x v == match out v with
    | Sink => 0 | Pick _ _ => y v | Go w => earn v + x w
    | Fork rare w ws => earn v + eps * x rare + (1 - eps) * mean (map x (w :: ws)) end.
  Definition tip (e : edge) : node :=
    match out (fst e) with Pick w0 w1 => if snd e then w1 else w0 | _ => fst e end.
  Definition only (v w : node) : Q := if same_node v w then 1 else 0.
  Definition is_program (P : program) : Prop :=
    NoDup (equations P) /\ (forall v, In v (equations P) <-> exists w0 w1, out v = Pick w0 w1) /\
    (exists gain, ahead reward (fun _ => 0) gain /\
       forall e, In e (columns P) -> cost P e == reward (fst e) + gain (tip e)) /\
    forall v, In v (equations P) -> exists chance, ahead (fun _ => 0) (only v) chance /\
       forall e, In e (columns P) -> matrix P v e == only v (fst e) - chance (tip e).
End Program.
Definition is_P F n N eps := is_program eps (out F n) (reward F n (rewards_from F) N).
Definition lp_takes (F : family) (n : Z) (N eps : Q) (count : Z) : Prop :=
  (exists P, is_P F n N eps P) /\ forall P, is_P F n N eps P -> simplex_takes P F n count.
