//! The adapter, the window, and the time of a frame.

use std::path::Path;
use std::time::Instant;

use serde_json::json;

use super::{Finding, Report, pictures};
use crate::render::gpu::Renderer;
use crate::render::gpu::offscreen::{self, DRIVER_ADVICE};
use crate::viewer::{self, DISPLAY_ADVICE};
use crate::{BuildOptions, Map, Progress, ReadOptions, RenderOptions, Result, Source};
use graphmaps_graph::analysis::quantile;

/// A frame at 30 a second, in milliseconds. With longer ones, the map is seen to lag.
const SMOOTH_FRAME: f64 = 33.0;

pub fn examine(folder: Option<&Path>, report: &mut Report<'_>) -> Result<()> {
    let Some(adapter) = offscreen::adapter() else {
        return report(Finding::ok("adapter", "none was found").failing(DRIVER_ADVICE));
    };
    report(describe(&adapter.get_info()))?;
    let mut renderer = match offscreen::renderer_on(&adapter) {
        Ok(renderer) => renderer,
        Err(cause) => return report(Finding::ok("device", cause.to_string()).failing(DRIVER_ADVICE)),
    };
    report(pictures::compare(&mut renderer, folder)?)?;
    report(frames(&mut renderer)?)?;
    report(window())
}

fn describe(adapter: &wgpu::AdapterInfo) -> Finding {
    let is_software = adapter.device_type == wgpu::DeviceType::Cpu;
    let kind = match adapter.device_type {
        wgpu::DeviceType::Cpu => ", in software",
        wgpu::DeviceType::IntegratedGpu => ", integrated",
        wgpu::DeviceType::DiscreteGpu => ", discrete",
        wgpu::DeviceType::VirtualGpu => ", virtual",
        wgpu::DeviceType::Other => "",
    };
    let driver = format!("{} {}", adapter.driver, adapter.driver_info).trim().to_owned();
    let text = format!("{}{kind}, through {:?}; driver {driver}", adapter.name, adapter.backend);
    let finding = Finding::ok("adapter", text).with_facts(json!({
        "adapter": adapter.name,
        "backend": adapter.backend.to_string(),
        "driver": driver,
        "is_software": is_software,
    }));
    if is_software {
        return finding.noting("All works, but slowly. If this machine has a GPU, install its maker's driver.");
    }
    finding
}

/// Draws a flight to the example's top node, with that selected for the second half.
fn frames(renderer: &mut Renderer) -> Result<Finding> {
    const FRAMES: i32 = 40;
    const ZOOM_PER_FRAME: f64 = 1.07;
    let progress = &Progress::default();
    let example = Source::named("example:").load(&ReadOptions::default(), progress)?;
    let map = Map::build(example.graph()?, &BuildOptions::default(), progress)?;
    let top_node = map.render(&RenderOptions::default(), progress)?.nodes.first().map(|shown| shown.node);
    let mut times = Vec::new();
    for frame in 0..=FRAMES {
        let select = top_node.filter(|_| 2 * frame > FRAMES).into_iter().collect();
        let options =
            RenderOptions { zoom: Some(ZOOM_PER_FRAME.powi(frame)), focus: top_node, select, ..Default::default() };
        let picture = map.render(&options, progress)?;
        let start = Instant::now();
        if let Err(error) = renderer.draw_and_wait(&picture.scene) {
            return Ok(Finding::ok("frames", error.to_string()).failing(pictures::ADVICE));
        }
        // The first sets up what the others reuse.
        times.extend((frame > 0).then(|| start.elapsed().as_secs_f64() * 1e3));
    }
    let [median, slowest] = [0.5, 1.0].map(|share| quantile(times.clone(), share));
    let [width, height] = RenderOptions::default().size;
    let text = format!("{median:.1} ms at the median and {slowest:.1} ms at most, to draw {width} by {height} pixels");
    let finding = Finding::ok("frames", text).with_facts(json!({"median_ms": median, "slowest_ms": slowest}));
    Ok(if median > SMOOTH_FRAME { finding.noting("The map will lag. A smaller window helps.") } else { finding })
}

fn window() -> Finding {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let display = match (is_set("WAYLAND_DISPLAY"), is_set("DISPLAY")) {
        _ if cfg!(any(windows, target_os = "macos")) => "",
        (true, _) => " under Wayland",
        (_, true) => " under X11",
        _ => {
            let advice = "The viewer needs DISPLAY or WAYLAND_DISPLAY. All commands work without.";
            return Finding::ok("window", "not tried, as there is no display").noting(advice);
        }
    };
    match viewer::try_window() {
        Ok(adapter) => Finding::ok("window", format!("opens{display}, and is drawn by {adapter}")),
        Err(cause) => Finding::ok("window", format!("does not open{display}: {cause}")).failing(DISPLAY_ADVICE),
    }
}
