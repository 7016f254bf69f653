//! Which format a file is in. Its content decides, and its name settles only what that leaves open.

use super::packages::{detection, refusals};
use super::text::Text;
use super::{foreign, table};
use crate::names::Named;
use crate::{Error, ReadOptions, Result};

/// A graph file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Graphviz's DOT language.
    #[cfg_attr(feature = "clap", value(alias = "gv"))]
    Dot,
    /// GraphML, with yEd's extensions.
    #[cfg_attr(feature = "clap", value(name = "graphml"))]
    GraphMl,
    /// Gephi's GEXF.
    Gexf,
    /// The Graph Modelling Language.
    Gml,
    /// Pajek's network format.
    #[cfg_attr(feature = "clap", value(aliases = ["net", "paj"]))]
    Pajek,
    /// A sparse matrix in Matrix Market's coordinate form.
    #[cfg_attr(feature = "clap", value(name = "mtx", alias = "matrix-market"))]
    MatrixMarket,
    /// Node-link JSON, a map from ids to lists of ids, or a lock file, an SBOM or a manifest in JSON.
    #[cfg_attr(feature = "clap", value(alias = "node-link"))]
    Json,
    /// An edge on each line, with any common separator.
    #[cfg_attr(feature = "clap", value(name = "edgelist", aliases = ["edges", "edge-list", "txt"]))]
    EdgeList,
    /// An edge table with commas or semicolons.
    Csv,
    /// An edge table with tabs.
    Tsv,
    /// On each line a node, then the nodes that it points to.
    #[cfg_attr(feature = "clap", value(name = "adjlist"))]
    AdjacencyList,
    /// Cytoscape's Simple Interaction Format.
    Sif,
    /// The format of the Large Graph Layout, which igraph writes.
    Lgl,
    /// The Trivial Graph Format.
    Tgf,
    /// The format of GUESS, which Gephi writes.
    Gdf,
    /// A table in which each cell says whether its row links to its column.
    Matrix,
    /// Cargo's `Cargo.lock`.
    CargoLock,
    /// The `uv.lock` of Python's uv.
    UvLock,
    /// pnpm's `pnpm-lock.yaml`.
    PnpmLock,
    /// Yarn's `yarn.lock`, of any version.
    YarnLock,
    /// Poetry's `poetry.lock`.
    PoetryLock,
    /// Bundler's `Gemfile.lock`.
    GemfileLock,
    /// A CycloneDX SBOM in XML.
    #[cfg_attr(feature = "clap", value(name = "cyclonedx-xml"))]
    CycloneDxXml,
    /// An edge table in Apache Parquet.
    Parquet,
    /// An Excel workbook, with a sheet of edges and perhaps one of nodes.
    #[cfg_attr(feature = "clap", value(alias = "xlsm"))]
    Xlsx,
    /// The same in OpenDocument, as LibreOffice writes it.
    Ods,
}

impl Format {
    pub(super) fn is_binary(self) -> bool {
        matches!(self, Self::Parquet | Self::Xlsx | Self::Ods)
    }
}

/// The names and aliases are also the endings of file names.
impl Named for Format {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("dot", Self::Dot),
        ("gv", Self::Dot),
        ("graphml", Self::GraphMl),
        ("gexf", Self::Gexf),
        ("gml", Self::Gml),
        ("pajek", Self::Pajek),
        ("net", Self::Pajek),
        ("paj", Self::Pajek),
        ("mtx", Self::MatrixMarket),
        ("matrix-market", Self::MatrixMarket),
        ("json", Self::Json),
        ("node-link", Self::Json),
        ("edgelist", Self::EdgeList),
        ("edges", Self::EdgeList),
        ("edge-list", Self::EdgeList),
        ("txt", Self::EdgeList),
        ("csv", Self::Csv),
        ("tsv", Self::Tsv),
        ("adjlist", Self::AdjacencyList),
        ("sif", Self::Sif),
        ("lgl", Self::Lgl),
        ("tgf", Self::Tgf),
        ("gdf", Self::Gdf),
        ("matrix", Self::Matrix),
        ("cargo-lock", Self::CargoLock),
        ("uv-lock", Self::UvLock),
        ("pnpm-lock", Self::PnpmLock),
        ("yarn-lock", Self::YarnLock),
        ("poetry-lock", Self::PoetryLock),
        ("gemfile-lock", Self::GemfileLock),
        ("cyclonedx-xml", Self::CycloneDxXml),
        ("parquet", Self::Parquet),
        ("xlsx", Self::Xlsx),
        ("xlsm", Self::Xlsx),
        ("ods", Self::Ods),
    ];
}

const SAMPLE_BYTES: usize = 1 << 18;

pub fn detect(text: &mut Text<'_>, options: &ReadOptions) -> Result<Format> {
    let extension = extension(&text.name);
    let named = Format::from_name(&extension);
    let sample = String::from_utf8_lossy(text.ahead(SAMPLE_BYTES)).to_ascii_lowercase();
    if sample.trim().is_empty() && sample.len() < SAMPLE_BYTES {
        return Err(Error::input(&text.name, "the file is empty"));
    }
    if let Some(format) = detection::lock_file(&sample) {
        return Ok(format);
    }
    let found = by_content(&sample);
    if found.is_none()
        && let Some(refusal) = refusals::by_text(&sample, &text.name)
            .or_else(|| foreign::by_extension(&extension))
            .or_else(|| foreign::by_content(skip_comments(&sample)))
    {
        return Err(Error::input(&text.name, refusal));
    }
    Ok(match (found, named) {
        (Some(format), _) => format,
        (None, Some(Format::AdjacencyList)) => Format::AdjacencyList,
        // A damaged file is best described by the reader of the format that it was meant to be.
        (None, Some(format @ (Format::Dot | Format::GraphMl | Format::Gexf | Format::Gml | Format::Json)))
            if sample.contains(['{', '}', '[', ']', '<', '>']) =>
        {
            format
        }
        (None, Some(Format::Pajek)) if sample.lines().any(|line| line.starts_with('*')) => Format::Pajek,
        (None, Some(Format::MatrixMarket)) if lacks_only_a_banner(&sample) => Format::MatrixMarket,
        // Whoever names columns has a table.
        (None, _) if options.columns.is_some() || options.header == Some(true) => table::guess_format(text, options),
        (None, _) if table::is_lgl(&sample, named == Some(Format::Lgl)) => Format::Lgl,
        (None, Some(Format::Tgf)) => Format::Tgf,
        (None, _) if table::is_tgf(&sample) => Format::Tgf,
        (None, Some(Format::Sif)) if !has_only_pairs(&sample) => Format::Sif,
        (None, _) => table::guess_format(text, options),
    })
}

/// The extension of a file's `name` in lower case, before any `.gz`.
pub fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

fn by_content(sample: &str) -> Option<Format> {
    const PAJEK_SECTIONS: [&str; 9] =
        ["network", "vertices", "arcs", "edges", "partition", "vector", "cluster", "permutation", "hierarchy"];
    if sample.trim_start().trim_start_matches('%').trim_start().starts_with("matrixmarket") {
        return Some(Format::MatrixMarket);
    }
    let content = skip_comments(sample);
    let word_end = content.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(content.len());
    let word = &content[..word_end];
    let rest = skip_comments(&content[word_end..]);
    match (word, rest.chars().next()) {
        ("", Some('<')) if content.contains("<graphml") || content.contains(":graphml") => Some(Format::GraphMl),
        ("", Some('<')) if content.contains("<gexf") || content.contains(":gexf") => Some(Format::Gexf),
        ("", Some('<')) if content.contains("cyclonedx.org/schema/bom") => Some(Format::CycloneDxXml),
        ("", Some('{')) if rest[1..].trim_start().starts_with(['"', '}', '\'']) => Some(Format::Json),
        ("", Some('[')) if rest[1..].trim_start().starts_with(['{', '[', ']']) => Some(Format::Json),
        ("", Some('*')) if PAJEK_SECTIONS.iter().any(|section| rest[1..].trim().starts_with(section)) => {
            Some(Format::Pajek)
        }
        ("nodedef" | "edgedef", Some('>')) => Some(Format::Gdf),
        ("graph", Some('[')) => Some(Format::Gml),
        ("strict" | "graph" | "digraph", _) if opens_dot_body(rest) && !foreign::is_mermaid(content) => {
            Some(Format::Dot)
        }
        _ if has_gml_graph(content) => Some(Format::Gml),
        _ => None,
    }
}

/// Whether a `{` follows, with no more before it than the rest of a graph's heading.
fn opens_dot_body(mut rest: &str) -> bool {
    for _ in 0..3 {
        rest = skip_comments(rest);
        let end = match rest.chars().next() {
            Some('{') => return true,
            Some('"' | '<') => return rest.contains('{'),
            _ => rest.find(|c: char| c.is_whitespace() || c == '{'),
        };
        rest = &rest[end.unwrap_or(rest.len())..];
    }
    false
}

/// GML may open with keys such as `Creator`.
fn has_gml_graph(content: &str) -> bool {
    let opens = |at: usize| content[at + "graph".len()..].trim_start().starts_with('[');
    let starts_word = |at: usize| content[..at].ends_with(char::is_whitespace);
    // Behind a brace that is in no string, this would be a statement of DOT.
    let follows_brace = |at: usize| content[..at].split('"').step_by(2).any(|unquoted| unquoted.contains('{'));
    content.match_indices("graph").take(50).any(|(at, _)| starts_word(at) && opens(at) && !follows_brace(at))
}

/// Whether no line has more than the two ends of an edge.
fn has_only_pairs(sample: &str) -> bool {
    let words = || skip_comments(sample).lines().map(|line| line.split_whitespace().count());
    words().all(|count| count <= 2) && (words().any(|count| count == 2) || sample.contains([',', ';']))
}

/// A size line of three whole numbers, followed by as many entries as it announces, or by more than the sample holds.
fn lacks_only_a_banner(sample: &str) -> bool {
    let mut lines = skip_comments(sample).lines().filter(|line| !line.trim().is_empty());
    let size: Option<Vec<usize>> =
        lines.next().unwrap_or_default().split_whitespace().map(|n| n.parse().ok()).collect();
    let entries = lines.count();
    matches!(size.as_deref(), Some(&[_, _, count]) if count == entries || (count > entries && sample.len() >= SAMPLE_BYTES))
}

pub fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let end = match text.as_bytes() {
            [b'#' | b'%', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}
