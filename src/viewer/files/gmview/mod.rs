//! The `.gmview` file: a saved analysis, as `docs/file-format.md` describes it.

mod diagram;
mod options;
mod rules;
mod selection;
mod style;
mod table;
mod views;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use diagram::SavedDiagram;
use options::SavedOptions;
use rules::SavedRule;
use selection::SavedSelection;
use style::SavedStyle;
use table::SavedTable;
use views::SavedView;

use crate::source::Source;
use crate::viewer::document::{Appearance, Document, DocumentState, SavedName};
use crate::viewer::origin::Origin;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::names::Named;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Result, output};
use graphmaps_map::Map;
use graphmaps_map::filter::{Filter, Matches, Period};
use graphmaps_scene::scene::look::Mode;
use graphmaps_scene::scene::margins::Caption;
use graphmaps_scene::scene::metrics::marks::MarkFilter;

pub const EXTENSION: &str = "gmview";
const VERSION: u64 = 1;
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
    #[serde(default)]
    style: SavedStyle,
    table: Option<SavedTable>,
    /// If it is open.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    diagram: Option<SavedDiagram>,
    /// These two are for a picture of the view.
    #[serde(default)]
    title: String,
    #[serde(default)]
    legend: bool,
    /// A node near the middle of the view, and its position. A map that was reloaded has a layout that the next
    /// opening will not have, so the view follows this node.
    landmark: Option<(String, [f64; 2])>,
}

#[derive(Serialize, Deserialize)]
struct SavedPeriod {
    timeline: String,
    range: [f64; 2],
}

fn name(value: &impl Named) -> String {
    value.name().to_owned()
}

/// The value with this name, in any case, of the `option`.
fn named<T: Named>(option: &str, name: &str) -> Result<T, String> {
    T::from_name(&name.to_ascii_lowercase()).ok_or_else(|| format!("there is no {option} `{name}`"))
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
        let appearance = document.appearance();
        let analysis = document.analysis();
        let diagram = document.diagram();
        let details = document.whole().loaded_details();
        let options = SavedOptions::of(read, build, rebuilds, [previous, before], relative);
        Ok(Self {
            graphmaps_analysis: VERSION,
            source,
            options,
            counts: [summary.nodes, summary.edges],
            center: summary.units.to_map(camera.center).array(),
            units_per_pixel: summary.units.pixel / camera.scale,
            selection: SavedSelection::of(document.selection(), details),
            diagram: details.filter(|_| diagram.is_open()).map(|details| SavedDiagram::of(diagram.focus(), details)),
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
            title: appearance.caption.title.clone(),
            legend: appearance.caption.has_legend,
            style: SavedStyle::of(appearance),
            table: Some(SavedTable::of(document.table().settings())),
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
        let fault = |cause: String| Error::input(&printable(path), cause);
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
        let left: Option<Vec<u32>> = left.map(|left| left.edges().collect());
        let edge_now = |edge: u32| {
            let is_known = is_same && (edge as usize) < graph.edge_count();
            left.as_ref().map_or(Some(edge), |left| left.get(edge as usize).copied()).filter(|_| is_known)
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
        let (color_scale, style) = self.style.restored().map_err(damage)?;
        let suited = style.clone().suited_to(graph);
        if suited != style {
            notes.push(format!("{name}: the graph no longer has every column that the style shows"));
        }
        Ok(DocumentState {
            center: units.to_world(Point::new(self.center[0], self.center[1]) + shift.unwrap_or_default()),
            scale: units.pixel / self.units_per_pixel,
            selection: self.selection.restored(details, edge_now),
            diagram: self
                .diagram
                .as_ref()
                .map(|saved| saved.restored(saved.subject.restored(details, edge_now), details)),
            appearance: Appearance {
                coloring,
                color_scale,
                style: suited,
                spotlight: self.style.spotlight.clone(),
                mode,
                shows_regions_alone: self.regions_alone,
                shows_ghost: self.ghost,
                caption: Caption { title: self.title.clone(), has_legend: self.legend },
                shows_minimap: self.minimap,
                shows_counts: self.overlay,
            },
            views: self.views.iter().map(|view| view.restored(units)).collect::<Result<_, _>>().map_err(damage)?,
            filter: self.filter,
            names: self.region_names.clone(),
            table: self.table.as_ref().map(SavedTable::restored).transpose().map_err(damage)?.unwrap_or_default(),
        })
    }
}
