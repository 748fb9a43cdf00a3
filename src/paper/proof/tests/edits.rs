//! No single edit of the tables gets a false "proved": where the proof holds, the engine agrees.

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::{edited, family, row, tables, to};
use crate::engine::random::Sampler;
use crate::paper::proof::ws1s::Decider;
use crate::paper::proof::{DECIDER, compile, decide, needs};
use crate::paper::verify::formulas::departure;
use crate::paper::verify::run::PaperRun;
use crate::spec::Tables;
use crate::spec::notation::family::{Choice, Direction, FamilyRule, Owner, Priority};
use crate::spec::notation::level::{i, layer, n};
use crate::spec::notation::weight::{epsilon, one};
use crate::spec::notation::{Kind, Weight};
use crate::spec::program::{Constraint, Gain};
use crate::{Model, Options, Setup};

/// The edited tables, each under a description.
#[derive(Default)]
struct Edits(Vec<(String, Tables)>);

impl Edits {
    fn add(&mut self, what: String, change: impl FnOnce(&mut Tables)) {
        self.0.push((what, edited(change)));
    }

    /// Each letter gets other layers, or none, or the other owner; or the rule is Bland's.
    fn extents(mut self) -> Self {
        let spans = iproduct!((0..=3).map(layer), [n() - 2, n() - 1, n(), n() + 1, layer(6)]);
        let spans = spans.map(|(first, last)| Some(first.to(last))).chain([None]).collect_vec();
        for (kind, old) in Kind::ALL.into_iter().zip(&tables().family.rows) {
            for &span in spans.iter().filter(|&&span| span != old.layers) {
                self.add(format!("{kind:?} is in {span:?}"), |it| row(it, kind).layers = span);
            }
            let other = if old.owner == Owner::Zero { Owner::One } else { Owner::Zero };
            self.add(format!("{kind:?} changes hands"), |it| row(it, kind).owner = other);
        }
        self.add("the rule is Bland's".into(), |it| family(it).rule = FamilyRule::Bland);
        self
    }

    /// Each edge is removed, redirected to any name or made optional or not, and any edge is
    /// added. So are the aliases.
    fn edges(mut self) -> Self {
        let paper = tables().family;
        let names = Kind::ALL.into_iter().flat_map(|kind| match kind.is_layered() {
            true => [i() - 1, i(), i() + 1, layer(1), n()].map(|level| kind.of(level)).to_vec(),
            false => vec![kind.of(layer(0))],
        });
        let names = names.collect_vec();
        for kind in Kind::ALL {
            for &name in &names {
                self.add(format!("{kind:?} gains {name}"), |it| {
                    row(it, kind).successors.push(to(name))
                });
            }
            for (place, old) in paper.successors(kind).into_iter().enumerate() {
                self.add(format!("{kind:?} loses {old}"), |it| {
                    row(it, kind).successors.remove(place);
                });
                self.add(format!("{kind:?} needs {old}, or does not"), |it| {
                    row(it, kind).successors[place].is_optional ^= true;
                });
                for &name in names.iter().filter(|&&name| name != old) {
                    self.add(format!("{kind:?} leads to {name}, not {old}"), |it| {
                        row(it, kind).successors[place] = to(name);
                    });
                }
            }
        }
        for (place, (name, old)) in paper.alias_names().enumerate() {
            self.add(format!("{name} is no node"), |it| {
                family(it).aliases.remove(place);
            });
            let nodes = Kind::ALL.map(|kind| kind.of(paper.span(kind).first));
            for node in nodes.into_iter().filter(|&node| node != old) {
                self.add(format!("{name} is {node}"), |it| {
                    family(it).aliases[place].node = node.into()
                });
            }
        }
        self
    }

    /// Each priority gets another slope, grows with n, or gets any other constant up to past that
    /// of h_1.
    fn priorities(mut self) -> Self {
        for kind in Kind::ALL {
            let old = tables().family.row(kind).priority;
            let slopes = (0..=4).map(|per_i| Priority { per_i, ..old });
            let others = slopes.chain((0..=12).map(|constant| Priority { constant, ..old }));
            for new in others.chain([Priority { per_n: 2, ..old }]).filter(|&new| new != old) {
                self.add(format!("Ω({kind:?}) = {new}"), |it| row(it, kind).priority = new);
            }
        }
        self
    }

    /// Each sweep turns round, and each edge is dropped, or is moved or copied to any place.
    fn ordering(mut self) -> Self {
        let sweeps = tables().family.order.clone();
        let sizes = || sweeps.iter().map(|sweep| sweep.edges.len()).enumerate();
        for (from, size) in sizes() {
            let is_up = sweeps[from].direction == Some(Direction::Up);
            let turned = Some(if is_up { Direction::Down } else { Direction::Up });
            self.add(format!("group {from} turns"), |it| family(it).order[from].direction = turned);
            for (place, &edge) in sweeps[from].edges.iter().enumerate() {
                self.add(format!("{edge:?} is dropped"), |it| {
                    family(it).order[from].edges.remove(place);
                });
                for (to, at) in sizes().flat_map(|(to, size)| (0..=size).map(move |at| (to, at))) {
                    self.add(format!("{edge:?} is copied to {to}.{at}"), |it| {
                        family(it).order[to].edges.insert(at, edge);
                    });
                    if to != from || at != place && at != size {
                        self.add(format!("{edge:?} moves to {to}.{at}"), |it| {
                            family(it).order[from].edges.remove(place);
                            family(it).order[to].edges.insert(at, edge);
                        });
                    }
                }
            }
        }
        self
    }

    /// Each letter takes either edge, in one layer or in all, at the start or at the end.
    fn strategies(mut self) -> Self {
        let layers = [layer(1), layer(2), layer(7), n() - 1, n()].map(Some);
        for ((kind, label), layer) in iproduct!(Kind::slots(), layers.into_iter().chain([None])) {
            let choice = Choice { letter: kind.into(), layer, label: label.into() };
            self.add(format!("the start has {choice:?}"), |it| family(it).start.push(choice));
            self.add(format!("the end has {choice:?}"), |it| it.terminal.push(choice));
        }
        self
    }

    /// Each probability and each priority of M_n is changed or removed, or more N or ε are claimed.
    fn chances_and_rewards(mut self) -> Self {
        let figure = tables().figure_7;
        for ((place, old), weight) in iproduct!(figure.chances.iter().enumerate(), weights()) {
            let to = old.to;
            if weight != old.printed {
                self.add(format!("P({to:?}) = {weight}"), |it| {
                    it.figure_7.chances[place].printed = weight.clone()
                });
            }
            // F_1 has no edge to d_1, so that probability is never read.
            if to != Kind::D && weight != *old.in_layer_1.as_ref().unwrap_or(&old.printed) {
                self.add(format!("P({to:?}_1) = {weight}"), |it| {
                    it.figure_7.chances[place].in_layer_1 = Some(weight)
                });
            }
        }
        let lines = iproduct!([0, 1, 2, 4], -2..=3).map(|(slope, at)| Priority::rising(slope, at));
        for (kind, line) in iproduct!(Kind::ALL, lines.map(Some).chain([None])) {
            if line != figure.priority(kind) {
                self.add(format!("{kind:?} pays {line:?}"), |it| {
                    it.figure_7.priorities.retain(|row| row.0 != kind);
                    it.figure_7.priorities.extend(line.map(|line| (kind, line)));
                });
            }
        }
        for from in
            (0..=12).map(Some).chain([None]).filter(|&it| it != tables().family.rewards_from)
        {
            self.add(format!("rewards start at {from:?}"), |it| family(it).rewards_from = from);
        }
        self.add("N = 1".into(), |it| it.region.least_base = 1);
        self.add("a greater ε".into(), |it| it.region.margin = 3);
        self.add("a smaller R".into(), |it| it.region.highest_power.constant = -1);
        self.add("a slower R".into(), |it| it.region.highest_power = Priority::fixed(99));
        self
    }

    /// Each constant, factor, variable and reward of LP_n is changed, and each part is dropped.
    fn program(mut self) -> Self {
        let program = tables().program;
        for (r, row) in program.constraints.iter().enumerate() {
            let mut edit = |what: &str, change: &dyn Fn(&mut Constraint)| {
                self.add(format!("{what} in {row}"), |it| change(&mut it.program.constraints[r]));
            };
            edit("the constant", &|it| it.constant = epsilon());
            edit("a later start", &|it| it.layers.first = it.layers.first + 1);
            edit("an earlier start", &|it| it.layers.first = it.layers.first - 1);
            edit("a later end", &|it| it.layers.last = it.layers.last + 1);
            for (t, (factor, terms)) in row.inflow.iter().enumerate() {
                for weight in weights().into_iter().filter(|weight| weight != factor) {
                    edit("a factor", &|it| it.inflow[t].0 = weight.clone());
                }
                for (v, &term) in terms.iter().enumerate() {
                    edit("a superscript", &|it| it.inflow[t].1[v].slot.1 ^= true);
                    edit("a layer", &|it| it.inflow[t].1[v].layers.first = n() + 1);
                    edit("a second copy", &|it| it.inflow[t].1.push(term));
                }
            }
        }
        let gains = program.objective.iter().chain(&program.repair);
        for (g, gain) in gains.enumerate() {
            let mut edit = |what: &str, change: &dyn Fn(&mut Gain)| {
                self.add(format!("{what} in {gain}"), |it| {
                    let mut gains = it.program.objective.iter_mut().chain(&mut it.program.repair);
                    change(gains.nth(g).unwrap());
                });
            };
            edit("the range", &|it| it.layers.last = it.layers.last - 1);
            for s in 0..gain.slots.len() {
                edit("a superscript", &|it| it.slots[s].1 ^= true);
            }
            for (r, (factor, _)) in gain.rewards.iter().enumerate() {
                edit("a reward's layer", &|it| it.rewards[r].1.level = it.rewards[r].1.level + 1);
                for weight in weights().into_iter().filter(|weight| weight != factor) {
                    edit("a factor", &|it| it.rewards[r].0 = weight.clone());
                }
            }
        }
        self
    }
}

fn weights() -> [Weight; 6] {
    let stay = one() - epsilon();
    [Weight::default(), one(), epsilon(), epsilon() * epsilon(), stay.clone() / 2, stay]
}

fn edits_of_the_game() -> Vec<(String, Tables)> {
    Edits::default().extents().edges().priorities().ordering().strategies().0
}

/// Whether the goals alone would prove `result`, without the comparison with the engines.
fn is_proved(decider: &Decider, tables: &Tables, result: &str) -> bool {
    let (checks, goals) = compile(decider, tables, &[result]);
    checks.iter().all(|check| check.holds)
        && goals.iter().all(|goal| decide(decider, goal, tables).holds())
}

/// Whether the engine makes the predicted switches for n = 3..6, and ends where the tables say.
fn engine_agrees(tables: &Tables, model: Model) -> bool {
    let agrees = |setup: Setup| {
        let mut run = PaperRun::start(&setup).ok()?;
        let is_predicted = departure(&setup) == Ok(None);
        while is_predicted && run.make_switch().ok()?.is_some() {}
        Some(is_predicted && run.strategy == setup.terminal())
    };
    let setup = |n| Setup::with_tables(n, model, &Options::default(), tables.clone()).ok();
    (3..=6).all(|n| setup(n).and_then(agrees) == Some(true))
}

const RESULTS: [(&str, Model); 3] =
    [("theorem-4", Model::Game), ("theorem-6", Model::Mdp), ("theorem-7", Model::Lp)];

/// For each of [`RESULTS`], how many of `edits` make it false for a small n. None may be proved.
fn count_false(edits: &[(String, Tables)]) -> [usize; 3] {
    assert!(needs(&["theorem-6"]).iter().all(|goal| needs(&["theorem-7"]).contains(goal)));
    // Neighbours share most automata, and a fresh decider now and then bounds the memory.
    let chunks = edits.par_chunks(64).with_max_len(1).flat_map_iter(|chunk| {
        let decider = Decider::default();
        chunk.iter().map(move |(what, tables)| {
            let is_false = |(result, model): (&str, Model)| {
                let is_false = !engine_agrees(tables, model);
                assert!(
                    !is_false || !is_proved(&decider, tables, result),
                    "a false {result}: {what}"
                );
                is_false
            };
            let [game, mdp] = [RESULTS[0], RESULTS[1]].map(is_false);
            // Theorem 7 needs all goals of Theorem 6, and so falls with it.
            [game, mdp, mdp || is_false(RESULTS[2])].map(usize::from)
        })
    });
    chunks.reduce(|| [0; 3], |x, y| [0, 1, 2].map(|k| x[k] + y[k]))
}

#[test]
fn a_sample_of_single_edits() {
    let all = edits_of_the_game();
    let picks = Sampler::new(1).permutation(all.len()).into_iter().take(16);
    assert!(count_false(&picks.map(|k| all[k].clone()).collect_vec()).iter().all(|&it| it >= 8));
}

#[test]
fn harmless_edits_are_still_proved() {
    let is_harmless = |edit: &(String, _)| ["Ω(A) = 4", "group 1 turns"].contains(&&*edit.0);
    let harmless = edits_of_the_game().into_iter().filter(is_harmless);
    let is_true =
        |tables| is_proved(&DECIDER, &tables, "theorem-4") && engine_agrees(&tables, Model::Game);
    assert_eq!(harmless.map(|edit| is_true(edit.1)).collect_vec(), [true; 2]);
}

/// Checks every `stride`-th edit of the graph, the ordering or the start.
fn no_false_theorem_is_proved(stride: usize) {
    let all = edits_of_the_game().into_iter().step_by(stride).collect_vec();
    let broken = count_false(&all);
    println!("Of {} edits, {broken:?} break Theorems 4, 6 and 7. None is proved.", all.len());
    assert!(broken.iter().all(|count| (all.len() / 2..all.len()).contains(count)));
}

#[test]
#[ignore = "takes a minute; .ci/run has it"]
fn a_third_of_the_single_edits() {
    no_false_theorem_is_proved(3);
}

#[test]
#[ignore = "takes three minutes; run it after a change to the encoding"]
fn every_single_edit() {
    no_false_theorem_is_proved(1);
}

/// Checks every `stride`-th edit of a probability, a reward or a term.
fn edits_of_the_numbers_break_the_proof(stride: usize) {
    let edits = Edits::default().chances_and_rewards().program().0;
    for (what, tables) in edits.into_iter().step_by(stride) {
        assert!(!is_proved(&DECIDER, &tables, "theorem-7"), "{what}");
    }
}

#[test]
fn a_sample_of_edits_of_a_probability_a_reward_or_a_term() {
    edits_of_the_numbers_break_the_proof(7);
}

#[test]
#[ignore = "takes half a minute; .ci/run has it"]
fn every_edit_of_a_probability_a_reward_or_a_term() {
    edits_of_the_numbers_break_the_proof(1);
}

#[test]
fn the_engine_notices_the_edits_that_change_the_run() {
    assert!(engine_agrees(&tables(), Model::Game) && is_proved(&DECIDER, &tables(), "theorem-7"));
    let changes: [fn(&mut Tables); 3] = [
        |it| row(it, Kind::H).successors.push(to(Kind::T.of(layer(0)))),
        |it| row(it, Kind::T).successors[0] = to(Kind::S.of(layer(0))),
        |it| family(it).order[3].edges.push(Kind::E.takes(1)),
    ];
    for tables in changes.map(edited) {
        assert!(!engine_agrees(&tables, Model::Game) && !is_proved(&DECIDER, &tables, "theorem-4"));
    }
}
