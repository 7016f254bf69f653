//! Opening and saving, in the background.

mod cache;
mod opening;
mod recent;
mod saving;
mod watch;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui;

pub use opening::Origin;
pub use recent::Recent;
pub use saving::Saved;
use watch::Watch;

use super::document::Document;
use super::jobs::Job;
use super::panels::notices::Notices;
use crate::source::Source;

/// Where the viewer keeps what it remembers. Without a folder, it remembers nothing.
#[derive(Clone, Default)]
pub struct Folders {
    pub cache: Option<PathBuf>,
    pub state: Option<PathBuf>,
}

impl Folders {
    pub fn of_user() -> Self {
        let own = |folder: Option<PathBuf>| folder.map(|folder| folder.join("graphmaps"));
        Self { cache: own(dirs::cache_dir()), state: own(dirs::state_dir().or_else(dirs::data_local_dir)) }
    }
}

pub struct Files {
    cache: cache::Cache,
    pub recent: Recent,
    pub opening: Option<Job<opening::Opened>>,
    /// The name of what is being opened.
    pub opening_name: String,
    saving: Vec<Option<Job<PathBuf>>>,
    pub watch: Option<Watch>,
}

impl Files {
    pub fn new(folders: Folders) -> Self {
        let (cache, recent) = (cache::Cache::new(folders.cache), Recent::load(folders.state));
        Self { cache, recent, opening: None, opening_name: String::new(), saving: Vec::new(), watch: None }
    }

    /// Starts to open `origin`, in place of anything else that is being opened.
    pub fn open(&mut self, context: &egui::Context, origin: Origin) {
        let cache = self.cache.clone();
        self.opening_name = origin.short_name();
        self.opening = Some(Job::spawn(context, move |progress| opening::open(origin, &cache, progress)));
        context.request_repaint();
    }

    /// Starts to build a map of what is marked or selected in `document`.
    pub fn open_part(&mut self, context: &egui::Context, document: &Document) {
        let (map, part, cache) = (document.map.clone(), document.part(), self.cache.clone());
        let name = format!("Part of {}", document.origin.short_name());
        self.opening_name.clone_from(&name);
        self.opening = Some(Job::spawn(context, move |progress| {
            let (_, graph) = saving::subgraph(&map, part.as_deref())?;
            opening::open(Origin::new(Source::Graph(name, Arc::new(graph))), &cache, progress)
        }));
    }

    pub fn save(&mut self, context: &egui::Context, what: Saved, path: PathBuf, document: &Document) {
        self.saving
            .push(Some(Job::spawn(context, saving::prepare(what, path, document, context.pixels_per_point().into()))));
    }

    /// Reports the jobs that have ended, and returns a map that has been opened.
    pub fn update(&mut self, context: &egui::Context, notices: &mut Notices) -> Option<Document> {
        for saved in self.saving.iter_mut().filter_map(Job::finish) {
            match saved {
                Ok(path) => notices.inform(format!("Saved {}", path.display())),
                Err(error) => notices.report(Err(error)),
            }
        }
        self.saving.retain(Option::is_some);
        match Job::finish(&mut self.opening)? {
            Ok(opened) => {
                notices.replace_with(opened.notes);
                opened
                    .analysis
                    .as_ref()
                    .map(|(path, _)| path.as_path())
                    .or(opened.origin.source.path())
                    .into_iter()
                    .for_each(|path| self.recent.add(path));
                self.watch = Some(Watch::start(context, opened.stamps));
                let mut document =
                    Document::new(context, Arc::new(opened.map), opened.origin, super::style::theme(context));
                opened.analysis.into_iter().for_each(|(_, restore)| restore(&mut document));
                Some(document)
            }
            Err(error) => {
                notices.report(Err(error));
                None
            }
        }
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.opening.is_some() || !self.saving.is_empty()
    }
}
