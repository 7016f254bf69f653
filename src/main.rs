//! The `graphmaps` command.

/// glibc's allocator holds a lock while a job moves a large block, and frames would wait 50 ms and more for that.
#[cfg(feature = "viewer")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    graphmaps::run_command_line()
}
