//! A member of a family on its model's engine, with each evaluation paid for before it is made.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Pow;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::allowance::Meter;
use super::failure::Failure;
use crate::Rational;
use crate::engine::game::Valuation;
use crate::engine::mdp::Mdp;
use crate::engine::{Engine, EngineError, Implementation};
use crate::error::{Error, invalid};
use crate::family::machine::{Input, Machine};
use crate::family::{Member, Model};
use crate::rule::Driver;
use crate::spec::notation::family::Letter;
use crate::spec::notation::rewards::Parameters;

/// So many multiplications of machine words count as one step of work.
const WORD_OPERATIONS_PER_STEP: usize = 1000;

/// What an edge is worth, in a game or in an MDP.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Worth {
    Play(Option<Valuation>),
    Total(Rational),
}

/// The game or the MDP of a member, from its first strategy on.
pub struct Run<'a> {
    member: &'a Member,
    machine: Machine,
    meter: Meter<'a>,
    steps_per_switch: usize,
}

impl<'a> Run<'a> {
    /// An MDP gets an N and an ε that every certificate covers.
    pub fn start(member: &'a Member, model: Model, meter: Meter<'a>) -> Result<Self, Failure> {
        // A power of two keeps the fractions of an MDP cheap.
        let base_bits = member.family.covered_base(member.n).bits();
        let exponent = if model == Model::Game || !member.family.has_priorities {
            0
        } else {
            member.family.covered_exponent(member.n)
        };
        let cost = Cost::of(member, base_bits.saturating_mul(exponent) as usize);
        meter.hold(cost.bytes)?;
        meter.spend(cost.building.saturating_add(cost.evaluation))?;

        let base = BigInt::from(1) << base_bits;
        let epsilon = Rational::new(1.into(), Pow::pow(&base, exponent));
        let machine = Input::new(member, model, &Parameters { base, epsilon }, Mdp::to_lp)
            .and_then(|input| Machine::new(&input, &member.start, Implementation::Fast))
            .map_err(|error| engine_error(member, error))?;
        Ok(Self { member, machine, meter, steps_per_switch: cost.evaluation })
    }

    pub fn engine(&self) -> &dyn Engine {
        self.machine.engine()
    }

    /// In a game, each node's successor under player 0's strategy and player 1's best answer.
    pub fn successors(&self) -> Option<&[usize]> {
        self.machine.successors()
    }

    /// What it is worth to go to `node` by a fan of `letter`, but for what all its edges earn alike.
    pub fn worth_in_fan(&self, letter: Letter, label: usize, node: usize) -> Worth {
        let Machine::Mdp(engine) = &self.machine else {
            let game = if let Machine::Game(engine) = &self.machine { Some(engine) } else { None };
            return Worth::Play(game.map(|engine| engine.valuation(node)));
        };
        let row = self.member.family.row(letter);
        let reward = row.numbers.rewards.get(label).filter(|_| row.layers.is_none());
        let reward = reward.map(|it| it.at(self.member.nodes[node].layer, self.member.n));
        Worth::Total(engine.value(node) + reward.unwrap_or_default())
    }

    /// The switches of the next step of `driver`, which are none at the end.
    pub fn choose(&self, driver: &mut Driver) -> Result<Vec<usize>, Failure> {
        driver.choose_step(self.engine()).map_err(|error| engine_error(self.member, error))
    }

    /// Makes that step.
    pub fn make(&mut self, driver: &mut Driver, switches: &[usize]) -> Result<(), Failure> {
        self.meter.spend(self.steps_per_switch)?;
        let change = driver.make_step(self.machine.engine_mut(), switches);
        change.map(drop).map_err(|error| engine_error(self.member, error))
    }

    /// Has `driver` make its next step, and says whether there was one.
    pub fn advance(&mut self, driver: &mut Driver) -> Result<bool, Failure> {
        self.meter.spend(self.steps_per_switch)?;
        driver.step(self.machine.engine_mut()).map_err(|error| engine_error(self.member, error))
    }

    /// Fails if a play misses the sink.
    ///
    /// Valuations only rise, so a game whose plays end in the sink at both ends of a run has no
    /// other plays in between. The MDP's engine refuses such a play by itself.
    pub fn reaches_sink(&self) -> Result<(), Failure> {
        let (member, Machine::Game(engine)) = (self.member, &self.machine) else { return Ok(()) };
        let tops =
            (0..member.nodes.len()).map(|node| member.nodes[engine.valuation(node).cycle_node()]);
        let Some(top) = tops.into_iter().find(|top| !member.family.is_sink(top.letter)) else {
            return Ok(());
        };
        let plain = format!("a play misses the sink: it goes round {}", member.family.name_of(top));
        let cause = member.escape().map_err(Failure::BadInput)?.map_or(plain, |(_, cause)| cause);
        Err(bad_member(member, &cause))
    }
}

/// An estimate of what a member's engine takes, from the sizes alone.
struct Cost {
    /// In steps, for the rewards and probabilities.
    building: usize,
    /// In steps, for the values of one strategy.
    evaluation: usize,
    bytes: usize,
}

impl Cost {
    /// `bits` is the length of ε, and about that of the greatest reward. It is 0 in a game.
    fn of(member: &Member, bits: usize) -> Self {
        let product = |factors: &[usize]| factors.iter().copied().fold(1, usize::saturating_mul);
        let (nodes, words) = (member.nodes.len(), bits / 64);
        let per_node = product(&[nodes, words, words]);
        let (mut operations, mut stored_words) = (per_node, product(&[nodes, words, 8]));
        // The values of k forks that lead to one another are fractions k times as long as ε, and
        // the elimination makes about k² operations on them. That can dwarf everything else.
        for k in if bits == 0 { Vec::new() } else { forks_in_each_component(member) } {
            operations = operations.saturating_add(product(&[k, k, k, words, k, words]));
            stored_words = stored_words.saturating_add(product(&[k, k, words]));
        }
        Self {
            // The public fractions are reduced one bit at a time.
            building: nodes.saturating_add(product(&[per_node, 64]) / WORD_OPERATIONS_PER_STEP),
            evaluation: 1 + nodes / 16 + operations / WORD_OPERATIONS_PER_STEP,
            bytes: product(&[stored_words, 8]),
        }
    }
}

/// For each strongly connected component of the edges of chance, its nodes with several edges.
fn forks_in_each_component(member: &Member) -> Vec<usize> {
    let chance = member.owned..member.nodes.len();
    let edges = chance.clone().flat_map(|v| member.successors[v].iter().map(move |&w| (v, w)));
    let is_fork = |v: usize| chance.contains(&v) && member.successors[v].len() > 1;
    let components = kosaraju_scc(&DiGraph::<(), (), usize>::from_edges(edges));
    components.iter().map(|nodes| nodes.iter().filter(|v| is_fork(v.index())).count()).collect_vec()
}

fn bad_member(member: &Member, cause: &str) -> Failure {
    Failure::BadInput(invalid!(
        "in the family {} for n = {}, {cause}",
        member.family.name,
        member.n
    ))
}

fn engine_error(member: &Member, error: EngineError) -> Failure {
    let name = match error {
        EngineError::NeverStops(node) if node < member.nodes.len() => member.node_name(node),
        _ => return Failure::BadInput(Error::from(error)),
    };
    bad_member(member, &format!("a play of the MDP misses the sink: none from {name} reaches it"))
}
