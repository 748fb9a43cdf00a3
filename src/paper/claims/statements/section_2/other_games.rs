//! Section 2.5: mean-payoff, discounted and turn-based stochastic games.

use crate::Model::{self, Discounted, MeanPayoff, Stochastic};
use crate::engine::Implementation;
use crate::engine::payoff::{self, PayoffGame};
use crate::paper::claims::method::*;
use crate::rule::Driver;

const MODELS: [Model; 3] = [MeanPayoff, Discounted, Stochastic];

fn theorem_5() -> Finding {
    sampled(
        2000,
        "random sink games of up to 7 nodes with distinct priorities, in random orderings",
        |sampler| {
            let instance = GameWithStrategy::with_sink(sampler);
            if !instance.is_sink_seeking()? || instance.engine()?.improving().is_clear() {
                return Ok(false);
            }
            let order = sampler.permutation(instance.game.degrees().sum());
            let mean = payoff::MeanPayoff::from_parity(&instance.game)?;
            let discounted = mean.clone().discounted();
            let stochastic = payoff::Stochastic::from_discounted(&discounted);
            for game in [
                PayoffGame::MeanPayoff(mean),
                PayoffGame::Discounted(discounted),
                PayoffGame::Stochastic(stochastic),
            ] {
                let (mut parity, mut induced) = (
                    instance.engine()?,
                    payoff::start(&game, &instance.strategy, Implementation::Fast)?,
                );
                let mut rule = Driver::round_robin(order.clone());
                loop {
                    require!(
                        parity.improving() == induced.improving(),
                        "The improving switches differ."
                    );
                    let Some((action, _)) = rule.advance(parity.as_mut())? else { break };
                    induced.switch(action)?;
                }
            }
            Ok(true)
        },
    )
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "theorem-5",
            "A sink game and the payoff and stochastic games that it induces have the same \
             improving switches at each step, and so take the same number.",
            theorem_5,
        ),
        statement(
            "corollary-1",
            "Cunningham's rule makes at least $2^n$ switches on mean-payoff, discounted and \
             turn-based stochastic games with $O(n)$ nodes and edges.",
            || proved(&["corollary-1"]),
        ),
        statement(
            "corollary-1/engine",
            "Corollary 1, with the engines of those games in place of Theorem 5.",
            || runs_verify(3..=6, &MODELS),
        ),
    ]
}
