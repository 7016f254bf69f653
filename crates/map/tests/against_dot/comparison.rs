//! Finding each node, edge and cluster on both sides, and what differs between them.

use std::collections::{BTreeMap, VecDeque};

use serde_json::Value;

use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Curve, Point};
use graphmaps_graph::graph::DotSource;
use graphmaps_map::figure::{Align, DotAttributes, EdgeLook, Stylist};

use crate::look::{Look, distance, in_unit_square};
use crate::{ours, theirs};

/// As a share of a node's box, and of an arrowhead's length.
const OUTLINE_TOLERANCE: f64 = 0.03;
const ARROW_TOLERANCE: f64 = 0.2;
/// Only these have the same outline at any size. Others have details of a fixed size, or are drawn as boxes.
const PLAIN_SHAPES: &str = "box rect rectangle square ellipse oval circle egg triangle invtriangle diamond trapezium \
    invtrapezium parallelogram house invhouse pentagon hexagon septagon octagon polygon doublecircle doubleoctagon";

struct Comparison<'a> {
    graph: &'a Graph,
    stylist: Stylist,
    count: usize,
    faults: Vec<String>,
}

/// How many things of the DOT file `text` were compared, and what differs.
pub fn differences(text: &[u8]) -> (usize, Vec<String>) {
    let Some(drawing) = theirs::drawing(text) else { return (0, Vec::new()) };
    let graph = Graph::read_from(text, "graph.dot", &Default::default(), &Default::default()).unwrap();
    let mut comparison = Comparison { graph: &graph, stylist: Stylist::new(&graph), count: 0, faults: Vec::new() };
    let objects = drawing["objects"].as_array().map_or(&[][..], Vec::as_slice);
    let (subgraphs, nodes) = objects.split_at(drawing["_subgraph_cnt"].as_u64().unwrap() as usize);
    subgraphs.iter().for_each(|subgraph| comparison.cluster(subgraph));
    nodes.iter().for_each(|node| comparison.node(node));
    // We say that we ignore this, with which dot draws several edges as one.
    if drawing["concentrate"].is_null() {
        comparison.edges(drawing["edges"].as_array().map_or(&[], Vec::as_slice), objects);
    }
    let title = comparison.stylist.title(&graph).map(|title| title.marks).unwrap_or_default();
    comparison.same("the graph", "label", ours::look(&title).text, theirs::look(&drawing, &["_ldraw_"]).text);
    (comparison.count, comparison.faults)
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(',').filter_map(|number| number.parse().ok()).collect()
}

/// The attributes that the file gave to `object`, for a message.
fn settings(object: &Value) -> String {
    let is_given = |name: &str| !name.starts_with('_') && !["pos", "bb", "lp", "rects", "name"].contains(&name);
    let given = object.as_object().unwrap().iter().filter(|(name, value)| is_given(name) && value.is_string());
    given.map(|(name, value)| format!("{name}={value:.60}")).collect::<Vec<_>>().join(" ")
}

impl Comparison<'_> {
    fn same<T: PartialEq + std::fmt::Debug>(&mut self, owner: &str, what: &str, ours: T, theirs: T) {
        if ours != theirs {
            self.faults.push(format!("{owner}: {what}: we have {ours:?}, and dot has {theirs:?}"));
        }
    }

    fn same_look(&mut self, owner: &str, ours: &Look, theirs: &Look) {
        self.count += 1;
        self.same(owner, "text", &ours.text, &theirs.text);
        self.same(owner, "fills", &ours.fills, &theirs.fills);
        self.same(owner, "gradients", &ours.gradients, &theirs.gradients);
        self.same(owner, "lines", &ours.lines, &theirs.lines);
    }

    fn node(&mut self, object: &Value) {
        let name = object["name"].as_str().unwrap();
        let Some(node) = self.graph.find(name).map(|node| node.0) else { return };
        let attributes = DotAttributes::of_node(self.graph, node);
        let owner = format!("node {name} [{}]", settings(object));
        let is_shown = !self.graph.styles[node as usize].invisible;
        let figure = self.stylist.node(self.graph, node, None);
        let ours = ours::look(if is_shown { &figure.marks } else { &[] });
        let mut theirs = theirs::look(object, &["_draw_", "_ldraw_"]);
        // Dot draws a hairline round each stripe and wedge.
        let has_parts = attributes.has_style("striped") || attributes.has_style("wedged");
        theirs.lines.retain(|line| !has_parts || line.2 != 5 || ours.lines.contains(line));
        self.same_look(&owner, &ours, &theirs);

        let shape = attributes.get("shape").unwrap_or(if object["shapefile"].is_null() { "ellipse" } else { "box" });
        let is_plain = PLAIN_SHAPES.split_whitespace().any(|plain| plain == shape) && !attributes.has_style("rounded");
        if let Some(outline) = theirs::look(object, &["_draw_"]).paths.first().filter(|_| is_plain && !has_parts) {
            let apart = distance(&[in_unit_square(&figure.outline)], &[in_unit_square(outline)]);
            if apart > OUTLINE_TOLERANCE {
                self.faults.push(format!("{owner}: the outlines lie {apart:.2} apart"));
            }
        }
    }

    fn cluster(&mut self, object: &Value) {
        let name = object["name"].as_str().unwrap();
        let groups = self.graph.groups.iter().flat_map(|groups| groups.nesting.proper());
        let id = |group: u32| DotAttributes::of_cluster(self.graph, group).written(DotSource::CLUSTER_ID);
        let named: Vec<u32> = groups.filter(|&group| id(group) == Some(name)).collect();
        let (&[group], Some(bounds)) = (&named[..], object["bb"].as_str().map(numbers)) else { return };
        let owner = format!("cluster {name} [{}]", settings(object));
        let look = self.stylist.cluster(self.graph, group);
        let mut marks = look.marks(graphmaps_graph::geometry::Rect::from_array([0.0, 0.0, 99.0, 99.0]));
        marks.extend(look.title.iter().flat_map(|title| title.marks.clone()));
        self.same_look(&owner, &ours::look(&marks), &theirs::look(object, &["_draw_", "_ldraw_"]));
        if let Some(title) = object["lp"].as_str().map(numbers).filter(|_| look.title.is_some()) {
            self.same(&owner, "title on top", look.has_title_on_top, 2.0 * title[1] > bounds[1] + bounds[3]);
            let aside = 2.0 * title[0] - bounds[0] - bounds[2];
            if aside.abs() > 3.0 {
                self.same(
                    &owner,
                    "title's side",
                    look.title_align,
                    if aside < 0.0 { Align::Start } else { Align::End },
                );
            }
        }
    }

    fn edges(&mut self, edges: &[Value], objects: &[Value]) {
        // By their ends as they were written, in the order of the file.
        let mut ours: BTreeMap<[&str; 2], VecDeque<u32>> = BTreeMap::new();
        for (edge, number) in self.graph.edges.iter().zip(0..) {
            let ends = if self.is_back(number) { [edge.target, edge.source] } else { [edge.source, edge.target] };
            ours.entry(ends.map(|end| self.graph.ids.get(end))).or_default().push_back(number);
        }
        let mut edges: Vec<&Value> = edges.iter().collect();
        edges.sort_by_key(|edge| edge["_gvid"].as_u64());
        for object in edges {
            let ends =
                ["tail", "head"].map(|end| objects[object[end].as_u64().unwrap() as usize]["name"].as_str().unwrap());
            if let Some(edge) = ours.get_mut(&ends).and_then(VecDeque::pop_front) {
                self.edge(edge, object, &format!("edge {} [{}]", ends.join(" -> "), settings(object)));
            }
        }
    }

    fn is_back(&self, edge: u32) -> bool {
        DotAttributes::of_edge(self.graph, edge).written("dir") == Some("back")
    }

    fn edge(&mut self, edge: u32, object: &Value, owner: &str) {
        if self.graph.edges[edge as usize].invisible {
            return self.same_look(owner, &Look::default(), &theirs::look(object, &["_draw_", "_ldraw_"]));
        }
        let look = self.stylist.edge(self.graph, edge);
        let attributes = DotAttributes::of_edge(self.graph, edge);
        let arrows = look.arrowheads();
        let mut labels = look.labels.each_ref();
        if self.is_back(edge) {
            labels.reverse();
        }
        let mut marks = look.marks(&Curve::line(&[Point::ZERO, Point::new(999.0, 0.0)]));
        marks.truncate(marks.len() - arrows[0].0.len() - arrows[1].0.len());
        marks.extend(labels.into_iter().flatten().flat_map(|label| label.marks.clone()));
        let mut ours = ours::look(&marks);
        let mut theirs = theirs::look(object, &["_draw_", "_tldraw_", "_ldraw_", "_hldraw_"]);
        // Without a `penwidth`, our width shows the edge's weight.
        if attributes.own_pen_width().is_none() && self.graph.edge_attributes.column("weight").is_some() {
            for look in [&mut ours, &mut theirs] {
                look.lines = look.lines.iter().map(|&(color, dashes, _)| (color, dashes, 0)).collect();
            }
        }
        self.same_look(owner, &ours, &theirs);
        for (end, name) in ["tail", "head"].into_iter().enumerate() {
            self.arrowhead(&format!("{owner}, at its {name}"), &look, end, object, self.is_back(edge));
        }
    }

    fn arrowhead(&mut self, owner: &str, look: &EdgeLook, end: usize, object: &Value, is_back: bool) {
        let (marks, length) = &look.arrowheads()[end ^ usize::from(is_back)];
        let ours = ours::look(marks);
        let theirs = theirs::look(object, &[["_tdraw_", "_hdraw_"][end]]);
        let pos = object["pos"].as_str().unwrap();
        self.same(owner, "fills", &ours.fills, &theirs.fills);
        self.same(owner, "an arrowhead", !ours.paths.is_empty(), !theirs.paths.is_empty());
        let point = |word: &str| Some(numbers(word)).map(|both| Point::new(both[0], -both[1]));
        let tip = pos.split_whitespace().find(|word| word.starts_with(["s", "e"][end])).and_then(point);
        let mut curve = pos.split_whitespace().filter(|word| !word.starts_with(['s', 'e']));
        let base = if end == 0 { curve.next() } else { curve.next_back() }.and_then(point);
        let Some((tip, base)) = tip.zip(base).filter(|_| !ours.paths.is_empty() && !theirs.paths.is_empty()) else {
            return;
        };
        // Both are brought to point left, and to be as long as ours is in arrow lengths.
        let size: f64 = object["arrowsize"].as_str().and_then(|size| size.parse().ok()).unwrap_or(1.0);
        // Ours grow with the width of the line. Dot's stems are part of its fills, and show only with their outline.
        if *length == 0.0 || look.pen.width != 1.0 || object["color"] == "transparent" {
            return;
        }
        let back = (base - tip).unit();
        let turned = |corner: &Point| Point::new((*corner - tip).dot(back), (*corner - tip).dot(back.perpendicular()));
        let theirs: Vec<Vec<Point>> = theirs
            .paths
            .iter()
            .map(|path| path.iter().map(|corner| turned(corner) / (10.0 * size)).collect())
            .collect();
        let ours: Vec<Vec<Point>> =
            ours.paths.iter().map(|path| path.iter().map(|&corner| corner / (9.0 * size)).collect()).collect();
        let apart = distance(&ours, &theirs);
        if apart > ARROW_TOLERANCE {
            self.faults.push(format!("{owner}: the arrowheads lie {apart:.2} apart"));
        }
    }
}
