use super::Point;

/// An upright box, borders included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The corner with the least coordinates.
    pub min: Point,
    /// The corner with the greatest coordinates.
    pub max: Point,
}

impl Rect {
    /// Contains nothing, and is the identity of [`Rect::union`].
    pub const EMPTY: Self =
        Self { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    /// The box with two opposite corners `a` and `b`.
    #[inline]
    pub fn new(a: Point, b: Point) -> Self {
        Self { min: Point::new(a.x.min(b.x), a.y.min(b.y)), max: Point::new(a.x.max(b.x), a.y.max(b.y)) }
    }

    #[inline]
    pub fn centered(center: Point, size: Point) -> Self {
        Self { min: center - size * 0.5, max: center + size * 0.5 }
    }

    #[inline]
    pub fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |rect, point| rect.union(Self::at(point)))
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    #[inline]
    pub fn size(self) -> Point {
        self.max - self.min
    }

    #[inline]
    pub fn longer_side(self) -> f64 {
        self.size().x.max(self.size().y)
    }

    #[inline]
    pub fn center(self) -> Point {
        self.min * 0.5 + self.max * 0.5
    }

    /// How far it reaches from the origin along each axis.
    #[inline]
    pub fn reach(self) -> Point {
        self.max.max(self.min * -1.0)
    }

    /// From `min`, first along x.
    #[inline]
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    #[inline]
    pub fn inflated(self, margin: f64) -> Self {
        let margin = Point::new(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    #[inline]
    pub fn shifted(self, by: Point) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    /// With y turned round, as from the map to the screen.
    #[inline]
    pub fn flipped(self) -> Self {
        Self { min: Point::new(self.min.x, -self.max.y), max: Point::new(self.max.x, -self.min.y) }
    }

    #[inline]
    pub fn scaled(self, factor: f64) -> Self {
        Self { min: self.min * factor, max: self.max * factor }
    }

    #[inline]
    pub fn contains(self, p: Point) -> bool {
        p.x >= self.min.x && p.x <= self.max.x && p.y >= self.min.y && p.y <= self.max.y
    }

    #[inline]
    pub fn encloses(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    /// The point of the box nearest to `p`.
    #[inline]
    pub fn clamp(self, p: Point) -> Point {
        Point::new(p.x.max(self.min.x).min(self.max.x), p.y.max(self.min.y).min(self.max.y))
    }

    #[inline]
    pub fn array(self) -> [f64; 4] {
        [self.min.x, self.min.y, self.max.x, self.max.y]
    }

    #[inline]
    pub fn from_array([x0, y0, x1, y1]: [f64; 4]) -> Self {
        Self { min: Point::new(x0, y0), max: Point::new(x1, y1) }
    }

    #[inline]
    pub fn envelope(self) -> rstar::AABB<[f64; 2]> {
        rstar::AABB::from_corners(self.min.array(), self.max.array())
    }
}
