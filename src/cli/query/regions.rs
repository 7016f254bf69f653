//! The answer to `query SOURCE regions`.

use graphmaps_graph::wording::{counted, percent};
use serde_json::{Value, json};

use crate::{Filter, Map, Progress, Region, Result, Trait, TraitKind};

/// In the text, a region lists no more traits.
const MOST_IN_TEXT: usize = 5;

#[derive(Default)]
pub struct RegionList {
    pub regions: Vec<Region>,
    traits: Vec<Vec<Trait>>,
}

impl RegionList {
    pub fn of(map: &Map, filter: &Filter, progress: &Progress) -> Result<Self> {
        let (regions, traits) = map.filtered_regions(filter, progress)?.into_iter().unzip();
        Ok(Self { regions, traits })
    }

    pub fn as_json(&self) -> Value {
        let entry = |(region, traits): (&Region, &Vec<Trait>)| {
            let Region { id, name, level, parent, size, .. } = region;
            let traits: Value = traits.iter().map(trait_entry).collect();
            json!({"id": id, "name": name, "level": level, "parent": parent, "size": size, "traits": traits})
        };
        json!({"regions": self.regions.iter().zip(&self.traits).map(entry).collect::<Value>()})
    }

    /// Each region stands above its parts, and the larger come first.
    pub fn as_text(&self) -> String {
        let mut parts = vec![Vec::new(); self.regions.len()];
        let mut waiting = Vec::new();
        let mut smallest_first: Vec<&Region> = self.regions.iter().rev().collect();
        smallest_first.sort_by_key(|region| region.size);
        for region in smallest_first {
            region.parent.map_or(&mut waiting, |parent| &mut parts[parent]).push(region);
        }
        let mut lines = vec![counted(self.regions.len(), "region")];
        while let Some(region) = waiting.pop() {
            let indent = "    ".repeat(region.level);
            lines.push(format!("{indent}{} ({})", region.name, counted(region.size, "node")));
            for Trait { text, inside, outside, .. } in self.traits[region.id].iter().take(MOST_IN_TEXT) {
                lines.push(format!("{indent}  - {text}: {} here, {} elsewhere", percent(*inside), percent(*outside)));
            }
            waiting.append(&mut parts[region.id]);
        }
        lines.join("\n")
    }
}

fn trait_entry(found: &Trait) -> Value {
    let kind = match found.kind {
        TraitKind::Word => "word",
        TraitKind::Numbers => "numbers",
        TraitKind::Dates => "dates",
        _ => "value",
    };
    json!({
        "text": found.text,
        "kind": kind,
        "of": if found.is_of_edges { "edges" } else { "nodes" },
        "attribute": found.attribute,
        "value": found.value,
        "range": found.range,
        "count": found.count,
        "inside": found.inside,
        "outside": found.outside,
    })
}
