//! Setting text in pixels, in any script and direction.

use cosmic_text::{
    Attrs, Buffer, CacheKey, Color, Family, FontSystem, LayoutGlyph, Metrics, Shaping, Style, SwashCache, SwashImage,
    Weight, Wrap, fontdb,
};

use graphmaps_map::font::{self, Typeface};
use graphmaps_map::map::label::Face;

/// In pixels. Text that is shaped at this size can be scaled to any other.
pub const SHAPING_SIZE: f64 = 64.0;
/// How far the halo reaches from the letters, in pixels of the scene.
const HALO: f64 = 1.7;
/// In device pixels: the widest label on the densest screen.
const WIDEST: i32 = 4000;

/// Two bytes a pixel: how much the letters cover, and how much their halo.
pub struct Lettering {
    pub size: [u32; 2],
    /// The halo's margin on each side.
    pub margin: u32,
    pub pixels: Vec<u8>,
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
}

impl Typesetter {
    pub fn new() -> Self {
        Self { fonts: font_system(false), glyphs: SwashCache::new(), has_system_fonts: false }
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
        let mut pixels = vec![0u8; 2 * (width * height) as usize];
        buffer.draw(&mut self.fonts, &mut self.glyphs, Color::rgb(0, 0, 0), |x, y, _, _, color| {
            let (x, y) = (x - left as i32 + margin, y + margin);
            if (0..width).contains(&x) && (0..height).contains(&y) {
                let cover = &mut pixels[2 * (y * width + x) as usize];
                *cover = cover.saturating_add(color.a());
            }
        });
        add_halo(&mut pixels, width, height, HALO * pixel_ratio);
        Lettering { size: [width as u32, height as u32], margin: margin as u32, pixels }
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
        // Listing the system's fonts takes a while, so it waits for a text that needs one.
        if self.has_system_fonts || buffer.layout_runs().flat_map(|run| run.glyphs).all(|glyph| glyph.glyph_id != 0) {
            return buffer;
        }
        *self = Self { fonts: font_system(true), glyphs: SwashCache::new(), has_system_fonts: true };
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
        buffer.set_text(text, &attributes, Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut self.fonts, false);
        buffer
    }
}

/// The bundled faces come first, so that labels have the widths that the build measured.
fn font_system(with_system_fonts: bool) -> FontSystem {
    let mut fonts = fontdb::Database::new();
    for file in font::FILES.into_iter().chain([epaint_default_fonts::HACK_REGULAR]) {
        fonts.load_font_source(fontdb::Source::Binary(std::sync::Arc::new(file)));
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
