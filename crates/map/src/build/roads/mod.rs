//! Routing a layer's links, and the network of roads that this leaves for deeper layers.
//!
//! `network.rs` defines the words. In the order of a layer's work: `mesh` adds arcs, `admit` lets candidates join
//! by the routes that `route_finder` finds, `planning` adds roads for deeper layers, `straighten` and `avoidance` shape
//! the new roads, `freeze` makes them final, and `storing` packs the routes.

pub mod admit;
pub mod avoidance;
mod avoider;
pub mod bundling;
pub mod direct;
pub mod freeze;
mod growing;
mod load;
pub mod mesh;
pub mod network;
mod packed_path;
pub mod planning;
mod rails;
mod route_finder;
pub mod search;
pub mod steps;
mod storing;
pub mod straighten;
mod triangulation;
mod turn_taking;
mod turns;
