//! The variables of the goals. Their order is that of the decision diagrams.

use super::ws1s::{Assignment, Var};
use crate::spec::notation::{Kind, Strategy};

/// The number of layers.
pub const N: Var = Var::number(0, "n");
/// The layer of the node or edge that a goal speaks of.
pub const I: Var = Var::number(1, "i");
/// The layer of the rule's next switch.
pub const Z: Var = Var::number(2, "z");
/// The letters j, k, μ and ν of the cells.
pub const J: Var = Var::number(3, "j");
pub const K: Var = Var::number(4, "k");
pub const MU: Var = Var::number(5, "mu");
pub const NU: Var = Var::number(6, "nu");
/// Bound layers. A function that binds one takes no term that mentions it.
pub const P: Var = Var::number(7, "p");
pub const Q: Var = Var::number(8, "q");
pub const R: Var = Var::number(9, "r");
pub const X: Var = Var::number(10, "x");
pub const Y: Var = Var::number(11, "y");

/// The set bits of the counter, and of the one before or after it.
pub const COUNTER: Var = Var::set(12, "B");
pub const NEIGHBOUR: Var = Var::set(13, "B2");

/// For a, b, c, d and e, the layers at which σ takes edge 1.
pub const SIGMA: [Var; 5] = [
    Var::set(14, "Sa"),
    Var::set(17, "Sb"),
    Var::set(20, "Sc"),
    Var::set(25, "Sd"),
    Var::set(27, "Se"),
];

/// The layers at which F_i takes its first and its second edge, to h_i and to d_i.
pub const TAU: [Var; 2] = [Var::set(29, "Th"), Var::set(30, "Td")];

/// For each kind of node, the layers at which a play visits it.
pub const PLAY: [Var; 10] = [
    Var::set(15, "Pa"),
    Var::set(18, "Pb"),
    Var::set(21, "Pc"),
    Var::set(26, "Pd"),
    Var::set(28, "Pe"),
    Var::set(31, "PF"),
    Var::set(23, "Pg"),
    Var::set(33, "Ph"),
    Var::set(35, "Ps"),
    Var::set(37, "Pt"),
];

/// The same for a second play. The kinds that `PlayOrder` never compares share the
/// first one's variables.
pub const RIVAL: [Var; 10] = {
    let [a, b, c, d, e, .., t] = PLAY;
    [
        a,
        b,
        c,
        d,
        e,
        Var::set(32, "QF"),
        Var::set(24, "Qg"),
        Var::set(34, "Qh"),
        Var::set(36, "Qs"),
        t,
    ]
};

/// The case with n layers and these other numbers.
pub fn assign<const COUNT: usize>(n: usize, numbers: [(Var, usize); COUNT]) -> Assignment {
    numbers.into_iter().chain([(N, n)]).map(|(var, value)| (var, [value].into())).collect()
}

/// `case` with σ = `strategy`.
pub fn with_strategy(mut case: Assignment, strategy: &Strategy) -> Assignment {
    let ones = Kind::PLAYER_0.map(|kind| strategy.0.layers(kind, true).iter().collect());
    case.extend(SIGMA.into_iter().zip(ones));
    case
}
