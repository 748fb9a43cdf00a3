//! Automata that are made from others. Here they are deterministic, and the end has no arcs.

use std::hash::Hash;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Automaton, Class, Distance, EndLayers, Pattern, Symbol, Transition};

type Numbered<T> = IndexSet<T, FxBuildHasher>;

/// The states that `arcs_of` reaches from `start`, numbered breadth first, with their arcs. It gives
/// each arc as the number of its symbol, and the next state.
fn reachable<S: Eq + Hash>(
    start: S,
    mut arcs_of: impl FnMut(&S) -> Result<Vec<(usize, S)>, Limit>,
) -> Result<(Numbered<S>, Vec<Vec<Transition>>), Limit> {
    let (mut states, mut arcs) = (IndexSet::from_iter([start]), Vec::new());
    while let Some(state) = states.get_index(arcs.len()) {
        let own = arcs_of(state)?.into_iter();
        let numbered = |(symbol, next)| Transition { symbol, to: states.insert_full(next).0 };
        arcs.push(own.map(numbered).collect());
    }
    Ok((states, arcs))
}

/// The least automaton with the same words, by Moore's method, if there are any.
fn least(Automaton { mut arcs, end }: Automaton, meter: Meter) -> Result<Option<Automaton>, Limit> {
    let round = 1 + arcs.iter().map(Vec::len).sum::<usize>() / 16;
    let mut is_live = (0..arcs.len()).map(|q| q == end).collect_vec();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        meter.spend(round)?;
        for q in (0..arcs.len()).rev() {
            if !is_live[q] && arcs[q].iter().any(|arc| is_live[arc.to]) {
                (is_live[q], has_grown) = (true, true);
            }
        }
    }
    for own in &mut arcs {
        own.retain(|arc| is_live[arc.to]);
        own.sort();
    }
    // Each state is in the block of the first state that it cannot yet be told from.
    let mut blocks = (0..arcs.len()).map(|q| if q == end { end } else { 0 }).collect_vec();
    let onward = |q: usize, blocks: &[usize]| {
        arcs[q].iter().map(|arc| (arc.symbol, blocks[arc.to])).collect_vec()
    };
    loop {
        meter.spend(round)?;
        let mut firsts = FxHashMap::default();
        let refine = |q: usize| *firsts.entry((blocks[q], onward(q, &blocks))).or_insert(q);
        let finer = (0..arcs.len()).map(refine).collect_vec();
        if std::mem::replace(&mut blocks, finer) == blocks {
            break;
        }
    }
    let (states, arcs) = reachable(0, |&q| Ok(onward(q, &blocks)))?;
    Ok(states.get_index_of(&end).map(|end| Automaton { arcs, end }))
}

/// The words that have at least `length` symbols, if there are any.
pub fn without_words_below(
    automaton: &Automaton,
    length: usize,
    meter: Meter,
) -> Result<Option<Automaton>, Limit> {
    let counted = |&(q, read): &(usize, usize)| {
        meter.spend(1)?;
        let arcs = automaton.arcs[q].iter();
        Ok(arcs.map(|arc| (arc.symbol, (arc.to, length.min(read + 1)))).collect())
    };
    let (states, arcs) = reachable((0, 0), counted)?;
    let end = states.get_index_of(&(automaton.end, length));
    end.map_or(Ok(None), |end| least(Automaton { arcs, end }, meter))
}

/// The pattern with these words. Its alphabet has only the symbols that they use.
pub fn pattern<'a>(
    ends: EndLayers,
    mut words: Automaton,
    symbol: impl Fn(usize) -> &'a Symbol,
) -> Pattern {
    let mut used = Numbered::default();
    words.arcs.iter_mut().flatten().for_each(|arc| arc.symbol = used.insert_full(arc.symbol).0);
    Pattern { ends, alphabet: used.into_iter().map(|old| symbol(old).clone()).collect(), words }
}

/// The same words in classes with these caps, none of which is lower than the pattern's.
pub fn refined(coarse: &Pattern, ends: EndLayers, meter: Meter) -> Result<Pattern, Limit> {
    if ends == coarse.ends {
        return Ok(coarse.clone());
    }
    // A state also knows the class of the layer before it. The distance from the top is guessed, and
    // a wrong guess dies before the end.
    let mut alphabet = Numbered::default();
    let arcs_of = |&(q, below): &(usize, Option<Class>)| {
        meter.spend(1 + coarse.words.arcs[q].len())?;
        let farther =
            |cap, distance: Distance| Distance::capped(cap, usize::from(distance.least()) + 1);
        let from_bottom =
            below.map_or(Distance::Exactly(0), |it| farther(ends.bottom, it.from_bottom));
        let mut arcs = Vec::new();
        for (arc, above) in coarse.words.arcs[q].iter().cartesian_product(0..=usize::from(ends.top))
        {
            let (symbol, from_top) =
                (&coarse.alphabet[arc.symbol], Distance::capped(ends.top, above));
            if symbol.class.from_top == Distance::capped(coarse.ends.top, above)
                && below.is_none_or(|it| it.from_top == farther(ends.top, from_top))
            {
                let class = Class { from_bottom, from_top };
                let number = alphabet.insert_full(Symbol { class, ..symbol.clone() }).0;
                arcs.push((number, (arc.to, (arc.to != coarse.words.end).then_some(class))));
            }
        }
        Ok(arcs)
    };
    let (states, arcs) = reachable((0, None), arcs_of)?;
    let end = states.get_index_of(&(coarse.words.end, None));
    let words = end.map_or(Ok(None), |end| least(Automaton { arcs, end }, meter))?;
    Ok(words.map_or_else(|| coarse.clone(), |words| pattern(ends, words, |it| &alphabet[it])))
}
