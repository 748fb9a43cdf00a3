//! Showing that a sum of powers of N is not negative, from the least N alone.

use dashu_int::IBig;
use dashu_ratio::RBig;
use itertools::Itertools;

use crate::length::data::Quantity::{Count, Power};
use crate::length::data::{Affine, Combination, Reason, Subject, Terms};

/// A sum of powers of one kind, by exponent.
pub type Powers = Combination<i64>;

/// From this N on, rough bounds will do.
const AMPLE_BASE: u16 = 256;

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
    /// Stated numbers have no N, and their proofs no power of it, so any bounds will do for them.
    pub fn new(subject: &Subject) -> Self {
        let scales = subject.weights.scales();
        let (per_n, constant) = scales.map_or((1, 1), |it| (it.base_per_n, it.base_constant));
        Self {
            base: IBig::from(per_n) * subject.table.least_n + constant,
            per_n: per_n.into(),
            constant: constant.into(),
            widest: if subject.weights.is_game() { 1 } else { 3 },
        }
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
    pub fn show(&self, mut sum: Terms) -> Option<Combination<Reason>> {
        let mut uses = Combination::default();
        for (x, times) in sum.0.clone() {
            match x {
                Power(_) => {}
                Count(_) if times > RBig::ZERO => uses.add(Reason::Positive(x), times),
                Count(e) => {
                    let share = times / &self.per_n;
                    sum.extend([
                        (Power(e), -&share * &self.constant),
                        (Power(e.plus(1)), share.clone()),
                    ]);
                    uses.add(Reason::CountBelow(e), -share);
                }
                _ => return None,
            }
        }
        // Powers are compared within their kind, which is their exponent without its constant.
        let exponent = |x| if let Power(e) = x { Some(e) } else { None };
        let kind_of = |e: Affine| e.plus(-e.constant);
        for kind in sum.0.keys().filter_map(|&x| exponent(x)).map(kind_of).dedup() {
            let mut powers = sum
                .rekeyed(|x| exponent(x).filter(|&e| kind_of(e) == kind))
                .rekeyed(|e| Some(e.constant));
            let top = *powers.0.keys().next_back()?;
            for Payment { low, high, gap, times } in self.pay(&mut powers, top) {
                uses.add(
                    Reason::Dominates { low: kind.plus(low), high: kind.plus(high), gap },
                    times,
                );
            }
            if powers.get(top) < RBig::ZERO {
                return None;
            }
            uses.extend(powers.rekeyed(|e| Some(Reason::Positive(Power(kind.plus(e))))).0);
        }
        Some(uses)
    }
}
