//! Showing that a sum of powers of N is not negative, from the least N alone.

use dashu_int::IBig;
use dashu_ratio::RBig;
use itertools::Itertools;

use super::combination::Combination;
use super::rows::{Constraints, shifted};
use crate::length::data::Affine::{self, Const, IPlus, NPlus};
use crate::length::data::Quantity::{self, Count, Power};
use crate::length::data::Reason;

/// A sum of powers of one kind, by exponent.
pub type Powers = Combination<i64>;

/// The three kinds of power, each at its exponent 0: fixed, rising with i, and rising with n.
pub const KINDS: [Affine; 3] = [Const(0), IPlus(0), NPlus(0)];

/// From this N on, rough bounds will do.
const AMPLE_BASE: u16 = 256;

/// The terms of `sum` that are powers of this kind.
pub fn of_kind(sum: &Combination<Quantity>, kind: Affine) -> Powers {
    sum.rekeyed(|x| match (x, kind) {
        (Power(Const(c)), Const(_)) | (Power(IPlus(c)), IPlus(_)) | (Power(NPlus(c)), NPlus(_)) => {
            Some(c)
        }
        _ => None,
    })
}

/// What is known of N.
pub struct BaseBounds {
    base: IBig,
    per_n: RBig,
    constant: RBig,
    /// The most factors N that one comparison uses. Fewer keep the certificate's numbers short.
    widest: i64,
}

/// A multiple of a high power that covers a negative multiple of a low one.
struct Payment {
    low: i64,
    high: i64,
    /// How many factors N of the distance between the two exponents are used.
    gap: u8,
    times: RBig,
}

impl BaseBounds {
    pub fn new(rows: &Constraints) -> Self {
        let (per_n, constant) = (rows.scales.base_per_n.into(), rows.scales.base_constant.into());
        Self { base: rows.least_base(), per_n, constant, widest: if rows.is_mdp() { 3 } else { 1 } }
    }

    pub fn is_ample(&self) -> bool {
        self.base >= AMPLE_BASE.into()
    }

    /// Pays each negative term below `top` out of the next positive one, or else out of `top`.
    fn pay(&self, sum: &mut Powers, top: i64) -> Vec<Payment> {
        let (mut payments, widest) = (Vec::new(), self.widest);
        for low in sum.iter().map(|term| term.0).filter(|&low| low < top).collect_vec() {
            let debt = -sum.get(low);
            if debt > RBig::ZERO {
                let payer = sum.0.range(low..top).find(|term| *term.1 > RBig::ZERO);
                let high = payer.map_or(top, |term| *term.0);
                let gap = (high - low).min(widest) as u8;
                let times = &debt / RBig::from(self.base.pow(gap.into()));
                sum.extend([(low, debt), (high, -&times)]);
                payments.push(Payment { low, high, gap, times });
            }
        }
        payments
    }

    /// The least multiple of the power `top` that is shown to reach `sum`, which has no higher one.
    pub fn need(&self, sum: &Powers, top: i64) -> RBig {
        let mut lack = sum.iter().map(|(exponent, factor)| (exponent, -factor)).collect();
        self.pay(&mut lack, top);
        (-lack.get(top)).max(RBig::ZERO)
    }

    /// The same for `times` the power just below, taken once for each of the layers 0 to n.
    pub fn need_in_all_layers(&self, times: &RBig) -> RBig {
        let share = times / &self.per_n;
        let rest = [(0, times - &share * &self.constant)].into_iter().collect();
        share + self.need(&rest, 1)
    }

    /// Multiples of facts about powers that add up to `sum`, if they are found.
    pub fn show(&self, mut sum: Combination<Quantity>) -> Option<Combination<Reason>> {
        let mut uses = Combination::default();
        for (x, times) in sum.0.clone() {
            match x {
                Power(_) => {}
                Count(e) if times > RBig::ZERO => uses.add(Reason::CountPositive(e), times),
                Count(e) => {
                    let share = times / &self.per_n;
                    sum.extend([
                        (Power(e), -&share * &self.constant),
                        (Power(shifted(e, 1)), share.clone()),
                    ]);
                    uses.add(Reason::CountBelow(e), -share);
                }
                _ => return None,
            }
        }
        for kind in KINDS {
            let mut powers = of_kind(&sum, kind);
            let Some(&top) = powers.0.keys().next_back() else { continue };
            for Payment { low, high, gap, times } in self.pay(&mut powers, top) {
                uses.add(Reason::Dominates(shifted(kind, low), shifted(kind, high), gap), times);
            }
            if powers.get(top) < RBig::ZERO {
                return None;
            }
            uses.extend(powers.rekeyed(|e| Some(Reason::Positive(shifted(kind, e)))).0);
        }
        Some(uses)
    }
}
