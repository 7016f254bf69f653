//! Where an open map came from.

use std::path::PathBuf;

use crate::source::Source;
use crate::{BuildOptions, ReadOptions};

/// All that is needed to open a map again.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub source: Source,
    pub read: ReadOptions,
    pub build: BuildOptions,
    /// Build even if the source is a map already.
    pub rebuilds: bool,
}

impl Origin {
    pub fn new(source: Source) -> Self {
        Self { source, read: ReadOptions::default(), build: BuildOptions::default(), rebuilds: false }
    }

    pub fn short_name(&self) -> String {
        let name = self.source.path().and_then(|path| path.file_name());
        name.map_or_else(|| self.source.name(), |name| name.to_string_lossy().into_owned())
    }

    /// The files that the map is made from.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.source.path().map(PathBuf::from).into_iter().chain(self.read.node_table.clone())
    }
}
