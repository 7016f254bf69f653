//! From a source to a map, by way of the cache.

use std::io::Read;
use std::path::PathBuf;

use super::cache::Cache;
use super::gmview::SavedAnalysis;
use super::names::NameStore;
use super::watch::Stamps;
use crate::progress::NoteKind;
use crate::scene::opening::Opening;
use crate::source::Source;
use crate::viewer::document::{Names, Snapshot};
use crate::viewer::origin::Origin;
use crate::{Error, Map, Progress, Result};

pub struct Opened {
    pub map: Map,
    pub opening: Opening,
    pub origin: Origin,
    pub notes: Vec<String>,
    pub names: Names,
    /// The state of the files before they were read.
    pub stamps: Stamps,
    /// For a saved analysis: its file, and the state in it.
    pub analysis: Option<(PathBuf, Snapshot)>,
}

impl Opened {
    fn new(map: Map, origin: Origin, notes: Vec<String>, stamps: Stamps) -> Result<Self> {
        Ok(Self { opening: Opening::read(&map)?, map, origin, notes, names: Names::new(), stamps, analysis: None })
    }
}

/// Opens a graph, a map or a saved analysis.
pub fn open(origin: Origin, cache: &Cache, store: &NameStore, progress: &Progress) -> Result<Opened> {
    let analysis_path = origin.source.path().filter(|path| SavedAnalysis::is_at(path)).map(PathBuf::from);
    let (saved, origin) = match &analysis_path {
        Some(path) => SavedAnalysis::read(path).map(|(saved, origin)| (Some(saved), origin))?,
        None => (None, origin),
    };
    let mut opened = open_map(origin, cache, progress)?;
    match store.load(&opened.origin.source, &opened.map) {
        Ok(names) => opened.names = names,
        Err(error) => opened.notes.push(error.to_string()),
    }
    if let Some((saved, path)) = saved.zip(analysis_path) {
        let snapshot = saved.resolve(&opened.map, &path.display().to_string(), &mut opened.notes)?;
        opened.analysis = Some((path, snapshot));
    }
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
    let is_finished = !origin.rebuilds && !origin.read.adjusts() && origin.source.path().is_some_and(Map::is_at);
    let key = if is_finished { None } else { cache.key(&origin, progress) };
    if let Some((map, notes)) = key.and_then(|key| cache.get(key)) {
        return Opened::new(map, origin, notes, stamps);
    }
    let loaded = origin.source.load(&origin.read, progress)?;
    let map = if origin.rebuilds {
        Map::build(loaded.graph()?, &origin.build, progress)?
    } else {
        loaded.into_map(&origin.build, progress)?
    };
    // The window shows the chosen layout beside its counts, so a message would only repeat it.
    progress.forget_notes(NoteKind::Choice);
    let notes = progress.take_notes();
    // A file that changed while it was read may not be the one that the key stands for.
    if let Some(key) = key
        && stamps.are_current()
    {
        cache.put(key, &map, &notes);
    }
    Opened::new(map, origin, notes, stamps)
}
