//! The commands that compute something and write it to one file: `build`, `export`, `layout` and `metrics`.

use clap::{Args, ValueEnum};

use super::flags::{BuildArgs, FileArgs, LayoutArgs};
use super::input::with_input;
use super::terminal::{refuse_terminal, say};
use crate::{BuildOptions, Map, NodeMetric, Output, OutputKind, Result, Source};

#[derive(Args)]
pub struct BuildCommand {
    #[command(flatten)]
    files: FileArgs,
    /// Print the time that each step took, to standard error
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    build: BuildArgs,
}

impl BuildCommand {
    pub fn run(&self) -> Result<()> {
        self.build.options().validate()?;
        let output = Output::named(&self.files.output, None);
        refuse_terminal(&output)?;
        // A new map may take the place of the previous map, but not of a graph.
        let previous = self.build.layout.previous();
        if let Some(graph) =
            previous.as_ref().and_then(Source::path).filter(|path| path.is_file() && Map::open(path).is_err())
        {
            output.check(OutputKind::Map, &[graph.to_owned()])?;
        }
        let steps = with_input(&self.files, &output, OutputKind::Map, self.build.layout.threads, |input, progress| {
            input.build(&self.build, progress)?.write(output.clone(), progress)?;
            Ok(progress.timings())
        })?;
        if self.timings {
            let total = ("Total", steps.iter().map(|(_, time)| *time).sum());
            for (step, time) in steps.into_iter().chain([total]) {
                say(format_args!("{step:<16}{:>9.3} s", time.as_secs_f64()));
            }
        }
        Ok(())
    }
}

#[derive(Args)]
pub struct ExportCommand {
    #[command(flatten)]
    files: FileArgs,
    #[command(flatten)]
    build: BuildArgs,
}

impl ExportCommand {
    pub fn run(&self) -> Result<()> {
        let output = Output::named(&self.files.output, None);
        with_input(&self.files, &output, OutputKind::Export, self.build.layout.threads, |input, progress| {
            input.into_map(&self.build, progress)?.export(output.clone(), progress)
        })
    }
}

#[derive(Args)]
pub struct LayoutCommand {
    #[command(flatten)]
    files: FileArgs,
    /// The format [default: by the file's name, or else json]
    #[arg(long, value_name = "FORMAT", value_parser = ["json", "dot"])]
    to: Option<String>,
    #[command(flatten)]
    layout: LayoutArgs,
}

impl LayoutCommand {
    pub fn run(&self) -> Result<()> {
        let output = Output::named(&self.files.output, self.to.as_deref());
        with_input(&self.files, &output, OutputKind::Layout, self.layout.threads, |input, progress| {
            let graph = input.graph(&BuildOptions::default(), progress)?;
            let previous =
                self.layout.previous().map(|source| source.load_previous(&input.read, progress)).transpose()?;
            let positions = graph.lay_out(previous.as_ref(), &self.layout.options(), progress)?;
            graph.write(&positions, output.clone(), progress)
        })
    }
}

#[derive(Args)]
pub struct MetricsCommand {
    #[command(flatten)]
    files: FileArgs,
    /// The columns after `id` [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    metrics: Vec<NodeMetric>,
    /// The number of threads, which does not change the result [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl MetricsCommand {
    pub fn run(&self) -> Result<()> {
        let output = Output::named(&self.files.output, None);
        let metrics = if self.metrics.is_empty() { NodeMetric::value_variants() } else { &self.metrics };
        with_input(&self.files, &output, OutputKind::Metrics, self.threads, |input, progress| {
            input.graph(&BuildOptions::default(), progress)?.write_metrics(metrics, output.clone(), progress)
        })
    }
}
