//! Text in rows and columns: tables of edges and of nodes, lists of neighbours, and matrices.

mod adjacency;
mod columns;
mod direction;
mod doubts;
mod edges;
mod gdf;
mod header;
mod lgl;
mod margins;
mod matrix;
mod nodes;
mod row;
mod sample;
mod shape;
mod sif;
mod tgf;

pub use columns::unnamed;
pub use direction::apply_type_column;
pub use header::{named_ends, names_ends};
pub use lgl::is_lgl;
pub use nodes::{join as join_nodes, likelihood_of_ids};
use row::BLANKS;
use sample::Sample;
pub use tgf::is_tgf;

use super::format::extension;
use super::guess;
use super::text::Text;
use crate::names::Named;
use crate::{Format, Graph, ReadOptions, Result};

const DELIMITERS: [char; 5] = ['\t', ';', ',', '|', BLANKS];

/// Reads any of the formats here.
pub fn read(text: &mut Text<'_>, format: Format, options: &ReadOptions) -> Result<Graph> {
    let graph = match format {
        Format::Sif => sif::read(text)?,
        Format::Lgl => lgl::read(text)?,
        Format::Tgf => tgf::read(text)?,
        Format::Gdf => gdf::read(text)?,
        Format::AdjacencyList | Format::Matrix => {
            let sample = Sample::take(text, delimiters(format, options));
            if format == Format::Matrix {
                matrix::read(text, &sample, options.header)?
            } else {
                adjacency::read(text, &sample)?
            }
        }
        _ => edges::read(text, format, options)?,
    };
    let has_no_keywords = matches!(format, Format::Sif | Format::Lgl | Format::AdjacencyList);
    if has_no_keywords && is_guessed(options) && Format::from_name(&extension(&text.name)) != Some(format) {
        guess::check_table(&graph, text)?;
    }
    Ok(graph)
}

/// Whether the user has said nothing that makes the file a table.
fn is_guessed(options: &ReadOptions) -> bool {
    options.format.is_none() && options.delimiter.is_none() && options.header.is_none() && options.node_table.is_none()
}

/// What a table is, if neither its name nor any keyword says so. Without a sign of anything else, it lists edges.
pub fn guess_format(text: &mut Text<'_>, options: &ReadOptions) -> Format {
    let sample = Sample::take(text, delimiters(Format::EdgeList, options));
    if options.columns.is_some() || sample.data().next().is_none() {
        Format::EdgeList
    } else if margins::is_labelled_matrix(&sample) && options.header != Some(false) {
        Format::Matrix
    } else if header::header_row(&sample, options).is_some() {
        Format::EdgeList
    } else if options.delimiter.is_none() && sif::is_sif(&sample) {
        text.note(
            "it was read as SIF, with the kind of each edge between its ends; \
             if not, name the ends with --columns",
        );
        Format::Sif
    } else if adjacency::is_adjacency(&sample) {
        text.note(
            "it was read as an adjacency list, with a node and its neighbours in each row; \
             if not, name the ends with --columns",
        );
        Format::AdjacencyList
    } else {
        Format::EdgeList
    }
}

/// Those that may separate the columns.
fn delimiters(format: Format, options: &ReadOptions) -> &[char] {
    match (&options.delimiter, format) {
        (Some(delimiter), _) => std::slice::from_ref(delimiter),
        (None, Format::Tsv) => &DELIMITERS[..1],
        (None, Format::Csv) => &DELIMITERS[1..3],
        (None, _) => &DELIMITERS,
    }
}
