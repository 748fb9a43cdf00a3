//! Witnesses of two gaps: something that a proof needs, beside what its text covers.

use crate::Model;
use crate::paper::claims::method::*;
use crate::spec::notation::Kind::B;

/// A step at which the run depends on a cell for a b edge.
pub fn b_cells() -> Finding {
    in_game(&[1], |s, i| {
        let edge = B.at(i).edge(true);
        given(s.improving.contains(edge))?;
        let printed = "the proof of phase 1 treats the $e$ and $d$ edges only";
        let witness =
            Witness::new(format_args!("why ${edge}$ improves"), printed, s.weighing(edge));
        Some(Err(witness.about(edge)))
    })()
}

/// Theorem 7 speaks of fewer edges than the cube has.
pub fn every_edge() -> Finding {
    let cube = setup(3, Model::Auso)?;
    let (on_path, dimension) = (cube.length()?, cube.graph.player_0().len());
    let all = (dimension as u64) << (dimension - 1);
    if on_path == all {
        return checked("$A_3$");
    }
    let printed = format!("Theorem 7 covers the {on_path} edges of the path");
    let witness = Witness::new(
        "the edges that the proof speaks of",
        printed,
        format_args!("the cube has {all}"),
    );
    Err(witness
        .at("$A_3$")
        .with(format_args!("it has dimension {dimension}"))
        .see(cube.command("trace", ""))
        .into())
}
