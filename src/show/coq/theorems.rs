//! `Theorems.v` with what is claimed of each model, and its `Proofs.v`.
//!
//! A claim spells out its length and its parameters. Coq unfolds the certificate to see that they
//! are the ones that it checked.

use itertools::Itertools;
use num_traits::One;

use super::syntax::{fitted, list, number};
use crate::family::Model;
use crate::length::data::{ClosedLength, Expression, FamilyTable, LengthCertificate};

/// A model that is proved, with its certificate. The LP has that of the MDP.
#[derive(Clone, Copy)]
pub struct CertifiedModel<'a> {
    pub model: Model,
    pub certificate: &'a LengthCertificate,
}

impl CertifiedModel<'_> {
    /// The file with its certificate.
    pub fn module(&self) -> &'static str {
        if self.model == Model::Game { "GameProof" } else { "MdpProof" }
    }

    /// The function that checks that certificate.
    pub fn check(&self) -> &'static str {
        if self.model == Model::Game { "check_game" } else { "check_mdp" }
    }
}

/// The length of the run from some n on, in Coq's words.
struct StatedLength {
    /// What the theorem's name ends in.
    suffix: &'static str,
    from: i64,
    term: String,
    /// Why the certificate counts that.
    reason: String,
}

struct CoqTheorem {
    name: String,
    claim: String,
    proof: String,
}

pub struct Theorems {
    /// The files that a reader needs.
    statements: Vec<&'static str>,
    /// The files that only the proofs need.
    proofs: Vec<&'static str>,
    all: Vec<CoqTheorem>,
}

pub fn of(table: &FamilyTable, subjects: &[CertifiedModel], is_papers: bool) -> Theorems {
    let mut theorems = Theorems { statements: vec!["Table"], proofs: vec!["Results"], all: vec![] };
    for subject in subjects {
        theorems.proofs.push(subject.module());
        if subject.model == Model::Lp {
            theorems.statements.push("LPStatement");
        }
        for length in theorems.lengths(table, subject) {
            theorems.add_run(table, subject, &length);
            if is_papers && subject.model == Model::Lp {
                theorems.add_printed(table, subject, &length);
            }
        }
    }
    let form = subjects.iter().find_map(|subject| subject.certificate.closed_form.as_ref());
    if let Some(form) = form.filter(|_| is_papers) {
        let claim = format!("forall n, {} <= n -> 2 ^ n <= ({})", form.valid_from, closed(form));
        theorems.add("exponential", claim, "Results.at_least_two_to_the_n.".into());
    }
    theorems
}

impl Theorems {
    fn add(&mut self, name: &str, claim: String, proof: String) {
        self.all.push(CoqTheorem { name: name.into(), claim, proof });
    }

    /// The closed form, and the recurrence too unless the closed form covers every n.
    fn lengths(&mut self, table: &FamilyTable, subject: &CertifiedModel) -> Vec<StatedLength> {
        let (module, LengthCertificate { lengths, closed_form, .. }) =
            (subject.module(), subject.certificate);
        let mut stated = Vec::new();
        if closed_form.as_ref().is_none_or(|form| form.valid_from != table.least_n) {
            self.statements.push("Recurrence");
            let (factors, firsts) = (list(&lengths.factors), list(&lengths.firsts));
            stated.push(StatedLength {
                suffix: "",
                from: table.least_n,
                term: format!("recurrent {factors} {firsts} (Z.to_nat (n - {}))", table.least_n),
                reason: format!("Results.by_recurrence the_family {module}.data"),
            });
        }
        if let Some(form) = closed_form {
            stated.push(StatedLength {
                suffix: if stated.is_empty() { "" } else { "_closed_form" },
                from: form.valid_from,
                term: closed(form),
                reason: format!("Results.by_closed_form {module}.form_accepted"),
            });
        }
        stated
    }

    fn add_run(&mut self, table: &FamilyTable, subject: &CertifiedModel, length: &StatedLength) {
        let (model, StatedLength { suffix, from, term, reason }) = (subject.model, length);
        let claim = match model {
            Model::Game => format!("forall n, {from} <= n -> game_takes the_family n ({term})"),
            _ => format!(
                "{}\n  {}_takes the_family n N eps ({term})",
                hypotheses(table, subject, *from),
                model
            ),
        };
        let proof =
            format!("exact (Results.{model}_result {}.accepted ({reason})).", subject.module());
        self.add(&format!("{model}{suffix}"), claim, proof);
    }

    /// The second bridge, and with it the theorem on the LP for the program as printed.
    fn add_printed(
        &mut self,
        table: &FamilyTable,
        subject: &CertifiedModel,
        length: &StatedLength,
    ) {
        let StatedLength { suffix, from, term, .. } = length;
        if suffix.is_empty() {
            self.statements.push("PrintedLP");
            self.proofs.push("PrintedProof");
            let claim =
                format!("forall n N eps, {from} <= n -> is_P the_family n N eps (LP_n n N eps)");
            self.add("printed_is_P", claim, "exact PrintedProof.printed_is_P.".into());
        }
        let hypotheses = hypotheses(table, subject, *from);
        let claim = format!("{hypotheses}\n  simplex_takes (LP_n n N eps) the_family n ({term})");
        let proof = format!("PrintedProof.by_the_theorem_on_P lp{suffix}.");
        self.add(&format!("printed_lp{suffix}"), claim, proof);
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// By their full names, which no file in another folder can have.
    fn imports(&self) -> String {
        let names = self.statements.iter().unique().map(|name| format!("Cunningham.{name}"));
        format!("Require Import {}.", names.format(" "))
    }

    /// The claims, and only then the proofs, which are not trusted.
    pub fn file(&self) -> String {
        let claims = self.all.iter().map(|CoqTheorem { name, claim, .. }| {
            format!("Definition {name}_claim : Prop :=\n  {claim}.\nPrint {name}_claim.\n")
        });
        let theorems = self.all.iter().map(|CoqTheorem { name, .. }| {
            format!(
                "Theorem {name} : {name}_claim.\n\
                 Proof. exact Cunningham.certificates.Proofs.{name}. Qed.\n\
                 Print Assumptions {name}.\n"
            )
        });
        fitted(&format!(
            "(* The claims. Only the files that are loaded here define their words. *)\n\
             {}\nSet Printing Width 100.\n\n{}\n\
             (* The proofs, which need not be read or trusted. They are loaded only now, so they cannot\n   \
             change a claim, and they are not imported, so they cannot rebind its name. For each\n   \
             theorem Coq must print that it is closed under the global context: it uses no axiom. *)\n\
             Require Cunningham.certificates.Proofs.\n\n{}",
            self.imports(),
            claims.format("\n"),
            theorems.format("\n")
        ))
    }

    pub fn proofs(&self) -> String {
        let lemmas = self.all.iter().map(|CoqTheorem { name, claim, proof }| {
            format!("Lemma {name} : {claim}.\nProof. {proof} Qed.\n")
        });
        fitted(&format!(
            "(* The theorems of Theorems.v, from the certificates. *)\n{}\nFrom Cunningham Require {}.\n\n{}",
            self.imports(),
            self.proofs.iter().unique().format(" "),
            lemmas.format("\n")
        ))
    }
}

fn hypotheses(table: &FamilyTable, subject: &CertifiedModel, from: i64) -> String {
    format!("forall n N eps, {from} <= n -> {} ->", covered(table, subject))
}

/// The N and ε that the certificate covers.
fn covered(table: &FamilyTable, subject: &CertifiedModel) -> String {
    let sizes = subject.certificate.sizes;
    let base = written(sizes.base_per_n, sizes.base_constant);
    let exponent = written(table.slope, sizes.epsilon_exponent);
    format!("(inject_Z ({base}) <= N /\\ 0 < eps <= N ^ (-({exponent})))%Q")
}

/// k·n + c, as `written` in `Results.v` has it.
fn written(k: i64, c: i64) -> String {
    let kn = if k == 1 { "n".into() } else { format!("{} * n", number(k)) };
    match (k, c) {
        (0, _) => c.to_string(),
        (_, 0) => kn,
        (_, ..0) => format!("{kn} - {}", c.unsigned_abs()),
        _ => format!("{kn} + {c}"),
    }
}

fn closed(form: &ClosedLength) -> String {
    if form.denominator.is_one() {
        infix(&form.numerator, Binding::Sum)
    } else {
        format!("{} / {}", infix(&form.numerator, Binding::Product), form.denominator)
    }
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

/// The expression, in brackets unless it binds as tightly as its place demands.
fn infix(expression: &Expression, place: Binding) -> String {
    use Binding::{Atom, Power, Product, Sum};
    let (text, binding) = match expression {
        Expression::Number(c) => (number(c), Atom),
        Expression::TheN => ("n".into(), Atom),
        Expression::Exponential(base) => (format!("{} ^ n", number(base)), Power),
        Expression::Raise(f, exponent) => (format!("{} ^ {exponent}", infix(f, Atom)), Power),
        Expression::Multiply(f, g) => {
            (format!("{} * {}", infix(f, Product), infix(g, Power)), Product)
        }
        Expression::Add(f, g) => (format!("{} + {}", infix(f, Sum), infix(g, Product)), Sum),
        Expression::Subtract(f, g) => (format!("{} - {}", infix(f, Sum), infix(g, Product)), Sum),
    };
    if binding < place { format!("({text})") } else { text }
}
