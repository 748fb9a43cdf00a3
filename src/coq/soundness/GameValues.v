(* In a game the two bounds on values make each policy proper.

   Values are found by iterating on whole numbers, with a cut-off that makes the iteration end.
   The bounds then show that the cut-off does not act. *)
From Cunningham Require Export Bounds.

(* A monotone map that is bounded below, and lowers some point, has a fixed point. *)
Lemma descend (support : list node) low (f : (node -> Z) -> node -> Z) :
  (forall x y, (forall v, x v <= y v) -> forall v, f x v <= f y v) ->
  (forall x v, low <= f x v) -> (forall x v, ~ In v support -> f x v = 0) ->
  forall x, (forall v, f x v <= x v) -> exists y, forall v, f y v = y v.
Proof.
  intros Hmonotone Hlow Houtside x.
  set (height x l := fold_right (fun v total => Z.to_nat (f x v - low) + total)%nat O l).
  induction x as [x IH] using (induction_ltof1 _ (fun x => height x support)). intros Hx.
  pose proof (Hmonotone _ _ Hx) as Hfalls.
  assert (H : forall l, (height (f x) l < height x l)%nat \/
                        height (f x) l = height x l /\ forall v, In v l -> f (f x) v = f x v).
  { induction l as [|v l IHl]; simpl; [now right|].
    pose proof (Hfalls v). pose proof (Hlow (f x) v).
    destruct IHl as [|[? Hl]]; [left; lia|].
    destruct (Z.eq_dec (f (f x) v) (f x v)); [right|left; lia].
    split; [lia|]. intros w [<-|]; auto. }
  destruct (H support) as [Hless|[_ Hfixed]]; [now apply (IH (f x))|].
  exists (f x). intros v. destruct (in_dec node_dec v support); [auto|now rewrite !Houtside].
Qed.

Definition minimum (x : node -> Z) (w : node) (ws : list node) : Z :=
  fold_right (fun u => Z.min (x u)) (x w) ws.

Lemma minimum_spec x w ws :
  (exists u, In u (w :: ws) /\ minimum x w ws = x u) /\
  forall u, In u (w :: ws) -> minimum x w ws <= x u.
Proof.
  induction ws as [|y ws [(u & Hu & Hequal) Hleast]]; simpl in *.
  - split; [eauto|]. intros u [<-|[]]. lia.
  - split.
    + destruct (Z.le_ge_cases (x y) (x u)); [exists y|exists u]; (split; [tauto|lia]).
    + intros v [Hv|[<-|Hv]]; [|lia|]; specialize (Hleast v ltac:(auto)); lia.
Qed.

Section Proper.
  Variables (F : family) (sc : scales) (cs : ends) (n N : Z) (s : policy).
  Variables (P : automaton symbol) (upper_proof lower_proof : refutation).
  Hypothesis covered : covers F sc n (inject_Z N).
  Hypothesis upper_ok : refutes F sc GameUpper (with_extreme F P) upper_proof = true.
  Hypothesis lower_ok : refutes F sc GameLower (with_extreme F P) lower_proof = true.
  Hypothesis s_accepted : accepts P n (plain F cs n s).
  Notation weight := (reward F n 0 (inject_Z N)).
  Notation B := (bound F sc n (inject_Z N)).
  Let n_ok := n_nonnegative covered.

  Lemma not_high earned x : subsolution (out F n) earned Game s x ->
    (forall v, Qabs (earned v) <= Qabs (weight v))%Q -> forall v, (x v < B)%Q.
  Proof.
    intros Hx Hearned v. enough (1 * x v < 1 * B)%Q by lra.
    apply (within_bound (m := Game) (earned := earned) covered upper_ok s_accepted).
    split; try easy. intros w. cbn [knows_rewards]. now rewrite Qmult_1_l.
  Qed.

  Lemma not_low x : supersolution (out F n) weight Game s x -> forall v, (- B < x v)%Q.
  Proof.
    intros Hx v. enough (-1 * x v < 1 * B)%Q by lra.
    apply (within_bound (m := Game) (earned := weight) covered lower_ok s_accepted).
    split; try easy. intros w. cbn [knows_rewards]. now rewrite Qmult_1_l.
  Qed.

  (** * Iteration on whole numbers *)

  (* One move: player 1 takes the least value, and [add] adds the node's reward and cuts off. *)
  Definition iterated (add : node -> Z -> Z) (x : node -> Z) (v : node) : Z :=
    match allowed (out F n) s v with [] => 0 | w :: ws => add v (minimum x w ws) end.

  Lemma allowed_none v : allowed (out F n) s v = [] <-> out F n v = Sink.
  Proof. unfold allowed. now destruct (out F n v). Qed.

  Lemma iteration_ends add low from : low <= 0 ->
    (forall v a b, a <= b -> low <= add v a <= add v b) ->
    (forall v, iterated add from v <= from v) -> exists x, forall v, iterated add x v = x v.
  Proof.
    intros Hlow Hadd. apply (descend (nodes F n) low); unfold iterated.
    - intros x y Hxy v. destruct (allowed _ s v) as [|w ws]; [lia|]. apply Hadd.
      destruct (minimum_spec y w ws) as [(u & Hu%(minimum_spec x) & ->) _].
      specialize (Hxy u). lia.
    - intros x v. destruct (allowed _ s v); [easy|]. eapply Hadd, Z.le_refl.
    - intros x v Hv. now destruct (sink_dec (out F n v)) as [->%allowed_none|?%out_node].
  Qed.

  Section FixedPoint.
    Variables (add : node -> Z -> Z) (x whole : node -> Z) (earned : node -> Q).
    Hypothesis fixed : forall v, iterated add x v = x v.
    Hypothesis earned_whole : forall v, (earned v == inject_Z (whole v))%Q.

    Lemma fixed_subsolution : (forall v w, add v (x w) = x v -> x v <= whole v + x w) ->
      subsolution (out F n) earned Game s (fun v => inject_Z (x v)).
    Proof.
      intros Hadd v. rewrite <- allowed_none. specialize (fixed v). unfold iterated in fixed.
      destruct (allowed _ s v) as [|w ws]; [now rewrite <- fixed|]. split; [easy|]. intros _ y Hy.
      destruct (minimum_spec x w ws) as [(u & _ & Hu) Hleast]. rewrite Hu in *.
      rewrite earned_whole, <- inject_Z_plus. apply inject_le.
      specialize (Hleast y Hy). specialize (Hadd v u fixed). lia.
    Qed.

    Lemma fixed_supersolution : (forall v a, whole v + a <= add v a) ->
      supersolution (out F n) earned Game s (fun v => inject_Z (x v)).
    Proof.
      intros Hadd v. rewrite <- allowed_none. specialize (fixed v). unfold iterated in fixed.
      destruct (allowed _ s v) as [|w ws]; [now rewrite <- fixed|]. split; [easy|]. intros _.
      destruct (minimum_spec x w ws) as [(u & Hin & Hu) _]. exists u. split; [easy|].
      rewrite earned_whole, <- inject_Z_plus, <- fixed, Hu. apply inject_le, Hadd.
    Qed.
  End FixedPoint.

  Definition whole_weight (v : node) : Z := (- N) ^ priority F n v.

  Lemma weight_whole v : (weight v == inject_Z (whole_weight v))%Q.
  Proof.
    unfold reward, whole_weight. rewrite Z.sub_0_r. destruct (Z.leb_spec 0 (priority F n v)).
    - now rewrite Zpower_Qpower.
    - now rewrite Z.pow_neg_r.
  Qed.

  Lemma game_values_exist : exists val, is_value (out F n) weight Game s val.
  Proof.
    destruct (Qarchimedean B) as (cut & Hcut).
    change (Zpos cut # 1) with (inject_Z (Zpos cut)) in Hcut.
    (* First the least total size of the weights, cut off above. It stays below the cut. *)
    set (add_size v a := Z.min (Zpos cut) (Z.abs (whole_weight v) + Z.max 0 a)).
    destruct (iteration_ends add_size 0 (fun _ => Zpos cut)) as (size & Hsize);
      [easy|unfold add_size; lia| |].
    { intros v. unfold iterated, add_size. destruct (allowed _ s v); lia. }
    assert (Hpositive : forall v, 0 <= size v).
    { intros v. rewrite <- Hsize. unfold iterated, add_size. destruct (allowed _ s v); lia. }
    assert (Hbelow : forall v, size v < Zpos cut).
    { intros v. rewrite Zlt_Qlt. eapply Qlt_trans; [|exact Hcut].
      apply (not_high (fun v => Qabs (weight v)) (fun v => inject_Z (size v))).
      - apply (fixed_subsolution _ _ (fun v => Z.abs (whole_weight v)) _ Hsize).
        + intros w. now rewrite weight_whole.
        + intros w y. specialize (Hpositive y). unfold add_size. lia.
      - intros w. rewrite (Qabs_pos (Qabs _)); [apply Qle_refl|apply Qabs_nonneg]. }
    (* Then down from there with the true weights, cut off below. It stays above the cut. *)
    set (add_weight v a := Z.max (Zneg cut) (whole_weight v + a)).
    destruct (iteration_ends add_weight (Zneg cut) size) as (x & Hx);
      [easy|unfold add_weight; lia| |].
    { intros v. specialize (Hsize v). specialize (Hbelow v).
      unfold iterated, add_size, add_weight in *. destruct (allowed _ s v); lia. }
    assert (Hsuper : supersolution (out F n) weight Game s (fun v => inject_Z (x v))).
    { apply (fixed_supersolution _ _ _ _ Hx weight_whole). unfold add_weight. lia. }
    eexists. split; [|exact Hsuper]. apply (fixed_subsolution _ _ _ _ Hx weight_whole).
    intros v w. enough (Zneg cut < x v) by (unfold add_weight; lia). rewrite Zlt_Qlt.
    pose proof (not_low _ Hsuper v). change (inject_Z (Zneg cut)) with (- inject_Z (Zpos cut))%Q.
    cbv beta in *. lra.
  Qed.

  Local Open Scope Q_scope.

  (* If a subsolution x were above val somewhere, then going from x through val and far beyond
     would give a supersolution that breaks the lower bound. *)
  Theorem game_regular : regular (out F n) weight Game s.
  Proof.
    split; [apply game_values_exist|]. intros val x [_ Hval] Hx v.
    enough (0 <= val v - x v) by lra. apply (limit_nonnegative _ (val v + B)). intros d Hd.
    assert (Hfar : 0 < / d) by now apply Qinv_lt_0_compat.
    enough (- B < val v + / d * (val v - x v)).
    { assert (d * / d * (val v - x v) == val v - x v) by (field; lra). nra. }
    apply (not_low (fun v => val v + / d * (val v - x v))). intros w. split; intros Hw.
    - rewrite (proj1 (Hval w) Hw), (proj1 (Hx w) Hw). ring.
    - destruct (proj2 (Hval w) Hw) as (y & Hy & Hbest). exists y. split; [easy|].
      pose proof (proj2 (Hx w) Hw y Hy). nra.
  Qed.

  Lemma game_solves val : is_value (out F n) weight Game s val ->
    solves F sc n (inject_Z N) 1 GameFlags Game s weight val.
  Proof. intros [Hsub Hsuper]. split; try easy. intros v. simpl. now rewrite Qmult_1_l. Qed.
End Proper.
