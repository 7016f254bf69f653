//! The attributes of one node, edge, cluster or graph, read as Graphviz reads them.

use std::sync::Arc;

use super::colors::{ColorList, Ink};
use super::fill::{Fill, Pattern};
use super::paragraph::Style;
use super::{Dashes, Pen};
use crate::font::Typeface;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::image::Image;
use graphmaps_graph::graph::{Attributes, DotSource, Kind, Rgb, WHOLE, dot_color, parse_number};
use graphmaps_graph::{Graph, NodeId};

/// No keyword, number or list of colours is longer, in bytes.
const LONGEST_VALUE: usize = 400;
/// A label is drawn up to this many bytes.
const LONGEST_LABEL: usize = 1 << 19;
const DEFAULT_FONT_SIZE: f64 = 14.0;
/// Noto Sans at this share of a size looks as large as Graphviz's fonts do.
const FONT_SHARE: f64 = 0.9;
const POINTS_PER_INCH: f64 = 72.0;
/// A length beyond this many points is a mistake.
pub const LONGEST_LENGTH: f64 = 20_000.0;
const BOLD_WIDTH: f64 = 2.0;
const WIDEST_PEN: f64 = 40.0;
/// What a cluster takes from those round it and from the graph. The reader sees to that, but not in a map of release 2.
const INHERITED: &str =
    "color colorscheme fillcolor fontcolor fontname fontsize labeljust labelloc pencolor penwidth style";

#[derive(Clone, Copy)]
enum Owner {
    Graph,
    Node,
    Edge,
    Cluster,
}

#[derive(Clone, Copy)]
pub struct DotAttributes<'a> {
    graph: &'a Graph,
    owner: Owner,
    row: u32,
}

/// A label's text.
#[derive(Clone, Copy)]
pub enum LabelSource<'a> {
    /// Each character stands for itself.
    Plain(&'a str),
    /// With DOT's escapes and entities.
    Escaped(&'a str),
    Html(&'a str),
}

impl<'a> DotAttributes<'a> {
    pub fn of_graph(graph: &'a Graph) -> Self {
        Self { graph, owner: Owner::Graph, row: 0 }
    }

    pub fn of_node(graph: &'a Graph, node: u32) -> Self {
        Self { graph, owner: Owner::Node, row: node }
    }

    pub fn of_edge(graph: &'a Graph, edge: u32) -> Self {
        Self { graph, owner: Owner::Edge, row: edge }
    }

    pub fn of_cluster(graph: &'a Graph, group: u32) -> Self {
        Self { graph, owner: Owner::Cluster, row: group }
    }

    pub fn is_dot(self) -> bool {
        self.graph.dot_source.is_some()
    }

    fn attributes(self) -> Option<&'a Attributes> {
        match self.owner {
            Owner::Graph => Some(&self.graph.attributes),
            Owner::Node => Some(&self.graph.node_attributes),
            Owner::Edge => Some(&self.graph.edge_attributes),
            Owner::Cluster => self.source(),
        }
    }

    fn source(self) -> Option<&'a Attributes> {
        self.graph.dot_source.as_ref().map(|source| match self.owner {
            Owner::Graph => &source.graph,
            Owner::Node => &source.nodes,
            Owner::Edge => &source.edges,
            Owner::Cluster => &source.clusters,
        })
    }

    /// What only the DOT source has kept.
    pub fn written(self, name: &str) -> Option<&'a str> {
        self.source()?.get(self.row, name)
    }

    /// Where Graphviz has put this node, with y down.
    pub fn laid_out_at(self) -> Option<Point> {
        self.graph.position(NodeId(self.row)).filter(|_| self.graph.is_laid_out_by_graphviz()).map(Point::flipped)
    }

    /// The value of `name`, however long.
    pub fn whole(self, name: &str) -> Option<&'a str> {
        self.attributes()?.column_ignoring_case(name)?.get(self.row)
    }

    /// The value of `name`, unless it is blank.
    pub fn get(self, name: &str) -> Option<&'a str> {
        let is_hidden = |known: &str| known.strip_prefix(DotSource::DATA_PREFIX) == Some(name);
        match self.attributes().and_then(|attributes| attributes.get(self.row, name)) {
            Some(_) if self.source().is_some_and(|source| source.names().any(is_hidden)) => None,
            Some(value) => Some(value[..value.floor_char_boundary(LONGEST_VALUE)].trim()).filter(|v| !v.is_empty()),
            None => self.outer().filter(|_| INHERITED.split(' ').any(|known| known == name))?.get(name),
        }
    }

    fn outer(self) -> Option<Self> {
        let groups = self.graph.groups.as_ref().filter(|_| matches!(self.owner, Owner::Cluster))?;
        let parent = groups.nesting.parent(self.row);
        Some(if parent == WHOLE { Self::of_graph(self.graph) } else { Self::of_cluster(self.graph, parent) })
    }

    pub fn number(self, name: &str) -> Option<f64> {
        leading_number(self.get(name)?)
    }

    /// A length that the file gives in inches, in points.
    pub fn inches(self, name: &str) -> Option<f64> {
        self.number(name).filter(|_| self.is_dot()).map(|inches| (inches * POINTS_PER_INCH).clamp(0.0, LONGEST_LENGTH))
    }

    /// The numbers of a list such as `1,2`, in their own unit.
    pub fn numbers<const N: usize>(self, name: &str) -> Option<[f64; N]> {
        self.get(name)?.split(',').map(parse_number).collect::<Option<Vec<f64>>>()?.try_into().ok()
    }

    pub fn flag(self, name: &str) -> Option<bool> {
        let value = self.get(name)?;
        let is_any_of = |words: [&str; 3]| words.iter().any(|word| value.eq_ignore_ascii_case(word));
        Some(is_any_of(["true", "yes", "shape"]) || parse_number(value).is_some_and(|number| number != 0.0))
    }

    /// The first letter of a value such as `top` or `t`, in lower case.
    pub fn initial(self, name: &str) -> Option<char> {
        self.get(name)?.chars().next().map(|letter| letter.to_ascii_lowercase())
    }

    /// Which edges of this node keep the order of the file: `out` or `in`.
    pub fn ordering(self) -> Option<&'a str> {
        let own = || self.written("ordering").or_else(|| self.get("ordering"));
        Self::of_graph(self.graph).get("ordering").or_else(own).filter(|_| self.is_dot())
    }

    pub fn has_style(self, word: &str) -> bool {
        self.get("style").is_some_and(|style| style.contains(word))
    }

    pub fn color(self, name: &str) -> Option<Rgb> {
        self.parse_color(self.get(name)?)
    }

    /// The first of a list of colours, unless it is clear.
    pub fn parse_color(self, text: &str) -> Option<Rgb> {
        self.parse_colors(text).first().color()
    }

    /// One that lets light through is mixed with the white of paper.
    pub(super) fn parse_colors(self, text: &str) -> ColorList {
        if !self.is_dot() {
            let first = text.split([':', ';']).next().and_then(Rgb::from_css_name);
            return ColorList::of(first.map_or(Ink::Usual, Ink::Color));
        }
        let scheme = self.get("colorscheme").unwrap_or_default();
        ColorList::parse(text, |text| match dot_color::opacity(text) {
            0.0 => Ink::Clear,
            opacity => dot_color::parse(text, scheme)
                .map_or(Ink::Usual, |color| Ink::Color(Rgb::hex(0xffffff).mix(color, opacity))),
        })
    }

    pub(super) fn colors(self, name: &str) -> ColorList {
        self.get(name).map_or(ColorList::of(Ink::Usual), |text| self.parse_colors(text))
    }

    pub(super) fn ink(self, name: &str) -> Ink {
        self.colors(name).first()
    }

    /// With the colours of the first of these `names` that it has, or else the `usual` one.
    pub(super) fn fill(self, names: &[&str], usual: Rgb) -> Fill {
        let mut lists = names.iter().map(|name| self.colors(name));
        let colors = lists.find(|list| list.first() != Ink::Usual).unwrap_or(ColorList::of(Ink::Color(usual)));
        let styles = [("striped", Pattern::Striped), ("wedged", Pattern::Wedged), ("radial", Pattern::Radial)];
        let named = styles.into_iter().find(|(word, _)| self.has_style(word)).map(|found| found.1);
        Fill { colors, pattern: named.unwrap_or(Pattern::Linear(self.number("gradientangle").unwrap_or(0.0))) }
    }

    pub fn own_pen_width(self) -> Option<f64> {
        let old_way = || parse_number(self.get("style")?.split_once("setlinewidth(")?.1.split(')').next()?);
        let width = self.number("penwidth").or_else(old_way).or(self.has_style("bold").then_some(BOLD_WIDTH));
        width.map(|width| width.clamp(0.0, WIDEST_PEN))
    }

    /// The pen, with the colour called `color`.
    pub fn pen(self, color: &str) -> Pen {
        let dashes = dashes(self.get("style").unwrap_or_default());
        Pen { color: None, width: self.own_pen_width().unwrap_or(Pen::PLAIN.width), dashes }.with_ink(self.ink(color))
    }

    /// The style of its text. Attributes whose names start with `prefix` go first.
    pub fn text_style(self, prefix: &str) -> Style {
        let get = |name: &str| self.get(&format!("{prefix}{name}")).or_else(|| self.get(name));
        Style {
            typeface: get("fontname").map(typeface).unwrap_or_default(),
            size: font_size(get("fontsize").and_then(leading_number).unwrap_or(DEFAULT_FONT_SIZE)),
            ink: get("fontcolor").map_or(Ink::Usual, |color| self.parse_colors(color).first()),
            ..Style::default()
        }
    }

    /// The label called `name`, if there is one.
    pub fn label(self, name: &str) -> Option<LabelSource<'a>> {
        let written = self.source().and_then(|source| source.column(name)?.get_with_kind(self.row));
        let cut = |text: &'a str| &text[..text.floor_char_boundary(LONGEST_LABEL)];
        Some(match (written, self.owner) {
            (Some((markup, Kind::Html)), _) => LabelSource::Html(cut(markup)),
            (Some((text, _)), _) => LabelSource::Escaped(cut(text)),
            (None, Owner::Node) if name == "label" => LabelSource::Plain(cut(self.graph.label(NodeId(self.row)))),
            (None, _) => LabelSource::Plain(cut(self.whole(name)?)),
        })
    }

    /// The image that the file calls `name`, if it could be read.
    pub fn image(self, name: &str) -> Option<Arc<Image>> {
        self.graph.dot_source.as_ref()?.images.get(name).cloned()
    }

    /// The letter of the escape for its own name, and that name. The reader has put in all other names.
    pub fn own_name(self) -> Option<(char, &'a str)> {
        match self.owner {
            Owner::Node => Some(('N', self.graph.ids.get(self.row))),
            Owner::Cluster => Some(('G', self.written(DotSource::CLUSTER_ID).unwrap_or_default())),
            Owner::Graph | Owner::Edge => None,
        }
    }
}

/// Graphviz reads the number that a value starts with, as in `0.5 equally` or `30pt`.
pub fn leading_number(text: &str) -> Option<f64> {
    let first = text.trim_start().split([' ', ',']).next()?;
    parse_number(first)
        .or_else(|| parse_number(first.split(|c: char| !c.is_ascii_digit() && !"+-.".contains(c)).next()?))
}

pub fn dashes(style: &str) -> Dashes {
    match (style.contains("dashed"), style.contains("dotted")) {
        (true, _) => Dashes::Dashed,
        (_, true) => Dashes::Dotted,
        _ => Dashes::Solid,
    }
}

/// Our size for what the file calls `points`.
pub fn font_size(points: f64) -> f64 {
    points.clamp(1.0, 400.0) * FONT_SHARE
}

/// The nearest that we have to the font called `name`.
pub fn typeface(name: &str) -> Typeface {
    let name = name.to_ascii_lowercase();
    let has_any = |words: &[&str]| words.iter().any(|word| name.contains(word));
    Typeface {
        is_bold: has_any(&["bold", "demi"]),
        is_italic: has_any(&["italic", "oblique"]),
        is_fixed_width: has_any(&["mono", "courier", "consol", "menlo", "fixed", "typewriter", "code"]),
    }
}
