//! What a layer knows of the family's table without knowing i or n.
//!
//! The class of layer i is the pair of its distances, i from the bottom and n − i from the top, each
//! counted up to a cap. A question about the table has the answer `None` where the class does not
//! settle it. So a cap that is too low cannot make the checker wrong: it makes it fail.

use itertools::Itertools;

use crate::length::data::Distance::{AtLeast, Exactly};
use crate::length::data::{
    Affine, Choice, Class, Entry, Fan, HERE, Level, Name, Owner, Slot, Span, Table,
};
use crate::spec::notation::family::Direction;

/// Where an entry leads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    Absent,
    Direct(Name),
    /// A fan is read as a ladder with a rung in each layer, and is entered at this one.
    Enters(Level),
}

/// What a ladder has in one layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rung {
    /// No node from here on.
    Beyond,
    /// No node here, but some further on.
    Gap,
    /// A node, and more further on.
    Inner,
    /// A node, and no more.
    Last,
}

/// An edge that is in no fan.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LocalEdge {
    pub label: usize,
    pub target: Name,
}

/// The number of a sweep, and that of a choice in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub sweep: usize,
    pub choice: usize,
}

/// "And", with the third answer `None` for "not settled".
fn both(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) }
}

/// The first item that passes the test or `Some(None)`, if that is settled.
fn first_match<A>(
    list: impl IntoIterator<Item = A>,
    test: impl Fn(&A) -> Option<bool>,
) -> Option<Option<A>> {
    for item in list {
        if test(&item)? {
            return Some(Some(item));
        }
    }
    Some(None)
}

/// The items that pass the test, if it is settled for all.
fn all_matches<A>(
    list: impl IntoIterator<Item = A>,
    test: impl Fn(&A) -> Option<bool>,
) -> Option<Vec<A>> {
    let mut matches = Vec::new();
    for item in list {
        if test(&item)? {
            matches.push(item);
        }
    }
    Some(matches)
}

pub fn is_bottom(class: Class) -> bool {
    class.from_bottom == Exactly(0)
}

pub fn is_top(class: Class) -> bool {
    class.from_top == Exactly(0)
}

/// The layer to which a ladder leads on from this one.
pub fn next_rung(way: Direction) -> Level {
    match way {
        Direction::Up => Level::IPlus(1),
        Direction::Down => Level::IPlus(-1),
    }
}

impl Table {
    pub fn lowest_layer(&self, letter: usize) -> Level {
        match self.rows.get(letter).map(|row| row.span) {
            Some(Span::Layers { first, .. }) => Level::Const(first.into()),
            Some(Span::Single) | None => Level::Const(0),
        }
    }

    pub fn highest_layer(&self, letter: usize) -> Level {
        match self.rows.get(letter).map(|row| row.span) {
            Some(Span::Layers { gap, .. }) => Level::NPlus(-i64::from(gap)),
            Some(Span::Single) | None => Level::Const(0),
        }
    }

    /// The layer of the letter's node that a layer speaks of: its own, or the single one.
    pub fn own_layer(&self, letter: usize) -> Level {
        if self.is_single(letter) { Level::Const(0) } else { HERE }
    }

    /// The slots of all letters of one owner.
    pub fn slots_of(&self, owner: Owner) -> impl Iterator<Item = Slot> {
        let letters = self.rows.iter().positions(move |row| row.owner == owner);
        letters.flat_map(|letter| self.slots(letter))
    }
}

/// The table as the layers of one class see it. In Coq these functions have `local_` before their
/// names.
#[derive(Clone, Copy)]
pub struct Local<'a> {
    pub table: &'a Table,
    pub class: Class,
}

/// Comparisons.
impl Local<'_> {
    /// Whether x ≤ y in every layer of the class. The difference changes by a fixed amount with each
    /// layer that is added below this one, and with each that is added above it.
    pub fn surely_le(self, x: Affine, y: Affine) -> bool {
        let per_above = y.per_n - x.per_n;
        let per_below = per_above + (y.per_i - x.per_i);
        let below = i64::from(self.class.from_bottom.least());
        let above = i64::from(self.class.from_top.least());
        let smallest = per_below * below + per_above * above + (y.constant - x.constant);
        let lacking = (self.table.least_n - below - above).max(0);
        let grows_by = |slope: i64| 0 <= slope && 0 <= smallest + slope * lacking;
        match (self.class.from_bottom, self.class.from_top) {
            (Exactly(_), Exactly(_)) => 0 <= smallest,
            (AtLeast(_), Exactly(_)) => grows_by(per_below),
            (Exactly(_), AtLeast(_)) => grows_by(per_above),
            (AtLeast(_), AtLeast(_)) => grows_by(per_below.min(per_above)),
        }
    }

    pub fn affine_le(self, x: Affine, y: Affine) -> Option<bool> {
        if self.surely_le(x, y) {
            Some(true)
        } else {
            self.surely_le(y.plus(1), x).then_some(false)
        }
    }

    pub fn le(self, x: Level, y: Level) -> Option<bool> {
        self.affine_le(x.into(), y.into())
    }

    pub fn eq(self, x: Level, y: Level) -> Option<bool> {
        both(self.le(x, y), self.le(y, x))
    }
}

/// Nodes and edges, with names in the place of nodes.
impl Local<'_> {
    pub fn is_node(self, Name { letter, layer }: Name) -> Option<bool> {
        if letter >= self.table.rows.len() {
            return Some(false);
        }
        let (lowest, highest) = (self.table.lowest_layer(letter), self.table.highest_layer(letter));
        both(self.le(lowest, layer), self.le(layer, highest))
    }

    /// Whether the letter has a node in this layer.
    pub fn is_here(self, letter: usize) -> Option<bool> {
        self.is_node(Name { letter, layer: HERE })
    }

    /// The owner of the letter's node in this layer. Where it has none, that is the sink.
    pub fn owner(self, letter: usize) -> Option<Owner> {
        Some(if self.is_here(letter)? { self.table.row_owner(letter) } else { Owner::Sink })
    }

    fn same(self, x: Name, y: Name) -> Option<bool> {
        if x.letter == y.letter { self.eq(x.layer, y.layer) } else { Some(false) }
    }

    /// What `name` stands for in `layer`.
    fn resolve(self, layer: Level, name: Name) -> Option<Name> {
        let named = |name: Name| Name { layer: name.layer.seen_from(layer), ..name };
        let alias = first_match(&self.table.aliases, |it| self.same(named(it.name), named(name)))?;
        Some(named(alias.map_or(name, |alias| alias.node)))
    }

    /// Whether the letter has a node in one of the layers from `low` to `high`.
    fn meets(self, letter: usize, low: Level, high: Level) -> Option<bool> {
        if letter >= self.table.rows.len() {
            return Some(false);
        }
        let (lowest, highest) = (self.table.lowest_layer(letter), self.table.highest_layer(letter));
        let neither_is_empty = both(self.le(low, high), self.le(lowest, highest));
        both(neither_is_empty, both(self.le(low, highest), self.le(lowest, high)))
    }

    /// Whether the ladder of a fan has a node from `layer` on. All nodes of a letter share one
    /// ladder, so its far end must not depend on i.
    fn has_rungs(self, fan: Fan, layer: Level) -> Option<bool> {
        match (fan.way, fan.lowest, fan.highest) {
            (Direction::Up, _, Level::IPlus(_)) | (Direction::Down, Level::IPlus(_), _) => None,
            (Direction::Up, _, highest) => self.meets(fan.letter, layer, highest),
            (Direction::Down, lowest, _) => self.meets(fan.letter, lowest, layer),
        }
    }

    pub fn rung(self, fan: Fan) -> Option<Rung> {
        Some(if !self.has_rungs(fan, HERE)? {
            Rung::Beyond
        } else if !self.is_here(fan.letter)? {
            Rung::Gap
        } else if self.has_rungs(fan, next_rung(fan.way))? {
            Rung::Inner
        } else {
            Rung::Last
        })
    }

    /// Where an entry leads from the node in its letter's own layer, if there is such a node.
    pub fn link(self, slot: Slot) -> Option<Link> {
        let layer = self.table.own_layer(slot.letter);
        Some(match self.table.entry_of(slot) {
            None => Link::Absent,
            Some(Entry::To(name)) => {
                let target = self.resolve(layer, name)?;
                if self.is_node(target)? { Link::Direct(target) } else { Link::Absent }
            }
            Some(Entry::Fan(fan)) => {
                let near = match fan.way {
                    Direction::Up => fan.lowest.seen_from(layer),
                    Direction::Down => fan.highest.seen_from(layer),
                };
                if self.has_rungs(fan, near)? { Link::Enters(near) } else { Link::Absent }
            }
        })
    }

    pub fn has_edge(self, slot: Slot) -> Option<bool> {
        Some(self.link(slot)? != Link::Absent)
    }

    /// All edges of that node, unless it has a fan.
    pub fn edges(self, letter: usize) -> Option<Vec<LocalEdge>> {
        let mut edges = Vec::new();
        for slot in self.table.slots(letter) {
            match self.link(slot)? {
                Link::Absent => {}
                Link::Direct(target) => edges.push(LocalEdge { label: slot.label, target }),
                Link::Enters(_) => return None,
            }
        }
        Some(edges)
    }

    /// Whether an edge of this slot stands in this layer. It is not settled if several may.
    pub fn stands(self, slot: Slot) -> Option<bool> {
        match self.table.entry_of(slot) {
            Some(Entry::Fan(fan)) if self.table.is_single(slot.letter) => {
                let [lowest, highest] =
                    [fan.lowest, fan.highest].map(|end| end.seen_from(Level::Const(0)));
                both(self.is_here(fan.letter), both(self.le(lowest, HERE), self.le(HERE, highest)))
            }
            Some(Entry::Fan(_)) => None,
            Some(Entry::To(_)) | None => both(self.is_here(slot.letter), self.has_edge(slot)),
        }
    }

    /// The edges of player 0 that stand in this layer.
    pub fn switches(self) -> Option<Vec<Slot>> {
        all_matches(self.table.slots_of(Owner::Player0), |&slot| self.stands(slot))
    }
}

/// The ordering and the start.
impl Local<'_> {
    fn speaks_of(self, letter: usize, choice: &Choice) -> Option<bool> {
        if choice.letter != letter {
            return Some(false);
        }
        let own = self.table.own_layer(letter);
        choice.layer.map_or(Some(true), |layer| self.eq(own, layer.seen_from(own)))
    }

    fn lists(self, slot: Slot, choice: &Choice) -> Option<bool> {
        if slot != choice.slot() {
            return Some(false);
        }
        let others = self.table.ordered_choices().filter(|other| choice.overrides(other));
        let moved = first_match(others, |other| self.speaks_of(slot.letter, other));
        both(self.speaks_of(slot.letter, choice), moved.map(|found| found.is_none()))
    }

    /// Where the ordering has the edge that stands in this slot, if it has it exactly once.
    pub fn place(self, slot: Slot) -> Option<Place> {
        let sweeps = &self.table.sweeps;
        let places = sweeps.iter().enumerate().flat_map(|(sweep, own)| {
            (0..own.choices.len()).map(move |choice| Place { sweep, choice })
        });
        let lists = |place: &Place| self.lists(slot, &sweeps[place.sweep].choices[place.choice]);
        all_matches(places, lists)?.into_iter().exactly_one().ok()
    }

    /// The label of the first edge of player 0's node in this layer, or 0 if she has none.
    pub fn start(self, letter: usize) -> Option<usize> {
        if self.owner(letter)? != Owner::Player0 {
            return Some(0);
        }
        let any_edge = |slot: Slot| Choice { letter, layer: None, label: slot.label };
        let choices =
            self.table.starts.iter().rev().copied().chain(self.table.slots(letter).map(any_edge));
        let gives = |choice: &Choice| {
            let has_edge = self.has_edge(Slot { letter, label: choice.label });
            both(self.speaks_of(letter, choice), has_edge)
        };
        Some(first_match(choices, gives)??.label)
    }
}
