//! A layer grants no premise that could be false there.

use super::classes::{HERE, Local};
use super::premises::Premises;
use crate::length::data::Affine::{Const, IPlus, NPlus};
use crate::length::data::Distance::{AtLeast, Exactly};
use crate::length::data::Reason::{self, *};
use crate::length::data::System::{self, *};
use crate::length::data::{Class, FamilyTable, LayerMark, LayerSymbol, Scales};
use crate::spec::family::paper;

const FIRST: Class = Class { from_bottom: Exactly(1), from_top: AtLeast(1) };
const MIDDLE: Class = Class { from_bottom: AtLeast(3), from_top: AtLeast(1) };
const LAST: Class = Class { from_bottom: AtLeast(3), from_top: Exactly(0) };
const VAGUE: Class = Class { from_bottom: AtLeast(1), from_top: AtLeast(1) };

/// Whether a layer of the paper's family has a premise for `reason`, and whether it is strict.
fn granted(system: System, class: Class, lead: usize, reason: Reason) -> Option<bool> {
    let table = FamilyTable::of(&paper()).unwrap();
    let symbol = LayerSymbol { class, bits: vec![false; 10], mark: LayerMark::Quiet };
    let scales = Scales {
        base_per_n: 2,
        base_constant: 0,
        epsilon_exponent: 3,
        bound_factor: 2,
        bound_exponent: 0,
    };
    let layer = Premises {
        local: Local { table: &table, class },
        scales: &scales,
        system,
        symbol: &symbol,
    };
    layer.premise(&[lead; 10], reason).map(|premise| premise.strict)
}

#[test]
fn a_premise_needs_its_class() {
    let (b, e, g) = (1, 4, 6);
    let pairs = [
        (Dominates(IPlus(0), Const(2), 0), FIRST, MIDDLE),
        (Dominates(NPlus(0), IPlus(0), 0), LAST, MIDDLE),
        (Dominates(Const(5), IPlus(0), 1), MIDDLE, FIRST),
        (Dominates(IPlus(0), NPlus(0), 2), MIDDLE, LAST),
        (Same(g, HERE, Const(1)), FIRST, MIDDLE),
        (Same(e, NPlus(0), HERE), LAST, FIRST),
        (Equation(b, HERE, false), MIDDLE, VAGUE),
    ];
    for (reason, with, without) in pairs {
        assert_eq!(
            [with, without].map(|class| granted(GameFlags, class, 0, reason)),
            [Some(false), None]
        );
    }
    assert_eq!(granted(GameFlags, MIDDLE, 0, Dominates(Const(1), Const(2), 2)), None);
    assert_eq!(granted(GameFlags, MIDDLE, 0, Wrong), None);
    // The bits say nothing of another layer, but a node without a choice needs none.
    assert_eq!(
        [e, g].map(|k| granted(GameFlags, MIDDLE, 0, Equation(k, Const(1), true))),
        [None, Some(false)]
    );
}

#[test]
fn a_premise_needs_its_system_and_case() {
    let (e, f) = (4, 5);
    let pairs = [
        (Best(f, 1), GameUpper, GameLower),
        (Best(f, 1), GameFlags, MdpFlags),
        (Equation(e, HERE, false), GameLower, GameUpper),
        (Equation(e, HERE, true), GameUpper, GameLower),
        (NoiseSmall(f, true), MdpUpper, GameFlags),
        (NoiseSign(f, true), MdpFlags, GameFlags),
        (LeadSign(f, true), MdpFlags, GameFlags),
    ];
    for (reason, with, without) in pairs {
        assert_eq!(
            [with, without].map(|system| granted(system, MIDDLE, 0, reason)),
            [Some(false), None]
        );
    }
    for signed in [NoiseSign, LeadSign] {
        let by_case =
            |k, negated| [0, 1, 2].map(|lead| granted(MdpFlags, MIDDLE, lead, signed(k, negated)));
        assert_eq!(by_case(f, false), [Some(false), Some(true), None]);
        assert_eq!(by_case(f, true), [Some(false), None, Some(true)]);
        assert_eq!(by_case(e, true), [None; 3]);
    }
}
