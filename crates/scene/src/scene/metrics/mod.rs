//! What metric views show, after "Graph Exploration by Multiple Linked Metric Views" by Panagiotidis,
//! Burch, Deussen, Weiskopf and Ertl.

pub mod histogram;
pub mod marks;
