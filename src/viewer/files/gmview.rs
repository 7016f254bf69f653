//! The `.gmview` file: a saved analysis, as `docs/file-format.md` describes it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::source::Source;
use crate::viewer::document::{
    Appearance, Dock, Document, DocumentState, MetricView, RegionKey, SavedName, ViewSettings,
};
use crate::viewer::origin::Origin;
use graphmaps_graph::analysis::paths::Direction;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::names::Named;
use graphmaps_graph::{Error, ReadOptions, Result, output};
use graphmaps_map::filter::{Effect, Filter, Matches, Period, Rule};
use graphmaps_map::map::content::Units;
use graphmaps_map::{BuildOptions, Map};
use graphmaps_scene::scene::answer::Question;
use graphmaps_scene::scene::highlight::Selection;
use graphmaps_scene::scene::look::Mode;
use graphmaps_scene::scene::metrics::histogram::{Aggregate, Binning};
use graphmaps_scene::scene::metrics::marks::{BrushMark, MarkFilter};

pub const EXTENSION: &str = "gmview";
const VERSION: u64 = 1;
/// In pixels, and beyond what the window can set. Greater values in an edited file would only cost time.
const WIDEST_FILTER: f64 = 1000.0;
const LARGEST_VIEW: f32 = 4000.0;

/// Nodes are named by id and places are in map units, so that an analysis outlives a rebuild of its map.
#[derive(Serialize, Deserialize)]
pub struct SavedAnalysis {
    graphmaps_analysis: u64,
    source: PathBuf,
    options: SavedOptions,
    /// The numbers of nodes and edges.
    counts: [usize; 2],
    center: [f64; 2],
    /// Map units for each pixel.
    #[serde(rename = "scale")]
    units_per_pixel: f64,
    selection: SavedSelection,
    color: String,
    /// The metric that colours the edges, while the whole graph is shown.
    whole_graph: Option<String>,
    #[serde(default)]
    regions_alone: bool,
    minimap: bool,
    overlay: bool,
    views: Vec<SavedView>,
    filter: MarkFilter,
    #[serde(default)]
    region_names: Vec<SavedName>,
    #[serde(default)]
    rules: Vec<SavedRule>,
    #[serde(default)]
    drop_isolated: bool,
    period: Option<SavedPeriod>,
    #[serde(default)]
    ghost: bool,
    /// A node near the middle of the view, and its position. A map that was reloaded has a layout that the next
    /// opening will not have, so the view follows this node.
    landmark: Option<(String, [f64; 2])>,
}

#[derive(Serialize, Deserialize)]
struct SavedRule {
    keep: bool,
    /// Every node or edge must pass it, whatever other rules keep.
    #[serde(default, rename = "where")]
    is_required: bool,
    edges: bool,
    test: String,
}

#[derive(Serialize, Deserialize)]
struct SavedPeriod {
    timeline: String,
    range: [f64; 2],
}

#[derive(Serialize, Deserialize)]
struct SavedOptions {
    format: Option<String>,
    nodes: Option<PathBuf>,
    encoding: Option<String>,
    graph: Option<usize>,
    #[serde(default)]
    all_graphs: bool,
    label: Option<String>,
    #[serde(default)]
    reverse: bool,
    directed: Option<bool>,
    header: Option<bool>,
    delimiter: Option<char>,
    columns: Option<[String; 2]>,
    #[serde(default)]
    no_manifest: bool,
    date_order: Option<String>,
    sheet: Option<String>,
    layout: String,
    spread: Option<bool>,
    rank: String,
    /// Release 1 has none.
    regions: Option<String>,
    node_quota: usize,
    rail_quota: usize,
    fill: String,
    bundling: Option<f64>,
    seed: u64,
    rebuild: bool,
    #[serde(rename = "like")]
    previous: Option<PathBuf>,
    before: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
struct SavedSelection {
    nodes: Vec<String>,
    edge: Option<u32>,
    region: Option<RegionKey>,
    direction: Direction,
    depth: u32,
    path: bool,
    question: Option<Question>,
}

#[derive(Serialize, Deserialize)]
struct SavedView {
    metric: String,
    side: Dock,
    aggregate: Aggregate,
    width: f64,
    size: f32,
    paused: bool,
    mark: Option<SavedMark>,
}

#[derive(Serialize, Deserialize)]
struct SavedMark {
    viewport: [f64; 4],
    bins: u16,
    range: Option<[f64; 2]>,
    threshold: Option<f64>,
}

fn name(value: &impl Named) -> String {
    value.name().to_owned()
}

/// The value with this name, in any case, of the `option`.
fn named<T: Named>(option: &str, name: &str) -> Result<T, String> {
    T::from_name(&name.to_ascii_lowercase()).ok_or_else(|| format!("there is no {option} `{name}`"))
}

fn converted(rect: Rect, convert: impl Fn(Point) -> Point) -> Rect {
    Rect::new(convert(rect.min), convert(rect.max))
}

impl SavedOptions {
    /// A relative path starts at `folder`.
    fn read(&self, folder: &Path) -> Result<ReadOptions, String> {
        let mut options = ReadOptions::default();
        options.format = self.format.as_ref().map(|format| named("format", format)).transpose()?;
        options.node_table = self.nodes.as_ref().map(|nodes| folder.join(nodes));
        options.encoding = self.encoding.clone();
        options.graph = self.graph;
        options.all_graphs = self.all_graphs;
        options.label = self.label.clone();
        options.reverse = self.reverse;
        options.directed = self.directed;
        options.header = self.header;
        options.delimiter = self.delimiter;
        options.columns = self.columns.clone();
        options.ignore_manifest = self.no_manifest;
        options.date_order = self.date_order.as_ref().map(|order| named("date order", order)).transpose()?;
        options.sheet = self.sheet.clone();
        Ok(options)
    }

    fn build(&self) -> Result<BuildOptions, String> {
        let mut options = BuildOptions::default();
        options.layout = named("layout", &self.layout)?;
        options.spread = self.spread;
        options.rank = self.rank.parse()?;
        options.regions = self.regions.as_deref().map(str::parse).transpose()?.unwrap_or_default();
        options.node_quota = self.node_quota;
        options.rail_quota = self.rail_quota;
        options.fill = named("fill", &self.fill)?;
        options.bundling = self.bundling;
        options.seed = self.seed;
        Ok(options)
    }
}

impl SavedAnalysis {
    /// The state of `document`, for a file at `path`.
    pub fn of(document: &Document, path: &Path) -> Result<Self> {
        Self::with_origin(document, document.origin().clone(), path)
    }

    /// As [`of`](Self::of), for a map that is to be opened from `origin`.
    pub fn with_origin(document: &Document, origin: Origin, path: &Path) -> Result<Self> {
        let Origin { source, read, build, rebuilds, previous, before, filter } = origin;
        // A source in the analysis's own folder or below it moves with it.
        let folder =
            std::path::absolute(path).ok().and_then(|path| Some(path.parent()?.to_owned())).unwrap_or_default();
        let relative = |path: PathBuf| {
            std::path::absolute(&path)
                .map_or(path, |full| full.strip_prefix(&folder).map_or(full.clone(), PathBuf::from))
        };
        let path_of = |source: Source| match source {
            Source::File(path) => Ok(relative(path)),
            Source::Example => Ok(Source::EXAMPLE.into()),
            _ => Err(Error::Request(
                "this map has no file that an analysis could refer to; save the map, open it, then save the analysis"
                    .into(),
            )),
        };
        let source = path_of(source)?;
        let previous = previous.map(path_of).transpose()?;
        let before = before.map(path_of).transpose()?;
        let summary = document.map().summary();
        let camera = document.navigator().destination();
        let selection = document.selection();
        let ids = |details: &graphmaps_map::map::Details| {
            selection.nodes.iter().map(|&node| details.graph.ids.get(node).to_owned()).collect()
        };
        let appearance = document.appearance();
        let analysis = document.analysis();
        let details = document.whole().loaded_details();
        let ReadOptions {
            format,
            node_table,
            encoding,
            graph,
            all_graphs,
            label,
            reverse,
            directed,
            header,
            delimiter,
            columns,
            ignore_manifest,
            date_order,
            sheet,
            ..
        } = read;
        let BuildOptions { layout, spread, rank, regions, node_quota, rail_quota, fill, bundling, seed, .. } = build;
        let format = format.as_ref().map(name);
        let nodes = node_table.map(relative);
        let layout = name(&layout);
        let rank = rank.to_string();
        let fill = name(&fill);
        Ok(Self {
            graphmaps_analysis: VERSION,
            source,
            options: SavedOptions {
                format,
                nodes,
                encoding,
                graph,
                all_graphs,
                label,
                reverse,
                directed,
                header,
                delimiter,
                columns,
                no_manifest: ignore_manifest,
                date_order: date_order.as_ref().map(name),
                sheet,
                layout,
                spread,
                rank,
                regions: Some(regions.to_string()),
                node_quota,
                rail_quota,
                fill,
                bundling,
                seed,
                rebuild: rebuilds,
                previous,
                before,
            },
            counts: [summary.nodes, summary.edges],
            center: summary.units.to_map(camera.center).array(),
            units_per_pixel: summary.units.pixel / camera.scale,
            selection: SavedSelection {
                nodes: details.map(ids).unwrap_or_default(),
                edge: selection.edge,
                region: selection.region.zip(details).and_then(|(region, details)| RegionKey::of(region, details)),
                direction: selection.direction,
                depth: selection.depth,
                path: selection.is_path,
                question: selection.question,
            },
            color: appearance.coloring.to_string(),
            whole_graph: appearance.mode.whole().map(ToString::to_string),
            regions_alone: appearance.shows_regions_alone,
            minimap: appearance.shows_minimap,
            overlay: appearance.shows_counts,
            views: analysis.views().iter().map(|view| SavedView::of(view, summary.units)).collect(),
            filter: analysis.filter(),
            region_names: details.map(|details| SavedName::all(document.names(), details)).unwrap_or_default(),
            rules: filter.rules.iter().map(SavedRule::of).collect(),
            drop_isolated: filter.drops_isolated,
            period: filter
                .period
                .map(|Period { timeline, range }| SavedPeriod { timeline, range: [range.start, range.end] }),
            ghost: appearance.shows_ghost,
            landmark: document.landmarks().first().zip(details).map(|(&node, details)| {
                (details.graph.ids.get(node).to_owned(), summary.units.to_map(details.position(node)).array())
            }),
        })
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        output::write_file(path, |out| {
            serde_json::to_writer_pretty(&mut *out, self).map_err(Into::into).and_then(|()| writeln!(out))
        })
    }

    /// Whether the file at `path` is an analysis, or is named as one.
    pub fn is_at(path: &Path) -> bool {
        let mut head = [0; 32];
        let is_read = path.is_file()
            && std::fs::File::open(path).and_then(|mut file| std::io::Read::read_exact(&mut file, &mut head)).is_ok();
        output::extension(path) == EXTENSION
            || (is_read && memchr::memmem::find(&head, b"\"graphmaps_analysis\"").is_some())
    }

    /// The analysis at `path`, and how to open its map.
    pub fn read(path: &Path) -> Result<(Self, Origin)> {
        Self::parse(&std::fs::read(path).map_err(Error::io(path))?, path)
    }

    /// As [`read`](Self::read), from the file's `bytes`.
    pub fn parse(bytes: &[u8], path: &Path) -> Result<(Self, Origin)> {
        let fault = |cause: String| Error::input(&path.display().to_string(), cause);
        let damage = |cause: &dyn std::fmt::Display| fault(format!("the analysis is damaged: {cause}"));
        let version =
            serde_json::from_slice::<serde_json::Value>(bytes).map_err(|cause| damage(&cause))?["graphmaps_analysis"]
                .as_u64();
        if let Some(version) = version.filter(|&version| version > VERSION) {
            return Err(fault(format!(
                "the analysis has version {version} and needs a newer graphmaps, as this one reads up to {VERSION}"
            )));
        }
        let saved: Self = serde_json::from_slice(bytes).map_err(|cause| damage(&cause))?;
        let origin = saved.origin(path.parent().unwrap_or(Path::new(""))).map_err(|cause| damage(&cause))?;
        Ok((saved, origin))
    }

    fn origin(&self, folder: &Path) -> Result<Origin, String> {
        let source_at = |path: &PathBuf| {
            if path == Path::new(Source::EXAMPLE) { Source::Example } else { Source::File(folder.join(path)) }
        };
        let period = |SavedPeriod { timeline, range: [start, end] }: &SavedPeriod| Period {
            timeline: timeline.clone(),
            range: *start..*end,
        };
        Ok(Origin {
            source: source_at(&self.source),
            previous: self.options.previous.as_ref().map(source_at),
            before: self.options.before.as_ref().map(source_at),
            filter: Filter {
                rules: self.rules.iter().map(SavedRule::restored).collect::<Result<_, _>>()?,
                period: self.period.as_ref().map(period),
                drops_isolated: self.drop_isolated,
            },
            read: self.options.read(folder)?,
            build: self.options.build()?,
            rebuilds: self.options.rebuild,
        })
    }

    /// Finds the saved things in `map`, which is slow enough to be done before the window gets it.
    pub fn resolve(&self, map: &Map, filter: &Filter, name: &str, notes: &mut Vec<String>) -> Result<DocumentState> {
        let graph = map.graph()?;
        let units = map.summary().units;
        let damage = |cause: String| Error::input(name, format!("the analysis is damaged: {cause}"));
        let details = map.details()?;
        let counts_all = self.counts == [graph.node_count(), graph.edge_count()];
        // Release 2 counted and numbered only what the rules leave.
        let left = (!counts_all).then(|| Matches::of(&filter.rules, graph, Some(details)).visible);
        let is_same = left.as_ref().is_none_or(|left| self.counts == [left.node_count(), left.edge_count()]);
        if !is_same {
            notes.push(format!("{name}: the graph has changed since this was saved, so places and marks may be off"));
        }
        let SavedSelection { nodes, edge, region, direction, depth, path, question } = &self.selection;
        let nodes: Vec<u32> = nodes.iter().filter_map(|id| Some(graph.find(id)?.0)).collect();
        let edge = edge.filter(|&edge| is_same && (edge as usize) < graph.edge_count());
        let edge = edge.and_then(|edge| left.map_or(Some(edge), |left| left.edges().nth(edge as usize)));
        let region = region.as_ref().filter(|_| nodes.is_empty() && edge.is_none()).and_then(|key| key.find(details));
        let has_its_nodes = nodes.len() == self.selection.nodes.len();
        let question = question.filter(|&question| has_its_nodes && !(question.needs_a_node() && nodes.is_empty()));
        let selection = Selection {
            nodes,
            edge,
            region,
            direction: *direction,
            depth: *depth,
            is_path: *path,
            question,
            ..Selection::default()
        };
        let shift = self
            .landmark
            .as_ref()
            .and_then(|(id, [x, y])| Some(units.to_map(details.position(graph.find(id)?.0)) - Point::new(*x, *y)));
        let mode = match &self.whole_graph {
            Some(metric) => Mode::Whole(metric.parse().map_err(damage)?),
            None => Mode::Map,
        };
        let coloring = self.color.parse().map_err(damage)?;
        Ok(DocumentState {
            center: units.to_world(Point::new(self.center[0], self.center[1]) + shift.unwrap_or_default()),
            scale: units.pixel / self.units_per_pixel,
            selection,
            appearance: Appearance {
                coloring,
                mode,
                shows_regions_alone: self.regions_alone,
                shows_ghost: self.ghost,
                shows_minimap: self.minimap,
                shows_counts: self.overlay,
            },
            views: self.views.iter().map(|view| view.restored(units)).collect::<Result<_, _>>().map_err(damage)?,
            filter: self.filter,
            names: self.region_names.clone(),
        })
    }
}

impl SavedRule {
    fn of(rule: &Rule) -> Self {
        let is_required = rule.effect == Effect::Require;
        Self { keep: rule.effect != Effect::Hide, is_required, edges: rule.is_of_edges, test: rule.test.to_string() }
    }

    fn restored(&self) -> Result<Rule, String> {
        let effect = match (self.is_required, self.keep) {
            (true, _) => Effect::Require,
            (false, true) => Effect::Keep,
            (false, false) => Effect::Hide,
        };
        Ok(Rule { effect, is_of_edges: self.edges, test: self.test.parse()? })
    }
}

impl SavedView {
    fn of(view: &MetricView, units: Units) -> Self {
        let mark = view.mark.map(|BrushMark { binning, range, threshold }| SavedMark {
            viewport: converted(binning.viewport, |p| units.to_map(p)).array(),
            bins: binning.bins as u16,
            range,
            threshold,
        });
        let ViewSettings { dock, aggregate, width, is_paused } = view.settings;
        Self { metric: view.metric.to_string(), side: dock, aggregate, width, size: view.size, paused: is_paused, mark }
    }

    fn restored(&self, units: Units) -> Result<MetricView, String> {
        let aggregate = self.aggregate;
        let width = self.width.clamp(1.0, WIDEST_FILTER);
        let is_vertical = self.side.is_vertical();
        let mark = self.mark.as_ref().map(|&SavedMark { viewport, bins, range, threshold }| {
            let viewport = converted(Rect::from_array(viewport), |p| units.to_world(p));
            BrushMark {
                binning: Binning { viewport, is_vertical, bins: bins.max(1).into(), width, aggregate },
                range,
                threshold,
            }
        });
        Ok(MetricView {
            settings: ViewSettings { dock: self.side, aggregate, width, is_paused: self.paused },
            size: self.size.clamp(1.0, LARGEST_VIEW),
            mark,
            ..MetricView::new(self.metric.parse()?, self.side)
        })
    }
}
