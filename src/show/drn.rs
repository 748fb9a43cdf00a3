//! M_n in Storm's explicit format.

use num_traits::{One, Zero};

use crate::engine::mdp::MdpNode;
use crate::file::drn::{Action, INITIAL, Process, ProcessState};
use crate::{Rational, Setup};

/// One state for each node. Every state is initial, so that a query gives all values.
pub fn write(setup: &Setup) -> String {
    let (graph, mdp) = (&setup.graph, setup.graph.member.mdp(&setup.parameters));
    let state = |(v, node): (usize, &MdpNode)| {
        let action = |place: usize| {
            let (reward, mut moves) = mdp.step(v, place);
            moves.extend(moves.is_empty().then(|| (v, Rational::one())));
            moves.sort();
            let moves = moves.iter().map(|(to, chance)| (*to, chance.into())).collect();
            Action { rewards: vec![(&reward).into()], moves }
        };
        let role = match node {
            MdpNode::Choice(_) => Some("player0".into()),
            MdpNode::Chance(_) => None,
            MdpNode::Sink => Some("sink".into()),
        };
        ProcessState {
            rewards: vec![(&Rational::zero()).into()],
            labels: [graph.nodes[v].to_string(), INITIAL.into()].into_iter().chain(role).collect(),
            actions: (0..mdp.choices(v).len().max(1)).map(action).collect(),
        }
    };
    let states = mdp.nodes.iter().enumerate().map(state).collect();
    let process = Process { reward_names: vec!["total".into()], states };
    format!(
        "// M_{}, with {}. The values are Rmax=? [ F \"sink\" ].\n{process}",
        graph.n, setup.parameters
    )
}
