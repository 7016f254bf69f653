//! Node positions: one file for each method, and the packing and spreading that all share.

mod atlas;
mod auto;
mod body_tree;
mod border;
mod boxes;
mod by_component;
mod coarsen;
mod component;
mod cores;
mod discs;
mod distances;
mod force;
mod given;
mod incremental;
mod islands;
mod layered;
mod pack;
mod pivot_mds;
mod previous;
mod repulsion;
mod ribbon;
mod shape;
mod spread;
mod stress;
mod unfold;

pub use boxes::plain;
pub use previous::PreviousLayout;
pub use shape::Shape;

use crate::diagram::{self, Diagram};
use crate::figure;
use graphmaps_graph::analysis::communities::Communities;
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::graph::{Adjacency, Clusters, Groups};
use graphmaps_graph::names::Named;
use graphmaps_graph::{Graph, Progress, Result};

/// How nodes get their positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Layout {
    /// The file's positions if it has any, or else the method that suits the graph.
    #[default]
    Auto,
    /// The file's positions. Nodes without one are placed among the others.
    Given,
    /// Springs and repulsion.
    Force,
    /// Distances on the map follow distances in the graph. Suits meshes and networks of roads.
    Stress,
    /// Rows in which edges point one way, with real boxes if the file describes them. Suits small dependency graphs.
    Layered,
    /// Nested discs of nodes with equal coreness.
    Cores,
    /// Near means linked, and each community is one piece of land. Suits social networks and large dependency graphs.
    Atlas,
}

impl Named for Layout {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("auto", Self::Auto),
        ("given", Self::Given),
        ("force", Self::Force),
        ("stress", Self::Stress),
        ("layered", Self::Layered),
        ("cores", Self::Cores),
        ("atlas", Self::Atlas),
    ];
}

impl std::fmt::Display for Layout {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name())
    }
}

/// Positions are in points, with an edge about an inch long, as Graphviz expects.
const POINTS_PER_EDGE: f64 = 72.0;

/// How far rows may be stretched to fill the window. They lose nothing by it, and their labels gain room.
const LAYERED_STRETCH: f64 = 6.0;

pub struct Request<'a> {
    pub graph: &'a Graph,
    pub adjacency: &'a Adjacency,
    /// The connected ones.
    pub components: &'a Partition,
    pub method: Layout,
    /// Whether to even out the density. By default only `atlas`, `force` and `stress` are spread.
    pub spread: Option<bool>,
    /// The graph's shape and its communities, if they are known already.
    pub shape: Option<Shape>,
    pub communities: Option<&'a Communities>,
    /// Groups that `atlas` keeps together in their place.
    pub groups: Option<&'a Groups>,
    /// A previous drawing, whose nodes stay where they are.
    pub previous: Option<&'a PreviousLayout<'a>>,
    pub seed: u64,
    pub progress: &'a Progress,
}

pub struct Drawing {
    /// Never `Auto`.
    pub method: Layout,
    pub positions: Vec<Point>,
    /// Whether the nodes form lines, which any push would break.
    pub is_thin: bool,
    /// The axis along which edges point, if the drawing has one.
    pub flow: Option<Point>,
    /// Empty but for the `cores` layout.
    pub clusters: Clusters,
    /// The boxes and curves that go with the positions, if there are any.
    pub diagram: Option<Diagram>,
}

pub fn lay_out(request: &Request<'_>) -> Result<Drawing> {
    request.progress.begin("Laying out")?;
    for note in figure::ignored::notes(request.graph) {
        request.progress.note(note);
    }
    if let Some(previous) = request.previous {
        return incremental::lay_out(request, previous);
    }
    let (method, diagram) = match request.method {
        Layout::Auto => auto::choose(request)?,
        method => (method, diagram_for(request, method)?),
    };
    let mut clusters = Clusters::default();
    let mut positions = match method {
        _ if let Some(diagram) = &diagram => diagram.positions(),
        Layout::Given => given::positions(request)?,
        Layout::Cores => cores::lay_out(request, &mut clusters)?,
        _ => by_component::lay_out(request, method)?,
    };
    if method == Layout::Layered && diagram.is_none() {
        spread::stretch_to(&mut positions, WINDOW.x / WINDOW.y, LAYERED_STRETCH);
    }
    if request.spread == Some(true) && matches!(method, Layout::Given | Layout::Layered) {
        spread::even_out(&mut positions, request.progress)?;
    }
    let flow = match method {
        Layout::Layered => Some(layered::flow(request.graph)),
        Layout::Given => given::flow(request.graph, &positions),
        _ => None,
    };
    let is_thin = matches!(method, Layout::Stress | Layout::Force)
        && shape::is_mostly_thin(request.adjacency, request.components);
    Ok(Drawing { method, positions, is_thin, flow, clusters, diagram })
}

/// Spreading would move the boxes off their curves.
fn diagram_for(request: &Request<'_>, method: Layout) -> Result<Option<Diagram>> {
    let Request { graph, spread, seed, progress, .. } = *request;
    match method {
        _ if spread == Some(true) => Ok(None),
        Layout::Given => Ok(diagram::given::read(graph, progress)),
        Layout::Layered => {
            let Some(wanted) = auto::wanted_diagram(graph) else { return Ok(None) };
            let diagram = boxes::lay_out(graph, wanted, seed, progress)?;
            Ok(diagram.inspect_err(|refusal| progress.note(format!("there is no diagram, as {refusal}"))).ok())
        }
        _ => Ok(None),
    }
}
