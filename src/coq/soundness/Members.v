(* Facts on the member of a family that has n layers. *)
From Cunningham Require Export Lists.

Lemma same_node_spec v w : reflect (v = w) (same_node v w).
Proof.
  destruct v as [k i], w as [l j]. unfold same_node. simpl.
  destruct (Nat.eqb_spec k l), (Z.eqb_spec i j); constructor; congruence.
Qed.

Lemma node_dec (v w : node) : {v = w} + {v <> w}.
Proof. destruct (same_node_spec v w); auto. Qed.

Lemma sink_dec {A} (m : moves A) : m = Sink \/ m <> Sink.
Proof. destruct m; auto; now right. Qed.

Section Member.
  Variables (F : family) (n : Z).
  Hypothesis n_nonnegative : 0 <= n.

  Lemma node_within v : is_node F n v = true -> (fst v < length (rows F))%nat /\ 0 <= snd v <= n.
  Proof.
    intros [Hk%Nat.ltb_lt Hspan]%andb_prop. split; [easy|]. destruct (row_span _).
    - apply Z.eqb_eq in Hspan. lia.
    - apply andb_prop in Hspan as [?%Z.leb_le ?%Z.leb_le]. lia.
  Qed.

  Lemma in_nodes v : In v (nodes F n) <-> is_node F n v = true.
  Proof.
    unfold nodes. rewrite filter_In. split; [easy|]. intros Hv. split; [|easy].
    apply node_within in Hv. destruct v as [k i]. simpl in Hv.
    apply in_prod; [apply in_seq|apply in_layers]; lia.
  Qed.

  Lemma nodes_distinct : NoDup (nodes F n).
  Proof.
    apply NoDup_filter. induction (seq_NoDup (length (rows F)) 0) as [|k ks Hk _ IH]; simpl.
    - constructor.
    - apply distinct_app; [|easy|].
      + apply distinct_map; [congruence|]. apply distinct_map; [lia|apply seq_NoDup].
      + now intros v (i & <- & _)%in_map_iff [Hin _]%in_prod_iff.
  Qed.

  Lemma out_node v : out F n v <> Sink -> In v (nodes F n).
  Proof. rewrite in_nodes. unfold out. now destruct (is_node F n v). Qed.

  Lemma out_within v : out F n v <> Sink -> (fst v < length (rows F))%nat /\ 0 <= snd v <= n.
  Proof. intros Hv. now apply node_within, in_nodes, out_node. Qed.

  Lemma priority_off_sink v : out F n v <> Sink ->
    priority F n v = at_layer n (slope F) (snd v) (row_priority (row_of F (fst v))).
  Proof. unfold priority. now destruct (out F n v). Qed.
End Member.
