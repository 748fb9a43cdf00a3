//! The data of the report's stepper. The page's script only shows what is computed here.

use std::collections::HashMap;

use itertools::Itertools;
use num_traits::Signed;
use serde_json::{Map, Value, json};

use crate::check::run::{Run, Standing};
use crate::check::{Trace, decide};
use crate::error::Result;
use crate::family::machine::Machine;
use crate::number::rounded;
use crate::show::picture::{Arrow, Picture, Role};
use crate::show::typeset::html;
use crate::spec::notation::{Kind, Layers};
use crate::spec::{Formula, Origin, Reading};
use crate::{Model, Options, Rational, Setup};

pub const SIZES: [usize; 3] = [3, 4, 5];
pub const MODELS: [Model; 3] = [Model::Game, Model::Mdp, Model::Lp];

/// The picture of the first step, under a name that no other picture of the page has.
pub fn picture(n: usize, model: Model, name: &str) -> Result<String> {
    let setup = Setup::new(n, model, &Options::default())?;
    let description = format!("The graph with {n} layers. The text beside it describes the step.");
    Ok(Picture::of(&Trace::whole(&setup)?).inline_svg(name, &description))
}

/// The stepper's pictures. LP_n is shown on the graph of M_n.
pub fn pictures() -> Result<String> {
    let wrap = |(n, model)| {
        let svg = picture(n, model, &format!("{model}{n}"))?;
        Ok(format!(r#"<div class="picture" data-shows="{model}{n}" hidden>{svg}</div>"#))
    };
    SIZES.into_iter().cartesian_product([Model::Game, Model::Mdp]).map(wrap).collect()
}

/// Pieces of HTML. Steps refer to them by number, because most come up again and again.
#[derive(Default)]
struct Texts {
    all: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Texts {
    fn number(&mut self, markup: String) -> usize {
        *self.numbers.entry(markup).or_insert_with_key(|markup| {
            self.all.push(markup.clone());
            self.all.len() - 1
        })
    }

    fn typeset(&mut self, text: impl ToString) -> usize {
        self.number(html(&text.to_string()))
    }

    /// There are thousands of these, so they are plain text.
    fn value(&mut self, value: &Rational) -> usize {
        let text = rounded(value, 24, 5).replace('-', "−");
        self.number(match text.split_once('e') {
            Some((digits, "0")) => digits.into(),
            Some((digits, exponent)) => format!("{digits}·10<sup>{exponent}</sup>"),
            None => text,
        })
    }
}

/// For each n, the graph and every step in each model, up to the one after the last switch.
pub fn data() -> Result<Value> {
    let (mut texts, mut runs) = (Texts::default(), Map::new());
    for n in SIZES {
        let mut entry = Map::new();
        for model in MODELS {
            let setup = Setup::new(n, model, &Options::default())?;
            let (mut trace, mut steps) = (Trace::whole(&setup)?, Vec::new());
            loop {
                steps.push(step(&trace, &mut texts));
                if trace.run.next.is_none() {
                    break;
                }
                trace.advance()?;
            }
            let edge = |it: &Arrow| {
                let name =
                    it.from.kind.is_player_0().then(|| it.from.edge(it.place == 1).to_string());
                json!({ "from": it.from.to_string(), "to": it.to.to_string(), "name": name })
            };
            entry.insert("edges".into(), Picture::bare(&setup).arrows.iter().map(edge).collect());
            entry.insert(model.to_string(), steps.into());
        }
        runs.insert(n.to_string(), entry.into());
    }
    Ok(
        json!({ "roles": Role::ALL.map(|role| role.look().class), "runs": runs, "texts": texts.all }),
    )
}

fn step(trace: &Trace, texts: &mut Texts) -> Value {
    let (arrows, run) = (Picture::of(trace).arrows, &trace.run);
    let (graph, place) = (&run.setup.graph, run.place());
    let roles =
        arrows.iter().filter_map(|it| Role::ALL.iter().position(|&role| role == it.role)).join("");
    let mut step = json!({
        "counter": run.shown_counter().map(|it| it.to_string()),
        "phase": run.next.map(|_| run.phase),
        "switch": run.next,
        "place": place,
        "roles": roles,
        "objective": run.machine.objective().map(|it| texts.value(&it)),
    });
    let engine = run.machine.engine();
    let gains = (0..graph.edges.len())
        .filter(|&action| !engine.chosen().contains(action))
        .filter_map(|action| engine.gain(action));
    // For each node of player 0, the size and the sign of what its other edge gains.
    step["gains"] = gains
        .flat_map(|gain| {
            [json!(texts.value(&gain.abs())), json!(gain.cmp(&Rational::default()) as i8)]
        })
        .collect();
    if run.setup.model != Model::Lp {
        step["cells"] = cells(run, texts).into();
    }
    match &run.machine {
        Machine::Game(engine) => {
            let values = engine.valuations();
            let value = |arrow: &Arrow| &values[graph.id(arrow.to)];
            // An edge is compared with the one in use at its node, and that one with its best rival.
            let compare = |(index, arrow): (usize, &Arrow)| {
                let rivals =
                    arrows.iter().enumerate().filter(|it| it.1.from == arrow.from && it.0 != index);
                let (rival, other) = rivals.min_by_key(|it| value(it.1))?;
                let (reason, nodes) = decide(
                    graph,
                    &[value(other).clone(), value(arrow).clone()],
                    [other.to, arrow.to],
                );
                let pair = format!(
                    "{rival} {} {} {}",
                    value(arrow).cmp(value(other)) as i8,
                    texts.typeset(reason),
                    nodes.iter().format(" ")
                );
                Some(texts.number(pair.trim_end().into()))
            };
            step["pairs"] = arrows.iter().enumerate().map(compare).collect::<Vec<_>>().into();
        }
        Machine::Mdp(engine) => {
            let values =
                arrows.iter().filter(|it| it.from.kind.is_player_0() && it.role == Role::Chosen);
            step["values"] = values.map(|it| texts.value(&engine.value(graph.id(it.to)))).collect();
        }
        Machine::Lp(engine) => {
            let x = engine.primal();
            step["values"] = engine.chosen().ones().map(|j| texts.value(&x[j])).collect();
        }
        _ => {}
    }
    step
}

/// The rows of Figures 5 and 6 for the step's phase: the subject, the cell, and what it gives here.
fn cells(run: &Run, texts: &mut Texts) -> Vec<Value> {
    let (Standing::On(witness), Some(_)) = (run.standing, run.next) else { return Vec::new() };
    let tables = &run.setup.tables;
    let (context, column) =
        (run.context().with_frontier(witness.j, witness.stage), tables.column(run.phase));
    let mut letters = format!("μ = {}, ν = {}", run.counter.mu(), run.counter.nu());
    letters.extend(column.frontier.as_ref().map(|_| format!(", j = {}", witness.j)));
    letters.extend((column.stages > 1).then(|| format!(", k = {}", witness.stage)));
    let mut row = |parts: [String; 3]| {
        let numbers = parts.map(|part| texts.typeset(part)).iter().join(" ");
        texts.number(numbers)
    };
    let figure_5 = Kind::PLAYER_0.map(|kind| {
        let [zeros, ones] = [false, true]
            .map(|value| column.allows(kind, value, &context) & run.setup.graph.layers(kind));
        let groups = [
            ("edge 1 at", ones & !zeros),
            ("edge 0 at", zeros & !ones),
            ("either at", zeros & ones),
        ];
        let say = |(words, layers): (&str, Layers)| {
            format!("{words} {}", layers.iter().map(|i| kind.at(i)).format(", "))
        };
        row([
            format!("σ({}_i)", kind.letter()),
            column.text(kind),
            groups.into_iter().filter(|it| !it.1.is_empty()).map(say).join("; "),
        ])
    });
    let can_hold = |cell: &&crate::spec::Cell| {
        cell.phase == run.phase
            && cell.origin != Origin::AlwaysChosen
            && *cell.formula(Reading::Repaired) != Formula::NO
    };
    let figure_6 = run.setup.cells().filter(can_hold).map(|cell| {
        let [printed, repaired] = [Reading::Printed, Reading::Repaired].map(|reading| {
            let layers = cell.formula(reading).layers(&run.context())
                & run.strategy.0.layers(cell.kind, !cell.label);
            if layers.is_empty() {
                "none".into()
            } else {
                layers.iter().map(|i| cell.kind.at(i).edge(cell.label)).join(" ")
            }
        });
        let source = if cell.repair.is_some() {
            " (repaired)"
        } else if cell.origin == Origin::Ours {
            " (ours)"
        } else {
            ""
        };
        let here = if printed == repaired {
            repaired
        } else {
            format!("{repaired}; as printed: {printed}")
        };
        row([
            format!("{}{source}", cell.edges()),
            cell.formula(Reading::Repaired).to_string(),
            here,
        ])
    });
    let figure_6 = figure_6.collect_vec();
    vec![texts.typeset(letters).into(), json!(figure_5), json!(figure_6)]
}
