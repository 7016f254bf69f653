//! The files that were opened last, one path a line.

use std::path::{Path, PathBuf};

use graphmaps_graph::output;

const MOST: usize = 8;

pub struct Recent {
    list: Option<PathBuf>,
    pub paths: Vec<PathBuf>,
}

impl Recent {
    pub fn load(folder: Option<PathBuf>) -> Self {
        let list = folder.map(|folder| folder.join("recent.txt"));
        let text = list.as_ref().and_then(|list| std::fs::read_to_string(list).ok()).unwrap_or_default();
        Self { list, paths: text.lines().map(PathBuf::from).filter(|path| path.is_file()).take(MOST).collect() }
    }

    pub fn add(&mut self, path: &Path) {
        let Ok(path) = std::path::absolute(path) else { return };
        self.paths.retain(|known| *known != path);
        self.paths.insert(0, path);
        self.paths.truncate(MOST);
        if let Some(list) = &self.list {
            // The list is a convenience, so a folder that cannot be written is no error.
            _ = list.parent().map(std::fs::create_dir_all);
            _ = output::write_file(list, |out| {
                self.paths.iter().try_for_each(|path| writeln!(out, "{}", path.display()))
            });
        }
    }
}
