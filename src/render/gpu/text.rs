//! Setting text in pixels, in any script and direction.

use std::sync::Arc;

use cosmic_text::{
    Attrs, Buffer, CacheKey, Color, Family, FontSystem, LayoutGlyph, Metrics, Shaping, Style, SwashCache, SwashContent,
    SwashImage, Weight, Wrap, fontdb,
};

use rustc_hash::FxHashMap;

use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::image::Mipmap;
use graphmaps_map::font::{self, Typeface};
use graphmaps_map::map::label::Face;
use graphmaps_scene::scene::DrawnImage;

/// In pixels. Text that is shaped at this size can be scaled to any other.
pub const SHAPING_SIZE: f64 = 64.0;
/// How far the halo reaches from the letters, in pixels of the scene.
const HALO: f64 = 1.7;
/// In device pixels: the widest label on the densest screen.
const WIDEST: i32 = 4000;

/// In pixels: the size at which a colour glyph is rasterised, once.
const EMOJI_SIZE: f32 = 128.0;
const EMOJI_FAMILIES: [&str; 4] = ["Noto Color Emoji", "Apple Color Emoji", "Segoe UI Emoji", "Twemoji"];
/// Letters are drawn in this colour, which tells their pixels from those of an emoji.
const INK: Color = Color::rgb(1, 2, 3);

/// A glyph that has colours of its own. It is drawn as an image.
#[derive(Clone)]
pub struct Emoji {
    pixels: Arc<Mipmap>,
    /// In ems, from the left end of its text's baseline.
    rect: Rect,
}

impl Emoji {
    /// For text whose baseline starts at `start`, with an em of this width and height.
    pub fn drawn(&self, start: Point, em: Point, opacity: f32, pixel_ratio: f64) -> DrawnImage {
        let rect = Rect::new(self.rect.min.stretched(em), self.rect.max.stretched(em)).shifted(start);
        DrawnImage { image: self.pixels.at_least(rect.size().x * pixel_ratio).clone(), rect, opacity }
    }
}

/// Two bytes a pixel: how much the letters cover, and how much their halo.
pub struct Lettering {
    pub size: [u32; 2],
    /// The halo's margin on each side.
    pub margin: u32,
    pub pixels: Vec<u8>,
    /// They are not in its pixels, in which its baseline starts at `start`.
    pub emoji: Arc<[Emoji]>,
    pub start: Point,
}

/// A font, as a PDF embeds it.
pub struct FontFile {
    pub name: String,
    pub bytes: Vec<u8>,
    /// Its place in a file that holds several.
    pub index: u32,
}

pub struct Typesetter {
    fonts: FontSystem,
    glyphs: SwashCache,
    has_system_fonts: bool,
    emoji_family: Option<&'static str>,
    /// By font and glyph, placed at the start of a text.
    emoji: FxHashMap<(fontdb::ID, u16), Option<Emoji>>,
}

impl Typesetter {
    pub fn new() -> Self {
        Self {
            fonts: font_system(false),
            glyphs: SwashCache::new(),
            has_system_fonts: false,
            emoji_family: None,
            emoji: FxHashMap::default(),
        }
    }

    pub fn set(&mut self, text: &str, face: Face, pixel_ratio: f64) -> Lettering {
        let metrics = Metrics::new((face.size() * pixel_ratio) as f32, (face.height() * pixel_ratio) as f32);
        let mut buffer = self.shape(text, face.typeface(), metrics);
        let glyphs = || buffer.layout_runs().flat_map(|run| run.glyphs);
        let left = glyphs().map(|glyph| glyph.x).fold(f32::MAX, f32::min).min(1e6).floor();
        let right = glyphs().map(|glyph| glyph.x + glyph.w).fold(left, f32::max);
        let margin = (HALO * pixel_ratio).ceil() as i32 + 1;
        let (width, height) = (
            ((right - left).ceil() as i32).min(WIDEST) + 2 * margin,
            (face.height() * pixel_ratio).ceil() as i32 + 2 * margin,
        );
        let emoji = glyphs().filter_map(|glyph| self.emoji(glyph)).collect();
        let baseline = buffer.layout_runs().next().map_or(0.0, |run| run.line_y);
        let start = Point::new(f64::from(margin as f32 - left), f64::from(margin as f32 + baseline));
        let mut pixels = vec![0u8; 2 * (width * height) as usize];
        buffer.draw(&mut self.fonts, &mut self.glyphs, INK, |x, y, _, _, color| {
            let (x, y) = (x - left as i32 + margin, y + margin);
            if (0..width).contains(&x) && (0..height).contains(&y) && color.as_rgba()[..3] == INK.as_rgba()[..3] {
                let cover = &mut pixels[2 * (y * width + x) as usize];
                *cover = cover.saturating_add(color.a());
            }
        });
        add_halo(&mut pixels, width, height, HALO * pixel_ratio);
        Lettering { size: [width as u32, height as u32], margin: margin as u32, pixels, emoji, start }
    }

    /// Its letters at [`SHAPING_SIZE`], from x = 0 on.
    pub fn glyphs(&mut self, text: &str, typeface: Typeface) -> Vec<LayoutGlyph> {
        let buffer = self.shape(text, typeface, Metrics::new(SHAPING_SIZE as f32, SHAPING_SIZE as f32));
        let mut glyphs: Vec<LayoutGlyph> = buffer.layout_runs().flat_map(|run| run.glyphs).cloned().collect();
        let left = glyphs.iter().map(|glyph| glyph.x).fold(f32::MAX, f32::min);
        for glyph in &mut glyphs {
            glyph.x -= left;
        }
        glyphs
    }

    /// Nothing for a glyph of one colour, as all of the bundled fonts are.
    pub fn emoji(&mut self, glyph: &LayoutGlyph) -> Option<Emoji> {
        if !self.has_system_fonts {
            return None;
        }
        let rasterise = || {
            let LayoutGlyph { font_id, glyph_id, font_weight, cache_key_flags, .. } = *glyph;
            let (key, ..) = CacheKey::new(font_id, glyph_id, EMOJI_SIZE, (0.0, 0.0), font_weight, cache_key_flags);
            let image = self.glyphs.get_image_uncached(&mut self.fonts, key)?;
            let place = Some(image.placement)
                .filter(|place| image.content == SwashContent::Color && place.width * place.height > 0)?;
            let corner = Point::new(place.left.into(), (-place.top).into());
            let rect = Rect::new(corner, corner + Point::new(place.width.into(), place.height.into()));
            let pixels = image::RgbaImage::from_raw(place.width, place.height, image.data)?;
            Some(Emoji { pixels: Arc::new(Mipmap::new(pixels)), rect: rect.scaled(1.0 / f64::from(EMOJI_SIZE)) })
        };
        let emoji = self.emoji.entry((glyph.font_id, glyph.glyph_id)).or_insert_with(rasterise).clone()?;
        Some(Emoji { rect: emoji.rect.shifted(Point::new((glyph.x / glyph.font_size).into(), 0.0)), ..emoji })
    }

    /// Unlike its `id`, this stays the same when the system's fonts are loaded.
    pub fn font_name(&self, id: fontdb::ID) -> Option<&str> {
        Some(&self.fonts.db().face(id)?.post_script_name)
    }

    pub fn font_file(&self, id: fontdb::ID) -> Option<FontFile> {
        let name = self.font_name(id)?.to_owned();
        self.fonts.db().with_face_data(id, |bytes, index| FontFile { name, bytes: bytes.to_vec(), index })
    }

    pub fn letter(&mut self, key: CacheKey) -> Option<SwashImage> {
        self.glyphs.get_image_uncached(&mut self.fonts, key)
    }

    fn shape(&mut self, text: &str, typeface: Typeface, metrics: Metrics) -> Buffer {
        let buffer = self.shape_in_known_fonts(text, typeface, metrics);
        let is_whole = || {
            font::emoji_in(text).is_empty()
                && buffer.layout_runs().flat_map(|run| run.glyphs).all(|glyph| glyph.glyph_id != 0)
        };
        // Listing the system's fonts takes a while, so it waits for a text that needs one.
        if self.has_system_fonts || is_whole() {
            return buffer;
        }
        self.fonts = font_system(true);
        self.glyphs = SwashCache::new();
        self.has_system_fonts = true;
        let is_there =
            |name: &&str| self.fonts.db().faces().any(|face| face.families.iter().any(|family| family.0 == *name));
        self.emoji_family = EMOJI_FAMILIES.into_iter().find(is_there);
        self.shape_in_known_fonts(text, typeface, metrics)
    }

    fn shape_in_known_fonts(&mut self, text: &str, typeface: Typeface, metrics: Metrics) -> Buffer {
        let mut buffer = Buffer::new_empty(metrics);
        let Typeface { is_bold, is_italic, is_fixed_width } = typeface;
        let weight = if is_bold && !is_fixed_width { Weight::BOLD } else { Weight::NORMAL };
        let style = if is_italic && !is_fixed_width { Style::Italic } else { Style::Normal };
        let family = Family::Name(if is_fixed_width { "Hack" } else { "Noto Sans" });
        let attributes = Attrs::new().family(family).weight(weight).style(style);
        buffer.set_wrap(Wrap::None);
        let mut spans = Vec::new();
        let mut done = 0;
        for (family, emoji) in self
            .emoji_family
            .into_iter()
            .flat_map(|name| font::emoji_in(text).into_iter().map(move |found| (name, found)))
        {
            spans.push((&text[done..emoji.start], attributes.clone()));
            done = emoji.end;
            spans.push((&text[emoji], Attrs::new().family(Family::Name(family))));
        }
        if spans.is_empty() {
            buffer.set_text(text, &attributes, Shaping::Advanced, None);
        } else {
            spans.push((&text[done..], attributes.clone()));
            buffer.set_rich_text(spans, &attributes, Shaping::Advanced, None);
        }
        buffer.shape_until_scroll(&mut self.fonts, false);
        buffer
    }
}

/// The bundled faces come first, so that labels have the widths that the build measured.
fn font_system(with_system_fonts: bool) -> FontSystem {
    let mut fonts = fontdb::Database::new();
    for file in font::FILES.into_iter().chain([epaint_default_fonts::HACK_REGULAR]) {
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(file)));
    }
    if with_system_fonts {
        fonts.load_system_fonts();
    }
    FontSystem::new_with_locale_and_db("en-US".to_owned(), fonts)
}

fn add_halo(pixels: &mut [u8], width: i32, height: i32, radius: f64) {
    let reach = radius.ceil() as i32;
    let offsets = (-reach..=reach).flat_map(|dy| (-reach..=reach).map(move |dx| (dx, dy)));
    let strength =
        |dx: i32, dy: i32| ((radius + 0.5 - f64::from(dx).hypot(f64::from(dy))).clamp(0.0, 1.0) * 384.0) as u32;
    let disc: Vec<(i32, u32)> =
        offsets.map(|(dx, dy)| (dy * width + dx, strength(dx, dy))).filter(|(_, strength)| *strength > 0).collect();
    for at in (reach..height - reach).flat_map(|y| (reach..width - reach).map(move |x| y * width + x)) {
        let cover = u32::from(pixels[2 * at as usize]);
        for &(offset, strength) in disc.iter().take_while(|_| cover > 40) {
            let halo = &mut pixels[2 * (at + offset) as usize + 1];
            *halo = (*halo).max((cover * strength / 256).min(255) as u8);
        }
    }
}
