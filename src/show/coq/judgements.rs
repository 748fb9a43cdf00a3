//! The judge's proofs, as Coq's data.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::definitions::{Definitions, Lists};
use super::syntax::{affine, bases, fraction, level, slot};
use crate::length::data::{
    Bases, Derivation, Inequality, Judgement, Judgements, Multiple, Quantity, Question, Reason,
    Stage, Track,
};

const REASONS: Lists = Lists::of("R", "reason");
const TERMS: Lists = Lists::of_pairs("T", "Q * quantity");
const INEQUALITIES: Lists = Lists::of("TT", "inequality");
const MULTIPLES: Lists = Lists::of_pairs("M", "N * Q");
const WAYS: Lists = Lists::of("D", "derivation");
const WAYS_BY_GOAL: Lists = Lists::of("DD", "list derivation");
const SET: Lists = Lists::of("F", "N");
const SETS: Lists = Lists::of("FF", "list N");
const SETS_BY_STATE: Lists = Lists::of("FFF", "list (list N)");

const QUESTIONS: [(Question, &str); 4] = [
    (Question::Ending, "Ending"),
    (Question::Bounds, "Bounds"),
    (Question::Signs, "Signs"),
    (Question::Gains, "Gains"),
];

/// The arguments `reasons` and `judgements` of `Certificate`.
pub fn define(file: &mut Definitions, judgements: &Judgements) -> String {
    let (mut all_reasons, mut all_proofs) = (String::new(), String::new());
    for (question, name) in QUESTIONS {
        let own = judgements.on(question);
        let reasons = own.reasons.iter().map(|&it| format!("({})", reason(it))).collect_vec();
        all_reasons += &format!("| {name} => {} ", file.shared_list(REASONS, &reasons));
        all_proofs += &format!("| {name} => {} ", judgement(file, own));
    }
    [all_reasons, all_proofs]
        .map(|cases| format!("(fun ask => match ask with {cases}end)"))
        .join(" ")
}

/// A list, by a name, of what `item` makes of each of the `items`.
fn each<T>(
    file: &mut Definitions,
    lists: Lists,
    items: &[T],
    item: impl Fn(&mut Definitions, &T) -> String,
) -> String {
    let items = items.iter().map(|it| item(file, it)).collect_vec();
    file.shared_list(lists, &items)
}

fn judgement(file: &mut Definitions, proof: &Judgement) -> String {
    let by_goal = |file: &mut _, all: &[Vec<_>]| each(file, WAYS_BY_GOAL, all, |f, it| ways(f, it));
    let by_state =
        |file: &mut _, all: &[Vec<_>]| each(file, SETS_BY_STATE, all, |f, it| sets(f, it));
    let fields = [
        each(file, INEQUALITIES, &proof.rows, inequality),
        each(file, INEQUALITIES, &proof.facts, inequality),
        by_goal(file, &proof.rising),
        by_goal(file, &proof.falling),
        by_goal(file, &proof.meeting),
        ways(file, &proof.refuting),
        by_state(file, &proof.below),
        by_state(file, &proof.above),
    ];
    file.shared("judgement", format_args!("Judgement {}", fields.join(" ")))
}

fn sets(file: &mut Definitions, sets: &[Vec<usize>]) -> String {
    each(file, SETS, sets, |file, set| each(file, SET, set, |file, &fact| file.index(fact)))
}

fn ways(file: &mut Definitions, ways: &[Derivation]) -> String {
    each(file, WAYS, ways, |file, Derivation { from_rows, from_below, from_above }| {
        let parts = [from_rows, from_below, from_above].map(|part| multiples(file, part));
        format!("(Derivation {})", parts.join(" "))
    })
}

fn factor(file: &mut Definitions, factor: &RBig) -> String {
    file.shared("Q", format_args!("{}%Q", fraction(factor)))
}

fn multiples(file: &mut Definitions, multiples: &[Multiple]) -> String {
    let multiple = |it: &Multiple| format!("{} {}", file.index(it.of), factor(file, &it.times));
    let items = multiples.iter().map(multiple).collect_vec();
    file.list(MULTIPLES, &items)
}

fn inequality(file: &mut Definitions, Inequality { strict, sum }: &Inequality) -> String {
    let term = |(unknown, times): (Quantity, &RBig)| {
        format!("{} {}", factor(file, times), file.shared("quantity", quantity(unknown)))
    };
    let terms = sum.iter().map(term).collect_vec();
    format!("(Inequality {strict} {})", file.list(TERMS, &terms))
}

fn track(track: Track) -> String {
    match track {
        Track::Node(letter) => format!("Node {letter}%nat"),
        Track::Ladder(Stage::Now, fan) => format!("Ladder Now {}", slot(fan)),
        Track::Ladder(Stage::Next, fan) => format!("Ladder Next {}", slot(fan)),
        Track::Ladder(Stage::Answer, fan) => format!("Ladder Answer {}", slot(fan)),
        Track::Reward(own) => format!("Reward {}", slot(own)),
        Track::Noise(letter) => format!("Noise {letter}%nat"),
    }
}

fn quantity(quantity: Quantity) -> String {
    match quantity {
        Quantity::Value(own, layer) => format!("Value ({}) ({})", track(own), level(layer)),
        Quantity::Power(exponent) => format!("Power ({})", affine(exponent)),
        Quantity::Count(exponent) => format!("Count ({})", affine(exponent)),
        Quantity::Geometric(own) => format!("Geometric {}", bases(own)),
        Quantity::Gain(own) => format!("Gain {}", bases(own)),
    }
}

fn reason(reason: Reason) -> String {
    let pair =
        |it: Bases| format!("({}, {})%Q", fraction(&it.of_i.value()), fraction(&it.of_n.value()));
    match reason {
        Reason::Positive(own) => format!("Positive ({})", quantity(own)),
        Reason::Dominates { low, high, gap } => {
            format!("Dominates ({}) ({}) {gap}", affine(low), affine(high))
        }
        Reason::CountBelow(exponent) => format!("CountBelow ({})", affine(exponent)),
        Reason::Exceeds { of_gain, high, low } => {
            format!("Exceeds {of_gain} {} {}", pair(high), pair(low))
        }
        Reason::Same { track: own, layer, negated } => {
            format!("Same ({}) ({}) {negated}", track(own), level(layer))
        }
    }
}
