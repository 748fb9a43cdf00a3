//! Coq's checker must accept what Rust's accepts, and reject the same spoilt certificates.

use std::fs;
use std::process::Command;

use super::super::theorems::CoqRule;
use super::super::{certificates, emit, syntax, table};
use super::{LADDER, shipped};
use crate::length::data::{Certificate, Weights};
use crate::length::tests::spoilt::{Case, cases};

/// The check in Coq that is to fail, although the Rust checker may name a part of it.
fn failing_part(certificate: &Certificate, verdict: &str) -> String {
    let rule = CoqRule::of(certificate.subject.rule).name;
    let frame = "(spell_by data) (words data)";
    match verdict.split_once(' ') {
        Some((_, question)) => format!("answers the_family the_model {rule} data {question}"),
        None => match verdict {
            "well_formed" => format!("well_formed (end_layers data) {frame}"),
            "unique" => format!("unique {frame}"),
            "has_start" => format!("has_start the_family {frame}"),
            "closed_forwards" => format!("closed_forwards {rule} {frame}"),
            "closed_backwards" => format!("closed_backwards the_family {rule} {frame}"),
            "scales_ok" | "sink_ok" | "model_ok" => "model_ok the_family the_model".into(),
            "nodes_ok" => "all_symbols data (nodes_ok the_family the_model)".into(),
            "closed_form_ok" => "closed_form_ok the_family (lengths data) form".into(),
            "frame_ok" => format!("frame_ok the_family {rule} (end_layers data) {frame}"),
            "counting_ok" => certificates::check(certificate),
            _ => format!("rule_ok the_family the_model {rule} data"),
        },
    }
}

/// A module that Coq accepts only if its checker gives the verdict of the case.
fn claim(Case { name, certificate, verdict }: &Case) -> String {
    let subject = &certificate.subject;
    let letters: Vec<_> = (0..subject.table.rows.len()).map(|it| format!("{it}%nat")).collect();
    let rewards_from = match subject.weights {
        Weights::PriorityMdp { rewards_from, .. } => Some(rewards_from),
        Weights::Game { .. } | Weights::StatedMdp(_) => None,
    };
    let is_accepted = *verdict == "accepted";
    let check = if is_accepted {
        certificates::check(certificate)
    } else {
        failing_part(certificate, verdict)
    };
    format!(
        "Module {name}.\n{}{}Example {name} : {check} = {is_accepted}.\n\
         Proof. vm_cast_no_check (eq_refl {is_accepted}). Qed.\nEnd {name}.\n",
        syntax::fitted(&table::definitions(subject, rewards_from, &letters)),
        certificates::definitions(certificate),
    )
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_and_rust_reject_the_same_spoilt_inputs() {
    let folder = tempfile::tempdir().unwrap();
    emit(folder.path(), &shipped("ladder"), &LADDER).unwrap();
    let claims: String = cases().iter().map(claim).collect();
    let text = format!("From Cunningham Require Import Checker.\n{claims}");
    fs::write(folder.path().join("Spoilt.v"), text).unwrap();
    for goal in ["checker/Checker.vo", "Spoilt.vo"] {
        let output = Command::new("make").arg(goal).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
