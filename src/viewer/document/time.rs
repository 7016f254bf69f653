//! The timeline of a document: which one shows, its histogram, and stepping through it. Its range is a part of the
//! filter.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use eframe::egui;

use crate::viewer::jobs::{Derived, Same};
use graphmaps_graph::graph::Visible;
use graphmaps_graph::timeline::{Bins, Step, Timeline};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::filter::{Matches, Period};

/// A playback takes about this many seconds, but each of its steps is within these bounds.
const SECONDS_FOR_ALL: f64 = 30.0;
const SECONDS_PER_STEP: [f64; 2] = [0.1, 0.8];

pub enum TimeEdit {
    Open(bool),
    /// By its key.
    Choose(String),
    CutBy(Step),
    AddUp(bool),
    /// These bins, or all time.
    Select(Option<Range<usize>>),
    StepBack,
    StepOn,
    Play(bool),
}

/// A timeline, with the ways to cut it into bins.
pub struct Axis {
    pub timeline: Timeline,
    pub cuts: Vec<Bins>,
}

/// A timeline's key, its step, and what the rules leave.
type HistogramWanted = (String, Step, Option<Same<Matches>>);

#[derive(Default)]
pub struct Time {
    is_open: bool,
    /// What the user has chosen, if anything.
    key: Option<String>,
    step: Option<Step>,
    /// A step moves only the end of the range.
    adds_up: bool,
    is_playing: bool,
    /// When the next step of a playback is due, by egui's clock.
    due: Option<f64>,
    axes: Derived<(), Vec<Axis>>,
    histogram: Derived<HistogramWanted, Vec<u32>>,
}

impl Time {
    /// Empty until they are known.
    pub fn axes(&self) -> &[Axis] {
        self.axes.current().map_or(&[], Vec::as_slice)
    }

    /// The timeline that shows, with its bins.
    pub fn shown(&self) -> Option<(&Axis, &Bins)> {
        let chosen = self.axes().iter().find(|axis| Some(&axis.timeline.key) == self.key.as_ref());
        let axis = chosen.or(self.axes().first()).filter(|_| self.is_open)?;
        Some((axis, axis.cuts.iter().find(|bins| Some(bins.step) == self.step).or(Bins::usual(&axis.cuts))?))
    }

    /// By bin, of what the rules leave.
    pub fn histogram(&self) -> Option<&[u32]> {
        let (axis, bins) = self.shown()?;
        let ((key, step, _), counts) = self.histogram.latest()?;
        (*key == axis.timeline.key && *step == bins.step).then_some(counts)
    }

    /// The bins of `period`.
    pub fn bins_of(&self, period: Option<&Period>) -> Option<Range<usize>> {
        let (axis, bins) = self.shown()?;
        period.filter(|period| period.timeline == axis.timeline.key).map(|period| bins.covering(&period.range))
    }

    pub fn adds_up(&self) -> bool {
        self.adds_up
    }

    pub fn is_playing(&self) -> bool {
        self.is_playing
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.axes.is_working() || self.histogram.is_working() || self.is_playing
    }

    pub(super) fn stop(&mut self) {
        self.is_playing = false;
        self.due = None;
    }

    /// Takes on the choices of `old`, which is of the same source.
    pub(super) fn take_over(&mut self, old: &Self) {
        *self = Self {
            is_open: old.is_open,
            key: old.key.clone(),
            step: old.step,
            adds_up: old.adds_up,
            ..Self::default()
        };
    }

    pub(super) fn apply(&mut self, edit: TimeEdit, period: &mut Option<Period>) {
        let now = self.bins_of(period.as_ref());
        let count = self.shown().map_or(0, |(_, bins)| bins.len());
        let bins = match edit {
            TimeEdit::Open(is_open) => {
                self.is_open = is_open;
                now.filter(|_| is_open)
            }
            TimeEdit::Choose(key) => {
                self.key = Some(key);
                self.step = None;
                None
            }
            TimeEdit::CutBy(step) => {
                self.step = Some(step);
                self.bins_of(period.as_ref())
            }
            TimeEdit::AddUp(adds_up) => {
                self.adds_up = adds_up;
                now.map(|now| if adds_up { 0..now.end } else { now.end - 1..now.end })
            }
            TimeEdit::Select(bins) => {
                self.stop();
                bins.filter(|bins| bins.start < bins.end && bins.end <= count)
            }
            TimeEdit::StepBack => Some(now.map_or(count.saturating_sub(1)..count, |now| self.before(now))),
            TimeEdit::StepOn => Some(now.map_or(0..1, |now| self.after(now, count))),
            TimeEdit::Play(true) => {
                self.is_playing = true;
                // From the end it starts again.
                Some(now.map_or(
                    0..1,
                    |now| if now.end < count { now } else { 0..if self.adds_up { 1 } else { now.len() } },
                ))
            }
            TimeEdit::Play(false) => return self.stop(),
        };
        *period = self
            .shown()
            .zip(bins.clone())
            .map(|((axis, all), bins)| Period { timeline: axis.timeline.key.clone(), range: all.range(bins) });
        if period.is_none() || bins.is_some_and(|bins| bins.end == count) {
            self.stop();
        }
    }

    fn before(&self, bins: Range<usize>) -> Range<usize> {
        match self.adds_up {
            true => bins.start..(bins.end - 1).max(bins.start + 1),
            false if bins.start > 0 => bins.start - 1..bins.end - 1,
            false => bins,
        }
    }

    fn after(&self, bins: Range<usize>, count: usize) -> Range<usize> {
        if bins.end == count { bins } else { bins.start + usize::from(!self.adds_up)..bins.end + 1 }
    }

    /// Whether a playback should take its next step. Ask only once the last one shows.
    pub(super) fn is_step_due(&mut self, context: &egui::Context) -> bool {
        let Some((_, bins)) = self.shown().filter(|_| self.is_playing) else { return false };
        let pause = (SECONDS_FOR_ALL / bins.len() as f64).clamp(SECONDS_PER_STEP[0], SECONDS_PER_STEP[1]);
        let now = context.input(|input| input.time);
        let left = *self.due.get_or_insert(now + pause) - now;
        context.request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
        self.due.take_if(|_| left <= 0.0).is_some()
    }

    /// `matches` are those of the filter's rules, if it has any.
    pub(super) fn update(
        &mut self,
        context: &egui::Context,
        whole: &Arc<Map>,
        period: Option<&Period>,
        matches: Option<&Arc<Matches>>,
    ) -> Result<()> {
        self.axes.follow(context, Some(&()), |()| {
            let whole = whole.clone();
            move |_: &Progress| {
                let graph = whole.graph()?;
                let axes =
                    Timeline::all(graph).into_iter().map(|timeline| Axis { cuts: timeline.bins(graph), timeline });
                Ok(axes.filter(|axis| !axis.cuts.is_empty()).collect())
            }
        })?;
        if let Some(period) = period {
            self.show(period);
        }

        let shown = self.shown().map(|(axis, bins)| (axis.timeline.clone(), bins.clone()));
        let wanted =
            shown.as_ref().map(|(timeline, bins)| (timeline.key.clone(), bins.step, matches.cloned().map(Same)));
        self.histogram.follow(context, wanted.as_ref(), |(.., matches)| {
            let whole = whole.clone();
            move |_: &Progress| {
                let graph = whole.graph()?;
                let count =
                    |visible: &Visible| shown.as_ref().map(|(timeline, bins)| timeline.histogram(bins, graph, visible));
                Ok(matches
                    .map_or_else(|| count(&Visible::all(graph)), |Same(matches)| count(&matches.visible))
                    .unwrap_or_default())
            }
        })
    }

    /// For a period that an undo or a saved analysis has brought: opens its timeline, in bins that fit it.
    fn show(&mut self, period: &Period) {
        self.is_open = true;
        self.key = Some(period.timeline.clone());
        let fits = |bins: &&Bins| bins.range(bins.covering(&period.range)) == period.range;
        if let Some((axis, _)) = self.shown().filter(|(_, bins)| !fits(bins)) {
            self.step = axis.cuts.iter().rev().find(fits).map(|bins| bins.step).or(self.step);
        }
    }
}
