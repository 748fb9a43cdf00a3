//! A verdict's sentences: what a proof covers and rests on, and why the search stopped.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::allowance::Limit;
use super::data::{FamilyTable, LayerMark, LayerSymbol, Scales, System};
use crate::family::Model;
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

/// The N and ε that a certificate with these scales covers.
pub fn parameters(table: &FamilyTable, scales: &Scales, model: Model) -> String {
    if model == Model::Game {
        return "none: a game has no N or ε".into();
    }
    let base = line(scales.base_per_n, scales.base_constant);
    format!("N ≥ {base} and 0 < ε ≤ N^−({})", line(table.slope, scales.epsilon_exponent))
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

/// That a limit did not allow `task`, such as "to count the switches".
pub fn exceeded(limit: Limit, task: &str) -> String {
    let (resource, option) = match limit {
        Limit::Time => ("time", "--max-seconds"),
        Limit::Memory => ("memory", "--max-memory"),
        Limit::Work => ("work", "--max-work"),
    };
    format!("The {resource} allowed was not enough {task}. {option} allows more.")
}

/// The state that `word` spells, by its strategy and its mark.
fn state(family: &Family, table: &FamilyTable, word: &[LayerSymbol]) -> (String, String) {
    let name = |k, layer| family.name_of(Site { letter: Letter(k), layer });
    let letters = (0..table.rows.len()).cartesian_product(0..word.len());
    let ones = letters.filter(|&(k, i)| word[i].bits[k]).map(|(k, i)| name(k, i)).join(" ");
    let place = if ones.is_empty() { "nowhere".into() } else { format!("just at {ones}") };
    let claim = word.iter().enumerate().find_map(|(i, symbol)| match symbol.mark {
        LayerMark::Quiet => None,
        LayerMark::Extreme(k) => Some(format!("the value of {} is bounded", name(k, i))),
        LayerMark::Pointer((sweep, slot), improves) => {
            let choice = table.sweeps[sweep].choices[slot];
            let verb = if improves { "improves" } else { "does not improve" };
            Some(format!("{}^{} {verb}", name(choice.letter, i), u8::from(choice.label)))
        }
    });
    (
        format!("for n = {}, when player 0 takes edge 1 {place}", word.len() - 1),
        claim.unwrap_or_default(),
    )
}

/// That no proof was found for what `word` says.
pub fn unrefuted(
    family: &Family,
    table: &FamilyTable,
    system: System,
    word: &[LayerSymbol],
) -> String {
    let (when, claim) = state(family, table, word);
    let cause = match system {
        System::MdpFlags => {
            " That happens when two values are equal but for multiples of ε that pull in opposite ways."
        }
        System::MdpUpper => {
            " Values must stay near the greatest reward, and a cycle that earns something and is \
             left only with probability ε makes them grow like 1/ε."
        }
        _ => "",
    };
    format!("The runs follow a pattern, but no proof was found that {claim} {when}.{cause}")
}

/// That the proof for `word` needs a greater N than any that is tried.
pub fn margin_too_small(family: &Family, table: &FamilyTable, word: &[LayerSymbol]) -> String {
    let (when, claim) = state(family, table, word);
    format!(
        "The runs follow a pattern, but the proof that {claim} {when} has too small a margin to be \
         carried over to every n."
    )
}

/// That the proofs of this system needed more than `limit` inequalities.
pub fn too_many_inequalities(system: System, limit: usize) -> String {
    let (goal, cause) = match system {
        System::GameFlags => {
            ("which edges improve", "two counts of equal priorities that grow with n")
        }
        System::MdpFlags => ("which edges improve", "counts or probabilities that change with n"),
        _ => ("that the values are bounded", "counts or probabilities that change with n"),
    };
    format!(
        "The runs follow a pattern, but showing {goal} took more than {limit} inequalities, with no \
         end in sight. That happens when the answer hangs on {cause}."
    )
}
