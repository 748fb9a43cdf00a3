//! Lists of edges: orderings, first strategies, and other programs' switches.

use std::str::FromStr;

use itertools::Itertools;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::error::{Error, Result, invalid};
use crate::file::list::{Items, List, each_once, loose_spelling, plain_line};
use crate::file::{at_line, quoted};
use crate::instance::graph::Graph;
use crate::number;
use crate::spec::notation::{Edge, Kind, Strategy};

/// An edge in a third of the space, because a list can be long.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Compact(Kind, u32, bool);

impl From<Edge> for Compact {
    fn from(edge: Edge) -> Self {
        Self(edge.node.kind, edge.node.layer.try_into().unwrap_or(u32::MAX), edge.label)
    }
}

/// A list of edges that remembers where each came from, for error messages.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EdgeList {
    pub(crate) name: String,
    pub(crate) column: Option<String>,
    edges: Items<Compact>,
}

/// The part of a line of `trace --format jsonl` that names the switch.
#[derive(Deserialize)]
struct JsonStep<'a> {
    #[serde(borrow)]
    step: Option<&'a RawValue>,
    #[serde(borrow)]
    switch: &'a RawValue,
}

impl EdgeList {
    /// Reads a plain list of edges, a table with a column of them, or the switches of a JSON Lines
    /// trace. `name` is what messages call the file.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::from_list(&List::read(name, bytes)?)
    }

    /// The same for a list that has been read, which may name its column.
    pub fn from_list(list: &List) -> Result<Self> {
        let mut read =
            Self { name: list.name.clone(), column: list.column.clone(), edges: Vec::new() };
        let is_json =
            |line: &str| line.strip_prefix('{').is_some_and(|it| it.trim_start().starts_with('"'));
        let content = list.lines().filter(|(line, _)| !line.starts_with('#'));
        let parse = |name: &str| name.parse::<Edge>().map(Compact::from);
        let array = list.text.trim_start().strip_prefix('[');
        if array.is_some_and(|rest| is_json(rest.trim_start())) {
            return read.read_array(&list.text);
        } else if !content.clone().any(|(line, _)| is_json(line)) {
            return Ok(Self { edges: list.items(&parse)?, ..read });
        }
        for (line, number) in content {
            let outcome = match line.starts_with('{') {
                true => read.read_json(line, number),
                false => plain_line(line, &parse, |edge| read.edges.push((edge, number))),
            };
            outcome.map_err(|error| at_line(error, &list.name, number))?;
        }
        Ok(read)
    }

    fn read_json(&mut self, line: &str, number: u32) -> Result<()> {
        let mut values = serde_json::Deserializer::from_str(line).into_iter::<JsonStep>();
        while let Some(value) = values.next() {
            let value = value.map_err(|error| {
                // serde counts lines within this one.
                let cause = error.to_string().replace("line 1 column", "column");
                invalid!("this is not one whole step of a JSON Lines trace: {cause}")
            })?;
            self.add_step(&value, number)?;
            if line[values.byte_offset()..].trim_start().starts_with('#') {
                break;
            }
        }
        Ok(())
    }

    /// Reads the steps of one JSON array.
    fn read_array(mut self, text: &str) -> Result<Self> {
        let steps: Vec<JsonStep> = serde_json::from_str(text)
            .map_err(|error| invalid!("this is no JSON array of steps: {error}").at(&self.name))?;
        let (mut line, mut counted) = (1, 0);
        for step in steps {
            let offset = step.switch.get().as_ptr().addr() - text.as_ptr().addr();
            line += text[counted..offset].matches('\n').count() as u32;
            counted = offset;
            self.add_step(&step, line).map_err(|error| at_line(error, &self.name, line))?;
        }
        Ok(self)
    }

    fn add_step(&mut self, value: &JsonStep, line: u32) -> Result<()> {
        let (due, step) =
            (self.edges.len() + 1, value.step.map(|step| step.get().trim_matches('"')));
        if let Some(step) = step.filter(|step| number::integer(step) != Ok(due.into())) {
            let step = quoted(step);
            return Err(invalid!(
                "this is step {step}, but step {due} is due: a trace must list every step from 1"
            ));
        }
        let name: String = serde_json::from_str(value.switch.get())
            .map_err(|_| invalid!("the switch is not a string"))?;
        self.edges.push((name.parse::<Edge>()?.into(), line));
        Ok(())
    }

    pub(crate) fn count(&self) -> usize {
        self.edges.len()
    }

    fn iter(&self) -> impl Iterator<Item = (Edge, u32)> {
        self.edges
            .iter()
            .map(|&(Compact(kind, i, label), line)| (kind.at(i as usize).edge(label), line))
    }

    /// The edges with their lines, all of which must be edges of `graph`.
    fn within(&self, graph: &Graph) -> Result<impl Iterator<Item = (Edge, u32)>> {
        let Some((edge, line)) = self.iter().find(|(edge, _)| !graph.has(edge.node)) else {
            return Ok(self.iter());
        };
        let (letter, range) =
            (edge.node.kind.letter(), graph.member.family.span(edge.node.kind).range(0, graph.n));
        let (first, last) = range.into_inner();
        let cause = invalid!(
            "there is no edge {edge} for n = {}: {letter}_i needs {first} ≤ i ≤ {last}",
            graph.n
        );
        Err(at_line(cause, &self.name, line))
    }

    /// The list as the switches of a run, with their lines.
    pub(crate) fn switches(&self, graph: &Graph) -> Result<impl Iterator<Item = (Edge, u32)>> {
        // No run takes a switch back at once, so such lines have an entering and a leaving edge.
        let mut lines = self.edges.chunk_by(|x, y| x.1 == y.1);
        let is_pair = |line: &[(Compact, u32)]| matches!(line, [(x, _), (y, _)] if *y == Compact(x.0, x.1, !x.2));
        if lines.clone().nth(1).is_some() && lines.all(is_pair) {
            let cause = invalid!(
                "each line has both edges of a node; say which one enters with --column 1 or --column 2"
            );
            return Err(cause.at(&self.name));
        }
        self.within(graph)
    }

    /// The list as an ordering.
    pub(crate) fn ordering(&self, graph: &Graph) -> Result<Vec<Edge>> {
        let rule = format!("an ordering lists each edge for n = {} once", graph.n);
        each_once(
            &self.name,
            self.within(graph)?,
            graph.edges.iter().copied(),
            |edge| edge,
            &rule,
        )?;
        Ok(self.iter().map(|entry| entry.0).collect())
    }

    /// The list as a strategy.
    pub(crate) fn strategy(&self, graph: &Graph) -> Result<Strategy> {
        let rule = format!("a strategy has one edge for each node of player 0 for n = {}", graph.n);
        let nodes = self.within(graph)?.map(|(edge, line)| (edge.node, line));
        each_once(&self.name, nodes, graph.player_0().iter().copied(), |node| node, &rule)?;
        Ok(self.iter().map(|entry| entry.0).fold(graph.initial(), Strategy::with))
    }
}

impl FromIterator<Edge> for EdgeList {
    /// A list as if read from a file `EDGES` with one edge a line.
    fn from_iter<T: IntoIterator<Item = Edge>>(edges: T) -> Self {
        Self {
            name: "EDGES".into(),
            column: None,
            edges: edges.into_iter().map_into().zip(1..).collect(),
        }
    }
}

impl FromStr for Edge {
    type Err = Error;

    /// Reads `e2^1`, `E2^1`, `e_2^1`, `$e_{2}^{1}$`, `e₂¹` and `x_e2_1` alike.
    fn from_str(text: &str) -> Result<Self, Error> {
        let parse = || {
            let (node, label) = loose_spelling(text).filter(|edge| edge.1 <= 1)?;
            let kind = Kind::PLAYER_0.into_iter().find(|kind| node.starts_with(kind.letter()))?;
            let digits = Some(&node[1..]).filter(|it| it.bytes().all(|b| b.is_ascii_digit()))?;
            Some(kind.at(digits.parse().ok()?).edge(label == 1))
        };
        parse().ok_or_else(|| {
            let start = quoted(text);
            invalid!(
                "{start} is not an edge: write a letter from a to e, a layer, and ^0 or ^1, as \
                 in e2^1"
            )
        })
    }
}
