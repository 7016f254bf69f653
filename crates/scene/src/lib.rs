//! Scenes: what a view of a map shows, and writing that as SVG or as a web page. Nothing here needs a GPU.
//!
//! This crate is a part of `graphmaps`, and promises nothing by itself. Programs should use `graphmaps`.
#![forbid(unsafe_code)]

pub mod focus;
pub mod jpeg;
pub mod publish;
pub mod scene;
pub mod svg;
