(* Every word of a well-formed automaton spells a state: a policy, a pointer and a flag. *)
From Cunningham Require Export AutomataProofs Pointers.

Lemma shape_eqb_true s t : shape_eqb s t = true -> s = t.
Proof.
  destruct s as [[a|] f], t as [[b|] g]; intros [Hf%eqb_prop H]%passed; simpl in *; try easy.
  - apply class_eqb_decides in H. congruence.
  - congruence.
Qed.

Lemma farther_capped cap d : farther cap (capped cap d) = capped cap (d + 1).
Proof.
  unfold farther, capped. destruct (Z.ltb_spec d cap); cbn [least]; [easy|].
  destruct (Z.ltb_spec (cap + 1) cap), (Z.ltb_spec (d + 1) cap); easy || lia.
Qed.

Section Shapes.
  Variables (F : family) (cs : ends) (n : Z) (word : Z -> symbol) (path : Z -> shape_state).
  Hypotheses (n_ok : 0 <= n) (ends_ok : 1 <= bottom_cap cs /\ 1 <= top_cap cs).
  Hypotheses (begins : path 0 = (None, false)) (stops : shape_accepting (path (n + 1)) = true).
  Hypothesis goes : forall i, 0 <= i <= n -> In (path (i + 1)) (shape_move F cs (word i) (path i)).

  Lemma shape_step i : 0 <= i <= n ->
    length (bits (word i)) = length (rows F) /\
    follows cs (fst (path i)) (symbol_class (word i)) = true /\
    mark_fits F (snd (path i)) (symbol_mark (word i)) = true /\
    path (i + 1) = (Some (symbol_class (word i)), snd (path i) || has_pointer (word i)).
  Proof.
    intros H%goes. unfold shape_move in H.
    destruct (Nat.eqb_spec (length (bits (word i))) (length (rows F))),
      (follows _ _ _), (mark_fits _ _ _); try easy. now destruct H as [<-|[]].
  Qed.

  Lemma neighbours i : 0 <= i < n ->
    let below := symbol_class (word i) in let above := symbol_class (word (i + 1)) in
    from_bottom above = farther (bottom_cap cs) (from_bottom below) /\
    from_top below = farther (top_cap cs) (from_top above).
  Proof.
    intros Hi. destruct (shape_step i) as (_ & _ & _ & Hpath); [lia|].
    destruct (shape_step (i + 1)) as (_ & Hfollows & _); [lia|]. rewrite Hpath in Hfollows.
    now apply passed in Hfollows as [?%distance_eqb_decides ?%distance_eqb_decides].
  Qed.

  Lemma classes_right i : 0 <= i <= n -> symbol_class (word i) = class_of cs n i.
  Proof.
    assert (Hzero : forall cap, 1 <= cap -> capped cap 0 = Exactly 0).
    { intros cap Hcap. unfold capped. destruct (Z.ltb_spec 0 cap); [easy|lia]. }
    assert (Hbottom : forall d, 0 <= d <= n - 1 + 1 ->
              from_bottom (symbol_class (word d)) = capped (bottom_cap cs) d).
    { apply layer_induction.
      - destruct (shape_step 0) as (_ & Hfollows & _); [lia|]. rewrite begins in Hfollows.
        rewrite Hzero by easy. now apply distance_eqb_decides.
      - intros d Hd IH. rewrite <- farther_capped, <- IH. apply neighbours. lia. }
    assert (Htop : forall d, 0 <= d <= n - 1 + 1 ->
              from_top (symbol_class (word (n - d))) = capped (top_cap cs) d).
    { apply layer_induction.
      - destruct (shape_step n) as (_ & _ & _ & Hpath); [lia|]. rewrite Hpath in stops.
        rewrite Hzero, Z.sub_0_r by easy. destruct (_ || _); [now apply distance_eqb_decides|easy].
      - intros d Hd IH. rewrite <- farther_capped, <- IH.
        replace (n - d) with (n - (d + 1) + 1) by lia. apply neighbours. lia. }
    intros Hi. unfold class_of. rewrite <- Hbottom, <- Htop by lia.
    replace (n - (n - i)) with i by lia. now destruct (symbol_class _).
  Qed.

  Lemma one_pointer : exists p flag, is_pointer F n p /\ forall i, 0 <= i <= n ->
    symbol_mark (word i) = if i =? snd p then Pointer (fst p) flag else Quiet.
  Proof.
    assert (H : forall m, 0 <= m <= n + 1 ->
      if snd (path m)
      then exists x j flag, choice_at F x <> None /\ 0 <= j < m /\ forall i, 0 <= i < m ->
             symbol_mark (word i) = if i =? j then Pointer x flag else Quiet
      else forall i, 0 <= i < m -> symbol_mark (word i) = Quiet).
    { apply layer_induction; [rewrite begins; simpl; lia|]. intros m Hm IH.
      destruct (shape_step m Hm) as (_ & _ & Hfits & ->). unfold has_pointer, mark_fits in *.
      destruct (symbol_mark (word m)) as [|x flag|] eqn:Hmark; [| |easy].
      - destruct (snd (path m)); simpl.
        + destruct IH as (x & j & flag & Hx & Hj & IH). exists x, j, flag.
          split; [easy|split; [lia|]]. intros i Hi.
          destruct (Z.eq_dec i m) as [->|]; [|apply IH; lia]. destruct (Z.eqb_spec m j); [lia|easy].
        + intros i Hi. destruct (Z.eq_dec i m) as [->|]; [easy|apply IH; lia].
      - destruct (choice_at F x) eqn:Hx, (snd (path m)); try easy. exists x, m, flag.
        split; [congruence|split; [lia|]]. intros i Hi.
        destruct (Z.eqb_spec i m) as [->|]; [easy|apply IH; lia]. }
    specialize (H (n + 1) ltac:(lia)). destruct (path (n + 1)) as [[cl|] []]; try easy.
    destruct H as (x & j & flag & Hx & Hj & H). exists (x, j), flag.
    split; [split; [easy|simpl; lia]|]. intros i Hi. apply H. lia.
  Qed.
End Shapes.

Theorem well_formed_true F cs M n word : well_formed F cs M = true ->
  0 <= n -> 1 <= bottom_cap cs /\ 1 <= top_cap cs -> accepts M n word ->
  exists s p flag, is_pointer F n p /\
                   forall i, 0 <= i <= n -> word i = spell_state F cs n s p flag i.
Proof.
  intros Hformed Hn Hcaps Haccepts.
  destruct (included_true _ _ _ _ shape_eqb_true _ _ _ Hformed Hn Haccepts)
    as (path & [Hbegins%eq_sym|[]] & Hends & Hgoes).
  destruct (one_pointer F cs n word path) as (p & flag & Hp & Hmarks); try easy.
  exists (fun v => bit (word (snd v)) (fst v)), p, flag. split; [easy|]. intros i Hi.
  unfold spell_state, spell, with_mark, plain, letters. cbn [symbol_class bits fst snd].
  rewrite <- Hmarks, <- (classes_right F cs n word path) by easy.
  assert (length (bits (word i)) = length (rows F)) as <-
    by now apply (shape_step F cs n word path).
  destruct (word i) as [cl l mk]. unfold bit. simpl. f_equal.
  apply (nth_ext _ _ false false); [now rewrite size_map, size_seq|].
  intros k Hk. now rewrite nth_map_seq.
Qed.
