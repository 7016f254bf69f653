//! What a command works on: a source, and the filter that the flags ask for.

use std::path::{Path, PathBuf};

use super::environment;
use super::flags::{BuildArgs, FileArgs, FilterArgs, ReadArgs};
use super::terminal::watched;
use crate::{
    BuildOptions, Error, Filter, Graph, Loaded, Map, Output, OutputKind, Progress, ReadOptions, Result, Source, Window,
};

pub struct Input {
    /// As it was read, with all that the filter hides.
    pub loaded: Loaded,
    pub read: ReadOptions,
    filter: Filter,
}

impl Input {
    pub fn load(source: &Path, read: ReadOptions, filter: Filter, progress: &Progress) -> Result<Self> {
        Ok(Self { loaded: Source::named(source).load(&read, progress)?, read, filter })
    }

    /// What the filter leaves. For a rule about regions, a graph's map is built first, with these `options`.
    pub fn graph(&self, options: &BuildOptions, progress: &Progress) -> Result<Graph> {
        self.loaded.filtered_graph(&self.filter, options, progress)
    }

    /// A new map, even if the source is one.
    pub fn build(&self, args: &BuildArgs, progress: &Progress) -> Result<Map> {
        let options = args.options();
        let Some(previous) = args.layout.previous() else {
            return self.build_afresh(&options, progress);
        };
        let previous = previous.load_previous_map(&self.read, &options, progress)?;
        Map::build_incremental(&self.graph(&options, progress)?, &previous, &options, progress)
    }

    pub fn build_afresh(&self, options: &BuildOptions, progress: &Progress) -> Result<Map> {
        Map::build(&self.graph(options, progress)?, options, progress)
    }

    /// The map to store or publish, which holds nothing that the filter hides.
    pub fn into_map(self, args: &BuildArgs, progress: &Progress) -> Result<Map> {
        let (map, filter) = self.into_map_and_filter(args, progress)?;
        if filter.is_empty() { Ok(map) } else { map.filtered(&filter, &args.options(), progress) }
    }

    /// As [`Self::into_any_map_and_filter`], unless the flags name a previous map.
    pub fn into_map_and_filter(self, args: &BuildArgs, progress: &Progress) -> Result<(Map, Filter)> {
        match args.layout.previous() {
            None => self.into_any_map_and_filter(&args.options(), progress),
            Some(_) => Ok((self.build(args, progress)?, Filter::default())),
        }
    }

    /// The map that the source is, with the filter that is still to be applied. Or else a new map of what the filter
    /// leaves, with an empty one.
    pub fn into_any_map_and_filter(self, options: &BuildOptions, progress: &Progress) -> Result<(Map, Filter)> {
        match self.loaded {
            Loaded::Map(map) => Ok((*map, self.filter)),
            Loaded::Graph(_) => Ok((self.build_afresh(options, progress)?, Filter::default())),
        }
    }
}

/// Checks that `output` can be written, loads the source, and runs `job` on it under a progress bar.
pub fn with_input<T>(
    files: &FileArgs,
    output: &Output,
    kind: OutputKind,
    threads: Option<u16>,
    job: impl FnOnce(Input, &Progress) -> Result<T>,
) -> Result<T> {
    output.check(kind, &files_of([&files.source].into_iter().chain(&files.read.nodes)))?;
    use_threads(threads)?;
    watched("Reading", |progress| {
        job(Input::load(&files.source, files.read.options(), files.filter.filter(), progress)?, progress)
    })
}

/// The files that `inputs` name. A folder can stand for a file in it.
pub fn files_of<'a>(inputs: impl Iterator<Item = &'a PathBuf>) -> Vec<PathBuf> {
    inputs.map(|input| Source::named(input).path().map_or(input.clone(), PathBuf::from)).collect()
}

pub fn use_threads(threads: Option<u16>) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0).into()).build_global();
    pool.map_err(|cause| Error::Request(format!("cannot start the threads: {cause}")))
}

/// Sets the process up for the viewer, and returns a window with these flags that has no source yet.
pub fn prepare_window(read: &ReadArgs, filter: &FilterArgs, build: &BuildArgs) -> Result<Window> {
    environment::prepare_for_graphics();
    use_threads(build.layout.threads)?;
    Ok(Window {
        previous: build.layout.previous(),
        read: read.options(),
        build: build.options(),
        filter: filter.filter(),
        ..Window::default()
    })
}
