(* The run makes one switch for each word of the invariant whose flag says "improving".

   Forwards, the rule stays within the invariant, and meets no word twice because the potential
   rises. Backwards from any such word, the potential falls or the pointer idles. It cannot idle
   for a whole round, so the way back ends at the first state. *)
From Cunningham Require Export Closure Potential Counts.

(* Induction along a strict order, where there are only finitely many keys. *)
Lemma finite_induction {X K} (dec : forall a b : K, {a = b} + {a <> b}) (key : X -> K) all
      (before : X -> X -> Prop) (P : X -> Prop) :
  (forall x y z, before x y -> before y z -> before x z) ->
  (forall x y, before x y -> key x <> key y) ->
  forall good : X -> Prop, (forall x, good x -> In (key x) all) ->
  (forall x, good x -> (forall y, good y -> before y x -> P y) -> P x) -> forall x, good x -> P x.
Proof.
  intros Htrans Hdiffer good Hall Hstep.
  enough (H : forall l x, good x -> (forall y, good y -> before y x -> In (key y) l) -> P x)
    by (intros; apply (H all); auto).
  intros l. induction l as [l IH] using (induction_ltof1 _ (@length K)). intros x Hx Hl.
  apply Hstep; [easy|]. intros y Hy Hyx.
  apply (IH (remove dec (key y) l)); [apply remove_length_lt; auto|easy|].
  intros z Hz Hzy. apply in_in_remove; eauto.
Qed.

Lemma word_dec (a b : list symbol) : {a = b} + {a <> b}.
Proof. repeat decide equality. Qed.

Section Walk.
  Variables (F : family) (cs : ends) (M : automaton symbol) (n : Z).
  Variables (earned : node -> Q) (m : model).
  Notation holds := (holds_state F cs n M).
  Notation value := (is_value (out F n) earned m).
  Notation improves := (improving Qlt (out F n)).
  Notation lower := (below F n earned m).
  Notation next := (next_pointer F cs n).
  Notation first := (first_pointer F n).
  Notation edges := (flat_map (edges_of F n)).

  Hypotheses (n_ok : 0 <= n) (n_large : least_n F <= n) (checked : invariant_ok F cs M = true).
  Hypothesis all_proper : forall s p flag, holds s p flag -> proper (out F n) earned m s.
  Hypothesis flags_right : forall s p flag val, holds s p flag -> value s val ->
    (points_up F n s val p <-> flag = true).

  (** * What the checks give *)

  Lemma checks : (1 <= bottom_cap cs /\ 1 <= top_cap cs) /\ chain next first (round F n) first /\
    well_formed F cs M = true /\ has_first F M = true /\
    closed_forwards F M = true /\ closed_backwards F M = true.
  Proof.
    generalize checked. unfold invariant_ok. list_checks.
    intros (Hbottom%Z.leb_le & Htop%Z.leb_le & Hsweeps & Hchoices & Hinclusions).
    repeat split; try easy. apply round_chain; try easy; [now destruct (sweeps F)|].
    intros sw Hsw%(every_true _ _ Hchoices). now destruct (sweep_choices sw).
  Qed.

  Lemma forwards s p flag : holds s p flag ->
    exists other, holds (policy_after F s p flag) (pointer_after F cs n p flag) other.
  Proof. apply step_forwards; (easy || apply checks). Qed.

  Lemma idle_pointer p : pointer_after F cs n p false = next p.
  Proof. unfold pointer_after. now destruct (rule F). Qed.

  Lemma holds_regular s p flag : holds s p flag -> regular (out F n) earned m s.
  Proof. intros H%all_proper. destruct m; apply H. Qed.

  Lemma one_flag s p flag other : holds s p flag -> holds s p other -> flag = other.
  Proof.
    intros Hflag Hother. destruct (holds_regular _ _ _ Hflag) as [[val Hval] _].
    apply eq_true_iff_eq.
    now rewrite <- (flags_right _ _ _ _ Hflag Hval), (flags_right _ _ _ _ Hother Hval).
  Qed.

  Lemma flagged_edge s p val : holds s p true -> value s val ->
    exists e, edges_of F n p = [e] /\ improves s val e /\ policy_after F s p true = switch s e.
  Proof.
    intros Hholds Hval.
    destruct (proj2 (flags_right _ _ _ _ Hholds Hval) eq_refl) as (e & He & Hup).
    exists e. repeat split; try easy. unfold edges_of, policy_after in *.
    destruct (choice_at _ _) as [c|]; [|easy]. destruct (listed _ _ _ c); congruence.
  Qed.

  Lemma idle_edges s p val : holds s p false -> value s val ->
    Forall (fun e => ~ improves s val e) (edges_of F n p).
  Proof.
    intros Hholds Hval. pose proof (flags_right _ _ _ _ Hholds Hval) as [Hidle _].
    unfold points_up, edges_of in *. destruct (choice_at _ _) as [c|]; [|easy].
    destruct (listed _ _ _ c); constructor; [|easy]. intros Hup. now discriminate Hidle; eauto.
  Qed.

  Lemma step_rises s p t q flag : holds s p true -> holds t q flag ->
    alike F n (policy_after F s p true) t -> lower s t.
  Proof.
    intros Hs Ht%holds_regular. destruct (holds_regular _ _ _ Hs) as [[val Hval] _].
    destruct (flagged_edge _ _ _ Hs Hval) as (e & _ & Hup & ->).
    apply (switch_below _ _ _ _ n_ok _ _ val); eauto using holds_regular.
  Qed.

  (** * The words of switches *)

  Definition word_of (s : policy) (p : pointer) : list symbol :=
    map (spell_state F cs n s p true) (layers n).

  Lemma word_alike s t p q : word_of s p = word_of t q -> alike F n s t.
  Proof.
    intros Hsame k i Hk Hi%in_layers. apply map_ext_in_iff with (a := i) in Hsame; [|easy].
    apply (f_equal (fun a => bit a k)) in Hsame. unfold spell_state in Hsame.
    now rewrite !bit_spell in Hsame.
  Qed.

  Lemma in_switching w :
    In w (switching_words M n) <-> exists s p, holds s p true /\ w = word_of s p.
  Proof.
    unfold switching_words. rewrite in_words by easy. split.
    - intros (word & -> & [Haccepts Hbusy]%switching_accepts).
      apply (decode F cs) in Haccepts as (s & p & flag & Hholds & Hword); [|easy || apply checks..].
      pose proof Hholds as [[_ Hp] _]. specialize (Hbusy _ Hp). rewrite Hword in Hbusy by easy.
      unfold is_idle in Hbusy. simpl in Hbusy. rewrite Z.eqb_refl in Hbusy. destruct flag; [|easy].
      exists s, p. split; [easy|]. apply map_ext_in. intros i Hi%in_layers. auto.
    - intros (s & p & [_ Haccepts] & ->). eexists. split; [reflexivity|].
      apply switching_accepts. split; [easy|]. intros i _. unfold is_idle. simpl.
      now destruct (i =? snd p).
  Qed.

  Lemma potential_induction (upwards : bool) (P : policy -> pointer -> Prop) :
    (forall s p, holds s p true ->
       (forall t q, holds t q true -> (if upwards then lower s t else lower t s) -> P t q) ->
       P s p) ->
    forall s p, holds s p true -> P s p.
  Proof.
    intros Hstep s p.
    apply (finite_induction word_dec (fun x => word_of (fst x) (snd x)) (switching_words M n)
             (fun x y => if upwards then lower (fst y) (fst x) else lower (fst x) (fst y))
             (fun x => P (fst x) (snd x))) with (good := fun x => holds (fst x) (snd x) true)
             (x := (s, p)).
    - destruct upwards; eauto using below_trans.
    - intros x y Hlower Halike%word_alike.
      destruct upwards; apply below_unlike in Hlower; auto using alike_sym.
    - intros x Hx. apply in_switching. eauto.
    - intros x Hx IH. apply Hstep; [easy|]. intros t q. apply (IH (t, q)).
  Qed.

  (* The word is that of a switch which the rule makes, from this policy and pointer on. *)
  Inductive ahead : policy -> pointer -> list symbol -> Prop :=
  | ahead_now s p : holds s p true -> ahead s p (word_of s p)
  | ahead_later s p flag w : holds s p flag ->
      ahead (policy_after F s p flag) (pointer_after F cs n p flag) w -> ahead s p w.

  Lemma ahead_step s p flag w : holds s p flag ->
    ahead s p w <-> flag = true /\ w = word_of s p \/
                    ahead (policy_after F s p flag) (pointer_after F cs n p flag) w.
  Proof.
    intros Hholds. split; [|intros [[-> ->]|]; econstructor; now eauto].
    inversion 1 as [? ? Hother|? ? ? ? Hother]; subst;
      rewrite (one_flag _ _ _ _ Hholds Hother); auto.
  Qed.

  Lemma ahead_alike s p w : ahead s p w -> forall t, alike F n s t -> ahead t p w.
  Proof.
    induction 1 as [s p Hholds|s p flag w Hholds _ IH]; intros t Halike;
      apply (holds_alike _ _ _ _ _ _ _ _ Halike) in Hholds.
    - replace (word_of s p) with (word_of t p); [now constructor|].
      apply map_ext_in. intros i Hi%in_layers. apply spell_alike; auto using alike_sym.
    - apply (ahead_later _ _ _ _ Hholds), IH. unfold policy_after.
      destruct (choice_at _ _), flag; try easy. intros k i Hk Hi. unfold switch. now rewrite Halike.
  Qed.

  Lemma ahead_higher s p w : ahead s p w ->
    exists t q, holds t q true /\ w = word_of t q /\ (t = s \/ lower s t).
  Proof.
    induction 1 as [s p Hholds|s p [] w Hholds _ (t & q & Ht & -> & Hhigher)];
      [exists s, p; auto| |exists t, q; auto].
    destruct (forwards _ _ _ Hholds) as [flag Hnext].
    pose proof (step_rises _ _ _ _ _ Hholds Hnext ltac:(easy)). exists t, q.
    destruct Hhigher as [->|]; eauto 6 using below_trans.
  Qed.

  (** * Backwards *)

  Theorem reached s p : holds s p true -> forall w, ahead s p w -> ahead (start F n) first w.
  Proof.
    revert s p. refine (potential_induction false _ _).
    intros s p Hholds IH w Hw.
    (* Either we are done, or the pointer has idled for any number of steps. *)
    assert (Hidle : forall steps, ahead (start F n) first w \/ exists q l flag,
              length l = steps /\ chain next q l p /\ holds s q flag /\ ahead s q w /\
              (l <> [] -> flag = false)).
    { induction steps as [|steps [|(q & l & flag & <- & Hchain & Hq & Hahead & _)]];
        [right; now exists p, [], true|auto|].
      destruct (step_backwards F cs n n_ok n_large (proj1 checks) M ltac:(apply checks) s q flag)
        as [[Halike ->]|(t & r & switches & Hr & <- & Halike)];
        [apply checks|easy|left; eauto using ahead_alike|].
      assert (Hearlier : ahead t r w) by eauto using ahead_later, ahead_alike, alike_sym.
      destruct switches; [left; eauto using step_rises|right].
      rewrite idle_pointer in Hchain. exists r, (r :: l), false.
      split; [easy|]. split; [easy|]. eauto using holds_alike, ahead_alike. }
    destruct (Hidle (length (round F n)))
      as [|(q & l & flag & Hl & Hchain & Hq & _ & Hflag)]; [easy|].
    destruct checks as (_ & Hround & _).
    destruct (in_split _ _ (in_round _ _ _ (proj1 Hq))) as (before & after & Hsplit).
    rewrite Hsplit in Hround, Hl. apply chain_split in Hround as [Hbefore Hafter].
    assert (p = q) as <-.
    { apply (chain_end next l (q :: after ++ before) q); [|easy|split; eauto using chain_app].
      rewrite Hl. simpl. rewrite !size_app. simpl. lia. }
    rewrite Hflag in Hq; [discriminate (one_flag _ _ _ _ Hholds Hq)|now destruct l, before].
  Qed.

  (** * Forwards *)

  (* The rule's queue, as the pointers of a whole round from p on. *)
  Definition is_queue (p : pointer) (l : list pointer) : Prop :=
    chain next p l p /\ l <> [] /\ (rule F = Bland -> p = first).
  (* The rule has a run from here, with one switch for each word that lies ahead. *)
  Definition runs_ahead (s : policy) (p : pointer) (l : list pointer) : Prop :=
    exists switches ws, run value improves switched (rule F) s (edges l) switches /\
      Forall (proper (out F n) earned m) (visited s switches) /\
      length ws = length switches /\ NoDup ws /\ forall w, In w ws <-> ahead s p w.

  Lemma queue_turned p before q after e : is_queue p (before ++ q :: after) ->
    edges_of F n q = [e] -> exists l, is_queue (pointer_after F cs n q true) l /\
                                      edges l = requeue (rule F) (edges before) e (edges after).
  Proof.
    unfold is_queue, pointer_after. intros (Hchain & Hsome & Hfirst) He. destruct (rule F).
    - exists (after ++ before ++ [q]). rewrite !flat_map_app. simpl. rewrite He.
      repeat split; [eapply chain_turn, Hchain|now destruct after, before|easy].
    - exists (before ++ q :: after). rewrite flat_map_app, <- Hfirst by easy. simpl. now rewrite He.
  Qed.

  (* The pointer passes the whole list idly, or stops at a first flag. *)
  Lemma scan s l z : forall p flag, holds s p flag -> chain next p l z ->
    Forall (fun q => holds s q false) l \/
    exists before q after, l = before ++ q :: after /\ Forall (fun q => holds s q false) before /\
                           holds s q true /\ forall w, ahead s p w <-> ahead s q w.
  Proof.
    induction l as [|q l IH]; intros p flag Hholds Hchain; [auto|]. destruct Hchain as [-> Hchain].
    destruct flag; [right; now exists [], q, l|].
    destruct (forwards _ _ _ Hholds) as [flag Hnext]. rewrite idle_pointer in Hnext.
    destruct (IH _ _ Hnext Hchain) as [|(before & r & after & -> & Hidle & Hr & Hahead)]; [auto|].
    right. exists (q :: before), r, after. split; [easy|]. split; [auto|]. split; [easy|]. intros w.
    rewrite (ahead_step _ _ _ _ Hholds), idle_pointer, <- Hahead. simpl. intuition easy.
  Qed.

  Lemma nothing_ahead s p l w : chain next p l p -> l <> [] ->
    Forall (fun q => holds s q false) l -> ~ ahead s p w.
  Proof.
    intros Hchain Hsome Hidle Hahead. rewrite Forall_forall in Hidle.
    assert (Hin : In p l) by (destruct l; [easy|left; symmetry; apply Hchain]).
    pose proof (fun q => chain_closed _ _ _ q Hchain) as Hclosed. clear Hchain.
    induction Hahead as [s p Hholds|s p flag w Hholds _ IH];
      pose proof (one_flag _ _ _ _ Hholds (Hidle _ Hin)); [easy|].
    subst flag. rewrite idle_pointer in IH. auto.
  Qed.

  (* One switch: a run goes on from here if one does from behind each flagged pointer. *)
  Lemma runs_on s p flag l : holds s p flag -> is_queue p l ->
    (forall q l', holds s q true -> is_queue (pointer_after F cs n q true) l' ->
                  runs_ahead (policy_after F s q true) (pointer_after F cs n q true) l') ->
    runs_ahead s p l.
  Proof.
    intros Hholds Hqueue Hlater. destruct (holds_regular _ _ _ Hholds) as [[val Hval] _].
    assert (Hpassed : forall l, Forall (fun q => holds s q false) l ->
                                Forall (fun e => ~ improves s val e) (edges l)).
    { induction 1; [constructor|]. apply Forall_app. auto using idle_edges. }
    destruct (scan _ _ _ _ _ Hholds (proj1 Hqueue))
      as [Hidle|(before & q & after & -> & Hidle & Hq & Hahead)].
    - exists [], []. split; [apply run_stop with val; auto|]. split; [simpl; eauto|].
      repeat split; [constructor|easy|]. apply (nothing_ahead _ _ l); (easy || apply Hqueue).
    - destruct (flagged_edge _ _ _ Hq Hval) as (e & He & Hup & Hswitch).
      destruct (queue_turned _ _ _ _ _ Hqueue He) as (l & Hl & Hedges).
      destruct (Hlater _ _ Hq Hl) as (switches & ws & Hrun & Hproper & Hsize & Hdistinct & Hws).
      exists (e :: switches), (word_of s q :: ws). split; [|split; [|split; [|split]]].
      + rewrite flat_map_app. simpl. rewrite He. rewrite Hedges in Hrun.
        eapply run_switch with (val := val); eauto.
      + rewrite Hswitch in Hproper. simpl. eauto.
      + simpl. congruence.
      + constructor; [|easy]. intros (t & r & Ht & Halike%word_alike & Hhigher)%Hws%ahead_higher.
        destruct (forwards _ _ _ Hq) as [other Hnext].
        pose proof (step_rises _ _ _ _ _ Hq Hnext ltac:(easy)). revert Halike.
        apply (below_unlike _ _ earned m n_ok). destruct Hhigher as [->|]; eauto using below_trans.
      + intros w. rewrite Hahead, (ahead_step _ _ _ _ Hq), <- Hws. simpl. intuition auto.
  Qed.

  Lemma runs_from s p flag l : holds s p flag -> is_queue p l -> runs_ahead s p l.
  Proof.
    intros Hholds Hqueue. apply (runs_on _ _ _ _ Hholds Hqueue). intros q l' Hq. revert l'.
    clear Hholds Hqueue. revert s q Hq. refine (potential_induction true _ _).
    intros s q Hq IH l' Hl'. destruct (forwards _ _ _ Hq) as [other Hnext].
    apply (runs_on _ _ _ _ Hnext Hl'). intros r l'' Hr. apply (IH _ _ Hr).
    now apply (step_rises _ _ _ _ _ Hq Hr).
  Qed.

  Theorem walk_counts : NoDup (switching_words M n) ->
    proper_run F n earned m (Z.of_nat (length (switching_words M n))).
  Proof.
    intros Hall. destruct (first_state F cs n n_ok n_large (proj1 checks) M) as [flag Hfirst];
      [apply checks..|].
    destruct (runs_from _ _ _ (round F n) Hfirst)
      as (switches & ws & Hrun & Hproper & Hsize & Hdistinct & Hws).
    { split; [apply checks|]. split; [|easy]. pose proof (in_round _ _ _ (proj1 Hfirst)).
      now destruct (round F n). }
    rewrite round_ordering in Hrun. exists switches. split; [easy|]. split; [|easy].
    rewrite <- Hsize. f_equal. apply Nat.le_antisymm; apply NoDup_incl_length; try easy; intros w.
    - intros (s & p & Hholds & -> & _)%Hws%ahead_higher. apply in_switching. eauto.
    - intros (s & p & Hholds & ->)%in_switching. apply Hws, (reached _ _ Hholds). now constructor.
  Qed.
End Walk.
