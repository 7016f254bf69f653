//! How the camera moves: by hand, by inertia, and in flights between the places visited.

use crate::viewer::eased;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::Summary;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::opening::Opening;

/// A glide loses all but 1/e of its speed in this many seconds.
const GLIDE_SECONDS: f64 = 0.22;
/// In pixels a second: a slower glide would only creep, and a faster one would lose the map.
const SLOWEST_GLIDE: f64 = 25.0;
const FASTEST_GLIDE: f64 = 4000.0;
/// The seconds of a flight: enough for the eye to follow a short one, and no wait for a long one.
const SHORTEST_FLIGHT: f64 = 0.22;
const FLIGHT_PER_LENGTH: f64 = 0.15;
const LONGEST_FLIGHT: f64 = 1.5;

pub struct Navigator {
    camera: Camera,
    opening: Opening,
    /// The opening view, for the window's present size.
    home: Camera,
    /// While nobody has moved it, the camera keeps fitting the map to the window.
    is_opening: bool,
    velocity: Point,
    flight: Option<Flight>,
}

impl Navigator {
    pub fn new(opening: Opening, size: Point) -> Self {
        let home = opening.camera(size);
        Self { camera: home, opening, home, is_opening: true, velocity: Point::ZERO, flight: None }
    }

    pub fn home(&self) -> Camera {
        self.home
    }

    /// Whether a panel at `rect` would hide any dot or text of the opening view.
    pub fn would_hide(&self, rect: Rect) -> bool {
        self.opening.boxes(self.home).any(|shown| shown.meets(rect))
    }

    pub fn camera(&self) -> Camera {
        self.camera
    }

    /// Where the camera is, or will be when its flight ends.
    pub fn destination(&self) -> Camera {
        Camera { size: self.camera.size, ..self.flight.as_ref().map_or(self.camera, |flight| flight.to) }
    }

    pub fn is_opening(&self) -> bool {
        self.is_opening
    }

    pub fn is_moving(&self) -> bool {
        self.flight.is_some() || self.velocity != Point::ZERO
    }

    pub fn jump(&mut self, camera: Camera) {
        (self.camera, self.is_opening) = (camera, false);
        (self.velocity, self.flight) = (Point::ZERO, None);
    }

    pub fn stop(&mut self) {
        self.velocity = Point::ZERO;
    }

    /// Lets the map slide on at `velocity`, in pixels a second.
    pub fn glide(&mut self, velocity: Point) {
        self.velocity = velocity.unit() * velocity.length().min(FASTEST_GLIDE);
    }

    pub fn fly(&mut self, to: Camera, summary: &Summary) {
        self.jump(self.camera);
        self.flight = Some(Flight::new(self.camera, to.bounded(summary)));
    }

    /// Moves on by `seconds`, in a view that now has `size`.
    pub fn advance(&mut self, seconds: f64, size: Point, summary: &Summary) {
        if let Some(flight) = &mut self.flight {
            flight.share += seconds / flight.seconds;
            self.camera = flight.camera();
        }
        self.flight.take_if(|flight| flight.share >= 1.0);
        let kept = (-seconds / GLIDE_SECONDS).exp();
        self.camera =
            Camera { size, ..self.camera }.panned(self.velocity * (GLIDE_SECONDS * (1.0 - kept))).bounded(summary);
        self.velocity = if self.velocity.length() > SLOWEST_GLIDE { self.velocity * kept } else { Point::ZERO };
        if size != self.home.size {
            self.home = self.opening.camera(size);
        }
        if self.is_opening {
            self.camera = self.home;
        }
    }
}

/// The path of van Wijk and Nuij's "Smooth and Efficient Zooming and Panning", which rises over long distances.
struct Flight {
    from: Camera,
    to: Camera,
    /// The path's parameter at its two ends, unless it is a plain zoom.
    ends: Option<[f64; 2]>,
    seconds: f64,
    share: f64,
}

impl Flight {
    fn new(from: Camera, to: Camera) -> Self {
        let near = from.viewport().longer_side();
        let far = to.viewport().longer_side();
        let distance = from.center.distance(to.center);
        let end = |width: f64, sign: f64| {
            -((far * far - near * near + sign * 4.0 * distance * distance) / (4.0 * width * distance)).asinh()
        };
        let ends = (distance > 0.5 * near.max(far)).then(|| [end(near, 1.0), end(far, -1.0)]);
        let length = ends.map_or((far / near).ln().abs(), |[start, end]| end - start);
        Self { from, to, ends, seconds: (SHORTEST_FLIGHT + FLIGHT_PER_LENGTH * length).min(LONGEST_FLIGHT), share: 0.0 }
    }

    fn camera(&self) -> Camera {
        let Self { from, to, .. } = *self;
        if self.share >= 1.0 {
            return to;
        }
        let eased = eased(self.share);
        let (scale, travelled) = match self.ends {
            Some([start, end]) => {
                let now = start + (end - start) * eased;
                (
                    from.scale * now.cosh() / start.cosh(),
                    (now - start).sinh() * end.cosh() / ((end - start).sinh() * now.cosh()),
                )
            }
            None => {
                // Moving in step with the view's width keeps one point of the screen still.
                let scale = from.scale * (to.scale / from.scale).powf(eased);
                let travelled = (1.0 - from.scale / scale) / (1.0 - from.scale / to.scale);
                (scale, if (to.scale / from.scale - 1.0).abs() > 1e-6 { travelled } else { eased })
            }
        };
        Camera { center: from.center.lerp(to.center, travelled), scale, size: from.size }
    }
}

#[derive(Clone, Copy)]
pub enum Revisit {
    Back,
    Forward,
}

/// The places visited, as in a browser.
pub struct History<T> {
    back: Vec<T>,
    forward: Vec<T>,
}

impl<T> History<T> {
    pub fn new() -> Self {
        Self { back: Vec::new(), forward: Vec::new() }
    }

    pub fn leave(&mut self, place: T) {
        self.back.push(place);
        self.forward.clear();
    }

    pub fn forget_last(&mut self) {
        self.back.pop();
    }

    pub fn forget_forward(&mut self) {
        self.forward.clear();
    }

    pub fn can_go(&self, direction: Revisit) -> bool {
        match direction {
            Revisit::Back => !self.back.is_empty(),
            Revisit::Forward => !self.forward.is_empty(),
        }
    }

    /// The place before `here`, or after it.
    pub fn go(&mut self, direction: Revisit, here: T) -> Option<T> {
        let (from, to) = match direction {
            Revisit::Back => (&mut self.back, &mut self.forward),
            Revisit::Forward => (&mut self.forward, &mut self.back),
        };
        let there = from.pop()?;
        to.push(here);
        Some(there)
    }
}
