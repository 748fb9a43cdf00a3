(* Cunningham's rule takes the marked edge. The second pointer of a word is on the last switch, so
   each layer knows which of its edges the rule meets before it goes round. Every rival is met
   after the mark: later in the same pass, or only after going round. *)
From Cunningham Require Export PivotsProofs.

Lemma behind_first e before later : ~ In e before -> behind e (before ++ e :: later) = later.
Proof.
  induction before as [|f before IH]; simpl; intros Hnew.
  - now destruct (same_edge_spec e e).
  - destruct (same_edge_spec e f) as [<-|]; tauto.
Qed.

Lemma behind_sorted F cs n last : is_ordered F cs n -> In last (switches (member F n)) ->
  let later := behind last (member_ordering F n) in
  StronglySorted (in_order F cs n) later /\
  forall f, In f (switches (member F n)) -> In f later <-> precedes F cs n last f.
Proof.
  intros Hordered Hlast. generalize (ordering_sorted _ _ _ Hordered) (in_ordering _ _ _ Hordered).
  destruct (in_split _ _ (in_ordering _ _ _ Hordered last Hlast)) as (before & later & ->).
  intros (Hbefore & Hlater & Hsorted)%sorted_around Hall. rewrite behind_first.
  2: { intros Hagain%Hbefore. now apply (precedes_irreflexive F cs n last), Hagain. }
  split; [easy|]. intros f Hf. split; [intros Hin; now apply Hlater|]. intros Hprecedes.
  destruct (in_app_or _ _ _ (Hall f Hf)) as [Hin|[<-|Hin]]; [| |easy];
    destruct (precedes_asymmetric _ _ _ _ _ Hprecedes); [now apply Hbefore|easy].
Qed.

Section Cunningham.
  Context {F m c n N eps} (checked : check F m Cunningham c = true) (covered : covers F m n N eps).
  Let cs := end_layers c.
  Let pivot_rule : Cunningham <> SwitchAll := ltac:(easy).

  Lemma wrapped_after_last last earlier w : is_reached F Cunningham c n (last :: earlier) w ->
    In last (switches (member F n)) /\
    forall f, In f (switches (member F n)) -> wrapped F cs n w f = false <-> precedes F cs n last f.
  Proof.
    pose proof (checked_nonnegative checked covered) as Hn.
    remember (last :: earlier) as past eqn:Hpast.
    intros Hreached. destruct Hreached as [|past v w Hv%reached_is_word _ Hsteps]; [easy|].
    destruct (word_step pivot_rule checked covered v Hv) as (e & He & Hstep).
    { eapply steps_to_iff, Hsteps. lia. }
    rewrite Hstep in Hpast. injection Hpast as -> _. split; [apply He|].
    intros f Hf%switch_within; [|easy]. unfold wrapped, is_wrapped, precedes.
    destruct (proj1 (steps_to_iff _ _ _) (Hsteps _ Hf)) as (_ & _ & <-). unfold remembered.
    rewrite (mark_points _ _ _ _ (checked_pivots pivot_rule checked covered v Hv) last He _ Hf).
    set (t := Tag _ _ _). rewrite <- (compare_with_spec F _ _ _ _ t (slot_of last)) by easy.
    fold cs. now destruct (compare_with _ _ _ _).
  Qed.

  Lemma nothing_wrapped w f : is_reached F Cunningham c n [] w -> In f (switches (member F n)) ->
    wrapped F cs n w f = false.
  Proof.
    pose proof (checked_nonnegative checked covered) as Hn. remember [] as past eqn:Hpast.
    intros Hreached. destruct Hreached as [w Hw Hstart|past v w Hv%reached_is_word _ Hsteps].
    - apply (never_wrapped _ _ _ _ (checked_pivots pivot_rule checked covered w Hw)).
      now intros i ?%Hstart%is_start_true.
    - destruct (word_step pivot_rule checked covered v Hv) as (e & _ & Hstep).
      + eapply steps_to_iff, Hsteps. lia.
      + now rewrite Hstep in Hpast.
  Qed.

  Lemma met_later w V e f : is_word c n w -> shows F n w V e -> improves V f ->
    f = e \/ if Bool.eqb (wrapped F cs n w f) (wrapped F cs n w e) then precedes F cs n e f
             else wrapped F cs n w f = true.
  Proof.
    intros Hw [Hmarks _ Hswitch Hlisted] Hf. specialize (Hswitch f Hf).
    pose proof (checked_pivots pivot_rule checked covered w Hw) as Hpivots.
    destruct (Hlisted f Hf) as [|[Hrival|Hlesser]]; [auto| |].
    - right. apply (comes_later_iff _ _ _ _ Hpivots), rival_later; [easy..| |easy].
      destruct (check_parts _ _ _ _ checked) as (_ & _ & Hrule & _).
      eapply passed, (all_symbols_true c n _ w Hrule Hw), switch_within; [apply Hpivots|easy].
    - now apply (none_lesser pivot_rule checked covered) in Hlesser.
  Qed.

  Lemma takes_mark past w V e :
    is_reached F Cunningham c n past w -> shows F n w V e -> cunningham (member F n) past V [e].
  Proof.
    intros Hreached Hshows. pose proof (reached_is_word _ _ _ _ _ _ Hreached) as Hw.
    pose proof (pivot_ordered _ _ _ _ (checked_pivots pivot_rule checked covered w Hw)) as Hordered.
    pose proof (fun f => met_later w V e f Hw Hshows) as Hlater.
    destruct Hshows as [_ He Hswitch _]. exists e. split; [easy|]. destruct past as [|last earlier].
    { apply (first_in_ordering _ _ _ Hordered); [easy..|]. intros f Hf. generalize (Hlater f Hf).
      now rewrite !(nothing_wrapped w) by auto. }
    destruct (wrapped_after_last _ _ _ Hreached) as [Hlast Hwrapped].
    destruct (behind_sorted _ _ _ last Hordered Hlast) as [Hsorted Hbehind].
    assert (Hunwrapped : forall f, improves V f ->
              In f (behind last (member_ordering F n)) <-> wrapped F cs n w f = false).
    { intros f Hf%Hswitch. now rewrite Hbehind, Hwrapped. }
    destruct (wrapped F cs n w e) eqn:Hround.
    - assert (Hall : forall f, improves V f ->
                       wrapped F cs n w f = true /\ (f = e \/ precedes F cs n e f)).
      { intros f [->|Hf]%Hlater; [auto|]. now destruct (wrapped F cs n w f); auto. }
      apply first_behind; [|apply (first_in_ordering _ _ _ Hordered); [easy..|apply Hall]].
      intros f Hin Hf. apply Hunwrapped in Hin; [|easy]. destruct (Hall f Hf). congruence.
    - apply first_in_front, (first_of_sorted _ _ _ _ Hsorted); [now apply Hunwrapped|easy|].
      intros f Hin Hf Hbefore. specialize (Hbefore (Hswitch f Hf) (Hswitch e He)).
      apply Hunwrapped in Hin; [|easy]. apply Hlater in Hf. rewrite Hin in Hf.
      apply (precedes_asymmetric _ _ _ _ _ Hbefore). now destruct Hf as [->|].
  Qed.
End Cunningham.

Theorem cunningham_sound : rule_is_sound Cunningham cunningham.
Proof.
  apply pivot_rule_sound; [easy|].
  intros F m c n N eps past w x e Hcheck Hcovers Hreached M Hshows _.
  exact (takes_mark Hcheck Hcovers past w _ e Hreached Hshows).
Qed.
