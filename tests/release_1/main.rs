//! Programs and scripts written against release 1 keep working.
//!
//! These tests stand for such programs, so a later change may add to them but never adapt them.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod library;
