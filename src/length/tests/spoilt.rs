//! The checker rejects spoilt tables and certificates, under every rule and in every kind of model.
//!
//! A test of `src/show/coq/` puts the same [`cases`] to the checker in Coq.

use std::sync::LazyLock;

use dashu_ratio::RBig;
use itertools::Itertools;

use super::memory::OF_THE_MEMORY;
use super::{edited, proved, shipped};
use crate::family::Model;
use crate::length::check::{Checker, same_steps};
use crate::length::data::{
    Affine, Base, Certificate, Class, ClosedLength, Counter, Derivation, Distance, Entry,
    Expression, Inequality, Judgement, Level, Memory, Multiple, Numbers, Owner, Pointer, Quantity,
    Question, Reason, RuleName, Scales, Slot, Spot, Symbol, Transition, Weights,
};
use crate::length::subject;
use crate::spec::notation::family::{Direction, Family, FamilyRule};
use Specimen::*;

/// Small families whose certificates are spoilt. The first are the ladder's game under five rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Specimen {
    Bland,
    Cunningham,
    Zadeh,
    Recency,
    SwitchAll,
    /// The ladder's MDP.
    Forks,
    /// Stated numbers, under Bland's rule and under Dantzig's.
    Stated,
    Dantzig,
    /// The ladder's game with a fan, under Bland's rule and under switch-all.
    PivotFan,
    RoundFan,
}

const ALL: [Specimen; 10] =
    [Bland, Cunningham, Zadeh, Recency, SwitchAll, Forks, Stated, Dantzig, PivotFan, RoundFan];

impl Specimen {
    fn prove(self) -> Certificate {
        // Under some rules the ladder's runs have no pattern, unless a's first edge leads out.
        let way_out = ("\"2i+1\", to = [\"a[i+1]\"", "\"2i+1\", to = [\"t\"");
        let row = "[nodes]\ns = { owner = 0, priority = \"2n+3\", to = [\"t\", \"b[*]\"] }";
        let (fan, its_order) = (("[nodes]", row), ("a^1\"]", "a^1\", \"s^0 s^1\"]"));
        let ladder = |rule, edits: &[_]| (Family { rule, ..edited("ladder", edits) }, Model::Game);
        let (family, model) = match self {
            Bland => ladder(FamilyRule::Bland, &[]),
            Cunningham => ladder(FamilyRule::Cunningham, &[way_out]),
            Zadeh => ladder(FamilyRule::Zadeh, &[]),
            Recency => ladder(FamilyRule::LeastRecentlyEntered, &[]),
            SwitchAll => ladder(FamilyRule::SwitchAll, &[way_out]),
            Forks => (Family { rewards_from: Some(2), ..shipped("ladder") }, Model::Mdp),
            Stated => (shipped("melekopoglou-condon"), Model::Mdp),
            Dantzig => (shipped("klee-minty"), Model::Mdp),
            PivotFan => ladder(FamilyRule::Bland, &[fan, its_order]),
            RoundFan => ladder(FamilyRule::SwitchAll, &[way_out, fan, its_order]),
        };
        (*proved(&family, model).certificate).clone()
    }

    pub fn certificate(self) -> &'static Certificate {
        static CERTIFICATES: LazyLock<[Certificate; 10]> =
            LazyLock::new(|| ALL.map(Specimen::prove));
        &CERTIFICATES[self as usize]
    }

    fn after(self, spoil: impl FnOnce(&mut Certificate)) -> Certificate {
        let mut certificate = self.certificate().clone();
        spoil(&mut certificate);
        certificate
    }
}

/// The check that rejects a certificate, with the judge's question, or else "accepted".
fn verdict(certificate: &Certificate) -> String {
    match (Checker { subject: &certificate.subject, may_go_on: &|| true }).check(certificate) {
        Ok(()) => "accepted".into(),
        Err(it) => it.question.map_or(it.check.into(), |ask| format!("{} {ask:?}", it.check)),
    }
}

fn priorities(c: &mut Certificate) -> &mut Vec<Affine> {
    match &mut c.subject.weights {
        Weights::Game { priorities, .. } | Weights::PriorityMdp { priorities, .. } => priorities,
        Weights::StatedMdp(_) => unreachable!(),
    }
}

fn scales(c: &mut Certificate) -> &mut Scales {
    match &mut c.subject.weights {
        Weights::Game { scales, .. } | Weights::PriorityMdp { scales, .. } => scales,
        Weights::StatedMdp(_) => unreachable!(),
    }
}

fn numbers(c: &mut Certificate, letter: usize) -> &mut Numbers {
    let Weights::StatedMdp(numbers) = &mut c.subject.weights else { unreachable!() };
    &mut numbers[letter]
}

fn counter(c: &mut Certificate) -> &mut Counter {
    let Memory::Counts(counter) = &mut c.memory else { unreachable!() };
    counter
}

fn form(c: &mut Certificate) -> &mut ClosedLength {
    c.closed_form.as_mut().unwrap()
}

/// The symbols with a mark.
fn moving(c: &mut Certificate) -> impl Iterator<Item = &mut Symbol> {
    c.pattern.alphabet.iter_mut().filter(|symbol| symbol.is_moving())
}

fn marks(c: &mut Certificate) -> impl Iterator<Item = &mut Pointer> {
    c.pattern.alphabet.iter_mut().flat_map(|symbol| &mut symbol.mark)
}

fn derivations(proof: &mut Judgement) -> impl Iterator<Item = &mut Derivation> {
    let by_goal = [&mut proof.rising, &mut proof.falling, &mut proof.meeting];
    by_goal.into_iter().flatten().flatten().chain(&mut proof.refuting)
}

/// Adds a row, and a refutation of every window from these multiples of it.
fn forge(c: &mut Certificate, row: Inequality, factors: &[i8]) {
    let proof = &mut c.judgements.signs;
    let multiple = |&times: &i8| Multiple { of: proof.rows.len(), times: times.into() };
    let from_rows = factors.iter().map(multiple).collect();
    proof.refuting.push(Derivation { from_rows, ..Derivation::default() });
    proof.rows.push(row);
}

fn positive_power() -> Inequality {
    let sum = [(Quantity::Power(Affine::default()), RBig::ONE)].into_iter().collect();
    Inequality { strict: true, sum }
}

/// Gives the first arc a twin, whose symbol differs in nothing that matters.
fn spell_twice(c: &mut Certificate) {
    let first = c.pattern.words.arcs[0][0];
    let mut twin = c.pattern.alphabet[first.symbol].clone();
    twin.splits.push(Vec::new());
    c.pattern.words.arcs[0].push(Transition { symbol: c.pattern.alphabet.len(), ..first });
    c.pattern.alphabet.push(twin);
}

/// Adds to the closed form what is 0 for as many n as are tried one by one.
fn add_polynomial(c: &mut Certificate) {
    let factor =
        |n: i8| Expression::Subtract(Expression::TheN.into(), Expression::Number(n.into()).into());
    let zero = (2..12).map(factor).reduce(|f, g| Expression::Multiply(f.into(), g.into())).unwrap();
    form(c).numerator = Expression::Add(form(c).numerator.clone().into(), zero.into());
}

/// The check that is to reject, the certificates to spoil, and how.
pub type Spoiler = (&'static str, &'static [Specimen], fn(&mut Certificate));

const OF_THE_FRAME: &[Spoiler] = &[
    ("frame_ok", &[Bland], |c| c.subject.table.least_n = 0),
    ("well_formed", &[Bland], |c| c.pattern.ends.top = 0),
    ("well_formed", &[Bland], |c| c.pattern.ends.bottom += 1),
    ("well_formed", &[Stated], |c| c.pattern.ends.top += 1),
    ("well_formed", &[Bland], |c| c.pattern.words.end = 1),
    ("well_formed", &[Bland], |c| marks(c).for_each(|mark| mark.spot = Spot::Above)),
    ("well_formed", &[SwitchAll], |c| marks(c).for_each(|mark| mark.spot = Spot::Below)),
    ("well_formed", &[Bland], |c| marks(c).next().unwrap().tag.sweep += 1),
    ("unique", &[Bland, SwitchAll, Stated], spell_twice),
    ("has_start", &[Bland], |c| c.pattern.words.arcs[0].clear()),
    ("has_start", &[Stated], |c| c.subject.table.least_n = 1),
    ("closed_forwards", &[Bland], |c| c.subject.rule = RuleName::Cunningham),
    ("closed_forwards", &[SwitchAll, Dantzig], |c| moving(c).for_each(|it| it.next.picks.push(0))),
    // These runs meet every strategy. From a later one, the earlier ones come from nowhere.
    ("closed_backwards", &[Bland, Stated], |c| {
        let table = &mut c.subject.table;
        table.starts.push(table.sweeps[0].choices[1]);
    }),
];

const OF_THE_MODEL: &[Spoiler] = &[
    ("scales_ok", &[Bland, Forks], |c| (scales(c).base_per_n, scales(c).base_constant) = (0, 1)),
    ("scales_ok", &[Forks], |c| (scales(c).base_per_n, scales(c).base_constant) = (-1, 99)),
    ("scales_ok", &[Forks], |c| scales(c).bound_factor = 0),
    ("model_ok", &[Forks], |c| scales(c).epsilon_exponent = -4),
    ("model_ok", &[Forks], |c| (scales(c).steepness, scales(c).epsilon_exponent) = (-1, 99)),
    ("sink_ok", &[Bland], |c| priorities(c)[3].constant = 0),
    ("sink_ok", &[Bland], |c| priorities(c)[3].per_n = 2),
    ("sink_ok", &[Bland], |c| priorities(c)[0].constant = -1),
    ("sink_ok", &[Bland], |c| priorities(c)[0] = Affine { per_n: 0, per_i: -2, constant: 99 }),
    ("sink_ok", &[Bland], |c| c.subject.table.rows[3].owner = Owner::Player1),
    ("nodes_ok", &[Bland], |c| moving(c).for_each(|it| it.answer.picks = vec![2; 4])),
    ("nodes_ok", &[Forks], |c| c.subject.table.rows[1].entries.clear()),
    ("nodes_ok", &[Stated], |c| numbers(c, 1).chances[0] = RBig::ONE),
    ("nodes_ok", &[Stated], |c| numbers(c, 1).chances = vec![2.into(), RBig::NEG_ONE]),
    ("nodes_ok", &[Stated], |c| numbers(c, 0).rate.factor = 2.into()),
    ("nodes_ok", &[Stated], |c| numbers(c, 0).rate.factor = RBig::ZERO),
    ("nodes_ok", &[Dantzig], |c| {
        let bases = &mut numbers(c, 0).rate.bases;
        bases.of_i = bases.of_i.inverse();
    }),
];

const OF_THE_JUDGE: &[Spoiler] = &[
    ("sums_ok Signs", &[Bland, Stated], |c| {
        let fact = &mut c.judgements.signs.facts[0];
        fact.sum.add(Quantity::Power(Affine::default()), RBig::ONE);
    }),
    ("sums_ok Signs", &[Bland], |c| {
        c.judgements.signs.rows.iter_mut().for_each(|it| it.strict = false)
    }),
    ("sums_ok Signs", &[Bland], |c| forge(c, positive_power(), &[])),
    ("sums_ok Signs", &[Bland], |c| forge(c, positive_power(), &[0])),
    ("sums_ok Signs", &[Bland], |c| forge(c, positive_power(), &[1, -1])),
    ("judges Signs", &[Bland], |c| c.judgements.signs.below[0].clear()),
    ("judges Ending", &[Stated], |c| c.judgements.ending.above.clear()),
    ("arc_ok Ending", &[Bland, Forks, Stated], |c| c.judgements.ending.meeting.clear()),
    // Without its way out, the sink's neighbour goes round for ever.
    ("arc_ok Ending", &[Bland, Stated], |c| {
        let table = &mut c.subject.table;
        table.rows[2].entries[0] = Entry::To(table.aliases[1].node);
    }),
    ("arc_ok Bounds", &[Forks], |c| scales(c).bound_exponent -= 2),
    ("arc_ok Bounds", &[Forks], |c| scales(c).epsilon_exponent -= 1),
    ("arc_ok Signs", &[Bland, Cunningham, SwitchAll], |c| priorities(c)[2].constant += 1),
    ("arc_ok Signs", &[Stated], |c| numbers(c, 2).rewards[0][0].factor = RBig::NEG_ONE),
    ("arc_ok Signs", &[Bland], |c| c.judgements.signs.reasons.clear()),
    ("arc_ok Signs", &[Bland, Forks, Zadeh], |c| moving(c).for_each(|it| it.rivals.clear())),
    ("arc_ok Signs", &[Bland], |c| moving(c).for_each(|it| it.answer.picks.clear())),
    ("arc_ok Signs", &[SwitchAll, RoundFan], |c| moving(c).for_each(|it| it.movers.clear())),
    ("arc_ok Signs", &[Bland], |c| c.judgements.signs.below.truncate(1)),
    ("arc_ok Signs", &[Stated], |c| {
        let end = c.pattern.words.end;
        let others = c.judgements.signs.above.iter_mut().enumerate().filter(|it| it.0 != end);
        others.for_each(|(_, sets)| sets.clear());
    }),
    // A row counts only where it is a premise.
    ("arc_ok Signs", &[Bland], |c| {
        c.judgements.signs.meeting.clear();
        forge(c, Inequality::absurd(), &[1]);
    }),
    ("arc_ok Gains", &[Dantzig], |c| numbers(c, 0).rate.bases.of_i = Base::ONE),
    ("arc_ok Gains", &[Dantzig], |c| c.judgements.gains.meeting.clear()),
];

const OF_THE_RULE: &[Spoiler] = &[
    ("rule_ok", &[Bland], |c| c.subject.rule = RuleName::Dantzig),
    ("rule_ok", &[Zadeh, Recency], |c| c.memory = Memory::None),
    ("rule_ok", &[Zadeh], |c| c.subject.rule = RuleName::LeastRecentlyEntered),
    ("pivot_ok", &[Bland, Zadeh, Recency, Dantzig], |c| {
        c.subject.table.sweeps[0].choices.reverse()
    }),
    ("pivot_ok", &[Bland], |c| c.subject.table.sweeps.extend_from_within(..)),
    ("pivot_ok", &[Cunningham], |c| marks(c).for_each(|mark| mark.tag.wraps ^= true)),
    ("pivot_ok", &[PivotFan], |c| marks(c).for_each(|mark| mark.tag.fan = None)),
    ("by_signs", &[Bland, Zadeh, Recency], |c| {
        moving(c).for_each(|it| it.lesser.push(Slot { letter: 9, label: 0 }));
    }),
    ("rivals_later", &[Bland], |c| c.subject.table.sweeps[0].direction = Direction::Down),
    ("rivals_later", &[Cunningham, Dantzig], |c| {
        moving(c).for_each(|it| it.rivals.extend(it.marked()))
    }),
    ("round_ok", &[SwitchAll], |c| moving(c).for_each(|it| it.movers.push(1))),
    ("counter_ok", &[Zadeh], |c| counter(c).unit = 0),
    ("counts_steps", &[Zadeh], |c| counter(c).unit += 1),
];

const OF_THE_COUNT: &[Spoiler] = &[
    ("counting_ok", &[Bland, SwitchAll], |c| c.lengths.firsts[0] += 1),
    ("counting_ok", &[Bland], |c| c.lengths.firsts.clear()),
    ("counting_ok", &[Bland], |c| c.lengths.factors[0] += 1),
    ("counting_ok", &[Bland], |c| c.lengths.state_factors[0] += 1),
    ("counting_ok", &[Bland], |c| c.lengths.state_from = 0),
    ("counting_ok", &[Bland], |c| c.pattern.words.arcs[0].extend_from_within(..)),
    ("closed_form_ok", &[Bland], |c| form(c).denominator += 1),
    ("closed_form_ok", &[Bland], |c| form(c).valid_from = 1),
    ("closed_form_ok", &[Bland], add_polynomial),
];

/// A certificate, and the verdict that it should get.
pub struct Case {
    pub name: String,
    pub certificate: Certificate,
    pub verdict: &'static str,
}

/// Each specimen as it is, and then all that are spoilt in a way that both checkers can read.
pub fn cases() -> Vec<Case> {
    let control: &[Spoiler] = &[("accepted", &ALL, |_| ())];
    let spoilers = [
        control,
        OF_THE_FRAME,
        OF_THE_MODEL,
        OF_THE_JUDGE,
        OF_THE_RULE,
        OF_THE_MEMORY,
        OF_THE_COUNT,
    ];
    let mut cases = Vec::new();
    for (number, (verdict, specimens, spoil)) in spoilers.concat().into_iter().enumerate() {
        cases.extend(specimens.iter().map(|specimen| Case {
            name: format!("{specimen:?}_{number}"),
            certificate: specimen.after(spoil),
            verdict,
        }));
    }
    cases
}

#[test]
fn each_check_rejects_its_own_fault() {
    let wrong = cases().into_iter().filter_map(|case| {
        let found = verdict(&case.certificate);
        (found != case.verdict).then(|| format!("{}: {found}, not {}", case.name, case.verdict))
    });
    assert_eq!(wrong.collect_vec(), [""; 0]);
}

#[test]
fn numbers_that_could_overflow_or_name_nothing_are_refused() {
    const HUGE: Affine = Affine { per_n: 0, per_i: i64::MAX, constant: 0 };
    let spoilers: [fn(&mut Certificate); 16] = [
        |c| c.subject.table.least_n = 1 << 16,
        |c| c.subject.table.aliases[0].name.layer = Level::NPlus(i64::MIN),
        |c| priorities(c)[0] = HUGE,
        |c| priorities(c).clear(),
        |c| scales(c).bound_exponent = i64::MAX,
        |c| c.pattern.words.end = usize::MAX,
        |c| c.pattern.words.arcs[0][0].to = usize::MAX,
        |c| c.pattern.alphabet.truncate(1),
        |c| c.pattern.alphabet[0].splits = vec![Vec::new(); 50],
        |c| {
            let far = Distance::AtLeast(u16::MAX);
            c.pattern.alphabet[0].class = Class { from_bottom: far, from_top: far };
        },
        |c| c.judgements.signs.reasons.push(Reason::CountBelow(HUGE)),
        |c| c.judgements.signs.facts[0].sum.add(Quantity::Power(HUGE), RBig::ONE),
        |c| c.judgements.signs.rows.truncate(1),
        |c| c.judgements.signs.below[0].push(vec![usize::MAX]),
        |c| c.lengths.state_from = usize::MAX,
        |c| form(c).numerator = Expression::Raise(Expression::TheN.into(), usize::MAX),
    ];
    for (number, spoil) in spoilers.into_iter().enumerate() {
        assert_eq!(verdict(&Bland.after(spoil)), "range", "spoiler {number}");
    }
    assert_eq!(verdict(&Stated.after(|c| numbers(c, 0).rate.bases.of_i.denominator = 0)), "range");
}

#[test]
fn a_certificate_proves_nothing_of_another_subject() {
    for (own, other) in ALL.into_iter().cartesian_product(ALL).filter(|(own, other)| own != other) {
        let subject = &other.certificate().subject;
        let checker = Checker { subject, may_go_on: &|| true };
        assert_eq!(checker.check(own.certificate()).unwrap_err().check, "check");
        assert_ne!(verdict(&own.after(|c| c.subject = subject.clone())), "accepted");
    }
    // This one has the ladder's very runs up to n = 10.
    let late = subject::state(&shipped("late-change"), Model::Game).unwrap();
    assert!(verdict(&Bland.after(|c| c.subject = late)).starts_with("arc_ok"));
}

#[test]
fn a_check_that_is_stopped_accepts_nothing() {
    let certificate = Bland.certificate();
    let impatient = Checker { subject: &certificate.subject, may_go_on: &|| false };
    assert!(impatient.check(certificate).is_err());
}

#[test]
fn no_arc_can_be_dropped() {
    for specimen in [Bland, SwitchAll, Stated] {
        for (state, arcs) in specimen.certificate().pattern.words.arcs.iter().enumerate() {
            for place in 0..arcs.len() {
                let spoilt = specimen.after(|c| _ = c.pattern.words.arcs[state].remove(place));
                assert_ne!(verdict(&spoilt), "accepted", "{specimen:?}, state {state}");
            }
        }
    }
}

#[test]
fn no_factor_of_a_derivation_can_be_changed() {
    let Certificate { subject, pattern, judgements, .. } = Stated.certificate();
    let checker = Checker { subject, may_go_on: &|| true };
    for number in 0..derivations(&mut judgements.signs.clone()).count() {
        let mut proof = judgements.signs.clone();
        let Derivation { from_rows, from_below, from_above } =
            derivations(&mut proof).nth(number).unwrap();
        let Some(first) = from_rows.iter_mut().chain(from_below).chain(from_above).next() else {
            continue;
        };
        first.times += RBig::ONE;
        let rejection = checker.answers(pattern, Question::Signs, &proof).unwrap_err();
        assert_eq!(rejection.check, "sums_ok", "{rejection}");
    }
}

#[test]
fn only_runs_with_the_same_switches_have_the_same_steps() {
    let agree = |own: Specimen, other: Specimen| {
        same_steps(&own.certificate().pattern, &other.certificate().pattern)
    };
    assert!(agree(Stated, Dantzig) && agree(Bland, Bland));
    assert!(!agree(Bland, Zadeh) && !agree(Bland, Cunningham));
}
