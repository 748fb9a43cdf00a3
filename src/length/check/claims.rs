//! What a symbol claims about values, which the judge has to show. Where the class does not settle
//! what is claimed, or the symbol makes no sense, the claim is absurd.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::Layer;
use super::classes::{LocalEdge, Rung, next_rung};
use super::inequalities::{at_least, more_than, multiple, nothing, signed};
use super::premises::{ladder_at, least_geometric, stated_chance};
use super::symbols::setting_at;
use crate::length::data::{
    Affine, Class, Entry, Inequality, Numbers, Owner, Quantity, Question, RuleName, Scales,
    Setting, Slot, Stage, Term, Terms, Weights,
};

type Claims = Vec<Inequality>;

fn or_absurd<A>(settled: Option<A>, claims: impl FnOnce(A) -> Claims) -> Claims {
    settled.map_or_else(|| vec![Inequality::absurd()], claims)
}

fn bound_of(scales: Scales) -> Terms {
    let exponent = Affine { per_n: scales.steepness, per_i: 0, constant: scales.bound_exponent };
    multiple(scales.bound_factor, Quantity::Power(exponent))
}

impl Layer<'_> {
    /// What this layer claims in answer to `question`.
    pub fn claims(self, question: Question) -> Claims {
        match (question, &self.subject.weights) {
            (Question::Ending, _) => {
                self.of_nodes(|letter, _| vec![at_least(&nothing(), &self.own_value(letter))])
            }
            (Question::Bounds, &Weights::PriorityMdp { scales, .. }) => self
                .of_nodes(|letter, _| vec![more_than(&bound_of(scales), &self.own_value(letter))]),
            (Question::Bounds, Weights::Game { .. } | Weights::StatedMdp(_)) => Vec::new(),
            (Question::Signs, weights) => {
                let mut claims = if weights.is_game() { self.answer_claims() } else { Vec::new() };
                claims.extend(match self.subject.rule {
                    RuleName::Bland
                    | RuleName::Cunningham
                    | RuleName::Dantzig
                    | RuleName::Zadeh
                    | RuleName::LeastRecentlyEntered => self.pivot_claims(),
                    RuleName::SwitchAll => self.round_claims(),
                });
                claims
            }
            (Question::Gains, _) => self.gain_claims(),
        }
    }

    /// Claims for each node of this layer, by its letter and its owner.
    fn of_nodes(self, claims: impl Fn(usize, Owner) -> Claims) -> Claims {
        let of_letter = |letter: usize| match self.local().is_here(letter) {
            Some(true) => claims(letter, self.subject.table.row_owner(letter)),
            Some(false) => Vec::new(),
            None => vec![Inequality::absurd()],
        };
        self.letters().flat_map(of_letter).collect()
    }

    /// A claim for each entry that gives the node an edge, by its label and its offer.
    fn of_offers(
        self,
        stage: Stage,
        letter: usize,
        claim: impl Fn(usize, &Terms) -> Option<Inequality>,
    ) -> Claims {
        let of_slot = |slot: Slot| match self.offer(Question::Signs, stage, slot) {
            Some(worth) => claim(slot.label, &worth),
            None if self.local().has_edge(slot) == Some(false) => None,
            None => Some(Inequality::absurd()),
        };
        self.subject.table.slots(letter).filter_map(of_slot).collect()
    }

    /// The ladders of player 0 lead to the best node of their fan, and those of player 1 to the
    /// worst. No tie is allowed. So a node that uses a fan and does not switch is at its one best
    /// node.
    fn ladder_claims(self, stage: Stage, owner: Owner) -> impl Iterator<Item = Inequality> {
        self.subject.table.slots_of(owner).filter_map(move |slot| {
            let Some(Entry::Fan(fan)) = self.subject.table.entry_of(slot) else { return None };
            match self.local().rung(fan) {
                None => Some(Inequality::absurd()),
                Some(Rung::Beyond | Rung::Gap | Rung::Last) => None,
                Some(Rung::Inner) => {
                    let worst = owner == Owner::Player1;
                    let own = signed(worst, self.rung_worth(Question::Signs, slot, fan.letter));
                    let onward = signed(worst, ladder_at(stage, slot, next_rung(fan.way)));
                    let skips = setting_at(self.symbol, stage).skips.contains(&slot);
                    Some(if skips { more_than(&onward, &own) } else { more_than(&own, &onward) })
                }
            }
        })
    }

    /// Player 1 can do no better than his answers.
    fn answer_claims(self) -> Claims {
        let mut claims = self.of_nodes(|letter, owner| {
            if owner != Owner::Player1 {
                return Vec::new();
            }
            let own = self.own_value(letter);
            self.of_offers(Stage::Answer, letter, |_, worth| Some(at_least(worth, &own)))
        });
        claims.extend(self.ladder_claims(Stage::Answer, Owner::Player1));
        claims
    }

    /// A claim for each edge of player 0 that stands in this layer, by its slot and its advantage.
    fn of_switches(
        self,
        question: Question,
        claim: impl Fn(Slot, &Terms) -> Option<Inequality>,
    ) -> Claims {
        let of_slot = |slot: Slot| match self.advantage(question, slot) {
            Some(advantage) => claim(slot, &advantage),
            None => Some(Inequality::absurd()),
        };
        or_absurd(self.local().switches(), |own| own.into_iter().filter_map(of_slot).collect())
    }

    /// Under a pivot rule the marked edge improves, and no other that is not listed.
    fn pivot_claims(self) -> Claims {
        self.of_switches(Question::Signs, |slot, advantage| {
            if self.symbol.marked() == Some(slot) {
                Some(more_than(advantage, &nothing()))
            } else if self.symbol.rivals.contains(&slot) || self.symbol.lesser.contains(&slot) {
                None
            } else {
                Some(at_least(&nothing(), advantage))
            }
        })
    }

    /// A lesser edge gains less than the marked one, and a rival at most as much.
    fn gain_claims(self) -> Claims {
        self.of_switches(Question::Gains, |slot, advantage| {
            if self.symbol.lesser.contains(&slot) {
                Some(more_than(&self.matching(slot.letter), advantage))
            } else if self.symbol.rivals.contains(&slot) {
                Some(at_least(&self.matching(slot.letter), advantage))
            } else {
                None
            }
        })
    }

    /// A mover improves, by the first of its best edges.
    fn mover_claims(self, letter: usize) -> Claims {
        let chosen = Slot { letter, label: self.symbol.next.pick(letter) };
        or_absurd(self.offer(Question::Signs, Stage::Next, chosen), |best| {
            let is_no_better = |label: usize, worth: &Terms| match label.cmp(&chosen.label) {
                Ordering::Less => Some(more_than(&best, worth)),
                Ordering::Equal => None,
                Ordering::Greater => Some(at_least(&best, worth)),
            };
            let mut claims = vec![more_than(&best, &self.own_value(letter))];
            claims.extend(self.of_offers(Stage::Next, letter, is_no_better));
            claims
        })
    }

    /// Under switch-all the movers are right, and no other node can improve.
    fn round_claims(self) -> Claims {
        let mut claims = self.of_nodes(|letter, owner| {
            if owner != Owner::Player0 {
                Vec::new()
            } else if self.symbol.movers.contains(&letter) {
                self.mover_claims(letter)
            } else {
                let own = self.own_value(letter);
                self.of_offers(Stage::Next, letter, |_, worth| Some(at_least(&own, worth)))
            }
        });
        claims.extend(self.ladder_claims(Stage::Next, Owner::Player0));
        claims
    }
}

/// Whether the rate is above 0 and at most 1, in every layer of the class.
pub fn rate_ok(class: Class, Term { factor, bases }: &Term) -> bool {
    let [of_i, of_n] = [bases.of_i, bases.of_n].map(|base| base.inverse().value());
    *factor > RBig::ZERO && least_geometric(class, &of_i, &of_n).is_some_and(|most| *factor <= most)
}

fn chances_ok(numbers: &Numbers, edges: &[LocalEdge]) -> bool {
    let chances = || edges.iter().map(|edge| stated_chance(numbers, edges, edge));
    chances().all(|chance| RBig::ZERO <= chance)
        && chances().fold(RBig::ZERO, |total, chance| total + chance).is_one()
}

/// What needs no judge: each node takes an edge that it has, and chance is chance.
impl Layer<'_> {
    fn is_legal(self, letter: usize, setting: &Setting) -> bool {
        self.local().has_edge(Slot { letter, label: setting.pick(letter) }) == Some(true)
    }

    fn node_ok(self, letter: usize) -> bool {
        let numbers = match &self.subject.weights {
            Weights::StatedMdp(numbers) => Some(&numbers[letter]),
            Weights::Game { .. } | Weights::PriorityMdp { .. } => None,
        };
        match self.local().owner(letter) {
            None => false,
            Some(Owner::Sink) => true,
            Some(Owner::Player0) => {
                self.is_legal(letter, &self.symbol.now)
                    && self.is_legal(letter, &self.symbol.next)
                    && numbers.is_none_or(|own| rate_ok(self.symbol.class, &own.rate))
            }
            Some(Owner::Player1) if self.subject.weights.is_game() => {
                self.is_legal(letter, &self.symbol.answer)
            }
            Some(Owner::Player1) => self.local().edges(letter).is_some_and(|edges| {
                !edges.is_empty() && numbers.is_none_or(|own| chances_ok(own, &edges))
            }),
        }
    }

    pub(super) fn nodes_ok(self) -> bool {
        self.letters().all(|letter| self.node_ok(letter))
    }
}
