(* A closed form that obeys the recurrence, and has the right first terms, is the length. *)
From Cunningham Require Export Numbers Recurrences.

Lemma monomial_eqb_true x y : monomial_eqb x y = true -> x = y.
Proof.
  intros [Hdegree%Nat.eqb_eq Hbase%Z.eqb_eq]%passed. now apply injective_projections.
Qed.

Section Expansion.
  Variable n : Z.
  Hypothesis n_ok : 0 <= n.
  Let monomial_value (x : monomial) : Q := inject_Z (n ^ Z.of_nat (fst x) * snd x ^ n).
  Notation total := (combined monomial_value).
  Let total_add := combined_add_multiple _ monomial_value monomial_eqb_true.

  Lemma total_product l m : total (product l m) == total l * total m.
  Proof.
    induction l as [|[c x] l IH]; simpl; [ring|]. rewrite total_add, IH.
    set (multiples := map _ m).
    enough (total multiples == monomial_value x * total m) as -> by ring.
    subst multiples. clear IH. induction m as [|[d y] m IH]; simpl; [ring|]. rewrite IH.
    unfold monomial_value. cbn [fst snd]. rewrite Nat2Z.inj_add, Z.pow_add_r, Z.pow_mul_l by lia.
    push_injections. ring.
  Qed.

  Lemma total_constant c : total [(c, (O, 1))] == inject_Z c.
  Proof.
    unfold combined, monomial_value. cbn [fst snd]. rewrite Z.pow_1_l by easy. simpl. ring.
  Qed.

  Lemma total_expand shift f :
    0 <= shift -> total (expand shift f) == inject_Z (evaluate f (n + shift)).
  Proof.
    intros Hshift.
    induction f as [c| |base|f IHf g IHg|f IHf g IHg|f IHf g IHg|f IHf exponent];
      cbn [expand evaluate]; rewrite ?total_add, ?total_product.
    - apply total_constant.
    - unfold combined, monomial_value. cbn [fst snd].
      rewrite Z.pow_1_l, Z.pow_1_r, Z.pow_0_r by easy. push_injections. ring.
    - unfold combined, monomial_value. cbn [fst snd]. rewrite Z.pow_add_r, Z.pow_0_r by easy.
      push_injections. ring.
    - rewrite IHf, IHg. push_injections. ring.
    - rewrite IHf, IHg, <- Z.add_opp_r. push_injections. ring.
    - now rewrite IHf, IHg, inject_Z_mult.
    - induction exponent as [|exponent IH]; [apply total_constant|].
      rewrite Nat2Z.inj_succ, Z.pow_succ_r, inject_Z_mult, <- IHf, <- IH by lia.
      apply total_product.
  Qed.

  Lemma total_less_predicted cs f l : total (less_predicted cs f l) ==
    total l - inject_Z (predicted cs (fun d => evaluate f (n + Z.of_nat d)) (length cs)).
  Proof.
    induction cs as [|c cs IH]; cbn [less_predicted predicted length pred];
      rewrite ?total_add, ?IH, ?total_expand by lia; push_injections; ring.
  Qed.

  Lemma formula_predicted cs f :
    vanishes (less_predicted cs f (expand (Z.of_nat (length cs)) f)) = true ->
    evaluate f (n + Z.of_nat (length cs))
    = predicted cs (fun d => evaluate f (n + Z.of_nat d)) (length cs).
  Proof.
    intros Hzero%(combined_vanishes monomial_value). apply inject_Z_injective.
    rewrite total_less_predicted, total_expand in Hzero by lia. lra.
  Qed.
End Expansion.

Theorem closed_form_sound F c form : closed_form_ok F c form = true ->
  forall n, valid_from form <= n -> length_at F c n = closed_value form n.
Proof.
  unfold closed_form_ok. list_checks.
  intros (Hleast%Z.leb_le & Hfrom%Z.leb_le & Henough%Nat.leb_le & Hsome & Hobeys & Hfirst) n Hn.
  set (formula_at m := evaluate (numerator form) (valid_from form + Z.of_nat m)).
  set (skipped := Z.to_nat (valid_from form - least_n F)).
  assert (H : forall m, formula_at m
                        = Zpos (denominator form) * recurrent (factors c) (firsts c) (skipped + m)).
  { apply (sequences_equal (factors c) (factors c) (length (factors c)) (length (firsts c))).
    - split; [easy|]. intros m Hm.
      apply (formula_predicted (valid_from form + Z.of_nat (m - length (factors c)))) in Hobeys;
        [|lia].
      etransitivity; [|etransitivity; [exact Hobeys|]]; [unfold formula_at; f_equal; lia|].
      apply predicted_same; try easy. intros d Hd. unfold formula_at. f_equal. lia.
    - apply obeys_multiple, (obeys_later _ _ (recurrent _ _)), recurrent_obeys; [easy|].
      now destruct (firsts c).
    - intros m Hm. apply every_true with (x := m) in Hfirst; [|apply in_seq; lia].
      apply Z.eqb_eq in Hfirst. unfold formula_at. rewrite Hfirst. unfold length_at.
      do 2 f_equal. lia. }
  assert (Hvalue : evaluate (numerator form) n = length_at F c n * Zpos (denominator form)).
  { specialize (H (Z.to_nat (n - valid_from form))). unfold formula_at, length_at in *.
    replace n with (valid_from form + Z.of_nat (Z.to_nat (n - valid_from form))) at 1 by lia.
    rewrite H, Z.mul_comm. do 2 f_equal. lia. }
  unfold closed_value. rewrite Hvalue.
  destruct (denominator form); now rewrite ?Z.div_mul, ?Z.mul_1_r.
Qed.

(* The length of the paper's runs is what its theorems need. *)
Lemma paper_length_exponential n : 3 <= n -> 2 ^ n <= (2 * n + 1) * 2 ^ n - 6 * n - 2.
Proof. intros Hn. pose proof (Z.pow_le_mono_r 2 3 n eq_refl Hn). nia. Qed.
