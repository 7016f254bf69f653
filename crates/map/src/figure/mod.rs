//! How the file says that its nodes, edges and clusters look.
//!
//! A *figure* is what a node opens into, or a label as it is set: a list of *marks*, which are areas, lines, images
//! and runs of text. Marks know no file format and no theme. They are measured in points from the figure's centre, with
//! y down. Start at [`Stylist`], which makes them.

mod arrows;
mod block;
mod colors;
mod content;
mod dot_attributes;
mod edge;
mod fill;
mod html;
pub mod ignored;
mod node;
mod paragraph;
mod picture;
mod record;
mod shape;
mod stylist;
mod table;
#[cfg(test)]
mod tests;
mod weights;

pub use block::remark;
pub use content::DescribedContent;
pub use dot_attributes::DotAttributes;
pub use edge::EdgeLook;
pub use fill::Gradient;
pub use node::{point_of, stated_size};
pub use stylist::{ClusterLook, Stylist};

use std::sync::Arc;

use colors::Ink;

use crate::font::Typeface;
use graphmaps_graph::geometry::outline::surrounds;
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::graph::image::Image;

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    /// Without a colour it is a blank card.
    Area(Curve, Option<Rgb>),
    Gradient(Curve, Gradient),
    Line(Curve, Pen),
    /// Filled with the colour of lines, as an arrowhead is.
    Solid(Curve, Option<Rgb>),
    Text(Run),
    Image(Rect, Arc<Image>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    /// Nothing where the file leaves it to us.
    pub color: Option<Rgb>,
    /// Zero if it draws nothing.
    pub width: f64,
    pub dashes: Dashes,
}

impl Pen {
    pub const PLAIN: Self = Self { color: None, width: 1.0, dashes: Dashes::Solid };

    fn with_ink(self, ink: Ink) -> Self {
        Self { color: ink.color(), width: if ink == Ink::Clear { 0.0 } else { self.width }, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dashes {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    Start,
    #[default]
    Middle,
    End,
}

impl Align {
    /// The share of any spare room that lies before what is aligned.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

/// Text of one style on one line.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub text: String,
    pub typeface: Typeface,
    pub size: f64,
    /// The left end of its baseline.
    pub start: Point,
    pub width: f64,
    /// Where it keeps its place if a renderer sets it narrower.
    pub align: Align,
    pub color: Option<Rgb>,
    /// The colour of the area that it stands on, if the file gives that.
    pub backdrop: Option<Rgb>,
}

impl Run {
    pub fn bounds(&self) -> Rect {
        Rect::new(self.start - Point::new(0.0, 0.9 * self.size), self.start + Point::new(self.width, 0.25 * self.size))
    }
}

impl Mark {
    /// Scaled by `factor`, then moved by `offset`.
    pub fn placed(&self, factor: f64, offset: Point) -> Self {
        let place = |point: Point| point * factor + offset;
        match self {
            Self::Area(outline, color) => Self::Area(outline.mapped(place), *color),
            Self::Gradient(outline, gradient) => {
                Self::Gradient(outline.mapped(place), Gradient { line: gradient.line.map(place), ..*gradient })
            }
            Self::Solid(outline, color) => Self::Solid(outline.mapped(place), *color),
            Self::Line(curve, pen) => Self::Line(curve.mapped(place), Pen { width: pen.width * factor, ..*pen }),
            Self::Image(rect, image) => Self::Image(rect.scaled(factor).shifted(offset), image.clone()),
            Self::Text(run) => Self::Text(Run {
                size: run.size * factor,
                start: place(run.start),
                width: run.width * factor,
                ..run.clone()
            }),
        }
    }

    pub fn bounds(&self) -> Rect {
        match self {
            Self::Area(curve, _) | Self::Gradient(curve, _) | Self::Solid(curve, _) | Self::Line(curve, _) => {
                curve.bounds()
            }
            Self::Text(run) => run.bounds(),
            Self::Image(rect, _) => *rect,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Figure {
    /// Of its shape.
    pub size: Point,
    /// Round its shape and any text outside that.
    pub bounds: Rect,
    /// The closed line at which edges end. A label has none.
    pub outline: Vec<Point>,
    pub marks: Vec<Mark>,
    /// Its fields and cells. Edges can end at those that have a name.
    pub ports: Vec<(String, Rect)>,
    /// How far its text was shrunk to fit its shape: 1 if not at all.
    pub shrinkage: f64,
}

impl Figure {
    /// A box of this `size` that someone else draws.
    pub fn blank(size: Point) -> Self {
        let bounds = Rect::centered(Point::ZERO, size);
        let outline = bounds.corners().into_iter().cycle().take(5).collect();
        Self { size, bounds, outline, marks: Vec::new(), ports: Vec::new(), shrinkage: 1.0 }
    }

    /// One label of this one and another `below` it.
    fn above(self, below: Self) -> Self {
        let size = Point::new(self.size.x.max(below.size.x), self.size.y + below.size.y);
        let upper = self.marks.iter().map(|mark| mark.placed(1.0, Point::new(0.0, -below.size.y / 2.0)));
        let lower = below.marks.iter().map(|mark| mark.placed(1.0, Point::new(0.0, self.size.y / 2.0)));
        Self { size, bounds: Rect::centered(Point::ZERO, size), marks: upper.chain(lower).collect(), ..self }
    }

    pub fn contains(&self, point: Point) -> bool {
        surrounds(&self.outline, point)
    }

    /// Round all its text, if it has any.
    pub fn text_bounds(&self) -> Option<Rect> {
        self.marks.iter().filter(|mark| matches!(mark, Mark::Text(_))).map(Mark::bounds).reduce(Rect::union)
    }

    /// The same, if any of its text has no shape behind it.
    pub fn bare_text_bounds(&self) -> Option<Rect> {
        let has_area = matches!(self.marks.first(), Some(Mark::Area(..) | Mark::Gradient(..)));
        self.text_bounds().filter(|text| !has_area || text.max.y > self.size.y / 2.0 + 1.0)
    }

    /// The size of the smallest box round its centre that holds it.
    pub fn extent(&self) -> Point {
        self.bounds.reach() * 2.0
    }

    /// How far its outline is from its centre in a `direction`, as a multiple of that.
    pub fn reach(&self, direction: Point) -> f64 {
        shape::reach(&self.outline, Point::ZERO, direction)
    }
}
