//! Sharing the land out, from the outermost groups inward. Each cell goes to the group whose nodes are densest there.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::grid::{DensityField, LandGrid};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::{Groups, Nesting, WHOLE};
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::{Progress, Result};

/// In place of a group, as a cell's owner.
pub const SEA: u32 = u32::MAX;
const UNCLAIMED: u32 = u32::MAX - 1;

/// A group's nodes are blurred by the greatest of: this many spacings, this share of its land's width, and so many
/// cells.
const BLUR_IN_SPACINGS: f64 = 0.9;
const BLUR_IN_WIDTHS: f64 = 0.035;
const LEAST_BLUR: f64 = 1.2;
/// A piece apart from a group's main land needs this share of its nodes, if it is an estimate and if it is a fact.
const LEAST_EXCLAVE_OF_ESTIMATE: f64 = 0.15;
const LEAST_EXCLAVE_OF_FACT: f64 = 0.01;
/// Where groups are facts, borders are drawn again until no more than this share of the nodes is on the wrong side.
/// Each time the blur shrinks, and those nodes weigh more.
const MOST_MISPLACED: f64 = 0.005;
const MOST_ROUNDS: i32 = 5;
const SHRINKING: f64 = 0.75;
const GAIN: f32 = 2.0;
/// So many fields are in memory at once.
const FIELDS_AT_ONCE: usize = 8;
/// Each task needs a grid of its own to work on, so there are few.
const TASKS_PER_THREAD: usize = 4;

/// Each cell's innermost group. `points` are the nodes that are drawn, each with its innermost group.
pub fn share_out(
    grid: &LandGrid,
    is_land: &[bool],
    groups: &Groups,
    points: Vec<(Point, u32)>,
    is_estimate: bool,
    progress: &Progress,
) -> Result<Vec<u32>> {
    let mut owners: Vec<u32> = is_land.iter().map(|&is_land| if is_land { WHOLE } else { SEA }).collect();
    let parts = groups.nesting.parts();
    let cells = (0..grid.len()).filter(|&cell| is_land[cell]).collect();
    let mut level = vec![Share { group: WHOLE, cells, points }];
    // The groups of one level have no cell in common, so they are divided at the same time.
    while !level.is_empty() {
        level.retain(|share| !parts[share.group].is_empty());
        let per_task = level.len().div_ceil(TASKS_PER_THREAD * rayon::current_num_threads());
        let among_parts = |sharing: &mut Sharing<'_>, share: Share| {
            progress.check()?;
            Ok(sharing.among_parts(&parts[share.group], share, &groups.nesting, &owners))
        };
        let tasks = level.into_par_iter().in_tasks_of(per_task);
        let divided: Result<Vec<Vec<Share>>> =
            tasks.map_init(|| Sharing::new(grid, is_estimate), among_parts).collect();
        level = divided?.into_iter().flatten().collect();
        for share in &level {
            for &cell in &share.cells {
                owners[cell] = share.group;
            }
        }
    }
    Ok(owners)
}

/// The land of a group, and its nodes, each with its innermost group.
struct Share {
    group: u32,
    cells: Vec<usize>,
    points: Vec<(Point, u32)>,
}

struct Sharing<'a> {
    grid: &'a LandGrid,
    is_estimate: bool,
    /// For the cells being divided, the number of the claimant that has each. All others count as [`SEA`].
    claims: Vec<u32>,
    /// The density by which it has it.
    strongest: Vec<f32>,
}

impl<'a> Sharing<'a> {
    fn new(grid: &'a LandGrid, is_estimate: bool) -> Self {
        Self { grid, is_estimate, claims: vec![SEA; grid.len()], strongest: vec![0.0; grid.len()] }
    }

    /// What each of a group's `parts` gets of its `share`.
    fn among_parts(&mut self, parts: &[u32], share: Share, nesting: &Nesting, owners: &[u32]) -> Vec<Share> {
        // The group's own nodes, which are in none of its parts, claim last and keep their land for it.
        let mut points_of = vec![Vec::new(); parts.len() + 1];
        for (position, innermost) in share.points {
            let part = nesting.lineage(innermost).find(|&part| nesting.parent(part) == share.group);
            let claimant = part.and_then(|part| parts.binary_search(&part).ok()).unwrap_or(parts.len());
            if owners[self.grid.cell_at(position)] == share.group {
                points_of[claimant].push((position, innermost));
            }
        }
        self.divide(&share.cells, &points_of);

        let without_land = |(&group, points)| Share { group, cells: Vec::new(), points };
        let mut shares: Vec<Share> = parts.iter().zip(points_of).map(without_land).collect();
        for cell in share.cells {
            let claimant = std::mem::replace(&mut self.claims[cell], SEA);
            if let Some(share) = shares.get_mut(claimant as usize) {
                share.cells.push(cell);
            }
        }
        shares
    }

    fn divide(&mut self, cells: &[usize], points_of: &[Vec<(Point, u32)>]) {
        let weigh = |points: &Vec<(Point, u32)>| points.iter().map(|&(position, _)| (position, 1.0)).collect();
        let mut claimants: Vec<Vec<(Point, f32)>> = points_of.iter().map(weigh).collect();
        let nodes: usize = claimants.iter().map(Vec::len).sum();
        for round in 0..if self.is_estimate { 1 } else { MOST_ROUNDS } {
            self.claim(cells, &claimants, cells.len() as f64 / nodes as f64, SHRINKING.powi(round));
            self.give_up_scraps(cells, &claimants);
            self.grow_into_unclaimed(cells);
            let mut misplaced = 0;
            for (points, claimant) in claimants.iter_mut().zip(0..) {
                for (_, weight) in points.iter_mut().filter(|point| self.claims[self.grid.cell_at(point.0)] != claimant)
                {
                    *weight *= GAIN;
                    misplaced += 1;
                }
            }
            if f64::from(misplaced) <= MOST_MISPLACED * nodes as f64 {
                break;
            }
        }
    }

    fn claim(&mut self, cells: &[usize], claimants: &[Vec<(Point, f32)>], cells_per_node: f64, sharpening: f64) {
        let grid = self.grid;
        for &cell in cells {
            (self.claims[cell], self.strongest[cell]) = (UNCLAIMED, 0.0);
        }
        let field = |points: &Vec<(Point, f32)>| {
            let width = (points.len() as f64 * cells_per_node).sqrt();
            let radius = (BLUR_IN_SPACINGS * grid.spacing).max(BLUR_IN_WIDTHS * width) * sharpening;
            (!points.is_empty()).then(|| DensityField::density(grid, points, radius.max(LEAST_BLUR)))
        };
        let fields = claimants.chunks(FIELDS_AT_ONCE).flat_map(|some| some.par_iter().map(field).collect::<Vec<_>>());
        for (field, claimant) in fields.zip(0..) {
            for (cell, density) in field.iter().flat_map(|field| field.cells(grid)) {
                if self.claims[cell] != SEA && density > self.strongest[cell] {
                    (self.claims[cell], self.strongest[cell]) = (claimant, density);
                }
            }
        }
    }

    /// Frees each piece of a claim that holds too few of its nodes, unless it is the best that it has.
    /// An island stays too if the groups are facts. Otherwise it has little to do with the rest, and is left out.
    fn give_up_scraps(&mut self, cells: &[usize], claimants: &[Vec<(Point, f32)>]) {
        let grid = self.grid;
        let mut own_nodes = rustc_hash::FxHashMap::<usize, usize>::default();
        for (points, claimant) in claimants.iter().zip(0..) {
            for cell in points.iter().map(|point| grid.cell_at(point.0)).filter(|&cell| self.claims[cell] == claimant) {
                *own_nodes.entry(cell).or_default() += 1;
            }
        }
        let mut pieces = Vec::new();
        let mut most = vec![1; claimants.len()];
        for &start in cells {
            let claimant = self.claims[start];
            // A cell's density is used up as it is found.
            let enter = |cell: usize| self.claims[cell] == claimant && std::mem::take(&mut self.strongest[cell]) > 0.0;
            let piece = grid.flood(start, enter);
            if !piece.is_empty() {
                let nodes: usize = piece.iter().filter_map(|cell| own_nodes.get(cell)).sum();
                let is_own_or_sea = |cell: usize| self.claims[cell] == claimant || self.claims[cell] >= UNCLAIMED;
                let is_island = nodes > 0 && piece.iter().flat_map(|&cell| grid.beside(cell)).all(is_own_or_sea);
                most[claimant as usize] = most[claimant as usize].max(nodes);
                if !is_island || self.is_estimate {
                    pieces.push((claimant as usize, nodes, piece));
                }
            }
        }
        let least_share = if self.is_estimate { LEAST_EXCLAVE_OF_ESTIMATE } else { LEAST_EXCLAVE_OF_FACT };
        for (claimant, nodes, piece) in pieces {
            if nodes < most[claimant] && (nodes as f64) < least_share * claimants[claimant].len() as f64 + 1.0 {
                for cell in piece {
                    self.claims[cell] = UNCLAIMED;
                }
            }
        }
    }

    /// Gives each free cell to the nearest claim.
    fn grow_into_unclaimed(&mut self, cells: &[usize]) {
        let mut front: VecDeque<usize> = cells.iter().copied().filter(|&cell| self.claims[cell] != UNCLAIMED).collect();
        while let Some(cell) = front.pop_front() {
            for other in self.grid.beside(cell) {
                if self.claims[other] == UNCLAIMED {
                    self.claims[other] = self.claims[cell];
                    front.push_back(other);
                }
            }
        }
    }
}
