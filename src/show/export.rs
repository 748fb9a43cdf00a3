//! The models in other tools' formats. Nothing is rounded.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::picture::Picture;
use super::program::NamedProgram;
use super::{drn, prism, tables};
use crate::engine::EngineError;
use crate::engine::cube::Survey;
use crate::engine::simplex::Lp;
use crate::error::{Result, invalid};
use crate::family::{FamilySetup, Member};
use crate::file::pgsolver::ParityGame;
use crate::paper::verify::{Target, Trace};
use crate::spec::Parameters;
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
    match format {
        _ if format.is_picture() => export_step(setup, format, 1),
        _ => Exported::of(setup).write(format),
    }
}

/// The dual of LP_n, in one of the three LP formats.
pub fn export_dual(setup: &Setup, format: Format) -> Result<String> {
    Exported::of(setup).program(format, NamedProgram::dual)
}

/// A picture of one step, as SVG, DOT or TikZ: of M_n for the models built from it, and else of
/// G_n. The step after the last switch shows the terminal strategy.
pub fn export_step(setup: &Setup, format: Format, step: impl Into<Target>) -> Result<String> {
    Ok(painter(format)?(&Picture::of(&Trace::seek(setup, step.into())?)))
}

/// A picture of the graph alone, without a strategy.
pub fn export_graph(setup: &Setup, format: Format) -> Result<String> {
    Ok(painter(format)?(&Picture::bare(&setup.graph.member, setup.model)))
}

impl FamilySetup {
    /// The model that `format` is for, with this n and these options. A picture is of step 1.
    pub fn export(&self, format: Format) -> Result<String> {
        match format {
            Format::Latex => {
                Err(invalid!("the format latex has the paper's tables; tikz draws a family"))
            }
            _ if format.is_picture() => self.export_step(format, 1u8),
            _ => Exported::of_family(self, format)?.write(format),
        }
    }

    /// The dual of the LP, in one of the three LP formats.
    pub fn export_dual(&self, format: Format) -> Result<String> {
        Exported::of_family(self, format)?.program(format, NamedProgram::dual)
    }

    /// A picture of one step, as SVG, DOT or TikZ. The step after the last switch shows the final
    /// strategy.
    pub fn export_step(&self, format: Format, step: impl Into<BigUint>) -> Result<String> {
        Ok(painter(format)?(&Picture::of_family(&self.seek(&step.into())?)))
    }

    /// A picture of the graph alone, without a strategy.
    pub fn export_graph(&self, format: Format) -> Result<String> {
        Ok(painter(format)?(&Picture::bare(&self.member, self.model)))
    }
}

fn painter(format: Format) -> Result<fn(&Picture) -> String> {
    match format {
        Format::Svg => Ok(Picture::svg),
        Format::Dot => Ok(Picture::dot),
        Format::Tikz => Ok(Picture::tikz),
        _ => Err(invalid!("only the formats svg, dot and tikz show a step or the bare graph")),
    }
}

/// All that a file is made from.
struct Exported<'a> {
    member: Member,
    parameters: &'a Parameters,
    /// The e in ε = N^−e, if comments are to give ε so.
    exponent: Option<u64>,
    /// Builds the LP, which only some formats need.
    lp: Box<dyn Fn() -> Result<Lp> + 'a>,
}

impl<'a> Exported<'a> {
    /// The paper's family, with LP_n from its printed table.
    fn of(setup: &'a Setup) -> Self {
        let (graph, mut member) = (&setup.graph, setup.graph.member.clone());
        member.order = setup.order.iter().map(|&edge| graph.action(edge)).collect();
        member.start = graph.actions(&setup.start);
        Self {
            member,
            parameters: &setup.parameters,
            exponent: None,
            lp: Box::new(|| Ok(setup.lp())),
        }
    }

    /// Any family, with the LP (P) of its MDP.
    fn of_family(setup: &'a FamilySetup, format: Format) -> Result<Self> {
        let FamilySetup { member, parameters, exponent, .. } = setup;
        format.model().iter().try_for_each(|&model| member.family.allow(model))?;
        let lp = Box::new(|| Ok(member.mdp(parameters).to_lp()?));
        Ok(Self { member: member.clone(), parameters, exponent: *exponent, lp })
    }

    fn title(&self, model: Model) -> String {
        let (title, parameters) = (self.member.title(model), self.parameters);
        match self.exponent {
            Some(e) => format!("{title}, with N = {} and epsilon = N^-{e}", parameters.base),
            None => format!("{title}, with {parameters}"),
        }
    }

    /// The file in a format that is no picture.
    fn write(&self, format: Format) -> Result<String> {
        let member = &self.member;
        let edges = |list: &[usize]| list.iter().map(|&it| member.edge_name(it) + "\n").collect();
        let mdp = |write: fn(&Member, &_) -> String| {
            let (title, text) =
                (self.title(Model::Mdp), write(member, &member.mdp(self.parameters)));
            format!("// {title}. The values are Rmax=? [ F \"sink\" ].\n{text}")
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
            Format::Latex => tables::as_latex(),
            _ => self.program(format, NamedProgram::primal)?,
        })
    }

    /// The LP or its dual, as `build` makes it.
    fn program(
        &self,
        format: Format,
        build: fn(&Member, Lp, String) -> NamedProgram,
    ) -> Result<String> {
        let write = match format {
            Format::Lp => NamedProgram::lp,
            Format::Mps => NamedProgram::mps,
            Format::Ine => NamedProgram::ine,
            _ => return Err(invalid!("only the formats lp, mps and ine have a dual")),
        };
        Ok(write(&build(&self.member, (self.lp)()?, self.title(Model::Lp))).join("\n") + "\n")
    }

    fn cube(&self) -> Result<String> {
        let Member { family, n, owned, .. } = &self.member;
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
        let survey = Survey::of(&(self.lp)()?).map_err(|error| match error {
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
            (0..*owned).map(|node| self.member.node_name(node)).format(" "),
            outmap.into_iter().enumerate().map(line).format("")
        ))
    }
}
