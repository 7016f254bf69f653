//! Reading graph files. Every format ends in the same [`Graph`], and nothing after this knows one.

mod brackets;
mod conventions;
mod decode;
mod dot;
mod encoding;
mod foreign;
mod format;
pub mod frames;
mod gexf;
mod gml;
mod graphml;
mod guess;
mod images;
mod json;
pub mod labels;
mod limits;
mod matrix_market;
mod packages;
mod pajek;
mod positions;
mod several;
mod sheets;
mod table;
mod text;
mod xml;

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

pub use format::Format;
pub use images::rasterize_svg;
pub use packages::folder::files_in as project_files_in;
pub use packages::manifest::beside as manifest_beside;
use sheets::Wanted;
use text::Text;

use crate::graph::DotSource;
use crate::graph::typed::DateOrder;
use crate::wording::printable;
use crate::{Error, Graph, Progress, Result};

/// How to read a file. The defaults work everything out from its content.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// A table with a row of attributes for each node.
    pub node_table: Option<PathBuf>,
    /// The code page, by a name such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
    /// Which graph to take from a file that holds several, counted from 1. The default is the first with nodes.
    pub graph: Option<usize>,
    /// Reads all graphs of the file as one, in place of [`graph`](Self::graph).
    pub all_graphs: bool,
    /// The node attribute that gives the labels, or `id`.
    pub label: Option<String>,
    /// Turns every edge round.
    pub reverse: bool,
    /// Makes all edges directed, or all undirected.
    pub directed: Option<bool>,
    /// Whether the first row of an edge table names its columns.
    pub header: Option<bool>,
    /// What separates the columns of an edge table. A space stands for any run of blanks.
    pub delimiter: Option<char>,
    /// The source and target columns of an edge table, by name or by number from 1.
    pub columns: Option<[String; 2]>,
    /// Reads a lock file alone, without the `package.json`, `pyproject.toml` or `composer.json` beside it.
    pub ignore_manifest: bool,
    /// How to read dates such as `01/02/2024`, in a column where no value tells.
    pub date_order: Option<DateOrder>,
    /// The sheet of a workbook that holds the edges. By default its name or its columns tell.
    pub sheet: Option<String>,
    /// Leaves out the images that a DOT file names. A box stands for each.
    pub ignore_images: bool,
    /// One more folder in which those images may lie, besides the file's own and those of its `imagepath`.
    pub image_path: Option<PathBuf>,
}

/// Whether the `options` change a graph that has been read already, as the one in a map has.
pub fn adjusts(options: &ReadOptions) -> bool {
    options.label.is_some() || options.reverse || options.date_order.is_some()
}

/// Makes those changes to the `graph` of the file called `name`.
pub fn adjust(options: &ReadOptions, graph: &mut Graph, name: &str) -> Result<()> {
    if let Some(attribute) = &options.label {
        labels::choose(graph, attribute).map_err(|cause| Error::input(name, cause))?;
    }
    if let Some(order) = options.date_order {
        graph.set_date_order(order);
    }
    if let Some(source) = graph.dot_source.as_mut().filter(|_| options.ignore_images) {
        source.images.clear();
    }
    if options.reverse {
        for edge in &mut graph.edges {
            (edge.source, edge.target) = (edge.target, edge.source);
        }
        for pair in DotSource::AT_NODES {
            graph.edge_attributes.swap(pair, |_| true);
            if let Some(source) = &mut graph.dot_source {
                source.edges.swap(pair, |_| true);
            }
        }
    }
    Ok(())
}

/// Gives the `graph` of the file called `name` the images that it names in `folder`, unless the `options` forbid that.
pub fn add_images(
    options: &ReadOptions,
    graph: &mut Graph,
    name: &str,
    folder: &Path,
    progress: &Progress,
) -> Result<()> {
    if options.ignore_images {
        return Ok(());
    }
    if let Some(path) = options.image_path.as_ref().filter(|path| !path.is_dir()) {
        return Err(Error::Request(format!("{}: there is no such folder of images", printable(path))));
    }
    images::load(graph, folder, options.image_path.as_deref(), name, progress)
}

impl Graph {
    /// Reads the graph file at `path`. Warnings go to `progress`.
    ///
    /// # Errors
    /// If the file cannot be read, is no graph, or passes a limit.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions, progress: &Progress) -> Result<Self> {
        let path = path.as_ref();
        progress.begin("Reading")?;
        let manifest = manifest_beside(path, options);
        let mut graph =
            read_input(open(path, Wanted::Edges, options, progress)?, manifest.as_deref(), options, progress)?;
        add_images(options, &mut graph, &printable(path), path.parent().unwrap_or(path), progress)?;
        Ok(graph)
    }

    /// Reads a graph from `source`. Messages call it `name`, and its extension is a hint at the format.
    ///
    /// # Errors
    /// As [`Graph::read`].
    pub fn read_from(source: impl Read, name: &str, options: &ReadOptions, progress: &Progress) -> Result<Self> {
        progress.begin("Reading")?;
        read_input(Input::new(source, name, None, Wanted::Edges, options, progress)?, None, options, progress)
    }
}

/// A file's content as text.
struct Input<'a> {
    text: Text<'a>,
    /// The format of a file that was no text, and has been turned into CSV.
    converted_from: Option<Format>,
    /// A workbook's sheet of nodes.
    nodes: Option<Text<'static>>,
}

impl<'a> Input<'a> {
    fn new(
        mut source: impl Read + 'a,
        name: &str,
        size: Option<u64>,
        wanted: Wanted,
        options: &ReadOptions,
        progress: &Progress,
    ) -> Result<Self> {
        let mut bytes = Vec::new();
        source.by_ref().take(sheets::HEAD_BYTES).read_to_end(&mut bytes).map_err(Error::io(name))?;
        let asked = options.format.filter(|format| wanted == Wanted::Edges && format.is_binary());
        let Some(format) = sheets::detect(&bytes, name).or(asked) else {
            let text = decode(Cursor::new(bytes).chain(source), name, size, options, progress)?;
            return Ok(Self { text, converted_from: None, nodes: None });
        };
        source.read_to_end(&mut bytes).map_err(Error::io(name))?;
        let tables = sheets::open(bytes, name, format, wanted, options, progress)?;
        Ok(Self { text: tables.wanted, converted_from: Some(format), nodes: tables.nodes })
    }
}

fn open(path: &Path, wanted: Wanted, options: &ReadOptions, progress: &Progress) -> Result<Input<'static>> {
    let name = printable(path);
    if path.is_dir() {
        return Err(Error::input(&name, "this is a folder, and it holds no lock file or SBOM"));
    }
    let file = File::open(path).map_err(Error::io(path))?;
    let size = file.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
    Input::new(file, &name, size, wanted, options, progress)
}

fn decode<'a>(
    source: impl Read + 'a,
    name: &str,
    size: Option<u64>,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Text<'a>> {
    let encoding = options.encoding.as_ref().map(|label| {
        encoding::named(label).ok_or_else(|| {
            Error::Request(format!("`{label}` is no known encoding; try one such as windows-1251, big5 or shift_jis"))
        })
    });
    let decoded = decode::TextStream::new(source, name, encoding.transpose()?, progress);
    Ok(Text::new(decoded.map_err(|cause| Error::input(name, cause.to_string()))?, name, size, progress))
}

fn read_input(
    mut input: Input<'_>,
    manifest: Option<&Path>,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Graph> {
    let parsed = parse(&mut input, manifest, options, progress);
    let text = input.text;
    if parsed.as_ref().is_ok_and(|graph| graph.node_count() == 0) {
        text.note("the graph in it has no nodes");
    }
    let name = text.name.clone();
    complete(text.finish(parsed)?, &name, options, progress)
}

/// What is left to do for a `graph` in any format.
fn complete(mut graph: Graph, name: &str, options: &ReadOptions, progress: &Progress) -> Result<Graph> {
    if let Some(directed) = options.directed {
        graph.directed = directed;
        for edge in &mut graph.edges {
            edge.directed = directed;
        }
    }
    if options.label.is_none()
        && let Some(note) = labels::guess(&mut graph)
    {
        progress.note(format!("{name}: {note}"));
    }
    adjust(options, &mut graph, name)?;
    for note in graph.notes_on_dates() {
        progress.note(format!("{name}: {note}"));
    }
    Ok(graph)
}

fn parse(input: &mut Input<'_>, manifest: Option<&Path>, options: &ReadOptions, progress: &Progress) -> Result<Graph> {
    let text = &mut input.text;
    if options.sheet.is_some() && !matches!(input.converted_from, Some(Format::Xlsx | Format::Ods)) {
        return Err(Error::input(&text.name, "--sheet is for workbooks, and this is none"));
    }
    let options = &input.converted_from.map_or_else(|| options.clone(), |format| sheets::options_for(format, options));
    let format = match (options.format, input.converted_from) {
        (Some(format), _) => format,
        (None, Some(Format::Parquet)) => Format::Csv,
        (None, Some(_)) => table::guess_format(text, options),
        (None, None) => format::detect(text, options)?,
    };
    if options.graph.is_some_and(|wanted| wanted != 1)
        && !options.all_graphs
        && !matches!(format, Format::Dot | Format::GraphMl | Format::Gml | Format::Pajek)
    {
        return Err(Error::input(&text.name, several::no_such_graph(1)));
    }
    let mut graph = match format {
        Format::Dot => dot::read(text, options)?,
        Format::GraphMl => graphml::read(text, options)?,
        Format::Gexf => gexf::read(text)?,
        Format::Gml => gml::read(text, options)?,
        Format::Pajek => pajek::read(text, options)?,
        Format::MatrixMarket => matrix_market::read(text)?,
        Format::Json => json::read(text, manifest, options.format.is_none())?,
        Format::CargoLock => packages::cargo::read(text)?,
        Format::UvLock => packages::uv::read(text)?,
        Format::PnpmLock => packages::pnpm::read(text, manifest)?,
        Format::YarnLock => packages::yarn::read(text, manifest)?,
        Format::PoetryLock => packages::poetry::read(text, manifest)?,
        Format::GemfileLock => packages::bundler::read(text)?,
        Format::CycloneDxXml => packages::cyclonedx_xml::read(text)?,
        _ => table::read(text, format, options)?,
    };
    if options.format.is_none() {
        guess::note_if_no_edges(&graph, format, text);
    }
    if format != Format::Dot {
        let names: Vec<String> = graph.node_attributes.names().map(str::to_owned).collect();
        let own: &[&str] = if format == Format::GraphMl { &["desc"] } else { &[] };
        conventions::apply(&mut graph, &names, &[&conventions::LABEL_NAMES, own].concat(), text);
        conventions::note_odd_weights(&graph, text);
    }
    let named = options.node_table.as_ref().map(|path| open(path, Wanted::Nodes, options, progress)).transpose()?;
    if let Some(mut table) = named.map(|input| input.text).or(input.nodes.take()) {
        let joined = table::join_nodes(&mut table, &mut graph);
        table.finish(joined)?;
    }
    positions::drop_if_all_equal(&mut graph, text);
    Ok(graph)
}
