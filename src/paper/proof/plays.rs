//! The graph in WS1S: its edges, and its plays under σ and a response τ at the F nodes.

use std::sync::Arc;

use itertools::Itertools;

use super::cells::{chooses, exists, in_column, is_at, is_described_by};
use super::order::PlayOrder;
use super::variables::{COUNTER, I, P, PLAY, Q, R, RIVAL, TAU};
use super::ws1s::{Logic, Var};
use crate::spec::Tables;
use crate::spec::notation::family::Family;
use crate::spec::notation::{Kind, Name, Slot, slot_name};

/// Where a play starts, relative to layer i.
#[derive(Debug, Clone, Copy)]
pub enum Start {
    /// At the node of this kind.
    Node(Kind),
    /// At the target of that node's edge with this place.
    After(Kind, usize),
    /// Where F_i leads if this exit is left out: at the other exit if that is open, or else at h_i.
    Beside(Kind),
}

/// The nodes through which a play can leave F_i other than upwards.
pub const EXITS: [Kind; 2] = [Kind::D, Kind::E];

/// σ leaves the `exit` of layer `at` by edge 0, away from its F node.
pub fn is_open(family: &Family, exit: Kind, at: Var) -> Logic {
    chooses(family, exit, false, at)
}

/// The edges of a table. A place is the position of an edge in its node's row.
#[derive(Debug, Clone, Copy)]
pub struct EncodedEdges<'a>(pub &'a Family);

impl EncodedEdges<'_> {
    /// The places of the edges of `kind`.
    pub fn places(self, kind: Kind) -> std::ops::Range<usize> {
        0..self.0.row(kind).successors.len()
    }

    /// The edge with this place leads from the `from` node of layer `at` to the `to` node of
    /// layer `target`.
    pub fn leads(self, (from, place, at): (Kind, usize, Var), to: Kind, target: Var) -> Logic {
        let Name { letter: kind, level } = self.0.successors(from)[place];
        let aliases =
            self.0.alias_names().filter(|(name, end)| (name.letter, end.letter) == (kind, to));
        let aliases = aliases.collect_vec();
        // This is by far the most common case, and the formula below would come to the same.
        if kind != to && aliases.is_empty() {
            return Logic::constant(false);
        }
        let direct = Logic::constant(kind == to) & is_at(target, level, at);
        let by_alias = aliases.into_iter().map(|(name, end)| {
            let is_named = is_at(R, level, at) & is_at(R, name.level, 0) & !exists(self.0, kind, R);
            is_at(target, end.level, 0) & Logic::exists(&[R], is_named)
        });
        (direct | Logic::any(by_alias)) & exists(self.0, to, target)
    }

    /// The `kind` node of layer `at` has an edge with this place.
    pub fn has(self, kind: Kind, place: usize, at: Var) -> Logic {
        let leads_to = |to| Logic::exists(&[P], self.leads((kind, place, at), to, P));
        exists(self.0, kind, at) & Logic::any(Kind::ALL.map(leads_to))
    }

    /// Each node has an edge, and lacks none but the optional ones of player 1.
    pub fn are_total(self) -> Logic {
        Logic::all(Kind::ALL.map(|kind| {
            let has = |place| self.has(kind, place, Q);
            let listed = self.0.row(kind).successors.iter();
            let needed = listed.positions(|to| kind.is_player_0() || !to.is_optional);
            let enough = Logic::all(needed.map(has)) & Logic::any(self.places(kind).map(has));
            Logic::for_all(Q, exists(self.0, kind, Q).implies(enough))
        }))
    }
}

/// σ or τ takes the edge with this place at the `kind` node of layer `at`.
pub fn takes(family: &Family, kind: Kind, place: usize, at: Var) -> Logic {
    match (kind, TAU.get(place)) {
        (Kind::F, Some(set)) => set.has(at),
        (Kind::F, None) => !Logic::any(TAU.map(|set| set.has(at))),
        _ if kind.is_player_0() => chooses(family, kind, place == 1, at),
        // The sink's loop is left out, so that it is no cycle.
        _ => Logic::constant(kind != Kind::T),
    }
}

/// σ is admitted by Figure 5, or is terminal.
pub fn is_met(tables: &Tables) -> Logic {
    let columns = Logic::any((1..=5).map(|phase| in_column(tables, phase)));
    (Logic::exists(&[COUNTER], columns) | is_described_by(&tables.family, &tables.terminal))
        .named("is_met")
}

/// The plays under the strategies that the proof meets.
pub struct Plays<'a> {
    pub edges: EncodedEdges<'a>,
    order: PlayOrder,
    /// σ is met, and τ takes one allowed edge at each F_i.
    pub is_response: Logic,
    /// Also, σ and τ close no cycle. Conjoining this inside each projection keeps the automata
    /// small.
    pub domain: Logic,
}

impl<'a> Plays<'a> {
    /// `allows` says whether τ may take the edge with a place at the F node of layer q.
    pub fn new(tables: &'a Tables, order: PlayOrder, allows: impl Fn(usize) -> Logic) -> Self {
        let edges = EncodedEdges(&tables.family);
        let is_legal = edges.places(Kind::F).map(|place| {
            (exists(edges.0, Kind::F, Q) & takes(edges.0, Kind::F, place, Q))
                .implies(edges.has(Kind::F, place, Q) & allows(place))
        });
        let is_inside = TAU.map(|set| set.has(Q).implies(exists(edges.0, Kind::F, Q)));
        let is_single = !Logic::all(TAU.map(|set| set.has(Q)));
        let is_tau = Logic::for_all(Q, Logic::all(is_legal.chain(is_inside)) & is_single);
        let is_response = (is_met(tables) & is_tau).named("is_response");
        let mut plays = Self { edges, order, domain: is_response.clone(), is_response };

        // Without a start, the rule has a solution that is not empty just if there is a cycle.
        let nonempty = Logic::exists(&[P], Logic::any(PLAY.map(|set| set.has(P))));
        let has_cycle = Logic::exists(&PLAY, plays.closed(PLAY, None) & nonempty);
        plays.domain = (plays.domain & !has_cycle.named("has_cycle")).named("is_acyclic");
        plays
    }

    /// A node is in `sets` just if it is the start or the next node after one in `sets`.
    fn closed(&self, sets: [Var; 10], start: Option<Start>) -> Logic {
        let never = Logic::constant(false);
        let rule = |to: Kind| {
            let is_start = start.map(|start| match start {
                Start::Node(kind) => Logic::constant(kind == to) & Logic::equal(P, I),
                Start::After(kind, place) => self.edges.leads((kind, place, I), to, P),
                Start::Beside(exit) => {
                    let other = EXITS[usize::from(EXITS[0] == exit)];
                    let goes_up = Logic::constant(to == Kind::H) & !is_open(self.edges.0, other, I);
                    (goes_up | Logic::constant(to == other) & is_open(self.edges.0, other, I))
                        & Logic::equal(P, I)
                }
            });
            let edges = Kind::ALL.into_iter().flat_map(|from| {
                let leads = move |place| (from, place, self.edges.leads((from, place, Q), to, P));
                self.edges.places(from).map(leads)
            });
            let entered = edges.filter(|it| it.2 != never).map(|(from, place, leads)| {
                let is_taken = sets[from as usize].has(Q) & takes(self.edges.0, from, place, Q);
                Logic::exists(&[Q], is_taken & leads)
            });
            let is_reached =
                exists(self.edges.0, to, P) & Logic::any(is_start.into_iter().chain(entered));
            Logic::for_all(P, sets[to as usize].has(P).iff(is_reached))
        };
        Logic::all([self.domain.clone()].into_iter().chain(Kind::ALL.map(rule)))
    }

    /// The `kept` kinds of `sets` are those of the play from `start` under σ and τ.
    pub fn play(&self, sets: [Var; 10], start: Start, kept: &[Kind]) -> Logic {
        let hidden = Kind::ALL.into_iter().filter(|kind| !kept.contains(kind));
        let hidden = hidden.map(|kind| sets[kind as usize]).collect_vec();
        let name = match start {
            Start::Node(kind) => format!("play_from_{}", kind.letter()),
            Start::After(kind, place) => format!("play_after_{}{place}", kind.letter()),
            Start::Beside(exit) => format!("play_beside_{}", exit.letter()),
        };
        Logic::exists(&hidden, self.closed(sets, Some(start))).named(name)
    }

    /// The play from `starts[better]` is strictly better for player 0 than the other.
    pub fn prefers(&self, starts: [Start; 2], better: usize) -> Logic {
        let (kept, sets) = (self.order.kinds(), [PLAY, RIVAL]);
        // Each start keeps its variables in both directions, so the two share their plays.
        let both = Logic::all([0, 1].map(|k| self.play(sets[k], starts[k], &kept)));
        let bound = kept.iter().flat_map(|&kind| sets.map(|set| set[kind as usize])).collect_vec();
        Logic::exists(&bound, both & self.order.is_better(sets[better], sets[1 - better]))
            .named("prefers")
    }

    /// Under σ and τ, the play from every node reaches the sink.
    pub fn all_end_in_the_sink(&self) -> Logic {
        let from = |kind| {
            let play = self.play(PLAY, Start::Node(kind), &[Kind::T]);
            let sink = PLAY[Kind::T as usize];
            Logic::for_all(
                I,
                exists(self.edges.0, kind, I).implies(Logic::exists(&[sink], play & sink.has(0))),
            )
        };
        Logic::all(Kind::ALL.map(from)).named("all_plays_end_in_t")
    }
}

/// How a model compares the two edges of a node of player 0.
pub struct Judge {
    family: Arc<Family>,
    /// What must hold of σ for the comparisons to be the model's.
    pub applies: Logic,
    /// For each letter and superscript: that edge of layer i leads to a strictly better node than
    /// the node's other edge does.
    leads_higher: [[Logic; 2]; 5],
}

impl Judge {
    pub fn new(family: Arc<Family>, applies: Logic, leads_higher: impl Fn(Slot) -> Logic) -> Self {
        let named = |slot| leads_higher(slot).named(format!("leads_higher_{}", slot_name(slot)));
        let leads_higher = Kind::PLAYER_0.map(|kind| [false, true].map(|bit| named((kind, bit))));
        Self { family, applies, leads_higher }
    }

    /// The edge `slot` of layer i is an improving switch.
    pub fn improves(&self, (kind, label): Slot) -> Logic {
        chooses(&self.family, kind, !label, I)
            & self.leads_higher[kind as usize][usize::from(label)].clone()
    }

    /// The edge is chosen already, or is strictly worse than the chosen one.
    pub fn fails_to_improve(&self, (kind, label): Slot) -> Logic {
        chooses(&self.family, kind, label, I)
            | self.leads_higher[kind as usize][usize::from(!label)].clone()
    }
}
