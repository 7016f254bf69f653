//! The names that the user has given to regions, kept for each source so that they are there when it is opened again.

use std::path::PathBuf;

use crate::source::Source;
use crate::viewer::document::{RegionNames, SavedName};
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Result, output};
use graphmaps_map::Map;
use graphmaps_map::map::Details;

#[derive(Clone)]
pub struct NameStore {
    folder: Option<PathBuf>,
}

impl NameStore {
    pub fn new(state: Option<PathBuf>) -> Self {
        Self { folder: state.map(|state| state.join("names")) }
    }

    /// Whether `source` can be known again.
    pub fn keeps(&self, source: &Source, map: &Map) -> bool {
        self.path(source, map).is_some()
    }

    pub fn load(&self, source: &Source, map: &Map) -> Result<RegionNames> {
        let saved = self.read(source, map)?;
        let mut names = RegionNames::new();
        if !saved.is_empty() {
            SavedName::restore(&saved, map.details()?, &mut names);
        }
        Ok(names)
    }

    /// Names of regions that this map lacks stay, as another build may bring those back.
    pub fn save(&self, source: &Source, map: &Map, details: &Details, names: &RegionNames) -> Result<()> {
        let (Some(folder), Some(path)) = (&self.folder, self.path(source, map)) else { return Ok(()) };
        let mut saved = self.read(source, map)?;
        saved.retain(|saved| saved.region.find(details).is_none());
        saved.extend(SavedName::all(names, details));
        std::fs::create_dir_all(folder).map_err(Error::io(folder))?;
        output::write_file(&path, |out| Ok(serde_json::to_writer_pretty(out, &saved)?))
    }

    fn read(&self, source: &Source, map: &Map) -> Result<Vec<SavedName>> {
        let Some(path) = self.path(source, map).filter(|path| path.is_file()) else { return Ok(Vec::new()) };
        serde_json::from_slice(&std::fs::read(&path).map_err(Error::io(&path))?).map_err(|cause| {
            Error::input(
                &printable(path),
                format!("the names of regions are damaged: {cause}; mend or remove the file"),
            )
        })
    }

    /// Regions that are made of something else have names of their own.
    fn path(&self, source: &Source, map: &Map) -> Option<PathBuf> {
        let source = match source {
            Source::File(path) => path.canonicalize().ok()?,
            Source::Example => Source::EXAMPLE.into(),
            _ => return None,
        };
        let key = [source.as_os_str().as_encoded_bytes(), b"\0", map.summary().regions.as_ref()?.as_bytes()].concat();
        Some(self.folder.as_ref()?.join(format!("{:032x}.json", xxhash_rust::xxh3::xxh3_128(&key))))
    }
}
