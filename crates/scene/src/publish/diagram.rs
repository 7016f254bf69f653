//! The chunks of a map's diagram: its nodes and edges by place, and the *paper*, which has its clusters and its title.

use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use super::chunk::{self, is_default};
use super::marks::{self, Brushes, PageMark};
use super::nodes::PageLabel;
use super::publisher::Publisher;
use crate::scene::close_up::diagram::{WIDEST_NAME, ground, ground_at, ground_of_node, sheet, stack};
use crate::scene::close_up::{Brush, Painter};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::hilbert_index;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::{self, Rgb, WHOLE};
use graphmaps_map::diagram::{ClusterBox, Diagram};
use graphmaps_map::figure::Figure;
use graphmaps_map::map::close_up::Item;
use graphmaps_map::map::label::{Face, Label};

const ITEMS_PER_CHUNK: usize = 1000;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct PageItem {
    /// Its place from the bottom up, among those of its kind.
    turn: u32,
    at: [f64; 2],
    bounds: [f64; 4],
    layer: u8,
    ends: Vec<u32>,
    marks: Vec<PageMark>,
    labels: Vec<PageMark>,
    #[serde(skip_serializing_if = "is_default")]
    is_directed: bool,
    #[serde(skip_serializing_if = "is_default")]
    is_vivid: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<u8>,
}

#[derive(Serialize)]
struct Items {
    items: Vec<PageItem>,
}

struct DiagramWriter<'a> {
    publisher: &'a Publisher<'a>,
    diagram: &'a Diagram,
    clusters: Vec<(u32, ClusterBox)>,
    /// By node.
    turns: Vec<u32>,
}

/// Returns the box of each chunk of nodes and edges.
pub fn write(publisher: &Publisher<'_>) -> Result<Vec<Rect>> {
    let close_up = &publisher.details.close_up;
    let units = publisher.summary.units;
    let Some(diagram) = close_up.diagram() else { return Ok(Vec::new()) };
    let mut stacked: Vec<u32> = (0..diagram.boxes.len() as u32).collect();
    stack(&Painter::with_details(&publisher.frames[0], publisher.details, 1.0), diagram, &mut stacked);
    let mut turns = vec![0; stacked.len()];
    for (node, turn) in stacked.into_iter().zip(0..) {
        turns[node as usize] = turn;
    }
    let writer = DiagramWriter { publisher, diagram, clusters: diagram.boxed_clusters().collect(), turns };
    publisher.add("paper", &writer.paper())?;

    let mut items: Vec<(Rect, Item)> = close_up.items().collect();
    items.par_sort_by_cached_key(|&(rect, item)| (hilbert_index(units.paper_to_world(rect).center()), item));
    publisher.add_each("diagram-0", &items.chunks(ITEMS_PER_CHUNK).collect::<Vec<_>>(), |items| {
        let bounds = items.iter().map(|&(rect, _)| units.paper_to_world(rect)).fold(Rect::EMPTY, Rect::union);
        let items = items.iter().map(|&(rect, item)| match item {
            Item::Node(node) => writer.node(node),
            Item::Edge(edge) => writer.edge(edge, rect),
        });
        Ok((Items { items: items.collect() }, bounds))
    })
}

impl DiagramWriter<'_> {
    fn place(&self, on_paper: Point) -> [f64; 2] {
        chunk::place(self.publisher.summary.units.to_world(on_paper.flipped()))
    }

    fn brushes_on(&self, ground: impl Fn(&Painter<'_>) -> Rgb) -> Brushes {
        marks::brushes(self.publisher, |painter, brush| Brush { ground: ground(painter), ..brush })
    }

    fn layer(&self, node: u32) -> u8 {
        self.publisher.details.places[node as usize].layer
    }

    fn node(&self, node: u32) -> PageItem {
        let publisher = self.publisher;
        let figure = publisher.details.close_up.figure(publisher.graph, node);
        let brushes = marks::brushes(publisher, |painter, brush| Brush {
            ground: ground_of_node(painter, node),
            tint: painter.tint(node),
            ..brush
        });
        PageItem {
            turn: self.turns[node as usize],
            at: self.place(self.diagram.boxes[node as usize].center()),
            bounds: marks::on_paper(figure.bounds),
            layer: self.layer(node),
            ends: vec![publisher.number(node)],
            marks: marks::painted(&figure.marks, Point::ZERO, &brushes),
            ..PageItem::default()
        }
    }

    fn edge(&self, edge: u32, bounds: Rect) -> PageItem {
        let publisher = self.publisher;
        let spline = &self.diagram.splines[edge as usize];
        let ends = publisher.graph.edges[edge as usize];
        let look = publisher.details.close_up.look(publisher.graph, edge);
        let brushes_at = |point: Point| self.brushes_on(|painter| ground_at(painter, &self.clusters, point));
        let origin = spline.curve.start();
        let mut labels = Vec::new();
        for (label, center) in look.labels.iter().zip(spline.labels) {
            if let Some((label, center)) = label.as_ref().zip(center) {
                labels.extend(marks::painted(&label.marks, center - origin, &brushes_at(center)));
            }
        }
        PageItem {
            turn: edge,
            at: self.place(origin),
            bounds: marks::on_paper(bounds.shifted(origin * -1.0)),
            layer: self.layer(ends.source).max(self.layer(ends.target)),
            ends: vec![publisher.number(ends.source), publisher.number(ends.target)],
            marks: marks::painted(
                &look.marks(&spline.curve),
                origin * -1.0,
                &brushes_at(spline.curve.bounds().center()),
            ),
            labels,
            is_directed: ends.directed,
            is_vivid: look.pen.color.is_some_and(Rgb::is_vivid),
            change: publisher.edge_change(edge),
        }
    }

    fn paper(&self) -> Value {
        let publisher = self.publisher;
        let close_up = &self.publisher.details.close_up;
        let origin = self.diagram.bounds().center();
        let title = |title: Option<&Figure>, group: u32| {
            let (title, cluster) = title.zip(self.diagram.clusters[group as usize])?;
            Some(marks::painted(
                &title.marks,
                cluster.title - origin,
                &self.brushes_on(|painter| ground(painter, group)),
            ))
        };
        let on_sheet = self.brushes_on(|painter| ground(painter, WHOLE));
        let cluster = |&(group, cluster): &(u32, ClusterBox)| {
            let look = &close_up.clusters[group as usize];
            // Where there is land, its names stand for the clusters from afar.
            let named =
                publisher.graph.groups.as_ref().filter(|_| look.title.is_some() && publisher.geography.is_none());
            let name = named.map(|groups| {
                let text = Face::Regular.cut_at_end(graph::title(&groups.names[group as usize]), WIDEST_NAME);
                PageLabel::unplaced(Label::new(text, Face::Regular))
            });
            json!({
                "bounds": marks::on_paper(cluster.rect.shifted(origin * -1.0)),
                "marks": marks::painted(&look.marks(cluster.rect), origin * -1.0, &on_sheet),
                "title": title(look.title.as_ref(), group).unwrap_or_default(),
                "name": name,
            })
        };
        let sheet = sheet(&Painter::with_details(&publisher.frames[0], publisher.details, 1.0), self.diagram);
        json!({
            "at": self.place(origin),
            "sheet": marks::painted(&sheet, origin * -1.0, &on_sheet),
            "clusters": self.clusters.iter().map(cluster).collect::<Vec<_>>(),
            "title": title(close_up.title.as_ref(), WHOLE).unwrap_or_default(),
        })
    }
}
