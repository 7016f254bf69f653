//! Checks that every label shows at some zoom, and from there on meets no other label and no dot.

use super::{Checker, first_fault};
use crate::map::MapNode;
use crate::map::label::{Label, REACH_Y, WIDEST, dot_rect};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect};

/// A label reaches at most this many pixels further to the side of its node than it is wide.
const BESIDE_THE_TEXT: f64 = 40.0;
/// An overlap of fewer pixels than this is a matter of rounding.
const ROUNDING: f64 = 1e-6;

impl Checker<'_> {
    pub(super) fn labels(&self) -> Result<()> {
        first_fault(&self.nodes, |node| match forms(node).find_map(|label| self.label_fault(node, label)) {
            Some(how) => Err(self.broken("readable", format!("the label of {} {how}", self.name(node.id)))),
            None => Ok(()),
        })
    }

    fn label_fault(&self, node: &MapNode, label: &Label) -> Option<String> {
        if node.style.invisible {
            return None;
        }
        let summary = self.map.summary();
        let scale = first_scale(node, label);
        if scale > summary.full_scale {
            return Some("never shows".into());
        }
        // Two labels that reach toward each other, on either side of the node. Of these, the wider finds the other.
        let reach = Point::new(WIDEST.max(label.width.into()) + BESIDE_THE_TEXT, REACH_Y);
        for other in self.nodes_in(Rect::centered(node.place.position, reach * (4.0 * pixel(0) / scale))) {
            if other.id == node.id || other.style.invisible {
                continue;
            }
            let offset = (other.place.position - node.place.position) / pixel(0);
            let is_shown = other.place.layer <= summary.layer_at(scale);
            if is_shown && ever_meet(label.rect(), dot_rect(), offset, scale) {
                return Some(format!("covers {}", self.name(other.id)));
            }
            for other_label in forms(other) {
                let both_show = scale.max(first_scale(other, other_label));
                if both_show.is_finite() && ever_meet(label.rect(), other_label.rect(), offset, both_show) {
                    return Some(format!("meets that of {}", self.name(other.id)));
                }
            }
        }
        None
    }
}

/// A node's label, and what it grows into.
fn forms(node: &MapNode) -> impl Iterator<Item = &Label> {
    std::iter::once(&node.label).chain(node.label.grown.as_deref())
}

/// The least scale at which both a node and this form of its label show.
pub(super) fn first_scale(node: &MapNode, label: &Label) -> f64 {
    match node.place.layer {
        0 => f64::from(label.from_scale),
        layer => f64::from(label.from_scale).max(2f64.powi(layer.into())),
    }
}

/// Whether the box `own` overlaps the box `other` at `scale` or any greater one, if their nodes are
/// `offset` pixels of layer 0 apart.
///
/// As the view zooms in, `other` slides away along `offset` and sweeps a strip. The strip misses `own` only
/// if a line parts them, and that line can only be upright, level, or along `offset`.
pub(super) fn ever_meet(own: Rect, other: Rect, offset: Point, scale: f64) -> bool {
    let start = other.shifted(offset * scale);
    let is_parted_across = |axis: Point, slides: f64| {
        let (own_low, own_high) = shadow(own, axis);
        let (low, high) = shadow(start, axis);
        let stays_above = slides >= 0.0 && low >= own_high - ROUNDING;
        let stays_below = slides <= 0.0 && high <= own_low + ROUNDING;
        stays_above || stays_below
    };
    let sideways = offset.perpendicular().unit();
    !(is_parted_across(Point::new(1.0, 0.0), offset.x)
        || is_parted_across(Point::new(0.0, 1.0), offset.y)
        || (offset != Point::ZERO && is_parted_across(sideways, 0.0)))
}

/// The stretch of `axis` that `rect` covers.
fn shadow(rect: Rect, axis: Point) -> (f64, f64) {
    let center = rect.center();
    let size = rect.size();
    let middle = center.x * axis.x + center.y * axis.y;
    let half = (size.x * axis.x.abs() + size.y * axis.y.abs()) / 2.0;
    (middle - half, middle + half)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::label::{Face, Side, last_contact};

    #[test]
    fn it_agrees_with_zooming_step_by_step_and_with_the_build() {
        let label = Label::measure("a long label", Face::Regular, 200.0);
        let mut random = fastrand::Rng::with_seed(1);
        let mut meetings = 0;
        for _ in 0..2000 {
            let [own, other] = [0; 2].map(|_| label.rect_on(Side(random.u8(0..8))));
            let offset = Point::new(random.i32(-40..40).into(), random.i32(-8..8).into());
            let scale = 1.0 + 4.0 * random.f64();
            let meet = ever_meet(own, other, offset, scale);
            let mut zooms = (0..2000).map(|step| scale * 1.003f64.powi(step));
            let is_seen = zooms.any(|scale| own.inflated(-0.01).meets(other.shifted(offset * scale)));
            assert!(meet || !is_seen, "missed: {own:?} {other:?} {offset:?} {scale}");
            assert_eq!(meet, last_contact(own, other, offset) > scale + 1e-6, "{own:?} {other:?} {offset:?}");
            meetings += usize::from(is_seen);
        }
        assert!((200..1800).contains(&meetings), "{meetings}");
    }
}
