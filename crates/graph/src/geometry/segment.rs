use super::{Point, Rect};

/// A straight piece between two points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub from: Point,
    pub to: Point,
}

impl Segment {
    #[inline]
    pub fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    /// The pieces of a polyline.
    pub fn along(points: &[Point]) -> impl Iterator<Item = Self> {
        points.windows(2).map(|pair| Self::new(pair[0], pair[1]))
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.from.distance(self.to)
    }

    #[inline]
    pub fn middle(self) -> Point {
        self.from.lerp(self.to, 0.5)
    }

    #[inline]
    pub fn bounds(self) -> Rect {
        Rect::new(self.from, self.to)
    }

    /// How far along the segment, from 0 to 1, it comes nearest to `p`.
    #[inline]
    pub fn nearest_share(self, p: Point) -> f64 {
        let along = self.to - self.from;
        let length_squared = along.length_squared();
        if length_squared > 0.0 { ((p - self.from).dot(along) / length_squared).clamp(0.0, 1.0) } else { 0.0 }
    }

    #[inline]
    pub fn distance_squared(self, p: Point) -> f64 {
        (p - self.from - (self.to - self.from) * self.nearest_share(p)).length_squared()
    }

    #[inline]
    pub fn distance(self, p: Point) -> f64 {
        self.distance_squared(p).sqrt()
    }

    #[inline]
    pub fn meets(self, rect: Rect) -> bool {
        if !self.bounds().meets(rect) {
            return false;
        }
        let along = self.to - self.from;
        let half = rect.size() * 0.5;
        along.cross(rect.center() - self.from).abs() <= half.x * along.y.abs() + half.y * along.x.abs()
    }

    /// The part inside `rect`.
    pub fn clipped(self, rect: Rect) -> Option<Self> {
        let along = self.to - self.from;
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (start, step, low, high) in
            [(self.from.x, along.x, rect.min.x, rect.max.x), (self.from.y, along.y, rect.min.y, rect.max.y)]
        {
            if step != 0.0 {
                let (a, b) = ((low - start) / step, (high - start) / step);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if start < low || start > high {
                return None;
            }
        }
        let to = if leave < 1.0 { self.from + along * leave } else { self.to };
        (enter <= leave).then(|| Self::new(self.from + along * enter, to))
    }
}

/// The line through `points`, without those that change it by less than `tolerance`, by the method of Douglas and
/// Peucker. With `keeps_middle` it never becomes straight, so two lines between the same ends do not fall together.
pub fn simplified(points: &[Point], tolerance: f64, keeps_middle: bool) -> Vec<Point> {
    let mut kept = vec![points[0]];
    let mut start = 0;
    let mut ends = vec![points.len() - 1];
    while let Some(&end) = ends.last() {
        let chord = Segment::new(points[start], points[end]);
        let farthest = (start + 1..end).map(|at| (chord.distance(points[at]), at)).max_by(|a, b| a.0.total_cmp(&b.0));
        match farthest {
            Some((distance, at)) if distance > tolerance || (keeps_middle && end - start + 1 == points.len()) => {
                ends.push(at)
            }
            _ => {
                kept.push(points[end]);
                start = end;
                ends.pop();
            }
        }
    }
    kept
}
