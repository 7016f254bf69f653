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

mod cli;
#[cfg(any(test, feature = "fuzz"))]
#[doc(hidden)]
pub mod fuzz;
mod render;
mod source;
#[cfg(feature = "viewer")]
mod viewer;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use graphmaps_graph::analysis::Rank;
pub use graphmaps_graph::error::{Error, Result, Spot};
pub use graphmaps_graph::geometry::{Point, Rect};
pub use graphmaps_graph::graph::{EdgeId, Graph, GraphBuilder, NodeId};
pub use graphmaps_graph::progress::Progress;
pub use graphmaps_graph::read::{Format, ReadOptions};
pub use graphmaps_map::build::{BuildOptions, Fill};
pub use graphmaps_map::layout::Layout;
pub use graphmaps_map::map::{Map, View, ViewNode, ViewRail};
pub use graphmaps_map::regions::Regions;
