//! Merging the routes of a block into rails, within the quota.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Block;
use crate::map::Rail;
use crate::map::styled::EdgeMix;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Segment};

/// Pieces lie on one line if their directions agree to this angle, and their offsets to this many pixels.
const ANGLE: f64 = 1e-5;
const OFFSET: f64 = 0.01;
/// In pixels, for each tile. Routes of deeper layers share few rails, so more of them than this would be a hairball.
const MOST_RISEN_LENGTH: f64 = 12_000.0;

/// The line of all visible edges between two nodes.
pub struct Route {
    pub points: Vec<Point>,
    /// The first of them, and their number.
    pub edge: u32,
    pub edges: u32,
    /// Whether it has an arrowhead at its start, and at its end.
    pub points_at: [bool; 2],
    pub mix: EdgeMix,
    /// The first that shows both its ends.
    pub layer: u8,
    /// Whether it was made for a deeper layer than the block's.
    pub has_risen: bool,
}

/// A line's direction and its offset from the middle of the block.
type Line = [i64; 2];

/// The routes so far, as pieces on lines.
pub struct Network {
    block: Block,
    quota: usize,
    /// In the order of their routes. Each runs in its line's direction.
    pieces: BTreeMap<Line, Vec<(Rail, EdgeMix)>>,
    /// Where a piece starts or ends. A line has one rail fewer than it has of these.
    stops: FxHashSet<(Line, [u64; 2])>,
    /// In pixels, the length that routes which have risen can still add.
    spare_length: f64,
}

impl Network {
    pub fn new(block: Block, quota: usize) -> Self {
        let tiles = if block.layer == 0 { 1.0 } else { 4.0 };
        Self {
            block,
            quota,
            pieces: BTreeMap::new(),
            stops: FxHashSet::default(),
            spare_length: tiles * MOST_RISEN_LENGTH,
        }
    }

    /// The line of `segment`, and whether that runs the other way.
    fn line_of(&self, segment: Segment) -> (Line, bool) {
        let along = (segment.to - segment.from).unit();
        let is_reversed = along.x < -ANGLE || (along.x <= ANGLE && along.y < 0.0);
        let along = if is_reversed { along * -1.0 } else { along };
        let offset = along.cross(segment.from - self.block.rect().center()) / pixel(self.block.layer);
        ([along.y.atan2(along.x) / ANGLE, offset / OFFSET].map(|steps| steps.round() as i64), is_reversed)
    }

    /// Adds all of `route` that meets the block, or nothing if there is no quota for it.
    pub fn add(&mut self, route: &Route) {
        let last = route.points.len() - 2;
        let mut pieces = Vec::new();
        let mut new_stops = 0;
        let mut new_length = 0.0;
        for (place, mut segment) in
            Segment::along(&route.points).enumerate().filter(|(_, piece)| piece.from != piece.to)
        {
            let Some(inside) = segment.clipped(self.block.rect()) else { continue };
            let mut arrows = [route.points_at[0] && place == 0, route.points_at[1] && place == last];
            let (line, is_reversed) = self.line_of(segment);
            if is_reversed {
                segment = Segment::new(segment.to, segment.from);
                arrows.reverse();
            }
            let unknown =
                [segment.from, segment.to].iter().filter(|end| !self.stops.contains(&(line, end.bits()))).count();
            new_stops += unknown;
            new_length += if route.has_risen && unknown > 0 { inside.length() / pixel(self.block.layer) } else { 0.0 };
            let arrow_until = arrows.map(|has_arrow| if has_arrow { u8::MAX } else { 0 });
            pieces.push((
                line,
                Rail { segment, layer: route.layer, traffic: route.edges, edge: route.edge, arrow_until },
            ));
        }
        if self.stops.len() - self.pieces.len() + new_stops > self.quota || new_length > self.spare_length {
            return;
        }
        self.spare_length -= new_length;
        for (line, piece) in pieces {
            self.stops.extend([piece.segment.from, piece.segment.to].map(|end| (line, end.bits())));
            self.pieces.entry(line).or_default().push((piece, route.mix.clone()));
        }
    }

    /// A rail that the whole map has too, among the `stored` ones, also carries edges of deeper layers. It is taken to
    /// keep the `share` of those that is visible of all.
    pub fn rails(self, stored: &[Rail], share: f64) -> Vec<(Rail, EdgeMix)> {
        let mut stored_on: BTreeMap<Line, Vec<&Rail>> = BTreeMap::new();
        for rail in stored {
            stored_on.entry(self.line_of(rail.segment).0).or_default().push(rail);
        }
        let mut rails = Vec::new();
        for (line, pieces) in &self.pieces {
            for (mut rail, mix) in between_stops(pieces) {
                let holds_it =
                    |old: &&&Rail| old.segment.distance(rail.segment.middle()) <= OFFSET * pixel(self.block.layer);
                if let Some(old) = stored_on.get(line).and_then(|all| all.iter().find(holds_it)) {
                    rail.traffic = rail.traffic.max((f64::from(old.traffic) * share).round() as u32);
                }
                rails.push((rail, mix));
            }
        }
        rails
    }
}

/// Cuts the `pieces` of one line wherever one starts or ends, and merges those that then fall together.
fn between_stops(pieces: &[(Rail, EdgeMix)]) -> impl Iterator<Item = (Rail, EdgeMix)> {
    let first = pieces[0].0.segment;
    let distance = move |point: Point| (point - first.from).dot(first.to - first.from);
    let mut stops: Vec<Point> = pieces.iter().flat_map(|(piece, _)| [piece.segment.from, piece.segment.to]).collect();
    stops.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    stops.dedup();
    let place_of = |point: Point| stops.partition_point(|&stop| distance(stop) < distance(point));
    let mut rails: Vec<Option<(Rail, EdgeMix)>> = vec![None; stops.len()];
    for (piece, own_mix) in pieces {
        let span = place_of(piece.segment.from)..place_of(piece.segment.to);
        for place in span.clone() {
            let segment = Segment::new(stops[place], stops[place + 1]);
            let is_at_end = [place == span.start, place + 1 == span.end];
            let arrow_until = [0, 1].map(|end| if is_at_end[end] { piece.arrow_until[end] } else { 0 });
            let unused = Rail { segment, traffic: 0, arrow_until, ..*piece };
            let (rail, mix) = rails[place].get_or_insert((unused, EdgeMix::default()));
            mix.add(own_mix);
            rail.traffic += piece.traffic;
            rail.layer = rail.layer.min(piece.layer);
            rail.arrow_until = [0, 1].map(|end| rail.arrow_until[end].min(arrow_until[end]));
        }
    }
    rails.into_iter().flatten()
}
