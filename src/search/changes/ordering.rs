//! Changes to the ordering.

use itertools::Itertools;

use crate::engine::random::Sampler;
use crate::spec::notation::family::{Choice, Direction, Family, Sweep};

/// A shuffled ordering has a cut after about one edge in so many.
const EDGES_IN_A_SWEEP: usize = 4;

/// Moves an edge or a sweep, cuts a sweep, joins two, or turns one round.
pub fn change(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    let order = &mut family.order;
    let (at, place) = any_place(order, sampler)?;
    match sampler.number(0..=9) {
        0 => {
            let edges = order[at].edges.split_off(place);
            order.insert(at + 1, Sweep { direction: order[at].direction, edges });
        }
        1 => {
            let edges = std::mem::take(&mut order.get_mut(at + 1)?.edges);
            order[at].edges.extend(edges);
        }
        2 => {
            order[at].direction = Some(match order[at].direction? {
                Direction::Up => Direction::Down,
                Direction::Down => Direction::Up,
            });
        }
        3 => {
            let sweep = order.remove(at);
            order.insert(sampler.number(0..=order.len()), sweep);
        }
        _ => {
            let edge = order[at].edges.remove(place);
            insert(order, edge, sampler);
        }
    }
    tidy(family);
    Some(())
}

/// `family` with its edges in a random order, cut into random sweeps.
pub fn shuffled(family: &Family, sampler: &mut Sampler) -> Family {
    let edges = family.order.iter().flat_map(|sweep| &sweep.edges).collect_vec();
    let mut order: Vec<Sweep> = Vec::new();
    for edge in sampler.permutation(edges.len()).into_iter().map(|it| *edges[it]) {
        match order.last_mut().filter(|_| !sampler.one_in(EDGES_IN_A_SWEEP)) {
            Some(sweep) => sweep.edges.push(edge),
            None => order.push(sweep_of(edge, sampler)),
        }
    }
    let mut family = Family { order, ..family.clone() };
    tidy(&mut family);
    family
}

/// Puts `edge` anywhere in the ordering, which must then be tidied.
pub fn insert(order: &mut Vec<Sweep>, edge: Choice, sampler: &mut Sampler) {
    match any_place(order, sampler).filter(|_| !sampler.one_in(8)) {
        Some((at, place)) => order[at].edges.insert(place + sampler.number(0..=1), edge),
        None => order.insert(sampler.number(0..=order.len()), sweep_of(edge, sampler)),
    }
}

/// Makes an ordering that a file can state. An edge that does not suit its sweep cuts that in two and
/// stands between the halves, and no sweep is empty.
pub fn tidy(family: &mut Family) {
    let mut order: Vec<Sweep> = Vec::with_capacity(family.order.len() + 2);
    for sweep in std::mem::take(&mut family.order) {
        let direction_for = |&edge: &Choice| match family.row(edge.letter).layers {
            Some(_) if edge.layer.is_none() => sweep.direction.or(Some(Direction::Up)),
            None if !family.is_spread(edge) => None,
            _ => sweep.direction,
        };
        for edges in sweep.edges.chunk_by(|a, b| direction_for(a) == direction_for(b)) {
            let direction = direction_for(&edges[0]);
            match order.last_mut().filter(|last| last.direction.or(direction).is_none()) {
                Some(last) => last.edges.extend(edges),
                None => order.push(Sweep { direction, edges: edges.to_vec() }),
            }
        }
    }
    family.order = order;
}

fn sweep_of(edge: Choice, sampler: &mut Sampler) -> Sweep {
    Sweep { direction: sampler.pick(&[Direction::Up, Direction::Down]), edges: vec![edge] }
}

/// A sweep and a place in it. Each edge is as likely as any other.
fn any_place(order: &[Sweep], sampler: &mut Sampler) -> Option<(usize, usize)> {
    let sweeps = order.iter().enumerate();
    sampler.pick_from(sweeps.flat_map(|(at, it)| (0..it.edges.len()).map(move |place| (at, place))))
}
