//! Lengths of runs on a logarithmic scale. Floating point is used for coordinates only.

use itertools::Itertools;
use maud::{Markup, html};
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The lengths of some runs, each with its place on the horizontal axis.
pub type Series = Vec<(usize, BigUint)>;

/// A coordinate, to one decimal place.
pub fn tenths(coordinate: f64) -> String {
    format!("{coordinate:.1}")
}

/// The short line by which a legend shows the series with this number.
pub fn key(index: usize) -> Markup {
    html! {
        svg viewBox="0 0 34 10" aria-hidden="true" {
            path class={ "series s" (index) } d="M0 5h34" {}
        }
    }
}

/// The chart with this `id`, whose horizontal axis has this name.
pub fn draw(id: &str, axis: &str, series: &[Series]) -> Markup {
    let points = series.iter().flatten();
    let (first, last) = points.clone().map(|it| it.0).minmax().into_option().unwrap_or_default();
    let top = points.map(|it| it.1.bits()).max().unwrap_or(0).max(2);
    let x = |at: usize| tenths(52.0 + 352.0 * (at - first) as f64 / (last - first).max(1) as f64);
    let y = |power: f64| tenths(316.0 - 288.0 * power / top as f64);
    let point = |(at, length): &(usize, BigUint)| {
        format!("{},{}", x(*at), y(length.to_f64().unwrap_or(1.0).max(1.0).log2()))
    };
    // The axis is marked at round numbers, and at no more than about ten.
    let least_tick = (last - first).div_ceil(10);
    let tick = [1, 2, 5, 10, 20, 50].into_iter().find(|&it| it >= least_tick).unwrap_or(least_tick);
    html! {
        svg.chart id=(id) viewBox="0 0 420 356" role="img" text-anchor="middle"
            aria-label={
                "Steps against " (axis) ", on a logarithmic scale. The table has the numbers."
            } {
            text x="32" y="14" { "steps" }
            text x="228" y="352" { (axis) }
            @for power in (0..=top).step_by(top.div_ceil(9) as usize) {
                @let y = y(power as f64);
                path.spoke d={ "M48 " (y) "H408" } {}
                text x="42" y=(y) dy="4" text-anchor="end" {
                    "2" tspan dy="-5" font-size="10" { (power) }
                }
            }
            @for at in (first.next_multiple_of(tick)..=last).step_by(tick) {
                text x=(x(at)) y="334" { (at) }
            }
            @for (index, series) in series.iter().enumerate() {
                polyline class={ "series s" (index) } points=(series.iter().map(point).join(" ")) {}
            }
        }
    }
}
