//! Telling before a build, a full picture or a page starts that it would not fit in memory.

use std::fs::read_to_string;
use std::path::Path;

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

use crate::layout::Shape;
use graphmaps_graph::analysis::components;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::wording::grouped;
use graphmaps_graph::{Error, Graph, Result};

/// Holds the gigabytes that a build may take, in place of what the system has free.
const VARIABLE: &str = "GRAPHMAPS_MEMORY";
const GIGABYTE: f64 = (1u64 << 30) as f64;
/// At its peak, beyond the graph itself. These fit the graphs of `docs/performance.md`.
const BYTES_PER_NODE: f64 = 1500.0;
const BYTES_PER_EDGE: f64 = 110.0;
/// The edges of a mesh or a network of roads are drawn straight, which needs no network to search.
const BYTES_PER_NODE_OF_A_MESH: f64 = 750.0;
/// What the window needs besides, for the unfinished maps and its search.
const BYTES_PER_NODE_IN_THE_WINDOW: f64 = 250.0;
/// For each node and each edge, beyond the map itself.
const BYTES_IN_A_FULL_PICTURE: [f64; 2] = [2000.0, 3000.0];
const BYTES_IN_A_PAGE: [f64; 2] = [300.0, 400.0];
/// For less, asking the system would take longer than is worth it.
const LEAST_TO_CHECK: f64 = 0.05 * GIGABYTE;

/// `is_shown` says whether a window shows the map while it is built.
pub fn check(graph: &Graph, is_shown: bool) -> Result<()> {
    let estimate = |per_node: f64| estimate(graph.node_count(), graph.edge_count(), per_node, is_shown);
    let needed = estimate(BYTES_PER_NODE);
    if needed < LEAST_TO_CHECK {
        return Ok(());
    }
    let Some((free, why)) = allowed()?.or_else(least_free).filter(|&(free, _)| free < needed) else { return Ok(()) };
    // Telling a mesh takes memory too, so it is done only where it could help.
    if estimate(BYTES_PER_NODE_OF_A_MESH) <= free {
        let adjacency = Adjacency::of(graph);
        if Shape::of(&adjacency, &components::of(&adjacency)).is_like_a_mesh() {
            return Ok(());
        }
    }
    Err(Error::Request(format!(
        "a map of {} nodes and {} edges needs about {:.2} GB of memory to build, but {why} only {:.2} GB; \
         free some, build a part of the graph, or set {VARIABLE} to more gigabytes to try anyway",
        grouped(graph.node_count()),
        grouped(graph.edge_count()),
        needed / GIGABYTE,
        free.max(0.0) / GIGABYTE,
    )))
}

/// Fails unless a picture in which so many `nodes` are open and so many `edges` have a curve is expected to fit.
pub fn check_full_picture(nodes: usize, edges: usize) -> Result<()> {
    check_output("a full picture", [nodes, edges], BYTES_IN_A_FULL_PICTURE)
}

pub fn check_page(nodes: usize, edges: usize) -> Result<()> {
    check_output("a page", [nodes, edges], BYTES_IN_A_PAGE)
}

fn check_output(what: &str, [nodes, edges]: [usize; 2], [per_node, per_edge]: [f64; 2]) -> Result<()> {
    let needed = per_node * nodes as f64 + per_edge * edges as f64;
    if needed < LEAST_TO_CHECK {
        return Ok(());
    }
    let Some((free, why)) = allowed()?.or_else(least_free).filter(|&(free, _)| free < needed) else { return Ok(()) };
    Err(Error::Request(format!(
        "{what} of {} nodes and {} edges needs about {:.2} GB of memory, but {why} only {:.2} GB; \
         free some, take a part of the graph, or set {VARIABLE} to more gigabytes to try anyway",
        grouped(nodes),
        grouped(edges),
        needed / GIGABYTE,
        free.max(0.0) / GIGABYTE,
    )))
}

fn estimate(nodes: usize, edges: usize, per_node: f64, is_shown: bool) -> f64 {
    let per_node = if is_shown { per_node + BYTES_PER_NODE_IN_THE_WINDOW } else { per_node };
    per_node * nodes as f64 + BYTES_PER_EDGE * edges as f64
}

/// Some bytes, and who leaves only those.
type FreeMemory = (f64, &'static str);

fn allowed() -> Result<Option<FreeMemory>> {
    let Some(text) = std::env::var_os(VARIABLE).filter(|text| !text.is_empty()) else { return Ok(None) };
    let gigabytes = text.to_str().and_then(|text| text.trim().parse::<f64>().ok()).filter(|&number| number > 0.0);
    let wrong = || Error::Request(format!("{VARIABLE} must be a number of gigabytes, not `{}`", text.display()));
    Ok(Some((gigabytes.ok_or_else(wrong)? * GIGABYTE, "the setting allows")))
}

fn least_free() -> Option<FreeMemory> {
    let system =
        System::new_with_specifics(RefreshKind::nothing().with_memory(MemoryRefreshKind::everything())).ok()?;
    // macOS makes room by compressing and by growing its swap file, so what it calls free says little.
    let free = if cfg!(target_os = "macos") { system.total_memory() } else { system.available_memory() };
    let text = |path: &str| read_to_string(path).unwrap_or_default();
    let swap = system.free_swap() as f64;
    let limits = [
        ((free > 0).then_some(free as f64 + swap), "the system has"),
        (free_in_groups(Path::new("/sys/fs/cgroup"), &text("/proc/self/cgroup"), swap), "the container allows"),
        (free_under_ulimit(&text("/proc/self/limits"), &text("/proc/self/status")), "`ulimit` allows"),
    ];
    limits.into_iter().filter_map(|(free, why)| Some((free?, why))).min_by(|a, b| a.0.total_cmp(&b.0))
}

/// The number that follows `name` at the start of a line.
fn number_after(name: &str, text: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// The least that Linux's control groups under `root` leave, of those that `memberships` lists and those above them.
/// The system has so much `swap` free.
fn free_in_groups(root: &Path, memberships: &str, swap: f64) -> Option<f64> {
    let mut limits = Vec::new();
    for line in memberships.lines() {
        let (top, own, limit, used) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", own] => (root.to_owned(), own, "memory.max", "anon "),
            [_, "memory", own] => (root.join("memory"), own, "memory.limit_in_bytes", "total_rss "),
            _ => continue,
        };
        for folder in top.join(own.trim_start_matches('/')).ancestors().take_while(|folder| folder.starts_with(&top)) {
            let number = |file: &str, name: &str| number_after(name, &read_to_string(folder.join(file)).ok()?);
            // Cached files count as used too, but give way.
            let used = number("memory.stat", used);
            let swap = number("memory.swap.max", "").unwrap_or(swap).min(swap);
            limits.extend(number(limit, "").map(|limit| limit + swap - used.unwrap_or(0.0)));
        }
    }
    limits.into_iter().min_by(f64::total_cmp)
}

/// What a process with these `limits` and this `status` has left.
fn free_under_ulimit(limits: &str, status: &str) -> Option<f64> {
    /// These limits count the program, its stacks, and memory that is set aside and never written.
    /// So they are of use only past so many bytes, and then by this share.
    const TAKEN: f64 = 3e8;
    const OF_USE: f64 = 0.65;
    let limit = ["Max address space", "Max data size"].into_iter().filter_map(|name| number_after(name, limits));
    Some(OF_USE * (limit.min_by(f64::total_cmp)? - TAKEN) - 1024.0 * number_after("VmRSS:", status).unwrap_or(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_covers_what_builds_in_the_window_took() {
        // From the check to the peak, for the two largest graphs of `docs/performance.md`.
        for (nodes, edges, gigabytes) in [(1_000_000, 3_000_000, 1.92), (1_984_772, 10_000_000, 3.82)] {
            let share = estimate(nodes, edges, BYTES_PER_NODE, true) / (gigabytes * GIGABYTE);
            assert!((1.0..1.15).contains(&share), "{nodes} nodes: {share}");
        }
    }

    #[test]
    fn the_tightest_control_group_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("outer/memory.max", "5000\n"),
            ("outer/memory.stat", "file 900\nanon 2000\nanon_thp 7\n"),
            ("outer/inner/memory.max", "max\n"),
            ("tight/memory.max", "100\n"),
            ("tight/memory.swap.max", "20\n"),
            ("memory/memory.limit_in_bytes", "700\n"),
            ("memory/memory.stat", "rss 1\ntotal_rss 100\n"),
        ] {
            std::fs::create_dir_all(root.path().join(file).parent().unwrap()).unwrap();
            std::fs::write(root.path().join(file), text).unwrap();
        }
        let free = |memberships: &str, swap: f64| free_in_groups(root.path(), memberships, swap);
        assert_eq!(free("0::/outer/inner\n", 0.0), Some(3000.0));
        assert_eq!(free("0::/tight\n", 50.0), Some(120.0));
        assert_eq!(free("5:cpu:/tight\n4:memory:/docker/gone\n", 0.0), Some(600.0));
        assert_eq!((free("0::/\n", 0.0), free("", 0.0)), (None, None));
    }

    #[test]
    fn a_limit_of_the_shell_counts() {
        let limits = "Max data size    unlimited  unlimited  bytes\nMax address space    300100000  unlimited  bytes\n";
        assert_eq!(free_under_ulimit(limits, "VmRSS:\t  10 kB\n"), Some(54_760.0));
        assert_eq!(free_under_ulimit("Max address space    unlimited  unlimited  bytes\n", ""), None);
    }
}
