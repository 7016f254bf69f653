use std::ops::{Index, Range};

use rayon::prelude::*;

use super::Graph;

/// A list for each of a range of rows, all in one allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Csr<T> {
    starts: Vec<u32>,
    pub items: Vec<T>,
}

impl<T: Copy + Default> Csr<T> {
    /// Groups `(row, item)` pairs by row, keeping their order. The pairs are walked twice.
    pub fn group(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0u32; rows + 2];
        // The pairs often come from nested iterators, which `for_each` runs as plain nested loops.
        pairs.clone().for_each(|(row, _)| starts[row as usize + 2] += 1);
        for row in 2..starts.len() {
            starts[row] += starts[row - 1];
        }
        let mut items = vec![T::default(); starts[rows + 1] as usize];
        pairs.for_each(|(row, item)| {
            let next = &mut starts[row as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Self { starts, items }
    }
}

impl<T> Csr<T> {
    pub fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        if self.starts.is_empty() {
            self.starts.push(0);
        }
        self.items.extend(row);
        self.starts.push(self.items.len() as u32);
    }

    /// The same rows, with each item converted.
    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Csr<U> {
        Csr { starts: self.starts.clone(), items: self.items.iter().map(convert).collect() }
    }

    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn indices(&self) -> Range<u32> {
        0..self.len() as u32
    }

    /// Where the items of `row` are in `items`.
    pub fn span(&self, row: u32) -> Range<usize> {
        self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.indices().map(|row| &self[row])
    }
}

impl<T: Send> Csr<T> {
    pub fn par_for_each_row(&mut self, visit: impl Fn(u32, &mut [T]) + Sync) {
        const ROWS_PER_TASK: usize = 4096;
        let (rows, starts) = (self.len(), &self.starts);
        let mut rest = &mut self.items[..];
        let split = |first: usize| {
            let last = (first + ROWS_PER_TASK).min(rows);
            (first..last, rest.split_off_mut(..(starts[last] - starts[first]) as usize).unwrap_or_default())
        };
        (0..rows).step_by(ROWS_PER_TASK).map(split).collect::<Vec<_>>().into_par_iter().for_each(
            |(rows, mut items)| {
                for row in rows {
                    visit(
                        row as u32,
                        items.split_off_mut(..(starts[row + 1] - starts[row]) as usize).unwrap_or_default(),
                    );
                }
            },
        );
    }
}

impl<T> Index<u32> for Csr<T> {
    type Output = [T];
    fn index(&self, row: u32) -> &[T] {
        &self.items[self.span(row)]
    }
}

/// Each node's neighbours in rising order, without direction, loops or repeats.
pub(crate) type Adjacency = Csr<u32>;

impl Adjacency {
    pub fn of(graph: &Graph) -> Self {
        Self::from_pairs(graph.node_count(), graph.edges.iter().map(|edge| (edge.source, edge.target)))
    }

    pub fn from_pairs(nodes: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut pairs: Vec<(u32, u32)> = pairs.filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b))).collect();
        pairs.par_sort_unstable();
        pairs.dedup();
        Self::group(nodes, pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]))
    }

    pub fn degree(&self, node: u32) -> usize {
        self.span(node).len()
    }

    /// Each edge once, lower end first.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.indices().flat_map(|a| self[a].iter().filter(move |&&b| a < b).map(move |&b| (a, b)))
    }

    /// The graph on `members`, numbered as they are listed. `local` gives that number, or nothing for others.
    pub fn induced(&self, members: &[u32], local: impl Fn(u32) -> Option<u32>) -> Self {
        let mut induced = Self::default();
        for &member in members {
            let start = induced.items.len();
            induced.push_row(self[member].iter().filter_map(|&other| local(other)));
            induced.items[start..].sort_unstable();
        }
        induced
    }
}

/// The numbers of the edges at each node. A loop is listed once.
pub(crate) struct Incidence(Csr<u32>);

impl Incidence {
    pub fn of(graph: &Graph) -> Self {
        let ends = graph.edges.iter().zip(0..).flat_map(|(edge, number)| {
            [(edge.source, number), (edge.target, number)].into_iter().take(if edge.source == edge.target {
                1
            } else {
                2
            })
        });
        Self(Csr::group(graph.node_count(), ends))
    }

    pub fn edges_at(&self, node: u32) -> &[u32] {
        &self.0[node]
    }
}
