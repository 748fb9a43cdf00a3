//! A member of a family in layers, bare or at one step, as SVG, DOT or TikZ.

mod arrange;
mod dot;
mod geometry;
mod labels;
mod layout;
mod svg;
mod tikz;

use itertools::Itertools;

use crate::family::machine::Machine;
use crate::family::run::Cursor;
use crate::family::{Member, Model};

/// What the legend says of a node's copy.
pub const COPY_WORDS: &str = "stands for that node";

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
    /// The numbers of its nodes.
    pub from: usize,
    pub to: usize,
    /// Its place among the edges of `from`.
    pub place: usize,
    pub role: Role,
}

/// The graph with the role of each edge.
pub struct Picture {
    member: Member,
    is_mdp: bool,
    caption: String,
    /// Its bits, from the highest down.
    counter: Option<String>,
    pub arrows: Vec<Arrow>,
}

impl Picture {
    /// The graph without a strategy: of the MDP for the models built from it, and else of the game.
    pub fn bare(member: &Member, model: Model) -> Self {
        let is_mdp = model.has_parameters() || !member.family.has_priorities;
        let mut arrows = Vec::new();
        for (from, successors) in member.successors.iter().enumerate() {
            let role = match successors.len() {
                1 => Role::Forced,
                _ if is_mdp && from >= member.owned => Role::Chance,
                _ => Role::Plain,
            };
            arrows.extend((0..).zip(successors).map(|(place, &to)| Arrow {
                from,
                to,
                place,
                role,
            }));
        }
        let caption =
            member.title(if is_mdp { Model::Mdp } else { Model::Game }) + &labels::key(member);
        Self { member: member.clone(), is_mdp, caption, counter: None, arrows }
    }

    /// The same with the strategy of `machine`, whose next step makes these `switches`.
    fn with_roles(mut self, machine: &Machine, switches: &[usize]) -> Self {
        let (engine, member) = (machine.engine(), &self.member);
        let answer =
            |(targets, next): (&Vec<usize>, &usize)| targets.iter().position(|to| to == next);
        let responses = member
            .successors
            .iter()
            .zip(machine.successors().unwrap_or_default())
            .map(answer)
            .collect_vec();
        for Arrow { from, place, role, .. } in
            self.arrows.iter_mut().filter(|it| it.role == Role::Plain)
        {
            let action = || member.action(*from, *place);
            *role = match *from < member.owned {
                false if responses.get(*from) == Some(&Some(*place)) => Role::Response,
                true if switches.binary_search(&action()).is_ok() => Role::Switch,
                true if engine.improving().contains(action()) => Role::Improving,
                true if engine.chosen().contains(action()) => Role::Chosen,
                _ => Role::Unused,
            };
        }
        self
    }

    /// The step that `cursor` is at, which may be the one after the last switch.
    pub fn of(cursor: &dyn Cursor) -> Self {
        let (run, setup) = (cursor.run(), cursor.run().setup);
        let picture =
            Self::bare(&setup.member, setup.model).with_roles(&run.machine, run.switches());
        let (counter, phase) =
            cursor.counter_state().map_or((None, None), |it| (it.counter, it.phase));
        let caption = format!(
            "{}, step {}{}{}: {}",
            setup.title(),
            run.step(),
            counter.iter().map(|it| format!(", counter {it}")).format(""),
            phase.iter().map(|it| format!(", phase {it}")).format(""),
            match run.switches() {
                [] => "no switch improves".into(),
                few @ ([_] | [_, _] | [_, _, _]) => setup.member.names_of(few).join(" "),
                many => format!("a round of {} switches", many.len()),
            }
        );
        Self { caption: caption + &labels::key(&setup.member), counter, ..picture }
    }

    /// The roles that the legend explains.
    fn legend(&self) -> impl Iterator<Item = Look> {
        Role::ALL
            .into_iter()
            .filter(|&role| self.arrows.iter().any(|it| it.role == role))
            .map(Role::look)
    }

    /// Each band of a layer, from 1, with that layer.
    fn bands(&self) -> impl Iterator<Item = (usize, usize)> {
        (1..).zip(self.member.family.first_layer()..=self.member.n)
    }

    /// The counter's bit for layer i, if there is a counter.
    fn bit(&self, i: usize) -> Option<char> {
        self.counter.as_ref()?.chars().nth_back(i - 1)
    }
}
