//! Ever smaller graphs of the same shape, made by merging nodes of one community.

use super::affinity;
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::analysis::traversal::UNREACHED;
use graphmaps_graph::graph::{Tally, Weighted};
use graphmaps_graph::{Progress, Result};

/// Merging stops at this many bodies, which is few enough to measure the distance between each two.
const SMALLEST: usize = 128;
/// A group holds at most this many times the mean mass, so that a hub does not swallow all round it.
const HEAVIEST: f32 = 6.0;
const SHUFFLED_TOGETHER: usize = 1 << 15;

/// A graph whose nodes, the *bodies*, each stand for one or more nodes of the real graph.
pub struct Level {
    /// How strongly bodies attract each other.
    pub links: Weighted,
    /// How many nodes each body stands for, scaled so that the mean is 1.
    pub masses: Vec<f32>,
    pub community_of: Vec<u32>,
    /// False for the real graph.
    pub is_merged: bool,
    /// For each body, the one in the next smaller graph that it is part of. Empty for the smallest.
    pub merged_into: Vec<u32>,
}

impl Level {
    pub fn of_nodes(graph: Weighted, community_of: Vec<u32>) -> Self {
        let masses = vec![1.0; graph.len()];
        Self {
            links: affinity::balanced(graph, &masses, 1.0),
            masses,
            community_of,
            is_merged: false,
            merged_into: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.masses.len()
    }

    fn merged(&self, groups: &Partition) -> Self {
        let mut masses = vec![0.0; groups.count];
        let mut community_of = vec![0; groups.count];
        let scale = groups.count as f32 / self.len() as f32;
        for (body, &group) in groups.group_of.iter().enumerate() {
            masses[group as usize] += self.masses[body] * scale;
            community_of[group as usize] = self.community_of[body];
        }
        let links = groups.merged(&self.links);
        Self { links, masses, community_of, is_merged: true, merged_into: Vec::new() }
    }

    /// Small groups of bodies. Each body that is still alone joins the group that attracts it most for its mass.
    fn group(&self, rng: &mut fastrand::Rng) -> Partition {
        let mut order: Vec<u32> = self.links.indices().collect();
        // Bodies that follow each other are near in memory, so a large level is shuffled only piece by piece.
        for piece in order.chunks_mut(SHUFFLED_TOGETHER) {
            rng.shuffle(piece);
        }
        order.sort_by_cached_key(|&body| self.links[body].len());
        let mut group_of: Vec<u32> = self.links.indices().collect();
        let mut group_masses = self.masses.clone();
        let mut is_alone = vec![true; self.len()];
        // For a group that is full, the one that takes what no longer fits. So a star shrinks as fast as a mesh.
        let mut overflow_of = vec![UNREACHED; self.len()];
        let mut tally = Tally::new(self.len());
        for (turn, &body) in order.iter().enumerate() {
            self.links.prefetch_for_later(&order[turn..], &group_of);
            if !is_alone[body as usize] {
                continue;
            }
            let mass = self.masses[body as usize];
            let is_fellow = |other: u32| self.community_of[other as usize] == self.community_of[body as usize];
            let has_fellows = self.links[body].iter().any(|&(other, _)| is_fellow(other));
            for &(other, weight) in &self.links[body] {
                if is_fellow(other) || !has_fellows {
                    tally.add(group_of[other as usize], weight);
                }
            }
            let pulls = tally
                .drain()
                .map(|(group, weight)| (group, weight / group_masses[group as usize].min(HEAVIEST).sqrt()));
            let Some((wanted, _)) = pulls.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
            let has_room = |&group: &u32| group != UNREACHED && group_masses[group as usize] + mass <= HEAVIEST;
            match [wanted, overflow_of[wanted as usize]].into_iter().find(has_room) {
                Some(group) => {
                    group_of[body as usize] = group;
                    group_masses[group as usize] += mass;
                    (is_alone[body as usize], is_alone[group as usize]) = (false, false);
                }
                None => overflow_of[wanted as usize] = body,
            }
        }
        Partition::from_labels(group_of)
    }
}

/// `finest` and the smaller graphs made from it.
pub fn coarsen(finest: Level, rng: &mut fastrand::Rng, progress: &Progress) -> Result<Vec<Level>> {
    let mut levels = Vec::new();
    let mut level = finest;
    while level.len() > SMALLEST {
        progress.check()?;
        let groups = level.group(rng);
        let coarser = level.merged(&groups);
        levels.push(Level { merged_into: groups.group_of, ..level });
        level = coarser;
    }
    levels.push(level);
    Ok(levels)
}
