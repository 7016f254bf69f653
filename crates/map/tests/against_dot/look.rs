//! What is compared of a node, an edge, a cluster or an arrowhead.

use std::collections::BTreeSet;

use graphmaps_graph::geometry::{Point, Rect, Segment};

pub type Color = [u8; 3];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    /// In tenths of a point.
    pub size: i64,
    pub color: Color,
    pub is_bold: bool,
    pub is_italic: bool,
}

#[derive(Debug, Default)]
pub struct Look {
    /// Without its spaces, in runs of one style.
    pub text: Vec<(String, Style)>,
    pub fills: BTreeSet<Color>,
    /// The two colours, and whether it is radial.
    pub gradients: BTreeSet<([Color; 2], bool)>,
    /// The colour, the dashes, and the width in tenths of a point.
    pub lines: BTreeSet<(Color, &'static str, i64)>,
    /// The corners of all that is not text, in the order in which it is drawn, with y down.
    pub paths: Vec<Vec<Point>>,
}

impl Look {
    pub fn add_text(&mut self, text: &str, style: Style) {
        let text: String = text.chars().filter(|c| !c.is_whitespace() && !c.is_control()).collect();
        match self.text.last_mut() {
            Some((before, last)) if *last == style => before.push_str(&text),
            _ if text.is_empty() => {}
            _ => self.text.push((text, style)),
        }
    }
}

pub fn tenths(length: f64) -> i64 {
    (length * 10.0).round() as i64
}

/// `corners`, stretched to reach from 0 to 1.
pub fn in_unit_square(corners: &[Point]) -> Vec<Point> {
    let bounds = Rect::around(corners.iter().copied());
    let stretch = Point::new(1.0 / bounds.size().x, 1.0 / bounds.size().y);
    corners.iter().map(|&corner| (corner - bounds.min).stretched(stretch)).collect()
}

/// How far the corner of one drawing that lies furthest from the other does.
pub fn distance(a: &[Vec<Point>], b: &[Vec<Point>]) -> f64 {
    let one_way = |from: &[Vec<Point>], to: &[Vec<Point>]| {
        let pieces = || to.iter().flat_map(|path| Segment::along(path));
        let nearest = |&corner: &Point| pieces().map(|piece| piece.distance(corner)).fold(f64::MAX, f64::min);
        from.iter().flatten().map(nearest).fold(0.0, f64::max)
    };
    one_way(a, b).max(one_way(b, a))
}
