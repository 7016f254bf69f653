//! The benchmark of the focus diagram: opening it, and unfolding its boxes.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use serde_json::{Value, json};

use super::Pilot;
use crate::viewer::document::{DiagramEdit, Document, Edit};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Point;
use graphmaps_scene::focus::{FocusDiagram, Spot};
use graphmaps_scene::scene::pick::Target;

/// So many boxes are opened, one after the other.
const CLICKS: usize = 6;

impl Pilot {
    /// The milliseconds until the diagram after `edit` is ready to be drawn.
    fn change_diagram(&mut self, edit: DiagramEdit) -> Result<(f64, Arc<FocusDiagram>)> {
        let start = Instant::now();
        self.document().apply(Edit::Diagram(edit));
        let is_there = |document: &Document| {
            document.diagram().drawn().is_some_and(|drawn| drawn.focus == *document.diagram().focus())
        };
        self.until(is_there)?;
        let document = self.document();
        let diagram = document.diagram().drawn().cloned().expect("it has been waited for");
        diagram.picture(Point::new(640.0, 800.0), document.map().details()?, document.stage().palette());
        Ok((start.elapsed().as_secs_f64() * 1e3, diagram))
    }

    /// Opens the diagram of the selection. Then it keeps clicking what hides most: nodes in a box, or edges of a node.
    fn explore(&mut self) -> Result<Value> {
        self.come_to_rest()?;
        let (opening, mut diagram) = self.change_diagram(DiagramEdit::Open)?;
        let mut slowest: f64 = 0.0;
        for click in 0..CLICKS {
            let hidden = |spot: &Spot| match *spot {
                Spot::Box(number) => diagram.boxes()[number].nodes.len() - 1,
                Spot::Button(number, side) if click % 2 == 1 => diagram.counts[number].hidden_edges[side as usize],
                _ => 0,
            };
            let fullest = diagram.spots().into_iter().map(|(spot, _)| spot).max_by_key(hidden);
            let Some(focus) = fullest.and_then(|spot| diagram.after_click(spot)) else { break };
            let (wait, next) = self.change_diagram(DiagramEdit::Change(focus))?;
            slowest = slowest.max(wait);
            diagram = next;
        }
        self.document().apply(Edit::Diagram(DiagramEdit::Close));
        Ok(json!({ "opening": opening, "slowest_click": slowest }))
    }
}

/// For the map at `path`, the figures of its hub's diagram and of the whole graph's.
pub fn measure_focus(path: &Path) -> Result<Value> {
    let mut pilot = Pilot::opening(path);
    let whole = pilot.explore()?;
    let map = pilot.document().map().clone();
    let details = map.details()?;
    let hub = details.nodes().max_by_key(|&node| details.incidence.edges_at(node).len()).unwrap_or(0);
    pilot.document().apply(Edit::Choose { target: Target::Node(hub), adds: false });
    let edges = details.incidence.edges_at(hub).len();
    Ok(json!({ "hub_id": details.graph.ids.get(hub), "hub_edges": edges, "hub": pilot.explore()?, "whole": whole }))
}
