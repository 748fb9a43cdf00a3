//! What a family file may say, but a certificate cannot state.

use num_traits::Signed;

use super::subject::{constant, rule_name, terms};
use crate::family::Model;
use crate::rule::Rule;
use crate::spec::notation::family::{Family, FamilyRule, Numbers, Owner, Priority, Row, Successor};
use crate::spec::notation::level::Anchor;
use crate::spec::notation::powers::PowerSum;

/// The first thing in `family` that is beyond the prover in this model, in whole sentences and with
/// its line.
pub fn beyond_reach(family: &Family, model: Model) -> Option<String> {
    let rule = rule_name(family.rule).is_none().then(|| {
        let cause = format!(
            "the run is that of {}. A proof is found only for Bland's, Cunningham's, Dantzig's and \
             Zadeh's rule, least-recently-entered and switch-all",
            Rule::from(family.rule).in_prose()
        );
        (family.lines.rule, cause)
    });
    let rows = family.rows.iter().enumerate().filter_map(|(letter, row)| {
        let cause = of_priority(row.priority)
            .or_else(|| of_fans(row, family.rule, model))
            .or_else(|| of_numbers(&row.numbers))?;
        Some((family.lines.rows.get(letter).copied(), format!("{} {cause}", row.name)))
    });
    let (line, cause) = rule.into_iter().chain(rows).next()?;
    Some(match line {
        Some(line) => format!("Line {line} of {} is beyond the prover: {cause}.", family.name),
        None => format!("This is beyond the prover: {cause}."),
    })
}

fn of_priority(Priority { per_i, per_n, .. }: Priority) -> Option<&'static str> {
    if per_i < 0 {
        Some("has a priority that falls from layer to layer. A proof needs that none does")
    } else if per_i % 2 != 0 || per_n % 2 != 0 {
        Some(
            "has a priority whose parity changes with i or n. A proof needs Mn+Ki+C with an even M \
             and an even K",
        )
    } else {
        None
    }
}

fn of_fans(row: &Row, rule: FamilyRule, model: Model) -> Option<&'static str> {
    let fans = || row.successors.iter().copied().filter_map(Successor::fan);
    fans().next()?;
    if fans().any(|fan| fan.first.anchor == Anchor::I && fan.last.anchor == Anchor::I) {
        Some("has a fan both of whose ends depend on i. A proof needs one end that does not")
    } else if row.owner == Owner::Zero && row.layers.is_some() && rule != FamilyRule::SwitchAll {
        Some(
            "has a fan in every layer. Under a pivot rule, a proof allows player 0 a fan only at a \
             single node",
        )
    } else if row.owner == Owner::One && model != Model::Game {
        Some("is a node of chance with a fan. A proof needs one edge for each entry of chance")
    } else {
        None
    }
}

fn of_numbers(Numbers { rewards, chances, rate }: &Numbers) -> Option<&'static str> {
    let is_one_positive_term =
        |sum: &PowerSum| sum.terms().len() == 1 && sum.terms().all(|(_, it)| it.is_positive());
    if chances.iter().any(|chance| constant(chance).is_none()) {
        Some("has chances that depend on i or n. A proof needs that they are fixed")
    } else if !rate.iter().all(is_one_positive_term) {
        Some("has a rate that is not one positive term. A proof needs c·b^i·e^n with c > 0")
    } else if rewards.iter().chain(rate).any(|sum| terms(sum).is_none()) {
        Some(
            "has a power whose base is not positive, or is very long. A proof needs positive \
             fractions of two numbers below 2^64",
        )
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::beyond_reach;
    use crate::family::Model::{Game, Mdp};
    use crate::spec::notation::family::{Family, FamilyRule};

    /// Why a family that ships is beyond the prover, after one replacement in its file.
    fn cause(name: &str, old: &str, new: &str) -> String {
        let text = Family::shipped_files().find(|it| it.0 == name).unwrap().1;
        assert!(text.contains(old), "{name} has no {old}");
        let family = Family::read(name, text.replace(old, new).as_bytes()).unwrap();
        beyond_reach(&family, if family.has_priorities { Game } else { Mdp }).unwrap()
    }

    #[test]
    fn each_thing_that_is_beyond_the_prover_is_named() {
        let fan_of_chance = "to = [\"v[i+1]\", \"w[i+1..n]\", \"u\"] }";
        let cases = [
            ("ladder", "\"bland\"", "\"random\"", "the run is that of"),
            ("ladder", "2n+4", "3n+4", "u has a priority whose parity"),
            ("ladder", "2i+1", "2n-2i+3", "a has a priority that falls"),
            ("friedmann", "g[i+1..n]", "g[i+1..i+2]", "k has a fan both of whose ends"),
            ("ladder", "\"2i+1\", to = [\"a[i+1]", "\"2i+1\", to = [\"a[i+1..n]", "a has a fan in"),
            (
                "klee-minty",
                "to = [\"v[i+1]\", \"w[i+1]\"], chance = [\"1/2\", \"1/2\"] }",
                fan_of_chance,
                "w is a node of chance",
            ),
            ("klee-minty", "[\"1/2\", \"1/2\"]", "[\"2^-i\", \"1 - 2^-i\"]", "w has chances that"),
            ("klee-minty", "\"20^-i\"", "\"1 - 20^-i\"", "v has a rate"),
            ("klee-minty", "\"2^n\"", "\"(-2)^n\"", "u has a power"),
        ];
        for (name, old, new, words) in cases {
            let cause = cause(name, old, new);
            assert!(cause.starts_with("Line ") && cause.contains(words), "{cause}");
        }
    }

    #[test]
    fn every_family_that_ships_is_within_reach_under_switch_all() {
        for (name, _) in Family::shipped_files() {
            let family = Family { rule: FamilyRule::SwitchAll, ..Family::shipped(&name).unwrap() };
            assert_eq!(beyond_reach(&family, Mdp), None);
        }
    }
}
