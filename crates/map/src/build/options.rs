use crate::{Layout, Map, Regions};
use graphmaps_graph::names::Named;
use graphmaps_graph::{Error, Rank, Result};

/// What a layer does at a node that does not fit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Fill {
    /// Leave it for a deeper layer and go on, as an atlas shows a small town in an empty region.
    #[default]
    Local,
    /// End the layer, so that no node shows before a more important one.
    Strict,
}

impl Named for Fill {
    const NAMES: &'static [(&'static str, Self)] = &[("local", Self::Local), ("strict", Self::Strict)];
}

/// How to build a map. Start from the default and set what should differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BuildOptions {
    /// How nodes get their positions.
    pub layout: Layout,
    /// Whether to even out the layout's density. By default the `atlas`, `force` and `stress` layouts are spread.
    pub spread: Option<bool>,
    /// Which nodes matter most.
    pub rank: Rank,
    /// What the named regions are made of.
    pub regions: Regions,
    /// The most nodes that any view shows. At least 4.
    pub node_quota: usize,
    /// The most rails that any view shows. At least 128.
    pub rail_quota: usize,
    /// What a layer does at a node that does not fit.
    pub fill: Fill,
    /// How strongly routes share rails, from 0 to 1. By default the graph's density decides.
    pub bundling: Option<f64>,
    /// Equal graphs, options and seeds give equal maps.
    pub seed: u64,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self {
            layout: Layout::Auto,
            spread: None,
            rank: Rank::Auto,
            regions: Regions::Auto,
            node_quota: 400,
            rail_quota: 4000,
            fill: Fill::Local,
            bundling: None,
            seed: 0,
        }
    }
}

/// One node in each of the four tiles that a view can meet.
pub const LEAST_NODE_QUOTA: usize = 4;
/// A tile must hold the rails that meet at one hub, and those that join them.
pub const LEAST_RAIL_QUOTA: usize = 128;

impl Map {
    /// The options that this map says it was built with, and those that were `asked` for where it does not say.
    pub fn stored_options(&self, asked: &BuildOptions) -> BuildOptions {
        let summary = self.summary();
        BuildOptions {
            layout: Layout::from_name(&summary.layout).unwrap_or_default(),
            rank: summary.rank.parse().unwrap_or_default(),
            regions: summary.regions.as_ref().and_then(|regions| regions.parse().ok()).unwrap_or(asked.regions.clone()),
            node_quota: summary.node_quota,
            rail_quota: summary.rail_quota,
            fill: Fill::from_name(&summary.fill).unwrap_or_default(),
            seed: summary.seed,
            ..asked.clone()
        }
    }
}

impl BuildOptions {
    /// Checks that the quotas and the bundling are within their ranges. A build does that too.
    ///
    /// # Errors
    /// [`Error::Request`] if one is not.
    pub fn validate(&self) -> Result<()> {
        for (kind, quota, least) in
            [("node", self.node_quota, LEAST_NODE_QUOTA), ("rail", self.rail_quota, LEAST_RAIL_QUOTA)]
        {
            if quota < least {
                return Err(Error::Request(format!(
                    "a {kind} quota of {quota} is too small; the least that works is {least}"
                )));
            }
        }
        match self.bundling {
            Some(strength) if !(0.0..=1.0).contains(&strength) => {
                Err(Error::Request("bundling must be from 0 to 1".into()))
            }
            _ => Ok(()),
        }
    }
}
