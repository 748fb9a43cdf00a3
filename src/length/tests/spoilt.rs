//! The checker rejects a certificate of which any one part is spoilt.

use std::mem::{Discriminant, discriminant};

use itertools::Itertools;

use super::super::check::{Checker, Rejection};
use super::super::data::{
    Affine, Distance, Expression, FamilyTable, Inequality, Inference, LayerMark, LengthCertificate,
    Quantity, Reason, Refutation,
};
use super::{proved, shipped};
use crate::family::Model;
use crate::spec::notation::family::{Family, OrderedRule};

#[derive(Clone)]
struct Accepted {
    table: FamilyTable,
    certificate: LengthCertificate,
    model: Model,
}

impl Accepted {
    fn new(family: &Family, model: Model) -> Self {
        let certificate = (*proved(family, model).certificate).clone();
        let accepted = Self { table: FamilyTable::of(family).unwrap(), certificate, model };
        assert_eq!(accepted.after(|_, _| ()), Ok(()));
        accepted
    }

    /// The ladder as a game and as an MDP.
    fn ladders() -> [Self; 2] {
        let ladder = Family { rewards_from: Some(2), ..shipped("ladder") };
        [Model::Game, Model::Mdp].map(|model| Self::new(&ladder, model))
    }

    fn after(
        &self,
        spoil: impl FnOnce(&mut FamilyTable, &mut LengthCertificate),
    ) -> Result<(), Rejection> {
        let Self { mut table, mut certificate, model } = self.clone();
        spoil(&mut table, &mut certificate);
        let checker = Checker { table: &table, may_go_on: &|| true };
        if model == Model::Game {
            checker.check_game(&certificate)
        } else {
            checker.check_mdp(&certificate)
        }
    }

    /// Each refutation, with a test that the checker rejects just that one once it is spoilt.
    fn each_refutation(
        &self,
        test: impl Fn(&Refutation, &dyn Fn(&dyn Fn(&mut Refutation)) -> bool),
    ) {
        type Part = fn(&mut LengthCertificate) -> &mut Refutation;
        let parts: [(Rejection, Part); 3] =
            [("flags", |c| &mut c.flags), ("upper", |c| &mut c.upper), ("lower", |c| &mut c.lower)];
        for (name, part) in &parts[..if self.model == Model::Game { 3 } else { 2 }] {
            let is_rejected =
                |spoil: &dyn Fn(&mut Refutation)| self.after(|_, c| spoil(part(c))) == Err(*name);
            test(part(&mut self.certificate.clone()), &is_rejected);
        }
    }
}

type Spoiler = fn(&mut FamilyTable, &mut LengthCertificate);

#[test]
fn each_check_rejects_its_own_fault() {
    let spoilers: [(Rejection, Spoiler); 26] = [
        ("range", |_, c| c.sizes.bound_exponent = i64::MAX),
        ("range", |_, c| c.flags.facts[0].terms[0].1 = Quantity::Power(Affine::IPlus(i64::MAX))),
        ("range", |t, _| t.slope = 1 << 40),
        ("scales_ok", |t, _| t.slope = 3),
        ("scales_ok", |_, c| (c.sizes.base_per_n, c.sizes.base_constant) = (0, 1)),
        ("scales_ok", |_, c| (c.sizes.base_per_n, c.sizes.base_constant) = (-1, 99)),
        ("scales_ok", |_, c| c.sizes.bound_factor = 0),
        ("ends", |_, c| c.end_layers.top = 0),
        ("sweeps", |t, _| t.sweeps[0].choices.clear()),
        ("well_formed", |_, c| c.end_layers.bottom += 1),
        ("well_formed", |_, c| c.invariant.arcs[0][0].0.bits.push(false)),
        ("well_formed", |_, c| c.invariant.arcs[0][0].0.class.from_bottom = Distance::AtLeast(1)),
        ("well_formed", |_, c| c.invariant.arcs[0][0].0.mark = LayerMark::Pointer((0, 0), false)),
        ("well_formed", |_, c| c.invariant.arcs[0][1].0.mark = LayerMark::Pointer((7, 0), false)),
        ("well_formed", |_, c| c.invariant.arcs[0][1].0.mark = LayerMark::Quiet),
        ("has_first", |t, _| t.least_n = 1),
        ("has_first", |_, c| c.invariant.arcs.clear()),
        ("has_policies", |_, c| drop(c.policies.arcs[1].pop())),
        ("counting_ok", |_, c| c.lengths.firsts[0] += 1),
        ("counting_ok", |_, c| c.lengths.factors[0] += 1),
        ("counting_ok", |_, c| c.lengths.state_factors[0] += 1),
        ("counting_ok", |_, c| c.lengths.state_from = 0),
        ("counting_ok", |_, c| c.lengths.firsts.clear()),
        ("closed_form_ok", |_, c| c.closed_form.as_mut().unwrap().denominator += 1),
        ("closed_form_ok", |_, c| c.closed_form.as_mut().unwrap().valid_from = 1),
        ("closed_form_ok", |_, c| {
            // This adds 0 for as many n as are tried one by one.
            let form = c.closed_form.as_mut().unwrap();
            let factor = |n: i8| {
                Expression::Subtract(Expression::TheN.into(), Expression::Number(n.into()).into())
            };
            let zero = (2..20).map(factor).reduce(|f, g| Expression::Multiply(f.into(), g.into()));
            form.numerator = Expression::Add(form.numerator.clone().into(), zero.unwrap().into());
        }),
    ];
    let [game, mdp] = Accepted::ladders();
    for (j, (part, spoil)) in spoilers.into_iter().enumerate() {
        assert_eq!([game.after(spoil), mdp.after(spoil)], [Err(part); 2], "spoiler {j}");
    }
    assert_eq!(game.after(|t, _| t.rows[0].priority = Affine::IPlus(-1)), Err("sink_ok"));
    assert_eq!(game.after(|t, _| t.rule = OrderedRule::Cunningham), Err("closed_forwards"));
    assert_eq!(game.after(|t, _| t.sink_priority = 0), Err("sink_ok"));
    assert_eq!(mdp.after(|_, c| c.sizes.epsilon_exponent = -4), Err("epsilon"));
    // A certificate cannot be made to claim a smaller N or a greater ε.
    assert_eq!(mdp.after(|_, c| c.sizes.base_constant -= 1), Err("flags"));
    assert_eq!(mdp.after(|_, c| c.sizes.epsilon_exponent -= 1), Err("flags"));
    let impatient = Checker { table: &game.table, may_go_on: &|| false };
    assert!(impatient.check_game(&game.certificate).is_err());
}

#[test]
fn no_arc_of_the_invariant_can_be_dropped_doubled_or_changed() {
    for accepted in Accepted::ladders() {
        for (q, own) in accepted.certificate.invariant.arcs.iter().enumerate() {
            for (j, arc) in own.iter().enumerate() {
                assert!(accepted.after(|_, c| drop(c.invariant.arcs[q].remove(j))).is_err());
                assert!(accepted.after(|_, c| c.invariant.arcs[q][j].0.bits[0] ^= true).is_err());
                if let LayerMark::Pointer(slot, flag) = arc.0.mark {
                    let flipped = LayerMark::Pointer(slot, !flag);
                    assert!(
                        accepted.after(|_, c| c.invariant.arcs[q][j].0.mark = flipped).is_err()
                    );
                }
                if !matches!(arc.0.mark, LayerMark::Pointer(_, false)) {
                    assert_eq!(
                        accepted.after(|_, c| c.invariant.arcs[q].push(arc.clone())),
                        Err("counting_ok")
                    );
                }
            }
        }
    }
}

#[test]
fn states_that_the_run_never_reaches_are_rejected() {
    // The ladder's run meets every strategy. From a later one, the earlier states come from nowhere.
    let [accepted, _] = Accepted::ladders();
    let all_ones = |t: &mut FamilyTable, _: &mut _| t.starts.push(t.sweeps[0].choices[1]);
    assert_eq!(accepted.after(all_ones), Err("closed_backwards"));
}

#[test]
fn no_number_of_a_refutation_can_be_changed() {
    for accepted in Accepted::ladders() {
        accepted.each_refutation(|proof, is_rejected| {
            for j in 0..proof.steps.len() {
                assert!(
                    is_rejected(&|it| it.steps[j].uses[0].1 += 1) || proof.steps[j].uses.len() == 1
                );
                assert!(is_rejected(&|it| it.steps[j].source = 999));
                assert!(is_rejected(&|it| it.steps[j].uses[0].0 = 999));
            }
            for j in (0..proof.facts.len()).filter(|&j| !proof.facts[j].terms.is_empty()) {
                assert!(is_rejected(&|it| it.facts[j].terms[0].0 += 1));
            }
            for j in (0..proof.premises.len()).filter(|&j| !proof.premises[j].1.terms.is_empty()) {
                assert!(is_rejected(&|it| it.premises[j].1.terms[0].0 += 1));
            }
            for (q, sets) in proof.fact_sets.iter().enumerate() {
                (0..sets.len())
                    .for_each(|j| assert!(is_rejected(&|it| drop(it.fact_sets[q].remove(j)))));
            }
            assert!(is_rejected(&|it| it.steps.retain(|step| step.result != 1)));
        });
    }
}

#[test]
fn a_premise_counts_only_for_its_own_reason() {
    for accepted in Accepted::ladders() {
        accepted.each_refutation(|proof, is_rejected| {
            let is_needed = |kind: &Discriminant<Reason>| {
                let is_of_kind = |j: usize| discriminant(&proof.premises[j].0) == *kind;
                let is_needed = is_rejected(&|it| {
                    it.steps.retain(|step| !step.uses.iter().any(|it| is_of_kind(it.0)))
                });
                let rename = |it: &mut Refutation| {
                    let of_kind = (0..proof.premises.len()).filter(|&j| is_of_kind(j));
                    of_kind.for_each(|j| it.premises[j].0 = Reason::Positive(Affine::Const(-77)));
                };
                assert_eq!(is_rejected(&rename), is_needed, "{kind:?}");
                is_needed
            };
            let kinds = proof.premises.iter().map(|it| discriminant(&it.0)).unique();
            assert!(kinds.filter(is_needed).count() >= 4);
        });
    }
}

#[test]
fn forged_refutations_are_rejected() {
    let power = Quantity::Power(Affine::Const(0));
    let positive = (
        Reason::Positive(Affine::Const(0)),
        Inequality { strict: true, terms: vec![(1.into(), power)] },
    );
    let bare = |strict| Inequality { strict, terms: Vec::new() };
    // Each gets from 0 ≥ 0 to 0 > 0 in the first layer.
    let forged = |premise: &(Reason, Inequality), factors: &[i8], result_factor: i8| {
        let uses = factors.iter().map(|&factor| (0, factor.into())).collect();
        let (source_factor, result_factor) = (1.into(), result_factor.into());
        let steps = vec![Inference { source: 0, source_factor, result: 1, result_factor, uses }];
        Refutation {
            premises: vec![premise.clone()],
            facts: Vec::new(),
            steps,
            fact_sets: vec![vec![vec![0]]],
        }
    };
    for accepted in Accepted::ladders() {
        accepted.each_refutation(|proof, is_rejected| {
            let forgeries = [
                forged(&positive, &[], 1),
                forged(&positive, &[0], 1),
                forged(&positive, &[1, -1], 1),
                forged(&(Reason::Wrong, bare(true)), &[1], 1),
                forged(&(Reason::Same(0, Affine::Const(0), Affine::Const(0)), bare(true)), &[1], 1),
                Refutation::default(),
                Refutation { fact_sets: vec![vec![vec![1]]], ..Refutation::default() },
                Refutation {
                    fact_sets: vec![vec![vec![0]]; proof.fact_sets.len()],
                    ..Refutation::default()
                },
            ];
            forgeries.iter().for_each(|forgery| {
                assert!(is_rejected(&|it| *it = forgery.clone()), "{forgery:?}")
            });
        });
    }
}

#[test]
fn a_certificate_proves_nothing_of_another_family() {
    let names = ["ladder", "fibonacci", "alternating", "equal-priorities"];
    let all = names.map(|name| Accepted::new(&shipped(name), Model::Game));
    for (own, other) in all.iter().cartesian_product(&all) {
        assert_eq!(own.after(|t, _| *t = other.table.clone()).is_ok(), own.table == other.table);
    }
    // This one has the ladder's very runs up to n = 10.
    let late = FamilyTable::of(&shipped("late-change")).unwrap();
    assert_eq!(all[0].after(|t, _| *t = late), Err("flags"));
    let [game, mdp] = Accepted::ladders();
    assert!(game.after(|_, c| *c = mdp.certificate.clone()).is_err());
    assert!(mdp.after(|_, c| *c = game.certificate.clone()).is_err());
}
