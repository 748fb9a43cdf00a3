(* For a length that has no closed form: term m, from 0, of the sequence that begins with firsts
   and goes on by a(m) = c1 a(m - 1) + c2 a(m - 2) + ..., where factors = [c1; c2; ...]. *)
From Coq Require Export List ZArith.
Export ListNotations.
Open Scope Z_scope.

Fixpoint recurrent (factors firsts : list Z) (m : nat) : Z :=
  match m with
  | O => hd 0 firsts
  | S m => let terms := map (fun p => fst p * snd p) (combine factors (rev firsts)) in
           recurrent factors (tl firsts ++ [fold_right Z.add 0 terms]) m
  end.
