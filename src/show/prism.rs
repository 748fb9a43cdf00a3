//! An MDP in the PRISM language.

use itertools::Itertools;
use num_traits::Zero;

use crate::Rational;
use crate::engine::mdp::{Mdp, MdpNode};
use crate::family::Member;

/// Storm reads a plain integer into 64 bits, but a decimal exactly.
fn exact(value: &Rational) -> String {
    match value.is_integer() {
        true => format!("{value}.0"),
        false => format!("{}.0/{}.0", value.numer(), value.denom()),
    }
}

/// One state for each node. Every state is initial, so that a query gives all values.
pub fn write(member: &Member, mdp: &Mdp) -> String {
    let (mut commands, mut rewards, mut sink) = (Vec::new(), Vec::new(), 0);
    for (v, node) in mdp.nodes[..member.nodes.len()].iter().enumerate() {
        let name = member.node_name(v);
        let mut add = |action: String, updates: String, reward: Rational| {
            commands.push(format!("  [{action}] node={v} -> {updates};"));
            rewards.extend(
                (!reward.is_zero()).then(|| format!("  [{action}] true : {};", exact(&reward))),
            );
        };
        match node {
            MdpNode::Choice(edges) => {
                for place in 0..edges.len() {
                    let (reward, moves) = member.step_in(mdp, v, place);
                    let updates = match &moves[..] {
                        [(to, _)] => format!("(node'={to})"),
                        _ => moves
                            .iter()
                            .map(|(to, p)| format!("{} : (node'={to})", exact(p)))
                            .join(" + "),
                    };
                    add(format!("{name}_{place}"), updates, reward);
                }
            }
            MdpNode::Chance(edges) => {
                let updates = edges
                    .iter()
                    .map(|(p, edge)| format!("{} : (node'={})", exact(p), edge.to))
                    .join(" + ");
                add(
                    format!("at_{name}"),
                    updates,
                    edges.iter().map(|(p, edge)| p * &edge.reward).sum(),
                );
            }
            MdpNode::Sink => {
                sink = v;
                add(format!("at_{name}"), format!("(node'={v})"), Rational::zero());
            }
        }
    }
    // Storm refuses an empty block of rewards.
    if rewards.is_empty() {
        rewards.push("  true : 0.0;".into());
    }
    format!(
        "mdp\n\nmodule cunningham\n  \
         node : [0..{}];\n{}\nendmodule\n\ninit true endinit\n\nlabel \"sink\" = \
         node={sink};\nlabel \"player0\" = node<{};\n\nrewards \"total\"\n{}\nendrewards\n",
        member.nodes.len() - 1,
        commands.join("\n"),
        member.owned,
        rewards.join("\n"),
    )
}
