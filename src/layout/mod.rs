//! Node positions: one file for each method, and the packing and spreading that all share.

mod auto;
mod border;
mod coarsen;
mod cores;
mod discs;
mod distances;
mod force;
mod given;
mod layered;
mod pack;
mod pivot_mds;
mod repulsion;
mod spread;
mod stress;
mod unfold;

use rayon::prelude::*;

use crate::analysis::partition::Partition;
use crate::geometry::Point;
use crate::graph::{Adjacency, Clusters, Csr};
use crate::{Graph, Progress, Result};

/// How nodes get their positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Layout {
    /// The file's positions if it has any, or else the method that suits the graph.
    #[default]
    Auto,
    /// The file's positions. Nodes without one are placed among the others.
    Given,
    /// Springs and repulsion, which bring out communities.
    Force,
    /// Distances on the map follow distances in the graph. Suits meshes and networks of roads.
    Stress,
    /// Rows in which edges point one way. Suits small dependency graphs.
    Layered,
    /// Nested discs of nodes with equal coreness.
    Cores,
}

impl std::fmt::Display for Layout {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        clap::ValueEnum::to_possible_value(self).map_or(Ok(()), |value| out.write_str(value.get_name()))
    }
}

/// How the note starts that says what `auto` chose.
pub(crate) const CHOICE_NOTE: &str = "layout: ";

/// Positions are in points, with an edge about an inch long, as Graphviz expects.
const POINTS_PER_EDGE: f64 = 72.0;

/// How far a layout may be stretched to fill the window. Communities should stay round, while rows lose nothing.
const FORCE_STRETCH: f64 = 1.35;
const LAYERED_STRETCH: f64 = 2.5;

pub(crate) struct Request<'a> {
    pub graph: &'a Graph,
    pub adjacency: &'a Adjacency,
    pub method: Layout,
    /// Whether to even out the density. By default only `force` and `stress` are spread.
    pub spread: Option<bool>,
    /// Nodes, most important first. The first get room for their labels when the layout is spread.
    pub order: &'a [u32],
    pub seed: u64,
    pub progress: &'a Progress,
}

pub(crate) struct Drawing {
    /// Never `Auto`.
    pub method: Layout,
    pub positions: Vec<Point>,
    /// Empty but for the `cores` layout.
    pub clusters: Clusters,
}

/// One connected component, with its nodes numbered from 0.
struct Component<'a> {
    /// The nodes' numbers in the whole graph, rising.
    members: &'a [u32],
    adjacency: Adjacency,
    seed: u64,
    progress: Progress,
}

pub(crate) fn lay_out(request: &Request<'_>) -> Result<Drawing> {
    request.progress.begin("Laying out")?;
    let method = if request.method == Layout::Auto { auto::choose(request) } else { request.method };
    let mut clusters = Clusters::default();
    let mut positions = match method {
        Layout::Given => given::positions(request)?,
        Layout::Cores => cores::lay_out(request, &mut clusters)?,
        _ => by_component(request, method)?,
    };
    if method == Layout::Layered {
        spread::stretch_to_window(&mut positions, LAYERED_STRETCH);
    }
    if request.spread == Some(true) && matches!(method, Layout::Given | Layout::Layered) {
        spread::even_out(&mut positions, request.order, request.progress)?;
    }
    Ok(Drawing { method, positions, clusters })
}

/// Lays out each component by `method`, and packs them.
fn by_component(request: &Request<'_>, method: Layout) -> Result<Vec<Point>> {
    let Request { graph, adjacency, .. } = *request;
    let partition = Partition::connected(adjacency.len(), adjacency.pairs());
    let members = partition.members();
    let mut local = vec![0; adjacency.len()];
    members.rows().for_each(|row| row.iter().zip(0..).for_each(|(&node, number)| local[node as usize] = number));
    let component_of = |node: u32| partition.group_of[node as usize];
    let edges = Csr::group(partition.count, graph.edges.iter().map(|edge| component_of(edge.source)).zip(0u32..));
    let orders =
        Csr::group(partition.count, request.order.iter().map(|&node| (component_of(node), local[node as usize])));
    let lengths = graph.positive_edge_numbers(&["len", "length", "distance"]).filter(|_| method == Layout::Stress);
    let spread = request.spread != Some(false) && method != Layout::Layered;
    let largest = members.indices().max_by_key(|&index| members[index].len());

    let draw = |index: u32| -> Result<pack::Piece> {
        let component = Component {
            members: &members[index],
            adjacency: adjacency.induced(&members[index], |node| Some(local[node as usize])),
            seed: request.seed,
            progress: if Some(index) == largest { request.progress.clone() } else { request.progress.silent() },
        };
        let local_edges = edges[index].iter().map(|&number| {
            let edge = graph.edges[number as usize];
            (number as usize, local[edge.source as usize], local[edge.target as usize])
        });
        let mut positions = match method {
            _ if component.members.len() == 1 => vec![Point::ZERO],
            Layout::Layered => layered::lay_out(graph, &component, local_edges.map(|(_, a, b)| (a, b)).collect())?,
            Layout::Stress => {
                let given =
                    lengths.as_ref().map(|lengths| local_edges.filter_map(|(edge, a, b)| Some((a, b, lengths[edge]?))));
                level(stress::lay_out(
                    &component,
                    given.map(|given| distances::lengths(&component.adjacency, given)).as_deref(),
                )?)
            }
            _ => level(force::lay_out(&component.adjacency, component.seed, &component.progress)?),
        };
        // Given lengths would be lost, so they are spread only on request.
        if spread && (lengths.is_none() || request.spread.is_some()) {
            let leaders = if Some(index) == largest && method == Layout::Force { &orders[index] } else { &[] };
            if method == Layout::Force {
                spread::pull_in_rim(&mut positions);
            }
            spread::even_out(&mut positions, leaders, &component.progress)?;
            if method == Layout::Force && Some(index) == largest {
                spread::stretch_to_window(&mut positions, FORCE_STRETCH);
            }
            spread::to_unit_density(&mut positions);
        }
        Ok(pack::Piece { positions, adjacency: component.adjacency })
    };
    let mut pieces = members.indices().into_par_iter().map(draw).collect::<Result<Vec<_>>>()?;
    pack::arrange(&mut pieces, request.progress)?;
    let position = |node: u32| pieces[component_of(node) as usize].positions[local[node as usize] as usize];
    Ok(adjacency.indices().map(|node| position(node) * POINTS_PER_EDGE).collect())
}

/// Centres `positions` and turns them so that they are widest from left to right, as windows are.
fn level(mut positions: Vec<Point>) -> Vec<Point> {
    let center = Point::mean(positions.iter().copied());
    // Doubling the angles makes opposite offsets add up.
    let doubled = Point::mean(positions.iter().map(|&p| (p - center).rotated(p - center)));
    let turn = Point::polar(1.0, -doubled.y.atan2(doubled.x) / 2.0);
    positions.iter_mut().for_each(|p| *p = (*p - center).rotated(turn));
    positions
}
