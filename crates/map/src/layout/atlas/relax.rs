//! Moving a level's bodies along the forces of t-SNE.
//!
//! Two bodies at distance d repel by d / (1 + d²)², and a link pulls by d / (1 + d²). t-SNE scales the repulsion by a
//! sum over all pairs. Here its strength is fixed, which keeps the density the same from one level to the next.

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::affinity;
use super::levels::Level;
use crate::layout::body_tree::BODIES_PER_TASK;
use crate::layout::repulsion::{ForceField, Vec2};
use graphmaps_graph::Result;
use graphmaps_graph::graph::Weighted;
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::thresholds::GROUPED_REPULSION_MIN_NODES;

/// The strength of repulsion. The weak one lets bodies pass each other and gathers communities.
/// The full one then sorts the nodes inside each.
const WEAK_REPULSION: f32 = 0.04;
const FULL_REPULSION: f32 = 0.08;
/// Below this many bodies, repulsion grows as they get fewer. A small graph would else shrink to a point.
const FEW_BODIES: f32 = 100.0;
/// The share of the rounds over which repulsion rises from the first strength to the last.
const RISING_SHARE: f32 = 0.5;
/// The pull of a community's centre on its merged bodies, which keeps it in one piece.
const COHESION: f32 = 0.3;
/// Merged bodies are balanced only halfway, so that one with few links is not drawn in as hard as one with many.
const MERGED_BALANCE: f64 = 0.5;

/// The real graph gets about this many moves of a node, within the bounds on rounds.
const MOVES: usize = 2_000_000;
const LEAST_ROUNDS: usize = 50;
const MOST_ROUNDS: usize = 150;
const MERGED_ROUNDS: usize = 40;

/// The share of its last move that a body makes again, and the share of the way to rest that it adds.
const MOMENTUM: f32 = 0.75;
const RATE: f32 = 0.7;
/// The longest move in the first round and in the last.
const FIRST_STEP: f32 = 3.0;
const LAST_STEP: f32 = 0.3;
/// A body whose links are all long has next to no stiffness, and would leap.
const LEAST_STIFFNESS: f32 = 0.02;

/// How one level is relaxed.
pub struct Schedule {
    pub rounds: usize,
    first_repulsion: f32,
    last_repulsion: f32,
    cohesion: f32,
}

impl Schedule {
    pub fn for_level(level: &Level) -> Self {
        let boost = (FEW_BODIES / level.len() as f32).max(1.0);
        let weak = WEAK_REPULSION * boost;
        if level.is_merged {
            return Self { rounds: MERGED_ROUNDS, first_repulsion: weak, last_repulsion: weak, cohesion: COHESION };
        }
        let rounds = (MOVES / level.len()).clamp(LEAST_ROUNDS, MOST_ROUNDS);
        Self { rounds, first_repulsion: weak, last_repulsion: FULL_REPULSION * boost, cohesion: 0.0 }
    }

    /// `done` goes from 0 to 1.
    fn repulsion(&self, done: f32) -> f32 {
        between(self.first_repulsion, self.last_repulsion, (done / RISING_SHARE).min(1.0))
    }
}

/// From `first` to `last` by equal factors, as `share` goes from 0 to 1.
fn between(first: f32, last: f32, share: f32) -> f32 {
    first * (last / first).powf(share)
}

pub fn relax(
    level: Level,
    plan: &Schedule,
    points: &mut [Vec2],
    report: &dyn Fn(f64, &[Vec2]) -> Result<()>,
) -> Result<()> {
    let Level { links, masses, community_of, is_merged, .. } = level;
    let links = if is_merged { affinity::balanced(links, &masses, MERGED_BALANCE) } else { links };
    let mut field = ForceField::with_masses(&masses);
    let mut velocities = vec![[0.0; 2]; points.len()];
    for round in 0..plan.rounds {
        let done = round as f32 / plan.rounds as f32;
        report(done.into(), points)?;
        let repulsion = plan.repulsion(done);
        let longest_step = between(FIRST_STEP, LAST_STEP, done * done);
        let (centers, ()) = rayon::join(
            || if plan.cohesion > 0.0 { centers(points, &masses, &community_of) } else { Vec::new() },
            || {
                // Repulsion takes most of a round, and changes more slowly than the pull of links.
                if points.len() < GROUPED_REPULSION_MIN_NODES || round % 2 == 0 {
                    field.compute(points, |squared| 1.0 / ((squared + 1.0) * (squared + 1.0)));
                }
            },
        );
        velocities.par_iter_mut().enumerate().in_tasks_of(1024).for_each(|(body, velocity)| {
            let point = points[body];
            let mass = masses[body];
            let mut load = Pull {
                force: field.force_on(body).map(|away| away * repulsion * mass),
                stiffness: LEAST_STIFFNESS * mass,
            };
            load.add_links(&links, points, body);
            if let Some(center) = centers.get(community_of[body] as usize) {
                load.add_spring(offset(point, center.point()), plan.cohesion * mass / (1.0 + center.mass));
            }
            *velocity = load.next_velocity(*velocity, longest_step);
        });
        points.par_iter_mut().zip(&velocities).with_min_len(BODIES_PER_TASK).for_each(|(point, velocity)| {
            *point = [point[0] + velocity[0], point[1] + velocity[1]];
        });
    }
    Ok(())
}

fn offset(from: Vec2, to: Vec2) -> Vec2 {
    [to[0] - from[0], to[1] - from[1]]
}

/// What acts on one body. Were its springs' far ends fixed, it would come to rest at `force / stiffness`.
struct Pull {
    force: Vec2,
    stiffness: f32,
}

impl Pull {
    fn add_spring(&mut self, offset: Vec2, stiffness: f32) {
        self.force = [self.force[0] + offset[0] * stiffness, self.force[1] + offset[1] * stiffness];
        self.stiffness += stiffness;
    }

    fn add_links(&mut self, links: &Weighted, points: &[Vec2], body: usize) {
        /// The far ends of so many links further on are fetched from memory meanwhile.
        const AHEAD: usize = 32;
        for (place, &(other, weight)) in links.span(body as u32).zip(&links[body as u32]) {
            if let Some(&(later, _)) = links.items.get(place + AHEAD) {
                prefetch_index(points, later as usize);
            }
            let [x, y] = offset(points[body], points[other as usize]);
            self.add_spring([x, y], weight / (1.0 + x * x + y * y));
        }
    }

    fn next_velocity(&self, velocity: Vec2, longest_step: f32) -> Vec2 {
        let [x, y] = [0, 1].map(|axis| velocity[axis] * MOMENTUM + RATE * self.force[axis] / self.stiffness);
        let brake = (longest_step / (x * x + y * y).sqrt()).min(1.0);
        [x * brake, y * brake]
    }
}

/// A community's centre of mass.
#[derive(Clone, Default)]
struct Center {
    weighted_sum: Vec2,
    mass: f32,
}

impl Center {
    fn point(&self) -> Vec2 {
        self.weighted_sum.map(|sum| sum / self.mass)
    }
}

fn centers(points: &[Vec2], masses: &[f32], community_of: &[u32]) -> Vec<Center> {
    let count = community_of.iter().max().map_or(0, |&last| last as usize + 1);
    let mut centers = vec![Center::default(); count];
    for ((point, &mass), &community) in points.iter().zip(masses).zip(community_of) {
        let center = &mut centers[community as usize];
        center.weighted_sum = [0, 1].map(|axis| center.weighted_sum[axis] + point[axis] * mass);
        center.mass += mass;
    }
    centers
}
