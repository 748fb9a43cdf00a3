//! A layer knows nothing, and grants no premise, that is false in some layer of its class.

use dashu_ratio::RBig;
use itertools::{Itertools, iproduct};

use super::Layer;
use super::classes::{Link, Local};
use super::statement::{StatedMember, StatedNode, power};
use crate::family::Model;
use crate::length::data::{
    Affine, Base, Bases, EndLayers, HERE, Inequality, Level, Owner, Pointer, Quantity, Question,
    Reason, Slot, Spot, Subject, Symbol, Tag, Track,
};
use crate::length::ends::blank;
use crate::length::subject::state;
use crate::spec::notation::family::Family;

const ENDS: [EndLayers; 3] = [
    EndLayers { bottom: 1, top: 1 },
    EndLayers { bottom: 2, top: 1 },
    EndLayers { bottom: 3, top: 2 },
];

fn subject(name: &str, model: Model) -> Subject {
    state(&Family::shipped(name).unwrap(), model).unwrap()
}

/// Layer i of n, with a symbol that has its class.
struct Sample {
    i: i64,
    n: i64,
    symbol: Symbol,
}

fn samples(subject: &Subject) -> Vec<Sample> {
    let least_n = subject.table.least_n as usize;
    let layers = (least_n..7).flat_map(|n| (0..=n).map(move |i| (i, n)));
    let sample = |(ends, (i, n)): (EndLayers, (usize, usize))| Sample {
        i: i as i64,
        n: n as i64,
        symbol: blank(ends.class_of(i, n)),
    };
    ENDS.into_iter().cartesian_product(layers).map(sample).collect()
}

fn exponents() -> impl Iterator<Item = Affine> + Clone {
    iproduct!([0, 2], [0, 2], [-3, 0, 4]).map(|(per_n, per_i, constant)| Affine {
        per_n,
        per_i,
        constant,
    })
}

#[test]
fn a_class_compares_as_its_layers_do() {
    let subject = subject("paper", Model::Game);
    for Sample { i, n, symbol } in samples(&subject) {
        let local = Local { table: &subject.table, class: symbol.class };
        for (x, y) in exponents().cartesian_product(exponents()) {
            assert_ne!(local.affine_le(x, y), Some(x.at(i, n) > y.at(i, n)), "{x:?}, {y:?}");
        }
    }
}

#[test]
fn a_class_knows_only_what_the_member_has() {
    for name in ["paper", "friedmann", "disser-mosis"] {
        let subject = subject(name, Model::Game);
        for Sample { i, n, symbol } in samples(&subject) {
            let local = Local { table: &subject.table, class: symbol.class };
            let member = StatedMember::new(&subject, n as u16).unwrap();
            for letter in 0..subject.table.rows.len() {
                let node = StatedNode { letter, layer: i };
                assert!(local.owner(letter).is_none_or(|owner| owner == member.owner(node)));
                if member.owner(node) == Owner::Player0 {
                    let first = member.start(node).unwrap().label;
                    assert!(local.start(letter).is_none_or(|label| label == first));
                }
                for slot in
                    subject.table.slots(letter).filter(|_| member.owner(node) != Owner::Sink)
                {
                    let edges = member.edges(node).into_iter().filter(|it| it.label == slot.label);
                    let targets = edges.map(|edge| edge.target).collect_vec();
                    match local.link(slot) {
                        Some(Link::Direct(to)) => {
                            let target = StatedNode { letter: to.letter, layer: to.layer.at(i, n) };
                            assert_eq!(targets, [target]);
                        }
                        Some(link) => assert_eq!(targets.is_empty(), link == Link::Absent),
                        None => {}
                    }
                }
            }
        }
    }
}

/// Whether an inequality on powers is true in layer i of n. The value of a layer is its number.
fn is_true(inequality: &Inequality, Sample { i, n, .. }: &Sample, base: &RBig) -> bool {
    let of_base = |exponent: Affine| power(base, exponent.at(*i, *n) + 3);
    let value = |quantity| match quantity {
        Quantity::Value(_, layer) => layer.at(*i, *n).into(),
        Quantity::Power(exponent) => of_base(exponent),
        Quantity::Count(exponent) => of_base(exponent) * RBig::from(*i),
        Quantity::Geometric(bases) | Quantity::Gain(bases) => {
            power(&bases.of_i.value(), *i) * power(&bases.of_n.value(), *n)
        }
    };
    let sum = inequality.sum.iter().fold(RBig::ZERO, |sum, (it, factor)| sum + factor * value(it));
    sum > RBig::ZERO || (sum.is_zero() && !inequality.strict)
}

#[test]
fn a_reason_gives_only_what_is_true() {
    let two = Base { numerator: 2, denominator: 1 };
    let bases = [(two, Base::ONE), (two.inverse(), two), (Base::ONE, Base::ONE)]
        .map(|(of_i, of_n)| Bases { of_i, of_n });
    let mut reasons = exponents().map(Reason::CountBelow).collect_vec();
    reasons.extend(exponents().map(|it| Reason::Positive(Quantity::Count(it))));
    reasons.push(Reason::Positive(Quantity::Value(Track::Node(0), HERE)));
    for (low, high) in exponents().step_by(2).cartesian_product(exponents().step_by(3)) {
        reasons.push(Reason::Dominates { low, high, gap: 2 });
    }
    for (high, low) in bases.into_iter().cartesian_product(bases) {
        reasons.push(Reason::Exceeds { of_gain: false, high, low });
    }
    for (layer, negated) in iproduct!([Level::Const(1), Level::NPlus(0)], [false, true]) {
        reasons.push(Reason::Same { track: Track::Node(0), layer, negated });
    }

    let (subject, mut granted) = (subject("paper", Model::Mdp), 0);
    for sample in samples(&subject) {
        let layer = Layer { subject: &subject, symbol: &sample.symbol };
        for &reason in &reasons {
            let Some(premise) = layer.general(reason) else { continue };
            assert!(is_true(&premise, &sample, &(sample.n + 1).into()), "{reason:?}");
            granted += 1;
        }
    }
    assert!(granted > 1000);
}

#[test]
fn what_a_class_does_not_settle_is_claimed_absurdly() {
    let subject = subject("paper", Model::Game);
    let is_absurd = ENDS.map(|ends| {
        let symbol = blank(ends.class_of(4, 8));
        let claims = Layer { subject: &subject, symbol: &symbol }.claims(Question::Signs);
        claims.contains(&Inequality::absurd())
    });
    assert_eq!(is_absurd, [true, true, false]);
}

/// A middle layer of the ladder, in which its first letter is marked and switches to its edge 1.
fn switching() -> Symbol {
    let spot = Spot::Here { slot: Slot { letter: 0, label: 1 }, choice: 1 };
    let mut symbol = blank(ENDS[2].class_of(4, 8));
    symbol.mark = Some(Pointer { tag: Tag::default(), spot });
    symbol.next.picks = vec![1];
    symbol
}

#[test]
fn a_pivot_switches_the_marked_edge_and_nothing_else() {
    const OTHER: Slot = Slot { letter: 0, label: 0 };
    let subject = subject("ladder", Model::Game);
    let passes = |symbol: &Symbol| Layer { subject: &subject, symbol }.pivot_ok();
    assert!(passes(&switching()));
    let spoilers: [fn(&mut Symbol); 7] = [
        |it| it.next.picks = vec![0],
        |it| it.next.picks = vec![1, 1],
        |it| it.next.skips.push(OTHER),
        |it| it.class = ENDS[2].class_of(0, 8),
        |it| it.mark.as_mut().unwrap().tag.sweep = 1,
        |it| (it.mark, it.now, it.rivals) = (None, it.next.clone(), vec![OTHER]),
        |it| (it.mark, it.now, it.lesser) = (None, it.next.clone(), vec![OTHER]),
    ];
    for (number, spoil) in spoilers.into_iter().enumerate() {
        let mut symbol = switching();
        spoil(&mut symbol);
        assert!(!passes(&symbol), "spoiler {number}");
    }
}

#[test]
fn a_round_moves_its_movers_and_has_a_mark_if_it_has_any() {
    let subject = subject("ladder", Model::Game);
    let passes = |symbol: Symbol| Layer { subject: &subject, symbol: &symbol }.round_ok();
    let round = Symbol { movers: vec![0], ..switching() };
    let above = Some(Pointer { tag: Tag::default(), spot: Spot::Above });
    assert!(passes(round.clone()) && passes(Symbol { mark: above, ..round.clone() }));
    assert!(!passes(Symbol { mark: above, ..switching() }));
    assert!(!passes(Symbol { next: round.now.clone(), ..switching() }));
    assert!(!passes(Symbol { mark: None, ..round }));
}
