//! The data of the report's stepper. The page's script only shows what is computed here.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::{Map, Value, json};

use crate::engine::game::{Ground, Valuation};
use crate::error::Result;
use crate::family::machine::Machine;
use crate::family::run::Cursor;
use crate::number::rounded;
use crate::paper::claims::Witness;
use crate::paper::verify::decide;
use crate::paper::verify::run::{PaperRun, Standing};
use crate::show::picture::{Arrow, Picture, Role};
use crate::show::tables::allowed;
use crate::show::typeset::{html, mathml};
use crate::spec::notation::{Kind, Layers};
use crate::spec::{Cell, Formula, Origin, Parameters, Reading};
use crate::{Model, Options, Rational, Setup};

pub const SIZES: [usize; 3] = [3, 4, 5];
/// The runs for each n: its name in the page's address, its model, and whether ε is as printed.
const RUNS: [(&str, Model, bool); 4] = [
    ("game", Model::Game, false),
    ("mdp", Model::Mdp, false),
    ("lp", Model::Lp, false),
    ("printed", Model::Mdp, true),
];

fn epsilon(n: usize, is_printed: bool) -> Rational {
    if is_printed { Parameters::printed_epsilon(n) } else { Parameters::repaired(n).epsilon }
}

/// The address of a witness's step, if the stepper has its run.
pub fn address(witness: &Witness) -> Option<String> {
    let step = witness.step.as_ref().filter(|it| SIZES.contains(&it.n))?;
    let is_its = |&(_, model, is_printed): &(&str, Model, bool)| {
        let shown =
            Parameters { epsilon: epsilon(step.n, is_printed), ..Parameters::repaired(step.n) };
        model == step.model && (!model.has_parameters() || step.parameters == shown)
    };
    let edge = witness.edge.map(|edge| format!("&amp;edge={edge}")).unwrap_or_default();
    Some(format!(
        "#n={}&amp;step={}&amp;model={}{edge}",
        step.n,
        step.number,
        RUNS.into_iter().find(is_its)?.0
    ))
}

/// The picture of the first step, under a name that no other picture of the page has.
pub fn picture(n: usize, model: Model, name: &str) -> Result<String> {
    let setup = Setup::new(n, model, &Options::default())?;
    let description = format!("The graph with {n} layers. The text beside it describes the step.");
    Ok(Picture::of(&PaperRun::start(&setup)?).inline_svg(name, &description))
}

/// The stepper's pictures. LP_n is shown on the graph of M_n.
pub fn pictures() -> Result<String> {
    let wrap = |(n, model)| {
        let svg = picture(n, model, &format!("{model}{n}"))?;
        Ok(format!(r#"<div class="picture" data-shows="{model}{n}" hidden>{svg}</div>"#))
    };
    SIZES.into_iter().cartesian_product([Model::Game, Model::Mdp]).map(wrap).collect()
}

/// Texts and records that steps refer to by number, because most come up again and again.
#[derive(Default)]
struct SharedParts {
    all: Vec<Value>,
    numbers: HashMap<Value, usize>,
}

impl SharedParts {
    fn number(&mut self, part: impl Into<Value>) -> usize {
        *self.numbers.entry(part.into()).or_insert_with_key(|part| {
            self.all.push(part.clone());
            self.all.len() - 1
        })
    }

    fn typeset(&mut self, marked: String) -> usize {
        self.number(html(&marked))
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
    let (mut shared, mut runs, mut names) = (SharedParts::default(), Map::new(), Map::new());
    for n in SIZES {
        let mut entry = Map::new();
        for (run, model, is_printed) in RUNS {
            let options =
                Options { epsilon: is_printed.then(|| epsilon(n, true)), ..Options::default() };
            let setup = Setup::new(n, model, &options)?;
            let mut trace = PaperRun::start(&setup)?;
            let mut steps = vec![step(&trace, &mut shared)];
            while trace.next.is_some() {
                trace.advance()?;
                steps.push(step(&trace, &mut shared));
            }
            let member = &setup.graph.member;
            let edge = |it: &Arrow| {
                let [from, to] = [it.from, it.to].map(|node| member.node_name(node));
                let name =
                    (it.from < member.owned).then(|| member.edge_name(2 * it.from + it.place));
                json!({ "from": from, "to": to, "name": name })
            };
            entry.insert("edges".into(), Picture::of(&trace).arrows.iter().map(edge).collect());
            entry.insert(run.into(), steps.into());
            let nodes = setup.graph.nodes.iter().map(ToString::to_string);
            let all = nodes.chain(setup.graph.edges.iter().map(ToString::to_string));
            names.extend(all.map(|name| (name.clone(), mathml(&name).into())));
        }
        runs.insert(n.to_string(), entry.into());
    }
    let roles = Role::ALL.map(|role| role.look().class);
    Ok(json!({ "roles": roles, "names": names, "runs": runs, "shared": shared.all }))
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

fn step(run: &PaperRun, shared: &mut SharedParts) -> Value {
    let arrows = Picture::of(run).arrows;
    let (graph, engine) = (&run.setup.graph, run.machine.engine());
    let roles = arrows.iter().map(|it| Role::ALL.iter().position(|&role| role == it.role));
    let gains = engine.chosen().zeroes().filter_map(|action| engine.gain(action));
    let mut step = json!({
        "counter": run.shown_counter().map(|it| it.to_string()),
        "phase": run.next.filter(|_| run.is_on_table()).map(|_| run.phase),
        "switch": run.next,
        "place": run.place(),
        "roles": roles.collect_vec(),
        "objective": run.machine.objective().map(|it| shared.value(&it)),
        // For each node of player 0, what its other edge gains.
        "gains": gains.map(|gain| shared.value(&gain)).collect_vec(),
        "tables": run.setup.has_proved_values().then(|| tables(run, shared)),
    });
    match &run.machine {
        Machine::Game(engine) => {
            let values = engine.valuations();
            let value = |arrow: &Arrow| &values[arrow.to];
            // An edge is compared with the one in use at its node, and that one with its best rival.
            let compare = |(index, arrow): (usize, &Arrow)| {
                let rivals =
                    arrows.iter().enumerate().filter(|it| it.1.from == arrow.from && it.0 != index);
                let (rival, other) = rivals.min_by_key(|it| value(it.1))?;
                let pair = [value(other).clone(), value(arrow).clone()];
                let nodes =
                    decide(graph, &pair, [other.to, arrow.to].map(|node| graph.nodes[node])).1;
                let comparison = json!({
                    "rival": rival,
                    "order": pair[1].cmp(&pair[0]) as i8,
                    "reason": shared.number(ground(&pair[1], &pair[0])),
                    "nodes": nodes.iter().map(ToString::to_string).collect_vec(),
                });
                Some(shared.number(comparison))
            };
            step["comparisons"] = arrows.iter().enumerate().map(compare).collect();
        }
        Machine::Mdp(engine) => {
            let targets = run.strategy.edges().map(|edge| graph.id(graph.target(edge)));
            step["values"] = targets.map(|to| shared.value(&engine.value(to))).collect();
        }
        Machine::Lp(engine) => {
            let x = engine.primal();
            step["values"] = engine.chosen().ones().map(|j| shared.value(&x[j])).collect();
        }
        _ => {}
    }
    step
}

/// The rows of Figures 5 and 6 for the step's phase: the subject, the cell, and what it gives here.
fn tables(run: &PaperRun, shared: &mut SharedParts) -> Option<usize> {
    let (Standing::On(frontier), Some(_)) = (run.standing, run.next) else { return None };
    let context = run.context().with_frontier(frontier.j, frontier.stage);
    let column = run.setup.tables.column(run.phase);
    let mut letters = format!("$μ = {}$, $ν = {}$", run.counter.mu(), run.counter.nu());
    letters.extend(column.frontier.as_ref().map(|_| format!(", $j = {}$", frontier.j)));
    letters.extend((column.stages > 1).then(|| format!(", $k = {}$", frontier.stage)));
    let mut row = |parts: [String; 3]| {
        let cells = parts.map(|part| shared.typeset(part));
        shared.number(cells)
    };
    let figure_5 = Kind::PLAYER_0.map(|kind| {
        let [zeros, ones] = [false, true]
            .map(|value| column.allows(kind, value, &context) & run.setup.graph.layers(kind));
        let groups =
            [("edge 1", ones & !zeros), ("edge 0", zeros & !ones), ("either", zeros & ones)];
        let say = |(words, layers): (&str, Layers)| {
            format!("{words} at ${}$", layers.iter().map(|i| kind.at(i)).format(", "))
        };
        let here = groups.into_iter().filter(|it| !it.1.is_empty()).map(say).join("; ");
        row([format!("$σ({}_i)$", kind.letter()), allowed(column, kind), here])
    });
    let can_hold =
        |cell: &&Cell| cell.phase == run.phase && *cell.formula(Reading::Repaired) != Formula::NO;
    let figure_6 = run.setup.cells().filter(can_hold).map(|cell| {
        let [printed, mut here] = [Reading::Printed, Reading::Repaired].map(|reading| {
            let unchosen = run.strategy.0.layers(cell.kind, !cell.label);
            let layers = cell.formula(reading).layers(&run.context()) & unchosen;
            let edges = layers.iter().map(|i| cell.kind.at(i).edge(cell.label)).join(" ");
            if edges.is_empty() { "none".into() } else { format!("${edges}$") }
        });
        here.extend((printed != here).then(|| format!("; as printed: {printed}")));
        let source = match (&cell.repair, cell.origin) {
            (Some(_), _) => " (repaired)",
            (None, Origin::Paper) => "",
            _ => " (ours)",
        };
        let formula = cell.formula(Reading::Repaired).notation();
        row([format!("${}${source}", cell.edges()), format!("${formula}$"), here])
    });
    let figure_6 = figure_6.collect_vec();
    let letters = shared.typeset(letters);
    Some(shared.number(json!({ "letters": letters, "figures": [&figure_5[..], &figure_6] })))
}

#[test]
fn a_witness_links_only_to_a_run_that_the_stepper_has() {
    let link = |model, n, base: Option<u32>| {
        let (base, epsilon) = (base.map(Into::into), Some(epsilon(n, true)));
        let setup = Setup::new(n, model, &Options { base, epsilon, ..Options::default() }).unwrap();
        address(&Witness::new("", "", "").at_step(&setup, 3, None))
    };
    assert_eq!(link(Model::Game, 3, None).unwrap(), "#n=3&amp;step=3&amp;model=game");
    assert_eq!(link(Model::Mdp, 3, None).unwrap(), "#n=3&amp;step=3&amp;model=printed");
    assert_eq!(link(Model::Mdp, 3, Some(2)), None);
    assert_eq!(link(Model::Game, 6, None), None);
}
