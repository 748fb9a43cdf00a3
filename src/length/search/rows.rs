//! The inequalities that a layer contributes, as the search sees them.
//!
//! The checker reasons about a class as a whole. Here one layer of the class stands for all.

use dashu_int::IBig;
use dashu_ratio::RBig;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::combination::Combination;
use crate::length::data::Affine::{self, Const, IPlus, NPlus};
use crate::length::data::Quantity::{self, Count, Noise, Power, Value};
use crate::length::data::{
    Class, Distance, FamilyTable, LayerMark, LayerSymbol, LocalName, Moves, Reason, Scales, System,
    TableChoice, TableSpan, Targets, WordAutomaton,
};

/// The number that `x`, of this slope, stands for in layer i of n.
pub fn locate(x: Affine, slope: i64, i: usize, n: usize) -> i64 {
    match x {
        Const(c) => c,
        IPlus(c) => slope * i as i64 + c,
        NPlus(c) => slope * n as i64 + c,
    }
}

/// `x` with `more` added.
pub fn shifted(x: Affine, more: i64) -> Affine {
    match x {
        Const(c) => Const(c + more),
        IPlus(c) => IPlus(c + more),
        NPlus(c) => NPlus(c + more),
    }
}

/// A sum that is positive if it is strict, and else not negative.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct RationalInequality {
    pub strict: bool,
    pub sum: Combination<Quantity>,
}

impl RationalInequality {
    pub fn add_times(&mut self, times: &RBig, other: &Self) {
        self.strict |= other.strict;
        self.sum.add_times(times, &other.sum);
    }
}

/// A symbol, with a case for each letter: player 1's edge, or the sign of the rare edge's lead.
#[derive(Debug, Clone)]
pub struct Situation {
    pub symbol: LayerSymbol,
    pub case: Vec<usize>,
}

/// How a play goes on from a node, and the exponent of its reward.
pub struct LocalNode {
    pub moves: Moves<LocalName>,
    reward: Option<Affine>,
}

/// The nodes that one layer sees.
pub struct Neighbourhood {
    i: usize,
    n: usize,
    /// By letter. An absent node is a sink.
    pub own: Vec<LocalNode>,
    /// By letter, the single nodes without a choice, whose equations any layer may use.
    pub remote: Vec<Option<LocalNode>>,
}

/// One system of inequalities, for the words of one automaton.
pub struct Constraints<'a> {
    pub table: &'a FamilyTable,
    pub scales: Scales,
    pub system: System,
    views: FxHashMap<Class, Neighbourhood>,
}

fn exists(table: &FamilyTable, (k, layer): LocalName, i: usize, n: usize) -> bool {
    let layer = locate(layer, 1, i, n);
    match table.rows[k].span {
        TableSpan::Single => layer == 0,
        TableSpan::Layers { first, gap } => {
            layer >= first.into() && layer + i64::from(gap) <= n as i64
        }
    }
}

/// Whether the ordering has an edge for `choice` in layer i of n. An edge that is named with its
/// layer stands only there.
pub fn is_listed(table: &FamilyTable, choice: &TableChoice, i: usize, n: usize) -> bool {
    let is_here = |layer: Affine| locate(layer, 1, i, n) == i as i64;
    let all = table.sweeps.iter().flat_map(|sweep| &sweep.choices);
    let mut named = all.filter(|it| (it.letter, it.label) == (choice.letter, choice.label));
    exists(table, (choice.letter, IPlus(0)), i, n)
        && choice.layer.map_or_else(|| !named.any(|it| it.layer.is_some_and(is_here)), is_here)
}

impl<'a> Constraints<'a> {
    pub fn new(
        table: &'a FamilyTable,
        scales: Scales,
        system: System,
        words: &WordAutomaton,
    ) -> Self {
        let mut constraints = Self { table, scales, system, views: FxHashMap::default() };
        let classes = words.arcs.iter().flatten().map(|arc| arc.0.class).unique();
        constraints.views =
            classes.map(|class| (class, constraints.neighbourhood(class))).collect();
        constraints
    }

    pub fn is_mdp(&self) -> bool {
        matches!(self.system, System::MdpFlags | System::MdpUpper)
    }

    /// The least priority with a reward.
    pub fn threshold(&self) -> i64 {
        if self.is_mdp() { self.table.rewards_from } else { 0 }
    }

    /// The least N, at the least n.
    pub fn least_base(&self) -> IBig {
        IBig::from(self.scales.base_per_n) * self.table.least_n + self.scales.base_constant
    }

    pub fn view(&self, symbol: &LayerSymbol) -> &Neighbourhood {
        &self.views[&symbol.class]
    }

    fn neighbourhood(&self, class: Class) -> Neighbourhood {
        let least = |(Distance::Exactly(d) | Distance::AtLeast(d))| usize::from(d);
        let n = (least(class.from_bottom) + least(class.from_top)).max(self.table.least_n as usize);
        let i = match class.from_bottom {
            Distance::Exactly(i) => i.into(),
            Distance::AtLeast(_) => n - least(class.from_top),
        };
        let letters = 0..self.table.rows.len();
        let remote = |k: usize| {
            let node = (self.table.rows[k].span == TableSpan::Single).then(|| self.node(k, 0, n));
            node.and_then(|LocalNode { moves, reward }| match moves {
                Moves::Go((w, IPlus(c))) => {
                    Some(LocalNode { moves: Moves::Go((w, Const(c))), reward })
                }
                Moves::Sink | Moves::Go(_) => Some(LocalNode { moves, reward }),
                _ => None,
            })
        };
        let own = letters.clone().map(|k| self.node(k, i, n)).collect();
        Neighbourhood { i, n, own, remote: letters.map(remote).collect() }
    }

    fn node(&self, k: usize, i: usize, n: usize) -> LocalNode {
        let (table, row) = (self.table, &self.table.rows[k]);
        let place = |x: LocalName| (x.0, locate(x.1, 1, i, n));
        let target = |&x: &LocalName| {
            table.aliases.iter().find(|alias| place(alias.0) == place(x)).map_or(x, |alias| alias.1)
        };
        let moves = match &row.targets {
            _ if !exists(table, (k, IPlus(0)), i, n) => Moves::Sink,
            Targets::Ends => Moves::Sink,
            Targets::Player0(w0, w1) => Moves::Pick(target(w0), target(w1)),
            Targets::Player1(ws) => {
                match ws.iter().map(target).filter(|&w| exists(table, w, i, n)).collect_vec()[..] {
                    [] => Moves::Sink,
                    [w] => Moves::Go(w),
                    ref ws => Moves::Fork(ws.to_vec()),
                }
            }
        };
        let exponent = shifted(row.priority, -self.threshold());
        LocalNode { moves, reward: (locate(exponent, table.slope, i, n) >= 0).then_some(exponent) }
    }

    /// For each letter, how many cases it has in the layer of `symbol`.
    pub fn options(&self, symbol: &LayerSymbol) -> Vec<usize> {
        let of = |node: &LocalNode| match &node.moves {
            Moves::Fork(_) if self.is_mdp() => 3,
            Moves::Fork(ws) if self.system != System::GameUpper => ws.len(),
            _ => 1,
        };
        self.view(symbol).own.iter().map(of).collect()
    }

    /// `sign`·(value of `x` − its reward − the mean value of `onward`) ≥ 0, without fractions.
    fn balance(
        &self,
        sign: i64,
        x: LocalName,
        node: &LocalNode,
        onward: &[LocalName],
    ) -> RationalInequality {
        let weight = sign * onward.len() as i64;
        let reward = node.reward.map(|exponent| {
            let is_odd = locate(exponent, 0, 0, 0) % 2 != 0;
            match self.system {
                System::GameUpper | System::MdpUpper => (Power(exponent), weight.abs()),
                _ => (Power(exponent), if is_odd { weight } else { -weight }),
            }
        });
        let others = onward.iter().map(|w| (Value(w.0, w.1), -sign));
        weak(others.chain([(Value(x.0, x.1), weight)]).chain(reward))
    }

    fn equation(&self, at: &Situation, x: LocalName, negated: bool) -> Option<RationalInequality> {
        let (view, sign) = (self.view(&at.symbol), if negated { -1 } else { 1 });
        let node = if x.1 == IPlus(0) { &view.own[x.0] } else { view.remote[x.0].as_ref()? };
        let unknown = if negated { System::GameLower } else { System::GameUpper };
        let next = match &node.moves {
            Moves::Sink => return Some(weak([(Value(x.0, x.1), sign)])),
            _ if self.system == unknown => return None,
            Moves::Go(w) => w,
            Moves::Pick(w0, w1) => [w0, w1][usize::from(at.symbol.bits[x.0])],
            Moves::Fork(ws) if self.is_mdp() => {
                let mut row = self.balance(sign, x, node, &ws[1..]);
                row.sum.add(Noise(x.0, x.1), (sign * (1 - ws.len() as i64)).into());
                return Some(row);
            }
            Moves::Fork(ws) => &ws[at.case[x.0]],
        };
        Some(self.balance(sign, x, node, &[*next]))
    }

    fn wrong(&self, symbol: &LayerSymbol) -> Option<RationalInequality> {
        let ((sweep, place), improves) = match symbol.mark {
            LayerMark::Quiet => return None,
            LayerMark::Pointer(slot, improves) => (slot, improves),
            LayerMark::Extreme(k) => {
                let sign = if self.system == System::GameLower { -1 } else { 1 };
                let bound = (Power(NPlus(self.scales.bound_exponent)), -self.scales.bound_factor);
                return Some(weak([(Value(k, IPlus(0)), sign), bound]));
            }
        };
        let (view, choice) = (self.view(symbol), self.table.sweeps[sweep].choices[place]);
        let is_meant = is_listed(self.table, &choice, view.i, view.n);
        match view.own[choice.letter].moves {
            Moves::Pick(w0, w1) if is_meant => {
                let value = |label: bool| if label { Value(w1.0, w1.1) } else { Value(w0.0, w0.1) };
                let (gain, present) = (if improves { -1 } else { 1 }, symbol.bits[choice.letter]);
                let row = weak([(value(choice.label), gain), (value(present), -gain)]);
                Some(RationalInequality { strict: !improves, ..row })
            }
            _ => (!improves)
                .then(|| RationalInequality { strict: true, ..RationalInequality::default() }),
        }
    }

    /// The inequality for a `reason` about powers alone, and whether it holds in every layer.
    pub fn arithmetic(&self, reason: Reason) -> Option<(RationalInequality, bool)> {
        let Scales { base_per_n, base_constant, .. } = self.scales;
        Some(match reason {
            Reason::Positive(e) => {
                (RationalInequality { strict: true, ..weak([(Power(e), 1)]) }, true)
            }
            Reason::CountPositive(e) => (weak([(Count(e), 1)]), true),
            Reason::CountBelow(e) => {
                let above = (Power(shifted(e, 1)), 1);
                (weak([above, (Count(e), -base_per_n), (Power(e), -base_constant)]), true)
            }
            Reason::Dominates(low, high, gap) => {
                let mut row = weak([(Power(high), 1)]);
                row.sum.add(Power(low), (-self.least_base().pow(gap.into())).into());
                (row, gap > 0)
            }
            _ => return None,
        })
    }

    /// The inequality that `reason` gives in a layer, if any.
    pub fn row(&self, at: &Situation, reason: Reason) -> Option<RationalInequality> {
        let (view, class) = (self.view(&at.symbol), at.symbol.class);
        // Whether `x` names this very layer.
        let is_here = |x: Affine| match x {
            Const(c) => u16::try_from(c).is_ok_and(|c| class.from_bottom == Distance::Exactly(c)),
            NPlus(c) => u16::try_from(-c).is_ok_and(|c| class.from_top == Distance::Exactly(c)),
            IPlus(c) => c == 0,
        };
        let fork =
            |k: usize| if let Moves::Fork(ws) = &view.own[k].moves { Some(ws) } else { None };
        let sign = |negated: bool| if negated { -1 } else { 1 };
        let signed = |k: usize, negated: bool, row: RationalInequality| {
            let agrees = at.case[k] == 0 || at.case[k] == 1 + usize::from(negated);
            (self.is_mdp() && agrees)
                .then_some(RationalInequality { strict: at.case[k] != 0, ..row })
        };
        match reason {
            Reason::Wrong => self.wrong(&at.symbol),
            Reason::Equation(k, layer, negated) => self.equation(at, (k, layer), negated),
            Reason::Same(k, p, q) => {
                (is_here(p) && is_here(q)).then(|| weak([(Value(k, p), 1), (Value(k, q), -1)]))
            }
            Reason::Best(k, j) => {
                let is_known = matches!(self.system, System::GameFlags | System::GameUpper);
                let w = fork(k).filter(|_| is_known)?.get(j)?;
                Some(self.balance(-1, (k, IPlus(0)), &view.own[k], &[*w]))
            }
            Reason::NoiseSmall(k, negated) => {
                let Scales { bound_factor, bound_exponent, epsilon_exponent, .. } = self.scales;
                let size = (Power(Const(bound_exponent - epsilon_exponent)), 2 * bound_factor);
                Some(weak([size, (Noise(k, IPlus(0)), sign(negated))]))
            }
            Reason::NoiseSign(k, negated) => {
                signed(k, negated, fork(k).map(|_| weak([(Noise(k, IPlus(0)), sign(negated))]))?)
            }
            Reason::LeadSign(k, negated) => {
                let (rare, common) = fork(k)?.split_first()?;
                let lead = (Value(rare.0, rare.1), sign(negated) * common.len() as i64);
                let mean = common.iter().map(|w| (Value(w.0, w.1), -sign(negated)));
                signed(k, negated, weak(mean.chain([lead])))
            }
            // Powers of different kinds are equal in the first layer or the last.
            Reason::Dominates(p, q, 0) => {
                let layer = |x: Affine| shifted(x, -locate(x, 0, 0, 0));
                Some(self.arithmetic(reason).filter(|_| is_here(layer(p)) && is_here(layer(q)))?.0)
            }
            _ => Some(self.arithmetic(reason)?.0),
        }
    }
}

fn weak(terms: impl IntoIterator<Item = (Quantity, i64)>) -> RationalInequality {
    RationalInequality {
        strict: false,
        sum: terms.into_iter().map(|(x, c)| (x, c.into())).collect(),
    }
}
