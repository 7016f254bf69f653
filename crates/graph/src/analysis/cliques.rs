//! Triangles and cliques at each node.

use rayon::prelude::*;

use super::cores::Cores;
use super::values::Values;
use crate::csr::Csr;
use crate::graph::Adjacency;
use crate::{Progress, Result};

/// A search among more neighbours than this keeps those of the deepest cores.
const MOST_NEIGHBOURS: usize = 1024;
/// The branches that all searches may take between them, which is a few seconds' work.
const BRANCHES_IN_ALL: usize = 20_000_000;
/// Those that each may take in any case, which is enough for most nodes' exact value.
const LEAST_BRANCHES: usize = 300;

/// Each edge once, at the end that is peeled first. These lists are short, even at a hub.
fn later_neighbours(graph: &Adjacency, cores: &Cores) -> Csr<u32> {
    let ordered =
        |(a, b): (u32, u32)| if cores.position[a as usize] < cores.position[b as usize] { (a, b) } else { (b, a) };
    Csr::group(graph.len(), graph.pairs().map(ordered))
}

/// The pairs of indices into the sorted `members` that an edge joins.
fn edges_among<'a>(members: &'a [u32], later: &'a Csr<u32>) -> impl Iterator<Item = (usize, usize)> + 'a {
    members.iter().enumerate().flat_map(move |(a, &member)| {
        later[member].iter().filter_map(move |other| Some((a, members.binary_search(other).ok()?)))
    })
}

/// For each node, the share of its neighbours' pairs that are joined.
pub fn clustering(graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>> {
    let later = later_neighbours(graph, &Cores::of(graph));
    for_each_node(graph, progress, |node| {
        let degree = graph.degree(node) as f64;
        if degree < 2.0 {
            0.0
        } else {
            edges_among(&graph[node], &later).count() as f64 / (degree * (degree - 1.0) / 2.0)
        }
    })
}

/// For each node, the size of the largest clique that holds it. Where a search is cut short, that is a lower bound.
pub fn largest_cliques(graph: &Adjacency, progress: &Progress) -> Result<Values> {
    let cores = Cores::of(graph);
    let later = later_neighbours(graph, &cores);
    let found = for_each_node(graph, progress, |node| {
        let mut members = graph[node].to_vec();
        members.sort_by_key(|&member| std::cmp::Reverse(cores.position[member as usize]));
        let left_out = members.get(MOST_NEIGHBOURS).map(|&member| cores.coreness[member as usize] as usize);
        members.truncate(MOST_NEIGHBOURS);
        let mut by_number = members.clone();
        by_number.sort_unstable();
        let mut place = vec![0; members.len()];
        for (index, member) in members.iter().enumerate() {
            place[by_number.partition_point(|other| other < member)] = index;
        }

        let mut search = CliqueSearch::new(members.len(), (BRANCHES_IN_ALL / graph.len()).max(LEAST_BRANCHES));
        for (a, b) in edges_among(&by_number, &later) {
            search.join(place[a], place[b]);
        }
        let mut all = vec![0; search.words];
        for member in 0..members.len() {
            all[member / 64] |= 1 << (member % 64);
        }
        search.expand(all, 0);
        (search.best as f64 + 1.0, search.branches_left == 0 || left_out.is_some_and(|coreness| coreness > search.best))
    })?;
    Ok(Values {
        is_estimate: found.iter().any(|(_, is_cut)| *is_cut),
        values: found.into_iter().map(|(size, _)| size).collect(),
    })
}

fn for_each_node<T: Send>(graph: &Adjacency, progress: &Progress, visit: impl Fn(u32) -> T + Sync) -> Result<Vec<T>> {
    const BATCH: usize = 512;
    let mut results = Vec::with_capacity(graph.len());
    for start in graph.indices().step_by(BATCH) {
        progress.advance(f64::from(start) / graph.len() as f64)?;
        results.par_extend((start..(start + BATCH as u32).min(graph.len() as u32)).into_par_iter().map(&visit));
    }
    Ok(results)
}

/// Tomita's branch and bound, in which a greedy colouring bounds the clique that is left to find.
struct CliqueSearch {
    words: usize,
    /// The adjacency matrix, in bits.
    rows: Vec<u64>,
    best: usize,
    branches_left: usize,
}

impl CliqueSearch {
    fn new(nodes: usize, branches_left: usize) -> Self {
        let words = nodes.div_ceil(64);
        Self { words, rows: vec![0; nodes * words], best: 0, branches_left: branches_left + nodes }
    }

    fn join(&mut self, a: usize, b: usize) {
        self.rows[a * self.words + b / 64] |= 1 << (b % 64);
        self.rows[b * self.words + a / 64] |= 1 << (a % 64);
    }

    fn expand(&mut self, mut candidates: Vec<u64>, size: usize) {
        self.best = self.best.max(size);
        let colored = self.color(&candidates);
        if colored.last().is_some_and(|&(_, colors)| colors == colored.len()) {
            // Each needs a colour of its own, so they are all joined.
            self.best = self.best.max(size + colored.len());
        }
        for (node, colors) in colored.into_iter().rev() {
            if size + colors <= self.best || self.branches_left == 0 {
                return;
            }
            self.branches_left -= 1;
            self.expand(
                candidates.iter().zip(&self.rows[node * self.words..]).map(|(set, row)| set & row).collect(),
                size + 1,
            );
            candidates[node / 64] &= !(1 << (node % 64));
        }
    }

    /// The candidates by rising colour, each with its colour from 1.
    fn color(&self, candidates: &[u64]) -> Vec<(usize, usize)> {
        let first = |set: &[u64]| {
            set.iter().position(|&word| word != 0).map(|word| word * 64 + set[word].trailing_zeros() as usize)
        };
        let mut left = candidates.to_vec();
        let mut colored = Vec::new();
        let mut color = 0;
        while first(&left).is_some() {
            color += 1;
            let mut free = left.clone();
            while let Some(node) = first(&free) {
                for (set, row) in free.iter_mut().zip(&self.rows[node * self.words..]) {
                    *set &= !row;
                }
                for set in [&mut free, &mut left] {
                    set[node / 64] &= !(1 << (node % 64));
                }
                colored.push((node, color));
            }
        }
        colored
    }
}
