//! Where nodes, edges and labels go.

use std::collections::HashMap;

use itertools::Itertools;

use super::arrange::{PADDING, Pattern, Sketch, layer_count};
use super::geometry::{Curve, Point, cheapest};
use super::{Picture, Role};

/// The room for an arrowhead, round the drawing, and beside it for the layers' names.
const HEAD: f64 = 11.0;
const MARGIN: f64 = 14.0;
const SIDE: f64 = 76.0;
/// The room for one entry of a legend. A picture is wide enough for two.
const KEY: Point = Point(200.0, 28.0);
/// The difference in bend between two edges with the same ends, and the most between any two such.
const TWIN_GAP: f64 = 30.0;
const WIDEST_BUNDLE: f64 = 72.0;

/// A node, or a copy of one, as it is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Outline {
    pub node: usize,
    /// For the copy of a fan's targets, the lowest and the highest of their layers.
    pub layers: Option<(usize, usize)>,
    pub centre: Point,
    pub radius: f64,
    pub is_round: bool,
    pub is_copy: bool,
}

impl Outline {
    /// The point on the way to `toward` that lies `gap` outside it.
    fn outside(&self, toward: Point, gap: f64) -> Point {
        let way = (toward - self.centre).unit();
        let norm = if self.is_round { 1.0 } else { way.0.abs().max(way.1.abs()).max(0.5) };
        self.centre + way * (self.radius / norm + gap)
    }

    /// The edge from here to `end` with these control points.
    fn edge_to(&self, end: &Self, first: Point, second: Point) -> Curve {
        Curve([self.outside(first, 2.0), first, second, end.outside(second, HEAD)])
    }

    /// How much an edge suffers from passing it.
    fn hinders(&self, curve: &Curve) -> f64 {
        curve.points().map(|it| (self.radius + 14.0 - (it - self.centre).length()).max(0.0)).sum()
    }
}

/// The places of all parts of a picture.
pub struct Placement {
    pub size: Point,
    /// The nodes by number, and then the copies.
    pub outlines: Vec<Outline>,
    /// For each arrow, its curve and the middle of its label.
    pub curves: Vec<Curve>,
    pub labels: Vec<Point>,
    band_height: f64,
    /// Where layer 1 would end if it were as full as any.
    bottom: f64,
}

impl Placement {
    pub fn of(picture: &Picture) -> Self {
        let (member, sketch) = (&picture.member, Sketch::of(&picture.member));
        let pattern = Pattern::choose(member, &sketch);
        // Rewards make long labels, which need longer edges.
        let has_rewards = member.family.rows.iter().any(|row| !row.numbers.rewards.is_empty());
        let spread = if has_rewards { 1.5 } else { 1.0 };
        let outlines = sketch.appearances.iter().map(|it| Outline {
            node: it.node,
            layers: it.layers,
            centre: pattern.place(it, layer_count(member)) * spread,
            radius: if it.is_copy() && it.layers.is_none() { 16.0 } else { 21.0 },
            is_round: it.node < member.owned,
            is_copy: it.is_copy(),
        });
        let (outlines, band_height) = (outlines.collect(), pattern.band_height * spread);
        let bottom = band_height * (layer_count(member) + 1) as f64;
        let (size, curves, labels) = (Point(0.0, 0.0), Vec::new(), Vec::new());
        let mut layout = Self { size, outlines, curves, labels, band_height, bottom };
        layout.curves = layout.routes(&sketch.edges);
        for (arrow, curve) in picture.arrows.iter().zip(&layout.curves) {
            let place = match picture.label(arrow) {
                label if picture.is_in_fan(arrow) && label.len() > 4 => {
                    curve.at([0.25, 0.5, 0.75][arrow.place % 3])
                }
                _ if picture.is_in_fan(arrow) => curve.at(0.55),
                label if arrow.role == Role::Chance || label.len() > 1 => {
                    layout.beside(curve, &label)
                }
                _ => near_start(curve),
            };
            layout.labels.push(place);
        }
        layout.framed()
    }

    /// The top of a layer's band. That of layer 0 is where the drawing ends.
    pub fn band(&self, i: usize) -> f64 {
        if i == 0 { self.size.1 } else { self.bottom - self.band_height * i as f64 }
    }

    /// Where a layer's name and bit stand.
    pub fn bit_position(&self, i: usize) -> Point {
        Point(self.size.0 - SIDE / 2.0, (self.band(i) + self.band(i - 1)) / 2.0)
    }

    /// Where the entry of the legend with this place begins.
    pub fn key_position(&self, place: usize) -> Point {
        let columns = (self.size.0 / KEY.0) as usize;
        let (column, row) = ((place % columns) as f64, (place / columns) as f64);
        Point(MARGIN + self.size.0 / columns as f64 * column, self.size.1 + 24.0 + KEY.1 * row)
    }

    fn outlines_near(&self, place: Point) -> impl Iterator<Item = &Outline> {
        self.outlines
            .iter()
            .filter(move |it| (it.centre.1 - place.1).abs() < 2.0 * self.band_height)
    }

    /// The curves of the `edges`.
    fn routes(&self, edges: &[[usize; 2]]) -> Vec<Curve> {
        let ends = |&[from, to]: &[usize; 2]| [from.min(to), from.max(to)];
        let twins = (0..edges.len()).into_group_map_by(|&edge| ends(&edges[edge]));
        let mut bends = HashMap::new();
        (0..edges.len())
            .map(|edge| self.route(edges, edge, &twins[&ends(&edges[edge])], &mut bends))
            .collect()
    }

    /// The curve of one edge, bent as little as keeps it clear of other nodes. Its `twins` have the same
    /// ends. A fan has many, so the `bends` that have been chosen are kept.
    fn route(
        &self,
        edges: &[[usize; 2]],
        edge: usize,
        twins: &[usize],
        bends: &mut HashMap<[usize; 2], f64>,
    ) -> Curve {
        let [from, to] = edges[edge];
        let (start, end) = (&self.outlines[from], &self.outlines[to]);
        let is_other = |it: &&Outline| it.centre != start.centre && it.centre != end.centre;
        let others = || self.outlines_near(start.centre).filter(is_other);
        let hindrance = |curve: &Curve| others().map(|it| it.hinders(curve)).sum::<f64>();
        let rank = twins.partition_point(|&it| it < edge) as f64;
        if from == to {
            // A loop points away from the node's other edges.
            let neighbours = edges.iter().filter(|it| it.contains(&from)).flatten();
            let ways = neighbours
                .map(|&it| (self.outlines[it].centre - start.centre).unit())
                .collect_vec();
            let lobe = |way: Point| {
                let (tip, side) = (start.centre + way * (66.0 + 14.0 * rank), way.turned() * 34.0);
                start.edge_to(end, tip + side, tip - side)
            };
            let crowding = |way: Point| ways.iter().map(|it| it.dot(way)).fold(0.0, f64::max);
            let sides = [Point(1.0, 0.0), Point(-1.0, 0.0), Point(0.0, -1.0), Point(0.0, 1.0)];
            return lobe(cheapest(sides.into_iter(), |&it| {
                hindrance(&lobe(it)) + 40.0 * crowding(it)
            }));
        }
        // Edges between the same two nodes bend together, and keep their distance.
        let line = end.centre - start.centre;
        let side = line.turned().unit() * if from < to { 1.0 } else { -1.0 };
        let bent = |bend: f64| {
            let inset = (0.4 * line.length()).max(36.0 - bend.abs());
            let (ahead, aside) = (line.unit() * inset, side * bend);
            start.edge_to(end, start.centre + ahead + aside, end.centre - ahead + aside)
        };
        let tried = [0.0, 16.0, -16.0, 32.0, -32.0, 52.0, -52.0, 76.0, -76.0, 110.0, -110.0];
        let least =
            || cheapest(tried.into_iter(), |&bend| hindrance(&bent(bend)) + bend.abs() / 8.0);
        let (bend, gaps) =
            (*bends.entry([from, to]).or_insert_with(least), (twins.len() - 1) as f64);
        bent(bend + TWIN_GAP.min(WIDEST_BUNDLE / gaps.max(1.0)) * (rank - gaps / 2.0))
    }

    /// A place beside `curve` where `label` covers as little as possible.
    fn beside(&self, curve: &Curve, label: &str) -> Point {
        let half = Point(3.8 * label.chars().count() as f64 + 2.0, 9.0);
        let place = |(t, side): (f64, f64)| {
            let away = (curve.0[3] - curve.0[0]).turned().unit() * side;
            curve.at(t) + away * (away.0.abs() * half.0 + away.1.abs() * half.1 + 2.0)
        };
        let is_near = |it: &&Curve| (it.0[0].1 - curve.0[0].1).abs() < 2.0 * self.band_height;
        let points = self.curves.iter().filter(is_near).flat_map(Curve::points).map(|it| (it, 2.0));
        let outlines = self.outlines_near(curve.0[0]).map(|it| (it.centre, it.radius));
        let others =
            points.chain(outlines).chain(self.labels.iter().map(|&it| (it, 14.0))).collect_vec();
        let covered = |middle: &Point| {
            let overlap = |&(other, room): &(Point, f64)| {
                let gap = other - *middle;
                (half.0 + room - gap.0.abs()).min(half.1 + room - gap.1.abs()).max(0.0)
            };
            others.iter().map(overlap).sum()
        };
        // On the inner side of a bend, the label could be taken for that of the edge back.
        let bend = (curve.at(0.5) - curve.0[0]).dot((curve.0[3] - curve.0[0]).turned().unit());
        let sides = [1.0, -1.0].into_iter().filter(|side| side * bend > -2.0);
        cheapest([0.5, 0.65, 0.35].into_iter().cartesian_product(sides).map(place), covered)
    }

    /// The same, moved so that all of it is in the picture.
    fn framed(mut self) -> Self {
        let corners = |middle: Point, half: Point| [middle - half, middle + half];
        let points = (self.curves.iter().flat_map(Curve::points))
            .chain(
                self.outlines.iter().flat_map(|it| corners(it.centre, Point(it.radius, it.radius))),
            )
            .chain(self.labels.iter().flat_map(|&it| corners(it, Point(20.0, 0.0))));
        let (left, right, top, bottom) = points
            .fold((f64::MAX, f64::MIN, f64::MAX, f64::MIN), |ends, it| {
                (ends.0.min(it.0), ends.1.max(it.0), ends.2.min(it.1), ends.3.max(it.1))
            });
        let width = (right - left + 2.0 * MARGIN + SIDE).max(2.0 * KEY.0 + MARGIN).round();
        let shift =
            Point(((width - SIDE - left - right) / 2.0).round(), (PADDING / 4.0 - top).round());
        let centres = self.outlines.iter_mut().map(|it| &mut it.centre);
        let controls = self.curves.iter_mut().flat_map(|curve| &mut curve.0);
        centres.chain(controls).chain(&mut self.labels).for_each(|it| *it = *it + shift);
        self.size = Point(
            width,
            (bottom + PADDING / 2.0).round().max(self.band(1) + 2.0 * PADDING) + shift.1,
        );
        Self { bottom: self.bottom + shift.1, ..self }
    }
}

/// Where the superscript of an edge goes.
fn near_start(curve: &Curve) -> Point {
    let mut points = (0..100).map(|k| curve.at(f64::from(k) / 100.0));
    points.find(|&it| (it - curve.0[0]).length() > 11.0).unwrap_or(curve.0[0])
}
