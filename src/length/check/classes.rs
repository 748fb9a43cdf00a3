//! What a layer knows of the table from its class alone. `None` means that this is not settled.

use super::statement::{branch, overrides};
use crate::length::data::Affine::{self, Const, IPlus, NPlus};
use crate::length::data::Distance::{self, AtLeast, Exactly};
use crate::length::data::{Class, FamilyTable, LocalName, Moves, TableChoice, TableSpan, Targets};

/// The layer that is being read.
pub const HERE: Affine = IPlus(0);

pub fn capped(cap: u16, d: i64) -> Distance {
    u16::try_from(d).ok().filter(|&d| d < cap).map_or(AtLeast(cap), Exactly)
}

pub fn least(d: Distance) -> i64 {
    let (Exactly(d) | AtLeast(d)) = d;
    d.into()
}

pub fn constant(x: Affine) -> i64 {
    let (Const(c) | IPlus(c) | NPlus(c)) = x;
    c
}

pub fn plus(x: Affine, d: i64) -> Affine {
    match x {
        Const(c) => Const(c + d),
        IPlus(c) => IPlus(c + d),
        NPlus(c) => NPlus(c + d),
    }
}

/// `x`, of this slope, with `layer` in the place of i.
pub fn seen_from(slope: i64, layer: Affine, x: Affine) -> Affine {
    match (x, layer) {
        (IPlus(c), Const(d)) => Const(slope * d + c),
        (IPlus(c), IPlus(d)) => IPlus(slope * d + c),
        (IPlus(c), NPlus(d)) => NPlus(slope * d + c),
        _ => x,
    }
}

fn both(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) }
}

fn first_match<A>(
    list: impl IntoIterator<Item = A>,
    test: impl Fn(&A) -> Option<bool>,
) -> Option<Option<A>> {
    for x in list {
        if test(&x)? {
            return Some(Some(x));
        }
    }
    Some(None)
}

/// The section `Local`, whose functions have `local_` before their names in Coq.
#[derive(Clone, Copy)]
pub struct Local<'a> {
    pub table: &'a FamilyTable,
    pub class: Class,
}

impl Local<'_> {
    fn least_gap(self, x: Affine, y: Affine) -> Option<i64> {
        let (below, above) = (self.class.from_bottom, self.class.from_top);
        match (x, y, below, above) {
            (Const(_), Const(_), ..) | (IPlus(_), IPlus(_), ..) | (NPlus(_), NPlus(_), ..) => {
                Some(0)
            }
            (Const(_), IPlus(_), ..) => Some(least(below)),
            (IPlus(_), NPlus(_), ..) => Some(least(above)),
            (Const(_), NPlus(_), ..) => Some(self.table.least_n.max(least(below) + least(above))),
            (IPlus(_), Const(_), Exactly(_), _) => Some(-least(below)),
            (NPlus(_), IPlus(_), _, Exactly(_)) => Some(-least(above)),
            (NPlus(_), Const(_), Exactly(_), Exactly(_)) => Some(-least(below) - least(above)),
            _ => None,
        }
    }

    pub fn surely_le(self, slope: i64, x: Affine, y: Affine) -> bool {
        match self.least_gap(x, y) {
            Some(gap) => constant(x) <= slope * gap + constant(y),
            None => slope == 0 && constant(x) <= constant(y),
        }
    }

    pub fn le(self, slope: i64, x: Affine, y: Affine) -> Option<bool> {
        match self.surely_le(slope, x, y) {
            true => Some(true),
            false => self.surely_le(slope, plus(y, 1), x).then_some(false),
        }
    }

    pub fn eq(self, x: Affine, y: Affine) -> Option<bool> {
        both(self.le(1, x, y), self.le(1, y, x))
    }

    fn is_node(self, (k, layer): LocalName) -> Option<bool> {
        match self.table.rows.get(k).map(|row| row.span) {
            None => Some(false),
            Some(TableSpan::Single) => self.eq(layer, Const(0)),
            Some(TableSpan::Layers { first, gap }) => both(
                self.le(1, Const(first.into()), layer),
                self.le(1, layer, NPlus(-i64::from(gap))),
            ),
        }
    }

    fn same(self, x: LocalName, y: LocalName) -> Option<bool> {
        if x.0 == y.0 { self.eq(x.1, y.1) } else { Some(false) }
    }

    fn target(self, layer: Affine, x: LocalName) -> Option<LocalName> {
        let named = |x: LocalName| (x.0, seen_from(1, layer, x.1));
        let alias = first_match(&self.table.aliases, |alias| self.same(named(alias.0), named(x)))?;
        Some(named(alias.map_or(x, |alias| alias.1)))
    }

    fn targets(self, layer: Affine, xs: &[LocalName]) -> Option<Vec<LocalName>> {
        let mut ws = Vec::new();
        for &x in xs {
            let w = self.target(layer, x)?;
            ws.extend(self.is_node(w)?.then_some(w));
        }
        Some(ws)
    }

    pub fn out(self, x: LocalName) -> Option<Moves<LocalName>> {
        let targets = self.table.rows.get(x.0).map_or(&Targets::Ends, |row| &row.targets);
        match (self.is_node(x), targets) {
            (Some(false), _) | (_, Targets::Ends) => Some(Moves::Sink),
            (None, _) => None,
            (_, &Targets::Player0(w0, w1)) => {
                Some(Moves::Pick(self.target(x.1, w0)?, self.target(x.1, w1)?))
            }
            (_, Targets::Player1(ws)) => self.targets(x.1, ws).map(branch),
        }
    }

    pub fn priority(self, x: LocalName) -> Affine {
        let priority = self.table.rows.get(x.0).map_or(Const(0), |row| row.priority);
        seen_from(self.table.slope, x.1, priority)
    }

    fn applies(self, c: &TableChoice) -> Option<bool> {
        both(self.is_node((c.letter, HERE)), c.layer.map_or(Some(true), |x| self.eq(HERE, x)))
    }

    pub fn listed(self, c: &TableChoice) -> Option<bool> {
        let all = self.table.sweeps.iter().flat_map(|sweep| &sweep.choices);
        let found = first_match(all.filter(|d| overrides(c, d)), |d| self.applies(d));
        both(self.applies(c), found.map(|found| found.is_none()))
    }

    pub fn start(self, k: usize) -> Option<bool> {
        let test = |c: &&TableChoice| if c.letter == k { self.applies(c) } else { Some(false) };
        Some(first_match(self.table.starts.iter().rev(), test)?.is_some_and(|c| c.label))
    }
}
