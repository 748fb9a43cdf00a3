//! A certificate as Coq's data, with the lemmas that the checker accepts it.

use super::definitions::Definitions;
use super::syntax::{fitted, list, number};
use super::theorems::CoqRule;
use super::{judgements, memory, pattern};
use crate::length::data::{Certificate, ClosedLength, Counting, Expression, Scales, Weights};

pub fn file(certificate: &Certificate) -> String {
    let check = check(certificate);
    let mut text = format!(
        "(* Generated data, which need not be read or trusted: the kernel runs the checker on it. *)\n\
         From Cunningham Require Import Table Checker.\n\n{}\n\
         (* Coq computes a constant only once, for the tactic and for the kernel. *)\n\
         Definition verdict : bool := {check}.\n\
         Strategy expand [verdict].\n\
         Lemma accepted : {check} = true.\n\
         Proof. change (verdict = true). vm_compute. reflexivity. Qed.\n",
        definitions(certificate)
    );
    if certificate.closed_form.is_some() {
        text += "\nLemma form_accepted : closed_form_ok the_family (lengths data) form = true.\n\
                 Proof. vm_compute. reflexivity. Qed.\n";
    }
    text
}

/// The call of the checker on the [`definitions`].
pub fn check(certificate: &Certificate) -> String {
    format!("check the_family the_model {} data", CoqRule::of(certificate.subject.rule).name)
}

/// Defines `the_model`, the certificate as `data`, and its closed form, if any, as `form`.
pub fn definitions(certificate: &Certificate) -> String {
    let mut file = Definitions::default();
    file.define("the_model", "model", &model(&certificate.subject.weights));
    let pattern = pattern::define(&mut file, &certificate.pattern);
    let judgements = judgements::define(&mut file, &certificate.judgements);
    memory::define(&mut file, &certificate.memory);
    let Counting { factors, firsts, state_factors, state_from } = &certificate.lengths;
    let counts = [factors, firsts, state_factors].map(list).join(" ");
    let whole = format!(
        "Certificate {pattern}\n  {judgements} the_memory\n  (Counting {counts} {state_from})"
    );
    file.define("data", "certificate", &whole);
    if let Some(ClosedLength { numerator, denominator, valid_from }) = &certificate.closed_form {
        let form =
            format!("ClosedForm {} {denominator} {}", formula(numerator), number(valid_from));
        file.define("form", "closed_form", &form);
    }
    fitted(&file.into_text())
}

fn model(weights: &Weights) -> String {
    let scales = |it: &Scales| {
        let of_base = [it.base_per_n, it.base_constant];
        let others = [it.steepness, it.epsilon_exponent, it.bound_factor, it.bound_exponent];
        format!("(Scales {} {})", of_base.map(number).join(" "), others.map(number).join(" "))
    };
    match weights {
        Weights::Game { scales: own, .. } => format!("Game the_priorities {}", scales(own)),
        Weights::PriorityMdp { scales: own, .. } => {
            format!("PriorityMdp the_priorities the_rewards_from {}", scales(own))
        }
        Weights::StatedMdp(_) => "StatedMdp the_numbers".into(),
    }
}

fn formula(expression: &Expression) -> String {
    match expression {
        Expression::Number(c) => format!("(Number {})", number(c)),
        Expression::TheN => "TheN".into(),
        Expression::Exponential(base) => format!("(Exponential {})", number(base)),
        Expression::Add(f, g) => format!("(Add {} {})", formula(f), formula(g)),
        Expression::Subtract(f, g) => format!("(Subtract {} {})", formula(f), formula(g)),
        Expression::Multiply(f, g) => format!("(Multiply {} {})", formula(f), formula(g)),
        Expression::Raise(f, exponent) => format!("(Raise {} {exponent})", formula(f)),
    }
}
