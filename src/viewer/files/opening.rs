//! From a source to a map, by way of the cache.

use std::io::Read;
use std::path::PathBuf;

use super::cache::Cache;
use super::watch::Stamps;
use crate::source::Source;
use crate::viewer::analysis::file::{Restore, Saved};
use crate::{BuildOptions, Error, Map, Progress, ReadOptions, Result};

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

pub struct Opened {
    pub map: Map,
    pub origin: Origin,
    pub notes: Vec<String>,
    /// The state of the files before they were read.
    pub stamps: Stamps,
    /// For a saved analysis: its file, and the state in it.
    pub analysis: Option<(PathBuf, Restore)>,
}

/// Opens a graph, a map or a saved analysis.
pub fn open(origin: Origin, cache: &Cache, progress: &Progress) -> Result<Opened> {
    let Some(path) = origin.source.path().filter(|path| Saved::is_at(path)) else {
        return open_map(origin, cache, progress);
    };
    let (saved, origin) = Saved::read(path)?;
    let mut opened = open_map(origin, cache, progress)?;
    opened.analysis =
        Some((path.to_owned(), saved.resolve(&opened.map, &path.display().to_string(), &mut opened.notes)?));
    Ok(opened)
}

fn open_map(mut origin: Origin, cache: &Cache, progress: &Progress) -> Result<Opened> {
    progress.begin("Reading")?;
    let is_pipe = origin.source.path().is_some_and(|path| path.exists() && !path.is_file() && !path.is_dir());
    if is_pipe || origin.source == Source::Stdin {
        let (name, mut bytes) = (origin.source.name(), Vec::new());
        origin.source.open()?.read_to_end(&mut bytes).map_err(Error::io(&name))?;
        origin.source = Source::Bytes(name, bytes.into());
    }
    let stamps = Stamps::take(origin.paths());
    let is_finished = !origin.rebuilds && origin.source.path().is_some_and(Map::is_at);
    let key = if is_finished { None } else { cache.key(&origin, progress) };
    if let Some((map, notes)) = key.and_then(|key| cache.get(key)) {
        return Ok(Opened { map, origin, notes, stamps, analysis: None });
    }
    let loaded = origin.source.load(&origin.read, progress)?;
    let map = if origin.rebuilds {
        Map::build(loaded.graph()?, &origin.build, progress)?
    } else {
        loaded.into_map(&origin.build, progress)?
    };
    let mut notes = progress.take_notes();
    // The overlay names the layout.
    notes.retain(|note| !note.starts_with(crate::layout::CHOICE_NOTE));
    // A file that changed while it was read may not be the one that the key stands for.
    key.filter(|_| stamps.are_current()).into_iter().for_each(|key| cache.put(key, &map, &notes));
    Ok(Opened { map, origin, notes, stamps, analysis: None })
}
