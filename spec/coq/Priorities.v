(* The priorities of a family, of which there is one for each letter: Omega in the paper's
   Section 2.1. *)
Require Export Cunningham.Family.

(* The number per_n * n + per_i * i + constant. The priority 2i + 7 of g_i is Affine 0 2 7. *)
Record affine := Affine { per_n : Z; per_i : Z; constant : Z }.
Definition affine_at (n i : Z) (x : affine) : Z := per_n x * n + per_i x * i + constant x.

Definition priority_of (priorities : list affine) (n : Z) (v : node) : Z :=
  affine_at n (layer_of v) (nth (letter_of v) priorities (Affine 0 0 0)).
