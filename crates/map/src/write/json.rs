//! Node-link JSON, with a node or an edge on each line.

use std::fmt::Display;
use std::io::{self, Write};

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::json_values::{TypedAttributes, quoted};
use super::keys;
use crate::Map;
use crate::diagram::Diagram;
use crate::map::{Geography, NODE_RADIUS};
use graphmaps_graph::geometry::{Point, tile};
use graphmaps_graph::graph::Groups;
use graphmaps_graph::output::Output;
use graphmaps_graph::{Error, Graph, Result};

/// The object that holds the attributes whose names are taken. The reader lifts its fields again.
const INNER: &str = "attributes";

pub fn write(graph: &Graph, positions: &[Point], out: &mut dyn Write) -> io::Result<()> {
    let writer = JsonWriter::new(graph);
    writer.open(json!({}), out)?;
    list("nodes", positions.iter().zip(0..).map(|(&position, node)| Ok(writer.node(node, position, json!({})))), out)?;
    list("edges", (0..graph.edge_count() as u32).map(|edge| Ok(writer.edge(edge, json!({})))), out)?;
    writeln!(out, "\n}}")
}

/// Writes the whole geometry of `map`.
pub fn export(map: &Map, output: &Output) -> Result<()> {
    /// Routes are read for this many edges at a time, to bound the memory.
    const BATCH: usize = 1 << 18;
    let details = map.details()?;
    let summary = map.summary();
    let rails = map.all_rails()?;
    let writer = JsonWriter::new(&details.graph);
    let units = summary.units;
    let points = |points: &[Point]| json!(points.iter().map(|&point| units.to_map(point).array()).collect::<Vec<_>>());
    let edges_from = |first: usize| map.routes_in(details, first as u32..(first + BATCH).min(summary.edges) as u32);
    let diagram = details.close_up.diagram();
    let geography = map.geography()?;
    let regions_of = |node: u32| {
        let lineage =
            geography.iter().flat_map(|geography| geography.nesting.lineage(details.region_of[node as usize]));
        let mut ids: Vec<u32> = lineage.filter_map(Geography::public_id).collect();
        ids.reverse();
        ids
    };
    let written = output.write(|out| {
        let header = json!({
            "bounds": map.bounds().array(),
            "node_quota": summary.node_quota,
            "rail_quota": summary.rail_quota,
            "node_radius": NODE_RADIUS * map.bounds().size().x / tile::WINDOW.x,
        });
        writer.open(header, out)?;
        let nodes = details.places.iter().zip(0..).map(|(place, node)| {
            let mut own = json!({"rank": place.rank, "layer": place.layer, "regions": regions_of(node)});
            if let Some(diagram) = diagram {
                own["box"] = json!(diagram.boxes[node as usize].flipped().array());
            }
            Ok(writer.node(node, units.to_map(place.position), own))
        });
        list("nodes", nodes, out)?;
        let routes = (0..summary.edges).step_by(BATCH).flat_map(|first| match edges_from(first) {
            Ok(routes) => routes.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(io::Error::other(error))],
        });
        let edges = routes.zip(0..).map(|(route, edge)| {
            let mut own = json!({"route": points(&route?)});
            if !details.clusters.all.is_empty() {
                own["bends"] = points(&details.bends(map, edge));
            }
            if let Some(diagram) = diagram {
                let points = diagram.splines[details.close_up.merged.first(edge) as usize].curve.points().iter();
                own["curve"] = points.map(|point| json!(point.flipped().array())).collect();
            }
            Ok(writer.edge(edge, own))
        });
        list("edges", edges, out)?;
        let at = |point| units.to_map(point).array();
        let rails = rails.iter().map(|rail| Ok(json!({"from": at(rail.segment.from), "to": at(rail.segment.to), "layer": rail.layer, "traffic": rail.traffic})));
        list("rails", rails, out)?;
        let regions = geography
            .iter()
            .flat_map(|geography| geography.nesting.proper().map(|region| Ok(region_entry(geography, region, points))));
        list("regions", regions, out)?;
        let trunk_roads = geography.iter().flat_map(|geography| &geography.trunk_roads).map(|road| {
            Ok(json!({
                "regions": road.regions.map(Geography::public_id),
                "edge_count": road.edges,
                "edge": road.edge,
                "until_layer": road.until_layer,
                "points": points(&road.points),
            }))
        });
        list("trunk_roads", trunk_roads, out)?;
        if let Some((diagram, groups)) = diagram.zip(details.graph.groups.as_ref()) {
            list("clusters", groups.nesting.proper().map(|group| Ok(cluster_entry(diagram, groups, group))), out)?;
        }
        writeln!(out, "\n}}")
    });
    // Damage to the map is no fault of the output.
    written.map_err(|error| match error {
        Error::Io { path, cause, .. } => cause.downcast::<Error>().unwrap_or_else(Error::io(path)),
        other => other,
    })
}

fn region_entry(geography: &Geography, region: u32, points: impl Fn(&[Point]) -> Value) -> Value {
    let polygons = geography.outline(region).polygons.iter();
    let outline: Vec<Vec<Value>> =
        polygons.map(|polygon| polygon.rings.iter().map(|ring| points(ring)).collect()).collect();
    json!({
        "id": Geography::public_id(region),
        "name": geography.region(region).name,
        "level": geography.nesting.depth(region) - 1,
        "parent": Geography::public_id(geography.nesting.parent(region)),
        "outline": outline,
    })
}

fn cluster_entry(diagram: &Diagram, groups: &Groups, group: u32) -> Value {
    json!({
        "id": group - 1,
        "name": groups.names[group as usize],
        "parent": groups.nesting.parent(group).checked_sub(1),
        "box": diagram.clusters[group as usize].map(|cluster| cluster.rect.flipped().array()),
    })
}

fn list<T: Display>(name: &str, items: impl Iterator<Item = io::Result<T>>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, ",\n\"{name}\": [")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}\n{}", if index == 0 { "" } else { "," }, item?)?;
    }
    write!(out, "\n]")
}

struct JsonWriter<'a> {
    graph: &'a Graph,
    nodes: TypedAttributes<'a>,
    edges: TypedAttributes<'a>,
    clashing_keys: FxHashSet<u32>,
}

impl<'a> JsonWriter<'a> {
    fn new(graph: &'a Graph) -> Self {
        let [nodes, edges] = [&graph.node_attributes, &graph.edge_attributes].map(TypedAttributes::new);
        Self { graph, nodes, edges, clashing_keys: keys::clashing(graph) }
    }

    fn open(&self, extra: Value, out: &mut dyn Write) -> io::Result<()> {
        let attributes = TypedAttributes::new(&self.graph.attributes);
        let attributes = object(attributes.row(0).map(|(name, value)| field(name, value)).collect());
        write!(out, "{{\"directed\": {}, \"multigraph\": true, \"graph\": {}", self.graph.directed, attributes)?;
        for (name, value) in extra.as_object().into_iter().flatten() {
            write!(out, ",\n\"{name}\": {value}")?;
        }
        Ok(())
    }

    fn node(&self, node: u32, position: Point, extra: Value) -> String {
        let graph = self.graph;
        let style = self.graph.styles[node as usize];
        let mut own = json!({"id": graph.ids.get(node), "label": graph.label(graphmaps_graph::NodeId(node)), "x": position.x, "y": position.y});
        if let Some(color) = style.color {
            own["color"] = color.to_string().into();
        }
        if style.invisible {
            own["invisible"] = true.into();
        }
        merged(&own, &extra, self.nodes.row(node), None)
    }

    fn edge(&self, row: u32, extra: Value) -> String {
        let graph = self.graph;
        let edge = self.graph.edges[row as usize];
        let mut own = json!({"source": graph.ids.get(edge.source), "target": graph.ids.get(edge.target)});
        if edge.directed != graph.directed {
            own["directed"] = edge.directed.into();
        }
        if edge.invisible {
            own["invisible"] = true.into();
        }
        merged(&own, &extra, self.edges.row(row), self.clashing_keys.contains(&row).then_some("key"))
    }
}

/// An object with the fields of `own` and `extra`, then the `attributes`. One whose name is taken or is to be `avoided`
/// goes into an inner object.
fn merged<'a>(
    own: &Value,
    extra: &Value,
    attributes: impl Iterator<Item = (&'a str, impl Display)>,
    avoided: Option<&str>,
) -> String {
    let given = [own, extra].into_iter().filter_map(Value::as_object).flatten();
    let mut fields: Vec<_> = given.map(|(name, value)| field(name, value)).collect();
    let mut inner = Vec::new();
    for (name, value) in attributes {
        // The own field of such a name was made from the attribute, and stands for it.
        if ["color", "invisible"].contains(&name) && own.get(name).is_some() {
            continue;
        }
        if own.get(name).or(extra.get(name)).is_some() || avoided == Some(name) || name == INNER {
            inner.push(field(name, value));
        } else {
            fields.push(field(name, value));
        }
    }
    if !inner.is_empty() {
        fields.push(field(INNER, object(inner)));
    }
    object(fields)
}

fn field(name: &str, json: impl Display) -> String {
    format!("{}:{json}", quoted(name))
}

fn object(fields: Vec<String>) -> String {
    format!("{{{}}}", fields.join(","))
}
