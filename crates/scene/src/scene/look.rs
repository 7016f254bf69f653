//! How a map is shown: the colours of its nodes, and the way its edges are drawn.

use super::coloring::{Coloring, Palette};
use super::theme::Theme;
use super::whole::EdgePalette;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::metric::Metric;
use graphmaps_map::style::ScaleOptions;

/// The two ways to draw edges. `T` tells the colours of the second.
#[derive(Clone, Debug, PartialEq)]
pub enum Mode<T> {
    /// On the rails of the layers that the zoom shows.
    Map,
    /// All of them, at every zoom.
    Whole(T),
}

impl<T> Mode<T> {
    pub fn whole(&self) -> Option<&T> {
        match self {
            Self::Map => None,
            Self::Whole(colors) => Some(colors),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.whole().is_some()
    }
}

/// What the user has asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct LookChoice {
    pub coloring: Coloring,
    pub color_scale: ScaleOptions,
    pub mode: Mode<Metric>,
    pub theme: Theme,
    /// Whether what a filter hides stays as a faint *ghost*.
    pub has_ghost: bool,
    /// A value of the column that colours the edges. Those with another one fade.
    pub spotlight: Option<String>,
}

impl LookChoice {
    pub fn plain(coloring: Coloring, theme: Theme) -> Self {
        Self {
            coloring,
            color_scale: ScaleOptions::default(),
            mode: Mode::Map,
            theme,
            has_ghost: false,
            spotlight: None,
        }
    }
}

/// A [`LookChoice`] with its colours worked out.
pub struct Look {
    pub palette: Palette,
    pub mode: Mode<EdgePalette>,
    pub has_ghost: bool,
    pub spotlight: Option<String>,
}

impl Look {
    pub fn new(choice: LookChoice, map: &Map, progress: &Progress) -> Result<Self> {
        let palette = Palette::new(choice.coloring, choice.color_scale, choice.theme, map, progress)?;
        let mode = match choice.mode {
            Mode::Map => Mode::Map,
            Mode::Whole(metric) => {
                Mode::Whole(EdgePalette::new(metric, choice.theme, choice.spotlight.as_deref(), map, progress)?)
            }
        };
        Ok(Self { palette, mode, has_ghost: choice.has_ghost, spotlight: choice.spotlight })
    }

    /// The look that a map opens in, which needs none of its details.
    pub fn usual(summary: &graphmaps_map::map::Summary, theme: Theme) -> Self {
        Self { palette: Palette::usual(summary, theme), mode: Mode::Map, has_ghost: false, spotlight: None }
    }

    pub fn choice(&self) -> LookChoice {
        let mode = self.mode.whole().map_or(Mode::Map, |edges| Mode::Whole(edges.metric.clone()));
        LookChoice {
            coloring: self.palette.coloring.clone(),
            mode,
            theme: self.palette.theme,
            has_ghost: self.has_ghost,
            color_scale: self.palette.scale,
            spotlight: self.spotlight.clone(),
        }
    }
}
