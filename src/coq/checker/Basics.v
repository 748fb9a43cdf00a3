(* Tests on lists, and linear combinations. Coq's evaluator computes both arguments of && and ||,
   so the checker uses &&& and |||, which mean the same and stop early. *)
From Cunningham Require Export Statement.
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
