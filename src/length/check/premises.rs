//! The linear inequalities that a layer may assume, if its mark is wrong.

use dashu_int::IBig;
use itertools::Itertools;

use super::automata::{bit, choice_at};
use super::classes::{HERE, Local, constant, plus};
use crate::length::data::Quantity::{self, Count, Noise, Power, Value};
use crate::length::data::{
    Affine, Inequality, LayerMark, LayerSymbol, LocalName, Moves, Reason, Scales, System,
};

type Summands = Vec<(IBig, Quantity)>;

pub fn least_base(scales: &Scales, n: i64) -> IBig {
    IBig::from(scales.base_per_n) * n + scales.base_constant
}

fn sign(negated: bool) -> i64 {
    if negated { -1 } else { 1 }
}

fn value_term(c: i64, x: LocalName) -> (IBig, Quantity) {
    (c.into(), Value(x.0, x.1))
}

fn weak(terms: Summands) -> Option<Inequality> {
    Some(Inequality { strict: false, terms })
}

fn only_if(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn signed(lead: usize, negated: bool, terms: Summands) -> Option<Inequality> {
    match (lead, negated) {
        (0, _) => weak(terms),
        (1, false) | (2, true) => Some(Inequality { strict: true, terms }),
        _ => None,
    }
}

/// The section `Premises`: what the layer with this symbol grants.
#[derive(Clone, Copy)]
pub struct Premises<'a> {
    pub local: Local<'a>,
    pub scales: &'a Scales,
    pub system: System,
    pub symbol: &'a LayerSymbol,
}

impl Premises<'_> {
    fn has_chance(self) -> bool {
        matches!(self.system, System::MdpFlags | System::MdpUpper)
    }

    fn knows_rewards(self) -> bool {
        !matches!(self.system, System::GameUpper | System::MdpUpper)
    }

    fn knows_at_least(self) -> bool {
        self.system != System::GameUpper
    }

    fn knows_at_most(self) -> bool {
        self.system != System::GameLower
    }

    fn fork_options(self, k: usize) -> usize {
        match self.at_fork(k) {
            Some(_) if self.has_chance() => 3,
            Some(ws) if self.knows_at_least() => ws.len(),
            _ => 1,
        }
    }

    /// Each case has an entry for each letter.
    pub fn cases(self) -> impl Iterator<Item = Vec<usize>> {
        let letters = 0..self.local.table.rows.len();
        letters.map(|k| 0..self.fork_options(k)).multi_cartesian_product()
    }

    fn with_reward(self, c: i64, x: LocalName, mut terms: Summands) -> Option<Inequality> {
        let table = self.local.table;
        let threshold = if self.has_chance() { table.rewards_from } else { 0 };
        let exponent = plus(self.local.priority(x), -threshold);
        if self.local.le(table.slope, Affine::Const(0), exponent)? {
            let is_odd = constant(exponent) % 2 != 0;
            let factor = if self.knows_rewards() { c * sign(is_odd) } else { c.abs() };
            terms.push((factor.into(), Power(exponent)));
        }
        weak(terms)
    }

    fn along(self, c: i64, x: LocalName, w: LocalName) -> Option<Inequality> {
        self.with_reward(-c, x, vec![value_term(c, x), value_term(-c, w)])
    }

    fn equation(self, case: &[usize], x: LocalName, negated: bool) -> Option<Inequality> {
        let c = sign(negated);
        let known = if negated { self.knows_at_most() } else { self.knows_at_least() };
        match self.local.out(x)? {
            Moves::Sink => weak(vec![value_term(c, x)]),
            Moves::Go(w) if known => self.along(c, x, w),
            _ if !known || x.1 != HERE => None,
            Moves::Go(_) => None,
            Moves::Pick(w0, w1) => self.along(c, x, if bit(self.symbol, x.0) { w1 } else { w0 }),
            Moves::Fork(ws) if self.has_chance() => {
                let m = c * (ws.len() as i64 - 1);
                let own = [value_term(m, x), ((-m).into(), Noise(x.0, HERE))];
                let common = ws[1..].iter().map(|&w| value_term(-c, w));
                self.with_reward(-m, x, own.into_iter().chain(common).collect())
            }
            Moves::Fork(ws) => self.along(c, x, ws[case[x.0]]),
        }
    }

    fn wrong(self) -> Option<Inequality> {
        let (slot, improving) = match self.symbol.mark {
            LayerMark::Quiet => return None,
            LayerMark::Pointer(slot, improving) => (slot, improving),
            LayerMark::Extreme(k) => {
                let bound = Power(Affine::NPlus(self.scales.bound_exponent));
                let value = value_term(sign(!self.knows_at_most()), (k, HERE));
                return weak(vec![value, (-IBig::from(self.scales.bound_factor), bound)]);
            }
        };
        let c = choice_at(self.local.table, slot)?;
        if !self.local.listed(c)? {
            return (!improving).then_some(Inequality { strict: true, terms: Vec::new() });
        }
        let Moves::Pick(w0, w1) = self.local.out((c.letter, HERE))? else { return None };
        let edge = |label: bool| if label { w1 } else { w0 };
        let asked = value_term(sign(improving), edge(c.label));
        let present = value_term(-sign(improving), edge(bit(self.symbol, c.letter)));
        Some(Inequality { strict: !improving, terms: vec![asked, present] })
    }

    /// The edges of the fork of letter k, the rare one first.
    fn at_fork(self, k: usize) -> Option<Vec<LocalName>> {
        if let Moves::Fork(ws) = self.local.out((k, HERE))? { Some(ws) } else { None }
    }

    /// `case` must be one of [`Self::cases`].
    pub fn premise(self, case: &[usize], reason: Reason) -> Option<Inequality> {
        let (table, scales, one) = (self.local.table, self.scales, IBig::ONE);
        match reason {
            Reason::Positive(e) => Some(Inequality { strict: true, terms: vec![(one, Power(e))] }),
            Reason::Dominates(low, high, gap) => {
                only_if(self.local.surely_le(table.slope, plus(low, gap.into()), high))?;
                let factor = least_base(scales, table.least_n).pow(gap.into());
                weak(vec![(one, Power(high)), (-factor, Power(low))])
            }
            Reason::CountPositive(e) => weak(vec![(one, Count(e))]),
            Reason::CountBelow(e) => weak(vec![
                (one, Power(plus(e, 1))),
                (-IBig::from(scales.base_per_n), Count(e)),
                (-IBig::from(scales.base_constant), Power(e)),
            ]),
            Reason::Same(k, p, q) => {
                only_if(self.local.eq(p, q)?)?;
                weak(vec![value_term(1, (k, p)), value_term(-1, (k, q))])
            }
            Reason::Wrong => self.wrong(),
            Reason::Equation(k, layer, negated) => self.equation(case, (k, layer), negated),
            Reason::Best(k, j) => {
                only_if(!self.has_chance() && self.knows_at_most())?;
                let ws = self.at_fork(k)?;
                self.along(-1, (k, HERE), *ws.get(j).unwrap_or(&ws[0]))
            }
            Reason::NoiseSmall(k, negated) => {
                only_if(self.has_chance())?;
                let unit = Power(Affine::Const(scales.bound_exponent - scales.epsilon_exponent));
                let twice = IBig::from(scales.bound_factor) * 2;
                weak(vec![(twice, unit), (sign(negated).into(), Noise(k, HERE))])
            }
            Reason::NoiseSign(k, negated) => {
                only_if(self.has_chance() && self.at_fork(k).is_some())?;
                signed(case[k], negated, vec![(sign(negated).into(), Noise(k, HERE))])
            }
            Reason::LeadSign(k, negated) => {
                only_if(self.has_chance())?;
                let ws = self.at_fork(k)?;
                let rare = value_term(sign(negated) * (ws.len() as i64 - 1), ws[0]);
                let common = ws[1..].iter().map(|&w| value_term(-sign(negated), w));
                signed(case[k], negated, common.chain([rare]).collect())
            }
        }
    }
}
