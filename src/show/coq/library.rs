//! The files that are the same for every family. They are built into the program.

use itertools::Itertools;

use super::folder::EmittedFile;

/// The Coq files with these names, from a folder of the crate, for a folder of the development.
macro_rules! sources {
    ($from:literal => $to:literal: $($name:ident)*) => {
        vec![$(EmittedFile::new(
            concat!($to, stringify!($name), ".v"),
            include_str!(concat!($from, stringify!($name), ".v")),
        )),*]
    };
}

/// The statement, the checker, its soundness, and the bridges to the paper's own objects.
pub fn common() -> Vec<EmittedFile> {
    let folders = [
        sources!("../../../spec/coq/" => "":
            Family Games MDPs Priorities PriorityMDP Programs Recurrence Rules Runs StatedMDP),
        sources!("../../coq/checker/" => "checker/":
            Automata Basics Checker Claims Classes Counter Frame Histories Inequalities Judge
            Lengths Pivots Premises Queue Rounds Symbols),
        sources!("../../coq/soundness/" => "soundness/":
            Arenas AutomataProofs BlandProofs Chains Checked ClaimsProofs ClassesProofs
            ClosedForms CounterProofs Counts CunninghamProofs DantzigProofs Descent FrameProofs
            GainsProofs HistoriesProofs InequalitiesProofs JudgeProofs Judged Linear Links Lists
            Marks Members Numbers Ordering Orders Paths PivotsProofs Pointers Policies
            PremisesProofs Quantities QueueProofs Reached Readings RecencyProofs Recurrences
            RoundsProofs Scales Soundness Spelling Sums SwitchAllProofs Tours Values ZadehProofs),
        sources!("../../coq/bridges/" => "bridges/":
            Bases Determined GameResults LpResults Multisets Plays Program Results SameSwitches
            Simplex Stopping Transfer ValuationBridge Weights),
    ];
    folders.concat()
}

/// The proof that LP_n is (P), which is about the paper's family alone.
pub fn printed_proof() -> EmittedFile {
    EmittedFile::new("bridges/PrintedProof.v", include_str!("../../coq/bridges/PrintedProof.v"))
}

/// The `_CoqProject`, from which an editor learns how to load these files.
pub fn project(files: &[EmittedFile]) -> EmittedFile {
    let names = files.iter().map(|file| &file.name).format("\n");
    EmittedFile::new(
        "_CoqProject",
        format!("-Q . Cunningham\n-arg -w -arg -deprecated\n\n{names}\n"),
    )
}

/// The Makefile for these files, which hold so many theorems.
pub fn makefile(files: &[EmittedFile], theorems: usize) -> EmittedFile {
    let names = files.iter().map(|file| &file.name).join(" \\\n  ");
    let text = include_str!("Makefile.in").replace("@SOURCES@", &names);
    EmittedFile::new("Makefile", text.replace("@THEOREMS@", &theorems.to_string()))
}
