//! Giving the regions of a finished map other names.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::signs::SignPlacer;
use crate::Map;
use crate::map::Geography;
use graphmaps_graph::Result;

/// The regions of `map`, if it has any, with these `names` by region. Only their signs move.
pub fn renamed(map: &Map, names: &BTreeMap<u32, String>) -> Result<Option<Arc<Geography>>> {
    let stored = map.geography()?;
    let Some(stored) = stored.filter(|_| !names.is_empty()) else { return Ok(stored.cloned()) };
    let (mut geography, nodes) = (Geography::clone(stored), map.all_nodes()?);
    let mut placer = SignPlacer::new(&nodes);
    let mut moved = Vec::new();
    for (region, number) in geography.regions.iter_mut().zip(0..) {
        let name = names.get(&number).filter(|&name| *name != region.name);
        match (&region.sign, name) {
            (Some(sign), Some(_)) => moved.push((number, sign.steps.clone())),
            (Some(sign), None) => placer.add(sign.clone()),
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
