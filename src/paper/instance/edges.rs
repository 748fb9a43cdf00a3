//! Lists of edges: orderings, first strategies, and other programs' switches.

use std::io::Read;
use std::str::FromStr;

use itertools::Itertools;

use crate::error::{Error, Result, invalid};
use crate::file::list::{List, ListReader, each_once, loose_spelling};
use crate::file::{at_line, quoted};
use crate::paper::instance::graph::Graph;
use crate::spec::notation::{Edge, Kind, Strategy};

/// A stream is checked and handed on in parts of at least this many edges.
const BATCH: usize = 1 << 15;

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
    edges: Vec<(Compact, u64)>,
}

fn compact(name: &str) -> Result<Compact> {
    name.parse::<Edge>().map(Compact::from)
}

impl EdgeList {
    /// Reads a plain list of edges, a table with a column of them, or the switches of a JSON Lines
    /// trace. `name` is what messages call the file.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::from_list(&List::read(name, bytes)?)
    }

    /// The same for a list that has been read, which may name its column.
    pub fn from_list(list: &List) -> Result<Self> {
        let edges =
            list.items(&compact)?.into_iter().map(|(edge, line)| (edge, line.into())).collect();
        Ok(Self { name: list.name.clone(), column: list.column.clone(), edges })
    }

    /// The switches that `source` lists, with their lines. It is read only as far as they are asked for.
    pub(crate) fn stream<'a>(
        name: &'a str,
        column: Option<&'a str>,
        source: impl Read + 'a,
        graph: &'a Graph,
    ) -> Result<impl Iterator<Item = Result<(Edge, u64)>>> {
        let (mut reader, mut is_first) = (ListReader::open(name, column, source)?, true);
        let mut batch = move || {
            let part = Self {
                name: name.into(),
                column: None,
                edges: reader.next_items(BATCH, &compact)?,
            };
            Ok(match std::mem::take(&mut is_first) {
                true => part.switches(graph)?.collect_vec(),
                false => part.within(graph)?.collect_vec(),
            })
        };
        let batches = std::iter::from_fn(move || {
            Some(batch()).filter(|it| !it.as_ref().is_ok_and(Vec::is_empty))
        });
        Ok(batches.flatten_ok())
    }

    fn iter(&self) -> impl Iterator<Item = (Edge, u64)> {
        self.edges
            .iter()
            .map(|&(Compact(kind, i, label), line)| (kind.at(i as usize).edge(label), line))
    }

    /// The edges with their lines, all of which must be edges of `graph`.
    fn within(&self, graph: &Graph) -> Result<impl Iterator<Item = (Edge, u64)>> {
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
    pub(crate) fn switches(&self, graph: &Graph) -> Result<impl Iterator<Item = (Edge, u64)>> {
        // No run takes a switch back at once, so such lines have an entering and a leaving edge.
        let mut lines = self.edges.chunk_by(|x, y| x.1 == y.1);
        let is_pair = |line: &[(Compact, u64)]| matches!(line, [(x, _), (y, _)] if *y == Compact(x.0, x.1, !x.2));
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
