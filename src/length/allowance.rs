//! How much time and memory a proof may take.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// What one call of [`LayeredFamily::prove`](crate::LayeredFamily::prove) may spend, on all
/// models together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Allowance {
    /// By the clock on the wall. The default is 30 s.
    pub time: Duration,
    /// In bytes. The default is 2 GB.
    pub memory: u64,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { time: Duration::from_secs(30), memory: 2_000_000_000 }
    }
}

/// What has run out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Time,
    Memory,
}

/// An allowance in use.
#[derive(Clone, Copy)]
pub struct Meter<'a> {
    deadline: Option<Instant>,
    memory: u64,
    progress: &'a AtomicU64,
}

impl<'a> Meter<'a> {
    /// Starts the clock for each of `shares` proofs that run side by side.
    pub fn start(allowance: &Allowance, shares: usize, progress: &'a AtomicU64) -> Self {
        // A thirtieth of the time is kept for noticing that it is over, and for cleaning up.
        let deadline = Instant::now().checked_add(allowance.time - allowance.time / 30);
        Self { deadline, memory: allowance.memory / shares.max(1) as u64, progress }
    }

    /// Reports so many steps of work, and fails if the time is over.
    pub fn tick(&self, steps: u64) -> Result<(), Limit> {
        self.progress.fetch_add(steps, Ordering::Relaxed);
        if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Limit::Time)
        } else {
            Ok(())
        }
    }

    /// Fails unless a stage may hold this many bytes. It may have a third of the memory, because
    /// an earlier stage's results are kept, and a growing table is copied.
    pub fn hold(&self, bytes: usize) -> Result<(), Limit> {
        if bytes as u64 > self.memory / 3 { Err(Limit::Memory) } else { Ok(()) }
    }
}
