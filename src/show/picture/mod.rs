//! G_n or M_n in layers, bare or at one step, as SVG, DOT or TikZ.

mod dot;
mod layout;
mod svg;
mod tikz;

use itertools::Itertools;

use crate::Setup;
use crate::check::Trace;
use crate::instance::graph::Graph;
use crate::spec::notation::{Counter, Kind, Node};

/// The part that an edge plays.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Chosen,
    Response,
    Improving,
    Switch,
    Chance,
    Forced,
    Unused,
    /// In the bare graph.
    Plain,
}

/// How a role is drawn. Width and dashes alone tell any two in one picture apart.
pub struct Look {
    pub class: &'static str,
    /// Its words in the legend.
    pub words: &'static str,
    colour: &'static str,
    width: f64,
    /// The lengths of a dash and of a gap.
    dashes: Option<(f64, f64)>,
}

impl Role {
    pub const ALL: [Self; 8] = [
        Self::Switch,
        Self::Improving,
        Self::Chosen,
        Self::Response,
        Self::Chance,
        Self::Forced,
        Self::Unused,
        Self::Plain,
    ];

    pub fn look(self) -> Look {
        let (class, words, colour, width, dashes) = match self {
            Self::Chosen => ("chosen", "chosen", "1450a0", 3.4, None),
            Self::Response => ("response", "player 1's response", "b3261e", 4.0, Some((0.1, 7.0))),
            Self::Improving => ("improving", "improving", "11753a", 2.4, Some((8.0, 7.0))),
            Self::Switch => ("switch", "the switch", "d95f02", 8.0, None),
            Self::Chance => ("chance", "chance", "7b3fa0", 2.6, Some((0.1, 5.0))),
            Self::Forced => ("forced", "no choice", "333333", 1.7, None),
            Self::Unused => ("unused", "not used", "8a8a8a", 0.7, None),
            Self::Plain => ("plain", "a choice", "555555", 1.0, None),
        };
        Look { class, words, colour, width, dashes }
    }
}

/// An edge of the picture.
#[derive(Debug, Clone, Copy)]
pub struct Arrow {
    pub from: Node,
    pub to: Node,
    /// Its place among the edges of `from`.
    pub place: usize,
    pub role: Role,
}

/// The graph with the role of each edge.
pub struct Picture {
    graph: Graph,
    is_mdp: bool,
    caption: String,
    counter: Option<Counter>,
    pub arrows: Vec<Arrow>,
}

impl Picture {
    /// The graph without a strategy.
    pub fn bare(setup: &Setup) -> Self {
        let (graph, is_mdp) = (&setup.graph, setup.model.has_parameters());
        let leaving = |&from: &Node| {
            let successors = graph.successors(from);
            let role = match successors.len() {
                1 => Role::Forced,
                _ if is_mdp && !from.kind.is_player_0() => Role::Chance,
                _ => Role::Plain,
            };
            successors.into_iter().enumerate().map(move |(place, to)| Arrow {
                from,
                to,
                place,
                role,
            })
        };
        let model = if is_mdp { crate::Model::Mdp } else { crate::Model::Game };
        let arrows = graph.nodes.iter().flat_map(leaving).collect();
        Self { graph: graph.clone(), is_mdp, caption: model.title(graph.n), counter: None, arrows }
    }

    /// The step that `trace` is at, which may be the one after the last switch.
    pub fn of(trace: &Trace) -> Self {
        let (run, graph) = (&trace.run, &trace.run.setup.graph);
        let mut picture = Self::bare(run.setup);
        for Arrow { from, to, place, role } in
            picture.arrows.iter_mut().filter(|it| it.role == Role::Plain)
        {
            let (edge, next) = (from.edge(*place == 1), run.machine.successors());
            *role = match from.kind.is_player_0() {
                false if next.is_some_and(|next| next[graph.id(*from)] == graph.id(*to)) => {
                    Role::Response
                }
                true if run.next == Some(edge) => Role::Switch,
                true if run.improving.contains(edge) => Role::Improving,
                true if run.strategy.0.contains(edge) => Role::Chosen,
                _ => Role::Unused,
            };
        }
        picture.counter = run.shown_counter();
        let counter = picture.counter.iter().map(|it| format!(", counter {it}")).join("");
        let rest = match run.next {
            Some(edge) if run.is_on_table() => format!(", phase {}: {edge}", run.phase),
            Some(edge) => format!(": {edge}"),
            None => ": no switch improves".into(),
        };
        picture.caption =
            format!("{}, step {}{counter}{rest}", run.setup.model.title(graph.n), trace.step);
        picture
    }

    /// The roles that the legend explains.
    fn legend(&self) -> impl Iterator<Item = Look> {
        Role::ALL
            .into_iter()
            .filter(|&role| self.arrows.iter().any(|it| it.role == role))
            .map(Role::look)
    }

    fn priority(&self, node: Node) -> String {
        match self.is_mdp {
            true => self.graph.mdp_priority(node).iter().join(""),
            false => self.graph.priority(node).to_string(),
        }
    }

    /// The superscript of an edge of player 0, or the probability of a chance edge.
    fn label(&self, arrow: &Arrow) -> String {
        match arrow.role {
            _ if arrow.from.kind.is_player_0() => arrow.place.to_string(),
            Role::Chance => {
                let degree = self.graph.successors(arrow.from).len();
                let text = crate::spec::notation::unfold::probability(arrow.place, degree)
                    .to_string()
                    .replace(' ', "");
                text.strip_prefix('(').and_then(|sum| sum.strip_suffix(')')).unwrap_or(&text).into()
            }
            _ => String::new(),
        }
    }

    /// The counter's bit for layer i, if there is a counter.
    fn bit(&self, i: usize) -> Option<u8> {
        self.counter.map(|counter| counter.value().bit(i as u64 - 1).into())
    }
}

/// A node's letter, and its index if it has one.
fn name_parts(node: Node) -> (char, String) {
    let index =
        if matches!(node.kind, Kind::S | Kind::T) { String::new() } else { node.layer.to_string() };
    (node.kind.letter(), index)
}
