//! Pajek's network format: numbered vertices, then sections of arcs and edges.

use super::limits;
use super::text::Text;
use crate::graph::{Rgb, parse_number};
use crate::{Error, Graph, GraphBuilder, NodeId, Result};

#[derive(Clone, Copy, PartialEq)]
enum PajekSection {
    None,
    Vertices,
    Pairs {
        directed: bool,
    },
    Lists {
        directed: bool,
    },
    /// One value for each vertex, as in a project file's partitions and vectors.
    Values,
}

struct PajekReader {
    graph: GraphBuilder,
    section: PajekSection,
    /// The name of the partition or vector being read, and the vertex whose value comes next.
    values: (String, u32),
}

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut reader =
        PajekReader { graph: GraphBuilder::new(false), section: PajekSection::None, values: (String::new(), 0) };
    let mut has_vertices = false;
    while text.next_line() {
        let line = text.line().trim();
        let words = split(line.strip_prefix('*').unwrap_or(line));
        if words.is_empty() || line.starts_with(['%', '#']) {
            continue;
        }
        if !line.starts_with('*') {
            reader.line(&words, text)?;
            text.check_limits(&reader.graph)?;
            continue;
        }
        reader.section = match words[0].to_ascii_lowercase().as_str() {
            "network" if has_vertices => {
                text.note("it holds several networks, and the first was read");
                break;
            }
            "network" => PajekSection::None,
            "vertices" if reader.section == PajekSection::Values => PajekSection::Values,
            "vertices" if has_vertices => return Err(text.error("a second list of vertices")),
            "vertices" => {
                has_vertices = true;
                reader.declare(words.get(1).copied().unwrap_or_default(), text)?
            }
            "arcs" | "edges" | "arcslist" | "edgeslist" if !has_vertices => {
                return Err(text.error("expected `*Vertices` and their number first"));
            }
            "arcs" => PajekSection::Pairs { directed: true },
            "edges" => PajekSection::Pairs { directed: false },
            "arcslist" => PajekSection::Lists { directed: true },
            "edgeslist" => PajekSection::Lists { directed: false },
            kind @ ("partition" | "vector" | "permutation" | "cluster") => {
                reader.values = (words.get(1).map_or(kind, |name| name).to_owned(), 0);
                PajekSection::Values
            }
            "matrix" => return Err(text.error("this is a dense matrix; save the network with arcs or edges")),
            _ => return Err(text.error("no such section in a Pajek file")),
        };
    }
    if !has_vertices {
        return Err(Error::input(&text.name, "it has no `*Vertices` line"));
    }
    Ok(reader.graph.finish())
}

impl PajekReader {
    fn declare(&mut self, count: &str, text: &Text<'_>) -> Result<PajekSection> {
        let count: u64 = count.parse().map_err(|_| text.error_in(count, "expected the number of vertices"))?;
        if count > limits::DECLARED_NODES as u64 {
            return Err(text.error(limits::past(limits::DECLARED_NODES, "nodes that a header may announce")));
        }
        for number in 1..=count {
            self.graph.node(&number.to_string());
        }
        Ok(PajekSection::Vertices)
    }

    fn vertex(&self, word: &str, text: &Text<'_>) -> Result<NodeId> {
        let count = self.graph.styles.len();
        // In a list, a minus sign marks an edge among arcs.
        let number = word.trim_start_matches('-').parse::<usize>().ok().filter(|number| (1..=count).contains(number));
        let number =
            number.ok_or_else(|| text.error_in(word, format!("expected a vertex number from 1 to {count}")))?;
        Ok(NodeId(number as u32 - 1))
    }

    fn line(&mut self, words: &[&str], text: &Text<'_>) -> Result<()> {
        match self.section {
            PajekSection::None => return Err(text.error("expected a section such as `*Vertices`")),
            PajekSection::Vertices => self.describe(self.vertex(words[0], text)?, &words[1..]),
            PajekSection::Pairs { directed } => {
                let target = words.get(1).ok_or_else(|| text.error("expected two vertex numbers"))?;
                let edge = self.graph.edge(self.vertex(words[0], text)?, self.vertex(target, text)?);
                self.graph.edges[edge.index()].directed = directed;
                let weight =
                    words.get(2).map(|word| word.replace(',', ".")).filter(|word| parse_number(word).is_some());
                if let Some(weight) = &weight {
                    self.graph.set_edge_attribute(edge, "weight", weight);
                }
                for pair in words[2 + usize::from(weight.is_some())..].chunks_exact(2) {
                    self.graph.set_edge_attribute(edge, if pair[0] == "l" { "label" } else { pair[0] }, pair[1]);
                }
            }
            PajekSection::Lists { directed } => {
                let source = self.vertex(words[0], text)?;
                for word in &words[1..] {
                    let edge = self.graph.edge(source, self.vertex(word, text)?);
                    self.graph.edges[edge.index()].directed = directed && !word.starts_with('-');
                }
            }
            PajekSection::Values => {
                let (name, next) = &mut self.values;
                if (*next as usize) < self.graph.styles.len() {
                    self.graph.set_node_attribute(NodeId(*next), name, words[0]);
                    *next += 1;
                }
            }
        }
        Ok(())
    }

    /// What follows a vertex's number: a label, coordinates, a shape, then pairs of a name and a value.
    fn describe(&mut self, node: NodeId, words: &[&str]) {
        let Some((label, rest)) = words.split_first() else { return };
        self.graph.set_node_attribute(node, "label", label);
        let numbers: Vec<f64> = rest.iter().map_while(|word| word.replace(',', ".").parse().ok()).collect();
        if let [x, y, ..] = numbers[..] {
            // Pajek's y points down.
            self.graph.set_node_attribute(node, "x", &x.to_string());
            self.graph.set_node_attribute(node, "y", &(-y).to_string());
        }
        let rest = &rest[numbers.len()..];
        const SHAPES: [&str; 9] = ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];
        for pair in rest[usize::from(rest.first().is_some_and(|word| SHAPES.contains(word)))..].chunks_exact(2) {
            let name = if pair[0] == "ic" && Rgb::from_css(pair[1]).is_some() { "color" } else { pair[0] };
            self.graph.set_node_attribute(node, name, pair[1]);
        }
    }
}

/// The words of `line`, where one in quotes may hold spaces.
fn split(mut line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        line = line.trim_start();
        let (word, rest) = match line.strip_prefix('"') {
            Some(quoted) => quoted
                .split_once("\" ")
                .or_else(|| quoted.split_once("\"\t"))
                .unwrap_or((quoted.trim_end_matches('"'), "")),
            None if line.is_empty() => return words,
            None => line.split_once(char::is_whitespace).unwrap_or((line, "")),
        };
        words.push(word);
        line = rest;
    }
}
