//! Pajek's networks, and its projects, which add partitions, vectors and clusters in any order.

mod color;
mod network;

use network::PajekNetwork;

use super::conventions::brief;
use super::limits;
use super::several::{Chooser, Identity};
use super::text::Text;
use crate::graph::Strings;
use crate::{Error, Graph, GraphBuilder, NodeId, ReadOptions, Result};

#[derive(Clone, Copy, PartialEq)]
enum PajekSection {
    None,
    Vertices,
    Pairs { directed: bool },
    Lists { directed: bool },
    Values,
    Skipped,
}

/// A partition, a vector or a permutation, with a value for each vertex. Or a cluster, which lists its members.
struct Values {
    name: String,
    lists_members: bool,
    words: Strings,
    /// The number of networks before it.
    place: usize,
}

#[derive(Default)]
struct Project {
    networks: Vec<PajekNetwork>,
    values: Vec<Values>,
    announced: u64,
}

pub fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<Graph> {
    let mut project = Project::default();
    let mut section = PajekSection::None;
    while text.next_line() {
        let line = text.line().trim();
        let words = split(line.strip_prefix('*').unwrap_or(line));
        if words.is_empty() || line.starts_with(['%', '#']) {
            continue;
        }
        if line.starts_with('*') {
            section = project.heading(&words, section, text)?;
        } else {
            project.line(&words, section, text)?;
        }
    }
    project.finish(options, text)
}

impl Project {
    /// The section that a heading opens after `last`.
    fn heading(&mut self, words: &[&str], last: PajekSection, text: &Text<'_>) -> Result<PajekSection> {
        let kind = words[0].to_ascii_lowercase();
        Ok(match kind.as_str() {
            "network" => PajekSection::None,
            "vertices" if matches!(last, PajekSection::Values | PajekSection::Skipped) => last,
            "vertices" if last != PajekSection::None => return Err(text.error("a second list of vertices")),
            "vertices" => {
                self.networks.push(PajekNetwork::new(
                    words.get(1).copied().unwrap_or_default(),
                    &mut self.announced,
                    text,
                )?);
                PajekSection::Vertices
            }
            "arcs" | "edges" | "arcslist" | "edgeslist" => {
                let Some(network) = self.networks.last_mut().filter(|_| last != PajekSection::None) else {
                    return Err(text.error("expected `*Vertices` and their number first"));
                };
                // As in `*Arcs :2 "hates"`.
                let relation = words.get(1).and_then(|word| word.strip_prefix(':'));
                network.relation = relation.map(|number| brief(words.get(2).unwrap_or(&number)));
                let directed = kind.starts_with("arcs");
                if kind.ends_with("list") { PajekSection::Lists { directed } } else { PajekSection::Pairs { directed } }
            }
            "partition" | "vector" | "permutation" | "cluster" if self.values.len() == limits::ATTRIBUTE_NAMES => {
                return Err(text.error(limits::past(limits::ATTRIBUTE_NAMES, "attribute names")));
            }
            "partition" | "vector" | "permutation" | "cluster" => {
                let name = if words.len() > 1 { words[1..].join(" ") } else { kind.clone() };
                let lists_members = kind == "cluster";
                let place = self.networks.len();
                self.values.push(Values { name, lists_members, words: Strings::default(), place });
                PajekSection::Values
            }
            "hierarchy" => {
                text.note("its `*Hierarchy` is not read");
                PajekSection::Skipped
            }
            "matrix" => return Err(text.error("this is a dense matrix; save the network with arcs or edges")),
            _ => return Err(text.error("no such section in a Pajek file")),
        })
    }

    fn line(&mut self, words: &[&str], section: PajekSection, text: &Text<'_>) -> Result<()> {
        match (section, self.networks.last_mut(), self.values.last_mut()) {
            (PajekSection::Vertices, Some(network), _) => network.describe_vertex(words, text)?,
            (PajekSection::Pairs { directed }, Some(network), _) => network.add_pair(words, directed, text)?,
            (PajekSection::Lists { directed }, Some(network), _) => network.add_list(words, directed, text)?,
            (PajekSection::Values, _, Some(values)) => {
                for word in if values.lists_members { words } else { &words[..1] } {
                    values.words.push(word);
                }
            }
            (PajekSection::Skipped, ..) => {}
            _ => return Err(text.error("expected a section such as `*Vertices`")),
        }
        self.networks.last().map_or(Ok(()), |network| text.check_limits(&network.graph))
    }

    fn finish(mut self, options: &ReadOptions, text: &Text<'_>) -> Result<Graph> {
        if self.networks.is_empty() {
            return Err(Error::input(&text.name, "it has no network with a `*Vertices` line"));
        }
        let mut names = rustc_hash::FxHashSet::default();
        for values in &self.values {
            // The nearest network above that it fits, or else the first below.
            let mut order = (0..values.place).rev().chain(values.place..self.networks.len());
            let Some(network) = order.find(|&network| values.fits(self.networks[network].graph.styles.len())) else {
                text.note(format_args!("`{}` fits the vertices of no network, and was left out", brief(&values.name)));
                continue;
            };
            let name = super::conventions::unused_name(&values.name, |name| !names.insert((network, name.to_owned())));
            values.give(&name, &mut self.networks[network].graph);
        }
        let mut chooser = Chooser::new(options, Identity::Label);
        for network in self.networks {
            if chooser.wants_next() {
                chooser.add(network.graph.finish(), "", text)?;
            }
        }
        chooser.finish(text)
    }
}

impl Values {
    fn fits(&self, vertices: usize) -> bool {
        let is_vertex = |word: &str| word.parse().is_ok_and(|number: usize| (1..=vertices).contains(&number));
        if self.lists_members { self.words.iter().all(is_vertex) } else { self.words.len() == vertices }
    }

    /// Makes these the attribute `name` of a `graph` that they fit.
    fn give(&self, name: &str, graph: &mut GraphBuilder) {
        for (word, place) in self.words.iter().zip(0..) {
            match word.parse::<u32>() {
                Ok(number) if self.lists_members => graph.set_node_attribute(NodeId(number - 1), name, "true"),
                _ => graph.set_node_attribute(NodeId(place), name, word),
            }
        }
    }
}

/// The words of `line`, where one in quotes or brackets may hold spaces.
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
            None => line.split_at(super::brackets::word_end(line, char::is_whitespace)),
        };
        words.push(word);
        line = rest;
    }
}
