//! A statement with its verdict.

use serde::Serialize;

use crate::paper::claims::method::{
    Confirmation, Finding, Prose, Statement, Unconfirmed, Verdict, Witness,
};
use crate::paper::claims::statements::{errata, trust};

/// A statement of the paper with its verdict. It prints and serialises as `claims ID` does.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Claim {
    pub(crate) id: String,
    pub(crate) verdict: Verdict,
    pub(crate) section: &'static str,
    pub(crate) statement: Prose,
    /// What we had to decide for ourselves before the statement could be checked.
    pub(crate) reading: Option<Prose>,
    /// How far it was checked.
    pub(crate) scope: Option<Prose>,
    /// Why it was not.
    pub(crate) reason: Option<Prose>,
    pub(crate) counterexample: Option<Prose>,
    pub(crate) command: Option<String>,
    pub(crate) witness: Option<Box<Witness>>,
    /// The id of the fault that touches it.
    pub(crate) erratum: Option<&'static str>,
    /// For a refuted claim: `substance` if that fault is one of the few that matter, or `notation`.
    pub(crate) fault: Option<&'static str>,
    /// Why it is no charge against the paper, although an erratum or a release lists it.
    pub(crate) withdrawn: Option<Prose>,
    pub(crate) repair: Option<RepairVerdict>,
    /// What the fault means for the main theorems.
    pub(crate) consequence: Option<Prose>,
    /// What its proof, or that of its repair, takes on trust.
    pub(crate) rests_on: Vec<&'static str>,
    /// What the second proof, which Coq can check, covers of it. The ledger does not run Coq.
    pub(crate) second_proof: Option<Prose>,
    pub(crate) as_recorded: bool,
}

/// What to read in place of a refuted statement.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct RepairVerdict {
    pub statement: Prose,
    pub verdict: Verdict,
    /// How far the repair was checked, or why it failed.
    pub scope: Prose,
}

impl Claim {
    /// The id, such as `lemma-4` or `figure-6/d0`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The verdict on the statement as printed.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The verdict on the repair of a refuted statement.
    pub fn repair_verdict(&self) -> Option<Verdict> {
        self.repair.as_ref().map(|repair| repair.verdict)
    }

    /// Whether the computation came out as the ledger expects: a statement without a repair
    /// holds, and one with a repair fails while its repair holds.
    pub fn is_as_recorded(&self) -> bool {
        self.as_recorded
    }

    /// Runs the checks of `statement`.
    pub(crate) fn judge(statement: &Statement, section: &'static str) -> Self {
        let (id, finding) = (statement.id.clone(), (statement.check)());
        let (expected, witness) = match &finding {
            Ok(_) => (statement.repair.is_none(), None),
            Err(Unconfirmed::Counterexample(it)) => (statement.repair.is_some(), Some(it.clone())),
            Err(Unconfirmed::CouldNotRun(_)) => (false, None),
        };
        let command = witness.as_ref().map(|witness| {
            let own = witness.see.clone().filter(|_| witness.is_shown_there);
            own.unwrap_or_else(|| format!("cunningham witness {id}"))
        });
        let Confirmation { verdict, scope, mut rests_on } = settle(finding);
        let repair =
            statement.repair.as_ref().filter(|_| witness.is_some()).map(|(text, check)| {
                let found = settle(check());
                rests_on = found.rests_on;
                RepairVerdict {
                    statement: text.into(),
                    verdict: found.verdict,
                    scope: found.scope.into(),
                }
            });
        let erratum = errata::all().find(|it| it.claims.contains(&&*id));
        let charge = erratum.as_ref().filter(|_| repair.is_some());
        let scope_if = |applies: bool| applies.then(|| Prose::from(&scope));
        Self {
            second_proof: trust::second_proof(&id).map(Prose),
            id,
            verdict,
            section,
            statement: Prose::from(&statement.text),
            reading: statement.reading.as_ref().map(Prose::from),
            scope: scope_if(verdict < Verdict::Refuted),
            reason: scope_if(verdict == Verdict::Unchecked),
            counterexample: scope_if(verdict == Verdict::Refuted),
            witness,
            command,
            erratum: erratum.as_ref().map(|it| it.id),
            fault: charge.map(|it| if it.main { "substance" } else { "notation" }),
            consequence: charge.map(|it| it.consequence.clone()),
            withdrawn: statement.withdrawn.map(Prose::from),
            as_recorded: expected && repair.as_ref().is_none_or(|it| it.verdict < Verdict::Refuted),
            repair,
            rests_on,
        }
    }
}

/// The verdict of `finding`, with the counterexample or the cause in place of a scope.
fn settle(finding: Finding) -> Confirmation {
    match finding {
        Ok(found) => found,
        Err(Unconfirmed::Counterexample(witness)) => {
            Confirmation::new(Verdict::Refuted, witness.sentence())
        }
        Err(Unconfirmed::CouldNotRun(cause)) => {
            Confirmation::new(Verdict::Unchecked, format!("the check could not run: {cause}"))
        }
    }
}
