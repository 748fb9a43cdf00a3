(* The pointer goes round through the family's ordering. *)
From Cunningham Require Export Spelling Invariant.

Lemma flat_map_flat {A B C} (f : B -> list C) (g : A -> list B) l :
  flat_map f (flat_map g l) = flat_map (fun x => flat_map f (g x)) l.
Proof. induction l as [|x l IH]; simpl; [easy|]. now rewrite flat_map_app, IH. Qed.

Lemma flat_map_map {A B C} (f : B -> list C) (g : A -> B) l :
  flat_map f (map g l) = flat_map (fun x => f (g x)) l.
Proof. induction l as [|x l IH]; simpl; congruence. Qed.

Section Chains.
  Context {A : Type} (next : A -> A).
  (* From x, the function next passes through exactly this list and then comes to z. *)
  Fixpoint chain (x : A) (l : list A) (z : A) : Prop :=
    match l with [] => x = z | y :: rest => x = y /\ chain (next y) rest z end.

  Lemma chain_app l m y z : forall x, chain x l y -> chain y m z -> chain x (l ++ m) z.
  Proof.
    induction l as [|a l IH]; simpl; intros x Hl Hm; [now subst|]. split; [|apply IH]; easy.
  Qed.

  Lemma chain_split l y m z :
    forall x, chain x (l ++ y :: m) z -> chain x l y /\ chain (next y) m z.
  Proof. induction l as [|a l IH]; simpl; intros x [-> H]; [easy|]. apply IH in H. tauto. Qed.

  Lemma chain_turn x l y m : chain x (l ++ y :: m) x -> chain (next y) (m ++ l ++ [y]) (next y).
  Proof. intros [Hl Hm]%chain_split. eapply chain_app, chain_app; now eauto. Qed.

  Lemma chain_end l : forall m x y z, length l = length m -> chain x l y -> chain x m z -> y = z.
  Proof.
    induction l as [|a l IH]; intros [|b m] x y z [=]; simpl; [congruence|].
    intros [<- ?] [<- ?]. eauto.
  Qed.

  Lemma chain_closed x l y : chain x l x -> In y l -> In (next y) l.
  Proof.
    intros Hchain (before & after & ->)%in_split.
    destruct (chain_split _ _ _ _ _ Hchain) as [_ Hafter]. destruct after as [|z after].
    - rewrite Hafter. destruct before; left; symmetry; apply Hchain.
    - destruct Hafter as [-> _]. apply in_or_app. simpl. auto.
  Qed.

  (* Pieces, each of which leads to the entry of the next. *)
  Lemma chain_pieces (entry : nat -> A) (piece : nat -> list A) size :
    (forall j, (j < size)%nat -> chain (entry j) (piece j) (entry (S j))) ->
    chain (entry O) (flat_map piece (seq 0 size)) (entry size).
  Proof.
    induction size as [|size IH]; intros H; [easy|]. rewrite seq_S, flat_map_app.
    eapply chain_app; [auto|]. simpl. rewrite app_nil_r. auto.
  Qed.
End Chains.

Section Pointers.
  Variables (F : family) (cs : ends) (n : Z).

  Definition land (g : hop) (i : Z) : pointer :=
    (fst g, match snd g with
            | Stay => i | Rise => i + 1 | Fall => i - 1 | ToBottom => 0 | ToTop => n
            end).
  Definition next_pointer (p : pointer) : pointer :=
    land (next_hop F (class_of cs n (snd p)) (fst p)) (snd p).
  Definition first_pointer : pointer := land (enter F O) 0.
  Definition is_pointer (p : pointer) : Prop := choice_at F (fst p) <> None /\ 0 <= snd p <= n.

  Let width (j : nat) : nat := length (sweep_choices (sweep_at F j)).
  (* The layer that sweep j visits after t others. *)
  Let layer_at (j t : nat) : Z := if upwards (sweep_at F j) then Z.of_nat t else n - Z.of_nat t.
  Let height : nat := Z.to_nat (n + 1).
  (* Every place of every sweep in every layer, in the order of the pointer's visits. *)
  Definition round : list pointer :=
    flat_map (fun j => flat_map (fun t => flat_map (fun place => [((j, place), layer_at j t)])
                                                   (seq 0 (width j))) (seq 0 height))
             (seq 0 (length (sweeps F))).

  Lemma land_enter j i : land (enter F j) i = ((j, O), layer_at j O).
  Proof. unfold land, enter, layer_at. destruct (upwards _); simpl; f_equal. lia. Qed.

  Lemma in_round p : is_pointer p -> In p round.
  Proof.
    destruct p as [[j place] i]. intros [Hplace%nth_error_Some Hi]. cbn [fst snd] in *.
    apply in_flat_map. exists j. split.
    { apply in_seq. split; [lia|]. apply Nat.lt_nge. intros Hj. unfold sweep_at in Hplace.
      now rewrite nth_overflow in Hplace. }
    apply in_flat_map. exists (Z.to_nat (if upwards (sweep_at F j) then i else n - i)).
    split; [apply in_seq; destruct (upwards _); lia|].
    apply in_flat_map. exists place. split; [apply in_seq; unfold width; lia|]. left.
    unfold layer_at. destruct (upwards _); f_equal; lia.
  Qed.

  Lemma layers_in_turn j :
    map (layer_at j) (seq 0 height) = if upwards (sweep_at F j) then layers n else rev (layers n).
  Proof.
    unfold layer_at, layers. fold height. destruct (upwards _); [easy|].
    apply (nth_ext _ _ 0 0); [|rewrite size_map, size_seq].
    - now rewrite size_rev, !size_map.
    - intros t Ht. rewrite rev_nth; rewrite size_map, size_seq; [|easy].
      rewrite !nth_map_seq; lia.
  Qed.

  Lemma flat_map_places {A B} (f : A -> list B) l :
    flat_map (fun j => match nth_error l j with Some x => f x | None => [] end) (seq 0 (length l))
    = flat_map f l.
  Proof.
    induction l as [|x l IH]; [easy|]. simpl. now rewrite <- seq_shift, flat_map_map, <- IH.
  Qed.

  Theorem round_ordering : flat_map (edges_of F n) round = ordering F n.
  Proof.
    unfold round, ordering. rewrite flat_map_flat, <- (flat_map_places _ (sweeps F)).
    rewrite !flat_map_concat_map. f_equal. apply map_ext_in. intros j Hj%in_seq.
    rewrite (nth_error_nth' _ (Sweep true [])) by lia. fold (sweep_at F j).
    rewrite <- layers_in_turn, flat_map_flat, flat_map_map. apply flat_map_ext. intros t.
    rewrite flat_map_flat. unfold edges_at.
    set (one c := if listed F n (layer_at j t) c
                  then [(choice_letter c, layer_at j t, choice_label c)] else []).
    transitivity (flat_map one (sweep_choices (sweep_at F j))).
    - rewrite <- (flat_map_places one). apply flat_map_ext. intros place. apply app_nil_r.
    - induction (sweep_choices _) as [|c l IH]; simpl; [easy|].
      rewrite IH. unfold one. now destruct (listed _ _ _ c).
  Qed.

  Hypotheses (n_ok : 0 <= n) (ends_ok : 1 <= bottom_cap cs /\ 1 <= top_cap cs).

  Lemma is_bottom_true i : is_bottom (class_of cs n i) = (i =? 0).
  Proof.
    unfold is_bottom, class_of, capped. cbn [from_bottom].
    destruct (Z.ltb_spec i (bottom_cap cs)); [easy|]. symmetry. apply Z.eqb_neq. lia.
  Qed.

  Lemma is_top_true i : is_top (class_of cs n i) = (n - i =? 0).
  Proof.
    unfold is_top, class_of, capped. cbn [from_top].
    destruct (Z.ltb_spec (n - i) (top_cap cs)); [easy|]. symmetry. apply Z.eqb_neq. lia.
  Qed.

  Theorem round_chain : sweeps F <> [] -> (forall sw, In sw (sweeps F) -> sweep_choices sw <> []) ->
    chain next_pointer first_pointer round first_pointer.
  Proof.
    intros Hsweeps Hchoices. set (count := length (sweeps F)).
    assert (0 < count)%nat by (subst count; destruct (sweeps F); [easy|simpl; lia]).
    (* Where the pointer stands before each sweep, each layer of it, and each place in that. *)
    set (sweep_entry j := land (enter F (if (j <? count)%nat then j else O)) 0).
    set (layer_entry j t :=
           if (t <? height)%nat then ((j, O), layer_at j t) else sweep_entry (S j)).
    set (place_entry j t place :=
           if (place <? width j)%nat then ((j, place), layer_at j t) else layer_entry j (S t)).
    replace first_pointer with (sweep_entry O) at 1
      by (unfold sweep_entry; now destruct (_ <? _)%nat).
    replace first_pointer with (sweep_entry count)
      by (unfold sweep_entry; now rewrite Nat.ltb_irrefl).
    apply chain_pieces. intros j Hj. assert (Hwidth : (0 < width j)%nat).
    { specialize (Hchoices _ (nth_In _ (Sweep true []) Hj)). unfold width, sweep_at.
      destruct (sweep_choices _); [easy|simpl; lia]. }
    replace (sweep_entry j) with (layer_entry j O).
    2: { unfold layer_entry, sweep_entry. rewrite (proj2 (Nat.ltb_lt j count)) by easy.
         rewrite (proj2 (Nat.ltb_lt 0 height)) by lia. now rewrite land_enter. }
    replace (sweep_entry (S j)) with (layer_entry j height)
      by (unfold layer_entry; now rewrite Nat.ltb_irrefl).
    apply chain_pieces. intros t Ht.
    replace (layer_entry j t) with (place_entry j t O)
      by (unfold place_entry, layer_entry; now rewrite !(proj2 (Nat.ltb_lt _ _))).
    replace (layer_entry j (S t)) with (place_entry j t (width j))
      by (unfold place_entry; now rewrite Nat.ltb_irrefl).
    apply chain_pieces. intros place Hplace. unfold place_entry.
    rewrite (proj2 (Nat.ltb_lt place _)) by easy. split; [easy|].
    unfold chain, next_pointer, next_hop. cbn [fst snd]. fold (width j) count.
    destruct (S place <? width j)%nat; [easy|].
    unfold layer_entry, sweep_entry. rewrite is_top_true, is_bottom_true.
    replace (if upwards (sweep_at F j) then n - layer_at j t =? 0 else layer_at j t =? 0)
      with (n - Z.of_nat t =? 0) by (unfold layer_at; now destruct (upwards _)).
    destruct (Z.eqb_spec (n - Z.of_nat t) 0), (Nat.ltb_spec (S t) height); try lia.
    - now rewrite !land_enter.
    - unfold go_on, land, layer_at. destruct (upwards _); cbn [fst snd]; f_equal; lia.
  Qed.
End Pointers.
