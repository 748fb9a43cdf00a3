(* The theorem on the MDP of any family whose certificate passes the checker, in the form that
   Theorems.v uses, and what it shares with those on games and programs. *)
From Cunningham Require Export Soundness Transfer.
From Cunningham Require Import ClosedForms.
Local Open Scope Z_scope.

Definition rule_named (r : rule_name) : rule :=
  match r with
  | Bland => bland
  | Cunningham => cunningham
  | Dantzig => dantzig
  | Zadeh => zadeh
  | LeastRecentlyEntered => least_recently_entered
  | SwitchAll => switch_all
  end.

Lemma named_regular r : is_regular (rule_named r).
Proof.
  destruct r; [exact bland_regular|exact cunningham_regular|exact dantzig_regular
              |exact zadeh_regular|exact least_recently_entered_regular|exact switch_all_regular].
Qed.

(** * Lengths *)

(* From this n on, the length that the certificate counts is given by this function. *)
Definition counts (F : family) (c : certificate) (from : Z) (count : Z -> Z) : Prop :=
  forall n, from <= n -> least_n F <= n /\ length_at F (lengths c) n = count n.

Lemma by_recurrence F c : counts F c (least_n F) (length_at F (lengths c)).
Proof. easy. Qed.

Lemma by_closed_form {F c form} : closed_form_ok F (lengths c) form = true ->
  counts F c (valid_from form) (closed_value form).
Proof.
  intros Accepted n Large. split; [|now apply closed_form_sound].
  revert Accepted. unfold closed_form_ok. list_checks. intros (_ & From%Z.leb_le & _). lia.
Qed.

(* For the paper's length, however its terms are arranged. *)
Ltac at_least_two_to_the_n :=
  intros n Large; pose proof (paper_length_exponential n Large); lia.

(** * The MDPs that a certificate covers *)

(* k n + c, as one would write it. *)
Definition written (k c n : Z) : Z :=
  let kn := match k with 1 => n | _ => k * n end in
  match k, c with
  | 0, _ => c | _, 0 => kn | _, Zneg d => kn - Zpos d | _, Zpos _ => kn + c
  end.

Lemma written_eq k c n : written k c n = k * n + c.
Proof. destruct k as [|[k|k|]|k], c; unfold written; lia. Qed.

(* The claim holds for each of them, from some n on. This unfolds to what Theorems.v says. *)
Definition for_all_covered (F : family) (m : model) (from : Z) (claim : Z -> mdp -> Prop) : Prop :=
  match m with
  | Game _ _ => True
  | PriorityMdp priorities rewards_from sc => forall n N eps, from <= n ->
      (inject_Z (written (base_per_n sc) (base_constant sc) n) <= N /\
       0 < eps <= N ^ (- written (steepness sc) (epsilon_exponent sc) n))%Q ->
      claim n (priority_mdp F priorities rewards_from n N eps)
  | StatedMdp table => forall n, from <= n -> claim n (stated_mdp F table n)
  end.

Lemma by_covers F m from (claim : Z -> mdp -> Prop) : least_n F <= from ->
  (forall n N eps, is_game m = false -> from <= n -> covers F m n N eps ->
                   claim n (arena F m n N eps)) ->
  for_all_covered F m from claim.
Proof.
  intros Least Claim. destruct m; [easy| |].
  - intros n N eps Large. rewrite !written_eq. intros Covered.
    apply Claim; [easy..|]. split; [lia|exact Covered].
  - intros n Large. apply (Claim n 0%Q 0%Q); [easy..|]. split; [lia|easy].
Qed.

Lemma arena_graph F m n N eps : mdp_graph (arena F m n N eps) = member F n.
Proof. now destruct m. Qed.

Section Results.
  Context {r : rule_name} {R : rule} {F : family} {m : model} {c : certificate}.
  Hypotheses (Sound : rule_is_sound r R) (Accepted : check F m r c = true).

  (* A claim that follows from a course of the right length holds for all covered MDPs. *)
  Lemma by_course from count (claim : Z -> mdp -> Prop) : counts F c from count ->
    (forall n M steps, mdp_graph M = member F n -> is_arena false M ->
       course false M R [] (start (mdp_graph M)) steps -> Z.of_nat (length steps) = count n ->
       claim n M) ->
    for_all_covered F m from claim.
  Proof.
    intros Counts Claim. apply by_covers; [apply Counts, Z.le_refl|].
    intros n N eps Model [_ Length]%Counts Covers.
    destruct (check_sound r R F m c n N eps Sound Accepted Covers)
      as (Arena & steps & Course & Size).
    rewrite Model in *. apply (Claim n _ steps); rewrite ?arena_graph; congruence.
  Qed.
End Results.

Theorem mdp_result {r F m c from count} :
  rule_is_sound r (rule_named r) -> check F m r c = true -> counts F c from count ->
  for_all_covered F m from (fun n M => mdp_takes (rule_named r) M (count n)).
Proof.
  intros Sound Accepted Counts. apply (by_course Sound Accepted _ _ _ Counts).
  intros n M steps _ Arena Course Length. split; [apply Arena|]. exists steps.
  split; [|easy]. apply (mdp_makes Arena); [apply named_regular|easy].
Qed.
