//! Nodes divided into groups, such as components or communities.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::places_in;
use crate::csr::Csr;
use crate::graph::{Adjacency, Tally, Weighted};

const NODES_PER_TASK: usize = 8192;

/// A numbering of groups of nodes, from 0.
#[derive(Clone)]
pub struct Partition {
    pub group_of: Vec<u32>,
    pub count: usize,
}

impl Partition {
    /// Renumbers `labels`, each of which is below their count.
    pub fn from_labels(mut labels: Vec<u32>) -> Self {
        const UNSEEN: u32 = u32::MAX;
        let mut numbers = vec![UNSEEN; labels.len()];
        let mut count = 0;
        for label in &mut labels {
            let number = &mut numbers[*label as usize];
            if *number == UNSEEN {
                *number = count as u32;
                count += 1;
            }
            *label = *number;
        }
        Self { group_of: labels, count }
    }

    /// The same groups, with the largest as number 0.
    pub fn by_falling_size(self) -> Self {
        let members = self.members();
        let mut by_size: Vec<u32> = members.indices().collect();
        by_size.sort_by_key(|&group| Reverse(members[group].len()));
        let numbers = places_in(&by_size);
        Self { group_of: self.group_of.into_iter().map(|group| numbers[group as usize]).collect(), ..self }
    }

    /// The groups of `nodes` alone, which are numbered as they are listed. The groups keep their order.
    pub fn among(&self, nodes: &[u32]) -> Self {
        let groups: Vec<u32> = nodes.iter().map(|&node| self.group_of[node as usize]).collect();
        let mut used = groups.clone();
        used.par_sort_unstable();
        used.dedup();
        let numbers: FxHashMap<u32, u32> = used.into_iter().zip(0..).collect();
        Self {
            group_of: groups.par_iter().with_min_len(NODES_PER_TASK).map(|group| numbers[group]).collect(),
            count: numbers.len(),
        }
    }

    /// The nodes of each group, rising.
    pub fn members(&self) -> Csr<u32> {
        Csr::group(self.count, self.group_of.iter().copied().zip(0..))
    }

    /// Each node's place among the members of its group.
    pub fn numbers_within(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.count];
        let next_in = |&group: &u32| {
            sizes[group as usize] += 1;
            sizes[group as usize] - 1
        };
        self.group_of.iter().map(next_in).collect()
    }

    /// For each group, the sum of its nodes' `values`.
    pub fn sums(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        for (&group, value) in self.group_of.iter().zip(values) {
            sums[group as usize] += value;
        }
        sums
    }

    /// The graph of the groups.
    pub fn quotient(&self, graph: &Adjacency) -> Adjacency {
        let group = |node: u32| self.group_of[node as usize];
        Adjacency::from_pairs(self.count, graph.pairs().map(|(a, b)| (group(a), group(b))))
    }

    /// The graph of the groups, in which a link weighs as much as all that it stands for.
    pub fn merged(&self, graph: &Weighted) -> Weighted {
        let members = self.members();
        let fill = |tally: &mut Tally, group: u32, links: &mut Vec<(u32, f32)>| {
            for (place, &node) in members.span(group).zip(&members[group]) {
                graph.prefetch_for_later(&members.items[place..], &self.group_of);
                for &(other, weight) in &graph[node] {
                    if self.group_of[other as usize] != group {
                        tally.add(self.group_of[other as usize], weight);
                    }
                }
            }
            links.extend(tally.drain());
        };
        Weighted::from_rows(self.count, graph.items.len(), || Tally::new(self.count), fill)
    }
}
