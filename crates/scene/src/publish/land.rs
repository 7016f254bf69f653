//! The chunks of land.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::chunk::{self, threshold};
use super::publisher::Publisher;
use crate::scene::changes::count_texts;
use crate::scene::land::{COAST_WIDTH, border_width};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Rect;
use graphmaps_graph::geometry::tile::hilbert_index;
use graphmaps_graph::graph::WHOLE;
use graphmaps_map::map::Geography;
use graphmaps_map::map::geography::{NEVER, RegionLabel};
use graphmaps_map::map::label::Face;

const POINTS_PER_CHUNK: usize = 1_200;

/// By region of a diff: its place in the order in which names get room, and its number of nodes for each change.
type Counts = FxHashMap<u32, (usize, [usize; 3])>;

/// A step has the parts of the regions that open there, each after the region round it. Returns each step's boxes.
/// There are at least as many steps as layers.
pub fn write(publisher: &Publisher<'_>) -> Result<Vec<Vec<Rect>>> {
    let layers = publisher.map.layer_count();
    let Some(geography) = publisher.geography else { return Ok(vec![Vec::new(); layers]) };
    let nesting = &geography.nesting;
    let mut opening: Vec<Vec<u32>> = vec![Vec::new(); layers];
    for region in geography.parts.indices().filter(|&region| region == WHOLE || !geography.parts[region].is_empty()) {
        let step = nesting.lineage(region).map(|outer| geography.region(outer).opens_at).max().unwrap_or(0);
        if step != NEVER {
            opening.resize(opening.len().max(usize::from(step) + 1), Vec::new());
            opening[usize::from(step)].push(region);
        }
    }
    let changed = publisher.changes.iter().flat_map(|changes| changes.regions.iter().enumerate());
    let counts: Counts = changed.map(|(turn, &(region, counts))| (region, (turn, counts))).collect();
    let points = |region: &u32| {
        let polygons = geography.parts[*region].iter().flat_map(|&part| &geography.outline(part).polygons);
        polygons.flat_map(|polygon| &polygon.rings).map(Vec::len).sum()
    };
    let write_step = |(step, mut regions): (usize, Vec<u32>)| {
        regions
            .sort_by_key(|&region| (nesting.depth(region), hilbert_index(geography.outline(region).bounds.center())));
        publisher.add_each(&format!("land-{step}"), &chunk::runs(&regions, POINTS_PER_CHUNK, points), |opened| {
            let bounds = opened.iter().map(|&region| geography.outline(region).bounds).fold(Rect::EMPTY, Rect::union);
            Ok((inside(publisher, geography, opened, &counts), bounds))
        })
    };
    opening.into_iter().enumerate().map(write_step).collect()
}

/// The parts of the regions that have `opened`, and the borders between them.
fn inside(publisher: &Publisher<'_>, geography: &Geography, opened: &[u32], counts: &Counts) -> Value {
    let mut regions = Vec::new();
    let mut borders = Vec::new();
    for &outer in opened {
        if outer == WHOLE {
            regions.push(region(publisher, geography, WHOLE, counts));
        }
        regions.extend(geography.parts[outer].iter().map(|&part| region(publisher, geography, part, counts)));
        for &(number, bounds) in &geography.land.inner_borders[outer] {
            let border = &geography.land.borders[number as usize];
            borders.push(json!({
                "points": publisher.packed(border.points.iter().copied()),
                "bounds": chunk::bounds(Rect::from_array(bounds)),
                "width": border.right.map_or(COAST_WIDTH, |_| border_width(geography, outer)),
                "isCoast": border.right.is_none(),
            }));
        }
    }
    json!({ "regions": regions, "borders": borders })
}

fn region(publisher: &Publisher<'_>, geography: &Geography, region: u32, counts: &Counts) -> Value {
    let outline = geography.outline(region);
    let rings = outline.polygons.iter().flat_map(|polygon| &polygon.rings);
    json!({
        "number": region,
        "bounds": chunk::bounds(outline.bounds),
        "rings": rings.map(|ring| publisher.packed(ring.iter().copied())).collect::<Vec<_>>(),
        "tint": publisher.color(|frame| frame.look.palette.land(geography, region)),
        "ink": publisher.color(|frame| frame.look.palette.name(geography, region)),
        "regionLabel": geography.region(region).region_label.as_ref().map(|own| region_label(own, counts.get(&region))),
    })
}

pub fn region_label(region_label: &RegionLabel, counts: Option<&(usize, [usize; 3])>) -> Value {
    let counts = counts.map(|&(turn, counts)| {
        let labels = count_texts(counts)
            .map(|(change, text)| json!({ "change": change as u8, "width": Face::Bold.width(&text), "text": text }));
        json!({ "turn": turn, "labels": labels.collect::<Vec<_>>() })
    });
    json!({
        "at": chunk::place(region_label.center),
        "lines": region_label.lines,
        "size": region_label.face.size(),
        "width": region_label.width,
        "steps": [region_label.steps.start, region_label.steps.end],
        "from": threshold(region_label.from_scale),
        "counts": counts,
    })
}
