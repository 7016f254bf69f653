//! Replacing a file in one step: a temporary file beside it is filled, and then takes its name.
//!
//! On Linux, the temporary file usually has no name until it is complete, so even a killed run leaves nothing. If a run
//! does leave one, the next that writes to the folder removes it. A run keeps its own locked to show that it is alive.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use tempfile::{Builder, TempPath};

const PREFIX: &str = ".graphmaps-";
const SUFFIX: &str = ".partial";

pub fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    remove_leftovers(folder);
    let temporary = unnamed(folder).map_or_else(|| Temporary::named(folder), Ok)?;
    if let Ok(old) = path.metadata() {
        keep_access(&old, &temporary.file);
    }
    fill(&temporary.file)?;
    temporary.file.sync_all()?;
    temporary.name.map_or_else(|| give_name(&temporary.file, folder), Ok)?.persist(path)?;
    // This makes the new name outlast a power cut, on systems that can open a folder.
    _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

struct Temporary {
    /// The file is removed when this is dropped.
    name: Option<TempPath>,
    file: File,
}

impl Temporary {
    fn named(folder: &Path) -> io::Result<Self> {
        loop {
            let (file, name) = names().make_in(folder, |path| File::create_new(path))?.into_parts();
            // Where files cannot be locked, none is taken for a leftover. Elsewhere it may have been, just before this.
            if file.lock().is_err() || name.exists() {
                return Ok(Self { name: Some(name), file });
            }
        }
    }
}

fn names() -> Builder<'static, 'static> {
    let mut names = Builder::new();
    names.prefix(PREFIX).suffix(SUFFIX);
    names
}

fn remove_leftovers(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_ours = entry.file_name().to_str().is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX));
        if is_ours
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            // NFS locks only files that are open for writing.
            && let Ok(file) = File::options().write(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// As far as the user and the file system may.
#[cfg(unix)]
fn keep_access(old: &fs::Metadata, new: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    _ = new.set_permissions(old.permissions());
}

#[cfg(not(unix))]
fn keep_access(_: &fs::Metadata, _: &File) {}

#[cfg(target_os = "linux")]
const DESCRIPTORS: &str = "/proc/self/fd";

/// Nothing if the file system has no such files, as NFS has not.
#[cfg(target_os = "linux")]
fn unnamed(folder: &Path) -> Option<Temporary> {
    use rustix::fs::{Mode, OFlags, open};
    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
    _ = file.lock();
    Path::new(DESCRIPTORS).is_dir().then_some(Temporary { name: None, file })
}

#[cfg(target_os = "linux")]
fn give_name(file: &File, folder: &Path) -> io::Result<TempPath> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let own = format!("{DESCRIPTORS}/{}", std::os::fd::AsRawFd::as_raw_fd(file));
    Ok(names().make_in(folder, |path| Ok(linkat(CWD, &own, CWD, path, AtFlags::SYMLINK_FOLLOW)?))?.into_temp_path())
}

#[cfg(not(target_os = "linux"))]
fn unnamed(_: &Path) -> Option<Temporary> {
    None
}

#[cfg(not(target_os = "linux"))]
fn give_name(_: &File, _: &Path) -> io::Result<TempPath> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn listed(folder: &Path) -> Vec<std::path::PathBuf> {
        let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths
    }

    #[test]
    fn only_what_a_killed_run_has_left_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let living = Temporary::named(folder).unwrap();
        for name in [".out.backup", "out.partial", ".graphmaps-notes", "out"] {
            fs::write(folder.join(name), "the user's").unwrap();
        }
        let wanted = listed(folder);
        let killed = Temporary::named(folder).unwrap();
        killed.name.unwrap().keep().unwrap();
        drop(killed.file);
        assert_eq!(listed(folder).len(), wanted.len() + 1);

        replace(&folder.join("out"), |mut file| file.write_all(b"new")).unwrap();
        assert_eq!(listed(folder), wanted);
        assert_eq!(fs::read(folder.join("out")).unwrap(), b"new");
        assert!(living.name.unwrap().exists());
    }

    #[cfg(unix)]
    #[test]
    fn a_failure_leaves_the_old_file_and_a_success_its_permissions() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("x".repeat(255));
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        assert!(replace(&path, |mut file| file.write_all(b"half").and(Err(io::ErrorKind::Other.into()))).is_err());
        assert_eq!((fs::read(&path).unwrap(), listed(folder.path())), (b"old".to_vec(), vec![path.clone()]));
        replace(&path, |_| Ok(())).unwrap();
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}
