//! Points, boxes, segments, curves, outlines and the tile grid.

mod curve;
mod kd_tree;
pub(crate) mod outline;
mod point;
mod rect;
mod segment;
pub(crate) mod tile;

pub(crate) use curve::Curve;
pub(crate) use kd_tree::KdTree;
pub(crate) use point::GOLDEN_ANGLE;
pub use point::Point;
pub use rect::Rect;
pub(crate) use segment::{Segment, simplified};
