//! Labels as boxes of a fixed size in pixels, tied to their nodes.
//!
//! The *scale* of a view is the number of screen pixels for each pixel of layer 0. As it grows, nodes move
//! apart on the screen while labels keep their size, so two boxes meet over one range of scales.

use std::f64::consts::FRAC_1_SQRT_2;

use super::NODE_RADIUS;
use super::styled::GREATEST_RADIUS;
use crate::font::Typeface;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::on_one_line;

/// From a node's centre to its label.
pub const GAP: f64 = NODE_RADIUS + 2.5;
/// Room for the halo, and for a renderer that shapes the text a little wider.
const PADDING: f64 = 3.0;
/// The widest that a label is when it first shows, and once it has grown.
pub const WIDEST: f64 = 230.0;
pub const WIDEST_GROWN: f64 = 960.0;
/// The most important nodes of a large graph get bold labels, which may be as wide as any.
pub const BOLD_LABELS: usize = 10;
/// About 25 letters, which leaves room for many labels in a view.
pub const USUAL_WIDTH: f64 = 160.0;
/// The gap that placing leaves between two labels, in pixels.
pub const SPACING: f64 = 2.0;
/// A little less is enough here, so that rounding cannot take a label's reserved room away.
pub const LEAST_SPACING: f64 = SPACING * 0.9;
/// Between a label and another node's dot, in pixels.
pub const DOT_SPACING: f64 = 0.5;
/// Any scale above 1 keeps a label out of the opening view.
pub const JUST_AFTER_OPENING: f64 = 1.01;
/// Stands for what a label leaves out.
pub const ELLIPSIS: &str = "…";
/// In characters. This bounds a text whose characters have no width.
const LONGEST: usize = 400;
/// Sums of widths can differ by this much with the order of their terms.
const ROUNDING: f64 = 1e-10;
/// Until it grows, no label reaches further than these to the side of its node, and above or below it.
pub const REACH_X: f64 = GAP + WIDEST;
pub const REACH_Y: f64 = GAP + 18.0;
/// Beside a sized dot, it can reach this much further.
pub const MOST_EXTRA_GAP: f64 = GREATEST_RADIUS - NODE_RADIUS;

/// Where a label lies, as eighths of a turn from the right of its node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Side(pub u8);

impl Side {
    /// Best first.
    pub const ALL: [Self; 8] = [Self(0), Self(4), Self(6), Self(2), Self(1), Self(7), Self(3), Self(5)];

    pub fn is_left_or_right(self) -> bool {
        self.0.is_multiple_of(4)
    }

    pub fn toward(direction: Point) -> Self {
        Self((direction.y.atan2(direction.x) / std::f64::consts::FRAC_PI_4).round().rem_euclid(8.0) as u8)
    }
}

/// The faces that labels, and the names of regions, are set in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Face {
    #[default]
    Regular,
    Bold,
    TinyName,
    SmallName,
    LargeName,
}

impl Face {
    pub const ALL: [Self; 5] = [Self::Regular, Self::Bold, Self::TinyName, Self::SmallName, Self::LargeName];

    pub fn size(self) -> f64 {
        match self {
            Self::Regular => 12.0,
            Self::Bold | Self::TinyName => 13.0,
            Self::SmallName => 16.0,
            Self::LargeName => 22.0,
        }
    }

    pub fn is_bold(self) -> bool {
        self != Self::Regular
    }

    pub fn is_italic(self) -> bool {
        matches!(self, Self::TinyName | Self::SmallName | Self::LargeName)
    }

    pub fn typeface(self) -> Typeface {
        Typeface { is_bold: self.is_bold(), is_italic: self.is_italic(), is_fixed_width: false }
    }

    pub fn height(self) -> f64 {
        self.size() + 4.0
    }

    /// The width in pixels of the box that `text` needs.
    pub fn width(self, text: &str) -> f64 {
        self.advance_of(text) + PADDING
    }

    /// What `text` adds to the width of a box.
    pub fn advance_of(self, text: &str) -> f64 {
        text.chars().map(|character| self.advance(character)).sum()
    }

    pub fn fits(self, text: &str, max_width: f64) -> bool {
        self.start_within(text, max_width).len() == text.len()
    }

    /// The longest start of `text` whose box is at most `max_width` pixels wide.
    pub fn start_within(self, text: &str, max_width: f64) -> &str {
        &text[..self.bytes_within(text.chars(), max_width)]
    }

    pub fn end_within(self, text: &str, max_width: f64) -> &str {
        &text[text.len() - self.bytes_within(text.chars().rev(), max_width)..]
    }

    fn bytes_within(self, characters: impl Iterator<Item = char>, max_width: f64) -> usize {
        let mut width = PADDING;
        let mut bytes = 0;
        for character in characters.take(LONGEST) {
            width += self.advance(character);
            if width > max_width + ROUNDING {
                break;
            }
            bytes += character.len_utf8();
        }
        bytes
    }

    /// The width of `character` in pixels.
    fn advance(self, character: char) -> f64 {
        self.size() * self.typeface().advance(character)
    }
}

/// A label's text and box, and the scale from which it shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub text: String,
    pub face: Face,
    pub width: u16,
    pub side: Side,
    pub from_scale: f32,
    /// How many pixels its dot is larger than usual, under a style. It is not stored.
    pub extra_gap: f32,
    /// If the text is shortened, the longer label that replaces it further in.
    pub grown: Option<Box<Label>>,
}

impl Label {
    /// It has no place yet.
    pub fn new(text: String, face: Face) -> Self {
        let width = (face.width(&text) - 2.0 * ROUNDING).ceil() as u16;
        Self { text, face, width, side: Side::default(), from_scale: f32::INFINITY, extra_gap: 0.0, grown: None }
    }

    /// `text` on one line, cut to at most `widest` pixels.
    pub fn measure(text: &str, face: Face, widest: f64) -> Self {
        Self::new(face.cut(&on_one_line(text), widest.floor()), face)
    }

    /// For a dot of this `radius`. A small one keeps the usual room, which it needs when it is selected.
    pub fn beside(self, radius: f64) -> Self {
        Self { extra_gap: (radius - NODE_RADIUS).max(0.0) as f32, ..self }
    }

    /// The form that it has at `scale`.
    pub fn at(&self, scale: f64) -> &Self {
        self.grown.as_deref().filter(|grown| scale >= f64::from(grown.from_scale)).unwrap_or(self)
    }

    /// The box in pixels, from the node's centre, with y up.
    pub fn rect(&self) -> Rect {
        self.rect_on(self.side)
    }

    pub fn rect_on(&self, side: Side) -> Rect {
        const DIRECTIONS: [(f64, f64); 8] =
            [(1., 0.), (1., 1.), (0., 1.), (-1., 1.), (-1., 0.), (-1., -1.), (0., -1.), (1., -1.)];
        let (x, y) = DIRECTIONS[usize::from(side.0 % 8)];
        let size = Point::new(self.width.into(), self.face.height());
        let extra = f64::from(self.extra_gap);
        let gap = if side.0.is_multiple_of(2) { GAP + extra } else { GAP * 0.65 + extra * FRAC_1_SQRT_2 };
        Rect::centered(Point::new(x * (gap + size.x / 2.0), y * (gap + size.y / 2.0)), size)
    }
}

/// The greatest scale at which the box `own`, tied to one node, meets the box `other`, tied to a node
/// `offset` pixels of layer 0 away. Zero if they never meet.
pub fn last_contact(own: Rect, other: Rect, offset: Point) -> f64 {
    let (low, high) = (own.min - other.max, own.max - other.min);
    let (mut first, mut last) = (0.0, f64::INFINITY);
    for (low, high, offset) in [(low.x, high.x, offset.x), (low.y, high.y, offset.y)] {
        if offset != 0.0 {
            let (a, b) = (low / offset, high / offset);
            (first, last) = (f64::max(first, a.min(b)), f64::min(last, a.max(b)));
        } else if low >= 0.0 || high <= 0.0 {
            return 0.0;
        }
    }
    if first < last { last } else { 0.0 }
}

/// How far to the side of its node any label reaches, if the widest grown one has this `width`.
pub fn reach(width: u16) -> f64 {
    REACH_X.max(GAP + f64::from(width))
}

/// The box round a node's dot.
pub fn dot_rect() -> Rect {
    Rect::at(Point::ZERO).inflated(NODE_RADIUS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_labels_keep_their_telling_part() {
        let path = Label::measure("src/very/deep/folder/of/modules/parser.rs", Face::Regular, 120.0);
        assert!(
            path.text.starts_with("src/") && path.text.ends_with("parser.rs") && path.text.contains('…'),
            "{path:?}"
        );
        assert!(path.width <= 120);
        let prose = Label::measure("entry block\nstore i32 0, then go on and on", Face::Regular, 120.0);
        assert!(prose.text.starts_with("entry block store") && prose.text.ends_with('…'), "{prose:?}");
    }

    #[test]
    fn widths_come_from_the_font_or_are_guessed() {
        let width = |text| Label::measure(text, Face::Regular, WIDEST).width;
        assert_eq!(["iiii", "MMMM", "Größe", "地图", "שלום"].map(width), [16, 47, 39, 29, 33]);
    }

    #[test]
    fn boxes_that_are_clear_at_first_can_meet_deeper() {
        let label = Label::measure("a long label", Face::Regular, 200.0);
        // The other node starts under the label, and rises through it as the view zooms in.
        let contact = last_contact(label.rect_on(Side(1)), dot_rect(), Point::new(4.0, 1.0));
        assert!(contact > 15.0 && contact < 30.0, "{contact}");
        assert_eq!(last_contact(label.rect_on(Side(0)), dot_rect(), Point::new(-4.0, 1.0)), 0.0);
    }
}
