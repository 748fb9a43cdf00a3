//! Formulas of WS1S.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{Add, BitAnd, BitOr, Not};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A variable for a number or a finite set of numbers. Diagrams test lower tracks first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var {
    pub(super) track: u8,
    pub(super) is_set: bool,
    pub(super) name: &'static str,
}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.track.hash(state);
    }
}

impl Var {
    /// A number on a track below 64 that no other variable has.
    pub const fn number(track: u8, name: &'static str) -> Self {
        assert!(track < 64);
        Self { track, is_set: false, name }
    }

    /// A set on a track below 64 that no other variable has.
    pub const fn set(track: u8, name: &'static str) -> Self {
        Self { is_set: true, ..Self::number(track, name) }
    }

    /// The variable's bit in a letter.
    pub fn bit(self) -> u64 {
        1 << self.track
    }

    /// `element` is in this set.
    pub fn has(self, element: impl Into<Term>) -> Logic {
        Logic::new(Syntax::Atom(Atom::Member(element.into(), self)))
    }
}

/// A constant, or a number variable plus a constant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term {
    pub(super) var: Option<Var>,
    pub(super) offset: usize,
}

impl From<Var> for Term {
    fn from(var: Var) -> Self {
        Self { var: Some(var), offset: 0 }
    }
}

impl From<usize> for Term {
    fn from(offset: usize) -> Self {
        Self { var: None, offset }
    }
}

impl Add<usize> for Term {
    type Output = Term;
    fn add(self, more: usize) -> Term {
        Self { offset: self.offset + more, ..self }
    }
}

impl Add<usize> for Var {
    type Output = Term;
    fn add(self, more: usize) -> Term {
        Term::from(self) + more
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Member(Term, Var),
    Less(Term, Term),
    Equal(Term, Term),
}

impl Atom {
    /// The variables, in the order of their tracks.
    pub fn vars(self) -> Vec<Var> {
        let pair = match self {
            Self::Member(x, set) => [x.var, Some(set)],
            Self::Less(x, y) | Self::Equal(x, y) => [x.var, y.var],
        };
        pair.into_iter().flatten().sorted().dedup().collect()
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Syntax {
    Constant(bool),
    Atom(Atom),
    Not(Logic),
    /// Products are taken from the left, so a strong first part keeps them small.
    And(Vec<Logic>),
    Or(Vec<Logic>),
    Iff([Logic; 2]),
    Exists(Vec<Var>, Logic),
    /// A subformula that is printed once, under this name.
    Named(String, Logic),
}

#[derive(Debug)]
struct Inner {
    free: Vec<Var>,
    shape: Syntax,
}

/// A formula. Each is stored once, so copies are cheap and equal formulas have one address.
#[derive(Debug, Clone)]
pub struct Logic(Arc<Inner>);

/// In several parts, so that threads seldom wait for each other.
static STORED: LazyLock<[Mutex<FxHashMap<Syntax, Logic>>; 31]> = LazyLock::new(Default::default);

impl PartialEq for Logic {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Logic {}

impl Hash for Logic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl Syntax {
    pub fn parts(&self) -> &[Logic] {
        match self {
            Self::Constant(_) | Self::Atom(_) => &[],
            Self::Not(body) | Self::Exists(_, body) | Self::Named(_, body) => {
                std::slice::from_ref(body)
            }
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Iff(parts) => parts,
        }
    }
}

impl Logic {
    fn new(shape: Syntax) -> Self {
        let store = |shape: &Syntax| {
            let inside = shape.parts().iter().flat_map(Logic::free).copied().sorted().dedup();
            let free = match shape {
                Syntax::Atom(atom) => atom.vars(),
                Syntax::Exists(bound, _) => inside.filter(|var| !bound.contains(var)).collect(),
                _ => inside.collect(),
            };
            Self(Arc::new(Inner { free, shape: shape.clone() }))
        };
        let part = FxBuildHasher.hash_one(&shape) % STORED.len() as u64;
        let mut stored = STORED[part as usize].lock().unwrap_or_else(PoisonError::into_inner);
        stored.entry(shape).or_insert_with_key(store).clone()
    }

    pub(super) fn syntax(&self) -> &Syntax {
        &self.0.shape
    }

    /// The free variables, in the order of their tracks.
    pub fn free(&self) -> &[Var] {
        &self.0.free
    }

    /// True or false.
    pub fn constant(truth: bool) -> Self {
        Self::new(Syntax::Constant(truth))
    }

    /// x < y.
    pub fn less(x: impl Into<Term>, y: impl Into<Term>) -> Self {
        Self::new(Syntax::Atom(Atom::Less(x.into(), y.into())))
    }

    /// x ≤ y.
    pub fn at_most(x: impl Into<Term>, y: impl Into<Term>) -> Self {
        !Self::less(y, x)
    }

    /// x = y.
    pub fn equal(x: impl Into<Term>, y: impl Into<Term>) -> Self {
        Self::new(Syntax::Atom(Atom::Equal(x.into(), y.into())))
    }

    /// The conjunction of `parts`.
    pub fn all(parts: impl IntoIterator<Item = Logic>) -> Self {
        Self::connect(parts, true, Syntax::And)
    }

    /// The disjunction of `parts`.
    pub fn any(parts: impl IntoIterator<Item = Logic>) -> Self {
        Self::connect(parts, false, Syntax::Or)
    }

    fn connect(
        parts: impl IntoIterator<Item = Logic>,
        neutral: bool,
        shape: fn(Vec<Logic>) -> Syntax,
    ) -> Self {
        let mut parts = parts
            .into_iter()
            .filter(|part| *part.syntax() != Syntax::Constant(neutral))
            .collect_vec();
        if parts.iter().any(|part| *part.syntax() == Syntax::Constant(!neutral)) {
            Self::constant(!neutral)
        } else if parts.len() > 1 {
            Self::new(shape(parts))
        } else {
            parts.pop().unwrap_or_else(|| Self::constant(neutral))
        }
    }

    /// If this, then `conclusion`.
    pub fn implies(self, conclusion: Logic) -> Self {
        !self | conclusion
    }

    /// This just if `other`.
    pub fn iff(self, other: Logic) -> Self {
        Self::new(Syntax::Iff([self, other]))
    }

    /// `body` holds for some values of `vars`.
    pub fn exists(vars: &[Var], body: Logic) -> Self {
        let vars =
            vars.iter().copied().filter(|var| body.free().contains(var)).unique().collect_vec();
        if vars.is_empty() { body } else { Self::new(Syntax::Exists(vars, body)) }
    }

    /// `body` holds for all values of `var`.
    pub fn for_all(var: Var, body: Logic) -> Self {
        !Self::exists(&[var], !body)
    }

    /// The same formula, with a name made of letters, digits and underscores.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self::new(Syntax::Named(name.into(), self))
    }
}

impl Not for Logic {
    type Output = Logic;
    fn not(self) -> Logic {
        match self.syntax() {
            Syntax::Constant(truth) => Self::constant(!truth),
            Syntax::Not(body) => body.clone(),
            _ => Self::new(Syntax::Not(self)),
        }
    }
}

impl BitAnd for Logic {
    type Output = Logic;
    fn bitand(self, other: Logic) -> Logic {
        Self::all([self, other])
    }
}

impl BitOr for Logic {
    type Output = Logic;
    fn bitor(self, other: Logic) -> Logic {
        Self::any([self, other])
    }
}
