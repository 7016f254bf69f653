//! The names that the user has given to regions.

use std::collections::BTreeMap;
use std::sync::Arc;

use eframe::egui;
use serde::{Deserialize, Serialize};

use crate::viewer::jobs::Derived;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::map::{Details, Geography};
use graphmaps_map::{Map, regions};

/// By region.
pub type RegionNames = BTreeMap<u32, String>;

#[derive(Default)]
pub struct Naming {
    pub(super) names: RegionNames,
    /// A new name needs a new place on its land.
    renamed: Derived<RegionNames, Option<Arc<Geography>>>,
}

impl Naming {
    /// The regions with the user's names, if there are any.
    pub(super) fn geography(&self) -> Option<&Arc<Geography>> {
        self.renamed.latest()?.1.as_ref()
    }

    /// A blank `name` brings back the one in the map.
    pub(super) fn rename(&mut self, region: u32, name: String) {
        if name.is_empty() {
            self.names.remove(&region);
        } else {
            self.names.insert(region, name);
        }
    }

    pub(super) fn renew(&mut self) {
        self.renamed.renew();
    }

    pub(super) fn update(&mut self, context: &egui::Context, map: &Arc<Map>) -> Result<()> {
        self.renamed.follow(context, Some(&self.names).filter(|names| !names.is_empty()), |names| {
            let map = map.clone();
            move |_: &Progress| regions::renamed(&map, &names)
        })
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.renamed.is_working()
    }
}

/// What finds a region again in a map that was built anew.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RegionKey {
    level: u32,
    /// By id.
    top_node: String,
    /// The name that the map itself has for it.
    name: String,
}

impl RegionKey {
    pub fn of(region: u32, details: &Details) -> Option<Self> {
        let geography = details.geography.as_ref()?;
        Some(Self {
            level: geography.nesting.depth(region) - 1,
            top_node: details.graph.ids.get(geography.region(region).top_node).to_owned(),
            name: geography.region(region).name.clone(),
        })
    }

    /// The region of this level with the same top node, or else the only one with the same name.
    pub fn find(&self, details: &Details) -> Option<u32> {
        let geography = details.geography.as_ref()?;
        let level = || geography.nesting.proper().filter(|&region| geography.nesting.depth(region) - 1 == self.level);
        let has_top_node = |&region: &u32| details.graph.ids.get(geography.region(region).top_node) == self.top_node;
        let namesakes: Vec<u32> = level().filter(|&region| geography.region(region).name == self.name).collect();
        level().find(has_top_node).or(namesakes.first().copied().filter(|_| namesakes.len() == 1))
    }
}

/// A name of the user's, in a form that outlives its map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedName {
    pub region: RegionKey,
    name: String,
}

impl SavedName {
    pub fn all(names: &RegionNames, details: &Details) -> Vec<Self> {
        let saved = |(&region, name): (&u32, &String)| {
            Some(Self { region: RegionKey::of(region, details)?, name: name.clone() })
        };
        names.iter().filter_map(saved).collect()
    }

    /// Adds those of `saved` to `names` whose regions are there, unless two siblings would then share a name.
    pub fn restore(saved: &[Self], details: &Details, names: &mut RegionNames) {
        let Some(geography) = &details.geography else { return };
        for Self { region, name } in saved {
            names.extend(
                region
                    .find(details)
                    .map(|region| (region, regions::tidy_name(name)))
                    .filter(|(_, name)| !name.is_empty()),
            );
        }
        while let Some(&region) = names.keys().find(|&&region| is_taken(geography, names, region, &names[&region])) {
            names.remove(&region);
        }
    }
}

/// Whether a sibling of `region` has `name`, in any case. `names` replace those of `geography`.
pub fn is_taken(geography: &Geography, names: &RegionNames, region: u32, name: &str) -> bool {
    let name_of = |sibling: u32| names.get(&sibling).unwrap_or(&geography.region(sibling).name);
    let siblings = geography.parts[geography.nesting.parent(region)].iter().filter(|&&sibling| sibling != region);
    siblings.map(|&sibling| name_of(sibling).to_lowercase()).any(|other| other == name.to_lowercase())
}
