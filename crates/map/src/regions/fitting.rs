//! Making groups and land agree: a group stays only if its land holds its nodes, and few others.

use std::f64::consts::PI;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::claims::{self, SEA};
use super::grid::LandGrid;
use super::{borders, outermost, shore};
use crate::map::Place;
use crate::map::geography::{DEEPEST, LEAST_INSIDE, Land};
use graphmaps_graph::geometry::{Point, Segment};
use graphmaps_graph::graph::{Groups, Nesting, WHOLE};
use graphmaps_graph::{Graph, Progress, Result};

/// A group lies together if this share of its nodes is on its land, and makes up this share of the nodes there.
const LEAST_AGREEMENT: f64 = 0.6;
/// And if its borders on land are at most this many times as long as a circle round its area. Longer ones only wind
/// between nodes that are mixed.
const MOST_WINDING: f64 = 1.8;
/// Rounding takes a node that is placed later over a border now and then, which this share more inside makes up for.
const SAFETY: f64 = 0.002;

#[derive(Clone, Copy)]
pub struct Terms {
    /// If the groups are an estimate, each node passes to the one on whose land it lies.
    pub is_estimate: bool,
    /// Whether the layout kept each together.
    pub is_gathered: bool,
    /// Whether some nodes have yet to be placed.
    pub may_move: bool,
}

/// Tells whose land a point is on.
pub struct LandIndex {
    grid: LandGrid,
    /// By cell.
    owners: Vec<u32>,
}

impl LandIndex {
    /// The innermost group whose outline holds `position`.
    pub fn owner_at(&self, land: &Land, position: Point) -> u32 {
        // Borders move by less than a cell, so it is the owner of one of the nine cells here.
        let cell = self.grid.cell_at(position);
        let columns = self.grid.columns;
        let rows = [cell.wrapping_sub(columns), cell, cell + columns];
        let cells = rows.into_iter().flat_map(|middle| [middle.wrapping_sub(1), middle, middle.wrapping_add(1)]);
        let mut near: SmallVec<[u32; 9]> = cells.filter_map(|cell| self.owners.get(cell).copied()).collect();
        near.sort_unstable();
        near.dedup();
        let is_sure = near.len() == 1;
        let holds_it = |&group: &u32| is_sure || land.outlines[group as usize].contains(position);
        // A part has a higher number than the group round it.
        near.into_iter().rev().filter(|&group| group != SEA && group != WHOLE).find(holds_it).unwrap_or(WHOLE)
    }
}

/// Draws the land of `groups`, and dissolves those that do not lie together. Nothing if none does.
pub fn fit(
    groups: &mut Groups,
    graph: &Graph,
    places: &[Place],
    terms: Terms,
    progress: &Progress,
) -> Result<Option<(Land, LandIndex)>> {
    let Terms { is_estimate, is_gathered, .. } = terms;
    let drawn: Vec<usize> = (0..places.len()).filter(|&node| !graph.styles[node].invisible).collect();
    let positions: Vec<Point> = drawn.iter().map(|&node| places[node].position).collect();
    if positions.is_empty() {
        return Ok(None);
    }
    let own_groups = |groups: &Groups| -> Vec<u32> { drawn.iter().map(|&node| groups.of_node[node]).collect() };
    // Lone nodes can lie far closer together than the others.
    let is_linked = graph.linked_nodes();
    let linked: Vec<Point> = drawn.iter().filter(|&&node| is_linked[node]).map(|&node| places[node].position).collect();
    let grid = LandGrid::around(&positions, if linked.len() < 2 { &positions } else { &linked });
    let points = positions.iter().copied().zip(own_groups(groups)).collect();
    let owners = claims::share_out(&grid, &shore::land(&grid, &positions), groups, points, is_estimate, progress)?;
    let mut land_index = LandIndex { grid, owners };

    // Each round dissolves a group, or is the last. There are seldom more than two.
    while !groups.nesting.proper().is_empty() {
        progress.check()?;
        let borders = borders::trace(&land_index.grid, &mut land_index.owners, &groups.nesting);
        let Some(land) = Land::new(&groups.nesting, borders) else { break };
        let found: Vec<u32> = positions.par_iter().map(|&position| land_index.owner_at(&land, position)).collect();
        let is_ragged = if is_gathered { vec![false; groups.nesting.len()] } else { ragged(&groups.nesting, &land) };
        let mut is_kept = verdicts(&groups.nesting, &own_groups(groups), &found, &is_ragged, terms);
        if is_kept.iter().all(|&is_kept| is_kept) {
            is_kept = outermost::within_the_limit(groups);
        }
        if is_kept.iter().all(|&is_kept| is_kept) {
            if is_estimate {
                groups.of_node.fill(WHOLE);
                for (&node, group) in drawn.iter().zip(found) {
                    groups.of_node[node] = group;
                }
            }
            return Ok(Some((land, land_index)));
        }
        let numbers = groups.retain(|group| is_kept[group as usize]);
        for owner in land_index.owners.iter_mut().filter(|owner| **owner != SEA) {
            *owner = numbers[*owner as usize];
        }
    }
    Ok(None)
}

/// For each group, whether its borders wind too much.
fn ragged(nesting: &Nesting, land: &Land) -> Vec<bool> {
    let mut lengths = vec![0.0; nesting.len()];
    for border in &land.borders {
        let Some(right) = border.right else { continue };
        let common = nesting.common(border.left, right);
        let length = Segment::along(&border.points).map(Segment::length).sum::<f64>();
        for group in
            [border.left, right].into_iter().flat_map(|side| nesting.lineage(side).take_while(|&group| group != common))
        {
            lengths[group as usize] += length;
        }
    }
    let circle = |area: f64| 2.0 * (PI * area).sqrt();
    lengths.iter().zip(&land.outlines).map(|(&length, outline)| length > MOST_WINDING * circle(outline.area)).collect()
}

/// Whether to keep each group, given each node's `own` group and the one in which it was `found`.
fn verdicts(nesting: &Nesting, own: &[u32], found: &[u32], is_ragged: &[bool], terms: Terms) -> Vec<bool> {
    let members = nesting.counts(own.iter().copied());
    let residents = nesting.counts(found.iter().copied());
    let at_home = nesting.counts(own.iter().zip(found).map(|(&own, &found)| nesting.common(own, found)));
    let agreement = |group: usize| at_home[group] as f64 / members[group].max(residents[group]).max(1) as f64;
    let mut is_kept: Vec<bool> = (0..nesting.len())
        .map(|group| group == 0 || (agreement(group) >= LEAST_AGREEMENT && !is_ragged[group]))
        .collect();
    if terms.is_estimate {
        return is_kept;
    }
    let least_inside = LEAST_INSIDE + if terms.may_move { SAFETY } else { 0.0 };
    for depth in 1..=DEEPEST {
        let is_counted = |&group: &usize| nesting.depth(group as u32) == depth && is_kept[group];
        let mut level: Vec<usize> = (0..nesting.len()).filter(is_counted).collect();
        level.sort_by(|&a, &b| (at_home[b] * members[a]).cmp(&(at_home[a] * members[b])));
        // From the best down, for as long as the level keeps the promise.
        let mut inside = 0;
        let mut all = 0;
        for group in level {
            (inside, all) = (inside + at_home[group], all + members[group]);
            is_kept[group] = inside as f64 >= least_inside * all as f64;
        }
    }
    is_kept
}
