//! `graphmaps table`.

use clap::Args;

use super::flags::{BuildArgs, FileArgs};
use super::input::with_input;
use super::terminal::refuse_terminal;
use crate::{Output, OutputKind, Result, TableOptions};

pub const EXAMPLES: &str = "\
Examples:
  graphmaps table deps.dot -o deps.csv --metrics degree,pagerank --sort pagerank
  graphmaps table matches.gmap -o clay.parquet --edges --where-edges attr:surface=Clay";

#[derive(Args)]
pub struct TableCommand {
    #[command(flatten)]
    files: FileArgs,
    /// The format [default: by the file's name, or else csv]
    #[arg(long, value_name = "FORMAT", value_parser = ["csv", "tsv", "parquet"])]
    to: Option<String>,
    /// A row for each edge in place of each node
    #[arg(long)]
    edges: bool,
    /// More columns: degree, in-links, out-links, pagerank, betweenness, closeness, eccentricity, coreness, clustering or clique; for edges, length or crossings
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    metrics: Vec<String>,
    /// Sort by this column, the largest first [default: the order of the input]
    #[arg(long, value_name = "COLUMN")]
    sort: Option<String>,
    /// Sort the smallest first
    #[arg(long, requires = "sort")]
    ascending: bool,
    #[command(flatten)]
    build: BuildArgs,
}

impl TableCommand {
    pub fn run(&self) -> Result<()> {
        let output = Output::named(&self.files.output, self.to.as_deref());
        if output.format() == "parquet" {
            refuse_terminal(&output)?;
        }
        let options = TableOptions {
            rows: None,
            edges: self.edges,
            metrics: self.metrics.clone(),
            sort: self.sort.clone(),
            ascending: self.ascending,
            filter: self.files.filter.filter(),
        };
        with_input(&self.files, &output, OutputKind::Table, self.build.layout.threads, |input, progress| {
            let graph = input.loaded.graph()?;
            if !options.needs_map(graph) {
                return graph.write_edge_table(&options, output.clone(), progress);
            }
            let (map, filter) = input.into_map_and_filter(&self.build, progress)?;
            map.write_table(&TableOptions { filter, ..options }, output.clone(), progress)
        })
    }
}
