//! A library user's own cell, decided for every n.

use std::fmt::{self, Display, Formatter};

use super::goals::of_cell;
use super::plays::Judge;
use super::{Counterexample, DECIDER, Proof, decide, game, mdp, results};
use crate::error::{Result, invalid};
use crate::spec::notation::MIN_N;
use crate::spec::{Cell, Formula, Origin, Reading, Setting, Tables};
use crate::{Failure, Kind, Model};

/// What [`prove_cell`] found. It prints as a sentence, followed by any counterexample.
#[derive(Debug, Clone)]
pub struct CellProof {
    model: Model,
    holds: bool,
    counterexample: Option<Counterexample>,
}

impl CellProof {
    /// Whether the cell is right for every n ≥ 3.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// A case with the least n in which the cell is wrong, as the model's engine finds it. There
    /// is none if the cell holds, or if that n is past the engine's limit.
    pub fn counterexample(&self) -> Option<&Failure> {
        self.counterexample.as_ref()?.replay.as_ref()
    }
}

/// Decides whether, in every strategy that Figure 5 admits in `phase` and for every n ≥ 3, an
/// unchosen edge `kind`_i^`label` improves just if `cell` holds.
///
/// `model` is [`Model::Game`] or [`Model::Mdp`]. For the MDP, the verdict covers every whole N ≥ 2
/// and every ε ≤ 1/(4(R + 1)), where R = 1 + N + … + N^(2n).
pub fn prove_cell(
    model: Model,
    phase: u8,
    kind: Kind,
    label: u8,
    cell: &Formula,
) -> Result<CellProof> {
    let (tables, cell) =
        (Tables::new(Reading::Repaired), Cell::new(phase, kind, label, cell.clone()));
    let known = tables.cell(Setting::Game, (kind, cell.label), phase).filter(|_| label <= 1);
    match known.map(|known| known.origin) {
        None => {
            return Err(invalid!(
                "a cell has a phase from 1 to 5, a letter from a to e, and 0 or 1"
            ));
        }
        Some(Origin::AlwaysChosen) => {
            return Err(invalid!(
                "in phase {phase} every {} is chosen, so none improves",
                cell.edges()
            ));
        }
        Some(_) => {}
    }
    let support = match model {
        Model::Game => results::PLAYS_OF_THE_GAME,
        Model::Mdp => results::PLAYS_OF_THE_MDP,
        _ => return Err(invalid!("cells are proved for the models game and mdp, not for {model}")),
    };
    let goal = |judge: Judge| of_cell("own-cell".into(), &tables, &judge, &cell).about(model);
    let judge = Proof::of(&tables, &[support]).holds().then(|| match model {
        Model::Game => game::EncodedGame::new(&tables).map(|game| game.judge()),
        _ => mdp::judge(&tables),
    });
    let goal = judge.flatten().map(goal).ok_or_else(|| {
        invalid!("no cell can be decided while `cunningham prove` fails on the spec's tables")
    })?;
    let decision = decide(&DECIDER, &goal, &tables);
    Ok(CellProof { model, holds: decision.valid, counterexample: decision.counterexample })
}

impl Display for CellProof {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (&self.counterexample, self.model) {
            (Some(case), _) if case.replay.is_some() => write!(f, "Wrong, first at {case}"),
            (Some(case), _) => write!(f, "Not proved: the goal first fails at {case}"),
            (None, _) if !self.holds => writeln!(f, "Not proved."),
            (None, Model::Mdp) => {
                writeln!(f, "Proved for every n ≥ {MIN_N}, {}.", crate::spec::parameters::PROVED)
            }
            (None, _) => writeln!(f, "Proved for every n ≥ {MIN_N}."),
        }
    }
}
