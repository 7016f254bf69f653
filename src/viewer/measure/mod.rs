//! The frame benchmark: the real viewer, without a window, on a scripted flight through all layers.

mod filtering;
mod focus;
mod table;

use std::path::Path;
use std::time::{Duration, Instant};

use eframe::egui;
use serde_json::{Value, json};

pub use filtering::measure_filtering;
pub use focus::measure_focus;
pub use table::measure_table;

use super::Launch;
use super::app::App;
use super::document::{AnalysisEdit, Appearance, Dock, Document, Edit, SearchInput};
use super::files::Folders;
use crate::render::gpu::atlas::{self, Atlas};
use crate::render::gpu::offscreen;
use crate::source::Source;
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::wording::grouped;
use graphmaps_graph::{Error, NodeId, Result};
use graphmaps_map::metric::Metric;
use graphmaps_scene::scene::answer::Question;
use graphmaps_scene::scene::look::Mode;
use graphmaps_scene::scene::pick::Target;

const FRAME: Duration = Duration::from_micros(16_667);
const FRAMES_PER_DIVE: usize = 240;
const DIVES: usize = 4;

struct Pilot {
    context: egui::Context,
    app: App,
    atlas: Atlas,
    start: Instant,
    /// For the next frame.
    events: Vec<egui::Event>,
    /// The time of the slowest frame since this was last reset.
    longest_frame: f64,
}

impl Pilot {
    fn opening(path: &Path) -> Self {
        let context = egui::Context::default();
        let start = Instant::now();
        let launch = Launch { origin: Some(super::Origin::new(Source::File(path.to_owned()))), ..Launch::default() };
        let app = App::new(&context, None, launch, Folders::default());
        Self {
            app,
            atlas: Atlas::new(atlas::FIRST_SIDE, u32::MAX),
            context,
            start,
            events: Vec::new(),
            longest_frame: 0.0,
        }
    }

    /// Does all that the UI thread does before it turns to the GPU, and returns the time in milliseconds.
    fn frame(&mut self) -> f64 {
        let start = Instant::now();
        let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1280.0, 800.0));
        let input = egui::RawInput {
            screen_rect: Some(screen),
            time: Some(self.start.elapsed().as_secs_f64()),
            events: std::mem::take(&mut self.events),
            ..Default::default()
        };
        let mut output = self.context.run_ui(input, |ui| self.app.frame(ui));
        if let Some(document) = &self.app.document {
            self.atlas.place(&self.atlas.text_for_now(document.scene()), 1.0);
        }
        output.textures_delta.clear();
        self.context.tessellate(std::mem::take(&mut output.shapes), 1.0);
        let time = start.elapsed().as_secs_f64() * 1e3;
        self.longest_frame = self.longest_frame.max(time);
        time
    }

    /// The milliseconds until `holds`.
    fn until(&mut self, holds: impl Fn(&Document) -> bool) -> Result<f64> {
        let start = Instant::now();
        loop {
            self.frame();
            if let Some(notice) = self.app.notices.0.iter().find(|notice| notice.is_error) {
                return Err(Error::Request(notice.text.clone()));
            }
            if self.app.document.as_ref().is_some_and(&holds) {
                return Ok(start.elapsed().as_secs_f64() * 1e3);
            }
            // Frames without a pause would take a core from the work that they wait for.
            std::thread::sleep((start.elapsed() / 50).clamp(Duration::from_micros(200), FRAME));
        }
    }

    fn document(&mut self) -> &mut Document {
        self.app.document.as_mut().expect("the map has been opened")
    }

    /// Runs frames until the camera rests. Returns the longest frame since the last call.
    fn come_to_rest(&mut self) -> Result<f64> {
        self.until(|document| !document.is_working() && !document.navigator().is_moving())?;
        Ok(std::mem::take(&mut self.longest_frame))
    }

    /// Asks each question about `node`. Returns the longest wait for an answer, and the longest frame.
    fn ask_about(&mut self, node: u32) -> Result<[f64; 2]> {
        self.come_to_rest()?;
        let mut longest = [0.0; 2];
        for question in [Question::Why, Question::OnlyThrough, Question::Cycles] {
            self.document().apply(Edit::Ask { question: Some(question), nodes: vec![node] });
            let wait = self.until(|document| document.selector().reach().is_some())?;
            longest = [wait.max(longest[0]), self.come_to_rest()?.max(longest[1])];
        }
        Ok(longest)
    }

    /// Dives to nodes of the last layer and back at 60 frames a second. Returns the 99th percentile of the frame times.
    fn fly(&mut self, mut after_frame: impl FnMut(&Document)) -> Result<f64> {
        let map = self.document().map().clone();
        let places = &map.details()?.places;
        let mut times = Vec::new();
        for place in places.iter().step_by(places.len().div_ceil(DIVES).max(1)) {
            let opening = self.document().navigator().home();
            let depth = opening.showing(place.position, map.summary().last_layer()).scale / opening.scale;
            for frame in 0..FRAMES_PER_DIVE {
                let next = Instant::now() + FRAME;
                let share = 1.0 - (2.0 * frame as f64 / FRAMES_PER_DIVE as f64 - 1.0).abs();
                self.document().apply(Edit::Jump(opening.zoomed(
                    depth.powf(share),
                    opening.to_screen(place.position),
                    map.summary(),
                )));
                times.push(self.frame());
                after_frame(self.document());
                std::thread::sleep(next.saturating_duration_since(Instant::now()));
            }
        }
        Ok(quantile(times, 0.99))
    }
}

/// In megabytes, where the system tells it.
fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB"))?;
    Some(peak.parse::<u64>().ok()? / 1024)
}

/// For the graph or the map at `path`: the seconds from the start to the first view, and to the hits of a search that
/// is typed at once. For a map, also its memory, and the seconds that the whole graph takes to show, from afar and
/// close up.
pub fn measure_opening(path: &Path) -> Result<Value> {
    let mut pilot = Pilot::opening(path);
    let since_start = |pilot: &mut Pilot, holds: fn(&Document) -> bool| {
        pilot.until(holds).map(|_| pilot.start.elapsed().as_secs_f64())
    };
    let first_view = since_start(&mut pilot, |document| !document.stage().is_loading())?;
    pilot.document().apply(Edit::Search(SearchInput { query: "1234".to_owned(), is_active: true }));
    let search = since_start(&mut pilot, |document| document.finder().hits().current().is_some())?;
    if !graphmaps_map::Map::is_at(path) {
        return Ok(json!({ "first_view": first_view, "search": search }));
    }
    pilot.document().apply(Edit::EndSearch);
    pilot.fly(|_| {})?;
    let megabytes = peak_memory();

    let appearance = Appearance { mode: Mode::Whole(Metric::Length), ..pilot.document().appearance().clone() };
    pilot.document().apply(Edit::from(appearance));
    let whole = pilot.until(|document| document.stage().look().mode.is_whole() && !document.is_working())? / 1e3;
    let close = pilot.document().camera().with_zoom(64.0);
    pilot.document().apply(Edit::Jump(close));
    let whole_close = pilot.until(|document| !document.is_working())? / 1e3;
    Ok(json!({
        "first_view": first_view,
        "search": search,
        "megabytes": megabytes,
        "whole": whole,
        "whole_close": whole_close,
        "megabytes_with_whole": peak_memory(),
    }))
}

/// The figures for the map at `path`, as the cells of a table's row.
pub fn measure(path: &Path) -> Result<Value> {
    let mut pilot = Pilot::opening(path);
    pilot.until(|document| !document.stage().is_loading())?;
    let first_frame = pilot.start.elapsed().as_secs_f64() * 1e3;
    let ready = first_frame + pilot.until(|document| !document.is_working())?;
    let plain = pilot.fly(|_| {})?;
    let peak = peak_memory();

    let map = pilot.document().map().clone();
    let details = map.details()?;
    let hub = details.graph.nodes().max_by_key(|node| details.incidence.edges_at(node.0).len()).unwrap_or(NodeId(0));
    let query = details.graph.label(hub).chars().take(3).collect();
    pilot.document().apply(Edit::Search(SearchInput { query, is_active: false }));
    let search = pilot.until(|document| document.finder().hits().current().is_some())?;
    pilot.document().apply(Edit::EndSearch);
    pilot.document().apply(Edit::Choose { target: Target::Node(hub.0), adds: false });
    let selection = pilot.until(|document| document.selector().reach().is_some())?;
    let with_hub = pilot.fly(|_| {})?;
    pilot.document().apply(Edit::ClearSelection);

    let metrics = [Metric::Links, Metric::Nodes, Metric::Length, Metric::InLinks];
    for (metric, dock) in metrics.into_iter().zip(Dock::ALL) {
        pilot.document().apply(Edit::Analysis(AnalysisEdit::AddView(metric, dock)));
    }
    pilot.until(|document| document.analysis().views().iter().all(|view| view.histogram.is_some()))?;
    let with_views = pilot.fly(|_| {})?;
    while let Some(id) = pilot.document().analysis().views().first().map(|view| view.id) {
        pilot.document().apply(Edit::Analysis(AnalysisEdit::Remove(id)));
    }

    let mut renderer = offscreen::renderer()?;
    let mut drawn = Vec::new();
    pilot.fly(|document| {
        let start = Instant::now();
        drawn.extend(renderer.picture(document.scene(), 1.0).map(|_| start.elapsed().as_secs_f64() * 1e3));
    })?;
    let answering = pilot.ask_about(hub.0)?;
    let time = |milliseconds: f64| format!("{milliseconds:.1} ms");
    let with_frame = |[wait, frame]: [f64; 2]| format!("{} ({})", time(wait), time(frame));
    Ok(json!({
        "Nodes": grouped(map.summary().nodes),
        "First frame": time(first_frame),
        "Ready to search": time(ready),
        "Frame, p99": time(plain),
        "With four views": time(with_views),
        "With the hub selected": format!("{} ({} edges)", time(with_hub), grouped(details.incidence.edges_at(hub.0).len())),
        "Search": time(search),
        "Selection": time(selection),
        "Memory": peak.map(|megabytes| format!("{megabytes} MB")),
        "Drawing, median": time(quantile(drawn, 0.5)),
        "Slowest answer (longest frame)": with_frame(answering),
    }))
}
