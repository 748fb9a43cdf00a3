//! The models in other tools' formats. Nothing is rounded.

use std::sync::Arc;

use itertools::Itertools;

use super::picture::Picture;
use super::program::NamedProgram;
use super::{drn, prism, tables};
use crate::engine::EngineError;
use crate::engine::cube::Survey;
use crate::engine::simplex::Lp;
use crate::error::{Result, invalid};
use crate::family::{Member, RunSetup};
use crate::file::pgsolver::ParityGame;
use crate::paper::Subject;
use crate::paper::verify::Target;
use crate::{Model, Setup};

/// The greatest dimension of a cube that is written out.
const MAX_CUBE_DIMENSION: usize = 16;

/// A file format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// The game G_n, for PGSolver and Oink.
    Pgsolver,
    /// LP_n in the CPLEX LP format, with fractions p/q: an extension by QSopt_ex that most solvers refuse.
    Lp,
    /// LP_n in free MPS, with the same fractions.
    Mps,
    /// LP_n for lrs.
    Ine,
    /// M_n in the PRISM language.
    Prism,
    /// The cube A_n: each vertex, with the edges that leave it.
    Cube,
    /// A picture of one step, for Graphviz.
    Dot,
    /// A picture of one step.
    Svg,
    /// M_n for Storm and for `solve`, with each node's name as a label.
    Drn,
    /// The ordering, one edge a line.
    Order,
    /// The first strategy, one edge a line.
    Start,
    /// A picture of one step, for LaTeX.
    Tikz,
    /// The paper's tables, as printed and as repaired, for LaTeX.
    Latex,
}

impl Format {
    /// The model that the format holds, unless it is a picture or a table.
    pub(crate) fn model(self) -> Option<Model> {
        match self {
            Self::Pgsolver => Some(Model::Game),
            Self::Prism | Self::Drn => Some(Model::Mdp),
            Self::Lp | Self::Mps | Self::Ine => Some(Model::Lp),
            Self::Cube => Some(Model::Auso),
            Self::Dot | Self::Svg | Self::Tikz | Self::Order | Self::Start | Self::Latex => None,
        }
    }

    pub(crate) fn is_picture(self) -> bool {
        matches!(self, Self::Dot | Self::Svg | Self::Tikz)
    }
}

/// The model that `format` is for, with the n and options of `setup`. A picture is of step 1.
pub fn export(setup: &Setup, format: Format) -> Result<String> {
    Subject::Paper(setup).export(format)
}

/// The dual of LP_n, in one of the three LP formats.
pub fn export_dual(setup: &Setup, format: Format) -> Result<String> {
    Subject::Paper(setup).export_dual(format)
}

/// A picture of one step, as SVG, DOT or TikZ: of M_n for the models built from it, and else of
/// G_n. The step after the last switch shows the terminal strategy.
pub fn export_step(setup: &Setup, format: Format, step: impl Into<Target>) -> Result<String> {
    Subject::Paper(setup).export_step(format, step.into())
}

/// A picture of the graph alone, without a strategy.
pub fn export_graph(setup: &Setup, format: Format) -> Result<String> {
    Subject::Paper(setup).export_graph(format)
}

fn painter(format: Format) -> Result<fn(&Picture) -> String> {
    match format {
        Format::Svg => Ok(Picture::svg),
        Format::Dot => Ok(Picture::dot),
        Format::Tikz => Ok(Picture::tikz),
        _ => Err(invalid!("only the formats svg, dot and tikz show a step or the bare graph")),
    }
}

impl Subject<'_> {
    /// A picture of one step.
    pub fn export_step(self, format: Format, step: Target) -> Result<String> {
        Ok(painter(format)?(&Picture::of(&*self.seek(step)?)))
    }

    /// A picture of the graph alone.
    pub fn export_graph(self, format: Format) -> Result<String> {
        Ok(painter(format)?(&Picture::bare(&self.setup().member, self.setup().model)))
    }

    /// The dual of the LP.
    pub fn export_dual(self, format: Format) -> Result<String> {
        self.allow(format)?;
        self.program(format, NamedProgram::dual)
    }

    fn allow(self, format: Format) -> Result<()> {
        format.model().into_iter().try_for_each(|model| self.setup().member.family.allow(model))
    }

    fn title(self, model: Model) -> String {
        let RunSetup { member, parameters, exponent, .. } = self.setup();
        let title = member.title(model);
        match exponent {
            _ if !member.family.has_priorities => title,
            Some(e) => format!("{title}, with N = {} and epsilon = N^-{e}", parameters.base),
            None => format!("{title}, with {parameters}"),
        }
    }

    /// The model that `format` is for. A picture is of step 1.
    pub fn export(self, format: Format) -> Result<String> {
        self.allow(format)?;
        let RunSetup { member, parameters, .. } = self.setup();
        let edges =
            |list: &[usize]| list.iter().map(|&it| member.portable_name(it) + "\n").collect();
        let mdp = |write: fn(&Member, &_) -> String| {
            let (title, mdp) = (self.title(Model::Mdp), member.mdp(parameters));
            let values = match mdp.can_avoid_the_sink() {
                true => {
                    "Some policy avoids the sink, so Storm takes Rmax=? [ F \"sink\" ] to be infinite"
                }
                false => "The values are Rmax=? [ F \"sink\" ]",
            };
            format!("// {title}. {values}.\n{}", write(member, &mdp))
        };
        Ok(match format {
            Format::Pgsolver => {
                let names = (0..member.nodes.len()).map(|node| Some(member.node_name(node)));
                let labels = (0..).zip(names).collect();
                ParityGame { game: Arc::new(member.game()), labels }.to_string()
            }
            Format::Prism => mdp(prism::write),
            Format::Drn => mdp(drn::write),
            Format::Cube => self.cube()?,
            Format::Order => edges(&member.order),
            Format::Start => edges(&member.start),
            Format::Latex if matches!(self, Self::Paper(_)) => tables::as_latex(),
            Format::Latex => {
                return Err(invalid!(
                    "the format latex has the paper's tables; `prove --family F --latex` gives a \
                     family's, and tikz draws it"
                ));
            }
            Format::Svg | Format::Dot | Format::Tikz => self.export_step(format, 1.into())?,
            Format::Lp | Format::Mps | Format::Ine => self.program(format, NamedProgram::primal)?,
        })
    }

    /// The LP or its dual, as `build` makes it.
    fn program(
        self,
        format: Format,
        build: fn(&Member, Lp, String) -> NamedProgram,
    ) -> Result<String> {
        let write = match format {
            Format::Lp => NamedProgram::lp,
            Format::Mps => NamedProgram::mps,
            Format::Ine => NamedProgram::ine,
            _ => return Err(invalid!("only the formats lp, mps and ine have a dual")),
        };
        Ok(write(&build(&self.setup().member, self.lp()?, self.title(Model::Lp))).join("\n") + "\n")
    }

    fn cube(self) -> Result<String> {
        let Member { family, n, owned, .. } = &*self.setup().member;
        self.setup().member.allow_cube()?;
        if *owned > MAX_CUBE_DIMENSION {
            let fits = |&n: &usize| {
                Member::new(family.clone(), n).is_ok_and(|it| it.owned <= MAX_CUBE_DIMENSION)
            };
            let limit = (family.least_n..*n).rfind(fits).map(|n| format!("n = {n}"));
            return Err(invalid!(
                "the cube for n = {n} has 2^{owned} vertices, and the limit is {}; `trace --model \
                 auso` gives the outgoing edges along the run",
                limit.unwrap_or(format!("2^{MAX_CUBE_DIMENSION}"))
            ));
        }
        let survey = Survey::of(&self.lp()?).map_err(|error| match error {
            EngineError::Unbounded(_) | EngineError::Singular => {
                invalid!(
                    "there is no cube, because under some strategy a play never reaches the sink"
                )
            }
            error => error.into(),
        });
        let outmap = survey?.orientation.outmap;
        let bits = |mask: usize| (0..*owned).map(|k| mask >> k & 1).join("");
        let line = |(vertex, out)| format!("{} {}\n", bits(vertex), bits(out));
        Ok(format!(
            "# The outmap of {}: a vertex, then a 1 for each coordinate along which an edge leaves \
             it.\n# Coordinates, from the left: {}\n{}",
            self.title(Model::Auso),
            (0..*owned).map(|node| self.setup().member.node_name(node)).format(" "),
            outmap.into_iter().enumerate().map(line).format("")
        ))
    }
}
