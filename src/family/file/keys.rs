//! From the keys of a file to a family. What can be judged without choosing an n is judged here.

use itertools::Itertools;

use super::diagnostic::{Diagnostic, Place, diagnostic};
use super::values::{KeyValue, TOP_KEYS, parse};
use super::words::{Phrase, priority_constant};
use super::{MAX_CONSTANT, MAX_DEGREE, MAX_LEAST_N, MAX_LETTER_LENGTH, MAX_LETTERS, VERSION};
use crate::file::quoted;
use crate::spec::notation::family::{Alias, Choice, Direction, Family, Letter, OrderedRule};
use crate::spec::notation::family::{Owner, Priority, Row, Successor, Sweep};
use crate::spec::notation::level::{Anchor, Level, Name, i, layer, n};

/// Where the parts of a family stand in its file. The lists run parallel to the family's.
#[derive(Default)]
pub struct Places {
    pub nodes: Place,
    pub letters: Vec<Place>,
    pub priorities: Vec<Place>,
    pub successors: Vec<Vec<Place>>,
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
    let mut reader = FamilyReader::default();
    reader.read_nodes(&nodes.ok_or_else(|| missing("table [nodes]"))?)?;
    let aliases = aliases.map(|it| reader.aliases(&it)).transpose()?.unwrap_or_default();
    let rewards_from = mdp.map(|it| reader.rewards_from(&it)).transpose()?;
    let least_n = least_n.ok_or_else(|| missing("key least_n"))?.whole_in(2, MAX_LEAST_N)? as usize;
    let (rule, rules) = (rule.ok_or_else(|| missing("key rule"))?, r#""cunningham" or "bland""#);
    let rule = match rule.phrase(rules)?.text.to_lowercase().as_str() {
        "cunningham" => OrderedRule::Cunningham,
        "bland" => OrderedRule::Bland,
        _ => return Err(rule.must_be(rules)),
    };
    let order = reader.order(&order.ok_or_else(|| missing("key order"))?)?;
    let start = start.map(|it| reader.start(&it)).transpose()?.unwrap_or_default();
    let FamilyReader { rows, places, .. } = reader;
    let name = name.into();
    Ok((Family { name, least_n, rule, rows, aliases, order, start, rewards_from }, places))
}

/// The rows, which all other keys refer to.
#[derive(Default)]
struct FamilyReader<'a> {
    letters: Vec<&'a str>,
    rows: Vec<Row>,
    places: Places,
}

impl<'a> FamilyReader<'a> {
    fn read_nodes(&mut self, nodes: &KeyValue<'a>) -> Result<(), Diagnostic> {
        let entries = nodes.entries("a table with a row for each letter")?;
        if let Some(extra) = entries.get(MAX_LETTERS) {
            return Err(diagnostic!(
                extra.key.place,
                "a family may have {MAX_LETTERS} letters at most"
            ));
        }
        self.places.nodes = nodes.key.place.clone();
        let targets: Vec<_> = entries.iter().map(|entry| self.add_row(entry)).try_collect()?;
        // Edges may lead to later rows, so they are read once all rows are known.
        for (letter, targets) in targets.iter().enumerate() {
            let successors = targets.iter().map(|it| self.successor(&self.rows[letter], it));
            self.rows[letter].successors = successors.try_collect()?;
            self.places.successors.push(targets.iter().map(|it| it.place.clone()).collect());
        }
        Ok(())
    }

    /// Adds a row without its edges, and returns those as they are written.
    fn add_row(&mut self, entry: &KeyValue<'a>) -> Result<Vec<Phrase<'a>>, Diagnostic> {
        let Phrase { text: name, place } = &entry.key;
        if !entry.value.is_table() {
            entry.refuse_stray()?;
        }
        if !(1..=MAX_LETTER_LENGTH).contains(&name.len())
            || !name.bytes().all(|b| b.is_ascii_alphabetic())
        {
            return Err(diagnostic!(place, "{} cannot be the name of a letter", quoted(name);
                "use up to {MAX_LETTER_LENGTH} of a to z and A to Z; its nodes get their numbers from layers"));
        }
        let [layers, owner, priority, to] = entry.fields(
            ["layers", "owner", "priority", "to"],
            r#"a row such as { priority = 3, to = ["t"] }"#,
        )?;
        let missing = |key: &str| diagnostic!(place, "the row of {name} has no key {key}");
        let layers =
            layers.map(|it| it.phrase(r#"a string such as "1..n""#)?.layers()).transpose()?;
        let priority = priority.ok_or_else(|| missing("priority"))?;
        let to = to.ok_or_else(|| missing("to"))?;
        let targets = to.phrases(r#"["a[i+1]", "t"]"#)?;
        let owner = match (owner.map(|it| it.whole_in(0, 1)).transpose()?, targets.len()) {
            (Some(0), 2) => Owner::Zero,
            (Some(1), 1..=MAX_DEGREE) | (None, 1) => Owner::One,
            (None, 2..) => {
                return Err(diagnostic!(place, "{name} has several edges, but no owner";
                "add owner = 0 for player 0, or owner = 1 for player 1 and chance"));
            }
            (_, count) => {
                return Err(diagnostic!(to.place, "{name} has {count} {}",
                if count == 1 { "edge" } else { "edges" };
                "a node of player 0 has exactly 2, and any other node has from 1 to {MAX_DEGREE}"));
            }
        };
        let row = Row {
            name: name.to_string(),
            layers,
            owner,
            priority: self.priority(&priority, layers.is_some())?,
            successors: Vec::new(),
        };
        self.letters.push(name);
        self.rows.push(row);
        self.places.letters.push(place.clone());
        self.places.priorities.push(priority.place);
        Ok(targets)
    }

    fn priority(&self, entry: &KeyValue, is_layered: bool) -> Result<Priority, Diagnostic> {
        let priority = match entry.whole() {
            Some(constant) => Priority::fixed(priority_constant(constant, &entry.place)?),
            None => entry.phrase(r#"a whole number, or a string such as "2i+7""#)?.priority()?,
        };
        if priority.per_i != 0 && !is_layered {
            return Err(diagnostic!(entry.place, "a single node is in no layer i";
                r#"give the row layers, or write a whole number or "Kn+C""#));
        }
        let slope = |priority: Priority| priority.per_i + priority.per_n;
        let earlier = self.rows.iter().map(|row| slope(row.priority)).find_position(|&it| it != 0);
        match (earlier, slope(priority)) {
            (Some((row, theirs)), ours) if ours != 0 && ours != theirs => {
                let diagnostic = diagnostic!(entry.place, "this priority has K = {ours}, but an earlier one has {theirs}";
                    "all priorities Ki+C and Kn+C of a family have the same K");
                Err(diagnostic.beside(&self.places.priorities[row], "the earlier one"))
            }
            _ => Ok(priority),
        }
    }

    /// A letter, with an index only if it has layers.
    fn letter(&self, phrase: &Phrase) -> Result<(Letter, Option<Level>), Diagnostic> {
        let (letter, index) = phrase.node(&self.letters)?;
        match (&self.rows[letter.0], index) {
            (Row { name, layers: None, .. }, Some(_)) => {
                Err(diagnostic!(phrase.place, "{name} is a single node, and takes no index";
                    "write {name}, or give its row layers"))
            }
            _ => Ok((letter, index)),
        }
    }

    /// The name of one node.
    fn name(&self, phrase: &Phrase) -> Result<Name<Letter>, Diagnostic> {
        let (letter, index) = self.letter(phrase)?;
        match (&self.rows[letter.0], index) {
            (Row { name, layers: Some(_), .. }, None) => Err(
                diagnostic!(phrase.place, "{name} has a node in each layer, and needs an index";
                    "say which one is meant, as in {name}[1] or {name}[n]"),
            ),
            _ => Ok(Name { letter, level: index.unwrap_or(layer(0)) }),
        }
    }

    fn successor(&self, row: &Row, phrase: &Phrase) -> Result<Successor, Diagnostic> {
        let target = phrase.text.strip_suffix('?');
        let name = self.name(&phrase.part(target.unwrap_or(phrase.text)))?;
        let is_layered = self.rows[name.letter.0].layers.is_some();
        if is_layered && ![i() - 1, i(), i() + 1, layer(1), n()].contains(&name.level) {
            Err(diagnostic!(phrase.place, "an edge cannot have this index";
                "it may lead to a single node, or to layer i-1, i, i+1, 1 or n"))
        } else if name.level.anchor == Anchor::I && row.layers.is_none() {
            Err(diagnostic!(phrase.place, "{} is a single node, and is in no layer i", row.name;
                "its edges may lead to a single node, or to layer 1 or n"))
        } else if target.is_some() && row.owner == Owner::Zero {
            Err(diagnostic!(phrase.place, "an edge of player 0 cannot be left out with ?";
                "she has exactly two edges; say in [aliases] where this one leads at the end"))
        } else {
            Ok(Successor { name, is_optional: target.is_some() })
        }
    }

    fn aliases(&mut self, table: &KeyValue) -> Result<Vec<Alias>, Diagnostic> {
        let mut aliases: Vec<Alias> = Vec::new();
        for entry in table.entries(r#"a table with rows such as "a[n+1]" = "t""#)? {
            if entry.value.is_table()
                || !entry.key.text.ends_with(']') && !self.letters.contains(&entry.key.text)
            {
                entry.refuse_stray()?;
            }
            let (name, place) = (self.name(&entry.key.part(entry.key.text))?, &entry.key.place);
            let Row { name: letter, layers, .. } = &self.rows[name.letter.0];
            let Some(layers) = layers else {
                return Err(diagnostic!(place, "{letter} is a node, so it cannot be an alias"));
            };
            let (below, above) = (layers.first - 1, layers.last + 1);
            if ![below, above].contains(&name.level) {
                return Err(diagnostic!(place, "this name is not just past an end of {letter}";
                    "{letter} may have the aliases {letter}[{below}] and {letter}[{above}]"));
            } else if let Some(earlier) = aliases.iter().position(|it| it.name == name) {
                let diagnostic = diagnostic!(place, "this alias is given twice");
                return Err(diagnostic.beside(&self.places.alias_nodes[earlier], "the first time"));
            }
            let target = entry.phrase(r#"a node in quotes, such as "t" or "g[1]""#)?;
            let node = self.name(&target)?;
            refuse_i(Some(node.level), &target)?;
            aliases.push(Alias { name, node });
            self.places.alias_nodes.push(target.place);
        }
        Ok(aliases)
    }

    fn rewards_from(&mut self, table: &KeyValue) -> Result<u32, Diagnostic> {
        let [value] = table.fields(["rewards_from"], "a table with the key rewards_from")?;
        let value = value.ok_or_else(|| {
            diagnostic!(table.key.place, "[mdp] has no key rewards_from";
            "give the least priority that earns a reward, as in rewards_from = 8")
        })?;
        self.places.rewards_from = value.place.clone();
        Ok(value.whole_in(0, MAX_CONSTANT)? as u32)
    }

    /// An edge of the ordering or of the start.
    fn choice(&self, phrase: &Phrase) -> Result<Choice, Diagnostic> {
        let (node, label) = phrase.edge()?;
        let (letter, index) = self.letter(&node)?;
        let row = &self.rows[letter.0];
        if row.owner != Owner::Zero {
            return Err(diagnostic!(phrase.place, "{} is not a node of player 0", row.name;
                "the ordering and the start have only her edges"));
        }
        let index = index.filter(|&level| level != i());
        refuse_i(index, &node)?;
        let is_outside = |level: Level| match level.anchor {
            Anchor::Zero => level.offset < row.span().first.offset,
            _ => level.offset > row.span().last.offset,
        };
        match index.is_some_and(is_outside) {
            true => Err(diagnostic!(node.place, "there is no such node for any n";
                "{} has the layers {}", row.name, row.span())),
            false => Ok(Choice { letter, layer: index, label }),
        }
    }

    fn start(&self, list: &KeyValue) -> Result<Vec<Choice>, Diagnostic> {
        let entries = list.phrases(r#"["d^1", "e[1]^1"]"#)?;
        entries.iter().flat_map(Phrase::words).map(|word| self.choice(&word)).collect()
    }

    fn order(&mut self, list: &KeyValue) -> Result<Vec<Sweep>, Diagnostic> {
        self.places.order = list.key.place.clone();
        list.phrases(r#"["up: a^0 a^1", "s^0 s^1"]"#)?.iter().map(|it| self.sweep(it)).collect()
    }

    fn sweep(&mut self, phrase: &Phrase) -> Result<Sweep, Diagnostic> {
        let first = phrase.text.split_whitespace().next().unwrap_or_default();
        let (direction, edges) = match phrase.text.split_once(':') {
            None if ["up", "down"].contains(&first) => {
                return Err(
                    diagnostic!(phrase.part(first).place, "the direction {first} lacks its colon";
                    "write {first}: before the edges"),
                );
            }
            None => (None, phrase.text),
            Some((head, edges)) if head.trim() == "up" => (Some(Direction::Up), edges),
            Some((head, edges)) if head.trim() == "down" => (Some(Direction::Down), edges),
            Some((head, _)) => {
                return Err(diagnostic!(phrase.part(head).place, "unknown direction {}",
                quoted(head); "write up: to start at layer 1, or down: to start at layer n"));
            }
        };
        let words = phrase.part(edges).words();
        if words.is_empty() {
            return Err(diagnostic!(phrase.place, "this entry of the ordering has no edges"));
        }
        let edge = |word: &Phrase| {
            let choice = self.choice(word)?;
            let Row { name, layers, .. } = &self.rows[choice.letter.0];
            match (direction, layers, choice.layer) {
                (Some(_), None, _) => {
                    Err(diagnostic!(word.place, "{name} is a single node, but this entry goes \
                    through the layers"; r#"give it an entry without a direction, such as "{}""#, word.text))
                }
                (None, Some(_), None) => {
                    Err(diagnostic!(word.place, "{name} has a node in each layer, but this \
                    entry has no direction"; "begin the entry with up: or down:"))
                }
                _ => Ok(choice),
            }
        };
        let edges = words.iter().map(edge).try_collect()?;
        self.places.listed.push(words.into_iter().map(|word| word.place).collect());
        Ok(Sweep { direction, edges })
    }
}

fn refuse_i(index: Option<Level>, phrase: &Phrase) -> Result<(), Diagnostic> {
    match index.is_some_and(|level| level.anchor == Anchor::I) {
        true => Err(diagnostic!(phrase.place, "there is no layer i here";
            "count from an end, as in [1], [2], [n-1] or [n]")),
        false => Ok(()),
    }
}
