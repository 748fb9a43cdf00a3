//! The work of the command `compare`.

use std::path::Path;

use super::files;
use super::progress::Progress;
use crate::error::Result;
use crate::{Comparison, EdgeList, Setup};

/// Holds the switches in `file` against the run of `setup`, and reads no further than it must.
pub fn with_file(setup: &Setup, file: &Path, column: Option<&str>) -> Result<Comparison> {
    let (name, (source, _)) = (files::name(file), files::open(file)?);
    let counters = vec![&*setup.switches_made];
    Progress { title: "comparing", unit: "steps", counters, total: None }.during(|| {
        Comparison::of_stream(setup, EdgeList::stream(&name, column, source, &setup.graph)?)
    })
}
