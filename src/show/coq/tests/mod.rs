mod folders;
mod spoilt;
mod texts;

use std::sync::LazyLock;
use std::sync::atomic::AtomicU64;

use super::folder::EmittedFile;
use super::theorems::CertifiedModel;
use crate::family::Model;
use crate::length::tests::patient;
use crate::length::{LengthVerdict, prove_lengths};
use crate::spec::notation::family::Family;

fn shipped(name: &str) -> Family {
    Family::shipped(name).unwrap()
}

fn verdicts(family: &Family, models: &[Model]) -> Vec<LengthVerdict> {
    prove_lengths(family, models, &patient(), &AtomicU64::new(0)).unwrap()
}

static LADDER: LazyLock<Vec<LengthVerdict>> =
    LazyLock::new(|| verdicts(&shipped("ladder"), &[Model::Game]));

fn certified(verdict: &LengthVerdict) -> CertifiedModel<'_> {
    CertifiedModel {
        model: verdict.model,
        certificate: &verdict.outcome.as_ref().unwrap().certificate,
    }
}

fn development(family: &Family, verdicts: &[LengthVerdict]) -> Vec<EmittedFile> {
    super::development(family, &verdicts.iter().map(certified).collect::<Vec<_>>()).unwrap()
}

fn text<'a>(files: &'a [EmittedFile], name: &str) -> &'a str {
    &files.iter().find(|file| file.name == name).unwrap().text
}
