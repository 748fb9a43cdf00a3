(* Finitely many states that each have one next state, and one before them, are one path if no
   step can be undone.

   A path repeats no state, so it is no longer than the list of moving states. Hence going back
   from any state ends at the first one, and going on from the first ends at a state that does not
   move. There is only one way on, so this path passes every moving state. *)
From Cunningham Require Export Lists.

Section Paths.
  Context {State : Type} (next : State -> State -> Prop).

  (* The list has the states that the path leaves. *)
  Inductive path : State -> list State -> State -> Prop :=
  | path_stays u : path u [] u
  | path_steps u v l z : next u v -> path v l z -> path u (u :: l) z.

  Lemma path_longer u l v z : path u l v -> next v z -> path u (l ++ [v]) z.
  Proof. induction 1; intros Hnext; econstructor; eauto using path. Qed.

  Variables (is_state : State -> Prop) (moving : list State) (first : State).
  Variable lower : State -> State -> Prop.
  Hypothesis first_state : is_state first.
  Hypothesis moving_distinct : NoDup moving.
  Hypothesis moving_states : forall u, In u moving -> is_state u.
  Hypothesis next_ends : forall u v, next u v -> In u moving /\ is_state v.
  Hypothesis next_unique : forall u v v', next u v -> next u v' -> v = v'.
  Hypothesis forwards : forall u, is_state u -> ~ In u moving \/ exists v, next u v.
  Hypothesis backwards : forall v, is_state v -> v = first \/ exists u, next u v.
  Hypothesis next_lower : forall u v, next u v -> lower u v.
  Hypothesis still_lower : forall u v z, next u v -> lower v z -> lower u z.
  Hypothesis never_back : forall u, is_state u -> ~ lower u u.

  Lemma path_rises v l z : path v l z -> forall u y, next u v -> In y l -> lower u y.
  Proof. induction 1; [easy|]. intros before y Hnext [<-|Hy]; eauto. Qed.

  Lemma path_short u l z : path u l z -> (length l <= length moving)%nat.
  Proof.
    intros Hpath. enough (NoDup l /\ incl l moving) by now apply NoDup_incl_length.
    induction Hpath as [|u v l z Hnext Hpath [Hdistinct Hmoving]]; [split; [constructor|easy]|].
    destruct (next_ends _ _ Hnext) as [Hu _]. split; [constructor; [|easy]|now apply incl_cons].
    intros Hagain. apply (never_back u); eauto using path_rises.
  Qed.

  Lemma path_from_first v : is_state v -> exists l, path first l v.
  Proof.
    intros Hv.
    assert (H : forall size, (exists l, path first l v) \/
                             exists u l, is_state u /\ path u l v /\ length l = size).
    { induction size as [|size [|(u & l & Hu & Hpath & <-)]]; [eauto 6 using path|now left|].
      destruct (backwards u Hu) as [->|[before Hnext]]; [eauto|]. right.
      exists before, (before :: l). destruct (next_ends _ _ Hnext). eauto using path. }
    destruct (H (S (length moving))) as [|(u & l & _ & Hshort%path_short & Hlong)]; [easy|lia].
  Qed.

  Lemma path_to_end : exists l z, path first l z /\ ~ In z moving.
  Proof.
    assert (H : forall size, exists l z,
                  path first l z /\ is_state z /\ (~ In z moving \/ length l = size)).
    { induction size as [|size (l & z & Hpath & Hz & [|<-])]; [eauto 6 using path|eauto 6|].
      destruct (forwards z Hz) as [|[after Hnext]]; [eauto 6|]. exists (l ++ [z]), after.
      destruct (next_ends _ _ Hnext). rewrite size_app, Nat.add_1_r. auto using path_longer. }
    destruct (H (S (length moving))) as (l & z & Hpath & _ & [|Hlong]); [eauto|].
    apply path_short in Hpath. lia.
  Qed.

  Lemma path_passes u l z : path u l z -> ~ In z moving ->
    forall other v, path u other v -> In v moving -> In v l.
  Proof.
    induction 1 as [u|u after l z Hnext _ IH]; intros Hend other v Hother Hv;
      destruct Hother as [u|u after' other v Hnext' Hother].
    - easy.
    - now apply next_ends in Hnext'.
    - now left.
    - right. rewrite (next_unique _ _ _ Hnext' Hnext) in Hother. eauto.
  Qed.

  Theorem one_path : exists l z, path first l z /\ ~ In z moving /\ length l = length moving.
  Proof.
    destruct path_to_end as (l & z & Hpath & Hend). exists l, z. repeat split; [easy..|].
    apply Nat.le_antisymm; [now apply path_short in Hpath|].
    apply NoDup_incl_length; [easy|]. intros v Hv.
    destruct (path_from_first v) as [other Hother]; eauto using path_passes.
  Qed.
End Paths.
