(* What the claims say of nodes and edges, once they hold.

   The claims on a ladder compare each rung with what is reached beyond it. By induction along the
   ladder, its landing is the one best node. So an entry's offer is that of its one best edge. *)
From Cunningham Require Export Quantities.
Local Open Scope Q_scope.

Lemma or_absurd_holds {A} amount (x : option A) f :
  Forall (holds amount) (or_absurd x f) -> exists y, x = Some y /\ Forall (holds amount) (f y).
Proof. destruct x; [eauto|]. now intros H%Forall_inv%absurd_fails. Qed.

Lemma only_claim {A} (P : A -> Prop) q : Forall P [q] -> P q.
Proof. apply Forall_inv. Qed.

Section Claims.
  Context {F m cs n N eps w} (instance : is_instance F m cs n N eps w) (R : reading).
  Notation amount := (amount_in F m n N eps w R).
  Notation all_hold i := (Forall (holds (amount i))).
  Notation value := (edge_value F m n N eps R).
  Let n_large := n_covered instance.
  Let within k i : is_node F n (k, i) = true -> (0 <= i <= n)%Z :=
    node_within F n (n_not_negative instance) (k, i).

  Lemma of_nodes_hold k i claim : is_node F n (k, i) = true ->
    all_hold i (of_nodes F (w i) claim) -> all_hold i (claim k (member_owner F n (k, i))).
  Proof.
    intros Hnode Hall. unfold of_nodes in Hall. rewrite all_flat_map in Hall.
    destruct (or_absurd_holds _ _ _ (Hall k (node_letter F n _ Hnode))) as (b & Hb & Hclaim).
    rewrite (has_class instance i (within _ _ Hnode)) in Hb.
    apply local_here_agrees in Hb as <-; [|easy]. rewrite Hnode in Hclaim. now rewrite node_owner.
  Qed.

  Lemma of_switches_hold ask claim e : ask <> Ending -> In e (switches (member F n)) ->
    let i := home F e in
    all_hold i (of_switches F m (w i) ask claim) ->
    exists t, added (amount i) t == value e - node_value R (source e) /\
              all_hold i (claim (slot_of e) t).
  Proof.
    intros Hask He i (own & Hown & Hall)%or_absurd_holds. rewrite all_flat_map in Hall.
    pose proof (n_not_negative instance) as Hn. pose proof (switch_within F n Hn e He) as Hi.
    assert (Hslot : In (slot_of e) own).
    { rewrite (has_class instance i Hi) in Hown.
      apply (local_switches_slots F cs n i n_large Hn own Hown). now exists e. }
    apply Hall, or_absurd_holds in Hslot as (t & Ht & Hclaim). exists t. split; [|easy].
    now apply (added_advantage instance R ask i) with (own := own).
  Qed.

  Section Ladders.
    Variables (s : stage) (worst : bool) (who : owner -> bool).
    Hypothesis ladders_hold : forall i, (0 <= i <= n)%Z ->
      all_hold i (flat_map (ladder_claims F m (w i) s worst) (slots_of F who)).

    Definition is_better (a b : Q) : Prop := if worst then a < b else b < a.

    Lemma landing_best x k way lowest highest : In x (slots_of F who) ->
      entry_of F (fst x) (snd x) = Some (Fan k way lowest highest) ->
      forall ladder j u, rungs F n k way lowest highest j = ladder -> In u ladder ->
        u = landing (is_skipped w s x) (O, 0%Z) ladder \/
        is_better (ladder_value F m n N eps w R s x ladder) (rung_value F m n N eps R x u).
    Proof.
      intros Hx Hentry. induction ladder as [|first rest IH]; [easy|].
      intros j u (i & -> & Hi%within & Hown & Hrest)%rungs_cons Hu. unfold ladder_value.
      rewrite landing_cons. destruct (is_empty rest) eqn:Hlast.
      { apply is_empty_true in Hlast. rewrite Hlast in Hu. destruct Hu as [<-|[]]. now left. }
      generalize (proj1 (all_flat_map _ _ _) (ladders_hold i Hi) x Hx). unfold ladder_claims.
      rewrite Hentry, (has_class instance i Hi). intros (found & Hfound & Hclaim)%or_absurd_holds.
      apply local_rung_some in Hfound; [|easy]. cbv zeta in Hfound.
      rewrite Hown, <- Hrest in Hfound.
      destruct found as [| |is_last]; [easy| |].
      { destruct Hfound as [_ H%(f_equal (@length _))]. simpl in H. lia. }
      destruct Hfound as [_ <-]. rewrite Hlast in Hclaim. apply only_claim in Hclaim.
      specialize (IH _ u (eq_sym Hrest)). unfold is_skipped at 1 3. cbn [negb layer_of snd].
      destruct (is_among _ x); apply holds_more_than in Hclaim;
        rewrite !added_signed, added_rung_worth, (added_ladder R i s x _ _ _ _ _ Hentry) in Hclaim
          by easy;
        fold (after n way i) in Hclaim; rewrite <- Hrest in Hclaim;
        unfold is_better, ladder_value in *.
      - destruct Hu as [<-|Hu]; [right; destruct worst; lra|auto].
      - destruct Hu as [<-|[->|Hu]%IH]; [now left|right; destruct worst; lra..].
    Qed.

    Lemma of_offers_hold k i claim e : who (member_owner F n (k, i)) = true ->
      all_hold i (of_offers F m (w i) s k claim) -> In e (member_edges F n (k, i)) ->
      let best := edge_by F n w s (k, i) (label e) in
      (e = best \/ is_better (value best) (value e)) /\
      exists t, added (amount i) t == value best /\ all_hold i (claim (label e) t).
    Proof.
      intros Hwho Hall He%in_member_edges. generalize dependent (label e). intros j He.
      destruct (proj1 (in_labelled _ _ _ _ _) He) as (_ & _ & Hv & y & Hy & _).
      pose proof (owner_node _ _ _ Hv) as Hnode. pose proof (within _ _ Hnode) as Hi.
      assert (Hj : In j (labels F k)) by (apply in_labels; cbn [letter_of fst] in Hy; congruence).
      assert (Hx : In (k, j) (slots_of F who)).
      { apply in_slots_of. rewrite node_owner in Hwho by easy.
        split; [apply (node_letter F n _ Hnode)|easy]. }
      unfold of_offers in Hall. rewrite all_flat_map, (has_class instance i Hi) in Hall.
      apply Hall, or_absurd_holds in Hj as (b & Hb & Hclaim).
      rewrite <- (own_node_here F n i k Hnode) in He, Hv |- *. unfold local_has_edge in Hb.
      destruct (local_link _ _ _) as [l|] eqn:Hlink; [|easy].
      apply local_link_some in Hlink; [|easy..]. injection Hb as <-. split.
      - destruct l as [|u|layer]; [now rewrite Hlink in He| |].
        + left. unfold edge_by. rewrite (proj2 Hlink) in *. now destruct He as [<-|[]].
        + destruct Hlink as (k' & way & lowest & highest & Hentry & Hedges & Hsome).
          rewrite (edge_by_ladder _ _ _ _ Hedges Hsome). rewrite Hedges in He.
          apply in_map_iff in He as (u & <- & Hu).
          destruct (landing_best _ _ _ _ _ Hx Hentry _ _ u eq_refl Hu) as [->|H]; [now left|right].
          revert H. unfold is_better, ladder_value.
          destruct worst; rewrite !(fan_edge_value (w := w) R Signs i) by easy;
            apply Qplus_lt_r.
      - destruct l; [now rewrite Hlink in He|..];
          apply or_absurd_holds in Hclaim as (t & Ht & Hclaim); exists t;
          (split; [now apply (added_offer instance R Signs i)|easy]).
    Qed.
  End Ladders.
End Claims.
