//! Parity games in PGSolver's format.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use super::remarks::Remarks;
use super::{at_line, text};
use crate::engine::game::{Game, GameNode, Player};
use crate::error::{Error, Result, invalid};

/// The most nodes of a game. The rule makes one switch at a time, so time is the real limit.
const MAX_NODES: usize = 100_000;
const MAX_EDGES: usize = 10_000_000;

/// A parity game from a file. It prints in PGSolver's format.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParityGame {
    pub(crate) game: Arc<Game>,
    /// Each node's id, ascending, and its name.
    pub(crate) labels: Vec<(u64, Option<String>)>,
}

/// The text that is left, and the line that it starts on.
struct Scanner<'a> {
    rest: &'a str,
    line: u32,
    /// The number of edges so far.
    edges: usize,
    remarks: Remarks,
}

impl<'a> Scanner<'a> {
    /// Takes the longest prefix of characters that pass `test`.
    fn take(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()));
        self.line += taken.matches('\n').count() as u32;
        taken
    }

    /// Passes spaces and comments, and says whether anything is left.
    fn more(&mut self) -> bool {
        self.take(char::is_whitespace);
        while self.rest.starts_with('#') {
            self.remarks.line = self.line;
            self.remarks.foreign_comment('#');
            self.take(|c| c != '\n');
            self.take(char::is_whitespace);
        }
        !self.rest.is_empty()
    }

    fn accept(&mut self, word: &str) -> bool {
        let found = self.more()
            && self.rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        self.rest = &self.rest[if found { word.len() } else { 0 }..];
        found
    }

    fn expected(&mut self, what: &str) -> Error {
        match self.more() {
            true => invalid!(
                "expected {what}, but found {:?}",
                self.rest.chars().take_while(|&c| c != '\n').take(20).collect::<String>()
            ),
            false => invalid!("expected {what}, but the file ends"),
        }
    }

    fn digits(&mut self, what: &str) -> Result<&'a str> {
        self.more();
        Some(self.take(|c| c.is_ascii_digit()))
            .filter(|digits| !digits.is_empty())
            .ok_or_else(|| self.expected(what))
    }

    fn number(&mut self, what: &str) -> Result<u64> {
        self.digits(what)?.parse().map_err(|_| invalid!("{what} is above the limit of 2^64 − 1"))
    }

    fn end_of_statement(&mut self) -> Result<()> {
        if self.accept(";") { Ok(()) } else { Err(self.expected("`;`")) }
    }

    /// What follows the opening quote of a name. PGSolver ends it at the next quote, and Spot
    /// writes a backslash before one that is part of the name. The text after it decides.
    fn name(&mut self, id: u64) -> Result<String> {
        let split = |at: Option<usize>| {
            at.and_then(|at| Some((&self.rest[..at], self.rest[at..].strip_prefix('"')?)))
        };
        let plain = split(self.rest.find(['"', '\n']));
        let (name, rest) =
            plain.ok_or_else(|| invalid!("the name of node {id} has no closing quote"))?;
        let mut is_escaped = false;
        let longer = split(self.rest.find(|c| {
            let is_end = c == '\n' || c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_end
        }));
        let ends_node = |rest: &str| {
            let next = rest.trim_start().strip_prefix(';').map(|it| it.trim_start().chars().next());
            next.is_some_and(|c| c.is_none_or(|c| c.is_ascii_digit() || c == '#'))
        };
        let (name, rest) = match longer.filter(|it| it.0 != name && ends_node(it.1)) {
            Some(_) if ends_node(rest) => {
                return Err(invalid!(
                    "the name of node {id} could end at `\\\"` or go on; rename the node"
                ));
            }
            Some((name, rest)) => {
                (name.split(r"\\").map(|it| it.replace("\\\"", "\"")).join("\\"), rest)
            }
            None => (name.into(), rest),
        };
        self.rest = rest;
        Ok(name)
    }

    /// What follows a node's id.
    fn node(&mut self, id: u64) -> Result<NodeLine> {
        let (line, priority) = (self.line, self.number("a priority")?);
        let owner = match self.number("an owner")? {
            owner @ 0..=1 => Player::favoured_by(owner),
            owner => {
                return Err(invalid!("node {id} has owner {owner}, but the players are 0 and 1"));
            }
        };
        if self.more() && self.rest.starts_with([';', '"']) {
            return Err(invalid!("node {id} has no successor"));
        }
        let mut successors = Vec::new();
        while successors.is_empty() || self.accept(",") {
            self.edges += 1;
            if self.edges > MAX_EDGES {
                return Err(invalid!(
                    "the game has more than {MAX_EDGES} edges; use a dedicated solver such as Oink"
                ));
            }
            successors.push(self.number("a successor")?);
        }
        let name = self.accept("\"").then(|| self.name(id)).transpose()?;
        self.end_of_statement()?;
        Ok(NodeLine { line, priority, owner, successors, name })
    }
}

/// What the file says of a node, and where.
struct NodeLine {
    line: u32,
    priority: u64,
    owner: Player,
    successors: Vec<u64>,
    name: Option<String>,
}

impl NodeLine {
    fn content(&self) -> impl PartialEq {
        (self.priority, self.owner, &self.successors, &self.name)
    }
}

impl ParityGame {
    /// Reads a game, plain or compressed. `name` is what messages call the file.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        let text = text::decode(bytes).map_err(|error| error.at(name))?;
        Ok(Self::from_text(name, &text)?.0)
    }

    /// The game in `text`, and warnings.
    pub(crate) fn from_text(name: &str, text: &str) -> Result<(Self, Vec<String>)> {
        let mut scanner = Scanner { rest: text, line: 1, edges: 0, remarks: Remarks::default() };
        let game = Self::parse(&mut scanner).map_err(|error| at_line(error, name, scanner.line))?;
        Ok((game, scanner.remarks.finish()))
    }

    /// On an error, leaves `scanner` at the line to blame.
    fn parse(scanner: &mut Scanner) -> Result<Self> {
        let mut header = |word, what| match scanner.accept(word) {
            true => {
                let value = scanner.digits(what)?.parse().unwrap_or(u64::MAX);
                scanner.end_of_statement().map(|()| Some((value, scanner.line)))
            }
            false => Ok(None),
        };
        let (bound, start) = (header("parity", "the highest id")?, header("start", "an id")?);
        let mut entries: BTreeMap<u64, NodeLine> = BTreeMap::new();
        while scanner.more() {
            let id = scanner.number("a node's id")?;
            let node = scanner.node(id)?;
            match entries.get(&id) {
                // Old versions of Spot write some nodes twice.
                Some(first) if first.content() == node.content() => {}
                Some(first) => {
                    scanner.line = node.line;
                    return Err(invalid!(
                        "id {id} is repeated from line {}, with other data",
                        first.line
                    ));
                }
                None if entries.len() == MAX_NODES => {
                    return Err(invalid!(
                        "the game has more than {MAX_NODES} nodes; use a dedicated solver such as Oink"
                    ));
                }
                None => _ = entries.insert(id, node),
            }
        }
        let ids = entries.keys().copied().collect_vec();
        let highest = *ids.last().ok_or_else(|| invalid!("the game has no nodes"))?;
        let mut blame = |line, error| {
            scanner.line = line;
            error
        };
        if let Some((id, line)) = start.filter(|(id, _)| !entries.contains_key(id)) {
            return Err(blame(line, invalid!("the start {id} is not a node")));
        }
        let (mut nodes, mut labels) = (Vec::new(), Vec::new());
        for (id, NodeLine { line, priority, owner, successors, name }) in entries {
            let index = |to: &u64| {
                ids.binary_search(to).map_err(|_| {
                    blame(line, invalid!("node {id} has the successor {to}, which is not a node"))
                })
            };
            nodes.push(GameNode {
                owner,
                priority,
                successors: successors.iter().map(index).try_collect()?,
            });
            labels.push((id, name));
        }
        // The header may be the highest id or the number of nodes.
        if let Some((bound, line)) = bound {
            scanner.remarks.line = line;
            if bound < highest {
                scanner.remarks.add(format_args!("the id {highest} is above the header's {bound}"));
            } else if bound > highest.saturating_add(1) {
                scanner.remarks.add(format_args!(
                    "the header promises nodes up to {bound}, but the highest is {highest}; the file \
                     may be cut short"
                ));
            }
        }
        Ok(Self { game: Arc::new(Game::new(nodes)), labels })
    }
}

/// `name` as Spot would write it, if it cannot stand as it is.
fn with_escapes(name: &str) -> String {
    if name.contains('"') { name.replace('\\', r"\\").replace('"', "\\\"") } else { name.into() }
}

impl fmt::Display for ParityGame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "parity {};", self.labels.last().map_or(0, |label| label.0))?;
        for (node, (id, name)) in self.game.nodes.iter().zip(&self.labels) {
            let successors = node.successors.iter().map(|&to| self.labels[to].0).format(",");
            let name = name.iter().map(|name| format!(" \"{}\"", with_escapes(name))).format("");
            writeln!(f, "{id} {} {} {successors}{name};", node.priority, node.owner as u8)?;
        }
        Ok(())
    }
}
