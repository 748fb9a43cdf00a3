//! A picture for LaTeX.

use super::geometry::Point;
use super::layout::{Outline, Placement};
use super::{COPY_WORDS, Picture, Role};
use crate::show::fragment;
use crate::show::typeset::latex;

/// TeX points to a unit of the layout, unless the picture would then be larger than a page.
const UNIT: f64 = 0.56;
const PAGE: Point = Point(480.0, 560.0);

impl Picture {
    pub fn tikz(&self) -> String {
        let layout = Placement::of(self);
        let Point(width, height) = layout.size;
        let unit = UNIT.min(PAGE.0 / width).min(PAGE.1 / (height + 108.0));
        let length = |units: f64| format!("{:.2}pt", units * unit);
        let at = |Point(x, y)| format!("({},{})", length(x), length(-y));
        let mut lines = vec![format!("% {}", self.caption), r"\noindent\begin{tikzpicture}".into()];
        lines.push(format!(
            r"\tikzset{{every node/.style={{scale={:.3}, inner sep=1pt}}, >=stealth}}",
            unit / UNIT
        ));
        for look in self.legend() {
            let (class, colour) = (look.class, look.colour.to_uppercase());
            let dashes = look.dashes.map(|(dash, gap)| {
                format!(", line cap=round, dash pattern=on {} off {}", length(dash), length(gap))
            });
            lines.push(format!(r"\definecolor{{{class}}}{{HTML}}{{{colour}}}"));
            lines.push(format!(
                r"\tikzset{{{class} edge/.style={{->, draw={class}, shorten >=-{}, line width={}{}}}}}",
                length(9.0),
                length(0.7 * look.width),
                dashes.unwrap_or_default()
            ));
        }
        for (band, i) in self.bands() {
            let corners =
                [Point(0.0, layout.band(band)), Point(width, layout.band(band - 1))].map(at);
            lines.extend(
                (band % 2 == 1)
                    .then(|| format!(r"\fill[black!5] {};", corners.join(" rectangle "))),
            );
            let text = self
                .bit(i)
                .map_or(format!("layer {i}"), |bit| format!(r"bit {i}\\\Large\bfseries {bit}"));
            lines.push(format!(
                r"\node[align=center, font=\small] at {} {{{text}}};",
                at(layout.bit_position(band))
            ));
        }
        for (arrow, curve) in self.arrows.iter().zip(&layout.curves) {
            let (class, [start, p, q, end]) = (arrow.role.look().class, curve.0.map(at));
            lines.push(format!(r"\draw[{class} edge] {start} .. controls {p} and {q} .. {end};"));
        }
        for (arrow, &place) in self.arrows.iter().zip(&layout.labels) {
            let (label, fill) =
                (self.label(arrow), if arrow.role == Role::Chance { "" } else { ", fill=white" });
            let node =
                || format!(r"\node[font=\tiny{fill}] at {} {{{}}};", at(place), latex(&label));
            lines.extend((!label.is_empty()).then(node));
        }
        let shape = |&Outline { centre, radius, is_round, is_copy, .. }: &Outline| {
            let path = match is_round {
                true => format!("{} circle[radius={}]", at(centre), length(radius)),
                false => [-radius, radius].map(|it| at(centre + Point(it, it))).join(" rectangle "),
            };
            format!(r"\draw[fill=white{}] {path};", if is_copy { ", densely dashed" } else { "" })
        };
        for outline @ &Outline { node, centre, is_copy, .. } in &layout.outlines {
            let ((letter, index), scale) = (self.name_parts(outline), self.name_scale(outline));
            let priority = if is_copy { String::new() } else { self.priority(node) };
            let name_at = at(centre - Point(0.0, if priority.is_empty() { 0.0 } else { 5.0 }));
            lines.push(shape(outline));
            lines.push(format!(
                r"\node[scale={scale:.2}] at {name_at} {{$\mathit{{{letter}}}_{{{index}}}$}};"
            ));
            lines.push(format!(
                r"\node[font=\tiny] at {} {{{priority}}};",
                at(centre + Point(0.0, 12.0))
            ));
        }
        let copy = layout.outlines.last().filter(|it| it.is_copy);
        for (place, look) in self.legend().map(Some).chain(copy.map(|_| None)).enumerate() {
            let along = |x: f64| layout.key_position(place) + Point(x, 0.0);
            let [start, end, text] = [0.0, 30.0, 44.0].map(along).map(at);
            lines.extend(match &look {
                Some(look) => Some(format!(r"\draw[{} edge] {start} -- {end};", look.class)),
                None => copy.map(|&it| shape(&Outline { centre: along(20.0), radius: 10.0, ..it })),
            });
            let words = look.map_or(COPY_WORDS, |it| it.words);
            lines.push(format!(r"\node[right, font=\footnotesize] at {text} {{{words}}};"));
        }
        format!(
            "{}{}\n\\end{{tikzpicture}}\n{}",
            fragment::opening("tikz"),
            lines.join("\n"),
            fragment::CLOSING
        )
    }
}
