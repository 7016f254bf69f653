//! From a source to a map, by way of the cache.

use std::io::Read;
use std::path::PathBuf;

use super::cache::Cache;
use super::gmview::SavedAnalysis;
use super::watch::Stamps;
use crate::progress::NoteKind;
use crate::scene::opening::Opening;
use crate::source::Source;
use crate::viewer::document::Snapshot;
use crate::viewer::origin::Origin;
use crate::{Error, Map, Progress, Result};

pub struct Opened {
    pub map: Map,
    pub opening: Opening,
    pub origin: Origin,
    pub notes: Vec<String>,
    /// The state of the files before they were read.
    pub stamps: Stamps,
    /// For a saved analysis: its file, and the state in it.
    pub analysis: Option<(PathBuf, Snapshot)>,
}

impl Opened {
    fn new(map: Map, origin: Origin, notes: Vec<String>, stamps: Stamps) -> Result<Self> {
        Ok(Self { opening: Opening::read(&map)?, map, origin, notes, stamps, analysis: None })
    }
}

/// Opens a graph, a map or a saved analysis.
pub fn open(origin: Origin, cache: &Cache, progress: &Progress) -> Result<Opened> {
    let Some(path) = origin.source.path().filter(|path| SavedAnalysis::is_at(path)) else {
        return open_map(origin, cache, progress);
    };
    let (saved, origin) = SavedAnalysis::read(path)?;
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
