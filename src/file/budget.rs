//! The limits on an MDP or an LP, which keep its memory in proportion to its file.

use dashu_ratio::RBig;

use crate::error::{Result, invalid};
use crate::number::{MAX_BITS, Stored};

/// The most states, and the most rows and variables each.
pub const MAX_NAMES: usize = 100_000;
/// The most terms, bounds, actions, transitions and rewards together.
const MAX_ENTRIES: usize = 1_000_000;
/// The most bits of all numbers together. `1e4000` is short to write and long to hold.
const MAX_TOTAL_BITS: u64 = 1 << 29;

/// What a file has used so far.
#[derive(Default)]
pub struct Budget {
    entries: usize,
    bits: u64,
    /// The last long number, with its text. Reducing it again would cost more than comparing.
    last: (String, Stored),
}

impl Budget {
    /// Counts one more entry, which has this value.
    pub fn keep(&mut self, value: Stored) -> Result<Stored> {
        self.entries += 1;
        self.bits += value.bits().iter().sum::<u64>();
        if self.entries > MAX_ENTRIES {
            Err(invalid!("the file has more than the limit of {MAX_ENTRIES} entries"))
        } else if self.bits > MAX_TOTAL_BITS {
            Err(invalid!("its numbers take more than the limit of {} MiB", MAX_TOTAL_BITS >> 23))
        } else {
            Ok(value)
        }
    }

    /// Counts an entry that is no number.
    pub fn count(&mut self) -> Result<()> {
        self.keep(Stored::default()).map(drop)
    }

    /// Reads and counts a number.
    pub fn number(&mut self, text: &str) -> Result<Stored> {
        if !text.is_empty() && self.last.0 == text {
            return self.keep(self.last.1.clone());
        }
        let value: Stored = text.parse()?;
        if value.bits().iter().any(|&bits| bits > 64) {
            self.last = (text.into(), value.clone());
        }
        self.keep(value)
    }
}

/// Refuses a sum of numbers that has outgrown the limit on each of them.
pub fn within_limit(sum: RBig) -> Result<Stored> {
    let sum = Stored::from(sum);
    match sum.bits().iter().any(|&bits| bits > MAX_BITS) {
        true => Err(invalid!("these numbers add up to one of more than {MAX_BITS} bits")),
        false => Ok(sum),
    }
}
