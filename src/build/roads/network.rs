//! The roads that routes can take, and the rails built on them.
//!
//! A *road* is a straight piece that never moves once its layer is done. It may be only planned, for
//! deeper layers to use. A *rail* is a stretch of a road that a route has used. An *arc* is a step
//! that a search can take: a whole road, a half, a quarter and so on, or an edge of this layer's mesh.

use rayon::prelude::*;

use crate::build::links::Link;
use crate::build::region::Region;
use crate::geometry::tile::pixel;
use crate::geometry::{Point, Segment};
use crate::map;

pub const NONE: u32 = u32::MAX;
/// The far end of a road, in the measure that arcs and rails use along it.
const ROAD_END: u32 = 1 << 31;
/// Roads get stations until they are no further apart than this, in pixels.
pub const STATION_SPACING: f64 = 56.0;

/// An arc's load counts the routes on it from this value up.
pub const PLANNED: u32 = 1;
pub const UNUSED: u32 = 0;

#[derive(Clone, Copy)]
pub struct Arc {
    pub ends: [u32; 2],
    /// `NONE` for an arc that is new in this layer.
    pub road: u32,
    /// Where its ends are along the road.
    pub span: [u32; 2],
    /// The first layer at whose scale it is a useful step.
    pub level: u8,
    /// The part of its load that it took over from the arc that it is half of.
    inherited: u32,
}

impl Arc {
    pub fn other_end(&self, end: u32) -> u32 {
        self.ends[0] ^ self.ends[1] ^ end
    }
}

#[derive(Clone, Copy)]
struct Road {
    ends: [u32; 2],
    last_rail: u32,
}

#[derive(Clone, Copy)]
struct Rail {
    road: u32,
    span: [u32; 2],
    layer: u8,
    /// The link that built it.
    link: u32,
    arrow_until: [Option<u8>; 2],
    /// The rail built on the same road before this one.
    previous: u32,
}

/// Part of a road, in the direction of travel.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub road: u32,
    pub from: u32,
    pub to: u32,
}

/// What a route travels on.
#[derive(Clone, Copy)]
pub enum Leg {
    Road(Stretch),
    NewArc(u32),
}

#[derive(Default)]
pub struct Network {
    pub points: Vec<Point>,
    /// For each vertex, the node whose centre it is.
    pub node_at: Vec<u32>,
    pub arcs: Vec<Arc>,
    pub loads: Vec<u32>,
    /// The arcs of roads that have not been halved.
    pub leaves: Vec<u32>,
    roads: Vec<Road>,
    rails: Vec<Rail>,
}

impl Network {
    pub fn add_vertex(&mut self, point: Point, node: u32) -> u32 {
        self.points.push(point);
        self.node_at.push(node);
        self.points.len() as u32 - 1
    }

    pub fn add_arc(&mut self, ends: [u32; 2], layer: u8) -> u32 {
        self.arcs.push(Arc { ends, road: NONE, span: [0, ROAD_END], level: layer, inherited: PLANNED });
        self.loads.push(UNUSED);
        self.arcs.len() as u32 - 1
    }

    /// Adds arcs from one vertex to another through `bends`, and returns them in that order.
    pub fn add_way(&mut self, [from, to]: [u32; 2], bends: &[Point], layer: u8) -> Vec<u32> {
        let mut vertices = vec![from];
        vertices.extend(bends.iter().map(|&bend| self.add_vertex(bend, NONE)));
        vertices.push(to);
        vertices.windows(2).map(|pair| self.add_arc([pair[0], pair[1]], layer)).collect()
    }

    /// Hands the load of the new `arc` to a way through `bends`, and returns that way's arcs.
    pub fn bend(&mut self, arc: u32, bends: &[Point]) -> Vec<u32> {
        let Arc { ends, level, .. } = self.arcs[arc as usize];
        let load = std::mem::replace(&mut self.loads[arc as usize], UNUSED);
        let pieces = self.add_way(ends, bends, level);
        for &piece in &pieces {
            self.loads[piece as usize] = load;
        }
        pieces
    }

    /// Makes the new `arc` a road, with a rail over all its length if a `link` has used it.
    pub fn make_road(&mut self, arc: u32, link: Option<u32>) {
        let (road, length) = (self.roads.len() as u32, self.arc_segment(arc).length());
        let made = &mut self.arcs[arc as usize];
        let layer = made.level;
        // A long road is a step of a coarser level, or a search could not enter it from its far end.
        (made.road, made.level) =
            (road, layer.saturating_sub((length / (STATION_SPACING * pixel(layer))).log2() as u8));
        self.roads.push(Road { ends: made.ends, last_rail: NONE });
        self.leaves.push(arc);
        link.into_iter().for_each(|link| self.add_rail(Stretch { road, from: 0, to: ROAD_END }, layer, link));
    }

    pub fn segment(&self, ends: [u32; 2]) -> Segment {
        Segment::new(self.points[ends[0] as usize], self.points[ends[1] as usize])
    }

    pub fn arc_segment(&self, arc: u32) -> Segment {
        self.segment(self.arcs[arc as usize].ends)
    }

    fn point_on(&self, road: u32, at: u32) -> Point {
        let Segment { from, to } = self.segment(self.roads[road as usize].ends);
        from.lerp(to, f64::from(at) / f64::from(ROAD_END)).snapped(1.0)
    }

    pub fn stretch_segment(&self, Stretch { road, from, to }: Stretch) -> Segment {
        Segment::new(self.point_on(road, from), self.point_on(road, to))
    }

    /// Halves the roads in `region` until new routes can join them anywhere there.
    pub fn add_stations(&mut self, layer: u8, region: &Region) {
        let (is_near, spacing) = (region.nearness(), STATION_SPACING * region.grid.pixel);
        let mut open = std::mem::take(&mut self.leaves);
        while !open.is_empty() {
            let is_coarse = |&arc: &u32| {
                let (segment, span) = (self.arc_segment(arc), self.arcs[arc as usize].span);
                segment.length() > spacing && span[1] - span[0] > 1 && is_near(segment)
            };
            let (coarse, fine): (Vec<u32>, Vec<u32>) = open.into_par_iter().with_min_len(512).partition(is_coarse);
            self.leaves.extend(fine);
            let first = self.arcs.len() as u32;
            for arc in coarse {
                let (whole, load) = (self.arcs[arc as usize], self.loads[arc as usize]);
                let middle = whole.span[0].midpoint(whole.span[1]);
                let station = self.add_vertex(self.point_on(whole.road, middle), NONE);
                let layers_overdue = (self.segment(whole.ends).length() / spacing).log2() as u8;
                let half =
                    Arc { level: layer.saturating_sub(layers_overdue).max(whole.level), inherited: load, ..whole };
                self.arcs.push(Arc { ends: [whole.ends[0], station], span: [whole.span[0], middle], ..half });
                self.arcs.push(Arc { ends: [station, whole.ends[1]], span: [middle, whole.span[1]], ..half });
                self.loads.extend([load; 2]);
            }
            open = (first..self.arcs.len() as u32).collect();
        }
    }

    /// The legs of the route that takes `arcs` from the vertex `start`. Steps along one road become one leg.
    pub fn legs(&self, mut start: u32, arcs: impl Iterator<Item = u32>, legs: &mut Vec<Leg>) {
        legs.clear();
        for number in arcs {
            let arc = &self.arcs[number as usize];
            let forward = usize::from(arc.ends[0] == start);
            let (from, to) = (arc.span[1 - forward], arc.span[forward]);
            start = arc.ends[forward];
            match legs.last_mut() {
                Some(Leg::Road(last)) if last.road == arc.road && last.from == to => _ = legs.pop(),
                Some(Leg::Road(last)) if last.road == arc.road => last.to = to,
                _ if arc.road == NONE => legs.push(Leg::NewArc(number)),
                _ => legs.push(Leg::Road(Stretch { road: arc.road, from, to })),
            }
        }
    }

    fn rails_on(&self, road: u32) -> impl Iterator<Item = (usize, &Rail)> {
        let entry = |rail: u32| (rail != NONE).then(|| (rail as usize, &self.rails[rail as usize]));
        std::iter::successors(entry(self.roads[road as usize].last_rail), move |(_, rail)| entry(rail.previous))
    }

    /// The first part of `stretch`, from the road's start, that has no rail.
    pub fn first_gap(&self, Stretch { road, from, to }: Stretch) -> Option<Stretch> {
        let (mut from, to) = (from.min(to), from.max(to));
        while let Some((_, rail)) = self.rails_on(road).find(|(_, rail)| (rail.span[0]..rail.span[1]).contains(&from)) {
            from = rail.span[1];
            if from >= to {
                return None;
            }
        }
        let next_rail = self.rails_on(road).map(|(_, rail)| rail.span[0]).filter(|&start| start > from);
        Some(Stretch { road, from, to: next_rail.fold(to, u32::min) })
    }

    pub fn add_rail(&mut self, Stretch { road, from, to }: Stretch, layer: u8, link: u32) {
        let previous = std::mem::replace(&mut self.roads[road as usize].last_rail, self.rails.len() as u32);
        self.rails.push(Rail { road, span: [from, to], layer, link, arrow_until: [None; 2], previous });
    }

    pub fn rail_count(&self) -> usize {
        self.rails.len()
    }

    /// Removes the rails that were added after the first `count`.
    pub fn keep_rails(&mut self, count: usize) {
        self.rails.drain(count..).rev().for_each(|rail| self.roads[rail.road as usize].last_rail = rail.previous);
    }

    fn rail_segment(&self, rail: &Rail) -> Segment {
        self.stretch_segment(Stretch { road: rail.road, from: rail.span[0], to: rail.span[1] })
    }

    pub fn rail_segments(&self) -> Vec<Segment> {
        self.rails.par_iter().map(|rail| self.rail_segment(rail)).collect()
    }

    /// Appends the points of `stretch` after its first: one at the end of each rail that it runs on.
    pub fn trace(&self, Stretch { road, from, to }: Stretch, points: &mut Vec<Point>) {
        let mut at = from;
        while at != to {
            let joints = self.rails_on(road).map(|(_, rail)| rail.span[0]);
            at = if from < to {
                joints.filter(|&joint| joint > at).fold(to, u32::min)
            } else {
                joints.filter(|&joint| joint < at).fold(to, u32::max)
            };
            points.push(self.point_on(road, at));
        }
    }

    /// Notes that a route of `layer` ends `at` one end of `road`, and whether it `enters` the node there.
    pub fn note_arrival(&mut self, road: u32, at: u32, enters: bool, layer: u8) {
        let end = usize::from(at == ROAD_END);
        let Some((rail, _)) = self.rails_on(road).find(|(_, rail)| rail.span[end] == at) else { return };
        let until = self.rails[rail].arrow_until[end].get_or_insert(u8::MAX);
        *until = if enters { *until } else { layer.min(*until) };
    }

    /// The rails as a map stores them. A route over part of a rail adds that part to its traffic.
    pub fn finished_rails(&self, links: &[Link]) -> Vec<map::Rail> {
        let mut traffic = vec![0.0f32; self.rails.len()];
        for (arc, load) in self.arcs.iter().zip(&self.loads).filter(|(arc, load)| **load > arc.inherited) {
            for (index, rail) in self.rails_on(arc.road) {
                let shared = arc.span[1].min(rail.span[1]).saturating_sub(arc.span[0].max(rail.span[0]));
                traffic[index] += (load - arc.inherited) as f32 * shared as f32 / (rail.span[1] - rail.span[0]) as f32;
            }
        }
        let finish = |(rail, traffic): (&Rail, f32)| map::Rail {
            segment: self.rail_segment(rail),
            layer: rail.layer,
            traffic: (traffic.round() as u32).max(1),
            edge: links[rail.link as usize].edge,
            arrow_until: rail.arrow_until.map(|until| until.filter(|&until| until > rail.layer).unwrap_or(0)),
        };
        self.rails.par_iter().zip(traffic).map(finish).collect()
    }
}
