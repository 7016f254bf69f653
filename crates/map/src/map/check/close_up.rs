//! Checks that figures cover no other node, and that a diagram agrees with its map.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::labels::ever_meet;
use super::{Checker, first_fault};
use crate::diagram::Diagram;
use crate::map::close_up::Plan;
use crate::map::close_up::figure_bounds::FigureBounds;
use crate::map::label::dot_rect;
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::WHOLE;

/// In points. A dot may lie this far from the centre of its box, and a curve cut this deep into a box's corner.
const TOLERANCE: f64 = 1.0;

impl Checker<'_> {
    pub(super) fn close_up(&self) -> Result<()> {
        match &self.details.close_up.plan {
            Plan::Dots => Ok(()),
            Plan::Figures(all_bounds) => self.all_bounds(all_bounds),
            Plan::Diagram(diagram) => {
                self.boxes_and_curves_are_there(diagram)?;
                // A diagram from a file is drawn as the file says, overlaps and all.
                if self.map.summary().layout == "layered" { self.diagram_is_clear(diagram) } else { Ok(()) }
            }
        }
    }

    fn all_bounds(&self, all_bounds: &[FigureBounds]) -> Result<()> {
        first_fault(&self.nodes, |node| {
            let own = all_bounds[node.id as usize];
            let position = node.place.position;
            let scale = f64::from(own.from_scale);
            if node.style.invisible {
                return Ok(());
            }
            if scale > self.map.summary().full_scale {
                return Err(self.broken("readable", format!("{} never opens", self.name(node.id))));
            }
            // Of two figures that meet, the larger finds the other.
            let near = Rect::at(position).inflated(2.0 * own.rect.longer_side() * pixel(0) / scale);
            for other in self.nodes_in(near).filter(|other| other.id != node.id && !other.style.invisible) {
                let offset = (other.place.position - position) / pixel(0);
                let bounds = all_bounds[other.id as usize];
                let both_are_open = scale.max(bounds.from_scale.into());
                if ever_meet(own.rect, dot_rect(), offset, scale)
                    || ever_meet(own.rect, bounds.rect, offset, both_are_open)
                {
                    return Err(
                        self.broken("clear", format!("{} opens over {}", self.name(node.id), self.name(other.id)))
                    );
                }
            }
            Ok(())
        })
    }

    fn boxes_and_curves_are_there(&self, diagram: &Diagram) -> Result<()> {
        for (center, node) in diagram.positions().into_iter().zip(0..) {
            if self.map.summary().units.to_map(self.details.position(node)).distance(center) > TOLERANCE {
                return Err(self.broken("stable", format!("the box of {} is not at its dot", self.name(node))));
            }
        }
        let lacks_curve =
            |edge: u32| diagram.splines[self.details.close_up.merged.first(edge) as usize].curve.points().is_empty();
        match self.details.graph.edges.iter().zip(0..).find(|&(edge, number)| !edge.invisible && lacks_curve(number)) {
            Some((edge, _)) => {
                Err(self.broken("complete", format!("an edge from {} has no curve", self.name(edge.source))))
            }
            None => Ok(()),
        }
    }

    fn diagram_is_clear(&self, diagram: &Diagram) -> Result<()> {
        let graph = &self.details.graph;
        let inner = |node: u32| {
            Rect::centered(
                diagram.boxes[node as usize].center(),
                (diagram.boxes[node as usize].size() - Point::new(2.0, 2.0) * TOLERANCE).max(Point::ZERO),
            )
        };
        let shown = || (0..diagram.boxes.len() as u32).filter(|&node| !graph.styles[node as usize].invisible);
        let tree = RTree::bulk_load(
            shown().map(|node| GeomWithData::new(Rectangle::from(inner(node).envelope()), node)).collect(),
        );
        let meeting = |rect: Rect| tree.locate_in_envelope_intersecting(rect.envelope()).map(|found| found.data);
        let fault = |how: String| Err(self.broken("clear", how));
        for node in shown() {
            if let Some(other) = meeting(inner(node)).find(|&other| other != node) {
                return fault(format!("the box of {} overlaps that of {}", self.name(node), self.name(other)));
            }
        }
        // Its old boxes cannot move to make room for a new curve or a grown cluster.
        if self.map.summary().is_incremental {
            return Ok(());
        }
        for (edge, spline) in graph.edges.iter().zip(&diagram.splines) {
            for piece in Segment::along(&spline.curve.flattened(TOLERANCE / 4.0)) {
                let is_crossed = |&node: &u32| node != edge.source && node != edge.target && piece.meets(inner(node));
                if let Some(node) = meeting(piece.bounds()).find(is_crossed) {
                    let [source, target, node] = [edge.source, edge.target, node].map(|node| self.name(node));
                    return fault(format!("the curve from {source} to {target} runs through the box of {node}"));
                }
            }
        }
        let Some(groups) = &graph.groups else { return Ok(()) };
        for (cluster, group) in diagram.clusters.iter().zip(0..).filter(|&(_, group)| group != WHOLE) {
            let Some(cluster) = cluster else { continue };
            let is_member = |node: u32| groups.nesting.holds(group, groups.of_node[node as usize]);
            let outsider = meeting(cluster.rect).find(|&node| !is_member(node));
            if let Some(node) =
                outsider.or_else(|| shown().find(|&node| is_member(node) && !cluster.rect.encloses(inner(node))))
            {
                let name = groups.names[group as usize].escape_debug();
                return fault(format!(
                    "{} is on the wrong side of the border of the cluster `{name}`",
                    self.name(node)
                ));
            }
        }
        Ok(())
    }
}
