//! Farkas proofs for one word, by Gaussian elimination of the values.
//!
//! What is left of a sum then has rewards and noise. Rows of the same layer turn those into powers,
//! and the sum is a proof if its highest power is negative.

use std::collections::BTreeSet;

use dashu_ratio::RBig;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::situations::Premise;
use super::steps::whole_scale;
use super::word::{Contribution, Farkas, Lead, Source, Word, extent};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::Quantity::{self, Gain, Power, Value};
use crate::length::data::{Combination, Entry, Level, Owner, Share, Span, Terms, Track};

/// An inequality of the word, or an equation, which may be taken with either sign.
#[derive(Clone, Copy)]
struct Line {
    layer: usize,
    source: Source,
    opposite: Option<Source>,
}

/// A sum of multiples of lines, by their numbers, and the unknowns that are left in it.
#[derive(Default)]
struct Reduced {
    unknowns: Terms,
    lines: Combination<usize>,
}

/// How the noise in a sum is got rid of.
#[derive(Clone, Copy, PartialEq)]
enum NoiseRows {
    /// By its bound. Such a proof serves in every case.
    Small,
    /// By its sign, where the case gives the right one.
    Signed,
    /// The same with strict rows, for a sum that has nothing else.
    Strict,
}

/// A wish for cases by the sign of a sum of leads in one layer.
pub struct Wish {
    pub layer: usize,
    pub split: Vec<Share>,
}

/// The equations of one word, solved.
pub struct Eliminator<'a> {
    word: Word<'a>,
    lines: Vec<Line>,
    /// By layer, the single nodes that every layer has an equation for, with its line.
    remote: Vec<Vec<(Quantity, usize)>>,
    /// In order. None has the unknown of an earlier one.
    pivots: IndexMap<Quantity, Reduced, FxBuildHasher>,
    /// Sums of equations that have no unknown left. They come from cycles that only ε leaves.
    closed: Vec<Combination<usize>>,
    /// Such sums of what the cases assume.
    assumed: Vec<Combination<usize>>,
    /// Those of both kinds that are false, and so show that the word cannot be.
    absurdities: Vec<Farkas>,
    /// How many terms all the sums have.
    terms: usize,
}

impl<'a> Eliminator<'a> {
    pub fn new(word: Word<'a>, meter: Meter) -> Result<Self, Limit> {
        let (lines, remote, pivots, closed, assumed, absurdities) = Default::default();
        let mut work = Self { word, lines, remote, pivots, closed, assumed, absurdities, terms: 0 };
        let (mut own, mut later, mut cases) = (Vec::new(), Vec::new(), Vec::new());
        let mut far = BTreeSet::new();
        for layer in 0..=word.n() {
            meter.spend(1 + word.premises(layer).len() / 8)?;
            work.remote.push(Vec::new());
            let claims = &word.situations.claims[word.situations.all[word.layers[layer]].symbol];
            for &row in claims.iter().filter(|_| layer == word.at) {
                far.extend(work.unknowns(layer, row).map(|(unknown, _)| unknown));
            }
            for &Premise { row, opposite, is_case, .. } in word.premises(layer) {
                let unknowns = work.unknowns(layer, row).collect_vec();
                let gain = unknowns.iter().find(|(unknown, _)| matches!(unknown, Gain(_)));
                let positive = unknowns.iter().find(|(_, factor)| **factor > RBig::ZERO);
                let solved_for = gain.or(positive).map(|&(unknown, _)| unknown);
                // Rows that only bound rewards or noise are for `complete`.
                let sum = &word.situations.rows[row].sum;
                let is_cycle = opposite.is_some() && !is_case && !noise_in(sum).is_empty();
                if unknowns.is_empty() && !is_cycle && !sum.is_empty() {
                    continue;
                }
                let line = work.lines.len();
                let (source, opposite) = (Source::Row(row), opposite.map(Source::Row));
                work.lines.push(Line { layer, source, opposite });
                match solved_for {
                    _ if is_case => cases.push(line),
                    Some(Gain(_)) => later.push((line, solved_for)),
                    Some(node) if work.is_remote(node) => work.remote[layer].push((node, line)),
                    _ => own.push((line, solved_for)),
                }
                far.extend(unknowns.into_iter().map(|(unknown, _)| unknown));
            }
        }
        for (unknown, (layer, [source, opposite])) in
            far.into_iter().filter_map(|unknown| Some((unknown, word.tie(unknown)?)))
        {
            own.push((work.lines.len(), Some(unknown)));
            work.lines.push(Line { layer, source, opposite: Some(opposite) });
        }
        for (line, unknown) in own {
            let rest = work.solve(line, unknown, meter)?;
            work.closed.extend(rest);
        }
        // The equations come first, since they may give the values that the others compare.
        let (equations, tests): (Vec<_>, Vec<_>) =
            cases.into_iter().partition(|&line| work.lines[line].opposite.is_some());
        for (line, unknown) in equations.into_iter().map(|line| (line, None)).chain(later) {
            let rest = work.solve(line, unknown, meter)?;
            work.assumed.extend(rest);
        }
        for line in tests {
            let rest = work.reduce(line, meter)?;
            work.assumed.extend(rest.unknowns.is_empty().then_some(rest.lines));
        }
        for sum in work.closed.iter().chain(&work.assumed) {
            let Some(proof) = work.proof(sum, meter)? else { continue };
            // No proof is better than one that rules out a case by its own layer.
            let is_local = extent(&proof.parts).is_some_and(|(first, last)| first == last);
            work.absurdities.push(proof);
            meter.hold(200 * (work.terms + work.absurdities.len() * word.layers.len()))?;
            if is_local {
                break;
            }
        }
        Ok(work)
    }

    fn unknowns(
        &self,
        layer: usize,
        row: usize,
    ) -> impl Iterator<Item = (Quantity, &'a RBig)> + use<'a> {
        let word = self.word;
        let terms = word.situations.rows[row].sum.iter();
        terms.filter_map(move |(quantity, factor)| Some((word.unknown(layer, quantity)?, factor)))
    }

    fn is_remote(&self, unknown: Quantity) -> bool {
        let Value(Track::Node(letter), Level::Const(0)) = unknown else { return false };
        let row = &self.word.situations.subject.table.rows[letter];
        let has_no_choice = row.owner == Owner::Sink
            || row.owner == Owner::Player1 && matches!(row.entries[..], [Entry::To(_)]);
        row.span == Span::Single && has_no_choice
    }

    /// The unknowns of one line.
    fn read(&self, line: usize) -> Terms {
        let Line { layer, source, .. } = self.lines[line];
        let row = self.word.inequality(layer, source).unwrap_or_default();
        row.sum.rekeyed(|quantity| self.word.unknown(layer, quantity))
    }

    /// What is left of a line once all unknowns that have been solved for are put in.
    fn reduce(&mut self, line: usize, meter: Meter) -> Result<Reduced, Limit> {
        let mut row =
            Reduced { unknowns: self.read(line), lines: [(line, RBig::ONE)].into_iter().collect() };
        // Remote nodes give way to where they lead, within the same layer, so that no fact has to
        // carry them. They could lead round in a circle.
        let remote = &self.remote[self.lines[line].layer];
        for &(node, equation) in remote.iter().cycle().take(remote.len() * remote.len()) {
            let times = -row.unknowns.get(node);
            if !times.is_zero() {
                row.unknowns.add_times(&times, &self.read(equation));
                row.lines.add(equation, times);
            }
        }
        let first_pivot = |row: &Reduced| {
            let places = row.unknowns.iter().filter_map(|term| self.pivots.get_index_of(&term.0));
            self.pivots.get_index(places.min()?)
        };
        while let Some((unknown, pivot)) = first_pivot(&row) {
            let times = -row.unknowns.get(*unknown) / pivot.unknowns.get(*unknown);
            row.unknowns.add_times(&times, &pivot.unknowns);
            row.lines.add_times(&times, &pivot.lines);
        }
        self.terms += row.unknowns.0.len() + row.lines.0.len();
        meter.spend(1 + row.lines.0.len() / 4).and(meter.hold(200 * self.terms))?;
        Ok(row)
    }

    /// Solves an equation, for `unknown` if it can. If none is left, it gives both signs of the sum,
    /// of which one may be false.
    fn solve(
        &mut self,
        line: usize,
        unknown: Option<Quantity>,
        meter: Meter,
    ) -> Result<Vec<Combination<usize>>, Limit> {
        let row = self.reduce(line, meter)?;
        let left = &row.unknowns.0;
        let wanted = unknown.and_then(|unknown| left.get_key_value(&unknown));
        Ok(match wanted.or(left.first_key_value()) {
            Some((&unknown, _)) => {
                self.pivots.insert(unknown, row);
                Vec::new()
            }
            None => vec![row.lines.scaled(&RBig::NEG_ONE), row.lines],
        })
    }

    /// The sum that denies another claim of the same layer, unless it has unknowns left.
    fn deny(&mut self, claim: usize, meter: Meter) -> Result<Option<Combination<usize>>, Limit> {
        self.word.claim = claim;
        self.lines.push(Line { layer: self.word.at, source: Source::Denial, opposite: None });
        let rest = self.reduce(self.lines.len() - 1, meter)?;
        Ok(rest.unknowns.is_empty().then_some(rest.lines))
    }

    /// The proof that a sum of lines is, if it is one.
    fn proof(&self, sum: &Combination<usize>, meter: Meter) -> Result<Option<Farkas>, Limit> {
        meter.spend(self.word.layers.len() + 2 * sum.0.len())?;
        let Some(parts) = self.parts(sum) else { return Ok(None) };
        let has_noise = parts.iter().any(|part| !noise_in(&part.total.sum).is_empty());
        let ways = [NoiseRows::Small, NoiseRows::Signed, NoiseRows::Strict];
        let mut ways = ways.into_iter().take(if has_noise { 3 } else { 1 });
        Ok(ways.find_map(|way| self.complete(parts.clone(), way)))
    }

    /// The proofs that are found for a claim, or that the word's cases cannot be. The shortest
    /// come first, since they serve most words.
    pub fn proofs(&mut self, claim: usize, meter: Meter) -> Result<Vec<Farkas>, Limit> {
        let mut proofs = self.absurdities.clone();
        if let Some(denied) = self.deny(claim, meter)? {
            proofs.extend(self.proof(&denied, meter)?);
        }
        proofs.sort_by_cached_key(|proof| {
            let (first, last) = extent(&proof.parts).unwrap_or_default();
            let denies = proof.parts[self.word.at].uses.0.contains_key(&Source::Denial);
            (last - first, denies, proof.parts.iter().map(|part| part.uses.0.len()).sum::<usize>())
        });
        Ok(proofs)
    }

    /// Splits that may help where there is no proof, in groups, of which the first is the likeliest.
    pub fn wishes(&mut self, claim: usize, meter: Meter) -> Result<[Vec<Wish>; 4], Limit> {
        let of_sums = |work: &Self, sums: &[Combination<usize>]| {
            let parts = sums.iter().filter_map(|sum| work.parts(sum));
            let wish = |(layer, part): (usize, Contribution)| {
                Some(Wish { layer, split: split_for(&noise_in(&part.total.sum))? })
            };
            parts.flat_map(|parts| parts.into_iter().enumerate().filter_map(wish)).collect_vec()
        };
        let denied = Vec::from_iter(self.deny(claim, meter)?);
        let situations = self.word.situations;
        let nodes = (0..=self.word.n()).cartesian_product(0..situations.subject.table.rows.len());
        let is_fork = |&(layer, letter): &(usize, usize)| {
            situations.layer(situations.all[self.word.layers[layer]].symbol).lead(letter).is_some()
        };
        let alone = |(layer, letter)| Wish { layer, split: vec![Share { times: 1, letter }] };
        Ok([
            of_sums(self, &self.closed),
            of_sums(self, &denied),
            nodes.filter(is_fork).map(alone).collect(),
            of_sums(self, &self.assumed),
        ])
    }

    /// What each layer adds to a sum of lines, unless an inequality has a negative factor.
    fn parts(&self, sum: &Combination<usize>) -> Option<Vec<Contribution>> {
        let mut parts = vec![Contribution::default(); self.word.layers.len()];
        for (line, times) in sum.iter() {
            let Line { layer, source, opposite } = self.lines[line];
            let source = if *times > RBig::ZERO { source } else { opposite? };
            self.word.take(layer, &mut parts[layer], source, times.clone().max(-times))?;
        }
        Some(parts)
    }

    /// The proof that these parts give once rewards and noise are cancelled, if it is one.
    fn complete(&self, mut parts: Vec<Contribution>, way: NoiseRows) -> Option<Farkas> {
        let (n, mut powers) = (self.word.n() as i64, Combination::default());
        for (layer, part) in parts.iter_mut().enumerate() {
            let noise = noise_in(&part.total.sum);
            if way != NoiseRows::Small && !noise.is_empty() {
                self.cancel(layer, part, &noise, Some(way == NoiseRows::Strict));
            }
            for (quantity, factor) in part.total.sum.0.clone() {
                let term = [(quantity, factor)].into_iter().collect();
                match quantity {
                    Value(Track::Noise(_), _) if way != NoiseRows::Small => self
                        .cancel(layer, part, &term, Some(way == NoiseRows::Strict))
                        .or_else(|| self.cancel(layer, part, &term, None))?,
                    Value(Track::Noise(_) | Track::Reward(_), _) => {
                        self.cancel(layer, part, &term, None)?;
                    }
                    _ => {}
                }
            }
            let exponent = |x| if let Power(e) = x { Some(e.at(layer as i64, n)) } else { None };
            powers.extend(part.total.sum.rekeyed(exponent).0);
        }
        let lead = powers.0.pop_last().map(|(exponent, factor)| Lead { exponent, factor });
        let is_strict = parts.iter().any(|part| part.total.strict);
        let is_false = lead.as_ref().map_or(is_strict, |lead| lead.factor < RBig::ZERO);
        is_false.then_some(Farkas { parts, lead })
    }

    /// Adds the multiple of a row that cancels `terms` and brings only powers. With `by_case` it is
    /// a row of the case, and a strict one if that says so and there is one.
    fn cancel(
        &self,
        layer: usize,
        part: &mut Contribution,
        terms: &Terms,
        by_case: Option<bool>,
    ) -> Option<()> {
        let (first @ Value(track, _), factor) = terms.iter().next()? else { return None };
        let is_about = |it: &&Premise| it.bounded == Some(track) && it.is_case == by_case.is_some();
        let premises = self.word.premises(layer).iter().filter(is_about);
        let rows = premises.flat_map(|it| it.opposite.into_iter().chain([it.row]));
        let all = &self.word.situations.rows;
        let multiple = |row: usize| {
            let times = -factor / all[row].sum.0.get(&first)?;
            let others = all[row].sum.iter().filter(|(quantity, _)| !matches!(quantity, Power(_)));
            let cancels = others.map(|(x, own)| (x, -(own * &times))).eq(terms.0.clone());
            (times > RBig::ZERO && cancels).then_some((row, times))
        };
        let is_unwanted = |&(row, _): &(usize, RBig)| all[row].strict != (by_case == Some(true));
        let (row, times) = rows.filter_map(multiple).min_by_key(is_unwanted)?;
        self.word.take(layer, part, Source::Row(row), times)
    }
}

fn noise_in(sum: &Terms) -> Terms {
    sum.rekeyed(|quantity| matches!(quantity, Value(Track::Noise(_), _)).then_some(quantity))
}

/// The split whose noise is a multiple of `noise`, with whole factors of which the first is positive.
fn split_for(noise: &Terms) -> Option<Vec<Share>> {
    let scale = whole_scale(noise.0.values()) * noise.0.values().next()?.signum();
    let share = |(quantity, factor): (Quantity, &RBig)| {
        let Value(Track::Noise(letter), _) = quantity else { return None };
        let times = i16::try_from((factor * &scale).into_parts().0).ok()?;
        Some(Share { times: times.into(), letter })
    };
    noise.iter().map(share).collect()
}
