//! Valuations in a few words each, however long their paths.
//!
//! The highest priorities, as many as fit, are added up as weights, of which each outweighs all
//! lower ones together. The others go into a list that a node shares with its successor. With few
//! priorities there is no list, and the whole valuation is one integer.

use std::cmp::{Ordering, Reverse};
use std::rc::Rc;

use itertools::Itertools;

use super::{Game, Player};

/// A way to write valuations.
pub trait Scale: 'static {
    /// Ordered as [`Valuation`](super::Valuation) is. The default has the cycle 0, which no node has.
    type Value: Clone + Default + Ord;
    /// The value of the cycle node with this reward.
    fn at_cycle(&self, reward: isize) -> Self::Value;
    /// The reward of the cycle node.
    fn cycle(&self, value: &Self::Value) -> isize;
    /// The value of the play that visits `node` and then has `value`.
    fn extend(&self, node: usize, value: &Self::Value) -> Self::Value;
}

/// A priority on a path, and those after it.
struct Link {
    priority: u64,
    /// The highest priority and the number of links, from here on.
    highest: u64,
    count: usize,
    next: Path,
}

type Path = Option<Rc<Link>>;

impl Drop for Link {
    /// The derived one would recurse as deep as the list is long.
    fn drop(&mut self) {
        while let Some(mut link) = self.next.take().and_then(Rc::into_inner) {
            self.next = link.next.take();
        }
    }
}

/// A value of [`Listed`].
#[derive(Clone, Default)]
pub struct ListedValue {
    cycle: isize,
    weight: i128,
    others: Path,
    /// Negated if the cycle node is even, so that more is better.
    length: isize,
}

impl PartialEq for ListedValue {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for ListedValue {}

impl PartialOrd for ListedValue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for ListedValue {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.cycle, self.weight)
            .cmp(&(other.cycle, other.weight))
            .then_with(|| match (&self.others, &other.others) {
                (None, None) => Ordering::Equal,
                (ours, theirs) => compare_paths(ours.as_deref(), theirs.as_deref()),
            })
            .then(self.length.cmp(&other.length))
    }
}

fn compare_paths<'a>(mut ours: Option<&'a Link>, mut theirs: Option<&'a Link>) -> Ordering {
    let for_player_0 = |priority, surplus: Ordering| match Player::favoured_by(priority) {
        Player::Even => surplus,
        Player::Odd => surplus.reverse(),
    };
    let highest = [ours, theirs].map(|link| link.map(|it| it.highest));
    if let Some(priority) = highest[0].max(highest[1]).filter(|_| highest[0] != highest[1]) {
        return for_player_0(priority, highest[0].cmp(&highest[1]));
    }
    // Only what comes before the shared end can differ.
    let mut unshared = Vec::new();
    while ours.map(std::ptr::from_ref) != theirs.map(std::ptr::from_ref) {
        let is_ours = ours.map(|it| it.count) > theirs.map(|it| it.count);
        let side = if is_ours { &mut ours } else { &mut theirs };
        unshared.extend(side.map(|link| (Reverse(link.priority), if is_ours { 1 } else { -1 })));
        *side = side.and_then(|link| link.next.as_deref());
    }
    unshared.sort_unstable();
    let surplus = |same: &[(Reverse<u64>, isize)]| {
        for_player_0(same[0].0.0, same.iter().map(|it| it.1).sum::<isize>().cmp(&0))
    };
    unshared
        .chunk_by(|a, b| a.0 == b.0)
        .map(surplus)
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

/// The scale for any game.
pub struct Listed {
    /// A node's place in the relevance order, from 1, negated if its priority is odd.
    pub rewards: Vec<isize>,
    /// 0 for a priority that goes into the list.
    weights: Vec<i128>,
    priorities: Vec<u64>,
    /// More than any sum of weights.
    range: i128,
}

impl Listed {
    pub fn new(game: &Game) -> Self {
        let priorities = game.nodes.iter().map(|node| node.priority).collect_vec();
        let sign =
            |v: usize| if Player::favoured_by(priorities[v]) == Player::Even { 1 } else { -1 };
        let ascending = (0..priorities.len()).sorted_by_key(|&v| game.relevance(v)).collect_vec();
        let (mut rewards, mut weights) = (vec![0; priorities.len()], vec![0; priorities.len()]);
        ascending.iter().zip(1..).for_each(|(&v, rank)| rewards[v] = sign(v) * rank);
        // A path that is compared has each node once, or one of them twice. So a sum of weights
        // stays below the product of these factors, which is checked to fit.
        let factor = |class: &[usize]| class.len() as i128 + 2;
        let mut product = Some(1i128);
        let classes =
            ascending.chunk_by(|&u, &v| priorities[u] == priorities[v]).rev().take_while(|class| {
                product = product.and_then(|it| it.checked_mul(factor(class)));
                product.is_some()
            });
        let mut weight = 1;
        for class in classes.collect_vec().into_iter().rev() {
            class.iter().for_each(|&v| weights[v] = sign(v) as i128 * weight);
            weight *= factor(class);
        }
        Self { rewards, weights, priorities, range: weight }
    }

    /// The same scale in single integers, if they have room.
    pub fn whole(&self) -> Option<Whole> {
        // A length is at most the number of nodes, and lengths of one cycle node have one sign.
        let lengths = self.rewards.len() as i128 + 2;
        let half = self.range.checked_mul(lengths)?.unsigned_abs().checked_next_power_of_two()?;
        let half =
            i128::try_from(half).ok().filter(|half| half.checked_mul(2 * lengths).is_some())?;
        let classes = self.weights.iter().copied().unique().collect_vec();
        let node = |(reward, weight): (&isize, &i128)| {
            let class = classes.iter().position(|it| it == weight).filter(|_| *weight != 0)?;
            Some(WholeNode { rank: reward.abs().try_into().ok()?, class: class.try_into().ok()? })
        };
        Some(Whole {
            nodes: self.rewards.iter().zip(&self.weights).map(node).collect::<Option<_>>()?,
            weights: classes.iter().map(|weight| weight * lengths).collect(),
            shift: half.ilog2() + 1,
        })
    }
}

impl Scale for Listed {
    type Value = ListedValue;

    fn at_cycle(&self, cycle: isize) -> ListedValue {
        ListedValue { cycle, ..ListedValue::default() }
    }

    fn cycle(&self, value: &ListedValue) -> isize {
        value.cycle
    }

    #[inline]
    fn extend(&self, node: usize, value: &ListedValue) -> ListedValue {
        let mut longer =
            ListedValue { length: value.length - value.cycle.signum(), ..value.clone() };
        if self.rewards[node].abs() > value.cycle.abs() {
            longer.weight += self.weights[node];
            if self.weights[node] == 0 {
                let (priority, next) = (self.priorities[node], longer.others.take());
                let (highest, count) = next
                    .as_ref()
                    .map_or((priority, 1), |it| (it.highest.max(priority), it.count + 1));
                longer.others = Some(Rc::new(Link { priority, highest, count, next }));
            }
        }
        longer
    }
}

/// The scale for few priorities. The bits from `shift` up are the cycle. Those below start in the
/// middle of their range, and weights and the length move them by less than half of it.
pub struct Whole {
    nodes: Vec<WholeNode>,
    /// The weight of each class of nodes that have one priority.
    weights: Vec<i128>,
    shift: u32,
}

/// It is small so that all of them stay in the processor's cache.
#[derive(Clone, Copy)]
struct WholeNode {
    /// Its place in the relevance order.
    rank: i32,
    class: u8,
}

impl Scale for Whole {
    type Value = i128;

    fn at_cycle(&self, reward: isize) -> i128 {
        (2 * reward as i128 + 1) << (self.shift - 1)
    }

    #[inline]
    fn cycle(&self, value: &i128) -> isize {
        (value >> self.shift) as isize
    }

    #[inline]
    fn extend(&self, node: usize, value: &i128) -> i128 {
        let (WholeNode { rank, class }, cycle) = (self.nodes[node], self.cycle(value));
        let weight = self.weights[usize::from(class)];
        value + weight * i128::from(rank as isize > cycle.abs()) - cycle.signum() as i128
    }
}
