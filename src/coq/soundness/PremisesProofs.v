(* If a mark is wrong, true values satisfy every premise, in one case of each layer.

   All powers and rewards are multiplied by a unit u > 0. The premises are homogeneous, so they do
   not notice, and MdpValues.v uses this freedom. *)
From Cunningham Require Export Scales Spelling RefutationProofs.
Local Open Scope Q_scope.

Section Assumptions.
  Variables (F : family) (sc : scales) (n : Z) (N u : Q) (sys : system) (m : model).
  Variables (s : policy) (earned x : node -> Q).
  Let true_reward := reward F n (threshold F sys) N.

  (* What the system assumes of the values x, when the rewards are [earned]. *)
  Record solves : Prop := {
    unit_positive : 0 < u;
    at_most : knows_at_most sys = true -> subsolution (out F n) earned m s x;
    at_least : knows_at_least sys = true -> supersolution (out F n) earned m s x;
    rewards_fit : forall v, if knows_rewards sys then earned v == u * true_reward v
                            else Qabs (earned v) <= u * Qabs (true_reward v);
    model_fits : match m with
                 | Game => has_chance sys = false
                 | MDP eps => has_chance sys = true /\ small_enough F sc n N eps /\
                              forall v, Qabs (x v) <= u * bound F sc n N
                 end }.

  (* The mark, in layer i, says what is not so. An extreme value is itself the thing refuted. *)
  Definition is_wrong (mk : mark) (i : Z) : Prop :=
    match mk with
    | Quiet => True
    | Pointer at_slot true => ~ points_up F n s x (at_slot, i)
    | Pointer at_slot false => points_up F n s x (at_slot, i)
    | Extreme k => u * bound F sc n N <= inject_Z (sign (negb (knows_at_most sys))) * x (k, i)
    end.
End Assumptions.
Arguments at_most {F sc n N u sys m s earned x}.
Arguments rewards_fit {F sc n N u sys m s earned x}.

Lemma only_if_some {A} condition (x : option A) y :
  only_if condition x = Some y -> condition = true /\ x = Some y.
Proof. now destruct condition. Qed.

Lemma some_equal {A} (x y : A) : Some x = Some y -> x = y.
Proof. congruence. Qed.

Section Premises.
  Variables (F : family) (sc : scales) (cs : ends) (n : Z) (N u : Q) (sys : system) (m : model).
  Variables (s : policy) (earned x : node -> Q).
  Hypotheses (covered : covers F sc n N) (solved : solves F sc n N u sys m s earned x).
  Let n_large := n_covered covered.
  Let slope_ok := slope_nonnegative covered.

  Definition lead (v : node) : Q :=
    match out F n v with Fork rare w ws => x rare - mean (map x (w :: ws)) | _ => 0 end.
  Definition noise (v : node) : Q := match m with Game => 0 | MDP eps => eps * lead v end.
  Definition power (e : Z) : Q := u * N ^ e.
  (* At the fork v, the values are in case j. *)
  Definition is_true_case (v : node) (j : nat) : Prop :=
    match out F n v, m with
    | Fork rare w ws, Game =>
        knows_at_least sys = true -> earned v + x (nth j (rare :: w :: ws) rare) <= x v
    | Fork _ _ _, MDP _ => match j with O => lead v == 0 | 1%nat => 0 < lead v | _ => lead v < 0 end
    | _, _ => True
    end.

  Lemma power_above_zero e : 0 < power e.
  Proof. apply Qmult_lt_0_compat; [apply solved|apply (base_power_positive covered)]. Qed.

  Lemma power_split a b : power (a + b) == power a * N ^ b.
  Proof. unfold power. pose proof (base_above_two covered). rewrite power_add by lra. ring. Qed.

  Lemma game_model : has_chance sys = false -> m = Game.
  Proof. destruct solved as [_ _ _ _ Hmodel], m; [easy|]. now rewrite (proj1 Hmodel). Qed.

  Lemma chance_model : has_chance sys = true -> exists eps, m = MDP eps /\
    small_enough F sc n N eps /\ forall v, Qabs (x v) <= u * bound F sc n N.
  Proof. destruct solved as [_ _ _ _ Hmodel], m as [|eps]; [congruence|]. now exists eps. Qed.

  Lemma sink_zero v : out F n v = Sink -> x v == 0.
  Proof.
    destruct solved as [_ Hsub Hsuper _ _].
    destruct sys; (now apply Hsub) || (now apply Hsuper).
  Qed.

  (* The half of the equation at v that the system knows, if its right side is y. *)
  Lemma half_equation v (negated : bool) y : out F n v <> Sink ->
    (if negated then knows_at_most sys else knows_at_least sys) = true ->
    match m with
    | Game => forall w, In w (allowed (out F n) s v) -> x w == y
    | MDP eps => onward (out F n) eps s x v == y
    end -> allowed (out F n) s v <> [] -> 0 <= inject_Z (sign negated) * (x v - earned v - y).
  Proof.
    intros Hv Hknown Hy Hsome. destruct solved as [_ Hsub Hsuper _ _].
    destruct negated; cbn [sign]; push_injections.
    - pose proof (proj2 (Hsub Hknown v) Hv) as H. destruct m; [|lra].
      destruct (allowed _ s v) as [|w ws]; [easy|].
      specialize (H w (or_introl eq_refl)). specialize (Hy w (or_introl eq_refl)). lra.
    - pose proof (proj2 (Hsuper Hknown v) Hv) as H. destruct m; [|lra].
      destruct H as (w & Hw%Hy & H). lra.
  Qed.

  Section Layer.
    Variables (i : Z) (a : symbol) (case : list nat).
    Hypothesis i_within : (0 <= i <= n)%Z.
    Hypothesis class_right : symbol_class a = class_of cs n i.
    Hypothesis bits_right : forall k, (k < length (rows F))%nat -> bit a k = s (k, i).
    Hypothesis mark_wrong : is_wrong F sc n N u sys s x (symbol_mark a) i.
    Hypothesis case_right : forall k rare w ws,
      local_out F (symbol_class a) (k, here) = Some (Fork rare w ws) ->
      is_true_case (k, i) (nth k case O).
    Notation here_means := (meaning F n x noise power i).
    Notation node_of := (named n i).

    (* Turns "this inequality holds" into a comparison of rationals. *)
    Ltac spell_out := unfold holds, value_term; cbn [strict terms combined meaning];
                      rewrite <- ?surjective_pairing, ?named_here; push_injections.

    Lemma out_of y mv : local_out F (symbol_class a) y = Some mv ->
      out F n (node_of y) = map_moves node_of mv.
    Proof. rewrite class_right. now apply local_out_some. Qed.

    Lemma out_here k mv : local_out F (symbol_class a) (k, here) = Some mv ->
      out F n (k, i) = map_moves node_of mv.
    Proof. intros H%out_of. now rewrite named_here in H. Qed.

    Lemma letter_known k : out F n (k, i) <> Sink -> (k < length (rows F))%nat.
    Proof. intros H. now apply (out_within F n (n_nonnegative covered)) in H. Qed.

    Lemma combined_values c ws :
      combined here_means (map (value_term c) ws) == inject_Z c * sum (map x (map node_of ws)).
    Proof. induction ws as [|[k layer] ws IH]; simpl; rewrite ?IH; ring. Qed.

    Lemma with_reward_holds c y l q : with_reward F sys a c y l = Some q ->
      out F n (node_of y) <> Sink -> 0 <= inject_Z c * earned (node_of y) + combined here_means l ->
      holds here_means q.
    Proof.
      unfold with_reward. set (e := plus _ _). intros Hq Hv Hsum.
      pose proof (rewards_fit solved (node_of y)) as Hfit. unfold reward in Hfit.
      assert (He : at_layer n (slope F) i e = (priority F n (node_of y) - threshold F sys)%Z).
      { unfold e. now rewrite at_layer_plus, local_priority_true. }
      assert (Hodd : Z.odd (constant e) = Z.odd (at_layer n (slope F) i e)).
      { destruct e; cbn [at_layer constant];
          now rewrite ?Z.odd_add, ?Z.odd_mul, <- ?(Z.negb_even (slope F)),
                      ?(slope_even covered), ?xorb_false_l. }
      destruct (local_le _ _ _ _ _) as [earns|] eqn:Hearns; [|easy]. rewrite class_right in Hearns.
      apply local_le_agrees in Hearns; [|easy..]. cbn [at_layer] in Hearns. rewrite He in Hearns.
      destruct earns; apply some_equal in Hq as <-; spell_out.
      - apply Z.leb_le in Hearns. rewrite (proj2 (Z.leb_le _ _)) in Hfit by lia.
        rewrite Hodd, He. set (p := (_ - _)%Z) in *. unfold power at 1.
        pose proof (base_above_two covered). pose proof (base_power_positive covered p).
        pose proof (power_opposite N p ltac:(lra) Hearns) as Hsign. destruct (knows_rewards sys).
        + rewrite Hfit, Hsign in Hsum. destruct (Z.odd p); cbn [sign]; push_injections; lra.
        + assert (Hsize : Qabs ((- N) ^ p) == N ^ p) by (apply Qabs_case; destruct (Z.odd p); lra).
          rewrite Hsize in Hfit. apply Qabs_Qle_condition in Hfit.
          pose proof (inject_le c (Z.abs c) ltac:(lia)).
          pose proof (inject_le (- c) (Z.abs c) ltac:(lia)). push_injections. nra.
      - apply Z.leb_gt in Hearns. rewrite (proj2 (Z.leb_gt _ _)) in Hfit by lia.
        assert (Hzero : earned (node_of y) == 0); [|rewrite Hzero in Hsum; lra].
        destruct (knows_rewards sys); [lra|]. change (Qabs 0) with 0 in Hfit.
        apply Qabs_Qle_condition in Hfit. lra.
    Qed.

    Lemma along_holds c y w q : along F sys a c y w = Some q -> out F n (node_of y) <> Sink ->
      0 <= inject_Z c * (x (node_of y) - earned (node_of y) - x (node_of w)) -> holds here_means q.
    Proof. intros Hq Hv Hsum. apply (with_reward_holds _ _ _ _ Hq Hv). spell_out. lra. Qed.

    Lemma best_holds k rare w ws j q :
      local_out F (symbol_class a) (k, here) = Some (Fork rare w ws) ->
      m = Game -> knows_at_most sys = true ->
      along F sys a (-1) (k, here) (nth j (rare :: w :: ws) rare) = Some q -> holds here_means q.
    Proof.
      intros Hout%out_here Hm Hknown Hq. assert (Hv : out F n (k, i) <> Sink) by now rewrite Hout.
      apply (along_holds _ _ _ _ Hq); rewrite named_here; [easy|].
      pose proof (proj2 (at_most solved Hknown _) Hv) as Hbest.
      unfold allowed in Hbest. rewrite Hm, Hout in Hbest.
      assert (Hin : In (nth j (rare :: w :: ws) rare) (rare :: w :: ws)).
      { destruct (nth_in_or_default j (rare :: w :: ws) rare) as [| ->]; [easy|now left]. }
      apply (in_map node_of), Hbest in Hin. push_injections. lra.
    Qed.

    Lemma equation_holds y negated q :
      equation F sys a case y negated = Some q -> holds here_means q.
    Proof.
      unfold equation. destruct (local_out _ _ y) as [mv|] eqn:Hlocal; [|easy].
      pose proof (out_of _ _ Hlocal) as Hout.
      pose proof (half_equation (node_of y) negated) as Hhalf.
      unfold allowed, onward in Hhalf. rewrite Hout in Hhalf.
      destruct mv as [|w|w0 w1|rare w ws]; cbn [map_moves] in Hout, Hhalf.
      - intros <-%some_equal. spell_out. rewrite (sink_zero _ Hout). lra.
      - intros [Hknown Hq]%only_if_some. apply (along_holds _ _ _ _ Hq); [now rewrite Hout|].
        apply Hhalf; try easy. destruct m; [now intros ? [<-|[]]|easy].
      - destruct y as [k layer]. cbn [fst snd].
        intros [[Hknown ->%affine_eqb_true]%passed Hq]%only_if_some.
        apply (along_holds _ _ _ _ Hq); [now rewrite Hout|]. apply Hhalf; try easy.
        rewrite named_here in Hout |- *.
        rewrite bits_right by (apply letter_known; now rewrite Hout).
        destruct m, (s (k, i)); try easy; now intros ? [<-|[]].
      - destruct y as [k layer]. cbn [fst snd].
        intros [[Hknown ->%affine_eqb_true]%passed Hq]%only_if_some.
        assert (Hv : out F n (node_of (k, here)) <> Sink) by now rewrite Hout.
        destruct (has_chance sys) eqn:Hchance.
        + (* Chance: the equation times the number of common edges. *)
          destruct (chance_model Hchance) as (eps & Hm & _). rewrite Hm in Hhalf.
          apply (with_reward_holds _ _ _ _ Hq Hv).
          specialize (Hhalf _ ltac:(easy) Hknown (Qeq_refl _) ltac:(easy)).
          cbn [combined value_term meaning fst snd]. rewrite combined_values.
          change (map node_of (w :: ws)) with (node_of w :: map node_of ws). rewrite sum_as_mean.
          unfold noise, lead, size_of. rewrite Hm, Hout. cbn [length]. rewrite size_map.
          set (count := Z.of_nat _). assert (0 < inject_Z count) by easy. push_injections. nra.
        + (* Player 1: no edge is better for him, and that of the case attains the value. *)
          pose proof (game_model Hchance) as Hm.
          destruct negated; [now apply (best_holds _ _ _ _ _ _ Hlocal) in Hq|].
          pose proof (case_right _ _ _ _ Hlocal) as Hcase. unfold is_true_case in Hcase.
          rewrite (out_here _ _ Hlocal), Hm in Hcase. specialize (Hcase Hknown).
          apply (along_holds _ _ _ _ Hq Hv). rewrite <- (map_nth node_of), named_here.
          cbn [map sign]. push_injections. lra.
    Qed.

    Lemma wrong_holds q : wrong F sc sys a = Some q -> holds here_means q.
    Proof.
      unfold wrong. revert mark_wrong. destruct (symbol_mark a) as [|at_slot flag|k]; [easy| |].
      - unfold is_wrong, points_up, edges_of. cbn [fst snd].
        destruct (choice_at F at_slot) as [c|]; [|easy].
        destruct (local_listed _ _ c) as [b|] eqn:Hlisted; [|easy]. rewrite class_right in Hlisted.
        rewrite (local_listed_agrees _ _ _ _ n_large _ _ Hlisted). destruct b.
        2: { destruct flag; [easy|]. now intros (e & ? & _). }
        destruct (local_out _ _ _) as [[| |w0 w1|]|] eqn:Hout; try easy. apply out_here in Hout.
        rewrite bits_right by (apply letter_known; now rewrite Hout).
        intros Hwrong <-%some_equal. spell_out. destruct flag; cbn [negb sign]; push_injections.
        + apply Qnot_lt_le. intros Hless. apply Hwrong. eexists. split; [reflexivity|].
          unfold improving. cbn [fst snd]. rewrite Hout. cbn [map_moves].
          destruct (s _), (choice_label c); lra.
        + destruct Hwrong as (e & [= <-] & Hless). unfold improving in Hless.
          cbn [fst snd] in Hless.
          rewrite Hout in Hless. cbn [map_moves] in Hless. destruct (s _), (choice_label c); lra.
      - unfold is_wrong, bound. intros Hwrong <-%some_equal. spell_out. cbn [at_layer].
        unfold power. lra.
    Qed.

    Lemma noise_small v : has_chance sys = true ->
      Qabs (noise v) <= 2 * inject_Z (bound_factor sc)
                        * power (bound_exponent sc - epsilon_exponent sc).
    Proof.
      intros (eps & Hm & [Hpositive Hsmall] & Hbounded)%chance_model. unfold noise. rewrite Hm.
      set (most := u * bound F sc n N) in *.
      assert (Hx : forall w, - most <= x w <= most) by (intros; now apply Qabs_Qle_condition).
      assert (Hlead : - (2 * most) <= lead v <= 2 * most).
      { unfold lead. pose proof (Hx v). destruct (out F n v) as [| | |rare w ws]; try lra.
        pose proof (Hx rare). pose proof (mean_between x w ws _ Hx). lra. }
      replace (bound_exponent sc - epsilon_exponent sc)%Z
        with (slope F * n + bound_exponent sc + - (slope F * n + epsilon_exponent sc))%Z by lia.
      rewrite power_split. set (greatest := N ^ (- _)) in *.
      apply Qle_trans with (greatest * (2 * most)); [apply Qabs_Qle_condition; nra|].
      unfold most, bound, power. lra.
    Qed.

    (* Sums that have the sign of the lead. *)
    Lemma signed_holds k rare w ws negated l factor q : has_chance sys = true ->
      local_out F (symbol_class a) (k, here) = Some (Fork rare w ws) ->
      signed (nth k case O) negated l = Some q -> 0 < factor ->
      combined here_means l == inject_Z (sign negated) * factor * lead (k, i) -> holds here_means q.
    Proof.
      intros (eps & Hm & _)%chance_model Hout Hq Hfactor Hl.
      pose proof (case_right _ _ _ _ Hout) as Hcase. apply out_here in Hout.
      unfold is_true_case in Hcase. rewrite Hout, Hm in Hcase. cbn [map_moves] in Hcase.
      destruct (nth k case O) as [|[|[|]]], negated; try discriminate; apply some_equal in Hq as <-;
        cbn [sign] in Hl; spell_out; nra.
    Qed.

    Lemma premises_hold : satisfies F sc sys n x noise power i a case.
    Proof.
      intros r q. destruct r as [e|low high gap|e|e|k p p'| |k layer negated|k j|k negated|k negated
                                |k negated]; cbn [premise]; unfold at_fork.
      - intros <-%some_equal. spell_out. pose proof (power_above_zero (at_layer n (slope F) i e)).
        lra.
      - intros [Hle <-%some_equal]%only_if_some. spell_out. rewrite class_right in Hle.
        apply surely_le_true in Hle; [|easy..]. rewrite at_layer_plus in Hle.
        pose proof (base_above_two covered). pose proof (base_large covered).
        assert (Hhigh : power (at_layer n (slope F) i low + Z.of_nat gap)
                        <= power (at_layer n (slope F) i high)).
        { apply Qmult_le_l; [apply solved|apply power_le; [lra|easy]]. }
        rewrite power_split in Hhigh. pose proof (power_above_zero (at_layer n (slope F) i low)).
        assert (inject_Z (least_base sc (least_n F) ^ Z.of_nat gap) <= N ^ Z.of_nat gap); [|nra].
        apply power_base_le; [lia|now apply (base_at_least covered)|lia].
      - intros <-%some_equal. spell_out. pose proof (power_above_zero (at_layer n (slope F) i e)).
        pose proof (inject_le 0 i (proj1 i_within)). push_injections. nra.
      - intros <-%some_equal. spell_out. rewrite at_layer_plus, power_split. change (N ^ 1) with N.
        pose proof (power_above_zero (at_layer n (slope F) i e)).
        pose proof (base_at_least covered i (proj2 i_within)) as Hbase. unfold least_base in Hbase.
        push_injections. nra.
      - destruct (local_eq _ _ p p') as [[]|] eqn:Hsame; try easy. rewrite class_right in Hsame.
        apply local_eq_agrees, Z.eqb_eq in Hsame; [|easy]. intros <-%some_equal. spell_out.
        unfold named. cbn [fst snd]. rewrite Hsame. lra.
      - apply wrong_holds.
      - apply equation_holds.
      - intros [[Hgame Hknown]%passed Hq]%only_if_some.
        destruct (local_out _ _ _) as [[| | |rare w ws]|] eqn:Hout; try easy.
        apply (best_holds _ _ _ _ _ _ Hout) in Hq; try easy. now apply game_model, negb_true_iff.
      - intros [Hsmall%(noise_small (k, i))%Qabs_Qle_condition <-%some_equal]%only_if_some.
        destruct negated; cbn [sign]; spell_out; cbn [at_layer]; lra.
      - intros [Hchance Hq]%only_if_some.
        destruct (local_out _ _ _) as [[| | |rare w ws]|] eqn:Hout; try easy.
        destruct (chance_model Hchance) as (eps & Hm & [Hpositive _] & _).
        apply (signed_holds _ _ _ _ _ _ eps _ Hchance Hout Hq Hpositive).
        spell_out. unfold noise. rewrite Hm. ring.
      - intros [Hchance Hq]%only_if_some.
        destruct (local_out _ _ _) as [[| | |rare w ws]|] eqn:Hout; try easy.
        apply (signed_holds _ _ _ _ _ _ _ _ Hchance Hout Hq (size_of_positive w ws)).
        cbn [combined value_term meaning]. rewrite combined_values, <- surjective_pairing.
        change (map node_of (w :: ws)) with (node_of w :: map node_of ws). rewrite sum_as_mean.
        unfold lead, size_of. rewrite (out_here _ _ Hout). cbn [map_moves length].
        rewrite size_map. push_injections. ring.
    Qed.
  End Layer.

  Lemma true_case_exists i a k : symbol_class a = class_of cs n i ->
    exists j, (j < fork_options F sys a k)%nat /\
      forall rare w ws, local_out F (symbol_class a) (k, here) = Some (Fork rare w ws) ->
                        is_true_case (k, i) j.
  Proof.
    intros Hclass. unfold fork_options.
    destruct (local_out _ _ _) as [[| | |rare w ws]|] eqn:Hout; try (exists O; split; [lia|easy]).
    apply (out_here i a Hclass) in Hout. unfold is_true_case. rewrite Hout. cbn [map_moves].
    destruct solved as [_ _ Hsuper _ Hmodel]. destruct m as [|eps].
    - rewrite Hmodel. destruct (knows_at_least sys); [|exists O; split; [lia|easy]].
      destruct (proj2 (Hsuper eq_refl (k, i))) as (best & Hin & Hbest); [now rewrite Hout|].
      unfold allowed in Hin. rewrite Hout in Hin.
      apply (In_nth _ _ (named n i rare)) in Hin as (j & Hj & <-).
      exists j. split; [|easy]. simpl in Hj. now rewrite size_map in Hj.
    - rewrite (proj1 Hmodel).
      destruct (Q_dec (lead (k, i)) 0) as [[]|]; [exists 2%nat|exists 1%nat|exists O]; split; auto.
  Qed.

  Lemma some_case a (P : nat -> nat -> Prop) ks :
    (forall k, exists j, (j < fork_options F sys a k)%nat /\ P k j) ->
    exists case, In case (cases_for F sys a ks) /\
      forall place, (place < length ks)%nat -> P (nth place ks O) (nth place case O).
  Proof.
    intros H. induction ks as [|k ks (case & Hin & Hcase)]; [exists []; simpl; split; [auto|lia]|].
    destruct (H k) as (j & Hj & HP). exists (j :: case). split.
    - apply in_flat_map. exists j. split; [apply in_seq; lia|now apply in_map].
    - intros [|place] Hplace; [easy|]. apply Hcase. simpl in Hplace. lia.
  Qed.

  Theorem mark_not_wrong M proof layer mk : refutes F sc sys M proof = true ->
    accepts M n (spell F cs n s layer mk) -> ~ is_wrong F sc n N u sys s x mk layer.
  Proof.
    intros Hrefutes Haccepts Hwrong.
    apply (refutes_true _ _ _ _ _ n x noise power _ Hrefutes (n_nonnegative covered) Haccepts).
    intros i Hi. set (a := spell F cs n s layer mk i).
    destruct (some_case a _ (letters F) (fun k => true_case_exists i a k eq_refl))
      as (case & Hin & Hcase).
    exists case. split; [easy|]. apply premises_hold; try easy.
    - intros k. apply bit_spell.
    - simpl. now destruct (Z.eqb_spec i layer) as [->|].
    - intros k rare w ws Hout. assert (Hk : (k < length (rows F))%nat).
      { apply (out_within F n (n_nonnegative covered) (k, i)).
        now rewrite (out_here i a eq_refl _ _ Hout). }
      specialize (Hcase k). unfold letters in Hcase. rewrite size_seq, seq_nth in Hcase by easy.
      eauto.
  Qed.
End Premises.
Arguments sink_zero {F sc n N u sys m s earned x}.
Arguments mark_not_wrong {F sc cs n N u sys m s earned x} _ _ {M proof layer mk}.
