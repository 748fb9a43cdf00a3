//! Policy iteration on a user's MDP, among the policies that reach the target.

pub mod certificate;
mod endless;
mod region;
mod relaxed;
pub mod task;

use itertools::Itertools;

use super::answer::{Answer, AnswerCertificate, Named, Status};
use super::names::{EdgeNames, NamedNode};
use super::rejected;
use super::search::{End, Search};
use crate::Rational;
use crate::engine::{EngineError, mdp};
use crate::error::{Result, invalid};
use crate::file::drn::Process;
use crate::number::Count;
use crate::rule::ProblemKind;
use certificate::Assessment;
use region::SafeRegion;
use task::Task;

fn edge_names<'a>(task: &Task<'a>, region: &SafeRegion) -> Result<EdgeNames<'a>> {
    let nodes = task.states.iter().enumerate().map(|(id, state)| {
        let offered = || relaxed::offered(task, region, id);
        NamedNode {
            id: id as u64,
            names: state.labels.iter().map(String::as_str).collect(),
            edges: state.actions.len(),
            offered: (offered().count() < state.actions.len()).then(|| offered().collect()),
        }
    });
    EdgeNames::new(nodes.collect())
}

/// Refuses a task whose objective is not defined, and otherwise says what it leaves out.
fn stranded_warning(task: &Task, region: &SafeRegion) -> Result<Option<String>> {
    let is_lossy = |id: usize| {
        (0..task.states[id].actions.len()).any(|place| task.infinity(id, place).is_lt())
    };
    let stranded = || region.rounds.iter().positions(Option::is_some);
    let how = match (0..task.states.len()).any(|id| !task.is_target[id] && is_lossy(id)) {
        true => "almost surely and without an infinite loss",
        false => "almost surely",
    };
    if region.rounds[task.initial].is_some() {
        let others = stranded().filter(|&id| id != task.initial && region.rounds[id] == Some(0));
        let others = task.describe(others).map(|it| format!("; there is no way at all from {it}"));
        return Err(invalid!(
            "{} cannot reach the target {how}, so its total reward is not defined{}",
            task.name(task.initial),
            others.unwrap_or_default()
        ));
    }
    Ok(task.describe(stranded()).map(|states| {
        format!(
            "no policy reaches the target {how} from {states}; such a state has no value, and an \
             action that can lead to one is never taken"
        )
    }))
}

pub fn answer(process: &Process, search: Search) -> Result<Answer> {
    search.fits(ProblemKind::Mdp)?;
    let (task, options) = (Task::new(process, search.options)?, search.options);
    let (region, mut policy) = SafeRegion::with_policy(&task);
    let warnings = task.earning_warning().into_iter().chain(stranded_warning(&task, &region)?);
    let edges = edge_names(&task, &region)?;
    let start = match &options.start {
        Some(list) => edges.strategy(Some(list))?,
        None => {
            policy.iter().enumerate().filter_map(|(id, &place)| edges.action(id, place)).collect()
        }
    };
    let order = edges.ordering(options.order.as_ref())?;
    let (size, nodes) = relaxed::nodes(&task, &region);
    let mut engine = match (mdp::start_from(size, nodes, &start, options.engine), &options.start) {
        (Err(EngineError::NeverStops(id)), Some(list)) if id < task.states.len() => {
            return Err(invalid!("under this start, {} never reaches the target", task.name(id))
                .at(&list.name));
        }
        (engine, _) => engine?,
    };
    let defaults = [
        "the states by id, and their actions as listed",
        "the first action of each state, or another where the target needs it",
    ];
    let answer = Answer::new("mdp", &search, defaults);
    let ids = 0..task.states.len();
    let mut actions =
        ids.clone().flat_map(|id| (0..task.states[id].actions.len()).map(move |it| (id, it)));
    let windfall =
        actions.find(|&(id, it)| region.is_open(id, it) && task.infinity(id, it).is_gt());
    let (end, steps) = match windfall {
        Some(_) => (End::Stopped, 0),
        None => search.run(engine.as_mut(), order, |action| edges.name(action))?,
    };
    let (values, chosen) = (ids.map(|id| engine.value(id)).collect_vec(), engine.chosen().clone());
    drop(engine);
    chosen.ones().map(|action| edges.locate(action)).for_each(|(id, place)| policy[id] = place);
    let claim =
        Assessment { task: &task, rounds: &region.rounds, policy: &policy, values: &values };
    let name = |(id, place)| format!("{}^{place}", edges.node(id));
    let certificate = match (windfall, &end) {
        (Some(edge), _) => claim
            .infinite(edge)
            .map(|()| Some(AnswerCertificate::InfiniteReward { edge: name(edge) })),
        (_, End::Stopped) => Ok(None),
        (_, End::Optimal) => claim.optimal().map(|()| Some(AnswerCertificate::ValueEquations)),
        (_, End::Endless(actions)) => {
            let switches = actions.iter().map(|&action| edges.locate(action)).collect_vec();
            claim.unbounded(&endless::on_one_cycle(&task, &policy, &switches)).map(|cycle| {
                Some(AnswerCertificate::Cycle { edges: cycle.into_iter().map(name).collect() })
            })
        }
    };
    let status = if windfall.is_some() { Status::Unbounded } else { end.status() };
    let objective = task.signed(values[task.initial].clone());
    let values = values.into_iter().enumerate().filter(|(id, _)| region.rounds[*id].is_none());
    let values = values.map(|(id, value)| (id.to_string(), task.signed(value)));
    let rounds =
        region.rounds.iter().enumerate().filter_map(|(id, round)| {
            Some((id.to_string(), Rational::from_integer((*round)?.into())))
        });
    Ok(Answer {
        status,
        steps: Count(steps),
        objective: (status != Status::Unbounded).then_some(objective),
        target: Some(task.target_in_words()),
        chosen: chosen.ones().map(|action| edges.name(action)).collect(),
        values: windfall.is_none().then(|| Named(values.collect())),
        stranded: Some(Named(rounds.collect())).filter(|it| !it.0.is_empty()),
        certificate: certificate.map_err(rejected)?,
        warnings: warnings.collect(),
        ..answer
    })
}
