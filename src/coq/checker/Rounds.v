(* The switch-all rule. The judge shows that each mover takes its best edge, and that no other node
   can improve. What is left is that the others keep their picks, and that the mark is right. *)
From Cunningham Require Export Symbols.

Definition round_ok (F : family) (a : symbol) : bool :=
  let is_owned k := match local_owner F (symbol_class a) k with Some Player0 => true | _ => false
                    end in
  every is_owned (movers a)
  &&& every (fun k => is_mover a k ||| (pick (next a) k =? pick (now a) k)%nat) (letters F)
  &&& match mark a with
      | Nowhere => is_empty (movers a)
      | Pointer _ (Here _ _) => negb (is_empty (movers a))
      | Pointer _ (Above | Below) => true
      end.
