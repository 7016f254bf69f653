//! Giving neighbours different tints.

use std::cmp::Reverse;

use crate::graph::{Adjacency, WHOLE};
use crate::map::Geography;
use crate::map::geography::{HUES, NO_HUE, SHADES};

pub fn assign(geography: &mut Geography) {
    let neighbours = siblings_that_touch(geography);
    let mut tints: Vec<Option<u8>> = vec![None; geography.regions.len()];
    for parent in geography.parts.indices() {
        let count = if parent == WHOLE { HUES } else { SHADES };
        let mut parts = geography.parts[parent].to_vec();
        parts.retain(|&part| geography.region(part).tint != NO_HUE);
        // Those with the most neighbours choose while they still can.
        parts.sort_by_key(|&part| Reverse((neighbours.degree(part), geography.region(part).size)));
        let mut uses = vec![0; count.into()];
        for part in parts {
            let near = || neighbours[part].iter().filter_map(|&other| tints[other as usize]);
            let cost = |&tint: &u8| {
                // Tints lie on a circle, on which those next to each other look most alike.
                let at_distance = |distance: u8| {
                    near().filter(|other| other.abs_diff(tint).min(count - other.abs_diff(tint)) == distance).count()
                };
                (at_distance(0), at_distance(1) + uses[usize::from(tint)])
            };
            let tint = (0..count).min_by_key(cost).unwrap_or(0);
            uses[usize::from(tint)] += 1;
            tints[part as usize] = Some(tint);
        }
    }
    for (region, tint) in geography.regions.iter_mut().zip(tints) {
        region.tint = tint.unwrap_or(region.tint);
    }
}

fn siblings_that_touch(geography: &Geography) -> Adjacency {
    let nesting = &geography.nesting;
    let pairs = geography.land.borders.iter().filter_map(|border| {
        let common = nesting.common(border.left, border.right?);
        let part = |side: u32| nesting.lineage(side).find(|&region| nesting.parent(region) == common);
        part(border.left).zip(part(border.right?))
    });
    Adjacency::from_pairs(nesting.len(), pairs)
}
