//! `graphmaps._native`: the public Rust API in terms that Python can call. The package round it is in `../graphmaps`.
//!
//! Here a node is its index and an id is text. The package turns those into the user's own objects.
#![forbid(unsafe_code)]

mod columns;
mod diff;
mod errors;
mod graph;
mod job;
mod map;
mod options;
mod page;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use pyo3::prelude::*;

/// As in the command.
#[global_allocator]
static ALLOCATOR: graphmaps_alloc::Allocator<mimalloc::MiMalloc> =
    graphmaps_alloc::Allocator { inner: mimalloc::MiMalloc, on_failure: graphmaps_alloc::exit_out_of_memory };

/// Runs the `graphmaps` command, and returns its exit code. `module` is the file of this code.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>, module: PathBuf) -> u8 {
    let code = py.detach(|| graphmaps::run_command_line_in_module(arguments, module));
    // An `ExitCode` can only be compared.
    (0..=u8::MAX).find(|&number| ExitCode::from(number) == code).unwrap_or(1)
}

/// Whether all `texts` are CSS colours. Bare digits, and words such as "fade", are none.
#[pyfunction]
fn are_colors(texts: Vec<String>) -> bool {
    let is_bare = |text: &str| text.trim().bytes().all(|byte| byte.is_ascii_hexdigit());
    texts.iter().all(|text| !is_bare(text) && csscolorparser::parse(text.trim()).is_ok_and(|color| color.a > 0.0))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::columns::{Column, find_ends, find_ids};
    #[pymodule_export]
    use super::diff::Changes;
    #[pymodule_export]
    use super::graph::Graph;
    #[pymodule_export]
    use super::job::panic_in_a_job;
    #[pymodule_export]
    use super::map::{Map, load};
    #[pymodule_export]
    use super::page::Page;
    #[pymodule_export]
    use super::{are_colors, run_command};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
