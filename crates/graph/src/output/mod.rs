//! Writing files so that a failure leaves what was there before.

mod links;
mod replacing;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use links::LinkTarget;

use crate::names::Named;
use crate::wording::printable;
use crate::{Error, Format, Result};

const BUFFER_BYTES: usize = 1 << 16;

/// Where a result goes, and in which format.
#[derive(Clone, Debug)]
pub struct Output {
    /// None for standard output.
    path: Option<PathBuf>,
    /// An extension in lower case, or nothing.
    pub format: String,
}

impl Output {
    /// The file at `path`, in the format that it is named as.
    pub fn file(path: &Path) -> Self {
        Self { path: Some(path.to_owned()), format: extension(path) }
    }

    /// As on the command line: `-` is standard output, and a `format` that is given wins over the name.
    pub fn named(path: &Path, format: Option<&str>) -> Self {
        let format = format.map_or_else(|| extension(path), str::to_owned);
        Self { path: (path != Path::new("-")).then(|| path.to_owned()), format }
    }

    pub fn name(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new("standard output"))
    }

    pub fn is_standard_output(&self) -> bool {
        self.destination().is_ok_and(|found| found == LinkTarget::StandardOutput)
    }

    /// Writes what `fill` gives. A regular file is replaced in one step or not at all.
    pub fn write(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = self.destination().and_then(|destination| match destination {
            LinkTarget::File(path) => replacing::replace(&path, |file| stream(file, fill)),
            LinkTarget::StandardOutput => stream(io::stdout().lock(), fill),
            LinkTarget::StandardError => stream(io::stderr(), fill),
            // Opened anew, the file behind a descriptor would be written from its start.
            LinkTarget::InPlace(path) => stream(std::fs::File::options().append(true).open(path)?, fill),
        });
        written.map_err(Error::io(self.name()))
    }

    /// Refuses a name that promises another format than one of the writer's `own`. Any unknown ending will do.
    pub fn check_own_format(&self, own: &[&str]) -> Result<()> {
        const OF_OUR_OWN: [&str; 7] = ["gmap", "gmview", "png", "svg", "pdf", "html", "xls"];
        let is_packed = self.format == "gz";
        let format = if is_packed { extension(&self.name().with_extension("")) } else { self.format.clone() };
        // Any text may end in .txt.
        let is_known =
            (Format::from_name(&format).is_some() && format != "txt") || OF_OUR_OWN.contains(&format.as_str());
        if !is_known || own.contains(&format.as_str()) {
            return Ok(());
        }
        let name = printable(self.name());
        Err(Error::Request(format!(
            "{name}: this cannot be written as .{format}; end the name in .{}",
            own.join(" or .")
        )))
    }

    /// Fails now, and not after a long build, if this cannot be a file or is one of the `inputs`.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        for input in inputs {
            // Standard output may be a redirected file.
            refuse_overwrite(input, self.path.as_deref().unwrap_or(Path::new("/dev/fd/1")))?;
        }
        self.path.as_deref().map_or(Ok(()), check_folder)?;
        self.destination().map(drop).map_err(Error::io(self.name()))
    }

    fn destination(&self) -> io::Result<LinkTarget> {
        self.path.as_deref().map_or(Ok(LinkTarget::StandardOutput), links::follow)
    }
}

/// [`Output::write`] for the file at `path`.
pub fn write_file(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Output::file(path).write(fill)
}

fn stream(out: impl Write, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    fill(&mut out)?;
    out.flush()
}

/// Refuses an `output` that is the file `input`, under whatever name.
fn refuse_overwrite(input: &Path, output: &Path) -> Result<()> {
    // Standard input may be a redirected file.
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(a), Ok(b)) if a == b && a.is_file() => Err(Error::WouldReplaceInput { path: output.to_owned() }),
        _ => Ok(()),
    }
}

fn check_folder(path: &Path) -> Result<()> {
    check_parent(path)?;
    if path.is_dir() {
        return Err(Error::Request(format!("{}: this is a folder; name a file to write", printable(path))));
    }
    Ok(())
}

/// Fails unless the folder exists that `path` is to be made in.
pub fn check_parent(path: &Path) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    match folder.filter(|folder| !folder.is_dir()) {
        Some(folder) => Err(Error::Request(format!("{}: there is no folder {}", printable(path), printable(folder)))),
        None => Ok(()),
    }
}

/// The extension of `path` in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().map(|text| text.to_string_lossy().to_ascii_lowercase()).unwrap_or_default()
}
