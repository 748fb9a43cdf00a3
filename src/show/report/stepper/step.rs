//! One step of the stepper, with the reason for each edge. The script compares no values itself.

use indexmap::IndexSet;
use itertools::Itertools;
use maud::html;
use serde::Serialize;
use serde_json::{Value, json};

use super::action_of;
use crate::Rational;
use crate::engine::game::{Ground, Valuation};
use crate::family::Member;
use crate::family::comparison::decide;
use crate::family::machine::Machine;
use crate::family::run::{Cursor, Run};
use crate::number::rounded;
use crate::show::picture::{Arrow, Picture, Role};
use crate::show::typeset::prose;

/// Texts and records that steps refer to by number, because most come up again and again.
#[derive(Default)]
pub struct SharedParts {
    parts: IndexSet<Value>,
    bytes: usize,
}

impl SharedParts {
    /// The number of `part`, which is kept if it is new.
    pub fn number(&mut self, part: impl Into<Value>) -> usize {
        let (number, is_new) = self.parts.insert_full(part.into());
        if is_new {
            self.bytes += self.parts[number].to_string().len() + 1;
        }
        number
    }

    /// The number of some words with formulas, as HTML.
    pub fn typeset(&mut self, marked: &str) -> usize {
        self.number(prose(marked).into_string())
    }

    /// There are thousands of these, so they are not set as MathML.
    fn value(&mut self, value: &Rational) -> usize {
        let text = rounded(value, 24, 5).replace('-', "−");
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let markup = html! { (digits) @if exponent != "0" { "·10" sup { (exponent) } } };
        self.number(markup.into_string())
    }

    /// The size of all parts as JSON.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn all(&self) -> Vec<&Value> {
        self.parts.iter().collect()
    }
}

/// The state before a step's switches. An edge is given by its place among the picture's arrows.
#[derive(Serialize)]
pub struct Step {
    /// A digit for each edge, which is the place of its role in [`Role::ALL`].
    roles: String,
    /// Only the state after the last step has none.
    pub switches: Vec<usize>,
    /// The action from which the rule searches.
    place: Option<usize>,
    counter: Option<String>,
    phase: Option<u8>,
    /// This and all that follow are numbers of shared parts.
    objective: Option<usize>,
    /// In a game, for each edge that has a rival.
    comparisons: Option<Vec<Option<usize>>>,
    /// In an MDP or LP, for each action: its value if it is chosen, and else what it gains.
    values: Option<Vec<Option<usize>>>,
    pub tables: Option<usize>,
}

impl Step {
    /// The step that `cursor` is at.
    pub fn of(cursor: &dyn Cursor, shared: &mut SharedParts) -> Self {
        let (run, arrows) = (cursor.run(), Picture::of(cursor).arrows);
        let roles = arrows.iter().flat_map(|it| Role::ALL.iter().position(|&role| role == it.role));
        let (counter, phase) =
            cursor.counter_state().map_or((None, None), |it| (it.counter, it.phase));
        let comparisons = match &run.machine {
            Machine::Game(engine) => {
                Some(comparisons(&run.setup.member, &arrows, &engine.valuations(), shared))
            }
            _ => None,
        };
        Self {
            roles: roles.map(|place| place.to_string()).collect(),
            switches: arrows.iter().positions(|it| it.role == Role::Switch).collect(),
            place: run.driver.upcoming().next(),
            counter,
            phase,
            objective: run.machine.objective().map(|it| shared.value(&it)),
            comparisons,
            values: values(run, &arrows, shared),
            tables: None,
        }
    }
}

/// The value or the gain of each action, in an MDP or LP.
fn values(run: &Run, arrows: &[Arrow], shared: &mut SharedParts) -> Option<Vec<Option<usize>>> {
    let (member, engine) = (&*run.setup.member, run.machine.engine());
    // A stated reward belongs to the edge, so the target's value would leave it out.
    let valued = |arrow: &Arrow| if member.family.has_priorities { arrow.to } else { arrow.from };
    let actions =
        arrows.iter().filter_map(|arrow| Some((action_of(member, arrow)?, valued(arrow))));
    let actions = actions.sorted().collect_vec();
    let when_chosen = match &run.machine {
        Machine::Mdp(engine) => actions.iter().map(|&(_, node)| engine.value(node)).collect(),
        Machine::Lp(engine) => engine.primal(),
        _ => return None,
    };
    let value = |(action, _)| match engine.chosen().contains(action) {
        true => Some(shared.value(&when_chosen[action])),
        false => engine.gain(action).map(|gain| shared.value(&gain)),
    };
    Some(actions.into_iter().map(value).collect())
}

/// An edge is compared with the one in use at its node, and that one with the best of the others.
fn rival(member: &Member, arrows: &[Arrow], values: &[Valuation], edge: usize) -> Option<usize> {
    let node = arrows[edge].from;
    let own =
        arrows.partition_point(|it| it.from < node)..arrows.partition_point(|it| it.from <= node);
    let others = own.filter(|&other| other != edge);
    let is_in_use = |&other: &usize| matches!(arrows[other].role, Role::Chosen | Role::Response);
    let value = |&other: &usize| &values[arrows[other].to];
    others.clone().find(is_in_use).or_else(|| match node < member.owned {
        true => others.max_by_key(value),
        false => others.min_by_key(value),
    })
}

/// Each edge of a game against its rival, given the valuation of each node.
fn comparisons(
    member: &Member,
    arrows: &[Arrow],
    values: &[Valuation],
    shared: &mut SharedParts,
) -> Vec<Option<usize>> {
    let compare = |edge: usize| {
        let rival = rival(member, arrows, values, edge)?;
        let targets = [rival, edge].map(|it| arrows[it].to);
        let pair = targets.map(|node| values[node].clone());
        let (_, deciding) = decide(member, &pair, targets);
        let comparison = json!({
            "rival": rival,
            "order": pair[1].cmp(&pair[0]) as i8,
            "reason": shared.typeset(&ground(&pair[1], &pair[0])),
            "nodes": deciding.into_iter().map(|node| member.node_name(node)).collect_vec(),
        });
        Some(shared.number(comparison))
    };
    (0..arrows.len()).map(compare).collect()
}

/// What decides between two plays.
fn ground(x: &Valuation, y: &Valuation) -> String {
    match x.compare(y) {
        (order, _) if order.is_eq() => "they have the same priorities".into(),
        (_, Ground::Cycle) => "they end in different cycles".into(),
        (_, Ground::Length) => "only their lengths differ".into(),
        (_, Ground::Priority(p)) => {
            let parity = if p % 2 == 0 { "even" } else { "odd" };
            format!("the highest priority in which they differ is {p}, which is {parity}")
        }
    }
}

#[test]
fn among_three_edges_the_rival_is_the_one_in_use_or_the_owners_best() {
    use crate::{FamilyOptions, LayeredFamily, Model};
    let family = LayeredFamily::shipped("four").unwrap();
    let options = FamilyOptions::default();
    let setup = crate::family::RunSetup::new(&family.0, 3, Model::Game, &options).unwrap();
    let Machine::Game(engine) = Run::start(&setup).unwrap().machine else { panic!("no game") };
    let (member, values) = (&*setup.member, engine.valuations());
    let rising = (0..values.len()).sorted_by_key(|&node| &values[node]);
    let rising = rising.dedup_by(|&x, &y| values[x].cmp(&values[y]).is_eq()).collect_vec();
    let rivals = |from: usize, in_use: Role| {
        let roles = [Role::Unused, in_use, Role::Unused];
        let arrows =
            [0, 1, 2].map(|place| Arrow { from, to: rising[place], place, role: roles[place] });
        [0, 1, 2].map(|edge| rival(member, &arrows, &values, edge).unwrap())
    };
    assert_eq!(rivals(0, Role::Chosen), [1, 2, 1]);
    assert_eq!(rivals(member.owned, Role::Response), [1, 0, 1]);
}
