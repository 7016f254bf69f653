use super::{Point, Rect, Segment};

/// A handle this share of a radius long makes a cubic piece follow a quarter circle.
const QUARTER_CIRCLE: f64 = 0.552_284_75;
/// However large a piece is, it is flattened into no more lines than these.
const MOST_STEPS: f64 = 256.0;

/// A chain of cubic Bézier pieces: a start, then two handles and an end for each piece.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    points: Vec<Point>,
}

type Piece = [Point; 4];

impl Curve {
    pub fn starting_at(start: Point) -> Self {
        Self { points: vec![start] }
    }

    /// Nothing unless there are one more `points` than a multiple of three.
    pub fn from_points(points: Vec<Point>) -> Option<Self> {
        (points.is_empty() || points.len() % 3 == 1).then_some(Self { points })
    }

    /// Straight from corner to corner.
    pub fn line(corners: &[Point]) -> Self {
        Self::rounded(corners, 0.0)
    }

    /// As [`Curve::line`], with each bend rounded within `radius` of its corner.
    pub fn rounded(corners: &[Point], radius: f64) -> Self {
        let (Some(&first), Some(&last)) = (corners.first(), corners.last()) else { return Self::default() };
        let mut curve = Self::starting_at(first);
        for (turn, bend) in corners.windows(3).enumerate() {
            let corner = bend[1];
            // Two bends share the line between them.
            let toward = |other: Point, is_end: bool| {
                corner + (other - corner).unit() * radius.min(corner.distance(other) * if is_end { 1.0 } else { 0.5 })
            };
            let (before, after) = (toward(bend[0], turn == 0), toward(bend[2], turn + 3 == corners.len()));
            curve.line_to(before);
            if before != after {
                curve.bend_to(before.lerp(corner, QUARTER_CIRCLE), after.lerp(corner, QUARTER_CIRCLE), after);
            }
        }
        curve.line_to(last);
        curve
    }

    /// Closed, and rounded like [`Curve::rounded`].
    pub fn polygon(corners: &[Point], radius: f64) -> Self {
        let (Some(&first), Some(&last)) = (corners.first(), corners.last()) else { return Self::default() };
        let start = if radius > 0.0 { first.lerp(last, 0.5) } else { last };
        Self::rounded(&[&[start], corners, &[start]].concat(), radius)
    }

    pub fn rectangle(rect: Rect, radius: f64) -> Self {
        Self::polygon(&rect.corners(), radius.min(rect.size().x.min(rect.size().y) / 3.0))
    }

    pub fn ellipse(rect: Rect) -> Self {
        let unit = Self::polygon(&Rect::at(Point::ZERO).inflated(1.0).corners(), 1.0);
        unit.mapped(|point| rect.center() + point.stretched(rect.size() * 0.5))
    }

    pub fn line_to(&mut self, end: Point) {
        let start = self.end();
        if start != end {
            self.bend_to(start, end, end);
        }
    }

    pub fn bend_to(&mut self, first_handle: Point, second_handle: Point, end: Point) {
        self.points.extend([first_handle, second_handle, end]);
    }

    /// Goes on along `other`, by a straight line if that starts elsewhere.
    pub fn append(&mut self, other: &Self) {
        if self.points.is_empty() {
            self.points.clone_from(&other.points);
        } else if let Some((&start, rest)) = other.points.split_first() {
            self.line_to(start);
            self.points.extend(rest);
        }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn is_empty(&self) -> bool {
        self.points.len() < 2
    }

    pub fn start(&self) -> Point {
        self.points.first().copied().unwrap_or_default()
    }

    pub fn end(&self) -> Point {
        self.points.last().copied().unwrap_or_default()
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.points.windows(4).step_by(3).map(|piece| [piece[0], piece[1], piece[2], piece[3]])
    }

    /// Round its handles too.
    pub fn bounds(&self) -> Rect {
        Rect::around(self.points.iter().copied())
    }

    pub fn mapped(&self, change: impl Fn(Point) -> Point) -> Self {
        Self { points: self.points.iter().map(|&point| change(point)).collect() }
    }

    pub fn reversed(mut self) -> Self {
        self.points.reverse();
        self
    }

    /// Corners of straight lines that stay within `tolerance` of it.
    pub fn flattened(&self, tolerance: f64) -> Vec<Point> {
        let mut corners = Vec::from_iter(self.points.first().copied());
        for piece in self.pieces() {
            let chord = Segment::new(piece[0], piece[3]);
            let bulge = chord.distance(piece[1]).max(chord.distance(piece[2]));
            let steps =
                if bulge <= tolerance { 1.0 } else { (1.5 * (bulge / tolerance).sqrt()).ceil().min(MOST_STEPS) };
            corners.extend((1..steps as u32).map(|step| rest_of(piece, f64::from(step) / steps)[0]));
            corners.push(piece[3]);
        }
        corners
    }

    /// From where it first leaves the place that `is_inside`. A curve that never leaves it stays whole.
    pub fn leaving(self, is_inside: impl Fn(Point) -> bool) -> Self {
        const SAMPLES: u8 = 8;
        const HALVINGS: u8 = 24;
        if !is_inside(self.start()) {
            return self;
        }
        for (number, piece) in self.pieces().enumerate() {
            let is_out = |share: &f64| !is_inside(rest_of(piece, *share)[0]);
            let mut shares = (1..=SAMPLES).map(|sample| f64::from(sample) / f64::from(SAMPLES));
            let Some(mut outside) = shares.find(is_out) else { continue };
            let mut inside = outside - 1.0 / f64::from(SAMPLES);
            for _ in 0..HALVINGS {
                let middle = inside.midpoint(outside);
                *(if is_out(&middle) { &mut outside } else { &mut inside }) = middle;
            }
            return Self { points: [&rest_of(piece, outside)[..], &self.points[3 * number + 4..]].concat() };
        }
        self
    }

    /// Up to where it last enters the place that `is_inside`.
    pub fn entering(self, is_inside: impl Fn(Point) -> bool) -> Self {
        self.reversed().leaving(is_inside).reversed()
    }
}

/// What is left of `piece` after a `share` of it, by de Casteljau's construction.
fn rest_of([a, b, c, d]: Piece, share: f64) -> Piece {
    let [ab, bc, cd] = [a.lerp(b, share), b.lerp(c, share), c.lerp(d, share)];
    let [abc, bcd] = [ab.lerp(bc, share), bc.lerp(cd, share)];
    [abc.lerp(bcd, share), bcd, cd, d]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flattened_circle_keeps_its_radius() {
        let corners = Curve::ellipse(Rect::at(Point::ZERO).inflated(100.0)).flattened(0.1);
        assert!(corners.len() < 150 && corners.first() == corners.last());
        assert!(Segment::along(&corners).all(|side| (side.middle().length() - 100.0).abs() < 0.15));
    }

    #[test]
    fn a_curve_is_cut_where_it_leaves_and_enters() {
        let corners = [Point::ZERO, Point::new(100.0, 0.0), Point::new(100.0, 100.0)];
        let cut = Curve::rounded(&corners, 10.0).leaving(|point| point.x < 30.0).entering(|point| point.y > 60.0);
        assert!(cut.start().distance(Point::new(30.0, 0.0)) < 1e-3, "{cut:?}");
        assert!(cut.end().distance(Point::new(100.0, 60.0)) < 1e-3, "{cut:?}");
        assert_eq!(Curve::line(&corners).leaving(|_| true), Curve::line(&corners));
    }
}
