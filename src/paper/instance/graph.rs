//! The paper's family for one n, with the paper's names for the engines' numbers.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::error::{Result, invalid};
use crate::family::Member;
use crate::spec::Tables;
use crate::spec::notation::letters::PAPERS_LETTERS;
use crate::spec::notation::{Edge, EdgeSet, Kind, Layers, Node, Strategy};

/// A [`Member`] whose letters are the paper's.
#[derive(Debug, Clone)]
pub struct Graph {
    /// The number of layers.
    pub n: usize,
    pub member: Member,
    /// Every node, by number.
    pub nodes: Vec<Node>,
    /// Every edge of player 0, by number.
    pub edges: Vec<Edge>,
}

impl Graph {
    /// The paper's graph with n layers.
    #[cfg(test)]
    pub fn new(n: usize) -> Self {
        Self::of(n, &Tables::new(crate::spec::Reading::Repaired)).unwrap()
    }

    /// The graph of `tables` with n layers, unless that is no binary game in the paper's letters.
    pub fn of(n: usize, tables: &Tables) -> Result<Self> {
        if !tables.family.has_papers_letters() {
            return Err(invalid!("the paper's tables need a family in which {PAPERS_LETTERS}"));
        }
        let member = Member::new(tables.family.clone(), n)?;
        member.allow_cube()?;
        let nodes = member.nodes.iter().filter_map(|site| site.in_paper()).collect_vec();
        if let Some(node) =
            nodes.iter().find(|it| it.kind.is_layered() && !(1..=n).contains(&it.layer))
        {
            return Err(invalid!("in the paper's family for n = {n}, {node} is in no layer"));
        }
        let owned = nodes[..member.owned].iter();
        let edges = owned.flat_map(|node| [node.edge(false), node.edge(true)]).collect();
        Ok(Self { n, member, nodes, edges })
    }

    /// Whether there is such a node.
    pub fn has(&self, node: Node) -> bool {
        self.member.family.has(node.into(), self.n)
    }

    /// The layers with a node of this letter.
    pub fn layers(&self, kind: Kind) -> Layers {
        self.member.family.span(kind).layers(self.n)
    }

    /// The initial strategy.
    pub fn initial(&self) -> Strategy {
        Strategy(self.edge_set(&self.member.start.iter().copied().collect()))
    }

    /// The nodes of player 0.
    pub fn player_0(&self) -> &[Node] {
        &self.nodes[..self.edges.len() / 2]
    }

    /// The number of a node that exists.
    #[inline]
    pub fn id(&self, node: Node) -> usize {
        self.member.id(node.into())
    }

    /// The number of an edge that exists.
    #[inline]
    pub fn action(&self, edge: Edge) -> usize {
        2 * self.id(edge.node) + usize::from(edge.label)
    }

    /// The numbers of the edges that `strategy` chooses.
    pub fn actions(&self, strategy: &Strategy) -> Vec<usize> {
        strategy.edges().map(|edge| self.action(edge)).collect()
    }

    /// The edges with the numbers in `actions`.
    pub fn edge_set(&self, actions: &FixedBitSet) -> EdgeSet {
        let mut set = EdgeSet::default();
        actions.ones().for_each(|action| set.toggle(self.edges[action]));
        set
    }

    /// All strategies, the initial one first.
    pub fn strategies(&self) -> impl Iterator<Item = Strategy> + use<> {
        let initial = self.initial();
        initial
            .edges()
            .map(Edge::other)
            .powerset()
            .map(move |edges| edges.into_iter().fold(initial, Strategy::with))
    }

    /// Ω(`node`) in G_n.
    pub fn priority(&self, node: Node) -> u64 {
        self.member.priorities[self.id(node)]
    }

    /// Ω(`node`) in M_n, if it has one.
    pub fn mdp_priority(&self, node: Node) -> Option<u64> {
        self.member.reward_exponent(self.id(node))
    }

    /// The successors of `node`, in the order of the table.
    pub fn successors(&self, node: Node) -> Vec<Node> {
        self.member.successors[self.id(node)].iter().map(|&to| self.nodes[to]).collect()
    }

    /// The node that `edge` leads to.
    pub fn target(&self, edge: Edge) -> Node {
        self.successors(edge.node)[usize::from(edge.label)]
    }
}
