//! What a path leads to, once its symbolic links are followed.

use std::io;
use std::path::{Path, PathBuf};

/// Linux follows as many.
const MOST_LINKS: usize = 40;

#[derive(Debug, PartialEq)]
pub enum LinkTarget {
    /// A regular file, or the place for a new one.
    File(PathBuf),
    StandardOutput,
    StandardError,
    /// A pipe, a device, or a descriptor: a file that some process has open. None of these may be replaced.
    InPlace(PathBuf),
}

/// Follows one link at a time, since resolving all at once would pass through a descriptor to the file behind it,
/// and would fail at a link whose file is still to be made.
pub fn follow(path: &Path) -> io::Result<LinkTarget> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        if lists_descriptors(&folder) {
            return Ok(match name.to_str() {
                Some("1") if is_of_this_process(&folder) => LinkTarget::StandardOutput,
                Some("2") if is_of_this_process(&folder) => LinkTarget::StandardError,
                _ => LinkTarget::InPlace(path),
            });
        }
        match path.symlink_metadata() {
            Ok(found) if found.is_symlink() => path = folder.join(path.read_link()?),
            Ok(found) if !found.is_file() => return Ok(LinkTarget::InPlace(path)),
            Err(fault) if fault.kind() != io::ErrorKind::NotFound => return Err(fault),
            _ => return Ok(LinkTarget::File(path)),
        }
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

/// Linux has such a folder for each process and thread. macOS and the BSDs have one, for whoever looks.
fn lists_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

fn is_of_this_process(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || Path::new("/proc/self").canonicalize().is_ok_and(|own| folder.starts_with(own))
}
