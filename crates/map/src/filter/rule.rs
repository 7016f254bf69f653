//! One rule of a filter, and how it is written.

use std::fmt;
use std::str::FromStr;

use regex::{Regex, RegexBuilder};

use crate::map::Geography;
use graphmaps_graph::Graph;
use graphmaps_graph::graph::parse_number;

/// Between the names of a region and of a part of it.
pub(super) const INSIDE: &str = " > ";

/// If there are rules that keep nodes, only nodes that pass one of them stay. Of those, all that pass a rule that
/// hides then go. The same holds for edges, which also go with their ends.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub keeps: bool,
    pub is_of_edges: bool,
    pub test: Test,
}

impl Rule {
    /// For nodes.
    pub fn hiding(test: Test) -> Self {
        Self { keeps: false, is_of_edges: false, test }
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
        let (Self::Name(text)
        | Self::Id(text)
        | Self::Text(text)
        | Self::Pattern(text)
        | Self::Attribute(text)
        | Self::Region(text)
        | Self::Outside(text)) = self;
        text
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
        if graph.nodes_called(title) == [node] {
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

/// What a rule asks of an attribute.
pub(super) struct Comparison<'a> {
    pub name: &'a str,
    /// Empty if any value will do.
    sign: &'static str,
    wanted: &'a str,
}

impl<'a> Comparison<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let at_sign = |(at, _): (usize, char)| {
            ["!=", ">=", "<=", "=", ">", "<"]
                .into_iter()
                .find_map(|sign| Some((at, sign, text[at..].strip_prefix(sign)?)))
        };
        let (at, sign, wanted) = text.char_indices().find_map(at_sign).unwrap_or((text.len(), "", ""));
        if sign.starts_with(['<', '>']) && parse_number(wanted).is_none() {
            return Err(format!("expected a number after `{sign}`"));
        }
        Ok(Self { name: text[..at].trim(), sign, wanted: wanted.trim() })
    }

    pub fn holds_for(&self, value: &str) -> bool {
        let order =
            parse_number(value).zip(parse_number(self.wanted)).and_then(|(own, wanted)| own.partial_cmp(&wanted));
        // Versions such as 1.10 and 1.1 are equal as numbers, so equality goes by the text.
        let is_equal = value.trim().eq_ignore_ascii_case(self.wanted);
        match self.sign {
            "" => true,
            "=" => is_equal,
            "!=" => !is_equal,
            ">" => order.is_some_and(|order| order.is_gt()),
            "<" => order.is_some_and(|order| order.is_lt()),
            ">=" => order.is_some_and(|order| order.is_ge()),
            _ => order.is_some_and(|order| order.is_le()),
        }
    }
}
