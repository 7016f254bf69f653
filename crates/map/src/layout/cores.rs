//! The layout of Giot and Bourqui's "Fast Graph Drawing Algorithm Revealing Networks Cores".
//!
//! Connected nodes of equal coreness form a cluster, and the graph of clusters is clustered again.
//! Each cluster is then drawn, innermost first, by a method that suits its shape, and becomes a disc.

use rayon::prelude::*;

use super::{POINTS_PER_EDGE, Request, discs, force, spread};
use graphmaps_graph::analysis::components;
use graphmaps_graph::analysis::cores::Cores;
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::{Adjacency, Cluster, Clusters};
use graphmaps_graph::{Progress, Result};

/// No other node comes within twice this of a node.
const NODE_RADIUS: f64 = 0.5;
/// A cluster with more than this share of all possible edges is drawn on a circle.
const QUASI_CLIQUE: f64 = 0.8;
/// The discs move again when their overlaps are removed, so a rough force layout will do.
const FORCE_ROUNDS: usize = 25;

pub fn lay_out(request: &Request<'_>, clusters: &mut Clusters) -> Result<Vec<Point>> {
    let mut graph = request.adjacency.clone();
    let mut radii = vec![NODE_RADIUS; graph.len()];
    // For each level: the cluster of each element, and the element's offset in it.
    let mut levels: Vec<(Vec<u32>, Vec<Point>, Vec<f64>)> = Vec::new();
    while graph.len() > 1 {
        request.progress.advance(1.0 - 0.5f64.powi(levels.len() as i32))?;
        let partition = clusters_of(&graph);
        let members = partition.members();
        let draw = |cluster: u32| {
            let members = &members[cluster];
            let local = |node: u32| {
                (partition.group_of[node as usize] == cluster).then(|| members.partition_point(|&m| m < node) as u32)
            };
            let radii: Vec<f64> = members.iter().map(|&member| radii[member as usize]).collect();
            draw_cluster(&graph.induced(members, local), &radii, request.seed, &request.progress.silent())
        };
        let drawn = members.indices().into_par_iter().map(draw).collect::<Result<Vec<_>>>()?;
        let mut offsets = vec![Point::ZERO; graph.len()];
        for (members, (positions, _)) in members.rows().zip(&drawn) {
            for (&member, &position) in members.iter().zip(positions) {
                offsets[member as usize] = position;
            }
        }
        radii = drawn.iter().map(|(_, radius)| *radius).collect();
        // A cluster of one element has no border of its own for edges to bend on.
        let borders = drawn.iter().map(|(positions, radius)| if positions.len() > 1 { *radius } else { 0.0 }).collect();
        graph = partition.quotient(&graph);
        levels.push((partition.group_of, offsets, borders));
    }

    let mut centers = vec![Point::ZERO; graph.len()];
    let mut start = levels.iter().map(|(_, _, borders)| borders.len() as u32).sum::<u32>();
    let mut parents = vec![start.saturating_sub(1)];
    for (cluster_of, offsets, borders) in levels.iter().rev() {
        start -= borders.len() as u32;
        let discs = parents.iter().zip(&centers).zip(borders).rev();
        clusters.all.extend(discs.map(|((&parent, &center), border)| Cluster {
            parent,
            center,
            radius: border * POINTS_PER_EDGE,
        }));
        centers = cluster_of
            .iter()
            .zip(offsets)
            .map(|(&cluster, &offset)| centers[cluster as usize] + offset * POINTS_PER_EDGE)
            .collect();
        parents = cluster_of.iter().map(|cluster| start + cluster).collect();
    }
    clusters.all.reverse();
    clusters.of_node = if levels.is_empty() { Vec::new() } else { parents };
    Ok(centers)
}

/// The connected groups of equal coreness. These merge something as long as there is an edge;
/// after that, all components form one group.
fn clusters_of(graph: &Adjacency) -> Partition {
    let coreness = Cores::of(graph).coreness;
    let alike = graph.pairs().filter(|&(a, b)| coreness[a as usize] == coreness[b as usize]);
    let partition = components::of_pairs(graph.len(), alike);
    if partition.count < graph.len() { partition } else { Partition::from_labels(vec![0; graph.len()]) }
}

/// Positions round the origin for discs with these `radii`, and the radius of the disc that holds them.
fn draw_cluster(graph: &Adjacency, radii: &[f64], seed: u64, progress: &Progress) -> Result<(Vec<Point>, f64)> {
    let (nodes, edges) = (graph.len(), graph.items.len() / 2);
    let mut positions = if nodes == 1 {
        return Ok((vec![Point::ZERO], radii[0]));
    } else if edges == 0 {
        let largest = (0..nodes).max_by(|&a, &b| radii[a].total_cmp(&radii[b])).unwrap_or(0) as u32;
        discs::rings(&Adjacency::from_pairs(nodes, graph.indices().map(|node| (largest, node))), radii)
    } else if edges + 1 == nodes {
        discs::rings(graph, radii)
    } else if edges as f64 > QUASI_CLIQUE * (nodes * (nodes - 1) / 2) as f64 {
        discs::circle(radii)
    } else {
        let mut positions = force::with_rounds(graph, FORCE_ROUNDS, seed, progress)?;
        spread::even_out(&mut positions, progress)?;
        discs::separate(&mut positions, radii);
        positions
    };
    let extents = positions.iter().zip(radii).map(|(&position, &radius)| Rect::at(position).inflated(radius));
    let center = extents.fold(Rect::EMPTY, Rect::union).center();
    for position in &mut positions {
        *position = *position - center;
    }
    let radius = positions.iter().zip(radii).map(|(position, radius)| position.length() + radius).fold(0.0, f64::max);
    Ok((positions, radius + NODE_RADIUS / 2.0))
}
