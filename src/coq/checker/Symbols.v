(* How a state of the rule is spelt: as a word with a symbol for each of the layers 0 to n. *)
From Cunningham Require Export Classes.

(* One layer's part of a strategy. A node takes the entry that is picked for its letter. If that is
   a fan, it goes along the fan to the first node whose layer does not skip it, or else to the
   last. *)
Record setting := Setting { picks : list nat; skips : list slot }.
Definition pick (s : setting) (k : letter) : nat := nth k (picks s) O.
Definition is_among (l : list slot) (x : slot) : bool := any (slot_eqb x) l.

(* A pointer names one edge of the word, and every layer knows enough of it to compare that edge
   with its own edges in the ordering. *)
Inductive spot := Above | Here (x : slot) (choice : nat) | Below.
Record tag := Tag {
  wraps : bool;          (* Whether Cunningham's rule passes the end of the ordering to reach it. *)
  tag_sweep : nat;
  tag_fan : option slot }.  (* Its slot, if it is in the fan of a single node. *)
Inductive pointer := Nowhere | Pointer (t : tag) (at_spot : spot).

Record symbol := Symbol {
  symbol_class : class;
  now : setting;         (* Player 0's strategy. *)
  next : setting;        (* Her strategy after the step. *)
  answer : setting;      (* Player 1's best answer to [now], in a game. *)
  previous : pointer;    (* The last switch, under Cunningham's rule. *)
  mark : pointer;        (* The next switch. Under switch-all, a layer in which a node switches. *)
  rivals : list slot;    (* Edges that may improve, but come after the mark. *)
  lesser : list slot;    (* Edges that gain less than the mark, under Dantzig's rule. *)
  movers : list letter;  (* The nodes that switch, under switch-all. *)
  splits : list (list (Z * letter)) }.  (* Sums of forks, by whose signs the judge makes cases. *)

Definition is_marked (a : symbol) (x : slot) : bool :=
  match mark a with Pointer _ (Here y _) => slot_eqb x y | _ => false end.
(* Every word has a mark, except the last of a run. *)
Definition is_moving (a : symbol) : bool := match mark a with Nowhere => false | _ => true end.
Definition is_mover (a : symbol) (k : letter) : bool := any (Nat.eqb k) (movers a).

Definition setting_eqb (s t : setting) : bool :=
  list_eqb Nat.eqb (picks s) (picks t) &&& list_eqb slot_eqb (skips s) (skips t).
Definition fan_eqb (x y : option slot) : bool :=
  match x, y with Some x, Some y => slot_eqb x y | None, None => true | _, _ => false end.
Definition tag_eqb (s t : tag) : bool :=
  Bool.eqb (wraps s) (wraps t) &&& (tag_sweep s =? tag_sweep t)%nat
  &&& fan_eqb (tag_fan s) (tag_fan t).
Definition spot_eqb (s t : spot) : bool :=
  match s, t with
  | Above, Above | Below, Below => true
  | Here x c, Here y d => slot_eqb x y &&& (c =? d)%nat
  | _, _ => false
  end.
Definition pointer_eqb (p q : pointer) : bool :=
  match p, q with
  | Nowhere, Nowhere => true
  | Pointer s x, Pointer t y => spot_eqb x y &&& tag_eqb s t
  | _, _ => false
  end.

Inductive rule_name := Bland | Cunningham | Dantzig | Zadeh | LeastRecentlyEntered | SwitchAll.
