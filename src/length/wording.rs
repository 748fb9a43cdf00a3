//! A verdict's sentences: what a proof covers and rests on, and why the search stopped.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::allowance::Limit;
use super::data::{Level, Quantity, Question, Scales, Subject, Track, Weights};
use super::failure::OpenClaim;
use crate::family::Model;
use crate::number::grouped;
use crate::spec::notation::family::{Family, Letter};
use crate::spec::notation::unfold::Site;

/// `per_n`·n + `constant`, as in `2n+3`.
fn line(per_n: i64, constant: i64) -> String {
    let first = if per_n == 1 { "n".into() } else { format!("{per_n}n") };
    match (per_n, constant) {
        (0, _) => constant.to_string(),
        (_, 0) => first,
        _ => format!("{first}{constant:+}").replace('-', "−"),
    }
}

/// The N and ε that a certificate covers.
pub fn parameters(weights: &Weights) -> String {
    match *weights {
        Weights::Game { .. } => "none: a game has no N or ε".into(),
        Weights::StatedMdp(_) => "none: the family states its numbers".into(),
        Weights::PriorityMdp { scales, .. } => {
            let Scales { base_per_n, base_constant, steepness, epsilon_exponent, .. } = scales;
            let base = line(base_per_n, base_constant);
            format!("N ≥ {base} and 0 < ε ≤ N^−({})", line(steepness, epsilon_exponent))
        }
    }
}

/// What a proof rests on, whose table was `compared` with the engines' instances for these n.
pub fn rests_on(compared: &RangeInclusive<usize>) -> Vec<String> {
    let (first, last) = (compared.start(), compared.end());
    vec![
        "The checker accepted a certificate that covers every n. It is the twin in Rust of a checker \
         that is proved sound in Coq, and --emit-coq has Coq check the same certificate."
            .into(),
        format!(
            "The checker read the family as a table, which agrees with the engines' instances for \
             n = {first} to {last}."
        ),
    ]
}

/// What a proof for the LP rests on besides.
pub const PIVOTS_ARE_SWITCHES: &str = "The pivots of the simplex method on the program (P) of an \
    MDP are the switches of the rule on that MDP. This is proved in Coq for every family that the \
    checker accepts.";

/// That a limit did not allow `task`, such as "to count the steps".
pub fn exceeded(limit: Limit, task: &str) -> String {
    let (resource, option) = match limit {
        Limit::Time => ("time", "--max-seconds"),
        Limit::Memory => ("memory", "--max-memory"),
        Limit::Work => ("work", "--max-work"),
    };
    format!("The {resource} allowed was not enough {task}. {option} allows more.")
}

/// What an open claim is about, and in which state.
fn describe(family: &Family, open: &OpenClaim) -> String {
    let n = open.word.len() - 1;
    let name = |letter, layer| family.name_of(Site { letter: Letter(letter), layer });
    let owned = family.owned_letters().cartesian_product(0..=n);
    let picks = owned.map(|(letter, i)| (name(letter.0, i), open.word[i].now.pick(letter.0)));
    let edges =
        picks.filter(|&(_, label)| label > 0).map(|(node, label)| format!("{node}^{label}"));
    let strategy = match edges.collect_vec() {
        edges if edges.is_empty() => "her edges 0".into(),
        edges => format!("{} and else her edges 0", edges.join(" ")),
    };
    let node = |(quantity, _): (Quantity, _)| {
        let at = |level: Level| usize::try_from(level.at(open.layer as i64, n as i64)).ok();
        match quantity {
            Quantity::Value(Track::Node(letter), level) => Some(name(letter, at(level)?)),
            Quantity::Value(Track::Ladder(_, fan), _) => {
                Some(format!("the fan {}^{}", family.row(Letter(fan.letter)).name, fan.label))
            }
            _ => None,
        }
    };
    let nodes = open.claim.sum.iter().filter_map(node).unique().join(" and ");
    let claim = match open.question {
        _ if nodes.is_empty() => format!("layer {} is as the pattern says", open.layer),
        Question::Ending => format!("the plays from {nodes} reach the sink"),
        Question::Bounds => format!("the value of {nodes} is bounded"),
        Question::Signs => format!("the values of {nodes} compare as the pattern says"),
        Question::Gains => format!("the edge between {nodes} gains as the pattern says"),
    };
    format!("{claim} for n = {n}, when player 0 takes {strategy}")
}

/// That no proof was found for a claim.
pub fn unrefuted(family: &Family, subject: &Subject, open: &OpenClaim) -> String {
    let cause = match open.question {
        Question::Signs | Question::Gains if !subject.weights.is_game() => {
            " That happens when two values are equal but for multiples of ε that pull in opposite ways."
        }
        Question::Bounds => {
            " Values must stay near the greatest reward, and a cycle that earns something and is \
             left only with probability ε makes them grow like 1/ε."
        }
        _ => "",
    };
    let claim = describe(family, open);
    format!("The runs follow a pattern, but no proof was found that {claim}.{cause}")
}

/// That the proof of a claim needs a greater N than any that is tried.
pub fn margin_too_small(family: &Family, open: &OpenClaim) -> String {
    format!(
        "The runs follow a pattern, but the proof that {}, has too small a margin to be carried \
         over to every n.",
        describe(family, open)
    )
}

/// That the answer to this question needed more than `limit` inequalities.
pub fn too_many_inequalities(model: Model, question: Question, limit: usize) -> String {
    let goal = match question {
        Question::Ending => "that all plays reach the sink",
        Question::Bounds => "that the values are bounded",
        Question::Signs => "which edges improve",
        Question::Gains => "which edge gains most",
    };
    let cause = match model {
        Model::Game => "two counts of equal priorities that grow with n",
        _ => "counts or probabilities that change with n",
    };
    format!(
        "The runs follow a pattern, but showing {goal} took more than {limit} inequalities, with no \
         end in sight. That happens when the answer hangs on {cause}."
    )
}

/// That two edges of a fan are equally good.
pub fn tie_in_fan(fan: &str, n: usize) -> String {
    format!(
        "For n = {n}, two edges of the fan {fan} are equally good in some state. A certificate needs \
         that a fan has one best edge from each layer on."
    )
}

/// Why a proof ends where no pattern is found.
pub const NEEDS_A_PATTERN: &str =
    "A proof needs the rule's states, read layer by layer, to be the words of a finite automaton.";

/// That switch-all has shown no pattern up to n = `last`, and may make only so many rounds.
pub fn too_many_rounds(last: usize, limit: u64) -> String {
    format!(
        "The runs up to n = {last} show no pattern that lasts, and no run is made after one of {} \
         rounds. {NEEDS_A_PATTERN}",
        grouped(limit / 2)
    )
}
