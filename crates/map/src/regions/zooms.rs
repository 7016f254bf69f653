//! At which [steps](crate::map::geography) of the zoom each region opens, and has its name shown.
//!
//! A region's *width* is that of a square with its area, in pixels of a step.

use std::cmp::Reverse;
use std::ops::Range;

use crate::map::Geography;
use crate::map::geography::NEVER;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::graph::WHOLE;

/// A name shows from this width. At the next, a region gives way to its parts. At the last, it fills the window
/// and its name goes even if it has none.
const NAMED_FROM: f64 = 40.0;
pub const OPEN_FROM: f64 = 270.0;
pub const NAMED_UNTIL: f64 = 600.0;
/// The opening view names each region that has this share of the nodes, however little land that is.
pub const ALWAYS_NAMED_SHARE: f64 = 0.01;
/// The opening view names so many regions, if there are so many.
const LEAST_OPENING_NAMES: usize = 5;
const MOST_OPENING_NAMES: usize = 40;
/// The viewer zooms this many steps past the last layer, so all names are gone by then and hide no label.
const STEPS_PAST_THE_LAYERS: u8 = 3;

/// Sets when each region opens, and returns the steps of each one's name.
pub fn assign(geography: &mut Geography, nodes: usize, last_layer: u8) -> Vec<Range<u8>> {
    let last_step = last_layer + STEPS_PAST_THE_LAYERS;
    let step_at = |region: u32, width: f64| {
        let own = geography.outline(region).area.sqrt() / pixel(0);
        ((width / own).log2().ceil() as u8).min(last_step)
    };
    let (open_at_first, named_at_first) = opening(geography, nodes);
    let mut opens_at = vec![0];
    let mut steps = vec![Range::default()];
    for region in geography.nesting.proper() {
        let shows_at = opens_at[geography.nesting.parent(region) as usize];
        let first = if named_at_first.contains(&region) { 0 } else { step_at(region, NAMED_FROM).max(shows_at).max(1) };
        let has_parts = !geography.parts[region].is_empty();
        let end = step_at(region, if has_parts { OPEN_FROM } else { NAMED_UNTIL })
            .max(first.saturating_add(1))
            .min(last_step);
        let opens = if has_parts { end } else { NEVER };
        opens_at.push(if open_at_first.contains(&region) { 0 } else { opens });
        steps.push(first.min(end)..end);
    }
    for (region, opens_at) in geography.regions.iter_mut().zip(opens_at) {
        region.opens_at = opens_at;
    }
    steps
}

/// The regions that are open in the opening view, for want of others, and those that it names.
fn opening(geography: &Geography, nodes: usize) -> (Vec<u32>, Vec<u32>) {
    let mut open = Vec::new();
    let mut shown = geography.parts[WHOLE].to_vec();
    loop {
        shown.sort_by_key(|&region| Reverse(geography.region(region).size));
        let can_open = |&&region: &&u32| !geography.parts[region].is_empty() && !open.contains(&region);
        let Some(&largest) = shown.iter().find(can_open).filter(|_| shown.len() < LEAST_OPENING_NAMES) else { break };
        open.push(largest);
        shown.extend(&geography.parts[largest]);
    }
    let is_wide = |region: u32| geography.outline(region).area.sqrt() >= NAMED_FROM * pixel(0);
    let is_large = |region: u32| f64::from(geography.region(region).size) >= ALWAYS_NAMED_SHARE * nodes as f64;
    let named = shown.into_iter().take(MOST_OPENING_NAMES).enumerate();
    (
        open,
        named
            .filter(|&(turn, region)| turn < 2 * LEAST_OPENING_NAMES || is_wide(region) || is_large(region))
            .map(|(_, region)| region)
            .collect(),
    )
}
