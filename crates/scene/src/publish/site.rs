//! A site: a folder with `index.html`, and a folder of chunks whose name follows from what they hold.
//!
//! Both are written to a *stage* first. The new chunks then move in beside the old, the page is replaced in one step,
//! and the old chunks go last. So a reader gets one whole site or the other, and no cache can mix the two.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use super::chunk::Sink;
use super::shell;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Result, output};

const PAGE: &str = "index.html";
const CHUNKS_PREFIX: &str = "data-";
/// A stage's name ends so. One that a killed run has left is cleared by the next.
const STAGE_SUFFIX: &str = ".graphmaps-partial";
/// The start of each chunk's file.
const CALL: &str = "graphmapsChunk(";
/// File managers leave these in any folder that they show. Case does not count.
const LITTER: [&str; 5] = [".DS_Store", "Thumbs.db", "ehthumbs.db", "desktop.ini", ".directory"];

/// Fails unless `folder` can be made, is empty, or holds a site of ours and nothing else.
pub fn check(folder: &Path) -> Result<()> {
    let refuse = |cause: String| Err(Error::Request(format!("{}: {cause}", printable(folder))));
    if !folder.is_dir() {
        return match folder.symlink_metadata() {
            Ok(_) => refuse("this is no folder; name a folder, or end the name in .html for one file".into()),
            Err(_) => output::check_parent(folder),
        };
    }
    match first_foreign(folder).map_err(Error::io(folder))? {
        Some(path) => refuse(format!(
            "this folder holds {}, which is no part of a published map, so it is left alone; name a new or empty one",
            printable(path.strip_prefix(folder).unwrap_or(&path))
        )),
        None => Ok(()),
    }
}

fn first_foreign(folder: &Path) -> io::Result<Option<PathBuf>> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        let name = entry.file_name();
        let kind = entry.file_type()?;
        if kind.is_dir() && is_of_chunks(&path) {
            for file in fs::read_dir(&path)? {
                let file = file?;
                if !is_litter(&file)? && (!file.file_type()?.is_file() || !is_chunk(&file.path())?) {
                    return Ok(Some(file.path()));
                }
            }
        } else if name != STAGE_SUFFIX
            && !is_litter(&entry)?
            && !(name == PAGE && kind.is_file() && start_of(&path)?.contains(shell::SIGNATURE))
        {
            return Ok(Some(path));
        }
    }
    Ok(None)
}

fn is_litter(entry: &fs::DirEntry) -> io::Result<bool> {
    let name = entry.file_name().to_string_lossy().into_owned();
    // On a foreign disk, macOS keeps what it knows of a file in a twin with this prefix.
    let is_twin = name.strip_prefix("._").is_some_and(|twin| entry.path().with_file_name(twin).exists());
    Ok(entry.file_type()?.is_file() && (is_twin || LITTER.iter().any(|known| known.eq_ignore_ascii_case(&name))))
}

fn is_of_chunks(folder: &Path) -> bool {
    let digits = folder.file_name().and_then(|name| name.to_str()?.strip_prefix(CHUNKS_PREFIX));
    digits.is_some_and(|digits| digits.len() == 8 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
}

/// One that was cut short in a copy is still ours.
fn is_chunk(file: &Path) -> io::Result<bool> {
    let start = start_of(file)?;
    Ok(output::extension(file) == "js" && (start.starts_with(CALL) || CALL.starts_with(&start)))
}

fn start_of(file: &Path) -> io::Result<String> {
    let mut start = Vec::new();
    File::open(file)?.take(200).read_to_end(&mut start)?;
    Ok(String::from_utf8_lossy(&start).into_owned())
}

pub struct Site {
    /// As the user has named it.
    name: PathBuf,
    stage: Stage,
    /// The sum of the chunks' checksums, which is the same in any order.
    edition: AtomicU32,
}

impl Site {
    pub fn begin(folder: &Path) -> Result<Self> {
        Ok(Self { name: folder.to_owned(), stage: Stage::for_folder(folder)?, edition: AtomicU32::new(0) })
    }

    pub fn finish(self, title: &str, index: &str) -> Result<()> {
        let chunks = format!("{CHUNKS_PREFIX}{:08x}", self.edition.load(Ordering::Relaxed));
        let page = shell::markup(title, shell::Chunks::InFolder(&chunks), index);
        // Other files may have come while the map was built.
        check(&self.name)?;
        self.move_in(&chunks, &page).map_err(Error::io(&self.name))
    }

    fn move_in(&self, chunks: &str, page: &str) -> io::Result<()> {
        let folder = &self.name;
        let new = self.stage.path.join("site");
        fs::create_dir(&new)?;
        fs::rename(self.stage.chunks(), new.join(chunks))?;
        fs::write(new.join(PAGE), page)?;
        if !folder.exists() {
            return fs::rename(new, folder);
        }
        if folder.join(chunks).exists() {
            // The same chunks again. Each replaces its twin, which may be damaged.
            for file in fs::read_dir(new.join(chunks))? {
                let file = file?;
                fs::rename(file.path(), folder.join(chunks).join(file.file_name()))?;
            }
        } else {
            fs::rename(new.join(chunks), folder.join(chunks))?;
        }
        fs::rename(new.join(PAGE), folder.join(PAGE))?;
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if is_of_chunks(&path) && !path.ends_with(chunks) {
                fs::remove_dir_all(path)?;
            }
        }
        Ok(())
    }
}

impl Sink for Site {
    fn add(&self, name: &str, text: String) -> Result<()> {
        let script = format!("{CALL}\"{name}\",\"{text}\")\n");
        self.edition.fetch_add(crc32fast::hash(script.as_bytes()), Ordering::Relaxed);
        fs::write(self.stage.chunks().join(format!("{name}.js")), script).map_err(Error::io(&self.name))
    }

    fn is_site(&self) -> bool {
        true
    }
}

/// A folder from which files can be moved into the site's. It is removed when it is dropped.
struct Stage {
    path: PathBuf,
    /// Held, so that no other run takes the stage for a leftover.
    _lock: File,
}

impl Stage {
    fn for_folder(folder: &Path) -> Result<Self> {
        let take = |path: PathBuf| {
            fs::create_dir_all(&path)?;
            let lock = File::create(path.join("lock"))?;
            if matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) {
                return Err(io::Error::other("another run is publishing to this folder"));
            }
            let stage = Self { path, _lock: lock };
            for leftover in [stage.chunks(), stage.path.join("site")].into_iter().filter(|path| path.exists()) {
                fs::remove_dir_all(leftover)?;
            }
            fs::create_dir(stage.chunks()).map(|()| stage)
        };
        Self::place(folder).and_then(take).map_err(Error::io(folder))
    }

    /// Beside `folder`, so that a killed run leaves nothing in it. Only if nothing can move from there, inside it.
    fn place(folder: &Path) -> io::Result<PathBuf> {
        let whole = if folder.exists() { folder.canonicalize()? } else { std::path::absolute(folder)? };
        let name = whole.file_name().unwrap_or_default().to_string_lossy();
        let beside = whole.with_file_name(format!(".{name}{STAGE_SUFFIX}"));
        let inside = whole.join(STAGE_SUFFIX);
        if !whole.exists() || beside.exists() {
            return Ok(beside);
        }
        let can_move = fs::create_dir(&inside).is_ok() && fs::rename(&inside, &beside).is_ok();
        Ok(if can_move { beside } else { inside })
    }

    fn chunks(&self) -> PathBuf {
        self.path.join("chunks")
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.path);
    }
}
