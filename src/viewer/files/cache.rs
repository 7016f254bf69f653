//! Built maps, kept under a hash of their source, their options and the code that built them.
//!
//! Entries are written atomically and never changed, so any number of viewers can share the folder.
//! The cache only saves time: whatever goes wrong in it, the map is built again.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::source::Source;
use crate::viewer::origin::Origin;
use graphmaps_graph::{Progress, output};
use graphmaps_map::Map;

/// Beyond this, the entries that were used longest ago are removed.
const MOST_BYTES: u64 = 2 << 30;

#[derive(Clone)]
pub struct Cache {
    folder: Option<PathBuf>,
    most_bytes: u64,
    /// See [`program_fingerprint`]. Without one, nothing is cached.
    code_fingerprint: Option<String>,
}

/// Changes whenever the program is built or installed again, even if its version stays the same.
fn program_fingerprint() -> Option<String> {
    let program = crate::program::file()?;
    let file = program.metadata().ok()?;
    Some(format!("{} {} {} {:?}", env!("CARGO_PKG_VERSION"), program.display(), file.len(), file.modified().ok()?))
}

impl Cache {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, most_bytes: MOST_BYTES, code_fingerprint: program_fingerprint() }
    }

    pub fn key(&self, origin: &Origin, progress: &Progress) -> Option<u128> {
        let code = self.code_fingerprint.as_ref()?;
        let mut hash = xxhash_rust::xxh3::Xxh3::new();
        // Only plain maps are kept.
        let Origin { source, read, build, rebuilds, previous: _, before: _, filter: _ } = origin;
        // The name is a hint at the format, and the notes mention it.
        hash.update(format!("{code} {:?} {read:?} {build:?} {rebuilds}", origin.short_name()).as_bytes());
        for source in [source.clone()].into_iter().chain(read.node_table.clone().map(Source::File)) {
            if source.path().is_some_and(|path| !path.is_file()) {
                return None;
            }
            let mut stream = source.open().ok()?;
            let mut block = Vec::new();
            while stream.by_ref().take(1 << 20).read_to_end(&mut block).ok()? > 0 {
                progress.check().ok()?;
                hash.update(&block);
                hash.update(&block.len().to_le_bytes());
                block.clear();
            }
        }
        Some(hash.digest128())
    }

    /// The map, if it is there and whole, with the notes of its build.
    pub fn get(&self, key: u128) -> Option<(Map, Vec<String>)> {
        let path = self.path(key)?;
        let map = Map::open(&path).ok().filter(|map| map.check_storage().is_ok())?;
        let notes = serde_json::from_slice(&fs::read(path.with_extension("json")).ok()?).ok()?;
        _ = File::options().append(true).open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        Some((map, notes))
    }

    pub fn put(&self, key: u128, map: &Map, notes: &[String]) {
        let (Some(folder), Some(path)) = (&self.folder, self.path(key)) else { return };
        if fs::create_dir_all(folder).is_ok() && map.save(&path).is_ok() {
            _ = output::write_file(&path.with_extension("json"), |out| Ok(serde_json::to_writer(out, notes)?));
            self.trim(folder);
        }
    }

    fn path(&self, key: u128) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{key:032x}.gmap")))
    }

    fn trim(&self, folder: &Path) {
        let is_entry =
            |path: &PathBuf| output::extension(path) == "gmap" && path.file_stem().is_some_and(|stem| stem.len() == 32);
        let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_entry);
        let mut entries: Vec<_> = paths
            .filter_map(|path| path.metadata().ok().map(|found| (found.modified().ok(), found.len(), path)))
            .collect();
        entries.sort_unstable_by(|a, b| b.cmp(a));
        let mut kept = 0;
        for (_, bytes, path) in entries {
            if kept + bytes <= self.most_bytes {
                kept += bytes;
            } else {
                _ = fs::remove_file(path.with_extension("json"));
                _ = fs::remove_file(path);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::opening::{Start, open};
    use super::*;
    use crate::viewer::files::names::NameStore;

    fn setting() -> (tempfile::TempDir, Cache, Origin) {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("g.dot"), "digraph { a -> b -> c } digraph { x }").unwrap();
        let origin = Origin::new(Source::File(folder.path().join("g.dot")));
        let cache = Cache::new(Some(folder.path().join("cache")));
        (folder, cache, origin)
    }

    /// Whether opening `origin` had to build it.
    fn builds(origin: &Origin, cache: &Cache) -> bool {
        let progress = Progress::default();
        let opened = open(origin.clone(), Start::Nothing, cache, &NameStore::new(None), &progress, &drop).unwrap();
        opened.map.check().unwrap();
        assert!(opened.notes[0].contains("holds 2 graphs"));
        progress.stage().0 != "Reading"
    }

    #[test]
    fn only_new_content_or_options_are_built() {
        let (_folder, cache, mut origin) = setting();
        assert!(builds(&origin, &cache) && !builds(&origin, &cache));
        origin.build.seed = 1;
        assert!(builds(&origin, &cache) && !builds(&origin, &cache));
        fs::write(origin.source.path().unwrap(), "digraph { a -> b -> d } digraph { x }").unwrap();
        assert!(builds(&origin, &cache));
    }

    #[test]
    fn a_map_that_other_code_built_is_built_again() {
        let (_folder, cache, origin) = setting();
        let older = Cache { code_fingerprint: Some("older".to_owned()), ..cache.clone() };
        assert!(builds(&origin, &older) && !builds(&origin, &older));
        assert!(builds(&origin, &cache) && !builds(&origin, &cache));
    }

    #[test]
    fn a_damaged_entry_is_built_again() {
        let (_folder, cache, origin) = setting();
        builds(&origin, &cache);
        let path = cache.path(cache.key(&origin, &Progress::default()).unwrap()).unwrap();
        let mut bytes = fs::read(&path).unwrap();
        bytes[50] ^= 1;
        fs::write(&path, bytes).unwrap();
        assert!(builds(&origin, &cache) && !builds(&origin, &cache));
    }

    #[test]
    fn builds_that_share_the_cache_do_not_harm_each_other() {
        let (folder, cache, origin) = setting();
        std::thread::scope(|scope| (0..6).for_each(|_| _ = scope.spawn(|| builds(&origin, &cache))));
        assert!(!builds(&origin, &cache));
        assert_eq!(fs::read_dir(folder.path().join("cache")).unwrap().count(), 2);
    }

    #[test]
    fn the_entry_used_longest_ago_makes_room() {
        let (_folder, mut cache, origin) = setting();
        let with_seed = |seed| {
            let mut seeded = origin.clone();
            seeded.build.seed = seed;
            seeded
        };
        let path =
            |cache: &Cache, seed| cache.path(cache.key(&with_seed(seed), &Progress::default()).unwrap()).unwrap();
        for seed in 0..2 {
            builds(&with_seed(seed), &cache);
            File::open(path(&cache, seed))
                .unwrap()
                .set_modified(SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(seed + 1))
                .unwrap();
        }
        cache.most_bytes = path(&cache, 0).metadata().unwrap().len() * 5 / 2;
        assert!(!builds(&with_seed(0), &cache) && builds(&with_seed(2), &cache));
        assert_eq!([0, 1, 2].map(|seed| path(&cache, seed).exists()), [true, false, true]);
    }
}
