//! Writing files so that a failure leaves what was there before.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use crate::{Error, Result};

/// Replaces the file at `path` with what `fill` writes, in one step or not at all.
pub(crate) fn write_file(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let write = || {
        // Following links keeps a link a link, and lets a pipe or a device be written in place.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if target.metadata().is_ok_and(|found| !found.is_file()) {
            let mut out = BufWriter::new(std::fs::OpenOptions::new().write(true).open(&target)?);
            fill(&mut out)?;
            return out.flush();
        }
        let mut out = BufWriter::with_capacity(1 << 16, AtomicWriteFile::open(&target)?);
        fill(&mut out)?;
        out.into_inner().map_err(io::IntoInnerError::into_error)?.commit()
    };
    write().map_err(Error::io(path))
}

/// Refuses an `output` that is the file `input`, under whatever name.
pub(crate) fn refuse_overwrite(input: &Path, output: &Path) -> Result<()> {
    // Standard input may be a redirected file.
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(a), Ok(b)) if a == b && a.is_file() => Err(Error::Request(format!(
            "{}: the output would replace the input; choose another name",
            output.display()
        ))),
        _ => Ok(()),
    }
}

/// Fails now, and not after a long build, if `path` cannot be a file.
pub(crate) fn check_folder(path: &Path) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    match folder.filter(|folder| !folder.is_dir()) {
        Some(folder) => Err(Error::Request(format!("{}: there is no folder {}", path.display(), folder.display()))),
        None if path.is_dir() => {
            Err(Error::Request(format!("{}: this is a folder; name a file to write", path.display())))
        }
        None => Ok(()),
    }
}

/// The extension of `path` in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().map(|text| text.to_string_lossy().to_ascii_lowercase()).unwrap_or_default()
}
