//! One histogram at a side of the map.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use serde::{Deserialize, Serialize};

use graphmaps_map::map::NODE_RADIUS;
use graphmaps_map::metric::Metric;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::metrics::histogram::{Aggregate, Binning};
use graphmaps_scene::scene::metrics::marks::BrushMark;

/// The size of a new view, in pixels. One at the left or right needs room for its title.
const FIRST_HEIGHT: f32 = 80.0;
const FIRST_WIDTH: f32 = 110.0;

/// The side of the map at which a view lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dock {
    Top,
    Bottom,
    Left,
    Right,
}

impl Dock {
    pub const ALL: [Self; 4] = [Self::Top, Self::Bottom, Self::Left, Self::Right];

    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }
}

/// Stays the same while a view is moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ViewId(u64);

/// What a view's menu sets.
#[derive(Clone, Copy, PartialEq)]
pub struct ViewSettings {
    pub dock: Dock,
    pub aggregate: Aggregate,
    /// Of the box filter, in pixels.
    pub width: f64,
    pub is_paused: bool,
}

pub struct MetricView {
    pub id: ViewId,
    pub metric: Metric,
    pub settings: ViewSettings,
    /// From the map's border outward, in pixels.
    pub size: f32,
    pub mark: Option<BrushMark>,
    /// The last that was worked out. It lags a moving map by a little.
    pub histogram: Option<Arc<Histogram>>,
}

pub struct Histogram {
    pub binning: Binning,
    pub all: Vec<f64>,
    /// Of what is selected or marked. Empty if nothing is.
    pub part: Vec<f64>,
}

impl MetricView {
    pub fn new(metric: Metric, dock: Dock) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let counts = matches!(
            metric,
            Metric::Nodes | Metric::Links | Metric::InLinks | Metric::OutLinks | Metric::Crossings | Metric::Coverage
        );
        let aggregate = if counts { Aggregate::Sum } else { Aggregate::Mean };
        Self {
            id: ViewId(NEXT_ID.fetch_add(1, Ordering::Relaxed)),
            metric,
            settings: ViewSettings { dock, aggregate, width: 2.0 * NODE_RADIUS, is_paused: false },
            size: if dock.is_vertical() { FIRST_WIDTH } else { FIRST_HEIGHT },
            mark: None,
            histogram: None,
        }
    }

    /// One bin for each pixel of the view.
    pub fn binning(&self, camera: &Camera) -> Binning {
        let ViewSettings { dock, aggregate, width, .. } = self.settings;
        let length = if dock.is_vertical() { camera.size.y } else { camera.size.x };
        let bins = (length.round() as usize).max(1);
        Binning { viewport: camera.viewport(), is_vertical: dock.is_vertical(), bins, width, aggregate }
    }

    /// This view's mark, or an empty one, carried over to the viewport that `binning` is of.
    pub fn mark_in(&self, binning: Binning) -> BrushMark {
        let carried = |mark: BrushMark| Some(mark.range?.map(|offset| binning.offset(mark.binning.point_at(offset))));
        BrushMark { binning, range: self.mark.and_then(carried), threshold: self.mark.and_then(|mark| mark.threshold) }
    }

    pub(super) fn set(&mut self, new: ViewSettings) {
        let old = std::mem::replace(&mut self.settings, new);
        // A threshold means nothing for other values, nor a range on another axis.
        if (old.dock, old.aggregate, old.width) != (new.dock, new.aggregate, new.width) {
            self.mark = None;
        }
        if old.dock.is_vertical() != new.dock.is_vertical() {
            self.histogram = None;
        }
    }
}
