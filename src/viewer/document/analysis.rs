//! The metric views of a document, their marks, and the work behind them.

use std::sync::Arc;

use eframe::egui;
use rustc_hash::FxHashMap;

use super::highlighter::Highlighter;
use super::metric_view::{Dock, Histogram, MetricView, ViewId, ViewSettings};
use crate::viewer::jobs::{Derived, Same};
use graphmaps_graph::analysis::values::Values;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::Details;
use graphmaps_map::metric::Metric;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::highlight::Reach;
use graphmaps_scene::scene::metrics::histogram::Binning;
use graphmaps_scene::scene::metrics::marks::{self, BrushMark, MarkFilter};

pub enum AnalysisEdit {
    AddView(Metric, Dock),
    Set(ViewId, ViewSettings),
    Resize(ViewId, f32),
    MoveInward(ViewId),
    MoveOutward(ViewId),
    Remove(ViewId),
    Mark(ViewId, Option<BrushMark>),
    ClearMarks,
    MarkFilter(MarkFilter),
}

#[derive(Default)]
pub struct Analysis {
    views: Vec<MetricView>,
    filter: MarkFilter,
    marked: Highlighter<MarksWanted>,
    values: FxHashMap<Metric, Derived<(), Arc<Values>>>,
    /// All views share one job, which leaves the other cores to the window.
    histograms: Derived<HistogramsWanted, Vec<(ViewId, Arc<Histogram>)>>,
}

impl Analysis {
    pub(super) fn new(views: Vec<MetricView>, filter: MarkFilter) -> Self {
        Self { views, filter, ..Self::default() }
    }

    /// At each dock, the outermost comes first.
    pub fn views(&self) -> &[MetricView] {
        &self.views
    }

    pub fn filter(&self) -> MarkFilter {
        self.filter
    }

    pub fn marked(&self) -> &Highlighter<MarksWanted> {
        &self.marked
    }

    pub fn values(&self, metric: &Metric) -> Option<&Derived<(), Arc<Values>>> {
        self.values.get(metric)
    }

    pub fn mark_count(&self) -> usize {
        self.views.iter().filter(|view| view.mark.is_some()).count()
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.values.values().any(Derived::is_working) || self.marked.is_working() || self.histograms.is_working()
    }

    pub(super) fn apply(&mut self, edit: AnalysisEdit) {
        match edit {
            AnalysisEdit::AddView(metric, dock) => self.views.insert(0, MetricView::new(metric, dock)),
            AnalysisEdit::Set(id, settings) => self.change(id, |view| view.set(settings)),
            AnalysisEdit::Resize(id, size) => self.change(id, |view| view.size = size),
            AnalysisEdit::Mark(id, mark) => self.change(id, |view| view.mark = mark),
            AnalysisEdit::MoveInward(id) => swap_with_next_at_its_dock(self.views.iter_mut(), id),
            AnalysisEdit::MoveOutward(id) => swap_with_next_at_its_dock(self.views.iter_mut().rev(), id),
            AnalysisEdit::Remove(id) => self.views.retain(|view| view.id != id),
            AnalysisEdit::ClearMarks => {
                for view in &mut self.views {
                    view.mark = None;
                }
            }
            AnalysisEdit::MarkFilter(filter) => self.filter = filter,
        }
    }

    /// A view that has been turned since keeps no mark.
    pub(super) fn restore_marks(&mut self, marks: &[(ViewId, BrushMark)], filter: MarkFilter) {
        for view in &mut self.views {
            let mark = marks.iter().find(|(id, _)| *id == view.id).map(|&(_, mark)| mark);
            view.mark = mark.filter(|mark| mark.binning.is_vertical == view.settings.dock.is_vertical());
        }
        self.filter = filter;
    }

    fn change(&mut self, id: ViewId, change: impl FnOnce(&mut MetricView)) {
        if let Some(view) = self.views.iter_mut().find(|view| view.id == id) {
            change(view);
        }
    }

    /// Marks and histograms follow the values.
    pub(super) fn renew(&mut self) {
        self.values.retain(|metric, _| self.views.iter().any(|view| view.metric == *metric));
        for values in self.values.values_mut() {
            values.renew();
        }
    }

    /// Starts and collects the work that the views call for. `selected` shows in them, or else what is marked.
    pub(super) fn update(
        &mut self,
        context: &egui::Context,
        map: &Arc<Map>,
        camera: &Camera,
        selected: Option<&Arc<Reach>>,
        is_whole: bool,
    ) -> Result<()> {
        self.update_values(context, map)?;
        let marks = self.marks_wanted();
        self.marked.follow(context, map, marks.as_ref(), is_whole, MarksWanted::reach)?;

        let histograms = self.histograms_wanted(camera, selected.or(self.marked.reach()));
        self.histograms.follow_in_turn(context, histograms.as_ref(), |wanted| {
            let map = map.clone();
            move |_: &Progress| Ok(wanted.work_out(map.details()?))
        })?;
        let Some((_, histograms)) = self.histograms.latest() else { return Ok(()) };
        for view in self.views.iter_mut().filter(|view| !view.settings.is_paused) {
            if let Some((_, histogram)) = histograms.iter().find(|(id, _)| *id == view.id) {
                view.histogram = Some(histogram.clone());
            }
        }
        Ok(())
    }

    fn update_values(&mut self, context: &egui::Context, map: &Arc<Map>) -> Result<()> {
        // Finished values are kept for later views. Unfinished ones are cancelled with their last view.
        self.values.retain(|metric, values| {
            values.current().is_some() || self.views.iter().any(|view| view.metric == *metric)
        });
        for MetricView { metric, .. } in &self.views {
            self.values.entry(metric.clone()).or_default().follow(context, Some(&()), |()| {
                let map = map.clone();
                let metric = metric.clone();
                move |progress: &Progress| metric.compute(&map, progress).map(Arc::new)
            })?;
        }
        Ok(())
    }

    /// Nothing until the view's values are known.
    fn series(&self, view: &MetricView) -> Option<Series> {
        let values = self.values.get(&view.metric)?.current()?;
        Some(Series { metric: view.metric.clone(), values: Same(values.clone()) })
    }

    fn marks_wanted(&self) -> Option<MarksWanted> {
        let marks: Vec<_> = self.views.iter().filter_map(|view| Some((self.series(view)?, view.mark?))).collect();
        // Hiding the rest does not change what is marked.
        let filter = MarkFilter { hides_rest: false, ..self.filter };
        (!marks.is_empty()).then_some(MarksWanted { marks, filter })
    }

    fn histograms_wanted(&self, camera: &Camera, part: Option<&Arc<Reach>>) -> Option<HistogramsWanted> {
        let running = self.views.iter().filter(|view| !view.settings.is_paused);
        let views: Vec<_> =
            running.filter_map(|view| Some((view.id, self.series(view)?, view.binning(camera)))).collect();
        (!views.is_empty()).then(|| HistogramsWanted { views, part: part.cloned().map(Same) })
    }
}

fn swap_with_next_at_its_dock<'a>(mut views: impl Iterator<Item = &'a mut MetricView>, id: ViewId) {
    if let Some(view) = views.find(|view| view.id == id)
        && let Some(next) = views.find(|next| next.settings.dock == view.settings.dock)
    {
        std::mem::swap(view, next);
    }
}

/// A metric with its values.
#[derive(Clone, PartialEq)]
struct Series {
    metric: Metric,
    values: Same<Values>,
}

/// All that decides what is marked.
#[derive(Clone, PartialEq)]
pub struct MarksWanted {
    marks: Vec<(Series, BrushMark)>,
    filter: MarkFilter,
}

impl MarksWanted {
    fn reach(&self, details: &Details) -> Reach {
        let mut members = Vec::new();
        for (Series { metric, values: Same(values) }, mark) in &self.marks {
            members.push((metric.is_of_edges(), mark.members(metric, &values.values, details)));
        }
        marks::combine(&members, self.filter, details)
    }
}

/// All that decides the histograms of the views that are not paused.
#[derive(Clone, PartialEq)]
struct HistogramsWanted {
    views: Vec<(ViewId, Series, Binning)>,
    /// What is shown in a second colour.
    part: Option<Same<Reach>>,
}

impl HistogramsWanted {
    fn work_out(&self, details: &Details) -> Vec<(ViewId, Arc<Histogram>)> {
        let mut histograms = Vec::new();
        for (id, Series { metric, values: Same(values) }, binning) in &self.views {
            let values = &values.values;
            let all = binning.histogram(binning.elements(metric, values, details, 0..values.len() as u32));
            let part = match &self.part {
                None => Vec::new(),
                Some(Same(part)) if metric.is_of_edges() => {
                    binning.histogram(binning.elements(metric, values, details, part.edges.keys().copied()))
                }
                Some(Same(part)) => {
                    binning.histogram(binning.elements(metric, values, details, part.nodes.keys().copied()))
                }
            };
            histograms.push((*id, Arc::new(Histogram { binning: *binning, all, part })));
        }
        histograms
    }
}
