//! What the user has chosen to see.

use graphmaps_map::Map;
use graphmaps_map::metric::Metric;
use graphmaps_scene::scene::coloring::Coloring;
use graphmaps_scene::scene::look::{LookChoice, Mode};
use graphmaps_scene::scene::opening;
use graphmaps_scene::scene::theme::Theme;

#[derive(Clone, PartialEq)]
pub struct Appearance {
    pub coloring: Coloring,
    pub mode: Mode<Metric>,
    /// Only regions and their links.
    pub shows_regions_alone: bool,
    /// What the filter hides, faintly.
    pub shows_ghost: bool,
    pub shows_minimap: bool,
    pub shows_counts: bool,
}

impl Appearance {
    pub fn usual(map: &Map) -> Self {
        Self {
            coloring: Coloring::usual(map.summary()),
            mode: Mode::Map,
            shows_regions_alone: false,
            shows_minimap: opening::has_minimap(map.summary()),
            shows_ghost: false,
            shows_counts: false,
        }
    }

    pub fn look(&self, theme: Theme) -> LookChoice {
        LookChoice { coloring: self.coloring.clone(), mode: self.mode.clone(), theme, has_ghost: self.shows_ghost }
    }
}
