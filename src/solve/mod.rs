//! A rule on a user's own game, MDP or LP, with a check of its answer.

mod answer;
pub mod game;
mod lp;
mod mdp;
mod names;
mod search;
mod solution;
mod sum;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use crate::engine::Implementation;
use crate::error::{Result, invalid};
use crate::file::drn::Process;
use crate::file::list::List;
use crate::file::pgsolver::ParityGame;
use crate::file::program::LinearProgram;
use crate::file::{self, InputFormat, text};
use crate::rule::{PivotRule, Rule};
use search::{Search, Watch};

pub use answer::{Answer, Status};
pub use search::SwitchNames;

/// Which variable leaves the basis of an LP, where several reach their bounds at once.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Ties {
    /// The one that a lexicographic test names, under which no rule cycles.
    #[default]
    Lexicographic,
    /// The first in the ordering, as in Bland's own rule. Other rules can then cycle.
    LeastIndex,
}

/// How to solve a [`Problem`]. Start from [`SolveOptions::default`] and set fields.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The rule.
    pub rule: Rule,
    /// The seed of [`Rule::Random`].
    pub seed: u64,
    /// The ordering; by default that of the file.
    pub order: Option<List>,
    /// The first strategy, policy or basis.
    pub start: Option<List>,
    /// For an LP, which variable leaves the basis in a tie.
    pub ties: Ties,
    /// The most steps to make: switches, or rounds of [`Rule::SwitchAll`].
    pub max_steps: Option<u64>,
    /// For an MDP with several rewards, the name of one.
    pub reward: Option<String>,
    /// For an MDP, the label of the states at which play ends; by default the absorbing ones.
    pub target: Option<String>,
    /// For an MDP, seek the least expected total reward in place of the greatest.
    pub minimize: bool,
    /// Which implementation of the engine runs.
    pub engine: Implementation,
}

#[derive(Debug, Clone)]
enum Content {
    Game(ParityGame),
    Mdp(Process),
    Lp(LinearProgram),
}

/// A parity game, an MDP or a linear program from a file.
///
/// ```
/// use cunningham::{Problem, Rule, SolveOptions};
///
/// let text = "Maximize\n x + y\nSubject To\n 3 x + y <= 1\n x + 3 y <= 1\nEnd";
/// let mut options = SolveOptions::default();
/// options.rule = Rule::Zadeh;
/// let answer = Problem::read("my.lp", text.as_bytes())?.solve(&options)?;
/// assert_eq!(answer.objective().unwrap().to_string(), "1/2");
/// # Ok::<(), cunningham::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Problem {
    content: Content,
    warnings: Vec<String>,
}

impl Problem {
    /// Reads a file, and tells its format from its content. `name` is what messages call it.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::read_as(name, bytes, None)
    }

    /// The same, in `format` if one is given.
    pub fn read_as(name: &str, bytes: &[u8], format: Option<InputFormat>) -> Result<Self> {
        let text = text::decode(bytes).map_err(|error| error.at(name))?;
        let format = format.map_or_else(|| InputFormat::of(&text), Ok).map_err(|it| it.at(name))?;
        let lp = |(program, warnings)| (Content::Lp(program), warnings);
        let (content, warnings) = match format {
            InputFormat::Pgsolver => {
                let (game, warnings) = ParityGame::from_text(name, &text)?;
                (Content::Game(game), warnings)
            }
            InputFormat::Drn => {
                file::drn::read(name, &text).map(|it| (Content::Mdp(it.0), it.1))?
            }
            InputFormat::Lp => lp(file::lp::read(name, &text)?),
            InputFormat::Mps => lp(file::mps::read(name, &text)?),
        };
        Ok(Self { content, warnings })
    }

    /// What the file says that its author may not have meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn is_mdp(&self) -> bool {
        matches!(self.content, Content::Mdp(_))
    }

    pub(crate) fn is_lp(&self) -> bool {
        matches!(self.content, Content::Lp(_))
    }

    /// Runs the rule of `options`. Unless it is stopped, separate code has certified the answer.
    pub fn solve(&self, options: &SolveOptions) -> Result<Answer> {
        self.run(options, None, &mut |_| ControlFlow::Continue(()))
    }

    /// The same, and calls `on_switch` with the name of each switch, also of each one in a round.
    /// A `rule` of your own takes the place of the one in `options`.
    pub fn solve_with(
        &self,
        options: &SolveOptions,
        rule: Option<Box<dyn PivotRule>>,
        mut on_switch: impl FnMut(&str),
    ) -> Result<Answer> {
        self.run(options, rule, &mut |names| {
            names.for_each(|name| on_switch(&name));
            ControlFlow::Continue(())
        })
    }

    /// The same, with a watcher that sees whole steps and can stop the run.
    pub(crate) fn run(
        &self,
        options: &SolveOptions,
        own_rule: Option<Box<dyn PivotRule>>,
        watch: Watch,
    ) -> Result<Answer> {
        let search = Search { options, own_rule, watch: &mut |names| watch(names) };
        match &self.content {
            Content::Game(game) => game::answer(game, search),
            Content::Mdp(process) => mdp::answer(process, search),
            Content::Lp(program) => lp::answer(program, search),
        }
    }
}

/// The error for an answer that its certificate does not bear out.
fn rejected(fault: String) -> crate::Error {
    crate::Error::Engine(format!("the verifier rejects the solution: {fault}"))
}

/// The error for a name that `problem` does not have.
fn unknown(name: &str, what: &str) -> crate::Error {
    invalid!("{} is not {what}", file::quoted(name))
}
