//! Giving the regions of a finished map other names.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::region_labels::RegionLabelPlacer;
use crate::Map;
use crate::map::Geography;
use graphmaps_graph::Result;
use graphmaps_graph::analysis::auto_rank;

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
