//! Proofs side by side, each on a thread of its own, and the verdict on one that is not done in time.
//!
//! If they took turns in a pool, the first could use up the time of the second, and the size of the
//! pool would change a verdict. And a proof looks at its meter only between two operations, of
//! which one on long numbers can take minutes. So the calling thread keeps the time as well.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use itertools::Itertools;

use super::allowance::{Allowance, Limit, Meter, Share};
use super::verdict::{ProofStep, Unproved, UnprovedCause};
use super::wording;
use crate::error::{Result, invalid};

/// How often the steps of the proofs are added to the count of progress.
const REPORT_EVERY: Duration = Duration::from_millis(100);

/// How far a proof has come.
#[derive(Clone)]
pub struct Stage {
    pub step: ProofStep,
    /// What has been found, in whole sentences.
    pub so_far: String,
    /// What is being done, as in "not enough to count the switches".
    pub task: &'static str,
    pub lengths_seen: Vec<u64>,
}

impl Stage {
    /// The verdict if the proof stops here.
    pub fn unproved(&self, cause: UnprovedCause, reason: String) -> Unproved {
        Unproved {
            step: self.step,
            cause,
            reason,
            lengths_seen: self.lengths_seen.clone(),
            guess: None,
        }
    }

    /// The verdict if a limit is reached here.
    pub fn exceeded(&self, limit: Limit) -> Unproved {
        // The runs are then made only for their lengths, and no greater allowance would give a proof.
        if self.step == ProofStep::Table {
            return self.unproved(UnprovedCause::Unstatable, self.so_far.clone());
        }
        let cause = match limit {
            Limit::Time => UnprovedCause::OutOfTime,
            Limit::Memory => UnprovedCause::OutOfMemory,
            Limit::Work => UnprovedCause::OutOfWork,
        };
        self.unproved(cause, format!("{} {}", self.so_far, wording::exceeded(limit, self.task)))
    }
}

/// What a proof lets the calling thread see of itself.
pub struct Status {
    share: Share,
    steps: AtomicU64,
    stage: Mutex<Stage>,
}

impl Status {
    pub fn new(share: Share) -> Self {
        // Stating the table is short, so a limit that ends there counts against the first run.
        let stage = Stage {
            step: ProofStep::Learn,
            so_far: "No run has ended.".into(),
            task: "for the first",
            lengths_seen: Vec::new(),
        };
        Self { share, steps: AtomicU64::new(0), stage: Mutex::new(stage) }
    }

    pub fn meter(&self) -> Meter<'_> {
        self.share.meter(&self.steps)
    }

    pub fn stage(&self) -> MutexGuard<'_, Stage> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The result of each of the `proofs`, or else the stage that it was at when the time was over.
///
/// It adds their steps to `progress` as they work.
pub fn side_by_side<T: Send + 'static>(
    proofs: Vec<impl FnOnce(&Status) -> T + Send + 'static>,
    allowance: &Allowance,
    progress: &AtomicU64,
) -> Result<Vec<Result<T, Stage>>> {
    let (start, share) = (Instant::now(), Share::start(allowance, proofs.len()));
    let statuses = proofs.iter().map(|_| Arc::new(Status::new(share))).collect_vec();
    let (sender, receiver) = mpsc::channel();
    let mut threads = Vec::new();
    for (index, proof) in proofs.into_iter().enumerate() {
        let (status, sender) = (statuses[index].clone(), sender.clone());
        // Nobody listens any more if the result comes too late.
        let work = move || drop(sender.send((index, proof(&status))));
        let thread = thread::Builder::new().spawn(work);
        threads.push(thread.map_err(|error| invalid!("cannot start a thread: {error}"))?);
    }
    drop(sender);

    let mut results = statuses.iter().map(|_| None).collect_vec();
    let mut reported = 0;
    loop {
        let time_left = allowance.time.saturating_sub(start.elapsed());
        let message = receiver.recv_timeout(time_left.min(REPORT_EVERY));
        let steps = statuses.iter().map(|it| it.steps.load(Ordering::Relaxed));
        let steps = steps.fold(0, u64::saturating_add);
        progress.fetch_add(steps - reported, Ordering::Relaxed);
        reported = steps;
        match message {
            Ok((index, result)) => results[index] = Some(result),
            Err(RecvTimeoutError::Timeout) if time_left.is_zero() => break,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                // All have ended. A panic must not pass for a lack of time.
                if let Some(payload) = threads.into_iter().find_map(|it| it.join().err()) {
                    panic::resume_unwind(payload);
                }
                break;
            }
        }
    }
    let pairs = results.into_iter().zip(&statuses);
    Ok(pairs.map(|(result, status)| result.ok_or_else(|| status.stage().clone())).collect())
}
