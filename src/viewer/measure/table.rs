//! The table benchmark: sorting, scrolling and styling.

use std::path::Path;
use std::sync::Arc;

use eframe::egui;
use serde_json::{Map as Row, Value, json};

use super::Pilot;
use crate::viewer::document::{Edit, Sort, TableSettings};
use graphmaps_graph::Result;
use graphmaps_graph::analysis::metrics::NodeMetric;
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::wording::grouped;
use graphmaps_map::metric::Metric;
use graphmaps_map::table::{Field, RowKind};
use graphmaps_scene::scene::legend::Channel;

/// The wheel turns for so many frames, by so many pixels in each, over this place of the table.
const FRAMES: usize = 600;
const PIXELS_PER_FRAME: f32 = 400_000.0;
const POINTER: egui::Pos2 = egui::pos2(640.0, 720.0);

impl Pilot {
    /// The milliseconds until the rows are in that order.
    fn sort(&mut self, field: Field) -> Result<f64> {
        let mut settings = self.document().table().settings().clone();
        settings.sorts[settings.kind as usize] = Some(Sort { field, is_descending: true });
        self.document().apply(Edit::Table(settings));
        self.until(|document| !document.table().is_sorting())
    }

    /// Returns the 99th percentile of the frame times.
    fn scroll(&mut self) -> f64 {
        let mut times = Vec::new();
        let delta = egui::vec2(0.0, -PIXELS_PER_FRAME);
        for _ in 0..FRAMES {
            let wheel = egui::Event::MouseWheel {
                unit: egui::MouseWheelUnit::Point,
                delta,
                phase: egui::TouchPhase::Move,
                source: egui::MouseWheelSource::Trackpad,
                modifiers: egui::Modifiers::NONE,
            };
            self.events = vec![egui::Event::PointerMoved(POINTER), wheel];
            times.push(self.frame());
        }
        quantile(times, 0.99)
    }
}

/// For the map at `path`, a row of figures for its nodes and one for its edges.
pub fn measure_table(path: &Path) -> Result<Value> {
    let mut pilot = Pilot::opening(path);
    pilot.come_to_rest()?;
    let degree = Field::Metric(Metric::Graph(NodeMetric::Degree));
    let length = Field::Metric(Metric::Length);
    let mut rows = Vec::new();
    for (kind, text, number, channel) in [
        (RowKind::Nodes, Field::Id, degree, Channel::NodeSize),
        (RowKind::Edges, Field::Target, length, Channel::EdgeColor),
    ] {
        let mut settings = TableSettings { is_open: true, kind, ..TableSettings::default() };
        settings.added[kind as usize].push(number.clone());
        pilot.document().apply(Edit::Table(settings));
        let opening = pilot.until(|document| !document.table().is_working())?;
        pilot.come_to_rest()?;
        let sorts = [pilot.sort(text)?, pilot.sort(number.clone())?];
        let scrolling = pilot.scroll();
        let longest_frame = pilot.come_to_rest()?;

        let before = pilot.document().map().clone();
        let plain = pilot.document().appearance().clone();
        pilot.document().apply(Edit::from(plain.clone().with_field(channel, Some(number), &before)));
        let styling =
            pilot.until(|document| !Arc::ptr_eq(document.map(), &before) && !document.stage().is_loading())?;
        pilot.document().apply(Edit::from(plain));
        pilot.come_to_rest()?;
        rows.push(Row::from_iter([
            ("rows".to_owned(), json!(format!("{} {}s", grouped(kind.count(before.graph()?)), kind.noun()))),
            ("opening".to_owned(), json!(opening)),
            ("sorts".to_owned(), json!(sorts)),
            ("scrolling".to_owned(), json!(scrolling)),
            ("longest_frame".to_owned(), json!(longest_frame)),
            ("styling".to_owned(), json!(styling)),
        ]));
    }
    Ok(rows.into())
}
