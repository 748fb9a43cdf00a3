(* The word that spells a policy with a mark in one layer. *)
From Cunningham Require Export ClassesProofs Symbols.

Lemma slot_eqb_decides : decides slot_eqb.
Proof.
  intros [j p] [k q]. unfold slot_eqb. simpl. split.
  - now intros [->%Nat.eqb_eq ->%Nat.eqb_eq]%passed.
  - intros [= -> ->]. now rewrite !Nat.eqb_refl.
Qed.

Lemma mark_eqb_decides : decides mark_eqb.
Proof.
  intros [|x f|k] [|y g|l]; simpl; try easy; split.
  - now intros [->%slot_eqb_decides ->%eqb_prop]%passed.
  - intros [= ->%slot_eqb_decides ->]. apply eqb_reflx.
  - now intros ->%Nat.eqb_eq.
  - intros [= ->]. apply Nat.eqb_refl.
Qed.

Lemma symbol_eqb_decides : decides symbol_eqb.
Proof.
  intros [c l m] [d l' m']. unfold symbol_eqb. simpl. split.
  - now intros [[->%mark_eqb_decides ->%bits_eqb_decides]%passed ->%class_eqb_decides]%passed.
  - now intros [= ->%class_eqb_decides ->%bits_eqb_decides ->%mark_eqb_decides].
Qed.

Definition pointer := (slot * Z)%type.

Section Spelling.
  Variables (F : family) (cs : ends) (n : Z).

  Definition plain (s : policy) (i : Z) : symbol :=
    Symbol (class_of cs n i) (map (fun k => s (k, i)) (letters F)) Quiet.
  Definition spell (s : policy) (layer : Z) (m : mark) (i : Z) : symbol :=
    with_mark (plain s i) (if i =? layer then m else Quiet).
  Definition spell_state (s : policy) (p : pointer) (flag : bool) : Z -> symbol :=
    spell s (snd p) (Pointer (fst p) flag).

  Lemma bit_spell s layer m i k : (k < length (rows F))%nat -> bit (spell s layer m i) k = s (k, i).
  Proof. apply (nth_map_seq (fun k => s (k, i))). Qed.

  (* The edge at which a pointer stands, if there is one. *)
  Definition edges_of (p : pointer) : list edge :=
    match choice_at F (fst p) with
    | Some c => if listed F n (snd p) c then [(choice_letter c, snd p, choice_label c)] else []
    | None => []
    end.
  Definition points_up (s : policy) (val : node -> Q) (p : pointer) : Prop :=
    exists e, edges_of p = [e] /\ improving Qlt (out F n) s val e.

  (* Words cannot tell such policies apart, and nor can the game. *)
  Definition alike (s t : policy) : Prop :=
    forall k i, (k < length (rows F))%nat -> 0 <= i <= n -> s (k, i) = t (k, i).

  Lemma alike_sym s t : alike s t -> alike t s.
  Proof. intros H k i Hk Hi. symmetry. auto. Qed.

  Lemma spell_alike s t layer m i :
    alike s t -> 0 <= i <= n -> spell s layer m i = spell t layer m i.
  Proof.
    intros H Hi. unfold spell, plain. do 2 f_equal. apply map_ext_in. intros k Hk%in_seq.
    apply H; lia.
  Qed.
End Spelling.
