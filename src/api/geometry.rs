use std::ops::{Add, AddAssign, Div, Mul, Sub};

use graphmaps_graph::geometry as inner;

/// A position or an offset in the plane. On a map, y points up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Grows to the right.
    pub x: f64,
    /// Grows upward on a map, and downward in a picture.
    pub y: f64,
}

impl Point {
    /// The point at `x`, `y`.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(super) fn wrap(point: inner::Point) -> Self {
        Self::new(point.x, point.y)
    }

    pub(super) fn inner(self) -> inner::Point {
        inner::Point::new(self.x, self.y)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::wrap(self.inner() + other.inner())
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::wrap(self.inner() - other.inner())
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::wrap(self.inner() * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        Self::wrap(self.inner() / divisor)
    }
}

/// An upright box, borders included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The corner with the least coordinates.
    pub min: Point,
    /// The corner with the greatest coordinates.
    pub max: Point,
}

impl Rect {
    /// The box with two opposite corners `a` and `b`.
    pub fn new(a: Point, b: Point) -> Self {
        Self::wrap(inner::Rect::new(a.inner(), b.inner()))
    }

    pub(super) fn wrap(rect: inner::Rect) -> Self {
        Self { min: Point::wrap(rect.min), max: Point::wrap(rect.max) }
    }

    pub(super) fn inner(self) -> inner::Rect {
        inner::Rect { min: self.min.inner(), max: self.max.inner() }
    }
}
