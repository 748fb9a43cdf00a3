//! What is proved: each result, the goals and checks that it needs, and what it takes on trust.

use crate::Model;
use crate::spec::length::Sizes;
use crate::spec::{Setting, Tables};

/// A statement about every n ≥ 3.
#[derive(Debug, Clone, Copy)]
pub struct Theorem {
    /// Its id in the ledger.
    pub id: &'static str,
    pub model: Model,
    /// What it says, with the formulas that its checks compare with the automata's counts.
    pub statement: fn(&Tables) -> String,
    /// How its goals lead to it, for a reader.
    pub reason: &'static str,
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
        statement: |_| {
            "under each strategy of Figure 5, player 1's best response leads all plays to t".into()
        },
        reason: "A play is a set of layers for each letter, so automata can compare two plays. In \
            each phase they find a response that closes no cycle and that no single change \
            improves.",
        after: &[],
        needs: &["shape", "game-shape", "graph", "best-response", "game-given"],
        rests_on: &["argument/plays", "argument/order", "argument/best-response"],
    },
    Theorem {
        id: "lemma-4",
        model: Model::Game,
        statement: |_| "player 1's best response and its plays are as Lemma 4 says".into(),
        reason: "For each case, automata follow the play from F_i under the best response, and compare \
            its nodes with the lemma's set.",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["lemma-4"],
        rests_on: &[],
    },
    Theorem {
        id: "lemma-5",
        model: Model::Game,
        statement: |_| "the improving switches of G_n are as Figure 6 says".into(),
        reason: "For each cell, automata compare the plays after the node's two edges, under every \
            strategy of the cell's phase.",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["figure-6"],
        rests_on: &[],
    },
    Theorem {
        id: "figure-6/completed",
        model: Model::Game,
        statement: |tables| {
            format!(
                "our {} cells for the question marks of Figure 6 are right in G_n",
                tables.completion[Setting::Game as usize].len()
            )
        },
        reason: "The goals are like those of Lemma 5, with our cells where Figure 6 has a question \
            mark.",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["completion"],
        rests_on: &[],
    },
    Theorem {
        id: "theorem-4",
        model: Model::Game,
        statement: |_| "on G_n the rule makes the switches that Lemma 6 lists, at least 2^n".into(),
        reason: "By induction on the switches. The goals say that the run starts in the first listed \
            state, that in each listed state the rule takes the next listed edge, and that \
            nothing improves at the end. Each of the 2^n − 2 rounds has at least two switches.",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["lemma-6", "game-run"],
        rests_on: &["argument/induction"],
    },
    Theorem {
        id: "run-length",
        model: Model::Game,
        statement: |tables| format!("on G_n the rule makes exactly {} switches", tables.length),
        reason: "Automata accept one word for each listed switch. Their count and the formula both \
            obey linear recurrences, so they are equal for every n once they are for enough n in \
            a row.",
        after: &["theorem-4"],
        needs: &["count/switches"],
        rests_on: &["argument/counting"],
    },
    Theorem {
        id: "lemma-3",
        model: Model::Game,
        statement: |_| "G_n is a binary sink game".into(),
        reason: "Every play ends in t under the initial strategy and under the terminal one, which is \
            optimal. By Lemma 2 that makes a sink game.",
        after: &[PLAYS_OF_THE_GAME],
        needs: &["lemma-6/start", "lemma-6/end", "sink-priority"],
        rests_on: &["theorem-2", "lemma-2"],
    },
    Theorem {
        id: "game-size",
        model: Model::Game,
        statement: |tables| {
            let Sizes { nodes, edges, priorities, highest_priority } = tables.sizes;
            format!(
                "G_n has {nodes} nodes, {edges} edges and {priorities} priorities, up to {highest_priority}"
            )
        },
        reason: "Automata accept one word for each node, edge and priority, and are counted as for \
            the length of the run.",
        after: &[],
        needs: &["shape", "game-shape", "graph", "size", "game-given"],
        rests_on: &["argument/counting"],
    },
    Theorem {
        id: "corollary-1",
        model: Model::MeanPayoff,
        statement: |_| {
            "on the payoff and stochastic games of G_n the rule makes the switches of G_n".into()
        },
        reason: "By the cited Theorem 5, strategy improvement behaves on these games as it does on \
            the sink game that induces them.",
        after: &["theorem-4", "lemma-3", "game-size"],
        needs: &[],
        rests_on: &["theorem-5"],
    },
    Theorem {
        id: "lemma-8",
        model: Model::Mdp,
        statement: |_| "every policy of M_n reaches t almost surely".into(),
        reason: "A policy could miss t only inside a set of nodes that neither it nor chance leaves. \
            The automata show that there is no such set.",
        after: &[],
        needs: &["shape", "mdp-shape", "figure-7", "lemma-8", "mdp-given"],
        rests_on: &["argument/stopping"],
    },
    Theorem {
        id: PLAYS_OF_THE_MDP,
        model: Model::Mdp,
        statement: |_| {
            "under each policy of Figure 5, M_n's values are near those of plays at ε = 0".into()
        },
        reason: "As ε goes to 0, chance leaves F_i by an exit that the policy leaves open, and goes \
            to h_i only if there is none. The goals show that these plays close no cycle and \
            meet at most one open F_i, which bounds the error.",
        after: &["lemma-8"],
        needs: &["limit"],
        rests_on: &["argument/plays", "argument/order", "argument/limit"],
    },
    Theorem {
        id: "lemma-10",
        model: Model::Mdp,
        statement: |_| "the improving switches of M_n are as Figure 6 says".into(),
        reason: "For each cell, automata compare the limit plays after the node's two edges. A better \
            play is better by at least 1, and the error in each value is below 1/2.",
        after: &[PLAYS_OF_THE_MDP],
        needs: &["lemma-10"],
        rests_on: &[],
    },
    Theorem {
        id: "lemma-10/completed",
        model: Model::Mdp,
        statement: |tables| {
            format!(
                "our {} cells for the question marks of Figure 6 are right in M_n",
                tables.completion[Setting::Mdp as usize].len()
            )
        },
        reason: "The goals are like those of Lemma 10, with our cells where Figure 6 has a question \
            mark.",
        after: &[PLAYS_OF_THE_MDP],
        needs: &["mdp-completion"],
        rests_on: &[],
    },
    Theorem {
        id: "theorem-6",
        model: Model::Mdp,
        statement: |_| "on M_n the rule makes the switches that Lemma 6 lists, at least 2^n".into(),
        reason: "The induction is that of Theorem 4, with edges compared as in M_n.",
        after: &[PLAYS_OF_THE_MDP],
        needs: &["theorem-6", "mdp-run"],
        rests_on: &["argument/induction"],
    },
    Theorem {
        id: "theorem-7",
        model: Model::Lp,
        statement: |_| {
            "on LP_n the rule's pivots are the switches of M_n, and raise the objective".into()
        },
        reason: "Each coefficient of LP_n equals that of (P), as a polynomial in ε and the rewards. \
            The feasible bases of (P) are the policies, and a reduced cost is the gain of an \
            edge.",
        after: &["theorem-6"],
        needs: &["lp-constraints", "lp-objective", "lp-given", "lp-run"],
        rests_on: &["argument/simplex"],
    },
    Theorem {
        id: "theorem-8",
        model: Model::Auso,
        statement: |_| "the pivots on LP_n are a path to the sink of A_n, a realizable AUSO".into(),
        reason: "The polytope of LP_n is a cube whose edges are the switches. A small change of the \
            objective removes its ties, and keeps the direction of each edge of the run.",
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
