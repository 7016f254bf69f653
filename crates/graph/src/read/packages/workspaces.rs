//! The patterns by which a `package.json` names the folders of its workspaces.

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::read::conventions::brief;
use crate::read::json::Value;
use crate::read::text::Text;

pub struct WorkspacePatterns {
    included: GlobSet,
    /// Those that start with `!`.
    excluded: GlobSet,
}

impl WorkspacePatterns {
    pub fn of(manifest: &Value, text: &Text<'_>) -> Self {
        let list = manifest.get("workspaces").map(|workspaces| workspaces.get("packages").unwrap_or(workspaces));
        let mut sets = [GlobSetBuilder::new(), GlobSetBuilder::new()];
        for written in list.map_or(&[][..], Value::items).iter().filter_map(Value::as_text) {
            let pattern = written.trim_start_matches('!').trim_start_matches("./").trim_end_matches('/');
            match GlobBuilder::new(pattern).literal_separator(true).empty_alternates(true).build() {
                Ok(glob) => _ = sets[usize::from(written.starts_with('!'))].add(glob),
                Err(_) => text.note(format_args!("the pattern of workspaces `{}` is faulty", brief(written))),
            }
        }
        let [included, excluded] = sets.map(|set| set.build().unwrap_or_default());
        Self { included, excluded }
    }

    /// `folder` is relative to the project's.
    pub fn matches(&self, folder: &str) -> bool {
        self.included.is_match(folder) && !self.excluded.is_match(folder)
    }
}
