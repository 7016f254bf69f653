//! Nested communities: the graph is split by Leiden's method, then each community again, and so on.

use rayon::prelude::*;

use super::leiden;
use super::partition::Partition;
use crate::graph::Weighted;
use crate::tasks::InTasks;
use crate::{Progress, Result};

/// Communities inside each other go this deep at most, which takes a million nodes down to handfuls.
const MOST_LEVELS: usize = 4;
/// A community with fewer nodes is taken in at a glance, and has no parts.
const LEAST_TO_SPLIT: usize = 24;
/// Below this modularity, the parts of a community are linked about as much to each other as within.
const LEAST_MODULARITY: f64 = 0.2;
/// The outermost communities colour the map, so they are worth more passes than their parts.
const OUTER_PASSES: usize = 2;
const INNER_PASSES: usize = 1;

/// Each community is connected, and lies inside one of each level above it.
#[derive(Clone)]
pub struct Communities {
    /// At least one, outermost first. A community without parts comes again, whole, in the levels below it.
    levels: Vec<Partition>,
    /// That of the outermost ones in the graph in which they were found.
    pub modularity: f64,
}

impl Communities {
    /// The outermost ones are numbered by falling size.
    pub fn detect(graph: &Weighted, seed: u64, progress: &Progress) -> Result<Self> {
        let outermost = leiden::groups(graph, OUTER_PASSES, seed, progress)?.by_falling_size();
        let mut is_final = vec![false; outermost.count];
        let mut levels = vec![outermost];
        while let Some(outer) = levels.last().filter(|_| levels.len() < MOST_LEVELS) {
            let inner = split_each(graph, outer, &mut is_final, seed, progress)?;
            if inner.count == outer.count {
                break;
            }
            levels.push(inner);
        }
        Ok(Self { modularity: leiden::modularity(graph, &levels[0]), levels })
    }

    /// 0 is the outermost.
    pub fn level(&self, level: usize) -> Option<&Partition> {
        self.levels.get(level)
    }

    /// Groups that stand in for communities. Each of `levels` must divide the one before, and keep its order.
    pub fn from_levels(levels: Vec<Partition>) -> Self {
        Self { levels, modularity: 0.0 }
    }

    pub fn outermost(&self) -> &Partition {
        &self.levels[0]
    }

    /// The first level in which two nodes are in different communities, if there is one.
    pub fn depth_of_parting(&self, a: u32, b: u32) -> Option<usize> {
        self.levels.iter().position(|level| level.group_of[a as usize] != level.group_of[b as usize])
    }

    /// All nodes, so that those of any one community follow each other.
    pub fn nodes_in_order(&self) -> Vec<u32> {
        // Parts are numbered in the order of the communities that hold them.
        self.levels[self.levels.len() - 1].members().items
    }

    /// The communities of `members`, which are numbered as they are listed.
    pub fn among(&self, members: &[u32]) -> Self {
        Self { levels: self.levels.iter().map(|level| level.among(members)).collect(), ..*self }
    }
}

/// The parts of each community in `outer`. `is_final` marks those known to have none, and is renewed for the parts.
fn split_each(
    graph: &Weighted,
    outer: &Partition,
    is_final: &mut Vec<bool>,
    seed: u64,
    progress: &Progress,
) -> Result<Partition> {
    let members = outer.members();
    let local = outer.numbers_within();
    let split = |community: u32| -> Result<Option<Partition>> {
        if is_final[community as usize] || members[community].len() < LEAST_TO_SPLIT {
            return Ok(None);
        }
        let inside = |node: u32| (outer.group_of[node as usize] == community).then(|| local[node as usize]);
        let graph = graph.induced(&members[community], inside);
        let parts = leiden::groups(&graph, INNER_PASSES, seed, progress)?;
        Ok((leiden::modularity(&graph, &parts) >= LEAST_MODULARITY).then_some(parts))
    };
    let splits = members.indices().into_par_iter().in_tasks_of(1).map(split).collect::<Result<Vec<_>>>()?;

    let mut inner = Partition { group_of: vec![0; graph.len()], count: 0 };
    is_final.clear();
    for (members, parts) in members.rows().zip(splits) {
        for (index, &node) in members.iter().enumerate() {
            inner.group_of[node as usize] =
                inner.count as u32 + parts.as_ref().map_or(0, |parts| parts.group_of[index]);
        }
        inner.count += parts.as_ref().map_or(1, |parts| parts.count);
        is_final.resize(inner.count, parts.is_none());
    }
    Ok(inner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::components;
    use crate::graph::Adjacency;

    fn detect(graph: &Adjacency) -> Communities {
        Communities::detect(&Weighted::even(graph), 0, &Progress::default()).unwrap()
    }

    fn is_in_runs_of(size: usize, partition: &Partition) -> bool {
        let found = &partition.group_of;
        (0..found.len()).all(|a| (0..a).all(|b| (found[a] == found[b]) == (a / size == b / size)))
    }

    #[test]
    fn cliques_on_a_ring_are_its_communities() {
        let inner = (0..30u32).flat_map(|a| (0..30).filter(move |b| a / 6 == b / 6).map(move |b| (a, b)));
        let graph = Adjacency::from_pairs(30, inner.chain((0..5).map(|clique| (clique * 6, (clique * 6 + 7) % 30))));
        assert!(is_in_runs_of(6, detect(&graph).outermost()));
    }

    #[test]
    fn towns_are_found_inside_countries() {
        // Twenty countries on a ring, each of four towns of ten nodes.
        let in_town = (0..800u32).flat_map(|a| (a / 10 * 10..a).map(move |b| (a, b)));
        let in_country = (0..800).map(|a| (a, a / 40 * 40 + (a + 10) % 40));
        let ring = (0..20).map(|country| (country * 40, (country * 40 + 41) % 800));
        let found = detect(&Adjacency::from_pairs(800, in_town.chain(in_country).chain(ring)));
        assert_eq!(found.levels.len(), 2);
        assert!(is_in_runs_of(40, &found.levels[0]) && is_in_runs_of(10, &found.levels[1]));
        assert_eq!([9, 10, 40].map(|other| found.depth_of_parting(0, other)), [None, Some(1), Some(0)]);
    }

    #[test]
    fn every_community_is_connected_and_lies_in_one_above_it() {
        for seed in 0..20 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let pairs = (0..3000 + 200 * seed).map(|_| (rng.u32(..3000), (rng.f32().powi(3) * 3000.0) as u32));
            let graph = Adjacency::from_pairs(3000, pairs);
            let found = detect(&graph);
            assert!(found.levels.len() > 1);
            for level in &found.levels {
                let inner = graph.pairs().filter(|&(a, b)| level.group_of[a as usize] == level.group_of[b as usize]);
                assert_eq!(components::of_pairs(3000, inner).count, level.count);
            }
            for pair in found.levels.windows(2) {
                let outer = |node: &u32| pair[0].group_of[*node as usize];
                assert!(pair[1].members().rows().all(|part| part.iter().all(|node| outer(node) == outer(&part[0]))));
            }
            assert!(found.outermost().members().rows().is_sorted_by(|a, b| a.len() >= b.len()));
        }
    }
}
