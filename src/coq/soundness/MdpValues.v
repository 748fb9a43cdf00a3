(* In an MDP the bound on values makes each policy proper.

   The bound was shown for values whose noise is small, and the noise is small if the bound holds.
   To break this circle, scale the unit until the greatest value just attains the bound. With no
   rewards the bound holds at every unit, so the equations have at most one solution, hence one. *)
From Cunningham Require Export Bounds.
From Cunningham Require Linear.
Local Open Scope Q_scope.

Section Equations.
  Variables (out : node -> moves node) (eps : Q) (s : policy).
  Definition off_sink (v : node) (y : Q) : Q := match out v with Sink => 0 | _ => y end.

  Lemma mdp_value_iff earned x : mdp_value eps out earned s x <-> is_value out earned (MDP eps) s x.
  Proof.
    unfold mdp_value, is_value, subsolution, supersolution, onward. split.
    - intros H. split; intros v; specialize (H v); destruct (out v); split; try easy; intros _; lra.
    - intros [Hsub Hsuper] v. destruct (Hsub v) as [Hsink Hle], (Hsuper v) as [_ Hge].
      destruct (out v); [now apply Hsink|..];
        specialize (Hle ltac:(easy)); specialize (Hge ltac:(easy)); lra.
  Qed.

  Lemma value_equations earned x : is_value out earned (MDP eps) s x <->
    forall v, x v == off_sink v (earned v) + onward out eps s x v.
  Proof.
    rewrite <- mdp_value_iff. unfold mdp_value, off_sink, onward.
    split; intros H v; specialize (H v); destruct (out v); lra.
  Qed.

  Lemma onward_linear x y z a b v : (forall w, z w == a * x w + b * y w) ->
    onward out eps s z v == a * onward out eps s x v + b * onward out eps s y v.
  Proof.
    intros H. unfold onward. destruct (out v); rewrite ?(mean_linear x y z a b _ H), ?H; ring.
  Qed.
End Equations.

Section Proper.
  Variables (F : family) (sc : scales) (cs : ends) (n : Z) (N eps : Q) (s : policy).
  Variables (P : automaton symbol) (proof : refutation).
  Hypotheses (covered : covers F sc n N) (small : small_enough F sc n N eps) (below_one : eps < 1).
  Hypothesis upper_ok : refutes F sc MdpUpper (with_extreme F P) proof = true.
  Hypothesis s_accepted : accepts P n (plain F cs n s).
  Notation value earned := (is_value (out F n) earned (MDP eps) s).
  Notation step := (onward (out F n) eps s).
  Notation B := (bound F sc n N).
  Let n_ok := n_nonnegative covered.

  Lemma greatest (x : node -> Q) :
    (forall v, out F n v = Sink -> x v == 0) -> exists v, forall w, x w <= x v.
  Proof.
    intros Hsink.
    assert (H : forall l, exists v, 0 <= x v /\ forall w, In w l -> x w <= x v).
    { induction l as [|a l (v & Hv & IH)].
      - exists (length (rows F), 0%Z). rewrite Hsink; [easy|]. unfold out, is_node.
        cbn [fst]. now rewrite Nat.ltb_irrefl.
      - destruct (Qlt_le_dec (x v) (x a)); [exists a|exists v];
          (split; [lra|intros w [<-|Hw%IH]; lra]). }
    destruct (H (nodes F n)) as (v & Hv & Hgreatest). exists v. intros w.
    destruct (sink_dec (out F n w)) as [->%Hsink|Hw%out_node]; auto.
  Qed.

  Lemma values_bounded earned x u : value earned x -> 0 < u ->
    (forall v, Qabs (earned v) <= u * Qabs (reward F n (rewards_from F) N v)) ->
    forall v, Qabs (x v) < u * B.
  Proof.
    intros Hx Hu Hearned w. destruct (greatest (fun v => Qabs (x v))) as (v & Hgreatest).
    { intros v Hv. now rewrite (proj1 (proj1 Hx v) Hv). }
    apply (Qle_lt_trans _ _ _ (Hgreatest w)), Qnot_le_lt. intros Hbeyond.
    pose proof (bound_positive covered). set (unit := Qabs (x v) / B).
    assert (Hunit : unit * B == Qabs (x v)) by (unfold unit; field; lra).
    assert (u <= unit) by nra.
    (* The system is symmetric, so it bounds - x as it does x. *)
    assert (Hsigned : forall c, Qabs c == 1 -> c * x v < unit * B).
    { intros c Hc. rewrite <- (Qmult_1_l (c * x v)).
      assert (Hy : value (fun v => c * earned v) (fun v => c * x v)).
      { rewrite value_equations in *. intros y.
        rewrite (onward_linear _ _ _ x x _ c 0), (Hx y) by (intros; ring).
        unfold off_sink. destruct (out F n y); ring. }
      refine (within_bound (m := MDP eps) (earned := fun v => c * earned v)
                           (x := fun v => c * x v) covered upper_ok s_accepted _ v).
      split; [lra|intros _; apply Hy..| |split; [easy|split; [easy|]]]; intros y;
        cbn [knows_rewards]; rewrite Qabs_Qmult, Hc.
      - specialize (Hearned y). change (threshold F MdpUpper) with (rewards_from F).
        pose proof (Qabs_nonneg (reward F n (rewards_from F) N y)). nra.
      - specialize (Hgreatest y). lra. }
    pose proof (Hsigned 1 ltac:(easy)) as Hup. pose proof (Hsigned (-1) ltac:(easy)) as Hdown.
    rewrite Hunit in *. revert Hup Hdown. apply Qabs_case; lra.
  Qed.

  Lemma no_reward_no_value x : value (fun _ => 0) x -> forall v, x v == 0.
  Proof.
    intros Hx v. pose proof (bound_positive covered).
    destruct (Qlt_le_dec 0 (Qabs (x v))) as [Hv|Hv%Qabs_Qle_condition]; [|lra].
    set (u := Qabs (x v) / B). assert (u * B == Qabs (x v)) by (unfold u; field; lra).
    assert (0 < u) by nra. enough (Qabs (x v) < u * B) by lra.
    apply (values_bounded _ _ _ Hx); [easy|]. intros w. change (Qabs 0) with 0.
    pose proof (Qabs_nonneg (reward F n (rewards_from F) N w)). nra.
  Qed.

  Lemma values_exist earned : exists x, value earned x.
  Proof.
    assert (Hvalue : forall earned x, Linear.supported (nodes F n) x ->
              (forall v, In v (nodes F n) -> x v - step x v == off_sink (out F n) v (earned v)) ->
              value earned x).
    { intros r x Houtside Hinside. apply value_equations. intros v.
      destruct (in_dec node_dec v (nodes F n)) as [Hv%Hinside|Hv]; [lra|].
      rewrite (Houtside v Hv). unfold off_sink, onward.
      now destruct (sink_dec (out F n v)) as [->|?%out_node]. }
    destruct (Linear.solvable node_dec (nodes F n) (nodes_distinct F n) (nodes F n)
                (fun v x => x v - step x v) (fun v => off_sink (out F n) v (earned v)))
      as (x & Houtside & Hinside); [easy| | |eauto].
    - intros v _ x y c z Hz. rewrite (onward_linear _ _ _ x y z 1 c), Hz; [ring|].
      intros w. rewrite Hz. ring.
    - intros x Houtside Hinside. apply no_reward_no_value, Hvalue; [easy|].
      intros v ->%Hinside. unfold off_sink. now destruct (out F n v).
  Qed.

  (* What falls at each move, and is 0 at the sink, is nowhere negative: look at its least value. *)
  Lemma falling_nonnegative z : (forall v, out F n v = Sink -> z v == 0) ->
    (forall v, out F n v <> Sink -> step z v < z v) -> forall v, 0 <= z v.
  Proof.
    intros Hsink Hfalls w. destruct (greatest (fun v => - z v)) as (v & Hgreatest).
    { now intros v ->%Hsink. }
    assert (Hleast : forall y, z v <= z y) by (intros y; specialize (Hgreatest y); lra).
    destruct (sink_dec (out F n v)) as [<-%Hsink|Hv]; [easy|exfalso].
    specialize (Hfalls v Hv). unfold onward in Hfalls.
    destruct (out F n v) as [|y|w0 w1|rare y ys]; [easy| | |].
    1, 2: exact (Qlt_not_le _ _ Hfalls (Hleast _)).
    pose proof (mean_at_least z y ys _ Hleast). specialize (Hleast rare). destruct small. nra.
  Qed.

  Theorem mdp_regular earned : regular (out F n) earned (MDP eps) s.
  Proof.
    split; [apply values_exist|]. intros val x [_ Hval] Hx v.
    (* Adding a little of the expected time to the sink makes val - x fall strictly. *)
    destruct (values_exist (fun _ => 1)) as (time & _ & Htime).
    enough (0 <= val v - x v) by lra. apply (limit_nonnegative _ (time v)). intros d Hd.
    apply (falling_nonnegative (fun v => val v - x v + d * time v)); intros w Hw.
    - rewrite (proj1 (Hval w) Hw), (proj1 (Hx w) Hw), (proj1 (Htime w) Hw). ring.
    - rewrite (onward_linear _ _ _ (fun v => val v - x v) time _ 1 d) by (intros; ring).
      rewrite (onward_linear _ _ _ val x (fun v => val v - x v) 1 (-1)) by (intros; ring).
      pose proof (proj2 (Hval w) Hw). pose proof (proj2 (Hx w) Hw). pose proof (proj2 (Htime w) Hw).
      cbv beta iota in *. nra.
  Qed.

  Lemma mdp_solves val : value (reward F n (rewards_from F) N) val ->
    solves F sc n N 1 MdpFlags (MDP eps) s (reward F n (rewards_from F) N) val.
  Proof.
    intros Hval. split; [easy|intros _; apply Hval..|intros v; simpl; now rewrite Qmult_1_l|].
    split; [easy|split; [easy|]]. intros v. apply Qlt_le_weak, (values_bounded _ _ _ Hval); [easy|].
    intros w. lra.
  Qed.
End Proper.
