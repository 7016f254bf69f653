//! Graphviz's arrowheads: up to four *parts* in a row, such as `odiamond` or `teecrow`.

use super::{Dashes, Mark, Pen};
use graphmaps_graph::geometry::{Curve, Point, Rect};

const MOST_PARTS: usize = 4;

/// In arrow lengths: back from the tip, and aside.
type Corner = (f64, f64);

/// Each part's name, its length in arrow lengths, and its corners.
const KINDS: [(&str, f64, &[Corner]); 11] = [
    ("normal", 1.0, &[(0., 0.), (1., 0.37), (1., -0.37)]),
    ("inv", 1.0, &[(1., 0.), (0., 0.37), (0., -0.37)]),
    ("vee", 1.0, &[(0., 0.), (1., 0.45), (0.55, 0.), (1., -0.45)]),
    ("crow", 1.0, &[(1., 0.), (0., 0.5), (0.45, 0.06), (0., 0.), (0.45, -0.06), (0., -0.5)]),
    ("diamond", 1.3, &[(0., 0.), (0.65, 0.4), (1.3, 0.), (0.65, -0.4)]),
    ("box", 0.8, &[(0., 0.4), (0.8, 0.4), (0.8, -0.4), (0., -0.4)]),
    ("tee", 0.5, &[(0.15, 0.5), (0.35, 0.5), (0.35, -0.5), (0.15, -0.5)]),
    ("curve", 0.6, &[(0.5, 0.5), (0., 0.25), (0., -0.25), (0.5, -0.5), (0.15, -0.2), (0.15, 0.2)]),
    ("icurve", 0.6, &[(0., 0.5), (0.5, 0.25), (0.5, -0.25), (0., -0.5), (0.35, -0.2), (0.35, 0.2)]),
    ("dot", 0.8, &[]),
    ("none", 0.5, &[]),
];
/// Older names, with what they stand for.
const SYNONYMS: [(&str, &str); 5] =
    [("invempty", "oinv"), ("halfopen", "lvee"), ("ediamond", "odiamond"), ("empty", "onormal"), ("open", "vee")];

#[derive(Clone, Copy)]
struct Part {
    /// An index into [`KINDS`].
    kind: usize,
    is_hollow: bool,
    /// How far it may reach to its left and right.
    sides: [f64; 2],
}

/// Its parts, from the tip on.
#[derive(Clone, Default)]
pub struct Arrow(Vec<Part>);

impl Arrow {
    /// An unknown name is a plain arrowhead.
    pub fn named(name: &str) -> Self {
        if name == "none" {
            return Self::default();
        }
        let name = SYNONYMS.iter().fold(name.to_ascii_lowercase(), |name, (old, new)| name.replace(old, new));
        let mut rest = name.as_str();
        let mut parts = Vec::new();
        while parts.len() < MOST_PARTS {
            let mut take = |word: &str| rest.strip_prefix(word).inspect(|after| rest = after).is_some();
            let is_hollow = take("o");
            let sides = [if take("r") { 0.0 } else { -1.0 }, if take("l") { 0.0 } else { 1.0 }];
            let Some(kind) = KINDS.iter().position(|(name, ..)| take(name)) else { break };
            parts.push(Part { kind, is_hollow, sides });
        }
        if parts.is_empty() { Self::named("normal") } else { Self(parts) }
    }

    /// In arrow lengths.
    pub fn length(&self) -> f64 {
        self.0.iter().map(|part| KINDS[part.kind].1).sum()
    }

    /// Draws it from `tip` on. `back` points along its edge, and is one arrow length long.
    pub fn draw(&self, mut tip: Point, back: Point, pen: Pen, marks: &mut Vec<Mark>) {
        let shaft = Pen { dashes: Dashes::Solid, ..pen };
        let thin = Pen { width: pen.width.min(back.length() / 7.0), ..shaft };
        for part in &self.0 {
            let (name, length, corners) = KINDS[part.kind];
            let place = |&(along, aside): &Corner| {
                tip + back * along + back.perpendicular() * aside.clamp(part.sides[0], part.sides[1])
            };
            let outline = match name {
                "dot" => Curve::ellipse(Rect::at(place(&(length / 2.0, 0.0))).inflated(back.length() * length / 2.0)),
                _ => Curve::polygon(&corners.iter().map(place).collect::<Vec<_>>(), 0.0),
            };
            if ["vee", "crow", "tee", "curve", "icurve", "none"].contains(&name) {
                let from = if name == "vee" { 0.5 } else { 0.0 };
                marks.push(Mark::Line(Curve::line(&[place(&(from, 0.0)), place(&(length, 0.0))]), shaft));
            }
            if !outline.is_empty() {
                marks.push(if part.is_hollow { Mark::Line(outline, thin) } else { Mark::Solid(outline, pen.color) });
            }
            tip += back * length;
        }
    }
}
