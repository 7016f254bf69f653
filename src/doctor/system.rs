//! The program and the machine, as a bug report needs them. Nothing here names the user or the host.

use serde_json::json;
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

use super::Finding;
use graphmaps_graph::wording::counted;
use graphmaps_map::build::memory;

pub fn describe() -> Vec<Finding> {
    let wanted =
        RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()).with_memory(MemoryRefreshKind::everything());
    let system = System::new_with_specifics(wanted).ok();
    let mut findings = vec![program(), operating_system(), processor(system.as_ref())];
    findings.extend(system.as_ref().map(free_memory));
    findings.extend(settings());
    findings
}

fn program() -> Finding {
    let version = env!("CARGO_PKG_VERSION");
    let package = if crate::program::MODULE.get().is_some() { ", from the Python package" } else { "" };
    let finding =
        Finding::ok("program", format!("graphmaps {version}{package}")).with_facts(json!({"version": version}));
    if cfg!(debug_assertions) {
        finding.noting("This is a debug build, and slow. Build with --release.")
    } else {
        finding
    }
}

fn operating_system() -> Finding {
    let name = System::long_os_version().unwrap_or_else(|_| std::env::consts::OS.to_owned());
    let kernel = System::kernel_version().map(|version| format!(", kernel {version}")).unwrap_or_default();
    Finding::ok("system", format!("{name}{kernel}, {}", std::env::consts::ARCH))
}

fn processor(system: Option<&System>) -> Finding {
    let brand = system.and_then(|system| system.cpus().first()).map(|cpu| cpu.brand().trim());
    let threads = rayon::current_num_threads();
    let text =
        format!("{}, {}", brand.filter(|brand| !brand.is_empty()).unwrap_or("unknown"), counted(threads, "thread"));
    Finding::ok("processor", text).with_facts(json!({"threads": threads}))
}

fn free_memory(system: &System) -> Finding {
    let total = system.total_memory() as f64;
    let free = memory::free().unwrap_or(total);
    let text = format!("{:.1} GB, and a build can have {:.1} GB", total / memory::GIGABYTE, free / memory::GIGABYTE);
    Finding::ok("memory", text).with_facts(json!({"bytes": total as u64, "free_bytes": free as u64}))
}

/// The variables that change which driver is used, or what a build may take.
fn settings() -> Option<Finding> {
    const STARTS: [&str; 7] = ["GRAPHMAPS_", "WGPU_", "VK_", "MESA_", "LIBGL_", "RAYON_", "WINIT_"];
    let all = std::env::vars_os().map(|(name, value)| format!("{}={}", name.display(), value.display()));
    let mut set: Vec<String> = all.filter(|setting| STARTS.iter().any(|start| setting.starts_with(start))).collect();
    set.sort();
    (!set.is_empty()).then(|| Finding::ok("settings", set.join(" ")))
}
