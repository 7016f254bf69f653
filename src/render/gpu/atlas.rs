//! Where labels lie in the atlas: a square texture into which each is set once, to be drawn as one quad.
//! This part needs no device. [`labels`](super::labels) copies what it sets to the texture.

use std::sync::Arc;

use etagere::{AtlasAllocator, size2};
use rustc_hash::FxHashMap;

use super::context::rgba;
use super::sprites::Sprite;
use super::text::{Emoji, Lettering, Typesetter};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::label::Face;
use graphmaps_scene::scene::{DrawnImage, DrawnLabel, Scene};

/// In pixels. It holds about two thousand labels, which is many views' worth, and any device can make it.
pub const FIRST_SIDE: u32 = 2048;
/// In square pixels of a scene: the text that one frame sets, which is about eight labels.
const AREA_IN_A_FRAME: f64 = 12_000.0;
/// The allocator counts its area in an `i32`.
const LARGEST_SIDE: u32 = 1 << 15;

#[derive(Clone)]
struct Slot {
    /// In the atlas's pixels.
    rect: Rect,
    margin: f64,
    /// As in its [`Lettering`].
    emoji: Arc<[Emoji]>,
    start: Point,
}

pub struct Atlas {
    typesetter: Typesetter,
    allocator: AtlasAllocator,
    largest_side: u32,
    /// By face.
    slots: [FxHashMap<String, Slot>; Face::ALL.len()],
    /// The device pixels for each of a scene's, with which all labels in it were set.
    pixel_ratio: f64,
    /// What the texture still lacks, each with its corner.
    fresh: Vec<([u32; 2], Lettering)>,
}

/// What one frame draws, and what must be copied to a texture of `side` pixels first.
pub struct Placed {
    pub sprites: Vec<Sprite>,
    pub emoji: Vec<DrawnImage>,
    pub side: u32,
    pub fresh: Vec<([u32; 2], Lettering)>,
}

impl Atlas {
    pub fn new(side: u32, largest_side: u32) -> Self {
        Self {
            typesetter: Typesetter::new(),
            allocator: allocator(side),
            largest_side: largest_side.min(LARGEST_SIDE),
            slots: Default::default(),
            pixel_ratio: 1.0,
            fresh: Vec::new(),
        }
    }

    /// A full atlas starts again with this frame's labels, and grows if those alone fill it.
    /// If it can grow no more, the last labels, which matter least, are left out.
    pub fn place(&mut self, labels: &[&DrawnLabel], pixel_ratio: f64) -> Placed {
        if pixel_ratio != self.pixel_ratio {
            self.pixel_ratio = pixel_ratio;
            self.clear(self.side());
        }
        let mut sprites = self.sprites_that_fit(labels);
        let mut side = self.side();
        while sprites.len() < labels.len() && side <= self.largest_side {
            self.clear(side);
            sprites = self.sprites_that_fit(labels);
            side *= 2;
        }
        let emoji = labels.iter().zip(&sprites).flat_map(|(label, sprite)| self.emoji(label, sprite)).collect();
        Placed { sprites, emoji, side: self.side(), fresh: std::mem::take(&mut self.fresh) }
    }

    /// The text of `scene`. Setting it all would hold up the frame in which a layer comes, so some that is new waits
    /// for the next frames of its fade.
    pub fn text_for_now<'a>(&self, scene: &'a Scene) -> Vec<&'a DrawnLabel> {
        let mut text = scene.text();
        let mut budget = AREA_IN_A_FRAME;
        text.retain(|label| {
            let is_new = !self.slots[label.face as usize].contains_key(&label.text);
            let can_wait = scene.is_fading && label.paint.opacity < 1.0 && budget <= 0.0;
            if is_new {
                budget -= label.rect.size().x * label.rect.size().y;
            }
            !(is_new && can_wait)
        });
        text
    }

    fn side(&self) -> u32 {
        self.allocator.size().width as u32
    }

    fn clear(&mut self, side: u32) {
        self.allocator = allocator(side);
        self.slots = Default::default();
        self.fresh.clear();
    }

    fn sprites_that_fit(&mut self, labels: &[&DrawnLabel]) -> Vec<Sprite> {
        labels.iter().map_while(|label| self.sprite(label)).collect()
    }

    fn sprite(&mut self, label: &DrawnLabel) -> Option<Sprite> {
        let known = self.slots[label.face as usize].get(&label.text).cloned();
        let Slot { rect, margin, .. } = known.or_else(|| self.add(label))?;
        // A system font may be wider than the build expected. The text then narrows to stay in its box.
        let bounds = label.rect.scaled(self.pixel_ratio);
        let size = Point::new(rect.size().x.min(bounds.size().x.floor() + 2.0 * margin), rect.size().y);
        let corner = (bounds.center() - size * 0.5).snapped(1.0);
        Some(Sprite {
            rect: Rect::new(corner, corner + size).array().map(|value| value as f32),
            source: rect.array().map(|value| value as f32 / self.side() as f32),
            color: rgba(label.paint),
            halo: rgba(label.halo),
        })
    }

    /// Those of `label`, whose letters are drawn as `sprite`.
    fn emoji(&self, label: &DrawnLabel, sprite: &Sprite) -> Vec<DrawnImage> {
        let Some(slot) = self.slots[label.face as usize].get(&label.text) else { return Vec::new() };
        let place = Rect::from_array(sprite.rect.map(f64::from));
        let narrowing = Point::new(place.size().x / slot.rect.size().x, 1.0);
        let start = (place.min + slot.start.stretched(narrowing)) / self.pixel_ratio;
        let drawn =
            |emoji: &Emoji| emoji.drawn(start, narrowing * label.face.size(), label.paint.opacity, self.pixel_ratio);
        slot.emoji.iter().map(drawn).collect()
    }

    fn add(&mut self, label: &DrawnLabel) -> Option<Slot> {
        let lettering = self.typesetter.set(&label.text, label.face, self.pixel_ratio);
        let [width, height] = lettering.size;
        let corner = self.allocator.allocate(size2(width as i32, height as i32))?.rectangle.min;
        let [x, y] = [corner.x as u32, corner.y as u32];
        let rect = Rect::from_array([x, y, x + width, y + height].map(f64::from));
        let slot =
            Slot { rect, margin: lettering.margin.into(), emoji: lettering.emoji.clone(), start: lettering.start };
        self.slots[label.face as usize].insert(label.text.clone(), slot.clone());
        self.fresh.push(([x, y], lettering));
        Some(slot)
    }
}

fn allocator(side: u32) -> AtlasAllocator {
    AtlasAllocator::new(size2(side as i32, side as i32))
}
