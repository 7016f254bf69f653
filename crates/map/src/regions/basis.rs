//! Choosing what regions are made of.

use super::{
    Draft, Inherited, Regions, along_curve, from_communities, from_file, from_paths, grid, note_none_together,
    outermost,
};
use crate::layout::Shape;
use crate::map::geography::DEEPEST;
use graphmaps_graph::analysis::communities::Communities;
use graphmaps_graph::analysis::structure::Structure;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::{Adjacency, Groups, WHOLE};
use graphmaps_graph::thresholds::{COMMUNITY_REGIONS_MIN_NODES, REGIONS_MIN_NODES};
use graphmaps_graph::{Error, Graph, Progress, Result};

/// `auto` takes the file's groups if those of this many nodes or more hold this share of all nodes.
const LEAST_TELLING_GROUP: usize = 5;
const LEAST_COVERED: f64 = 0.5;
/// It does not take them if more than this share of the nodes has no link.
const MOST_LONE: f64 = 0.5;
/// A group with more than this share of the nodes tells none apart.
const MOST_IN_ONE_GROUP: f64 = 0.95;
/// Communities are clear if their modularity is this many times a random graph's, which reaches 1.2 by chance.
/// Below the first bound they are weak in any case, and from the second on they are clear.
const LEAST_TIMES_CHANCE: f64 = 1.5;
const MODULARITY_BOUNDS: [f64; 2] = [0.2, 0.75];
/// Along the curve, nodes of a group that lies together mostly follow each other. One in which fewer do, beyond
/// chance, is not worth drawing to find out.
const LEAST_FOLLOWING: f64 = 0.3;

pub struct Basis<'a> {
    made_of: Regions,
    /// Why `auto` chose it, if it did.
    reason: Option<&'static str>,
    /// Nothing for communities.
    pub groups: Option<Groups>,
    /// Those of a previous map, if they are made of the same.
    inherited: Option<&'a Inherited<'a>>,
}

impl<'a> Basis<'a> {
    /// Nothing if the map is to have no regions. `auto` takes what the `inherited` ones are made of.
    pub fn choose(
        wanted: &Regions,
        inherited: Option<&'a Inherited<'a>>,
        graph: &Graph,
        structure: &Structure,
        shape: Shape,
        progress: &Progress,
    ) -> Result<Option<Self>> {
        let afresh = |wanted: &Regions| Self::afresh(wanted, graph, structure, shape, progress);
        let as_before = inherited.filter(|_| *wanted == Regions::Auto).and_then(|old| afresh(&old.made_of).ok()?);
        let basis = match as_before {
            Some(basis) => Some(Self { reason: Some(Inherited::REASON), ..basis }),
            None => afresh(wanted)?,
        };
        Ok(basis.map(|basis| Self { inherited: inherited.filter(|old| old.made_of == basis.made_of), ..basis }))
    }

    fn afresh(
        wanted: &Regions,
        graph: &Graph,
        structure: &Structure,
        shape: Shape,
        progress: &Progress,
    ) -> Result<Option<Self>> {
        let (groups, lack) = match wanted {
            Regions::Auto => return Ok(Self::auto(graph, structure, shape, progress)),
            Regions::None => return Ok(None),
            Regions::Community => {
                return Ok(Some(Self { made_of: wanted.clone(), reason: None, groups: None, inherited: None }));
            }
            Regions::Cluster => (from_file::clusters(graph), "the file has no clusters or groups"),
            Regions::Path => (from_paths::folders(graph), "no folder or package in the labels tells nodes apart"),
            Regions::Attribute(name) => (from_file::by_attribute(graph, name), "no node has that attribute"),
        };
        let groups = groups.ok_or_else(|| Error::Request(format!("cannot make regions by `{wanted}`: {lack}")))?;
        let groups = Some(for_the_first_view(drawable(groups, graph), graph, structure));
        Ok(Some(Self { made_of: wanted.clone(), reason: None, groups, inherited: None }))
    }

    fn auto(graph: &Graph, structure: &Structure, shape: Shape, progress: &Progress) -> Option<Self> {
        let chosen = |made_of, reason, groups| Some(Self { made_of, reason: Some(reason), groups, inherited: None });
        let telling = |groups: Option<Groups>| {
            let groups = Some(drawable(groups?, graph)).filter(are_telling)?;
            Some(for_the_first_view(groups, graph, structure))
        };
        // Groups would give their lone nodes as much land as the others.
        let lone = structure.adjacency.rows().filter(|row| row.is_empty()).count();
        let is_crowded_by_lone_nodes = lone as f64 > MOST_LONE * graph.node_count() as f64 && graph.edge_count() > 0;
        if graph.node_count() >= REGIONS_MIN_NODES && !is_crowded_by_lone_nodes {
            if let Some(groups) = telling(from_file::clusters(graph)) {
                return chosen(Regions::Cluster, "the file puts its nodes in groups", Some(groups));
            }
            if let Some(groups) = telling(from_paths::folders(graph)) {
                return chosen(Regions::Path, "the labels name folders or packages", Some(groups));
            }
        }
        let reason = if graph.node_count() < COMMUNITY_REGIONS_MIN_NODES {
            "the graph is small"
        } else if shape.is_like_a_mesh() {
            "the graph is like a mesh or a network of roads"
        } else if !are_clear(&structure.communities, &structure.adjacency) {
            "the graph's communities are weak"
        } else {
            return chosen(Regions::Community, "the graph has clear ones", None);
        };
        progress.note_choice(format!("regions: none, as {reason}"));
        None
    }

    /// Whether the user named groups, which a layout that is free to should then keep together.
    pub fn has_wanted_groups(&self) -> bool {
        self.groups.is_some() && self.reason.is_none()
    }

    /// The groups that could be regions, if any. `positions` are by node, in layer 0's tile.
    pub fn draft(
        self,
        graph: &Graph,
        structure: &Structure,
        positions: &[Point],
        progress: &Progress,
    ) -> Option<Draft<'a>> {
        let order = along_curve(positions);
        let mut groups = self.groups.unwrap_or_else(|| match self.inherited {
            Some(old) => drawable(old.groups(graph, positions), graph),
            None => from_communities::groups(structure, &order),
        });
        drop_scattered(&mut groups, &order);
        outermost::gather(&mut groups, &structure.adjacency, Some(&order));
        drop_too_deep(&mut groups);
        if groups.nesting.proper().is_empty() {
            note_none_together(&self.made_of, self.reason, progress);
            return None;
        }
        Some(Draft { made_of: self.made_of, reason: self.reason, groups, inherited: self.inherited })
    }
}

/// `groups` without invisible nodes, and without groups that are too small or too deep to draw.
fn drawable(mut groups: Groups, graph: &Graph) -> Groups {
    for (group, style) in groups.of_node.iter_mut().zip(&graph.styles) {
        if style.invisible {
            *group = WHOLE;
        }
    }
    let sizes = groups.sizes();
    let least = grid::least_nodes(graph.node_count());
    groups.retain(|group| sizes[group as usize] >= least);
    drop_too_deep(&mut groups);
    groups
}

fn drop_too_deep(groups: &mut Groups) {
    let nesting = groups.nesting.clone();
    groups.retain(|group| nesting.depth(group) <= DEEPEST);
}

fn for_the_first_view(mut groups: Groups, graph: &Graph, structure: &Structure) -> Groups {
    outermost::add_the_rest(&mut groups, graph);
    outermost::gather(&mut groups, &structure.adjacency, None);
    drawable(groups, graph)
}

fn are_telling(groups: &Groups) -> bool {
    let sizes = groups.sizes();
    let nodes = groups.of_node.len() as f64;
    let is_telling = |group: u32| {
        sizes[group as usize] >= LEAST_TELLING_GROUP && sizes[group as usize] as f64 <= MOST_IN_ONE_GROUP * nodes
    };
    let covered = groups.of_node.iter().filter(|&&group| groups.nesting.lineage(group).any(is_telling)).count();
    covered as f64 >= LEAST_COVERED * nodes && groups.nesting.proper().filter(|&group| is_telling(group)).count() >= 2
}

/// Whether `communities` are better than those of a random graph with the same degrees.
///
/// The random graph's modularity is from "Partitioning and modularity of graphs with arbitrary degree distribution"
/// by Reichardt and Bornholdt. It holds for sparse graphs only roughly.
fn are_clear(communities: &Communities, adjacency: &Adjacency) -> bool {
    const FACTOR: f64 = 0.97;
    let roots: f64 = adjacency.rows().map(|row| (row.len() as f64).sqrt()).sum();
    let by_chance = FACTOR * roots / adjacency.items.len().max(1) as f64;
    communities.modularity >= (LEAST_TIMES_CHANCE * by_chance).clamp(MODULARITY_BOUNDS[0], MODULARITY_BOUNDS[1])
}

fn drop_scattered(groups: &mut Groups, order: &[u32]) {
    let nesting = groups.nesting.clone();
    let sizes = groups.sizes();
    let group_of = |node: u32| groups.of_node[node as usize];
    let following = nesting.counts(order.windows(2).map(|pair| nesting.common(group_of(pair[0]), group_of(pair[1]))));
    groups.retain(|group| {
        let pairs = (sizes[group as usize] - 1) as f64;
        let by_chance = pairs * pairs / order.len() as f64;
        following[group as usize] as f64 - by_chance >= LEAST_FOLLOWING * (pairs - by_chance).floor()
    });
}
