//! What can be saved from the window.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::gmview::{self, SavedAnalysis};
use crate::render;
use crate::viewer::document::{Appearance, Document, Part, RegionNames, SavedName};
use graphmaps_graph::output::Output;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Graph, NodeId, Progress, Result};
use graphmaps_map::table::Table;
use graphmaps_map::{BuildOptions, Map, regions, write};
use graphmaps_scene::focus::{Focus, FocusDiagram};
use graphmaps_scene::publish;
use graphmaps_scene::scene::snapshot::Snapshot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveKind {
    Map,
    View,
    /// The focus diagram.
    Diagram,
    Analysis,
    /// What is marked or selected, as a graph.
    Part,
    /// The rows that the table lists.
    Table,
    /// A web page, or the folder of a site.
    Page {
        has_attributes: bool,
    },
}

impl SaveKind {
    /// What is saved to be opened here again, and what is exported for other programs.
    pub const SAVED: &[Self] = &[Self::Analysis, Self::Map];
    pub const EXPORTED: &[Self] =
        &[Self::View, Self::Diagram, Self::Table, Self::Page { has_attributes: true }, Self::Part];

    pub fn name(self) -> &'static str {
        match self {
            Self::Map => "Map",
            Self::View => "Picture",
            Self::Diagram => "Diagram",
            Self::Analysis => "Analysis",
            Self::Part => "Selected part",
            Self::Table => "Table",
            Self::Page { .. } => "Web page",
        }
    }

    /// The usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Map => &["gmap"],
            Self::View => &["png", "svg", "pdf"],
            Self::Diagram => &["png", "svg", "pdf", "dot", "gv"],
            Self::Analysis => &[gmview::EXTENSION],
            Self::Part => &["json", "dot", "gv"],
            Self::Table => Table::FORMATS,
            Self::Page { .. } => &["html"],
        }
    }
}

/// The nodes of `part`, and the graph that they make with all edges among them.
pub fn subgraph(map: &Map, part: Option<&Part>) -> Result<(Vec<u32>, Graph)> {
    let details = map.details()?;
    let ends = |edge: u32| [details.graph.edges[edge as usize].source, details.graph.edges[edge as usize].target];
    let mut nodes: Vec<u32> = match part {
        None => return Err(Error::Request("nothing is marked or selected".into())),
        Some(Part::Reach(reach)) => {
            let edges = reach.edges.keys().chain(reach.rest.iter().flat_map(|rest| &rest.edges));
            reach.by_rank.iter().copied().chain(edges.flat_map(|&edge| ends(edge))).collect()
        }
        Some(Part::All) => details.nodes().collect(),
        Some(&Part::Region(region)) => details.members(region),
    };
    nodes.sort_unstable();
    nodes.dedup();
    if nodes.is_empty() {
        return Err(Error::NothingLeft);
    }
    let graph = details.graph.subgraph(&nodes, &details.edges_among(&nodes));
    Ok((nodes, graph))
}

/// What a map that is to be stored or published is made from.
struct Stored {
    whole: Arc<Map>,
    shown: Arc<Map>,
    names: RegionNames,
    options: BuildOptions,
}

impl Stored {
    /// Under a filter it is a new one, which holds nothing that is hidden. The user's names come with it.
    fn map(self, progress: &Progress) -> Result<(Arc<Map>, RegionNames)> {
        let Some(visible) = self.shown.narrowed() else { return Ok((self.whole, self.names)) };
        let map = self.whole.restricted_to(visible, &self.options, progress)?;
        let mut names = RegionNames::new();
        SavedName::restore(&SavedName::all(&self.names, self.whole.details()?), map.details()?, &mut names);
        Ok((Arc::new(map), names))
    }
}

type Writing = Box<dyn FnOnce(&Path, &Progress) -> Result<()> + Send>;

/// The work of saving `what` as the document is now.
pub fn prepare(
    what: SaveKind,
    path: PathBuf,
    document: &Document,
    pixel_ratio: f64,
) -> impl FnOnce(&Progress) -> Result<String> + use<> {
    let inputs: Vec<PathBuf> = document.origin().paths().collect();
    let map = document.map().clone();
    let whole = document.whole().clone();
    let names = document.names().clone();
    let stored = Stored {
        whole: whole.clone(),
        shown: map.clone(),
        names: names.clone(),
        options: document.origin().build.clone(),
    };
    let write: Writing = match what {
        SaveKind::Map => Box::new(move |path, progress| {
            let (map, names) = stored.map(progress)?;
            map.note_images(progress)?;
            match regions::renamed(&map, &names)?.filter(|_| !names.is_empty()) {
                Some(geography) => map.save_with(&geography, path),
                None => map.save(path),
            }
        }),
        SaveKind::View => {
            let camera = document.camera();
            let look = document.stage().look().clone();
            let overlays = document.lasting_overlays();
            let caption = document.appearance().caption.clone();
            Box::new(move |path, _| {
                let geography = regions::renamed(&whole, &names)?;
                let snapshot = Snapshot {
                    camera,
                    pixel_ratio,
                    look: &look,
                    geography: geography.as_deref(),
                    overlays: overlays.borrowed(),
                };
                let mut scene = snapshot.compose(&map)?;
                caption.margins(&scene, &map, &look, &snapshot.overlays, camera.dot_scale()).surround(&mut scene);
                render::save(&scene, pixel_ratio, &Output::file(path))
            })
        }
        SaveKind::Diagram => {
            let look = document.stage().look().clone();
            let caption = document.appearance().caption.clone();
            let drawn = document.diagram().drawn().cloned();
            let focus = Focus::of(document.selection().clone());
            let geography = document.geography().cloned();
            Box::new(move |path, progress| {
                let details = map.details()?;
                let anew = || FocusDiagram::new(focus, details, geography.as_deref(), None, progress).map(Arc::new);
                let diagram = drawn.map_or_else(anew, Ok)?;
                let output = Output::file(path);
                render::check_diagram_format(&output)?;
                if render::is_dot(&output) {
                    return output.write(|out| out.write_all(diagram.to_dot(&details.graph).as_bytes()));
                }
                let (mut scene, _) = diagram.picture(diagram.natural_size(), details, &look.palette);
                caption.diagram_margins(&map, &look, scene.size).surround(&mut scene);
                render::save(&scene, pixel_ratio, &output)
            })
        }
        SaveKind::Analysis => {
            let analysis = SavedAnalysis::of(document, &path);
            Box::new(move |path, _| analysis?.write(path))
        }
        SaveKind::Table => {
            let table = super::table::prepare(document, true);
            Box::new(move |path, progress| table(progress)?.write(&Output::file(path), progress))
        }
        SaveKind::Part => {
            let part = document.part();
            Box::new(move |path, _| write_part(&map, part.as_ref(), path))
        }
        SaveKind::Page { has_attributes } => {
            let title = document.origin().short_name();
            let inputs = inputs.clone();
            let coloring = Some(document.stage().palette().coloring.clone());
            let Appearance { color_scale, style, .. } = document.appearance().clone();
            // Each screen has an opening view of its own.
            let camera =
                Some(document.navigator().destination()).filter(|&camera| camera != document.navigator().home());
            let selection = document.selection().clone();
            Box::new(move |path, progress| {
                let start = publish::Start::new(&map, camera, &selection)?;
                let (map, names) = stored.map(progress)?;
                let style = style.suited_to(map.graph()?);
                let saved_names = SavedName::all(&names, map.details()?);
                let rename: publish::Rename = Box::new(move |published| {
                    let mut names = RegionNames::new();
                    SavedName::restore(&saved_names, published.details()?, &mut names);
                    regions::renamed(published, &names)
                });
                let rename = Some(rename);
                let options = publish::Options {
                    title,
                    coloring,
                    color_scale,
                    style,
                    theme: None,
                    has_attributes,
                    start,
                    rename,
                };
                publish::write(&map, &options, &publish::Destination::new(Output::file(path), &inputs)?, progress)
            })
        }
    };
    move |progress| {
        // A site is a folder, which has checks of its own.
        if !matches!(what, SaveKind::Page { .. }) {
            Output::file(&path).check(&inputs)?;
            Output::file(&path).check_own_format(what.extensions())?;
        }
        write(&path, progress)?;
        let lines = [format!("Saved {}", printable(path))].into_iter().chain(progress.remarks());
        Ok(lines.collect::<Vec<_>>().join("\n"))
    }
}

fn write_part(map: &Map, part: Option<&Part>, path: &Path) -> Result<()> {
    let (nodes, graph) = subgraph(map, part)?;
    let positions = nodes.into_iter().map(|node| map.position(NodeId(node))).collect::<Result<Vec<_>>>()?;
    write::graph(&graph, &positions, &Output::file(path))
}
