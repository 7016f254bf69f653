//! A diagram as a picture of its own, with a line that explains its marks.

use super::FocusDiagram;
use super::paint::{Canvas, View};
use crate::scene::Scene;
use crate::scene::coloring::Palette;
use crate::scene::margins::pen::Pen;
use crate::scene::margins::text::width_of;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::font::Typeface;
use graphmaps_map::map::Details;

/// All in pixels.
const MARGIN: f64 = 20.0;
const NOTE_SIZE: f64 = 12.0;
const NOTE_LINE: f64 = 17.0;
/// A small diagram is enlarged no further.
const LARGEST_SCALE: f64 = 1.4;

impl FocusDiagram {
    pub const ABOUT_A_TANGLE: &str = "Edges run both ways too often for cycles to be marked.";

    /// What a reader could not guess. Each tells whether it is about the marked arrows.
    fn notes(&self) -> Vec<(&'static str, bool)> {
        let notes = [
            ("Nothing to show.", false, self.boxes().is_empty()),
            ("Red arrows close a cycle.", true, !self.cycle_arrows().is_empty()),
            (Self::ABOUT_A_TANGLE, false, self.is_tangle),
            ("The weaker arrows are faint.", false, self.arrows.iter().any(|arrow| arrow.is_faint)),
            (
                "+N: so many of a node's edges are not shown.",
                false,
                self.counts.iter().any(|own| own.hidden_edges != [0; 2]),
            ),
        ];
        notes.into_iter().filter(|note| note.2).map(|(text, is_marked, _)| (text, is_marked)).collect()
    }

    /// The size of a picture that has it at full scale.
    pub fn natural_size(&self) -> Point {
        let notes = self.notes();
        let widest = notes.iter().map(|(text, _)| width_of(text, Typeface::default(), NOTE_SIZE)).fold(0.0, f64::max);
        let size = self.bounds().size();
        let height = size.y + notes.len() as f64 * NOTE_LINE;
        Point::new((size.x.max(widest) + 2.0 * MARGIN).ceil(), (height + 2.0 * MARGIN).ceil())
    }

    pub fn picture(&self, size: Point, details: &Details, palette: &Palette) -> (Scene, View) {
        let notes = self.notes();
        let room = (size - Point::new(2.0 * MARGIN, 2.0 * MARGIN + notes.len() as f64 * NOTE_LINE)).max(size * 0.5);
        let top = ((size.y - room.y) / 2.0).min(MARGIN);
        let room = Rect::centered(Point::new(size.x / 2.0, top + room.y / 2.0), room);
        let view = View::fitting(self.bounds(), room, LARGEST_SCALE);
        let mut scene = Canvas { details, palette, size, view, selected: &[], pointed: &[] }.paint(self);
        let theme = palette.theme;
        let mut pen = Pen { scene: &mut scene, theme, at: Point::new(MARGIN, size.y - MARGIN / 2.0) };
        for (text, is_marked) in notes.into_iter().rev() {
            let color = if is_marked { theme.mark() } else { theme.background().mix(theme.text(), 0.7) };
            pen.text(text, Typeface::default(), NOTE_SIZE, pen.at, color);
            pen.at.y -= NOTE_LINE;
        }
        (scene, view)
    }
}
