(* The accepted words of one length, as a list, and that the checked lengths count them. *)
From Cunningham Require Export AutomataProofs Recurrences.

Section Words.
  Variable M : automaton N.

  Fixpoint accepted (size : nat) (q : N) : list (list N) :=
    match size with
    | O => if (q =? final M)%N then [[]] else []
    | S size => flat_map (fun arc => map (cons (fst arc)) (accepted size (snd arc))) (arcs_from M q)
    end.

  Lemma in_accepted_from size : forall l q first, In l (accepted size q) <->
    exists word state, l = map word (range first (first + Z.of_nat size - 1)) /\
      state first = q /\ state (first + Z.of_nat size) = final M /\
      forall i, first <= i < first + Z.of_nat size ->
                In (word i, state (i + 1)) (arcs_from M (state i)).
  Proof.
    induction size as [|size IH]; intros l q first; cbn [accepted];
      [rewrite range_empty by lia|rewrite range_cons by lia];
      [|replace (first + Z.of_nat (S size) - 1) with (first + 1 + Z.of_nat size - 1) by lia]; split.
    - destruct (N.eqb_spec q (final M)); [intros [<-|[]]|easy].
      exists (fun _ => 0%N), (fun _ => q).
      repeat split; [easy|lia].
    - intros (word & state & -> & <- & <- & _). rewrite Z.add_0_r, N.eqb_refl. now left.
    - intros ([a r] & Harc & (rest & <- & Hrest)%in_map_iff)%in_flat_map.
      apply (IH _ _ (first + 1)) in Hrest as (word & state & -> & Hbegins & Hends & Harcs).
      exists (fun i => if i =? first then a else word i),
             (fun i => if i =? first then q else state i).
      cbn [map fst snd] in *. rewrite Z.eqb_refl. split; [|split; [easy|split]].
      + f_equal. apply map_ext_in. intros i Hi%in_range. destruct (Z.eqb_spec i first); [lia|easy].
      + destruct (Z.eqb_spec (first + Z.of_nat (S size)) first); [lia|]. rewrite <- Hends. f_equal.
        lia.
      + intros i Hi. destruct (Z.eqb_spec (i + 1) first); [lia|].
        destruct (Z.eqb_spec i first) as [->|]; [now rewrite Hbegins|apply Harcs; lia].
    - intros (word & state & -> & <- & Hends & Harcs). apply in_flat_map.
      eexists. split; [apply Harcs; lia|]. cbn [map fst snd].
      apply in_map, (IH _ _ (first + 1)). exists word, state.
      repeat split; [rewrite <- Hends; f_equal; lia|]. intros i Hi. apply Harcs. lia.
  Qed.

  Lemma in_accepted n l : 0 <= n ->
    In l (accepted (Z.to_nat (n + 1)) 0) <->
    exists word, l = map word (range 0 n) /\ accepts M n word.
  Proof.
    intros Hn. rewrite (in_accepted_from _ _ _ 0), Z2Nat.id by lia.
    replace (0 + (n + 1) - 1) with n by lia. split.
    - intros (word & state & Hl & Hbegins & Hends & Harcs). exists word. split; [easy|].
      exists state. repeat split; try easy. intros i Hi. apply Harcs. lia.
    - intros (word & Hl & state & Hbegins & Hends & Harcs). exists word, state.
      repeat split; try easy. intros i Hi. apply Harcs. lia.
  Qed.

  Lemma accepted_distinct : (forall q, NoDup (map fst (arcs_from M q))) ->
    forall size q, NoDup (accepted size q).
  Proof.
    intros Hdeterministic. induction size as [|size IH]; intros q; simpl.
    { destruct (q =? _)%N; repeat constructor; easy. }
    specialize (Hdeterministic q). induction (arcs_from M q) as [|arc rest IHrest]; [constructor|].
    apply NoDup_cons_iff in Hdeterministic as [Hnew Hrest]. simpl.
    apply distinct_app; [apply distinct_map; [congruence|easy]|auto|].
    intros l (tail & <- & _)%in_map_iff.
    intros (other & Hin & (? & [= Hsame _] & _)%in_map_iff)%in_flat_map.
    apply Hnew. rewrite <- Hsame. now apply in_map.
  Qed.

  Definition count (q : N) (size : nat) : Z := Z.of_nat (length (accepted size q)).
  Definition over_arcs (f : N -> Z) (l : list (N * N)) : Z :=
    fold_right (fun arc total => f (snd arc) + total) 0 l.

  Lemma over_arcs_same f g l : (forall q, f q = g q) -> over_arcs f l = over_arcs g l.
  Proof. intros H. induction l as [|arc l IH]; simpl; congruence. Qed.

  Lemma count_longer q size : count q (S size) = over_arcs (fun r => count r size) (arcs_from M q).
  Proof.
    unfold count. cbn [accepted]. induction (arcs_from M q) as [|arc l IH]; [easy|].
    cbn [flat_map over_arcs fold_right]. now rewrite size_app, size_map, Nat2Z.inj_add, IH.
  Qed.

  Lemma empty_counts_right q : count_from (empty_counts M) q = count q O.
  Proof.
    unfold count_from, empty_counts, count. cbn [accepted].
    replace (q =? final M)%N with (N.to_nat q =? N.to_nat (final M))%nat
      by (apply eq_true_iff_eq; rewrite Nat.eqb_eq, N.eqb_eq; lia).
    generalize (N.to_nat q). induction (N.to_nat (final M)) as [|last IH]; intros [|j]; simpl; auto.
    now destruct j.
  Qed.

  Lemma count_table_right size : forall counts first,
    (forall q, count_from counts q = count q first) -> forall m q, (m < size)%nat ->
    count_from (nth m (count_table M size counts) []) q = count q (first + m).
  Proof.
    induction size as [|size IH]; intros counts first Hcounts [|m] q Hm; try lia;
      cbn [count_table nth].
    - now rewrite Nat.add_0_r.
    - rewrite Nat.add_succ_r. apply (IH _ (S first)); [|lia]. intros r.
      rewrite count_longer, <- (over_arcs_same _ _ _ Hcounts).
      apply (map_nth (over_arcs (count_from counts)) (arcs M) []).
  Qed.

  Lemma predicted_longer cs q : forall m, (length cs <= m)%nat ->
    predicted cs (count q) (S m) = over_arcs (fun r => predicted cs (count r) m) (arcs_from M q).
  Proof.
    induction cs as [|c cs IH]; cbn [predicted length]; intros m Hm.
    - now induction (arcs_from M q).
    - destruct m as [|m]; [lia|]. cbn [pred]. rewrite IH, count_longer by lia. clear IH.
      induction (arcs_from M q) as [|arc l IH]; cbn [over_arcs fold_right]; [ring|].
      unfold over_arcs in IH. rewrite <- IH. ring.
  Qed.

  Lemma counts_obey cs from : (length cs <= from)%nat ->
    (forall q, count q from = predicted cs (count q) from) -> forall q, obeys cs from (count q).
  Proof.
    intros Hfrom Hall q. split; [easy|]. intros m Hm. revert q. induction Hm as [|m Hm IH]; [easy|].
    intros q. rewrite predicted_longer, count_longer by lia. now apply over_arcs_same.
  Qed.

  Lemma count_beyond q size : (N.to_nat (final M) < length (arcs M) <= N.to_nat q)%nat ->
    count q size = 0.
  Proof.
    intros Hq. unfold count. destruct size; simpl.
    - destruct (N.eqb_spec q (final M)); [lia|easy].
    - unfold arcs_from. now rewrite nth_overflow.
  Qed.
End Words.

Theorem counting_ok_true F W c n : counting_ok F W c = true -> 0 <= least_n F <= n ->
  let all := accepted W (Z.to_nat (n + 1)) 0 in
  NoDup all /\ Z.of_nat (length all) = length_at F c n.
Proof.
  unfold counting_ok.
  set (shortest := S (Z.to_nat (least_n F))). set (size := S (shortest + _)).
  list_checks. intros (Hdeterministic & Hfinal%Nat.ltb_lt & Hfrom%Nat.leb_le & Henough%Nat.leb_le
                       & Hsome & Hstates & Hfirst) Hn.
  pose proof (count_table_right W size _ O (empty_counts_right W)) as Htable. split.
  { apply accepted_distinct. intros q. unfold arcs_from.
    destruct (nth_in_or_default (N.to_nat q) (arcs W) []) as [Hin| ->]; [|constructor].
    apply (distinct_true _ _ N.eqb_eq), (every_true _ _ Hdeterministic _ Hin). }
  replace (Z.to_nat (n + 1)) with (shortest + Z.to_nat (n - least_n F))%nat by lia.
  apply (sequences_equal (state_factors c) (factors c) (state_from c) (length (firsts c))
                         (fun m => count W 0 (shortest + m))).
  - apply obeys_later, counts_obey; [easy|]. intros q.
    destruct (nth_error (arcs W) (N.to_nat q)) as [own|] eqn:Hq.
    + apply in_numbered, (every_true _ _ Hstates), Z.eqb_eq in Hq. cbn [fst] in Hq.
      rewrite Htable in Hq by lia. rewrite Hq at 1. apply predicted_same; try easy.
      intros d Hd. apply Htable. lia.
    + apply nth_error_None in Hq.
      rewrite count_beyond, <- (predicted_zero (state_factors c) (state_from c)) by easy.
      apply predicted_same; try easy. intros d _. now rewrite count_beyond.
  - apply recurrent_obeys; [easy|]. now destruct (firsts c).
  - intros m Hm. apply every_true with (x := m) in Hfirst; [|apply in_seq; lia].
    apply Z.eqb_eq in Hfirst. now rewrite Htable in Hfirst by lia.
Qed.
