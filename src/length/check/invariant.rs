//! The invariant is well formed, has the first state, and is closed forwards and backwards.

use super::automata::{arcs_from, bit, choice_at};
use super::classes::{Local, capped, least};
use super::{Checker, Rejection, require};
use crate::length::data::LayerMark::{self, Extreme, Pointer, Quiet};
use crate::length::data::{Class, Distance, EndLayers, LayerSymbol, SweepSlot, WordAutomaton};
use crate::spec::notation::family::OrderedRule;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stride {
    Stay,
    Rise,
    Fall,
    ToBottom,
    ToTop,
}

/// `hop`.
type PointerHop = (SweepSlot, Stride);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Partner {
    First,
    /// The neighbour's state, the hop, and the carry.
    Guessed(usize, PointerHop, bool),
}

fn is_bottom(class: Class) -> bool {
    class.from_bottom == Distance::Exactly(0)
}

fn is_top(class: Class) -> bool {
    class.from_top == Distance::Exactly(0)
}

fn has_pointer(a: &LayerSymbol) -> bool {
    matches!(a.mark, Pointer(..))
}

fn follows(ends: EndLayers, previous: Option<Class>, class: Class) -> bool {
    let farther = |cap: u16, d: Distance| capped(cap, least(d) + 1);
    previous.map_or(is_bottom(class), |below| {
        class.from_bottom == farther(ends.bottom, below.from_bottom)
            && below.from_top == farther(ends.top, class.from_top)
    })
}

fn lands(g: PointerHop, a: &LayerSymbol) -> bool {
    match (a.mark, g.1) {
        (Pointer(x, _), Stride::ToBottom) => x == g.0 && is_bottom(a.class),
        (Pointer(x, _), Stride::ToTop) => x == g.0 && is_top(a.class),
        (Pointer(x, _), _) => x == g.0,
        _ => true,
    }
}

fn carry_out(g: PointerHop, a: &LayerSymbol, b: &LayerSymbol) -> bool {
    g.1 == Stride::Rise && has_pointer(a) || g.1 == Stride::Fall && has_pointer(b)
}

impl Checker<'_> {
    fn upwards(self, j: usize) -> bool {
        self.table.sweeps.get(j).is_none_or(|sweep| sweep.upwards)
    }

    fn slots_in(self, j: usize) -> usize {
        self.table.sweeps.get(j).map_or(0, |sweep| sweep.choices.len())
    }

    fn enter(self, j: usize) -> PointerHop {
        ((j, 0), if self.upwards(j) { Stride::ToBottom } else { Stride::ToTop })
    }

    fn go_on(self, j: usize) -> PointerHop {
        ((j, 0), if self.upwards(j) { Stride::Rise } else { Stride::Fall })
    }

    fn next_hop(self, class: Class, (j, place): SweepSlot) -> PointerHop {
        let is_last = if self.upwards(j) { is_top(class) } else { is_bottom(class) };
        if place < self.slots_in(j).saturating_sub(1) {
            ((j, place + 1), Stride::Stay)
        } else if is_last {
            self.enter(if j < self.table.sweeps.len().saturating_sub(1) { j + 1 } else { 0 })
        } else {
            self.go_on(j)
        }
    }

    fn rule_hop(self, class: Class, x: SweepSlot, improving: bool) -> PointerHop {
        match self.table.rule {
            OrderedRule::Cunningham => self.next_hop(class, x),
            OrderedRule::Bland if improving => self.enter(0),
            OrderedRule::Bland => self.next_hop(class, x),
        }
    }

    fn hops(self) -> impl Iterator<Item = PointerHop> {
        (0..self.table.sweeps.len()).flat_map(move |j| {
            let within = (1..self.slots_in(j)).map(move |place| ((j, place), Stride::Stay));
            [self.enter(j), self.go_on(j)].into_iter().chain(within)
        })
    }

    fn well_formed(self, ends: EndLayers, m: &WordAutomaton) -> bool {
        let mark_fits = |met: bool, mark: LayerMark| match mark {
            Quiet => true,
            Pointer(x, _) => choice_at(self.table, x).is_some() && !met,
            Extreme(_) => false,
        };
        let shape_move = |a: &LayerSymbol, &(previous, met): &_, next: &mut Vec<_>| {
            let fits = a.bits.len() == self.table.rows.len()
                && follows(ends, previous, a.class)
                && mark_fits(met, a.mark);
            next.extend(fits.then_some((Some(a.class), met || has_pointer(a))));
        };
        let accepting = |&(last, met): &(Option<Class>, bool)| met && last.is_some_and(is_top);
        self.included(shape_move, accepting, m, vec![(None, false)])
    }

    fn is_first(self, a: &LayerSymbol) -> bool {
        let local = Local { table: self.table, class: a.class };
        lands(self.enter(0), a)
            && (0..self.table.rows.len()).all(|k| local.start(k) == Some(bit(a, k)))
    }

    fn has_first(self, m: &WordAutomaton) -> bool {
        let last = self.table.least_n.unsigned_abs() as usize + 1;
        let arcs = (0..=last).map(|q| vec![((), last.min(q + 1))]).collect();
        let first_move = |_: &(), &q: &usize, next: &mut Vec<usize>| {
            next.extend(
                arcs_from(m, q).iter().filter(|arc| self.is_first(&arc.0)).map(|arc| arc.1),
            );
        };
        self.included(first_move, |&q| q == m.end, &WordAutomaton { arcs, end: last }, vec![0])
    }

    /// Whether `b` has the `bits_after` of `a`.
    fn has_bits_after(self, a: &LayerSymbol, b: &LayerSymbol) -> bool {
        let switch = if let Pointer(x, true) = a.mark { choice_at(self.table, x) } else { None };
        switch.map_or_else(
            || a.bits == b.bits,
            |c| {
                let after = |k| if k == c.letter { c.label } else { bit(a, k) };
                (0..self.table.rows.len()).map(after).eq(b.bits.iter().copied())
            },
        )
    }

    fn leaves(self, g: PointerHop, a: &LayerSymbol) -> bool {
        match a.mark {
            Pointer(x, improving) => self.rule_hop(a.class, x, improving) == g,
            _ => true,
        }
    }

    fn steps_to(self, g: PointerHop, carry: bool, a: &LayerSymbol, b: &LayerSymbol) -> bool {
        let is_in_step = match g.1 {
            Stride::Stay => has_pointer(a) == has_pointer(b),
            Stride::Rise => carry == has_pointer(b),
            Stride::Fall => carry == has_pointer(a),
            Stride::ToBottom | Stride::ToTop => true,
        };
        (is_in_step && lands(g, b) && a.class == b.class)
            && (self.leaves(g, a) && self.has_bits_after(a, b))
    }

    /// `closed_forwards` or `closed_backwards`.
    fn closed(self, forwards: bool, m: &WordAutomaton) -> bool {
        let partner_move = |own: &LayerSymbol, s: &Partner, next: &mut Vec<Partner>| match *s {
            Partner::First => next.extend(self.is_first(own).then_some(Partner::First)),
            Partner::Guessed(q, g, carry) => {
                for (other, r) in arcs_from(m, q) {
                    let (a, b) = if forwards { (own, other) } else { (other, own) };
                    if self.steps_to(g, carry, a, b) {
                        next.push(Partner::Guessed(*r, g, carry_out(g, a, b)));
                    }
                }
            }
        };
        let accepting = |s: &Partner| match *s {
            Partner::First => true,
            Partner::Guessed(q, ..) => q == m.end,
        };
        let partners = self.hops().map(|g| Partner::Guessed(0, g, false));
        let initial = partners.chain((!forwards).then_some(Partner::First)).collect();
        self.included(partner_move, accepting, m, initial)
    }

    pub(super) fn invariant_ok(self, ends: EndLayers, m: &WordAutomaton) -> Result<(), Rejection> {
        let sweeps = &self.table.sweeps;
        require(1 <= ends.bottom && 1 <= ends.top, "ends")?;
        require(!sweeps.is_empty() && sweeps.iter().all(|it| !it.choices.is_empty()), "sweeps")?;
        require(self.well_formed(ends, m), "well_formed")?;
        require(self.has_first(m), "has_first")?;
        require(self.closed(true, m), "closed_forwards")?;
        require(self.closed(false, m), "closed_backwards")
    }

    pub(super) fn has_policies(self, p: &WordAutomaton, m: &WordAutomaton) -> bool {
        let policy_move = |a: &LayerSymbol, &q: &usize, next: &mut Vec<usize>| {
            let is_same = |b: &LayerSymbol| (b.mark, b.class, &b.bits) == (Quiet, a.class, &a.bits);
            next.extend(arcs_from(p, q).iter().filter(|arc| is_same(&arc.0)).map(|arc| arc.1));
        };
        self.included(policy_move, |&q| q == p.end, m, vec![0])
    }

    pub(super) fn with_extreme(self, p: &WordAutomaton) -> WordAutomaton {
        let mut arcs = Vec::new();
        for own in &p.arcs {
            let (mut before, mut after) = (Vec::new(), Vec::new());
            for (a, q) in own {
                let marked = |k| (LayerSymbol { mark: Extreme(k), ..a.clone() }, 2 * q + 1);
                before.push((a.clone(), 2 * q));
                before.extend((0..self.table.rows.len()).map(marked));
                after.push((a.clone(), 2 * q + 1));
            }
            arcs.extend([before, after]);
        }
        WordAutomaton { arcs, end: 2 * p.end + 1 }
    }
}
