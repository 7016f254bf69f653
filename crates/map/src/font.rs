//! The bundled fonts, and how wide text is in them.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, MetadataProvider};

/// In ems, for a character that the font lacks. The square scripts of East Asia start at U+1100.
const NARROW_GUESS: f64 = 0.62;
const WIDE_GUESS: f64 = 1.05;
const EMOJI_GUESS: f64 = 1.26;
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
        let guess = match character {
            // These only change the emoji before them: selectors, skin tones and tags.
            '\u{fe0e}' | '\u{fe0f}' | '\u{1f3fb}'..='\u{1f3ff}' | '\u{e0020}'..='\u{e007f}' => 0.0,
            // A key's cap widens a digit, and two of the others make a flag.
            '\u{20e3}' | '\u{1f1e6}'..='\u{1f1ff}' => EMOJI_GUESS / 2.0,
            '\u{1f300}'..='\u{1faff}' => EMOJI_GUESS,
            FIRST_WIDE_CHARACTER.. => WIDE_GUESS,
            _ => NARROW_GUESS,
        };
        match WIDTHS[self.file()].as_ref().and_then(|widths| widths.of(character)) {
            Some(known) if known > 0.0 && self.is_fixed_width => FIXED_ADVANCE,
            known => known.unwrap_or(guess),
        }
    }

    fn file(self) -> usize {
        usize::from(self.is_bold) + 2 * usize::from(self.is_italic)
    }
}

/// The stretches of `text` that are meant to be shown as emoji, though a font of letters may have them too.
pub fn emoji_in(text: &str) -> Vec<Range<usize>> {
    static EMOJI: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let first = r"\p{Emoji}\x{FE0F}|\p{Emoji_Modifier_Base}\p{Emoji_Modifier}|\p{Emoji_Presentation}";
        let more = r"\x{200D}\p{Extended_Pictographic}|[\x{FE0F}\x{20E3}\x{E0020}-\x{E007F}]";
        Regex::new(&format!("(?:(?:{first})(?:{more})*)+")).ok()
    });
    let may_have_any = text.chars().any(|character| character >= '\u{2300}');
    let pattern = may_have_any.then(|| EMOJI.as_ref()).flatten();
    pattern.into_iter().flat_map(|pattern| pattern.find_iter(text)).map(|found| found.range()).collect()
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
