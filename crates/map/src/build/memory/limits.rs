//! How much memory the system, a container and the shell leave to this process.

use std::fs::read_to_string;
use std::path::Path;

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// In bytes.
pub struct Limit {
    /// Such as "the system has".
    pub who_leaves: &'static str,
    /// What is probably left now.
    pub free: f64,
    /// What could be had at best, if all others gave way.
    pub most: f64,
    /// Whether the user has set it for graphmaps.
    pub is_chosen: bool,
}

impl Limit {
    fn new(who_leaves: &'static str, free: f64, most: f64) -> Self {
        Self { who_leaves, free, most, is_chosen: false }
    }
}

pub fn of_system() -> Vec<Limit> {
    let memory = RefreshKind::nothing().with_memory(MemoryRefreshKind::everything());
    let Ok(system) = System::new_with_specifics(memory) else { return Vec::new() };
    let text = |path: &str| read_to_string(path).unwrap_or_default();
    let swap = system.free_swap() as f64;
    // macOS makes room by compressing, so what it calls free says little.
    let free = if cfg!(target_os = "macos") { system.total_memory() } else { system.available_memory() } as f64;
    let free = free + swap + zfs_cache(&text("/proc/spl/kstat/zfs/arcstats")).unwrap_or(0.0);
    // Windows and macOS grow their swap files as they need them.
    let most =
        if cfg!(target_os = "linux") { (system.total_memory() + system.total_swap()) as f64 } else { f64::INFINITY };
    let limits = [
        (system.total_memory() > 0).then(|| Limit::new("the system has", free, most)),
        of_control_groups(Path::new("/sys/fs/cgroup"), &text("/proc/self/cgroup"), swap),
        of_the_shell(&text("/proc/self/limits"), &text("/proc/self/status")),
    ];
    limits.into_iter().flatten().collect()
}

/// Linux counts the cache of ZFS as used, but it gives way down to a least size.
fn zfs_cache(statistics: &str) -> Option<f64> {
    let value = |name: &str| {
        let line = statistics.lines().find(|line| line.split_whitespace().next() == Some(name))?;
        line.split_whitespace().last()?.parse::<f64>().ok()
    };
    Some((value("size")? - value("c_min")?).max(0.0))
}

/// The number that follows `name` at the start of a line.
fn number_after(name: &str, text: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// The least that Linux's control groups under `root` leave, of those that `memberships` lists and those above them.
/// The system has so much `swap` free.
fn of_control_groups(root: &Path, memberships: &str, swap: f64) -> Option<Limit> {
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
            limits.extend(
                number(limit, "")
                    .map(|limit| Limit::new("the container allows", limit + swap - used.unwrap_or(0.0), limit + swap)),
            );
        }
    }
    limits.into_iter().min_by(|a, b| a.free.total_cmp(&b.free))
}

/// For a process with these `limits` and this `status`.
fn of_the_shell(limits: &str, status: &str) -> Option<Limit> {
    /// These limits also count the program, its stacks, and memory that is set aside and never written.
    /// So they are of use only past so many bytes, and then by about this share.
    const TAKEN: f64 = 2.5e8;
    const OF_USE: f64 = 0.7;
    let limit = ["Max address space", "Max data size"].into_iter().filter_map(|name| number_after(name, limits));
    let limit = limit.min_by(f64::total_cmp)?;
    let used = 1024.0 * number_after("RssAnon:", status).unwrap_or(0.0);
    Some(Limit::new("`ulimit` allows", OF_USE * (limit - TAKEN) - used, limit - used))
}

#[cfg(test)]
mod tests {
    use super::*;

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
        let free =
            |memberships: &str, swap: f64| of_control_groups(root.path(), memberships, swap).map(|limit| limit.free);
        assert_eq!(free("0::/outer/inner\n", 0.0), Some(3000.0));
        assert_eq!(free("0::/tight\n", 50.0), Some(120.0));
        assert_eq!(free("5:cpu:/tight\n4:memory:/docker/gone\n", 0.0), Some(600.0));
        assert_eq!((free("0::/\n", 0.0), free("", 0.0)), (None, None));
    }

    #[test]
    fn a_limit_of_the_shell_counts() {
        let limits = "Max data size    unlimited  unlimited  bytes\nMax address space    250100000  unlimited  bytes\n";
        let limit = of_the_shell(limits, "RssAnon:\t  10 kB\n").unwrap();
        assert_eq!((limit.free.round(), limit.most), (59_760.0, 250_089_760.0));
        assert!(of_the_shell("Max address space    unlimited  unlimited  bytes\n", "").is_none());
    }

    #[test]
    fn the_cache_of_zfs_counts_as_free() {
        let statistics = "name   type data\nc_min  4    1000\ndata_size 4 7\nsize   4    9000\n";
        assert_eq!((zfs_cache(statistics), zfs_cache("")), (Some(8000.0), None));
    }
}
