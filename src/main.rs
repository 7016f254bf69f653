//! The `graphmaps` command.

use graphmaps_alloc::{Allocator, exit_out_of_memory, save_address_space};
// glibc's allocator holds a lock while a job moves a block, and frames would wait 50 ms and more for that.
#[cfg(feature = "viewer")]
use mimalloc::MiMalloc as Inner;
#[cfg(not(feature = "viewer"))]
use std::alloc::System as Inner;

#[global_allocator]
static ALLOCATOR: Allocator<Inner> = Allocator { inner: Inner, on_failure: exit_out_of_memory };

fn main() -> std::process::ExitCode {
    save_address_space();
    graphmaps::run_command_line()
}
