//! Every public item that commit b86e8f7 added, by its path and with its type.

use std::fmt::{Debug, Display};
use std::time::Duration;

use clap::ValueEnum;
use cunningham::{
    Allowance, Answer, BigInt, BigUint, EdgeList, Error, FamilyExplanation, FamilyOptions,
    FamilyProof, FamilySetup, FamilyStep, FamilyTrace, Format, Growth, Implementation,
    LayeredFamily, LengthFormula, LengthVerdict, List, Model, ProofStep, ProvedLength, Rational,
    Recurrence, Rule, SolveOptions, Ties, Unproved,
};
use serde::Serialize;

type Made<T> = Result<T, Error>;

const _: fn() = || {
    implement! {
        [Allowance, FamilyStep<'static>, Growth, LayeredFamily, LengthFormula, ProofStep, Recurrence,
            Ties]: [Debug + Clone + Eq + Send + Sync + 'static];
        [FamilyExplanation<'static>, FamilyOptions, FamilyProof, FamilySetup, LengthVerdict,
            ProvedLength, Unproved]: [Debug + Clone + Send + Sync + 'static];
        [Allowance, ProofStep, Ties]: [Copy];
        [Allowance, FamilyOptions, Ties]: [Default];
        [FamilyExplanation<'static>, FamilyProof, Growth, LengthFormula, ProofStep, Recurrence]:
            [Display];
        [FamilyExplanation<'static>, FamilyProof, FamilyStep<'static>, LengthVerdict]: [Serialize];
        [Ties]: [ValueEnum];
        [FamilyTrace<'static>]: [Iterator<Item = Made<FamilyStep<'static>>>];
    }
    let _: fn(&str, &[u8]) -> Made<LayeredFamily> = LayeredFamily::read;
    let _: fn(&str) -> Option<LayeredFamily> = LayeredFamily::shipped;
    let _: fn(&LayeredFamily) -> &str = LayeredFamily::name;
    let _: fn(&LayeredFamily) -> usize = LayeredFamily::least_n;
    let _: fn(&LayeredFamily) -> &'static [Model] = LayeredFamily::models;
    let _: fn(&LayeredFamily, Rule) -> Made<LayeredFamily> = LayeredFamily::with_rule;
    let _: fn(&LayeredFamily) -> String = LayeredFamily::to_toml;
    let _: fn(&LayeredFamily, &[Model], &Allowance) -> Made<FamilyProof> = LayeredFamily::prove;
    let _: fn(&LayeredFamily, usize, Model, &FamilyOptions) -> Made<FamilySetup> = FamilySetup::new;
    let _: fn(&FamilySetup) -> usize = FamilySetup::n;
    let _: fn(&FamilySetup, Format) -> Made<String> = FamilySetup::export;
    let _: fn(&FamilySetup, Format) -> Made<String> = FamilySetup::export_dual;
    let _: fn(&FamilySetup, Format) -> Made<String> = FamilySetup::export_graph;
    let _: fn(&FamilySetup, Format, BigUint) -> Made<String> = FamilySetup::export_step;
    let _: fn(&List) -> Made<EdgeList> = EdgeList::from_list;
    let _: fn(&Answer) -> &[String] = Answer::warnings;
    let _: fn(SolveOptions) -> Ties = |options| options.ties;
    let _ = [Ties::Lexicographic, Ties::LeastIndex];
    let _ = [ProofStep::Table, ProofStep::Certify, ProofStep::Count, ProofStep::Check];
};

fn shipped(name: &str) -> LayeredFamily {
    LayeredFamily::shipped(name).unwrap()
}

#[test]
fn runs_of_a_family() {
    let mut options = FamilyOptions::default();
    options.base = Some(BigInt::from(9));
    options.epsilon = Some(Rational::new(1.into(), BigInt::from(9).pow(12)));
    (options.order, options.start) = (None::<List>, None::<List>);
    (options.engine, options.seed) = (Implementation::Reference, 0u64);
    options.rule = Some(Rule::Cunningham);
    let setup = FamilySetup::new(&shipped("four"), 2, Model::Mdp, &options).unwrap();

    let trace: FamilyTrace = setup.trace(2u8).unwrap();
    let steps: Vec<FamilyStep> = trace.map(Result::unwrap).collect();
    let FamilyStep { step, strategy, improving, switch, objective, .. } = steps[0].clone();
    let (strategy, improving): (Vec<&str>, Vec<&str>) = (strategy, improving);
    let (switch, objective): (Option<&str>, Option<Rational>) = (switch, objective);
    assert_eq!((step, steps.len()), (BigUint::from(2u8), 11));
    assert!(improving.contains(&switch.unwrap()) && !strategy.contains(&switch.unwrap()));
    assert!(objective < steps[1].objective);

    let explanation: FamilyExplanation = setup.explain(2u64).unwrap();
    assert_eq!(explanation.step(), &steps[0]);
    assert_eq!(setup.explain(13u8).unwrap().step().switch, None);
}

#[test]
fn proofs_of_a_length() {
    let mut allowance = Allowance::default();
    assert_eq!((allowance.time, allowance.memory), (Duration::from_secs(30), 2_000_000_000u64));
    allowance.time = Duration::MAX;
    let proof: FamilyProof = shipped("ladder").prove(&[Model::Game], &allowance).unwrap();
    let [LengthVerdict { model: Model::Game, outcome: Ok(proved), .. }] = proof.results() else {
        panic!("{proof}");
    };
    let ProvedLength { lengths, recurrence, closed_form, growth, parameters, rests_on, .. } =
        proved.clone();
    let (lengths, parameters, rests_on): (Vec<BigUint>, String, Vec<String>) =
        (lengths, parameters, rests_on);
    assert!(proof.holds() && !parameters.is_empty() && !rests_on.is_empty());
    assert_eq!((lengths.len(), &lengths[1]), (63, &BigUint::from(7u8)));
    assert_eq!((Recurrence::order(&recurrence), recurrence.from()), (2usize, 4usize));
    assert_eq!(recurrence.polynomial(), "x^2 − 3x + 2");
    assert_eq!(closed_form.as_ref().map(LengthFormula::from), Some(2usize));
    assert!(Growth::is_exponential(&growth));

    allowance.time = Duration::ZERO;
    let proof = shipped("ladder").prove(&[Model::Game], &allowance).unwrap();
    let Unproved { step, reason, lengths_seen, .. } =
        proof.results()[0].outcome.clone().unwrap_err();
    let (reason, lengths_seen): (String, Vec<u64>) = (reason, lengths_seen);
    assert_eq!((step, reason.is_empty(), lengths_seen.len()), (ProofStep::Learn, false, 0));
}

#[test]
fn a_step_serialises_as_the_line_that_the_program_prints() {
    let printed = |line: &str| String::from_utf8(super::commands::run(line).stdout).unwrap();
    let line = "trace -n 3 --model mdp --from 5 --to 5 --json";
    let paper = cunningham::Setup::new(3, Model::Mdp, &Default::default()).unwrap();
    let step = cunningham::trace(&paper, 5).unwrap().next().unwrap().unwrap();
    assert_eq!(serde_json::to_string(&step).unwrap() + "\n", printed(line));
    let four = FamilySetup::new(&shipped("four"), 3, Model::Mdp, &Default::default()).unwrap();
    let step = four.trace(5u8).unwrap().next().unwrap().unwrap();
    assert_eq!(
        serde_json::to_string(&step).unwrap() + "\n",
        printed(&format!("{line} --family four"))
    );
}
