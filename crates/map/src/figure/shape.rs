//! The shapes of nodes, by the names that Graphviz, yEd and Gephi give them.

use std::f64::consts::{PI, SQRT_2, TAU};

use graphmaps_graph::geometry::outline::surrounds;
use graphmaps_graph::geometry::{Curve, Point, Rect};

/// In points: a rounded corner, and a fold, a tab or another such detail.
const ROUNDING: f64 = 9.0;
const DETAIL: f64 = 6.0;
/// How many times its text's height a shape may be. The one that gives the least area is taken.
const GROWTHS: [f64; 8] = [1.0, 1.15, 1.3, 1.45, 1.7, 2.0, 2.5, 3.2];

/// Beyond those, a shape is enlarged at most so many times until its text fits.
const MOST_ENLARGEMENT: f64 = 5.0;

/// It points to the right.
const ARROW: [(f64, f64); 7] = [(-1., -0.67), (0.4, -0.67), (0.4, -1.), (1., 0.), (0.4, 1.), (0.4, 0.67), (-1., 0.67)];

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Box,
    Ellipse,
    /// Its corners, between -1 and 1, and as they were before they were stretched to that.
    Polygon(Vec<Point>, Vec<Point>),
    Note,
    Folder,
    Cube,
    Component,
    Cylinder,
    Underline,
    /// Only its text shows.
    Text,
    Point,
    Record,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NodeShape {
    pub form: Form,
    /// As high as it is wide.
    pub is_regular: bool,
    pub is_rounded: bool,
    /// With short lines across its corners.
    pub has_diagonals: bool,
    /// The number of its outlines.
    pub peripheries: u8,
}

impl NodeShape {
    pub fn of(form: Form) -> Self {
        let peripheries = u8::from(form != Form::Text);
        Self { form, is_regular: false, is_rounded: false, has_diagonals: false, peripheries }
    }

    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace([' ', '_'], "");
        let peripheries = |count: u8, rest: &str| Some(Self { peripheries: count, ..Self::of_plain_name(rest)? });
        match name.as_str() {
            "doublecircle" | "doubleoctagon" => peripheries(2, &name["double".len()..]),
            "tripleoctagon" => peripheries(3, "octagon"),
            "mdiamond" | "msquare" | "mcircle" => {
                Some(Self { has_diagonals: true, ..Self::of_plain_name(&name[1..])? })
            }
            "mrecord" => Some(Self { is_rounded: true, ..Self::of(Form::Record) }),
            "roundrectangle" | "roundedrectangle" => Some(Self { is_rounded: true, ..Self::of(Form::Box) }),
            _ => Self::of_plain_name(&name),
        }
    }

    fn of_plain_name(name: &str) -> Option<Self> {
        let corners = |corners: &[(f64, f64)]| Form::filling(corners.iter().map(|&(x, y)| Point::new(x, y)).collect());
        let form = match name {
            "box" | "rect" | "rectangle" | "square" => Form::Box,
            "ellipse" | "oval" | "circle" | "disc" => Form::Ellipse,
            "plaintext" | "plain" | "none" => Form::Text,
            "point" => Form::Point,
            "record" => Form::Record,
            "note" => Form::Note,
            "folder" | "tab" => Form::Folder,
            "box3d" | "rectangle3d" => Form::Cube,
            "component" => Form::Component,
            "cylinder" => Form::Cylinder,
            "underline" => Form::Underline,
            "egg" => Form::polygon(1, -0.3, 0.0),
            "triangle" => Form::polygon(3, 0.0, 0.0),
            "invtriangle" | "triangle2" => Form::polygon(3, 0.0, 0.0).turned(180.0),
            "diamond" => Form::Box.turned(45.0),
            "pentagon" => Form::polygon(5, 0.0, 0.0),
            "hexagon" => Form::polygon(6, 0.0, 0.0),
            "septagon" => Form::polygon(7, 0.0, 0.0),
            "octagon" => Form::polygon(8, 0.0, 0.0),
            "trapezium" | "trapezoid" => Form::polygon(4, -0.4, 0.0),
            "invtrapezium" | "trapezoid2" => Form::polygon(4, -0.4, 0.0).turned(180.0),
            "parallelogram" | "parallelogram2" => Form::polygon(4, 0.0, 0.6),
            "house" => Form::polygon(5, -0.64, 0.0),
            "invhouse" => Form::polygon(5, -0.64, 0.0).turned(180.0),
            "cds" | "fatarrow" => corners(&[(-1., -1.), (0.7, -1.), (1., 0.), (0.7, 1.), (-1., 1.)]),
            "fatarrow2" => corners(&[(1., 1.), (-0.7, 1.), (-1., 0.), (-0.7, -1.), (1., -1.)]),
            "rarrow" => corners(&ARROW),
            "larrow" => corners(&ARROW).turned(180.0),
            "star" | "star5" | "star6" | "star8" => {
                let corner =
                    |turn: u8| Point::polar([1.0, 0.5][usize::from(turn % 2)], (f64::from(turn) - 2.5) * PI / 5.0);
                Form::filling((0..10).map(corner).collect())
            }
            _ => return None,
        };
        let is_regular = ["square", "circle", "disc", "point"].contains(&name) || name.starts_with("star");
        Some(Self { is_regular, ..Self::of(form) })
    }

    /// By so many degrees anticlockwise.
    pub fn turn(&mut self, degrees: f64) {
        self.form = self.form.clone().turned(degrees);
    }

    /// The least size, from `least` on, at which it holds a box of the size `content` in its middle.
    pub fn size_for(&self, content: Point, least: Point) -> Point {
        let outline = self.unit_outline();
        if self.is_regular {
            let side = if content.length() > 0.0 { 1.0 / share_that_fits(&outline, content) } else { 0.0 };
            return Point::new(1.0, 1.0) * (2.0 * side).max(least.x).max(least.y);
        }
        if !matches!(self.form, Form::Ellipse | Form::Polygon(..)) {
            let lids = if self.form == Form::Cylinder { 3.0 * DETAIL } else { 0.0 };
            return (content + Point::new(0.0, lids)).max(least);
        }
        let ring = [&outline[..], &outline[..1]].concat();
        let size_at = |growth: f64| {
            let height = (content.y * growth).max(least.y).max(1.0);
            let levels = [-1.0, 1.0].map(|side| Point::new(0.0, side * 0.999 * content.y / height));
            let across = |level: Point| [-1.0, 1.0].map(|side| reach(&outline, level, Point::new(side, 0.0)));
            let half_width = levels.map(across).as_flattened().iter().copied().fold(1.0, f64::min);
            let is_inside = half_width > 0.0 && levels.iter().all(|&level| surrounds(&ring, level));
            is_inside.then(|| Point::new((content.x / half_width).max(least.x), height))
        };
        let sizes = GROWTHS.into_iter().filter_map(size_at);
        let size = sizes.min_by(|a, b| (a.x * a.y).total_cmp(&(b.x * b.y))).unwrap_or((content * 2.0).max(least));
        // A very skewed polygon is narrow wherever the text could stand.
        let share = share_that_fits(&outline, content.stretched(Point::new(2.0 / size.x, 2.0 / size.y)));
        if share < 0.99 { size / share.max(1.0 / MOST_ENLARGEMENT) } else { size }
    }

    /// Between -1 and 1, without its details.
    fn unit_outline(&self) -> Vec<Point> {
        let unit = Rect::at(Point::ZERO).inflated(1.0);
        match &self.form {
            Form::Ellipse | Form::Point => Curve::ellipse(unit).flattened(0.01),
            Form::Polygon(corners, _) => corners.clone(),
            _ => unit.corners().to_vec(),
        }
    }

    pub fn outline(&self, rect: Rect) -> Curve {
        let rounding = if self.is_rounded { ROUNDING } else { 0.0 };
        let [top_left, top_right, bottom_right, bottom_left] = rect.corners();
        let (right, down) = details(rect);
        let polygon = |corners: &[Point]| Curve::polygon(corners, 0.0);
        match &self.form {
            Form::Ellipse | Form::Point => Curve::ellipse(rect),
            Form::Polygon(corners, _) => {
                let placed = corners.iter().map(|corner| rect.center() + corner.stretched(rect.size() * 0.5));
                Curve::polygon(&placed.collect::<Vec<_>>(), rounding)
            }
            Form::Note => polygon(&[top_left, top_right - right, top_right + down, bottom_right, bottom_left]),
            Form::Folder => {
                let step = top_left + right * 3.0;
                let drop = down * 0.5;
                polygon(&[top_left, step, step + right * 0.5 + drop, top_right + drop, bottom_right, bottom_left])
            }
            Form::Cube => {
                let right = right * 0.6;
                let down = down * 0.6;
                polygon(&[
                    top_left + down,
                    top_left + right,
                    top_right,
                    bottom_right - down,
                    bottom_right - right,
                    bottom_left,
                ])
            }
            Form::Cylinder => {
                let mut outline = lid(top_left + down, top_right + down, down * -1.0);
                outline.append(&lid(bottom_right - down, bottom_left - down, down));
                outline.line_to(top_left + down);
                outline
            }
            _ => Curve::rectangle(rect, rounding),
        }
    }

    /// The lines that it has besides its outline.
    pub fn inner_lines(&self, rect: Rect) -> Vec<Curve> {
        let [top_left, top_right, bottom_right, bottom_left] = rect.corners();
        let (right, down) = details(rect);
        match &self.form {
            Form::Note => vec![Curve::line(&[top_right - right, top_right - right + down, top_right + down])],
            Form::Cube => {
                let right = right * 0.6;
                let down = down * 0.6;
                let corner = top_right - right + down;
                vec![Curve::line(&[top_left + down, corner, bottom_right - right]), Curve::line(&[corner, top_right])]
            }
            Form::Component => [0.3, 0.7]
                .map(|share| {
                    Curve::rectangle(Rect::centered(top_left.lerp(bottom_left, share), right + down * 0.7), 0.0)
                })
                .to_vec(),
            Form::Cylinder => vec![lid(top_left + down, top_right + down, down)],
            Form::Underline => vec![Curve::line(&[bottom_left, bottom_right])],
            _ if self.has_diagonals => self.diagonals(rect),
            _ => Vec::new(),
        }
    }

    fn diagonals(&self, rect: Rect) -> Vec<Curve> {
        let place = |unit: Point| rect.center() + unit.stretched(rect.size() * 0.5);
        if self.form == Form::Ellipse {
            let chord = |y: f64| Curve::line(&[-0.66, 0.66].map(|x| place(Point::new(x, y))));
            return vec![chord(-0.75), chord(0.75)];
        }
        let corners: Vec<Point> = self.unit_outline().into_iter().map(place).collect();
        let across = |at: usize| {
            let toward = |other: usize| (corners[other % corners.len()] - corners[at]).unit() * ROUNDING + corners[at];
            Curve::line(&[toward(at + 1), toward(at + corners.len() - 1)])
        };
        (0..corners.len()).map(across).collect()
    }
}

impl Form {
    /// A regular one with a level base. `distortion` widens its top, and `skew` moves that to the right, by as much as
    /// in Graphviz. With under three `sides`, it is round.
    pub fn polygon(sides: u8, distortion: f64, skew: f64) -> Self {
        const SIDES_OF_A_ROUND_ONE: u8 = 120;
        let sides = match (sides, distortion == 0.0 && skew == 0.0) {
            (0..=2, true) => return Self::Ellipse,
            (0..=2, false) => SIDES_OF_A_ROUND_ONE,
            (4, true) => return Self::Box,
            (3.., _) => sides,
        };
        let sector = TAU / f64::from(sides);
        let width = (distortion.abs() + skew.abs()).hypot(1.0);
        let widening = distortion * SQRT_2 / (sector / 2.0).cos();
        let corner = |turn: u8| {
            let Point { x, y } = Point::polar(0.5, PI / 2.0 + (f64::from(turn) + 0.5) * sector);
            Point::new(x * (width - y * widening) - y * skew / 2.0, y)
        };
        Self::filling((0..sides).map(corner).collect())
    }

    /// By so many degrees anticlockwise, if it has corners.
    fn turned(self, degrees: f64) -> Self {
        let corners = match self {
            Self::Box if degrees % 90.0 != 0.0 => Rect::at(Point::ZERO).inflated(1.0).corners().to_vec(),
            Self::Polygon(_, unstretched) if degrees != 0.0 => unstretched,
            _ => return self,
        };
        let turn = Point::polar(1.0, -degrees.to_radians());
        Self::filling(corners.into_iter().map(|corner| corner.rotated(turn)).collect())
    }

    /// The polygon with these `corners`, stretched to reach from -1 to 1.
    fn filling(corners: Vec<Point>) -> Self {
        let bounds = Rect::around(corners.iter().copied());
        let stretch = Point::new(2.0 / bounds.size().x, 2.0 / bounds.size().y);
        Self::Polygon(corners.iter().map(|&corner| (corner - bounds.center()).stretched(stretch)).collect(), corners)
    }
}

/// The size of a detail, to the right and down.
fn details(rect: Rect) -> (Point, Point) {
    let size = DETAIL.min(rect.size().x / 5.0).min(rect.size().y / 3.0);
    (Point::new(size, 0.0), Point::new(0.0, size))
}

/// About half an ellipse.
fn lid(from: Point, to: Point, bulge: Point) -> Curve {
    let mut curve = Curve::starting_at(from);
    curve.bend_to(from + bulge * (4.0 / 3.0), to + bulge * (4.0 / 3.0), to);
    curve
}

/// How many steps of `direction` lead from `origin` to the nearest side of `outline`. Zero if none lies that way.
pub fn reach(outline: &[Point], origin: Point, direction: Point) -> f64 {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    let hits = sides.filter_map(|(&from, &to)| {
        let slant = direction.cross(to - from);
        let steps = (from - origin).cross(to - from) / slant;
        let share = (from - origin).cross(direction) / slant;
        (steps >= 0.0 && steps.is_finite() && (-1e-9..=1.0 + 1e-9).contains(&share)).then_some(steps)
    });
    hits.reduce(f64::min).unwrap_or(0.0)
}

/// How many times a box of the size `content` can grow in the middle of `outline`.
pub fn share_that_fits(outline: &[Point], content: Point) -> f64 {
    let corners = Rect::centered(Point::ZERO, content.max(Point::new(0.01, 0.01))).corners();
    corners.into_iter().map(|corner| reach(outline, Point::ZERO, corner)).fold(f64::MAX, f64::min).max(1e-6)
}
