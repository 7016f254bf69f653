//! `graphmaps publish`.

use std::path::PathBuf;

use clap::Args;

use super::args::{BuildArgs, ReadArgs};
use super::input::{FilterArgs, Input};
use super::watch::watched;
use crate::source::Source;
use graphmaps_graph::Result;
use graphmaps_scene::publish::{self, Destination, Options};
use graphmaps_scene::scene::coloring::Coloring;
use graphmaps_scene::scene::theme::Theme;

pub const EXAMPLES: &str = "\
Examples:
  graphmaps publish deps.dot -o deps.html
  graphmaps publish calls.gmap -o site --no-attributes";

#[derive(Args)]
pub struct PublishArgs {
    /// A graph file, `-` for standard input, or a .gmap
    source: PathBuf,
    /// A name in .html or `-` for one file of up to 25 MB, or a folder for a site of any size
    #[arg(short, long, value_name = "FILE|FOLDER")]
    output: PathBuf,
    /// What colours stand for: file, region, community, coreness, cluster or attr:NAME [default: the first of these that the map has]
    #[arg(long)]
    color: Option<Coloring>,
    /// The theme that the page opens in [default: the reader's own]
    #[arg(long)]
    theme: Option<Theme>,
    #[command(flatten)]
    page: PageArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    build: BuildArgs,
}

#[derive(Args)]
pub struct PageArgs {
    /// The page's title [default: the file's name, without its folder]
    #[arg(long, value_name = "TEXT", help_heading = "The page")]
    title: Option<String>,
    /// Leave out attributes, links and tooltips. Ids and all that is drawn stay
    #[arg(long, help_heading = "The page")]
    no_attributes: bool,
}

impl PageArgs {
    pub fn options(&self, usual_title: String, coloring: Option<Coloring>, theme: Option<Theme>) -> Options {
        let title = self.title.clone().unwrap_or(usual_title);
        Options { title, coloring, theme, has_attributes: !self.no_attributes, geography: None }
    }
}

pub fn run(args: &PublishArgs) -> Result<()> {
    let inputs = [&args.source].into_iter().chain(&args.read.nodes).chain(&args.build.layout.like);
    let destination = Destination::named(&args.output, &super::files_of(inputs))?;
    let options = args.page.options(Source::named(args.source.clone()).short_name(), args.color.clone(), args.theme);
    super::use_threads(args.build.layout.threads)?;
    watched(|progress| {
        let map = Input::load(&args.source, &args.read, &args.filter, progress)?.into_map(&args.build, progress)?;
        publish::write(&map, &options, &destination, progress)
    })
}
