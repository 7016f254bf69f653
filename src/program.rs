//! The file that holds this code. That is the running program, unless Python has loaded it as a module.

use std::path::PathBuf;
use std::sync::OnceLock;

pub static MODULE: OnceLock<PathBuf> = OnceLock::new();

#[cfg(feature = "viewer")]
pub fn file() -> Option<PathBuf> {
    MODULE.get().cloned().or_else(|| std::env::current_exe().ok())
}
