//! Browse a large graph as you browse an online map.
//!
//! This library does all that the `graphmaps` command does. Read or make a [`Graph`], build its [`Map`], then save
//! that, draw it or publish it:
//!
//! ```
//! use graphmaps::{BuildOptions, GraphBuilder, Map, Progress, RenderOptions};
//!
//! let mut builder = GraphBuilder::new(true);
//! let app = builder.node("app");
//! let log = builder.node("log");
//! builder.edge(app, log);
//!
//! let progress = Progress::default();
//! let map = Map::build(&builder.finish(), &BuildOptions::default(), &progress)?;
//! let picture = map.render(&RenderOptions::default(), &progress)?;
//! assert_eq!(picture.nodes.len(), 2);
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("map.svg");
//! picture.save(path, &progress)?;
//! # Ok::<(), graphmaps::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Get a graph | [`Graph::read`], [`GraphBuilder`], [`Graph::from_petgraph`], [`Graph::from_tables`], or a [`Source`] for a graph or a map |
//! | Ask about it | [`Graph::neighbours`], [`Graph::why`], [`Graph::only_through`], [`Graph::cycles`], [`Graph::metric`] |
//! | Leave parts out | [`Filter`] |
//! | Compare two graphs | [`Diff`] |
//! | Build a map | [`Map::build`], [`Map::build_incremental`], or [`Graph::lay_out`] for positions only |
//! | Read a map | [`Map::open`], [`Map::view`], [`Map::regions`], [`Map::export`] |
//! | List its nodes or edges | [`Map::table`], [`Map::write_table`] |
//! | Show it | [`Map::render`], [`Map::publish`], [`Map::page`], [`Map::show`], [`Window`] |
//!
//! A long job takes a [`Progress`], through which another thread can watch it, read its notes and cancel it.
//!
//! The default feature `viewer` adds the window, and PNG and PDF pictures. Without it the crate needs no GPU libraries.
#![warn(missing_docs)]
#![forbid(unsafe_code)]

/// Compiles the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

mod api;
mod cli;
mod doctor;
#[cfg(any(test, feature = "fuzz"))]
#[doc(hidden)]
pub mod fuzz;
mod program;
mod render;
mod source;
#[cfg(feature = "viewer")]
mod viewer;

pub use api::*;
#[doc(hidden)]
pub use cli::{run as run_command_line, run_in_module as run_command_line_in_module};
pub use graphmaps_graph::analysis::metrics::NodeMetric;
pub use graphmaps_graph::analysis::paths::Direction;
pub use graphmaps_graph::change::Change;
pub use graphmaps_graph::graph::typed::DateOrder;
pub use graphmaps_graph::series::{Series, Values};
pub use graphmaps_graph::traits::TraitKind;
pub use graphmaps_graph::{Error, Format, Rank, ReadOptions, Result, Spot};
pub use graphmaps_map::{BuildOptions, Fill, Layout, Regions};
