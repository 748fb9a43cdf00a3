//! An MDP in Storm's explicit format.

use num_traits::{One, Zero};

use crate::Rational;
use crate::engine::mdp::{Mdp, MdpNode};
use crate::family::Member;
use crate::file::drn::{Action, INITIAL, Process, ProcessState};

/// One state for each node. Every state is initial, so that a query gives all values.
pub fn write(member: &Member, mdp: &Mdp) -> String {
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
        // These two labels have a meaning, so no node may have them for its name.
        let name = match member.node_name(v) {
            name if [INITIAL, "sink"].contains(&&*name) => format!("node_{name}"),
            name => name,
        };
        ProcessState {
            rewards: vec![(&Rational::zero()).into()],
            labels: [name, INITIAL.into()].into_iter().chain(role).collect(),
            actions: (0..mdp.choices(v).len().max(1)).map(action).collect(),
        }
    };
    let states = mdp.nodes.iter().enumerate().map(state).collect();
    Process { reward_names: vec!["total".into()], states }.to_string()
}
