//! Merging neighbours, to get a smaller graph of the same shape.

use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::analysis::traversal::UNREACHED;
use graphmaps_graph::graph::Adjacency;

/// Pairs nodes with a light neighbour. Those left over pair up through a neighbour that they share,
/// so that a star shrinks as fast as a mesh.
pub fn merge_neighbours(graph: &Adjacency, sizes: &[u32], rng: &mut fastrand::Rng) -> Partition {
    let mut order: Vec<u32> = graph.indices().collect();
    rng.shuffle(&mut order);
    order.sort_by_key(|&node| graph.degree(node));
    let mut leader = vec![UNREACHED; graph.len()];
    let weight = |node: u32| u64::from(sizes[node as usize]) * graph.degree(node) as u64;
    for &node in &order {
        if leader[node as usize] == UNREACHED {
            let free = graph[node].iter().copied().filter(|&other| leader[other as usize] == UNREACHED);
            if let Some(partner) = free.min_by_key(|&other| (weight(other), (other ^ node).wrapping_mul(0x9e37_79b9))) {
                (leader[node as usize], leader[partner as usize]) = (node, node);
            }
        }
    }
    let mut waiting_at = vec![UNREACHED; graph.len()];
    for &node in &order {
        if leader[node as usize] == UNREACHED {
            let through = graph[node].iter().copied().min_by_key(|&other| graph.degree(other)).unwrap_or(node);
            let waiting = &mut waiting_at[through as usize];
            leader[node as usize] = if *waiting == UNREACHED { node } else { *waiting };
            *waiting = if *waiting == UNREACHED { node } else { UNREACHED };
        }
    }
    Partition::from_labels(leader)
}
