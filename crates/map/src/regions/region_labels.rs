//! Finding a place on its land for each region's name.
//!
//! A name keeps clear of all dots that show with it, of other names, and of the labels that showed before it.
//! The labels of its own step and later ones wait until they are clear of it, so it keeps off the important ones.
//! Larger regions have a [`Clearing`] for their names in the opening view.

use std::ops::Range;

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::zooms::ALWAYS_NAMED_SHARE;
use super::{Clearing, lettering};
use crate::map::content::trees_by_layer;
use crate::map::geography::{REGION_LABEL_SPACING, Region, RegionLabel, least_scale_at};
use crate::map::label::{self, Face, dot_rect};
use crate::map::{Geography, MapNode};
use graphmaps_graph::geometry::outline::Polygon;
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{KdTree, Point, Rect};
use graphmaps_graph::graph::WHOLE;

/// So many spots are tried for a name of the opening view and for a later one, out to this share of the region's
/// width from its heart.
const OPENING_SPOTS: usize = 400;
const LATER_SPOTS: usize = 100;
const FARTHEST: f64 = 0.8;
/// In pixels. A smaller region counts as this wide.
const LEAST_WIDTH: f64 = 60.0;
/// A name can stand on a piece of land with this share of the area of the region's largest.
const LEAST_PIECE: f64 = 0.3;
/// The heart is the deepest of so many points by so many.
const HEART_SAMPLES: usize = 9;
/// Names of the opening view stay while the view shrinks to this scale, if they have room.
const LEAST_SCALE: f64 = 0.125;
/// The usual window has this many times the scale with which a step starts in the smallest. Names are fitted to that.
const USUAL_SCALE: f64 = 1.2;
/// The opening view shrinks for the labels at its rim, though in a window of 800 by 600 or more not below this scale.
const OPENING_SCALE: f64 = 1.0;
/// A spot costs 1 for lying a region's width from the heart. These are the costs of each corner that is off its land,
/// and of each doubling of the scale by which the name is late in a small window and in the usual one.
const CORNER_COST: f64 = 0.3;
const SMALL_DELAY_COST: f64 = 0.8;
const DELAY_COST: f64 = 8.0;
/// Of a centre that is off its land, of hanging out of the map, and of lying in another's clearing.
const OFF_LAND_COST: f64 = 2.0;
/// Of each step by which a name goes too soon.
const STEP_COST: f64 = 1.2;
/// Of missing the opening view. It is more than any shorter form of the name costs.
const MISSED_OPENING_COST: f64 = 8.0;
/// And of a label that must wait: any, and a bold one.
const LABEL_COST: f64 = 0.07;
const BOLD_LABEL_COST: f64 = 1.5;

pub struct RegionLabelPlacer<'a> {
    /// By layer.
    nodes: Vec<KdTree<&'a MapNode>>,
    hubs: &'a [u32],
    clearings: &'a [Clearing],
    region_labels: Vec<RegionLabel>,
    region_label_tree: RTree<GeomWithData<[f64; 2], usize>>,
}

impl<'a> RegionLabelPlacer<'a> {
    /// Names give way to the labels of the `hubs`, and those of the opening view start from their `clearings`.
    pub fn new(nodes: &'a [MapNode], hubs: &'a [u32], clearings: &'a [Clearing]) -> Self {
        Self {
            nodes: trees_by_layer(nodes),
            hubs,
            clearings,
            region_labels: Vec::new(),
            region_label_tree: RTree::new(),
        }
    }

    /// Gives a region label to each region that has `steps`. Those that have one already keep it.
    pub fn place_all(mut self, geography: &mut Geography, steps: Vec<Option<Range<u8>>>) {
        let mut order: Vec<(u32, Range<u8>)> =
            (0..).zip(steps).filter_map(|(region, steps)| Some((region, steps?))).collect();
        // In the opening view the larger regions choose first. Later the smaller do, as they have the fewest spots.
        order.sort_by_key(|(region, steps)| {
            let size = i64::from(geography.region(*region).size);
            (steps.start, if steps.start == 0 { -size } else { size })
        });
        for region_label in geography.regions.iter().filter_map(|region| region.region_label.clone()) {
            self.add(region_label);
        }
        for batch in order.chunk_by(|a, b| a.1.start == b.1.start) {
            // Names of one step seldom want the same spot, so they look for theirs at once.
            let wish = |(region, steps): &(u32, Range<u8>)| self.best(geography, *region, steps.clone());
            let wishes: Vec<RegionLabel> = batch.par_iter().map(wish).collect();
            for ((region, steps), region_label) in batch.iter().zip(wishes) {
                let due = 2f64.powi(steps.start.into());
                if self.last_contact_with_region_labels(&region_label, due) > due {
                    self.place(geography, *region, steps.clone());
                } else {
                    self.put_up(geography, *region, region_label);
                }
            }
        }
    }

    /// Later region labels keep clear of it.
    pub fn add(&mut self, region_label: RegionLabel) {
        self.region_label_tree.insert(GeomWithData::new(region_label.center.array(), self.region_labels.len()));
        self.region_labels.push(region_label);
    }

    /// Gives `region` a region label for these `steps`.
    pub fn place(&mut self, geography: &mut Geography, region: u32, steps: Range<u8>) {
        self.put_up(geography, region, self.best(geography, region, steps));
    }

    fn put_up(&mut self, geography: &mut Geography, region: u32, mut region_label: RegionLabel) {
        let least = least_scale_at(region_label.steps.start).max(LEAST_SCALE);
        let scale = self.first_clear_scale(&region_label, least, f64::INFINITY);
        // Rounding must not bring it back into contact.
        region_label.from_scale = if scale > least { (scale as f32).next_up() } else { least as f32 };
        self.add(region_label.clone());
        geography.regions[region as usize].region_label = Some(region_label);
    }

    /// A name of the opening view may go sooner than its `steps` say, as it then has fewer dots to keep clear of.
    fn best(&self, geography: &Geography, region: u32, steps: Range<u8>) -> RegionLabel {
        let (mut best, mut least_cost) = self.cheapest(geography, region, steps.clone(), f64::INFINITY);
        for end in (1..steps.end).rev().filter(|_| steps.start == 0) {
            let steps_cost = STEP_COST * f64::from(steps.end - end);
            let (region_label, cost) = self.cheapest(geography, region, 0..end, least_cost - steps_cost);
            if cost < least_cost - steps_cost {
                (best, least_cost) = (region_label, cost + steps_cost);
            }
        }
        best
    }

    /// The piece of land for a name, and the spot that it should be near: a clearing, or else the heart.
    fn home<'g>(&self, geography: &'g Geography, region: u32, steps: &Range<u8>) -> (&'g Polygon, Point) {
        let polygons = &geography.outline(region).polygons;
        let own_heart = heart(&polygons[0]);
        let clearings = if steps.start == 0 && geography.nesting.depth(region) == 1 { self.clearings } else { &[] };
        let large_pieces = polygons.iter().filter(|piece| piece.area >= LEAST_PIECE * polygons[0].area);
        let homes = large_pieces.flat_map(|piece| {
            clearings
                .iter()
                .filter(|clearing| piece.contains(clearing.center))
                .map(move |clearing| (piece, clearing.center))
        });
        homes
            .min_by(|a, b| a.1.distance(own_heart).total_cmp(&b.1.distance(own_heart)))
            .unwrap_or((&polygons[0], own_heart))
    }

    /// With its cost. If none is cheaper than `least_cost`, that comes back.
    fn cheapest(
        &self,
        geography: &Geography,
        region: u32,
        steps: Range<u8>,
        mut least_cost: f64,
    ) -> (RegionLabel, f64) {
        let (piece, heart) = self.home(geography, region, &steps);
        // A sixteenth of a pixel, but an even number, since the file halves it.
        let grain = pixel(steps.start.saturating_add(4)).max(2.0);
        let heart = heart.snapped(grain);
        let width = piece.area.sqrt();
        let Region { name, size, .. } = geography.region(region);
        let nodes: u32 = geography.parts[WHOLE].iter().map(|&outer| geography.region(outer).size).sum();
        let mut forms = lettering::forms(name, width / pixel(steps.start), &steps);
        if steps.start == 0 && f64::from(*size) >= ALWAYS_NAMED_SHARE * f64::from(nodes) {
            let siblings = &geography.parts[geography.nesting.parent(region)];
            let siblings: Vec<&str> = siblings.iter().map(|&sibling| &*geography.region(sibling).name).collect();
            forms.extend(lettering::last_resort(name, &siblings, &steps));
        }
        let reach = if steps.start == 0 { width.max(LEAST_WIDTH * pixel(0)) } else { width };
        let spots = if steps.start == 0 { OPENING_SPOTS } else { LATER_SPOTS };
        let mut best = RegionLabel { center: heart, ..forms[0].0.clone() };
        for (mut region_label, form_cost) in forms {
            for spot in 0..spots {
                let offset = Point::sunflower(spot) * (FARTHEST / Point::sunflower(spots).length());
                let budget = least_cost - form_cost - offset.length();
                if budget <= 0.0 {
                    break;
                }
                region_label.center = (heart + offset * reach).snapped(grain);
                if let Some(cost) = self.cost(&region_label, piece, budget) {
                    (best, least_cost) = (region_label.clone(), cost + form_cost + offset.length());
                }
            }
        }
        (best, least_cost)
    }

    /// What it costs to put `region_label` where it is, if that is within `budget`.
    fn cost(&self, region_label: &RegionLabel, land: &Polygon, budget: f64) -> Option<f64> {
        let due = 2f64.powi(region_label.steps.start.into());
        let usual = USUAL_SCALE * due;
        let scale = self.first_clear_scale(region_label, due, usual * (budget / DELAY_COST).exp2());
        let mut cost = SMALL_DELAY_COST * (scale / due).log2() + DELAY_COST * (scale / usual).log2().max(0.0);
        if region_label.steps.start == 0 && scale > OPENING_SCALE {
            cost += MISSED_OPENING_COST;
        }
        // The opening view would shrink for a name that hangs out of the map.
        if region_label.steps.start == 0
            && !WORLD.encloses(region_label.rect().scaled(pixel(0)).shifted(region_label.center))
        {
            cost += OFF_LAND_COST;
        }
        if cost >= budget {
            return None;
        }
        let corners = region_label.rect().scaled(pixel(0) / usual).shifted(region_label.center).corners();
        let corners_off_land = corners.iter().filter(|&&corner| !land.contains(corner)).count();
        cost += CORNER_COST * corners_off_land as f64;
        if !land.contains(region_label.center) {
            // Only the opening view is worth a name that merely touches its land.
            if region_label.steps.start > 0 || corners_off_land == corners.len() {
                return None;
            }
            cost += OFF_LAND_COST;
        }
        let takes = |other: &&Clearing| {
            region_label.steps.start == 0
                && region_label.last_contact(dot_rect(), other.center) > OPENING_SCALE
                && !land.contains(other.center)
        };
        cost += OFF_LAND_COST * self.clearings.iter().filter(takes).count() as f64;
        self.for_each_near(region_label, region_label.steps.start, usual, label_reach(), |node, contact| {
            if contact(node.label.rect()) > usual.max(node.label.from_scale.into()) {
                cost += if node.label.face == Face::Bold { BOLD_LABEL_COST } else { LABEL_COST };
            }
        });
        (cost < budget).then_some(cost)
    }

    /// The scale, from `least` up, after which `region_label` meets nothing that it must keep clear of.
    /// Once that is past `limit`, any scale past it will do.
    fn first_clear_scale(&self, region_label: &RegionLabel, least: f64, limit: f64) -> f64 {
        let mut scale = least;
        for layer in 0..region_label.steps.end {
            let shows_from = least.max(least_scale_at(layer));
            let has_earlier_labels = layer < region_label.steps.start;
            let reach = if has_earlier_labels || layer == 0 { label_reach() } else { dot_rect().max };
            self.for_each_near(region_label, layer, shows_from, reach, |node, contact| {
                if contact(dot_rect()) > shows_from {
                    scale = scale.max(contact(dot_rect()));
                }
                // A bold label that has room in the usual window keeps it in a smaller one.
                let is_bold_with_room = || node.label.face == Face::Bold && contact(node.label.rect()) <= USUAL_SCALE;
                let gives_way =
                    has_earlier_labels || is_bold_with_room() || (layer == 0 && self.hubs.contains(&node.id));
                if gives_way && contact(node.label.rect()) > f64::from(node.label.from_scale) {
                    scale = scale.max(contact(node.label.rect()));
                }
            });
            if scale > limit {
                return scale;
            }
        }
        scale.max(self.last_contact_with_region_labels(region_label, least))
    }

    /// At least `least`.
    fn last_contact_with_region_labels(&self, region_label: &RegionLabel, least: f64) -> f64 {
        let mut scale = least;
        let near = Rect::at(region_label.center).inflated((label::WIDEST + REGION_LABEL_SPACING) * pixel(0) / least);
        for other in
            self.region_label_tree.locate_in_envelope(near.envelope()).map(|found| &self.region_labels[found.data])
        {
            let contact = region_label.last_contact(other.rect(), other.center);
            let show_together =
                other.steps.start < region_label.steps.end && region_label.steps.start < other.steps.end;
            if show_together && contact > other.first_scale() {
                scale = scale.max(contact);
            }
        }
        scale
    }

    /// Visits the nodes of `layer` that come within `reach` pixels of `region_label` at `scale`, each with a function
    /// that tells the last scale at which a box of that node meets the region label.
    fn for_each_near(
        &self,
        region_label: &RegionLabel,
        layer: u8,
        scale: f64,
        reach: Point,
        mut visit: impl FnMut(&MapNode, &dyn Fn(Rect) -> f64),
    ) {
        let size = (region_label.rect().inflated(REGION_LABEL_SPACING).size() + reach * 2.0) * (pixel(0) / scale);
        let Some(nodes) = self.nodes.get(usize::from(layer)) else { return };
        nodes.for_each_in(Rect::centered(region_label.center, size), |position, node| {
            visit(node, &|rect| region_label.last_contact(rect, position));
        });
    }
}

/// How far a label reaches from its node, in pixels.
fn label_reach() -> Point {
    Point::new(label::REACH_X, label::REACH_Y)
}

/// A point deep inside `piece`.
fn heart(piece: &Polygon) -> Point {
    let share = |index: usize| (index as f64 + 0.5) / HEART_SAMPLES as f64;
    let corner = piece.bounds.min;
    let size = piece.bounds.size();
    let samples = (0..HEART_SAMPLES.pow(2))
        .map(|index| corner + Point::new(size.x * share(index % HEART_SAMPLES), size.y * share(index / HEART_SAMPLES)));
    let depth = |point: Point| piece.sides().map(|side| side.distance_squared(point)).fold(f64::INFINITY, f64::min);
    let inside = samples.filter(|&point| piece.contains(point)).map(|point| (depth(point), point));
    inside.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(piece.rings[0][0], |(_, point)| point)
}
