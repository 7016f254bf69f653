use std::path::{Path, PathBuf};

use graphmaps_graph::read::project_files_in;

use crate::{BuildOptions, Filter, Graph, Map, Progress, ReadOptions, Result, source as inner};

/// Where a graph or a map comes from, named as on the command line.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub(super) inner: inner::Source,
    /// The other files that a folder could have stood for.
    passed_over: Vec<PathBuf>,
}

/// What a [`Source`] held.
#[derive(Debug)]
pub enum Loaded {
    /// A graph in any of the formats.
    Graph(Graph),
    /// A `.gmap`.
    Map(Box<Map>),
}

impl Source {
    /// A file, a project's folder for the lock file in it, `-` for standard input, or `example:` for the bundled graph.
    pub fn named(name: impl Into<PathBuf>) -> Self {
        let name = name.into();
        Self { passed_over: project_files_in(&name).into_iter().skip(1).collect(), inner: inner::Source::named(name) }
    }

    /// The file, if it is one.
    pub fn path(&self) -> Option<&Path> {
        self.inner.path()
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        self.inner.name()
    }

    /// Its name without any folders, for a title.
    pub fn short_name(&self) -> String {
        self.inner.short_name()
    }

    /// Reads the graph or opens the map, whichever it is. A map comes as its graph if `options` relabel or reverse it.
    ///
    /// # Errors
    /// As [`Graph::read`] and [`Map::open`].
    pub fn load(&self, options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
        if !self.passed_over.is_empty() {
            let others: Vec<_> = self.passed_over.iter().filter_map(|path| path.file_name()?.to_str()).collect();
            progress.0.note(format!("{} was read; the folder also has {}", self.name(), others.join(", ")));
        }
        self.inner.load(options, &progress.0).map(Loaded::wrap)
    }

    /// The `options` with which to load this and the `other` source of a [`Diff`](crate::Diff). If only one of two lock
    /// files has its manifest beside it, they [leave that out](ReadOptions::ignore_manifest), with a note.
    pub fn options_for_diff(&self, other: &Self, options: &ReadOptions, progress: &Progress) -> ReadOptions {
        self.inner.options_for_diff(&other.inner, options, &progress.0)
    }

    /// Loads the previous version of another source, whose `options` are used only if they suit this one too.
    ///
    /// # Errors
    /// As [`Source::load`].
    pub fn load_previous(&self, options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
        self.inner.load_previous(options, &progress.0).map(Loaded::wrap)
    }

    /// As [`Source::load_previous`], as a map for [`Map::build_incremental`]. A graph that has positions keeps them.
    ///
    /// # Errors
    /// As [`Source::load`] and [`Map::build`].
    pub fn load_previous_map(&self, read: &ReadOptions, build: &BuildOptions, progress: &Progress) -> Result<Map> {
        self.inner.load_previous(read, &progress.0)?.into_previous_map(build, &progress.0).map(Map::wrap)
    }
}

impl Loaded {
    /// The graph that this is, or that of the map.
    ///
    /// # Errors
    /// If the map is damaged.
    pub fn graph(&self) -> Result<&Graph> {
        match self {
            Self::Graph(graph) => Ok(graph),
            Self::Map(map) => map.graph(),
        }
    }

    /// [`Graph::filtered`] or [`Map::filtered_graph`], whichever applies.
    ///
    /// # Errors
    /// As those.
    pub fn filtered_graph(&self, filter: &Filter, options: &BuildOptions, progress: &Progress) -> Result<Graph> {
        match self {
            Self::Graph(graph) => graph.filtered(filter, options, progress),
            Self::Map(map) => map.filtered_graph(filter, progress),
        }
    }

    fn wrap(loaded: inner::Loaded) -> Self {
        match loaded {
            inner::Loaded::Graph(graph) => Self::Graph(Graph::wrap(graph)),
            inner::Loaded::Map(map) => Self::Map(Box::new(Map::wrap(*map))),
        }
    }
}
