//! A family's rule as the engines know it. The spec imports nothing, so it has a list of its own.

use crate::rule::Rule;
use crate::spec::notation::family::FamilyRule;

macro_rules! twins {
    ($($rule:ident),*) => {
        impl From<FamilyRule> for Rule {
            fn from(rule: FamilyRule) -> Self {
                match rule { $(FamilyRule::$rule => Self::$rule),* }
            }
        }

        impl From<Rule> for FamilyRule {
            fn from(rule: Rule) -> Self {
                match rule { $(Rule::$rule => Self::$rule),* }
            }
        }
    };
}

twins!(
    Cunningham,
    Bland,
    Dantzig,
    Zadeh,
    LeastRecentlyEntered,
    LeastRecentlyBasic,
    LeastIterationsInBasis,
    Random,
    SwitchAll
);
