//! One network: numbered vertices, then sections of arcs and edges.

use super::color;
use crate::graph::{Kind, parse_number};
use crate::read::limits;
use crate::read::text::Text;
use crate::{GraphBuilder, NodeId, Result};

const SHAPES: [&str; 9] = ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];

pub struct PajekNetwork {
    pub graph: GraphBuilder,
    /// The name or number that the heading of the present arcs or edges gives them.
    pub relation: Option<String>,
}

impl PajekNetwork {
    /// `announced` counts the vertices of all networks in the file.
    pub fn new(count: &str, announced: &mut u64, text: &Text<'_>) -> Result<Self> {
        let count: u64 = count.parse().map_err(|_| text.error_in(count, "expected the number of vertices"))?;
        *announced = announced.saturating_add(count);
        if *announced > limits::DECLARED_NODES as u64 {
            return Err(text.error(limits::past(limits::DECLARED_NODES, "nodes that a header may announce")));
        }
        let mut graph = GraphBuilder::new(false);
        for number in 1..=count {
            graph.node(&number.to_string());
        }
        Ok(Self { graph, relation: None })
    }

    /// A vertex's number, then a label, coordinates, a shape, and pairs of a name and a value.
    pub fn describe_vertex(&mut self, words: &[&str], text: &Text<'_>) -> Result<()> {
        let node = self.vertex(words[0], text)?;
        let Some((label, rest)) = words[1..].split_first() else { return Ok(()) };
        self.graph.set_node_attribute(node, "label", label);
        let (time, rest) = without_time(rest);
        let numbers: Vec<f64> = rest.iter().map_while(|word| word.replace(',', ".").parse().ok()).collect();
        if let [x, y, ..] = numbers[..] {
            // Pajek's y points down.
            self.graph.set_node_attribute(node, "x", &x.to_string());
            self.graph.set_node_attribute(node, "y", &(-y).to_string());
        }
        let mut rest = rest[numbers.len()..].iter();
        while let Some(&name) = rest.next() {
            if SHAPES.iter().any(|shape| shape.eq_ignore_ascii_case(name)) {
                continue;
            }
            let Some(&value) = rest.next() else { break };
            match color::parse(value).filter(|_| name == "ic") {
                Some(color) => self.graph.set_node_attribute(node, "color", &color.to_string()),
                None => self.graph.set_node_attribute(node, name, value),
            }
        }
        if let Some(time) = time {
            self.graph.node_attributes.set_with_kind(node.0, "time", time, Kind::Text);
        }
        Ok(())
    }

    /// Two vertices, then a weight, and pairs of a name and a value.
    pub fn add_pair(&mut self, words: &[&str], directed: bool, text: &Text<'_>) -> Result<()> {
        // A line may start with the number of its relation.
        let own_relation = words[0].strip_suffix(':');
        let [source, target, rest @ ..] = &words[usize::from(own_relation.is_some())..] else {
            return Err(text.error("expected two vertex numbers"));
        };
        let edge = self.add_edge([source, target], directed, text)?;
        let (time, rest) = without_time(rest);
        let weight = rest.first().map(|word| word.replace(',', ".")).filter(|word| parse_number(word).is_some());
        let pairs = rest[usize::from(weight.is_some())..].chunks_exact(2);
        let pairs = pairs.map(|pair| (if pair[0] == "l" { "label" } else { pair[0] }, Some(pair[1])));
        for (name, value) in
            [("weight", weight.as_deref()), ("relation", own_relation), ("time", time)].into_iter().chain(pairs)
        {
            if let Some(value) = value {
                self.graph.edge_attributes.set(edge, name, value);
            }
        }
        Ok(())
    }

    /// A vertex, then those that it is linked to. A minus sign marks an edge among arcs.
    pub fn add_list(&mut self, words: &[&str], directed: bool, text: &Text<'_>) -> Result<()> {
        self.vertex(words[0], text)?;
        for word in &words[1..] {
            self.add_edge([words[0], word], directed && !word.starts_with('-'), text)?;
        }
        Ok(())
    }

    fn add_edge(&mut self, [source, target]: [&str; 2], directed: bool, text: &Text<'_>) -> Result<u32> {
        let edge = self.graph.edge(self.vertex(source, text)?, self.vertex(target, text)?);
        self.graph.edges[edge.index()].directed = directed;
        if let Some(relation) = &self.relation {
            self.graph.set_edge_attribute(edge, "relation", relation);
        }
        Ok(edge.0)
    }

    fn vertex(&self, word: &str, text: &Text<'_>) -> Result<NodeId> {
        let count = self.graph.styles.len();
        let number = word.trim_start_matches('-').parse::<usize>().ok().filter(|number| (1..=count).contains(number));
        let number =
            number.ok_or_else(|| text.error_in(word, format!("expected a vertex number from 1 to {count}")))?;
        Ok(NodeId(number as u32 - 1))
    }
}

/// The times at which a thing exists, such as `[5-10,12-*]`, and the other words. The times may stand anywhere.
fn without_time<'a>(words: &[&'a str]) -> (Option<&'a str>, Vec<&'a str>) {
    let is_time = |word: &&str| {
        let inside = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        inside.is_some_and(|inside| inside.chars().all(|c| c.is_ascii_digit() || "-*, ".contains(c)))
    };
    let (times, others): (Vec<&str>, Vec<&str>) = words.iter().copied().partition(is_time);
    (times.first().copied(), others)
}
