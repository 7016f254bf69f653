//! Which edges of a large selection are drawn in full. The others are faint, so that these can be followed.

use rustc_hash::FxHashSet;

use super::answer::Answer;
use super::highlight::{Flow, Reach, by_importance};
use super::neighbours;
use graphmaps_map::map::Details;

/// The edges between so many pairs of nodes are drawn in full.
pub const MOST_LINKS: usize = 36;

pub struct Foreground {
    pub edges: FxHashSet<u32>,
    /// The ends of those, the most important first.
    pub nodes: Vec<u32>,
}

impl Foreground {
    /// Nothing if all edges of `reach` can be drawn in full.
    pub fn of(reach: &Reach, details: &Details) -> Option<Self> {
        let pair = |a: u32, b: u32| [a.min(b), a.max(b)];
        let link =
            |edge: u32| pair(details.graph.edges[edge as usize].source, details.graph.edges[edge as usize].target);
        let mut all = FxHashSet::default();
        reach.edges.keys().filter(|&&edge| all.insert(link(edge))).nth(MOST_LINKS).filter(|_| reach.path.is_none())?;

        let mut links: Vec<[u32; 2]> = Vec::new();
        let mut add = |more: &mut dyn Iterator<Item = [u32; 2]>| {
            while let Some(next) = (links.len() < MOST_LINKS).then(|| more.next()).flatten() {
                links.extend((!links.contains(&next)).then_some(next));
            }
            links.len() == MOST_LINKS
        };
        if let Some(Answer::Why(paths, _)) = &reach.answer {
            add(&mut paths.listed.iter().flat_map(|path| path.windows(2)).map(|step| pair(step[0], step[1])));
        }
        let chosen: FxHashSet<u32> = reach.chosen.iter().copied().collect();
        let at =
            |node: u32| details.incidence.edges_at(node).iter().copied().filter(|edge| reach.edges.contains_key(edge));
        let at_chosen: Vec<u32> = reach.chosen.iter().flat_map(|&node| at(node)).collect();
        let strongest = neighbours::of_edges(details, &at_chosen, |node| !chosen.contains(&node));
        let to_chosen = strongest.iter().flat_map(|neighbour| at(neighbour.node).map(link));
        if !add(&mut to_chosen.filter(|ends| ends.iter().any(|end| chosen.contains(end)))) {
            add(&mut by_importance(reach.edges.keys().copied().collect(), details).into_iter().map(link));
        }

        let mut seen = FxHashSet::default();
        let nodes = links.iter().flatten().copied().filter(|&node| seen.insert(node)).collect();
        let links: FxHashSet<[u32; 2]> = links.into_iter().collect();
        let is_full = |edge: u32, flow: u8| {
            let ends = link(edge);
            flow & Flow::MARKED != 0 || links.contains(&ends) || ends.iter().all(|end| chosen.contains(end))
        };
        let edges = reach.edges.iter().filter(|&(&edge, &flow)| is_full(edge, flow)).map(|(&edge, _)| edge).collect();
        Some(Self { edges, nodes })
    }
}
