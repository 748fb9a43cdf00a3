//! Finds why no rival has entered less often than the marked edge.
//!
//! Two copies of the counter read a word, with the registers u for the mark and v for a rival. Each
//! race gets a polygon that holds all its points (u, v), with sides in a few fixed directions. One
//! bound on v − u would be too weak: a rival may fall behind without limit, and still win because
//! its register grows faster. Then only the sides that the goal rests on are kept.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use num_integer::Integer;
use rustc_hash::FxBuildHasher;

use crate::length::allowance::{Limit, Meter};
use crate::length::check::counter::laps;
use crate::length::check::histories::Readings;
use crate::length::data::{Bound, Counter, Race, RaceAt};

/// How many directions there are between −u and v, and how large their factors may be.
const MOST_SLANTS: usize = 24;
const GREATEST_FACTOR: i128 = 256;
/// A side that recedes by more than so many entries for each register is given up, so that the
/// search ends.
const PATIENCE: i128 = 64;

/// The sum `of_mark`·u + `of_rival`·v.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Form {
    of_mark: i128,
    of_rival: i128,
}

const GOAL: Form = Form { of_mark: -1, of_rival: 1 };

/// An arc of the product.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Leg {
    to: usize,
    /// The number of its two multipliers.
    stretch: usize,
    addends: [i64; 2],
}

/// A form after a stretch, as a sum of sides before it, divided by `divisor`.
struct Blend {
    /// One or two sides, each with its weight.
    parts: Vec<(usize, i128)>,
    divisor: i128,
}

/// The product of the pattern with two counters, and its polygons.
///
/// Multipliers have 32 bits, addends 64, and sides and the factors of forms at most 64 and 9. So
/// no sum here leaves 128 bits.
struct Races {
    races: IndexSet<RaceAt, FxBuildHasher>,
    legs: Vec<Vec<Leg>>,
    /// In the order of their angles, from u over v to −u and −v.
    forms: Vec<Form>,
    /// By stretch and form.
    blends: Vec<Vec<Blend>>,
    /// By race and form, the least value, if it has one. A race that is not met yet has no sides.
    sides: Vec<Vec<Option<i64>>>,
}

/// The bounds for `counter`, or `None` if they do not give the goal.
pub fn bounds(
    counter: &Counter,
    readings: &Readings,
    meter: Meter,
) -> Result<Option<BTreeMap<RaceAt, Vec<Bound>>>, Limit> {
    let mut races = Races::new(counter, readings, meter)?;
    races.enclose(counter, meter)?;
    meter.spend(races.legs.iter().map(Vec::len).sum())?;
    Ok(races.needed())
}

impl Form {
    fn cross(self, other: Self) -> i128 {
        self.of_mark * other.of_rival - self.of_rival * other.of_mark
    }

    fn size(self) -> i128 {
        self.of_mark.abs() + self.of_rival.abs()
    }

    /// Its value after the multipliers, as a form before them.
    fn stretched(self, [for_mark, for_rival]: [i64; 2]) -> Self {
        Self {
            of_mark: self.of_mark * i128::from(for_mark),
            of_rival: self.of_rival * i128::from(for_rival),
        }
    }

    fn at(self, [u, v]: [i64; 2]) -> i128 {
        self.of_mark * i128::from(u) + self.of_rival * i128::from(v)
    }
}

/// The axes, and the simplest of the directions that the goal takes on before some `stretches`.
fn forms(stretches: &[[i64; 2]]) -> Vec<Form> {
    let (mut slants, mut candidates) = (Vec::new(), vec![GOAL]);
    while slants.len() < MOST_SLANTS
        && let Some(place) = candidates.iter().position_min_by_key(|it| it.size())
    {
        let slant = candidates.remove(place);
        slants.push(slant);
        for Form { of_mark, of_rival } in stretches.iter().map(|&it| slant.stretched(it)) {
            let divisor = of_mark.gcd(&of_rival).max(1);
            let form = Form { of_mark: of_mark / divisor, of_rival: of_rival / divisor };
            let is_new = !slants.contains(&form) && !candidates.contains(&form);
            if of_mark != 0 && of_rival != 0 && form.size() <= GREATEST_FACTOR && is_new {
                candidates.push(form);
            }
        }
    }
    slants.sort_by(|&p, &q| 0.cmp(&p.cross(q)));
    let axis = |of_mark, of_rival| Form { of_mark, of_rival };
    [vec![axis(1, 0), axis(0, 1)], slants, vec![axis(-1, 0), axis(0, -1)]].concat()
}

/// `goal` as a sum of the two forms between which it lies.
fn blend(forms: &[Form], goal: Form) -> Blend {
    let between = |(first, second): (usize, usize)| {
        let (p, q) = (forms[first], forms[second]);
        let parts = [(first, goal.cross(q)), (second, p.cross(goal))];
        parts.iter().all(|part| part.1 >= 0).then(|| Blend {
            parts: parts.into_iter().filter(|part| part.1 > 0).collect(),
            divisor: p.cross(q),
        })
    };
    let mut neighbours = (0..forms.len()).map(|it| (it, (it + 1) % forms.len()));
    neighbours.find_map(between).unwrap_or(Blend { parts: Vec::new(), divisor: 1 })
}

impl Races {
    fn new(counter: &Counter, readings: &Readings, meter: Meter) -> Result<Self, Limit> {
        let words = &readings.moving;
        let mut arcs_into = vec![Vec::new(); words.arcs.len()];
        for (from, arc) in words.all_arcs() {
            arcs_into[arc.to].push((from, &readings.of_symbol[arc.symbol]));
        }
        let mut races = IndexSet::default();
        races.insert(RaceAt { state: words.end, race: Race::default() });
        let mut stretches = IndexSet::<_, FxBuildHasher>::default();
        let (mut legs, mut size) = (Vec::new(), 0);
        while let Some(&RaceAt { state, race }) = races.get_index(legs.len()) {
            let mut own = BTreeSet::new();
            meter.spend(1 + arcs_into[state].len())?;
            for &(below, reading) in &arcs_into[state] {
                // The checker rejects a margin that overflows.
                for lap in laps(counter, reading, race).flatten() {
                    own.insert(Leg {
                        to: races.insert_full(RaceAt { state: below, race: lap.race }).0,
                        stretch: stretches
                            .insert_full([lap.mark.multiplier, lap.rival.multiplier])
                            .0,
                        addends: [lap.mark.addend, lap.rival.addend],
                    });
                }
            }
            size += own.len();
            meter.hold(2 * size * size_of::<Leg>() + races.len() * 32 * MOST_SLANTS)?;
            legs.push(own.into_iter().collect_vec());
        }
        meter.spend(stretches.len() * MOST_SLANTS)?;
        let stretches = stretches.into_iter().collect_vec();
        let forms = forms(&stretches);
        let blends_after = |&stretch: &[i64; 2]| {
            forms.iter().map(|form| blend(&forms, form.stretched(stretch))).collect()
        };
        let blends = stretches.iter().map(blends_after).collect();
        Ok(Self { sides: vec![Vec::new(); races.len()], races, legs, forms, blends })
    }

    /// The least value of a form after a leg from the race `from`.
    fn side_after(&self, from: usize, leg: Leg, form: usize) -> Option<i128> {
        let Blend { parts, divisor } = &self.blends[leg.stretch][form];
        let mut sum = 0;
        for &(side, weight) in parts {
            sum += weight * i128::from(self.sides[from][side]?);
        }
        let rounded_up = if *divisor == 1 { sum } else { -(-sum).div_euclid(*divisor) };
        Some(rounded_up + self.forms[form].at(leg.addends))
    }

    /// Widens the polygons until every leg leads from one into another.
    fn enclose(&mut self, counter: &Counter, meter: Meter) -> Result<(), Limit> {
        let first = [counter.first_register; 2];
        self.sides[0] = self.forms.iter().map(|form| form.at(first).try_into().ok()).collect();
        let patience = PATIENCE * i128::from(counter.unit);
        let (mut todo, mut is_waiting) = (VecDeque::from([0]), vec![false; self.races.len()]);
        while let Some(from) = todo.pop_front() {
            is_waiting[from] = false;
            meter.spend(1 + self.legs[from].len() * self.forms.len() / 32)?;
            for &leg in &self.legs[from] {
                let mut has_widened = self.sides[leg.to].is_empty();
                self.sides[leg.to].resize(self.forms.len(), Some(i64::MAX));
                for form in 0..self.forms.len() {
                    let Some(old) = self.sides[leg.to][form] else { continue };
                    let new = self.side_after(from, leg, form);
                    if new < Some(old.into()) {
                        let new = new.filter(|&it| it >= -patience * self.forms[form].size());
                        self.sides[leg.to][form] = new.and_then(|it| it.try_into().ok());
                        has_widened = true;
                    }
                }
                if has_widened && !std::mem::replace(&mut is_waiting[leg.to], true) {
                    todo.push_back(leg.to);
                }
            }
        }
        Ok(())
    }

    /// The sides that the goal rests on, if it holds at the end of every race.
    fn needed(&self) -> Option<BTreeMap<RaceAt, Vec<Bound>>> {
        let goal = self.forms.iter().position(|&it| it == GOAL)?;
        let mut legs_into = vec![BTreeSet::new(); self.races.len()];
        for (from, own) in self.legs.iter().enumerate() {
            for leg in own {
                legs_into[leg.to].insert((from, leg.stretch));
            }
        }
        let mut needed = IndexMap::<_, _, FxBuildHasher>::default();
        for (last, RaceAt { state, race }) in self.races.iter().enumerate() {
            if *state == 0 && race.rival_placed {
                needed.insert((last, goal), self.sides[last][goal].filter(|&it| it > race.margin)?);
            }
        }
        let mut bounds: BTreeMap<RaceAt, Vec<Bound>> = BTreeMap::new();
        let mut done = 0;
        while let Some((&(race, form), &least_value)) = needed.get_index(done) {
            done += 1;
            for &(from, stretch) in &legs_into[race] {
                for &(side, _) in &self.blends[stretch][form].parts {
                    needed.insert((from, side), self.sides[from][side]?);
                }
            }
            // The checker has the goal itself at the end.
            if self.races[race].state != 0 {
                let Form { of_mark, of_rival } = self.forms[form];
                let (of_mark, of_rival) = (of_mark.try_into().ok()?, of_rival.try_into().ok()?);
                let bound = Bound { of_mark, of_rival, least_value };
                bounds.entry(self.races[race]).or_default().push(bound);
            }
        }
        Some(bounds)
    }
}
