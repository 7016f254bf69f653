//! Gephi's GEXF, with its `viz` positions, colours and sizes, and its times.

mod times;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use times::Times;

use super::conventions::Declared;
use super::text::Text;
use super::xml::{Element, Xml};
use crate::graph::{AttributesBuilder, ColumnBuilder, Kind, Rgb, Setting};
use crate::{Error, Graph, GraphBuilder, NodeId, Result};

/// The attributes declared for nodes, or for edges.
#[derive(Default)]
struct Class {
    /// By id.
    titles_and_kinds: FxHashMap<String, (String, Kind)>,
    defaults: Vec<Setting>,
}

#[derive(Default)]
struct GexfReader {
    graph: GraphBuilder,
    nodes: Class,
    edges: Class,
    declared: Declared,
    graphs: usize,
    /// Nodes with the id of their parent, which may come later.
    parents: Vec<(NodeId, String)>,
    /// By node, for those that have any. A node that comes and goes may be listed once for each time.
    times: BTreeMap<u32, Times>,
}

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut xml = Xml::new(text);
    xml.root("gexf")?;
    let mut reader = GexfReader::default();
    xml.content(|xml, child| reader.element(xml, &child, None))?;
    xml.end()?;
    if reader.graphs == 0 {
        return Err(Error::input(&text.name, super::several::no_such_graph(0)));
    }
    for (node, times) in std::mem::take(&mut reader.times) {
        times.store(&mut reader.graph.node_attributes, node);
    }
    let parents: Vec<_> =
        reader.parents.iter().map(|(node, id)| (*node, reader.graph.ids.find(id), id.as_str())).collect();
    let mut graph = reader.graph.finish();
    name_clusters(&mut graph, &parents);
    reader.declared.note_missing(&graph, text);
    Ok(graph)
}

/// Puts each node into a cluster named after its parent, given as a node if there is one, and as an id.
fn name_clusters(graph: &mut Graph, parents: &[(NodeId, Option<u32>, &str)]) {
    let label = |parent: Option<u32>| graph.node_attributes.get(parent?, "label").filter(|label| !label.is_empty());
    // Parents that share a label are told apart by their ids.
    let mut owners: FxHashMap<_, FxHashSet<&str>> = FxHashMap::default();
    for &(_, parent, id) in parents {
        owners.entry(label(parent)).or_default().insert(id);
    }
    let mut clusters = ColumnBuilder::default();
    for &(node, parent, id) in parents {
        clusters.set(node.0, label(parent).filter(|_| owners[&label(parent)].len() == 1).unwrap_or(id));
    }
    graph.node_attributes.overlay("cluster", clusters.finish());
}

impl GexfReader {
    fn element(&mut self, xml: &mut Xml<'_, '_>, element: &Element, parent: Option<&str>) -> Result<()> {
        match element.name.as_str() {
            "graph" | "nodes" | "edges" => {
                if element.name == "graph" {
                    self.graphs += 1;
                    self.graph.directed = element.get("defaultedgetype") == Some("directed");
                }
                xml.content(|xml, child| self.element(xml, &child, parent))?;
            }
            "attributes" => self.declarations(xml, element.get("class") == Some("edge"))?,
            "node" => self.node(xml, element, parent)?,
            "edge" => self.edge(xml, element)?,
            _ => _ = xml.close()?,
        }
        xml.text().check_limits(&self.graph)
    }

    fn declarations(&mut self, xml: &mut Xml<'_, '_>, of_edges: bool) -> Result<()> {
        let (class, attributes) = if of_edges {
            (&mut self.edges, &mut self.graph.edge_attributes)
        } else {
            (&mut self.nodes, &mut self.graph.node_attributes)
        };
        while let Some(attribute) = xml.child()? {
            let id = xml.required(&attribute, "id")?;
            let title = attribute.get("title").unwrap_or(id);
            let kind = attribute.get("type").and_then(Kind::named).unwrap_or_default();
            class.titles_and_kinds.insert(id.to_owned(), (title.to_owned(), kind));
            xml.content(|xml, child| {
                let value = xml.close()?;
                if child.name == "default" {
                    class.defaults.push(attributes.setting(title, &value, kind));
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn node(&mut self, xml: &mut Xml<'_, '_>, element: &Element, parent: Option<&str>) -> Result<()> {
        let id = xml.required(element, "id")?;
        let node = self.graph.node(id);
        let mut times = Times::of(element);
        let comes_again = !times.is_empty() && self.times.contains_key(&node.0);
        if !self.declared.declare(node) && !comes_again {
            return Err(xml.text().error("another node has this id"));
        }
        for &setting in &self.nodes.defaults {
            self.graph.node_attributes.apply(node.0, setting);
        }
        let mut parents: Vec<String> = parent.into_iter().chain(element.get("pid")).map(str::to_owned).collect();
        for (name, value) in element.attributes().filter(|(name, _)| !["id", "pid"].contains(name)) {
            self.graph.set_node_attribute(node, name, value);
        }
        while let Some(child) = xml.child()? {
            match child.name.as_str() {
                "nodes" | "edges" => self.element(xml, &child, Some(id))?,
                "parents" => {
                    while let Some(parent) = xml.child()? {
                        parents.push(xml.required(&parent, "for")?.to_owned());
                        xml.close()?;
                    }
                }
                _ => detail(xml, &child, &self.nodes, &mut self.graph.node_attributes, node.0, &mut times)?,
            }
        }
        if !times.is_empty() {
            self.times.entry(node.0).or_default().append(times);
        }
        if parents.len() > 1 {
            self.graph.node_attributes.set_with_kind(node.0, "parents", &parents.join(", "), Kind::Text);
        }
        if let Some(first) = parents.into_iter().next() {
            self.parents.push((node, first));
        }
        Ok(())
    }

    fn edge(&mut self, xml: &mut Xml<'_, '_>, element: &Element) -> Result<()> {
        let source = self.graph.node(xml.required(element, "source")?);
        let target = self.graph.node(xml.required(element, "target")?);
        let edge = self.graph.edge(source, target);
        for &setting in &self.edges.defaults {
            self.graph.edge_attributes.apply(edge.0, setting);
        }
        for (name, value) in element.attributes() {
            match name {
                "id" | "source" | "target" => {}
                "type" => self.graph.edges[edge.index()].directed = value.eq_ignore_ascii_case("directed"),
                _ => self.graph.set_edge_attribute(edge, name, value),
            }
        }
        let mut times = Times::of(element);
        xml.content(|xml, child| {
            detail(xml, &child, &self.edges, &mut self.graph.edge_attributes, edge.0, &mut times)
        })?;
        times.store(&mut self.graph.edge_attributes, edge.0);
        Ok(())
    }
}

/// A child of a node or an edge: its values, its times, or how it is drawn.
fn detail(
    xml: &mut Xml<'_, '_>,
    element: &Element,
    class: &Class,
    into: &mut AttributesBuilder,
    row: u32,
    times: &mut Times,
) -> Result<()> {
    let mut copy = |name: &str, from: &str| {
        if let Some(value) = element.get(from) {
            into.set(row, name, value);
        }
    };
    match element.name.as_str() {
        "attvalue" => {
            let id = element.get("id").map_or_else(|| xml.required(element, "for"), Ok)?;
            let (title, kind) =
                class.titles_and_kinds.get(id).map_or((id, Kind::Unstated), |known| (&known.0, known.1));
            if let Some(value) = element.get("value") {
                into.set_with_kind(row, title, value, kind);
                times.add_value(title, value, element);
            }
        }
        "spell" | "slice" => times.add_spell(element),
        "position" => {
            copy("x", "x");
            copy("y", "y");
        }
        name @ ("size" | "thickness" | "shape") => copy(name, "value"),
        "color" => match ["r", "g", "b"].map(|name| element.get(name)?.trim().parse::<f32>().ok()) {
            [Some(r), Some(g), Some(b)] => into.set(row, "color", &Rgb([r as u8, g as u8, b as u8]).to_string()),
            _ => copy("color", "hex"),
        },
        _ => {}
    }
    xml.content(|xml, child| detail(xml, &child, class, into, row, times)).map(drop)
}
