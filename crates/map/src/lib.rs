//! Maps: laying a graph out, building its layers and regions, and storing the result.
//!
//! This crate is a part of `graphmaps`, and promises nothing by itself. Programs should use `graphmaps`.
#![forbid(unsafe_code)]

pub mod build;
pub mod diagram;
pub mod figure;
pub mod filter;
pub mod font;
pub mod layout;
pub mod map;
pub mod metric;
pub mod regions;
pub mod style;
pub mod table;
pub mod write;

pub use build::{BuildOptions, Fill};
pub use layout::Layout;
pub use map::Map;
pub use regions::Regions;

#[cfg(test)]
fn example_graph() -> graphmaps_graph::Graph {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/debian-packages.dot.gz");
    graphmaps_graph::Graph::read(path, &Default::default(), &Default::default()).unwrap()
}
