//! When a map gets its regions.
//!
//! Most get them after the last layer, when no node moves any more. A large one is browsed while it is built, so it
//! gets them after its first layers. From then on, no node is pushed off its land.

use super::{Build, assemble, labels};
use crate::map::MapNode;
use crate::regions::REGION_LABEL_STEPS;
use graphmaps_graph::thresholds::EARLY_REGIONS_MIN_COST;
use graphmaps_graph::{Progress, Result};

/// A node costs a build about as much as so many links.
const LINKS_PER_NODE: usize = 4;

impl Build<'_> {
    /// After each layer but the last.
    pub(super) fn place_regions_early(&mut self, progress: &Progress) -> Result<()> {
        let layers = self.layers.len() as u8;
        if LINKS_PER_NODE * self.state.nodes.len() + self.state.links.all.len() < EARLY_REGIONS_MIN_COST
            || layers < REGION_LABEL_STEPS
        {
            return Ok(());
        }
        progress.time("Drawing regions");
        let is_first_time = !self.has_placed_regions;
        if is_first_time {
            self.draw_land(progress)?;
        }
        if self.state.placed_regions.as_ref().is_some_and(|placed_regions| placed_regions.has_region_labels_for(layers))
        {
            let nodes = assemble::shown_nodes(self);
            if let Some(placed_regions) = &mut self.state.placed_regions {
                placed_regions.place_first_region_labels(layers, &nodes);
            }
        }
        if is_first_time {
            progress.time("Labelling");
            let labels = self.state.labels.iter_mut().zip(&self.order).map(|(label, &node)| (node, label));
            labels::word(labels.collect(), self.graph, self.state.placed_regions.as_ref());
        }
        Ok(())
    }

    /// After the last layer. Returns the nodes by id, with their labels worded.
    pub(super) fn place_remaining_regions(&mut self, progress: &Progress) -> Result<Vec<MapNode>> {
        progress.time("Drawing regions");
        let is_first_time = !self.has_placed_regions;
        if is_first_time {
            self.draw_land(progress)?;
        }
        let mut nodes = assemble::all_nodes(self);
        if let Some(placed_regions) = &mut self.state.placed_regions {
            placed_regions.finish(&nodes);
        }
        progress.time("Labelling");
        if is_first_time {
            let labels = nodes.iter_mut().map(|node| (node.id, &mut node.label));
            labels::word(labels.collect(), self.graph, self.state.placed_regions.as_ref());
        }
        Ok(nodes)
    }

    fn draw_land(&mut self, progress: &Progress) -> Result<()> {
        self.has_placed_regions = true;
        if let Some(draft) = self.draft.take() {
            let may_move = !self.state.waiting.is_empty();
            let places = assemble::places(self);
            self.state.placed_regions =
                draft.draw(self.graph, &places, &self.state.clearings, may_move, self.layout, progress)?;
        }
        Ok(())
    }

    /// The last layer or, while nodes wait, the earliest that can be the last.
    pub(super) fn last_layer(&self) -> u8 {
        let done = self.layers.len() as u8;
        if self.state.waiting.is_empty() {
            return done - 1;
        }
        self.settings
            .first_layer_for(self.state.nodes.len())
            .max(done)
            .min(graphmaps_graph::geometry::tile::MAX_LAYERS - 1)
    }
}
