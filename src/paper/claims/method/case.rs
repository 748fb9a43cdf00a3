//! A strategy under an engine, with the paper's shorthand for what its proofs say of it.

use std::collections::BTreeSet;
use std::ops::Deref;

use itertools::Itertools;

use super::finding::Unconfirmed;
use super::witness::{ValuesMatch, Witness, same};
use super::wording::{number, parameters};
use crate::engine::game::Valuation;
use crate::family::machine::Machine;
use crate::paper::verify::show_valuation;
use crate::paper::verify::states::State;

use crate::spec::notation::{EdgeSet, Kind, Node, Strategy, level};
use crate::spec::responses::THRESHOLD;
use crate::{Edge, Failure, Setup};

/// A strategy, evaluated by an engine.
pub struct Evaluated<'a> {
    pub setup: &'a Setup,
    pub machine: Machine,
    pub improving: EdgeSet,
}

impl<'a> Evaluated<'a> {
    pub fn new(setup: &'a Setup, strategy: &Strategy) -> Result<Self, Unconfirmed> {
        let machine = setup.machine(strategy)?;
        Ok(Self { improving: setup.graph.edge_set(machine.engine().improving()), setup, machine })
    }

    /// The number of the node that `name` stands for: b_1 is g_1, and so on.
    pub fn id(&self, name: Node) -> usize {
        let member = &self.setup.graph.member;
        let written = name.kind.of(level::layer(name.layer.cast_signed()));
        member.id(member.family.resolve(written.into(), 0, member.n).unwrap_or(name.into()))
    }

    /// Ξ(`node`), in G_n.
    pub fn valuation(&self, node: Node) -> Valuation {
        let Machine::Game(engine) = &self.machine else {
            unreachable!("valuations are asked of games only")
        };
        engine.valuation(self.id(node))
    }

    /// val(`node`), in M_n.
    pub fn value(&self, node: Node) -> crate::Rational {
        let Machine::Mdp(engine) = &self.machine else {
            unreachable!("values are asked of MDPs only")
        };
        engine.value(self.id(node))
    }

    /// Whether, in G_n, every play under the best response ends in t.
    pub fn ends_in_t(&self) -> bool {
        let nodes = &self.setup.graph.nodes;
        nodes.iter().all(|&node| nodes[self.valuation(node).cycle_node()].kind == Kind::T)
    }

    /// The valuation or value of `node`, as an equation.
    pub fn worth(&self, node: Node) -> String {
        match self.machine {
            Machine::Game(_) => {
                format!(
                    "$Ξ({node}) = {}$",
                    show_valuation(&self.setup.graph, &self.valuation(node)).exact
                )
            }
            _ => format!("$val({node}) = {}$", number(&self.value(node))),
        }
    }

    /// Whether an unchosen `edge` improves, with the worth of its target and of the chosen one.
    pub fn weighing(&self, edge: Edge) -> String {
        let [new, old] = [edge, edge.other()].map(|it| self.worth(self.setup.graph.target(it)));
        let verdict = if self.improving.contains(edge) { "improves" } else { "does not improve" };
        let mut model = format!("${}$", self.setup.model.title(self.setup.n()));
        if self.setup.model.has_parameters() {
            model += &format!(" with {}", parameters(&self.setup.parameters));
        }
        format!("in {model}, ${edge}$ {verdict}: it leads to {new}, and the chosen edge to {old}")
    }

    /// The unchosen `edge` improves just if `expected`.
    pub fn improves(&self, edge: Edge, expected: bool) -> ValuesMatch {
        if self.improving.contains(edge) == expected {
            return Ok(());
        }
        let say = |it| format!("${edge}$ {}", if it { "improves" } else { "does not improve" });
        let witness =
            Witness::new(format_args!("the edge ${edge}$"), say(expected), say(!expected));
        Err(witness.about(edge).with(self.weighing(edge)))
    }

    /// F_i moves to the `kind` node of its layer.
    pub fn responds(&self, i: usize, kind: Kind) -> ValuesMatch {
        let to = self
            .machine
            .successors()
            .map(|next| self.setup.graph.nodes[next[self.id(Kind::F.at(i))]]);
        same(format_args!("$τ(F{i})$"), kind.at(i), to.unwrap_or(Kind::F.at(i)))
    }

    /// The valuations of `nodes` strictly ascend.
    pub fn ascend(&self, nodes: &[Node]) -> ValuesMatch {
        nodes.iter().tuple_windows().try_for_each(|(&u, &v)| {
            let sign =
                ["≺", "∼", "≻"][(self.valuation(u).cmp(&self.valuation(v)) as i8 + 1) as usize];
            let order = same(
                format_args!("the order of ${u}$ and ${v}$"),
                format!("{u} ≺ {v}"),
                format!("{u} {sign} {v}"),
            );
            order.map_err(|it| it.with(self.worth(u)).with(self.worth(v)))
        })
    }

    /// Ξ^{>6}(`node`) has g_j and h_j for the j that pass `pairs`, and the nodes `extra`.
    pub fn path_is(
        &self,
        node: Node,
        pairs: impl Fn(usize) -> bool,
        extra: &[Node],
    ) -> ValuesMatch {
        let graph = &self.setup.graph;
        let expected = (1..=graph.n)
            .filter(|&j| pairs(j))
            .flat_map(|j| [Kind::G.at(j), Kind::H.at(j)])
            .chain(extra.iter().copied());
        let actual: BTreeSet<Node> =
            self.valuation(node).path_above(THRESHOLD).map(|v| graph.nodes[v]).collect();
        let write = |nodes: BTreeSet<Node>| format!("{{{}}}", nodes.iter().format(", "));
        same(format_args!("$Ξ^{{>6}}({node})$"), write(expected.collect()), write(actual))
    }
}

/// An admitted state, evaluated, with the paper's shorthand.
pub struct Case<'a> {
    evaluated: Evaluated<'a>,
    pub state: State,
    pub mu: usize,
    pub nu: usize,
    pub k: usize,
}

impl<'a> Deref for Case<'a> {
    type Target = Evaluated<'a>;
    fn deref(&self) -> &Evaluated<'a> {
        &self.evaluated
    }
}

impl<'a> Case<'a> {
    pub fn new(setup: &'a Setup, state: State) -> Result<Self, Unconfirmed> {
        let (mu, nu, k) = (state.counter.mu(), state.counter.nu(), state.context().k());
        Ok(Self { evaluated: Evaluated::new(setup, &state.strategy)?, state, mu, nu, k })
    }

    /// Puts `witness` at this state.
    pub fn locate(&self, mut witness: Box<Witness>) -> Box<Witness> {
        let (State { counter, phase, strategy }, Self { mu, nu, .. }) = (self.state, self);
        let place = self.state.locate(Failure::of_run(self.setup, "", "", ""), self.setup);
        let state = format!("phase {phase}, with $𝔟 = {counter}$, $μ = {mu}$ and $ν = {nu}$");
        witness.details.insert(0, state.into());
        witness = witness.under(self.setup, &strategy);
        witness.is_shown_there &= place.step.is_some();
        match &place.step {
            Some(step) => witness.at_step(self.setup, step, place.counter),
            None => {
                let title = self.setup.model.title(self.setup.n());
                witness.at(format_args!("${title}$, counter {counter}")).see(place.command)
            }
        }
    }

    /// b_j = 1.
    pub fn b(&self, j: usize) -> bool {
        self.state.counter.bits().contains(j)
    }

    /// b+_j = 1.
    pub fn next(&self, j: usize) -> bool {
        self.state.counter.next_bits().contains(j)
    }

    /// b^μ_j = 1.
    pub fn with_mu(&self, j: usize) -> bool {
        self.state.counter.bits_with_mu().contains(j)
    }

    /// σ = 1 at this node, or there is no such node.
    pub fn sigma(&self, kind: Kind, i: usize) -> bool {
        self.state.strategy.choice(kind.at(i)) != Some(0)
    }

    /// σ(d_i) and σ(e_i).
    pub fn cycle_edges(&self, i: usize) -> (bool, bool) {
        (self.sigma(Kind::D, i), self.sigma(Kind::E, i))
    }

    /// Ξ^{>6}(`node`) has the pairs of the set bits above i, h_i, and the nodes `extra`.
    pub fn exits_upward(&self, node: Node, i: usize, extra: &[Node]) -> ValuesMatch {
        self.path_is(node, |j| self.b(j) && j > i, &[&[Kind::H.at(i)], extra].concat())
    }

    /// The improving switches at nodes of `kind` are the one `edge`.
    pub fn only_improving(&self, kind: Kind, edge: Edge) -> ValuesMatch {
        let found = self.improving.iter().filter(|e| e.node.kind == kind).join(", ");
        same(
            format_args!("the improving {} edges", kind.letter()),
            format!("{{{edge}}}"),
            format!("{{{found}}}"),
        )
    }
}
