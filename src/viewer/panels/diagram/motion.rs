//! Where the diagram lies in its panel, and how it gets from one state to the next.

use std::sync::Arc;

use crate::viewer::eased;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_scene::focus::FocusDiagram;
use graphmaps_scene::focus::paint::View;

/// Long enough for the eye to follow each box.
const SECONDS: f64 = 0.35;
/// In points, round a diagram that fits.
const MARGIN: f64 = 14.0;
/// Left to itself, a diagram has a scale in this range. One that is too large for that has to be dragged.
const READABLE_SCALES: [f64; 2] = [0.68, 1.0];
/// In pixels of the diagram: what should show round the part that a click has opened.
const CONTEXT: f64 = 250.0;
/// And above it in any case, for the title of its frame.
const TITLE_ROOM: f64 = 32.0;
const SCALES: [f64; 2] = [0.15, 3.0];
/// So many points of the diagram always stay in the panel.
const LEAST_IN_VIEW: f64 = 60.0;

pub struct Motion {
    before: Arc<FocusDiagram>,
    diagram: Arc<FocusDiagram>,
    size: Point,
    /// Where the view comes from, and where it is going.
    views: [View; 2],
    /// From 0 to 1: how far the boxes have come, and the view.
    progress: [f64; 2],
    /// Whether the user has chosen the scale.
    is_zoomed: bool,
}

impl Motion {
    pub fn new(diagram: Arc<FocusDiagram>, size: Point) -> Self {
        let views = [View { scale: 1.0, offset: Point::ZERO }; 2];
        let mut motion = Self { before: diagram.clone(), diagram, size, views, progress: [1.0; 2], is_zoomed: false };
        motion.views[1] = motion.opening_view();
        motion
    }

    pub fn view(&self) -> View {
        let [from, to] = self.views;
        let share = eased(self.progress[1]);
        View { scale: from.scale + (to.scale - from.scale) * share, offset: from.offset.lerp(to.offset, share) }
    }

    pub fn before(&self) -> &FocusDiagram {
        &self.before
    }

    /// Of the way from the diagram before.
    pub fn share(&self) -> f64 {
        eased(self.progress[0])
    }

    pub fn is_under_way(&self) -> bool {
        self.progress != [1.0; 2]
    }

    pub fn advance(&mut self, seconds: f64) {
        self.progress = self.progress.map(|progress| (progress + seconds / SECONDS).min(1.0));
    }

    /// Takes in a new `diagram`, or a new `size` of the panel.
    pub fn follow(&mut self, diagram: &Arc<FocusDiagram>, size: Point) {
        let old_size = std::mem::replace(&mut self.size, size);
        if !Arc::ptr_eq(diagram, &self.diagram) {
            self.before = std::mem::replace(&mut self.diagram, diagram.clone());
            self.progress[0] = 0.0;
            let goes_on = self.before.has_subject_of(diagram);
            self.is_zoomed &= goes_on;
            let interest = diagram.center_of_interest(Some(&self.before));
            self.fly(if goes_on { self.showing(interest, self.views[1]) } else { self.opening_view() });
        } else if size != old_size {
            let view = View { offset: self.views[1].offset + (size - old_size) * 0.5, ..self.views[1] };
            self.views[1] =
                if self.is_zoomed { view } else { self.showing(Rect::at(view.to_diagram(size * 0.5)), view) };
        }
    }

    pub fn fit(&mut self) {
        self.fly(View::fitting(self.diagram.bounds(), self.room(), READABLE_SCALES[1]));
        self.is_zoomed = self.views[1].scale < READABLE_SCALES[0];
    }

    pub fn pan(&mut self, by: Point) {
        let view = View { offset: self.view().offset + by, ..self.view() };
        let shown = view.rect_to_screen(self.diagram.bounds());
        let keep = Point::new(LEAST_IN_VIEW, LEAST_IN_VIEW);
        let back = (keep - shown.max).max(Point::ZERO) - (shown.min - self.size + keep).max(Point::ZERO);
        self.views[1] = View { offset: view.offset + back, ..view };
        self.progress[1] = 1.0;
    }

    /// The point `anchor` of the panel stays where it is.
    pub fn zoom(&mut self, factor: f64, anchor: Point) {
        let view = self.view();
        let scale = (view.scale * factor).clamp(SCALES[0].min(view.scale), SCALES[1]);
        self.views[1] = View { scale, offset: anchor - view.to_diagram(anchor) * scale };
        self.progress[1] = 1.0;
        self.is_zoomed = true;
    }

    fn fly(&mut self, to: View) {
        self.views = [self.view(), to];
        self.progress[1] = 0.0;
    }

    fn room(&self) -> Rect {
        Rect::centered(self.size * 0.5, (self.size - Point::new(MARGIN, MARGIN) * 2.0).max(self.size * 0.5))
    }

    fn opening_view(&self) -> View {
        let centred = View::fitting(self.diagram.bounds(), self.room(), READABLE_SCALES[1]);
        self.showing(self.diagram.center_of_interest(None), centred)
    }

    /// The view nearest to `start` that shows all of the diagram or, if that would be too small to read, `interest`.
    fn showing(&self, interest: Rect, start: View) -> View {
        let room = self.room();
        let bounds = self.diagram.bounds();
        let [least, most] = READABLE_SCALES;
        let scale = match View::fitting(bounds, room, most).scale {
            _ if self.is_zoomed => start.scale,
            fitting if fitting >= least => fitting,
            // It has to be dragged anyway, so it need not shrink further than the part that matters asks for.
            _ => View::fitting(interest.inflated(CONTEXT), room, start.scale).scale.max(least),
        };
        let mut view = View { scale, offset: start.to_screen(interest.center()) - interest.center() * scale };
        // Of what is too tall, the top shows.
        let top = interest.min.y - TITLE_ROOM;
        let bottom = interest.max.y.min(top + room.size().y / scale);
        for wanted in [Rect::from_array([interest.min.x, top, interest.max.x, bottom]), bounds] {
            let shown = view.rect_to_screen(wanted);
            // Between these shifts it lies inside the room or, if it is the larger, covers it.
            view.offset += Rect::new(room.min - shown.min, room.max - shown.max).clamp(Point::ZERO);
        }
        view
    }
}
