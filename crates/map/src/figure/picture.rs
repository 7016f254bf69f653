//! An image in a node or in a cell of a table, or the box that stands for one that could not be had.

use std::sync::Arc;

use super::dot_attributes::{DotAttributes, LONGEST_LENGTH};
use super::{Mark, Pen};
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::image::Image;

/// In points.
const SIZE_IF_MISSING: Point = Point::new(20.0, 20.0);

pub struct Picture {
    image: Option<Arc<Image>>,
    /// Whether it fills the width of its room, and the height.
    stretches: [bool; 2],
    /// Whether it grows, without changing its shape, until it meets two sides.
    grows: bool,
    /// The share of any spare room that lies to its left, and above it.
    place: Point,
}

impl Picture {
    /// `scale` and `position` are the values of `imagescale` and `imagepos`.
    pub fn new(attributes: DotAttributes<'_>, name: &str, scale: Option<&str>, position: Option<&str>) -> Self {
        let scale = scale.unwrap_or_default().to_ascii_lowercase();
        let position = position.unwrap_or_default();
        let share = |first: char, last: char| match (position.contains(first), position.contains(last)) {
            (true, _) => 0.0,
            (_, true) => 1.0,
            _ => 0.5,
        };
        Self {
            image: attributes.image(name),
            stretches: ["width", "height"].map(|side| scale == side || scale == "both"),
            grows: ["true", "yes", "1"].contains(&scale.as_str()),
            place: Point::new(share('l', 'r'), share('t', 'b')),
        }
    }

    pub fn is_missing(&self) -> bool {
        self.image.is_none()
    }

    pub fn size(&self) -> Point {
        let size = self.image.as_ref().map_or(SIZE_IF_MISSING, |image| image.size);
        size * (LONGEST_LENGTH / size.x.max(size.y)).min(1.0)
    }

    /// It shrinks to fit its `room`.
    pub fn mark(&self, room: Rect) -> Mark {
        let Some(image) = &self.image else { return Mark::Line(Curve::rectangle(room, 0.0), Pen::PLAIN) };
        let fitting = (room.size().x / image.size.x).min(room.size().y / image.size.y);
        let own = (image.size * if self.grows { fitting } else { fitting.min(1.0) }).array();
        let [width, height] =
            [0, 1].map(|axis| if self.stretches[axis] { room.size().array()[axis] } else { own[axis] });
        let size = Point::new(width, height);
        let corner = room.min + (room.size() - size).stretched(self.place);
        Mark::Image(Rect::new(corner, corner + size), image.clone())
    }
}
