//! Telling chains and meshes from other graphs.

use super::{border, ribbon};
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::analysis::traversal::BreadthFirst;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::thresholds::MESH_MIN_NODES;

/// That of a graph's largest component.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// Far longer than wide.
    Thin,
    MeshWithShortBorder,
    /// Or a network of roads.
    Mesh,
    Other,
}

impl Shape {
    pub fn of(graph: &Adjacency, components: &Partition) -> Self {
        let largest = &largest_component(graph, components);
        if ribbon::is_thin(largest) {
            Self::Thin
        } else if border::short_border(largest).is_some() {
            Self::MeshWithShortBorder
        } else if is_mesh(largest) {
            Self::Mesh
        } else {
            Self::Other
        }
    }

    pub fn is_like_a_mesh(self) -> bool {
        self != Self::Other
    }
}

/// Whether the largest component is long and thin, and holds most of the nodes.
pub fn is_mostly_thin(graph: &Adjacency, components: &Partition) -> bool {
    let largest = largest_component(graph, components);
    2 * largest.len() > graph.len() && ribbon::is_thin(&largest)
}

fn largest_component(graph: &Adjacency, components: &Partition) -> Adjacency {
    let members = components.members();
    let local = components.numbers_within();
    let largest = members.rows().max_by_key(|members| members.len()).unwrap_or_default();
    graph.induced(largest, |node| Some(local[node as usize]))
}

/// No hubs, and paths about as long as in a square grid of the same size.
fn is_mesh(graph: &Adjacency) -> bool {
    if graph.len() < MESH_MIN_NODES {
        return false;
    }
    let degrees = graph.rows().map(|row| row.len() as f64);
    let (sum, squares) = degrees.fold((0.0, 0.0), |(sum, squares), degree| (sum + degree, squares + degree * degree));
    let nodes = graph.len() as f64;
    if squares * nodes >= 1.6 * sum * sum {
        return false;
    }
    let mut search = BreadthFirst::new(graph.len());
    let (far, _) = search.run(graph, 0).farthest();
    let diameter = f64::from(search.run(graph, far).farthest().1);
    let is_tree_like = sum < 2.1 * nodes && diameter < nodes / 4.0;
    diameter > 0.4 * nodes.sqrt().max(3.0 * nodes.log2()) && !is_tree_like
}
