//! Writes a folder in which `make` has Coq check the theorems on a family.
//!
//! The statement in `spec/coq/` and the proofs in `src/coq/` are the same for every family, and
//! are part of the program. The family's table, its certificates and its theorems are generated.

mod certificates;
mod definitions;
mod folder;
mod judgements;
mod library;
mod memory;
mod pattern;
mod printed;
mod syntax;
mod table;
mod theorems;

use std::path::Path;

use itertools::Itertools;

use crate::error::Result;
use crate::family::Model;
use crate::length::LengthVerdict;
use crate::spec::notation::family::Family;
use crate::spec::{Reading, program};
use folder::EmittedFile;
use theorems::CertifiedModel;

/// The files that are generated for a family, besides those of the [`library`].
const GENERATED: [&str; 7] = [
    "Table.v",
    "Theorems.v",
    "Makefile",
    "_CoqProject",
    "certificates/GameProof.v",
    "certificates/MdpProof.v",
    "certificates/Proofs.v",
];

/// Refuses a folder that [`emit`] might not be able to write to, so that no search is wasted.
pub fn allow_folder(folder: &Path, family: &Family) -> Result<()> {
    folder::allow(folder, &possible_names(family))
}

/// Every name that a file of the family's folder can have, whichever models are proved.
fn possible_names(family: &Family) -> Vec<String> {
    let mut names = GENERATED.map(String::from).to_vec();
    names.extend(library::common().into_iter().map(|file| file.name));
    if family.is_papers() {
        names.extend(["PrintedLP.v".into(), library::printed_proof().name]);
    }
    names
}

/// Writes the theorems of the models that are proved into `folder`, and returns those models.
///
/// If there are none, it touches nothing. It replaces only files that it wrote and that nobody has
/// changed or made read-only since. If another is in the way, that is an error, and nothing is written.
pub fn emit(folder: &Path, family: &Family, verdicts: &[LengthVerdict]) -> Result<Vec<Model>> {
    let proved = verdicts.iter().filter_map(|verdict| {
        let certificate = &*verdict.outcome.as_ref().ok()?.certificate;
        Some(CertifiedModel { model: verdict.model, certificate })
    });
    let proved = proved.collect_vec();
    if !proved.is_empty() {
        folder::write(folder, &development(family, &proved)?)?;
    }
    Ok(proved.iter().map(|certified| certified.model).collect())
}

/// Every file of the folder, if at least one model is `proved`.
///
/// The whole library is among them, although `make` checks only what the theorems need. So what it
/// has checked for one family stays checked, whichever are written to the folder after it.
fn development(family: &Family, proved: &[CertifiedModel]) -> Result<Vec<EmittedFile>> {
    let subject = &proved[0].certificate.subject;
    let names = table::letter_names(family);
    let is_papers = family.is_papers();
    let has_printed_lp = is_papers && proved.iter().any(|certified| certified.model == Model::Lp);
    let theorems = theorems::of(subject.rule, proved, is_papers);

    let certificate_file = |certified: &CertifiedModel| {
        let name = format!("certificates/{}.v", certified.module());
        EmittedFile::new(name, certificates::file(certified.certificate))
    };
    let mut files = proved.iter().unique_by(|it| it.module()).map(certificate_file).collect_vec();
    files.push(EmittedFile::new("Table.v", table::file(family, subject, &names)?));
    if has_printed_lp {
        let text = printed::file(&program::lp_n(), Reading::Repaired, &names);
        files.extend([EmittedFile::new("PrintedLP.v", text), library::printed_proof()]);
    }
    files.extend(library::common());
    files.push(EmittedFile::new("certificates/Proofs.v", theorems.proofs()));
    files.push(EmittedFile::new("Theorems.v", theorems.file()));
    files.extend([library::makefile(&files, theorems.count()), library::project(&files)]);
    Ok(files)
}

#[cfg(test)]
mod tests;
