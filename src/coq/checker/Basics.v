(* Tests on lists. Coq's evaluator computes both arguments of && and ||, so the checker uses &&&
   and |||, which mean the same and stop early. *)
From Cunningham Require Export Family.
Open Scope lazy_bool_scope.

Fixpoint every {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => true | x :: rest => test x &&& every test rest end.
Fixpoint any {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => false | x :: rest => test x ||| any test rest end.
Fixpoint list_eqb {A} (eqb : A -> A -> bool) (l m : list A) : bool :=
  match l, m with
  | [], [] => true
  | x :: l, y :: m => eqb x y &&& list_eqb eqb l m
  | _, _ => false
  end.
Definition is_empty {A} (l : list A) : bool := match l with [] => true | _ => false end.
Fixpoint distinct {A} (eqb : A -> A -> bool) (l : list A) : bool :=
  match l with [] => true | x :: rest => negb (any (eqb x) rest) &&& distinct eqb rest end.
Fixpoint without_repeats {A} (eqb : A -> A -> bool) (l : list A) : list A :=
  match l with
  | [] => []
  | x :: rest => if any (eqb x) rest then without_repeats eqb rest
                 else x :: without_repeats eqb rest
  end.
(* The entries of a list with their numbers, which begin at first. *)
Fixpoint numbered {A} (first : N) (l : list A) : list (N * A) :=
  match l with [] => [] | x :: rest => (first, x) :: numbered (N.succ first) rest end.

Definition listed_if {A} (x : option A) : list A := match x with Some y => [y] | None => [] end.

(** * Tables *)

Inductive tree (A : Type) := Leaf | Branch (left : tree A) (item : option A) (right : tree A).
Arguments Leaf {A}.
Arguments Branch {A}.
Fixpoint fetch {A} (key : positive) (t : tree A) : option A :=
  match t, key with
  | Leaf, _ => None
  | Branch _ item _, xH => item
  | Branch l _ _, xO key => fetch key l
  | Branch _ _ r, xI key => fetch key r
  end.
Fixpoint store {A} (key : positive) (x : A) (t : tree A) : tree A :=
  let '(l, item, r) := match t with Leaf => (Leaf, None, Leaf) | Branch l y r => (l, y, r) end in
  match key with
  | xH => Branch l (Some x) r
  | xO key => Branch (store key x l) item r
  | xI key => Branch l item (store key x r)
  end.
Definition tree_of {A} (items : list (N * A)) : tree A :=
  fold_right (fun item => store (N.succ_pos (fst item)) (snd item)) Leaf items.

(* The entry of a list with a given number, without going through the list each time. *)
Definition lookup {A} (default : A) (l : list A) : N -> A :=
  let table := tree_of (numbered 0 l) in
  fun j => match fetch (N.succ_pos j) table with Some x => x | None => default end.

(* f itself, but its first values are computed only once. *)
Definition memo {A} (size : nat) (f : N -> A) : N -> A :=
  let table := tree_of (map (fun j => (N.of_nat j, f (N.of_nat j))) (seq 0 size)) in
  fun j => match fetch (N.succ_pos j) table with Some x => x | None => f j end.

Definition numbers_set := tree unit.
Definition set_of (l : list N) : numbers_set := tree_of (map (fun j => (j, tt)) l).
Definition has (set : numbers_set) (j : N) : bool :=
  match fetch (N.succ_pos j) set with Some _ => true | None => false end.

(* A table with keys of any type. Each item stands in the bucket of its key's hash. *)
Definition bucket {A} (hash : N) (t : tree (list A)) : list A :=
  match fetch (N.succ_pos hash) t with Some l => l | None => [] end.
Definition put {A} (hash : N) (x : A) (t : tree (list A)) : tree (list A) :=
  store (N.succ_pos hash) (x :: bucket hash t) t.
Definition mix (hash x : N) : N := N.land (N.lxor (33 * hash) x) 1048575.
Definition hash_of_whole (z : Z) : N :=
  match z with Z0 => 0 | Zpos p => Npos p~0 | Zneg p => Npos p~1 end.

(* A linear combination of unknowns is a list of terms, each a factor and an unknown. *)
Section Combinations.
  Context {X : Type} (eqb : X -> X -> bool).
  Fixpoint add_term (c : Z) (x : X) (total : list (Z * X)) : list (Z * X) :=
    match total with
    | [] => [(c, x)]
    | (d, y) :: rest => if eqb x y then (c + d, y) :: rest else (d, y) :: add_term c x rest
    end.
  Definition add_multiple (m : Z) (terms total : list (Z * X)) : list (Z * X) :=
    fold_right (fun t => add_term (m * fst t) (snd t)) total terms.
  Definition vanishes (total : list (Z * X)) : bool := every (fun t => fst t =? 0) total.
End Combinations.
