//! Reading the images that a DOT file names. The file may come from anyone, so it gets only pictures, only from its own
//! folder and its `imagepath`, and only up to some size.

mod decode;

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use decode::rasterize_svg;
use rayon::prelude::*;

use crate::graph::image::{Image, LONGEST_SIDE};
use crate::graph::on_one_line;
use crate::wording::{counted, grouped};
use crate::{Graph, Progress, Result};

const MOST_IMAGES: usize = 1000;
const MOST_FILE_BYTES: u64 = 20 << 20;
/// Of all images as they are kept. Many images are each kept smaller.
const MOST_PIXELS: usize = 32 << 20;
/// A note names so many of the images that are missing for one cause, and so many characters of each.
const MOST_NAMED: usize = 3;
const LONGEST_NAME: usize = 120;

/// Gives `graph` the images that it names, from the `folder` of the file called `file` or from an `extra` one. A note
/// tells of the others.
pub fn load(graph: &mut Graph, folder: &Path, extra: Option<&Path>, file: &str, progress: &Progress) -> Result<()> {
    let names: Vec<String> = graph.image_names().into_iter().collect();
    if names.is_empty() {
        return Ok(());
    }
    let mut folders = folders(folder, graph.attributes.get(0, "imagepath").unwrap_or_default());
    folders.extend(extra.and_then(|path| path.canonicalize().ok()));
    let longest_side = LONGEST_SIDE.min((MOST_PIXELS / names.len().min(MOST_IMAGES)).isqrt() as u32);
    let read = |(turn, name): (usize, &String)| {
        progress.check()?;
        if turn >= MOST_IMAGES {
            return Ok(Err(format!("the file names over {} images", grouped(MOST_IMAGES))));
        }
        Ok(find(name, &folders).and_then(|path| decode::image(&content(&path)?, longest_side)))
    };
    let found: Vec<Result<Image, String>> = names.par_iter().enumerate().map(read).collect::<Result<_>>()?;
    let mut missing: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (name, image) in names.into_iter().zip(found) {
        match (image, &mut graph.dot_source) {
            (Ok(image), Some(source)) => _ = source.images.insert(name, Arc::new(image)),
            (Err(cause), _) => missing.entry(cause).or_default().push(name),
            _ => {}
        }
    }
    for (cause, names) in missing {
        let quoted = |name: &String| format!("`{}`", on_one_line(&name.chars().take(LONGEST_NAME).collect::<String>()));
        let mut named = names.iter().take(MOST_NAMED).map(quoted).collect::<Vec<_>>().join(", ");
        if names.len() > MOST_NAMED {
            named += &format!(" and {}", counted(names.len() - MOST_NAMED, "other"));
        }
        progress.note(format!("{file}: a box stands for the image {named}: {cause}"));
    }
    Ok(())
}

/// Windows would open a connection just to look at such a path.
fn is_remote(name: &str) -> bool {
    name.contains("://") || name.bytes().take(2).filter(|byte| matches!(byte, b'/' | b'\\')).count() == 2
}

/// Those of `imagepath`, and then the file's `own`, each without links.
fn folders(own: &Path, imagepath: &str) -> Vec<PathBuf> {
    let own = if own.as_os_str().is_empty() { Path::new(".") } else { own };
    let listed = std::env::split_paths(imagepath).filter(|path| !is_remote(&path.to_string_lossy()));
    listed.map(|path| own.join(path)).chain([own.to_owned()]).filter_map(|path| path.canonicalize().ok()).collect()
}

/// As in Graphviz, the file's name alone will do too.
fn find(name: &str, folders: &[PathBuf]) -> Result<PathBuf, String> {
    if is_remote(name) {
        return Err("images are never fetched from the network".to_owned());
    }
    let names = [name, name.rsplit(['/', '\\']).next().unwrap_or(name)];
    let paths = names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    let files: Vec<PathBuf> = paths.filter_map(|path| path.canonicalize().ok()).filter(|path| path.is_file()).collect();
    match files.iter().find(|path| folders.iter().any(|folder| path.starts_with(folder))) {
        Some(path) => Ok(path.clone()),
        None if files.is_empty() => Err("there is no such file".to_owned()),
        None => {
            Err("it is neither beside this file nor on its `imagepath`; --image-path allows another folder".to_owned())
        }
    }
}

fn content(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| cause.to_string())? as u64 > MOST_FILE_BYTES {
        return Err(format!("it is larger than {} MB", MOST_FILE_BYTES >> 20));
    }
    Ok(bytes)
}
