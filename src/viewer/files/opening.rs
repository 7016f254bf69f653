//! From a source to a map, by way of the cache.
//!
//! The *plain* map is that of the source alone. A diff makes another map that keeps its positions.

use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use super::cache::Cache;
use super::gmview::SavedAnalysis;
use super::names::NameStore;
use super::watch::Stamps;
use crate::source::{Loaded, Source};
use crate::viewer::document::{DocumentState, RegionNames};
use crate::viewer::origin::Origin;
use graphmaps_graph::change::{Diff, Matching};
use graphmaps_graph::progress::NoteKind;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Graph, Progress, Result, read};
use graphmaps_map::{Layout, Map};
use graphmaps_scene::scene::opening::Opening;

/// What there is to start from.
pub enum Start {
    Nothing,
    /// The plain map of the source as it was. What is still there stays in its place.
    Outdated(Plain),
    /// The plain map, which is not read again.
    Plain(Plain),
}

#[derive(Clone)]
pub struct Plain {
    map: Arc<Map>,
    /// The [key](Cache::key) of what it was built from, if it was built and that has one.
    key: Option<u128>,
}

pub struct OpenedMap {
    pub map: Arc<Map>,
    pub plain: Plain,
    pub opening: Opening,
    pub origin: Origin,
    pub notes: Vec<String>,
    pub names: RegionNames,
    /// The state of the files before they were read, if they were.
    pub stamps: Option<Stamps>,
    /// For a saved analysis: its file, and the state in it.
    pub analysis: Option<(PathBuf, DocumentState)>,
    pub news: Option<News>,
    /// If it takes the place of a map of the same source: which node of that is which of this.
    pub matching: Option<Matching>,
    /// If it is a part of the open map: what belongs to that.
    pub whole: Option<super::SetAside>,
}

/// What a reload has changed.
pub struct News {
    pub summary: String,
    /// The graph as it was, unless nothing has changed.
    pub before: Option<Source>,
}

/// Opens a graph, a map or a saved analysis. While a large plain map is built, it `shows` the unfinished ones.
pub fn open(
    origin: Origin,
    start: Start,
    cache: &Cache,
    store: &NameStore,
    progress: &Progress,
    shows: &(dyn Fn(OpenedMap) + Sync),
) -> Result<OpenedMap> {
    let analysis_path = origin.source.path().filter(|path| SavedAnalysis::is_at(path)).map(PathBuf::from);
    let (saved, mut origin) = match analysis_path {
        Some(path) => SavedAnalysis::read(&path).map(|(saved, origin)| (Some((saved, path)), origin))?,
        None => (None, origin),
    };
    progress.begin("Reading")?;
    for source in origin.before.iter_mut().chain([&mut origin.source]).chain(&mut origin.previous) {
        keep_if_piped(source)?;
    }
    if let (Some(before), Start::Nothing) = (&origin.before, &start) {
        origin.read = before.options_for_diff(&origin.source, &origin.read, progress);
    }
    let stamps = (!matches!(start, Start::Plain(_))).then(|| Stamps::take(origin.paths()));
    let opened = |map: Arc<Map>, plain: Plain, mut notes: Vec<String>| {
        let names = store.load(&origin.source, &map).unwrap_or_else(|error| {
            notes.push(error.to_string());
            RegionNames::new()
        });
        let mut analysis = None;
        if let Some((saved, path)) = &saved {
            analysis = Some((path.clone(), saved.resolve(&map, &origin.filter, &printable(path), &mut notes)?));
        }
        let opening = Opening::read(&map)?;
        let origin = origin.clone();
        let stamps = None;
        let news = None;
        let matching = None;
        Ok(OpenedMap { map, plain, opening, origin, notes, names, stamps, analysis, news, matching, whole: None })
    };
    let show_unfinished = |map: Map, notes: Vec<String>| {
        let map = Arc::new(map);
        // What is wrong here is wrong in the finished map too, which reports it.
        if let Ok(unfinished) = opened(map.clone(), Plain { map, key: None }, notes) {
            shows(unfinished);
        }
    };
    let (plain, mut notes, news) = match start {
        Start::Nothing => {
            let shows_plain = origin.before.is_none();
            let (plain, notes) = open_plain(&origin, cache, progress, shows_plain.then_some(&show_unfinished))?;
            (plain, notes, None)
        }
        Start::Outdated(old) => {
            reload(&origin, old, cache, progress).map(|(plain, news)| (plain, Vec::new(), Some(news)))?
        }
        Start::Plain(plain) => (plain, Vec::new(), None),
    };
    let map = compared(&origin, &plain.map, progress)?;
    notes.extend(take_notes(progress));
    Ok(OpenedMap { stamps, news, ..opened(map, plain, notes)? })
}

/// A pipe can be read only once.
fn keep_if_piped(source: &mut Source) -> Result<()> {
    let is_pipe = source.path().is_some_and(|path| path.exists() && !path.is_file() && !path.is_dir());
    if is_pipe || *source == Source::Stdin {
        let name = source.name();
        let mut bytes = Vec::new();
        source.open()?.read_to_end(&mut bytes).map_err(Error::io(&name))?;
        *source = Source::Bytes(name, bytes.into());
    }
    Ok(())
}

fn take_notes(progress: &Progress) -> Vec<String> {
    // The window shows the chosen layout beside its counts, so a message would only repeat it.
    progress.forget_notes(NoteKind::Choice);
    progress.take_notes()
}

/// Nothing for a map that is shown as it is, or that depends on another map or on manifests.
fn key_of(origin: &Origin, cache: &Cache, progress: &Progress) -> Option<u128> {
    let is_map = match &origin.source {
        Source::Bytes(_, bytes) => Map::starts(bytes),
        source => source.path().is_some_and(Map::is_at),
    };
    let is_finished = !origin.rebuilds && !read::adjusts(&origin.read) && is_map;
    let has_manifest = origin.source.path().and_then(|path| read::manifest_beside(path, &origin.read)).is_some();
    if is_finished || has_manifest || origin.previous.is_some() { None } else { cache.key(origin, progress) }
}

/// A key says nothing of those files, which can change, come and go.
fn names_images(loaded: &Loaded) -> bool {
    matches!(loaded, Loaded::Graph(graph) if !graph.image_names().is_empty())
}

/// Is given an unfinished map, and the notes so far.
type ShowUnfinished<'a> = dyn Fn(Map, Vec<String>) + Sync + 'a;

fn open_plain(
    origin: &Origin,
    cache: &Cache,
    progress: &Progress,
    shows: Option<&ShowUnfinished<'_>>,
) -> Result<(Plain, Vec<String>)> {
    let stamps = Stamps::take(origin.paths());
    let key = key_of(origin, cache, progress);
    if let Some((map, notes)) = key.and_then(|key| cache.get(key)) {
        return Ok((Plain { map: Arc::new(map), key }, notes));
    }
    let loaded = origin.source.load(&origin.read, progress)?;
    let key = key.filter(|_| !names_images(&loaded));
    let load =
        |previous: &Source| previous.load_previous(&origin.read, progress)?.into_previous_map(&origin.build, progress);
    let map = match (origin.previous.as_ref().map(load).transpose()?, loaded) {
        (None, Loaded::Map(map)) if !origin.rebuilds => *map,
        (previous_map, Loaded::Map(map)) => {
            build(&map.details()?.graph, origin, previous_map.as_ref(), progress, shows)?
        }
        (previous_map, Loaded::Graph(graph)) => build(&graph.into(), origin, previous_map.as_ref(), progress, shows)?,
    };
    let notes = take_notes(progress);
    // A file that changed while it was read may not be the one that the key stands for.
    let key = key.filter(|_| stamps.are_current());
    if let Some(key) = key {
        cache.put(key, &map, &notes);
    }
    Ok((Plain { map: Arc::new(map), key }, notes))
}

fn build(
    graph: &Arc<Graph>,
    origin: &Origin,
    previous_map: Option<&Map>,
    progress: &Progress,
    shows: Option<&ShowUnfinished<'_>>,
) -> Result<Map> {
    let Some(shows) = shows else { return Map::build_incremental(graph, &origin.build, previous_map, progress) };
    // On the threads that all else uses, a search or a hint tile would wait for seconds.
    let threads = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
    let threads = threads.map_err(|cause| Error::Request(format!("cannot start the threads: {cause}")))?;
    let with_notes = |map: Map| shows(map, progress.remarks());
    threads.install(|| Map::build_showing(graph, &origin.build, previous_map, progress, &with_notes))
}

/// The new map depends on the `old` one, so it stays out of the cache.
fn reload(origin: &Origin, old: Plain, cache: &Cache, progress: &Progress) -> Result<(Plain, News)> {
    let stamps = Stamps::take(origin.paths());
    let key = key_of(origin, cache, progress);
    if key.is_some() && key == old.key {
        return Ok((old, News { summary: "The file is as it was.".to_owned(), before: None }));
    }
    let old = old.map;
    let loaded = origin.source.load(&origin.read, progress)?;
    let key = key.filter(|_| !names_images(&loaded));
    progress.begin("Comparing")?;
    let (before, now) = (old.graph()?, loaded.graph()?);
    let diff = Diff::of(before, now);
    let has_changed = !diff.nodes.is_empty() || !diff.edges.is_empty();
    let news = News {
        summary: diff.summary(),
        before: has_changed.then(|| Source::Graph("before the reload".to_owned(), Arc::new(before.clone()))),
    };
    let map = match loaded {
        Loaded::Map(map) if !origin.rebuilds => *map,
        _ => {
            // Where most nodes are new, the old places would cost more than they give.
            let is_mostly_old = 2 * diff.matching.old_of.iter().flatten().count() >= now.node_count();
            let previous_map = Some(&*old).filter(|_| is_mostly_old && !asks_for_other_places(&old, before, now));
            Map::build_incremental(now, &origin.build, previous_map, progress)?
        }
    };
    Ok((Plain { map: Arc::new(map), key: key.filter(|_| stamps.are_current()) }, news))
}

/// Whether the file itself now says where nodes go, or has changed how they are to be arranged.
fn asks_for_other_places(old: &Map, before: &Graph, now: &Graph) -> bool {
    let had_own_positions = old.summary().layout == Layout::Given.to_string();
    let has_own_positions = !now.positions.is_empty() && (had_own_positions || before.positions.is_empty());
    let settings = ["rankdir", "ranksep", "nodesep", "layout", "newrank", "ordering", "splines"];
    has_own_positions || settings.iter().any(|name| before.attributes.get(0, name) != now.attributes.get(0, name))
}

/// The map of the diff that `origin` asks for, or else the `plain` one.
fn compared(origin: &Origin, plain: &Arc<Map>, progress: &Progress) -> Result<Arc<Map>> {
    let Some(before) = &origin.before else { return Ok(plain.clone()) };
    // A graph that is in no file has had the reading options applied already.
    let read = if matches!(before, Source::Graph(..)) { &Default::default() } else { &origin.read };
    let old = before.load(read, progress)?;
    progress.begin("Comparing")?;
    let union = Diff::of(old.graph()?, plain.graph()?).union([&before.short_name(), &origin.short_name()]);
    let known = match &old {
        Loaded::Map(map) if origin.previous.is_none() && !origin.rebuilds => map,
        _ => &**plain,
    };
    known.with_graph(&union, &origin.build, progress).map(Arc::new)
}
