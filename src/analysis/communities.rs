//! Communities by the Louvain method of Blondel, Guillaume, Lambiotte and Lefebvre.

use std::collections::VecDeque;

use super::traversal::Partition;
use crate::graph::{Adjacency, Csr};
use crate::{Progress, Result};

/// Neighbours with the number of edges to each.
type Weighted = Csr<(u32, u32)>;

/// Each node's community. Communities are numbered by falling size.
pub fn detect(graph: &Adjacency, progress: &Progress) -> Result<Vec<u32>> {
    let mut level = Weighted::default();
    graph.rows().for_each(|row| level.push_row(row.iter().map(|&other| (other, 1))));
    let mut community: Vec<u32> = graph.indices().collect();
    loop {
        let partition = move_nodes(&level, progress)?;
        if partition.count == level.len() {
            break;
        }
        community.iter_mut().for_each(|group| *group = partition.group_of[*group as usize]);
        level = merge(&level, &partition);
    }
    let mut sizes = vec![0usize; level.len()];
    community.iter().for_each(|&group| sizes[group as usize] += 1);
    let mut by_size: Vec<u32> = level.indices().collect();
    by_size.sort_by_key(|&group| std::cmp::Reverse(sizes[group as usize]));
    let mut numbers = vec![0; level.len()];
    by_size.into_iter().zip(0..).for_each(|(group, number)| numbers[group as usize] = number);
    Ok(community.into_iter().map(|group| numbers[group as usize]).collect())
}

/// Sums weights by group, in time that depends only on how many are added.
struct Tally {
    weights: Vec<u32>,
    groups: Vec<u32>,
}

impl Tally {
    fn new(groups: usize) -> Self {
        Self { weights: vec![0; groups], groups: Vec::new() }
    }

    fn add(&mut self, group: u32, weight: u32) {
        if self.weights[group as usize] == 0 {
            self.groups.push(group);
        }
        self.weights[group as usize] += weight;
    }

    fn drain(&mut self) -> impl Iterator<Item = (u32, u32)> {
        self.groups.drain(..).map(|group| (group, std::mem::take(&mut self.weights[group as usize])))
    }
}

/// Moves nodes to the neighbouring group that raises modularity most, revisiting only those whose neighbours moved.
fn move_nodes(graph: &Weighted, progress: &Progress) -> Result<Partition> {
    /// Later visits change little, and on graphs without communities they go on for long.
    const VISITS_PER_NODE: usize = 4;
    let strength: Vec<f64> = graph.rows().map(|row| row.iter().map(|&(_, weight)| f64::from(weight)).sum()).collect();
    let total = strength.iter().sum::<f64>().max(1.0);
    let (mut group_of, mut group_strength): (Vec<u32>, _) = (graph.indices().collect(), strength.clone());
    let mut queue: VecDeque<u32> = graph.indices().collect();
    let (mut queued, mut tally) = (vec![true; graph.len()], Tally::new(graph.len()));
    for visit in 0..VISITS_PER_NODE * graph.len() {
        let Some(node) = queue.pop_front() else { break };
        if visit % 4096 == 0 {
            progress.check()?;
        }
        queued[node as usize] = false;
        let (old, own) = (group_of[node as usize], strength[node as usize]);
        group_strength[old as usize] -= own;
        graph[node]
            .iter()
            .filter(|link| link.0 != node)
            .for_each(|&(other, weight)| tally.add(group_of[other as usize], weight));
        let gain = |group: u32, weight: u32| f64::from(weight) - own * group_strength[group as usize] / total;
        let staying = (old, gain(old, tally.weights[old as usize]));
        let gains = tally.drain().map(|(group, weight)| (group, gain(group, weight)));
        let (best, _) = gains.fold(staying, |best, other| if other.1 > best.1 + 1e-9 { other } else { best });
        group_strength[best as usize] += own;
        group_of[node as usize] = best;
        for &(other, _) in graph[node].iter().take_while(|_| best != old) {
            if group_of[other as usize] != best && !std::mem::replace(&mut queued[other as usize], true) {
                queue.push_back(other);
            }
        }
    }
    Ok(Partition::from_labels(group_of))
}

fn merge(graph: &Weighted, partition: &Partition) -> Weighted {
    let (mut merged, mut tally) = (Weighted::default(), Tally::new(partition.count));
    for members in partition.members().rows() {
        for &(other, weight) in members.iter().flat_map(|&node| &graph[node]) {
            tally.add(partition.group_of[other as usize], weight);
        }
        merged.push_row(tally.drain());
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cliques_on_a_ring_are_its_communities() {
        let inner = (0..30u32).flat_map(|a| (0..30).filter(move |b| a / 6 == b / 6).map(move |b| (a, b)));
        let graph = Adjacency::from_pairs(30, inner.chain((0..5).map(|clique| (clique * 6, (clique * 6 + 7) % 30))));
        let found = detect(&graph, &Progress::default()).unwrap();
        assert!((0..30).all(|a| (0..30).all(|b| (found[a] == found[b]) == (a / 6 == b / 6))));
    }
}
