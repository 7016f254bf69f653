//! `graphmaps publish`.

use std::path::PathBuf;

use clap::Args;

use super::flags::{BuildArgs, FilterArgs, PageArgs, ReadArgs, SubjectArgs};
use super::input::{Input, files_of, use_threads};
use super::style::StyleArgs;
use super::terminal::watched;
use crate::{Output, OutputKind, Result, Source, Theme};

pub const EXAMPLES: &str = "\
Examples:
  graphmaps publish deps.dot -o deps.html
  graphmaps publish Cargo.lock -o why.html --select syn --ask why
  graphmaps publish calls.gmap -o site --no-attributes";

#[derive(Args)]
pub struct PublishCommand {
    /// A graph file, `-` for standard input, or a .gmap
    source: PathBuf,
    /// A name in .html or `-` for one file of up to 25 MB, or a folder for a site of any size
    #[arg(short, long, value_name = "FILE|FOLDER")]
    output: PathBuf,
    /// The theme that the page opens in [default: the reader's own]
    #[arg(long)]
    theme: Option<Theme>,
    #[command(flatten)]
    subject: SubjectArgs,
    #[command(flatten)]
    page: PageArgs,
    #[command(flatten)]
    style: StyleArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    build: BuildArgs,
}

impl PublishCommand {
    pub fn run(&self) -> Result<()> {
        let output = Output::named(&self.output, None);
        let inputs = [&self.source].into_iter().chain(&self.read.nodes).chain(&self.build.layout.like);
        output.check(OutputKind::Page, &files_of(inputs))?;
        let options = self.page.options(Source::named(&self.source).short_name(), &self.style, self.theme);
        use_threads(self.build.layout.threads)?;
        watched("Reading", |progress| {
            let input = Input::load(&self.source, self.read.options(), self.filter.filter(), progress)?;
            let map = input.into_map(&self.build, progress)?;
            map.publish(&self.subject.applied_to(options, &map)?, output, progress)
        })
    }
}
