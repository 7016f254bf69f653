//! The constants that the page's code shares with the window's. `page/src/constants.js` takes them up.

use std::collections::BTreeMap;

use super::{links, region_facts};
use crate::scene::{
    self, arrows, bends, changes, close_up, compose, fades, frame, hints, labels, land, names, overlay, rails, routes,
    search,
};
use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::thresholds::LARGE_DOTS_MAX_NODES;
use graphmaps_map::diagram::splines::FAN_LENGTH;
use graphmaps_map::map::geography::REGION_LABEL_SPACING;
use graphmaps_map::map::styled::FULL_SIZE_SCALE;
use graphmaps_map::map::{NODE_RADIUS, label};

const OF_THE_MAP: &[(&str, f64)] = &[
    ("TILE_WIDTH", WINDOW.x),
    ("TILE_HEIGHT", WINDOW.y),
    ("NODE_RADIUS", NODE_RADIUS),
    ("LARGE_DOTS_MAX_NODES", LARGE_DOTS_MAX_NODES as f64),
    ("FULL_SIZE_SCALE", FULL_SIZE_SCALE),
    ("LABEL_GAP", label::GAP),
    ("REGION_LABEL_SPACING", REGION_LABEL_SPACING),
    ("FAN_LENGTH", FAN_LENGTH),
];
const OF_CHUNKS: &[(&str, f64)] =
    &[("MOST_EDGES", links::MOST_EDGES as f64), ("FACTS_PER_CHUNK", region_facts::FACTS_PER_CHUNK as f64)];

/// By module, and then by name.
pub fn all() -> BTreeMap<&'static str, BTreeMap<&'static str, f64>> {
    let modules = [
        ("ARROWS", arrows::SHARED),
        ("BENDS", bends::SHARED),
        ("CHANGES", changes::SHARED),
        ("CHUNKS", OF_CHUNKS),
        ("COMPOSE", compose::SHARED),
        ("DIAGRAM", close_up::diagram::SHARED),
        ("FADES", fades::SHARED),
        ("FRAME", frame::SHARED),
        ("HINTS", hints::SHARED),
        ("LABELS", labels::SHARED),
        ("LAND", land::SHARED),
        ("LOOSE", close_up::loose::SHARED),
        ("MAP", OF_THE_MAP),
        ("NAMES", names::SHARED),
        ("OVERLAY", overlay::SHARED),
        ("PAINTER", close_up::painter::SHARED),
        ("RAILS", rails::SHARED),
        ("ROUTES", routes::SHARED),
        ("SCENE", scene::SHARED),
        ("SEARCH", search::SHARED),
    ];
    modules.into_iter().map(|(module, constants)| (module, constants.iter().copied().collect())).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    /// JavaScript would take a missing one for `undefined`, and say nothing.
    #[test]
    fn the_page_uses_exactly_these() {
        let all = super::all();
        let page = super::super::shell::markup("", super::super::shell::Chunks::Inline, "");
        let is_of_a_name = |letter: char| letter.is_ascii_alphanumeric() || "_.".contains(letter);
        let used: BTreeSet<(&str, &str)> = page
            .split(|letter| !is_of_a_name(letter))
            .filter_map(|word| word.split_once('.'))
            .filter(|(module, _)| all.contains_key(module))
            .collect();
        let shared = all.iter().flat_map(|(&module, constants)| constants.keys().map(move |&name| (module, name)));
        assert_eq!(used, shared.collect());
    }
}
