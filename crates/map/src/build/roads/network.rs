//! The roads that routes can take.
//!
//! A *road* is a straight piece that never moves once its layer is done. It may be only planned, for
//! deeper layers to use. A *rail* is a stretch of a road that a route has used, and only rails are drawn.
//! A *station* is a vertex in the middle of a road, where later routes can join it. An *arc* is a step
//! that a search can take: a whole road, a half, a quarter and so on, or an edge of this layer's mesh.

use prefetch_index::prefetch_index;
use rayon::prelude::*;
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::growing::{append_all, append_each, cut_back, fill_up_to};
use super::load::Load;
use super::rails::{BuiltRail, ROAD_END, Rails, Stretch};
use crate::build::area::Area;
use crate::build::handles::{ArcId, Handle, LinkId, Lists, RailId, RankId, RoadId, VertexId};
use crate::build::links::Link;
use crate::map;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Segment};
use graphmaps_graph::tasks::InTasks;

/// Roads get stations until they are no further apart than this, in pixels.
pub const STATION_SPACING: f64 = 56.0;
/// Fewer arcs are not worth a task of their own.
const ARCS_PER_TASK: usize = 512;

/// The part of a road that an arc is. There are tens of millions, so they are packed.
#[derive(Clone, Copy)]
#[repr(C, packed)]
struct RoadPart {
    road: RoadId,
    /// Where its middle is along the road. Parts come from halving, so the lowest set bit of this is half its length.
    middle: u32,
    /// The first layer at whose scale it is a useful step.
    level: u8,
    /// Whether the road has had a rail over all its length from the start. Only planned roads have not.
    is_one_rail: bool,
}

impl RoadPart {
    fn half_length(self) -> u32 {
        self.middle & self.middle.wrapping_neg()
    }

    /// Where its ends are along the road.
    fn span(self) -> [u32; 2] {
        [self.middle - self.half_length(), self.middle + self.half_length()]
    }
}

/// What a route travels on.
#[derive(Clone, Copy)]
pub enum Leg {
    Road { stretch: Stretch, end: VertexId, is_one_rail: bool },
    NewArc(ArcId),
}

#[derive(Clone, Copy)]
pub struct NewRoad {
    pub ends: [VertexId; 2],
    pub load: Load,
    /// The first that has used it, unless it is only planned. It then has a rail over all its length.
    pub link: Option<LinkId>,
}

/// The first vertex and the first arc that a layer has added. All before them are frozen.
#[derive(Clone, Copy)]
pub struct FirstNew {
    pub vertex: VertexId,
    pub arc: ArcId,
}

#[derive(Default)]
pub struct Network {
    pub points: TiVec<VertexId, Point>,
    /// For each vertex, the node whose centre it is.
    pub node_at: TiVec<VertexId, Option<RankId>>,
    pub ends: TiVec<ArcId, [VertexId; 2]>,
    pub loads: TiVec<ArcId, Load>,
    /// Only for the frozen arcs, which come first.
    parts: TiVec<ArcId, RoadPart>,
    /// The arcs of roads that have not been halved.
    pub leaves: Vec<ArcId>,
    road_ends: TiVec<RoadId, [VertexId; 2]>,
    pub rails: Rails,
}

impl Network {
    /// What the next vertex and the next arc will be.
    pub fn first_new(&self) -> FirstNew {
        FirstNew { vertex: self.points.next_key(), arc: self.ends.next_key() }
    }

    /// The arcs from `first` on that are planned or have routes.
    pub fn used_arcs_from(&self, first: ArcId) -> Vec<ArcId> {
        let all = ArcId::par_range(first.index()..self.ends.len()).with_min_len(16 * ARCS_PER_TASK);
        all.filter(|&arc| self.loads[arc].is_used()).collect()
    }

    /// The used arcs at each new vertex, in rising order. Frozen vertices get empty lists.
    pub fn used_arcs_at_new_vertices(&self, first_new: FirstNew) -> Lists<VertexId, ArcId> {
        let used = self.used_arcs_from(first_new.arc);
        let ends = used.iter().flat_map(|&arc| self.ends[arc].map(|end| (end, arc)));
        Lists::group(self.points.len(), ends.filter(|&(end, _)| end >= first_new.vertex))
    }

    #[inline]
    pub fn other_end(&self, arc: ArcId, end: VertexId) -> VertexId {
        let [a, b] = self.ends[arc];
        if end == a { b } else { a }
    }

    /// Nothing for an arc that is new in this layer.
    #[inline]
    pub fn level_of_road(&self, arc: ArcId) -> Option<u8> {
        Some(self.parts.get(arc)?.level)
    }

    pub fn is_center(&self, vertex: VertexId) -> bool {
        self.node_at[vertex].is_some()
    }

    pub fn add_vertex(&mut self, point: Point, node: Option<RankId>) -> VertexId {
        self.node_at.push(node);
        self.points.push_and_get_key(point)
    }

    pub fn add_arc(&mut self, ends: [VertexId; 2]) -> ArcId {
        self.loads.push(Load::UNUSED);
        self.ends.push_and_get_key(ends)
    }

    /// Adds vertices that are no node's centre.
    pub fn add_vertices(&mut self, points: Vec<Vec<Point>>) {
        append_all(&mut self.points.raw, points);
        fill_up_to(&mut self.node_at.raw, self.points.len(), None);
    }

    /// `ends` has those of all arcs so far, and then those of new ones.
    pub fn set_arcs(&mut self, ends: Vec<[VertexId; 2]>) {
        self.ends.raw = ends;
        fill_up_to(&mut self.loads.raw, self.ends.len(), Load::UNUSED);
    }

    /// Adds arcs from one vertex to another through `bends`, and returns them in that order.
    pub fn add_polyline(&mut self, [mut from, to]: [VertexId; 2], bends: &[Point]) -> Vec<ArcId> {
        let mut arcs = Vec::with_capacity(bends.len() + 1);
        for &bend in bends {
            let vertex = self.add_vertex(bend, None);
            arcs.push(self.add_arc([std::mem::replace(&mut from, vertex), vertex]));
        }
        arcs.push(self.add_arc([from, to]));
        arcs
    }

    /// Hands the load of the new `arc` to a polyline through `bends`, and returns that polyline's arcs.
    pub fn bend(&mut self, arc: ArcId, bends: &[Point]) -> Vec<ArcId> {
        let load = std::mem::replace(&mut self.loads[arc], Load::UNUSED);
        let pieces = self.add_polyline(self.ends[arc], bends);
        for &piece in &pieces {
            self.loads[piece] = load;
        }
        pieces
    }

    /// Puts `roads` of `layer` in place of the arcs from `first` on, each with one arc.
    pub fn replace_with_roads(&mut self, first: ArcId, roads: &[NewRoad], layer: u8) {
        let first_road = self.road_ends.len();
        let count = roads.len();
        cut_back(&mut self.ends.raw, first.index(), count);
        cut_back(&mut self.loads.raw, first.index(), count);
        append_each(&mut self.ends.raw, count, |road| roads[road].ends);
        append_each(&mut self.road_ends.raw, count, |road| roads[road].ends);
        append_each(&mut self.loads.raw, count, |road| roads[road].load);
        append_each(&mut self.leaves, count, |road| ArcId::from(first.index() + road));
        append_each(&mut self.parts.raw, count, |road| {
            let [from, to] = roads[road].ends.map(|end| self.points[end]);
            RoadPart {
                road: RoadId::from(first_road + road),
                middle: ROAD_END / 2,
                // A long road is a step of a coarser level, or a search could not enter it from its far end.
                level: level_for(from.distance(to), layer),
                is_one_rail: roads[road].link.is_some(),
            }
        });
        self.rails.add_roads(roads, layer);
    }

    #[inline]
    pub fn segment(&self, [from, to]: [VertexId; 2]) -> Segment {
        Segment::new(self.points[from], self.points[to])
    }

    #[inline]
    pub fn arc_segment(&self, arc: ArcId) -> Segment {
        self.segment(self.ends[arc])
    }

    fn point_on(&self, road: RoadId, at: u32) -> Point {
        point_between(self.road_ends[road].map(|end| self.points[end]), at)
    }

    pub fn stretch_segment(&self, Stretch { road, from, to }: Stretch) -> Segment {
        Segment::new(self.point_on(road, from), self.point_on(road, to))
    }

    /// Halves the roads in `area` until their stations are no further apart than `spacing` pixels of `layer`.
    pub fn add_stations(&mut self, layer: u8, area: &Area, spacing: f64) {
        let is_near = area.nearness();
        let mut unchecked = std::mem::take(&mut self.leaves);
        while !unchecked.is_empty() {
            let needs_station = |&arc: &ArcId| {
                let segment = self.arc_segment(arc);
                segment.length() > spacing * pixel(layer) && is_near(segment) && self.parts[arc].half_length() > 1
            };
            let sort_out =
                |arcs: &[ArcId]| -> (Vec<ArcId>, Vec<ArcId>) { arcs.iter().copied().partition(needs_station) };
            let (long, short): (Vec<_>, Vec<_>) =
                unchecked.par_chunks(8 * ARCS_PER_TASK).in_tasks_of(1).map(sort_out).unzip();
            append_all(&mut self.leaves, short);
            let long = long.concat();
            let first_half = self.ends.len();
            self.halve(&long, layer);
            unchecked = ArcId::range(first_half..self.ends.len()).collect();
        }
    }

    /// Adds a station in the middle of each of the roads' `arcs`, and an arc on each side of it. The whole arc stays
    /// too.
    fn halve(&mut self, arcs: &[ArcId], layer: u8) {
        let Self { points, node_at, ends, loads, parts, road_ends, .. } = self;
        let first_station = points.len();
        let tasks = || arcs.par_iter().with_min_len(ARCS_PER_TASK);
        let (stations, halves): (Vec<Point>, Vec<_>) = tasks()
            .map(|&arc| {
                let whole = parts[arc];
                let [from, to] = ends[arc];
                let level = level_for(points[from].distance(points[to]), layer).max(whole.level);
                let station = point_between(road_ends[whole.road].map(|end| points[end]), whole.middle);
                (station, (RoadPart { level, ..whole }, [from, to], loads[arc].inherited()))
            })
            .unzip();
        append_all(&mut points.raw, vec![stations]);
        fill_up_to(&mut node_at.raw, points.len(), None);
        // Each arc has two numbers here: an even one for its first half, and the next for its second.
        append_each(&mut ends.raw, 2 * arcs.len(), |half| {
            let mut ends = halves[half / 2].1;
            ends[1 - half % 2] = VertexId::from(first_station + half / 2);
            ends
        });
        append_each(&mut loads.raw, 2 * arcs.len(), |half| halves[half / 2].2);
        append_each(&mut parts.raw, 2 * arcs.len(), |half| {
            let whole = halves[half / 2].0;
            RoadPart { middle: whole.middle.midpoint(whole.span()[half % 2]), ..whole }
        });
    }

    /// Has the processor fetch what [`Self::legs`] reads of `arcs`.
    pub fn prefetch(&self, arcs: &[ArcId]) {
        for arc in arcs {
            prefetch_index(&self.ends.raw, arc.index());
            prefetch_index(&self.parts.raw, arc.index().min(self.parts.len()));
        }
    }

    /// Fills `legs` with those of the route that takes `arcs` from `start`. Steps along one road become one leg.
    pub fn legs(&self, start: VertexId, arcs: impl Iterator<Item = ArcId>, legs: &mut Vec<Leg>) {
        legs.clear();
        let mut at = start;
        for arc in arcs {
            let backward = usize::from(self.ends[arc][0] != at);
            at = self.ends[arc][1 - backward];
            let Some(&part) = self.parts.get(arc) else {
                legs.push(Leg::NewArc(arc));
                continue;
            };
            let RoadPart { road, is_one_rail, .. } = part;
            let from = part.span()[backward];
            let to = part.span()[1 - backward];
            match legs.last_mut() {
                Some(Leg::Road { stretch, end, .. }) if stretch.road == road => {
                    (stretch.to, *end) = (to, at);
                    // Out on a long arc and back on short ones can come to nothing.
                    if stretch.from == to {
                        legs.pop();
                    }
                }
                _ => legs.push(Leg::Road { stretch: Stretch { road, from, to }, end: at, is_one_rail }),
            }
        }
    }

    pub fn rail_segments(&self) -> impl IndexedParallelIterator<Item = Segment> {
        self.rails.all().par_iter().with_min_len(ARCS_PER_TASK).map(|rail| self.stretch_segment(rail.stretch))
    }

    /// Appends the points within `stretch` at which it passes from one rail to the next.
    pub fn add_joints(&self, mut stretch: Stretch, points: &mut Vec<Point>) {
        loop {
            stretch.from = self.rails.next_joint(stretch);
            if stretch.from == stretch.to {
                return;
            }
            points.push(self.point_on(stretch.road, stretch.from));
        }
    }

    /// The rails as a map stores them.
    pub fn finished_rails(&self, links: &TiSlice<LinkId, Link>) -> Vec<map::Rail> {
        let finish = |(rail, traffic): (&BuiltRail, f32)| map::Rail {
            segment: self.stretch_segment(rail.stretch),
            layer: rail.layer,
            traffic: (traffic.round() as u32).max(1),
            edge: links[rail.link].edge,
            arrow_until: rail.arrow_until(),
        };
        self.rails.all().par_iter().zip(self.traffic().raw).map(finish).collect()
    }

    /// The routes on each rail. One that runs over part of a rail counts by that part.
    fn traffic(&self) -> TiVec<RailId, f32> {
        let mut traffic: TiVec<RailId, f32> = ti_vec![0.0; self.rails.count()];
        for (part, load) in self.parts.iter().zip(&self.loads).filter(|(_, load)| load.own_routes() > 0) {
            let [start, end] = part.span();
            for (rail, built) in self.rails.on(part.road) {
                let shared = end.min(built.to).saturating_sub(start.max(built.from));
                traffic[rail] += load.own_routes() as f32 * shared as f32 / (built.to - built.from) as f32;
            }
        }
        traffic
    }
}

/// The point `at` a place along a road with these ends.
fn point_between([from, to]: [Point; 2], at: u32) -> Point {
    match at {
        0 => from,
        ROAD_END => to,
        _ => from.lerp(to, f64::from(at) / f64::from(ROAD_END)).snapped(1.0),
    }
}

/// The layer, up to `layer`, at whose scale a step of this `length` is about as long as from one station to the next.
fn level_for(length: f64, layer: u8) -> u8 {
    let doublings = ((length / (STATION_SPACING * pixel(layer))) as u64).checked_ilog2().unwrap_or(0);
    layer.saturating_sub(doublings as u8)
}
