//! How far the runs must go before it is fair to say that they have no pattern.

use itertools::Itertools;

use crate::spec::notation::family::{Family, Priority};

/// Runs are always tried up to this n.
const LEAST_HORIZON: usize = 64;
/// No run has more layers than this.
pub const LAST_RUN_N: usize = 600;

/// What is known of where the pattern of the runs may change.
pub struct Horizon {
    /// The last n at which one priority overtakes another.
    overtaking: usize,
    /// The last n for which a guess had a state that could not be proved right.
    doubt: Option<usize>,
}

impl Horizon {
    pub fn new(family: &Family) -> Self {
        let letters = family.letters().filter(|&letter| !family.is_sink(letter));
        let priorities = letters.map(|letter| family.row(letter).priority).collect_vec();
        // One that starts lower and rises faster, with i or with n, catches up after so many layers.
        let catches_up = |(low, high): (&Priority, &Priority)| {
            let lead = usize::try_from(high.constant - low.constant).ok()?;
            let steepness = |it: &Priority| i32::from(it.per_i) + i32::from(it.per_n);
            let paces = [i32::from(low.per_i), steepness(low) - steepness(high)];
            Some(lead / paces.into_iter().filter(|&pace| pace > 0).min()?.unsigned_abs() as usize)
        };
        let pairs = priorities.iter().cartesian_product(&priorities);
        Self { overtaking: pairs.filter_map(catches_up).max().unwrap_or(0), doubt: None }
    }

    /// Notes that a guess may be wrong for this n.
    pub fn doubt(&mut self, n: usize) {
        self.doubt = Some(n);
    }

    /// The n up to which runs are needed to show what follows the last change.
    ///
    /// The learner tells two states apart by what follows them. A layer just past a change looks
    /// like one near the bottom, until as many layers follow it as came before the change.
    fn past_the_last_change(&self) -> usize {
        2 * self.overtaking.max(self.doubt.unwrap_or(0)) + 16
    }

    /// The n up to which runs should be tried. It may be above [`LAST_RUN_N`].
    pub fn needed(&self) -> usize {
        self.past_the_last_change().max(LEAST_HORIZON)
    }

    /// What it means that no lasting pattern was found in the runs up to n = `last`.
    pub fn describe(&self, last: usize) -> String {
        let doubt =
            self.doubt.map(|n| format!("The pattern of the first runs may break by n = {n}. "));
        let finding = match last < self.past_the_last_change() {
            true => "end too soon to show a pattern that lasts",
            false => "show no pattern that lasts",
        };
        format!("{}The runs up to n = {last} {finding}.", doubt.unwrap_or_default())
    }
}
