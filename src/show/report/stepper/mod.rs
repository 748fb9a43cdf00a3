//! The stepper of any run: its part of the page, and the data that `stepper.js` shows.

mod step;

use indexmap::IndexMap;
use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

use super::frame;
use crate::error::Result;
use crate::family::run::Cursor;
use crate::family::{Member, RunSetup};
use crate::number::short;
use crate::show::picture::{Arrow, Picture, Role};
use crate::show::typeset::{name, prose};
use crate::{Model, Rule};
pub use step::SharedParts;
use step::Step;

/// The action that an arrow stands for, if it is player 0's.
fn action_of(member: &Member, arrow: &Arrow) -> Option<usize> {
    (arrow.from < member.owned).then(|| member.action(arrow.from, arrow.place))
}

/// The picture of the step that `cursor` is at, under a name that no other picture of the page has.
pub fn picture(cursor: &dyn Cursor, name: &str) -> Markup {
    let n = cursor.run().setup.member.n;
    let description = format!("The graph with {n} layers. The text beside it describes the step.");
    PreEscaped(Picture::of(cursor).inline_svg(name, &description))
}

/// How much of a run the page holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Every step, and the state after the last.
    Whole { steps: usize },
    /// Only the first steps.
    Cut { steps: usize },
}

/// What a page adds to the stepper's section.
#[derive(Default)]
pub struct Additions {
    /// Between the heading and the controls.
    pub opening: Markup,
    /// The controls that choose among several runs.
    pub choice_of_run: Markup,
    /// Below the rule's choice.
    pub ring: Markup,
    /// Below the picture and the reasons.
    pub tables: Markup,
}

/// The runs of a page. The first is shown when the page opens.
#[derive(Default)]
pub struct Stepper {
    runs: Vec<Value>,
    /// By name. An LP is shown on the graph of its MDP.
    pictures: IndexMap<String, Markup>,
    /// The MathML of each node and edge.
    names: IndexMap<String, String>,
    shared: SharedParts,
    /// Whether the rewards are stated in the family's file, and are no powers of −N.
    has_own_numbers: bool,
}

impl Stepper {
    /// Adds the run from `cursor` on, under this `key` in the page's address.
    ///
    /// It is cut where the stepper would take more than about `room` bytes, but keeps its first
    /// step. `tables` gives the number of a shared part for the page's own script.
    pub fn add_run<'a, C: Cursor<'a>>(
        &mut self,
        key: &str,
        mut cursor: C,
        room: usize,
        tables: fn(&C, &mut SharedParts) -> Option<usize>,
    ) -> Result<Extent> {
        let mut run = self.begin_run(key, &cursor);
        let (mut steps, mut bytes) = (Vec::new(), self.graph_bytes() + run.to_string().len());
        let extent = loop {
            let shared_before = self.shared.bytes();
            let mut step = Step::of(&cursor, &mut self.shared);
            step.tables = tables(&cursor, &mut self.shared);
            let (is_last, step) = (step.switches.is_empty(), json!(step));
            bytes += step.to_string().len() + 1 + self.shared.bytes() - shared_before;
            steps.push(step);
            if is_last {
                break Extent::Whole { steps: steps.len() - 1 };
            } else if bytes > room {
                break Extent::Cut { steps: steps.len() };
            }
            cursor.advance()?;
        };
        run["steps"] = steps.into();
        self.runs.push(run);
        Ok(extent)
    }

    /// Keeps a run's picture and names, and returns all that its steps have in common.
    fn begin_run(&mut self, key: &str, cursor: &dyn Cursor) -> Value {
        let setup = cursor.run().setup;
        let member = &*setup.member;
        let graph = if setup.model.has_parameters() { Model::Mdp } else { Model::Game };
        self.has_own_numbers = !member.family.has_priorities;
        let shows = format!("{graph}{}", member.n);
        self.pictures.entry(shows.clone()).or_insert_with(|| picture(cursor, &shows));
        let nodes = (0..member.nodes.len()).map(|node| member.node_name(node));
        for text in nodes.chain(member.edge_names().iter().cloned()) {
            self.names.entry(text).or_insert_with_key(|text| name(text).into_string());
        }
        let edge = |arrow: &Arrow| {
            let action = action_of(member, arrow);
            json!({
                "from": member.node_name(arrow.from),
                "to": member.node_name(arrow.to),
                "action": action,
                "name": action.map(|action| member.edge_name(action)),
            })
        };
        let edges: Value = Picture::of(cursor).arrows.iter().map(edge).collect();
        json!({
            "n": member.n,
            "key": key,
            "model": setup.model,
            "picture": shows,
            "parameters": parameters(setup).map(Markup::into_string),
            "edges": self.shared.number(edges),
            // Only Cunningham's rule goes round the ordering, and passes over edges.
            "order": (setup.rule == Rule::Cunningham).then_some(&member.order),
        })
    }

    /// The size of the pictures, the names and the shared parts.
    fn graph_bytes(&self) -> usize {
        let pictures: usize = self.pictures.values().map(|svg| svg.0.len()).sum();
        pictures + self.names_data().to_string().len() + self.shared.bytes()
    }

    fn names_data(&self) -> Value {
        self.names.iter().map(|(text, mathml)| (text.as_str(), mathml.as_str())).collect()
    }

    /// All that the script needs.
    pub fn data(&self) -> Value {
        json!({
            "roles": Role::ALL.map(|role| role.look().class),
            "names": self.names_data(),
            "runs": self.runs,
            "shared": self.shared.all(),
        })
    }

    /// The stepper's section of a page.
    pub fn section(&self, heading: &str, additions: Additions) -> Markup {
        html! {
            section #stepper tabindex="-1" {
                h2 { (heading) }
                (additions.opening)
                div.controls.bar {
                    (additions.choice_of_run)
                    button #play { "Play" }
                    span.scrubber {
                        button #back aria-label="Previous step" { "←" }
                        input #slider type="range" min="1" value="1" aria-label="Step";
                        button #forward aria-label="Next step" { "→" }
                    }
                }
                p #state aria-live="polite" {
                    span #counter .counter {} " " a #link href="#step=1" { "Step 1" } span #switch {}
                }
                div.columns {
                    div {
                        @for (name, svg) in &self.pictures {
                            div.picture data-shows=(name) hidden { (svg) }
                        }
                        (key(self.has_own_numbers, self.names.keys().any(|name| name.contains('['))))
                    }
                    div {
                        div {
                            h3 { "Does it improve?" }
                            div #why {}
                            p { label { "Choose an edge here or in a picture: " select #edge {} } }
                        }
                        div #choice {
                            h3 { "What does the rule take?" }
                            p #turn {}
                            (additions.ring)
                        }
                    }
                }
                (additions.tables)
                p.quiet {
                    "The keys ← and → move by one step"
                    span #round-keys hidden { ", and [ and ] by one value of the counter" }
                    ". The page's address is a link to the step."
                }
            }
        }
    }
}

/// A sentence with N and ε, in the models that have them.
fn parameters(setup: &RunSetup) -> Option<Markup> {
    setup.has_parameters().then(|| {
        let power = setup.exponent.map(|exponent| format!("N^−{exponent}"));
        let epsilon = power.unwrap_or_else(|| short(&setup.parameters.epsilon));
        prose(&format!("Here $N = {}$ and $ε = {epsilon}$.", setup.parameters.base))
    })
}

/// What the lines and the numbers of a picture mean. The style shows the words for its model.
fn key(has_own_numbers: bool, has_fans: bool) -> Markup {
    let numbers = match has_own_numbers {
        true => "An edge's reward stands in brackets, and the small number in a node is its rate.",
        false => "A node with the small number $k$ earns $(−N)^k$.",
    };
    html! {
        div #key {
            (frame::legend(Model::Game))
            p.quiet.caption {
                span.of-game { "The small number in a node is its priority." }
                span.of-mdp { (prose(numbers)) }
                (prose(" The edge $v^1$ is the one that leaves the node $v$ with the label 1."))
                @if has_fans {
                    " In a fan, the label in square brackets is the layer of the edge's target."
                }
            }
        }
    }
}
