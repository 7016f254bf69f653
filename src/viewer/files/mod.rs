//! Opening and saving, in the background.

mod cache;
pub(super) mod gmview;
mod names;
mod opening;
mod recent;
mod rescue;
mod saving;
mod table;
mod watch;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};

use eframe::egui;

use names::NameStore;
pub use opening::{News, OpenedMap};
use opening::{Plain, Start};
use recent::Recent;
pub use saving::SaveKind;
use watch::Watch;

use super::document::{Document, Part};
use super::jobs::{Job, discard};
use super::origin::Origin;
use crate::source::Source;
use graphmaps_graph::change::Matching;
use graphmaps_graph::{Error, Progress, Result};
use graphmaps_map::Map;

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
    names: NameStore,
    recent: Recent,
    rescue_folder: PathBuf,
    opening: Option<Job<OpenedMap>>,
    opening_name: String,
    /// The unfinished maps of that opening, until they are taken.
    unfinished: Option<Receiver<OpenedMap>>,
    /// Once one of those is open, the notes that came with it.
    early_notes: Option<Vec<String>>,
    is_reloading: bool,
    /// Whether what is being opened is a part of the open map.
    is_opening_part: bool,
    /// Each ends with a message for the user.
    saving: Vec<Option<Job<String>>>,
    /// The text of some rows, and their number.
    copying: Option<Job<(String, usize)>>,
    watch: Option<Watch>,
    shown: Option<Shown>,
    /// What the last reload has changed, until the user has seen it.
    pub news: Option<News>,
}

/// The map that is open.
struct Shown {
    source: Source,
    map: Arc<Map>,
    plain: Plain,
}

/// What belongs to a map while another one shows.
#[derive(Default)]
pub struct SetAside {
    watch: Option<Watch>,
    shown: Option<Shown>,
    news: Option<News>,
}

impl Files {
    pub fn new(folders: Folders) -> Self {
        let names = NameStore::new(folders.state.clone());
        let rescue_folder =
            folders.state.as_ref().map(|state| state.join("rescued")).unwrap_or_else(std::env::temp_dir);
        let cache = cache::Cache::new(folders.cache);
        let recent = Recent::load(folders.state);
        Self {
            cache,
            names,
            recent,
            rescue_folder,
            opening: None,
            opening_name: String::new(),
            unfinished: None,
            early_notes: None,
            is_reloading: false,
            is_opening_part: false,
            saving: Vec::new(),
            copying: None,
            watch: None,
            shown: None,
            news: None,
        }
    }

    /// The last first.
    pub fn recent(&self) -> &[PathBuf] {
        &self.recent.paths
    }

    /// The name and the progress of what is being opened.
    pub fn opening(&self) -> Option<(&str, &Progress)> {
        Some((&self.opening_name, &self.opening.as_ref()?.progress))
    }

    pub fn cancel_opening(&mut self) {
        self.opening = None;
        self.is_reloading = false;
        self.is_opening_part = false;
        self.early_notes = None;
        discard(self.unfinished.take());
    }

    /// Whether the open map is unfinished, and the rest of it is what is being opened.
    pub fn is_deepening(&self) -> bool {
        self.early_notes.is_some()
    }

    /// Whether the files of the open map have changed since they were read.
    pub fn has_source_changed(&self) -> bool {
        self.watch.as_ref().is_some_and(Watch::has_changed)
    }

    pub fn ignore_change(&mut self) {
        if let Some(watch) = &self.watch {
            watch.ignore_change();
        }
    }

    /// Exchanges what belongs to the open map for what belongs to another.
    pub fn swap(&mut self, other: &mut SetAside) {
        std::mem::swap(&mut self.watch, &mut other.watch);
        std::mem::swap(&mut self.shown, &mut other.shown);
        std::mem::swap(&mut self.news, &mut other.news);
    }

    /// Starts to open `origin`, in place of anything else that is being opened.
    pub fn open(&mut self, context: &egui::Context, origin: Origin) {
        self.cancel_opening();
        self.start(context, origin, Start::Nothing);
    }

    /// Starts to read the source of the open map, which has `origin`, again. What is still in it stays in its place.
    pub fn reload(&mut self, context: &egui::Context, origin: Origin) {
        self.is_reloading = true;
        self.start_from_shown(context, origin);
    }

    /// Starts to show what has changed in the open map, which has `origin`, since `before`. Without that it is no diff.
    pub fn compare(&mut self, context: &egui::Context, origin: Origin, before: Option<Source>) {
        self.start_from_shown(context, Origin { before, ..origin });
    }

    fn start_from_shown(&mut self, context: &egui::Context, origin: Origin) {
        let start = if self.is_reloading { Start::Outdated } else { Start::Plain };
        self.start(context, origin, self.shown.as_ref().map_or(Start::Nothing, |shown| start(shown.plain.clone())));
    }

    fn start(&mut self, context: &egui::Context, origin: Origin, start: Start) {
        let cache = self.cache.clone();
        let names = self.names.clone();
        self.opening_name = origin.short_name();
        self.is_opening_part = false;
        let replaced = self.shown.as_ref().filter(|shown| shown.source == origin.source).map(|shown| shown.map.clone());
        self.spawn(context, replaced, move |progress, shows| {
            opening::open(origin, start, &cache, &names, progress, shows)
        });
    }

    /// Runs `open`, which may show unfinished maps on its way. Its map is of the same source as a `replaced` one.
    fn spawn(
        &mut self,
        context: &egui::Context,
        replaced: Option<Arc<Map>>,
        open: impl FnOnce(&Progress, &(dyn Fn(OpenedMap) + Sync)) -> Result<OpenedMap> + Send + 'static,
    ) {
        let (sender, unfinished) = channel();
        let waker = context.clone();
        (self.unfinished, self.early_notes) = (Some(unfinished), None);
        self.opening = Some(Job::spawn(context, move |progress| {
            let replaced = Mutex::new(replaced);
            let has_shown = AtomicBool::new(false);
            // The selection and the camera are carried over by it. A map that is damaged has none to hand over.
            let with_matching = |mut opened: OpenedMap| {
                let replaced = replaced.lock().ok().and_then(|mut replaced| replaced.take());
                if let Some(old) = replaced.as_ref().and_then(|map| map.graph().ok()) {
                    opened.matching = Some(Matching::of(old, opened.map.graph()?));
                }
                Ok(opened)
            };
            let opened = open(progress, &|unfinished| {
                if with_matching(unfinished).is_ok_and(|unfinished| sender.send(unfinished).is_ok()) {
                    has_shown.store(true, Ordering::Relaxed);
                    waker.request_repaint();
                }
            })?;
            // Or the search and the selection would be gone until these have been read.
            if has_shown.into_inner() {
                opened.map.details()?;
            }
            with_matching(opened)
        }));
        context.request_repaint();
    }

    /// Starts to build a map of a `part` of `document`.
    pub fn open_part(&mut self, context: &egui::Context, document: &Document, part: Option<Part>) {
        let map = document.map().clone();
        let cache = self.cache.clone();
        let names = self.names.clone();
        let what = match (&part, document.geography()) {
            (Some(Part::Region(region)), Some(geography)) => &geography.region(*region).name,
            _ => "Part",
        };
        let name = format!("{what} of {}", document.origin().short_name());
        self.cancel_opening();
        self.opening_name.clone_from(&name);
        self.is_opening_part = true;
        self.spawn(context, None, move |progress, shows| {
            let (_, graph) = saving::subgraph(&map, part.as_ref())?;
            let origin = Origin::new(Source::Graph(name, Arc::new(graph)));
            opening::open(origin, Start::Nothing, &cache, &names, progress, shows)
        });
    }

    pub fn save(&mut self, context: &egui::Context, what: SaveKind, path: PathBuf, document: &Document) {
        self.saving
            .push(Some(Job::spawn(context, saving::prepare(what, path, document, context.pixels_per_point().into()))));
    }

    pub fn copy_rows(&mut self, context: &egui::Context, document: &Document) {
        /// No spreadsheet has more.
        const MOST_ROWS: usize = (1 << 20) - 1;
        let table = table::prepare(document, false);
        self.copying = Some(Job::spawn(context, move |progress| match table(progress)? {
            table if table.rows.len() <= MOST_ROWS => Ok((table.to_text(), table.rows.len())),
            _ => Err(Error::Request(
                "These are more rows than a spreadsheet takes. Export them, or filter first.".into(),
            )),
        }));
    }

    /// Puts rows that are ready on the clipboard, and returns their number.
    pub fn take_copied(&mut self, context: &egui::Context) -> Option<Result<usize>> {
        Some(Job::finish(&mut self.copying)?.map(|(text, rows)| {
            context.copy_text(text);
            rows
        }))
    }

    /// Keeps the names of the regions for the next time. Returns whether the source is one that has a next time.
    pub fn remember_names(&self, document: &Document) -> Result<bool> {
        let source = &document.origin().source;
        let map = document.whole();
        self.names.save(source, map, map.details()?, document.names())?;
        Ok(self.names.keeps(source, map))
    }

    /// The files whose saving has ended since the last call.
    pub fn take_saved(&mut self) -> Vec<Result<String>> {
        let saved = self.saving.iter_mut().filter_map(Job::finish).collect();
        self.saving.retain(Option::is_some);
        saved
    }

    /// Saves the analysis at once, and lists it among the recent files.
    pub fn rescue(&mut self, document: &Document) -> Result<PathBuf> {
        let path = rescue::save(document, &self.rescue_folder)?;
        self.recent.add(&path);
        Ok(path)
    }

    pub fn is_saving(&self) -> bool {
        !self.saving.is_empty()
    }

    /// Blocks until all that is being saved is, and returns the first failure.
    pub fn finish_saving(&mut self) -> Result<()> {
        let results: Vec<_> = self.saving.drain(..).flatten().map(Job::wait).collect();
        results.into_iter().try_for_each(|result| result.map(drop))
    }

    /// The next map that the opening has come to since the last call. Once it is finished, its files are watched.
    pub fn take_opened(&mut self, context: &egui::Context) -> Option<Result<OpenedMap>> {
        let mut result = match self.unfinished.as_ref().and_then(|unfinished| unfinished.try_recv().ok()) {
            Some(unfinished) => Ok(unfinished),
            None => Job::finish(&mut self.opening)?,
        };
        if let Ok(opened) = &mut result {
            let analysis_path = opened.analysis.as_ref().map(|(path, _)| path.as_path());
            if let Some(path) = analysis_path.or(opened.origin.source.path()) {
                self.recent.add(path);
            }
            if std::mem::take(&mut self.is_opening_part) {
                self.swap(opened.whole.insert(SetAside::default()));
            }
            let shown =
                Shown { source: opened.origin.source.clone(), map: opened.map.clone(), plain: opened.plain.clone() };
            discard(Some((self.shown.replace(shown), std::mem::replace(&mut self.news, opened.news.take()))));
            if opened.stamps.is_some() || self.opening.is_some() {
                self.watch = opened.stamps.take().map(|stamps| Watch::start(context, stamps));
            }
            let told = self.early_notes.get_or_insert_default();
            opened.notes.retain(|note| !told.contains(note));
            told.extend(opened.notes.iter().cloned());
        }
        if self.opening.is_none() {
            self.cancel_opening();
        }
        Some(result)
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.opening.is_some() || self.is_saving() || self.copying.is_some()
    }
}
