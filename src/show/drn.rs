//! An MDP in Storm's explicit format.

use num_traits::{One, Zero};

use crate::Rational;
use crate::engine::mdp::{Mdp, MdpNode};
use crate::family::Member;
use crate::file::drn::{Action, INITIAL, Process, ProcessState, label_for};

/// One state for each node. Every state is initial, so that a query gives all values.
pub fn write(member: &Member, mdp: &Mdp) -> String {
    let state = |(v, node): (usize, &MdpNode)| {
        let action = |place: usize| {
            let (reward, mut moves) = member.step_in(mdp, v, place);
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
            labels: [label_for(&member.node_name(v)), INITIAL.into()]
                .into_iter()
                .chain(role)
                .collect(),
            actions: (0..mdp.choices(v).len().max(1)).map(action).collect(),
        }
    };
    let mut states: Vec<ProcessState> =
        mdp.nodes[..member.nodes.len()].iter().enumerate().map(state).collect();
    // Storm drops a reward model that is 0 throughout, so a state that no play reaches gets a reward.
    let (zero, one) = (&Rational::zero(), &Rational::one());
    if states.iter().flat_map(|state| &state.actions).all(|action| action.rewards[0] == zero.into())
    {
        let sink = mdp.nodes.iter().position(|node| *node == MdpNode::Sink).unwrap_or(0);
        let action = Action { rewards: vec![one.into()], moves: vec![(sink, one.into())] };
        states.push(ProcessState {
            rewards: vec![zero.into()],
            labels: vec!["never_reached".into()],
            actions: vec![action],
        });
    }
    Process { reward_names: vec!["total".into()], states }.to_string()
}
