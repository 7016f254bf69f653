//! Saving the analysis unasked, when the window cannot go on.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::gmview::{self, SavedAnalysis};
use crate::source::Source;
use crate::viewer::document::Document;
use crate::viewer::origin::Origin;
use graphmaps_graph::{Error, Result};

/// Writes the analysis to a new file in `folder`, and returns that.
pub fn save(document: &Document, folder: &Path) -> Result<PathBuf> {
    std::fs::create_dir_all(folder).map_err(Error::io(folder))?;
    let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    let path = folder.join(format!("{seconds}-{}.{}", std::process::id(), gmview::EXTENSION));
    let mut origin = document.origin().clone();
    // What came from a pipe, or is a part of another map, cannot be read again.
    if !origin.sources().all(|source| matches!(source, Source::File(_) | Source::Example)) {
        let map = path.with_extension("gmap");
        document.map().save(&map)?;
        origin = Origin::new(Source::File(map));
    }
    SavedAnalysis::with_origin(document, origin, &path)?.write(&path)?;
    Ok(path)
}
