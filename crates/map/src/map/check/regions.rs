//! Checks that regions hold their nodes and do not overlap, and that their names differ and meet nothing.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashSet;

use super::labels::{ever_meet, first_scale};
use super::{Checker, first_fault};
use crate::map::Geography;
use crate::map::geography::{Border, DEEPEST, LEAST_INSIDE, RegionLabel, least_scale_at};
use crate::map::label::{REACH_X, REACH_Y, dot_rect};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::WHOLE;

/// The straight pieces of all borders.
type Pieces<'a> = RTree<GeomWithData<Rectangle<[f64; 2]>, (Segment, &'a Border)>>;

impl Checker<'_> {
    pub(super) fn regions(&self) -> Result<()> {
        let Some(geography) = self.map.geography()? else { return Ok(()) };
        let borders = geography.land.borders.iter();
        let pieces = borders.flat_map(|border| Segment::along(&border.points).map(move |piece| (piece, border)));
        let pieces: Pieces<'_> = RTree::bulk_load(
            pieces.map(|entry| GeomWithData::new(entry.0.bounds().envelope().into(), entry)).collect(),
        );
        let fault =
            crossing(&pieces).or_else(|| self.member_fault(geography)).or_else(|| self.strays(geography, &pieces));
        if let Some(how) = fault {
            return Err(self.broken("true to its regions", how));
        }
        self.trunk_roads(geography)?;
        self.names(geography)
    }

    fn member_fault(&self, geography: &Geography) -> Option<String> {
        let sizes = geography.nesting.counts(self.details.region_of.iter().copied());
        let is_wrong = |&number: &u32| {
            let region = geography.region(number);
            region.size as usize != sizes[number as usize] || !self.details.is_in_region(region.top_node, number)
        };
        let wrong = geography.nesting.proper().find(is_wrong)?;
        Some(format!("{} has other nodes than it says", quoted(geography, wrong)))
    }

    fn strays(&self, geography: &Geography, pieces: &Pieces<'_>) -> Option<String> {
        let nesting = &geography.nesting;
        let depths = |(place, &own): (&crate::map::Place, &u32)| {
            (nesting.depth(own), nesting.depth(nesting.common(own, region_at(place.position, pieces))))
        };
        let depths: Vec<(u32, u32)> =
            self.details.places.par_iter().zip(&self.details.region_of[..]).map(depths).collect();
        (1..=DEEPEST).find_map(|depth| {
            let all = depths.iter().filter(|(own, _)| *own >= depth).count();
            let inside = depths.iter().filter(|(_, shared)| *shared >= depth).count();
            let fault =
                format!("only {inside} of the {all} nodes in regions of level {} lie inside their own", depth - 1);
            ((inside as f64) < LEAST_INSIDE * all as f64).then_some(fault)
        })
    }

    fn names(&self, geography: &Geography) -> Result<()> {
        let mut seen = FxHashSet::default();
        for region in geography.nesting.proper() {
            if !seen.insert((geography.nesting.parent(region), &geography.region(region).name)) {
                return Err(self.broken("readable", format!("two siblings are named {}", quoted(geography, region))));
            }
        }
        let region_labels = geography
            .regions
            .iter()
            .zip(0..)
            .filter_map(|(region, number)| Some((number, region.region_label.as_ref()?)));
        let region_labels: Vec<(u32, &RegionLabel)> =
            region_labels.filter(|(_, region_label)| !region_label.steps.is_empty()).collect();
        first_fault(&region_labels, |&(region, region_label)| {
            let meets = |&&(other, other_region_label): &&(u32, &RegionLabel)| {
                other < region && region_labels_meet(region_label, other_region_label)
            };
            let other_name =
                region_labels.iter().find(meets).map(|&(other, _)| format!("meets {}", quoted(geography, other)));
            match other_name.or_else(|| self.region_label_fault(region_label)) {
                Some(how) => Err(self.broken("readable", format!("the name {} {how}", quoted(geography, region)))),
                None => Ok(()),
            }
        })
    }

    /// Node labels of the same step or a later one are not checked, since they wait until they are clear of it.
    fn region_label_fault(&self, region_label: &RegionLabel) -> Option<String> {
        let scale = region_label.first_scale();
        let reach = region_label.rect().size() + Point::new(REACH_X, REACH_Y) * 2.0;
        for node in self.nodes_in(Rect::centered(region_label.center, reach * (pixel(0) / scale))) {
            if node.style.invisible || node.place.layer >= region_label.steps.end {
                continue;
            }
            let offset = (node.place.position - region_label.center) / pixel(0);
            if ever_meet(region_label.rect(), dot_rect(), offset, scale.max(least_scale_at(node.place.layer))) {
                return Some(format!("covers {}", self.name(node.id)));
            }
            let both_show = scale.max(first_scale(node, &node.label));
            if node.place.layer < region_label.steps.start
                && ever_meet(region_label.rect(), node.label.rect(), offset, both_show)
            {
                return Some(format!("meets the label of {}", self.name(node.id)));
            }
        }
        None
    }
}

fn quoted(geography: &Geography, region: u32) -> String {
    format!("`{}`", geography.region(region).name.escape_debug())
}

fn region_labels_meet(a: &RegionLabel, b: &RegionLabel) -> bool {
    let show_together = a.steps.start < b.steps.end && b.steps.start < a.steps.end;
    show_together
        && ever_meet(a.rect(), b.rect(), (b.center - a.center) / pixel(0), a.first_scale().max(b.first_scale()))
}

/// Regions that share their borders can overlap only where two of those cross.
fn crossing(pieces: &Pieces<'_>) -> Option<String> {
    let parts = |line: Segment, other: Segment| {
        let side = |point: Point| (line.to - line.from).cross(point - line.from);
        side(other.from) * side(other.to) < 0.0
    };
    let cross = |a: Segment, b: Segment| parts(a, b) && parts(b, a);
    let is_crossed = |piece: Segment| {
        pieces.locate_in_envelope_intersecting(piece.bounds().envelope()).any(|other| cross(piece, other.data.0))
    };
    pieces.iter().any(|piece| is_crossed(piece.data.0)).then(|| "two borders cross".to_owned())
}

/// The innermost region at `point`, which is on the near side of the first border above it.
fn region_at(point: Point, pieces: &Pieces<'_>) -> u32 {
    let ray = Rect::new(point, Point::new(point.x, 2.0 * WORLD.max.y));
    let hits = pieces.locate_in_envelope_intersecting(ray.envelope()).filter_map(|found| {
        let (Segment { from, to }, border) = found.data;
        let height = from.lerp(to, (point.x - from.x) / (to.x - from.x)).y;
        let below = if to.x < from.x { border.left } else { border.right.unwrap_or(WHOLE) };
        ((from.x > point.x) != (to.x > point.x) && height >= point.y).then_some((height, below))
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(WHOLE, |(_, region)| region)
}
