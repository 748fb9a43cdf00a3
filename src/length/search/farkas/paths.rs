//! The proof that a node of one word reaches the sink: the rows along a shortest path.

use dashu_ratio::RBig;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::word::{Contribution, Farkas, Source, Word};
use crate::length::data::{Inequality, Quantity};

/// A row that says that an unknown is at most another, or at most 0.
#[derive(Clone, Copy)]
struct Edge {
    layer: usize,
    source: Source,
    to: Option<Quantity>,
}

/// The unknowns with a negative and with a positive factor.
fn ends(word: &Word, layer: usize, row: &Inequality) -> [Option<Quantity>; 2] {
    [false, true].map(|is_positive| {
        let mut terms = row.sum.iter().filter(|(_, factor)| (**factor > RBig::ZERO) == is_positive);
        terms.next().and_then(|(quantity, _)| word.unknown(layer, quantity))
    })
}

pub fn proof(word: &Word) -> Option<Farkas> {
    let mut edges = FxHashMap::<Quantity, Vec<Edge>>::default();
    for layer in 0..=word.n() {
        let rows =
            word.premises(layer).iter().flat_map(|it| it.opposite.into_iter().chain([it.row]));
        for row in rows {
            if let [Some(from), to] = ends(word, layer, &word.situations.rows[row]) {
                edges.entry(from).or_default().push(Edge { layer, source: Source::Row(row), to });
            }
        }
    }
    let [Some(first), _] = ends(word, word.at, &word.situations.rows[word.claim]) else {
        return None;
    };
    // For each unknown that is reached, the edge into it and the number of the one before. The key
    // `None` is the sink.
    let mut reached = IndexMap::<_, _, FxBuildHasher>::default();
    reached
        .insert(Some(first), (Edge { layer: word.at, source: Source::Denial, to: Some(first) }, 0));
    let mut done = 0;
    while let (&Some(unknown), &(arrival, _)) = reached.get_index(done)? {
        let mut onward = edges.remove(&unknown).unwrap_or_default();
        // Some single nodes have their rows in every layer, and the nearest makes the shortest proof.
        onward.sort_by_key(|edge| edge.layer.abs_diff(arrival.layer));
        if let Some((layer, [_, source])) = word.tie(unknown) {
            let [_, to] = ends(word, layer, &word.inequality(layer, source)?);
            onward.push(Edge { layer, source, to });
        }
        for edge in onward {
            reached.entry(edge.to).or_insert((edge, done));
        }
        done += 1;
    }
    let mut parts = vec![Contribution::default(); word.n() + 1];
    loop {
        let (edge, before) = reached[done];
        word.take(edge.layer, &mut parts[edge.layer], edge.source, RBig::ONE)?;
        if done == 0 {
            return Some(Farkas { parts, lead: None });
        }
        done = before;
    }
}
