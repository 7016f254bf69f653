use std::fmt;
use std::str::FromStr;

use graphmaps_map::metric::Metric;
use graphmaps_scene::scene::{coloring, theme};

/// The colours of the background, the lines and the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Theme {
    /// Dark on light.
    #[default]
    Light,
    /// Light on dark.
    Dark,
}

impl Theme {
    pub(super) fn inner(self) -> theme::Theme {
        match self {
            Self::Light => theme::Theme::Light,
            Self::Dark => theme::Theme::Dark,
        }
    }
}

/// What the colours of nodes stand for. Parse it from `file`, `region`, `community`, `coreness`, `cluster` or
/// `attr:NAME`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coloring(pub(super) coloring::Coloring);

/// What the colours of edges stand for in a picture of the whole graph. Parse it from the name of a metric, such as
/// `length`, `betweenness` or `edge:NAME`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EdgeColoring(pub(super) Metric);

impl FromStr for Coloring {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        text.parse().map(Self).map_err(crate::Error::Request)
    }
}

impl FromStr for EdgeColoring {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        text.parse().map(Self).map_err(crate::Error::Request)
    }
}

impl fmt::Display for Coloring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl fmt::Display for EdgeColoring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
