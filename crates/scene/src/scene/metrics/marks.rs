//! Brushing: from marks in metric views to the nodes and edges behind them.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::histogram::{Aggregate, Binning};
use crate::scene::highlight::{Flow, Reach};
use graphmaps_map::map::Details;
use graphmaps_map::metric::Metric;

/// A mark keeps the view that it was made in, so that it holds the same elements while the map moves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BrushMark {
    pub binning: Binning,
    /// In bins.
    pub range: Option<[f64; 2]>,
    pub threshold: Option<f64>,
}

impl BrushMark {
    /// For each node or edge, whether it contributes to a marked bin. Unless bins are sums, it must
    /// also reach the threshold itself.
    pub fn members(&self, metric: &Metric, values: &[f64], details: &Details) -> Vec<bool> {
        let elements = || self.binning.elements(metric, values, details, 0..values.len() as u32);
        // The number of bins before each that reach the threshold.
        let reaching: Option<Vec<usize>> = self.threshold.map(|threshold| {
            let histogram = self.binning.histogram(elements());
            let counts = histogram.iter().scan(0, |count, &bin| {
                *count += usize::from(bin >= threshold);
                Some(*count)
            });
            [0].into_iter().chain(counts).collect()
        });
        let mut members = vec![false; values.len()];
        for element in elements() {
            let [low, high] = self.range.unwrap_or([f64::MIN, f64::MAX]);
            let span = [element.span[0].max(low), element.span[1].min(high)];
            let bins = self.binning.bins_of(span);
            members[element.number as usize] = span[0] <= span[1]
                && reaching.as_ref().is_none_or(|reaching| reaching[bins.end] > reaching[bins.start])
                && self
                    .threshold
                    .is_none_or(|threshold| self.binning.aggregate == Aggregate::Sum || element.value >= threshold);
        }
        members
    }
}

/// How marks combine, and what becomes of the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MarkFilter {
    /// An element needs only one of the marks, not all.
    pub any: bool,
    pub with_neighbours: bool,
    pub hides_rest: bool,
}

/// What the marks select together. Each has its `members`, and says whether these are edges.
///
/// An edge meets a mark of nodes if one of its ends does. Marked nodes bring the edges between them.
pub fn combine(marks: &[(bool, Vec<bool>)], filter: MarkFilter, details: &Details) -> Reach {
    let graph = &details.graph;
    let merged = |of_edges: bool| {
        let of_kind = marks.iter().filter(|mark| mark.0 == of_edges).map(|mark| mark.1.clone());
        of_kind.reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| if filter.any { a || b } else { a && b }).collect())
    };
    let node_mark = merged(false);
    let edge_mark = merged(true);
    let has_node = |node: u32| node_mark.as_ref().map(|mark| mark[node as usize]);
    let is_marked = |number: u32| {
        let ends = [graph.edges[number as usize].source, graph.edges[number as usize].target].map(has_node);
        match edge_mark.as_ref().map(|mark| mark[number as usize]) {
            Some(is_member) if !filter.any => is_member && ends != [Some(false); 2],
            own => own == Some(true) || ends == [Some(true); 2],
        }
    };
    let mut edges: Vec<u32> = details.edges().filter(|&edge| is_marked(edge)).collect();
    let mut nodes: Vec<bool> = node_mark
        .clone()
        .filter(|_| filter.any || edge_mark.is_none())
        .unwrap_or_else(|| vec![false; graph.node_count()]);
    if filter.with_neighbours {
        for end in edges.iter().map(|&edge| graph.edges[edge as usize]).flat_map(|edge| [edge.source, edge.target]) {
            nodes[end as usize] = true;
        }
        edges = (0..)
            .zip(&graph.edges)
            .filter(|&(number, edge)| {
                details.has_edge(number) && (nodes[edge.source as usize] || nodes[edge.target as usize])
            })
            .map(|(number, _)| number)
            .collect();
    }
    let drawn = edges.into_iter().filter(|&edge| !graph.edges[edge as usize].invisible);
    let nodes: Vec<u32> = (0..).zip(nodes).filter(|(_, is_marked)| *is_marked).map(|(node, _)| node).collect();
    Reach::from_parts(Vec::new(), &nodes, drawn.map(|edge| (edge, Flow::MARKED)).collect::<FxHashMap<_, _>>(), details)
}
