//! Telling the lock files apart by how they start.

use regex::Regex;

use crate::Format;
use crate::read::format::skip_comments;

/// The format of a lock file that is not JSON, by a `sample` in lower case.
pub fn lock_file(sample: &str) -> Option<Format> {
    let content = skip_comments(sample).trim_start_matches("---\n");
    let first_line = content.lines().next().unwrap_or_default().trim_end();
    let has_line = |start: &str| content.lines().any(|line| line.trim_start().starts_with(start));
    let is_toml = ["version = ", "version=", "[[package]]", "[root]", "package = []"]
        .iter()
        .any(|start| content.starts_with(start));
    let has_yarn_entry = first_line.contains('@') && first_line.ends_with(':') && has_line("version \"");
    Some(match first_line {
        "__metadata:" => Format::YarnLock,
        _ if has_yarn_entry || sample.lines().take(5).any(|line| line.trim() == "# yarn lockfile v1") => {
            Format::YarnLock
        }
        _ if first_line.starts_with("lockfileversion:") => Format::PnpmLock,
        "gem" | "git" | "path" | "plugin source" if has_line("specs:") => Format::GemfileLock,
        _ if !is_toml => return None,
        _ if has_line("python-versions = ") => Format::PoetryLock,
        _ if has_line("requires-python = ") || has_line("source = {") => Format::UvLock,
        _ if has_line("[[package]]") || has_line("[root]") => Format::CargoLock,
        _ => return None,
    })
}

/// By the `start` of a JSON file. If its keys were sorted, its `metadata` may come too late.
pub fn is_from_dbt(start: &str) -> bool {
    (start.contains("dbt_schema_version") || start.contains("child_map"))
        && matches(r#"^\s*\{\s*"child_map"\s*:\s*\{|"metadata"\s*:\s*\{[^}]*"dbt_schema_version"\s*:"#, start)
}

/// By the `start` of a JSON file. A large one names its `root` too late, but has hashes early.
pub fn is_flake_lock(start: &str) -> bool {
    start.contains("\"locked\"")
        && matches(r#"(?s)^\s*\{\s*"nodes"\s*:\s*\{.*"locked"\s*:\s*\{.*(?:"narHash"|"root"\s*:\s*")"#, start)
}

fn matches(pattern: &str, text: &str) -> bool {
    Regex::new(pattern).is_ok_and(|regex| regex.is_match(text))
}
