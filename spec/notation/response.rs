//! What a case of Lemma 4 is, and which nodes its set has.

use super::Kind::{self, G, H, S};
use super::Layers;
use super::eval::Context;
use super::formula::{Formula, Index, J};

/// A set of g, h and s nodes, which depends on i, k and the counter alone.
#[derive(Debug, Clone)]
pub(crate) struct PathSet {
    /// The j for which g_j and h_j are both in the set.
    pub pairs: Formula,
    /// Further g and h nodes.
    pub singles: Vec<(Kind, Index)>,
    pub with_s: bool,
}

/// One case of the lemma.
#[derive(Debug, Clone)]
pub(crate) struct Response {
    /// The layers i that the case speaks of.
    pub when: Formula,
    /// τ_σ(F_i) is this node of layer i.
    pub moves_to: Kind,
    /// Ξ^{>6}(F_i).
    pub path: PathSet,
}

impl PathSet {
    /// The condition on j under which the set has the node of `kind`, g or h, in layer j.
    pub fn membership(&self, kind: Kind) -> Formula {
        let singles = self.singles.iter().filter(|single| single.0 == kind);
        singles.fold(self.pairs.clone(), |any, &(_, index)| any | J.equals(index))
    }

    /// The set for F_i, as the layers of each kind of node in it.
    #[inline]
    pub fn layers(&self, context: &Context, i: usize) -> [(Kind, Layers); 3] {
        let (context, all) = (context.over_j(i), Layers::span(1, context.counter.n()));
        let pairs = self.pairs.layers(&context);
        let of_kind = |kind| {
            let singles = self.singles.iter().filter(|single| single.0 == kind);
            (kind, singles.fold(pairs, |any, &(_, at)| any | J.equals(at).layers(&context)) & all)
        };
        [of_kind(G), of_kind(H), (S, Layers::below(self.with_s.into()))]
    }
}
