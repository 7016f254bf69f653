//! The file that a project's folder stands for.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::{detection, refusals};

/// The first that a folder holds counts. Of two for one ecosystem, npm heeds the first. JavaScript's other files come
/// late, since many projects in other languages have one for their web pages.
const LOCK_FILES: [&str; 9] = [
    "Cargo.lock",
    "npm-shrinkwrap.json",
    "package-lock.json",
    "uv.lock",
    "poetry.lock",
    "Gemfile.lock",
    "composer.lock",
    "pnpm-lock.yaml",
    "yarn.lock",
];
/// Many other things have a file of that name, so these count only if dbt wrote them.
const DBT_MANIFESTS: [&str; 2] = ["target/manifest.json", "manifest.json"];
const SBOMS: [&str; 7] =
    ["bom.json", "bom.xml", "sbom.json", "sbom.xml", "target/bom.json", "target/bom.xml", "npm-ls.json"];
const SBOM_ENDINGS: [&str; 3] = [".cdx.json", ".cdx.xml", ".spdx.json"];
/// It locks the tools round a project, and seldom the project's own packages.
const FLAKE_LOCK: &str = "flake.lock";

/// The files in `folder` that it could stand for, the likeliest first.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    if !folder.is_dir() {
        return Vec::new();
    }
    let existing =
        |names: &[&str]| names.iter().map(|name| folder.join(name)).filter(|path| path.is_file()).collect::<Vec<_>>();
    let mut files = existing(&LOCK_FILES);
    files.extend(existing(&DBT_MANIFESTS).into_iter().filter(|path| is_from_dbt(path)));
    files.extend(existing(&SBOMS));
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_sbom =
        |path: &PathBuf| SBOM_ENDINGS.iter().any(|ending| path.to_string_lossy().ends_with(ending)) && path.is_file();
    let mut sboms: Vec<PathBuf> = entries.filter(is_sbom).collect();
    sboms.sort_unstable();
    files.extend(sboms);
    files.extend(existing(&[FLAKE_LOCK]));
    if files.is_empty() {
        files.extend(existing(&refusals::FILE_NAMES).into_iter().take(1));
    }
    files
}

fn is_from_dbt(path: &Path) -> bool {
    const START_BYTES: u64 = 4096;
    let mut start = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(START_BYTES).read_to_end(&mut start));
    read.is_ok() && detection::is_from_dbt(&String::from_utf8_lossy(&start))
}
