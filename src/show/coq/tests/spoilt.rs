//! Spoilt certificates, tables and lengths, which both checkers must reject.

use std::fs;
use std::process::Command;

use super::super::{certificates, emit, syntax, table};
use super::{shipped, subject, verdicts};
use crate::family::Model;
use crate::length::check::Checker;
use crate::length::data::{Affine, Expression, FamilyTable, LayerMark, LengthCertificate, Targets};
use crate::spec::notation::family::{Family, OrderedRule};

type Spoil = fn(&mut FamilyTable, &mut LengthCertificate);

const SPOILS: [(&str, Spoil); 18] = [
    ("priority", |t, _| t.rows[0].priority = Affine::IPlus(4)),
    ("edge", |t, _| {
        if let Targets::Player0(w0, w1) = &mut t.rows[0].targets {
            std::mem::swap(w0, w1);
        }
    }),
    ("alias", |t, _| t.aliases[1].1 = t.aliases[0].1),
    ("ordering", |t, _| t.sweeps[0].upwards ^= true),
    ("start", |t, _| t.starts.push(t.sweeps[0].choices[1])),
    ("rule", |t, _| t.rule = OrderedRule::Cunningham),
    ("missing_arc", |_, c| drop(c.invariant.arcs[1].remove(0))),
    ("extra_arcs", |_, c| {
        for arcs in &mut c.invariant.arcs {
            for mut arc in arcs.clone() {
                arc.0.bits[0] ^= true;
                if !arcs.contains(&arc) {
                    arcs.push(arc);
                }
            }
        }
    }),
    ("flags", |_, c| {
        for (symbol, _) in c.invariant.arcs.iter_mut().flatten() {
            if let LayerMark::Pointer(_, flag) = &mut symbol.mark {
                *flag ^= true;
            }
        }
    }),
    ("policies", |_, c| drop(c.policies.arcs[1].remove(0))),
    ("premises", |_, c| c.flags.premises.iter_mut().for_each(|it| it.1.strict = true)),
    ("fact", |_, c| c.flags.facts[0].terms[0].0 += 1),
    ("steps", |_, c| c.flags.steps.retain(|step| step.result != 1)),
    ("fact_sets", |_, c| c.upper.fact_sets.truncate(1)),
    ("bound", |_, c| c.sizes.bound_exponent -= 2),
    ("first_length", |_, c| {
        c.lengths.firsts[0] += 1;
        c.closed_form = None;
    }),
    ("recurrence", |_, c| {
        c.lengths.factors[0] += 1;
        c.closed_form = None;
    }),
    ("closed_form", |_, c| {
        let form = c.closed_form.as_mut().unwrap();
        let (old, one) = (form.numerator.clone(), Expression::Number(1.into()));
        form.numerator = Expression::Add(old.into(), one.into());
    }),
];

/// Rust's verdict on the unspoilt certificate and on each spoilt one, as claims for Coq.
fn claims(family: &Family, model: Model) -> String {
    let verdict = verdicts(family, &[model]).remove(0);
    let subject = subject(&verdict);
    let mut text = String::new();
    for (name, spoil) in [("control", (|_, _| ()) as Spoil)].into_iter().chain(SPOILS) {
        let (mut table, mut data) = (FamilyTable::of(family).unwrap(), subject.certificate.clone());
        spoil(&mut table, &mut data);
        let checker = Checker { table: &table, may_go_on: &|| true };
        let accepted = match model {
            Model::Game => checker.check_game(&data).is_ok(),
            _ => checker.check_mdp(&data).is_ok(),
        };
        let form =
            data.closed_form.as_ref().map_or("true", |_| "closed_form_ok F (lengths data) form");
        text += &format!(
            "Module With_{model}_{name}.\nDefinition F := {}.\n{}\
             Example {model}_{name} : {} F data && {form} = {accepted}.\nProof. now vm_compute. Qed.\n\
             End With_{model}_{name}.\n",
            syntax::fitted(&table::record(&table, &table::letter_names(family))),
            certificates::definitions(&data),
            subject.check(),
        );
    }
    text
}

fn ladder_with_chance() -> Family {
    Family { rewards_from: Some(2), ..shipped("ladder") }
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_and_rust_reject_the_same_spoilt_inputs() {
    let (folder, family) = (tempfile::tempdir().unwrap(), ladder_with_chance());
    emit(folder.path(), &family, &verdicts(&family, &[Model::Game])).unwrap();
    let claims = [Model::Game, Model::Mdp].map(|model| claims(&family, model)).concat();
    let text = format!("From Cunningham Require Import Table Checker.\n{claims}");
    fs::write(folder.path().join("Spoilt.v"), &text).unwrap();
    for goals in [&["checker/Checker.vo", "Table.vo"][..], &["Spoilt.vo"]] {
        let output = Command::new("make").args(goals).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    let accepted = text.lines().filter(|line| line.ends_with(" = true."));
    let accepted: Vec<_> = accepted.filter_map(|line| line.split(' ').nth(1)).collect();
    assert_eq!(accepted, ["game_control", "mdp_control"]);
}
