//! Why the proof should be believed.

mod edits;
mod encoding;
mod engines;
mod failures;

use std::sync::Arc;

use crate::spec::notation::Kind;
use crate::spec::notation::family::{Family, Row, Successor};
use crate::spec::{Reading, Tables};

fn tables() -> Tables {
    Tables::new(Reading::Repaired)
}

fn family(tables: &mut Tables) -> &mut Family {
    Arc::make_mut(&mut tables.family)
}

fn row(tables: &mut Tables, kind: Kind) -> &mut Row {
    &mut family(tables).rows[kind as usize]
}

/// An edge that is left out where it names no node, so that the goals have to decide on it.
fn to(name: crate::spec::notation::Name<Kind>) -> Successor {
    Successor { name: name.into(), is_optional: true, fan_end: None }
}

fn edited(change: impl FnOnce(&mut Tables)) -> Tables {
    let mut tables = tables();
    change(&mut tables);
    tables
}
