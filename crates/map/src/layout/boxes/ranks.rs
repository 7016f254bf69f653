//! Each node's *rank*: the number of its row, before labels and staggering add rows between.

use rustc_hash::FxHashMap;

use super::input::BoxInput;
use super::simplex::Problem;
use crate::figure::DotAttributes;
use crate::layout::layered::without_cycles;
use graphmaps_graph::analysis::components;
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::graph::{DotSource, WHOLE};
use graphmaps_graph::{Progress, Result};

/// A cluster keeps its rows together as hard as so many edges would.
const CLUSTER_WEIGHT: i64 = 20;

/// Where `rank=min`, `source`, `max` or `sink` wants a set of nodes.
#[derive(Clone, Copy, Default)]
struct Extreme {
    /// -1 for the first row, 1 for the last, and else 0.
    side: i8,
    /// Whether no other node may share the row.
    is_alone: bool,
}

pub fn assign(input: &BoxInput<'_>, progress: &Progress) -> Result<Vec<u32>> {
    let (sets, extremes) = rank_sets(input);
    let set_of = |node: u32| sets.group_of[node as usize];
    let side = |set: u32| extremes[set as usize].side;
    let arc = |ends: [u32; 2]| {
        let [tail, head] = ends.map(set_of);
        if side(tail) > side(head) { (head, tail) } else { (tail, head) }
    };
    let ranking = || input.edges.iter().filter_map(|edge| Some((arc(edge.ends), edge.least_span?, edge.weight)));
    let acyclic = without_cycles(sets.count, ranking().map(|(arc, ..)| arc).collect());
    let mut problem = Problem::with_variables(sets.count);
    for ((tail, head), span, weight) in ranking().filter(|((tail, head), ..)| tail != head) {
        let (tail, head) = if acyclic.binary_search(&(tail, head)).is_ok() { (tail, head) } else { (head, tail) };
        problem.require(tail, head, span.into(), weight);
    }
    for (extreme, set) in extremes.iter().zip(0..).filter(|(extreme, _)| extreme.side != 0) {
        for other in (0..sets.count as u32).filter(|&other| other != set) {
            let (tail, head) = if extreme.side < 0 { (set, other) } else { (other, set) };
            problem.require(tail, head, u8::from(extreme.is_alone).into(), 0);
        }
    }
    keep_clusters_short(&mut problem, input, &sets);

    let ranks = problem.solve(false, progress)?;
    // Each connected part starts in the first row.
    let parts = components::of_pairs(ranks.len(), problem.pairs());
    let mut firsts = vec![i64::MAX; parts.count];
    for (&part, &rank) in parts.group_of.iter().zip(&ranks).take(sets.count) {
        firsts[part as usize] = firsts[part as usize].min(rank);
    }
    let rank = |&set: &u32| (ranks[set as usize] - firsts[parts.group_of[set as usize] as usize]) as u32;
    Ok(sets.group_of.iter().map(rank).collect())
}

/// The sets of nodes that share a row, and where each is wanted. There is one set at most for each side.
fn rank_sets(input: &BoxInput<'_>) -> (Partition, Vec<Extreme>) {
    let mut first_in = FxHashMap::default();
    let mut pairs = Vec::new();
    let mut wanted = Vec::new();
    for node in 0..input.nodes.len() as u32 {
        let Some(set) = DotAttributes::of_node(input.graph, node).written(DotSource::RANK_SET) else { continue };
        let side = i8::from(matches!(set, "max" | "sink")) - i8::from(matches!(set, "min" | "source"));
        pairs.push((*first_in.entry(if side == 0 { Ok(set) } else { Err(side) }).or_insert(node), node));
        wanted.push((node, Extreme { side, is_alone: matches!(set, "source" | "sink") }));
    }
    let sets = components::of_pairs(input.nodes.len(), pairs);
    let mut extremes = vec![Extreme::default(); sets.count];
    for (node, Extreme { side, is_alone }) in wanted {
        let extreme = &mut extremes[sets.group_of[node as usize] as usize];
        *extreme = Extreme { side, is_alone: is_alone || extreme.is_alone };
    }
    (sets, extremes)
}

fn keep_clusters_short(problem: &mut Problem, input: &BoxInput<'_>, sets: &Partition) {
    let limits: Vec<[u32; 2]> = input.clusters.iter().map(|_| [(); 2].map(|()| problem.add_variable())).collect();
    let of_nodes = input.nodes.iter().zip(&sets.group_of).map(|(node, &set)| (node.group, [set; 2]));
    let of_parts = input.nesting.proper().map(|group| (input.nesting.parent(group), limits[group as usize]));
    for (group, [first, last]) in of_nodes.chain(of_parts).filter(|(group, _)| *group != WHOLE) {
        let [top, bottom] = limits[group as usize];
        problem.require(top, first, 0.0, 0);
        problem.require(last, bottom, 0.0, 0);
    }
    for &[top, bottom] in &limits[1..] {
        problem.require(top, bottom, 0.0, CLUSTER_WEIGHT);
    }
}
