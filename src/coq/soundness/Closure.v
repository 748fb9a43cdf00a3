(* The invariant has the first state, and is closed under the rule's step in both directions. *)
From Cunningham Require Export Shapes.

Lemma hop_eqb_true g h : hop_eqb g h = true -> g = h.
Proof.
  destruct g as [x a], h as [y b]. intros [Hstride Hslot%slot_eqb_decides]%passed.
  simpl in *. subst y. now destruct a, b.
Qed.

Lemma partner_eqb_true s t : partner_eqb s t = true -> s = t.
Proof.
  destruct s, t; try easy. now intros [[->%N.eqb_eq ->%hop_eqb_true]%passed ->%eqb_prop]%passed.
Qed.

Section Steps.
  Variables (F : family) (cs : ends) (n : Z).

  (* One step from the policy s and the pointer p, if the flag says whether p's edge improves. *)
  Definition policy_after (s : policy) (p : pointer) (flag : bool) : policy :=
    match flag, choice_at F (fst p) with
    | true, Some c => switch s (choice_letter c, snd p, choice_label c)
    | _, _ => s
    end.
  Definition pointer_after (p : pointer) (flag : bool) : pointer :=
    match rule F with
    | Cunningham => next_pointer F cs n p
    | Bland => if flag then first_pointer F n else next_pointer F cs n p
    end.

  Hypotheses (n_ok : 0 <= n) (n_large : least_n F <= n).
  Hypothesis ends_ok : 1 <= bottom_cap cs /\ 1 <= top_cap cs.
  Notation spelt := (spell_state F cs n).

  Lemma has_pointer_spelt s p flag i : has_pointer (spelt s p flag i) = (i =? snd p).
  Proof. unfold has_pointer. simpl. now destruct (i =? snd p). Qed.

  Lemma lands_true g s p flag : lands g (spelt s p flag (snd p)) = true ->
    fst p = fst g /\ match snd g with ToBottom => snd p = 0 | ToTop => snd p = n | _ => True end.
  Proof.
    unfold lands. simpl. rewrite Z.eqb_refl, is_bottom_true, is_top_true by easy.
    intros [Hslot%slot_eqb_decides Hend]%passed. split; [easy|].
    destruct (snd g); try easy; apply Z.eqb_eq in Hend; lia.
  Qed.

  Lemma is_first_true s p flag : is_pointer F n p ->
    (forall i, 0 <= i <= n -> is_first F (spelt s p flag i) = true) ->
    alike F n s (start F n) /\ p = first_pointer F n.
  Proof.
    intros [_ Hp] Hfirst. split.
    - intros k i Hk [_ Hbits]%Hfirst%passed.
      apply every_true with (x := k) in Hbits; [|apply in_seq; lia].
      destruct (local_start _ _ k) as [b|] eqn:Hb; [|easy]. apply eqb_prop in Hbits.
      rewrite (local_start_agrees _ _ _ _ n_large _ _ Hb), Hbits. symmetry. now apply bit_spell.
    - apply Hfirst, passed in Hp as [[Hslot Hend]%lands_true _]. destruct p as [x i].
      unfold first_pointer, land, enter in *. destruct (upwards _); simpl in *; congruence.
  Qed.

  (* The second word follows the first, by the hop g and with these carries. *)
  Definition is_step (g : hop) (carry : Z -> bool) (first second : Z -> symbol) : Prop :=
    carry 0 = false /\ forall i, 0 <= i <= n ->
      steps_to F g (carry i) (first i) (second i) = true /\
      carry (i + 1) = carry_out g (first i) (second i).

  Lemma step_policy g carry s p flag t q other :
    is_step g carry (spelt s p flag) (spelt t q other) -> alike F n (policy_after s p flag) t.
  Proof.
    intros [_ Hstep] k i Hk [[_ Hbits%bits_eqb_decides]%passed _]%Hstep.
    rewrite <- (bit_spell F cs n t (snd q) (Pointer (fst q) other) i k Hk).
    unfold bit. fold (spelt t q other). rewrite <- Hbits.
    pose proof (bit_spell F cs n s (snd p) (Pointer (fst p) flag) i k Hk) as Hold.
    unfold bits_after, policy_after. cbn [spell_state spell with_mark symbol_mark].
    destruct (i =? snd p) eqn:Hi, flag, (choice_at F (fst p)) as [c|]; try easy;
      unfold switch, same_node; cbn [fst snd]; rewrite Hi.
    - unfold letters. rewrite nth_map_seq, andb_true_r by easy. now destruct (k =? _)%nat.
    - now rewrite andb_false_r.
  Qed.

  Lemma step_pointer g carry s p flag t q other : is_pointer F n p -> is_pointer F n q ->
    is_step g carry (spelt s p flag) (spelt t q other) -> pointer_after p flag = q.
  Proof.
    intros [_ Hp] [_ Hq] [Hnone Hstep].
    assert (Hcarry : forall i, 0 <= i <= n -> carry i = true ->
              carry_out g (spelt s p flag (i - 1)) (spelt t q other (i - 1)) = true).
    { intros i Hi Hset. assert (i <> 0) by congruence.
      destruct (Hstep (i - 1)) as [_ <-]; [lia|]. now rewrite Z.sub_add. }
    generalize (proj1 (Hstep _ Hp)) (proj1 (Hstep _ Hq)). unfold steps_to. list_checks.
    intros (Hat_p & _ & _ & Hleaves & _) (Hat_q & Hlands & _).
    apply lands_true in Hlands as [Hslot Hend].
    unfold leaves in Hleaves. simpl in Hleaves. rewrite Z.eqb_refl in Hleaves.
    apply hop_eqb_true in Hleaves. transitivity (land n g (snd p)).
    { rewrite <- Hleaves. unfold pointer_after, rule_hop, first_pointer.
      destruct (rule F), flag; now rewrite ?land_enter. }
    apply injective_projections; [easy|]. unfold carry_out, land in *. cbn [snd].
    rewrite !has_pointer_spelt, Z.eqb_refl in Hat_p, Hat_q. destruct (snd g); try easy.
    - now apply eqb_prop, Z.eqb_eq, eq_sym in Hat_q.
    - apply eqb_prop, Hcarry in Hat_q; [|easy]. rewrite has_pointer_spelt, Z.eqb_eq in Hat_q. lia.
    - apply eqb_prop, Hcarry in Hat_p; [|easy]. now rewrite has_pointer_spelt, Z.eqb_eq in Hat_p.
  Qed.

  Lemma is_step_same g carry a b a' b' : is_step g carry a b ->
    (forall i, 0 <= i <= n -> a i = a' i) -> (forall i, 0 <= i <= n -> b i = b' i) ->
    is_step g carry a' b'.
  Proof. intros [Hnone Hstep] Ha Hb. split; [easy|]. intros i Hi. rewrite <- Ha, <- Hb; auto. Qed.

  (** * What the inclusions say *)

  Variable M : automaton symbol.

  Section Path.
    Variables (forwards : bool) (word : Z -> symbol) (path : Z -> partner).
    Hypothesis goes :
      forall i, 0 <= i <= n -> In (path (i + 1)) (partner_move F M forwards (word i) (path i)).

    Lemma path_of_first : path 0 = First -> forall i, 0 <= i <= n -> is_first F (word i) = true.
    Proof.
      intros Hbegins. assert (Hstays : forall i, 0 <= i <= n + 1 -> path i = First).
      { apply layer_induction; [easy|]. intros i Hmove%goes IH. rewrite IH in Hmove. simpl in Hmove.
        destruct (is_first F _); [now destruct Hmove as [<-|[]]|easy]. }
      intros i Hi. pose proof (goes i Hi) as Hmove. rewrite (Hstays i) in Hmove by lia.
      simpl in Hmove. now destruct (is_first F _).
    Qed.

    Lemma path_of_partner g : path 0 = Partner 0 g false ->
      partner_accepting M (path (n + 1)) = true -> exists other carry, accepts M n other /\
      is_step g carry (if forwards then word else other) (if forwards then other else word).
    Proof.
      intros Hbegins Hends.
      set (state i := match path i with Partner q _ _ => q | First => 0%N end).
      set (carry i := match path i with Partner _ _ c => c | First => false end).
      set (fits i x := let a := if forwards then word i else x in
                       let b := if forwards then x else word i in
                       In (x, state (i + 1)) (arcs_from M (state i)) /\
                       steps_to F g (carry i) a b = true /\ carry (i + 1) = carry_out g a b).
      assert (Hnext : forall i, 0 <= i <= n -> path i = Partner (state i) g (carry i) ->
                path (i + 1) = Partner (state (i + 1)) g (carry (i + 1)) /\ exists x, fits i x).
      { intros i Hmove%goes Hi. rewrite Hi in Hmove.
        apply in_flat_map in Hmove as ([x q] & Harc & Hmove). cbn [fst snd] in Hmove.
        destruct (steps_to _ _ _ _ _) eqn:Hsteps in Hmove; [|easy]. destruct Hmove as [Hmove|[]].
        assert (state (i + 1) = q) as <- by (unfold state; now rewrite <- Hmove).
        split; [|exists x; split; [easy|split; [easy|]]]; unfold carry at 1; now rewrite <- Hmove. }
      assert (Hstays : forall i, 0 <= i <= n + 1 -> path i = Partner (state i) g (carry i)).
      { apply layer_induction; [unfold state, carry; now rewrite Hbegins|]. apply Hnext. }
      destruct (choose_by_layer (word 0) fits n n_ok) as (other & Hfits).
      { intros i Hi. apply Hnext, Hstays; lia. }
      exists other, carry. split.
      - exists state. split; [unfold state; now rewrite Hbegins|]. split; [|apply Hfits].
        rewrite Hstays in Hends by lia. now apply N.eqb_eq.
      - split; [unfold carry; now rewrite Hbegins|]. intros i [_ H]%Hfits. now destruct forwards.
    Qed.
  End Path.

  Definition holds_state (s : policy) (p : pointer) (flag : bool) : Prop :=
    is_pointer F n p /\ accepts M n (spelt s p flag).

  Lemma holds_alike s t p flag : alike F n s t -> holds_state s p flag -> holds_state t p flag.
  Proof.
    intros Halike [Hp Haccepts]. split; [easy|]. apply (accepts_same _ _ _ _ Haccepts).
    intros i. now apply spell_alike.
  Qed.

  Hypothesis formed : well_formed F cs M = true.

  Lemma decode word : accepts M n word ->
    exists s p flag, holds_state s p flag /\ forall i, 0 <= i <= n -> word i = spelt s p flag i.
  Proof.
    intros Haccepts.
    destruct (well_formed_true _ _ _ _ _ formed n_ok ends_ok Haccepts)
      as (s & p & flag & Hp & Hword).
    exists s, p, flag. repeat split; try apply Hp; eauto using accepts_same.
  Qed.

  Theorem step_forwards s p flag : closed_forwards F M = true -> holds_state s p flag ->
    exists next, holds_state (policy_after s p flag) (pointer_after p flag) next.
  Proof.
    intros Hclosed [Hp Haccepts].
    destruct (included_true _ _ _ _ partner_eqb_true _ _ _ Hclosed n_ok Haccepts)
      as (path & (g & Hbegins%eq_sym & _)%in_map_iff & Hends & Hgoes).
    destruct (path_of_partner _ _ _ Hgoes _ Hbegins Hends)
      as (other & carry & (t & q & next & Hholds & Hother)%decode & Hstep).
    apply (is_step_same _ _ _ _ (spelt s p flag) (spelt t q next)) in Hstep; [|easy..].
    exists next. rewrite (step_pointer _ _ _ _ _ _ _ _ Hp (proj1 Hholds) Hstep).
    apply (holds_alike t); [|easy]. eapply alike_sym, step_policy, Hstep.
  Qed.

  Theorem step_backwards t q next : closed_backwards F M = true -> holds_state t q next ->
    alike F n t (start F n) /\ q = first_pointer F n \/
    exists s p flag, holds_state s p flag /\ pointer_after p flag = q /\
                     alike F n (policy_after s p flag) t.
  Proof.
    intros Hclosed [Hq Haccepts].
    destruct (included_true _ _ _ _ partner_eqb_true _ _ _ Hclosed n_ok Haccepts)
      as (path & [Hbegins%eq_sym|(g & Hbegins%eq_sym & _)%in_map_iff] & Hends & Hgoes).
    - left. apply (is_first_true _ _ _ Hq (path_of_first _ _ _ Hgoes Hbegins)).
    - right. destruct (path_of_partner _ _ _ Hgoes _ Hbegins Hends)
        as (other & carry & (s & p & flag & Hholds & Hother)%decode & Hstep).
      apply (is_step_same _ _ _ _ (spelt s p flag) (spelt t q next)) in Hstep; [|easy..].
      exists s, p, flag. split; [easy|]. split; [|eapply step_policy, Hstep].
      apply (step_pointer _ _ _ _ _ _ _ _ (proj1 Hholds) Hq Hstep).
  Qed.

  Lemma all_lengths_accepts : accepts (all_lengths F) n (fun _ => tt).
  Proof.
    set (last := S (Z.to_nat (least_n F))). exists (fun i => N.of_nat (Nat.min (Z.to_nat i) last)).
    split; [easy|]. split; [cbn [final all_lengths]; lia|]. intros i Hi.
    unfold arcs_from, all_lengths. cbn [arcs]. fold last. rewrite nth_map_seq by lia.
    left. f_equal. lia.
  Qed.

  Theorem first_state : has_first F M = true ->
    exists flag, holds_state (start F n) (first_pointer F n) flag.
  Proof.
    intros Hfirst.
    destruct (included_true _ _ _ _ (fun p q => proj1 (N.eqb_eq p q)) _ _ _ Hfirst n_ok
                all_lengths_accepts) as (state & [Hbegins|[]] & Hends%N.eqb_eq & Hgoes).
    destruct (choose_by_layer (plain F cs n (start F n) 0)
                (fun i a => In (a, state (i + 1)) (arcs_from M (state i)) /\ is_first F a = true)
                n n_ok) as (word & Hword).
    { intros i ([a q] & <- & H%filter_In)%Hgoes%in_map_iff. now exists a. }
    destruct (decode word) as (s & p & flag & Hholds & Hspelt).
    { exists state. repeat split; try easy. apply Hword. }
    destruct (is_first_true s p flag (proj1 Hholds)) as [Halike <-].
    { intros i Hi. rewrite <- Hspelt by easy. now apply Hword. }
    eauto using holds_alike.
  Qed.
End Steps.
