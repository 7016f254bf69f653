//! Giving neighbours different tints.

use std::cmp::Reverse;

use crate::map::Geography;
use crate::map::geography::{HUES, NO_HUE, SHADES};
use graphmaps_graph::graph::Adjacency;

/// The regions must know when they open. Those that have one of the `old` tints keep it.
pub fn assign(geography: &mut Geography, old: Option<Vec<Option<u8>>>) {
    let neighbours = rivals_that_touch(geography);
    let mut tints = old.unwrap_or_else(|| vec![None; geography.regions.len()]);
    let wants_hue = |&region: &u32| geography.has_own_hue(region) && geography.region(region).tint != NO_HUE;
    let hues = (geography.nesting.proper().filter(wants_hue).collect(), HUES);
    let open_later = geography.parts.indices().filter(|&parent| geography.region(parent).opens_at > 0);
    let shades = open_later.map(|parent| (geography.parts[parent].to_vec(), SHADES));
    for (mut rivals, count) in shades.chain([hues]) {
        // Those with the most neighbours choose while they still can.
        rivals.sort_by_key(|&region| Reverse((neighbours.degree(region), geography.region(region).size)));
        let mut uses = vec![0; count.into()];
        rivals.retain(|&region| tints[region as usize].is_none());
        for region in rivals {
            let near =
                || neighbours[region].iter().filter_map(|&other| tints[other as usize]).filter(|&tint| tint < count);
            let cost = |&tint: &u8| {
                // Tints lie on a circle, on which those next to each other look most alike.
                let at_distance = |distance: u8| {
                    near().filter(|other| other.abs_diff(tint).min(count - other.abs_diff(tint)) == distance).count()
                };
                (at_distance(0), at_distance(1) + uses[usize::from(tint)])
            };
            let tint = (0..count).min_by_key(cost).unwrap_or(0);
            uses[usize::from(tint)] += 1;
            tints[region as usize] = Some(tint);
        }
    }
    for (region, tint) in geography.regions.iter_mut().zip(tints) {
        region.tint = tint.unwrap_or(region.tint);
    }
}

/// Regions are rivals if both have hues of their own, or if they are shades of one parent.
fn rivals_that_touch(geography: &Geography) -> Adjacency {
    let nesting = &geography.nesting;
    let pairs = geography.land.borders.iter().filter_map(|border| {
        let common = nesting.common(border.left, border.right?);
        let is_rival = |&region: &u32| match geography.region(common).opens_at {
            0 => geography.has_own_hue(region),
            _ => nesting.parent(region) == common,
        };
        nesting.lineage(border.left).find(is_rival).zip(nesting.lineage(border.right?).find(is_rival))
    });
    Adjacency::from_pairs(nesting.len(), pairs)
}
