//! From the keys of a file to a family. What can be judged without choosing an n is judged here.

use clap::ValueEnum;
use itertools::Itertools;

use super::diagnostic::{Diagnostic, Place, diagnostic};
use super::lists::ListReader;
use super::rows::{RowPlaces, Rows, refuse_i};
use super::values::{KeyValue, TOP_KEYS, parse};
use super::{MAX_CONSTANT, MAX_LEAST_N, VERSION};
use crate::rule::Rule;
use crate::spec::notation::family::{Alias, Family, Row, SourceLines};
use crate::spec::notation::level::Anchor;

/// Where the parts of a family stand in its file. The lists run parallel to the family's.
#[derive(Default)]
pub struct Places {
    pub nodes: Place,
    pub rows: Vec<RowPlaces>,
    pub alias_nodes: Vec<Place>,
    pub order: Place,
    pub listed: Vec<Vec<Place>>,
    pub rewards_from: Place,
}

/// The family that `file` states, and where it states what.
pub fn read(name: &str, file: &str) -> Result<(Family, Places), Diagnostic> {
    let table = parse(file)?;
    let root = KeyValue::root(&table, file);
    // A later version may have other keys, so this comes before them.
    let version = root.entries("")?.into_iter().find(|it| it.key.text == "version");
    if let Some(version) = version.filter(|it| it.whole() != Some(VERSION)) {
        return Err(
            diagnostic!(version.place, "this program reads only version {VERSION} of the format";
            "write version = {VERSION}, or use a later program for a later version"),
        );
    }
    let [_, least_n, rule, order, start, nodes, aliases, mdp] = root.fields(TOP_KEYS, "")?;
    let example = "`cunningham families ladder` prints a whole file";
    let missing = |key: &str| diagnostic!(0..0, "the file has no {key}"; "{example}");
    // The tables come first, because a missing key may have strayed into one of them.
    let nodes = nodes.ok_or_else(|| missing("table [nodes]"))?;
    let rows = Rows::read(&nodes)?;
    let mut places = Places { nodes: nodes.key.place.clone(), ..Places::default() };
    let aliases = aliases.map(|it| read_aliases(&it, &rows, &mut places)).transpose()?;
    let rewards_from = mdp.map(|it| read_rewards_from(&it, &rows, &mut places)).transpose()?;
    let least_n = least_n.ok_or_else(|| missing("key least_n"))?.whole_in(2, MAX_LEAST_N)? as usize;
    let rule_key = rule.ok_or_else(|| missing("key rule"))?;
    let rule = read_rule(&rule_key, !rows.has_priorities || rewards_from.is_some())?;

    let lists = ListReader(&rows);
    let order = match order {
        Some(list) => {
            places.order = list.key.place.clone();
            lists.order(&list, &mut places.listed)?
        }
        None if rule == Rule::SwitchAll => Vec::new(),
        None => return Err(missing("key order")),
    };
    let start = start.map(|it| lists.start(&it)).transpose()?.unwrap_or_default();

    let line = |place: &Place| file[..place.start].matches('\n').count() + 1;
    let lines = SourceLines {
        rule: Some(line(&rule_key.place)),
        rows: rows.places.iter().map(|row| line(&row.letter)).collect(),
    };
    places.rows = rows.places;
    let family = Family {
        name: name.into(),
        least_n,
        rule: rule.into(),
        rows: rows.rows,
        aliases: aliases.unwrap_or_default(),
        order,
        start,
        rewards_from,
        has_priorities: rows.has_priorities,
        lines,
    };
    Ok((family, places))
}

fn read_rule(key: &KeyValue, has_mdp: bool) -> Result<Rule, Diagnostic> {
    let rules = format!("one of {}", Rule::value_variants().iter().format(", "));
    let rule = Rule::from_str(key.phrase(&rules)?.text, true).map_err(|_| key.must_be(&rules))?;
    match crate::Model::Game.allow(rule) {
        Err(error) if !has_mdp => Err(diagnostic!(key.place, "{error}";
            "add a table [mdp], or state rewards in place of priorities")),
        _ => Ok(rule),
    }
}

fn read_aliases(
    table: &KeyValue,
    rows: &Rows,
    places: &mut Places,
) -> Result<Vec<Alias>, Diagnostic> {
    let mut aliases: Vec<Alias> = Vec::new();
    for entry in table.entries(r#"a table with rows such as "a[n+1]" = "t""#)? {
        let is_name = entry.key.text.ends_with(']') || rows.letters.contains(&entry.key.text);
        if entry.value.is_table() || !is_name {
            entry.refuse_stray()?;
        }
        let (name, place) = (rows.name(&entry.key.part(entry.key.text))?, &entry.key.place);
        let Row { name: letter, layers, .. } = &rows.rows[name.letter.0];
        let Some(layers) = layers else {
            return Err(diagnostic!(place, "{letter} is a node, so it cannot be an alias"));
        };
        let is_past_an_end = match name.level.anchor {
            Anchor::Zero => name.level.offset < layers.first.offset,
            Anchor::N => name.level.offset > layers.last.offset,
            Anchor::I => false,
        };
        if !is_past_an_end {
            let (below, above) = (layers.first - 1, layers.last + 1);
            return Err(diagnostic!(place, "this name is not past an end of {letter}";
                "{letter} may have aliases such as {letter}[{below}] and {letter}[{above}]"));
        } else if let Some(earlier) = aliases.iter().position(|it| it.name == name) {
            let diagnostic = diagnostic!(place, "this alias is given twice");
            return Err(diagnostic.beside(&places.alias_nodes[earlier], "the first time"));
        }
        let target = entry.phrase(r#"a node in quotes, such as "t" or "g[1]""#)?;
        let node = rows.name(&target)?;
        refuse_i(Some(node.level), &target)?;
        aliases.push(Alias { name, node });
        places.alias_nodes.push(target.place);
    }
    Ok(aliases)
}

fn read_rewards_from(
    table: &KeyValue,
    rows: &Rows,
    places: &mut Places,
) -> Result<u32, Diagnostic> {
    let [value] = table.fields(["rewards_from"], "a table with the key rewards_from")?;
    if !rows.has_priorities {
        return Err(
            diagnostic!(table.key.place, "[mdp] makes rewards from priorities, but no row has one";
            "a file without priorities is an MDP already; leave this table out"),
        );
    }
    let value = value.ok_or_else(|| {
        diagnostic!(table.key.place, "[mdp] has no key rewards_from";
            "give the least priority that earns a reward, as in rewards_from = 8")
    })?;
    places.rewards_from = value.place.clone();
    Ok(value.whole_in(0, MAX_CONSTANT)? as u32)
}
