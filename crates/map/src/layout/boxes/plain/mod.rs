//! The same layout for a few plain boxes that stand for no file's nodes, such as those of a focus diagram.

mod layers;

pub use layers::{Precedence, assign_layers};

use super::grid::RowGrid;
use super::input::{BoxInput, InputCluster, InputEdge, InputNode, Routing, Turn};
use super::place::Placement;
use super::{choice, curves, order, stagger};
use crate::figure::Figure;
use crate::layout::incremental::Detours;
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::Nesting;
use graphmaps_graph::{Progress, Result};

/// In points, if layers run down the page and if they run across it.
const NODE_GAPS: [f64; 2] = [16.0, 7.0];
const ROW_GAPS: [f64; 2] = [48.0, 44.0];
/// With more layers than these down the page, they move closer, down to the least gap.
const FEW_LAYERS: f64 = 9.0;
const LEAST_ROW_GAP: f64 = 28.0;
/// A narrower diagram is spread out toward this width, by up to so many times its gaps.
const ROOMY_WIDTH: f64 = 620.0;
const LOOSEST: f64 = 4.0;
const FRAME_MARGIN: f64 = 9.0;
const DETOUR_ROUNDING: f64 = 24.0;
/// A row of boxes is broken into several lines if it is longer than this, and than the diagram is high.
const LONGEST_ROW: f64 = 720.0;

pub struct PlainBox {
    pub size: Point,
    pub layer: u32,
    /// If layers run across the page: how far its arrows run straight before they bend.
    pub lead: f64,
    /// The innermost frame round it.
    pub frame: u32,
    /// Where it stood before. Boxes of one layer keep the order that they had.
    pub former: Option<Point>,
}

pub struct PlainArrow {
    pub ends: [u32; 2],
    /// Whether the layout makes room for it. If not, it goes round the boxes, wherever they end up.
    pub is_planned: bool,
}

pub struct PlainInput {
    pub boxes: Vec<PlainBox>,
    pub arrows: Vec<PlainArrow>,
    pub frames: Nesting,
    /// By frame, the size of its title, which stands at its top.
    pub titles: Vec<Point>,
    pub is_sideways: bool,
}

#[derive(Default)]
pub struct PlainLayout {
    pub boxes: Vec<Rect>,
    pub frames: Vec<Rect>,
    /// By arrow, from the outline of its first end to that of the second.
    pub curves: Vec<Curve>,
}

impl PlainInput {
    fn for_layout(&self) -> BoxInput<'static> {
        let turn = Turn::new(self.is_sideways, false);
        let node = |own: &PlainBox| InputNode {
            figure: Figure::blank(own.size),
            half: turn.size(own.size) * 0.5,
            group: own.frame,
            rank_set: None,
            former_x: own.former.map(|center| turn.to_frame(center).x),
        };
        let edge = |(number, arrow): (u32, &PlainArrow)| InputEdge {
            number,
            ends: arrow.ends,
            weight: 1,
            is_visible: true,
            ..InputEdge::default()
        };
        BoxInput {
            turn,
            routing: if self.is_sideways { Routing::Flowing } else { Routing::Curved },
            nodes: self.boxes.iter().map(node).collect(),
            edges: (0..).zip(&self.arrows).filter(|(_, arrow)| arrow.is_planned).map(edge).collect(),
            nesting: self.frames.clone(),
            clusters: self.titles.iter().map(|&title| InputCluster::plain(title, FRAME_MARGIN, turn)).collect(),
            node_gap: NODE_GAPS[usize::from(self.is_sideways)],
            row_gap: ROW_GAPS[usize::from(self.is_sideways)],
            is_newrank: true,
        }
    }

    pub fn lay_out(&self, progress: &Progress) -> Result<PlainLayout> {
        let mut input = self.for_layout();
        let ranks: Vec<u32> = self.boxes.iter().map(|own| own.layer).collect();
        input.point_down(&ranks);
        if self.is_sideways {
            even_out_widths(&mut input, &self.boxes);
        } else {
            let layers = f64::from(ranks.iter().max().map_or(0, |last| last + 1));
            input.row_gap = (input.row_gap * FEW_LAYERS / layers).clamp(LEAST_ROW_GAP, input.row_gap);
        }
        let Some(mut grid) = RowGrid::new(&input, &ranks, usize::MAX) else { return Ok(PlainLayout::default()) };
        grid.rows = order::find(&grid, &input, f64::MAX, 0, progress)?.swap_remove(0).rows;
        let size = choice::estimated_size(&grid, &input);
        let lines = (size.x / LONGEST_ROW.max(size.y)).ceil();
        if !self.is_sideways && lines > 1.0 {
            grid = stagger::rows(&grid, &input, lines).unwrap_or(grid);
        }
        let mut placement = Placement::new(&grid, &input, 1.0, progress)?;
        if !self.is_sideways && placement.size.x < ROOMY_WIDTH {
            let looseness = (ROOMY_WIDTH / placement.size.x).powi(2).min(LOOSEST);
            placement = Placement::new(&grid, &input, looseness, progress)?;
        }

        let center = |node: u32| input.turn.to_paper(placement.center(&grid, node));
        let boxes: Vec<Rect> =
            (0..).zip(&input.nodes).map(|(node, own)| Rect::centered(center(node), own.figure.size)).collect();
        let mut curves = self.detours(&boxes);
        for (edge, spline) in input.edges.iter().zip(curves::draw(&input, &grid, &placement)) {
            curves[edge.number as usize] = spline.curve;
        }
        let frame = |rect: &Option<Rect>| rect.map_or(Rect::EMPTY, |rect| input.turn.rect_to_paper(rect));
        Ok(PlainLayout { boxes, curves, frames: placement.clusters.iter().map(frame).collect() })
    }

    /// By arrow. Those that are planned get an empty curve.
    fn detours(&self, boxes: &[Rect]) -> Vec<Curve> {
        let mut detours = Detours::new(boxes, 0..boxes.len() as u32);
        let curve = |arrow: &PlainArrow| {
            if arrow.is_planned {
                return Curve::default();
            }
            let [first, second] = arrow.ends.map(|end| boxes[end as usize]);
            let curve = Curve::rounded(&detours.route(arrow.ends), DETOUR_ROUNDING);
            curve.leaving(|point| first.contains(point)).entering(|point| second.contains(point))
        };
        self.arrows.iter().map(curve).collect()
    }
}

/// Boxes that stand above each other read as a list if they are equally wide.
fn even_out_widths(input: &mut BoxInput<'_>, boxes: &[PlainBox]) {
    for (node, own) in input.nodes.iter_mut().zip(boxes) {
        let beside = boxes.iter().filter(|other| other.layer == own.layer);
        let size = Point::new(beside.map(|other| other.size.x).fold(0.0, f64::max), own.size.y);
        node.figure = Figure::blank(size);
        node.half = input.turn.size(size * 0.5 + Point::new(own.lead, 0.0));
    }
}
