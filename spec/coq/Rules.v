(* The rules. A theorem names one of them, and the others need not be read. The paper defines
   only Cunningham's. *)
Require Export Cunningham.Runs.

(** * Bland's rule takes the first improving edge of the ordering *)

Definition bland : rule := fun G past V => takes_first (improves V) (ordering G).

(** * Cunningham's rule goes on behind its last switch, and round (the paper's Algorithm 2) *)

Fixpoint behind (e : edge) (l : list edge) : list edge :=
  match l with [] => [] | f :: rest => if same_edge e f then rest else behind e rest end.

(* The paper's successor operator begins at the last switch itself, which never improves. At first
   the search begins at the least edge. *)
Definition cunningham : rule := fun G past V =>
  takes_first (improves V)
    match past with [] => ordering G | last :: _ => behind last (ordering G) ++ ordering G end.

(** * Dantzig's rule takes an edge with the greatest gain, and of those the first in the ordering *)

Definition dantzig : rule := fun G past V =>
  takes_first (fun e => improves V e /\ forall f, improves V f -> ~ outdoes V f e) (ordering G).

(** * Zadeh's rule takes an improving edge that has entered least often *)

(* Only switches count, so the edges of the start have not entered. *)
Definition entries (e : edge) (past : list edge) : nat := length (filter (same_edge e) past).

(* Of the edges that tie, it takes the first in the ordering. *)
Definition zadeh : rule := fun G past V =>
  takes_first
    (fun e => improves V e /\ forall f, improves V f -> (entries e past <= entries f past)%nat)
    (ordering G).

(** * The least recently entered rule takes the first improving edge of a queue *)

(* The queue begins as the ordering, so that breaks the ties between edges that have never entered.
   The edges of the start are among those. An edge that enters goes to the back. *)
Fixpoint queue (G : graph) (past : list edge) : list edge :=
  match past with
  | [] => ordering G
  | e :: earlier => filter (fun f => negb (same_edge e f)) (queue G earlier) ++ [e]
  end.

Definition least_recently_entered : rule := fun G past V => takes_first (improves V) (queue G past).

(** * The switch-all rule takes the best improving edge of every node at once *)

(* Of a node's edges that tie, it takes the first. *)
Definition is_best (G : graph) (V : view) (e : edge) : Prop :=
  let own := edges G (source e) in
  is_first (fun f => improves V f /\ forall g, In g own -> ~ outdoes V g f) own e.

Definition switch_all : rule := fun G past V round =>
  round <> [] /\
  exists test : edge -> bool,
    round = filter test (switches G) /\
    forall e, In e (switches G) -> (test e = true <-> is_best G V e).
