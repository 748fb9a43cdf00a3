//! Options that would have no effect, each with what to use instead.

use std::path::Path;

use super::arguments::{Cli, Command, ExportArguments};
use super::options::{Lists, Pivoting, Variant};
use super::prove::FamilySearch;
use crate::error::{Result, invalid};
use crate::{Format, Implementation, Model, Rule};

#[derive(Default)]
struct Warnings(Vec<String>);

/// A warning for each option of `cli` that does nothing there.
pub fn warnings(cli: &Cli) -> Result<Vec<String>> {
    let mut found = Warnings::default();
    let mut inputs = Vec::new();
    match &cli.command {
        Command::Verify(it) => {
            found.variant(&it.variant, it.model.iter().any(|model| model.has_parameters()));
            inputs.extend(it.variant.lists.files());
        }
        Command::Trace(it) => {
            found.variant(&it.run.variant, it.run.named_model().has_parameters());
            found.printed_run(&it.run.variant, it.run.named_model());
            found.seed(&it.pivoting);
            inputs.extend(it.run.variant.lists.files().chain(&it.family.family));
        }
        Command::Step(it) => {
            found.variant(&it.run.variant, it.run.named_model().has_parameters());
            found.seed(&it.pivoting);
            inputs.extend(it.run.variant.lists.files().chain(&it.family.family));
        }
        Command::Compare { run, file, .. } => {
            found.parameters(&run.variant, run.named_model().has_parameters());
            found.printed_run(&run.variant, run.named_model());
            inputs.extend(run.variant.lists.files().chain([file]));
        }
        Command::Export(it) => {
            found.export(it);
            inputs.extend(it.variant.lists.files().chain(&it.family.family));
        }
        Command::Solve(it) => {
            found.seed(&it.pivoting);
            found.column(&it.lists);
            inputs.extend(it.lists.files().chain([&it.file]));
        }
        Command::Prove(it) => {
            found.allowance(&it.search, it.search.family.is_some() || it.emit_coq.is_some())
        }
        Command::Report { search, .. } => found.allowance(search, search.family.is_some()),
        Command::Families { .. }
        | Command::Search(_)
        | Command::Claims(_)
        | Command::Witness { .. }
        | Command::Merge { .. } => {}
    }
    let has_one_thread = matches!(
        cli.command,
        Command::Trace(_) | Command::Step(_) | Command::Compare { .. } | Command::Solve(_)
    );
    found.add("--jobs", has_one_thread && cli.jobs > Some(1), "this command runs on one thread");
    match inputs.into_iter().filter(|path| *path == Path::new("-")).count() {
        0 | 1 => Ok(found.0),
        _ => Err(invalid!("only one file can come from standard input")),
    }
}

impl Warnings {
    fn add(&mut self, flag: &str, applies: bool, advice: &str) {
        self.0.extend(applies.then(|| format!("{flag} has no effect here: {advice}")));
    }

    fn seed(&mut self, pivoting: &Pivoting) {
        self.add(
            "--seed",
            pivoting.seed.is_some() && pivoting.rule != Some(Rule::Random),
            "it is for --rule random",
        );
    }

    fn allowance(&mut self, search: &FamilySearch, is_used: bool) {
        for (flag, limit) in [
            ("--max-seconds", search.max_seconds),
            ("--max-memory", search.max_memory),
            ("--max-work", search.max_work),
        ] {
            self.add(
                flag,
                limit.is_some() && !is_used,
                "it limits the search for a proof with --family",
            );
        }
    }

    fn column(&mut self, lists: &Lists) {
        self.add(
            "--column",
            lists.column.is_some() && lists.files().next().is_none(),
            "it is for a table given to --order or --start",
        );
    }

    fn parameters(&mut self, variant: &Variant, are_used: bool) {
        for (flag, is_given) in
            [("--base", variant.base.is_some()), ("--epsilon", variant.epsilon.is_some())]
        {
            self.add(
                flag,
                is_given && !are_used,
                "only M_n, LP_n and A_n (--model mdp, lp or auso) have N and ε",
            );
        }
    }

    fn variant(&mut self, variant: &Variant, has_parameters: bool) {
        self.parameters(variant, has_parameters);
        self.column(&variant.lists);
    }

    /// For a command that shows a run and does not check it.
    fn printed_run(&mut self, variant: &Variant, model: Model) {
        let advice =
            "it changes no switch of this model; `verify` and `step` check Figure 6 as printed";
        self.add("--as-printed", variant.as_printed && !model.has_parameters(), advice);
    }

    fn export(&mut self, export: &ExportArguments) {
        let (variant, format, model) =
            (&export.variant, export.format, export.model.unwrap_or(Model::Game));
        self.seed(&export.pivoting);
        let shows_run = format.is_picture() && !export.bare;
        self.add(
            "--rule",
            export.pivoting.rule.is_some() && !shows_run,
            "only the picture of a step shows a rule",
        );
        if export.bare {
            let flags = [
                ("--order", variant.lists.order.is_some()),
                ("--start", variant.lists.start.is_some()),
                ("--base", variant.base.is_some()),
                ("--epsilon", variant.epsilon.is_some()),
                ("--as-printed", variant.as_printed),
                ("--engine", variant.engine != Implementation::Fast),
            ];
            return flags.into_iter().for_each(|(flag, is_given)| {
                self.add(flag, is_given, "the bare graph shows no run; leave out --bare")
            });
        } else if format.is_picture() {
            self.variant(variant, model.has_parameters());
            return self.printed_run(variant, model);
        }
        let own_model = format.model();
        let has_parameters = own_model.is_some_and(Model::has_parameters);
        self.variant(variant, has_parameters);
        for (list, is_given, home) in [
            ("order", variant.lists.order.is_some(), Format::Order),
            ("start", variant.lists.start.is_some(), Format::Start),
        ] {
            let advice = format!(
                "this format holds no {list}; write it with --format {list}, and give it to `solve --{list}`"
            );
            self.add(&format!("--{list}"), is_given && format != home, &advice);
        }
        self.add(
            "--model",
            export.model.is_some() && export.model != own_model,
            "the format decides the model; only pictures take one",
        );
        self.add(
            "--as-printed",
            variant.as_printed && !has_parameters,
            "it changes only M_n, LP_n and A_n in an export",
        );
        self.add(
            "--engine",
            variant.engine != Implementation::Fast,
            "only the picture of a step computes values",
        );
        self.add(
            "-n",
            export.n.is_some() && format == Format::Latex,
            "the tables hold for every n",
        );
    }
}
