//! What fills a shape: one colour, a gradient, stripes or wedges.

use std::f64::consts::TAU;

use super::Mark;
use super::colors::{ColorList, Ink};
use graphmaps_graph::geometry::outline::cut;
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::Rgb;

/// In points: how far the corners of a part that is cut from an outline may stray from that.
const TOLERANCE: f64 = 0.05;
/// A whole round is drawn in so many straight pieces.
const STEPS_OF_A_ROUND: f64 = 96.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern {
    /// By so many degrees anticlockwise from left to right.
    Linear(f64),
    Radial,
    Striped,
    Wedged,
}

impl Pattern {
    /// For a shape that can have neither stripes nor wedges.
    pub fn without_parts(self) -> Self {
        if matches!(self, Self::Striped | Self::Wedged) { Self::Linear(0.0) } else { self }
    }
}

#[derive(Clone, Debug)]
pub struct Fill {
    pub colors: ColorList,
    pub pattern: Pattern,
}

/// From one colour to another, along a line or outward from its start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gradient<Color = Option<Rgb>> {
    /// In a mark, nothing stands for what lies behind it.
    pub colors: [Color; 2],
    pub line: [Point; 2],
    pub is_radial: bool,
}

impl<Color> Gradient<Color> {
    pub fn with_colors<Other>(self, change: impl Fn(Color) -> Other) -> Gradient<Other> {
        Gradient { colors: self.colors.map(change), line: self.line, is_radial: self.is_radial }
    }

    /// The part of the polygon with these `corners` that lies in the first `share` of it.
    pub fn part_up_to(&self, share: f64, corners: &[Point]) -> Vec<Point> {
        const SIDES: u8 = 48;
        let [start, end] = self.line;
        let limit = |corners: Vec<Point>, direction: Point| {
            cut(&corners, |point| share * start.distance(end) - (point - start).dot(direction))
        };
        if self.is_radial {
            let directions = (0..SIDES).map(|side| Point::polar(1.0, TAU * f64::from(side) / f64::from(SIDES)));
            directions.fold(corners.to_vec(), limit)
        } else {
            limit(corners.to_vec(), (end - start).unit())
        }
    }
}

impl Fill {
    pub fn plain(color: Rgb) -> Self {
        Self { colors: ColorList::of(Ink::Color(color)), pattern: Pattern::Linear(0.0) }
    }

    /// The colour against which text on it must stand out. Nothing if it is all clear.
    pub fn mean(&self) -> Option<Rgb> {
        let colors = self.colors.parts.iter().filter_map(|&(ink, share)| Some((ink.color()?, share as f32)));
        colors
            .reduce(|(mean, so_far), (color, share)| {
                (mean.mix(color, share / (so_far + share).max(1e-6)), so_far + share)
            })
            .map(|mean| mean.0)
    }

    pub fn marks(&self, outline: &Curve) -> Vec<Mark> {
        let area = |ink: Ink, curve: Curve| Some(Mark::Area(curve, Some(ink.color()?)));
        let [(first, share), (second, _), ..] = self.colors.parts[..] else {
            return Vec::from_iter(area(self.colors.first(), outline.clone()));
        };
        let corners = outline.flattened(TOLERANCE);
        let bounds = Rect::around(corners.iter().copied());
        let half = bounds.size() * 0.5;
        let parts = |part: &dyn Fn([f64; 2]) -> Vec<Point>| {
            self.colors.spans().filter_map(|(ink, span)| area(ink, Curve::polygon(&part(span), 0.0))).collect()
        };
        let line = match self.pattern {
            Pattern::Striped => return parts(&|span| stripe(&corners, bounds, span)),
            Pattern::Wedged => return parts(&|span| wedge(bounds, span)),
            Pattern::Radial => [Point::ZERO, Point::new(half.length(), 0.0)],
            Pattern::Linear(angle) => [-1.0, 1.0].map(|side| Point::polar(side, -angle.to_radians()).stretched(half)),
        };
        let gradient = Gradient {
            colors: [first, second].map(Ink::color),
            line: line.map(|point| bounds.center() + point),
            is_radial: self.pattern == Pattern::Radial,
        };
        if self.colors.has_shares {
            let part = Curve::polygon(&gradient.part_up_to(share, &corners), 0.0);
            area(second, outline.clone()).into_iter().chain(area(first, part)).collect()
        } else {
            Vec::from_iter(self.mean().map(|_| Mark::Gradient(outline.clone(), gradient)))
        }
    }
}

fn stripe(corners: &[Point], bounds: Rect, span: [f64; 2]) -> Vec<Point> {
    let [left, right] = span.map(|share| bounds.min.x + share * bounds.size().x);
    cut(&cut(corners, |point| point.x - left), |point| right - point.x)
}

/// Of the ellipse in `bounds`, anticlockwise from the right.
fn wedge(bounds: Rect, [from, to]: [f64; 2]) -> Vec<Point> {
    let steps = ((to - from) * STEPS_OF_A_ROUND).ceil().max(1.0);
    let on_rim = |step: u32| Point::polar(0.5, -TAU * (from + (to - from) * f64::from(step) / steps));
    let corners = [Point::ZERO].into_iter().chain((0..=steps as u32).map(on_rim));
    corners.map(|corner| bounds.center() + corner.stretched(bounds.size())).collect()
}
