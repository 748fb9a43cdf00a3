//! Compiles the spec's cells, and the columns of Figure 5, to WS1S.

use super::variables::{COUNTER, J, K, MU, N, NU, P, SIGMA, X};
use super::ws1s::{Logic, Term, Var};
use crate::spec::notation::family::{Choice, Family};
use crate::spec::notation::formula::{IndexName, Relation, Shape, Source, Word};
use crate::spec::notation::level::{Anchor, Level};
use crate::spec::notation::{Kind, MIN_N, Span};
use crate::spec::{Bit, Formula, Index, Tables};

/// `layer` and `level`, as seen from layer `i`, each with the same number added so that neither
/// side has a subtraction.
fn sides(layer: Term, level: Level, i: Term) -> (Term, Term) {
    let origin = match level.anchor {
        Anchor::Zero => 0.into(),
        Anchor::I => i,
        Anchor::N => N.into(),
    };
    (layer + level.offset.min(0).unsigned_abs(), origin + level.offset.max(0).unsigned_abs())
}

/// `layer` is `level`, as seen from layer `i`.
pub fn is_at(layer: Var, level: Level, i: impl Into<Term>) -> Logic {
    let (layer, level) = sides(layer.into(), level, i.into());
    Logic::equal(layer, level)
}

/// `layer` lies in `span`, as seen from layer `i`.
pub fn is_in(layer: impl Into<Term>, span: Span, i: impl Into<Term>) -> Logic {
    let (layer, i) = (layer.into(), i.into());
    let [(above, first), (below, last)] = [span.first, span.last].map(|end| sides(layer, end, i));
    Logic::at_most(first, above) & Logic::at_most(below, last)
}

/// There is a node of `kind` in this layer.
pub fn exists(family: &Family, kind: Kind, layer: impl Into<Term>) -> Logic {
    is_in(layer, family.span(kind), 0)
}

/// σ takes the edge `kind`_layer^`label`, which exists.
pub fn chooses(family: &Family, kind: Kind, label: bool, layer: impl Into<Term>) -> Logic {
    let layer = layer.into();
    match SIGMA.get(kind as usize) {
        Some(ones) => exists(family, kind, layer) & ones.has(layer).iff(Logic::constant(label)),
        None => Logic::constant(false),
    }
}

/// `holds` is true of every node of player 0, whose layer is the variable p.
pub fn at_every_node(family: &Family, holds: impl Fn(Kind) -> Logic) -> Logic {
    Logic::all(
        Kind::PLAYER_0.map(|kind| Logic::for_all(P, exists(family, kind, P).implies(holds(kind)))),
    )
}

/// n ≥ 3.
pub fn is_size() -> Logic {
    Logic::at_most(MIN_N, N)
}

/// n ≥ 3, and the sets of σ hold nodes only.
pub fn is_strategy(family: &Family) -> Logic {
    let inside = |kind: Kind| {
        Logic::for_all(P, SIGMA[kind as usize].has(P).implies(exists(family, kind, P)))
    };
    (is_size() & Logic::all(Kind::PLAYER_0.map(inside))).named("is_strategy")
}

/// σ is the strategy that `choices` describe.
pub fn is_described_by(family: &Family, choices: &[Choice]) -> Logic {
    let fits = |kind: Kind| {
        let own = choices.iter().filter(|choice| choice.letter == kind.into());
        let takes_edge_1 = own.fold(Logic::constant(false), |earlier, choice| {
            let is_meant = Logic::all(choice.layer.map(|level| is_at(P, level, 0)));
            if choice.label == 1 { earlier | is_meant } else { earlier & !is_meant }
        });
        SIGMA[kind as usize].has(P).iff(takes_edge_1)
    };
    is_strategy(family) & at_every_node(family, fits)
}

/// `layer` is one of 1, …, n.
pub fn is_layer(layer: Var) -> Logic {
    Logic::at_most(1, layer) & Logic::at_most(layer, N)
}

/// `counter` has n bits and lies strictly between 0…0 and 1…1.
pub fn is_running(counter: Var) -> Logic {
    let some = |bit: Logic| Logic::exists(&[X], is_layer(X) & bit);
    let fits = Logic::for_all(X, counter.has(X).implies(is_layer(X)));
    Logic::all([fits, some(counter.has(X)), some(!counter.has(X))]).named("is_running")
}

/// What the letters of a cell stand for. The letter j is always the variable j.
#[derive(Debug, Clone, Copy)]
pub struct Scope<'a> {
    pub family: &'a Family,
    pub counter: Var,
    pub i: Var,
    pub phase: u8,
    pub stage: u8,
}

impl<'a> Scope<'a> {
    pub fn new(family: &'a Family, counter: Var, i: Var, phase: u8) -> Self {
        Self { family, counter, i, phase, stage: 1 }
    }

    /// The cell holds.
    pub fn holds(self, formula: &Formula) -> Logic {
        self.define_letters(self.formula(formula))
    }

    /// The bit has this value.
    pub fn has_value(self, bit: &Bit, value: bool) -> Logic {
        self.define_letters(self.bit(bit, value))
    }

    /// Binds k, μ and ν where `body` uses them. The counter must not be zero if it uses ν.
    fn define_letters(self, body: Logic) -> Logic {
        let bind = |var: Var, definition: Logic, body: Logic| match body.free().contains(&var) {
            true => Logic::exists(&[var], definition & body),
            false => body,
        };
        let least = |var: Var, test: &dyn Fn(Var) -> Logic| {
            test(var) & !Logic::exists(&[X], Logic::less(X, var) & test(X))
        };
        let k_candidate = |at: Var| {
            let differs = SIGMA[Kind::A as usize].has(at).iff(!self.word(Word::Next, at.into()));
            Logic::equal(at, 1) | exists(self.family, Kind::A, at) & differs
        };
        let k = k_candidate(K) & !Logic::exists(&[X], Logic::less(K, X) & k_candidate(X));
        let body = bind(K, k.named("is_k"), body);
        let body = bind(NU, least(NU, &|at| self.counter.has(at)).named("is_nu"), body);
        bind(
            MU,
            least(MU, &|at| Logic::at_most(1, at) & !self.counter.has(at)).named("is_mu"),
            body,
        )
    }

    fn index(self, index: Index) -> Term {
        let var = match index.letter {
            IndexName::I => self.i,
            IndexName::J => J,
            IndexName::K => K,
            IndexName::Mu => MU,
            IndexName::Nu => NU,
        };
        var + usize::from(index.offset)
    }

    fn word(self, word: Word, at: Term) -> Logic {
        match word {
            Word::Current => self.counter.has(at),
            Word::WithMu => Logic::equal(at, MU) | self.counter.has(at),
            Word::Next => Logic::equal(at, MU) | Logic::less(MU, at) & self.counter.has(at),
        }
    }

    fn bit(self, bit: &Bit, value: bool) -> Logic {
        let is_one = match &bit.0 {
            Source::Sigma(kind, index) => {
                return chooses(self.family, *kind, value, self.index(*index));
            }
            Source::Constant(one) => Logic::constant(*one),
            Source::Counter(word, index) => self.word(*word, self.index(*index)),
            Source::Indicator(condition) => self.formula(condition),
            Source::Cases(parts) => {
                let condition = self.formula(&parts.0);
                condition.clone() & self.bit(&parts.1, true) | !condition & self.bit(&parts.2, true)
            }
        };
        if value { is_one } else { !is_one }
    }

    fn formula(self, formula: &Formula) -> Logic {
        match &formula.0 {
            Shape::Constant(truth) => Logic::constant(*truth),
            Shape::Same(x, y) => {
                Logic::any([false, true].map(|value| self.bit(x, value) & self.bit(y, value)))
            }
            &Shape::Compare(x, relation, y) => {
                let (x, y) = (self.index(x), self.index(y));
                match relation {
                    Relation::Below => Logic::less(x, y),
                    Relation::AtMost => Logic::at_most(x, y),
                    Relation::Equal => Logic::equal(x, y),
                    Relation::AtLeast => Logic::at_most(y, x),
                    Relation::Above => Logic::less(y, x),
                }
            }
            Shape::StageAbove(stage) => Logic::constant(self.stage > *stage),
            Shape::Phase(phase) => Logic::constant(self.phase == *phase),
            &Shape::IfExists(kind, index, value) => {
                !chooses(self.family, kind, !value, self.index(index))
            }
            &Shape::SomeBelow(kind, value) => {
                Logic::exists(&[X], Logic::less(X, self.i) & chooses(self.family, kind, value, X))
            }
            Shape::Not(body) => !self.formula(body),
            Shape::And(parts) => Logic::all(parts.iter().map(|part| self.formula(part))),
            Shape::Or(parts) => Logic::any(parts.iter().map(|part| self.formula(part))),
        }
    }

    /// Figure 5's j is μ.
    pub fn j_is_mu(self) -> Logic {
        self.define_letters(Logic::equal(J, MU))
    }
}

/// `after` is the successor of the counter `before`.
pub fn is_successor(family: &Family, before: Var, after: Var) -> Logic {
    let next =
        Scope::new(family, before, P, 0).has_value(&crate::spec::b_plus(crate::spec::I), true);
    Logic::for_all(P, after.has(P).iff(next)).named("is_successor")
}

/// σ is in this phase's column of Figure 5, with a counter at which the run makes switches.
pub fn in_column(tables: &Tables, phase: u8) -> Logic {
    let family = &*tables.family;
    let (column, scope) = (tables.column(phase), Scope::new(family, COUNTER, P, phase));
    let fits = |stage| {
        at_every_node(family, |kind| {
            let is_sigma = |bit| {
                SIGMA[kind as usize].has(P).iff(Scope { stage, ..scope }.has_value(bit, true))
            };
            Logic::any(column.cells[kind as usize].iter().map(is_sigma))
        })
    };
    let range = column
        .frontier
        .iter()
        .map(|range| Logic::at_most(1, J) & Logic::at_most(J, N + 1) & scope.holds(range));
    let base = is_strategy(family) & is_running(COUNTER) & Logic::all(range);
    Logic::exists(&[J], Logic::any((1..=column.stages).map(|stage| base.clone() & fits(stage))))
        .named(format!("in_phase_{phase}"))
}
