//! Where an open map came from.

use std::path::PathBuf;

use crate::source::Source;
use graphmaps_graph::ReadOptions;
use graphmaps_map::BuildOptions;
use graphmaps_map::filter::Filter;

/// All that is needed to open a map again.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub source: Source,
    pub read: ReadOptions,
    pub build: BuildOptions,
    /// Build even if the source is a map already.
    pub rebuilds: bool,
    /// A map or a graph whose nodes stay where they are in it.
    pub previous: Option<Source>,
    /// An earlier graph. The map then shows what has changed since.
    pub before: Option<Source>,
    pub filter: Filter,
}

impl Origin {
    pub fn new(source: Source) -> Self {
        Self {
            source,
            read: ReadOptions::default(),
            build: BuildOptions::default(),
            rebuilds: false,
            previous: None,
            before: None,
            filter: Filter::default(),
        }
    }

    pub fn short_name(&self) -> String {
        self.source.short_name()
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.source].into_iter().chain(&self.before).chain(&self.previous)
    }

    /// The files that the map is made from.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        let graphs = [&self.source].into_iter().chain(&self.before).filter_map(Source::path);
        graphs.map(PathBuf::from).chain(self.read.node_table.clone())
    }
}
