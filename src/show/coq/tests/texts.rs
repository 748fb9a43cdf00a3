//! What the generated files say.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use itertools::Itertools;

use super::super::possible_names;
use super::{EmittedFile, LADDER, development, shipped, text, verdicts};
use crate::family::Model::{Game, Lp, Mdp};
use crate::length::tests::data_family;
use crate::testing::assert_snapshot;

static PAPER: LazyLock<Vec<EmittedFile>> = LazyLock::new(|| {
    let paper = shipped("paper");
    development(&paper, &verdicts(&paper, &[Game, Mdp, Lp]))
});

#[test]
fn the_papers_table_program_and_theorems() {
    let generated = ["Table.v", "PrintedLP.v", "Theorems.v"].map(|name| text(&PAPER, name));
    assert_snapshot("coq-paper", &generated.join("\n"));
}

#[test]
fn a_length_without_a_closed_form_for_every_n_is_stated_by_its_recurrence() {
    let theorems = ["fibonacci", "late-change", "alternating"].map(|name| {
        let family = shipped(name);
        text(&development(&family, &verdicts(&family, &[Game])), "Theorems.v").to_owned()
    });
    assert_snapshot("coq-other-lengths", &theorems.join("\n"));
}

#[test]
fn stated_numbers_and_a_fan() {
    let family = shipped("disser-mosis");
    let files = development(&family, &verdicts(&family, &[Mdp, Lp]));
    let generated = ["Table.v", "Theorems.v"].map(|name| text(&files, name));
    assert_snapshot("coq-stated-numbers", &generated.join("\n"));
}

#[test]
fn every_coq_file_of_the_crate_is_written() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let project = fs::read_to_string(root.join("src/coq/_CoqProject")).unwrap();
    let proofs = ["checker/", "soundness/", "bridges/"].map(|it| (format!("src/coq/{it}"), it));
    for (from, to) in proofs.into_iter().chain([("spec/coq".into(), "")]) {
        for path in fs::read_dir(root.join(from)).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|it| it == "v") {
                let name = format!("{to}{}", path.file_name().unwrap().display());
                assert!(text(&PAPER, "Makefile").contains(&name), "{name} is not in library.rs");
                assert!(text(&PAPER, "_CoqProject").lines().contains(&name[..]));
                // That one needs generated files.
                let is_listed =
                    project.lines().any(|line| line.rsplit("coq/").next() == Some(&name));
                assert_eq!(is_listed, name != "bridges/PrintedProof.v", "{name} in _CoqProject");
                assert_eq!(text(&PAPER, &name), fs::read_to_string(&path).unwrap());
            }
        }
    }
}

#[test]
fn every_name_is_known_before_the_search() {
    let written = PAPER.iter().map(|file| file.name.clone()).sorted().collect_vec();
    assert_eq!(possible_names(&shipped("paper")).into_iter().sorted().collect_vec(), written);
}

#[test]
fn each_claim_has_its_own_length_and_bounds() {
    // The game's length is 6, and so is the exponent in the MDP's bound on ε.
    let family = data_family("count-in-epsilon");
    let files = development(&family, &verdicts(&family, &[Game, Mdp, Lp]));
    let theorems = text(&files, "Theorems.v").split_whitespace().join(" ");
    assert!(theorems.contains("(game_of the_family the_priorities n) (6)."), "{theorems}");
    assert!(theorems.contains("eps <= N ^ (-(6)))%Q -> mdp_takes"), "{theorems}");
    assert!(theorems.contains("n N eps) (3 * n - 6)."), "{theorems}");
    // So the game's switches are not the MDP's, and only the LP's are claimed to be.
    let same = theorems.split("Definition ").find(|it| it.starts_with("same_switches")).unwrap();
    assert!(same.contains("simplex") && !same.contains("game_of"), "{same}");
}

#[test]
fn no_file_is_wide_or_assumes_anything() {
    let banned = ["Axiom", "Parameter", "Conjecture", "Admitted", "admit", "Unset", "bypass_check"];
    for EmittedFile { name, text } in PAPER.iter() {
        assert_eq!(text.lines().find(|line| line.chars().count() > 100), None, "in {name}");
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        assert_eq!(words.find(|word| banned.contains(word)), None, "in {name}");
    }
}

#[test]
fn no_text_of_a_family_can_alter_the_coq() {
    let table = |title: &str, letters: [&str; 4]| {
        let mut family = shipped("ladder");
        family.name = title.into();
        family.rows.iter_mut().zip(letters).for_each(|(row, name)| row.name = name.into());
        text(&development(&family, &LADDER), "Table.v").to_owned()
    };
    let defined = |table: &str| {
        let words = table.split_whitespace().tuple_windows();
        words.filter(|&(word, _)| word == "Definition").map(|(_, name)| name).join(" ")
    };
    let keywords = table("*) Axiom no : False. (* \"~\n", ["in", "Sink", "n", "fun"]);
    assert!(keywords.contains("(* The family ___Axiom_no___False._______. *)"), "{keywords}");
    assert_eq!(defined(&keywords), "in_ Sink_ n_ fun_ the_family the_priorities");
    // No file can have these letters.
    for letters in [["a", "a", "u", "t"], ["a", "*)", "u", "t"], ["a", "", "u", "t"]] {
        let names = "letter0_ letter1_ letter2_ letter3_ the_family the_priorities";
        assert_eq!(defined(&table("", letters)), names);
    }
}
