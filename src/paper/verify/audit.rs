//! Holds the fields of a shard against the spec, without running an engine.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;

use super::coverage::Coverage;
use super::segment::{Ending, RuleState, Segment, mix, steps_until};
use crate::Setup;
use crate::spec::notation::eval::Context;
use crate::spec::notation::{Counter, Layers, Strategy};
use crate::{Edge, Model};

/// Up to this n, the spec's switches are replayed. That takes a good part of the run's own time.
pub const MAX_REPLAYED_N: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Discrepancy {
    /// No run could have written this.
    Malformed,
    /// The state at the end is not the spec's.
    End,
    /// Another field is not the spec's.
    Differs,
}

/// The state at which the increment of `counter` begins.
fn joint(setup: &Setup, counter: u64) -> RuleState {
    let position = setup.tables.position_in_round(setup.n(), &counter.into(), 0);
    let place = position.previous.unwrap_or(setup.order()[0]);
    RuleState { strategy: position.strategy.to_string(), place: place.to_string() }
}

fn is_well_formed(setup: &Setup, joint: &RuleState) -> bool {
    let nodes = joint.strategy.split(' ').map(|name| name.parse().ok().map(Edge::node));
    nodes.eq(setup.graph.player_0().iter().copied().map(Some))
        && joint.place.parse().is_ok_and(|edge| setup.graph.edges.contains(&edge))
}

/// The first field of `segment` that the spec contradicts.
pub fn check(
    setup: &Setup,
    segment: &Segment,
    version: u64,
    done: &AtomicU64,
) -> Result<(), (Discrepancy, String)> {
    // After a failure, the run need not follow the spec. A share without counters is not used.
    if !segment.failures.is_empty() || segment.from == segment.to {
        return Ok(());
    }
    let ends = [
        ("start", &segment.start, segment.from, Discrepancy::Differs),
        ("end", &segment.end, segment.to, Discrepancy::End),
    ];
    if let Some((name, ..)) = ends.iter().find(|end| !is_well_formed(setup, end.1)) {
        return Err((
            Discrepancy::Malformed,
            format!("its {name} is no strategy with a place in the ordering"),
        ));
    }
    for (name, found, counter, fault) in ends {
        let expected = joint(setup, counter.0);
        if *found != expected {
            return Err((
                fault,
                format!("its {name} should be {} after {}", expected.strategy, expected.place),
            ));
        }
    }
    if (segment.ending == Ending::Finished) == Counter::new(setup.n(), segment.to.0).is_running() {
        return Err((Discrepancy::End, "its ending does not fit its last counter".into()));
    }
    let replays = setup.n() <= MAX_REPLAYED_N;
    let (fingerprint, mut expected) =
        replay(setup, segment.from.0..if replays { segment.to.0 } else { 0 }, done);
    done.fetch_add(if replays { 0 } else { segment.steps.0 }, Ordering::Relaxed);
    expected.retain(|cell, _| version > 1 || !cell.starts_with("completion/"));
    let differs = |what: String| Err((Discrepancy::Differs, what));
    let found = &segment.coverage;
    if let Some(cell) = expected.keys().find(|cell| !found.contains_key(*cell)) {
        return differs(format!("its coverage lacks {cell}"));
    } else if let Some(cell) = found.keys().find(|cell| !expected.contains_key(*cell)) {
        return differs(format!(
            "its coverage has {}, which is no cell of that run",
            crate::file::quoted(cell)
        ));
    } else if replays && segment.fingerprint.0 != fingerprint {
        return differs(format!("its fingerprint should be {fingerprint}"));
    } else if let Some((cell, uses)) = expected.iter().find(|it| replays && found[it.0].0 != *it.1)
    {
        return differs(format!("its coverage of {cell} should be {uses}"));
    }
    // Each step has one switch, and one cell of Figure 5 for each node.
    for (table, per_step) in [("lemma-6/", 1), ("figure-5/", setup.graph.player_0().len() as u128)]
    {
        let total: u128 =
            found.iter().filter(|it| it.0.starts_with(table)).map(|it| u128::from(it.1.0)).sum();
        if total != u128::from(segment.steps.0) * per_step {
            return differs(format!("its coverage of {table}… does not add up to its steps"));
        }
    }
    Ok(())
}

/// The fingerprint and coverage of the increments of `counters`, if the run is as the spec says.
fn replay(
    setup: &Setup,
    counters: std::ops::Range<u64>,
    done: &AtomicU64,
) -> (u64, BTreeMap<String, u64>) {
    let (n, tables) = (setup.n(), &setup.tables);
    let mut strategy = tables.position_in_round(n, &counters.start.into(), 0).strategy;
    let (mut coverage, mut cases) = (Coverage::new(&strategy), vec![0; tables.responses.len()]);
    let conditions = [1, 2, 3, 4, 5]
        .map(|phase| tables.responses.iter().map(|case| case.when.during(phase)).collect_vec());
    let (mut step, mut fingerprint) = (steps_until(n, counters.start), 0u64);
    let order = setup.order();
    for counter in counters.map(|value| Counter::new(n, value)) {
        let round = tables.round(&counter, &order, tables.reading);
        for &edge in &round {
            let phase = tables.family.phase_of(edge.slot());
            if setup.model == Model::Game {
                let context = Context::new(&counter, &strategy, phase);
                for (uses, when) in cases.iter_mut().zip(&conditions[usize::from(phase) - 1]) {
                    *uses += (when.layers(&context) & Layers::span(1, n)).len();
                }
            }
            coverage.count_phase(phase);
            coverage.count_prediction(edge);
            coverage.follow(edge);
            (step, strategy) = (step + 1, Strategy::with(strategy, edge));
            fingerprint = fingerprint.wrapping_add(mix(step, setup.graph.action(edge)));
        }
        done.fetch_add(round.len() as u64, Ordering::Relaxed);
    }
    (fingerprint, coverage.by_cell(setup, &cases))
}
