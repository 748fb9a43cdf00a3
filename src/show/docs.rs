//! The generated documents: the errata, the rules, and the spec's tables.

use clap::ValueEnum;

use super::document::{Block, Block::Text, markdown};
use super::{errata, lengths, tables};
use crate::number::grouped;
use crate::paper::claims::Ledger;
use crate::{Model, Rule};

fn page(title: &str, opening: &str, blocks: Vec<Block>) -> String {
    format!(
        "# {title}\n\n<!-- Generated from the code. `UPDATE_DOCS=1 cargo test generated` rewrites \
         this file. -->\n\n{}\n{}",
        markdown(&[Text(opening.into())]),
        markdown(&blocks)
    )
}

fn errata(ledger: &Ledger) -> String {
    let opening = format!(
        "To Avis and Friedmann, *{}* ([arXiv 1305.3944](https://arxiv.org/abs/1305.3944)). \
         `cunningham claims --latex` writes this page as a note.",
        errata::PAPER
    );
    page("Errata", &opening, errata::blocks(ledger))
}

fn rules() -> String {
    let sizes = [3, 4, 5, 6, 7, 8, 9, 10];
    let meanings = Rule::value_variants().iter().map(|rule| {
        vec![format!("`{rule}`"), rule.to_possible_value().unwrap().get_help().unwrap().to_string()]
    });
    let runs = |model: Model| {
        let first = format!("Steps on ${}$, for n =", model.title("n"));
        let rows = lengths::of_rules(model, &sizes).unwrap().into_iter().map(|(rule, lengths)| {
            [format!("`{rule}`")].into_iter().chain(lengths.iter().map(grouped)).collect()
        });
        Block::table([first].into_iter().chain(sizes.map(|n| n.to_string())), rows)
    };
    let opening = "`solve`, `trace` and `step` take `--rule`. Ties go to the first in the ordering, and \
        the start counts as chosen but not as entered. \
        [`examples/own_rule.rs`](../examples/own_rule.rs) adds a rule.";
    let caution = "The runs below have the paper's start and ordering, the default N and ε, and the \
        seed 0. They say nothing of a larger n, or of a rule's worst case. The \
        [README](../README.md#what-else-is-proved) has the families that are built against six of \
        these rules.";
    let leaving = "A rule names the variable that enters the basis of an LP. Where several could leave \
        it, a [lexicographic test](solve.md#lps) decides, under which no rule cycles. Bland's own \
        rule also names the variable that leaves: of those that tie, the first in the ordering. \
        `solve --rule bland --ties least-index` does that. $LP_n$ has no such ties along the paper's \
        run.";
    let meanings = Block::table(["Rule", "Takes"], meanings);
    let blocks = vec![
        meanings,
        Text(leaving.into()),
        Text(caution.into()),
        runs(Model::Game),
        runs(Model::Mdp),
    ];
    page("Pivot rules", opening, blocks)
}

fn spec() -> String {
    let opening = "This folder is the module `cunningham::spec`. Each definition below is written \
        once, in the file named above its table; the checker runs it, the proof compiles it, and \
        this page prints it.";
    page("The spec", opening, tables::blocks())
}

#[test]
fn generated_documents_are_current() {
    let ledger = Ledger::compute(None).unwrap();
    for (file, text) in [
        ("docs/errata.md", errata(&ledger)),
        ("docs/rules.md", rules()),
        ("spec/README.md", spec()),
    ] {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let stored = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(
            stored == text,
            "{file} is stale: run `UPDATE_DOCS=1 cargo test generated` and read the diff"
        );
    }
}
