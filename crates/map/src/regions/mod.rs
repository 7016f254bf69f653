//! Giving a map its [regions](crate::map::geography).
//!
//! 1. Before the layout, [`Basis::choose`] decides what they are made of, so that `atlas` can keep them together.
//! 2. After it, [`Basis::draft`] lists the groups of nodes that could be regions.
//! 3. When no node moves far any more, [`Draft::draw`] shares the land out among those groups.
//!    It drops the ones that do not lie together, then names and tints the rest.
//! 4. The [`PlacedRegions`] that this gives places the region labels.

mod basis;
mod borders;
mod claims;
mod clearings;
mod describing;
mod fitting;
mod from_communities;
mod from_file;
mod from_paths;
mod grid;
mod inherited;
mod lettering;
mod merging;
mod naming;
mod outermost;
mod placed;
mod region_labels;
mod renaming;
mod shore;
mod tints;
mod zooms;

use std::fmt;
use std::str::FromStr;

pub use basis::Basis;
pub use clearings::Clearing;
pub use describing::{all_traits, traits_of, traits_of_nodes};
pub use inherited::Inherited;
pub use naming::{AROUND, tidy_name, without_top_node};
pub use placed::{PlacedRegions, REGION_LABEL_STEPS};
pub use renaming::{renamed, without_attributes};

use crate::Layout;
use crate::map::geography::{NEVER, NO_HUE, Region};
use crate::map::{Geography, Place};
use graphmaps_graph::analysis::auto_rank;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::along_curve;
use graphmaps_graph::graph::{Groups, WHOLE};
use graphmaps_graph::names::Named;
use graphmaps_graph::traits::{Describer, Scope};
use graphmaps_graph::{Graph, Progress, Result};

/// What the regions of a map are made of.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Regions {
    /// Clusters if the file has them, or else paths, or else communities; and none where they would mislead.
    #[default]
    Auto,
    /// The map has no regions.
    None,
    /// Groups of nodes that are linked more to each other than to the rest.
    Community,
    /// The file's clusters or groups.
    Cluster,
    /// The folders or packages in the labels.
    Path,
    /// The values of a node attribute.
    Attribute(String),
}

impl Named for Regions {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("auto", Self::Auto),
        ("none", Self::None),
        ("community", Self::Community),
        ("cluster", Self::Cluster),
        ("path", Self::Path),
    ];
}

impl FromStr for Regions {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some(name) = text.strip_prefix("attr:").filter(|name| !name.is_empty()) {
            return Ok(Self::Attribute(name.to_owned()));
        }
        Self::from_name(text).ok_or_else(|| "expected auto, none, community, cluster, path or attr:NAME".into())
    }
}

impl fmt::Display for Regions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attribute(name) => write!(out, "attr:{name}"),
            _ => out.write_str(self.name()),
        }
    }
}

/// The name of the region that gathers all components too small to be one of their own, and its name if none of
/// them has a link.
const SMALL_COMPONENTS: &str = "Small components";
const LONE_NODES: &str = "Lone nodes";
/// No map has more outermost regions. Where the file does not fix their number, the second leaves room for long names.
const MOST_OUTERMOST: usize = 40;
const USUAL_OUTERMOST: usize = 26;
/// `auto` draws no regions that would leave more than this share of the nodes out.
const MOST_LEFT_OUT: f64 = 0.5;

/// Groups that become regions if they lie together.
pub struct Draft<'a> {
    made_of: Regions,
    /// Why `auto` chose them, if it did.
    reason: Option<&'static str>,
    groups: Groups,
    inherited: Option<&'a Inherited<'a>>,
}

impl Draft<'_> {
    /// For each region that must show its name, largest first: the clearings that would do, best first.
    pub fn clearings(&self, positions: &[Point]) -> Vec<Vec<Clearing>> {
        clearings::choices(&self.groups, positions)
    }

    /// Nothing if too few lie together. `places` are by node. Those that `may_move` yet must keep to their land.
    pub fn draw(
        self,
        graph: &Graph,
        places: &[Place],
        clearings: &[Clearing],
        may_move: bool,
        layout: Layout,
        progress: &Progress,
    ) -> Result<Option<PlacedRegions>> {
        let Self { made_of, reason, mut groups, inherited } = self;
        // A community is an estimate, so the land can decide who is in it. Any other group is a fact of the file.
        let is_estimate = made_of == Regions::Community;
        let terms = fitting::Terms { is_estimate, is_gathered: layout == Layout::Atlas, may_move };
        let needs_traits = naming::needs_traits(&groups);
        let (land, (describer, hubs)) = rayon::join(
            || fitting::fit(&mut groups, graph, places, terms, progress),
            || (needs_traits.then(|| Describer::new(graph, Scope::ForNames)), auto_rank::hubs(graph)),
        );
        let land = land?;
        let left_out = groups.of_node.iter().filter(|&&group| group == WHOLE).count() as f64 / places.len() as f64;
        let is_worth_it =
            reason.is_none() || inherited.is_some() || (left_out <= MOST_LEFT_OUT && groups.nesting.len() > 2);
        let Some((land, land_index)) = land.filter(|_| is_worth_it) else {
            note_none_together(&made_of, reason, progress);
            return Ok(None);
        };
        if let Some(reason) = reason {
            progress.note_choice(format!("regions: {made_of}, as {reason}"));
        }

        let members = groups.members();
        progress.time("Naming regions");
        let names = naming::names(&groups, &members, describer, graph, places);
        progress.time("Drawing regions");
        let mut regions = vec![Region::default()];
        for (group, name) in groups.nesting.proper().zip(names.into_iter().skip(1)) {
            let top_node = members[group].iter().copied().min_by_key(|&node| places[node as usize].rank);
            let size = members[group].len() as u32;
            let top_node = top_node.unwrap_or_default();
            let has_hue =
                !(is_estimate && [SMALL_COMPONENTS, LONE_NODES].contains(&groups.names[group as usize].as_str()));
            let tint = if has_hue { 0 } else { NO_HUE };
            regions.push(Region { name, size, top_node, tint, opens_at: NEVER, region_label: None });
        }
        let mut geography = Geography::new(groups.nesting, regions, land);
        progress.check()?;
        let steps =
            zooms::assign(&mut geography, places.len(), places.iter().map(|place| place.layer).max().unwrap_or(0));
        let old_tints = inherited.map(|inherited| inherited.tints(&geography));
        tints::assign(&mut geography, old_tints);
        let region_labels_to_come =
            steps.into_iter().zip(0..).map(|(steps, region)| (region != WHOLE).then_some(steps)).collect();
        let region_of = groups.of_node;
        Ok(Some(PlacedRegions {
            made_of,
            geography,
            region_of,
            clearings: clearings.to_vec(),
            hubs,
            land_index,
            region_labels_to_come,
        }))
    }
}

fn note_none_together(made_of: &Regions, reason: Option<&str>, progress: &Progress) {
    let cause = format!("too few of those by {made_of} lie together in this layout");
    match reason {
        Some(_) => progress.note_choice(format!("regions: none, as {cause}")),
        None => progress.note(format!("the map has no regions, as {cause}; `--layout atlas` keeps each together")),
    }
}
