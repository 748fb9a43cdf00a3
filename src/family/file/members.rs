//! The rules of the format that speak of the members themselves: edges, ordering, sink and plays.

use std::sync::Arc;

use itertools::Itertools;

use super::diagnostic::{Diagnostic, diagnostic};
use super::keys::Places;
use super::{MAX_INDEX, MAX_REACH};
use crate::family::member::Member;
use crate::family::process::BadKey;
use crate::spec::notation::family::{Family, FamilyRule, Letter, Owner, Successor};
use crate::spec::notation::level::{self, Anchor};
use crate::spec::notation::unfold::Site;

/// No name lies more than [`MAX_INDEX`] layers from an end or [`MAX_REACH`] from its node. So from
/// this n on, one more layer only repeats a middle one, and no priority is less than before. What
/// holds of edges, ordering and least priority up to this n therefore holds for every n.
const SETTLED_N: usize = 2 * (MAX_INDEX as usize + MAX_REACH) + 4;
/// Plays and probabilities are checked for every n up to the first of these, and for the second.
/// That is a sample, since they depend on all layers at once.
const LAST_SMALL_N: usize = 8;
const LARGE_N: usize = 20;

/// Refuses a family whose members are no graphs with an ordering, or have plays that miss the sink.
pub fn check(family: &Family, places: &Places) -> Result<(), Diagnostic> {
    if family.rows.iter().all(|row| row.owner != Owner::Zero) {
        return Err(
            diagnostic!(places.nodes, "player 0 has no node, so there is nothing to switch";
            "give a letter owner = 0 and two or more edges"),
        );
    }
    let sink = sink(family, places)?;
    fans(family, places)?;
    for n in family.least_n..=SETTLED_N {
        aliases(family, places, n)?;
        for node in family.letters().flat_map(|letter| family.sites(letter, n)) {
            edges(family, places, node, n)?;
            if family.has_priorities {
                priority(family, places, node, sink, n)?;
            }
        }
        if !family.order.is_empty() || family.rule != FamilyRule::SwitchAll {
            ordering(family, places, n)?;
        }
    }
    let shared = Arc::new(family.clone());
    let sample = (family.least_n..=LAST_SMALL_N.max(family.least_n)).chain([LARGE_N]);
    for n in sample {
        let unbuilt = |error| diagnostic!(places.nodes, "{error}");
        let member = Member::new(shared.clone(), n).map_err(unbuilt)?;
        probabilities(&member, places)?;
        if let Some((node, cause)) = member.escape().map_err(unbuilt)? {
            let rule = match family.has_priorities {
                true => "in a sink game, player 1's best response leads every play to the sink",
                false => {
                    "under the start, and under every better policy, each node must reach the sink"
                }
            };
            return Err(
                diagnostic!(places.rows[node.letter.0].letter, "for n = {n}, {cause}"; "{rule}"),
            );
        }
    }
    Ok(())
}

fn probabilities(member: &Member, places: &Places) -> Result<(), Diagnostic> {
    let Some((node, key, cause)) = member.bad_probability() else { return Ok(()) };
    let row = &places.rows[member.nodes[node].letter.0];
    let (place, rule) = match key {
        BadKey::Chance => {
            (&row.chance, "the chances of the edges that a node has are at least 0, and sum to 1")
        }
        BadKey::Rate => (&row.rate, "a rate is above 0, and at most 1"),
    };
    Err(diagnostic!(place, "for n = {}, {} {cause}", member.n, member.node_name(node); "{rule}"))
}

/// A fan may be empty at some nodes, as `a[i+1..n]` is in the last layer. One that is empty at all
/// of them is a mistake.
fn fans(family: &Family, places: &Places) -> Result<(), Diagnostic> {
    for letter in family.letters() {
        let entries = family.row(letter).successors.iter().zip(&places.rows[letter.0].successors);
        for (&entry, place) in entries.filter(|it| it.0.fan_end.is_some()) {
            let is_empty = |node: Site| family.targets(entry, node.layer, SETTLED_N).is_empty();
            if family.sites(letter, SETTLED_N).all(is_empty) {
                let row = family.row(entry.name.letter);
                return Err(diagnostic!(place, "this fan is empty at every node";
                    "write the lower layer first; {} has the layers {}", row.name, row.span()));
            }
        }
    }
    Ok(())
}

fn sink(family: &Family, places: &Places) -> Result<Letter, Diagnostic> {
    let sinks = family.letters().filter(|&letter| family.is_sink(letter)).collect_vec();
    let sink = match sinks[..] {
        [sink] => sink,
        [] => {
            let priority = if family.has_priorities { "priority = 1, " } else { "" };
            return Err(diagnostic!(places.nodes, "the family has no sink";
                r#"add a single node whose only edge is a loop: t = {{ {priority}to = ["t"] }}"#));
        }
        [first, second, ..] => {
            let diagnostic =
                diagnostic!(places.rows[second.0].letter, "the family has a second sink");
            return Err(diagnostic.beside(&places.rows[first.0].letter, "the first"));
        }
    };
    let (row, priority) = (family.row(sink), family.row(sink).priority);
    if row.owner == Owner::Zero {
        return Err(
            diagnostic!(places.rows[sink.0].letter, "the sink cannot be player 0's"; "leave out its owner"),
        );
    } else if row.numbers.rewards.iter().any(|reward| reward.terms().len() > 0) {
        return Err(
            diagnostic!(places.rows[sink.0].reward, "the sink would earn a reward for ever";
            "put the reward on the edges that lead to it"),
        );
    } else if family.has_priorities && (priority.per_n != 0 || priority.constant % 2 != 1) {
        return Err(
            diagnostic!(places.rows[sink.0].priority, "the sink has the priority {priority}";
            "it must be a positive odd number, such as 1"),
        );
    } else if family.reward_exponent(priority.constant.unsigned_abs().into()).is_some() {
        return Err(diagnostic!(places.rewards_from, "the sink would earn a reward for ever";
            "rewards_from must be above the sink's priority, {priority}"));
    }
    Ok(sink)
}

fn aliases(family: &Family, places: &Places, n: usize) -> Result<(), Diagnostic> {
    for (alias, place) in family.aliases.iter().zip(&places.alias_nodes) {
        if !alias.node.site(0, n).is_some_and(|node| family.has(node, n)) {
            let row = family.row(alias.node.letter);
            return Err(diagnostic!(place, "for n = {n}, this alias stands for no node";
                "{} has the layers {}", row.name, row.span()));
        }
    }
    Ok(())
}

fn edges(family: &Family, places: &Places, node: Site, n: usize) -> Result<(), Diagnostic> {
    let (listed, from) = (&family.row(node.letter).successors, family.name_of(node));
    let is_empty = |&entry: &Successor| family.targets(entry, node.layer, n).is_empty();
    let is_stuck = listed.iter().all(is_empty);
    let is_lost =
        |entry: &Successor| is_stuck || *entry == Successor::to(entry.name) && is_empty(entry);
    let Some((label, entry)) = listed.iter().find_position(|entry| is_lost(entry)) else {
        return Ok(());
    };
    let place = &places.rows[node.letter.0].successors[label];
    if entry.fan_end.is_some() {
        return Err(
            diagnostic!(place, "for n = {n}, this fan is empty at {from}, which then has no edge";
            "add an entry that leads somewhere from there, or give its letter fewer layers"),
        );
    }
    let (row, layer) = (family.row(entry.name.letter), entry.name.level.value(node.layer, n));
    let (letter, layers) = (&row.name, row.span());
    let alias = match layer < layers.first.offset {
        true => level::layer(layer),
        false => level::n() + (layer - n.cast_signed()),
    };
    // A fixed layer such as 5 is past the end only for a small n.
    let advice = match entry.name.level.anchor == Anchor::I || alias == entry.name.level {
        true => format!(r#"say in [aliases] what "{letter}[{alias}]" stands for"#),
        false => "raise least_n, or end the entry in ? to leave the edge out there".into(),
    };
    Err(
        diagnostic!(place, "for n = {n}, this edge leads from {from} to {letter}{layer}, which is no node";
        "{letter} has the layers {layers}; {advice}"),
    )
}

fn priority(
    family: &Family,
    places: &Places,
    node: Site,
    sink: Letter,
    n: usize,
) -> Result<(), Diagnostic> {
    let [own, lowest] = [node.letter, sink].map(|it| family.row(it).priority.at(node.layer, n));
    if node.letter == sink || own > lowest {
        return Ok(());
    }
    let diagnostic = diagnostic!(places.rows[node.letter.0].priority, "for n = {n}, {} has the priority {own}",
        family.name_of(node); "every other node must have a higher priority than the sink");
    Err(diagnostic.beside(&places.rows[sink.0].priority, "the sink's"))
}

fn ordering(family: &Family, places: &Places, n: usize) -> Result<(), Diagnostic> {
    let nodes = family.letters().flat_map(|letter| family.sites(letter, n));
    let labels =
        |node: Site| family.links(node, n).into_iter().map(move |link| (node, link.label)).dedup();
    for (node, label) in nodes.filter(|&it| family.is_owned(it)).flat_map(labels) {
        let listed =
            family.order.iter().flat_map(|it| &it.edges).zip(places.listed.iter().flatten());
        let mentions = listed.filter(|(it, _)| it.label == label && it.covers(node, n));
        // A sweep passes over an edge that is named with its index.
        let mut mentions = mentions.max_set_by_key(|(it, _)| it.layer.is_some()).into_iter();
        let edge = format!("{}^{label}", family.name_of(node));
        let rule = "the ordering lists each edge of player 0 exactly once";
        match (mentions.next(), mentions.next()) {
            (None, _) => {
                return Err(
                    diagnostic!(places.order, "for n = {n}, the edge {edge} is missing from the \
                ordering"; "{rule}; add {}^{label}", family.row(node.letter).name),
                );
            }
            (Some((_, first)), Some((_, second))) => {
                let diagnostic = diagnostic!(second, "for n = {n}, the edge {edge} is twice in the ordering"; "{rule}");
                return Err(diagnostic.beside(first, "the first time"));
            }
            _ => {}
        }
    }
    Ok(())
}
