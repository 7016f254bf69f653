//! The command line's grammar.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::diff::{self, DiffArgs};
use super::input::FilterArgs;
use super::publish::{self, PublishArgs};
use super::query::{self, QueryArgs};
use graphmaps_graph::analysis::metrics::NodeMetric;
use graphmaps_graph::analysis::paths::Direction;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::{Format, Rank, ReadOptions};
use graphmaps_map::{BuildOptions, Fill, Layout, Regions};
use graphmaps_scene::scene::answer::Question;
use graphmaps_scene::scene::coloring::Coloring;
use graphmaps_scene::scene::metrics::Metric;
use graphmaps_scene::scene::theme::Theme;

const EXAMPLES: &str = "\
Examples:
  graphmaps example:                       Browse the bundled map of Debian's packages
  graphmaps deps.dot                       Browse a graph
  graphmaps Cargo.lock                     Browse a project's dependencies
  graphmaps query Cargo.lock why memchr    Ask why a package is there
  cat edges.csv | graphmaps -              Browse a graph from a pipe
  graphmaps build calls.dot -o calls.gmap  Build a map once, to open at once later
  graphmaps publish deps.dot -o deps.html  Share a map as a web page
  graphmaps render calls.gmap -o main.png --select main";

/// Browse a large graph as you browse an online map.
#[derive(Parser)]
#[command(name = "graphmaps", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Verb>,
    /// A graph file, a project's folder, a .gmap or a saved analysis to open in the viewer; `-` is standard input and `example:` the bundled graph
    pub source: Option<PathBuf>,
    /// The viewer's theme [default: the system's]
    #[arg(long)]
    pub theme: Option<Theme>,
    #[command(flatten)]
    pub read: ReadArgs,
    #[command(flatten)]
    pub filter: FilterArgs,
    #[command(flatten)]
    pub build: BuildArgs,
}

#[derive(Subcommand)]
pub enum Verb {
    /// Build a map. Needs no display and no GPU
    #[command(after_help = "Example:\n  graphmaps build deps.dot -o deps.gmap --rank degree")]
    Build {
        #[command(flatten)]
        files: FileArgs,
        /// Print the time that each step took, to standard error
        #[arg(long)]
        timings: bool,
        #[command(flatten)]
        build: BuildArgs,
    },
    /// Count the nodes and edges of a graph, and the layers of a map
    #[command(after_help = "Example:\n  graphmaps info deps.gmap --json")]
    Info {
        /// A graph file, `-` for standard input, or a .gmap
        source: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        read: ReadArgs,
    },
    /// Ask why a node is there, what comes only through it, what it reaches, or where the cycles are
    #[command(after_help = query::EXAMPLES)]
    Query(QueryArgs),
    /// Show what was added, removed and changed between two graphs
    #[command(after_help = diff::EXAMPLES)]
    Diff(Box<DiffArgs>),
    /// Write positions only, as node-link JSON or as DOT
    #[command(after_help = "Example:\n  graphmaps layout deps.dot -o placed.dot --layout layered")]
    Layout {
        #[command(flatten)]
        files: FileArgs,
        /// The format [default: by the file's name, or else json]
        #[arg(long, value_name = "FORMAT", value_parser = ["json", "dot"])]
        to: Option<String>,
        #[command(flatten)]
        layout: LayoutArgs,
    },
    /// Draw one view as PNG or SVG, without a window
    #[command(after_help = "Example:\n  graphmaps render deps.gmap -o libc.png --focus libc6 --select libc6")]
    Render {
        #[command(flatten)]
        files: FileArgs,
        /// The format [default: by the file's name, or svg on standard output]
        #[arg(long, value_name = "FORMAT", value_parser = ["png", "svg"])]
        to: Option<String>,
        #[command(flatten)]
        view: Box<ViewArgs>,
        /// Print what was drawn, as JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        build: BuildArgs,
    },
    /// Write a map as a web page, in one file or as a static site
    #[command(after_help = publish::EXAMPLES)]
    Publish(PublishArgs),
    /// Write a map's whole geometry as node-link JSON
    #[command(after_help = "Example:\n  graphmaps export deps.gmap -o deps.json")]
    Export {
        #[command(flatten)]
        files: FileArgs,
        #[command(flatten)]
        build: BuildArgs,
    },
    /// Verify a map's checksums and promises
    #[command(after_help = "Example:\n  graphmaps check deps.gmap")]
    Check {
        /// A .gmap
        map: PathBuf,
    },
    /// Write metrics of the nodes as CSV
    #[command(after_help = "Example:\n  graphmaps metrics deps.dot -o deps.csv --metrics degree,betweenness")]
    Metrics {
        #[command(flatten)]
        files: FileArgs,
        /// The columns after `id` [default: all]
        #[arg(long, value_name = "A,B", value_delimiter = ',')]
        metrics: Vec<NodeMetric>,
        /// The number of threads, which does not change the result [default: all cores]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
        threads: Option<u16>,
    },
    /// Time the viewer's frames on a flight through a map
    #[cfg(feature = "measure")]
    Measure {
        /// A .gmap, or with --opening a graph too
        map: PathBuf,
        /// Time only how soon it can be browsed and searched, and the view of the whole graph
        #[arg(long)]
        opening: bool,
    },
    /// Print a script that completes commands in a shell
    #[command(
        after_help = "Example:\n  graphmaps completions bash > ~/.local/share/bash-completion/completions/graphmaps"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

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
    /// A CSV or TSV table with a row for each node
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
}

#[derive(Clone, Copy, PartialEq)]
enum WhichGraph {
    Number(usize),
    All,
}

const FORMAT_HELP: &str = "The format: dot, graphml, gexf, gml, pajek, mtx, json, edgelist, csv, tsv, adjlist, matrix, sif, lgl, tgf, gdf, \
     cargo-lock or uv-lock \
     [default: by content]";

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
    /// The most nodes in any view; a tile gets a quarter
    #[arg(long, value_name = "N", default_value_t = BuildOptions::default().node_quota, help_heading = "Building")]
    node_quota: usize,
    /// The most rails in any view; a tile gets a quarter
    #[arg(long, value_name = "N", default_value_t = BuildOptions::default().rail_quota, help_heading = "Building")]
    rail_quota: usize,
    /// What a layer does at a node that does not fit
    #[arg(long, default_value = "local", help_heading = "Building")]
    fill: Fill,
    /// How strongly routes share rails, from 0 for straight edges to 1
    #[arg(long, value_name = "auto|0..1", default_value = "auto", value_parser = bundling, help_heading = "Building")]
    bundling: Strength,
}

#[derive(Clone, Copy)]
struct Strength(Option<f64>);

#[derive(Args)]
pub struct ViewArgs {
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x800", value_parser = size)]
    pub size: Point,
    /// 1 shows layer 0's whole tile, and each doubling the next layer [default: the opening view]
    #[arg(long, value_name = "Z", value_parser = |text: &str| within(text, 1e-3, 1e12))]
    pub zoom: Option<f64>,
    /// The middle of the view, in the units of `export`
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, conflicts_with = "focus", value_parser = point)]
    pub center: Option<Point>,
    /// Centre on this node and, without --zoom, zoom in until it shows
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    pub focus: Option<String>,
    /// Highlight this node with its edges; may be repeated
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    pub select: Vec<String>,
    /// Highlight the answer to this question about the selection, in place of its edges
    #[arg(long, value_name = "QUESTION", requires_ifs = [("why", "select"), ("only-through", "select")])]
    pub ask: Option<Question>,
    /// How many edges away from the selection to highlight
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub depth: u32,
    /// Which of the selection's edges to follow
    #[arg(long, default_value = "both")]
    pub direction: Direction,
    /// What colours stand for: file, region, community, coreness, cluster or attr:NAME [default: the first of these that the map has]
    #[arg(long)]
    pub color: Option<Coloring>,
    /// Draw every node and edge in place of the map's layers
    #[arg(long)]
    pub whole: bool,
    /// The whole map with every node open and every edge and text, at the size that takes. A PNG has at most 16384 pixels a side and 120 million in all
    #[arg(long, conflicts_with_all = ["size", "zoom", "center", "focus", "whole"])]
    pub full: bool,
    /// With --whole, the metric that colours edges, such as length or edge:NAME [default: their weight]
    #[arg(long, value_name = "METRIC", requires = "whole")]
    pub edge_color: Option<Metric>,
    /// The theme [default: light]
    #[arg(long)]
    pub theme: Option<Theme>,
    /// Device pixels for each pixel of --size, for a sharper PNG
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = |text: &str| within(text, 0.25, 8.0))]
    pub scale: f64,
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
        options
    }
}

impl BuildArgs {
    pub fn options(&self) -> BuildOptions {
        let LayoutArgs { layout, spread, no_spread, seed, .. } = self.layout;
        let mut options = BuildOptions::default();
        options.layout = layout;
        options.spread = (spread || no_spread).then_some(spread);
        options.rank = self.rank.clone();
        options.regions = self.regions.clone();
        options.node_quota = self.node_quota;
        options.rail_quota = self.rail_quota;
        options.fill = self.fill;
        options.bundling = self.bundling.0;
        options.seed = seed;
        options
    }
}

fn two<T: std::str::FromStr, const BETWEEN: char>(text: &str) -> Result<[T; 2], String> {
    let parsed = text.split_once(BETWEEN).and_then(|(a, b)| Some([a.trim().parse().ok()?, b.trim().parse().ok()?]));
    parsed.ok_or_else(|| format!("expected two values with `{BETWEEN}` between them"))
}

fn size(text: &str) -> Result<Point, String> {
    let sides = two::<u32, 'x'>(&text.to_ascii_lowercase())?;
    let fits = sides.iter().all(|side| (1..=1_000_000).contains(side));
    fits.then(|| Point::new(sides[0].into(), sides[1].into()))
        .ok_or_else(|| "each side must be from 1 to 1000000".into())
}

fn point(text: &str) -> Result<Point, String> {
    let [x, y] = two::<f64, ','>(text)?;
    Some(Point::new(x, y)).filter(|point| point.is_finite()).ok_or_else(|| "expected finite numbers".into())
}

fn within(text: &str, least: f64, most: f64) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|number| (least..=most).contains(number))
        .ok_or_else(|| format!("expected a number from {least} to {most}"))
}

fn bundling(text: &str) -> Result<Strength, String> {
    if text == "auto" { Ok(Strength(None)) } else { within(text, 0.0, 1.0).map(|strength| Strength(Some(strength))) }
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
