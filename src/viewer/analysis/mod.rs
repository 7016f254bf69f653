//! The metric views of a document, their marks, and the work behind them.

pub mod file;

use std::sync::Arc;

use eframe::egui;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::highlighter::Highlighter;
use super::jobs::{Derived, Same};
use crate::analysis::metrics::Values;
use crate::geometry::Point;
use crate::map::NODE_RADIUS;
use crate::scene::camera::Camera;
use crate::scene::highlight::Reach;
use crate::scene::metrics::Metric;
use crate::scene::metrics::histogram::{Aggregate, Binning};
use crate::scene::metrics::marks::{self, Filter, Mark};
use crate::{Map, Progress, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Top,
    Bottom,
    Left,
    Right,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Top, Self::Bottom, Self::Left, Self::Right];

    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }
}

pub struct View {
    /// Stays the same while the view is moved.
    pub id: u64,
    pub metric: Metric,
    pub side: Side,
    pub aggregate: Aggregate,
    /// Of the box filter, in pixels.
    pub width: f64,
    /// From the map's border outward, in pixels.
    pub size: f32,
    pub is_paused: bool,
    pub mark: Option<Mark>,
    /// The last that was worked out. It lags a moving map by a little.
    pub histogram: Option<Arc<Histogram>>,
}

impl View {
    pub fn new(metric: Metric, side: Side) -> Self {
        static NEXT_ID: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
        let counts = matches!(
            metric,
            Metric::Nodes | Metric::Links | Metric::InLinks | Metric::OutLinks | Metric::Crossings | Metric::Coverage
        );
        Self {
            id: NEXT_ID.fetch_add(1, std::sync::atomic::Ordering::Relaxed),
            aggregate: if counts { Aggregate::Sum } else { Aggregate::Mean },
            metric,
            side,
            width: 2.0 * NODE_RADIUS,
            size: if side.is_vertical() { 110.0 } else { 80.0 },
            is_paused: false,
            mark: None,
            histogram: None,
        }
    }

    pub fn binning(&self, camera: &Camera) -> Binning {
        let (Point { x, y }, is_vertical) = (camera.size, self.side.is_vertical());
        let bins = (if is_vertical { y } else { x }.round() as usize).max(1);
        Binning { viewport: camera.viewport(), is_vertical, bins, width: self.width, aggregate: self.aggregate }
    }
}

pub struct Histogram {
    pub binning: Binning,
    pub all: Vec<f64>,
    /// Of what is selected or marked. Empty if nothing is.
    pub part: Vec<f64>,
}

type Wish = (u64, Metric, Same<Values>, Binning);
/// For the views that run, with the part to show in them.
type Wishes = (Vec<Wish>, Option<Same<Reach>>);
type Marks = (Vec<(Metric, Same<Values>, Mark)>, Filter);

#[derive(Default)]
pub struct Analysis {
    /// On each side, the outermost comes first.
    pub views: Vec<View>,
    pub filter: Filter,
    pub marked: Highlighter<Marks>,
    values: FxHashMap<Metric, Derived<(), Arc<Values>>>,
    /// All views share one job, which leaves the other cores to the window.
    histograms: Derived<Wishes, Vec<(u64, Arc<Histogram>)>>,
}

impl Analysis {
    pub fn values(&self, metric: &Metric) -> Option<&Derived<(), Arc<Values>>> {
        self.values.get(metric)
    }

    pub fn has_marks(&self) -> bool {
        self.views.iter().any(|view| view.mark.is_some())
    }

    /// Starts and collects the work that the views call for. `selected` shows in them, or else what is marked.
    pub fn update(
        &mut self,
        context: &egui::Context,
        map: &Arc<Map>,
        camera: &Camera,
        selected: Option<&Arc<Reach>>,
        is_whole: bool,
    ) -> Result<()> {
        // Finished values are kept for later views. Unfinished ones are cancelled with their last view.
        self.values.retain(|metric, values| {
            values.current().is_some() || self.views.iter().any(|view| view.metric == *metric)
        });
        for View { metric, .. } in &self.views {
            self.values.entry(metric.clone()).or_default().follow(context, Some(&()), |()| {
                let (map, metric) = (map.clone(), metric.clone());
                move |progress: &Progress| metric.compute(&map, progress).map(Arc::new)
            })?;
        }
        let values = |view: &View| self.values.get(&view.metric)?.current().cloned().map(Same);
        let marks: Vec<_> =
            self.views.iter().filter_map(|view| Some((view.metric.clone(), values(view)?, view.mark?))).collect();
        let marks = (!marks.is_empty()).then_some((marks, Filter { hides_rest: false, ..self.filter }));
        self.marked.follow(context, map, marks.as_ref(), is_whole, |(marks, filter), details| {
            let members = marks
                .iter()
                .map(|(metric, values, mark)| (metric.is_of_edges(), mark.members(metric, &values.0.values, details)));
            marks::combine(&members.collect::<Vec<_>>(), *filter, details)
        })?;

        let running = self.views.iter().filter(|view| !view.is_paused);
        let wishes: Vec<Wish> = running
            .filter_map(|view| Some((view.id, view.metric.clone(), values(view)?, view.binning(camera))))
            .collect();
        let key = (!wishes.is_empty()).then(|| (wishes, selected.or(self.marked.reach()).cloned().map(Same)));
        self.histograms.follow_in_turn(context, key.as_ref(), |(wishes, part)| {
            let map = map.clone();
            move |_: &Progress| {
                wishes.iter().map(|wish| Ok((wish.0, Arc::new(histogram(wish, part.as_ref(), &map)?)))).collect()
            }
        })?;
        for (id, histogram) in self.histograms.latest().into_iter().flat_map(|(_, histograms)| histograms) {
            self.views
                .iter_mut()
                .filter(|view| view.id == *id && !view.is_paused)
                .for_each(|view| view.histogram = Some(histogram.clone()));
        }
        Ok(())
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.values.values().any(Derived::is_working) || self.marked.is_working() || self.histograms.is_working()
    }
}

fn histogram((_, metric, Same(values), binning): &Wish, part: Option<&Same<Reach>>, map: &Map) -> Result<Histogram> {
    let (details, values) = (map.details()?, &values.values);
    let of_part = |Same(reach): &Same<Reach>| match metric.is_of_edges() {
        true => binning.histogram(binning.elements(metric, values, details, reach.edges.keys().copied())),
        false => binning.histogram(binning.elements(metric, values, details, reach.nodes.iter().copied())),
    };
    let all = binning.histogram(binning.elements(metric, values, details, 0..values.len() as u32));
    Ok(Histogram { binning: *binning, all, part: part.map(of_part).unwrap_or_default() })
}
