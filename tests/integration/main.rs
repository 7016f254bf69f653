//! The tests of the command and the library. They are one binary, so that the crates are linked only once.

mod bad_input;
mod change;
mod close_up;
mod command_line;
#[path = "../common/mod.rs"]
mod common;
mod curves;
mod data;
mod details;
mod diagrams;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod doctor;
mod dot;
mod dot_layouts;
mod dot_looks;
mod edges;
mod filtering;
mod first_view;
mod focus;
mod formats;
mod images;
mod in_memory;
mod kept_positions;
mod labels;
mod layouts;
mod library;
mod metrics;
#[cfg(target_os = "linux")]
mod output;
mod package_questions;
mod packages;
#[cfg(feature = "viewer")]
mod pictures;
mod promises;
mod publish;
mod questions;
mod region_names;
mod regions;
mod round_trips;
mod shared_graphs;
mod sheets;
mod stored_maps;
mod tables;
mod trunk_roads;
mod views;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
