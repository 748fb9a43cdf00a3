//! Where each letter stands within its layer.
//!
//! All layers look alike, and the single nodes stand in a band above the last. An edge that would
//! pass many layers ends at a copy of its target, beside its start, and a fan ends at one copy for
//! all its targets. That leaves one small pattern to choose,
//! and a seeded local search looks for one with short edges that seldom cross.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;

use super::geometry::{Point, cheapest};
use crate::engine::random::Sampler;
use crate::family::Member;
use crate::spec::notation::family::Letter;
use crate::spec::notation::level::Anchor;
use crate::spec::notation::unfold::Site;

/// The distances of the grid on which figures stand, and the room above and below them in a band.
const GRID: Point = Point(46.0, 38.0);
pub const PADDING: f64 = 44.0;
/// The search starts afresh this often, and each time tries this many moves for each figure.
const ATTEMPTS: u64 = 6;
const MOVES: usize = 2500;
/// A large family gets fewer moves, so that moves times blemishes stays below this.
const MAX_WORK: usize = 200_000_000;
/// The pattern is chosen for this n where it can be, so that it is the same for every n.
const TYPICAL_N: usize = 5;
/// Else it is chosen for this n, by which all kinds of layer have appeared.
const LARGE_N: usize = 28;

/// What has one place in the pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Figure {
    Node(Letter),
    /// A copy of a node of this letter. A band may have copies of several, which `rank` tells apart.
    Copy {
        letter: Letter,
        rank: usize,
        is_on_top: bool,
    },
    /// One copy that stands for all targets of a fan, which is this entry of a letter's row.
    Fan {
        from: Letter,
        label: u8,
    },
}

/// One appearance of a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Appearance {
    pub node: usize,
    /// For the copy of a fan's targets, the lowest and the highest of their layers.
    pub layers: Option<(usize, usize)>,
    /// From 1 for the lowest layer. The single nodes have the last.
    pub band: usize,
    figure: Figure,
}

impl Appearance {
    pub fn is_copy(&self) -> bool {
        !matches!(self.figure, Figure::Node(_))
    }
}

/// The nodes of a member and then their copies, and between which of them each edge runs.
pub struct Sketch {
    pub appearances: Vec<Appearance>,
    pub edges: Vec<[usize; 2]>,
}

/// The number of a member's layers, each of which has a band.
pub fn layer_count(member: &Member) -> usize {
    member.n + 1 - member.family.first_layer()
}

impl Sketch {
    pub fn of(member: &Member) -> Self {
        let (family, top) = (&member.family, layer_count(member) + 1);
        let shown = |(node, site): (usize, &Site)| {
            let is_single = family.row(site.letter).layers.is_none();
            let band = if is_single { top } else { site.layer + 1 - family.first_layer() };
            Appearance { node, layers: None, band, figure: Figure::Node(site.letter) }
        };
        let appearances = member.nodes.iter().enumerate().map(shown).collect();
        let mut sketch = Self { appearances, edges: Vec::new() };
        for (from, labels) in member.labels.iter().enumerate() {
            let mut place = 0;
            for (count, _) in labels.iter().dedup_with_count() {
                let to = sketch.end_of(member, from, place..place + count);
                sketch.edges.extend(std::iter::repeat_n([from, to], count));
                place += count;
            }
        }
        sketch
    }

    /// The appearance at which the edges of one entry end. They have these `places` at `from`.
    fn end_of(&mut self, member: &Member, from: usize, places: Range<usize>) -> usize {
        let (entry, label) = (member.entry(from, places.start), member.labels[from][places.start]);
        let targets = &member.successors[from][places];
        let (node, band) = (targets[0], self.appearances[from].band);
        let (letter, is_on_top) = (member.nodes[node].letter, band > layer_count(member));
        if entry.fan_end.is_some() {
            let layers = targets.iter().map(|&it| member.nodes[it].layer).minmax().into_option();
            let figure = Figure::Fan { from: member.nodes[from].letter, label };
            self.appearances.push(Appearance { node, layers, band, figure });
            return self.appearances.len() - 1;
        }
        // An edge that leaves every layer for one node is drawn alike in all of them.
        let reach = usize::from(is_on_top || entry.name.level.anchor == Anchor::I);
        if band.abs_diff(self.appearances[node].band) <= reach {
            return node;
        }
        let is_akin = |it: &Appearance| {
            it.band == band
                && matches!(it.figure, Figure::Copy { letter: other, .. } if other == letter)
        };
        self.appearances.iter().position(|it| is_akin(it) && it.node == node).unwrap_or_else(|| {
            let rank = self.appearances.iter().filter(|it| is_akin(it)).count();
            let figure = Figure::Copy { letter, rank, is_on_top };
            self.appearances.push(Appearance { node, layers: None, band, figure });
            self.appearances.len() - 1
        })
    }

    fn figures(&self) -> Vec<Figure> {
        self.appearances.iter().map(|shown| shown.figure).sorted().dedup().collect()
    }
}

/// A figure's number, and its band as counted from that of some other figure.
type Spot = (usize, i32);

/// Something that can make a pattern hard to read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Blemish {
    /// Two figures that are too close.
    Crowding([Spot; 2]),
    /// An edge that is long or slanted, or too short if there is one back as well.
    Length([Spot; 2], bool),
    /// A figure in the way of an edge.
    Obstacle([Spot; 3]),
    /// Two edges that meet the first figure at a narrow angle.
    Wedge([Spot; 3]),
    /// Two edges that cross.
    Crossing([Spot; 4]),
}

impl Blemish {
    fn spots(&self) -> &[Spot] {
        match self {
            Self::Crowding(spots) | Self::Length(spots, _) => spots,
            Self::Obstacle(spots) | Self::Wedge(spots) => spots,
            Self::Crossing(spots) => spots,
        }
    }

    fn cost(self, at: impl Fn(Spot) -> Point) -> f64 {
        match self {
            Self::Crowding([a, b]) => {
                let distance = (at(a) - at(b)).length();
                if distance < 80.0 { 30.0 - distance / 8.0 } else { 0.0 }
            }
            Self::Length([a, b], is_two_way) => {
                let line = at(b) - at(a);
                let slant = if line.0 == 0.0 || line.1 == 0.0 { 0.0 } else { 0.3 };
                let squeeze = if is_two_way && line.length() < 110.0 { 4.0 } else { 0.0 };
                line.length() / 90.0 + line.dot(line) / 90_000.0 + slant + squeeze
            }
            Self::Obstacle([a, b, figure]) => {
                let distance = at(figure).distance_from(at(a), at(b));
                if distance < 42.0 { (48.0 - distance) / 5.0 } else { 0.0 }
            }
            Self::Wedge([tip, a, b]) => {
                let cosine = (at(a) - at(tip)).unit().dot((at(b) - at(tip)).unit());
                (cosine - 0.75).max(0.0) * 8.0
            }
            Self::Crossing([a, b, c, d]) => {
                let (a, b, c, d) = (at(a), at(b), at(c), at(d));
                let parts = |p: Point, q: Point, r: Point, s: Point| {
                    (q - p).turned().dot(r - p) * (q - p).turned().dot(s - p) < 0.0
                };
                if parts(a, b, c, d) && parts(c, d, a, b) { 7.0 } else { 0.0 }
            }
        }
    }
}

/// Blemishes, each with the number of its occurrences.
type Blemishes = Vec<(usize, Blemish)>;

/// Each blemish that `sketch` can have.
fn blemishes(sketch: &Sketch, figures: &[Figure]) -> Blemishes {
    let band = |shown: usize| sketch.appearances[shown].band as i32;
    // Counted from the first one's band, a blemish is the same in each layer.
    let spot = |shown: usize, first: usize| {
        (
            figures.partition_point(|&it| it < sketch.appearances[shown].figure),
            band(shown) - band(first),
        )
    };
    let appearances = 0..sketch.appearances.len();
    let neighbours = appearances.clone().array_combinations().filter(|&[a, b]| band(a) == band(b));
    let mut found =
        neighbours.map(|[a, b]| Blemish::Crowding([spot(a, a), spot(b, a)])).collect_vec();
    let lines = sketch.edges.iter().filter(|[a, b]| a != b).map(|&[a, b]| [a.min(b), a.max(b)]);
    let lines = lines.sorted().dedup_with_count().collect_vec();
    for (index, &(count, [a, b])) in lines.iter().enumerate() {
        let is_near = |shown: usize| band(shown) == band(a) || band(shown) == band(b);
        let is_other = |&shown: &usize| shown != a && shown != b;
        found.push(Blemish::Length([a, b].map(|it| spot(it, a)), count > 1));
        for shown in appearances.clone().filter(is_other).filter(|&it| is_near(it)) {
            found.push(Blemish::Obstacle([a, b, shown].map(|it| spot(it, a))));
        }
        for &(_, [c, d]) in &lines[..index] {
            if is_other(&c) && is_other(&d) && (is_near(c) || is_near(d)) {
                found.push(Blemish::Crossing([a, b, c, d].map(|it| spot(it, a))));
            } else if let Some(tip) = [c, d].into_iter().find(|it| !is_other(it)) {
                found.push(Blemish::Wedge([tip, a + b - tip, c + d - tip].map(|it| spot(it, tip))));
            }
        }
    }
    found.into_iter().sorted().dedup_with_count().collect()
}

/// The place of each figure in a band.
#[derive(Clone)]
pub struct Pattern {
    figures: Vec<Figure>,
    places: Vec<Point>,
    pub band_height: f64,
}

impl Pattern {
    /// A readable pattern for `sketch`, which is that of `member`.
    pub fn choose(member: &Member, sketch: &Sketch) -> Self {
        let sizes = [TYPICAL_N.max(member.family.least_n), member.n.min(LARGE_N)];
        let typical = sizes.into_iter().flat_map(|n| Member::new(member.family.clone(), n));
        let is_enough = |it: &Sketch| {
            let theirs = it.figures();
            sketch.figures().iter().all(|figure| theirs.contains(figure))
        };
        let typical = typical.map(|it| Sketch::of(&it)).find(is_enough);
        let sketch = typical.as_ref().unwrap_or(sketch);
        let figures = sketch.figures();
        let blemishes = blemishes(sketch, &figures);
        let fullest =
            sketch.appearances.iter().counts_by(|it| it.band).into_values().max().unwrap_or(1);
        let rows = (fullest / 2 + 1).clamp(1, 10);
        let grid = (fullest * 7 / (rows + 2) + 2, rows);
        let band_height = GRID.1 * (rows - 1) as f64 + 2.0 * PADDING;
        let blank = Self { places: vec![Point(0.0, 0.0); figures.len()], figures, band_height };
        // A page draws one family many times, and the search takes longer than all the rest.
        static LAST: Mutex<Option<(Blemishes, Pattern)>> = Mutex::new(None);
        let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last.take().filter(|it| it.0 == blemishes && it.1.figures == blank.figures);
        let search = || {
            let attempts = (0..ATTEMPTS).map(|seed| blank.clone().improved(&blemishes, grid, seed));
            cheapest(attempts, |pattern| pattern.cost(&blemishes))
        };
        let pattern = known.map_or_else(search, |it| it.1);
        last.insert((blemishes, pattern)).1.clone()
    }

    /// Where a node or copy stands, when the band above so many `layers` begins at the height 0.
    pub fn place(&self, shown: &Appearance, layers: usize) -> Point {
        let figure = self.figures.partition_point(|&it| it < shown.figure);
        self.at((figure, shown.band as i32 - layers as i32 - 1))
    }

    fn at(&self, (figure, band): Spot) -> Point {
        self.places[figure] + Point(0.0, PADDING - f64::from(band) * self.band_height)
    }

    fn cost(&self, blemishes: &[(usize, Blemish)]) -> f64 {
        blemishes.iter().map(|(count, it)| *count as f64 * it.cost(|spot| self.at(spot))).sum()
    }

    /// Moves and swaps figures on a grid of this many columns and rows. A change for the worse is
    /// kept if it is below a threshold, which falls to 0.
    fn improved(mut self, blemishes: &[(usize, Blemish)], grid: (usize, usize), seed: u64) -> Self {
        let (mut random, count) = (Sampler::new(seed), self.figures.len());
        let mut below = |bound: usize| random.number(0..=bound - 1);
        let involving = |figure| {
            let involves =
                |it: &&(usize, Blemish)| it.1.spots().iter().any(|spot| spot.0 == figure);
            blemishes.iter().filter(involves).copied().collect_vec()
        };
        let involving = (0..count).map(involving).collect_vec();
        let crowdings = involving
            .iter()
            .map(|list| list.partition_point(|it| matches!(it.1, Blemish::Crowding(_))))
            .collect_vec();
        let all_moves = (MOVES * count).min(MAX_WORK / blemishes.len().max(1));
        let mut trial = self.clone();
        for moves_left in (0..all_moves).rev() {
            let (figure, other) = (below(count), below(count));
            let free = Point(GRID.0 * below(grid.0) as f64, GRID.1 * below(grid.1) as f64);
            // Most places are taken, and that is quickly seen.
            trial.places[figure] = free;
            let is_crowded = trial.cost(&involving[figure][..crowdings[figure]]) > 0.0;
            trial.places[figure] = self.places[figure];
            let moves = match moves_left % 8 {
                0 => vec![(figure, self.places[other]), (other, self.places[figure])],
                _ if is_crowded => continue,
                _ => vec![(figure, free)],
            };
            let mut worsening = 0.0;
            for (figure, place) in moves {
                worsening -= trial.cost(&involving[figure]);
                trial.places[figure] = place;
                worsening += trial.cost(&involving[figure]);
            }
            match worsening < 120.0 * (moves_left * below(100)) as f64 / (100 * all_moves) as f64 {
                true => self.places.copy_from_slice(&trial.places),
                false => trial.places.copy_from_slice(&self.places),
            }
        }
        self
    }
}
