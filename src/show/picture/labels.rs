//! What is written in a picture's nodes and on its edges.

use itertools::Itertools;
use num_traits::{Signed, Zero};

use super::layout::Outline;
use super::{Arrow, Picture, Role};
use crate::family::Member;
use crate::number::{Rational, short};
use crate::spec::notation::unfold::probability;

/// In a fan of more edges, only those that are taken have room for a label.
const MOST_LABELLED: usize = 4;

/// What a caption must say of the numbers that a family states.
pub fn key(member: &Member) -> String {
    let numbers = || member.family.rows.iter().map(|row| &row.numbers);
    let rewards = numbers().any(|it| !it.rewards.is_empty()).then_some("; rewards in brackets");
    let rates = numbers().any(|it| it.rate.is_some()).then_some("; rates in the nodes");
    rewards.into_iter().chain(rates).collect()
}

fn number(value: &Rational) -> String {
    short(value).replace(' ', "")
}

impl Picture {
    /// What stands under a node's name: its priority, the exponent of its reward, or its rate.
    pub(super) fn priority(&self, node: usize) -> String {
        match self.is_mdp {
            _ if !self.member.family.has_priorities => {
                self.member.rate(node).iter().map(number).join("")
            }
            true => self.member.reward_exponent(node).iter().join(""),
            false => self.member.priorities[node].to_string(),
        }
    }

    pub(super) fn is_in_fan(&self, arrow: &Arrow) -> bool {
        self.member.entry(arrow.from, arrow.place).fan_end.is_some()
    }

    /// The superscript of an edge of player 0, or the probability of a chance edge, and then its
    /// own reward. In a fan, the target's layer stands for the superscript.
    pub(super) fn label(&self, arrow: &Arrow) -> String {
        let (member, &Arrow { from, to, place, role }) = (&self.member, arrow);
        let label = member.labels[from][place];
        let fan = member.places_of_entry(from, label);
        let is_shown = match role {
            Role::Chosen | Role::Switch | Role::Response => true,
            // The edges of a fan share alike, but for the one that has ε.
            Role::Chance => place + 1 == fan.end || place == 0 && member.family.has_priorities,
            _ => fan.len() <= MOST_LABELLED,
        };
        let name = match role {
            _ if !is_shown => return String::new(),
            Role::Chance => self.chance(from, place),
            _ if self.is_in_fan(arrow) => format!("[{}]", member.nodes[to].layer),
            _ if from < member.owned => label.to_string(),
            _ => String::new(),
        };
        match member.stated_reward(from, place) {
            reward if reward.is_zero() => name,
            reward => format!(
                "{name}({}{})",
                if reward.is_positive() { "+" } else { "" },
                number(&reward)
            ),
        }
    }

    fn chance(&self, node: usize, place: usize) -> String {
        if !self.member.family.has_priorities {
            return number(&self.member.stated_chances(node)[place]);
        }
        let text =
            probability(place, self.member.successors[node].len()).to_string().replace(' ', "");
        text.strip_prefix('(').and_then(|sum| sum.strip_suffix(')')).unwrap_or(&text).into()
    }

    /// The letter in an outline, and its index if it has one.
    pub(super) fn name_parts(&self, outline: &Outline) -> (&str, String) {
        let site = self.member.nodes[outline.node];
        let row = self.member.family.row(site.letter);
        let index = match outline.layers {
            Some((lowest, highest)) if lowest < highest => format!("{lowest}..{highest}"),
            _ => row.layers.map(|_| site.layer.to_string()).unwrap_or_default(),
        };
        (&row.name, index)
    }

    /// By how much a node's name must shrink to fit into its outline.
    pub(super) fn name_scale(&self, outline: &Outline) -> f64 {
        let (letter, index) = self.name_parts(outline);
        let width = 11.0 * letter.len() as f64 + 8.0 * index.replace("..", ".").len() as f64;
        ((2.0 * outline.radius - 4.0) / width).min(1.0)
    }
}
