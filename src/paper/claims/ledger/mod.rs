//! Finds claims and errata by their ids, and computes them.

mod claim;

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{LazyLock, OnceLock};

use itertools::Itertools;
use serde::Serialize;

use super::method::{Finding, Prose, Statement, Unconfirmed, Witness};
use super::statements::{self, errata, errata::Erratum};
use crate::error::{Result, invalid};
pub use claim::Claim;

/// A statement, after its section and before its verdict, once that is known.
type LedgerLine = (&'static str, Statement, OnceLock<Claim>);

static LINES: LazyLock<Vec<LedgerLine>> = LazyLock::new(|| {
    statements::all().map(|(section, it)| (section, it, OnceLock::new())).collect()
});

/// The ids of all claims, in the paper's order.
pub fn claim_ids() -> Vec<String> {
    LINES.iter().map(|line| line.1.id.clone()).collect()
}

/// An id as the ledger spells it.
fn normalise(id: &str) -> String {
    id.trim().to_lowercase().replace([' ', '_'], "-")
}

/// Computes the verdict of one claim. A process computes each only once.
pub fn claim(id: &str) -> Result<Claim> {
    let (section, statement, known) = find(id)?;
    Ok(known.get_or_init(|| Claim::judge(statement, section)).clone())
}

fn find(id: &str) -> Result<&'static LedgerLine> {
    let wanted = normalise(id);
    LINES.iter().find(|line| line.1.id == wanted).ok_or_else(|| {
        let is_near = |id: &&String| id.split('/').next() == wanted.split('/').next();
        match claim_ids().iter().filter(is_near).join(", ").as_str() {
            "" => invalid!("there is no claim {id:?}; `cunningham claims` lists the ids of all claims and errata"),
            near => invalid!("there is no claim {id:?}; there are {near}"),
        }
    })
}

/// Computes every verdict, in the paper's order.
pub fn claims() -> Vec<Claim> {
    claims_counting(&AtomicU64::new(0))
}

fn claims_counting(done: &AtomicU64) -> Vec<Claim> {
    // Checks share results that are themselves computed with rayon. A rayon worker that waited
    // for one could steal a check that needs the same, so plain threads take the checks. They
    // start from the end, where the longest are.
    let (ids, taken) = (claim_ids(), AtomicUsize::new(0));
    let work = || {
        while let Some(id) = ids.iter().rev().nth(taken.fetch_add(1, Ordering::Relaxed)) {
            drop(claim(id));
            done.fetch_add(1, Ordering::Relaxed);
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..rayon::current_num_threads() {
            drop(std::thread::Builder::new().spawn_scoped(scope, work));
        }
        work();
    });
    ids.iter().filter_map(|id| claim(id).ok()).collect()
}

fn witness_in(finding: Finding) -> Option<Box<Witness>> {
    match finding {
        Err(Unconfirmed::Counterexample(witness)) => Some(witness),
        _ => None,
    }
}

fn erratum_named(id: &str) -> Option<Erratum> {
    errata::all().find(|erratum| erratum.id == normalise(id))
}

/// What `claims` prints.
#[derive(Debug, Clone, Serialize)]
pub struct Ledger {
    pub ok: bool,
    pub claims: Vec<Claim>,
    pub errata: Vec<Erratum>,
}

impl Ledger {
    /// Everything; or one claim with its erratum; or one erratum with its claims.
    pub fn compute(id: Option<&str>) -> Result<Self> {
        Self::compute_counting(id, &AtomicU64::new(0))
    }

    /// The same, and adds 1 to `done` for each claim of the whole ledger.
    pub fn compute_counting(id: Option<&str>, done: &AtomicU64) -> Result<Self> {
        let (claims, mut errata) = match id.map(|id| (id, erratum_named(id))) {
            None => (claims_counting(done), errata::all().collect()),
            Some((_, Some(it))) => (it.claims.iter().map(|id| claim(id)).try_collect()?, vec![it]),
            Some((id, None)) => {
                let claim = claim(id)?;
                let erratum = claim.erratum.and_then(erratum_named);
                (vec![claim], Vec::from_iter(erratum))
            }
        };
        for erratum in &mut errata {
            erratum.witness = match erratum.check {
                Some(check) => witness_in(check()),
                None => claim(erratum.claims[0])?.witness,
            };
            let repairs = erratum.charged.iter().filter_map(|id| find(id).ok()?.1.repair.as_ref());
            erratum.correction.0 += &repairs.map(|it| &it.0).unique().join(" ");
        }
        let ok = claims.iter().all(Claim::is_as_recorded)
            && errata.iter().all(|it| it.witness.is_some());
        Ok(Self { ok, claims, errata })
    }

    /// The claim with this id, if the ledger has it.
    pub fn claim(&self, id: &str) -> Option<&Claim> {
        self.claims.iter().find(|claim| claim.id == id)
    }

    /// The erratum with this id, if the ledger has it.
    pub fn erratum(&self, id: &str) -> Option<&Erratum> {
        self.errata.iter().find(|erratum| erratum.id == normalise(id))
    }
}

/// What `witness` prints.
#[derive(Debug, Clone, Serialize)]
pub struct Exhibit {
    pub id: String,
    /// What the paper says, in our words.
    pub statement: Prose,
    /// What we had to decide for ourselves before it could be checked.
    pub reading: Option<Prose>,
    /// `None` if the fault that is on record is not found.
    pub witness: Option<Box<Witness>>,
}

impl Exhibit {
    /// Computes the witness of an erratum or of a refuted claim, and nothing else.
    pub fn compute(id: &str) -> Result<Self> {
        let erratum = erratum_named(id);
        let entry = &find(erratum.as_ref().map_or(id, |it| it.claims[0]))?.1;
        let (statement, witness) = match &erratum {
            Some(Erratum { summary, check: Some(check), .. }) => {
                (summary.clone(), witness_in(check()))
            }
            _ => (Prose::from(&entry.text), witness_in((entry.check)())),
        };
        if erratum.is_none() && witness.is_none() {
            return Err(invalid!(
                "{0} is not refuted, so it has no witness; see `cunningham claims {0}`",
                entry.id
            ));
        }
        let reading = entry.reading.as_ref().map(Prose::from);
        Ok(Self { id: normalise(id), statement, reading, witness })
    }
}
