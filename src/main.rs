//! The `graphmaps` command.

fn main() -> std::process::ExitCode {
    graphmaps::run_command_line()
}
