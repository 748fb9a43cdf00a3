//! The rules of the format that speak of the games themselves: edges, ordering, sink and plays.

use std::sync::Arc;

use itertools::Itertools;

use super::MAX_INDEX;
use super::diagnostic::{Diagnostic, diagnostic};
use super::keys::Places;
use crate::family::member::Member;
use crate::spec::notation::family::{Family, Letter, Owner};
use crate::spec::notation::unfold::Site;

/// No name lies more than [`MAX_INDEX`] layers from an end or one layer from its node. So from
/// this n on, one more layer only repeats a middle one, and no priority is less than before. What
/// holds of edges, ordering and least priority up to this n therefore holds for every n.
const SETTLED_N: usize = 2 * MAX_INDEX as usize + 4;

/// Plays are followed for every n up to this, and for [`SETTLED_N`]. That is a sample, since a
/// play depends on all layers at once.
const LAST_SMALL_N: usize = 8;

/// Refuses a family that is no sink game with an ordering of its edges.
pub fn check(family: &Family, places: &Places) -> Result<(), Diagnostic> {
    if family.rows.iter().all(|row| row.owner != Owner::Zero) {
        return Err(
            diagnostic!(places.nodes, "player 0 has no node, so there is nothing to switch";
            "give a letter owner = 0 and two edges"),
        );
    }
    let sink = sink(family, places)?;
    for n in family.least_n..=SETTLED_N {
        aliases(family, places, n)?;
        for node in family.letters().flat_map(|letter| family.sites(letter, n)) {
            edges(family, places, node, n)?;
            priority(family, places, node, sink, n)?;
        }
        ordering(family, places, n)?;
    }
    let shared = Arc::new(family.clone());
    for n in (family.least_n..=LAST_SMALL_N.max(family.least_n)).chain([SETTLED_N]) {
        let escape = Member::new(shared.clone(), n).and_then(|member| member.escape());
        if let Some((node, cause)) = escape.map_err(|error| diagnostic!(places.nodes, "{error}"))? {
            return Err(diagnostic!(places.letters[node.letter.0], "for n = {n}, {cause}";
                "in a sink game, player 1's best response leads every play to the sink"));
        }
    }
    Ok(())
}

fn sink(family: &Family, places: &Places) -> Result<Letter, Diagnostic> {
    let sinks = family.letters().filter(|&letter| family.is_sink(letter)).collect_vec();
    let sink = match sinks[..] {
        [sink] => sink,
        [] => {
            return Err(diagnostic!(places.nodes, "the family has no sink";
            r#"add a single node whose only edge is a loop: t = {{ priority = 1, to = ["t"] }}"#));
        }
        [first, second, ..] => {
            let diagnostic = diagnostic!(places.letters[second.0], "the family has a second sink");
            return Err(diagnostic.beside(&places.letters[first.0], "the first"));
        }
    };
    let priority = family.row(sink).priority;
    if priority.per_n != 0 || priority.constant % 2 != 1 {
        return Err(diagnostic!(places.priorities[sink.0], "the sink has the priority {priority}";
            "it must be a positive odd number, such as 1"));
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
    let targets = family.targets(node, n).collect_vec();
    let is_stuck = targets.iter().all(Option::is_none);
    let is_lost =
        |&edge: &usize| targets[edge].is_none() && (is_stuck || !listed[edge].is_optional);
    let Some(edge) = (0..listed.len()).find(is_lost) else { return Ok(()) };
    let (to, place) = (listed[edge].name, &places.successors[node.letter.0][edge]);
    let (row, layer) = (family.row(to.letter), to.level.value(node.layer, n));
    let (letter, layers) = (&row.name, row.span());
    let alias = if layer < layers.first.offset { layers.first - 1 } else { layers.last + 1 };
    let advice = match layer == alias.value(0, n) {
        true => format!(r#"say in [aliases] what "{letter}[{alias}]" stands for"#),
        false => "no alias can reach that far past them".into(),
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
    let diagnostic = diagnostic!(places.priorities[node.letter.0], "for n = {n}, {} has the priority {own}",
        family.name_of(node); "every other node must have a higher priority than the sink");
    Err(diagnostic.beside(&places.priorities[sink.0], "the sink's"))
}

fn ordering(family: &Family, places: &Places, n: usize) -> Result<(), Diagnostic> {
    let nodes = family.letters().flat_map(|letter| family.sites(letter, n));
    for (node, label) in nodes.filter(|&it| family.is_owned(it)).cartesian_product([false, true]) {
        let listed =
            family.order.iter().flat_map(|it| &it.edges).zip(places.listed.iter().flatten());
        let mentions = listed.filter(|(it, _)| it.label == label && it.covers(node, n));
        // A sweep passes over an edge that is named with its index.
        let mut mentions = mentions.max_set_by_key(|(it, _)| it.layer.is_some()).into_iter();
        let edge = format!("{}^{}", family.name_of(node), u8::from(label));
        let rule = "the ordering lists each edge of player 0 exactly once";
        match (mentions.next(), mentions.next()) {
            (None, _) => {
                return Err(
                    diagnostic!(places.order, "for n = {n}, the edge {edge} is missing from the \
                ordering"; "{rule}; add {}^{}", family.row(node.letter).name, u8::from(label)),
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
