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
    let grid = Grid::of(layer);
    let mut quota =
        Quota::new(layer, settings.tile_nodes, NODE_RADIUS, state.placed().map(|(_, node)| node.spot()).collect());
    let mut bitmap = obstacles(state, settings, layer);
    let mut opening = Opening::default();
    let mut candidates = Vec::new();
    for (turn, &rank) in state.waiting.iter().enumerate() {
        let node = state.nodes[rank as usize];
        let start = node.position.snapped(grid.pixel / 8.0);
        let has_room = quota.has_room(start, 1);
        let is_leader = layer == 0 && !node.invisible && (rank < LEADERS || state.nodes.len() <= SMALL_GRAPH);
        let reach = push_reach(state, settings, rank, layer);
        let labelled = (is_leader && has_room)
            .then(|| opening.spot_with_label(&bitmap, start, reach, &state.labels[rank as usize]));
        let found = match labelled.flatten() {
            Some((position, side)) => Some((position, Some(side))),
            None => has_room.then(|| bitmap.nearest_free(start, reach)).flatten().map(|position| (position, None)),
        };
        match found {
            Some((position, reserved)) if quota.try_add(&[Segment::new(position, position)]) => {
                bitmap.paint(Shape::disc(position, SEPARATION));
                if let Some(side) = reserved {
                    let label = state.labels[rank as usize].rect_on(side);
                    bitmap.paint(Shape::Box(label.scaled(grid.pixel).shifted(position), NODE_RADIUS + 3.0));
                    opening.taken.push(label.shifted(position / grid.pixel));
                }
                opening.taken.extend(is_leader.then(|| dot_rect().shifted(position / grid.pixel)));
                candidates.push(Candidate { node: rank, position, reserved });
                continue;
            }
            None if has_room => {
                waited.room += 1;
                state.nodes[rank as usize].waits_for_room += 1;
            }
            _ => waited.node_quota += 1,
        }
        if settings.fill == Fill::Strict {
            waited.stopped += state.waiting.len() - turn - 1;
            break;
        }
    }
    candidates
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
        _ if is_late => usual
            .min(by_edges.max(PUSH * 0.6) + PUSH_PER_WAIT * f64::from(node.waits_for_room.saturating_sub(1).min(1))),
        _ => usual.min(by_edges),
    }
}

/// The nodes, roads and labels of the layers above, near the nodes that wait.
fn obstacles(state: &State, settings: &Settings, layer: u8) -> Bitmap {
    let grid = Grid::of(layer);
    let within_reach = |&rank: &u32| {
        Rect::at(state.nodes[rank as usize].position)
            .inflated((push_reach(state, settings, rank, layer) + 2.0) * grid.pixel)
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
