//! Vertices of one row that the file wants in a certain order: the ends of an edge within the row, and the edges of a
//! node that has an `ordering`. Nodes also keep the order of an earlier layout.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::grid::RowGrid;
use super::input::BoxInput;
use super::ties::Ties;

/// Each pair is a vertex and one that must lie to the right of it. Where the file contradicts itself, the earlier wins.
pub fn pairs(grid: &RowGrid, input: &BoxInput<'_>) -> Vec<(u32, u32)> {
    let level = grid.level_edges(input).map(|edge| &input.edges[edge]).filter(|edge| edge.least_span.is_some());
    let mut pairs: Vec<(u32, u32)> = level.map(|edge| edge.ends.into()).collect();
    // For a node and one of its sides: the vertex to which its last edge there leads.
    let mut last_on_side = FxHashMap::default();
    for (edge, chain) in input.edges.iter().zip(&grid.chains) {
        for end in (0..2).filter(|&end| edge.is_ordered[end] && !chain.is_empty()) {
            let next = chain[[1, chain.len() - 2][end]];
            pairs.extend(last_on_side.insert((edge.ends[end], end), next).map(|before| (before, next)));
        }
    }
    pairs.extend(grid.rows.iter().flat_map(|row| as_before(row, input)));
    let mut rights: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    pairs.retain(|&(left, right)| {
        let is_possible = !leads(&rights, right, left);
        rights.entry(left).or_default().extend(is_possible.then_some(right));
        is_possible
    });
    pairs
}

/// The nodes of `row` that were neighbours in an earlier layout. Those that come out of one place can take any order.
fn as_before(row: &[u32], input: &BoxInput<'_>) -> Vec<(u32, u32)> {
    let former = |&vertex: &u32| Some((input.nodes.get(vertex as usize)?.former_x?, vertex));
    let mut known: Vec<(f64, u32)> = row.iter().filter_map(former).collect();
    known.sort_by(|a, b| a.0.total_cmp(&b.0));
    let runs: Vec<&[(f64, u32)]> = known.chunk_by(|a, b| a.0 == b.0).collect();
    let mut pairs = Vec::new();
    for pair in runs.windows(2) {
        pairs.extend(pair[0].iter().flat_map(|left| pair[1].iter().map(|right| (left.1, right.1))));
    }
    pairs
}

/// Whether `steps` lead from one vertex to the other.
fn leads(steps: &FxHashMap<u32, Vec<u32>>, from: u32, to: u32) -> bool {
    let mut seen = FxHashSet::default();
    let mut open = vec![from];
    while let Some(vertex) = open.pop() {
        if vertex == to {
            return true;
        }
        open.extend(steps.get(&vertex).into_iter().flatten().filter(|&&next| seen.insert(next)));
    }
    false
}

/// Deals out anew the places of those vertices of `row` that have such a duty, so that all within one cluster meet it.
pub fn restore(row: &mut [u32], places: &mut [u32], ties: &Ties<'_>) {
    let group = |vertex: u32| ties.grid.vertex(vertex).group;
    let duties = |vertex: u32| {
        ties.level[vertex].iter().filter(move |tie| tie.backward > 0 && group(tie.tail) == group(tie.head))
    };
    let mut bound: Vec<u32> = row.iter().copied().filter(|&vertex| duties(vertex).next().is_some()).collect();
    bound.sort_by_key(|&vertex| group(vertex));
    for members in bound.chunk_by(|&a, &b| group(a) == group(b)) {
        let held: Vec<u32> = members.iter().map(|&vertex| places[vertex as usize]).collect();
        let before = |vertex: u32| duties(vertex).filter(|tie| tie.head == vertex).count();
        let mut waits_for: FxHashMap<u32, usize> = members.iter().map(|&vertex| (vertex, before(vertex))).collect();
        let entry = |vertex: u32, places: &[u32]| Reverse((places[vertex as usize], vertex));
        let mut ready: BinaryHeap<_> =
            members.iter().filter(|&vertex| waits_for[vertex] == 0).map(|&vertex| entry(vertex, places)).collect();
        for place in held {
            let Some(Reverse((_, vertex))) = ready.pop() else { break };
            row[place as usize] = vertex;
            places[vertex as usize] = place;
            for tie in duties(vertex).filter(|tie| tie.tail == vertex) {
                if *waits_for.entry(tie.head).and_modify(|count| *count -= 1).or_default() == 0 {
                    ready.push(entry(tie.head, places));
                }
            }
        }
    }
}
