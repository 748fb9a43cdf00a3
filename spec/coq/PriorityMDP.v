(* The MDP that is made from a family's priorities, as M_n is from G_n in Section 3.2. *)
Require Export Cunningham.MDPs Cunningham.Priorities.
Local Open Scope Q_scope.

(* A node whose priority is at least [from] earns a power of -N, on each edge that leaves it. In M_n
   these are s, g_i and h_i. *)
Definition earnings (priorities : list affine) (from n : Z) (N : Q) (v : node) : Q :=
  let exponent := (priority_of priorities n v - from)%Z in
  if (0 <=? exponent)%Z then (- N) ^ exponent else 0.

(* Of several edges, the first has the probability eps, and the others share the rest equally.
   In M_n, the first is that from F_i to h_i. *)
Definition rare_first (eps : Q) (own : list edge) (e : edge) : Q :=
  match own with
  | [] | [_] => 1
  | rare :: common => if same_edge e rare then eps else (1 - eps) / size_of common
  end.

Definition priority_mdp (F : family) (priorities : list affine) (from n : Z) (N eps : Q) : mdp := {|
  mdp_graph := member F n;
  reward e := earnings priorities from n N (source e);
  chance e := rare_first eps (member_edges F n (source e)) e;
  rate v := 1 |}.
