//! What a column of Figure 5 is, and which strategies it admits.

use itertools::Itertools;

use super::eval::Context;
use super::family::Family;
use super::formula::{Bit, Formula};
use super::{Counter, Edge, EdgeSet, Kind, Layers, Node, Strategy};

/// One phase's column.
#[derive(Debug, Clone)]
pub(crate) struct Column {
    /// The condition on j, which lies in 1..=n+1, if the column has one.
    pub frontier: Option<Formula>,
    /// k lies in 1..=stages.
    pub stages: u8,
    /// For a, b, c, d and e, the values that σ may have at layer i.
    pub cells: [Vec<Bit>; 5],
}

/// The j and k with which a strategy fits a column: how far its phase has got.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Frontier {
    pub j: usize,
    pub stage: u8,
}

impl Frontier {
    /// The j and k that the run has just before it switches `edge`.
    pub fn before(edge: Edge) -> Self {
        let stage = match (edge.node.kind, edge.label) {
            (Kind::E, true) => 2,
            (Kind::B, _) => 3,
            _ => 1,
        };
        Self { j: edge.node.layer, stage }
    }
}

impl Column {
    /// The layers at which the cell of `kind` allows `value`.
    #[inline]
    pub fn allows(&self, kind: Kind, value: bool, context: &Context) -> Layers {
        let bits = self.cells[kind as usize].iter();
        bits.fold(Layers::NONE, |any, bit| any | bit.layers(value, context))
    }

    /// The layers at which σ of `kind` is not what the cell allows.
    #[inline]
    fn misfits(&self, kind: Kind, context: &Context) -> Layers {
        let [zeros, ones] = [false, true].map(|label| context.strategy.0.layers(kind, label));
        let differs = |bit: &Bit| bit.layers(true, context) ^ ones;
        self.cells[kind as usize].iter().fold(zeros | ones, |left, bit| left & differs(bit))
    }

    /// The nodes that do not fit the column with this j and k.
    pub fn violations(&self, context: &Context, frontier: Frontier) -> Vec<Node> {
        let context = context.with_frontier(frontier.j, frontier.stage);
        let of_kind = |kind: Kind| self.misfits(kind, &context).iter().map(move |i| kind.at(i));
        Kind::PLAYER_0.into_iter().flat_map(of_kind).collect()
    }

    /// Every choice of j and k.
    pub fn frontiers(&self, context: &Context) -> impl Iterator<Item = Frontier> + use<> {
        let range = match &self.frontier {
            Some(range) => range.layers(&context.over_j(0)),
            None => Layers::only(1),
        };
        let js = (range & Layers::span(1, context.counter.n() + 1)).iter();
        js.cartesian_product(1..=self.stages).map(|(j, stage)| Frontier { j, stage })
    }

    /// A j and k with which the strategy is in this column. `hint` is tried first.
    pub fn admits(&self, context: &Context, hint: Option<Frontier>) -> Option<Frontier> {
        let fits = |frontier: &Frontier| {
            let context = context.with_frontier(frontier.j, frontier.stage);
            Kind::PLAYER_0.iter().all(|&kind| self.misfits(kind, &context).is_empty())
        };
        let in_range = |frontier: &Frontier| match &self.frontier {
            Some(range) => range.layers(&context.over_j(0)).contains(frontier.j),
            None => true,
        };
        hint.filter(in_range).filter(fits).or_else(|| self.frontiers(context).find(fits))
    }

    /// The strategy that takes each cell's first value. No cell of Figure 5 mentions σ.
    pub fn strategy(&self, family: &Family, counter: &Counter, frontier: Frontier) -> Strategy {
        let any = Strategy(EdgeSet::default());
        let context = Context::new(counter, &any, 0).with_frontier(frontier.j, frontier.stage);
        family
            .strategy_with(counter.n(), |kind| self.cells[kind as usize][0].layers(true, &context))
    }

    /// Every strategy that the column admits with this counter, once each.
    pub fn strategies(&self, family: &Family, counter: &Counter) -> Vec<Strategy> {
        let any = Strategy(EdgeSet::default());
        let context = Context::new(counter, &any, 0);
        let with_frontier = |frontier: Frontier| {
            let context = context.with_frontier(frontier.j, frontier.stage);
            let first = self.strategy(family, counter, frontier);
            let allowed =
                |e: &Edge| self.allows(e.node.kind, e.label, &context).contains(e.node.layer);
            let free: Vec<Edge> = first.edges().map(Edge::other).filter(allowed).collect();
            free.into_iter()
                .powerset()
                .map(move |edges| edges.into_iter().fold(first, Strategy::with))
        };
        self.frontiers(&context).flat_map(with_frontier).unique().collect()
    }

    /// The cell of `kind`, as text.
    pub fn text(&self, kind: Kind) -> String {
        self.cells[kind as usize].iter().join(" or ")
    }

    /// What the column says of j and k, as text.
    pub fn heading(&self) -> Option<String> {
        let range = self.frontier.as_ref()?;
        Some(match self.stages {
            1 => format!("∃ {range}"),
            stages => format!("∃ {range}, k ∈ {{{}}}", (1..=stages).format(", ")),
        })
    }
}
