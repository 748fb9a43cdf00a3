//! A certificate as Coq's data, with the lemmas that the checker accepts it.

use std::fmt::Write;

use itertools::Itertools;

use super::syntax::{affine, fitted, list, number};
use super::theorems::CertifiedModel;
use crate::length::data::{
    ClosedLength, Distance, Expression, Inequality, Inference, LayerMark, LayerSymbol,
    LengthCertificate, Quantity, Reason, Refutation, WordAutomaton,
};

/// Coq reads a long list by recursion, so such a list is defined in parts of this length.
const PART: usize = 100;

pub fn file(subject: &CertifiedModel) -> String {
    let check = subject.check();
    let mut text = format!(
        "(* Generated data, which need not be read or trusted: the kernel runs the checker on it. *)\n\
         From Cunningham Require Import Table Checker.\n\n{}\n\
         (* Coq computes a constant only once, for the tactic and for the kernel. *)\n\
         Definition verdict : bool := {check} the_family data.\n\
         Strategy expand [verdict].\n\
         Lemma accepted : {check} the_family data = true.\n\
         Proof. change (verdict = true). vm_compute. reflexivity. Qed.\n",
        definitions(subject.certificate)
    );
    if subject.certificate.closed_form.is_some() {
        text += "\nLemma form_accepted : closed_form_ok the_family (lengths data) form = true.\n\
                 Proof. vm_compute. reflexivity. Qed.\n";
    }
    text
}

/// Defines the certificate as `data`, and its closed form, if any, as `form`.
pub fn definitions(certificate: &LengthCertificate) -> String {
    let LengthCertificate { end_layers, sizes, lengths, .. } = certificate;
    let mut file = Definitions(String::new());
    let parts = [
        file.automaton("invariant", &certificate.invariant),
        file.automaton("policies", &certificate.policies),
        file.refutation("flags", &certificate.flags),
        file.refutation("upper", &certificate.upper),
        file.refutation("lower", &certificate.lower),
    ];
    let scales = [
        sizes.base_per_n,
        sizes.base_constant,
        sizes.epsilon_exponent,
        sizes.bound_factor,
        sizes.bound_exponent,
    ];
    let counts = [&lengths.factors, &lengths.firsts, &lengths.state_factors];
    let whole = format!(
        "Certificate (EndLayers {} {}) (Scales {})\n  {}\n  (Counting {} {})",
        end_layers.bottom,
        end_layers.top,
        scales.map(number).join(" "),
        parts.join("\n  "),
        counts.map(list).join(" "),
        lengths.state_from
    );
    file.define("data", "certificate", &whole);
    if let Some(ClosedLength { numerator, denominator, valid_from }) = &certificate.closed_form {
        let form =
            format!("ClosedForm {} {denominator} {}", formula(numerator), number(valid_from));
        file.define("form", "closed_form", &form);
    }
    fitted(&file.0)
}

struct Definitions(String);

impl Definitions {
    fn define(&mut self, name: &str, kind: &str, term: &str) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.0, "Definition {name} : {kind} := {term}.");
    }

    /// Defines a list of the given type of items, and returns its name.
    fn list(&mut self, name: String, item: &str, items: impl Iterator<Item = String>) -> String {
        let kind = format!("list {item}");
        let mut parts = Vec::new();
        for (place, part) in items.chunks(PART).into_iter().enumerate() {
            parts.push(format!("{name}_{place}"));
            self.define(&parts[place], &kind, &format!("[\n  {}]", part.format(";\n  ")));
        }
        self.define(&name, &kind, &format!("concat {}", list(parts)));
        name
    }

    fn automaton(&mut self, name: &str, automaton: &WordAutomaton) -> String {
        let states = automaton.arcs.iter().enumerate().map(|(state, arcs)| {
            let arcs = arcs.iter().map(|(label, next)| format!("({}, {next}%N)", symbol(label)));
            self.list(format!("{name}_from_{state}"), "(symbol * N)", arcs)
        });
        let states = states.collect_vec().into_iter();
        let arcs = self.list(format!("{name}_arcs"), "(list (symbol * N))", states);
        format!("(Automaton {arcs} {})", automaton.end)
    }

    fn refutation(&mut self, name: &str, proof: &Refutation) -> String {
        let premises = proof
            .premises
            .iter()
            .map(|(why, it)| format!("({}, {})", reason(*why), inequality(it)));
        let sets = proof.fact_sets.iter().map(|sets| format!("{}%N", list(sets.iter().map(list))));
        let parts = [
            self.list(format!("{name}_premises"), "(reason * inequality)", premises),
            self.list(format!("{name}_facts"), "inequality", proof.facts.iter().map(inequality)),
            self.list(format!("{name}_steps"), "step", proof.steps.iter().map(step)),
            self.list(format!("{name}_sets"), "(list (list N))", sets),
        ];
        format!("(Refutation {})", parts.join(" "))
    }
}

fn symbol(symbol: &LayerSymbol) -> String {
    let [bottom, top] = [symbol.class.from_bottom, symbol.class.from_top].map(|it| match it {
        Distance::Exactly(d) => format!("(Exactly {d})"),
        Distance::AtLeast(d) => format!("(AtLeast {d})"),
    });
    let mark = match symbol.mark {
        LayerMark::Quiet => "Quiet".into(),
        LayerMark::Pointer((sweep, place), flag) => {
            format!("(Pointer ({sweep}, {place})%nat {flag})")
        }
        LayerMark::Extreme(letter) => format!("(Extreme {letter})"),
    };
    format!("Symbol (Class {bottom} {top}) {} {mark}", list(&symbol.bits))
}

fn inequality(inequality: &Inequality) -> String {
    let terms = inequality.terms.iter().map(|(factor, quantity)| match *quantity {
        Quantity::Value(letter, layer) => format!("({factor}, Value {letter} ({}))", affine(layer)),
        Quantity::Noise(letter, layer) => format!("({factor}, Noise {letter} ({}))", affine(layer)),
        Quantity::Power(exponent) => format!("({factor}, Power ({}))", affine(exponent)),
        Quantity::Count(exponent) => format!("({factor}, Count ({}))", affine(exponent)),
    });
    format!("Inequality {} {}", inequality.strict, list(terms))
}

fn reason(reason: Reason) -> String {
    match reason {
        Reason::Positive(e) => format!("Positive ({})", affine(e)),
        Reason::Dominates(low, high, gap) => {
            format!("Dominates ({}) ({}) {gap}", affine(low), affine(high))
        }
        Reason::CountPositive(e) => format!("CountPositive ({})", affine(e)),
        Reason::CountBelow(e) => format!("CountBelow ({})", affine(e)),
        Reason::Same(letter, p, q) => format!("Same {letter} ({}) ({})", affine(p), affine(q)),
        Reason::Wrong => "Wrong".into(),
        Reason::Equation(letter, layer, negated) => {
            format!("Equation {letter} ({}) {negated}", affine(layer))
        }
        Reason::Best(letter, edge) => format!("Best {letter} {edge}"),
        Reason::NoiseSmall(letter, negated) => format!("NoiseSmall {letter} {negated}"),
        Reason::NoiseSign(letter, negated) => format!("NoiseSign {letter} {negated}"),
        Reason::LeadSign(letter, negated) => format!("LeadSign {letter} {negated}"),
    }
}

fn step(step: &Inference) -> String {
    let Inference { source, source_factor, result, result_factor, uses } = step;
    let uses = list(uses.iter().map(|(premise, factor)| format!("({premise}%N, {factor})")));
    format!("Step {source} {source_factor} {result} {result_factor} {uses}%positive")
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
