(* A refutation that passes leaves no accepted word with a solution to its premises.

   By induction on the layer, all facts of one of the listed sets hold. The final state has no
   set. Nothing here depends on what the premises say. *)
From Coq Require Import MSetPositive.
From Cunningham Require Export Numbers ClassesProofs AutomataProofs Refutation.
Local Open Scope Q_scope.

Lemma quantity_eqb_true x y : quantity_eqb x y = true -> x = y.
Proof.
  destruct x, y; simpl; try easy.
  1, 2: now intros [->%Nat.eqb_eq ->%affine_eqb_true]%passed.
  all: now intros ->%affine_eqb_true.
Qed.

Lemma has_set_of l j : has (set_of l) j = true -> In j l.
Proof.
  unfold has. induction l as [|a l IH]; simpl; [easy|].
  intros [Heq|Hin]%PositiveSet.add_spec; [left|right; now apply IH].
  now rewrite <- (N.pos_pred_succ a), <- Heq, N.pos_pred_succ.
Qed.

Section Inequalities.
  Variable unknown : quantity -> Q.
  Definition holds (q : inequality) : Prop :=
    if strict q then 0 < combined unknown (terms q) else 0 <= combined unknown (terms q).

  Lemma trivial_holds : holds trivial.
  Proof. easy. Qed.

  Lemma add_holds m q total : holds q -> holds total -> holds (add_inequality m q total).
  Proof.
    unfold holds. cbn [add_inequality strict terms]. assert (0 < inject_Z (Zpos m)) by easy.
    destruct (strict q), (strict total); cbn [orb];
      rewrite combined_add_multiple by exact quantity_eqb_true; nra.
  Qed.

  Lemma yields_holds total m goal : yields total m goal = true -> holds total -> holds goal.
  Proof.
    intros [Hstrict Hzero%(combined_vanishes unknown)]%passed.
    rewrite combined_add_multiple in Hzero by exact quantity_eqb_true.
    change (inject_Z (Zneg m)) with (- inject_Z (Zpos m)) in Hzero.
    assert (0 < inject_Z (Zpos m)) by easy.
    unfold holds. destruct (strict goal), (strict total); try easy; nra.
  Qed.
End Inequalities.

Section Refutation.
  Variables (F : family) (sc : scales) (sys : system) (M : automaton symbol) (proof : refutation).
  (* The values and noises of nodes, and the power with each exponent. *)
  Variables (n : Z) (value noise : node -> Q) (power : Z -> Q).

  Definition meaning (i : Z) (x : quantity) : Q :=
    match x with
    | Value k layer => value (named n i (k, layer))
    | Noise k layer => noise (named n i (k, layer))
    | Power e => power (at_layer n (slope F) i e)
    | Count e => inject_Z i * power (at_layer n (slope F) i e)
    end.
  Definition satisfies (i : Z) (a : symbol) (case : list nat) : Prop :=
    forall r q, premise F sc sys a case r = Some q -> holds (meaning i) q.
  Definition fact_holds (i : Z) (j : N) : Prop :=
    exists q, fact proof j = Some q /\ holds (meaning i) q.

  Lemma fact_above_holds i q : holds (meaning i) (fact_above F q) -> holds (meaning (i + 1)) q.
  Proof.
    assert (H : combined (meaning i) (flat_map (term_above F) (terms q))
                == combined (meaning (i + 1)) (terms q)).
    { assert (Hup : at_layer n 1 i (I_plus 1) = (i + 1)%Z) by (cbn [at_layer]; lia).
      induction (terms q) as [|[c x] l IH]; [easy|]. cbn [flat_map]. rewrite combined_app, IH.
      destruct x; cbn [term_above combined meaning]; unfold named; cbn [fst snd];
        rewrite at_layer_seen_from, Hup; push_injections; ring. }
    unfold holds. cbn [fact_above strict terms]. destruct (strict q); now rewrite H.
  Qed.

  Lemma usable_step_holds i a case st : satisfies i a case -> step_ok F proof st = true ->
    In st (usable_steps F sc sys proof a case) ->
    fact_holds i (source st) -> fact_holds (i + 1) (result st).
  Proof.
    intros Hsatisfies Hok [_ Huses]%filter_In (from & Hfrom & Hholds).
    unfold step_ok in Hok. rewrite Hfrom in Hok. unfold fact_holds.
    destruct (fact proof (result st)) as [to|]; [|easy]. exists to. split; [easy|].
    destruct (add_uses _ _ _) as [total|] eqn:Htotal; [|easy].
    apply fact_above_holds, (yields_holds _ _ _ _ Hok).
    pose proof (add_holds _ (source_factor st) _ _ Hholds (trivial_holds _)) as Hsum.
    revert Htotal Hsum. generalize (add_inequality (source_factor st) from trivial).
    induction (uses st) as [|[j m] rest IH]; intros partial; cbn [add_uses]; [now intros [= ->]|].
    apply passed in Huses as [Hj%has_set_of Hrest].
    apply in_map_iff in Hj as ([j' [r q]] & Hsame & [Hnumber%in_numbered Hgranted]%filter_In).
    cbn [fst snd] in *. subst j'. rewrite Hnumber. intros Htotal Hsum.
    apply (IH Hrest _ Htotal), add_holds; [|easy].
    unfold is_granted in Hgranted. cbn [fst snd] in Hgranted.
    destruct (premise F sc sys a case r) as [granted|] eqn:Hpremise; [|easy].
    apply (yields_holds _ _ _ _ Hgranted), add_holds; [eauto|apply trivial_holds].
  Qed.

  Definition some_set_holds (i : Z) (q : N) : Prop :=
    exists known, In known (sets_at proof q) /\ forall j, In j known -> fact_holds i j.

  Lemma covered_holds i q l : covered proof q (set_of (0%N :: l)) = true ->
    (forall j, In j l -> fact_holds i j) -> some_set_holds i q.
  Proof.
    intros Hcovered Hl.
    assert (Hall : forall j, has (set_of (0%N :: l)) j = true -> fact_holds i j).
    { intros j [<-|Hj]%has_set_of; [now exists trivial|auto]. }
    unfold covered in Hcovered. destruct (has _ 1) eqn:Habsurd.
    - now destruct (Hall _ Habsurd) as (? & [= <-] & ?).
    - apply any_true in Hcovered as (known & Hin & Hknown). exists known. split; [easy|].
      intros j Hj. apply Hall, (every_true _ _ Hknown _ Hj).
  Qed.

  Theorem refutes_true word : refutes F sc sys M proof = true -> (0 <= n)%Z -> accepts M n word ->
    ~ forall i, (0 <= i <= n)%Z ->
        exists case, In case (cases F sys (word i)) /\ satisfies i (word i) case.
  Proof.
    unfold refutes. list_checks. intros (Hsteps & Hstart & Hend%is_empty_true & Hstates) Hn.
    intros (state & Hfirst & Hlast & Harcs) Hsolved.
    enough (some_set_holds (n + 1) (state (n + 1)%Z)) as (known & Hin & _)
      by now rewrite Hlast, Hend in Hin.
    apply (layer_induction (fun i => some_set_holds i (state i)) n); [| |lia].
    - rewrite Hfirst. now apply (covered_holds _ _ [] Hstart).
    - intros i Hi (known & Hin & Hknown). destruct (Hsolved i Hi) as (case & Hcase & Hsatisfies).
      assert (Hstate : state_ok F sc sys M proof (state i, sets_at proof (state i)) = true).
      { apply (every_true _ _ Hstates), in_numbered, nth_error_nth'.
        apply Nat.lt_nge. intros Hbeyond. unfold sets_at in Hin. now rewrite nth_overflow in Hin. }
      unfold state_ok in Hstate. cbn [fst snd] in Hstate.
      destruct (is_empty _) eqn:Hempty in Hstate; [now rewrite (is_empty_true _ Hempty) in Hin|].
      pose proof (every_true _ _ (every_true _ _ Hstate _ (Harcs i Hi)) _ Hcase) as Harc.
      apply (covered_holds _ _ _ (every_true _ _ Harc _ Hin)).
      intros j (st & <- & [Husable Hsource%has_set_of]%filter_In)%in_map_iff.
      apply (usable_step_holds _ _ _ _ Hsatisfies); auto.
      apply (every_true _ _ Hsteps). now apply filter_In in Husable.
  Qed.
End Refutation.
