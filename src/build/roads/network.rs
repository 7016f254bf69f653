//! The roads that routes can take.
//!
//! A *road* is a straight piece that never moves once its layer is done. It may be only planned, for
//! deeper layers to use. A *rail* is a stretch of a road that a route has used, and only rails are drawn.
//! A *station* is a vertex in the middle of a road, where later routes can join it. An *arc* is a step
//! that a search can take: a whole road, a half, a quarter and so on, or an edge of this layer's mesh.

use rayon::prelude::*;
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::load::Load;
use super::rails::{BuiltRail, ROAD_END, Rails, Stretch};
use crate::build::area::Area;
use crate::build::handles::{ArcId, Handle, LinkId, Lists, RailId, RankId, RoadId, VertexId};
use crate::build::links::Link;
use crate::geometry::tile::pixel;
use crate::geometry::{Point, Segment};
use crate::map;

/// Roads get stations until they are no further apart than this, in pixels.
pub const STATION_SPACING: f64 = 56.0;
/// Fewer arcs are not worth a task of their own.
const ARCS_PER_TASK: usize = 512;

#[derive(Clone, Copy)]
pub struct NetworkArc {
    pub ends: [VertexId; 2],
    /// Nothing for an arc that is new in this layer.
    road: Option<RoadId>,
    /// Where its ends are along the road.
    span: [u32; 2],
    /// The first layer at whose scale it is a useful step.
    pub level: u8,
    /// The routes in its load that it took over from the arc that it is half of.
    inherited_routes: u32,
}

impl NetworkArc {
    pub fn other_end(&self, end: VertexId) -> VertexId {
        if end == self.ends[0] { self.ends[1] } else { self.ends[0] }
    }
}

/// What a route travels on.
#[derive(Clone, Copy)]
pub enum Leg {
    Road(Stretch),
    NewArc(ArcId),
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
    pub arcs: TiVec<ArcId, NetworkArc>,
    pub loads: TiVec<ArcId, Load>,
    /// The arcs of roads that have not been halved.
    pub leaves: Vec<ArcId>,
    road_ends: TiVec<RoadId, [VertexId; 2]>,
    pub rails: Rails,
}

impl Network {
    /// What the next vertex and the next arc will be.
    pub fn first_new(&self) -> FirstNew {
        FirstNew { vertex: self.points.next_key(), arc: self.arcs.next_key() }
    }

    /// The arcs from `first` on that are planned or have routes.
    pub fn used_arcs_from(&self, first: ArcId) -> Vec<ArcId> {
        ArcId::range(first.index()..self.arcs.len()).filter(|&arc| self.loads[arc].is_used()).collect()
    }

    /// The used arcs at each new vertex, in rising order. Frozen vertices get empty lists.
    pub fn used_arcs_at_new_vertices(&self, first_new: FirstNew) -> Lists<VertexId, ArcId> {
        let used = self.used_arcs_from(first_new.arc);
        let ends = used.iter().flat_map(|&arc| self.arcs[arc].ends.map(|end| (end, arc)));
        Lists::group(self.points.len(), ends.filter(|&(end, _)| end >= first_new.vertex))
    }

    pub fn is_center(&self, vertex: VertexId) -> bool {
        self.node_at[vertex].is_some()
    }

    pub fn add_vertex(&mut self, point: Point, node: Option<RankId>) -> VertexId {
        self.node_at.push(node);
        self.points.push_and_get_key(point)
    }

    pub fn add_arc(&mut self, ends: [VertexId; 2], layer: u8) -> ArcId {
        self.loads.push(Load::UNUSED);
        self.arcs.push_and_get_key(NetworkArc {
            ends,
            road: None,
            span: [0, ROAD_END],
            level: layer,
            inherited_routes: 0,
        })
    }

    /// Adds arcs from one vertex to another through `bends`, and returns them in that order.
    pub fn add_way(&mut self, [from, to]: [VertexId; 2], bends: &[Point], layer: u8) -> Vec<ArcId> {
        let mut vertices = vec![from];
        for &bend in bends {
            vertices.push(self.add_vertex(bend, None));
        }
        vertices.push(to);
        vertices.windows(2).map(|pair| self.add_arc([pair[0], pair[1]], layer)).collect()
    }

    /// Hands the load of the new `arc` to a way through `bends`, and returns that way's arcs.
    pub fn bend(&mut self, arc: ArcId, bends: &[Point]) -> Vec<ArcId> {
        let NetworkArc { ends, level, .. } = self.arcs[arc];
        let load = std::mem::replace(&mut self.loads[arc], Load::UNUSED);
        let pieces = self.add_way(ends, bends, level);
        for &piece in &pieces {
            self.loads[piece] = load;
        }
        pieces
    }

    /// Makes the new `arc` a road, with a rail over all its length if a `link` has used it.
    pub fn make_road(&mut self, arc: ArcId, link: Option<LinkId>) {
        let NetworkArc { ends, level: layer, .. } = self.arcs[arc];
        let road = self.road_ends.push_and_get_key(ends);
        self.rails.add_road();
        self.arcs[arc].road = Some(road);
        // A long road is a step of a coarser level, or a search could not enter it from its far end.
        self.arcs[arc].level = level_for(self.segment(ends).length(), layer);
        self.leaves.push(arc);
        if let Some(link) = link {
            self.rails.add(Stretch { road, from: 0, to: ROAD_END }, layer, link);
        }
    }

    pub fn segment(&self, [from, to]: [VertexId; 2]) -> Segment {
        Segment::new(self.points[from], self.points[to])
    }

    pub fn arc_segment(&self, arc: ArcId) -> Segment {
        self.segment(self.arcs[arc].ends)
    }

    fn point_on(&self, road: RoadId, at: u32) -> Point {
        let Segment { from, to } = self.segment(self.road_ends[road]);
        from.lerp(to, f64::from(at) / f64::from(ROAD_END)).snapped(1.0)
    }

    pub fn stretch_segment(&self, Stretch { road, from, to }: Stretch) -> Segment {
        Segment::new(self.point_on(road, from), self.point_on(road, to))
    }

    /// Halves the roads in `area` until new routes can join them anywhere there.
    pub fn add_stations(&mut self, layer: u8, area: &Area) {
        let is_near = area.nearness();
        let mut unchecked = std::mem::take(&mut self.leaves);
        while !unchecked.is_empty() {
            let needs_station = |&arc: &ArcId| {
                let (segment, [start, end]) = (self.arc_segment(arc), self.arcs[arc].span);
                segment.length() > STATION_SPACING * pixel(layer) && end - start > 1 && is_near(segment)
            };
            let (long, short): (Vec<ArcId>, Vec<ArcId>) =
                unchecked.into_par_iter().with_min_len(ARCS_PER_TASK).partition(needs_station);
            self.leaves.extend(short);
            let first_half = self.arcs.len();
            for arc in long {
                self.halve(arc, layer);
            }
            unchecked = ArcId::range(first_half..self.arcs.len()).collect();
        }
    }

    /// Adds a station in the middle of a road's `arc`, and an arc on each side of it. The whole arc stays too.
    fn halve(&mut self, arc: ArcId, layer: u8) {
        let (whole, load) = (self.arcs[arc], self.loads[arc]);
        let Some(road) = whole.road else { return };
        let middle = whole.span[0].midpoint(whole.span[1]);
        let station = self.add_vertex(self.point_on(road, middle), None);
        let level = level_for(self.segment(whole.ends).length(), layer).max(whole.level);
        let half = NetworkArc { level, inherited_routes: load.routes(), ..whole };
        self.arcs.push(NetworkArc { ends: [whole.ends[0], station], span: [whole.span[0], middle], ..half });
        self.arcs.push(NetworkArc { ends: [station, whole.ends[1]], span: [middle, whole.span[1]], ..half });
        self.loads.extend([load; 2]);
    }

    /// Fills `legs` with those of the route that takes `arcs` from `start`. Steps along one road become one leg.
    pub fn legs(&self, start: VertexId, arcs: impl Iterator<Item = ArcId>, legs: &mut Vec<Leg>) {
        legs.clear();
        let mut at = start;
        for id in arcs {
            let arc = &self.arcs[id];
            let [from, to] = if arc.ends[0] == at { arc.span } else { [arc.span[1], arc.span[0]] };
            at = arc.other_end(at);
            let Some(road) = arc.road else {
                legs.push(Leg::NewArc(id));
                continue;
            };
            match legs.last_mut() {
                Some(Leg::Road(last)) if last.road == road => {
                    last.to = to;
                    // Out on a long arc and back on short ones can come to nothing.
                    if last.from == to {
                        legs.pop();
                    }
                }
                _ => legs.push(Leg::Road(Stretch { road, from, to })),
            }
        }
    }

    pub fn rail_segments(&self) -> Vec<Segment> {
        self.rails.all().par_iter().map(|rail| self.stretch_segment(rail.stretch)).collect()
    }

    /// Appends the points of `stretch` after its first: one at the end of each rail that it runs on.
    pub fn trace(&self, mut stretch: Stretch, points: &mut Vec<Point>) {
        while stretch.from != stretch.to {
            stretch.from = self.rails.next_joint(stretch);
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
        for (arc, load) in self.arcs.iter().zip(&self.loads) {
            let own_routes = load.routes() - arc.inherited_routes;
            let Some(road) = arc.road.filter(|_| own_routes > 0) else { continue };
            for (rail, built) in self.rails.on(road) {
                let shared = arc.span[1].min(built.to).saturating_sub(arc.span[0].max(built.from));
                traffic[rail] += own_routes as f32 * shared as f32 / (built.to - built.from) as f32;
            }
        }
        traffic
    }
}

/// The layer, up to `layer`, at whose scale a step of this `length` is about as long as from one station to the next.
fn level_for(length: f64, layer: u8) -> u8 {
    let doublings = (length / (STATION_SPACING * pixel(layer))).log2() as u8;
    layer.saturating_sub(doublings)
}
