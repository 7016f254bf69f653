//! What the fuzzer does with a saved analysis.

use std::path::Path;
use std::sync::Arc;

use eframe::egui;

use super::document::Document;
use super::files::gmview::SavedAnalysis;
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Point;
use graphmaps_map::Map;
use graphmaps_scene::scene::opening::Opening;
use graphmaps_scene::scene::theme::Theme;

/// Restores the analysis in `input` on `map`, whichever file it names, and does all the work that it calls for.
///
/// # Errors
/// If the input is refused.
pub fn restore_analysis(input: &[u8], map: Map) -> Result<()> {
    let (saved, origin) = SavedAnalysis::parse(input, Path::new("input"))?;
    let saved_state = saved.resolve(&map, &origin.filter, "input", &mut Vec::new())?;
    let context = egui::Context::default();
    let opening = Opening::read(&map)?;
    let mut document = Document::new(&context, Arc::new(map), opening, origin, Theme::Light);
    document.restore(saved_state);
    loop {
        document.update(&context, Theme::Light)?;
        document.advance(0.0, Point::new(200.0, 150.0));
        document.compose(1.0, 1.0);
        if !document.is_working() {
            return Ok(());
        }
        std::thread::yield_now();
    }
}
