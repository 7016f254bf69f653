//! GraphML, with the labels, geometry and groups of yEd.

use rustc_hash::FxHashMap;

use super::conventions::{Declared, arrow_name};
use super::several::{Chooser, Identity};
use super::text::Text;
use super::xml::{Element, Xml};
use crate::graph::{Kind, Setting, parse_number};
use crate::{Graph, GraphBuilder, NodeId, ReadOptions, Result};

struct Key {
    name: String,
    kind: Kind,
    domain: String,
    default: Option<String>,
}

pub fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<Graph> {
    let mut xml = Xml::new(text);
    xml.root("graphml")?;
    let mut keys = Vec::new();
    let mut chooser = Chooser::new(options, Identity::Id);
    while let Some(element) = xml.child()? {
        match element.name.as_str() {
            "key" => keys.push(read_key(&mut xml, &element)?),
            "graph" if chooser.wants_next() => chooser.add(read_graph(&mut xml, &element, &keys)?, "", xml.text())?,
            _ => _ = xml.close()?,
        }
    }
    xml.end()?;
    chooser.finish(text)
}

fn read_key(xml: &mut Xml<'_, '_>, element: &Element) -> Result<(String, Key)> {
    let id = xml.required(element, "id")?;
    let mut default = None;
    xml.content(|xml, child| {
        default = Some(xml.close()?).filter(|value| child.name == "default" && !value.is_empty()).or(default.take());
        Ok(())
    })?;
    let name = element.get("attr.name").or(element.get("name")).unwrap_or(id).to_owned();
    let kind = element.get("attr.type").or(element.get("type")).and_then(Kind::named).unwrap_or_default();
    Ok((id.to_owned(), Key { name, kind, domain: element.get("for").unwrap_or("all").to_owned(), default }))
}

fn read_graph(xml: &mut Xml<'_, '_>, element: &Element, keys: &[(String, Key)]) -> Result<Graph> {
    let directed = element.get("edgedefault") != Some("undirected");
    let mut graph = GraphBuilder::new(directed);
    let defaults = |domain: &'static str| {
        let applies = move |key: &&Key| key.domain == domain || key.domain == "all";
        keys.iter().map(|(_, key)| key).filter(applies).filter_map(|key| Some((key, key.default.as_ref()?)))
    };
    let mut reader = GraphMlReader {
        node_defaults: defaults("node")
            .map(|(key, value)| graph.node_attributes.setting(&key.name, value, key.kind))
            .collect(),
        edge_defaults: defaults("edge")
            .map(|(key, value)| graph.edge_attributes.setting(&key.name, value, key.kind))
            .collect(),
        keys: keys.iter().map(|(id, key)| (id.as_str(), key)).collect(),
        graph,
        declared: Declared::default(),
    };
    reader.members(xml, directed, None)?;
    let mut graph = reader.graph.finish();
    graph.directed = graph.edges.iter().any(|edge| edge.directed) || (graph.edges.is_empty() && directed);
    reader.declared.note_missing(&graph, xml.text());
    Ok(graph)
}

struct GraphMlReader<'k> {
    graph: GraphBuilder,
    keys: FxHashMap<&'k str, &'k Key>,
    node_defaults: Vec<Setting>,
    edge_defaults: Vec<Setting>,
    declared: Declared,
}

impl GraphMlReader<'_> {
    /// The content of a `<graph>`, which may be that of the `group` node.
    fn members(&mut self, xml: &mut Xml<'_, '_>, directed: bool, group: Option<Setting>) -> Result<()> {
        while let Some(element) = xml.child()? {
            match element.name.as_str() {
                "node" => self.node(xml, &element, directed, group)?,
                "edge" => self.edge(xml, &element, directed)?,
                "hyperedge" => return Err(xml.text().error("hyperedges are not read; write each as plain edges")),
                "desc" if group.is_none() => self.graph.attributes.set_with_kind(0, "desc", &xml.close()?, Kind::Text),
                "data" if group.is_none() => {
                    for (name, value, kind) in self.data(xml, &element)? {
                        self.graph.attributes.set_with_kind(0, &name, &value, kind);
                    }
                }
                _ => _ = xml.close()?,
            }
            xml.text().check_limits(&self.graph)?;
        }
        Ok(())
    }

    fn node(&mut self, xml: &mut Xml<'_, '_>, element: &Element, directed: bool, group: Option<Setting>) -> Result<()> {
        let id = xml.required(element, "id")?;
        let node = self.graph.node(id);
        if !self.declared.declare(node) {
            return Err(xml.text().error("another node has this id"));
        }
        for &setting in self.node_defaults.iter().chain(&group) {
            self.graph.node_attributes.apply(node.0, setting);
        }
        let mut label = id.to_owned();
        while let Some(child) = xml.child()? {
            match child.name.as_str() {
                "data" => {
                    for (name, value, kind) in self.data(xml, &child)? {
                        self.graph.node_attributes.set_with_kind(node.0, &name, &value, kind);
                        if name.eq_ignore_ascii_case("label") {
                            label = value;
                        }
                    }
                }
                "desc" => self.graph.node_attributes.set_with_kind(node.0, "desc", &xml.close()?, Kind::Text),
                "graph" => {
                    let directed = child.get("edgedefault").map_or(directed, |kind| kind != "undirected");
                    let group = self.graph.node_attributes.setting("cluster", &label, Kind::Text);
                    self.members(xml, directed, Some(group))?;
                }
                _ => _ = xml.close()?,
            }
        }
        Ok(())
    }

    fn edge(&mut self, xml: &mut Xml<'_, '_>, element: &Element, directed: bool) -> Result<()> {
        let mut end = |name| -> Result<NodeId> { Ok(self.graph.node(xml.required(element, name)?)) };
        let (source, target) = (end("source")?, end("target")?);
        let edge = self.graph.edge(source, target);
        self.graph.edges[edge.index()].directed =
            element.get("directed").map_or(directed, |v| matches!(v, "true" | "1"));
        for &setting in &self.edge_defaults {
            self.graph.edge_attributes.apply(edge.0, setting);
        }
        for name in ["label", "weight"] {
            if let Some(value) = element.get(name) {
                self.graph.set_edge_attribute(edge, name, value);
            }
        }
        while let Some(child) = xml.child()? {
            if child.name == "data" {
                for (name, value, kind) in self.data(xml, &child)? {
                    self.graph.edge_attributes.set_with_kind(edge.0, &name, &value, kind);
                }
            } else if child.name == "desc" {
                self.graph.edge_attributes.set_with_kind(edge.0, "desc", &xml.close()?, Kind::Text);
            } else {
                xml.close()?;
            }
        }
        Ok(())
    }

    /// The attributes that one `<data>` gives: its text, or what yEd has drawn.
    fn data(&self, xml: &mut Xml<'_, '_>, element: &Element) -> Result<Vec<(String, String, Kind)>> {
        let id = xml.required(element, "key")?;
        let (name, kind) = self.keys.get(id).map_or((id, Kind::Unstated), |key| (&key.name, key.kind));
        let mut drawn = Vec::new();
        let value = xml.content(|xml, child| graphics(xml, &child, &mut drawn))?;
        let mut found: Vec<_> = drawn.into_iter().map(|(name, value)| (name, value, Kind::Unstated)).collect();
        if !value.is_empty() {
            found.push((name.to_owned(), value, kind));
        }
        Ok(found)
    }
}

/// Collects from yEd's elements. A group has a look for open and one for closed; the first counts.
fn graphics(xml: &mut Xml<'_, '_>, element: &Element, found: &mut Vec<(String, String)>) -> Result<()> {
    let text = xml.content(|xml, child| graphics(xml, &child, found))?;
    let number = |name: &str| element.get(name).and_then(parse_number);
    if let ("point" | "bend", Some((x, y))) = (element.name.as_str(), number("x").zip(number("y"))) {
        match found.iter_mut().find(|(name, _)| name == "waypoints") {
            Some((_, earlier)) => earlier.push_str(&format!(" {x},{}", -y)),
            None => found.push(("waypoints".to_owned(), format!("{x},{}", -y))),
        }
    }
    let given = |name: &str| element.get(name).unwrap_or_default().to_owned();
    let mut add = |name: &str, value: String| {
        if !value.is_empty() && !found.iter().any(|(known, _)| known == name) {
            found.push((name.to_owned(), value));
        }
    };
    match element.name.as_str() {
        "nodelabel" | "edgelabel" | "label.text" => {
            // A group's label stands at its top.
            if element.get("modelposition") == Some("t") && !text.is_empty() {
                add("labelloc", "t".to_owned());
            }
            add("fontcolor", Some(given("textcolor")).filter(|color| color != "#000000").unwrap_or_default());
            add("fontsize", Some(given("fontsize")).filter(|_| !text.is_empty()).unwrap_or_default());
            add("label", text);
        }
        "shape" => add("shape", given("type")),
        // They close after any `shape` inside them.
        "shapenode" | "genericnode" | "groupnode" | "genericgroupnode" | "umlclassnode" | "imagenode" | "svgnode" => {
            add("shape", "rectangle".to_owned());
        }
        name @ ("borderstyle" | "linestyle") => {
            add(if name == "linestyle" { "color" } else { "pencolor" }, given("color"));
            add("style", Some(given("type")).filter(|style| style != "line").unwrap_or_default());
            add("penwidth", Some(given("width")).filter(|_| number("width") != Some(1.0)).unwrap_or_default());
        }
        "arrows" => {
            add("arrowtail", Some(arrow_name(&given("source"))).filter(|name| name != "none").unwrap_or_default());
            add("arrowhead", Some(arrow_name(&given("target"))).filter(|name| name != "normal").unwrap_or_default());
        }
        "label" => add("label", element.get("text").map_or(text, str::to_owned)),
        "fill" => add("color", given("color")),
        "geometry" | "rectd" => {
            if let Some((x, y)) = number("x").zip(number("y")) {
                // yEd gives the top left corner, with y pointing down.
                add("x", (x + number("width").unwrap_or(0.0) / 2.0).to_string());
                add("y", (-y - number("height").unwrap_or(0.0) / 2.0).to_string());
                add("width", given("width"));
                add("height", given("height"));
            }
        }
        _ => {}
    }
    Ok(())
}
