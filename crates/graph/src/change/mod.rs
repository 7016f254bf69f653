//! How one graph differs from an earlier one.
//!
//! [`Matching`] says which node is which. [`Diff`] lists what was added, removed and changed, and makes one graph of
//! both.

mod diff;
mod groups;
mod matching;
mod union;

pub use diff::{Change, Diff, Entry};
pub use groups::{Group, Heading, groups};
pub use matching::Matching;
pub use union::{compared, edge_change, edge_changes, node_change, node_changes, node_note};
