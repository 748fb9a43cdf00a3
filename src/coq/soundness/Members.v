(* Facts on the member of a family that has n layers. Above all, it is a graph. *)
From Cunningham Require Export Lists Values.
Open Scope Z_scope.

Lemma same_node_spec v w : reflect (v = w) (same_node v w).
Proof.
  destruct v as [k i], w as [l j]. unfold same_node. simpl.
  destruct (Nat.eqb_spec k l), (Z.eqb_spec i j); constructor; congruence.
Qed.

Lemma same_edge_spec e f : reflect (e = f) (same_edge e f).
Proof.
  destruct e as [u j v], f as [u' j' v']. unfold same_edge. simpl.
  destruct (same_node_spec u u'), (Nat.eqb_spec j j'), (same_node_spec v v');
    constructor; congruence.
Qed.

Lemma node_dec (v w : node) : {v = w} + {v <> w}.
Proof. destruct (same_node_spec v w); auto. Qed.

Lemma edge_dec (e f : edge) : {e = f} + {e <> f}.
Proof. destruct (same_edge_spec e f); auto. Qed.

(* The parts of a flat_map do not meet if each item tells which part it is from. *)
Lemma distinct_parts {A B} (f : A -> list B) (origin : B -> A) l :
  NoDup l -> (forall a, NoDup (f a)) -> (forall a b, In b (f a) -> origin b = a) ->
  NoDup (flat_map f l).
Proof.
  intros Hl Hparts Horigin. induction Hl as [|a l Ha _ IH]; simpl; [constructor|].
  apply distinct_app; auto. intros b <-%Horigin (a' & Ha' & <-%Horigin)%in_flat_map. auto.
Qed.

(** * Ranges *)

Lemma range_last first last : first <= last -> range first last = range first (last - 1) ++ [last].
Proof.
  intros H. unfold range.
  replace (Z.to_nat (last + 1 - first)) with (S (Z.to_nat (last - 1 + 1 - first))) by lia.
  rewrite seq_S, map_app. simpl. do 2 f_equal. lia.
Qed.

Lemma along_distinct way l : NoDup l -> NoDup (along way l).
Proof. destruct way; simpl; auto using NoDup_rev. Qed.

(** * Player 0's edges, in any graph *)

Section Switches.
  Variable G : graph.
  Hypothesis G_graph : is_graph G.

  Lemma in_owned v : In v (owned G) <-> owner_of G v = Player0.
  Proof.
    unfold owned. rewrite filter_In. split; [now destruct (owner_of G v)|].
    intros Hv. rewrite Hv. split; [|easy]. apply (in_nodes G G_graph). congruence.
  Qed.

  Lemma owned_distinct : NoDup (owned G).
  Proof. apply NoDup_filter, G_graph. Qed.

  Lemma in_switches e :
    In e (switches G) <-> owner_of G (source e) = Player0 /\ In e (edges G (source e)).
  Proof.
    unfold switches. rewrite in_flat_map. split.
    - intros (v & Hv%in_owned & He). now rewrite (edge_source G G_graph v e He).
    - intros [Hv%in_owned He]. eauto.
  Qed.

  Lemma switches_distinct : NoDup (switches G).
  Proof. apply (distinct_parts _ source); [apply owned_distinct|apply G_graph..]. Qed.
End Switches.

(** * The member *)

Section Member.
  Variables (F : family) (n : Z).

  Lemma in_letters k : In k (letters F) <-> (k < length (rows F))%nat.
  Proof. unfold letters. rewrite in_seq. lia. Qed.

  Lemma in_labels k j : In j (labels F k) <-> entry_of F k j <> None.
  Proof. unfold labels, entry_of. rewrite in_seq, nth_error_Some. lia. Qed.

  Lemma node_letter v : is_node F n v = true -> In (letter_of v) (letters F).
  Proof. intros [Hk%Nat.ltb_lt _]%andb_prop. now apply in_letters. Qed.

  Lemma single_layer v : is_node F n v = true -> is_single F (letter_of v) = true -> layer_of v = 0.
  Proof.
    intros [_ Hspan]%andb_prop. unfold is_single. destruct (row_span _); [|easy].
    now apply Z.eqb_eq in Hspan.
  Qed.

  Lemma owner_node v : member_owner F n v <> Sink -> is_node F n v = true.
  Proof. unfold member_owner. now destruct (is_node F n v). Qed.

  Lemma node_owner v :
    is_node F n v = true -> member_owner F n v = row_owner (row_of F (letter_of v)).
  Proof. unfold member_owner. now intros ->. Qed.

  Lemma targets_nodes i x u : In u (targets F n i x) -> is_node F n u = true.
  Proof. now intros [_ Hu]%filter_In. Qed.

  Lemma targets_distinct i x : NoDup (targets F n i x).
  Proof.
    apply NoDup_filter. destruct x; [now repeat constructor|].
    apply distinct_map; [congruence|]. apply along_distinct, range_distinct.
  Qed.

  Lemma labelled_entry v j : member_owner F n v <> Sink ->
    labelled F n v j = match entry_of F (letter_of v) j with
                       | Some x => map (Edge v j) (targets F n (layer_of v) x)
                       | None => []
                       end.
  Proof. unfold labelled. now destruct (member_owner F n v). Qed.

  Lemma in_labelled v j e :
    In e (labelled F n v j) <->
    source e = v /\ label e = j /\ member_owner F n v <> Sink /\
    exists x, entry_of F (letter_of v) j = Some x /\ In (target e) (targets F n (layer_of v) x).
  Proof.
    split.
    - intros He. assert (Hv : member_owner F n v <> Sink).
      { intros Hv. unfold labelled in He. now rewrite Hv in He. }
      rewrite labelled_entry in He by easy. destruct (entry_of _ _ _) as [x|]; [|easy].
      apply in_map_iff in He as (u & <- & Hu). eauto 6.
    - intros (<- & <- & Hv & x & Hx & Hu). rewrite labelled_entry, Hx by easy.
      destruct e. now apply in_map.
  Qed.

  Lemma labelled_distinct v j : NoDup (labelled F n v j).
  Proof.
    unfold labelled. destruct (member_owner F n v), (entry_of F (letter_of v) j);
      try constructor; (apply distinct_map; [congruence|apply targets_distinct]).
  Qed.

  Lemma in_member_edges v e : In e (member_edges F n v) <-> In e (labelled F n v (label e)).
  Proof.
    unfold member_edges. rewrite in_flat_map. split.
    - intros (j & _ & He). now destruct (proj1 (in_labelled _ _ _) He) as (_ & -> & _).
    - intros He. exists (label e). split; [|easy].
      apply in_labelled in He as (_ & _ & _ & x & Hx & _). apply in_labels. congruence.
  Qed.

  Lemma labelled_edge v j e : In e (labelled F n v j) -> In e (member_edges F n v).
  Proof.
    intros He. apply in_member_edges. now destruct (proj1 (in_labelled _ _ _) He) as (_ & -> & _).
  Qed.

  Hypothesis n_nonnegative : 0 <= n.

  Lemma node_within v : is_node F n v = true -> 0 <= layer_of v <= n.
  Proof.
    intros [_ Hspan]%andb_prop. destruct (row_span _).
    - apply Z.eqb_eq in Hspan. lia.
    - apply andb_prop in Hspan as [?%Z.leb_le ?%Z.leb_le]. lia.
  Qed.

  Lemma in_member_nodes v : In v (member_nodes F n) <-> is_node F n v = true.
  Proof.
    unfold member_nodes. rewrite filter_In. split; [easy|]. intros Hv. split; [|easy].
    destruct v as [k i]. apply in_prod; [apply (node_letter _ Hv)|].
    apply in_range, (node_within _ Hv).
  Qed.

  Lemma member_nodes_distinct : NoDup (member_nodes F n).
  Proof.
    apply NoDup_filter. unfold letters.
    induction (seq_NoDup (length (rows F)) 0) as [|k ks Hk _ IH]; simpl; [constructor|].
    apply distinct_app; [|easy|].
    - apply distinct_map; [congruence|apply range_distinct].
    - now intros v (i & <- & _)%in_map_iff [Hin _]%in_prod_iff.
  Qed.

  Theorem member_is_graph : is_graph (member F n).
  Proof.
    split; simpl.
    - exact member_nodes_distinct.
    - intros v Hv. now apply in_member_nodes, owner_node.
    - intros v Hv. unfold member_edges, labelled. rewrite Hv. now induction (labels _ _).
    - intros v. apply (distinct_parts _ label); [apply seq_NoDup|apply labelled_distinct|].
      now intros j e He%in_labelled.
    - now intros v e He%in_member_edges%in_labelled.
    - intros v e (_ & _ & _ & x & _ & Hu%targets_nodes)%in_member_edges%in_labelled.
      now apply in_member_nodes.
  Qed.

  Lemma in_member_switches e :
    In e (switches (member F n)) <->
    member_owner F n (source e) = Player0 /\ In e (labelled F n (source e) (label e)).
  Proof. rewrite (in_switches _ member_is_graph). simpl. now rewrite in_member_edges. Qed.

  Lemma home_within v j e : In e (labelled F n v j) -> 0 <= home F e <= n.
  Proof.
    intros (<- & _ & Hv%owner_node & x & _ & Hu%targets_nodes)%in_labelled.
    unfold home. destruct (is_spread _ _ _); now apply node_within.
  Qed.

  Lemma switch_within e : In e (switches (member F n)) -> 0 <= home F e <= n.
  Proof. now intros [_ He%home_within]%in_member_switches. Qed.
End Member.
