//! The `graphmaps` command. Results go to standard output; progress and warnings to standard error.

mod args;
mod diff;
mod environment;
mod info;
mod input;
mod publish;
mod query;
mod render;
mod watch;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, ValueEnum};

use args::{CommandLine, FileArgs, LayoutArgs, Verb};
use input::{FilterArgs, Input};
use watch::watched;

use crate::source::{Loaded, Source};
use graphmaps_graph::analysis::components;
use graphmaps_graph::analysis::metrics::NodeMetric;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::names::Named;
use graphmaps_graph::output::Output;
use graphmaps_graph::{Error, Graph, Progress, Result};
use graphmaps_map::layout::{self, Like};
use graphmaps_map::{BuildOptions, Layout, Map, write};
use graphmaps_scene::scene::theme::Theme;

/// Runs the `graphmaps` command. This is its `main`, and no part of the library's interface.
pub fn run() -> ExitCode {
    let line = CommandLine::parse();
    match line
        .command
        .map_or_else(|| view([None, line.source], line.theme, &line.read, &line.filter, &line.build), execute)
    {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever reads the output has seen enough.
        Err(Error::Io { cause, .. }) if cause.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            say(format_args!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

fn execute(command: Verb) -> Result<()> {
    match command {
        Verb::Build { files, timings, build } => {
            build.options().validate()?;
            let output = Output::named(&files.output, None);
            refuse_terminal(&output)?;
            let steps = with_source(&files, &output, build.layout.threads, |input, progress| {
                let map = input.build(&build, progress)?;
                progress.begin("Writing")?;
                map.write(&output).map(|()| progress.timings())
            })?;
            if timings {
                let total = ("Total", steps.iter().map(|(_, time)| *time).sum());
                for (step, time) in steps.into_iter().chain([total]) {
                    say(format_args!("{step:<16}{:>9.3} s", time.as_secs_f64()));
                }
            }
            Ok(())
        }
        Verb::Info { source, json, read } => {
            let loaded = watched(|progress| Source::named(source).load(&read.options(), progress))?;
            print(&if json { info::json(&loaded).to_string() } else { info::text(&loaded) })
        }
        Verb::Query(args) => {
            if let Some(misuse) = args.misuse() {
                clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, misuse + "\n").exit();
            }
            print(&watched(|progress| query::run(&args, progress))?)
        }
        Verb::Diff(args) if args.wants_window() => {
            view([Some(args.old), Some(args.new)], args.view.theme, &args.read, &args.filter, &args.build)
        }
        Verb::Diff(args) => {
            let output = args.output()?;
            if matches!(&output, Some(diff::Written::Picture(output)) if output.format == "png") {
                environment::prepare_for_graphics();
            }
            use_threads(args.build.layout.threads)?;
            watched(|progress| diff::run(&args, output.as_ref(), progress))?.map_or(Ok(()), |text| print(&text))
        }
        Verb::Layout { files, to, layout } => lay_out(&files, &Output::named(&files.output, to.as_deref()), &layout),
        Verb::Render { files, to, view, json, build } => {
            let output = Output::named(&files.output, to.as_deref());
            crate::render::check_format(&output)?;
            if output.format == "png" {
                refuse_terminal(&output)?;
                environment::prepare_for_graphics();
            }
            if json && output.is_standard_output() {
                return Err(Error::Request("--json prints to standard output, so the picture needs a file".into()));
            }
            let report = with_source(&files, &output, build.layout.threads, |input, progress| {
                render::run(&input.into_map(&build, progress)?, &view, &output, progress)
            })?;
            if json { print(&report.to_string()) } else { Ok(()) }
        }
        Verb::Publish(args) => publish::run(&args),
        Verb::Export { files, build } => {
            let output = Output::named(&files.output, None);
            with_source(&files, &output, build.layout.threads, |input, progress| {
                let map = input.into_map(&build, progress)?;
                progress.begin("Writing")?;
                write::export(&map, &output)
            })
        }
        Verb::Check { map } => {
            let source = Source::named(map);
            watched(|progress| {
                progress.begin("Checking")?;
                match source.path().map_or_else(
                    || source.load(&Default::default(), progress),
                    |path| Ok(Loaded::Map(Box::new(Map::open(path)?))),
                )? {
                    Loaded::Map(map) => map.check(),
                    Loaded::Graph(_) => Err(Error::input(&source.name(), "this is a graph, not a map")),
                }
            })?;
            print(&format!(
                "{}: the checksums match, and the map is complete, bounded, clear and readable",
                source.name()
            ))
        }
        Verb::Metrics { files, metrics, threads } => measure_nodes(&files, &metrics, threads),
        #[cfg(feature = "measure")]
        Verb::Measure { map, opening } => {
            let measure = if opening { crate::viewer::measure_opening } else { crate::viewer::measure };
            print(&measure(&map)?.to_string())
        }
        Verb::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "graphmaps", &mut script);
            print(String::from_utf8_lossy(&script).trim_end())
        }
    }
}

/// Loads the source of a command that writes a file, and runs `job` on it under a progress bar.
fn with_source<T>(
    files: &FileArgs,
    output: &Output,
    threads: Option<u16>,
    job: impl FnOnce(Input, &Progress) -> Result<T>,
) -> Result<T> {
    output.check(&files_of([&files.source].into_iter().chain(&files.read.nodes)))?;
    use_threads(threads)?;
    watched(|progress| job(Input::load(&files.source, &files.read, &files.filter, progress)?, progress))
}

/// The files that `inputs` name. A folder can stand for a file in it.
fn files_of<'a>(inputs: impl Iterator<Item = &'a PathBuf>) -> Vec<PathBuf> {
    inputs.map(|input| Source::named(input.clone()).path().map_or(input.clone(), PathBuf::from)).collect()
}

/// For an output that is no text.
fn refuse_terminal(output: &Output) -> Result<()> {
    if output.is_standard_output() && io::stdout().is_terminal() {
        return Err(Error::Request("this output is binary, and would garble the terminal; name a file".into()));
    }
    Ok(())
}

fn lay_out(files: &FileArgs, output: &Output, args: &LayoutArgs) -> Result<()> {
    write::check_format(output)?;
    with_source(files, output, args.threads, |input, progress| {
        let draw = |graph: &Graph, method: Layout, like: Option<&Like<'_>>| {
            let (adjacency, spread, seed) = (&Adjacency::of(graph), Some(args.spread), args.seed);
            let request = layout::Request {
                graph,
                adjacency,
                components: &components::of(adjacency),
                method,
                spread,
                communities: None,
                groups: None,
                like,
                seed,
                progress,
            };
            rayon::scope(|_| layout::lay_out(&request))
        };
        let graph = &*input.graph(&BuildOptions::default(), progress)?;
        let earlier = input.earlier(args.like.as_deref(), progress)?;
        let its_drawing;
        let like = match &earlier {
            None => None,
            Some(Loaded::Map(map)) => Some(Like::of_map(map, graph)?),
            Some(Loaded::Graph(old)) => {
                its_drawing = draw(old, if old.positions.is_empty() { args.layout } else { Layout::Auto }, None)?;
                Some(Like::of_drawing(old, &its_drawing, graph))
            }
        };
        let drawing = draw(graph, args.layout, like.as_ref().filter(|like| like.is_of_use(progress)))?;
        progress.begin("Writing")?;
        write::graph(graph, &drawing.positions, output)
    })
}

fn measure_nodes(files: &FileArgs, wanted: &[NodeMetric], threads: Option<u16>) -> Result<()> {
    let output = Output::named(&files.output, None);
    with_source(files, &output, threads, |input, progress| {
        let graph = &*input.graph(&BuildOptions::default(), progress)?;
        let (adjacency, mut columns) = (Adjacency::of(graph), Vec::new());
        for metric in if wanted.is_empty() { NodeMetric::value_variants() } else { wanted } {
            progress.begin("Measuring")?;
            let found = rayon::scope(|_| metric.compute(graph, &adjacency, progress))?;
            if found.is_estimate {
                progress
                    .note(format!("{} is an estimate, as the graph is too large for the exact values", metric.name()));
            }
            columns.push((metric.name().to_owned(), found.values));
        }
        write::metrics(graph, &columns, &output)
    })
}

/// Opens the window on `source`. With one from `before`, it shows what has changed since.
#[cfg(feature = "viewer")]
fn view(
    [before, source]: [Option<PathBuf>; 2],
    theme: Option<Theme>,
    read: &args::ReadArgs,
    filter: &FilterArgs,
    build: &args::BuildArgs,
) -> Result<()> {
    environment::prepare_for_graphics();
    use_threads(build.layout.threads)?;
    build.options().validate()?;
    let origin = source.map(|source| crate::viewer::Origin {
        read: read.options(),
        build: build.options(),
        like: build.layout.like.clone().map(Source::named),
        before: before.map(Source::named),
        rules: filter.rules(),
        ..crate::viewer::Origin::new(Source::named(source))
    });
    crate::viewer::run(crate::viewer::Launch { origin, theme })
}

#[cfg(not(feature = "viewer"))]
fn view(
    _: [Option<PathBuf>; 2],
    _: Option<Theme>,
    _: &args::ReadArgs,
    _: &FilterArgs,
    _: &args::BuildArgs,
) -> Result<()> {
    Err(Error::Graphics("this build lacks the `viewer` feature; `graphmaps --help` lists what works without it".into()))
}

fn use_threads(threads: Option<u16>) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0).into()).build_global();
    pool.map_err(|cause| Error::Request(format!("cannot start the threads: {cause}")))
}

fn print(text: &str) -> Result<()> {
    writeln!(io::stdout().lock(), "{text}").map_err(Error::io("standard output"))
}

/// Unlike `eprintln!`, this does not panic on a closed pipe.
fn say(text: impl std::fmt::Display) {
    _ = writeln!(io::stderr().lock(), "{text}");
}
