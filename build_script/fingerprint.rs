//! Gives the crate a fingerprint of its own code, so that the viewer never shows a cached map that other code built.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

/// All that decides what a map looks like. The lock file stands for the libraries and the font.
const INPUTS: [&str; 3] = ["src", "Cargo.toml", "Cargo.lock"];

pub fn set() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for input in INPUTS.map(Path::new) {
        // A copy of the crate may lack the lock file.
        if input.exists() {
            println!("cargo::rerun-if-changed={}", input.display());
            add(input, &mut hasher)?;
        }
    }
    println!("cargo::rustc-env=GRAPHMAPS_FINGERPRINT={:016x}", hasher.finish());
    Ok(())
}

/// Hashes the name and the content of a file, or of each file below a folder.
fn add(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        (path, fs::read(path)?).hash(hasher);
    } else if path.is_dir() {
        let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        for entry in entries {
            add(&entry, hasher)?;
        }
    }
    Ok(())
}
