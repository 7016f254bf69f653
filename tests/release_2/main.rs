//! Programs and scripts written against release 2 keep working. `release_1` guards what release 1 had already.
//!
//! These tests stand for such programs, so a later change may add to them but never adapt them.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod library;

/// It has two groups, whether by cluster, by path or by the attribute `team`.
const FOLDERS: &str = r#"digraph {
    subgraph cluster_ui { node [team=a]; "ui/menu" -> "ui/view" -> "ui/icon" -> "ui/menu" }
    subgraph cluster_db { node [team=b]; "db/pool" -> "db/rows" -> "db/lock" -> "db/pool" }
    "ui/view" -> "db/pool"
}"#;
