//! How much time, memory and work a proof may take.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// What one call of [`LayeredFamily::prove`](crate::LayeredFamily::prove) may spend.
///
/// The game and the MDP are proved side by side, each on a thread of its own. The LP shares the
/// MDP's proof. For a verdict that is the same on every machine, limit the work and not the time:
///
/// ```
/// use std::time::Duration;
///
/// use cunningham::{Allowance, LayeredFamily, Model, UnprovedCause};
///
/// let mut allowance = Allowance::default();
/// (allowance.time, allowance.work) = (Duration::MAX, 1000);
/// let proof = LayeredFamily::shipped("four").unwrap().prove(&[Model::Game], &allowance)?;
/// let unproved = proof.results()[0].outcome.as_ref().unwrap_err();
/// assert_eq!(unproved.cause, UnprovedCause::OutOfWork);
/// # Ok::<(), cunningham::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Allowance {
    /// By the clock on the wall, for the whole call. The default is 30 s.
    ///
    /// The call returns on time even if an engine is in the middle of a long evaluation. That
    /// thread then finishes the one evaluation in the background, and ends.
    pub time: Duration,
    /// In bytes, of which the game and the MDP get equal parts. The default is 2 GB.
    pub memory: u64,
    /// In steps, for each of the game and the MDP. The default is `u64::MAX`.
    ///
    /// A family takes the same number of steps on every machine and under any load, though not in
    /// every version of this crate.
    pub work: u64,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { time: Duration::from_secs(30), memory: 2_000_000_000, work: u64::MAX }
    }
}

/// What has run out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Time,
    Memory,
    Work,
}

/// No machine does more steps than this in a second. One of today does about a million.
const MOST_STEPS_PER_SECOND: u64 = 100_000_000;

/// One proof's part of an allowance, with the clock running.
#[derive(Clone, Copy)]
pub struct Share {
    deadline: Option<Instant>,
    memory: u64,
    work: u64,
}

impl Share {
    /// Starts the clock for each of so many `proofs` that run side by side.
    pub fn start(allowance: &Allowance, proofs: usize) -> Self {
        // A thirtieth of the time is kept for noticing that it is over, and for cleaning up.
        let deadline = Instant::now().checked_add(allowance.time - allowance.time / 30);
        Self { deadline, memory: allowance.memory / proofs.max(1) as u64, work: allowance.work }
    }

    /// A meter that counts its steps in `steps`, which nothing else may write to.
    pub fn meter(self, steps: &AtomicU64) -> Meter<'_> {
        Meter { share: self, steps }
    }
}

/// A share in use.
#[derive(Clone, Copy)]
pub struct Meter<'a> {
    share: Share,
    steps: &'a AtomicU64,
}

impl Meter<'_> {
    /// Counts so many steps of work that are about to be done, unless there is no room for them.
    ///
    /// Paying first is what keeps a computation that cannot be interrupted within the limits.
    pub fn spend(&self, steps: usize) -> Result<(), Limit> {
        let steps = steps as u64;
        let total = self.steps.load(Ordering::Relaxed).saturating_add(steps);
        if total > self.share.work {
            return Err(Limit::Work);
        }
        let least_time = Duration::from_secs(steps / MOST_STEPS_PER_SECOND);
        let time_left = self.share.deadline.map(|it| it.saturating_duration_since(Instant::now()));
        if time_left.is_some_and(|left| left <= least_time) {
            return Err(Limit::Time);
        }
        self.steps.store(total, Ordering::Relaxed);
        Ok(())
    }

    /// Fails unless a stage may hold this many bytes. It may have a third of the memory, because
    /// an earlier stage's results are kept, and a growing table is copied.
    pub fn hold(&self, bytes: usize) -> Result<(), Limit> {
        if bytes as u64 > self.share.memory / 3 { Err(Limit::Memory) } else { Ok(()) }
    }
}
