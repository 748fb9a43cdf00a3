//! The cyclic ordering, drawn as a ring. Floating point is used for coordinates only.

use std::f64::consts::TAU;

use itertools::Itertools;

use crate::spec::{Reading, Tables};

/// The ordering for n, clockwise from the top. The page's script marks the edges and the sweep.
pub fn draw(n: usize) -> String {
    let ordering = Tables::new(Reading::Repaired).family;
    let edges = ordering.ordering(n);
    let at = |place: f64, radius: f64| {
        let angle = TAU * place / edges.len() as f64;
        (radius * angle.sin(), -radius * angle.cos())
    };
    let mut parts = Vec::new();
    for (phase, group) in
        &(0..edges.len()).chunk_by(|&place| ordering.phase_of(edges[place].slot()))
    {
        let places = group.map(|place| place as f64).collect_vec();
        let [(x1, y1), (x2, y2)] = [52.0, 178.0].map(|radius| at(places[0] - 0.5, radius));
        let (x, y) = at(places[0] + (places.len() - 1) as f64 / 2.0, 76.0);
        parts.push(format!(r#"<path class="spoke" d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"/>"#));
        parts.push(format!(r#"<text class="phase" x="{x:.1}" y="{y:.1}" dy="6">{phase}</text>"#));
    }
    for (place, edge) in edges.iter().enumerate() {
        let [(x, y), (text_x, text_y)] = [128.0, 160.0].map(|radius| at(place as f64, radius));
        parts.push(format!(
            r#"<g class="slot" data-edge="{edge}"><circle class="grip" cx="{text_x:.1}" cy="{text_y:.1}" r="14"/>
<circle class="dot" cx="{x:.1}" cy="{y:.1}" r="7"/><text x="{text_x:.1}" y="{text_y:.1}" dy="5">{}<tspan dy="4"
 font-size="10">{}</tspan><tspan dx="-6" dy="-10" font-size="10">{}</tspan></text></g>"#,
            edge.node.kind.letter(),
            edge.node.layer,
            edge.label()
        ));
    }
    format!(
        r#"<svg class="ring" data-n="{n}" viewBox="-182 -182 364 364" role="img" text-anchor="middle"
 aria-label="The cyclic ordering. The text beside it says where the rule is.">
<marker id="sweep-{n}" viewBox="0 0 10 10" refX="7" refY="5" markerWidth="4" markerHeight="4" orient="auto">
<path class="switch-head" d="M0 0L10 5L0 10z"/></marker>
<text dy="5">phases</text><path class="sweep" marker-end="url(#sweep-{n})"/><circle class="place" r="5"/>
{}
</svg>"#,
        parts.join("\n")
    )
}
