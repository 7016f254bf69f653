//! Saved metric views, with their marks.

use serde::{Deserialize, Serialize};

use crate::viewer::document::{Dock, MetricView, ViewSettings};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::content::Units;
use graphmaps_scene::scene::metrics::histogram::{Aggregate, Binning};
use graphmaps_scene::scene::metrics::marks::BrushMark;

/// In pixels, and beyond what the window can set. Greater values in an edited file would only cost time.
const WIDEST_FILTER: f64 = 1000.0;
const LARGEST_VIEW: f32 = 4000.0;

#[derive(Serialize, Deserialize)]
pub struct SavedView {
    metric: String,
    side: Dock,
    aggregate: Aggregate,
    width: f64,
    size: f32,
    paused: bool,
    mark: Option<SavedMark>,
}

#[derive(Serialize, Deserialize)]
struct SavedMark {
    viewport: [f64; 4],
    bins: u16,
    range: Option<[f64; 2]>,
    threshold: Option<f64>,
}

fn converted(rect: Rect, convert: impl Fn(Point) -> Point) -> Rect {
    Rect::new(convert(rect.min), convert(rect.max))
}

impl SavedView {
    pub fn of(view: &MetricView, units: Units) -> Self {
        let mark = view.mark.map(|BrushMark { binning, range, threshold }| SavedMark {
            viewport: converted(binning.viewport, |p| units.to_map(p)).array(),
            bins: binning.bins as u16,
            range,
            threshold,
        });
        let ViewSettings { dock, aggregate, width, is_paused } = view.settings;
        Self { metric: view.metric.to_string(), side: dock, aggregate, width, size: view.size, paused: is_paused, mark }
    }

    pub fn restored(&self, units: Units) -> Result<MetricView, String> {
        let aggregate = self.aggregate;
        let width = self.width.clamp(1.0, WIDEST_FILTER);
        let is_vertical = self.side.is_vertical();
        let mark = self.mark.as_ref().map(|&SavedMark { viewport, bins, range, threshold }| {
            let viewport = converted(Rect::from_array(viewport), |p| units.to_world(p));
            BrushMark {
                binning: Binning { viewport, is_vertical, bins: bins.max(1).into(), width, aggregate },
                range,
                threshold,
            }
        });
        Ok(MetricView {
            settings: ViewSettings { dock: self.side, aggregate, width, is_paused: self.paused },
            size: self.size.clamp(1.0, LARGEST_VIEW),
            mark,
            ..MetricView::new(self.metric.parse()?, self.side)
        })
    }
}
