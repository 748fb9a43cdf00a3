//! How far the runs must go before it is fair to say that they have no pattern.

use super::data::{Affine, FamilyTable, Targets};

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
    pub fn new(table: &FamilyTable) -> Self {
        let rows = table.rows.iter().filter(|row| row.targets != Targets::Ends);
        let (mut highest, mut lowest_rising) = (i64::MIN, i64::MAX);
        for row in rows {
            match row.priority {
                Affine::Const(c) => highest = highest.max(c),
                Affine::IPlus(c) | Affine::NPlus(c) => {
                    (highest, lowest_rising) = (highest.max(c), lowest_rising.min(c));
                }
            }
        }
        let layers = highest.saturating_sub(lowest_rising).checked_div(table.slope);
        Self { overtaking: layers.and_then(|it| it.try_into().ok()).unwrap_or(0), doubt: None }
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
            self.doubt.map(|n| format!("The pattern of the first runs may break at n = {n}. "));
        let finding = match last < self.past_the_last_change() {
            true => "end too soon to show a pattern that lasts",
            false => "show no pattern that lasts",
        };
        format!("{}The runs up to n = {last} {finding}.", doubt.unwrap_or_default())
    }
}
