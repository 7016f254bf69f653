//! The chunks of *links*: all that selecting one of some nodes needs. That is what the file says of those nodes, their
//! edges with their routes, and enough of the other ends to draw and to list them.
//!
//! Two more chunks have the same form: all `edges` of a graph that shows them one by one, and the `changes` of a diff.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::bends::Bends;
use super::chunk::{self, is_default};
use super::layers::{PageLabel, PageNode};
use super::publisher::Publisher;
use super::single::{self, Single};
use crate::scene::changes::Changes;
use crate::scene::foreground::MOST_LINKS;
use crate::scene::labels::WIDEST_OF_HIDDEN;
use crate::scene::{neighbours, notes};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::{self, package};
use graphmaps_graph::{Result, change};
use graphmaps_map::diagram::MergedEdges;
use graphmaps_map::map::close_up::Item;
use graphmaps_map::map::label::{Face, Label, WIDEST, WIDEST_GROWN};

/// A node weighs as much as so many edges.
const NODE_WEIGHT: usize = 3;
/// An edge between two chunks is in both. In one file that costs more than reading a large chunk does.
const WEIGHT_IN_A_SITE: usize = 5_000;
const WEIGHT_IN_ONE_FILE: usize = 80_000;
/// A hub keeps only so many, which is over a megabyte.
const MOST_EDGES: usize = 20_000;
/// So many of a node's edges can be drawn one by one. `highlight.js` picks among them.
const MOST_SINGLES: usize = 120;
/// In bytes, of an edge's label in a list.
const LONGEST_REMARK: usize = 24;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Facts<'a> {
    id: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    edges: usize,
    #[serde(skip_serializing_if = "is_default")]
    lacks_edges: bool,
    /// If it has many neighbours, the numbers of those whose edges are drawn in full.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    foremost: Vec<u32>,
    label: PageLabel,
    regions: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    readable_from: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    attributes: Vec<(&'a str, &'a str)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tooltip: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PageEdge<'a> {
    /// Places among the chunk's nodes.
    ends: [usize; 2],
    #[serde(skip_serializing_if = "is_default")]
    is_directed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<u8>,
    /// Its [`Bends`]. A loop has no route, and nor has an edge that is merged into another.
    #[serde(skip_serializing_if = "Option::is_none")]
    route: Option<Vec<i64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    single: Option<Box<Single>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Links<'a> {
    points: Vec<i64>,
    nodes: Vec<PageNode<'a>>,
    edges: Vec<PageEdge<'a>>,
    region_names: BTreeMap<u32, &'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    compared: Option<&'a str>,
}

struct LinkWriter<'a> {
    publisher: &'a Publisher<'a>,
    merged: MergedEdges,
    /// By edge. One that is merged into another has none.
    routes: Vec<Vec<Point>>,
}

/// Returns the number of the first node in each chunk of links.
pub fn write(publisher: &Publisher<'_>) -> Result<Vec<u32>> {
    let details = publisher.details;
    let graph = publisher.graph;
    // A diff's marks differ from edge to edge.
    let merged = if publisher.changes.is_some() { MergedEdges::default() } else { MergedEdges::of_graph(graph) };
    let routes = publisher.map.some_routes_in(details, 0..graph.edge_count() as u32, |edge| merged.is_drawn(edge))?;
    let writer = LinkWriter { publisher, merged, routes };
    if publisher.summary.close_up.as_ref().is_some_and(|close_up| close_up.edges_from.is_some()) {
        let edges: Vec<u32> = (0..graph.edge_count() as u32).filter(|&edge| writer.is_drawn(edge)).collect();
        publisher.add("edges", &writer.links(&[], &edges, &edges))?;
    }
    if let Some(changes) = &publisher.changes {
        publisher.add("changes", &writer.of_changes(changes))?;
    }
    let most = if publisher.sink.is_site() { WEIGHT_IN_A_SITE } else { WEIGHT_IN_ONE_FILE };
    let runs = chunk::runs(&publisher.order, most, |&node| NODE_WEIGHT + details.incidence.edges_at(node).len());
    let done = AtomicUsize::new(0);
    publisher.add_each("links", &runs, |nodes| {
        // These chunks take the last 60% of the time.
        publisher.progress.advance(0.4 + 0.6 * done.fetch_add(1, Ordering::Relaxed) as f64 / runs.len() as f64)?;
        Ok((writer.of_nodes(nodes), publisher.number(nodes[0])))
    })
}

impl<'a> LinkWriter<'a> {
    fn is_drawn(&self, edge: u32) -> bool {
        !self.publisher.graph.edges[edge as usize].invisible
    }

    fn of_nodes(&self, nodes: &[u32]) -> Links<'a> {
        let publisher = self.publisher;
        let graph = self.publisher.graph;
        let mut edges = Vec::new();
        for &node in nodes {
            let mut own = publisher.details.incidence.edges_at(node).to_vec();
            if own.len() > MOST_EDGES {
                own.sort_by_key(|&edge| publisher.rank(graph.edges[edge as usize].other_end(node)));
            }
            edges.extend(own.into_iter().take(MOST_EDGES).filter(|&edge| self.is_drawn(edge)));
        }
        let pair = |&edge: &u32| {
            let [a, b] = [graph.edges[edge as usize].source, graph.edges[edge as usize].target];
            let [a, b] = [a, b].map(|end| publisher.number(end));
            (a.min(b), a.max(b))
        };
        edges.sort_by_cached_key(|edge| (pair(edge), *edge));
        edges.dedup();
        let says_more = |twins: &&[u32]| publisher.details.close_up.content.says_more_than_a_route(graph, twins);
        let mut singles: Vec<u32> =
            edges.chunk_by(|a, b| pair(a) == pair(b)).filter(says_more).flatten().copied().collect();
        self.keep_those_drawn_singly(&mut singles, nodes);

        let mut links = self.links(nodes, &edges, &singles);
        for (own, &node) in links.nodes.iter_mut().zip(nodes) {
            let facts = self.facts(node);
            if let Some(geography) = publisher.geography {
                let names = facts.regions.iter().map(|&region| (region, geography.region(region).name.as_str()));
                links.region_names.extend(names);
            }
            own.facts = Some(facts);
        }
        links
    }

    /// Of `edges`, keeps those that are among the most important of one of the `nodes`.
    fn keep_those_drawn_singly(&self, edges: &mut Vec<u32>, nodes: &[u32]) {
        let ends = |edge: u32| {
            [self.publisher.graph.edges[edge as usize].source, self.publisher.graph.edges[edge as usize].target]
        };
        edges.sort_by_key(|&edge| ends(edge).map(|end| self.publisher.rank(end)).iter().sum::<u32>());
        let mut room: FxHashMap<u32, usize> = nodes.iter().map(|&node| (node, MOST_SINGLES)).collect();
        let mut take =
            |node: u32| room.get_mut(&node).is_some_and(|room| std::mem::replace(room, room.saturating_sub(1)) > 0);
        edges.retain(|&edge| {
            let [source, target] = ends(edge);
            self.merged.is_drawn(edge) && (take(source) | (source != target && take(target)))
        });
        edges.sort_unstable();
    }

    fn of_changes(&self, changes: &Changes) -> Links<'a> {
        let graph = self.publisher.graph;
        let brought_out = &changes.highlight.reach.by_rank;
        let edges: Vec<u32> = changes.edges.iter().map(|&(edge, _)| edge).collect();
        let mut links = Links { compared: change::compared(graph), ..self.links(brought_out, &edges, &[]) };
        for (own, &node) in links.nodes.iter_mut().zip(brought_out).filter(|_| self.publisher.options.has_attributes) {
            let note = Some(change::node_note(graph, node)).filter(|note| !note.is_empty());
            let note = note.or(graph.node_attributes.get(node, package::VERSION));
            own.note = note.map(|note| remark(note.strip_prefix("version ").unwrap_or(note)));
        }
        for other_end in &mut links.nodes[brought_out.len()..] {
            other_end.is_invisible = true;
        }
        links
    }

    /// The `first` nodes, the other ends of `edges`, and those edges, of which the `singles` are drawn one by one.
    fn links(&self, first: &[u32], edges: &[u32], singles: &[u32]) -> Links<'a> {
        let publisher = self.publisher;
        let graph = self.publisher.graph;
        let mut nodes = Vec::new();
        let mut node_places = FxHashMap::default();
        let ends = |edge: u32| [graph.edges[edge as usize].source, graph.edges[edge as usize].target];
        for node in first.iter().copied().chain(edges.iter().flat_map(|&edge| ends(edge))) {
            node_places.entry(node).or_insert_with(|| {
                nodes.push(node);
                nodes.len() - 1
            });
        }
        let mut bends = Bends::after(nodes.iter().map(|&node| publisher.details.position(node)).collect());
        let singles: Vec<u32> = singles.iter().copied().filter(|&edge| self.merged.is_drawn(edge)).collect();
        let mut singles = single::all(publisher, &singles, &self.merged);
        let labels = graph.edge_attributes.column_ignoring_case("label").filter(|_| publisher.options.has_attributes);
        let for_page = |&edge: &u32| PageEdge {
            ends: ends(edge).map(|end| node_places[&end]),
            is_directed: graph.edges[edge as usize].directed,
            change: publisher.edge_change(edge),
            route: match &self.routes[edge as usize][..] {
                [_, own @ .., _] => Some(bends.encode(node_places[&ends(edge)[0]], own)),
                _ => None,
            },
            text: labels.and_then(|labels| labels.get(edge)).map(remark),
            single: singles.remove(&edge).map(Box::new),
        };
        let edges = edges.iter().map(for_page).collect();
        let nodes = nodes.into_iter().map(|node| self.node(node)).collect();
        Links { points: publisher.packed(bends.points), nodes, edges, region_names: BTreeMap::new(), compared: None }
    }

    fn node(&self, node: u32) -> PageNode<'a> {
        let publisher = self.publisher;
        let label = Label::measure(publisher.details.caption(node, WIDEST_OF_HIDDEN), Face::Regular, WIDEST);
        PageNode {
            is_invisible: !publisher.is_visible(node),
            change: publisher.changes.as_ref().and_then(|changes| changes.of_node(node)).map(|change| change as u8),
            ..PageNode::new(publisher, node, PageLabel::unplaced(label))
        }
    }

    fn foremost(&self, node: u32) -> Vec<u32> {
        let details = self.publisher.details;
        let edges = Some(details.incidence.edges_at(node)).filter(|edges| edges.len() > MOST_LINKS);
        let edges: Vec<u32> = edges.into_iter().flatten().copied().filter(|&edge| self.is_drawn(edge)).collect();
        let mut strongest = neighbours::of_edges(details, &edges, |other| other != node);
        strongest.truncate(if strongest.len() > MOST_LINKS { MOST_LINKS } else { 0 });
        strongest.iter().map(|neighbour| self.publisher.number(neighbour.node)).collect()
    }

    fn facts(&self, node: u32) -> Facts<'a> {
        let Publisher { details, graph, summary, options, geography, .. } = *self.publisher;
        let id = graph.ids.get(node);
        let edges = details.incidence.edges_at(node).len();
        let innermost = geography.zip(details.region_of.get(node as usize));
        let mut regions: Vec<u32> = innermost.into_iter().flat_map(|(all, &own)| all.nesting.lineage(own)).collect();
        regions.reverse();
        let mut facts = Facts {
            id,
            text: graph.labels.get(node).filter(|&label| label != id && !label.trim().is_empty()),
            edges,
            lacks_edges: edges > MOST_EDGES,
            foremost: self.foremost(node),
            label: PageLabel::unplaced(Label::measure(details.caption(node, WIDEST), Face::Bold, WIDEST_GROWN)),
            regions,
            readable_from: summary.is_for_reading().then(|| details.close_up.scale_for_reading(node, summary, 0.0)),
            attributes: Vec::new(),
            link: None,
            tooltip: None,
        };
        if options.has_attributes {
            facts.attributes = graph.node_attributes.row(node).filter(|(name, _)| notes::is_for_people(name)).collect();
            facts.link = notes::link(graph, Item::Node(node)).map(|link| link.address().to_owned());
            facts.tooltip = notes::tooltip(graph, Item::Node(node)).filter(|note| Some(note.as_str()) != facts.text);
        }
        facts
    }
}

/// The start of `text`, for the end of a row in a list.
fn remark(text: &str) -> &str {
    let line = graph::title(text);
    &line[..line.floor_char_boundary(LONGEST_REMARK)]
}
