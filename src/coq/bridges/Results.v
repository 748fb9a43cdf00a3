(* The theorems for any family whose certificate passes the checker, in the form that Theorems.v
   uses: games with the valuations of Section 2.2, MDPs, and their programs (P). *)
From Cunningham Require Export Checker.
From Cunningham Require Import Soundness LPStatement Sums Stopping Program Bases Simplex Weights.

(* From this n on, the length that the certificate counts is given by this function. *)
Definition counts (F : family) (c : certificate) (from : Z) (count : Z -> Z) : Prop :=
  forall n, from <= n -> least_n F <= n /\ length_at F (lengths c) n = count n.

Lemma by_recurrence F c : counts F c (least_n F) (length_at F (lengths c)).
Proof. easy. Qed.

Lemma by_closed_form {F c form} : closed_form_ok F (lengths c) form = true ->
  counts F c (valid_from form) (closed_value form).
Proof.
  intros Accepted n Large. split; [|now apply closed_form_sound].
  do 4 apply passed in Accepted as [Accepted _]. apply passed in Accepted as [_ From%Z.leb_le]. lia.
Qed.

(* k n + c, as one would write it. *)
Definition written (k c n : Z) : Z :=
  let kn := match k with 1 => n | _ => k * n end in
  match k, c with
  | 0, _ => c | _, 0 => kn | _, Zneg d => kn - Zpos d | _, Zpos _ => kn + c
  end.

Lemma written_eq k c n : written k c n = k * n + c.
Proof. destruct k as [|[k|k|]|k], c; unfold written; lia. Qed.

Section Results.
  Context {F : family} {c : certificate} {from : Z} {count : Z -> Z}.

  Lemma words_ok_nonneg n : words_ok F c = true -> least_n F <= n -> 0 <= n.
  Proof.
    intros Words Large. exact (n_nonnegative (words_ok_covers _ _ _ _ Words Large (Qle_refl _))).
  Qed.

  Theorem game_result : check_game F c = true -> counts F c from count ->
    forall n, from <= n -> game_takes F n (count n).
  Proof.
    intros Accepted Counts n [Large <-]%Counts.
    assert (Nonneg : 0 <= n).
    { apply words_ok_nonneg; [|easy]. do 3 apply passed in Accepted as [Accepted _].
      now apply passed in Accepted. }
    (* The statement has no N, so any that is large enough for both halves will do. *)
    set (N := Z.max (least_base (sizes c) n) (2 * Z.of_nat (length (nodes F n)) + 1)).
    destruct (weighted_game_sound F c Accepted n N Large (Z.le_max_l _ _))
      as (l & Run & Length & _).
    assert (Outweighs : (2 * nq (length (nodes F n)) + 1 <= inject_Z N)%Q).
    { unfold nq, Qle, N. cbn [Qnum Qden Qplus Qmult inject_Z]. lia. }
    pose proof (weights_are_valuations F n _ Nonneg (game_priorities F c n Accepted Large) Outweighs
                                       _ _ _ _ Run) as Same.
    split; [exists l; now apply Same|now intros l' ->%Same].
  Qed.

  (* What holds for all n, N and epsilon that the certificate covers. *)
  Definition for_all_covered (claim : Z -> Q -> Q -> Prop) : Prop := forall n N eps, from <= n ->
    (inject_Z (written (base_per_n (sizes c)) (base_constant (sizes c)) n) <= N /\
     0 < eps <= N ^ (- written (slope F) (epsilon_exponent (sizes c)) n))%Q -> claim n N eps.

  Hypotheses (Accepted : check_mdp F c = true) (Counts : counts F c from count).

  Theorem mdp_result : for_all_covered (fun n N eps => mdp_takes F n N eps (count n)).
  Proof.
    intros n N eps [Large <-]%Counts. rewrite !written_eq. intros (Base & Positive & Small).
    now apply mdp_sound.
  Qed.

  Theorem lp_result : for_all_covered (fun n N eps => lp_takes F n N eps (count n)).
  Proof.
    intros n N eps From Covered. destruct (mdp_result n N eps From Covered) as [_ Lengths].
    rewrite !written_eq in Covered.
    destruct (Counts n From) as [Large _], Covered as (Base & Positive & Small).
    assert (Finite : forall v, out F n v <> Sink -> In v (nodes F n)).
    { apply out_node, words_ok_nonneg; [|easy]. pose proof Accepted as Words.
      now do 3 apply passed in Words as [Words _]. }
    assert (Chance : (0 <= eps <= 1)%Q).
    { pose proof (eps_below_one F c Accepted n N eps Large Base Positive Small). lra. }
    destruct (mdp_proper_run F c Accepted n N eps Large Base Positive Small)
      as (l & Run%run_of_values & _ & Stops).
    apply (Forall_impl (stops eps (out F n))) in Stops.
    2: { intros s Proper. destruct (Proper (fun _ => 1%Q)) as [(time & Time%mdp_value_iff) _].
         now exists time. }
    assert (First : stops eps (out F n) (start F n)) by (destruct l; now inversion Stops).
    split; [exact (program_exists _ _ _ _ Chance Finite _ First)|].
    intros P IsP. split; [split|exact (every_pivot_raises _ _ _ _ Chance Finite P IsP _ First)].
    - exists l. exact (switches_are_pivots _ _ _ _ Chance Finite P IsP _ First _ _ _ _ Run Stops).
    - intros l' Pivots. apply Lengths.
      exact (pivots_are_switches _ _ _ _ Chance Finite P IsP _ First _ _ _ _ Pivots _ eq_refl).
  Qed.
End Results.

(* For the paper's length, however its terms are arranged. *)
Ltac at_least_two_to_the_n :=
  intros n Large; pose proof (paper_length_exponential n Large); lia.
