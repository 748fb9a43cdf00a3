//! The search finds what it should, on any number of threads, and each of its checks can fail.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;

use super::boards::Boards;
use super::changes::Changes;
use super::goal::Goal;
use super::logarithm::{ONE, decimal, log2, slack};
use super::record::growth;
use super::small_game::{Graph, SmallGame};
use super::tally::Tally;
use super::{Plan, Record, Report, Search, Sizes, Vary};
use crate::engine::game::{self, Game, GameEngine, GameNode, Player};
use crate::engine::random::Sampler;
use crate::engine::{Engine, Implementation};
use crate::family::{LayeredFamily, Model, RunSetup};
use crate::spec::notation::family::{Family, FamilyRule, Priority};

fn shipped(name: &str) -> Family {
    Family::shipped(name).unwrap()
}

fn plan(family: &Family, vary: Vary, tries: u64) -> Plan {
    let model = family.default_model(family.rule.into());
    let sizes = Sizes { small: 3, large: 5 };
    Plan { vary, model, sizes, shuffle: false, seed: 2, tries, walkers: 4 }
}

/// The first family, and each better one.
fn records(family: &Family, plan: Plan) -> Vec<Record> {
    let (mut search, done) = (Search::new(family, plan).unwrap(), AtomicU64::new(0));
    let mut records = vec![search.best().clone()];
    records.extend(std::iter::from_fn(|| search.improve(&done).cloned()));
    assert_eq!(done.load(Ordering::Relaxed), plan.tries);
    records
}

/// Whether the run doubles with each layer, well past those that were scored.
fn doubles(record: &Record) -> bool {
    let family = record.read("found").unwrap().0;
    let length = |n| Boards::default().run(&family, n, Model::Game, u64::MAX).unwrap().length;
    (8..=10).map(length).tuple_windows().all(|(before, after)| after >= 2 * before)
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

#[test]
fn shuffled_orderings_of_four_and_paper_become_exponential_again() {
    for family in ["four", "paper"].map(shipped) {
        let plan = Plan { shuffle: true, ..plan(&family, Vary::Order, 4_000) };
        let records = on_threads(1, || records(&family, plan));
        let (first, best) = (&records[0], records.last().unwrap());
        assert!(!doubles(first) && doubles(best), "{}", best.file());
        let found = &best.candidate.family;
        assert_eq!((&found.rows, &found.aliases), (&family.rows, &family.aliases));
    }
}

#[test]
fn a_counter_for_blands_rule_is_found_from_nothing() {
    let file = r#"least_n = 2
        rule = "bland"
        order = ["up: a^0 a^1"]
        nodes.a = { layers = "1..n", owner = 0, priority = 2, to = ["t", "t"] }
        nodes.t = { priority = 1, to = ["t"] }"#;
    let family = Family::read("nothing", file.as_bytes()).unwrap();
    let records = on_threads(1, || records(&family, plan(&family, Vary::Graph, 8_000)));
    assert!(doubles(records.last().unwrap()), "{}", records.last().unwrap().file());
}

#[test]
fn shrinking_takes_out_a_needless_choice_and_keeps_the_growth() {
    let padded = shipped("ladder").to_toml().replace("up: a^0 a^1", "up: a^0 c^0 a^1 c^1").replace(
        "[nodes]",
        "[nodes]\nc = { layers = \"1..n\", owner = 0, priority = 2, to = [\"t\", \"a[i]\"] }",
    );
    let family = Family::read("padded", padded.as_bytes()).unwrap();
    let records = on_threads(1, || records(&family, plan(&family, Vary::Size, 1_200)));
    let best = records.last().unwrap();
    assert_eq!(best.candidate.family.owned_letters().count(), 1);
    assert!(doubles(best), "{}", best.file());
}

#[test]
fn the_threads_change_nothing_but_the_seed_does() {
    let family = shipped("four");
    let files = |threads: usize, seed: u64| {
        let plan = Plan { shuffle: true, seed, walkers: 2, ..plan(&family, Vary::Graph, 451) };
        on_threads(threads, || records(&family, plan)).iter().map(Record::file).collect_vec()
    };
    let alone = files(1, 1);
    // Five threads for two walkers make tries ahead of time.
    assert!(alone.len() > 1 && alone == files(5, 1) && alone != files(1, 2));
}

#[test]
fn a_change_leaves_a_family_that_can_be_written_and_read() {
    let mut sampler = Sampler::new(1);
    for name in ["four", "friedmann", "disser-mosis", "klee-minty"] {
        let mut family = shipped(name);
        let changes = Changes::new(&family, Vary::Size);
        for _ in 0..12 {
            let changed = changes.apply(&family, &mut sampler).unwrap().family;
            match Family::read(name, changed.to_toml().as_bytes()) {
                Ok(read) => family = Some(read).filter(|read| *read == changed).unwrap(),
                Err(error) => {
                    let left_to_the_run = ["misses the sink", "has the rate", "is empty at"];
                    let error = error.to_string();
                    assert!(left_to_the_run.iter().any(|it| error.contains(it)), "{error}");
                }
            }
        }
    }
}

/// The ladder, and beside it a cycle that player 0 closes once 2n is above `priority`.
fn with_a_cycle(priority: i32) -> Arc<Family> {
    let cycle = r#"[nodes]
        z = { priority = 999, to = ["x"] }
        y = { priority = "2n", to = ["z"] }
        x = { owner = 0, priority = 2, to = ["t", "y"] }"#;
    let file = shipped("ladder").to_toml().replace("[nodes]", cycle);
    let file = file.replace("order = [", "order = [\"x^0 x^1\", ");
    let mut family = Family::read("cycle", file.as_bytes()).unwrap();
    family.rows[0].priority = Priority::fixed(priority);
    family.into()
}

#[test]
fn a_run_that_misses_the_sink_or_is_too_long_has_no_tally() {
    let run = |family: &Family, n, limit| {
        let tally = Boards::default().run(&family.clone().into(), n, Model::Game, limit);
        tally.map(|it| (it.length, it.busiest)).map_err(|error| error.to_string())
    };
    assert_eq!(run(&with_a_cycle(9), 4, 15), Ok((15, 8)));
    assert!(run(&with_a_cycle(9), 4, 14).unwrap_err().contains("more than 14 steps"));
    // The two rules run on different engines.
    for rule in [FamilyRule::Bland, FamilyRule::SwitchAll] {
        let mut family = Family { rule, ..Family::clone(&with_a_cycle(9)) };
        assert!(run(&family, 4, 99).is_ok());
        assert!(run(&family, 5, 99).unwrap_err().contains("never reaches a sink"));
        // From a start on the odd cycle, she would escape to the sink.
        family.start.push(family.order[0].edges[1]);
        assert!(run(&family, 4, 99).unwrap_err().contains("never reaches a sink"));
    }
}

/// A random game with the nodes of player 0 first, and how many those are.
fn game_with_her_nodes_first(sampler: &mut Sampler, is_unique: bool) -> (Game, usize) {
    let nodes = sampler.game_with_sink(2..=14, is_unique).nodes;
    let old = (0..nodes.len()).sorted_by_key(|&it| nodes[it].owner == Player::Odd).collect_vec();
    let new = |node: &usize| old.iter().position(|it| it == node).unwrap();
    let renumbered = |node: &GameNode| GameNode {
        successors: node.successors.iter().map(new).collect(),
        ..node.clone()
    };
    let owned = nodes.iter().filter(|node| node.owner == Player::Even).count();
    (Game::new(old.iter().map(|&it| renumbered(&nodes[it])).collect()), owned)
}

#[test]
fn the_small_engine_agrees_with_the_reference_until_a_play_misses_the_sink() {
    let (mut sampler, mut switches, mut escapes) = (Sampler::new(1), 0, 0);
    for case in 0..3000 {
        let (game, owned) = game_with_her_nodes_first(&mut sampler, case % 2 == 0);
        let (successors, priorities): (Vec<_>, Vec<_>) =
            game.nodes.iter().map(|node| (node.successors.clone(), node.priority)).unzip();
        let (graph, start) =
            (Graph::new(&successors, &priorities, owned).unwrap(), game.first_actions());
        let mut reference = game::start(&game.into(), &start, Implementation::Reference).unwrap();
        let misses_sink = |engine: &dyn GameEngine| {
            engine.valuations().iter().any(|value| priorities[value.cycle_node()] > 1)
        };
        let mut small = SmallGame::new(&graph, &start).ok();
        loop {
            assert_eq!(small.is_none(), misses_sink(reference.as_ref()));
            let Some(mut engine) = small else { break escapes += 1 };
            assert_eq!(
                (engine.chosen(), engine.improving()),
                (reference.chosen(), reference.improving())
            );
            assert!(start.iter().all(|&it| engine.improves(it) || engine.switch(it).is_err()));
            let Some(action) = sampler.pick(&engine.improving().ones().collect_vec()) else {
                break;
            };
            reference.switch(action).unwrap();
            (small, switches) = (engine.switch(action).ok().map(|_| engine), switches + 1);
        }
    }
    assert!(switches > 1000 && escapes > 100, "{switches} switches, {escapes} escapes");
}

#[test]
fn the_small_engine_makes_the_runs_of_trace_and_refuses_what_does_not_fit() {
    for family in ["paper", "zadeh", "recency", "equal-priorities"].map(shipped).map(Arc::new) {
        let setup = RunSetup::new(&family, 6, Model::Game, &Default::default()).unwrap();
        let tally = Boards::default().run(&family, 6, Model::Game, u64::MAX);
        assert_eq!(tally, Tally::of_setup(&setup, u64::MAX));
    }
    let fits = |priorities: Vec<u64>| {
        Graph::new(&vec![vec![0]; priorities.len()], &priorities, 0).is_some()
    };
    assert!(fits((1..=122).collect()) && !fits((1..=123).collect()));
    assert!(!fits(vec![2, 3]) && !fits(vec![1, 1]) && !fits(vec![3, 1]));
}

fn record_of(family: &Arc<Family>) -> (Record, Goal) {
    let plan = plan(family, Vary::Graph, 0);
    let goal = Goal::new(family, &plan).unwrap();
    (Record::new(goal.assess(family.clone()).unwrap(), &plan, 0), goal)
}

#[test]
fn a_family_that_fails_for_an_n_that_is_not_scored_is_no_record() {
    let is_sound = |priority| {
        let (record, goal) = record_of(&with_a_cycle(priority));
        record.is_sound(&goal)
    };
    assert!(is_sound(999) && !is_sound(13));
}

#[test]
fn the_report_sees_a_wrong_score_and_a_later_member_that_cannot_run() {
    let family = with_a_cycle(13);
    let report = |record: &Record| {
        Report::new(record.clone(), record.clone(), LayeredFamily(family.clone())).unwrap()
    };
    let (mut record, _) = record_of(&family);
    let honest = report(&record);
    assert!(honest.holds() && honest.to_string().contains("for n = 7, a play misses the sink"));
    record.candidate.large.fingerprint ^= 1;
    let spoilt = report(&record);
    assert!(!spoilt.holds() && spoilt.to_string().contains("FAILED        for n = 5"));
}

#[test]
fn a_shorter_run_is_not_handed_out_and_a_slower_growth_is_no_shrinking() {
    let [ladder, popcount] = ["ladder", "popcount"].map(|name| Arc::new(shipped(name)));
    let ((long, goal), (short, _)) = (record_of(&ladder), record_of(&popcount));
    assert!(goal.is_presentable(&long.candidate, &short.candidate));
    assert!(!goal.is_presentable(&short.candidate, &long.candidate));
    let goal = Goal::new(&ladder, &plan(&ladder, Vary::Size, 0)).unwrap();
    assert!(goal.assess(ladder).is_ok() && goal.assess(popcount).is_err());
    // Its runs double over the scored sizes, but are so short that it is no counter.
    let file = r#"least_n = 2
        rule = "bland"
        order = ["up: a^1 a^0"]
        start = ["a[1]^1"]
        nodes.a = { layers = "1..n", owner = 0, priority = "6i-1", to = ["a[i+1]", "a[i+2]"] }
        nodes.t = { priority = 1, to = ["t"] }
        aliases = { "a[n+1]" = "t", "a[n+2]" = "t" }"#;
    assert!(goal.assess(Family::read("short", file.as_bytes()).unwrap().into()).is_err());
}

#[test]
fn fixed_point_logarithms_and_roots_are_right() {
    assert_eq!([0, 1, 2, 1 << 40].map(log2), [0, 0, ONE, 40 * ONE]);
    assert_eq!([3, 1000, u64::MAX].map(|it| decimal(log2(it))), ["1.584", "9.965", "63.999"]);
    let growths = [growth(10, 80, 3), growth(100, 200, 2), growth(0, 5, 3)];
    assert_eq!(growths, [Some("2.00".into()), Some("1.41".into()), None]);
}

#[test]
fn a_loss_of_twice_the_temperature_is_taken_once_in_four() {
    let mut sampler = Sampler::new(1);
    let taken = (0..4000).filter(|_| slack(ONE / 10, &mut sampler) >= ONE / 5).count();
    assert!((900..1100).contains(&taken), "{taken}");
}
