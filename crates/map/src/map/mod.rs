//! The finished map: its file, its queries and its checker.

mod check;
pub mod close_up;
pub mod content;
mod cutting;
mod details;
pub mod file;
pub mod filtered;
pub mod geography;
pub mod label;
mod placed_graph;
mod query;
mod routes;
pub mod styled;
pub mod unfinished;

use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

pub use content::{MapNode, Place, Rail, Summary, Units};
pub use details::Details;
pub use file::chunks::{ChunkEntry, Directory};
use file::container::{Container, MAGIC};
use file::piece::FilePiece;
use file::{Root, RouteIndex};
pub use geography::Geography;
pub use placed_graph::PlacedGraph;
pub use query::View;
use routes::RouteCache;

use graphmaps_graph::analysis::values::Values;
use graphmaps_graph::output::{self, Output};
use graphmaps_graph::{Graph, Result};

/// The radius of a node's own disc, in pixels of any layer.
pub const NODE_RADIUS: f64 = 6.0;

/// A graph drawn in layers, each of which adds nodes and rails to the ones above it.
///
/// A map that was opened from a file reads each part when it is first needed, so most methods can fail.
#[derive(Clone)]
pub struct Map {
    container: Arc<Container>,
    root: Root,
    placed_graph: OnceLock<Arc<PlacedGraph>>,
    details: OnceLock<Details>,
    geography: OnceLock<Arc<Geography>>,
    route_index: Arc<OnceLock<RouteIndex>>,
    route_cache: Arc<Mutex<RouteCache>>,
    /// The metrics that have been worked out, by name.
    metrics: Arc<Mutex<FxHashMap<String, Arc<Values>>>>,
}

impl std::fmt::Debug for Map {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Map")
            .field("name", &self.container.name)
            .field("layers", &self.layer_count())
            .finish_non_exhaustive()
    }
}

impl Map {
    /// Opens a `.gmap` file, reading only its header and summary.
    ///
    /// # Errors
    /// If the file cannot be read, is no map, is damaged there, or is from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_container(Container::open(path.as_ref())?)
    }

    /// Writes the map to `path`, replacing a file there in one step or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write(&Output::file(path.as_ref()))
    }

    pub fn write(&self, output: &Output) -> Result<()> {
        self.require_finished()?;
        output.write(|out| self.container.copy_to(out))
    }

    /// What [`Map::from_bytes`] takes.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.require_finished()?;
        let mut bytes = Vec::new();
        self.container.copy_to(&mut bytes).map_err(graphmaps_graph::Error::io(&self.container.name))?;
        Ok(bytes)
    }

    /// Says which image files go with it, before it is saved or published.
    pub fn note_images(&self, progress: &graphmaps_graph::Progress) -> Result<()> {
        if self.root.images.is_some() {
            self.graph()?.note_on_images().into_iter().for_each(|note| progress.note(note));
        }
        Ok(())
    }

    /// For what needs every layer and every route.
    pub fn require_finished(&self) -> Result<()> {
        assert!(self.visible().is_none(), "a filtered map's file holds what is hidden");
        match self.summary().built_layers {
            Some(_) => Err(graphmaps_graph::Error::Request(
                "That needs the whole map, and this one is not finished yet.".into(),
            )),
            None => Ok(()),
        }
    }

    /// The number of layers: at least 1 and at most 32.
    pub fn layer_count(&self) -> usize {
        self.summary().layers.len()
    }

    /// The graph that the map was built from.
    ///
    /// # Errors
    /// If that part of the file is damaged.
    pub fn graph(&self) -> Result<&Graph> {
        Ok(&self.details()?.graph)
    }

    pub fn from_bytes(bytes: Vec<u8>, name: &str) -> Result<Self> {
        Self::from_container(Container::of_pieces(vec![FilePiece::of(bytes)], name))
    }

    /// For what [`file::encode`] has made.
    pub(crate) fn from_pieces(pieces: Vec<FilePiece>) -> Result<Self> {
        Self::from_container(Container::of_pieces(pieces, "the new map"))
    }

    fn from_container(container: Container) -> Result<Self> {
        let root = container.decode(container.root()?, Root::read)?;
        Ok(Self {
            container: Arc::new(container),
            root,
            placed_graph: OnceLock::new(),
            details: OnceLock::new(),
            geography: OnceLock::new(),
            route_index: Arc::default(),
            route_cache: Arc::new(Mutex::new(RouteCache::new())),
            metrics: Arc::default(),
        })
    }

    /// Whether `head`, the start of a file, is that of a map.
    pub fn starts(head: &[u8]) -> bool {
        head.starts_with(&MAGIC[..5])
    }

    /// Whether the file at `path` is a map, or is named as one.
    pub fn is_at(path: &Path) -> bool {
        let mut head = [0; MAGIC.len()];
        // Looking into a pipe would use up its start.
        let is_read =
            path.is_file() && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok();
        output::extension(path) == "gmap" || (is_read && Self::starts(&head))
    }

    /// The error for a fault in what is stored.
    pub fn damage(&self, cause: &str) -> graphmaps_graph::Error {
        self.container.damage(cause)
    }

    pub fn summary(&self) -> &Summary {
        &self.root.summary
    }

    /// The graph and the place of every node. The first call reads them.
    pub fn placed_graph(&self) -> Result<&Arc<PlacedGraph>> {
        match self.placed_graph.get() {
            Some(placed_graph) => Ok(placed_graph),
            None => {
                PlacedGraph::read(self).map(|placed_graph| self.placed_graph.get_or_init(|| Arc::new(placed_graph)))
            }
        }
    }

    /// The placed graph if it has been read. This never waits.
    pub fn loaded_placed_graph(&self) -> Option<&PlacedGraph> {
        self.placed_graph.get().map(Arc::as_ref)
    }

    /// All that concerns the whole graph. The first call reads it.
    pub fn details(&self) -> Result<&Details> {
        match self.details.get() {
            Some(details) => Ok(details),
            None => Details::read(self).map(|details| self.details.get_or_init(|| details)),
        }
    }

    /// The details if they have been read. This never waits.
    pub fn loaded_details(&self) -> Option<&Details> {
        self.details.get()
    }

    /// The regions, if the map has any. The first call reads them.
    pub fn geography(&self) -> Result<Option<&Arc<Geography>>> {
        let (Some(section), None) = (self.root.geography, self.geography.get()) else {
            return Ok(self.geography.get());
        };
        let read = self.container.decode(section, |from| file::regions::read_geography(from, self.summary()))?;
        Ok(Some(self.geography.get_or_init(|| Arc::new(read))))
    }

    /// The regions if they have been read. This never waits.
    pub fn loaded_geography(&self) -> Option<&Arc<Geography>> {
        self.geography.get()
    }

    /// As [`Map::save`], with these regions in place of its own.
    pub fn save_with(&self, geography: &Geography, path: &Path) -> Result<()> {
        self.require_finished()?;
        let pieces = file::with_geography(&self.container, &self.root, geography)?;
        output::write_file(path, |out| Container::of_pieces(pieces, &self.container.name).copy_to(out))
    }

    /// The same map with the attributes of `graph`, which must have its nodes and its edges. Nothing is built.
    pub fn with_attributes_of(&self, graph: &Graph) -> Result<Self> {
        self.require_finished()?;
        let mut own = self.graph()?.clone();
        let have_edges_changed = own.edge_attributes != graph.edge_attributes;
        own.node_attributes = graph.node_attributes.clone();
        own.edge_attributes = graph.edge_attributes.clone();
        Self::from_pieces(file::with_attributes(&self.container, &self.root, &own, have_edges_changed)?)
    }

    /// The values of the metric with this `name`. A table, a chart and a style all ask for them, and the first computes.
    pub(crate) fn remembered(&self, name: String, compute: impl FnOnce() -> Result<Values>) -> Result<Arc<Values>> {
        let known = || self.metrics.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(values) = known().get(&name) {
            return Ok(values.clone());
        }
        let values = Arc::new(compute()?);
        Ok(known().entry(name).or_insert(values).clone())
    }

    pub fn directory(&self, layer: u8) -> Result<Directory> {
        // A map whose dots are sized has one more layer than its file.
        let Some(&section) = self.root.directories.get(usize::from(layer)) else {
            return Ok(Directory { nodes: Vec::new(), rails: Vec::new() });
        };
        self.container.decode(section, Directory::read)
    }

    pub fn node_chunk(&self, layer: u8, entry: &ChunkEntry) -> Result<Vec<MapNode>> {
        self.container.decode(entry.section, |from| file::chunks::read_nodes(from, layer, self.summary()))
    }

    pub fn rail_chunk(&self, layer: u8, entry: &ChunkEntry) -> Result<Vec<Rail>> {
        self.container.decode(entry.section, |from| file::chunks::read_rails(from, layer, self.summary()))
    }
}
