use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// The turn whose multiples spread most evenly round a circle.
pub const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// A position or an offset in the plane. On a map, y points up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Grows to the right.
    pub x: f64,
    /// Grows upward.
    pub y: f64,
}

impl Point {
    pub const ZERO: Self = Self::new(0.0, 0.0);

    /// The point at `x`, `y`.
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    #[inline]
    pub fn polar(radius: f64, angle: f64) -> Self {
        Self::new(radius * angle.cos(), radius * angle.sin())
    }

    /// Seed `index` of a sunflower: points about one apart that fill a disc from its centre.
    #[inline]
    pub fn sunflower(index: usize) -> Self {
        Self::polar(0.6 * (index as f64).sqrt(), GOLDEN_ANGLE * index as f64)
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub fn length_squared(self) -> f64 {
        self.dot(self)
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.length_squared().sqrt()
    }

    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The same direction with length one; the x axis for a zero offset.
    #[inline]
    pub fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self / length } else { Self::new(1.0, 0.0) }
    }

    /// Turned a quarter to the left.
    #[inline]
    pub fn perpendicular(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// Turned by the angle of the unit vector `by`.
    #[inline]
    pub fn rotated(self, by: Self) -> Self {
        Self::new(self.x * by.x - self.y * by.y, self.x * by.y + self.y * by.x)
    }

    /// Each coordinate times that of `by`.
    #[inline]
    pub fn stretched(self, by: Self) -> Self {
        Self::new(self.x * by.x, self.y * by.y)
    }

    /// The greater of each coordinate.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self::new(self.x.max(other.x), self.y.max(other.y))
    }

    /// With y turned round.
    #[inline]
    pub fn flipped(self) -> Self {
        Self::new(self.x, 0.0 - self.y)
    }

    #[inline]
    pub fn lerp(self, other: Self, t: f64) -> Self {
        self + (other - self) * t
    }

    /// The nearest point whose coordinates are multiples of `step`.
    #[inline]
    pub fn snapped(self, step: f64) -> Self {
        // Adding zero turns -0.0 into 0.0, so that equal points have equal bits.
        Self::new((self.x / step).round() * step + 0.0, (self.y / step).round() * step + 0.0)
    }

    #[inline]
    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }

    #[inline]
    pub fn bits(self) -> [u64; 2] {
        [self.x.to_bits(), self.y.to_bits()]
    }

    #[inline]
    pub fn array(self) -> [f64; 2] {
        [self.x, self.y]
    }

    pub fn mean(points: impl IntoIterator<Item = Self>) -> Self {
        let (sum, count) = points.into_iter().fold((Self::ZERO, 0usize), |(sum, count), p| (sum + p, count + 1));
        sum / count.max(1) as f64
    }
}

impl Add for Point {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl AddAssign for Point {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Point {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;
    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}
