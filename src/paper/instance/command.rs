//! Command lines that a user can paste to see a failure again.

use std::fmt;

use super::options::Options;
use super::setup::Setup;
use crate::engine::Implementation;
use crate::family::Model;
use crate::rule::Rule;
use crate::spec::notation::Strategy;

/// The option `--name` with this value, as a shell takes it, after a space.
pub fn flag(name: &str, value: impl fmt::Display) -> String {
    let value = value.to_string();
    // Only a NUL cannot be quoted, and no argument can have held one.
    let word = shlex::try_quote(&value).unwrap_or_default();
    // Standing alone, a value that begins like an option would be taken for one.
    format!(" --{name}{}{word}", if value.starts_with('-') && value != "-" { '=' } else { ' ' })
}

impl Options {
    /// The options as a shell would take them, each after a space.
    fn flags(&self) -> String {
        let mut lists = [&self.order, &self.start].into_iter().flatten();
        let flags = [
            self.as_printed.then(|| " --as-printed".to_string()),
            self.base.as_ref().map(|base| flag("base", base)),
            self.epsilon.as_ref().map(|epsilon| flag("epsilon", epsilon)),
            self.order.as_ref().map(|list| flag("order", &list.name)),
            self.start.as_ref().map(|list| flag("start", &list.name)),
            lists.find_map(|list| list.column.as_ref()).map(|column| flag("column", column)),
            (self.rule != Rule::Cunningham).then(|| flag("rule", self.rule)),
            (self.rule == Rule::Random).then(|| flag("seed", self.seed)),
            (self.engine == Implementation::Reference).then(|| flag("engine", "reference")),
        ];
        flags.into_iter().flatten().collect()
    }
}

impl Setup {
    /// A command line that shows the improving switches of `strategy`.
    pub(crate) fn command_at(&self, strategy: &Strategy) -> String {
        format!("echo '{strategy}' | {}", self.command("step", "1 --start -"))
    }

    /// The command line `cunningham VERB -n N REST` with this model and these options.
    pub(crate) fn command(&self, verb: &str, rest: impl fmt::Display) -> String {
        let model = match self.model {
            Model::Game if verb != "verify" => String::new(),
            model => format!(" --model {model}"),
        };
        let head = format!("cunningham {verb} -n {} {rest}", self.n());
        format!("{}{model}{}", head.trim_end(), self.options.flags())
    }
}
