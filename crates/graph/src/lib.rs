//! Graphs: reading them, analysing them, comparing them, and answering questions about them.
//!
//! This crate is a part of `graphmaps`, and promises nothing by itself. Programs should use `graphmaps`.
#![forbid(unsafe_code)]

pub mod analysis;
pub mod calendar;
pub mod change;
pub mod csr;
pub mod error;
pub mod geometry;
pub mod graph;
pub mod names;
pub mod output;
pub mod progress;
pub mod questions;
pub mod read;
pub mod series;
pub mod sketch;
pub mod tasks;
pub mod thresholds;
pub mod timeline;
pub mod traits;
pub mod wording;

pub use analysis::Rank;
pub use error::{Error, Result, Spot};
pub use geometry::{Point, Rect};
pub use graph::{EdgeId, Graph, GraphBuilder, NodeId};
pub use progress::Progress;
pub use read::{Format, ReadOptions};
