//! What `prove --family --latex` prints: the family as a table, and its theorem.

use std::fmt::Display;

use itertools::Itertools;

use super::document::{self, Block, math};
use super::family_proof::{law_in_words, steps_of};
use super::fragment;
use crate::family::Model;
use crate::family::file::formula::{self, Spelling};
use crate::length::{FamilyProof, LengthVerdict, ProvedLength, Unproved};
use crate::number::Rational;
use crate::spec::notation::family::{
    Choice, Direction, Family, FamilyRule, Letter, Owner, Row, Successor,
};
use crate::spec::notation::level::{Level, Name, i};
use crate::spec::notation::powers::PowerSum;

/// A table cannot cross a page, so a new one begins after this many rows.
const ROWS_A_TABLE: usize = 16;

const NOTATION: Spelling = Spelling {
    number: Rational::to_string,
    power: |base, exponent| format!("{base}^({exponent})"),
    times: "·",
};

/// A piece of LaTeX that a paper can `\input`, and that also compiles on its own.
pub fn write(family: &Family, proof: &FamilyProof) -> String {
    // A file's name could have characters that LaTeX has no letter for, or that are marks here.
    let name = family
        .short_name()
        .replace(|c: char| !c.is_ascii_alphanumeric() && !".-_ ".contains(c), "?");
    let mut blocks = vec![Block::Title(format!("The family `{name}`"))];
    blocks.extend(family.definition());
    blocks.extend(proof.results().iter().map(|verdict| statement(proof, verdict)));
    let (opening, closing) = (fragment::opening("amsmath,amssymb"), fragment::CLOSING);
    format!(
        "{opening}\\begingroup\\raggedright\\setlength{{\\parskip}}{{1ex}}\n{}\n\\par\\endgroup\n{closing}",
        document::latex(&blocks)
    )
}

impl Family {
    fn definition(&self) -> Vec<Block> {
        let mut heading = vec!["Node", "Layers $i$", "Owner", "Successors, from entry 0"];
        heading.extend(if self.has_priorities {
            &["Priority"][..]
        } else {
            &["Rewards", "Chances or rate"]
        });
        let rows = self.letters().map(|letter| self.table_row(letter)).collect_vec();
        let mut blocks = rows
            .chunks(ROWS_A_TABLE)
            .map(|rows| Block::table(&heading, rows.to_vec()))
            .collect_vec();

        let mut points = Vec::new();
        let aliases = self
            .aliases
            .iter()
            .map(|it| math(format!("{} = {}", self.node(it.name), self.node(it.node))));
        points.extend(
            self.aliases.first().map(|_| format!("Names past an end: {}.", aliases.format(", "))),
        );
        let edges = |choices: &[Choice]| choices.iter().map(|&it| self.edge(it)).join(", ");
        let mut sweeps = self.order.iter().map(|sweep| match sweep.direction {
            Some(Direction::Up) => format!("for rising $i$, {}", edges(&sweep.edges)),
            Some(Direction::Down) => format!("for falling $i$, {}", edges(&sweep.edges)),
            None => edges(&sweep.edges),
        });
        if self.rule != FamilyRule::SwitchAll {
            points.push(format!(
                "The ordering, with $x^k$ for entry $k$ of $x$: {}.",
                sweeps.join("; then ")
            ));
        }
        points.push(match &self.start[..] {
            [] => "The run starts with the first edge at every node.".into(),
            start => format!(
                "The run starts with {}, and with the first edge elsewhere. A later choice replaces an earlier.",
                edges(start)
            ),
        });
        points.extend(self.rewards_from.map(|from| {
            format!(
                "In the MDP, a node of priority $Ω ≥ {from}$ earns $(−N)^(Ω − {from})$. Player 1 is \
                 chance: the first of several edges has probability $ε$, and the others share the rest."
            )
        }));
        blocks.push(Block::Points(points));
        blocks
    }

    fn table_row(&self, letter: Letter) -> Vec<String> {
        let row @ Row { layers, successors, numbers, .. } = self.row(letter);
        let owner = match row.owner {
            Owner::Zero => "player 0",
            Owner::One if successors.len() == 1 && successors[0].fan_end.is_none() => "",
            Owner::One if self.has_priorities => "player 1",
            Owner::One => "chance",
        };
        let mut cells = vec![
            math(self.node(Name { letter, level: i() })),
            layers.map(|it| math(format!("{}, …, {}", it.first, it.last))).unwrap_or_default(),
            owner.into(),
            successors.iter().map(|&entry| self.entry(entry)).join("; "),
        ];
        let list = |numbers: &[PowerSum]| {
            numbers.iter().map(|it| math(formula::write(it, &NOTATION))).join("; ")
        };
        cells.extend(match self.has_priorities {
            true => vec![math(row.priority)],
            false => vec![
                list(&numbers.rewards),
                list(&numbers.chances) + &list(numbers.rate.as_slice()),
            ],
        });
        cells
    }

    fn entry(&self, entry: Successor) -> String {
        let first = self.node(entry.name);
        match entry.fan_end {
            Some(level) => math(format!("{first}, …, {}", self.node(Name { level, ..entry.name }))),
            None if entry.is_optional => format!("${first}$ if it exists"),
            None => math(first),
        }
    }

    fn node(&self, Name { letter, level }: Name<Letter>) -> String {
        let Row { name, layers, .. } = self.row(letter);
        // Several letters in italics would read as a product.
        let name = if name.len() > 1 { format!("\"{name}\"") } else { name.clone() };
        name + &layers.map(|_| format!("_{{{level}}}")).unwrap_or_default()
    }

    fn edge(&self, Choice { letter, layer, label }: Choice) -> String {
        let level: Level = layer.unwrap_or(i());
        math(format!("{}^{label}", self.node(Name { letter, level })))
    }
}

/// A formula that may end in its range, such as `L(n) = 2^n for n ≥ 3`.
fn with_range(formula: impl Display) -> String {
    formula.to_string().split(" for ").map(math).join(" for ")
}

fn statement(proof: &FamilyProof, verdict: &LengthVerdict) -> Block {
    let (model, least_n) = (verdict.model, proof.least_n);
    let on = match model {
        Model::Game => "game",
        Model::Mdp => "MDP",
        _ => "linear program",
    };
    let subject = format!(
        "Let $L(n)$ be the number of {} on the {on} with $n ≥ {least_n}$ layers",
        steps_of(proof.rule)
    );
    Block::Text(match &verdict.outcome {
        Ok(proved) if proved.range().is_some() => {
            let range = proved.parameters.split(" and ").map(math).join(" and ");
            format!("**Theorem.** {subject}, where {range}. {}", theorem(proved, least_n))
        }
        Ok(proved) => format!("**Theorem.** {subject}. {}", theorem(proved, least_n)),
        Err(unproved) => format!("**Not proved.** {subject}. {}", observation(unproved, least_n)),
    })
}

fn theorem(proved: &ProvedLength, least_n: usize) -> String {
    let formula = proved.closed_form.as_ref();
    let law = law_in_words(&proved.recurrence, formula);
    let from = formula.map_or(proved.recurrence.from(), |it| it.from());
    // The lengths before the law begins are part of the theorem.
    let firsts =
        (least_n..from).zip(&proved.lengths).map(|(n, length)| format!("$L({n}) = {length}$, "));
    format!("Then {}{}.", firsts.format(""), with_range(law))
}

fn observation(unproved: &Unproved, least_n: usize) -> String {
    let seen = match &unproved.lengths_seen[..] {
        [] => "No run has ended.".into(),
        seen => format!("Single runs from $n = {least_n}$ on give {}.", seen.iter().format(", ")),
    };
    let guess = unproved.guess.iter().map(|guess| {
        let law = law_in_words(&guess.recurrence, guess.closed_form.as_ref());
        format!(" They fit {}, which is a guess.", with_range(law))
    });
    format!("{seen}{}", guess.format(""))
}
