//! What a statement's test does, and what it says when it fails.

use std::fmt::Display;

use cunningham::Claim;

/// Fails. A wrong cell of the tables fails dozens of tests, so each begins with that cause.
#[track_caller]
pub fn fail(what: impl Display) -> ! {
    match cunningham::first_fault() {
        Some(fault) => panic!("The tables in spec/ first go wrong here:\n\n{fault}\n{what}"),
        None => panic!("{what}"),
    }
}

/// The verdicts on a claim and on its repair, as a test's name has them.
fn verdicts(claim: &Claim) -> String {
    match claim.repair_verdict() {
        Some(repair) => format!("{}_and_repair_{repair}", claim.verdict()),
        None => claim.verdict().to_string(),
    }
}

/// Computes the claim, and compares its verdicts with the `expected` ones.
pub fn assert_verdicts(id: &str, expected: &str) {
    let claim = cunningham::claim(id).unwrap();
    if !claim.is_as_recorded() || verdicts(&claim) != expected {
        let [expected, found] = [expected, &verdicts(&claim)].map(|it| it.replace('_', " "));
        match cunningham::first_fault() {
            Some(_) => fail(format_args!(
                "So {id} is {found}, not {expected}. `cunningham claims {id}` shows it in full."
            )),
            None => fail(format_args!("{id} should be {expected}, but is {found}:\n\n{claim}")),
        }
    }
}

/// A module for each section and for each claim, and in that a test that is named by the verdict.
macro_rules! paper {
    ($($section:ident { $($claim:ident: $id:literal => $verdict:ident;)* })*) => {
        $(mod $section {
            $(mod $claim {
                #[test]
                fn $verdict() {
                    crate::verdict::assert_verdicts($id, stringify!($verdict));
                }
            })*
        })*

        #[test]
        fn these_are_all_the_claims() {
            assert_eq!(cunningham::claim_ids(), [$($($id),*),*]);
        }
    };
}
