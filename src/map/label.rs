//! Labels as boxes of a fixed size in pixels, tied to their nodes.
//!
//! *Detail* is the scale of a view: screen pixels for each pixel of layer 0. As it grows, nodes move
//! apart on the screen while labels keep their size, so two boxes meet over one range of detail.

use std::sync::LazyLock;

use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, MetadataProvider};

use super::NODE_RADIUS;
use crate::geometry::{Point, Rect};

/// From a node's centre to its label.
const GAP: f64 = NODE_RADIUS + 2.5;
/// Room for the halo, and for a renderer that shapes the text a little wider.
const PADDING: f64 = 3.0;
pub const WIDEST: f64 = 230.0;
/// No label reaches further than these to the side of its node, and above or below it.
pub const REACH_X: f64 = GAP + WIDEST;
pub const REACH_Y: f64 = GAP + 18.0;
/// In ems, for a character that the font lacks. The square scripts of East Asia start at U+1100.
const NARROW_GUESS: f64 = 0.62;
const WIDE_GUESS: f64 = 1.05;
const FIRST_WIDE_CHARACTER: char = '\u{1100}';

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
    SmallName,
    LargeName,
}

impl Face {
    pub const ALL: [Self; 4] = [Self::Regular, Self::Bold, Self::SmallName, Self::LargeName];

    pub fn size(self) -> f64 {
        match self {
            Self::Regular => 12.0,
            Self::Bold => 13.0,
            Self::SmallName => 16.0,
            Self::LargeName => 22.0,
        }
    }

    pub fn is_bold(self) -> bool {
        self != Self::Regular
    }

    pub fn is_italic(self) -> bool {
        matches!(self, Self::SmallName | Self::LargeName)
    }

    pub fn height(self) -> f64 {
        self.size() + 4.0
    }

    pub fn font(self) -> &'static [u8] {
        match self {
            Self::Regular => notosans::REGULAR_TTF,
            Self::Bold => notosans::BOLD_TTF,
            Self::SmallName | Self::LargeName => notosans::BOLD_ITALIC_TTF,
        }
    }

    /// The width in pixels of the box that `text` needs.
    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|character| self.advance(character)).sum::<f64>() + PADDING
    }

    /// The width of `character` in pixels. One that the font lacks gets a generous guess.
    fn advance(self, character: char) -> f64 {
        static WIDTHS: LazyLock<[Option<Widths>; Face::ALL.len()]> =
            LazyLock::new(|| Face::ALL.map(|face| Widths::new(face.font())));
        let guess = if character >= FIRST_WIDE_CHARACTER { WIDE_GUESS } else { NARROW_GUESS };
        let known = WIDTHS[self as usize].as_ref().and_then(|widths| widths.of(character));
        self.size() * known.unwrap_or(guess)
    }
}

/// The widths of a font's characters, in ems.
struct Widths {
    characters: Charmap<'static>,
    glyphs: GlyphMetrics<'static>,
    units_per_em: f64,
    /// Looked up once, since most labels hold little else.
    ascii: Vec<Option<f64>>,
}

impl Widths {
    fn new(font: &'static [u8]) -> Option<Self> {
        let font = FontRef::new(font).ok()?;
        let mut widths = Self {
            characters: font.charmap(),
            glyphs: font.glyph_metrics(Size::unscaled(), LocationRef::default()),
            units_per_em: font.metrics(Size::unscaled(), LocationRef::default()).units_per_em.into(),
            ascii: Vec::new(),
        };
        widths.ascii = ('\0'..='\x7f').map(|character| widths.of(character)).collect();
        Some(widths)
    }

    fn of(&self, character: char) -> Option<f64> {
        if let Some(&known) = self.ascii.get(character as usize) {
            return known;
        }
        let units = self.glyphs.advance_width(self.characters.map(character)?)?;
        Some(f64::from(units) / self.units_per_em)
    }
}

/// A label's text and box, and the detail from which it shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub text: String,
    pub face: Face,
    pub width: u8,
    pub side: Side,
    pub from_detail: f32,
}

impl Label {
    /// `full` on one line, shortened to at most `widest` pixels. It has no place yet.
    pub fn measure(full: &str, face: Face, widest: f64) -> Self {
        const LONGEST: usize = 400;
        let room = widest.min(WIDEST) - PADDING;
        let width = |text: &[char]| text.iter().map(|&character| face.advance(character)).sum::<f64>();
        let mut text: Vec<char> = Vec::new();
        for word in full.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
            if text.len() > LONGEST {
                break;
            }
            if !text.is_empty() {
                text.push(' ');
            }
            text.extend(word.chars().take(LONGEST));
        }
        if width(&text) > room {
            let fitting = |characters: &mut dyn Iterator<Item = &char>, mut room: f64| {
                let fits = |character: &&char| {
                    room -= face.advance(**character);
                    room >= 0.0
                };
                characters.take_while(fits).count()
            };
            // Paths and qualified names differ at their ends, while prose says the most at its start.
            let room = room - face.advance('…');
            let tail_room = if text.contains(&' ') || text.len() >= LONGEST { 0.0 } else { room * 0.6 };
            let tail = text.len() - fitting(&mut text.iter().rev(), tail_room);
            let head = fitting(&mut text.iter(), room - width(&text[tail..]));
            text.splice(head.min(tail)..tail, ['…']);
        }
        let width = (width(&text) + PADDING).ceil() as u8;
        Self { text: text.into_iter().collect(), face, width, side: Side::default(), from_detail: f32::INFINITY }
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
        let gap = if side.0.is_multiple_of(2) { GAP } else { GAP * 0.65 };
        Rect::centered(Point::new(x * (gap + size.x / 2.0), y * (gap + size.y / 2.0)), size)
    }
}

/// The greatest detail at which the box `own`, tied to one node, meets the box `other`, tied to a node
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
