//! Finding room for the new boxes of a diagram, and for the clusters that grow round them. All sizes are in points.

use std::cell::Cell;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;

use super::rows::Rows;
use super::settling_order;
use crate::diagram::ClusterBox;
use crate::figure::Stylist;
use crate::layout::Request;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::WHOLE;
use graphmaps_graph::{Graph, Result};

/// Between a new box and any other, if there is room and if there is not.
const GAPS: [f64; 2] = [10.0, 4.0];
/// From the middle of a row to that of a new one.
const LEAST_ROW_GAP: f64 = 36.0;
/// Between a cluster's border and what it holds.
const CLUSTER_MARGIN: f64 = 8.0;
/// A box has changed if a side differs by more than this.
const SAME_SIZE: f64 = 0.1;
/// A member of a cluster tries so many spots in its row, and then so many all round, this far apart.
const SPOTS_IN_THE_ROW: usize = 40;
const SPOTS_ALL_ROUND: usize = 4000;
const SPOT_SPACING: f64 = 9.0;
/// Those searches together may look at so many spots and boxes, and so many more for each node that is placed.
const EFFORT: usize = 500_000;
const EFFORT_PER_NODE: usize = 300;
/// Any node tries so many spots in its row, before it goes to an end of that.
const SPOTS_BEFORE_THE_END: usize = 120;

pub fn is_same(a: Point, b: Point) -> bool {
    a.distance(b) <= SAME_SIZE
}

struct BoxPlacement<'a> {
    graph: &'a Graph,
    stylist: &'a Stylist,
    /// By node, for those that are placed.
    boxes: Vec<Option<Rect>>,
    occupied: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
    /// For each row that has been full, the furthest spots to either side that nodes have gone to.
    row_ends: FxHashMap<i64, [Point; 2]>,
    effort_left: Cell<usize>,
    /// By group.
    clusters: Vec<Option<ClusterBox>>,
}

/// The boxes of nodes with these `sizes`, and of the clusters. Each that has an old box stays there if it fits.
pub fn place(
    request: &Request<'_>,
    stylist: &Stylist,
    sizes: &[Point],
    old_boxes: &[Option<Rect>],
    old_clusters: Vec<Option<ClusterBox>>,
) -> Result<(Vec<Rect>, Vec<Option<ClusterBox>>)> {
    let graph = request.graph;
    let mut positions: Vec<_> = old_boxes.iter().map(|old| old.map(|rect| rect.center().flipped())).collect();
    let rows = Rows::new(graph, &positions, LEAST_ROW_GAP);
    let new_nodes = settling_order(request.adjacency, &positions);
    let mut placement = BoxPlacement {
        graph,
        stylist,
        boxes: vec![None; sizes.len()],
        occupied: RTree::new(),
        row_ends: FxHashMap::default(),
        effort_left: Cell::new(EFFORT),
        clusters: old_clusters,
    };
    let mut displaced = Vec::new();
    for (node, (&size, old)) in (0..).zip(sizes.iter().zip(old_boxes)) {
        let Some(old) = old else { continue };
        let own_cluster = placement.lineage(node).next().map(|group| placement.clusters[group as usize]);
        let is_at_home =
            own_cluster.is_none_or(|cluster| cluster.is_some_and(|cluster| cluster.rect.contains(old.center())));
        if is_at_home && is_same(old.size().max(size), old.size()) {
            placement.take(node, Rect::centered(old.center(), size));
        } else {
            displaced.push(node);
        }
    }
    for node in displaced.into_iter().chain(new_nodes) {
        request.progress.check()?;
        placement.effort_left.update(|left| left + EFFORT_PER_NODE);
        let size = sizes[node as usize];
        let rect = match positions[node as usize] {
            Some(old) => placement.find(node, size, old, &GAPS[1..], &rows),
            None => {
                let best = rows.best_spot(node, &positions);
                let is_free = |&spot: &Point| placement.is_free(Rect::centered(spot.flipped(), size).inflated(GAPS[0]));
                let near = || {
                    let spots = (placement.effort_left.get() > EFFORT_PER_NODE)
                        .then(|| rows.spots_round(node, &positions, best, size));
                    spots.into_iter().flatten().find(is_free)
                };
                let free = Some(best).filter(is_free).or_else(near);
                placement.find(node, size, free.unwrap_or(best), &GAPS, &rows)
            }
        };
        placement.take(node, rect);
        for (group, cluster) in placement.grown_round(node, rect) {
            placement.clusters[group as usize] = Some(cluster);
        }
        positions[node as usize] = Some(rect.center().flipped());
    }
    // No box is better than one that holds the wrong nodes.
    let is_true = |group: u32, cluster: &ClusterBox| !placement.holds_outsider(group, cluster.rect);
    let clusters =
        (0..).zip(&placement.clusters).map(|(group, cluster)| cluster.filter(|cluster| is_true(group, cluster)));
    Ok((placement.boxes.iter().flatten().copied().collect(), clusters.collect()))
}

impl BoxPlacement<'_> {
    /// The clusters that hold `node`, from the inside out.
    fn lineage(&self, node: u32) -> impl Iterator<Item = u32> {
        self.graph.groups.iter().flat_map(move |groups| groups.nesting.lineage(groups.of_node[node as usize]))
    }

    fn take(&mut self, node: u32, rect: Rect) {
        self.occupied.insert(GeomWithData::new(rect.envelope().into(), node));
        self.boxes[node as usize] = Some(rect);
    }

    /// The placed nodes that meet `rect`.
    fn meeting(&self, rect: Rect) -> impl Iterator<Item = u32> {
        let spend = || self.effort_left.update(|left| left.saturating_sub(1));
        spend();
        self.occupied.locate_in_envelope_intersecting(rect.envelope()).map(|found| found.data).inspect(move |_| spend())
    }

    fn is_free(&self, rect: Rect) -> bool {
        self.meeting(rect).next().is_none()
    }

    /// A box of `size` near `best`, which has y up, with the first of the `gaps` round it that there is room for.
    fn find(&mut self, node: u32, size: Point, best: Point, gaps: &[f64], rows: &Rows) -> Rect {
        let own: Vec<u32> = self.lineage(node).collect();
        let home = own.iter().find_map(|&group| self.clusters[group as usize]);
        let best = home.map_or(best, |cluster| cluster.rect.clamp(best.flipped()).flipped());
        let stride = size.max(Point::new(GAPS[0], GAPS[0]));
        let in_row = || rows.spots_beside(best, stride);
        let is_free = |rect: Rect, gap: f64| {
            let is_in_the_way = |(group, cluster): (u32, &Option<ClusterBox>)| {
                cluster.is_some_and(|cluster| cluster.rect.meets(rect.inflated(GAPS[1]))) && !own.contains(&group)
            };
            self.is_free(rect.inflated(gap)) && !(0..).zip(&self.clusters).any(is_in_the_way)
        };
        let box_at = |spot: Point| Rect::centered(spot.flipped(), size);
        let swallows_none = |rect: Rect| {
            let mut grown = self.grown_round(node, rect).into_iter();
            grown.all(|(group, cluster)| !self.holds_outsider(group, cluster.rect))
        };
        let in_cluster = |&gap: &f64| {
            let all_round = (0..SPOTS_ALL_ROUND).map(|seed| best + Point::sunflower(seed) * SPOT_SPACING);
            in_row()
                .take(SPOTS_IN_THE_ROW)
                .chain(all_round)
                .take_while(|_| self.effort_left.get() > 0)
                .map(box_at)
                .find(|&rect| is_free(rect, gap) && swallows_none(rect))
        };
        let found = gaps.iter().filter(|_| !own.is_empty()).find_map(in_cluster);
        let near = || in_row().take(SPOTS_BEFORE_THE_END).map(box_at).find(|&rect| is_free(rect, gaps[0]));
        if let Some(rect) = found.or_else(near) {
            return rect;
        }
        // A row has room beyond the last box in it. The search goes on where the last such search has stopped.
        let mut ends = self.row_ends.get(&rows.key(best)).copied().unwrap_or([best; 2]);
        let side = usize::from(ends[1].distance(best) < ends[0].distance(best));
        let mut outward = rows.spots_beside(ends[side], stride).skip(side).step_by(2);
        ends[side] = outward.find(|&spot| is_free(box_at(spot), gaps[0])).unwrap_or(best);
        self.row_ends.insert(rows.key(best), ends);
        box_at(ends[side])
    }

    /// The clusters that would have to grow, or to be made, if `node` had the box `content`.
    fn grown_round(&self, node: u32, mut content: Rect) -> Vec<(u32, ClusterBox)> {
        let mut grown = Vec::new();
        for group in self.lineage(node) {
            let cluster = match self.clusters[group as usize] {
                Some(old) if old.rect.encloses(content) => break,
                Some(old) => ClusterBox { rect: old.rect.union(content.inflated(CLUSTER_MARGIN)), ..old },
                None => {
                    let size = self.stylist.cluster(self.graph, group).title.map_or(Point::ZERO, |title| title.size);
                    let title = Point::new(content.center().x, content.min.y - (CLUSTER_MARGIN + size.y) / 2.0);
                    ClusterBox { rect: content.inflated(CLUSTER_MARGIN).union(Rect::centered(title, size)), title }
                }
            };
            content = cluster.rect;
            grown.push((group, cluster));
        }
        grown
    }

    /// Whether `rect`, as the box of `group`, would reach over a node that is not in it.
    fn holds_outsider(&self, group: u32, rect: Rect) -> bool {
        let Some(groups) = self.graph.groups.as_ref().filter(|_| group != WHOLE) else { return false };
        let core = |other: Rect| Rect::centered(other.center(), other.size() * 0.9);
        self.meeting(rect).map(|node| node as usize).any(|node| {
            self.boxes[node].is_some_and(|other| core(other).meets(rect))
                && !self.graph.styles[node].invisible
                && !groups.nesting.holds(group, groups.of_node[node])
        })
    }
}
