//! The chunks of *links*: all that selecting one of some nodes needs. That is what the file says of those nodes, their
//! edges with their routes, and enough of the other ends to draw and to list them.
//!
//! Three more chunks have the same form: all `edges` of a graph that shows them one by one, the `changes` of a diff, and
//! a `selection` that was published.

mod highlights;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde_json::Value;

use super::bends::Bends;
use super::chunk;
use super::columns::Integers;
use super::facts::FactTable;
use super::nodes::{NodeTable, PageNode};
use super::publisher::Publisher;
use super::single::{self, Single};
use super::start::Selected;
use crate::scene::labels::WIDEST_OF_HIDDEN;
use crate::scene::neighbours::Weights;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph;
use graphmaps_graph::{Result, change};
use graphmaps_map::diagram::MergedEdges;
use graphmaps_map::map::label::{Face, Label, WIDEST};

/// A node weighs as much as so many edges.
const NODE_WEIGHT: usize = 3;
/// An edge between two chunks is in both. In one file that costs more than reading a large chunk does.
const WEIGHT_IN_A_SITE: usize = 10_000;
const WEIGHT_IN_ONE_FILE: usize = 80_000;
/// A hub keeps only so many.
pub const MOST_EDGES: usize = 20_000;
/// So many of a node's edges can be drawn one by one. `highlight.js` picks among them.
const MOST_SINGLES: usize = 120;

/// The bits of an edge's kind. It is written from the end that comes first among the chunk's nodes.
const IS_DIRECTED: u8 = 1;
const IS_REVERSED: u8 = 2;
/// A loop has none, and nor has an edge that is merged into another.
const HAS_ROUTE: u8 = 4;

#[derive(Serialize)]
struct EdgeTable<'a> {
    /// Places among the chunk's nodes.
    firsts: Integers,
    seconds: Integers,
    kinds: Integers,
    bends: Bends,
    extras: Vec<EdgeExtras<'a>>,
}

#[derive(Serialize)]
struct EdgeExtras<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    single: Option<Box<Single>>,
    /// In the selection that was published.
    #[serde(skip_serializing_if = "Option::is_none")]
    role: Option<Value>,
}

#[derive(Serialize)]
struct Links<'a> {
    nodes: NodeTable,
    edges: EdgeTable<'a>,
    /// Of the first nodes.
    #[serde(skip_serializing_if = "Option::is_none")]
    facts: Option<FactTable<'a>>,
    /// What the card of the changes or of the selection says.
    #[serde(skip_serializing_if = "Option::is_none")]
    about: Option<Value>,
}

pub struct LinkWriter<'a> {
    publisher: &'a Publisher<'a>,
    merged: &'a MergedEdges,
    /// By edge, if all have been read at once. One that is merged into another has none.
    routes: Option<Vec<Vec<Point>>>,
}

/// For each chunk of links, the numbers of its nodes.
pub fn runs(publisher: &Publisher<'_>) -> Vec<Range<usize>> {
    let most = if publisher.sink.is_site() { WEIGHT_IN_A_SITE } else { WEIGHT_IN_ONE_FILE };
    let runs =
        chunk::runs(publisher.order, most, |&node| NODE_WEIGHT + publisher.details.incidence.edges_at(node).len());
    let numbers = |nodes: &[u32]| {
        let first = publisher.number(nodes[0]) as usize;
        first..first + nodes.len()
    };
    runs.into_iter().map(numbers).collect()
}

pub fn merged_edges(publisher: &Publisher<'_>) -> MergedEdges {
    // A diff's marks differ from edge to edge.
    if publisher.changes.is_some() { MergedEdges::default() } else { MergedEdges::of_graph(publisher.graph) }
}

/// Writes all the chunks, and returns their [`runs`].
pub fn write(publisher: &Publisher<'_>) -> Result<Vec<Range<usize>>> {
    let merged = &merged_edges(publisher);
    let all_edges = 0..publisher.graph.edge_count() as u32;
    let routes = publisher.map.some_routes_in(publisher.details, all_edges, |edge| merged.is_drawn(edge))?;
    let writer = LinkWriter { publisher, merged, routes: Some(routes) };
    writer.write_whole_highlights()?;
    let runs = runs(publisher);
    let done = AtomicUsize::new(0);
    publisher.add_each("links", &runs, |run| {
        // These chunks take the last 60% of the time.
        publisher.progress.advance(0.4 + 0.6 * done.fetch_add(1, Ordering::Relaxed) as f64 / runs.len() as f64)?;
        Ok((writer.of_nodes(&publisher.order[run.clone()])?, ()))
    })?;
    Ok(runs)
}

impl<'a> LinkWriter<'a> {
    /// For a few chunks. It reads only the routes that those need.
    pub fn new(publisher: &'a Publisher<'a>, merged: &'a MergedEdges) -> Self {
        Self { publisher, merged, routes: None }
    }

    /// Those of the chunks `edges`, `changes` and `selection` that the page has.
    pub fn write_whole_highlights(&self) -> Result<()> {
        let publisher = self.publisher;
        if publisher.summary.close_up.as_ref().is_some_and(|close_up| close_up.edges_from.is_some()) {
            let all = 0..publisher.graph.edge_count() as u32;
            let edges: Vec<u32> = all.filter(|&edge| publisher.is_drawn(edge)).collect();
            publisher.add("edges", &self.links(&self.rows(&[], &edges), &edges, &edges)?)?;
        }
        if let Some(changes) = publisher.changes {
            publisher.add("changes", &self.of_changes(changes)?)?;
        }
        if let Some(selected) = publisher.options.start.selected() {
            publisher.add("selection", &self.of_selected(selected)?)?;
        }
        Ok(())
    }

    pub fn encode_run(&self, run: Range<usize>) -> Result<String> {
        self.publisher.encode(&self.of_nodes(&self.publisher.order[run])?)
    }

    pub fn encode_selected(&self, selected: &Selected) -> Result<String> {
        self.publisher.encode(&self.of_selected(selected)?)
    }

    /// Those of `edges` that are not among the [`routes`](Self::routes).
    fn read_routes(&self, edges: &[u32]) -> Result<FxHashMap<u32, Vec<Point>>> {
        let mut routes = FxHashMap::default();
        if self.routes.is_none() {
            let map = self.publisher.map;
            let groups = map.by_chunk(edges.iter().copied().filter(|&edge| self.merged.is_drawn(edge)))?;
            let read: Vec<_> = groups.par_iter().map(|group| map.cached_routes_of(group)).collect::<Result<_>>()?;
            routes.extend(groups.into_iter().flatten().zip(read.into_iter().flatten()));
        }
        Ok(routes)
    }

    fn of_nodes(&self, nodes: &[u32]) -> Result<Links<'a>> {
        let publisher = self.publisher;
        let graph = self.publisher.graph;
        let mut edges = Vec::new();
        for &node in nodes {
            let mut own = publisher.details.incidence.edges_at(node).to_vec();
            if own.len() > MOST_EDGES {
                own.sort_by_key(|&edge| publisher.rank(graph.edges[edge as usize].other_end(node)));
            }
            edges.extend(own.into_iter().take(MOST_EDGES).filter(|&edge| publisher.is_drawn(edge)));
        }
        // The chunk's own nodes come first, and their numbers run without a gap.
        let own = publisher.number(nodes[0])..publisher.number(nodes[0]) + nodes.len() as u32;
        let pair = |&edge: &u32| {
            let [a, b] = self.ends(edge).map(|end| publisher.number(end)).map(|end| (!own.contains(&end), end));
            (a.min(b), a.max(b))
        };
        edges.sort_by_cached_key(|edge| (pair(edge), *edge));
        edges.dedup();
        let says_more = |twins: &&[u32]| publisher.details.close_up.content.says_more_than_a_route(graph, twins);
        let mut singles: Vec<u32> =
            edges.chunk_by(|a, b| pair(a) == pair(b)).filter(says_more).flatten().copied().collect();
        self.keep_those_drawn_singly(&mut singles, nodes);

        let mut rows = self.rows(nodes, &edges);
        for (row, &node) in rows.iter_mut().zip(nodes) {
            row.extras.id = Some(graph.ids.get(node)).filter(|&id| id != publisher.name(node));
            let has_note = row.extras.change.is_some() && publisher.options.has_attributes;
            row.extras.note = has_note.then(|| change::node_note(graph, node)).filter(|note| !note.is_empty());
        }
        Ok(Links { facts: Some(FactTable::new(publisher, nodes)), ..self.links(&rows, &edges, &singles)? })
    }

    fn ends(&self, edge: u32) -> [u32; 2] {
        let edge = self.publisher.graph.edges[edge as usize];
        [edge.source, edge.target]
    }

    /// Of `edges`, keeps those that are among the most important of one of the `nodes`.
    fn keep_those_drawn_singly(&self, edges: &mut Vec<u32>, nodes: &[u32]) {
        edges.sort_by_key(|&edge| self.ends(edge).map(|end| self.publisher.rank(end)).iter().sum::<u32>());
        let mut room: FxHashMap<u32, usize> = nodes.iter().map(|&node| (node, MOST_SINGLES)).collect();
        let mut take_room =
            |node: u32| room.get_mut(&node).is_some_and(|room| std::mem::replace(room, room.saturating_sub(1)) > 0);
        edges.retain(|&edge| {
            let [source, target] = self.ends(edge);
            self.merged.is_drawn(edge) && (take_room(source) | (source != target && take_room(target)))
        });
        edges.sort_unstable();
    }

    /// The `first` nodes, and then the other ends of `edges`, with near ones together.
    fn rows(&self, first: &[u32], edges: &[u32]) -> Vec<PageNode<'a>> {
        let known: FxHashSet<u32> = first.iter().copied().collect();
        let mut others: Vec<u32> =
            edges.iter().flat_map(|&edge| self.ends(edge)).filter(|end| !known.contains(end)).collect();
        others.sort_unstable_by_key(|&node| self.publisher.number(node));
        others.dedup();
        first.iter().chain(&others).map(|&node| self.row(node)).collect()
    }

    fn row(&self, node: u32) -> PageNode<'a> {
        let publisher = self.publisher;
        let label = Label::measure(publisher.details.caption(node, WIDEST_OF_HIDDEN), Face::Regular, WIDEST);
        let mut row = PageNode::new(publisher, node, label);
        row.extras.name = Some(publisher.name(node)).filter(|&name| name != row.label.text);
        row.extras.is_invisible = !publisher.is_visible(node);
        row.extras.change = publisher.changes.as_ref().and_then(|changes| changes.of_node(node)).map(|own| own as u8);
        row
    }

    /// Of `edges`, the `singles` are drawn one by one.
    fn links(&self, rows: &[PageNode<'_>], edges: &[u32], singles: &[u32]) -> Result<Links<'a>> {
        let publisher = self.publisher;
        let read = self.read_routes(edges)?;
        let places: FxHashMap<u32, u32> = rows.iter().map(|row| row.node).zip(0..).collect();
        let ends: Vec<[u32; 2]> = edges.iter().map(|&edge| self.ends(edge).map(|end| places[&end])).collect();
        let positions = rows.iter().map(|row| publisher.details.position(row.node));
        let mut bends = Bends::after(positions.collect(), publisher.points());
        let mut kinds = Integers::default();
        for (&edge, &[source, target]) in edges.iter().zip(&ends) {
            let bit = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
            let route =
                self.routes.as_ref().map(|all| &all[edge as usize]).or(read.get(&edge)).map_or(&[][..], Vec::as_slice);
            let is_directed = publisher.graph.edges[edge as usize].directed;
            kinds.push(
                bit(is_directed, IS_DIRECTED) | bit(source > target, IS_REVERSED) | bit(route.len() > 1, HAS_ROUTE),
            );
            match route {
                [_, own @ .., _] if source > target => bends.add(target as usize, own.iter().rev().copied()),
                [_, own @ .., _] => bends.add(source as usize, own.iter().copied()),
                _ => {}
            }
        }
        let edges = EdgeTable {
            firsts: Integers::steps(ends.iter().map(|&[source, target]| source.min(target))),
            seconds: Integers::steps(ends.iter().map(|&[source, target]| source.max(target))),
            kinds,
            bends,
            extras: self.extras(edges, singles),
        };
        Ok(Links { nodes: NodeTable::new(publisher, rows), edges, facts: None, about: None })
    }

    fn extras(&self, edges: &[u32], singles: &[u32]) -> Vec<EdgeExtras<'a>> {
        let Publisher { graph, options, .. } = *self.publisher;
        let singles: Vec<u32> = singles.iter().copied().filter(|&edge| self.merged.is_drawn(edge)).collect();
        let mut singles = single::all(self.publisher, &singles, self.merged);
        let labels = graph.edge_attributes.column_ignoring_case("label").filter(|_| options.has_attributes);
        let weights = Some(Weights::of(graph)).filter(|weights| weights.are_given() && options.has_attributes);
        let extras = |&edge: &u32| EdgeExtras {
            change: self.publisher.edge_change(edge),
            text: labels.and_then(|labels| labels.get(edge)).map(graph::title),
            weight: weights.map(|weights| weights.of_edge(edge)),
            single: singles.remove(&edge).map(Box::new),
            role: None,
        };
        edges.iter().map(extras).collect()
    }
}
