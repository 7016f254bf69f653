//! The patterns by which a `package.json` names the folders of its workspaces.

use std::path::Path;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use super::npm::MODULES;
use crate::read::conventions::brief;
use crate::read::json::Value;
use crate::read::text::Text;

pub struct WorkspacePatterns {
    included: GlobSet,
    /// Those that start with `!`.
    excluded: GlobSet,
    /// The first part of each pattern, if that is a plain name. Only there can a folder match.
    starts: Vec<Option<String>>,
    /// How many folders deep a pattern reaches.
    depth: usize,
}

/// How deep `**` is followed. No workspace lies deeper, and a project can hold very many folders.
const DEEPEST: usize = 8;

impl WorkspacePatterns {
    pub fn of(manifest: &Value, text: &Text<'_>) -> Self {
        let list = manifest.get("workspaces").map(|workspaces| workspaces.get("packages").unwrap_or(workspaces));
        let mut sets = [GlobSetBuilder::new(), GlobSetBuilder::new()];
        let mut starts = Vec::new();
        let mut depth = 0;
        for written in list.map_or(&[][..], Value::items).iter().filter_map(Value::as_text) {
            let pattern = written.trim_start_matches('!').trim_start_matches("./").trim_end_matches('/');
            if !written.starts_with('!') {
                starts.push(
                    pattern.split('/').next().filter(|start| !start.contains(['*', '?', '[', '{'])).map(str::to_owned),
                );
                depth = depth.max(if pattern.contains("**") { DEEPEST } else { pattern.split('/').count() });
            }
            match GlobBuilder::new(pattern).literal_separator(true).empty_alternates(true).build() {
                Ok(glob) => _ = sets[usize::from(written.starts_with('!'))].add(glob),
                Err(_) => text.note(format_args!("the pattern of workspaces `{}` is faulty", brief(written))),
            }
        }
        let [included, excluded] = sets.map(|set| set.build().unwrap_or_default());
        Self { included, excluded, starts, depth }
    }

    /// `folder` is relative to the project's.
    pub fn matches(&self, folder: &str) -> bool {
        self.included.is_match(folder) && !self.excluded.is_match(folder)
    }

    /// The folders below `root` that match, in the order of their names.
    pub fn folders_in(&self, root: &Path) -> Vec<String> {
        let may_start = |name: &str| self.starts.iter().any(|start| start.as_ref().is_none_or(|start| start == name));
        let mut found = Vec::new();
        let mut level = vec![String::new()];
        for depth in 0..self.depth {
            let inner =
                level.iter().flat_map(|outer| subfolders(&root.join(outer)).map(move |name| format!("{outer}{name}")));
            let inner: Vec<String> = inner.filter(|folder| depth > 0 || may_start(folder)).collect();
            found.extend(inner.iter().filter(|folder| self.matches(folder)).cloned());
            level = inner.into_iter().map(|folder| folder + "/").collect();
        }
        found.sort_unstable();
        found
    }
}

/// Without links, hidden folders and installed packages.
fn subfolders(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let folders = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let names = folders.filter_map(|entry| entry.file_name().into_string().ok());
    names.filter(|name| !name.starts_with('.') && name != MODULES)
}
