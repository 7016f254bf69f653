//! The chunks of nodes, and for each step the *directory* that lists all chunks with a place on the map.

use serde::Serialize;
use serde_json::json;

use super::chunk::{self, threshold};
use super::columns::{Integers, Palette};
use super::marks;
use super::nodes::{NodeTable, PageNode};
use super::publisher::Publisher;
use super::rails::Rails;
use super::{diagram, hints};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Rect;
use graphmaps_map::map::MapNode;
use graphmaps_map::style::edge_mixes;

#[derive(Serialize)]
struct Nodes {
    nodes: NodeTable,
    /// The innermost of each.
    regions: Integers,
    /// Of their labels, and the scales from which those show.
    sides: Integers,
    scales: Palette<f64>,
}

/// Writes the chunks of one step and their directory, which also lists the boxes of its chunks of `land`.
pub fn write(publisher: &Publisher<'_>, level: u8, land: &[Rect]) -> Result<()> {
    let map = publisher.map;
    let mut lists = vec![("land", land.to_vec())];
    if level <= publisher.summary.last_layer() {
        let directory = map.directory(level)?;
        let of_nodes = publisher.add_each(&format!("nodes-{level}"), &directory.nodes, |entry| {
            Ok((nodes(publisher, map.node_chunk(level, entry)?), entry.bounds))
        })?;
        let mixes =
            publisher.styled.changes_edges().then(|| edge_mixes(map, level, publisher.styled, publisher.progress));
        let mixes = mixes.transpose()?.unwrap_or_default();
        let of_rails = publisher.add_each(&format!("rails-{level}"), &directory.rails, |entry| {
            Ok((Rails::new(publisher, &map.rail_chunk(level, entry)?, &mixes), entry.bounds))
        })?;
        lists.extend([("nodes", of_nodes), ("rails", of_rails), ("hints", hints::write(publisher, level)?)]);
    }
    if level == 0 {
        lists.push(("diagram", diagram::write(publisher)?));
    }
    let lists: Vec<_> = lists.iter().map(|(kind, boxes)| (kind, listed(boxes, level))).collect();
    publisher.add(&format!("directory-{level}"), &json!({ "lists": lists }))
}

/// Rounded outward to the pixels of `level`, which shortens them.
fn listed(boxes: &[Rect], level: u8) -> Vec<[f64; 4]> {
    let factor = 2f64.powi(level.into());
    let rounded = |&rect: &Rect| {
        let [left, top, right, bottom] = chunk::bounds(rect).map(|side| side * factor);
        [left.floor(), top.floor(), right.ceil(), bottom.ceil()].map(|side| side / factor)
    };
    boxes.iter().map(rounded).collect()
}

fn nodes(publisher: &Publisher<'_>, mut nodes: Vec<MapNode>) -> Nodes {
    nodes.retain(|node| !node.style.invisible);
    nodes.sort_by_key(|node| publisher.number(node.id));
    let row = |node: &MapNode| {
        let bounds = publisher.details.close_up.bounds_of(node.id).filter(|_| publisher.styled.sizes.is_none());
        let mut row = PageNode::new(publisher, node.id, node.label.clone());
        row.extras.id = Some(publisher.graph.ids.get(node.id)).filter(|&id| id != row.label.text);
        row.extras.opens_from = bounds.map(|bounds| threshold(bounds.from_scale));
        row.extras.figure = bounds.map(|_| marks::of_loose_node(publisher, node.id));
        row
    };
    Nodes {
        nodes: NodeTable::new(publisher, &nodes.iter().map(row).collect::<Vec<_>>()),
        regions: Integers::steps(nodes.iter().map(|node| publisher.details.innermost_region(node.id))),
        sides: nodes.iter().map(|node| node.label.side.0).collect(),
        scales: Palette::of(nodes.iter().map(|node| node.label.from_scale.to_bits()), |&bits| {
            threshold(f32::from_bits(bits))
        }),
    }
}
