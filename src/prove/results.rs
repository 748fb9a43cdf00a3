//! What is proved: each result, the goals and checks that it needs, and what it takes on trust.

use crate::Model;

/// A statement about every n ≥ 3.
#[derive(Debug, Clone, Copy)]
pub struct Theorem {
    /// Its id in the ledger.
    pub id: &'static str,
    pub model: Model,
    pub statement: &'static str,
    /// The results that it builds on.
    pub after: &'static [&'static str],
    /// The goals and checks that it needs itself: an id, or a group such as `lemma-6`.
    pub needs: &'static [&'static str],
    /// The arguments and cited results that it takes on trust itself, by their ids in the ledger.
    pub rests_on: &'static [&'static str],
}

/// The result that gives the goals about G_n their meaning.
pub const PLAYS_OF_THE_GAME: &str = "best-response";
/// The same for M_n.
pub const PLAYS_OF_THE_MDP: &str = "limit";

pub const THEOREMS: [Theorem; 16] = [
    Theorem {
        id: PLAYS_OF_THE_GAME,
        model: Model::Game,
        statement: "under each admitted strategy, player 1's best response leads every play to t",
        after: &[],
        needs: &["shape", "game-shape", "graph", "best-response"],
        rests_on: &["argument/plays", "argument/order", "argument/best-response"],
    },
    Theorem {
        id: "lemma-4",
        model: Model::Game,
        statement: "that response and its plays are as Lemma 4 says",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["lemma-4"],
        rests_on: &[],
    },
    Theorem {
        id: "lemma-5",
        model: Model::Game,
        statement: "the improving switches of G_n are as Figure 6 says",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["figure-6"],
        rests_on: &[],
    },
    Theorem {
        id: "figure-6/completed",
        model: Model::Game,
        statement: "its other forty cells are ours for G_n",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["completion"],
        rests_on: &[],
    },
    Theorem {
        id: "theorem-4",
        model: Model::Game,
        statement: "on G_n the rule makes the switches that Lemma 6 lists, at least 2^n",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["lemma-6"],
        rests_on: &["argument/induction"],
    },
    Theorem {
        id: "run-length",
        model: Model::Game,
        statement: "they are exactly (2n+1)·2^n − 6n − 2",
        after: &["theorem-4"],
        needs: &["count/switches"],
        rests_on: &["argument/counting"],
    },
    Theorem {
        id: "lemma-3",
        model: Model::Game,
        statement: "G_n is a binary sink game",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["lemma-6/start", "lemma-6/end", "sink-priority"],
        rests_on: &["theorem-2", "lemma-2"],
    },
    Theorem {
        id: "game-size",
        model: Model::Game,
        statement: "G_n has 8n − 3 nodes, 15n − 9 edges and 2n + 5 priorities, up to 2n + 8",
        after: &[],
        needs: &["shape", "game-shape", "size"],
        rests_on: &["argument/counting"],
    },
    Theorem {
        id: "corollary-1",
        model: Model::MeanPayoff,
        statement: "the rule makes the same switches on the payoff and stochastic games of G_n",
        after: &["theorem-4", "lemma-3", "game-size"],
        needs: &[],
        rests_on: &["theorem-5"],
    },
    Theorem {
        id: "lemma-8",
        model: Model::Mdp,
        statement: "every policy of M_n reaches t almost surely",
        after: &[],
        needs: &["shape", "mdp-shape", "figure-7", "lemma-8"],
        rests_on: &["argument/stopping"],
    },
    Theorem {
        id: PLAYS_OF_THE_MDP,
        model: Model::Mdp,
        statement: "under each admitted policy, the values of M_n are close to those of its plays",
        after: &["lemma-8"],
        needs: &["limit"],
        rests_on: &["argument/plays", "argument/order", "argument/limit"],
    },
    Theorem {
        id: "lemma-10",
        model: Model::Mdp,
        statement: "the improving switches of M_n are as Figure 6 says",
        after: &[PLAYS_OF_THE_MDP],
        needs: &["lemma-10"],
        rests_on: &[],
    },
    Theorem {
        id: "lemma-10/completed",
        model: Model::Mdp,
        statement: "its other forty cells are ours for M_n",
        after: &[PLAYS_OF_THE_MDP],
        needs: &["mdp-completion"],
        rests_on: &[],
    },
    Theorem {
        id: "theorem-6",
        model: Model::Mdp,
        statement: "on M_n the rule makes the switches that Lemma 6 lists, at least 2^n",
        after: &[PLAYS_OF_THE_MDP],
        needs: &["theorem-6"],
        rests_on: &["argument/induction"],
    },
    Theorem {
        id: "theorem-7",
        model: Model::Lp,
        statement: "LP_n is (P) for M_n, so these are its pivots, and each raises the objective",
        after: &["theorem-6"],
        needs: &["lp-constraints", "lp-objective"],
        rests_on: &["argument/simplex"],
    },
    Theorem {
        id: "theorem-8",
        model: Model::Auso,
        statement: "they are a path to the sink of A_n, a realizable AUSO",
        after: &["theorem-7"],
        needs: &[],
        rests_on: &["programs-give-ausos"],
    },
];

/// The results with these ids, and all that they build on.
pub fn with_support(ids: &[&str]) -> Vec<Theorem> {
    let mut wanted = ids.to_vec();
    // A result stands after those that it builds on.
    for theorem in THEOREMS.iter().rev() {
        if wanted.contains(&theorem.id) {
            wanted.extend(theorem.after);
        }
    }
    THEOREMS.into_iter().filter(|theorem| wanted.contains(&theorem.id)).collect()
}

/// The ids of the results about `model`.
pub fn about(model: Model) -> Vec<&'static str> {
    let model = match model {
        Model::Discounted | Model::Stochastic => Model::MeanPayoff,
        model => model,
    };
    THEOREMS.iter().filter(|theorem| theorem.model == model).map(|theorem| theorem.id).collect()
}
