//! What a table says for one n. This is the section `Member` of `spec/coq/Statement.v`, of which
//! the theorems speak.

use crate::length::data::{
    Affine, FamilyTable, LocalName, Moves, TableChoice, TableSpan, TableSweep, Targets,
};

/// `node`: a letter and a layer.
pub type StatedNode = (usize, i64);

pub fn at_layer(n: i64, slope: i64, i: i64, x: Affine) -> i64 {
    match x {
        Affine::Const(c) => c,
        Affine::IPlus(c) => slope * i + c,
        Affine::NPlus(c) => slope * n + c,
    }
}

pub fn branch<A>(mut ws: Vec<A>) -> Moves<A> {
    if ws.len() > 1 { Moves::Fork(ws) } else { ws.pop().map_or(Moves::Sink, Moves::Go) }
}

/// Whether, in the ordering, `c` passes over the edge that `d` names by its layer.
pub fn overrides(c: &TableChoice, d: &TableChoice) -> bool {
    c.layer.is_none() && d.layer.is_some() && (c.letter, c.label) == (d.letter, d.label)
}

/// A table's member with n layers.
#[derive(Clone, Copy)]
pub struct StatedMember<'a> {
    pub(super) table: &'a FamilyTable,
    pub(super) n: i64,
}

impl StatedMember<'_> {
    fn is_node(self, (k, i): StatedNode) -> bool {
        self.table.rows.get(k).is_some_and(|row| match row.span {
            TableSpan::Single => i == 0,
            TableSpan::Layers { first, gap } => {
                (first.into()..=self.n - i64::from(gap)).contains(&i)
            }
        })
    }

    pub fn nodes(self) -> Vec<StatedNode> {
        let all = (0..self.table.rows.len()).flat_map(|k| (0..=self.n).map(move |i| (k, i)));
        all.filter(|&v| self.is_node(v)).collect()
    }

    fn named(self, i: i64, x: LocalName) -> StatedNode {
        (x.0, at_layer(self.n, 1, i, x.1))
    }

    fn target(self, i: i64, x: LocalName) -> StatedNode {
        let alias = self.table.aliases.iter().find(|it| self.named(i, it.0) == self.named(i, x));
        self.named(i, alias.map_or(x, |alias| alias.1))
    }

    pub fn out(self, v: StatedNode) -> Moves<StatedNode> {
        let target = |w: &LocalName| self.target(v.1, *w);
        match self.is_node(v).then(|| &self.table.rows[v.0].targets) {
            Some(Targets::Player0(w0, w1)) => Moves::Pick(target(w0), target(w1)),
            Some(Targets::Player1(ws)) => {
                branch(ws.iter().map(target).filter(|&w| self.is_node(w)).collect())
            }
            _ => Moves::Sink,
        }
    }

    pub fn priority(self, v: StatedNode) -> i64 {
        match self.out(v) {
            Moves::Sink => self.table.sink_priority,
            _ => at_layer(self.n, self.table.slope, v.1, self.table.rows[v.0].priority),
        }
    }

    fn applies(self, i: i64, c: &TableChoice) -> bool {
        self.is_node((c.letter, i)) && c.layer.is_none_or(|x| i == at_layer(self.n, 1, i, x))
    }

    fn listed(self, i: i64, c: &TableChoice) -> bool {
        let mut all = self.table.sweeps.iter().flat_map(|sweep| &sweep.choices);
        self.applies(i, c) && !all.any(|d| overrides(c, d) && self.applies(i, d))
    }

    pub fn ordering(self) -> Vec<(StatedNode, bool)> {
        let mut edges = Vec::new();
        for TableSweep { upwards, choices } in &self.table.sweeps {
            for i in (0..=self.n).map(|i| if *upwards { i } else { self.n - i }) {
                let here = choices.iter().filter(|c| self.listed(i, c));
                edges.extend(here.map(|c| ((c.letter, i), c.label)));
            }
        }
        edges
    }

    pub fn start(self, v: StatedNode) -> bool {
        let last = self.table.starts.iter().rfind(|c| c.letter == v.0 && self.applies(v.1, c));
        last.is_some_and(|c| c.label)
    }

    /// The power of −N that `v` earns in the MDP, if it earns anything.
    pub fn reward(self, v: StatedNode) -> Option<i64> {
        let exponent = self.priority(v) - self.table.rewards_from;
        (self.out(v) != Moves::Sink && exponent >= 0).then_some(exponent)
    }
}
