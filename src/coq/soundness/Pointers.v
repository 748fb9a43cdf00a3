(* What the first check of the frame means: a word has the classes of its layers, and each of its
   two pointers is nowhere, or points at one layer. The check compares only neighbours, and the
   rest is an induction over the layers. *)
From Cunningham Require Export AutomataProofs ClassesProofs Frame.

(** * The tests of equality *)

Lemma setting_eqb_decides : decides setting_eqb.
Proof.
  intros [p s] [q t]. unfold setting_eqb. cbn [picks skips].
  rewrite passed_iff, (list_eqb_decides _ Nat.eqb_eq p), (list_eqb_decides _ slot_eqb_decides s).
  split; [now intros [-> ->]|now intros [= -> ->]].
Qed.

Lemma fan_eqb_decides : decides fan_eqb.
Proof. intros [x|] [y|]; simpl; try easy. rewrite (slot_eqb_decides x y). split; congruence. Qed.

Lemma tag_eqb_decides : decides tag_eqb.
Proof.
  intros [a j x] [b k y]. unfold tag_eqb. cbn [wraps tag_sweep tag_fan].
  rewrite !passed_iff, eqb_true_iff, Nat.eqb_eq, (fan_eqb_decides x y).
  split; [now intros [[-> ->] ->]|now intros [= -> -> ->]].
Qed.

Lemma pointer_eqb_decides : decides pointer_eqb.
Proof.
  intros [|s [|x j|]] [|t [|y k|]]; try easy; cbn [pointer_eqb spot_eqb];
    rewrite ?passed_iff, ?Nat.eqb_eq, (tag_eqb_decides s t); try (split; congruence).
  rewrite (slot_eqb_decides x y). split; [now intros [[-> ->] ->]|now intros [= -> -> ->]].
Qed.

(** * Pointers *)

(* What layer i knows of a pointer at the layer h. *)
Definition spot_at (h : Z) (x : slot) (choice : nat) (i : Z) : spot :=
  match i ?= h with Lt => Above | Eq => Here x choice | Gt => Below end.
Definition is_nowhere (n : Z) (p : Z -> pointer) : Prop := forall i, 0 <= i <= n -> p i = Nowhere.
Definition points_at (n : Z) (p : Z -> pointer) (t : tag) (h : Z) (x : slot) (choice : nat) :=
  forall i, 0 <= i <= n -> p i = Pointer t (spot_at h x choice i).
Definition is_pointer (n : Z) (p : Z -> pointer) : Prop :=
  is_nowhere n p \/ exists t h x choice, 0 <= h <= n /\ points_at n p t h x choice.

Lemma spot_here h x choice : spot_at h x choice h = Here x choice.
Proof. unfold spot_at. now rewrite Z.compare_refl. Qed.

Lemma spot_above h x choice i : i < h -> spot_at h x choice i = Above.
Proof. unfold spot_at. now intros ->. Qed.

Lemma spot_below h x choice i : h < i -> spot_at h x choice i = Below.
Proof. unfold spot_at. now intros ->%Z.lt_gt. Qed.

Section Chain.
  Variables (n : Z) (p : Z -> pointer).
  Hypothesis n_nonnegative : 0 <= n.
  Hypothesis begins : points Below (p 0) = false.
  Hypothesis goes_on : forall i, 0 <= i < n -> pointer_follows (p i) (p (i + 1)) = true.

  (* Up to layer m, the pointer may still point higher. *)
  Lemma pointer_so_far : forall m, 0 <= m -> m <= n ->
    is_nowhere m p \/ exists t h x choice, 0 <= h /\ points_at m p t h x choice.
  Proof.
    assert (Hmore : forall (P : Z -> Prop) m,
              (forall i, 0 <= i <= m -> P i) -> P (m + 1) -> forall i, 0 <= i <= m + 1 -> P i).
    { intros P m Hbelow Htop i Hi. destruct (Z.eq_dec i (m + 1)) as [->|]; [easy|].
      apply Hbelow. lia. }
    refine (natlike_ind _ _ _).
    - intros _. destruct (p 0) as [|t [|x choice|]] eqn:Hp; [left|right..|easy].
      2: exists t, 1, (O, O), O; split; [easy|].
      3: exists t, 0, x, choice; split; [easy|].
      all: intros i Hi; now replace i with 0 by lia.
    - unfold Z.succ. intros m Hm IH Hn. pose proof (goes_on m ltac:(lia)) as Hfollows.
      destruct IH as [Hall|(t & h & x & choice & Hh & Hall)]; [lia|..];
        rewrite Hall in Hfollows by lia.
      { left. refine (Hmore _ _ Hall _). now destruct (p (m + 1)). }
      right. exists t. destruct (Z.lt_ge_cases m h) as [Hhigher|Hpassed].
      + assert (Hmoved : forall h' y k, m < h' -> points_at m p t h' y k).
        { intros h' y k Hh' i Hi. rewrite Hall, !spot_above by lia. reflexivity. }
        rewrite spot_above in Hfollows by easy.
        destruct (p (m + 1)) as [|s [|y k|]] eqn:Hp; try easy;
          apply tag_eqb_decides in Hfollows as <-.
        * exists (m + 2), x, choice. split; [lia|]. refine (Hmore _ _ _ _); [apply Hmoved; lia|].
          now rewrite spot_above by lia.
        * exists (m + 1), y, k. split; [lia|]. refine (Hmore _ _ _ _); [apply Hmoved; lia|].
          now rewrite spot_here.
      + exists h, x, choice. split; [easy|]. refine (Hmore _ _ Hall _). rewrite spot_below by lia.
        unfold spot_at in Hfollows. destruct (Z.compare_spec m h); [|lia|];
          destruct (p (m + 1)) as [|s [| |]]; try easy; now apply tag_eqb_decides in Hfollows as <-.
  Qed.

  Lemma whole_pointer : points Above (p n) = false -> is_pointer n p.
  Proof.
    intros Hends. destruct (pointer_so_far n) as [|(t & h & x & choice & Hh & Hall)];
      [easy|easy|now left|].
    right. exists t, h, x, choice. split; [|easy]. destruct (Z.lt_ge_cases n h); [|easy].
    now rewrite Hall, spot_above in Hends by lia.
  Qed.
End Chain.

(** * Words *)

Lemma capped_farther cap d : farther cap (capped cap d) = capped cap (d + 1).
Proof.
  unfold farther, capped. destruct (Z.ltb_spec d cap); [easy|]. cbn [least].
  destruct (Z.ltb_spec (cap + 1) cap), (Z.ltb_spec (d + 1) cap); easy || lia.
Qed.

Lemma counted_distances cap n (f : Z -> distance) : 1 <= cap -> f 0 = Exactly 0 ->
  (forall d, 0 <= d < n -> f (d + 1) = farther cap (f d)) ->
  forall d, 0 <= d <= n -> f d = capped cap d.
Proof.
  intros Hcap Hfirst Hnext d Hd. apply (layer_induction (fun d => f d = capped cap d) (n - 1)).
  - unfold capped. destruct (Z.ltb_spec 0 cap); [easy|lia].
  - intros i Hi IH. rewrite Hnext, IH by lia. apply capped_farther.
  - lia.
Qed.

Record is_well_formed (cs : ends) (n : Z) (w : Z -> symbol) : Prop := {
  word_cap : 1 <= bottom_cap cs;
  word_classes : forall i, 0 <= i <= n -> symbol_class (w i) = class_of cs n i;
  word_mark : is_pointer n (fun i => mark (w i));
  word_previous : is_pointer n (fun i => previous (w i)) }.

Theorem well_formed_true cs spell M n letters :
  well_formed cs spell M = true -> 0 <= n -> accepts M n letters ->
  is_well_formed cs n (fun i => spell (letters i)).
Proof.
  unfold well_formed. list_checks.
  intros (Hbottom%Z.leb_le & Htop%Z.leb_le & Hfirst & Hall) Hn (state & Hzero & Hfinal & Harcs).
  set (w i := spell (letters i)).
  assert (Hbegins : may_begin (w 0) = true).
  { rewrite <- Hzero in Hfirst. exact (every_true _ _ Hfirst _ (Harcs 0 ltac:(lia))). }
  pose proof (fun i Hi => passed _ _ (every_true _ _
                (every_true _ _ Hall _ (arcs_listed _ _ _ (Harcs i Hi))) _ (Harcs i Hi))) as Harc.
  cbn [fst snd] in Harc.
  assert (Hends : may_end (w n) = true).
  { destruct (Harc n) as [H _]; [lia|]. now rewrite Hfinal, N.eqb_refl in H. }
  assert (Hfollows : forall i, 0 <= i < n -> follows cs (w i) (w (i + 1)) = true).
  { intros i Hi. destruct (Harc i) as [_ H]; [lia|].
    exact (every_true _ _ H _ (Harcs (i + 1) ltac:(lia))). }
  apply passed in Hbegins as [Hlowest%distance_eqb_decides [? ?]%negb_true_iff%orb_false_elim].
  apply passed in Hends as [Hhighest%distance_eqb_decides [? ?]%negb_true_iff%orb_false_elim].
  split; [easy|..].
  2, 3: apply whole_pointer; try assumption; now intros i [[_ ?]%passed ?]%Hfollows%passed.
  assert (Hclasses : forall i, 0 <= i < n ->
            class_follows cs (symbol_class (w i)) (symbol_class (w (i + 1))) = true).
  { now intros i [[? _]%passed _]%Hfollows%passed. }
  intros i Hi. unfold class_of.
  rewrite <- (counted_distances _ n (fun d => from_bottom (symbol_class (w d))) Hbottom Hlowest).
  - rewrite <- (counted_distances _ n (fun d => from_top (symbol_class (w (n - d)))) Htop).
    + replace (n - (n - i)) with i by lia. now destruct (symbol_class (w i)).
    + now rewrite Z.sub_0_r.
    + intros d Hd. replace (n - d) with (n - (d + 1) + 1) by lia.
      apply distance_eqb_decides. eapply passed, Hclasses. lia.
    + lia.
  - now intros d [?%distance_eqb_decides _]%Hclasses%passed.
  - easy.
Qed.

Lemma moving_throughout cs n w i :
  is_well_formed cs n w -> 0 <= i <= n -> is_moving (w i) = is_moving (w 0).
Proof.
  intros [_ _ [Hall|(t & h & x & choice & _ & Hall)] _] Hi; unfold is_moving;
    now rewrite (Hall i), (Hall 0) by lia.
Qed.
