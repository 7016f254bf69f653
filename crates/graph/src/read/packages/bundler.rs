//! Bundler's `Gemfile.lock`. It does not say which gems are only for development.

use rustc_hash::FxHashMap;

use super::{LOCAL, PROJECT, Package, Packages, REGISTRY, UNKNOWN_KIND, whole_text, without_credentials};
use crate::read::text::Text;
use crate::{Graph, Result};

/// The sections that list gems.
const SOURCES: [&str; 4] = ["GEM", "GIT", "PATH", "PLUGIN SOURCE"];
/// Gems may need it, but it is never listed among them.
const BUNDLER: &str = "bundler";

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    whole_text::load(text)?;
    let mut packages = Packages::of("gem");
    let project = packages.add(gem(PROJECT, None, LOCAL));
    let mut by_name = FxHashMap::default();
    let mut wanted: Vec<(usize, &str, Option<&str>)> = Vec::new();
    let mut bundler_version = None;
    let mut section = "";
    let mut source = String::new();
    let mut last_gem = None;
    let mut has_dependencies = false;
    for line in text.marked().lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        let content = line.trim_start();
        let (name, version) = name_and_version(content);
        match (section, line.len() - content.len()) {
            (_, 0) => {
                section = content;
                last_gem = None;
                has_dependencies |= section == "DEPENDENCIES";
                source = if section == "PATH" { LOCAL } else { REGISTRY }.to_owned();
            }
            ("DEPENDENCIES", _) => wanted.push((project, name, version)),
            ("BUNDLED WITH", _) => bundler_version = Some(content),
            _ if !SOURCES.contains(&section) => {}
            (_, 2) => match content.strip_prefix("remote: ") {
                Some(address) if section != "PATH" => source = without_credentials(address),
                _ => {}
            },
            (_, 4) => {
                let version =
                    version.ok_or_else(|| text.error_in(content, "expected a gem and its version in brackets"))?;
                // A gem is listed once for each platform, as in `1.2.0-x86_64-linux`.
                let index = packages.add_copy(gem(name, version.split('-').next(), &source));
                by_name.insert(name, index);
                last_gem = Some(index);
            }
            (_, 6) if let Some(from) = last_gem => wanted.push((from, name, version)),
            _ => return Err(text.error_in(content, "expected a gem behind four spaces, or its dependency behind six")),
        }
    }
    if !has_dependencies {
        return Err(text.error_behind(1, "the file ends without its section DEPENDENCIES"));
    }
    let by_version: FxHashMap<(String, String), usize> = (packages.all.iter().enumerate())
        .filter_map(|(index, own)| Some(((own.name.clone(), own.version.clone()?), index)))
        .collect();
    for (from, name, constraint) in wanted {
        let pinned = constraint.and_then(|constraint| constraint.strip_prefix("= "));
        let pinned = pinned.and_then(|version| by_version.get(&(name.to_owned(), version.to_owned())));
        let to = match pinned.or(by_name.get(name)) {
            Some(&to) => to,
            None if name == BUNDLER => packages.add_copy(gem(BUNDLER, bundler_version, REGISTRY)),
            // A gem for another platform is not locked.
            None if from == project => continue,
            None => packages.unlisted(name),
        };
        packages.link(from, to, None);
    }
    packages.into_graph(text)
}

/// From `name`, `name!` or `name (version)`.
fn name_and_version(line: &str) -> (&str, Option<&str>) {
    let line = line.trim_end_matches('!');
    line.split_once(" (").map_or((line, None), |(name, rest)| (name, rest.strip_suffix(')')))
}

fn gem(name: &str, version: Option<&str>, source: &str) -> Package {
    Package {
        name: name.to_owned(),
        version: version.map(str::to_owned),
        source: Some(source.to_owned()),
        kind: Some(if source == LOCAL { PROJECT } else { UNKNOWN_KIND }.to_owned()),
        ..Package::default()
    }
}
