//! Making the outermost of a file's groups fit the first view: they hold every node, and they are few.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::merging::{Merger, NO_UNIT};
use super::{MOST_OUTERMOST, USUAL_OUTERMOST};
use graphmaps_graph::Graph;
use graphmaps_graph::graph::{Adjacency, Groups, WHOLE};

/// The name of the group of all nodes that are in no other.
const OTHER: &str = "Other";
/// A group with this share of the nodes stays by itself.
const LARGE_SHARE: f64 = 0.03;
/// The small groups are gathered into at least so many.
const LEAST_GATHERED: usize = 6;
/// Or a group that all others use would gather most of them.
const AMPLE_TIMES_THE_MEAN: usize = 2;

/// Gives the visible nodes that are in no group one of their own.
pub fn add_the_rest(groups: &mut Groups, graph: &Graph) {
    let is_left = |&node: &usize| groups.of_node[node] == WHOLE && !graph.styles[node].invisible;
    let rest: Vec<usize> = (0..graph.node_count()).filter(is_left).collect();
    if !rest.is_empty() && !groups.nesting.proper().is_empty() {
        let other = groups.add(WHOLE, OTHER.to_owned());
        for node in rest {
            groups.of_node[node] = other;
        }
    }
}

/// If there are too many outermost groups, makes the small ones parts of new groups without names. It joins those that
/// are linked. Once there is an `order` of the nodes along a curve through the map, they must lie side by side too.
pub fn gather(groups: &mut Groups, adjacency: &Adjacency, order: Option<&[u32]>) {
    let outermost = groups.nesting.parts()[WHOLE].to_vec();
    if outermost.len() <= MOST_OUTERMOST {
        return;
    }
    let sizes = groups.sizes();
    let (small, large): (Vec<u32>, Vec<u32>) =
        outermost.iter().partition(|&&group| (sizes[group as usize] as f64) < LARGE_SHARE * sizes[0] as f64);
    let outermost_of: Vec<u32> = groups.of_node.iter().map(|&group| groups.nesting.outermost(group)).collect();
    let unit_of_group = |group: &u32| small.binary_search(group).map_or(NO_UNIT, |unit| unit as u32);
    let unit_of: Vec<u32> = outermost_of.iter().map(unit_of_group).collect();
    let takes_part = |node: &u32| unit_of[*node as usize] != NO_UNIT;

    let mut merger = Merger::new(small.iter().map(|&group| sizes[group as usize]).collect());
    let nodes: Vec<u32> = adjacency.indices().filter(takes_part).collect();
    merger.add_links(&nodes, adjacency, &unit_of);
    if let Some(order) = order {
        merger.add_contacts(order.iter().copied().filter(takes_part).map(|node| unit_of[node as usize]));
    } else {
        merger.take_links_for_contacts();
        merger.add_contacts(by_large_neighbour(small.len(), &nodes, adjacency, &unit_of, &outermost_of).into_iter());
    }
    let wanted = USUAL_OUTERMOST.saturating_sub(large.len()).max(LEAST_GATHERED);
    merger.run(0, AMPLE_TIMES_THE_MEAN * nodes.len() / wanted, wanted);
    let heads: Vec<u32> = (0..small.len() as u32).map(|unit| merger.head(unit)).collect();
    *groups = with_new_parents(groups, &small, &heads);
}

/// So many `units`, in an order in which those that link most to the same large group follow each other.
fn by_large_neighbour(
    units: usize,
    nodes: &[u32],
    adjacency: &Adjacency,
    unit_of: &[u32],
    outermost_of: &[u32],
) -> Vec<u32> {
    let mut links = vec![FxHashMap::<u32, usize>::default(); units];
    for &node in nodes {
        for &other in adjacency[node].iter().filter(|&&other| unit_of[other as usize] == NO_UNIT) {
            *links[unit_of[node as usize] as usize].entry(outermost_of[other as usize]).or_default() += 1;
        }
    }
    let mut order: Vec<u32> = (0..units as u32).collect();
    order.sort_by_cached_key(|&unit| {
        links[unit as usize].iter().max_by_key(|&(&group, &count)| (count, group)).map(|(&group, _)| group)
    });
    order
}

/// `groups`, in which those of the `small` that have the same one of `heads` lie in a new group.
fn with_new_parents(groups: &Groups, small: &[u32], heads: &[u32]) -> Groups {
    let mut result = Groups::new(0);
    let mut parents = vec![WHOLE; heads.len()];
    for (_, &head) in heads.iter().enumerate().filter(|&(unit, &head)| head as usize != unit) {
        if parents[head as usize] == WHOLE {
            parents[head as usize] = result.add(WHOLE, String::new());
        }
    }
    let mut numbers = vec![WHOLE];
    for group in groups.nesting.proper() {
        let parent = match small.binary_search(&group) {
            Ok(unit) => parents[heads[unit] as usize],
            Err(_) => numbers[groups.nesting.parent(group) as usize],
        };
        numbers.push(result.add(parent, groups.names[group as usize].clone()));
    }
    Groups { of_node: groups.of_node.iter().map(|&group| numbers[group as usize]).collect(), ..result }
}

/// For each group, whether it lies in one of the largest outermost ones, as many as there may be. This is the last
/// resort when groups that had been gathered do not lie together.
pub fn within_the_limit(groups: &Groups) -> Vec<bool> {
    let sizes = groups.sizes();
    let mut outermost = groups.nesting.parts()[WHOLE].to_vec();
    outermost.sort_by_key(|&group| Reverse(sizes[group as usize]));
    outermost.truncate(MOST_OUTERMOST);
    let is_within = |group: u32| group == WHOLE || outermost.contains(&groups.nesting.outermost(group));
    (0..groups.nesting.len() as u32).map(is_within).collect()
}
