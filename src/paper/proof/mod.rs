//! The proof for every n. [`results`] says what is proved.
//!
//! The goals are compiled from the tables that the step checker uses, and decided by the automata
//! of [`ws1s`].

pub mod arguments;
mod cells;
mod checks;
mod counts;
mod engines;
mod game;
mod given;
mod goal;
mod goals;
mod mdp;
mod order;
mod own_cell;
mod plays;
mod program;
mod replay;
pub mod results;
mod rounds;
pub mod specimen;
mod sums;
#[cfg(test)]
mod tests;
mod variables;
mod ws1s;

use std::sync::LazyLock;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use crate::Model;
use crate::error::{Result, invalid};
use crate::spec::notation::MIN_N;
use crate::spec::{Reading, Tables};
use checks::SideCondition;
use goal::Goal;
pub use own_cell::{CellProof, prove_cell};
pub(crate) use replay::Counterexample;
use results::{THEOREMS, with_support};
use variables::N;
use ws1s::{Decider, Logic};

/// Shared, because the goals of both readings have nearly all their automata in common.
static DECIDER: LazyLock<Decider> = LazyLock::new(Decider::default);

/// The result of deciding every goal. It prints as `prove` does.
#[derive(Debug, Clone, Serialize)]
pub struct Proof {
    ok: bool,
    pub(crate) as_printed: bool,
    /// The side condition of the comparison of plays in G_n: see `docs/proof.md`.
    priorities_are_ordered: bool,
    /// The results hold from this n on.
    pub(crate) least_n: usize,
    /// The N and ε for which those on M_n, LP_n and A_n hold.
    pub(crate) parameters: String,
    /// The ids of the results that were asked for. The others support them.
    #[serde(skip)]
    pub(crate) asked: Vec<String>,
    pub(crate) results: Vec<Conclusion>,
    pub(crate) checks: Vec<SideCondition>,
    pub(crate) goals: Vec<Decision>,
}

/// Whether one of the [`results`] is proved.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Conclusion {
    pub id: &'static str,
    pub model: Model,
    pub statement: String,
    /// How its goals lead to it, for a reader.
    #[serde(skip)]
    pub reason: &'static str,
    pub proved: bool,
    pub needs: Vec<&'static str>,
    pub rests_on: Vec<&'static str>,
}

/// What the automata say of one goal.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Decision {
    pub id: String,
    pub model: Model,
    pub statement: String,
    pub valid: bool,
    /// Whether something meets the hypothesis for every n ≥ 3.
    pub satisfiable: bool,
    /// If not, the least n for which nothing does.
    pub unmet_n: Option<usize>,
    pub counterexample: Option<Counterexample>,
}

impl Decision {
    pub fn holds(&self) -> bool {
        self.valid && self.satisfiable
    }
}

/// Whether `id` is `group`, or lies in it.
pub(crate) fn is_in(id: &str, group: &str) -> bool {
    id.strip_prefix(group).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The goals and checks that these results need, directly or not.
pub(crate) fn needs(results: &[&str]) -> Vec<&'static str> {
    with_support(results).iter().flat_map(|theorem| theorem.needs).copied().unique().collect()
}

/// What these results take on trust, directly or not.
pub(crate) fn rests_on(results: &[&str]) -> Vec<&'static str> {
    with_support(results).iter().flat_map(|theorem| theorem.rests_on).copied().unique().collect()
}

impl Proof {
    /// Whether the tables are as the encoding assumes, every goal is valid and none is vacuous.
    pub fn holds(&self) -> bool {
        self.ok
    }

    /// Whether the goals and checks of `group` hold, of which there must be some.
    pub(crate) fn holds_for(&self, group: &str) -> bool {
        let goals = self.goals.iter().map(|goal| (&goal.id, goal.holds()));
        let all = goals.chain(self.checks.iter().map(|check| (&check.id, check.holds)));
        all.filter(|(id, _)| is_in(id, group)).map(|(_, holds)| holds).min() == Some(true)
    }

    /// The first side condition or goal that fails, with its least counterexample.
    pub(crate) fn first_fault(&self) -> Option<String> {
        let condition = self.checks.iter().find(|it| !it.holds);
        let condition = condition.map(|it| format!("FAILED {}: {}\n", it.id, it.statement));
        let goal = self.goals.iter().find(|it| !it.holds()).map(|it| {
            let case =
                it.counterexample.iter().map(|case| format!("The least counterexample: {case}"));
            format!("FAILED {}: {}\n{}", it.id, it.statement, case.format(""))
        });
        Some(condition.or(goal)? + "  see:      cunningham prove\n")
    }

    /// Decides these results, and those that they build on.
    pub(crate) fn of(tables: &Tables, results: &[&str]) -> Self {
        let (checks, goals) = compile(&DECIDER, tables, results);
        let decide = |goal| decide(&DECIDER, goal, tables);
        let mut proof = Self {
            ok: false,
            as_printed: tables.reading == Reading::Printed,
            priorities_are_ordered: tables.family.has_papers_letters()
                && order::PlayOrder::of_the_game(&tables.family).is_some(),
            least_n: MIN_N,
            parameters: tables.region.to_string(),
            asked: results.iter().map(ToString::to_string).collect(),
            results: Vec::new(),
            checks,
            goals: goals.par_iter().with_max_len(1).map(decide).collect(),
        };
        proof.cross_check(tables, &needs(results));
        for results::Theorem { id, model, statement, reason, .. } in with_support(results) {
            let statement = statement(tables);
            let (needs, rests_on) = (needs(&[id]), rests_on(&[id]));
            let proved = needs.iter().all(|group| proof.holds_for(group));
            proof.results.push(Conclusion {
                id,
                model,
                statement,
                reason,
                proved,
                needs,
                rests_on,
            });
        }
        proof.ok = proof.results.iter().map(|result| result.proved).min() == Some(true);
        proof
    }

    /// Adds those comparisons with the engines that are among `needs`. Where the goals have failed
    /// there is nothing to compare with, and the results fail without it.
    fn cross_check(&mut self, tables: &Tables, needs: &[&str]) {
        for it in engines::CROSS_CHECKS {
            let [given, run] = ["given", "run"].map(|group| format!("{}-{group}", it.model));
            if needs.contains(&&*given) && it.is_read_by.iter().all(|id| self.holds_for(id)) {
                self.checks.extend(it.given(&DECIDER, tables));
            }
            if needs.contains(&&*run)
                && self.holds_for(&given)
                && self.holds_for(it.is_predicted_by)
            {
                self.checks.push(it.run(&DECIDER, tables));
            }
        }
    }
}

/// The ids of the results about `model`, or of all.
pub(crate) fn selection(model: Option<Model>) -> Vec<&'static str> {
    model.map_or_else(|| THEOREMS.map(|theorem| theorem.id).to_vec(), results::about)
}

/// The result with this id, as a selection.
pub(crate) fn named(id: &str) -> Result<Vec<&'static str>> {
    let all = selection(None);
    match all.iter().find(|known| known.eq_ignore_ascii_case(id)) {
        Some(&known) => Ok(vec![known]),
        None => Err(invalid!("{id:?} is no result of the proof, which has {}", all.join(", "))),
    }
}

/// Decides the goals of every model: for the repaired tables, or with `as_printed` for the
/// printed Figure 6 and the printed objective of LP_n.
pub fn prove(as_printed: bool) -> Proof {
    Proof::of(&Tables::new(Reading::of(as_printed)), &selection(None))
}

/// The checks and goals that `results` need. A model has no goals unless the tables have the
/// shape that its encoding assumes.
fn compile(
    decider: &Decider,
    tables: &Tables,
    results: &[&str],
) -> (Vec<SideCondition>, Vec<Goal>) {
    let (needs, mut goals, mut checks) = (needs(results), Vec::new(), checks::of_both(tables));
    let is_needed = |id: &str| needs.iter().any(|group| is_in(id, group));
    let all_hold = |checks: &[SideCondition]| checks.iter().all(|check| check.holds);
    let has_shape = all_hold(&checks);
    if has_shape && needs.contains(&"game-shape") {
        checks.extend(checks::of_the_game(tables));
        if let Some(game) = game::EncodedGame::new(tables) {
            if needs.iter().any(|id| ["count/switches", "size"].contains(id)) {
                checks.extend(counts::all(decider, tables));
            }
            goals.extend(goals::of_the_game(tables, &game, &is_needed));
        }
    }
    if has_shape && needs.contains(&"mdp-shape") {
        let own = checks::of_the_mdp(tables);
        if let Some(judge) = all_hold(&own).then(|| mdp::judge(tables)).flatten() {
            let of_the_mdp = goals::of_the_mdp(tables, &judge, &is_needed);
            goals.extend(of_the_mdp.into_iter().map(|goal| goal.about(Model::Mdp)));
            goals
                .extend(program::goals(tables).into_iter().flatten().map(|it| it.about(Model::Lp)));
        }
        checks.extend(own);
    }
    checks.retain(|check| is_needed(&check.id));
    goals.retain(|goal| is_needed(&goal.id));
    (checks, goals)
}

fn decide(decider: &Decider, goal: &Goal, tables: &Tables) -> Decision {
    let failing = decider.example(&(goal.hypothesis.clone() & !goal.conclusion.clone()));
    let others = goal.hypothesis.free().iter().copied().filter(|&var| var != N).collect_vec();
    let is_unmet = cells::is_size() & !Logic::exists(&others, goal.hypothesis.clone());
    let unmet = decider.example(&is_unmet);
    Decision {
        id: goal.id.clone(),
        model: goal.model,
        statement: goal.statement.clone(),
        valid: failing.is_none(),
        satisfiable: unmet.is_none(),
        unmet_n: unmet.and_then(|case| case.get(&N)?.first().copied()),
        counterexample: failing.and_then(|case| Counterexample::of(goal, tables, &case)),
    }
}

/// The file name and MONA program of each goal that `results` need.
pub(crate) fn mona_files(tables: &Tables, results: &[&str]) -> Vec<(String, String)> {
    const KEY: &str = "\
n: the number of layers. B: the counter's set bits. Sa to Se: where the strategy takes edge 1.
Th, Td: where F_i moves to h_i and to d_i.
P*, Q*: the nodes of two plays; s and t are in layer 0.";
    let file = |goal: Goal| {
        let comment = format!("Goal {} of the cunningham proof.\n{KEY}", goal.id);
        let formula =
            goal.hypothesis.named("hypothesis").implies(goal.conclusion.named("conclusion"));
        (format!("{}.mona", goal.id.replace('/', "-")), ws1s::mona::program(&comment, &formula))
    };
    compile(&DECIDER, tables, results).1.into_iter().map(file).collect()
}
