(* What the refutations say of one policy: its flags are right, and no value reaches the bound. *)
From Cunningham Require Export PremisesProofs.

Lemma has_policies_true F cs n P M s layer mk : has_policies P M = true -> 0 <= n ->
  accepts M n (spell F cs n s layer mk) -> accepts P n (plain F cs n s).
Proof.
  intros Hincluded Hn Haccepts.
  destruct (included_true _ _ _ _ (fun p q => proj1 (N.eqb_eq p q)) _ _ _ Hincluded Hn Haccepts)
    as (state & [Hfirst|[]] & Hlast%N.eqb_eq & Hmoves).
  exists state. repeat split; try easy.
  intros i ([a q] & <- & [Harc Ha%symbol_eqb_decides]%filter_In)%Hmoves%in_map_iff.
  simpl in Ha. now subst a.
Qed.

Lemma nth_interleaved {A B} (f g : list A -> list B) l : f [] = [] -> g [] = [] -> forall q,
  nth (2 * q) (flat_map (fun x => [f x; g x]) l) [] = f (nth q l []) /\
  nth (S (2 * q)) (flat_map (fun x => [f x; g x]) l) [] = g (nth q l []).
Proof.
  intros Hf Hg. induction l as [|x l IH]; intros [|q]; try easy.
  replace (2 * S q)%nat with (S (S (2 * q))) by lia. apply IH.
Qed.

Lemma with_extreme_accepts F cs n P s k layer :
  accepts P n (plain F cs n s) -> (k < length (rows F))%nat -> 0 <= layer <= n ->
  accepts (with_extreme F P) n (spell F cs n s layer (Extreme k)).
Proof.
  intros (state & Hfirst & Hlast & Harcs) Hk Hlayer.
  exists (fun i => if layer <? i then N.succ_double (state i) else N.double (state i)).
  split; [|split].
  - rewrite Hfirst. destruct (Z.ltb_spec layer 0); [lia|easy].
  - rewrite Hlast. destruct (Z.ltb_spec layer (n + 1)); [easy|lia].
  - intros i Harc%Harcs. unfold arcs_from, with_extreme, spell. cbn [arcs].
    destruct (Z.ltb_spec layer i), (Z.ltb_spec layer (i + 1)), (Z.eqb_spec i layer); try lia.
    + rewrite N2Nat.inj_succ_double, (proj2 (nth_interleaved _ (map _) _ eq_refl eq_refl _)).
      apply in_map_iff. eexists. split; [|exact Harc]. easy.
    + rewrite N2Nat.inj_double, (proj1 (nth_interleaved (flat_map _) _ _ eq_refl eq_refl _)).
      apply in_flat_map. eexists. split; [exact Harc|]. right.
      apply in_map_iff. exists k. split; [easy|]. apply in_seq. lia.
    + rewrite N2Nat.inj_double, (proj1 (nth_interleaved (flat_map _) _ _ eq_refl eq_refl _)).
      apply in_flat_map. eexists. split; [exact Harc|]. now left.
Qed.

Local Open Scope Q_scope.

Section Policy.
  Context {F : family} {sc : scales} {cs : ends} {n : Z} {N u : Q} {sys : system} {m : model}.
  Context {s : policy} {earned x : node -> Q} {M : automaton symbol} {proof : refutation}.
  Hypothesis covered : covers F sc n N.

  Lemma within_bound : refutes F sc sys (with_extreme F M) proof = true ->
    accepts M n (plain F cs n s) -> solves F sc n N u sys m s earned x ->
    forall v, inject_Z (sign (negb (knows_at_most sys))) * x v < u * bound F sc n N.
  Proof.
    intros Hrefutes Haccepts Hsolves v. destruct (sink_dec (out F n v)) as [Hsink|Hv].
    - rewrite (sink_zero Hsolves _ Hsink).
      pose proof (bound_positive covered). destruct Hsolves. nra.
    - apply (out_within _ _ (n_nonnegative covered)) in Hv as [Hk Hi]. destruct v as [k i].
      apply (with_extreme_accepts _ _ _ _ _ k i) in Haccepts; [|easy..].
      apply Qnot_le_lt, (mark_not_wrong covered Hsolves Hrefutes Haccepts).
  Qed.

  Lemma flag_right p flag : refutes F sc sys M proof = true ->
    accepts M n (spell_state F cs n s p flag) -> solves F sc n N u sys m s earned x ->
    points_up F n s x p <-> flag = true.
  Proof.
    intros Hrefutes Haccepts Hsolves. destruct p as [at_slot i].
    pose proof (mark_not_wrong covered Hsolves Hrefutes Haccepts) as H.
    destruct flag; [|easy]. split; [easy|intros _]. cbn [is_wrong fst snd] in H.
    (* Whether an edge improves can be decided, so the double negation goes. *)
    unfold points_up in *. destruct (edges_of F n (at_slot, i)) as [|e [|]];
      try (exfalso; apply H; now intros (? & ? & _)).
    exists e. split; [easy|]. assert (Hnot : ~ ~ improving Qlt (out F n) s x e).
    { intros Hno. apply H. now intros (? & [= <-] & ?). }
    unfold improving in *. destruct (out F n (fst e)); try tauto. lra.
  Qed.
End Policy.
