//! Choosing a layer's candidates in rank order, and a free spot for each.

use rayon::prelude::*;

use super::bitmap::{Bitmap, Shape};
use super::quota::Quota;
use super::region::{Grid, Region};
use super::state::{Node, State};
use super::{CLEARANCE, Fill, SEPARATION, Settings};
use crate::geometry::tile::WORLD;
use crate::geometry::{Point, Rect, Segment};
use crate::map::NODE_RADIUS;
use crate::map::content::Waited;
use crate::map::label::{Label, Side, dot_rect};

/// How far a node may be pushed, in pixels. Each layer that it has waited for room adds a little.
const PUSH: f64 = 26.0;
const PUSH_PER_WAIT: f64 = 12.0;
const LONGEST_PUSH: f64 = 62.0;
/// A push stays for all deeper layers, so one that is long beside a node's own edges tears a mesh.
const PUSH_PER_EDGE_LENGTH: f64 = 0.35;
/// In the opening view, these nodes get a spot where their label fits too.
const LEADERS: u32 = 20;
const LEADER_PUSH: f64 = 60.0;
/// In a graph of up to this size all nodes do, however far that takes them.
pub const SMALL_GRAPH: usize = 64;
const SMALL_GRAPH_PUSH: f64 = 400.0;

/// A node that joins the layer if its edges fit too.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub node: u32,
    pub position: Point,
    pub reserved: Option<Side>,
}

pub fn place(state: &mut State, settings: &Settings, layer: u8, waited: &mut Waited) -> Vec<Candidate> {
    let spots = state.placed().map(|(_, node)| node.spot()).collect();
    let quota = Quota::new(layer, settings.tile_nodes, NODE_RADIUS, spots);
    let mut placer =
        Placer { state, layer, quota, bitmap: obstacles(state, settings, layer), opening: Opening::default() };
    let (mut candidates, mut crowded_out) = (Vec::new(), Vec::new());
    for (turn, &rank) in state.waiting.iter().enumerate() {
        match placer.place(rank, push_reach(state, settings, rank, layer)) {
            Ok(candidate) => {
                candidates.push(candidate);
                continue;
            }
            Err(Lack::Room) => crowded_out.push(rank),
            Err(Lack::Quota) => waited.node_quota += 1,
        }
        if settings.fill == Fill::Strict {
            waited.stopped += state.waiting.len() - turn - 1;
            break;
        }
    }
    // A longer push for the last few nodes costs less than a layer of their own.
    let is_nearly_done = waited.node_quota <= state.nodes.len() / 5000 && waited.stopped == 0;
    if is_nearly_done && crowded_out.len() <= 3 + state.nodes.len() / 50 {
        crowded_out
            .retain(|&rank| placer.place(rank, LONGEST_PUSH).map(|candidate| candidates.push(candidate)).is_err());
        candidates.sort_by_key(|candidate| candidate.node);
    }
    waited.room += crowded_out.len();
    crowded_out.into_iter().for_each(|rank| state.nodes[rank as usize].waits_for_room += 1);
    candidates
}

enum Lack {
    Room,
    Quota,
}

struct Placer<'a> {
    state: &'a State,
    layer: u8,
    quota: Quota,
    bitmap: Bitmap,
    opening: Opening,
}

impl Placer<'_> {
    /// Finds a spot for the node within `reach` pixels, and takes it.
    fn place(&mut self, rank: u32, reach: f64) -> Result<Candidate, Lack> {
        let (node, label) = (&self.state.nodes[rank as usize], &self.state.labels[rank as usize]);
        let pixel = Grid::of(self.layer).pixel;
        let start = node.position.snapped(pixel / 8.0);
        if !self.quota.has_room(start, 1) {
            return Err(Lack::Quota);
        }
        let is_leader = self.layer == 0 && !node.invisible && (rank < LEADERS || self.state.nodes.len() <= SMALL_GRAPH);
        let labelled = is_leader.then(|| self.opening.spot_with_label(&self.bitmap, start, reach, label)).flatten();
        let position =
            labelled.map(|(spot, _)| spot).or_else(|| self.bitmap.nearest_free(start, reach)).ok_or(Lack::Room)?;
        if !self.quota.try_add(&[Segment::new(position, position)]) {
            return Err(Lack::Quota);
        }
        self.bitmap.paint(Shape::disc(position, SEPARATION));
        if let Some(rect) = labelled.map(|(_, side)| label.rect_on(side)) {
            self.bitmap.paint(Shape::Box(rect.scaled(pixel).shifted(position), NODE_RADIUS + 3.0));
            self.opening.taken.push(rect.shifted(position / pixel));
        }
        self.opening.taken.extend(is_leader.then(|| dot_rect().shifted(position / pixel)));
        Ok(Candidate { node: rank, position, reserved: labelled.map(|(_, side)| side) })
    }
}

fn push_reach(state: &State, settings: &Settings, rank: u32, layer: u8) -> f64 {
    let node = &state.nodes[rank as usize];
    let by_edges = PUSH_PER_EDGE_LENGTH * f64::from(state.link_lengths[rank as usize]) / Grid::of(layer).pixel;
    let usual = (PUSH + PUSH_PER_WAIT * f64::from(node.waits_for_room)).min(LONGEST_PUSH);
    // Once the tiles could hold every node, there are few deeper layers for a push to harm.
    let is_late = (settings.tile_nodes as f64) * 4f64.powi(layer.into()) >= state.nodes.len() as f64;
    match layer {
        0 if state.nodes.len() <= SMALL_GRAPH => SMALL_GRAPH_PUSH,
        0 if rank < LEADERS && !settings.keeps_positions => LEADER_PUSH,
        0 if rank < LEADERS => PUSH,
        _ if settings.fill == Fill::Strict => LONGEST_PUSH,
        _ if is_late => usual.min(by_edges.max(PUSH * 0.6) + PUSH_PER_WAIT * f64::from(node.waits_for_room > 1)),
        _ => usual.min(by_edges),
    }
}

/// The nodes, roads and labels of the layers above, near the nodes that wait.
fn obstacles(state: &State, settings: &Settings, layer: u8) -> Bitmap {
    let grid = Grid::of(layer);
    // Among many nodes, the cells of the others cover most of a last, longer push.
    let least_reach = if state.waiting.len() < 20_000 { LONGEST_PUSH } else { PUSH };
    let within_reach = |&rank: &u32| {
        Rect::at(state.nodes[rank as usize].position)
            .inflated(push_reach(state, settings, rank, layer).max(least_reach) * grid.pixel)
    };
    let region = Region::covering(grid, state.waiting.par_iter().map(within_reach));
    let network = &state.network;
    // Roads near a waiting node have been cut short at their stations.
    let short = |segment: &Segment| segment.length() <= 2.0 * super::network::STATION_SPACING * grid.pixel;
    let roads = network.leaves.par_iter().map(|&arc| network.arc_segment(arc)).filter(short);
    let mut shapes: Vec<Shape> = roads.map(|segment| Shape::Line(segment, CLEARANCE)).collect();
    let label_box =
        |node: &Node, label: &Label| Shape::Box(label.rect().scaled(grid.pixel).shifted(node.position), NODE_RADIUS);
    for (rank, node) in state.placed() {
        let label = &state.labels[rank as usize];
        shapes.push(Shape::disc(node.position, SEPARATION));
        shapes.extend(label.from_detail.is_finite().then(|| label_box(node, label)));
    }
    Bitmap::new(region, &shapes)
}

/// The dots and labels of the opening view's leaders, in pixels.
#[derive(Default)]
struct Opening {
    taken: Vec<Rect>,
}

impl Opening {
    /// The nearest free spot beside which `label` fits.
    fn spot_with_label(&self, bitmap: &Bitmap, start: Point, reach: f64, label: &Label) -> Option<(Point, Side)> {
        const STEP: f64 = 3.0;
        let pixel = Grid::of(0).pixel;
        let window = WORLD.scaled(1.0 / pixel);
        let offsets = (0..).map(|seed| Point::sunflower(seed) * STEP).take_while(|offset| offset.length() <= reach);
        offsets.map(|offset| start + offset.snapped(1.0) * pixel).filter(|&spot| bitmap.is_free(spot)).find_map(
            |spot| {
                let fits = |side: &Side| {
                    let rect = label.rect_on(*side).shifted(spot / pixel);
                    window.encloses(rect)
                        && !self.taken.iter().any(|taken| taken.meets(rect.inflated(super::labels::SPACING)))
                };
                Side::ALL[..4].iter().copied().find(fits).map(|side| (spot, side))
            },
        )
    }
}
