//! The ledger reports what its checks find, whatever it has on record.

use itertools::Itertools;

use super::Verdict::{Checked, Refuted, Unchecked};
use super::method::*;
use super::statements::arguments::limit;
use super::{Claim, FaultKind};
use crate::Model;

#[test]
fn an_outcome_other_than_the_recorded_one_is_flagged() {
    let holds: fn() -> Finding = || checked("everywhere");
    let fails: fn() -> Finding = || Err("not here".to_string().into());
    let breaks: fn() -> Finding = || Err(Unconfirmed::CouldNotRun("no engine".into()));
    let cases = [
        (holds, None, Checked, true),
        (fails, None, Refuted, false),
        (breaks, None, Unchecked, false),
        (fails, Some(holds), Refuted, true),
        (fails, Some(fails), Refuted, false),
        (fails, Some(breaks), Refuted, false),
        (holds, Some(holds), Checked, false),
        (breaks, Some(holds), Unchecked, false),
    ];
    for (check, repair, verdict, as_recorded) in cases {
        let mut entry = statement("x", "y", check);
        if let Some(repair) = repair {
            entry = entry.repaired("z", repair);
        }
        let claim = Claim::judge(&entry, "1");
        assert_eq!((claim.verdict, claim.as_recorded), (verdict, as_recorded));
    }
}

#[test]
fn a_check_that_meets_no_case_does_not_pass() {
    assert!(matches!(in_game(&[2], |_, _| None)(), Err(Unconfirmed::CouldNotRun(_))));
    assert!(matches!(sampled(3, "things", |_| Ok(false)), Err(Unconfirmed::CouldNotRun(_))));
    assert!(proved(&["no-such-goal"]).is_err());
    assert!(matches!(runs_verify(2..=2, &[Model::Game]), Err(Unconfirmed::CouldNotRun(_))));
}

#[test]
fn a_goal_that_fails_refutes_a_claim_only_if_an_engine_confirms_it() {
    let printed = crate::prove(true);
    assert!(established(&printed, &["theorem-4"], &[]).is_ok());
    for result in ["lemma-5", "lemma-10", "theorem-8"] {
        assert!(matches!(
            established(&printed, &[result], &[]),
            Err(Unconfirmed::Counterexample(_))
        ));
    }
    let mut tables = crate::spec::Tables::new(crate::spec::Reading::Repaired);
    tables.terminal = tables.family.start.clone();
    let unproved = crate::Proof::of(&tables, &["theorem-4"]);
    assert!(matches!(
        established(&unproved, &["theorem-4"], &[]),
        Err(Unconfirmed::CouldNotRun(_))
    ));
}

#[test]
fn all_that_a_proof_rests_on_is_in_the_ledger() {
    let trusted = crate::paper::proof::rests_on(&crate::paper::proof::selection(None));
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/proof.md"));
    let page = page.unwrap().to_lowercase().replace(' ', "-");
    for id in &trusted {
        assert_eq!(crate::claim(id).unwrap().verdict, super::Verdict::Sampled);
        let step = super::trust::TrustedStep::named(id).unwrap();
        assert!(
            step.anchor().is_none_or(|it| page.lines().contains(&&*format!("###-{it}"))),
            "{id}"
        );
    }
    let arguments = crate::claim_ids().into_iter().filter(|id| id.starts_with("argument/"));
    assert!(arguments.into_iter().all(|id| trusted.contains(&id.as_str())));
}

#[test]
fn each_refuted_claim_has_one_erratum_and_each_erratum_its_witness() {
    let ledger = super::Ledger::compute(None).unwrap();
    let touched = ledger.errata.iter().flat_map(|erratum| &erratum.claims).collect_vec();
    assert!(touched.iter().all_unique() && touched.iter().all(|id| ledger.claim(id).is_some()));
    assert!(
        ledger
            .errata
            .iter()
            .map(|it| it.id)
            .chain(ledger.claims.iter().map(|it| it.id()))
            .all_unique()
    );
    for claim in ledger.claims.iter().filter(|claim| claim.verdict == Refuted) {
        assert!(claim.erratum.is_some(), "{}", claim.id);
    }
    for erratum in &ledger.errata {
        assert!(erratum.witness.is_some(), "{}", erratum.id);
        let refutes = erratum.claims.iter().any(|id| ledger.claim(id).unwrap().verdict == Refuted);
        assert!(
            erratum.kind != FaultKind::Gap || !refutes,
            "a gap refutes nothing: {}",
            erratum.id
        );
        assert!(erratum.kind != FaultKind::FalseStatement || refutes, "{}", erratum.id);
    }
}

#[test]
fn the_error_bound_fails_at_eight_times_the_greatest_epsilon() {
    assert!(matches!(limit::error_bound(8), Err(Unconfirmed::Counterexample(_))));
}

#[test]
fn a_false_statement_gets_its_first_counterexample() {
    let Err(Unconfirmed::Counterexample(witness)) =
        in_game(&[4], |_, i| Some(true_that("i < 4", i < 4)))()
    else {
        panic!()
    };
    assert_eq!(witness.see.as_deref(), Some("cunningham step -n 4 11"));
    let finding = sampled(9, "things", |sampler| {
        Ok(true_that("it is small", sampler.number(0..=9) < 2).map(|()| true)?)
    });
    assert!(matches!(finding, Err(Unconfirmed::Counterexample(_))));
}

#[test]
fn our_results_are_worded_from_the_tables() {
    let mut tables = TABLES.clone();
    (tables.region.least_base, tables.region.margin) = (7, 9);
    std::sync::Arc::make_mut(&mut tables.family).least_n = 5;
    assert_eq!(wording::every_n(&tables), "every $n ≥ 5$");
    assert!(wording::every_parameter(&tables).contains("$N ≥ 7$ and every $ε ≤ 1/(9(R + 1))$"));
}

#[test]
fn each_repair_on_the_page_is_the_one_that_was_checked() {
    for erratum in super::Ledger::compute(None).unwrap().errata {
        let page =
            erratum.parts().into_iter().filter(|it| it.0 == "Repair").map(|it| it.1).collect_vec();
        assert!(
            !page.is_empty() && page.iter().all(|it| erratum.correction.0.contains(it)),
            "{}",
            erratum.id
        );
        for id in erratum.charged {
            let repair = crate::claim(id).unwrap().repair.unwrap();
            assert!(repair.verdict < Refuted && page.contains(&repair.statement.0), "{id}");
        }
        // The mending of a gap refutes nothing, so a claim that holds must bear it out.
        let holds = |id: &&str| crate::claim(id).unwrap().verdict < Refuted;
        assert!(
            !erratum.charged.is_empty() || erratum.evidence.iter().any(holds),
            "{}",
            erratum.id
        );
    }
}

#[test]
fn a_fault_that_shortens_a_run_below_the_bound_is_not_called_harmless() {
    let ledger = super::Ledger::compute(None).unwrap();
    let is_short = |it: &&Claim| {
        it.witness.as_ref().is_some_and(|it| it.printed.0.starts_with("at least $2^"))
    };
    let errata = ledger
        .claims
        .iter()
        .filter(is_short)
        .map(|it| ledger.erratum(it.erratum.unwrap()).unwrap());
    assert!(errata.clone().all(|it| it.bears_on_a_bound));
    let expected = ["epsilon-bound", "objective-terms", "omega-for-reward"];
    assert_eq!(errata.map(|it| it.id).unique().collect_vec(), expected);
}

#[test]
fn a_witness_gives_its_strategy_and_its_parameters() {
    // No N or ε enters these.
    let apart = ["first-gadget", "dimension", "priority-count", "every-edge"];
    for erratum in super::Ledger::compute(None).unwrap().errata {
        let of_claims = erratum.charged.iter().filter_map(|id| crate::claim(id).unwrap().witness);
        for witness in of_claims.chain(erratum.witness) {
            let text = witness.details.iter().chain([&witness.instance]).join(" ");
            let has_numbers =
                ["$M_", "$LP_", "$A_"].iter().any(|it| witness.instance.0.starts_with(it));
            let gives_them = text.contains("N = ") && text.contains("ε = 1/");
            assert!(gives_them || !has_numbers || apart.contains(&erratum.id), "{}", erratum.id);
            assert!(witness.step.is_none() || text.contains("σ = a2^"), "{}", erratum.id);
        }
    }
}

#[test]
fn the_second_proof_is_given_with_its_range_and_never_as_run_in_coq() {
    let said = |id| crate::claim(id).unwrap().second_proof.map(|it| it.to_string());
    let text = said("theorem-6").unwrap();
    assert!(text.contains("for N ≥ ") && text.contains("Coq has not been run"), "{text}");
    assert_eq!(said("theorem-8"), None);
}
