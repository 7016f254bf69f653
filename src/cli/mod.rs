//! The `graphmaps` command. Results go to standard output; progress and warnings to standard error.
//!
//! It is a thin layer on the public API: it parses flags, calls the library, and puts results into words or JSON.
//! Each command has a file with its flags and its `run`, and `flags` has the groups of flags that several share.

mod build;
mod diff;
mod doctor;
mod environment;
mod flags;
mod info;
mod input;
mod publish;
mod query;
mod render;
mod style;
mod table;
mod terminal;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use flags::{BuildArgs, FilterArgs, ReadArgs};
use terminal::{print, say};

use crate::{Error, Result, Source, Theme, Window};

const EXAMPLES: &str = "\
Examples:
  graphmaps example:                       Browse the bundled map of Debian's packages
  graphmaps deps.dot                       Browse a graph
  graphmaps Cargo.lock                     Browse a project's dependencies
  graphmaps query Cargo.lock why memchr    Ask why a package is there
  cat edges.csv | graphmaps -              Browse a graph from a pipe
  graphmaps build calls.dot -o calls.gmap  Build a map once, to open at once later
  graphmaps publish deps.dot -o deps.html  Share a map as a web page
  graphmaps render calls.gmap -o main.png --select main";

/// Browse a large graph as you browse an online map.
#[derive(Parser)]
#[command(name = "graphmaps", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Subcommands>,
    /// A graph file, a project's folder, a .gmap or a saved analysis to open in the viewer; `-` is standard input and `example:` the bundled graph
    source: Option<PathBuf>,
    /// The viewer's theme [default: the system's]
    #[arg(long)]
    theme: Option<Theme>,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    build: BuildArgs,
}

#[derive(Subcommand)]
enum Subcommands {
    /// Build a map. Needs no display and no GPU
    #[command(after_help = "Example:\n  graphmaps build deps.dot -o deps.gmap --rank degree")]
    Build(build::BuildCommand),
    /// Count the nodes and edges of a graph, and the layers of a map
    #[command(after_help = "Example:\n  graphmaps info deps.gmap --json")]
    Info(info::InfoCommand),
    /// Ask why a node is there, what comes only through it, what it reaches, or which cycles and duplicates there are
    #[command(after_help = query::EXAMPLES)]
    Query(query::QueryCommand),
    /// Show what was added, removed and changed between two graphs
    #[command(after_help = diff::EXAMPLES)]
    Diff(Box<diff::DiffCommand>),
    /// Write positions only, as node-link JSON or as DOT
    #[command(after_help = "Example:\n  graphmaps layout deps.dot -o placed.dot --layout layered")]
    Layout(build::LayoutCommand),
    /// Draw one view as PNG, SVG or PDF, without a window
    #[command(after_help = "Example:\n  graphmaps render deps.gmap -o libc.png --focus libc6 --select libc6")]
    Render(Box<render::RenderCommand>),
    /// Write a map as a web page, in one file or as a static site
    #[command(after_help = publish::EXAMPLES)]
    Publish(Box<publish::PublishCommand>),
    /// Write a map's whole geometry as node-link JSON
    #[command(after_help = "Example:\n  graphmaps export deps.gmap -o deps.json")]
    Export(build::ExportCommand),
    /// Verify a map's checksums and promises
    #[command(after_help = "Example:\n  graphmaps check deps.gmap")]
    Check(info::CheckCommand),
    /// Write metrics of the nodes as CSV
    #[command(after_help = "Example:\n  graphmaps metrics deps.dot -o deps.csv --metrics degree,betweenness")]
    Metrics(build::MetricsCommand),
    /// Write the nodes or the edges as CSV or Parquet, with their attributes
    #[command(after_help = table::EXAMPLES)]
    Table(table::TableCommand),
    /// Check that this machine draws maps correctly, and time it. The output is what a bug report needs
    #[command(after_help = doctor::EXAMPLES)]
    Doctor(doctor::DoctorCommand),
    /// Time the viewer's frames on a flight through a map
    #[cfg(feature = "measure")]
    Measure {
        /// A .gmap, or with --opening a graph too
        map: PathBuf,
        /// Time only how soon it can be browsed and searched, and the view of the whole graph
        #[arg(long)]
        opening: bool,
        /// Time some filters
        #[arg(long)]
        filtering: bool,
        /// Time the table and two styles
        #[arg(long)]
        table: bool,
        /// Time the focus diagram
        #[arg(long)]
        focus: bool,
    },
    /// Print a script that completes commands in a shell
    #[command(
        after_help = "Example:\n  graphmaps completions bash > ~/.local/share/bash-completion/completions/graphmaps"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write a man page for each command
    #[command(after_help = "Example:\n  graphmaps man ~/.local/share/man/man1")]
    Man {
        /// The folder for the pages
        folder: PathBuf,
    },
}

/// Runs the `graphmaps` command. This is its `main`, and no part of the library's interface.
pub fn run() -> ExitCode {
    run_with(std::env::args_os().collect())
}

/// The same for the Python package, whose compiled `module` holds this code. It is no part of the interface either.
pub fn run_in_module(arguments: Vec<OsString>, module: PathBuf) -> ExitCode {
    _ = crate::program::MODULE.set(module);
    run_with(arguments)
}

fn run_with(arguments: Vec<OsString>) -> ExitCode {
    let has_controls = arguments.iter().any(|argument| argument.to_string_lossy().contains(char::is_control));
    match CommandLine::try_parse_from(arguments) {
        Ok(line) => exit_code(line.run()),
        // clap would quote the argument as it is.
        Err(mistake) if has_controls && mistake.use_stderr() => {
            say(mistake.to_string().trim_end());
            ExitCode::from(mistake.exit_code() as u8)
        }
        Err(mistake) => mistake.exit(),
    }
}

fn exit_code(outcome: Result<ExitCode>) -> ExitCode {
    match outcome {
        Ok(code) => code,
        // Whoever reads the output has seen enough.
        Err(Error::Io { cause, .. }) if cause.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            say(format_args!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

impl CommandLine {
    fn run(self) -> Result<ExitCode> {
        let Some(command) = self.command else {
            let window = input::prepare_window(&self.read, &self.filter, &self.build)?;
            return Window { source: self.source.map(Source::named), theme: self.theme, ..window }
                .show()
                .map(|()| ExitCode::SUCCESS);
        };
        let outcome = match command {
            Subcommands::Build(command) => command.run(),
            Subcommands::Info(command) => command.run(),
            Subcommands::Query(command) => return command.run(),
            Subcommands::Diff(command) => command.run(),
            Subcommands::Layout(command) => command.run(),
            Subcommands::Render(command) => command.run(),
            Subcommands::Publish(command) => command.run(),
            Subcommands::Export(command) => command.run(),
            Subcommands::Check(command) => command.run(),
            Subcommands::Metrics(command) => command.run(),
            Subcommands::Table(command) => command.run(),
            Subcommands::Doctor(command) => return command.run(),
            #[cfg(feature = "measure")]
            Subcommands::Measure { map, opening, filtering, table, focus } => {
                let measure = match (opening, filtering, table, focus) {
                    (true, ..) => crate::viewer::measure_opening,
                    (_, true, ..) => crate::viewer::measure_filtering,
                    (.., true, _) => crate::viewer::measure_table,
                    (.., true) => crate::viewer::measure_focus,
                    _ => crate::viewer::measure,
                };
                print(&measure(&map)?.to_string())
            }
            Subcommands::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "graphmaps", &mut script);
                print(String::from_utf8_lossy(&script).trim_end())
            }
            Subcommands::Man { folder } => std::fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(Self::command(), &folder))
                .map_err(Error::io(&folder)),
        };
        outcome.map(|()| ExitCode::SUCCESS)
    }
}
