//! Points, boxes, segments, curves, outlines and the tile grid.

mod curve;
mod kd_tree;
pub mod outline;
mod point;
mod rect;
mod segment;
pub mod tile;

pub use curve::Curve;
pub use kd_tree::KdTree;
pub use point::GOLDEN_ANGLE;
pub use point::Point;
pub use rect::Rect;
pub use segment::{Segment, simplified};
