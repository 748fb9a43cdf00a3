//! The models in other tools' formats. Nothing is rounded.

use std::sync::Arc;

use itertools::Itertools;

use super::picture::Picture;
use super::program::Program;
use super::{drn, prism, tables};
use crate::check::{Target, Trace};
use crate::engine::cube::Survey;
use crate::error::{Result, invalid};
use crate::file::pgsolver::ParityGame;
use crate::{Model, Setup};

/// The greatest n whose cube is written out: it has 2^(5n−5) vertices.
const MAX_CUBE_N: usize = 4;

/// A file format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// G_n for PGSolver and Oink.
    Pgsolver,
    /// LP_n in the CPLEX LP format, with fractions p/q: an extension by QSopt_ex that most solvers refuse.
    Lp,
    /// LP_n in free MPS, with the same fractions.
    Mps,
    /// LP_n for lrs.
    Ine,
    /// M_n in the PRISM language.
    Prism,
    /// The outmap of A_n.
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
    /// The tables of the spec, printed and repaired, for LaTeX.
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
    let graph = &setup.graph;
    match format {
        Format::Pgsolver => {
            let labels = (0..).zip(graph.nodes.iter().map(|node| Some(node.to_string()))).collect();
            Ok(ParityGame { game: Arc::new(graph.member.game()), labels }.to_string())
        }
        Format::Lp | Format::Mps | Format::Ine => Program::primal(setup).write(format),
        Format::Prism => Ok(prism::write(setup)),
        Format::Cube => cube(setup),
        Format::Dot | Format::Svg | Format::Tikz => export_step(setup, format, 1),
        Format::Drn => Ok(drn::write(setup)),
        Format::Order => Ok(setup.order.iter().map(|edge| format!("{edge}\n")).collect()),
        Format::Start => Ok(setup.start.edges().map(|edge| format!("{edge}\n")).collect()),
        Format::Latex => Ok(tables::as_latex()),
    }
}

/// The dual of LP_n, in one of the three LP formats.
pub fn export_dual(setup: &Setup, format: Format) -> Result<String> {
    Program::dual(setup).write(format)
}

/// A picture of one step, as SVG, DOT or TikZ: of M_n for the models built from it, and else of
/// G_n. The step after the last switch shows the terminal strategy.
pub fn export_step(setup: &Setup, format: Format, step: impl Into<Target>) -> Result<String> {
    Ok(painter(format)?(&Picture::of(&Trace::seek(setup, step.into())?)))
}

/// A picture of the graph alone, without a strategy.
pub fn export_graph(setup: &Setup, format: Format) -> Result<String> {
    Ok(painter(format)?(&Picture::bare(setup)))
}

fn painter(format: Format) -> Result<fn(&Picture) -> String> {
    match format {
        Format::Svg => Ok(Picture::svg),
        Format::Dot => Ok(Picture::dot),
        Format::Tikz => Ok(Picture::tikz),
        _ => Err(invalid!("only the formats svg, dot and tikz show a step or the bare graph")),
    }
}

fn cube(setup: &Setup) -> Result<String> {
    let n = setup.n();
    if n > MAX_CUBE_N {
        return Err(invalid!(
            "the cube for n = {n} has 2^{} vertices, and the limit is n = {MAX_CUBE_N}; `trace \
             --model auso` gives the outgoing edges along the run",
            5 * (n - 1)
        ));
    }
    let orientation = Survey::of(&setup.lp())?.orientation;
    let bits = |mask: usize| (0..orientation.dimension).map(|k| mask >> k & 1).join("");
    let lines = orientation
        .outmap
        .iter()
        .enumerate()
        .map(|(vertex, &out)| format!("{} {}\n", bits(vertex), bits(out)));
    Ok(format!(
        "# The outmap of A_{n}, with {}: a vertex, then a 1 for each coordinate along which an \
         edge leaves it.\n# Coordinates, from the left: {}\n{}",
        setup.parameters,
        setup.graph.player_0().iter().format(" "),
        lines.format("")
    ))
}
