(* The MDP of a family that states its rewards, probabilities and rates outright. The paper has
   no such family. *)
Require Export Cunningham.MDPs.
Local Open Scope Q_scope.

(* The number factor * base_i ^ i * base_n ^ n. *)
Record term := Term { factor : Q; base_i : Q; base_n : Q }.
Definition term_at (n i : Z) (t : term) : Q := factor t * base_i t ^ i * base_n t ^ n.

(* What the row of a letter states. The lists have an item for each entry, or are empty. *)
Record numbers := Numbers {
  row_rewards : list (list term);  (* Each is a sum of terms. Without any, the reward is 0. *)
  row_chances : list Q;            (* Without any, the edges of a node share alike. *)
  row_rate : term }.

Definition numbers_of (table : list numbers) (k : letter) : numbers :=
  nth k table (Numbers [] [] (Term 1 1 1)).

(* In a reward, i is the layer in which the edge stands. The edges of a fan share its chance. *)
Definition stated_mdp (F : family) (table : list numbers) (n : Z) : mdp :=
  let own (v : node) := numbers_of table (letter_of v) in {|
  mdp_graph := member F n;
  reward e := total (nth (label e) (row_rewards (own (source e))) []) (term_at n (home F e));
  chance e := match row_chances (own (source e)) with
              | [] => / size_of (member_edges F n (source e))
              | chances => nth (label e) chances 0 / size_of (labelled F n (source e) (label e))
              end;
  rate v := term_at n (layer_of v) (row_rate (own v)) |}.
