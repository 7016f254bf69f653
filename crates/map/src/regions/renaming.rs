//! Giving the regions of a finished map other names.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::naming::{JOINT, around_node};
use super::region_labels::RegionLabelPlacer;
use super::{Regions, all_traits};
use crate::Map;
use crate::map::Geography;
use graphmaps_graph::analysis::auto_rank;
use graphmaps_graph::graph::{Column, WHOLE};
use graphmaps_graph::{Graph, Result};

/// As [`renamed`] with the names of the `current` regions, but without the terms that come from attributes.
///
/// Names that the user or the file has given stay.
pub fn without_attributes(map: &Map, current: &Geography) -> Result<Option<Arc<Geography>>> {
    let details = map.details()?;
    let Some(stored) = &details.geography else { return Ok(None) };
    let graph = &details.graph;
    let made_of: Option<Regions> = map.summary().regions.as_ref().and_then(|regions| regions.parse().ok());
    let traits = all_traits(details);
    let mut names = BTreeMap::new();
    let mut taken = FxHashSet::default();
    for region in stored.nesting.proper() {
        let parent = stored.nesting.parent(region);
        let is_word = |term: &str| {
            traits[region as usize]
                .iter()
                .any(|found| found.attribute.is_none() && found.value.eq_ignore_ascii_case(term))
        };
        let may_be_gathered = parent == WHOLE && !stored.parts[region].is_empty();
        let is_guessed = made_of == Some(Regions::Community) || (made_of == Some(Regions::Path) && may_be_gathered);
        let mut name = current.region(region).name.clone();
        if is_guessed && name == stored.region(region).name {
            let kept: Vec<&str> =
                name.split(JOINT).filter(|term| is_word(term) || !is_from_attribute(term, graph)).collect();
            name = if kept.is_empty() { around_node(graph, stored.region(region).top_node) } else { kept.join(JOINT) };
        }
        if !taken.insert((parent, name.clone())) || names.get(&parent) == Some(&name) {
            name = format!("{name} ({region})");
        }
        names.insert(region, name);
    }
    renamed(map, &names)
}

fn is_from_attribute(term: &str, graph: &Graph) -> bool {
    let is_dates = term.len() >= 4 && !term.replace(" to ", "").contains(char::is_alphabetic);
    let has_it = |(name, column): &(String, Column)| {
        let with_name = term.strip_prefix(name.as_str()).and_then(|rest| rest.strip_prefix(' '));
        [term].into_iter().chain(with_name).any(|value| column.values.find(value).is_some())
    };
    is_dates || graph.node_attributes.columns.iter().any(has_it)
}

/// The regions of `map`, if it has any, with these `names` by region. Only their region labels move.
pub fn renamed(map: &Map, names: &BTreeMap<u32, String>) -> Result<Option<Arc<Geography>>> {
    let stored = map.geography()?;
    let Some(stored) = stored.filter(|_| !names.is_empty()) else { return Ok(stored.cloned()) };
    let mut geography = Geography::clone(stored);
    let nodes = map.all_nodes()?;
    let hubs = auto_rank::hubs(map.graph()?);
    let mut placer = RegionLabelPlacer::new(&nodes, &hubs, &[]);
    let mut moved = Vec::new();
    for (region, number) in geography.regions.iter_mut().zip(0..) {
        let name = names.get(&number).filter(|&name| *name != region.name);
        match (&region.region_label, name) {
            (Some(region_label), Some(_)) => moved.push((number, region_label.steps.clone())),
            (Some(region_label), None) => placer.add(region_label.clone()),
            (None, _) => {}
        }
        if let Some(name) = name {
            region.name.clone_from(name);
        }
    }
    for (region, steps) in moved {
        placer.place(&mut geography, region, steps);
    }
    Ok(Some(Arc::new(geography)))
}
