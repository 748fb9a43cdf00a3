//! The node valuation of Section 2.2 and its order.
//!
//! The paper assumes that priorities differ on each cycle. To cover every game, the choice and
//! the comparison of cycle nodes order nodes of equal priority by the ranks that the game gives
//! them. On a path, nodes of equal priority count alike, as in the paper.

use std::cmp::Ordering;

use itertools::{EitherOrBoth, Itertools};

use super::{Game, Player, Relevance};

/// (cycle node, more relevant nodes on the path to it, length of that path).
///
/// Valuations are equal when the paper writes ∼, even if their paths have different nodes.
#[derive(Debug, Clone)]
pub struct Valuation {
    cycle: Relevance,
    /// Most relevant first.
    path: Vec<Relevance>,
    length: usize,
}

/// The component that decides between two valuations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ground {
    /// The cycle nodes differ.
    Cycle,
    /// This is the highest priority that the paths have different numbers of.
    Priority(u64),
    /// Only the lengths can differ.
    Length,
}

/// A key for the reward order: high odd priorities first, high even ones last.
pub(super) fn reward(Relevance { priority, rank, .. }: Relevance) -> (i128, i128) {
    let sign = if Player::favoured_by(priority) == Player::Even { 1 } else { -1 };
    (sign * i128::from(priority), sign * rank as i128)
}

impl Valuation {
    /// The valuation with these components.
    pub fn new(game: &Game, cycle: usize, path: &[usize], length: usize) -> Self {
        let path = path.iter().map(|&v| game.relevance(v)).sorted().rev().collect();
        Self { cycle: game.relevance(cycle), path, length }
    }

    /// The valuation of the play from `node` when each node v moves to `next[v]`.
    pub fn of_play(game: &Game, next: &[usize], node: usize) -> Self {
        let mut seen = vec![false; next.len()];
        let (mut play, mut at) = (Vec::new(), node);
        while !std::mem::replace(&mut seen[at], true) {
            play.push(at);
            at = next[at];
        }
        let on_cycle = play.iter().copied().skip_while(|&v| v != at);
        let cycle = on_cycle.max_by_key(|&v| game.relevance(v)).unwrap_or(at);
        play.truncate(play.iter().take_while(|&&v| v != cycle).count());
        let length = play.len();
        play.retain(|&v| game.relevance(v) > game.relevance(cycle));
        Self::new(game, cycle, &play, length)
    }

    /// The valuation of the play that visits `node` and then goes on as this one.
    pub(super) fn after(&self, game: &Game, node: usize) -> Self {
        let (mut longer, ranked) = (self.clone(), game.relevance(node));
        longer.length += 1;
        if ranked > self.cycle {
            longer.path.insert(self.path.partition_point(|&other| other > ranked), ranked);
        }
        longer
    }

    /// The cycle component.
    pub fn cycle_node(&self) -> usize {
        self.cycle.node
    }

    /// The nodes of the path component with a priority above `threshold`, most relevant first.
    pub fn path_above(&self, threshold: u64) -> impl Iterator<Item = usize> {
        self.path.iter().take_while(move |it| it.priority > threshold).map(|it| it.node)
    }

    /// The path component, most relevant first.
    pub fn path(&self) -> impl Iterator<Item = usize> {
        self.path.iter().map(|it| it.node)
    }

    /// The length component.
    pub fn length(&self) -> usize {
        self.length
    }

    /// How this compares with `other` for player 0, and what decides it.
    pub fn compare(&self, other: &Self) -> (Ordering, Ground) {
        // How having more of a priority compares with having less.
        let more = |priority| match Player::favoured_by(priority) {
            Player::Even => Ordering::Greater,
            Player::Odd => Ordering::Less,
        };
        if self.cycle != other.cycle {
            return (reward(self.cycle).cmp(&reward(other.cycle)), Ground::Cycle);
        }
        for pair in self.path.iter().zip_longest(&other.path) {
            let priorities =
                EitherOrBoth::map_any(pair, |x| x.priority, |y| y.priority).left_and_right();
            match priorities {
                (Some(p), theirs) if Some(p) > theirs => return (more(p), Ground::Priority(p)),
                (ours, Some(p)) if Some(p) > ours => {
                    return (more(p).reverse(), Ground::Priority(p));
                }
                _ => {}
            }
        }
        // Player 0 wants to reach an even cycle early and an odd one late.
        let order = match Player::favoured_by(self.cycle.priority) {
            Player::Even => other.length.cmp(&self.length),
            Player::Odd => self.length.cmp(&other.length),
        };
        (order, Ground::Length)
    }
}

impl Ord for Valuation {
    fn cmp(&self, other: &Self) -> Ordering {
        self.compare(other).0
    }
}

impl PartialOrd for Valuation {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Valuation {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Valuation {}
