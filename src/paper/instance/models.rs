//! Which of the paper's tables a model follows, and how long a run may be.

use crate::error::{Result, invalid};
use crate::family::Model;
use crate::spec::Setting;

/// The greatest n for a whole run, which then has 9·10^13 steps.
pub const MAX_RUN_N: usize = 40;

impl Model {
    pub(crate) fn setting(self) -> Setting {
        if self.has_parameters() { Setting::Mdp } else { Setting::Game }
    }
}

/// Refuses an n for which no machine could finish the run.
pub(crate) fn allow_whole_run(n: usize) -> Result<()> {
    if n > MAX_RUN_N {
        return Err(invalid!(
            "n is {n}, but the limit for a whole run is {MAX_RUN_N}; look at part of it with \
             `step` or `trace --to`, or use `prove`, which covers every n"
        ));
    }
    Ok(())
}
