//! The options of the Rust API, from dicts. Their values are spelled as on the command line.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use clap::ValueEnum;
use graphmaps::{
    BuildOptions, Coloring, EdgeColoring, Error, Filter, Graph, NodeId, Point, PublishOptions, ReadOptions,
    RenderOptions, Result, Rule, Style, Theme,
};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use serde::Deserialize;

/// An error lists no more attributes than these.
const MOST_LISTED: usize = 12;

macro_rules! from_dicts {
    ($($options:ty),*) => {$(
        impl FromPyObject<'_, '_> for $options {
            type Error = PyErr;

            fn extract(dict: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
                serde_path_to_error::deserialize(&mut pythonize::Depythonizer::from_object(&dict))
                    .map_err(|cause| PyTypeError::new_err(cause.to_string()))
            }
        }
    )*};
}
from_dicts!(Read, Build, Rules, View);

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Read {
    format: Option<String>,
    nodes: Option<PathBuf>,
    encoding: Option<String>,
    label: Option<String>,
    reverse: bool,
    directed: Option<bool>,
    header: Option<bool>,
    delimiter: Option<char>,
    columns: Option<[String; 2]>,
    date_order: Option<String>,
    sheet: Option<String>,
}

impl Read {
    pub fn options(self) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        options.format = choice("format", &self.format)?;
        options.date_order = choice("date_order", &self.date_order)?;
        options.node_table = self.nodes;
        options.encoding = self.encoding;
        options.label = self.label;
        options.reverse = self.reverse;
        options.directed = self.directed;
        options.header = self.header;
        options.delimiter = self.delimiter;
        options.columns = self.columns;
        options.sheet = self.sheet;
        Ok(options)
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Build {
    layout: Option<String>,
    rank: Option<String>,
    regions: Option<String>,
    seed: u64,
    spread: Option<bool>,
    bundling: Option<f64>,
    node_quota: Option<usize>,
    rail_quota: Option<usize>,
}

impl Build {
    /// A bare name of a node attribute of `graph` will do for the rank and the regions.
    pub fn options(self, graph: &Graph) -> Result<BuildOptions> {
        let prefixed = |name: Option<String>| name.map(|name| with_prefix("attr", name, graph.node_attribute_names()));
        let mut options = BuildOptions::default();
        options.layout = choice("layout", &self.layout)?.unwrap_or_default();
        options.rank = parsed("rank", &prefixed(self.rank))?.unwrap_or(options.rank);
        options.regions = parsed("regions", &prefixed(self.regions))?.unwrap_or(options.regions);
        options.seed = self.seed;
        options.spread = self.spread;
        options.bundling = self.bundling;
        options.node_quota = self.node_quota.unwrap_or(options.node_quota);
        options.rail_quota = self.rail_quota.unwrap_or(options.rail_quota);
        Ok(options)
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rules {
    #[serde(rename = "where")]
    require: Vec<String>,
    #[serde(rename = "where_edges")]
    require_edges: Vec<String>,
    hide: Vec<String>,
    hide_edges: Vec<String>,
    keep: Vec<String>,
    keep_edges: Vec<String>,
    drop_isolated: bool,
}

impl Rules {
    pub fn filter(&self) -> Result<Filter> {
        type AddRule = fn(Filter, Rule) -> Filter;
        let lists: [(&[String], AddRule); 6] = [
            (&self.require, Filter::require),
            (&self.require_edges, Filter::require_edges),
            (&self.hide, Filter::hide),
            (&self.hide_edges, Filter::hide_edges),
            (&self.keep, Filter::keep),
            (&self.keep_edges, Filter::keep_edges),
        ];
        let mut filter = if self.drop_isolated { Filter::default().drop_isolated() } else { Filter::default() };
        for (rules, add) in lists {
            for rule in rules {
                filter = add(filter, rule.parse()?);
            }
        }
        Ok(filter)
    }
}

/// The style, the selection and the view, for a picture, a page or the window.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    color: Option<String>,
    size: Option<String>,
    label: Option<String>,
    edge_color: Option<String>,
    edge_width: Option<String>,
    palette: Option<String>,
    edge_palette: Option<String>,
    color_range: Option<[f64; 2]>,
    edge_color_range: Option<[f64; 2]>,
    size_range: Option<[f64; 2]>,
    edge_width_range: Option<[f64; 2]>,
    theme: Option<String>,
    title: Option<String>,

    select: Vec<usize>,
    group: bool,
    ask: Option<String>,
    depth: Option<u32>,
    direction: Option<String>,
    focus: Option<usize>,
    zoom: Option<f64>,
    center: Option<[f64; 2]>,

    pixels: Option<[u32; 2]>,
    scale: Option<f64>,
    legend: bool,
    whole: bool,
    full: bool,
    diagram: bool,
    unfold: Vec<String>,
    attributes: Option<bool>,
}

impl View {
    pub fn theme(&self) -> Result<Option<Theme>> {
        choice("theme", &self.theme)
    }

    pub fn for_picture(&self, graph: &Graph) -> Result<RenderOptions> {
        let mut options = RenderOptions::default();
        options.color = self.color.clone().map(|name| coloring(name, graph)).transpose()?;
        options.edge_color = self.edge_color.clone().map(|name| edge_coloring(name, graph)).transpose()?;
        options.style = self.style()?;
        options.theme = self.theme()?.unwrap_or_default();
        options.title.clone_from(&self.title);
        options.select = nodes_at(&self.select, graph)?;
        options.group = self.group;
        options.ask = choice("ask", &self.ask)?;
        options.depth = self.depth.unwrap_or(options.depth);
        options.direction = choice("direction", &self.direction)?.unwrap_or_default();
        options.focus = self.focus.map(|index| node_at(index, graph)).transpose()?;
        options.zoom = self.zoom;
        options.center = self.center.map(|[x, y]| Point::new(x, y));
        options.size = self.pixels.unwrap_or(options.size);
        options.pixel_ratio = self.scale.unwrap_or(options.pixel_ratio);
        options.legend = self.legend;
        options.whole = self.whole;
        options.full = self.full;
        options.diagram = self.diagram;
        options.unfold.clone_from(&self.unfold);
        Ok(options)
    }

    pub fn for_page(&self, graph: &Graph) -> Result<PublishOptions> {
        let picture = self.for_picture(graph)?;
        let mut options = PublishOptions::default();
        options.title = picture.title.unwrap_or(options.title);
        options.color = picture.color;
        options.edge_color = picture.edge_color;
        options.style = picture.style;
        options.theme = self.theme()?;
        options.attributes = self.attributes.unwrap_or(true);
        options.select = picture.select;
        options.group = picture.group;
        options.ask = picture.ask;
        options.depth = picture.depth;
        options.direction = picture.direction;
        options.focus = picture.focus;
        options.zoom = picture.zoom;
        options.center = picture.center;
        Ok(options)
    }

    fn style(&self) -> Result<Style> {
        let mut style = Style::default();
        style.size_by.clone_from(&self.size);
        style.label_by.clone_from(&self.label);
        style.width_by.clone_from(&self.edge_width);
        style.palette = parsed("palette", &self.palette)?.unwrap_or_default();
        style.edge_palette = parsed("edge_palette", &self.edge_palette)?.unwrap_or_default();
        style.color_range = self.color_range;
        style.edge_color_range = self.edge_color_range;
        style.size_range = self.size_range;
        style.width_range = self.edge_width_range;
        Ok(style)
    }
}

/// Finds a misspelled column before a long build does.
pub fn check_column(name: &str, of_edges: bool, graph: &Graph) -> Result<()> {
    let known: Vec<&str> =
        if of_edges { graph.edge_attribute_names().collect() } else { graph.node_attribute_names().collect() };
    let is_built_in = name.parse::<Coloring>().is_ok() || name.parse::<EdgeColoring>().is_ok();
    if is_built_in || known.iter().any(|known| known.eq_ignore_ascii_case(name)) {
        return Ok(());
    }
    let noun = if of_edges { "edge" } else { "node" };
    let advice: String = known.iter().take(MOST_LISTED).map(|name| format!("{name}, ")).collect();
    let or = if known.is_empty() { "" } else { "or " };
    Err(Error::Request(format!("no {noun} has the attribute `{name}`; try {advice}{or}a metric such as degree")))
}

/// An attribute wins over a metric of its name. A name that means nothing else may be an attribute's in another case.
fn coloring(name: String, graph: &Graph) -> Result<Coloring> {
    let name = with_prefix("attr", name, graph.node_attribute_names());
    name.parse().or_else(|_| format!("attr:{name}").parse())
}

fn edge_coloring(name: String, graph: &Graph) -> Result<EdgeColoring> {
    let name = with_prefix("edge", name, graph.edge_attribute_names());
    name.parse().or_else(|_| format!("edge:{name}").parse())
}

fn with_prefix<'a>(prefix: &str, name: String, mut attributes: impl Iterator<Item = &'a str>) -> String {
    if attributes.any(|known| known == name) { format!("{prefix}:{name}") } else { name }
}

pub fn node_at(index: usize, graph: &Graph) -> Result<NodeId> {
    graph.node_at(index).ok_or_else(|| Error::Request(format!("no node has the index {index}")))
}

pub fn nodes_at(indexes: &[usize], graph: &Graph) -> Result<Vec<NodeId>> {
    indexes.iter().map(|&index| node_at(index, graph)).collect()
}

pub fn indexes(nodes: &[NodeId]) -> Vec<usize> {
    nodes.iter().map(|node| node.index()).collect()
}

pub fn choice<T: ValueEnum>(option: &str, text: &Option<String>) -> Result<Option<T>> {
    let Some(text) = text else { return Ok(None) };
    T::from_str(&text.replace('_', "-"), true).map(Some).map_err(|_| {
        let choices = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<String> = choices.map(|choice| choice.get_name().to_owned()).collect();
        Error::Request(format!("{option} cannot be `{text}`; expected one of {}", names.join(", ")))
    })
}

fn parsed<T: FromStr<Err: Display>>(option: &str, text: &Option<String>) -> Result<Option<T>> {
    let parse =
        |text: &String| text.parse().map_err(|cause| Error::Request(format!("{option} cannot be `{text}`; {cause}")));
    text.as_ref().map(parse).transpose()
}
