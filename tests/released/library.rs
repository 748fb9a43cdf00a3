//! Every public item of commit 5a87ca7, by its path and with its type.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use clap::ValueEnum;
use cunningham::spec::{Bit, Formula, I, Index, MU, NU, b, b_mu, b_plus, if_exists, sigma};
use cunningham::{
    BigInt, BigUint, Claim, Comparison, Counter, Difference, Edge, EdgeList, Error, Explanation,
    Failure, Format, Implementation, Kind, Model, Node, Options, ParityGame, Proof, Rational,
    Setup, Solution, Step, Strategy, Target, Trace, Verdict, Verification,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn() = || {
    implement! {
        [Claim, Comparison, Counter, Difference, Edge, EdgeList, Error, Failure, Format,
         Implementation, Kind, Model, Node, ParityGame, Solution, Step, Strategy, Target, Verdict,
         Verification, Bit, Formula, Index]: [Debug + Clone + Eq + Send + Sync + 'static];
        [Explanation, Options, Proof, Setup]: [Debug + Clone + Send + Sync + 'static];
        [Counter, Difference, Edge, Format, Implementation, Kind, Model, Node, Strategy, Verdict,
         Index]: [Copy];
        [Edge, Kind, Node, Verdict]: [Ord + Hash];
        [Model, Strategy]: [Hash];
        [Claim, Comparison, Counter, Edge, Explanation, Failure, Model, Node, ParityGame, Proof,
         Solution, Strategy, Verdict, Bit, Formula, Index]: [Display];
        [Claim, Comparison, Difference, Edge, Explanation, Failure, Model, Proof, Step, Strategy,
         Verdict, Verification]: [Serialize];
        [Failure, Model]: [DeserializeOwned];
        [Format, Implementation, Model]: [ValueEnum];
        [Implementation, Options]: [Default];
        [Error]: [std::error::Error];
        [Edge]: [std::str::FromStr<Err = Error>];
        [EdgeList]: [FromIterator<Edge>];
        [Target]: [From<u64>];
        [Trace<'static>]: [Iterator<Item = Result<Step, Error>>];
    }
    let _: fn() -> std::process::ExitCode = cunningham::run_command_line;
    let _: fn() -> Vec<Claim> = cunningham::claims;
    let _: fn() -> Result<String, Error> = cunningham::report;
    let _: fn(num_rational::BigRational) -> Rational = |number| number;
    let _: fn(num_bigint::BigInt, num_bigint::BigUint) -> (BigInt, BigUint) = |x, y| (x, y);
    // These were released as exhaustive, so they can gain no variant and no field.
    let _ = |Node { kind, layer: _ }: Node| match kind {
        Kind::A | Kind::B | Kind::C | Kind::D | Kind::E => 0,
        Kind::F | Kind::G | Kind::H | Kind::S | Kind::T => 1,
    };
};

fn setup(model: Model) -> Setup {
    Setup::new(3, model, &Options::default()).unwrap()
}

#[test]
fn runs_and_their_options() {
    use Model::{Auso, Discounted, Game, Lp, Mdp, MeanPayoff, Stochastic};
    for model in [Game, Mdp, Lp, Auso, MeanPayoff, Discounted, Stochastic] {
        let run: Verification = cunningham::verify(&setup(model)).unwrap();
        let (steps, failures): (u64, &[Failure]) = (run.steps(), run.failures());
        assert_eq!((steps, failures.len()), (36, 0));
    }
    let list = |bytes: &[u8]| EdgeList::read("a list", bytes).ok();
    let mut options = Options::default();
    assert_eq!(options.engine, Implementation::Fast);
    options.base = Some(BigInt::from(7));
    options.epsilon = Some(Rational::new(1.into(), 1_000_000_000.into()));
    options.order = list(include_bytes!("../data/order-3.txt"));
    options.start = list(include_bytes!("../data/start-3.txt"));
    options.as_printed = true;
    options.engine = Implementation::Reference;
    assert_eq!(Setup::new(3, Mdp, &options).map(|setup| setup.n()), Ok(3usize));
    assert!(matches!(Setup::new(2, Game, &options), Err(Error::Invalid(_))));
    assert_eq!(Error::Engine(String::from("singular")).to_string(), "singular");
}

#[test]
fn steps() {
    let mdp = setup(Model::Mdp);
    let mut trace: Trace = cunningham::trace(&mdp, Target::Phase(BigUint::from(2u8), 1u8)).unwrap();
    let step: Step = trace.next().unwrap().unwrap();
    let counter: Counter = step.counter.unwrap();
    assert_eq!((counter.value(), counter.mu(), counter.nu()), (BigUint::from(2u8), 1usize, 2usize));
    assert_eq!((&step.step, step.phase), (&BigUint::from(10u8), Some(1u8)));
    let (switch, improving): (Edge, &Vec<Edge>) = (step.switch, &step.improving);
    assert!(improving.contains(&switch) && step.objective > Some(Rational::default()));
    assert_eq!((switch.node(), switch.label()), (Node { kind: Kind::E, layer: 1usize }, 1u8));
    let strategy: Strategy = step.strategy;
    assert_eq!(strategy.choice(switch.node()), Some(0u8));
    assert_eq!(strategy.edges().collect::<Vec<Edge>>().len(), 10);
    assert_eq!(step.satisfies(&I.equals(MU), 1usize), Some(true));

    let explanation: Explanation = cunningham::explain(&mdp, Target::Step(10u8.into())).unwrap();
    let (same, failures): (&Step, &[Failure]) = (explanation.step(), explanation.failures());
    assert_eq!((same, failures.len()), (&step, 0));
}

#[test]
fn comparisons_and_failures() {
    let compare = |edge: &str| -> Comparison {
        let list: EdgeList = ["e2^1", edge].iter().filter_map(|name| name.parse().ok()).collect();
        cunningham::compare(&setup(Model::Game), &list).unwrap()
    };
    let differences = [Difference::NotImproving, Difference::OutOfTurn, Difference::StopsEarly];
    assert_eq!(["a3^1", "a2^1", ""].map(|edge| compare(edge).difference), differences.map(Some));
    let Comparison { agreed, failure, .. } = compare("");
    let Failure { claim, n, model, step, counter, expected, actual, command, .. } =
        failure.unwrap();
    assert_eq!((agreed, n, model), (1u64, 3usize, Model::Game));
    assert_eq!((step, counter), (Some(String::from("2")), Some(String::from("001"))));
    assert!(![claim, expected, actual, command].iter().any(String::is_empty));
}

#[test]
fn exports_and_games() {
    use Format::{Cube, Dot, Ine, Lp, Mps, Pgsolver, Prism, Svg};
    let game = setup(Model::Game);
    let texts: [String; 8] = [Pgsolver, Lp, Mps, Ine, Prism, Cube, Dot, Svg]
        .map(|format| cunningham::export(&game, format).unwrap());
    assert_ne!(cunningham::export_dual(&game, Lp).unwrap(), texts[1]);
    assert_eq!(cunningham::export_step(&game, Svg, 1).unwrap(), texts[7]);
    let read: ParityGame = ParityGame::read("G_3", texts[0].as_bytes()).unwrap();
    let solution: Solution = read.solve(Implementation::Fast).unwrap();
    assert_eq!((solution.winner(0u64), solution.winning_move(20u64)), (Some(1u8), Some(20u64)));
    assert_eq!(solution.switches(), 7u64);
}

#[test]
fn claims_and_the_proof() {
    use Verdict::{Checked, Proved, Refuted, Sampled, Unchecked};
    assert!([Proved, Checked, Sampled, Refuted, Unchecked].is_sorted());
    let claim: Claim = cunningham::claim("figure-6/d0").unwrap();
    assert!(cunningham::claim_ids().contains(&String::from(claim.id())));
    assert_eq!((claim.verdict(), claim.repair_verdict()), (Refuted, Some(Proved)));
    let proof: Proof = cunningham::prove(false);
    assert!(claim.is_as_recorded() && proof.holds());
}

#[test]
fn formulas() {
    let relations: [fn(Index, Index) -> Formula; 5] =
        [Index::below, Index::at_most, Index::equals, Index::at_least, Index::above];
    assert_eq!(
        relations.map(|is| is(MU, NU).to_string()).join(", "),
        "μ < ν, μ ≤ ν, μ = ν, μ ≥ ν, μ > ν"
    );
    let bits: [fn(Index) -> Bit; 3] = [b, b_mu, b_plus];
    let [x, y, z] = bits.map(|bit| bit(I.plus_one()));
    let cell: Formula =
        x.equals(y) & !z.is(1u8) | sigma(Kind::A, I).is(0) & if_exists(Kind::B, I, 1u8);
    let latex: String = (cell | Formula::YES & Formula::NO).to_latex();
    assert!(latex.contains(r"\mathfrak{b}_{i+1}") && latex.contains(r"\wedge"));
}
