//! The paper's runs in the stepper, and what it adds: the choice of run, the ring and the tables.

use itertools::Itertools;
use maud::{Markup, html};
use serde_json::json;

use super::ring;
use super::stepper::{Additions, SharedParts, Stepper};
use crate::error::Result;
use crate::paper::claims::Witness;
use crate::paper::verify::run::{PaperRun, Standing};
use crate::show::tables::allowed;
use crate::show::typeset::prose;
use crate::spec::notation::{Kind, Layers};
use crate::spec::{Cell, Formula, Origin, Parameters, Reading};
use crate::{Model, Options, Rational, Setup};

const SIZES: [usize; 3] = [3, 4, 5];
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
    let edge = witness.edge.map(|edge| format!("&edge={edge}")).unwrap_or_default();
    Some(format!(
        "#n={}&step={}&model={}{edge}",
        step.n,
        step.number,
        RUNS.into_iter().find(is_its)?.0
    ))
}

/// Every step for each n, in each model.
pub fn stepper() -> Result<Stepper> {
    let mut stepper = Stepper::default();
    for (n, (key, model, is_printed)) in SIZES.into_iter().cartesian_product(RUNS) {
        let options =
            Options { epsilon: is_printed.then(|| epsilon(n, true)), ..Options::default() };
        let setup = Setup::new(n, model, &options)?;
        stepper.add_run(key, PaperRun::start(&setup)?, usize::MAX, tables)?;
    }
    Ok(stepper)
}

/// The parts of the stepper that `paper.js` fills.
pub fn additions() -> Additions {
    let choice_of_run = html! {
        label { i { "n" } " " select #n { @for n in SIZES { option { (n) } } } }
        span #models role="group" aria-label="Model" {
            button data-model="game" title="The game" { i { "G" sub { "n" } } } " "
            button data-model="mdp" title="The MDP" { i { "M" sub { "n" } } } " "
            button data-model="lp" title="The linear program" { "LP" sub { i { "n" } } } " "
            button data-model="printed" title="The MDP at the printed bound" { "printed " i { "ε" } }
        }
    };
    let ring = html! {
        @for n in SIZES { (ring::draw(n)) }
        p.quiet.caption {
            "The arrow is the rule's search, from its place to the switch. A blue dot is chosen, \
             a green ring improves, and an edge that is struck out was passed over."
        }
    };
    let tables = html! {
        details #basis-part {
            summary { "The basis and the reduced costs at this step" }
            (empty_table("basis", None, &["Basic", "Value", "Not basic", "Reduced cost"]))
        }
        details #cells-part {
            summary { "The paper's tables at this step" }
            p {
                (prose("$𝔟$ is the counter, $𝔟+$ its successor, $μ$ its least unset bit, $ν$ its \
                        least set bit, and $𝔟^μ$ is $𝔟$ with bit $μ$ set. Here "))
                span #letters {} "."
            }
            (empty_table(
                "figure-5",
                Some("Figure 5: the strategy in this phase"),
                &["Node", "Its edge is", "So here"],
            ))
            (empty_table(
                "figure-6",
                Some("Figure 6, completed: no other edge improves in this phase"),
                &["Edge", "If not chosen, improves when", "So here"],
            ))
        }
    };
    Additions { choice_of_run, ring, tables, ..Additions::default() }
}

fn empty_table(id: &str, caption: Option<&str>, headings: &[&str]) -> Markup {
    html! {
        table.cells {
            @if let Some(caption) = caption { caption { (caption) } }
            thead { tr { @for heading in headings { th scope="col" { (heading) } } } }
            tbody id=(id) {}
        }
    }
}

/// The rows of Figures 5 and 6 for the step's phase: the subject, the cell, and what it gives here.
fn tables(run: &PaperRun, shared: &mut SharedParts) -> Option<usize> {
    if !run.setup.has_proved_values() {
        return None;
    }
    let (Standing::On(frontier), Some(_)) = (run.standing, run.next) else { return None };
    let context = run.context().with_frontier(frontier.j, frontier.stage);
    let column = run.setup.tables.column(run.phase);
    let mut letters = format!("$μ = {}$, $ν = {}$", run.counter.mu(), run.counter.nu());
    letters.extend(column.frontier.as_ref().map(|_| format!(", $j = {}$", frontier.j)));
    letters.extend((column.stages > 1).then(|| format!(", $k = {}$", frontier.stage)));
    let mut row = |parts: [String; 3]| {
        let cells = parts.map(|part| shared.typeset(&part));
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
    let letters = shared.typeset(&letters);
    Some(shared.number(json!({ "letters": letters, "figures": [&figure_5[..], &figure_6] })))
}

#[test]
fn a_witness_links_only_to_a_run_that_the_stepper_has() {
    let link = |model, n, base: Option<u32>| {
        let (base, epsilon) = (base.map(Into::into), Some(epsilon(n, true)));
        let setup = Setup::new(n, model, &Options { base, epsilon, ..Options::default() }).unwrap();
        address(&Witness::new("", "", "").at_step(&setup, 3, None))
    };
    assert_eq!(link(Model::Game, 3, None).unwrap(), "#n=3&step=3&model=game");
    assert_eq!(link(Model::Mdp, 3, None).unwrap(), "#n=3&step=3&model=printed");
    assert_eq!(link(Model::Mdp, 3, Some(2)), None);
    assert_eq!(link(Model::Game, 6, None), None);
}
