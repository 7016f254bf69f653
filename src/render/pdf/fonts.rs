//! The fonts of a PDF. Each is embedded with just the glyphs that are used, and with the text that each stands for.

use std::collections::BTreeMap;
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Ref, Str};
use subsetter::GlyphRemapper;

use super::deflated;
use crate::render::gpu::text::{Emoji, FontFile, SHAPING_SIZE, Typesetter};
use graphmaps_graph::geometry::Point;
use graphmaps_map::font::Typeface;

/// The codes in the page are the numbers of the glyphs in the embedded font.
const IDENTITY: SystemInfo<'_> = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// Shaped text. All lengths are in ems.
pub struct Line {
    pub glyphs: Vec<Glyph>,
    pub emoji: Vec<Emoji>,
    pub width: f64,
}

pub struct Glyph {
    pub font: usize,
    pub code: u16,
    pub place: Point,
    /// How far a reader moves on after it.
    pub advance: f64,
}

pub struct Fonts {
    typesetter: Typesetter,
    used: Vec<Font>,
}

struct Font {
    file: FontFile,
    codes: GlyphRemapper,
    /// By code, its advance and its text.
    glyphs: BTreeMap<u16, (f64, String)>,
}

impl Fonts {
    pub fn new() -> Self {
        Self { typesetter: Typesetter::new(), used: Vec::new() }
    }

    pub fn set(&mut self, text: &str, typeface: Typeface) -> Line {
        let mut line = Line { glyphs: Vec::new(), emoji: Vec::new(), width: 0.0 };
        let mut last_start = None;
        for shaped in self.typesetter.glyphs(text, typeface) {
            let [x, width] = [shaped.x, shaped.w].map(|length| f64::from(length) / SHAPING_SIZE);
            line.width = line.width.max(x + width);
            if let Some(emoji) = self.typesetter.emoji(&shaped) {
                line.emoji.push(emoji);
                continue;
            }
            let Some(index) = self.index_of(shaped.font_id) else { continue };
            // Of several glyphs for one letter, the first has its text.
            let is_first = last_start.replace(shaped.start) != Some(shaped.start);
            let own_text = text.get(shaped.start..shaped.end).filter(|_| is_first).unwrap_or_default();
            let font = &mut self.used[index];
            let code = font.codes.remap(shaped.glyph_id);
            let (advance, _) = *font.glyphs.entry(code).or_insert_with(|| (width, own_text.to_owned()));
            let place = Point::new(x + f64::from(shaped.x_offset), -f64::from(shaped.y_offset));
            line.glyphs.push(Glyph { font: index, code, place, advance });
        }
        line
    }

    fn index_of(&mut self, id: cosmic_text::fontdb::ID) -> Option<usize> {
        let name = self.typesetter.font_name(id)?;
        if let Some(index) = self.used.iter().position(|font| font.file.name == name) {
            return Some(index);
        }
        self.used.push(Font {
            file: self.typesetter.font_file(id)?,
            codes: GlyphRemapper::new(),
            glyphs: BTreeMap::new(),
        });
        Some(self.used.len() - 1)
    }

    pub fn embed(&self, pdf: &mut Pdf, last: &mut Ref) -> io::Result<Vec<Ref>> {
        self.used.iter().map(|font| font.embed(pdf, last)).collect()
    }
}

impl Font {
    fn embed(&self, pdf: &mut Pdf, last: &mut Ref) -> io::Result<Ref> {
        let [id, descendant, descriptor, texts, program] = [(); 5].map(|()| last.bump());
        let subset = subsetter::subset(&self.file.bytes, self.file.index, &self.codes).map_err(|cause| {
            io::Error::other(format!(
                "the font {} cannot be embedded ({cause}); write an .svg or a .png",
                self.file.name
            ))
        })?;
        let is_cff = subset.starts_with(b"OTTO");
        // Six capitals mark a subset, and tell it from others of the same font.
        let hash = xxhash_rust::xxh3::xxh3_64(&subset).to_le_bytes();
        let tag: String = hash[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        let name = format!("{tag}+{}", self.file.name);
        let name = Name(name.as_bytes());

        pdf.type0_font(id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(texts);
        let mut font = pdf.cid_font(descendant);
        font.subtype(if is_cff { CidFontType::Type0 } else { CidFontType::Type2 });
        font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if !is_cff {
            font.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        let advance = |code: u16| self.glyphs.get(&code).map_or(0.0, |(advance, _)| (1000.0 * advance) as f32);
        font.widths().consecutive(0, (0..self.codes.num_gids()).map(advance));
        font.finish();

        // Readers need these only for the boxes of a selection, so the usual ones will do.
        let mut entry = pdf.font_descriptor(descriptor);
        entry.name(name).flags(FontFlags::SYMBOLIC).bbox(pdf_writer::Rect::new(-600.0, -400.0, 2000.0, 1100.0));
        entry.italic_angle(0.0).ascent(900.0).descent(-250.0).cap_height(710.0).stem_v(90.0);
        if is_cff {
            entry.font_file3(program)
        } else {
            entry.font_file2(program)
        };
        entry.finish();

        let mut cmap = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&code, (_, text)) in self.glyphs.iter().filter(|(code, (_, text))| **code != 0 && !text.is_empty()) {
            cmap.pair_with_multiple(code, text.chars());
        }
        pdf.cmap(texts, &cmap.finish());
        let packed = deflated(&subset)?;
        let mut stream = pdf.stream(program, &packed);
        stream.filter(Filter::FlateDecode);
        if is_cff {
            stream.pair(Name(b"Subtype"), Name(b"OpenType"));
        }
        Ok(id)
    }
}
