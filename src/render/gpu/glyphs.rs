//! The text of figures. It grows with the zoom, so it is drawn letter by letter: each run is shaped once, and each
//! letter is rasterised once for each of a ladder of sizes.

use cosmic_text::{CacheKey, LayoutGlyph, SwashContent};
use etagere::{AtlasAllocator, size2};
use rustc_hash::FxHashMap;

use super::context::{Context, rgba};
use super::quads::Quads;
use super::sprites::{Sheet, Sprite, Sprites};
use super::text::{SHAPING_SIZE, Typesetter};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::figure::Run;
use graphmaps_map::font::Typeface;
use graphmaps_scene::scene::{DrawnImage, Paint};

/// In pixels: the sheet's side at first and at most, and the largest letters on it. Larger ones are stretched.
const SIDES: [u32; 2] = [1024, 8192];
const LARGEST_SIZE: f64 = 160.0;
/// Above this size, letters are placed on whole pixels.
const FINELY_PLACED: f64 = 40.0;
/// The sizes for each doubling. The nearest is then within about one in a hundred.
const STEPS: f64 = 32.0;
/// So many runs stay shaped.
const KEPT_RUNS: usize = 20_000;

#[derive(Clone, Copy)]
struct Slot {
    /// On the sheet, and from the letter's origin to its corner.
    rect: Rect,
    bearing: Point,
}

pub struct Glyphs {
    typesetter: Typesetter,
    shaped: FxHashMap<(String, Typeface), Vec<LayoutGlyph>>,
    letters: Letters,
    sprites: Sprites,
}

/// A texture with the letters that have been rasterised. A blank one has no slot.
struct Letters {
    sheet: Sheet,
    allocator: AtlasAllocator,
    slots: FxHashMap<CacheKey, Option<Slot>>,
    is_full: bool,
}

impl Glyphs {
    pub fn new(context: &Context) -> Self {
        let sprites = Sprites::new(context, "label");
        Self {
            typesetter: Typesetter::new(),
            shaped: FxHashMap::default(),
            letters: Letters::new(context, &sprites, SIDES[0]),
            sprites,
        }
    }

    /// A full sheet starts again with this frame's letters, and grows if those alone fill it. Returns the emoji, which
    /// are left to be drawn.
    pub fn draw(
        &mut self,
        context: &Context,
        pass: &mut wgpu::RenderPass<'_>,
        runs: &[(Run, Paint)],
        pixel_ratio: f64,
    ) -> Vec<DrawnImage> {
        if self.shaped.len() > KEPT_RUNS.max(2 * runs.len()) {
            self.shaped.clear();
        }
        let largest = SIDES[1].min(context.device.limits().max_texture_dimension_2d);
        let (mut sprites, emoji) = self.place(context, runs, pixel_ratio);
        let mut side = self.letters.sheet.texture.width();
        while self.letters.is_full && side <= largest {
            self.letters = Letters::new(context, &self.sprites, side);
            sprites = self.place(context, runs, pixel_ratio).0;
            side *= 2;
        }
        pass.set_bind_group(1, &self.letters.sheet.binding, &[]);
        self.sprites.quads.bind(context, pass, &sprites, |pass, count| Quads::draw(pass, 0..count));
        emoji
    }

    fn place(&mut self, context: &Context, runs: &[(Run, Paint)], pixel_ratio: f64) -> (Vec<Sprite>, Vec<DrawnImage>) {
        let mut all_emoji = Vec::new();
        let mut sprites = Vec::new();
        let side = self.letters.sheet.texture.width() as f32;
        for (run, paint) in runs {
            let shape = || self.typesetter.glyphs(&run.text, run.typeface);
            let glyphs = self.shaped.entry((run.text.clone(), run.typeface)).or_insert_with(shape);
            let size = run.size * pixel_ratio;
            let max_width = run.width * pixel_ratio;
            let natural =
                glyphs.iter().map(|glyph| f64::from(glyph.x + glyph.w)).fold(0.0, f64::max) * size / SHAPING_SIZE;
            // A system font may be wider than was expected. The text then shrinks to stay in its box.
            let size = size * (max_width / natural).min(1.0);
            let start = run.start * pixel_ratio + Point::new((max_width - natural).max(0.0) * run.align.share(), 0.0);
            let raster_size = ((size.min(LARGEST_SIZE).log2() * STEPS).round() / STEPS).exp2();
            let stretch = (size / LARGEST_SIZE).max(1.0);
            // The fixed-width font has no bold face, so its letters are drawn twice.
            let strikes = if run.typeface.is_fixed_width && run.typeface.is_bold { 2 } else { 1 };
            for (glyph, strike) in glyphs.iter().flat_map(|glyph| (0..strikes).map(move |strike| (glyph, strike))) {
                if let Some(emoji) = self.typesetter.emoji(glyph) {
                    let em = Point::new(size, size) / pixel_ratio;
                    all_emoji.push(emoji.drawn(start / pixel_ratio, em, paint.opacity, pixel_ratio));
                    continue;
                }
                let offset = Point::new(
                    f64::from(glyph.x + glyph.x_offset * glyph.font_size),
                    f64::from(glyph.y - glyph.y_offset * glyph.font_size),
                );
                let at = start + offset * (size / SHAPING_SIZE) + Point::new(f64::from(strike) * size / 24.0, 0.0);
                let whole = Point::new(if size > FINELY_PLACED { at.x.round() } else { at.x.floor() }, at.y.round());
                let fraction = if size > FINELY_PLACED { 0.0 } else { (at.x - whole.x) as f32 };
                let (key, carry, _) = CacheKey::new(
                    glyph.font_id,
                    glyph.glyph_id,
                    raster_size as f32,
                    (fraction, 0.0),
                    glyph.font_weight,
                    glyph.cache_key_flags,
                );
                let Some(slot) = self.letters.slot(context, &mut self.typesetter, key) else { continue };
                let corner = whole + Point::new(carry.into(), 0.0) + slot.bearing * stretch;
                sprites.push(Sprite {
                    rect: Rect::new(corner, corner + slot.rect.size() * stretch).array().map(|value| value as f32),
                    source: slot.rect.array().map(|value| value as f32 / side),
                    color: rgba(*paint),
                    halo: [0; 4],
                });
            }
        }
        (sprites, all_emoji)
    }
}

impl Letters {
    fn new(context: &Context, sprites: &Sprites, side: u32) -> Self {
        Self {
            sheet: sprites.sheet(context, [side; 2], wgpu::TextureFormat::R8Unorm),
            allocator: AtlasAllocator::new(size2(side as i32, side as i32)),
            slots: FxHashMap::default(),
            is_full: false,
        }
    }

    fn slot(&mut self, context: &Context, typesetter: &mut Typesetter, key: CacheKey) -> Option<Slot> {
        if let Some(&known) = self.slots.get(&key) {
            return known;
        }
        let slot = self.add(context, typesetter, key);
        self.slots.insert(key, slot);
        slot
    }

    fn add(&mut self, context: &Context, typesetter: &mut Typesetter, key: CacheKey) -> Option<Slot> {
        let image = typesetter.letter(key).filter(|image| !image.data.is_empty())?;
        let (width, height) = (image.placement.width, image.placement.height);
        // A blank pixel between letters keeps a stretched one from showing its neighbour.
        let place = self.allocator.allocate(size2(width as i32 + 1, height as i32 + 1));
        self.is_full |= place.is_none();
        let [x, y] = place?.rectangle.min.to_array().map(|coordinate| coordinate as u32);
        let cover = if image.content == SwashContent::Mask {
            image.data
        } else {
            image.data.chunks(4).map(|pixel| pixel[3]).collect()
        };
        context.upload(&self.sheet.texture, [x, y], [width, height], &cover);
        let bearing = Point::new(image.placement.left.into(), (-image.placement.top).into());
        Some(Slot { rect: Rect::from_array([x, y, x + width, y + height].map(f64::from)), bearing })
    }
}
