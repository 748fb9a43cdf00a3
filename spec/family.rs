//! The paper's family: Figures 2 and 3, the ordering (1), the start, and the rewards of M_n.

use super::notation::Kind::{self, A, B, C, D, E, F, G, H, S, T};
use super::notation::family::Direction::{Down, Up};
use super::notation::family::{Alias, Choice, Family, FamilyRule, Numbers, Owner};
use super::notation::family::{Priority, Row, SourceLines, Successor, Sweep};
use super::notation::level::{i, layer, n};
use super::notation::{MIN_N, Name};

/// G_n and M_n, with the rule's ordering and start.
#[rustfmt::skip]
pub fn paper() -> Family {
    let (s, t) = (S.of(layer(0)), T.of(layer(0)));
    let to = |name: Name<Kind>| Successor::to(name.into());
    let if_any = |name| Successor { is_optional: true, ..to(name) };
    let (from_1, from_2, inner) = (Some(layer(1).to(n())), Some(layer(2).to(n())), Some(layer(2).to(n() - 1)));
    let (zero, one, fixed, rising) = (Owner::Zero, Owner::One, Priority::fixed, Priority::rising);
    let row = |kind: Kind, layers, owner, priority, successors: &[Successor]| {
        let (name, successors) = (kind.letter().into(), successors.to_vec());
        Row { name, layers, owner, priority, successors, numbers: Numbers::default() }
    };
    let alias = |name: Name<Kind>, node: Name<Kind>| Alias { name: name.into(), node: node.into() };
    let sweep = |direction, edges: &[Choice]| Sweep { direction: Some(direction), edges: edges.to_vec() };
    Family {
        name: "paper".into(),
        least_n: MIN_N,
        rule: FamilyRule::Cunningham,
        rows: vec![
            //     layers  owner Ω              edge 0             edge 1
            row(A, from_2, zero, fixed(3),     &[to(A.of(i() + 1)), to(G.of(i()))]),
            row(B, inner,  zero, fixed(3),     &[to(B.of(i() - 1)), to(G.of(i()))]),
            row(C, from_2, zero, fixed(3),     &[to(C.of(i() - 1)), to(G.of(i()))]),
            row(D, from_2, zero, fixed(5),     &[to(B.of(i() - 1)), to(F.of(i()))]),
            row(E, from_1, zero, fixed(5),     &[to(s),             to(F.of(i()))]),
            row(F, from_1, one,  fixed(6),     &[to(H.of(i())),     if_any(D.of(i())), to(E.of(i()))]),
            row(G, from_1, one,  rising(2, 7), &[to(F.of(i()))]),
            row(H, from_1, one,  rising(2, 8), &[to(A.of(i() + 1))]),
            row(S, None,   one,  fixed(8),     &[to(C.of(n()))]),
            row(T, None,   one,  fixed(1),     &[to(t)]),
        ],
        aliases: vec![
            alias(A.of(n() + 1),  t),
            alias(B.of(layer(1)), G.of(layer(1))),
            alias(C.of(layer(1)), G.of(layer(1))),
        ],
        // One sweep for each phase.
        order: vec![
            sweep(Up,   &[D.takes(0), E.takes(1), B.takes(1), B.takes(0)]),
            sweep(Up,   &[C.takes(0), C.takes(1)]),
            sweep(Up,   &[E.takes(0)]),
            sweep(Up,   &[D.takes(1)]),
            sweep(Down, &[A.takes(1), A.takes(0)]),
        ],
        // Also the starting basis of LP_n in Section 4.4.
        start: vec![D.takes(1), Choice { layer: Some(layer(1)), ..E.takes(1) }],
        rewards_from: Some(8),
        has_priorities: true,
        lines: SourceLines::default(),
    }
}

/// The start as Sections 3.3 and 5.2 print it.
pub fn printed_policy() -> Vec<Choice> {
    vec![D.takes(1)]
}

/// The terminal strategy.
pub fn terminal() -> Vec<Choice> {
    vec![A.takes(1), D.takes(1), E.takes(1)]
}
