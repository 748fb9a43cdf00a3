//! A picture as SVG. Every part has a class, so that a page can restyle it.

use itertools::Itertools;

use super::geometry::Point;
use super::layout::{Outline, Placement};
use super::{COPY_WORDS, Look, Picture, Role};
use crate::show::markup::escape;

impl Look {
    /// The CSS of a line with this look.
    pub fn css(&self) -> String {
        let dashes = self.dashes.map_or("none".into(), |(dash, gap)| format!("{dash} {gap}"));
        let cap = if self.dashes.is_some() { "round" } else { "butt" };
        format!(
            "fill:none;stroke:#{};stroke-width:{};stroke-dasharray:{dashes};stroke-linecap:{cap}",
            self.colour, self.width
        )
    }
}

impl Outline {
    fn svg(&self, attributes: &str) -> String {
        let (Point(x, y), radius) = (self.centre, self.radius);
        let shape = match self.is_round {
            true => format!(r#"circle cx="{x}" cy="{y}" r="{radius}""#),
            false => format!(
                r#"rect x="{}" y="{}" width="{2}" height="{2}""#,
                x - radius,
                y - radius,
                2.0 * radius
            ),
        };
        let dashes = if self.is_copy { r#" stroke-dasharray="4 3""# } else { "" };
        format!(r##"<{shape} {attributes} fill="#fff" stroke="#111" stroke-width="1.3"{dashes}/>"##)
    }
}

impl Picture {
    /// A whole file, with the caption and a legend.
    pub fn svg(&self) -> String {
        let (layout, caption) = (Placement::of(self), escape(&self.caption));
        let width = layout.size.0;
        let fitted = match self.caption.len() as f64 * 8.5 > width {
            true => format!(r#" textLength="{}" lengthAdjust="spacingAndGlyphs""#, width - 20.0),
            false => String::new(),
        };
        let (mut legend, mut height) = (Vec::new(), 0.0);
        let copy = layout.outlines.last().filter(|it| it.is_copy);
        for (place, look) in self.legend().map(Some).chain(copy.map(|_| None)).enumerate() {
            let Point(x, y) = layout.key_position(place);
            let centre = Point(x + 20.0, y);
            legend.extend(match &look {
                Some(look) => Some(format!(r#"<path class="{}" d="M{x:.0} {y}h30"/>"#, look.class)),
                None => {
                    copy.map(|&it| Outline { centre, radius: 10.0, ..it }.svg(r#"class="key""#))
                }
            });
            let words = look.map_or(COPY_WORDS, |it| it.words);
            legend.push(format!(
                r#"<text x="{:.0}" y="{y}" dy="5" text-anchor="start">{words}</text>"#,
                x + 48.0
            ));
            height = y + 52.0;
        }
        let body = self.drawing(&layout, "picture");
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" class="picture" viewBox="0 -34 {width} {height}"
 width="{width}" height="{height}" role="img" aria-label="{caption}" font-family="sans-serif" text-anchor="middle">
<rect y="-34" width="100%" height="100%" fill="#fff"/>
<text x="{}" y="-10" font-size="16"{fitted}>{caption}</text>
{body}<g font-size="14">
{}
</g>
</svg>
"##,
            width / 2.0,
            legend.join("\n")
        )
    }

    /// The graph alone, for a page. No other picture there may have this `name`.
    pub fn inline_svg(&self, name: &str, description: &str) -> String {
        let (layout, description) = (Placement::of(self), escape(description));
        let Point(width, height) = layout.size;
        // A page fits a picture to the screen, on which layers with many nodes could not be read.
        let is_crowded = height / self.bands().count() as f64 > 400.0;
        let style = if is_crowded {
            format!(" style=\"max-height:{:.0}px\"", 0.7 * height)
        } else {
            String::new()
        };
        format!(
            "<svg class=\"{name}\"{style} viewBox=\"0 0 {width} {height}\" role=\"img\" \
             aria-label=\"{description}\" \
             text-anchor=\"middle\">\n{}</svg>",
            self.drawing(&layout, name)
        )
    }

    fn drawing(&self, layout: &Placement, name: &str) -> String {
        let mut parts = Vec::new();
        for look in Role::ALL.map(Role::look) {
            let (class, size) = (look.class, 10.0 + look.width);
            parts.push(format!(
                r##"<marker id="{name}-{class}" viewBox="0 0 12 12" refX="3" refY="6" markerWidth="{size}"
 markerHeight="{size}" markerUnits="userSpaceOnUse" orient="auto">
<path class="{class}-head" d="M0 1L12 6L0 11z" fill="#{}"/></marker>
<style>.{name} .{class}{{{};marker-end:url(#{name}-{class})}}</style>"##,
                look.colour,
                look.css()
            ));
        }
        for (band, i) in self.bands() {
            let (Point(x, y), top) = (layout.bit_position(band), layout.band(band));
            let shade = format!(
                r##"<rect class="band" y="{top}" width="{}" height="{}" fill="#f3f2ec"/>"##,
                layout.size.0,
                layout.band(band - 1) - top
            );
            parts.extend((band % 2 == 1).then_some(shade));
            let (word, bit) =
                self.bit(i).map_or(("layer", String::new()), |bit| ("bit", bit.to_string()));
            parts.push(format!(
                r#"<text x="{x}" y="{}" font-size="16">{word} {i}</text>
<text class="bit" x="{x}" y="{}" font-size="38" font-weight="bold">{bit}</text>"#,
                y - if bit.is_empty() { 0.0 } else { 18.0 },
                y + 20.0
            ));
        }
        for (arrow, curve) in self.arrows.iter().zip(&layout.curves) {
            let [start, controls @ ..] = curve.0.map(|Point(x, y)| format!("{x:.1} {y:.1}"));
            let [from, to] = [arrow.from, arrow.to].map(|it| self.member.node_name(it));
            parts.push(format!(
                r#"<path class="edge {}" d="M{start}C{}"><title>{from} → {to}</title></path>"#,
                arrow.role.look().class,
                controls.iter().format(" ")
            ));
        }
        for (arrow, Point(x, y)) in self.arrows.iter().zip(&layout.labels) {
            let label = self.label(arrow);
            let half = 3 + 3 * label.chars().count();
            let disc = format!(
                r##"<ellipse class="disc" cx="{x:.1}" cy="{y:.1}" rx="{half}" ry="7" fill="#fff"/>"##
            );
            let is_on_edge = label.len() == 1 || !label.is_empty() && self.is_in_fan(arrow);
            parts.extend(is_on_edge.then_some(disc));
            let text =
                format!(r#"<text x="{x:.1}" y="{y:.1}" dy="4.5" font-size="13">{label}</text>"#);
            parts.extend((!label.is_empty()).then_some(text));
        }
        for outline @ &Outline { node, centre: Point(x, y), is_copy, .. } in &layout.outlines {
            let ((letter, index), scale) = (self.name_parts(outline), self.name_scale(outline));
            let (class, priority) =
                if is_copy { ("node copy", String::new()) } else { ("node", self.priority(node)) };
            parts.push(outline.svg(&format!(r#"class="{class}" data-name="{letter}{index}""#)));
            parts.push(format!(
                r#"<text x="{x}" y="{}" font-size="{:.0}">{letter}<tspan dy="3" font-size="{:.0}">{index}</tspan></text>
<text x="{x}" y="{}" font-size="11">{priority}</text>"#,
                y + if priority.is_empty() { 5.0 } else { -1.0 },
                18.0 * scale,
                13.0 * scale,
                y + 16.0
            ));
        }
        parts.join("\n") + "\n"
    }
}
