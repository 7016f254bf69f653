//! The bundled fonts, and how wide text is in them.

use std::sync::LazyLock;

use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, MetadataProvider};

/// In ems, for a character that the font lacks. The square scripts of East Asia start at U+1100.
const NARROW_GUESS: f64 = 0.62;
const WIDE_GUESS: f64 = 1.05;
const FIRST_WIDE_CHARACTER: char = '\u{1100}';
/// In ems, of every character of the fixed-width font.
const FIXED_ADVANCE: f64 = 0.602;

/// The files of Noto Sans, in the order of [`Typeface::file`].
pub const FILES: [&[u8]; 4] =
    [notosans::REGULAR_TTF, notosans::BOLD_TTF, notosans::ITALIC_TTF, notosans::BOLD_ITALIC_TTF];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Typeface {
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_fixed_width: bool,
}

impl Typeface {
    /// The width of `character` in ems. One that the font lacks gets a generous guess.
    pub fn advance(self, character: char) -> f64 {
        static WIDTHS: LazyLock<[Option<Widths>; FILES.len()]> = LazyLock::new(|| FILES.map(Widths::new));
        let guess = if character >= FIRST_WIDE_CHARACTER { WIDE_GUESS } else { NARROW_GUESS };
        match WIDTHS[self.file()].as_ref().and_then(|widths| widths.of(character)) {
            Some(known) if known > 0.0 && self.is_fixed_width => FIXED_ADVANCE,
            known => known.unwrap_or(guess),
        }
    }

    fn file(self) -> usize {
        usize::from(self.is_bold) + 2 * usize::from(self.is_italic)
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
