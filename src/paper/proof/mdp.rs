//! M_n in WS1S: its values as ε goes to 0, which plays decide. See `docs/proof.md`.
//!
//! The exits of F_i are d_i and e_i. One is open if σ leaves it by edge 0, and F_i is open if one
//! of its exits is. A limit response takes an open exit at each open F_i, and h_i at the others.

use super::cells::{exists, is_in, is_size, is_strategy};
use super::goal::Goal;
use super::order::PlayOrder;
use super::plays::{EXITS, EncodedEdges, Judge, Plays, Start, is_met, is_open, takes};
use super::sums::Sum;
use super::variables::{I, P, PLAY, Q, TAU};
use super::ws1s::{Logic, Var};
use crate::spec::Tables;
use crate::spec::notation::Kind::{self, F, H, T};
use crate::spec::notation::Name;
use crate::spec::notation::family::Family;
use crate::spec::notation::weight::{epsilon, one};

fn gadget_is_open(family: &Family, at: Var) -> Logic {
    Logic::any(EXITS.map(|exit| is_open(family, exit, at)))
}

/// An edge is better if its play is under every limit response. There is no judge unless the
/// plays can be ordered.
pub fn judge(tables: &Tables) -> Option<Judge> {
    let allows = |place: usize| match tables.family.successors(F)[place].letter {
        H => !gadget_is_open(&tables.family, Q),
        exit => is_open(&tables.family, exit, Q),
    };
    let (plays, is_met) =
        (Plays::new(tables, PlayOrder::of_the_mdp(tables)?, allows), is_met(tables));
    let always =
        |holds: Logic| is_met.clone() & !Logic::exists(&TAU, plays.is_response.clone() & !holds);

    let met = PLAY[F as usize];
    let another =
        Logic::exists(&[P], met.has(P) & !Logic::equal(P, I) & gadget_is_open(&tables.family, P));
    let play = plays.play(PLAY, Start::Node(F), &[F]);
    let meets_two = Logic::exists(&[I, met], play & gadget_is_open(&tables.family, I) & another);
    let applies = always(plays.domain.clone() & !meets_two.named("meets_two_open_gadgets"));
    Some(Judge::new(tables.family.clone(), applies, |(kind, label)| {
        // F_i and its own open exit have the same limit, so that exit is left out of F_i.
        let second =
            if EXITS.contains(&kind) { Start::Beside(kind) } else { Start::After(kind, 1) };
        exists(&tables.family, kind, I)
            & always(plays.prefers([Start::After(kind, 0), second], label.into()))
    }))
}

/// The graph is total, and Figure 7 has the family's probabilities, for which the limit is worked
/// out.
pub fn figure_7(tables: &Tables) -> Goal {
    let edges = EncodedEdges(&tables.family);
    let has_both = Logic::all(EXITS.map(|exit| exists(&tables.family, exit, I)));
    let is_right = tables.family.successors(F).into_iter().map(|Name { letter: to, .. }| {
        let mut difference = Sum::default();
        for (span, probability) in tables.figure_7.probabilities(F, to) {
            difference.add(probability, is_in(I, span, I));
        }
        if to == H {
            difference.add(-epsilon(), Logic::constant(true));
        } else {
            difference.add((epsilon() - one()) / 2, has_both.clone());
            difference.add(epsilon() - one(), !has_both.clone());
        }
        exists(&tables.family, to, I).implies(difference.is_zero())
    });
    let has_edges = exists(&tables.family, H, I)
        & Logic::any(EXITS.map(|exit| exists(&tables.family, exit, I)));
    Goal::new(
        "figure-7",
        "the graph is total; F_i moves to h_i with probability ε, and its exits share the rest",
        is_size() & exists(&tables.family, F, I),
        Logic::all([edges.are_total(), has_edges].into_iter().chain(is_right)),
    )
}

/// Lemma 8, for every policy, admitted or not.
pub fn lemma_8(tables: &Tables) -> Goal {
    let (edges, trap) = (EncodedEdges(&tables.family), |kind: Kind| PLAY[kind as usize]);
    let is_inside = Kind::ALL.map(|kind| {
        Logic::for_all(
            P,
            trap(kind).has(P).implies(exists(&tables.family, kind, P) & Logic::constant(kind != T)),
        )
    });
    let moves = Kind::ALL.into_iter().flat_map(|from| edges.places(from).map(move |at| (from, at)));
    let is_closed = moves.map(|(from, place)| {
        let may_take =
            Logic::all(from.is_player_0().then(|| takes(&tables.family, from, place, Q)));
        let leaves = Kind::ALL.map(|to| edges.leads((from, place, Q), to, P) & !trap(to).has(P));
        !Logic::exists(&[P, Q], trap(from).has(Q) & may_take & Logic::any(leaves))
    });
    let nonempty = Logic::exists(&[P], Logic::any(PLAY.map(|set| set.has(P))));
    let is_trap = Logic::all(is_inside.into_iter().chain(is_closed).chain([nonempty]));
    Goal::new(
        "lemma-8",
        "under no policy is a non-empty set without t closed under σ and all chance edges",
        is_strategy(&tables.family),
        !Logic::exists(&PLAY, is_trap),
    )
}
