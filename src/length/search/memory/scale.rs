//! The multipliers of a counter, from the rates at which edges enter.
//!
//! The upper layers of a strategy tell how often the lower ones have been through their run. So two
//! beginnings after which the run goes on alike differ, in the count of each edge below them, by
//! one multiple of that edge's rate. That multiple is the register. The rates are read off the
//! pattern, by counting the words with each mark.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use itertools::Itertools;

use crate::length::allowance::{Limit, Meter};
use crate::length::data::{BySlot, Pattern};

/// The rates are those of runs with this many layers, which is far from both ends for layers up to
/// `HIGHEST`. From there on the rates must be geometric.
const LAYERS: usize = 40;
const HIGHEST: usize = 12;
/// Runs are compared whose lengths are so far apart, since a family may have a period in n.
const STRIDE: usize = 6;

/// What the register is multiplied by in each layer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Scale {
    /// Above the picked edge: the factor by which the runs grow with each layer.
    pub above: u32,
    /// At that edge, by layer and column. The last layer stands for all higher ones.
    at: Vec<Vec<u32>>,
    /// Below it, by column.
    pub below: Vec<u32>,
}

impl Scale {
    /// The scales to try, the best first.
    pub fn candidates(
        pattern: &Pattern,
        columns: &BySlot<usize>,
        meter: Meter,
    ) -> Result<Vec<Self>, Limit> {
        let width = columns.0.iter().flatten().copied().max().unwrap_or(0);
        meter.spend(pattern.words.all_arcs().count() * LAYERS)?;
        meter.hold(pattern.words.arcs.len() * LAYERS * 2 * size_of::<IBig>())?;
        let totals = Totals::new(pattern, columns, width);
        let [shortest, shorter, longest] =
            [2, 1, 0].map(|strides| totals.by_layer(LAYERS - strides * STRIDE));
        let growth = totals.growth();
        // Differences leave only the leading term of a total, which is r·growthⁿ or r·n.
        let rate = |i: usize, column: usize| match growth {
            1 => &longest[i][column] - &shorter[i][column],
            _ => &longest[i][column] - &shorter[i][column] * 2 + &shortest[i][column],
        };
        let rates = (0..=HIGHEST).map(|i| (0..=width).map(|x| rate(i, x)).collect()).collect_vec();
        let flat = Self { above: 1, at: vec![vec![1; width + 1]], below: vec![1; width + 1] };
        let scales = (growth == 1).then_some(flat).into_iter();
        Ok(scales.chain(Self::of_rates(growth, &rates)).dedup().collect())
    }

    /// The scale for these rates by layer and column, if its multipliers are small whole numbers.
    fn of_rates(above: u32, rates: &[Vec<IBig>]) -> Option<Self> {
        let ratio = |(upper, lower): (&IBig, &IBig)| match lower.is_zero() {
            true => Some(1),
            false => u32::try_from(upper * above / lower).ok().filter(|&it| it > 0),
        };
        let below: Vec<u32> =
            rates[HIGHEST].iter().zip(&rates[HIGHEST - 1]).map(ratio).collect::<Option<_>>()?;
        // In layer i the multiplier is aboveⁱ·rate/belowⁱ, up to a factor that all share.
        let shared = below.iter().unique().map(|&it| UBig::from(it).pow(HIGHEST)).product::<UBig>();
        let multipliers = |(i, own): (usize, &Vec<IBig>)| {
            let factor = &shared * UBig::from(above).pow(i);
            let multiplier = |(rate, &below): (&IBig, &u32)| {
                rate.unsigned_abs() * &factor / UBig::from(below).pow(i)
            };
            own.iter().zip(&below).map(multiplier).collect_vec()
        };
        let mut at = rates.iter().enumerate().map(multipliers).collect_vec();
        while at.len() > 1 && at[at.len() - 1] == at[at.len() - 2] {
            at.pop();
        }
        if at.len() > HIGHEST {
            return None;
        }
        let positive = at.iter().flatten().filter(|it| !it.is_zero()).cloned();
        let divisor = positive.reduce(|a, b| a.gcd(b)).unwrap_or(UBig::ONE);
        let reduced =
            |own: &Vec<UBig>| own.iter().map(|it| (it / &divisor).try_into().ok()).collect();
        Some(Self { above, at: at.iter().map(reduced).collect::<Option<_>>()?, below })
    }

    /// The layer from which on all have the same multipliers.
    pub fn uniform_from(&self) -> usize {
        self.at.len() - 1
    }

    /// The multiplier at a picked edge.
    pub fn at(&self, layer: usize, column: usize) -> u32 {
        self.at[layer.min(self.uniform_from())][column]
    }
}

/// How often the edges enter in whole runs.
struct Totals<'a> {
    pattern: &'a Pattern,
    columns: &'a BySlot<usize>,
    width: usize,
    /// By length and state, the number of paths from the first state to it.
    paths_to: Vec<Vec<IBig>>,
    /// The same for the paths from it to the end.
    paths_from: Vec<Vec<IBig>>,
}

impl<'a> Totals<'a> {
    fn new(pattern: &'a Pattern, columns: &'a BySlot<usize>, width: usize) -> Self {
        let words = &pattern.words;
        let mut paths_to = vec![vec![IBig::ZERO; words.arcs.len()]; LAYERS + 1];
        let mut paths_from = paths_to.clone();
        (paths_to[0][0], paths_from[0][words.end]) = (IBig::ONE, IBig::ONE);
        for length in 0..LAYERS {
            for (from, arc) in words.all_arcs() {
                let (up, down) =
                    (paths_to[length][from].clone(), paths_from[length][arc.to].clone());
                paths_to[length + 1][arc.to] += up;
                paths_from[length + 1][from] += down;
            }
        }
        Self { pattern, columns, width, paths_to, paths_from }
    }

    /// The whole number that is nearest to the factor by which the runs grow with each layer.
    fn growth(&self) -> u32 {
        let words = |layers: usize| (&self.paths_from[layers][0]).unsigned_abs();
        let ratio = (words(LAYERS) << STRIDE) / words(LAYERS - STRIDE).max(UBig::ONE);
        let twice = u32::try_from(ratio.nth_root(STRIDE)).unwrap_or(u32::MAX);
        twice.div_ceil(2).max(1)
    }

    /// By layer up to `HIGHEST` and by column, the entries in the run with so many layers.
    fn by_layer(&self, layers: usize) -> Vec<Vec<IBig>> {
        let mut totals = vec![vec![IBig::ZERO; self.width + 1]; HIGHEST + 1];
        for (from, arc) in self.pattern.words.all_arcs() {
            let Some(slot) = self.pattern.alphabet[arc.symbol].marked() else { continue };
            for (i, own) in totals.iter_mut().enumerate() {
                own[self.columns.get(Some(slot))] +=
                    &self.paths_to[i][from] * &self.paths_from[layers - 1 - i][arc.to];
            }
        }
        totals
    }
}
