//! Where an edit of the tables first shows. One wrong cell fails dozens of claims, and this is the
//! one place to look at.

use std::sync::OnceLock;

use itertools::Itertools;

use super::instance::options::Options;
use super::instance::setup::Setup;
use super::proof::{Proof, selection};
use super::verify::whole::verify;
use super::verify::{Failure, LAST_REPLAYED_N};
use crate::error::Result;
use crate::family::Model;
use crate::spec::notation::MIN_N;
use crate::spec::{Reading, Tables};

/// The first place where the repaired tables in `spec/` are wrong, in words, or `None` if they are
/// proved. It names the cell or lemma, the least n and the step, what was expected and what was
/// found, and the command that shows it. A table that no run reads has no such step.
pub fn first_fault() -> Option<&'static str> {
    static FAULT: OnceLock<Option<String>> = OnceLock::new();
    FAULT.get_or_init(|| first_fault_of(&Tables::new(Reading::Repaired))).as_deref()
}

fn first_fault_of(tables: &Tables) -> Option<String> {
    // The runs come first, because their failures are the plainest, and the game first among them,
    // because the other models are built from it.
    for (n, model) in
        (MIN_N..=LAST_REPLAYED_N).cartesian_product([Model::Game, Model::Mdp, Model::Lp])
    {
        match first_failures(tables, n, model) {
            Ok(failures) if failures.is_empty() => {}
            Ok(failures) => return Some(failures.iter().join("")),
            Err(error) => return Some(format!("FAILED to build {}: {error}\n", model.title(n))),
        }
    }
    Proof::of(tables, &selection(None)).first_fault()
}

/// The failures of one run, up to the first that has a step.
fn first_failures(tables: &Tables, n: usize, model: Model) -> Result<Vec<Failure>> {
    let setup = Setup::with_tables(n, model, &Options::default(), tables.clone())?;
    let run = verify(&setup)?;
    let failures = run.failures().iter().cloned();
    let mut failures = failures.take_while_inclusive(|it| it.step.is_none()).collect_vec();
    // What is wrong with the length or the last strategy shows at the end of the run.
    if let Some(last) = failures.pop_if(|it| it.step.is_none() && run.finished) {
        failures.push(last.at_step(&setup, run.steps() + 1, None));
    }
    Ok(failures)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::family::explain::Arrival;
    use crate::paper::verify::CheckedStep;
    use crate::paper::verify::run::PaperRun;
    use crate::spec::notation::family::Priority;
    use crate::spec::notation::weight::epsilon;
    use crate::spec::notation::{Kind, formula};
    use crate::testing::{assert_snapshot, negate};

    type Edit = fn(&mut Tables);

    const EDITS: [(&str, Edit); 13] = [
        ("Figure 2", |it| Arc::make_mut(&mut it.family).rows[8].priority = Priority::fixed(7)),
        ("Figure 3", |it| Arc::make_mut(&mut it.family).rows[2].successors.reverse()),
        ("the ordering", |it| Arc::make_mut(&mut it.family).order[0].edges.swap(0, 1)),
        ("the start", |it| Arc::make_mut(&mut it.family).start.push(Kind::A.takes(1))),
        ("the terminal strategy", |it| it.terminal.push(Kind::C.takes(1))),
        ("Figure 5", |it| it.columns[1].cells[0] = vec![formula::ONE]),
        ("Figure 6", |it| negate(&mut it.switches[4])),
        ("our cells", |it| negate(&mut it.completion[1][0])),
        ("Lemma 4", |it| it.responses[1].path.with_s = false),
        ("Lemma 6", |it| negate(&mut it.increment[3])),
        ("LP_n", |it| it.program.repair.clear()),
        ("Figure 7", |it| it.figure_7.chances[1].printed = epsilon()),
        ("the sizes", |it| it.sizes.edges.plain[1] += 1),
    ];

    fn edited(edit: Edit) -> Tables {
        let mut tables = Tables::new(Reading::Repaired);
        edit(&mut tables);
        tables
    }

    #[test]
    fn an_edit_of_each_table_is_found_and_named() {
        let describe = |(table, edit): (&str, Edit)| {
            format!("# {table}\n{}", first_fault_of(&edited(edit)).expect(table))
        };
        assert_snapshot("edited-tables", &EDITS.map(describe).join("\n"));
        assert_eq!(first_fault(), None);
    }

    #[test]
    fn the_step_that_is_named_shows_the_failure_although_the_jump_is_spoilt() {
        for (table, edit) in &EDITS[..11] {
            let tables = edited(*edit);
            let failures = [Model::Game, Model::Mdp, Model::Lp].into_iter();
            let mut failures = failures.map(|model| first_failures(&tables, 3, model).unwrap());
            let failure = failures.find_map(|mut it| it.pop()).expect(table);
            let setup = Setup::with_tables(3, failure.model, &Options::default(), tables).unwrap();
            let step: u64 = failure.step.as_ref().unwrap().parse().unwrap();
            let (run, _) = PaperRun::seek_with_care(&setup, step.into()).unwrap();
            let shown = CheckedStep::of(run, Arrival::Replay, Vec::new()).unwrap();
            assert!(shown.failures.contains(&failure) || shown.terminal == Some(false), "{table}");
        }
    }
}
