//! Carrying what the user has done over to a map that was reloaded, rebuilt, or built further.

use std::sync::Arc;

use super::{Analysis, Appearance, Document, MetricView, RegionKey, SavedName};
use crate::viewer::jobs::discard;
use graphmaps_graph::geometry::tile;
use graphmaps_map::Map;
use graphmaps_map::map::Details;
use graphmaps_map::table::RowKind;
use graphmaps_scene::focus::{Focus, Regions};
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::coloring::Coloring;
use graphmaps_scene::scene::highlight::Selection;

/// The view follows one of so many of the nodes nearest to its middle.
const LANDMARKS: usize = 20;

impl Document {
    /// Goes on with `map`, which is the unfinished one with more layers. It has the same nodes, edges and regions.
    pub fn deepen(&mut self, map: Arc<Map>) {
        discard(Some(std::mem::replace(&mut self.whole, map)));
        self.naming.renew();
    }

    /// Takes on the state of `old`, as far as this map has the same things. Both need their details.
    /// `new_of` has the number here of each node there.
    pub fn take_over(&mut self, old: &Document, new_of: &[Option<u32>]) {
        let map = self.whole.clone();
        self.origin.filter = old.origin.filter.clone();
        self.time.take_over(&old.time);
        self.table.settings = old.table.settings.clone();
        let (Some(before), Some(now)) = (old.whole.loaded_details(), map.loaded_details()) else { return };
        let landmarks = old.landmarks();
        let number = |node: u32| new_of.get(node as usize).copied().flatten();

        // A new layout moves all nodes, so the camera keeps one of them where it was on the screen.
        let [then, summary] = [old.map.summary(), map.summary()];
        let is_same_frame =
            then.units == summary.units && then.extent().inflated(tile::pixel(0)).encloses(summary.extent());
        if !old.navigator.is_opening() || (is_same_frame && (summary.is_incremental || then.is_incremental)) {
            let camera = old.navigator.destination();
            let factor = if summary.is_incremental { summary.units.pixel / then.units.pixel } else { 1.0 };
            let beside =
                |&node: &u32| Some(now.position(number(node)?) + (camera.center - before.position(node)) / factor);
            let center = landmarks.iter().find_map(beside).unwrap_or(camera.center);
            self.navigator.jump(Camera { center, scale: camera.scale * factor, ..camera });
        }
        self.selector.selection = carried_over(old.selection(), before, now, number);
        self.diagram.is_open = old.diagram.is_open;
        let [regions_before, regions_now] = [before, now].map(|details| Regions::of(details, None));
        let region = |region: u32| regions_now.with_path(&regions_before.path(region));
        let focus = old.diagram.focus();
        self.diagram.focus = Focus {
            subject: carried_over(&focus.subject, before, now, number),
            steps: focus.steps.iter().filter_map(|step| step.renumbered(number, region)).collect(),
            has_all_edges: focus.has_all_edges,
        };
        let style = old.appearance.style.clone().suited_to(&now.graph);
        self.appearance = Appearance { coloring: self.coloring_after(old, now), style, ..old.appearance.clone() };
        self.finder.set_input(old.finder.input().clone());
        if old.map.summary().regions == map.summary().regions {
            SavedName::restore(&SavedName::all(old.names(), before), now, &mut self.naming.names);
        }
        // A mark is a stretch of the map, which holds other nodes once they have moved.
        let keeps_marks = before.places == now.places;
        let views = old.analysis.views().iter().map(|view| MetricView {
            metric: view.metric.clone(),
            mark: view.mark.filter(|_| keeps_marks),
            histogram: None,
            ..*view
        });
        self.analysis = Analysis::new(views.collect(), old.analysis.filter());
    }

    /// The selected nodes that are in view, then those nearest to its middle.
    pub fn landmarks(&self) -> Vec<u32> {
        let mut shown: Vec<_> = self.scene().nodes.iter().collect();
        let middle = self.scene().size * 0.5;
        shown.sort_by_key(|node| (!self.selection().has_node(node.id), node.center.distance(middle) as u32));
        shown.into_iter().take(LANDMARKS).map(|node| node.id).collect()
    }

    /// The colouring that was chosen in `old`, if it was and this map has it too.
    fn coloring_after(&self, old: &Document, details: &Details) -> Coloring {
        let chosen = &old.appearance.coloring;
        let is_there = match chosen {
            Coloring::Region => details.geography.is_some(),
            Coloring::Column(field) => field.exists(RowKind::Nodes, &details.graph),
            _ => true,
        };
        if is_there && *chosen != Coloring::usual(old.map.summary()) {
            chosen.clone()
        } else {
            self.appearance.coloring.clone()
        }
    }
}

/// A selection in the map `before`, as far as the map `now` has the same things. `number` gives those of its nodes.
fn carried_over(old: &Selection, before: &Details, now: &Details, number: impl Fn(u32) -> Option<u32>) -> Selection {
    let mut nodes: Vec<u32> = old.nodes.iter().filter_map(|&node| number(node)).collect();
    let group = old.group.clone().filter(|_| !nodes.is_empty());
    if group.is_some() {
        nodes.sort_unstable();
    }
    let edge = old.edge.map(|edge| before.graph.edges[edge as usize]);
    Selection {
        is_path: old.is_path && nodes.len() == 2,
        question: old.question.filter(|_| nodes.len() == old.nodes.len()),
        emphasised_path: 0,
        nodes,
        group,
        edge: edge.and_then(|edge| find_edge(now, number(edge.source)?, number(edge.target)?)),
        region: old.region.and_then(|region| RegionKey::of(region, before)?.find(now)),
        link: None,
        bundle: None,
        direction: old.direction,
        depth: old.depth,
    }
}

fn find_edge(details: &Details, source: u32, target: u32) -> Option<u32> {
    let joins = |&edge: &u32| {
        (details.graph.edges[edge as usize].source, details.graph.edges[edge as usize].target) == (source, target)
    };
    details.incidence.edges_at(source).iter().copied().find(joins)
}
