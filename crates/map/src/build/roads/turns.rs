//! The *turns* that routes take: from one arc to the next, at the vertex between them. Sharp ones make a route zigzag.

use rayon::prelude::*;

use super::admit::Route;
use super::network::{FirstNew, Network};
use crate::build::handles::{ArcId, Lists, VertexId};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::tasks::InTasks;

/// The cosine of the widest turn that is not sharp, about 87 degrees. Gentler routes would share far fewer rails.
pub const GENTLE: f64 = 0.05;

/// For a turn by an angle with this `cosine`: 0 if it is gentle, rising to 1 for a turn right back.
/// It rises fastest at first, so that a turn just past a right angle counts too.
pub fn sharpness(cosine: f64) -> f64 {
    if cosine < GENTLE { ((GENTLE - cosine) / (GENTLE + 1.0)).sqrt() } else { 0.0 }
}

/// The turns that have a new arc, which straightening can change.
pub struct Turns(Lists<VertexId, [ArcId; 2]>);

impl Turns {
    pub fn new(network: &Network, first_new: FirstNew, routes: &[Route]) -> Self {
        const ROUTES_PER_TASK: usize = 1024;
        let find = |routes: &[Route]| {
            let mut found = Vec::new();
            let mut path = Vec::new();
            for route in routes {
                path.clear();
                path.extend(route.packed_path.arcs());
                let pairs = path.windows(2).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]);
                for arcs in pairs.filter(|arcs| arcs[1] >= first_new.arc) {
                    let [ends, other_ends] = arcs.map(|arc| network.ends[arc]);
                    found.push((if other_ends.contains(&ends[0]) { ends[0] } else { ends[1] }, arcs));
                }
            }
            found.shrink_to_fit();
            found
        };
        let found: Vec<_> = routes.par_chunks(ROUTES_PER_TASK).in_tasks_of(1).map(find).collect();
        let turns = Lists::group(network.points.len(), found.iter().flatten().copied());
        drop(found);
        Self(turns.without_repeats())
    }

    /// The sum over the turns at `vertex`, if the far end of each arc there lay where `far_end` says.
    pub fn sharpness_at(&self, vertex: VertexId, at: Point, far_end: impl Fn(ArcId) -> Point) -> f64 {
        let of_turn = |&[a, b]: &[ArcId; 2]| sharpness((at - far_end(a)).unit().dot((far_end(b) - at).unit()));
        self.0[vertex].iter().map(of_turn).sum()
    }

    pub fn replace_arc(&mut self, vertex: VertexId, old: ArcId, new: ArcId) {
        for arc in self.0[vertex].as_flattened_mut().iter_mut().filter(|arc| **arc == old) {
            *arc = new;
        }
    }
}
