//! The map as the filter leaves it and the style shows it, worked out in the background.
//!
//! The rules and the period come first. Metrics measure what those leave, so all that depends on a metric comes in a
//! second step: the marks of metric views, picks in the charts of metrics, and the style.

use std::sync::{Arc, Mutex};

use eframe::egui;

use super::stage::Viewpoint;
use super::{Document, Edit, TimeEdit};
use crate::viewer::jobs::{Derived, Same, discard};
use graphmaps_graph::graph::Visible;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::filter::{Filter, Matches, Rule};
use graphmaps_map::style::Style;
use graphmaps_scene::scene::highlight::Reach;
use graphmaps_scene::scene::tiles::Tiles;

/// A filtered map.
pub struct Outcome {
    pub map: Arc<Map>,
    /// What the view needed when the work began, until the stage takes it.
    tiles: Mutex<Tiles>,
}

impl Outcome {
    /// One that is not going to be shown needs no `viewpoint`.
    fn of(map: Map, viewpoint: Option<&Viewpoint>, progress: &Progress) -> Result<Self> {
        let tiles = viewpoint.map(|viewpoint| viewpoint.tiles(&map, progress)).transpose()?;
        Ok(Self { tiles: Mutex::new(tiles.unwrap_or_default()), map: Arc::new(map) })
    }

    pub fn take_tiles(&self) -> Tiles {
        self.tiles.lock().map(|mut tiles| std::mem::take(&mut *tiles)).unwrap_or_default()
    }
}

/// What the second step does.
#[derive(Clone, Default, PartialEq)]
struct Refinement {
    /// All that stays, if the marks hide the rest.
    marked: Option<Same<Reach>>,
    picks: Vec<Rule>,
    /// Whether the nodes go that the picks leave without an edge.
    drops_isolated: bool,
    style: Style,
}

impl Refinement {
    fn apply(&self, whole: &Map, measured: &Map, progress: &Progress) -> Result<Map> {
        let graph = whole.graph()?;
        let mut visible = measured.visible().cloned().unwrap_or_else(|| Visible::all(graph));
        if let Some(Same(marked)) = &self.marked {
            visible = visible.narrowed(
                graph,
                |node| marked.nodes.contains_key(&node),
                |edge| marked.edges.contains_key(&edge),
            );
        }
        for pick in &self.picks {
            visible = pick.narrow(visible, measured, progress)?;
        }
        if self.drops_isolated {
            visible = visible.without_isolated(graph, |_| false);
        }
        whole.with_style(measured, visible, &self.style, progress)
    }
}

#[derive(Default)]
pub struct Filtering {
    by_rules: Derived<(Filter, Same<Map>), (Outcome, Arc<Matches>)>,
    refined: Derived<(Refinement, Same<Map>), Outcome>,
}

impl Filtering {
    /// What the rules and the period leave. It lags a change of them by a little.
    pub fn by_rules(&self) -> Option<&Outcome> {
        self.by_rules.latest().map(|(_, (outcome, _))| outcome)
    }

    /// What is to be shown, unless that is the whole map.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.refined.latest().map(|(_, outcome)| outcome).or(self.by_rules())
    }

    /// The rules that have been applied, and what they have matched.
    pub fn matches(&self) -> Option<(&[Rule], &Arc<Matches>)> {
        self.by_rules.latest().map(|((filter, _), (_, matches))| (&filter.rules[..], matches))
    }

    pub fn is_working(&self) -> bool {
        self.by_rules.is_working() || self.refined.is_working()
    }

    /// A job is left to end, so that a range that is dragged shows as often as it can.
    fn follow_rules(
        &mut self,
        context: &egui::Context,
        whole: &Arc<Map>,
        filter: &Filter,
        viewpoint: Option<&Viewpoint>,
    ) -> Result<()> {
        let is_of_this_map = self.by_rules.latest().is_some_and(|((_, Same(map)), _)| Arc::ptr_eq(map, whole));
        let known = self
            .matches()
            .filter(|(rules, _)| is_of_this_map && *rules == filter.rules)
            .map(|(_, matches)| matches.clone());
        let key = (!filter.is_empty()).then(|| (filter.clone(), Same(whole.clone())));
        self.by_rules.follow_in_turn(context, key.as_ref(), |(filter, Same(whole))| {
            let viewpoint = viewpoint.cloned();
            move |progress: &Progress| {
                let details = whole.details()?;
                let matches =
                    known.unwrap_or_else(|| Arc::new(Matches::of(&filter.rules, &details.graph, Some(details))));
                let visible = filter.finish(&matches, &details.graph);
                Ok((Outcome::of(whole.filtered(visible, progress)?, viewpoint.as_ref(), progress)?, matches))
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
        let marked = self.analysis.marked().highlight().filter(|_| self.analysis.filter().hides_rest);
        let (filter, picks) = self.origin.filter.split_at_metrics();
        let drops_isolated = filter.drops_isolated && !picks.is_empty();
        let refinement = Refinement {
            marked: marked.map(|marked| Same(marked.reach)),
            picks,
            drops_isolated,
            style: self.appearance.style.clone(),
        };
        let refinement = Some(refinement).filter(|refinement| *refinement != Refinement::default());
        let if_shown = Some(&viewpoint).filter(|_| refinement.is_none());
        let by_rules = self.filtering.follow_rules(context, &self.whole, &filter, if_shown);

        let measured = self.filtering.by_rules().map_or(&self.whole, |outcome| &outcome.map);
        if !Arc::ptr_eq(measured, &self.measured) {
            discard(Some(std::mem::replace(&mut self.measured, measured.clone())));
            self.analysis.renew();
        }
        let key = refinement.map(|refinement| (refinement, Same(self.measured.clone())));
        let refined = self.filtering.refined.follow_in_turn(context, key.as_ref(), |(refinement, Same(measured))| {
            let whole = self.whole.clone();
            move |progress: &Progress| {
                Outcome::of(refinement.apply(&whole, &measured, progress)?, Some(&viewpoint), progress)
            }
        });
        if refined.is_err() {
            // A column that cannot serve must not keep the marks, or the next style, from being applied.
            let applied = self.filtering.refined.latest().map(|((refinement, _), _)| refinement.style.clone());
            self.appearance.style = applied.filter(|style| *style != self.appearance.style).unwrap_or_default();
        }
        self.awaits_filter &= self.filtering.is_working();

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
            self.description.renew();
            self.changes.renew();
            self.diagram.renew();
            context.request_repaint();
        }
        by_rules.and(refined)
    }
}
