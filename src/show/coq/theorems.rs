//! `Theorems.v` with what is claimed of each model, and its `Proofs.v`.
//!
//! A claim spells out its length and its parameters. Coq unfolds the certificate to see that they
//! are the ones that it checked.

use itertools::Itertools;
use num_traits::One;

use super::syntax::{fitted, list, number};
use crate::family::Model;
use crate::length::check::same_steps;
use crate::length::data::{Certificate, ClosedLength, Expression, RuleName, Subject, Weights};

/// The files that define the words of claims, in the order in which they are imported.
const STATEMENTS: [&str; 7] =
    ["Table", "Rules", "Games", "PriorityMDP", "Programs", "Recurrence", "PrintedLP"];

const GAME: &str = "(game_of the_family the_priorities n)";

/// A model that is proved, with its certificate. The LP has that of the MDP.
#[derive(Clone, Copy)]
pub struct CertifiedModel<'a> {
    pub model: Model,
    pub certificate: &'a Certificate,
}

impl CertifiedModel<'_> {
    /// The file with its certificate.
    pub fn module(&self) -> &'static str {
        if self.model == Model::Game { "GameProof" } else { "MdpProof" }
    }

    fn subject(&self) -> &Subject {
        &self.certificate.subject
    }
}

/// What Coq has of one rule.
pub struct CoqRule {
    /// What the checker calls it.
    pub name: &'static str,
    /// Its definition in `Rules.v`.
    definition: &'static str,
    /// The file which proves that the checker is sound for it.
    proofs: &'static str,
}

impl CoqRule {
    pub fn of(rule: RuleName) -> Self {
        let (name, definition, proofs) = match rule {
            RuleName::Bland => ("Bland", "bland", "BlandProofs"),
            RuleName::Cunningham => ("Cunningham", "cunningham", "CunninghamProofs"),
            RuleName::Dantzig => ("Dantzig", "dantzig", "DantzigProofs"),
            RuleName::Zadeh => ("Zadeh", "zadeh", "ZadehProofs"),
            RuleName::LeastRecentlyEntered => {
                ("LeastRecentlyEntered", "least_recently_entered", "RecencyProofs")
            }
            RuleName::SwitchAll => ("SwitchAll", "switch_all", "SwitchAllProofs"),
        };
        Self { name, definition, proofs }
    }

    fn soundness(&self) -> String {
        format!("{}.{}_sound", self.proofs, self.definition)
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
    rule: CoqRule,
    /// The files that a reader needs.
    statements: Vec<&'static str>,
    /// The files that only the proofs need.
    proofs: Vec<&'static str>,
    /// Whether the proofs use that the game's and the MDP's certificate have the same steps.
    needs_agreement: bool,
    all: Vec<CoqTheorem>,
}

/// The theorems on the models that are `proved`, which are of one family under this rule.
pub fn of(rule: RuleName, proved: &[CertifiedModel], is_papers: bool) -> Theorems {
    let rule = CoqRule::of(rule);
    let mut theorems = Theorems {
        statements: vec!["Table", "Rules"],
        proofs: proved.iter().map(CertifiedModel::module).chain([rule.proofs, "Results"]).collect(),
        rule,
        needs_agreement: false,
        all: Vec::new(),
    };
    for certified in proved {
        for length in theorems.lengths(certified) {
            theorems.add_run(certified, &length);
            if is_papers && certified.model == Model::Lp {
                theorems.add_printed(certified.subject(), &length);
            }
        }
    }
    theorems.add_same_switches(proved);
    let form = proved.iter().find_map(|certified| certified.certificate.closed_form.as_ref());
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
    fn lengths(&mut self, certified: &CertifiedModel) -> Vec<StatedLength> {
        let Certificate { subject, lengths, closed_form, .. } = certified.certificate;
        let (module, least_n) = (certified.module(), subject.table.least_n);
        let mut stated = Vec::new();
        if closed_form.as_ref().is_none_or(|form| form.valid_from != least_n) {
            self.statements.push("Recurrence");
            let (factors, firsts) = (list(&lengths.factors), list(&lengths.firsts));
            stated.push(StatedLength {
                suffix: "",
                from: least_n,
                term: format!("recurrent {factors} {firsts} (Z.to_nat (n - {least_n}))"),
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

    fn add_run(&mut self, certified: &CertifiedModel, length: &StatedLength) {
        let StatedLength { suffix, from, term, reason } = length;
        let (model, subject, rule) = (certified.model, certified.subject(), self.rule.definition);
        let claim = if model == Model::Game {
            self.statements.push("Games");
            format!("forall n, {from} <= n ->\n  takes {rule} {GAME} ({term})")
        } else {
            self.statements.extend(subject.weights.scales().map(|_| "PriorityMDP"));
            self.statements.extend((model == Model::Lp).then_some("Programs"));
            let (all, mdp) = (for_all(subject, *from), mdp_of(subject));
            format!("{all}\n  {model}_takes {rule} {mdp}\n    ({term})")
        };
        let (file, is_pivot_rule) = match model {
            Model::Game => ("GameResults", ""),
            Model::Lp => ("LpResults", " eq_refl"),
            _ => ("Results", ""),
        };
        self.proofs.push(file);
        let (sound, module) = (self.rule.soundness(), certified.module());
        let proof = format!(
            "exact ({file}.{model}_result {sound} {module}.accepted ({reason}){is_pivot_rule})."
        );
        self.add(&format!("{model}{suffix}"), claim, proof);
    }

    /// The second bridge, and with it the theorem on the LP for the program as printed.
    fn add_printed(&mut self, subject: &Subject, length: &StatedLength) {
        let StatedLength { suffix, from, term, .. } = length;
        if suffix.is_empty() {
            self.statements.push("PrintedLP");
            self.proofs.push("PrintedProof");
            let claim = format!(
                "forall n N eps, {from} <= n ->\n  constrains_each_node_once n /\\\n  \
                 is_program {} (LP_n n N eps)",
                mdp_of(subject)
            );
            self.add("printed_is_P", claim, "exact PrintedProof.printed_is_P.".into());
        }
        let claim = format!(
            "{}\n  simplex_takes (member the_family n) (LP_n n N eps) {}\n    ({term})",
            for_all(subject, *from),
            self.rule.definition
        );
        let proof = format!("PrintedProof.by_the_theorem_on_P lp{suffix}.");
        self.add(&format!("printed_lp{suffix}"), claim, proof);
    }

    /// That the rule makes the very same switches, in as many of the models as it does.
    fn add_same_switches(&mut self, proved: &[CertifiedModel]) {
        let Some(mdp) = proved.iter().find(|it| it.model != Model::Game) else { return };
        let has_lp = proved.iter().any(|it| it.model == Model::Lp);
        self.needs_agreement = proved.iter().any(|it| {
            it.model == Model::Game && same_steps(&it.certificate.pattern, &mdp.certificate.pattern)
        });
        let both = "GameProof.accepted MdpProof.accepted agree";
        let (file, lemma, arguments) = match (self.needs_agreement, has_lp) {
            (true, true) => ("SameSwitches", "same_in_all", format!("{both} eq_refl")),
            (true, false) => ("GameResults", "same_in_game_and_mdp", both.into()),
            (false, true) => {
                ("LpResults", "same_in_mdp_and_lp", "MdpProof.accepted eq_refl".into())
            }
            (false, false) => return,
        };
        self.proofs.push(file);
        let (subject, rule) = (mdp.subject(), self.rule.definition);
        let process = mdp_of(subject);
        let in_game = format!("makes {rule} {GAME} steps");
        let in_mdp = format!("makes {rule}\n      (policy_iteration {process}) steps");
        let in_lp = format!(
            "forall P, is_program {process} P ->\n      \
             makes {rule} (simplex (member the_family n) P) steps"
        );
        let runs = [self.needs_agreement.then_some(in_game), Some(in_mdp), has_lp.then_some(in_lp)];
        let claim = format!(
            "{}\n  exists steps,\n    {}",
            for_all(subject, subject.table.least_n),
            runs.iter().flatten().format(" /\\\n    ")
        );
        let proof = format!("exact ({file}.{lemma} {} {arguments}).", self.rule.soundness());
        self.add("same_switches", claim, proof);
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// By their full names, which no file in another folder can have.
    fn imports(&self) -> String {
        let names = STATEMENTS.iter().filter(|name| self.statements.contains(name));
        format!("Require Import {}.", names.map(|name| format!("Cunningham.{name}")).format(" "))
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
        let agreement = "Lemma agree :\n  \
            Frame.same_steps (Checker.spelt GameProof.data) (Checker.spelt MdpProof.data) = true.\n\
            Proof. vm_cast_no_check (eq_refl true). Qed.\n\n";
        fitted(&format!(
            "(* The theorems of Theorems.v, from the certificates. *)\n\
             {}\nFrom Cunningham Require {}.\n\n{}{}",
            self.imports(),
            self.proofs.iter().unique().format(" "),
            if self.needs_agreement { agreement } else { "" },
            lemmas.format("\n")
        ))
    }
}

/// The beginning of a claim on each MDP that the certificate covers, from some n on.
fn for_all(subject: &Subject, from: i64) -> String {
    let Some(scales) = subject.weights.scales() else { return format!("forall n, {from} <= n ->") };
    let base = written(scales.base_per_n, scales.base_constant);
    let exponent = written(scales.steepness, scales.epsilon_exponent);
    format!(
        "forall n N eps, {from} <= n -> \
         (inject_Z ({base}) <= N /\\ 0 < eps <= N ^ (-({exponent})))%Q ->"
    )
}

/// The MDP that such a claim speaks of.
fn mdp_of(subject: &Subject) -> &'static str {
    match subject.weights {
        Weights::StatedMdp(_) => "(stated_mdp the_family the_numbers n)",
        Weights::Game { .. } | Weights::PriorityMdp { .. } => {
            "(priority_mdp the_family the_priorities the_rewards_from n N eps)"
        }
    }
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
