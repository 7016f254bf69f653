//! Each node's *rank*: the number of its row, before labels and staggering add rows between.

use rustc_hash::FxHashMap;

use super::input::{BoxInput, InputEdge};
use super::simplex::Problem;
use crate::layout::layered::without_cycles;
use graphmaps_graph::analysis::components;
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::graph::{Nesting, WHOLE};
use graphmaps_graph::{Progress, Result};

/// A cluster keeps its rows together as hard as so many edges would.
const CLUSTER_WEIGHT: i64 = 20;
/// A cluster is *stretched* if it has over a row more than so many times those that its own edges need.
const MOST_STRETCH: f64 = 1.5;
/// What a row costs by which a stretched cluster is too long, and one by which an edge through its border is too short.
const STRETCH_COST: i64 = 1 << 32;
const BACKWARD_COST: i64 = 50;

/// An edge between two sets of nodes that share a row, turned so that there is no cycle.
struct Arc {
    sets: [u32; 2],
    /// The innermost cluster of each end.
    groups: [u32; 2],
    least_span: i64,
    weight: i64,
}

/// By group: the most rows that a cluster may reach beyond its first, if there is such a limit.
type Limits = Vec<Option<i64>>;

/// Where `rank=min`, `source`, `max` or `sink` wants a set of nodes.
#[derive(Clone, Copy, Default)]
struct Extreme {
    /// -1 for the first row, 1 for the last, and else 0.
    side: i8,
    /// Whether no other node may share the row.
    is_alone: bool,
}

/// At first all edges point one way. That can stretch a cluster round the nodes outside it. Unless the file asks for
/// `newrank`, such a cluster is then kept short, and the edges that lead back into it point backward, as in dot.
pub fn assign(input: &BoxInput<'_>, progress: &Progress) -> Result<Vec<u32>> {
    let (sets, extremes) = rank_sets(input);
    let arcs = arcs(input, &sets, &extremes);
    let solve = |limits: &Limits| {
        let mut problem = Problem::with_variables(sets.count);
        add_arcs(&mut problem, &arcs, &input.nesting, limits);
        add_extremes(&mut problem, &extremes);
        keep_clusters_short(&mut problem, input, &sets, limits);
        from_first_row(&problem, sets.count, progress)
    };
    let mut ranks = solve(&vec![None; input.clusters.len()])?;
    if !input.is_newrank {
        let limits = limits_of_stretched(input, &sets, &arcs, &ranks);
        if limits.iter().any(Option::is_some) {
            ranks = solve(&limits)?;
        }
    }
    Ok(sets.group_of.iter().map(|&set| ranks[set as usize] as u32).collect())
}

fn arcs(input: &BoxInput<'_>, sets: &Partition, extremes: &[Extreme]) -> Vec<Arc> {
    let arc = |edge: &InputEdge| {
        let mut arc = Arc {
            sets: edge.ends.map(|end| sets.group_of[end as usize]),
            groups: edge.ends.map(|end| input.nodes[end as usize].group),
            least_span: edge.least_span?.into(),
            weight: edge.weight,
        };
        if extremes[arc.sets[0] as usize].side > extremes[arc.sets[1] as usize].side {
            arc.sets.reverse();
        }
        (arc.sets[0] != arc.sets[1]).then_some(arc)
    };
    let mut arcs: Vec<Arc> = input.edges.iter().filter_map(arc).collect();
    let acyclic = without_cycles(sets.count, arcs.iter().map(|arc| arc.sets.into()).collect());
    for arc in arcs.iter_mut().filter(|arc| acyclic.binary_search(&arc.sets.into()).is_err()) {
        arc.sets.reverse();
    }
    arcs
}

fn add_arcs(problem: &mut Problem, arcs: &[Arc], nesting: &Nesting, limits: &Limits) {
    for &Arc { sets: [tail, head], groups, least_span, weight } in arcs {
        let common = nesting.common(groups[0], groups[1]);
        let mut passed = groups.into_iter().flat_map(|end| nesting.lineage(end).take_while(|&group| group != common));
        if passed.any(|group| limits[group as usize].is_some()) {
            problem.prefer(tail, head, least_span as f64, [BACKWARD_COST * weight.max(1), weight]);
        } else {
            problem.require(tail, head, least_span as f64, weight);
        }
    }
}

fn add_extremes(problem: &mut Problem, extremes: &[Extreme]) {
    for (extreme, set) in extremes.iter().zip(0..).filter(|(extreme, _)| extreme.side != 0) {
        for other in (0..extremes.len() as u32).filter(|&other| other != set) {
            let (tail, head) = if extreme.side < 0 { (set, other) } else { (other, set) };
            problem.require(tail, head, u8::from(extreme.is_alone).into(), 0);
        }
    }
}

/// The ranks of so many `sets`, with each connected part starting in the first row.
fn from_first_row(problem: &Problem, sets: usize, progress: &Progress) -> Result<Vec<i64>> {
    let ranks = problem.solve(None, progress)?;
    let parts = components::of_pairs(ranks.len(), problem.pairs());
    let of_sets = || parts.group_of.iter().zip(&ranks).take(sets);
    let mut firsts = vec![i64::MAX; parts.count];
    for (&part, &rank) in of_sets() {
        firsts[part as usize] = firsts[part as usize].min(rank);
    }
    Ok(of_sets().map(|(&part, &rank)| rank - firsts[part as usize]).collect())
}

/// For each cluster that these `ranks` stretch, the length of the longest path inside it.
fn limits_of_stretched(input: &BoxInput<'_>, sets: &Partition, arcs: &[Arc], ranks: &[i64]) -> Limits {
    let nesting = &input.nesting;
    let mut downward: Vec<&Arc> = arcs.iter().collect();
    downward.sort_by_key(|arc| arc.sets.map(|set| ranks[set as usize]));
    let mut longest = vec![0; nesting.len()];
    let mut path_to: FxHashMap<(u32, u32), i64> = FxHashMap::default();
    for arc in downward {
        for group in nesting.lineage(nesting.common(arc.groups[0], arc.groups[1])) {
            let length = path_to.get(&(group, arc.sets[0])).unwrap_or(&0) + arc.least_span;
            path_to.entry((group, arc.sets[1])).and_modify(|known| *known = length.max(*known)).or_insert(length);
            longest[group as usize] = longest[group as usize].max(length);
        }
    }
    let mut spans = vec![[i64::MAX, 0]; nesting.len()];
    for (node, &set) in input.nodes.iter().zip(&sets.group_of) {
        for group in nesting.lineage(node.group) {
            let [first, last] = spans[group as usize];
            spans[group as usize] = [first.min(ranks[set as usize]), last.max(ranks[set as usize])];
        }
    }
    let limit = |([first, last], needed): ([i64; 2], i64)| {
        ((last - first) as f64 > MOST_STRETCH * needed as f64 + 1.0).then_some(needed)
    };
    spans.into_iter().zip(longest).map(limit).collect()
}

/// The sets of nodes that share a row, and where each is wanted. There is one set at most for each side.
fn rank_sets(input: &BoxInput<'_>) -> (Partition, Vec<Extreme>) {
    let mut first_in = FxHashMap::default();
    let mut pairs = Vec::new();
    let mut wanted = Vec::new();
    for node in 0..input.nodes.len() as u32 {
        let Some(set) = input.nodes[node as usize].rank_set else { continue };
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

fn keep_clusters_short(problem: &mut Problem, input: &BoxInput<'_>, sets: &Partition, limits: &Limits) {
    let ends: Vec<[u32; 2]> = input.clusters.iter().map(|_| [(); 2].map(|()| problem.add_variable())).collect();
    let of_nodes = input.nodes.iter().zip(&sets.group_of).map(|(node, &set)| (node.group, [set; 2]));
    let of_parts = input.nesting.proper().map(|group| (input.nesting.parent(group), ends[group as usize]));
    for (group, [first, last]) in of_nodes.chain(of_parts).filter(|(group, _)| *group != WHOLE) {
        let [top, bottom] = ends[group as usize];
        problem.require(top, first, 0.0, 0);
        problem.require(last, bottom, 0.0, 0);
    }
    for (&[top, bottom], limit) in ends.iter().zip(limits).skip(1) {
        problem.require(top, bottom, 0.0, CLUSTER_WEIGHT);
        if let Some(limit) = *limit {
            problem.prefer(top, bottom, limit as f64, [0, STRETCH_COST]);
        }
    }
}
