//! Graphviz's arrowheads: up to four *parts* in a row, such as `odiamond` or `teecrow`.

use super::colors::Ink;
use super::{Dashes, Mark, Pen};
use graphmaps_graph::geometry::{Curve, Point, Rect};

const MOST_PARTS: usize = 4;

/// In arrow lengths: back from the tip, and aside.
type Corner = (f64, f64);

/// Each part's name, its length in arrow lengths, and its corners, or the ends and handles of its arc.
const KINDS: [(&str, f64, &[Corner]); 11] = [
    ("normal", 1.0, &[(0., 0.), (1., 0.37), (1., -0.37)]),
    ("inv", 1.0, &[(1., 0.), (0., 0.37), (0., -0.37)]),
    ("vee", 1.0, &[(0., 0.), (1., 0.45), (0.55, 0.), (1., -0.45)]),
    ("crow", 1.0, &[(1., 0.), (0., 0.5), (0.45, 0.06), (0., 0.), (0.45, -0.06), (0., -0.5)]),
    ("diamond", 1.2, &[(0., 0.), (0.6, 0.4), (1.2, 0.), (0.6, -0.4)]),
    ("box", 1.0, &[(0., 0.4), (0.8, 0.4), (0.8, -0.4), (0., -0.4)]),
    ("tee", 0.5, &[(0.1, 0.5), (0.3, 0.5), (0.3, -0.5), (0.1, -0.5)]),
    ("curve", 1.0, &[(0.5, 0.5), (-0.17, 0.48), (-0.17, -0.48), (0.5, -0.5)]),
    ("icurve", 1.0, &[(0.5, 0.5), (1.17, 0.48), (1.17, -0.48), (0.5, -0.5)]),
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
    /// How far it may reach to the right and to the left of its edge.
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
        let mut name = name.to_ascii_lowercase();
        let mut parts = Vec::new();
        while parts.len() < MOST_PARTS {
            if let Some((old, new)) = SYNONYMS.iter().find(|(old, _)| name.starts_with(old)) {
                name.replace_range(..old.len(), new);
            }
            let mut rest = name.as_str();
            let mut take = |word: &str| rest.strip_prefix(word).inspect(|after| rest = after).is_some();
            let is_hollow = take("o");
            let sides = [if take("l") { 0.0 } else { -1.0 }, if take("r") { 0.0 } else { 1.0 }];
            let Some(kind) = KINDS.iter().position(|(name, ..)| take(name)) else { break };
            let can_be_hollow = !["vee", "crow", "tee"].contains(&KINDS[kind].0);
            parts.push(Part { kind, is_hollow: is_hollow && can_be_hollow, sides });
            name = rest.to_owned();
        }
        if parts.is_empty() { Self::named("normal") } else { Self(parts) }
    }

    /// In arrow lengths.
    pub fn length(&self) -> f64 {
        self.0.iter().map(|part| KINDS[part.kind].1).sum()
    }

    /// Draws it from `tip` on. `back` points along its edge, and is one arrow length long.
    pub fn draw(&self, mut tip: Point, back: Point, pen: Pen, fill: Ink, marks: &mut Vec<Mark>) {
        let shaft = Pen { dashes: Dashes::Solid, ..pen };
        let thin = Pen { width: pen.width.min(back.length() / 7.0), ..shaft };
        for part in &self.0 {
            let (name, length, corners) = KINDS[part.kind];
            let place = |&(along, aside): &Corner| {
                tip + back * along + back.perpendicular() * aside.clamp(part.sides[0], part.sides[1])
            };
            let stem = match name {
                "vee" => Some(0.5),
                "box" => Some(0.8),
                "crow" | "tee" | "curve" | "icurve" | "none" => Some(0.0),
                _ => None,
            };
            marks
                .extend(stem.map(|from| Mark::Line(Curve::line(&[place(&(from, 0.0)), place(&(length, 0.0))]), shaft)));
            let outline = match name {
                "dot" => Curve::ellipse(Rect::at(place(&(length / 2.0, 0.0))).inflated(back.length() * length / 2.0)),
                "curve" | "icurve" => {
                    let arc =
                        Curve::from_points(corners.iter().map(|&(along, aside)| Point::new(along, aside)).collect());
                    let shown = arc.unwrap_or_default().leaving(|point| point.y > part.sides[1]);
                    let shown = shown.entering(|point| point.y < part.sides[0]);
                    marks.push(Mark::Line(shown.mapped(|point| place(&(point.x, point.y))), shaft));
                    Curve::default()
                }
                _ => Curve::polygon(&corners.iter().map(place).collect::<Vec<_>>(), 0.0),
            };
            if !outline.is_empty() {
                let is_solid = !part.is_hollow && fill != Ink::Clear;
                marks.extend(is_solid.then(|| Mark::Solid(outline.clone(), fill.color())));
                marks.extend((!is_solid || fill.color() != pen.color).then_some(Mark::Line(outline, thin)));
            }
            tip += back * length;
        }
    }
}
