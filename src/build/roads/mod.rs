//! Routing a layer's links, and the network of roads that this leaves for deeper layers.

pub mod bundling;
pub mod direct;
pub mod freeze;
pub mod mesh;
pub mod network;
pub mod planning;
pub mod routing;
pub mod search;
mod sparer;
pub mod sparing;
pub mod straighten;
