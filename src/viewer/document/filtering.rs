//! The map as the filter leaves it, worked out in the background.
//!
//! The rules and the period come first. The metric views measure what those leave, so their marks can only narrow it
//! down in a second step.

use std::sync::{Arc, Mutex};

use eframe::egui;

use super::stage::Viewpoint;
use super::{Document, Edit, TimeEdit};
use crate::viewer::jobs::{Derived, Same, discard};
use graphmaps_graph::analysis::places_in;
use graphmaps_graph::graph::Visible;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::filter::{Filter, Matches, Rule};
use graphmaps_scene::scene::highlight::Reach;
use graphmaps_scene::scene::tiles::Tiles;

/// A filtered map.
pub struct Outcome {
    pub map: Arc<Map>,
    /// The visible nodes.
    pub by_rank: Vec<u32>,
    /// What the view needed when the work began, until the stage takes it.
    tiles: Mutex<Tiles>,
}

impl Outcome {
    fn of(whole: &Map, visible: Visible, viewpoint: &Viewpoint, progress: &Progress) -> Result<Self> {
        let map = whole.filtered(visible, progress)?;
        let details = map.details()?;
        let by_rank = || {
            let mut nodes = places_in(&details.places.iter().map(|place| place.rank).collect::<Vec<_>>());
            nodes.retain(|&node| details.has_node(node));
            nodes
        };
        let (by_rank, tiles) = rayon::join(by_rank, || viewpoint.tiles(&map, progress));
        Ok(Self { by_rank, tiles: Mutex::new(tiles?), map: Arc::new(map) })
    }

    pub fn take_tiles(&self) -> Tiles {
        self.tiles.lock().map(|mut tiles| std::mem::take(&mut *tiles)).unwrap_or_default()
    }
}

#[derive(Default)]
pub struct Filtering {
    by_rules: Derived<(Filter, Same<Map>), (Outcome, Arc<Matches>)>,
    by_marks: Derived<Same<Reach>, Outcome>,
}

impl Filtering {
    /// What the rules and the period leave. It lags a change of them by a little.
    pub fn by_rules(&self) -> Option<&Outcome> {
        self.by_rules.latest().map(|(_, (outcome, _))| outcome)
    }

    /// What is to be shown, unless that is the whole map.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.by_marks.latest().map(|(_, outcome)| outcome).or(self.by_rules())
    }

    /// The rules that have been applied, and what they have matched.
    pub fn matches(&self) -> Option<(&[Rule], &Arc<Matches>)> {
        self.by_rules.latest().map(|((filter, _), (_, matches))| (&filter.rules[..], matches))
    }

    pub fn is_working(&self) -> bool {
        self.by_rules.is_working() || self.by_marks.is_working()
    }

    /// A job is left to end, so that a range that is dragged shows as often as it can.
    pub(super) fn follow_rules(
        &mut self,
        context: &egui::Context,
        whole: &Arc<Map>,
        filter: &Filter,
        viewpoint: &Viewpoint,
    ) -> Result<()> {
        let is_of_this_map = self.by_rules.latest().is_some_and(|((_, Same(map)), _)| Arc::ptr_eq(map, whole));
        let known = self
            .matches()
            .filter(|(rules, _)| is_of_this_map && *rules == filter.rules)
            .map(|(_, matches)| matches.clone());
        let key = (!filter.is_empty()).then(|| (filter.clone(), Same(whole.clone())));
        self.by_rules.follow_in_turn(context, key.as_ref(), |(filter, Same(whole))| {
            let viewpoint = viewpoint.clone();
            move |progress: &Progress| {
                let details = whole.details()?;
                let matches =
                    known.unwrap_or_else(|| Arc::new(Matches::of(&filter.rules, &details.graph, Some(details))));
                let visible = filter.finish(&matches, &details.graph);
                Ok((Outcome::of(&whole, visible, &viewpoint, progress)?, matches))
            }
        })
    }

    /// `marked` is all that stays, if the marks hide the rest.
    pub(super) fn follow_marks(
        &mut self,
        context: &egui::Context,
        whole: &Arc<Map>,
        marked: Option<Arc<Reach>>,
        viewpoint: &Viewpoint,
    ) -> Result<()> {
        self.by_marks.follow_in_turn(context, marked.map(Same).as_ref(), |Same(marked)| {
            let whole = whole.clone();
            let viewpoint = viewpoint.clone();
            move |progress: &Progress| {
                let graph = whole.graph()?;
                let has_node = |node: u32| marked.nodes.contains_key(&node);
                let visible = Visible::all(graph).narrowed(graph, has_node, |edge| marked.edges.contains_key(&edge));
                Outcome::of(&whole, visible, &viewpoint, progress)
            }
        })
    }
}

impl Document {
    /// Follows the filter, and renews all that was worked out from the map that was shown before.
    pub(super) fn update_filter(&mut self, context: &egui::Context) -> Result<()> {
        if !self.filtering.is_working() && !self.stage.has_stand_ins() && self.time.is_step_due(context) {
            self.apply(Edit::Time(TimeEdit::StepOn));
        }
        let viewpoint = self.stage.viewpoint(self.camera(), context.pixels_per_point().into());
        let by_rules = self.filtering.follow_rules(context, &self.whole, &self.origin.filter, &viewpoint);
        let marked = self.analysis.marked().highlight().filter(|_| self.analysis.filter().hides_rest);
        let by_marks = self.filtering.follow_marks(context, &self.whole, marked.map(|marked| marked.reach), &viewpoint);
        self.awaits_filter &= self.filtering.is_working();

        let measured = self.filtering.by_rules().map_or(&self.whole, |outcome| &outcome.map);
        if !Arc::ptr_eq(measured, &self.measured) {
            discard(Some(std::mem::replace(&mut self.measured, measured.clone())));
            self.analysis.renew();
        }
        let outcome = self.filtering.outcome();
        let shown = outcome.map_or(&self.whole, |outcome| &outcome.map);
        if !Arc::ptr_eq(shown, &self.map) {
            self.stage.switch_to(
                context,
                shown.clone(),
                outcome.map(|outcome| outcome.take_tiles()).unwrap_or_default(),
            );
            discard(Some(std::mem::replace(&mut self.map, shown.clone())));
            self.selector.renew();
            self.hover.renew();
            self.finder.renew();
            self.region_graph.renew();
            self.traits.renew();
            self.changes.renew();
            context.request_repaint();
        }
        by_rules.and(by_marks)
    }
}
