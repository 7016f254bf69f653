//! Laying a graph out without building its map.

use graphmaps_graph::analysis::components;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::{Graph, Point, Progress, Result};

use crate::layout::{PreviousLayout, Request, lay_out};
use crate::{BuildOptions, Layout, Map};

/// Where the positions come from that a new layout keeps.
pub enum PreviousSource<'a> {
    /// It is laid out first, unless it has positions of its own.
    Graph(&'a Graph),
    Map(&'a Map),
}

/// A position for each node of `graph`.
pub fn positions(
    graph: &Graph,
    source: Option<PreviousSource<'_>>,
    options: &BuildOptions,
    progress: &Progress,
) -> Result<Vec<Point>> {
    let draw = |graph: &Graph, method: Layout, previous: Option<&PreviousLayout<'_>>| {
        let adjacency = &Adjacency::of(graph);
        let request = Request {
            graph,
            adjacency,
            components: &components::of(adjacency),
            method,
            spread: Some(options.spread.unwrap_or(false)),
            shape: None,
            communities: None,
            groups: None,
            previous,
            seed: options.seed,
            progress,
        };
        rayon::scope(|_| lay_out(&request))
    };
    let old_drawing;
    let previous = match source {
        None => None,
        Some(PreviousSource::Map(map)) => Some(PreviousLayout::of_map(map, graph)?),
        Some(PreviousSource::Graph(old)) => {
            old_drawing = draw(old, if old.positions.is_empty() { options.layout } else { Layout::Auto }, None)?;
            Some(PreviousLayout::of_drawing(old, &old_drawing, graph))
        }
    };
    Ok(draw(graph, options.layout, previous.as_ref().filter(|previous| previous.is_of_use(progress)))?.positions)
}
