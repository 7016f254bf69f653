//! Browse a large graph as you browse an online map.
//!
//! Read or make a [`Graph`], build its [`Map`], then save it or ask what a viewport shows:
//!
//! ```
//! use graphmaps::{BuildOptions, GraphBuilder, Map, Progress};
//!
//! let mut builder = GraphBuilder::new(true);
//! let (app, log) = (builder.node("app"), builder.node("log"));
//! let edge = builder.edge(app, log);
//! let map = Map::build(&builder.finish(), &BuildOptions::default(), &Progress::default())?;
//!
//! assert_eq!(map.view(map.bounds())?.nodes[0].node, log);
//! assert_eq!(map.route(edge)?.last(), Some(&map.position(log)?));
//! # Ok::<(), graphmaps::Error>(())
//! ```
//!
//! The default feature `viewer` adds the window and PNG pictures to the `graphmaps` command.
//! Without it the crate needs no GPU libraries.
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod analysis;
mod build;
mod change;
mod cli;
mod csr;
mod diagram;
mod error;
mod figure;
mod filter;
mod font;
#[cfg(any(test, feature = "fuzz"))]
#[doc(hidden)]
pub mod fuzz;
mod geometry;
mod graph;
mod layout;
mod map;
mod names;
mod output;
mod progress;
mod publish;
mod questions;
mod read;
mod regions;
mod render;
mod scene;
mod sketch;
mod source;
mod tasks;
#[cfg(feature = "viewer")]
mod viewer;
mod wording;
mod write;

pub use analysis::Rank;
pub use build::{BuildOptions, Fill};
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use error::{Error, Result, Spot};
pub use geometry::{Point, Rect};
pub use graph::{EdgeId, Graph, GraphBuilder, NodeId};
pub use layout::Layout;
pub use map::{Map, View, ViewNode, ViewRail};
pub use progress::Progress;
pub use read::{Format, ReadOptions};
pub use regions::Regions;
