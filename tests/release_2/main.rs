//! Programs and scripts written against release 2 keep working. `release_1` guards what release 1 had already.
//!
//! These tests stand for such programs, so a later change may add to them but never adapt them.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod library;
