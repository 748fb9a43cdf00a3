(* An improving switch raises the sum of the values. So no policy comes twice. *)
From Cunningham Require Export Numbers Spelling Bellman.
Local Open Scope Q_scope.

Section Potential.
  Variables (F : family) (n : Z) (earned : node -> Q) (m : model).
  Hypothesis n_ok : (0 <= n)%Z.
  Notation value := (is_value (out F n) earned m).
  Notation is_regular := (regular (out F n) earned m).

  Definition potential (s : policy) (h : Q) : Prop :=
    is_regular s /\ exists val, value s val /\ h = sum (map val (nodes F n)).
  Definition below (s t : policy) : Prop := exists h k, potential s h /\ potential t k /\ h < k.

  (* A subsolution stays one if each node's new choice is no worse than its old one. *)
  Lemma subsolution_kept (s t : policy) x : subsolution (out F n) earned m s x ->
    (forall v w0 w1, out F n v = Pick w0 w1 ->
                     x (if s v then w1 else w0) <= x (if t v then w1 else w0)) ->
    subsolution (out F n) earned m t x.
  Proof.
    intros Hx Hbetter v. specialize (Hx v). specialize (Hbetter v). unfold allowed, onward in *.
    destruct (out F n v) as [| |w0 w1|]; try easy. split; [easy|]. intros Hv.
    apply Hx in Hv. specialize (Hbetter _ _ eq_refl). destruct m; [|lra].
    specialize (Hv _ (or_introl eq_refl)). intros w [<-|[]]. lra.
  Qed.

  Lemma alike_at_pick s t v w0 w1 : alike F n s t -> out F n v = Pick w0 w1 -> s v = t v.
  Proof.
    intros Halike Hv. destruct (out_within F n n_ok v); [now rewrite Hv|]. destruct v. auto.
  Qed.

  Lemma potential_le s t h k : alike F n s t -> potential s h -> potential t k -> h <= k.
  Proof.
    intros Halike (_ & x & [Hx _] & ->) ([_ Hgreatest] & y & Hy & ->).
    apply sum_monotone, (Hgreatest _ _ Hy), (subsolution_kept s); [easy|].
    intros v w0 w1 Hv. rewrite (alike_at_pick _ _ _ _ _ Halike Hv). apply Qle_refl.
  Qed.

  Lemma below_trans s t u : below s t -> below t u -> below s u.
  Proof.
    intros (a & b & Ha & Hb & Hab) (c & d & Hc & Hd & Hcd). exists a, d.
    pose proof (potential_le t t b c ltac:(easy) Hb Hc). intuition lra.
  Qed.

  Lemma below_unlike s t : below s t -> ~ alike F n s t.
  Proof.
    intros (h & k & Hh & Hk & Hless) Halike%alike_sym.
    pose proof (potential_le _ _ _ _ Halike Hk Hh). lra.
  Qed.

  Lemma value_at_pick s val v w0 w1 : value s val -> out F n v = Pick w0 w1 ->
    val v == earned v + val (if s v then w1 else w0).
  Proof.
    intros [Hsub Hsuper] Hv. destruct (Hsub v) as [_ Hle], (Hsuper v) as [_ Hge].
    unfold allowed, onward in *. rewrite Hv in *.
    specialize (Hle ltac:(easy)). specialize (Hge ltac:(easy)). destruct m; [|lra].
    destruct Hge as (w & [<-|[]] & Hge). specialize (Hle _ (or_introl eq_refl)). lra.
  Qed.

  Theorem switch_below s t val e : is_regular s -> is_regular t -> value s val ->
    improving Qlt (out F n) s val e -> alike F n (switch s e) t -> below s t.
  Proof.
    intros Hs Ht Hval Himproves Halike. pose proof Ht as [[next Hnext] Hgreatest].
    destruct e as [v b]. unfold improving in Himproves. cbn [fst snd] in Himproves.
    assert (Hle : forall w, val w <= next w).
    { apply (Hgreatest _ _ Hnext), (subsolution_kept s); [apply Hval|]. intros w w0 w1 Hw.
      rewrite <- (alike_at_pick _ _ _ _ _ Halike Hw). unfold switch. cbn [fst snd].
      destruct (same_node_spec w v) as [->|]; [rewrite Hw in Himproves|]; lra. }
    destruct (out F n v) as [| |w0 w1|] eqn:Hv; try easy.
    do 2 eexists. split; [split; eauto|]. split; [split; eauto|].
    apply (sum_increases _ _ _ v Hle); [apply out_node; now rewrite ?Hv|].
    rewrite (value_at_pick _ _ _ _ _ Hval Hv), (value_at_pick _ _ _ _ _ Hnext Hv).
    rewrite <- (alike_at_pick _ _ _ _ _ Halike Hv). unfold switch. cbn [fst snd].
    destruct (same_node_spec v v); [|easy]. specialize (Hle (if b then w1 else w0)). lra.
  Qed.
End Potential.
