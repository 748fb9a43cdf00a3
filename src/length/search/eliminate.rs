//! Farkas proofs for one word, by Gaussian elimination of the values.

use std::collections::BTreeSet;

use dashu_ratio::RBig;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::combination::Combination;
use super::rows::{Constraints, RationalInequality, Situation, locate};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::Affine::{Const, IPlus};
use crate::length::data::Quantity::{Noise, Power, Value};
use crate::length::data::{LocalName, Moves, Reason, System};

/// Positive multiples of one layer's inequalities, and their sum.
#[derive(Debug, Clone, Default)]
pub struct Contribution {
    pub uses: Combination<Reason>,
    pub total: RationalInequality,
}

impl Contribution {
    /// Adds a multiple of the inequality for `reason`, unless the layer has none.
    pub fn take(
        &mut self,
        rows: &Constraints,
        at: &Situation,
        reason: Reason,
        times: RBig,
    ) -> Option<()> {
        self.total.add_times(&times, &rows.row(at, reason)?);
        self.uses.add(reason, times);
        Some(())
    }
}

/// Inequalities whose sum has no value in it, and is false for every large N.
pub struct Farkas {
    /// By layer.
    pub parts: Vec<Contribution>,
    /// The highest exponent of the sum, with its negative factor. Without one the sum is 0 > 0.
    pub lead: Option<(i64, RBig)>,
}

impl Farkas {
    /// The first and the last layer that contribute.
    pub fn extent(&self) -> (usize, usize) {
        let used = self.parts.iter().positions(|part| !part.uses.is_empty());
        used.minmax().into_option().unwrap_or_default()
    }
}

/// An equation or inequality of the word: its layer, its reason, and that of its negative.
type RowSource = (usize, Option<Reason>, Option<Reason>);

/// A sum of multiples of sources, and the values that are left in it. Here `IPlus(c)` is layer c.
#[derive(Default)]
struct Reduced {
    values: Combination<LocalName>,
    sources: Combination<usize>,
}

struct Eliminator<'a> {
    rows: &'a Constraints<'a>,
    word: &'a [&'a Situation],
    sources: Vec<RowSource>,
    /// In order. None has the value of an earlier one.
    pivots: IndexMap<LocalName, Reduced, FxBuildHasher>,
    /// The values that have been named from afar.
    far: BTreeSet<LocalName>,
    /// Sums without values.
    candidates: Vec<Combination<usize>>,
    /// How many terms all the sums have.
    terms: usize,
}

/// The proofs that are found for `word`, the shortest first.
pub fn proofs(rows: &Constraints, word: &[&Situation], meter: Meter) -> Result<Vec<Farkas>, Limit> {
    let (sources, pivots, far, candidates) = Default::default();
    let mut work = Eliminator { rows, word, sources, pivots, far, candidates, terms: 0 };
    let (n, letters) = (word.len() - 1, rows.table.rows.len());
    let nodes = || (0..=n).cartesian_product(0..letters);
    let forks = nodes().filter_map(|(i, k)| match &rows.view(&word[i].symbol).own[k].moves {
        Moves::Fork(ws) => Some((i, k, ws.len())),
        _ => None,
    });
    let ways = if rows.system == System::GameUpper { work.ways() } else { FxHashMap::default() };
    for (i, k) in nodes() {
        let half = |negated| Some(Reason::Equation(k, IPlus(0), negated));
        let at_most = ways.get(&(k, i)).map(|&j| Reason::Best(k, j)).or(half(true));
        work.equation((i, half(false), at_most), (k, IPlus(i as i64)));
        work.account(meter)?;
    }
    // Reading a row notes its far names, which must all be linked before anything is tested.
    let mut tests = (0..=n).map(|i| (i, Reason::Wrong)).collect_vec();
    for (i, k, degree) in forks.clone() {
        match rows.system {
            System::GameFlags => tests.extend((0..degree).map(|j| (i, Reason::Best(k, j)))),
            _ if rows.is_mdp() => tests.push((i, Reason::LeadSign(k, word[i].case[k] == 2))),
            _ => {}
        }
    }
    tests.retain(|&(i, reason)| work.read((i, Some(reason), None)).is_some());
    for (k, layer) in work.far.clone() {
        let (there, back) = (Reason::Same(k, layer, IPlus(0)), Reason::Same(k, IPlus(0), layer));
        if let Some(i) = usize::try_from(locate(layer, 1, 0, n)).ok().filter(|&i| i <= n) {
            work.equation((i, Some(there), Some(back)), (k, layer));
        }
    }
    for (i, k, _) in forks.filter(|&(i, k, _)| rows.is_mdp() && word[i].case[k] == 0) {
        let half = |negated| Some(Reason::LeadSign(k, negated));
        work.equation((i, half(false), half(true)), (k, IPlus(i as i64)));
        work.account(meter)?;
    }
    for (i, reason) in tests {
        let rest = work.reduce((i, Some(reason), None)).filter(|it| it.values.is_empty());
        work.candidates.extend(rest.map(|it| it.sources));
        work.account(meter)?;
    }
    // A proof that needs no signs of noise serves in more cases.
    let complete = |sum| {
        work.complete(sum, false).or_else(|| rows.is_mdp().then(|| work.complete(sum, true))?)
    };
    let size = |proof: &Farkas| {
        let (first, last) = proof.extent();
        (last - first, proof.parts.iter().map(|part| part.uses.0.len()).sum::<usize>())
    };
    let mut proofs = Vec::new();
    for sum in &work.candidates {
        meter.spend(word.len() + sum.0.len())?;
        proofs.extend(complete(sum));
        meter.hold(200 * (work.terms + proofs.len() * word.len()))?;
    }
    proofs.sort_by_cached_key(size);
    Ok(proofs)
}

impl Eliminator<'_> {
    /// Pays for the latest row, whose work goes with its number of terms.
    fn account(&self, meter: Meter) -> Result<(), Limit> {
        let latest = self.pivots.last().map_or(0, |(_, row)| row.sources.0.len());
        meter.spend(1 + latest / 4).and(meter.hold(200 * self.terms))
    }

    /// For each fork of a game, by letter and layer, an edge that leads on to the sink.
    fn ways(&self) -> FxHashMap<(usize, usize), usize> {
        let (n, mut ways) = (self.word.len() - 1, FxHashMap::default());
        let (mut before, mut found) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (i, at) in self.word.iter().enumerate() {
            for (k, node) in self.rows.view(&at.symbol).own.iter().enumerate() {
                let edges = match &node.moves {
                    Moves::Sink => {
                        found.push((k, i));
                        continue;
                    }
                    Moves::Go(w) => vec![(w, None)],
                    Moves::Pick(w0, w1) => vec![(if at.symbol.bits[k] { w1 } else { w0 }, None)],
                    Moves::Fork(ws) => ws.iter().zip((0..).map(Some)).collect(),
                };
                for (w, edge) in edges {
                    before
                        .entry((w.0, locate(w.1, 1, i, n) as usize))
                        .or_default()
                        .push((k, i, edge));
                }
            }
        }
        let mut done = 0;
        while let Some(node) = found.get(done) {
            for (k, i, edge) in before.remove(node).unwrap_or_default() {
                if !ways.contains_key(&(k, i)) {
                    ways.extend(edge.map(|j| ((k, i), j)));
                    found.push((k, i));
                }
            }
            done += 1;
        }
        ways
    }

    /// The values in a source, if the layer has it. Remote nodes give way to where they lead.
    fn read(&mut self, (i, reason, negative): RowSource) -> Option<Combination<LocalName>> {
        let row = |reason: Option<Reason>| self.rows.row(self.word[i], reason?);
        let (row, sign) = row(reason).map(|it| (it, 1)).or_else(|| Some((row(negative)?, -1)))?;
        let remote = &self.rows.view(&self.word[i].symbol).remote;
        let beyond = |mut x: LocalName| {
            for _ in remote {
                match remote[x.0].as_ref().filter(|_| x.1 == Const(0)).map(|it| &it.moves) {
                    Some(Moves::Go(w)) => x = *w,
                    Some(_) => return None,
                    None => break,
                }
            }
            Some(if let IPlus(c) = x.1 { (x.0, IPlus(c + i as i64)) } else { x })
        };
        let mut values = Combination::default();
        let named =
            row.sum.rekeyed(|x| if let Value(k, layer) = x { beyond((k, layer)) } else { None });
        values.add_times(&sign.into(), &named);
        self.far.extend(values.iter().map(|term| term.0).filter(|x| !matches!(x.1, IPlus(_))));
        Some(values)
    }

    fn reduce(&mut self, source: RowSource) -> Option<Reduced> {
        let mut row = Reduced { values: self.read(source)?, ..Reduced::default() };
        row.sources.add(self.sources.len(), RBig::ONE);
        self.sources.push(source);
        let first_pivot = |row: &Reduced| {
            let places = row.values.iter().filter_map(|term| self.pivots.get_index_of(&term.0));
            self.pivots.get_index(places.min()?)
        };
        while let Some((value, pivot)) = first_pivot(&row) {
            let times = -row.values.get(*value) / pivot.values.get(*value);
            row.values.add_times(&times, &pivot.values);
            row.sources.add_times(&times, &pivot.sources);
        }
        self.terms += row.values.0.len() + row.sources.0.len();
        Some(row)
    }

    /// Solves an equation, for `value` if it can. One that has no value left may be false.
    fn equation(&mut self, source: RowSource, value: LocalName) {
        let Some(row) = self.reduce(source) else { return };
        let names = &row.values.0;
        if let Some((&value, _)) = names.get_key_value(&value).or(names.first_key_value()) {
            self.pivots.insert(value, row);
        } else {
            let negative = row.sources.iter().map(|(source, times)| (source, -times)).collect();
            self.candidates.extend([row.sources, negative]);
        }
    }

    /// The proof that a sum of sources gives once noise and remote nodes are cancelled, if it is one.
    fn complete(&self, sum: &Combination<usize>, uses_signs: bool) -> Option<Farkas> {
        let (rows, n) = (self.rows, self.word.len() - 1);
        let mut parts = vec![Contribution::default(); n + 1];
        let split = |times: &RBig| (*times > RBig::ZERO, times.clone().max(-times));
        for (source, times) in sum.iter() {
            let ((i, reason, negative), (is_positive, size)) = (self.sources[source], split(times));
            parts[i].take(
                rows,
                self.word[i],
                if is_positive { reason? } else { negative? },
                size,
            )?;
        }
        let mut powers = Combination::default();
        for (i, (part, at)) in parts.iter_mut().zip(self.word).enumerate() {
            let remote = &rows.view(&at.symbol).remote;
            let cancelling = |(x, times): (_, &RBig)| {
                let (negated, size) = split(times);
                let reason = match x {
                    Value(k, Const(0)) if remote[k].is_some() => {
                        Reason::Equation(k, Const(0), negated)
                    }
                    Noise(k, _)
                        if uses_signs && rows.row(at, Reason::NoiseSign(k, negated)).is_some() =>
                    {
                        Reason::NoiseSign(k, negated)
                    }
                    Noise(k, _) => Reason::NoiseSmall(k, negated),
                    _ => return None,
                };
                Some((reason, size))
            };
            // Remote nodes could lead round in a circle.
            for _ in 0..=remote.len() * (remote.len() + 1) {
                let Some((reason, size)) = part.total.sum.iter().find_map(cancelling) else {
                    break;
                };
                part.take(rows, at, reason, size)?;
            }
            let exponent =
                |x| if let Power(e) = x { Some(locate(e, rows.table.slope, i, n)) } else { None };
            powers.extend(part.total.sum.rekeyed(exponent).0);
        }
        let lead = powers.0.pop_last();
        let is_strict = parts.iter().any(|part| part.total.strict);
        lead.as_ref()
            .map_or(is_strict, |lead| lead.1 < RBig::ZERO)
            .then_some(Farkas { parts, lead })
    }
}
