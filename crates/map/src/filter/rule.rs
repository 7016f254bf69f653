//! One rule of a filter, and how it is written.

use std::fmt;
use std::str::FromStr;

use regex::{Regex, RegexBuilder};

use super::comparison::Comparison;
use super::pick::Pick;
use crate::map::Geography;
use graphmaps_graph::Graph;
use graphmaps_graph::thresholds::HIDING_BY_TITLE_MAX_NODES;

/// Between the names of a region and of a part of it.
pub(super) const INSIDE: &str = " > ";

/// What a rule does to the nodes, or the edges, that pass its test. An edge also goes with either of its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Effect {
    /// They go.
    #[default]
    Hide,
    /// All others go, unless another rule of this kind keeps them.
    Keep,
    /// All others go.
    Require,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub effect: Effect,
    pub is_of_edges: bool,
    pub test: Test,
}

impl Rule {
    /// For nodes.
    pub fn hiding(test: Test) -> Self {
        Self { effect: Effect::Hide, is_of_edges: false, test }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// A node's whole id, title or package name. An edge has those of its ends, as `a->b`.
    Name(String),
    /// As a name, but only ids count.
    Id(String),
    /// A part of a node's id or label, or of any attribute of an edge, in any case.
    Text(String),
    /// A regular expression for the same texts.
    Pattern(String),
    /// `NAME` for any value, or that with a comparison such as `=dev` or `>1000`.
    Attribute(String),
    /// A region's name, perhaps after those of regions round it. An edge must have both ends in it.
    Region(String),
    /// All that is not in that region. Hiding it narrows down what other rules keep, where keeping the region would add
    /// to it.
    Outside(String),
    /// Only the window makes one, and it has no text that [`FromStr`] could read.
    Pick(Pick),
}

pub type MakeTest = fn(String) -> Test;

impl Test {
    /// Each kind's word on the command line.
    const PREFIXED: [(&str, MakeTest); 7] = [
        ("name", Self::Name),
        ("id", Self::Id),
        ("text", Self::Text),
        ("pattern", Self::Pattern),
        ("attr", Self::Attribute),
        ("region", Self::Region),
        ("outside", Self::Outside),
    ];

    fn text(&self) -> &str {
        match self {
            Self::Name(text) | Self::Id(text) | Self::Text(text) | Self::Pattern(text) => text,
            Self::Attribute(text) | Self::Region(text) | Self::Outside(text) => text,
            Self::Pick(pick) => &pick.text,
        }
    }

    /// The text that names just this region of a map.
    pub fn region_path(geography: &Geography, region: u32) -> String {
        let mut names: Vec<&str> =
            geography.nesting.lineage(region).map(|outer| geography.region(outer).name.as_str()).collect();
        names.reverse();
        names.join(INSIDE)
    }

    /// The test for just this node: by its title if that is enough, as a title outlasts a change of the file.
    pub fn of_node(graph: &Graph, node: u32) -> Self {
        let title = graph.title(node);
        if graph.node_count() <= HIDING_BY_TITLE_MAX_NODES && graph.nodes_called(title) == [node] {
            Self::Name(title.to_owned())
        } else {
            Self::Id(graph.ids.get(node).to_owned())
        }
    }

    pub(super) fn regex(&self) -> Result<Regex, String> {
        let built = match self {
            Self::Text(text) => RegexBuilder::new(&regex::escape(text)).case_insensitive(true).build(),
            _ => Regex::new(self.text()),
        };
        built.map_err(|fault| {
            let cause = fault.to_string();
            format!("the pattern is faulty: {}", cause.lines().last().unwrap_or_default().trim_start_matches("error: "))
        })
    }

    /// Why it could not be applied to the nodes, or the edges, of any graph.
    pub fn validate_for(&self, is_of_edges: bool) -> Result<(), String> {
        match self {
            Self::Name(text) | Self::Id(text) if is_of_edges && !text.contains("->") => {
                Err("name an edge by its ends, as in `a->b`".into())
            }
            _ => self.validate(),
        }
    }

    fn validate(&self) -> Result<(), String> {
        match self {
            Self::Pick(_) => Ok(()),
            _ if self.text().is_empty() => {
                Err("expected a name, or text:, pattern:, attr:, region:, outside: or id: and more".into())
            }
            Self::Text(_) | Self::Pattern(_) => self.regex().map(drop),
            Self::Attribute(text) => Comparison::parse(text).map(drop),
            _ => Ok(()),
        }
    }
}

impl FromStr for Test {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let prefixed = Self::PREFIXED
            .iter()
            .find_map(|(word, make)| Some(make(text.strip_prefix(word)?.strip_prefix(':')?.to_owned())));
        let test = prefixed.unwrap_or_else(|| Self::Name(text.to_owned()));
        test.validate().map(|()| test)
    }
}

/// As [`FromStr`] reads it.
impl fmt::Display for Test {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.text();
        match Self::PREFIXED.iter().find(|(_, make)| make(text.to_owned()) == *self) {
            Some((word, _)) if *word != "name" || text.contains(':') => write!(out, "{word}:{text}"),
            _ => out.write_str(text),
        }
    }
}
