//! The tables of HTML labels: how large their rows and columns are, and how they are drawn.

use std::ops::Range;

use super::block::{Block, MarkList};
use super::colors::Ink;
use super::fill::Fill;
use super::{Align, Mark, Pen};
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::Rgb;

const ROUNDING: f64 = 8.0;

/// What a table and a cell have in common.
#[derive(Clone)]
pub struct Panel {
    pub fill: Option<Fill>,
    /// Of its border, which takes its room even if it is clear.
    pub ink: Ink,
    pub border: Pen,
    /// Whether the top, right, bottom and left side have the border.
    pub sides: [bool; 4],
    pub is_rounded: bool,
    pub is_invisible: bool,
    pub least_size: Point,
    /// Whether an image in it must make do with that size.
    pub is_fixed: bool,
    pub port: String,
}

pub struct TableCell {
    pub panel: Panel,
    pub block: Block,
    /// Its columns, and its rows.
    pub span: [Range<usize>; 2],
    pub padding: f64,
    pub align: [Align; 2],
    /// Whether its lines are aligned between its sides, and not with each other.
    pub has_wide_lines: bool,
    /// Whether a rule follows it to the right, and below.
    pub rules: [bool; 2],
}

pub struct Table {
    panel: Panel,
    cells: Vec<TableCell>,
    spacing: f64,
    /// The widths of the columns, and the heights of the rows.
    tracks: [Vec<f64>; 2],
}

impl TableCell {
    fn inset(&self) -> f64 {
        self.padding + self.panel.border.width
    }

    fn size(&self) -> Point {
        let Point { x: width, y: height } = self.panel.least_size;
        if self.panel.is_fixed && matches!(self.block, Block::Picture(_)) && width > 0.0 && height > 0.0 {
            return self.panel.least_size;
        }
        (self.block.size() + Point::new(2.0, 2.0) * self.inset()).max(self.panel.least_size)
    }

    fn draw(&self, bounds: Rect, backdrop: Option<Rgb>, drawn: &mut MarkList) {
        self.panel.draw(bounds, backdrop, drawn, |backdrop, drawn| {
            let inside = bounds.inflated(-self.inset());
            let size = match self.block {
                Block::Text(_) if self.has_wide_lines => Point::new(inside.size().x, self.block.size().y),
                Block::Text(_) => self.block.size(),
                _ => inside.size(),
            };
            let corner =
                inside.min + (inside.size() - size).stretched(Point::new(self.align[0].share(), self.align[1].share()));
            self.block.draw(Rect::new(corner, corner + size), backdrop, drawn);
        });
    }
}

impl Table {
    pub fn new(panel: Panel, cells: Vec<TableCell>, spacing: f64) -> Self {
        let tracks = [0, 1].map(|axis| {
            let mut tracks = vec![0.0; cells.iter().map(|cell| cell.span[axis].end).max().unwrap_or(0)];
            let mut needs: Vec<_> = cells.iter().map(|cell| (&cell.span[axis], cell.size().array()[axis])).collect();
            // A cell that spans several shares out only what they still lack.
            needs.sort_by_key(|(span, _)| span.len());
            for (span, need) in needs {
                let spanned = &mut tracks[span.clone()];
                let lack = need - spanned.iter().sum::<f64>() - spacing * (span.len() - 1) as f64;
                for track in spanned {
                    *track += lack.max(0.0) / span.len() as f64;
                }
            }
            tracks
        });
        Self { panel, cells, spacing, tracks }
    }

    fn least_length(&self, axis: usize) -> f64 {
        let tracks = &self.tracks[axis];
        tracks.iter().sum::<f64>() + self.spacing * (tracks.len() + 1) as f64 + 2.0 * self.panel.border.width
    }

    pub fn size(&self) -> Point {
        Point::new(self.least_length(0), self.least_length(1)).max(self.panel.least_size)
    }

    /// Where each column or row starts, and where one more would.
    fn starts(&self, bounds: Rect, axis: usize) -> Vec<f64> {
        let spare = (bounds.size().array()[axis] - self.least_length(axis)) / self.tracks[axis].len() as f64;
        let mut starts = vec![bounds.min.array()[axis] + self.panel.border.width + self.spacing];
        for (index, track) in self.tracks[axis].iter().enumerate() {
            starts.push(starts[index] + track + spare + self.spacing);
        }
        starts
    }

    pub fn draw(&self, bounds: Rect, backdrop: Option<Rgb>, drawn: &mut MarkList) {
        let [lefts, tops] = [0, 1].map(|axis| self.starts(bounds, axis));
        let gap = Point::new(self.spacing, self.spacing);
        self.panel.draw(bounds, backdrop, drawn, |backdrop, drawn| {
            for cell in &self.cells {
                let [columns, rows] = &cell.span;
                let min = Point::new(lefts[columns.start], tops[rows.start]);
                let next = Point::new(lefts[columns.end], tops[rows.end]);
                let rect = Rect::new(min, next - gap);
                cell.draw(rect, backdrop, drawn);
                let [_, top_right, corner, bottom_left] = rect.inflated(self.spacing / 2.0).corners();
                for (axis, far) in [top_right, bottom_left].into_iter().enumerate() {
                    if cell.rules[axis] && cell.span[axis].end < self.tracks[axis].len() {
                        let pen = Pen::PLAIN.with_ink(self.panel.ink);
                        drawn.marks.push(Mark::Line(Curve::line(&[corner, far]), pen));
                    }
                }
            }
        });
    }
}

impl Panel {
    /// Its fill, then what `inside` draws on that, then its border.
    fn draw(
        &self,
        bounds: Rect,
        backdrop: Option<Rgb>,
        drawn: &mut MarkList,
        inside: impl FnOnce(Option<Rgb>, &mut MarkList),
    ) {
        drawn.ports.push((self.port.clone(), bounds));
        if self.is_invisible {
            return;
        }
        let middle_of_border = bounds.inflated(-self.border.width / 2.0);
        let outline = Curve::rectangle(middle_of_border, if self.is_rounded { ROUNDING } else { 0.0 });
        drawn.marks.extend(self.fill.iter().flat_map(|fill| fill.marks(&outline)));
        inside(self.fill.as_ref().and_then(Fill::mean).or(backdrop), drawn);
        let pen = self.border.with_ink(self.ink);
        if pen.width == 0.0 {
            return;
        }
        if self.sides == [true; 4] {
            return drawn.marks.push(Mark::Line(outline, pen));
        }
        let corners = middle_of_border.corners();
        for side in (0..4).filter(|&side| self.sides[side]) {
            drawn.marks.push(Mark::Line(Curve::line(&[corners[side], corners[(side + 1) % 4]]), pen));
        }
    }
}
