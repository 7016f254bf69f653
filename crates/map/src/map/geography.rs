//! The regions of a map, with their borders and names.
//!
//! A *region* is a group of nodes with its land. [`WHOLE`] stands for all land, and has no name.
//! A *step* is a doubling of the zoom: step n starts where layer n does, but steps go on past the last layer.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::label::{Face, last_contact};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::outline::{Outline, Ring};
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::{Nesting, WHOLE};

/// Regions lie inside each other at most this deep.
pub const DEEPEST: u32 = 8;
/// Neighbours in the opening view differ in one of so many hues, and later parts in one of so many shades.
pub const HUES: u8 = 8;
pub const SHADES: u8 = 6;
/// In place of a hue, for a region whose nodes have nothing in common.
pub const NO_HUE: u8 = HUES;
/// Of the nodes in the regions of each level, at least this share lies on its own region's land.
pub const LEAST_INSIDE: f64 = 0.97;
/// A region that has no parts never opens.
pub const NEVER: u8 = u8::MAX;
/// Between a name and anything else, in pixels.
pub const REGION_LABEL_SPACING: f64 = 2.5;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    pub name: String,
    /// The number of its nodes, with those of its parts.
    pub size: u32,
    /// Its best-ranked node.
    pub top_node: u32,
    /// A hue or a shade: see [`Geography::has_own_hue`].
    pub tint: u8,
    /// The step from which its parts show.
    pub opens_at: u8,
    /// Only [`WHOLE`] has none.
    pub region_label: Option<RegionLabel>,
}

/// A region's name as it stands on the map. Like a label, it keeps its size in pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct RegionLabel {
    pub center: Point,
    pub lines: Vec<String>,
    pub face: Face,
    pub width: u8,
    /// It shows during these steps, once the view has this scale.
    pub steps: Range<u8>,
    pub from_scale: f32,
}

impl RegionLabel {
    /// The box in pixels, from its centre.
    pub fn rect(&self) -> Rect {
        Rect::centered(Point::ZERO, Point::new(self.width.into(), self.face.height() * self.lines.len() as f64))
    }

    /// The greatest scale at which it comes too near the box `other`, which is tied to `anchor`.
    pub fn last_contact(&self, other: Rect, anchor: Point) -> f64 {
        last_contact(self.rect().inflated(REGION_LABEL_SPACING), other, (anchor - self.center) / pixel(0))
    }

    /// The least scale at which it shows in any window.
    pub fn first_scale(&self) -> f64 {
        f64::from(self.from_scale).max(least_scale_at(self.steps.start))
    }
}

/// No view at this step or layer has a smaller scale.
pub fn least_scale_at(step: u8) -> f64 {
    if step == 0 { 0.0 } else { 2f64.powi(step.into()) }
}

/// A line with one innermost region all along its left, and another or the sea all along its right.
#[derive(Clone, Debug, PartialEq)]
pub struct Border {
    pub left: u32,
    pub right: Option<u32>,
    pub points: Vec<Point>,
}

/// The borders, and the outlines that follow from them.
#[derive(Debug)]
pub struct Land {
    pub borders: Vec<Border>,
    /// By region, the borders between its parts, each with its box. Those of [`WHOLE`] include the coast.
    pub inner_borders: Csr<(u32, [f64; 4])>,
    pub outlines: Vec<Outline>,
    /// By region, what its parts leave of it.
    pub remainders: Vec<Outline>,
}

impl Land {
    /// Nothing if the borders do not close round each region.
    pub fn new(nesting: &Nesting, borders: Vec<Border>) -> Option<Self> {
        let mut pairs = Vec::new();
        let mut inner = Vec::new();
        for (border, number) in borders.iter().zip(0u32..) {
            let common = border.right.map(|right| nesting.common(border.left, right));
            inner.push((common.unwrap_or(WHOLE), (number, Rect::around(border.points.iter().copied()).array())));
            for side in [Some(border.left), border.right].into_iter().flatten() {
                let enclosed = nesting.lineage(side).chain([WHOLE]).take_while(|&region| Some(region) != common);
                pairs.extend(enclosed.map(|region| (region, number)));
            }
        }
        let sides = borders.iter().zip(0u32..).flat_map(|(border, number)| {
            [Some(border.left), border.right].into_iter().flatten().map(move |side| (side, number))
        });
        let outlines = enclosed(&borders, &Csr::group(nesting.len(), pairs.iter().copied()), |region, side| {
            nesting.holds(region, side)
        })?;
        let remainders = enclosed(&borders, &Csr::group(nesting.len(), sides), |region, side| region == side)?;
        Some(Self { borders, inner_borders: Csr::group(nesting.len(), inner.iter().copied()), outlines, remainders })
    }
}

/// For each region, the shape that its borders enclose. `is_inside` tells whether a border's side is in it.
fn enclosed(borders: &[Border], borders_of: &Csr<u32>, is_inside: impl Fn(u32, u32) -> bool) -> Option<Vec<Outline>> {
    let outline = |region: u32| {
        let with_region_on_left = |&number: &u32| {
            let border = &borders[number as usize];
            let mut points = border.points.clone();
            if !is_inside(region, border.left) {
                points.reverse();
            }
            points
        };
        Outline::from_rings(joined(borders_of[region].iter().map(with_region_on_left).collect())?)
    };
    borders_of.indices().map(outline).collect()
}

/// `lines` joined end to start, if that closes them all.
fn joined(lines: Vec<Vec<Point>>) -> Option<Vec<Ring>> {
    let mut unused: FxHashMap<[u64; 2], &[Point]> = FxHashMap::default();
    for line in &lines {
        if unused.insert(line.first()?.bits(), line).is_some() {
            return None;
        }
    }
    let mut rings = Vec::new();
    for line in &lines {
        let mut ring = vec![line[0]];
        while let Some(next) = unused.remove(&ring.last()?.bits()) {
            ring.extend(&next[1..]);
        }
        if ring.len() > 1 {
            rings.push(Some(ring).filter(|ring| ring.len() > 3 && ring.first() == ring.last())?);
        }
    }
    Some(rings)
}

/// Stands for all edges between two regions of the first view, until the layers show some of them.
#[derive(Clone, Debug, PartialEq)]
pub struct TrunkRoad {
    pub regions: [u32; 2],
    /// How many edges run between them, either way.
    pub edges: u32,
    /// The one whose route it follows, and the corners of that which show from so far.
    pub edge: u32,
    pub points: Vec<Point>,
    /// The first layer that does not show it.
    pub until_layer: u8,
}

/// Trunk roads show in no more layers. Further in, the regions have opened, and rails have taken over.
pub const TRUNK_ROAD_LAYERS: u8 = 3;
/// In pixels of layer 0. A trunk road lies this close to its route.
pub const TRUNK_ROAD_TOLERANCE: f64 = 1.5;

#[derive(Clone, Debug)]
pub struct Geography {
    pub nesting: Nesting,
    pub parts: Csr<u32>,
    pub regions: Vec<Region>,
    /// Shared, since a new name changes none of it.
    pub land: Arc<Land>,
    /// The busiest first.
    pub trunk_roads: Vec<TrunkRoad>,
}

impl Geography {
    pub fn new(nesting: Nesting, regions: Vec<Region>, land: Land) -> Self {
        Self { parts: nesting.parts(), nesting, regions, land: Arc::new(land), trunk_roads: Vec::new() }
    }

    pub fn region(&self, region: u32) -> &Region {
        &self.regions[region as usize]
    }

    pub fn outline(&self, region: u32) -> &Outline {
        &self.land.outlines[region as usize]
    }

    /// Those of the opening view do. Parts that show later are shades of them.
    pub fn has_own_hue(&self, region: u32) -> bool {
        self.region(self.nesting.parent(region)).opens_at == 0
    }

    /// The region that stands for the nodes of `region` at a `step`: the outermost round it that has not opened.
    pub fn shown_for(&self, region: u32, step: u8) -> u32 {
        self.nesting.lineage(region).filter(|&outer| self.region(outer).opens_at > step).last().unwrap_or(region)
    }

    /// The number by which `export` and `render` know `region`. They leave [`WHOLE`] out.
    pub fn public_id(region: u32) -> Option<u32> {
        region.checked_sub(1)
    }
}
