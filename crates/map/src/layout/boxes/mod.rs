//! The `layered` layout for a graph whose file describes its nodes and edges. It makes a whole [`Diagram`].
//!
//! The steps are those of "A Technique for Drawing Directed Graphs" by Gansner, Koutsofios, North and Vo. They work in
//! a *frame* in which x runs along the rows and y from each row to the next, whatever the graph's `rankdir`.

mod choice;
mod columns;
mod curves;
mod gates;
mod grid;
mod input;
mod level_edges;
mod order;
mod orthogonal;
mod place;
pub mod plain;
mod ports;
mod precedence;
mod ranks;
mod refusal;
mod sifting;
mod simplex;
mod spacing;
mod spanning_tree;
mod splicing;
mod stagger;
mod ties;

use grid::RowGrid;
use input::{BoxInput, InputEdge};
pub use refusal::Refusal;

use crate::diagram::splines::CollisionIndex;
use crate::diagram::{ClusterBox, Diagram, MergedEdges, Spline};
use crate::figure::Stylist;
use graphmaps_graph::geometry::Rect;
use graphmaps_graph::thresholds::{DIAGRAM_MAX_EDGES, DIAGRAM_MAX_NODES};
use graphmaps_graph::{Graph, Progress, Result};

/// The vertices that a grid may have: for a diagram that was asked for, and for one that has to be readable.
const MOST_VERTICES: [usize; 2] = [2_000_000, 400_000];
/// In a readable diagram, there are at most so many crossings for each edge.
const READABLE_CROSSINGS: f64 = 12.0;
/// Its rows hold at most so many times the square root of all nodes, or else this many.
const READABLE_ROW: f64 = 10.0;
const SHORT_ROW: usize = 200;
/// Fewer than this many edges are worth searching for parallel ones.
const MOST_UNMERGED: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Any,
    Readable,
}

/// If `graph` is small enough for a diagram, the edges that are merged in it.
pub fn merged_edges(graph: &Graph) -> Option<MergedEdges> {
    let may_fit = (1..=DIAGRAM_MAX_NODES).contains(&graph.node_count()) && graph.edge_count() <= MOST_UNMERGED;
    let merged = may_fit.then(|| MergedEdges::of_graph(graph));
    merged.filter(|merged| graph.edge_count() - merged.hidden_count() <= DIAGRAM_MAX_EDGES)
}

pub fn lay_out(graph: &Graph, wanted: Wanted, seed: u64, progress: &Progress) -> Result<Result<Diagram, Refusal>> {
    let Some(merged) = merged_edges(graph) else { return Ok(Err(Refusal::TooLarge)) };
    let stylist = Stylist::new(graph);
    let mut input = BoxInput::new(graph, &stylist, &merged);
    let ranks = ranks::assign(&input, progress)?;
    input.point_down(&ranks);
    if let Some(nodes) = too_long_row(&ranks).filter(|_| wanted == Wanted::Readable) {
        return Ok(Err(Refusal::WideRow(nodes)));
    }
    let most_vertices = MOST_VERTICES[wanted as usize];
    let Some(grid) = RowGrid::new(&input, &ranks, most_vertices) else {
        return Ok(Err(Refusal::LongEdges(most_vertices)));
    };
    let most_crossings = if wanted == Wanted::Any { f64::MAX } else { READABLE_CROSSINGS * input.edges.len() as f64 };
    let orders = order::find(&grid, &input, most_crossings, seed, progress)?;
    if orders[0].cost > most_crossings {
        return Ok(Err(Refusal::Tangled));
    }
    let (grid, placement) = choice::best(grid, orders, &input, progress)?;

    let paper = |rect: Rect| input.turn.rect_to_paper(rect);
    let center = |node: usize| input.turn.to_paper(placement.center(&grid, node as u32));
    let boxes = input.nodes.iter().enumerate().map(|(node, item)| Rect::centered(center(node), item.figure.size));
    let clusters = input
        .clusters
        .iter()
        .zip(&placement.clusters)
        .skip(1)
        .map(|(cluster, rect)| rect.map(paper).map(|rect| ClusterBox { rect, title: cluster.title_center(rect) }));
    let boxes: Vec<Rect> = boxes.collect();
    let mut drawn = curves::draw(&input, &grid, &placement);
    place_other_labels(&mut drawn, &boxes, &input);
    let mut splines = vec![Spline::default(); graph.edge_count()];
    for (edge, spline) in input.edges.iter().zip(drawn) {
        splines[edge.number as usize] = spline;
    }
    let mut diagram =
        Diagram { boxes, splines, clusters: [None].into_iter().chain(clusters).collect(), text_scale: 1.0 };
    let figures: Vec<_> = input.nodes.into_iter().map(|node| node.figure).collect();
    diagram.enclose(graph, &stylist, &figures, None);
    Ok(Ok(diagram))
}

/// The number of nodes in the fullest row, if that would make the diagram a strip.
fn too_long_row(ranks: &[u32]) -> Option<usize> {
    let mut sorted = ranks.to_vec();
    sorted.sort_unstable();
    let most = SHORT_ROW.max((READABLE_ROW * (ranks.len() as f64).sqrt()) as usize);
    sorted.chunk_by(|a, b| a == b).map(<[u32]>::len).max().filter(|&nodes| nodes > most)
}

/// Those at the ends of loops and of edges within a row have no room of their own.
fn place_other_labels(splines: &mut [Spline], boxes: &[Rect], input: &BoxInput<'_>) {
    let lacks_place = |(spline, edge): (&Spline, &InputEdge)| {
        edge.labels.iter().zip(spline.labels).any(|(label, center)| label.is_some() && center.is_none())
    };
    if !splines.iter().zip(&input.edges).any(lacks_place) {
        return;
    }
    let mut occupied = CollisionIndex::beside(boxes.iter().copied());
    for (spline, edge) in splines.iter().zip(&input.edges) {
        for (label, center) in edge.labels.iter().zip(spline.labels) {
            if let Some((label, center)) = label.as_ref().zip(center) {
                occupied.take(label.bounds.shifted(center));
            }
        }
    }
    for (spline, edge) in splines.iter_mut().zip(&input.edges) {
        occupied.place_rest(&spline.curve, &edge.labels, &mut spline.labels);
    }
}
