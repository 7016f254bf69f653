//! The `layered` layout for a small graph whose file describes its nodes and edges. It makes a whole [`Diagram`].
//!
//! The steps are those of "A Technique for Drawing Directed Graphs" by Gansner, Koutsofios, North and Vo. They work in
//! a *frame* in which x runs along the rows and y from each row to the next, whatever the graph's `rankdir`.

mod choice;
mod curves;
mod gates;
mod grid;
mod input;
mod level_edges;
mod order;
mod place;
mod ports;
mod ranks;
mod simplex;
mod spacing;
mod stagger;
mod ties;

use grid::RowGrid;
use input::BoxInput;

use crate::diagram::splines::CollisionIndex;
use crate::diagram::{ClusterBox, Diagram};
use crate::figure::Stylist;
use graphmaps_graph::geometry::Rect;
use graphmaps_graph::thresholds::{DIAGRAM_MAX_EDGES, DIAGRAM_MAX_NODES};
use graphmaps_graph::{Graph, Progress, Result};

pub fn is_small_enough(graph: &Graph) -> bool {
    (1..=DIAGRAM_MAX_NODES).contains(&graph.node_count()) && graph.edge_count() <= DIAGRAM_MAX_EDGES
}

/// Nothing if its edges would pass too many rows.
pub fn lay_out(graph: &Graph, seed: u64, progress: &Progress) -> Result<Option<Diagram>> {
    let stylist = Stylist::new(graph);
    let mut input = BoxInput::new(graph, &stylist);
    let ranks = ranks::assign(&input, progress)?;
    input.point_down(&ranks);
    let Some(grid) = RowGrid::new(&input, &ranks) else { return Ok(None) };
    let orders = order::find(&grid, &input, seed, progress)?;
    let (grid, placement) = choice::best(&grid, orders, &input, progress)?;

    let paper = |rect: Rect| input.turn.rect_to_paper(rect);
    let center = |node: usize| input.turn.to_paper(placement.center(&grid, node as u32));
    let boxes = input.nodes.iter().enumerate().map(|(node, item)| Rect::centered(center(node), item.figure.size));
    let clusters = input
        .clusters
        .iter()
        .zip(&placement.clusters)
        .skip(1)
        .map(|(cluster, rect)| rect.map(paper).map(|rect| ClusterBox { rect, title: cluster.title_center(rect) }));
    let mut diagram = Diagram {
        boxes: boxes.collect(),
        splines: curves::draw(&input, &grid, &placement),
        clusters: [None].into_iter().chain(clusters).collect(),
        text_scale: 1.0,
    };
    place_other_labels(&mut diagram, &input);
    let figures: Vec<_> = input.nodes.into_iter().map(|node| node.figure).collect();
    diagram.enclose(graph, &stylist, &figures, None);
    Ok(Some(diagram))
}

/// Those at the ends of loops and of edges within a row have no room of their own.
fn place_other_labels(diagram: &mut Diagram, input: &BoxInput<'_>) {
    let mut occupied = CollisionIndex::beside(diagram.boxes.iter().copied());
    for (spline, edge) in diagram.splines.iter().zip(&input.edges) {
        for (label, center) in edge.look.labels.iter().zip(spline.labels) {
            if let Some((label, center)) = label.as_ref().zip(center) {
                occupied.take(label.bounds.shifted(center));
            }
        }
    }
    for (spline, edge) in diagram.splines.iter_mut().zip(&input.edges) {
        occupied.place_rest(&spline.curve, &edge.look.labels, &mut spline.labels);
    }
}
