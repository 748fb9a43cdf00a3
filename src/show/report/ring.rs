//! The cyclic ordering, drawn as a ring. Floating point is used for coordinates only.

use std::f64::consts::TAU;

use itertools::Itertools;
use maud::{Markup, html};

use super::chart::tenths;
use crate::spec::{Reading, Tables};

/// The ordering for n, clockwise from the top. The page's script marks the edges and the sweep.
pub fn draw(n: usize) -> Markup {
    let ordering = Tables::new(Reading::Repaired).family;
    let edges = ordering.ordering(n);
    let at = |place: f64, radius: f64| {
        let angle = TAU * place / edges.len() as f64;
        (tenths(radius * angle.sin()), tenths(-radius * angle.cos()))
    };
    let places = (0..edges.len()).collect_vec();
    let phase = |place: usize| ordering.phase_of(edges[place].slot());
    html! {
        svg.ring data-n=(n) viewBox="-182 -182 364 364" role="img" text-anchor="middle"
            aria-label="The cyclic ordering. The text beside it says where the rule is." {
            marker id={ "sweep-" (n) } viewBox="0 0 10 10" refX="7" refY="5" markerWidth="4"
                markerHeight="4" orient="auto" {
                path.switch-head d="M0 0L10 5L0 10z" {}
            }
            text dy="5" { "phases" }
            path.sweep marker-end={ "url(#sweep-" (n) ")" } {}
            circle.place r="5" {}
            @for group in places.chunk_by(|&x, &y| phase(x) == phase(y)) {
                @let first = group[0] as f64;
                @let [(x1, y1), (x2, y2)] = [52.0, 178.0].map(|radius| at(first - 0.5, radius));
                @let (x, y) = at(first + (group.len() - 1) as f64 / 2.0, 76.0);
                path.spoke d={ "M" (x1) " " (y1) "L" (x2) " " (y2) } {}
                text.phase x=(x) y=(y) dy="6" { (phase(group[0])) }
            }
            @for (place, edge) in edges.iter().enumerate() {
                @let [(x, y), (text_x, text_y)] = [128.0, 160.0].map(|it| at(place as f64, it));
                g.slot data-edge=(edge) {
                    circle.grip cx=(text_x) cy=(text_y) r="14" {}
                    circle.dot cx=(x) cy=(y) r="7" {}
                    text x=(text_x) y=(text_y) dy="5" {
                        (edge.node.kind.letter())
                        tspan dy="4" font-size="10" { (edge.node.layer) }
                        tspan dx="-6" dy="-10" font-size="10" { (edge.label()) }
                    }
                }
            }
        }
    }
}
