//! The checker itself: that it can fail, and that its shortcuts agree with the long way round.

mod mutations;
mod shortcuts;

use crate::{Model, Options, Setup};

fn setup(n: usize, model: Model) -> Setup {
    Setup::new(n, model, &Options::default()).unwrap()
}

/// The claims that `verify` finds failing.
fn failing(setup: &Setup) -> Vec<String> {
    crate::verify(setup).unwrap().failures.into_iter().map(|failure| failure.claim).collect()
}
