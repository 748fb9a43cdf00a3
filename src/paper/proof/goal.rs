//! What a goal is: a statement that the automata decide for every n.

use super::ws1s::Logic;
use crate::Model;
use crate::spec::Cell;

/// For all values of the free variables, the hypothesis implies the conclusion.
pub struct Goal {
    pub id: String,
    pub model: Model,
    pub statement: String,
    pub hypothesis: Logic,
    pub conclusion: Logic,
    pub subject: Subject,
}

/// What a goal is about, as far as an engine can replay a counterexample.
pub enum Subject {
    Cell(Cell),
    Program,
    Other,
}

impl Goal {
    pub fn new(
        id: impl Into<String>,
        statement: impl Into<String>,
        hypothesis: Logic,
        conclusion: Logic,
    ) -> Self {
        let (id, statement) = (id.into(), statement.into());
        Self { id, model: Model::Game, statement, hypothesis, conclusion, subject: Subject::Other }
    }

    /// The same goal, for a model other than the game.
    pub fn about(self, model: Model) -> Self {
        Self { model, ..self }
    }
}
