//! The groups of flags that several commands share, and the library's options that they stand for.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;

use super::style::StyleArgs;
use crate::{
    BuildOptions, DateOrder, Direction, Error, Fill, Filter, Format, Layout, Map, Point, Progress, PublishOptions,
    Question, Rank, ReadOptions, Regions, RenderOptions, Rule, Source, Theme,
};

#[derive(Args)]
pub struct FileArgs {
    /// A graph file, `-` for standard input, or a .gmap
    pub source: PathBuf,
    /// The file to write, or `-` for standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    #[command(flatten)]
    pub read: ReadArgs,
    #[command(flatten)]
    pub filter: FilterArgs,
}

#[derive(Args)]
pub struct ReadArgs {
    /// The format [default: by content]
    #[arg(long, ignore_case = true, hide_possible_values = true, help_heading = "Reading", long_help = FORMAT_HELP)]
    format: Option<Format>,
    /// A table with a row for each node: CSV, TSV, Parquet or a workbook
    #[arg(long, value_name = "TABLE", help_heading = "Reading")]
    pub nodes: Option<PathBuf>,
    /// The code page, such as windows-1251 or shift_jis [default: by content]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    encoding: Option<String>,
    /// Which graph to take from a file that holds several, from 1, or all as one
    #[arg(long, value_name = "N|all", value_parser = which_graph, help_heading = "Reading")]
    graph: Option<WhichGraph>,
    /// The node attribute that gives the labels, or `id`
    #[arg(long, value_name = "ATTR", help_heading = "Reading")]
    label: Option<String>,
    /// Turn every edge round
    #[arg(long, help_heading = "Reading")]
    reverse: bool,
    /// Read all edges as directed
    #[arg(long, conflicts_with = "undirected", help_heading = "Reading")]
    directed: bool,
    /// Read all edges as undirected
    #[arg(long, help_heading = "Reading")]
    undirected: bool,
    /// Whether an edge table's first row names its columns
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new(), help_heading = "Reading")]
    header: Option<bool>,
    /// What separates an edge table's columns: one character, `tab` or `space`
    #[arg(long, value_parser = delimiter, help_heading = "Reading")]
    delimiter: Option<char>,
    /// An edge table's columns for the two ends, by name or by number from 1
    #[arg(long, value_name = "SOURCE,TARGET", value_parser = two::<String, ','>, help_heading = "Reading")]
    columns: Option<[String; 2]>,
    /// Read a lock file alone, without the package.json, pyproject.toml or composer.json beside it
    #[arg(long, help_heading = "Reading")]
    no_manifest: bool,
    /// Leave out the images that a DOT file names, and read none of them
    #[arg(long, help_heading = "Reading")]
    no_images: bool,
    /// One more folder in which those images may lie
    #[arg(long, value_name = "FOLDER", conflicts_with = "no_images", help_heading = "Reading")]
    image_path: Option<PathBuf>,
    /// Whether the day or the month comes first in dates such as 01/02/2024
    #[arg(long, value_name = "dmy|mdy", ignore_case = true, hide_possible_values = true, help_heading = "Reading")]
    date_order: Option<DateOrder>,
    /// The sheet of a workbook that holds the edges [default: by its name or its columns]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    sheet: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum WhichGraph {
    Number(usize),
    All,
}

const FORMAT_HELP: &str = "The format: dot, graphml, gexf, gml, pajek, mtx, json, edgelist, csv, tsv, adjlist, matrix, sif, lgl, tgf, gdf, \
     parquet, xlsx, ods, cargo-lock or uv-lock \
     [default: by content]";

#[derive(Args)]
pub struct FilterArgs {
    /// Leave out these nodes: NAME, text:PART, pattern:REGEX, attr:NAME=VALUE, attr:NAME>NUMBER, region:NAME or outside:NAME
    #[arg(long, value_name = "RULE", value_parser = rule, help_heading = "Filtering")]
    hide: Vec<Rule>,
    /// Leave out all nodes but these
    #[arg(long, value_name = "RULE", value_parser = rule, help_heading = "Filtering")]
    keep: Vec<Rule>,
    /// Leave out these edges: A->B, or a rule as for --hide
    #[arg(long, value_name = "RULE", value_parser = rule, help_heading = "Filtering")]
    hide_edges: Vec<Rule>,
    /// Leave out all edges but these
    #[arg(long, value_name = "RULE", value_parser = rule, help_heading = "Filtering")]
    keep_edges: Vec<Rule>,
    /// Leave out the nodes that fail this rule; unlike with --keep, all of several must pass
    #[arg(long = "where", value_name = "RULE", value_parser = rule, help_heading = "Filtering")]
    require: Vec<Rule>,
    /// Leave out the edges that fail this rule, such as attr:date>=1995-06-01
    #[arg(long = "where-edges", value_name = "RULE", value_parser = rule, help_heading = "Filtering")]
    require_edges: Vec<Rule>,
    /// Leave out the nodes that have no edge left
    #[arg(long, help_heading = "Filtering")]
    drop_isolated: bool,
}

#[derive(Args)]
pub struct LayoutArgs {
    /// How nodes get their positions
    #[arg(long, default_value = "auto", help_heading = "Building")]
    pub layout: Layout,
    /// Nodes that this map or graph has too stay where they are in it
    #[arg(long, value_name = "SOURCE", help_heading = "Building")]
    pub like: Option<PathBuf>,
    /// Even out the layout's density [default: for atlas, force and stress, when a map is built]
    #[arg(long, conflicts_with = "no_spread", help_heading = "Building")]
    pub spread: bool,
    /// Keep the layout's density as it is
    #[arg(long, help_heading = "Building")]
    no_spread: bool,
    /// The same input, options and seed give the same bytes
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Building")]
    pub seed: u64,
    /// The number of threads, which does not change the result [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Building")]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub struct BuildArgs {
    #[command(flatten)]
    pub layout: LayoutArgs,
    /// What makes a node important: auto, pagerank, degree, betweenness, coreness, input or attr:NAME
    #[arg(long, default_value = "auto", help_heading = "Building")]
    rank: Rank,
    /// What the named regions are made of: auto, none, community, cluster, path or attr:NAME
    #[arg(long, default_value = "auto", help_heading = "Building")]
    regions: Regions,
    /// The most nodes in any view
    #[arg(long, value_name = "N", default_value_t = BuildOptions::default().node_quota, help_heading = "Building")]
    node_quota: usize,
    /// The most straight pieces of line in any view
    #[arg(long, value_name = "N", default_value_t = BuildOptions::default().rail_quota, hide_short_help = true, help_heading = "Building")]
    rail_quota: usize,
    /// Whether a less important node may show before one that has no room yet
    #[arg(long, default_value = "local", hide_short_help = true, help_heading = "Building")]
    fill: Fill,
    /// How strongly edges are bundled, from 0 for straight edges to 1
    #[arg(long, value_name = "auto|0..1", default_value = "auto", value_parser = bundling, help_heading = "Building")]
    bundling: Strength,
}

#[derive(Clone, Copy)]
struct Strength(Option<f64>);

/// Where a picture or a page looks, and what it highlights.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct SubjectArgs {
    /// 1 shows layer 0's whole tile, and each doubling the next layer [default: the opening view]
    #[arg(long, value_name = "Z", value_parser = |text: &str| within(text, RenderOptions::ZOOMS))]
    zoom: Option<f64>,
    /// The middle of the view, in the units of `export`
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, conflicts_with = "focus", value_parser = point)]
    center: Option<Point>,
    /// Centre on this node and, without --zoom, zoom in until it shows
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    focus: Option<String>,
    /// Highlight this node with its edges; may be repeated
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    select: Vec<String>,
    /// Highlight the answer to this question about the selection, in place of its edges
    #[arg(long, value_name = "QUESTION", requires_ifs = [("why", "select"), ("only-through", "select")])]
    ask: Option<Question>,
    /// How many edges away from the selection to highlight
    #[arg(long, value_name = "N", default_value_t = 1)]
    depth: u32,
    /// Which of the selection's edges to follow
    #[arg(long, default_value = "both")]
    direction: Direction,
}

#[derive(Args)]
pub struct ViewArgs {
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x800", value_parser = size)]
    pub size: [u32; 2],
    #[command(flatten)]
    pub subject: SubjectArgs,
    /// Draw every node and edge in place of the map's layers
    #[arg(long)]
    pub whole: bool,
    /// The whole map with every node open and every edge and text, at the size that takes. A PNG has at most 16384 pixels a side and 120 million in all
    #[arg(long, conflicts_with_all = ["size", "zoom", "center", "focus", "whole"])]
    pub full: bool,
    /// Draw the focus diagram of --select or --ask, or else of the whole graph, in place of the map
    #[arg(long, conflicts_with_all = ["zoom", "center", "focus", "whole", "ghost"], help_heading = "The focus diagram")]
    pub diagram: bool,
    /// Open the box of this region: a name, or a path such as core/arrays; may be repeated
    #[arg(
        long,
        value_name = "REGION",
        requires = "diagram",
        allow_hyphen_values = true,
        help_heading = "The focus diagram"
    )]
    pub unfold: Vec<String>,
    /// Show all edges among its nodes, and not just those of the selection or the answer
    #[arg(long, requires = "diagram", help_heading = "The focus diagram")]
    pub all_edges: bool,
    /// Explain all colours, sizes and widths beside the map
    #[arg(long)]
    pub legend: bool,
    /// Keep what a filter hides of a .gmap or a diff as faint specks
    #[arg(long)]
    pub ghost: bool,
    /// The theme [default: light]
    #[arg(long)]
    pub theme: Option<Theme>,
    /// Device pixels for each pixel of --size, for a sharper PNG
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = |text: &str| within(text, RenderOptions::PIXEL_RATIOS))]
    pub scale: f64,
    #[command(flatten)]
    pub style: StyleArgs,
}

#[derive(Args)]
pub struct PageArgs {
    /// The page's title [default: the file's name, without its folder]
    #[arg(long, value_name = "TEXT", help_heading = "The page")]
    pub title: Option<String>,
    /// Leave out attributes, links and tooltips. Ids and all that is drawn stay
    #[arg(long, help_heading = "The page")]
    no_attributes: bool,
}

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.node_table = self.nodes.clone();
        options.encoding = self.encoding.clone();
        options.graph = if let Some(WhichGraph::Number(number)) = self.graph { Some(number) } else { None };
        options.all_graphs = self.graph == Some(WhichGraph::All);
        options.label = self.label.clone();
        options.reverse = self.reverse;
        options.directed = (self.directed || self.undirected).then_some(self.directed);
        options.header = self.header;
        options.delimiter = self.delimiter;
        options.columns = self.columns.clone();
        options.ignore_manifest = self.no_manifest;
        options.ignore_images = self.no_images;
        options.image_path.clone_from(&self.image_path);
        options.date_order = self.date_order;
        options.sheet = self.sheet.clone();
        options
    }
}

impl FilterArgs {
    pub fn filter(&self) -> Filter {
        let filter = self.keep.iter().cloned().fold(Filter::default(), Filter::keep);
        let filter = self.hide.iter().cloned().fold(filter, Filter::hide);
        let filter = self.keep_edges.iter().cloned().fold(filter, Filter::keep_edges);
        let filter = self.hide_edges.iter().cloned().fold(filter, Filter::hide_edges);
        let filter = self.require.iter().cloned().fold(filter, Filter::require);
        let filter = self.require_edges.iter().cloned().fold(filter, Filter::require_edges);
        if self.drop_isolated { filter.drop_isolated() } else { filter }
    }
}

impl LayoutArgs {
    pub fn options(&self) -> BuildOptions {
        let mut options = BuildOptions::default();
        options.layout = self.layout;
        options.spread = (self.spread || self.no_spread).then_some(self.spread);
        options.seed = self.seed;
        options
    }

    /// What `--like` names.
    pub fn previous(&self) -> Option<Source> {
        self.like.as_ref().map(Source::named)
    }
}

impl BuildArgs {
    pub fn options(&self) -> BuildOptions {
        let mut options = self.layout.options();
        options.rank = self.rank.clone();
        options.regions = self.regions.clone();
        options.node_quota = self.node_quota;
        options.rail_quota = self.rail_quota;
        options.fill = self.fill;
        options.bundling = self.bundling.0;
        options
    }
}

impl SubjectArgs {
    /// For what `filter` leaves of `map`.
    fn options(&self, map: &Map, filter: &Filter) -> crate::Result<RenderOptions> {
        let graph = map.graph()?;
        let lookup = |name: &String| match graph.lookup(name) {
            // The filter may leave only one of the namesakes.
            Err(Error::AmbiguousNode { .. }) if !filter.is_empty() => {
                let left = map.filtered_graph(filter, &Progress::default())?;
                graph.lookup(left.id(left.lookup(name)?))
            }
            outcome => outcome,
        };
        Ok(RenderOptions {
            zoom: self.zoom,
            center: self.center,
            focus: self.focus.as_ref().map(lookup).transpose()?,
            select: self.select.iter().map(lookup).collect::<crate::Result<_>>()?,
            depth: self.depth,
            direction: self.direction,
            ask: self.ask,
            ..RenderOptions::default()
        })
    }

    /// `page`, opening on this subject of `map`.
    pub fn applied_to(&self, page: PublishOptions, map: &Map) -> crate::Result<PublishOptions> {
        let RenderOptions { zoom, center, focus, select, depth, direction, ask, .. } =
            self.options(map, &Filter::default())?;
        Ok(PublishOptions { zoom, center, focus, select, depth, direction, ask, ..page })
    }
}

impl ViewArgs {
    /// For a picture of what `filter` leaves of `map`.
    pub fn options(&self, map: &Map, filter: Filter, title: Option<String>) -> crate::Result<RenderOptions> {
        let subject = self.subject.options(map, &filter)?;
        Ok(RenderOptions {
            size: self.size,
            pixel_ratio: self.scale,
            color: self.style.color.clone(),
            theme: self.theme.unwrap_or_default(),
            whole: self.whole,
            edge_color: self.style.edge_color.clone(),
            style: self.style.style(),
            full: self.full,
            ghost: self.ghost,
            title,
            legend: self.legend,
            diagram: self.diagram,
            unfold: self.unfold.clone(),
            all_edges: self.all_edges,
            filter,
            ..subject
        })
    }
}

impl PageArgs {
    pub fn options(&self, default_title: String, style: &StyleArgs, theme: Option<Theme>) -> PublishOptions {
        PublishOptions {
            title: self.title.clone().unwrap_or(default_title),
            color: style.color.clone(),
            edge_color: style.edge_color.clone(),
            style: style.style(),
            theme,
            attributes: !self.no_attributes,
            ..PublishOptions::default()
        }
    }
}

/// clap names the rule itself.
fn rule(text: &str) -> Result<Rule, String> {
    text.parse().map_err(|error| match error {
        Error::InvalidRule { cause, .. } => cause,
        other => other.to_string(),
    })
}

pub fn two<T: std::str::FromStr, const BETWEEN: char>(text: &str) -> Result<[T; 2], String> {
    let parsed = text.split_once(BETWEEN).and_then(|(a, b)| Some([a.trim().parse().ok()?, b.trim().parse().ok()?]));
    parsed.ok_or_else(|| format!("expected two values with `{BETWEEN}` between them"))
}

fn size(text: &str) -> Result<[u32; 2], String> {
    let sides = two::<u32, 'x'>(&text.to_ascii_lowercase())?;
    let fits = sides.iter().all(|side| RenderOptions::SIDES.contains(side));
    fits.then_some(sides).ok_or_else(|| "each side must be from 1 to 1000000".into())
}

fn point(text: &str) -> Result<Point, String> {
    let [x, y] = two::<f64, ','>(text)?;
    (x.is_finite() && y.is_finite()).then_some(Point::new(x, y)).ok_or_else(|| "expected finite numbers".into())
}

fn within(text: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
}

fn bundling(text: &str) -> Result<Strength, String> {
    if text == "auto" { Ok(Strength(None)) } else { within(text, 0.0..=1.0).map(|strength| Strength(Some(strength))) }
}

fn which_graph(text: &str) -> Result<WhichGraph, String> {
    match text.parse() {
        Ok(number) if number >= 1 => Ok(WhichGraph::Number(number)),
        _ if text.eq_ignore_ascii_case("all") => Ok(WhichGraph::All),
        _ => Err("expected a whole number from 1, or `all`".into()),
    }
}

fn delimiter(text: &str) -> Result<char, String> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text
            .parse()
            .ok()
            .filter(|&sign| sign != '"')
            .ok_or_else(|| "expected one character, `tab` or `space`".into()),
    }
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;
    use crate::NodeMetric;
    use graphmaps_graph::names::Named;

    fn assert_same_names<T: Named + ValueEnum + std::fmt::Debug>() {
        let mut listed = Vec::new();
        for value in T::value_variants() {
            let possible = value.to_possible_value().unwrap();
            listed.extend(possible.get_name_and_aliases().map(|name| (name.to_owned(), value.clone())));
        }
        let stored: Vec<_> = T::NAMES.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
        assert_eq!(listed, stored);
    }

    #[test]
    fn flags_and_stored_files_use_the_same_names() {
        assert_same_names::<Format>();
        assert_same_names::<Layout>();
        assert_same_names::<Fill>();
        assert_same_names::<NodeMetric>();
    }
}
