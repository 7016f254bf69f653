//! Labels, each set once into a shared texture and drawn as one quad.

use eframe::wgpu;
use rustc_hash::FxHashMap;

use super::context::{Context, rgba};
use super::sprites::{Sheet, Sprite, Sprites};
use super::text::Typesetter;
use crate::geometry::{Point, Rect};
use crate::map::label::Face;
use crate::scene::DrawnLabel;

const FIRST_SIDE: u32 = 2048;

#[derive(Clone, Copy)]
struct Slot {
    /// In the atlas's pixels.
    rect: Rect,
    margin: f64,
}

pub struct Labels {
    sprites: Sprites,
    typesetter: Typesetter,
    sheet: Sheet,
    /// By face.
    slots: [FxHashMap<String, Slot>; 2],
    scale: f64,
    /// Where the next label goes, and where the next row starts.
    cursor: [u32; 2],
    next_row: u32,
}

impl Labels {
    pub fn new(context: &Context) -> Self {
        let sprites = Sprites::new(context, "label");
        let sheet = sprites.sheet(context, [FIRST_SIDE; 2], wgpu::TextureFormat::Rg8Unorm);
        Self {
            sprites,
            typesetter: Typesetter::new(),
            sheet,
            slots: Default::default(),
            scale: 0.0,
            cursor: [0; 2],
            next_row: 0,
        }
    }

    pub fn draw(&mut self, context: &Context, pass: &mut wgpu::RenderPass<'_>, labels: &[DrawnLabel], scale: f64) {
        let mut is_fresh = false;
        let sprites = loop {
            let wanted = if self.scale == scale { labels } else { &[] };
            let sprites: Vec<Sprite> = wanted.iter().map_while(|label| self.sprite(context, label)).collect();
            let side = self.sheet.texture.width() << u32::from(is_fresh);
            if sprites.len() == labels.len() || side > context.device.limits().max_texture_dimension_2d {
                break sprites;
            }
            // A full atlas starts again with this frame's labels, and grows if those alone fill it.
            if is_fresh {
                self.sheet = self.sprites.sheet(context, [side; 2], wgpu::TextureFormat::Rg8Unorm);
            }
            (self.slots, self.scale, self.cursor, self.next_row, is_fresh) =
                (Default::default(), scale, [0; 2], 0, true);
        };
        pass.set_bind_group(1, &self.sheet.binding, &[]);
        self.sprites.quads.bind(context, pass, &sprites, |pass, count| pass.draw(0..4, 0..count));
    }

    fn sprite(&mut self, context: &Context, label: &DrawnLabel) -> Option<Sprite> {
        let known = self.slots[label.face as usize].get(&label.text).copied();
        let Slot { rect, margin } = known.or_else(|| self.add(context, &label.text, label.face))?;
        // A system font may be wider than the build expected. The text then narrows to stay in its box.
        let room = label.rect.scaled(self.scale);
        let size = Point::new(rect.size().x.min(room.size().x.floor() + 2.0 * margin), rect.size().y);
        let corner = (room.center() - size * 0.5).snapped(1.0);
        Some(Sprite {
            rect: Rect::new(corner, corner + size).array().map(|value| value as f32),
            source: rect.array().map(|value| value as f32 / self.sheet.texture.width() as f32),
            color: rgba(label.paint),
            halo: rgba(label.halo),
        })
    }

    fn add(&mut self, context: &Context, text: &str, face: Face) -> Option<Slot> {
        let lettering = self.typesetter.set(text, face, self.scale);
        let ([width, height], side) = (lettering.size, self.sheet.texture.width());
        if self.cursor[0] + width > side {
            self.cursor = [0, self.next_row];
        }
        let [x, y] = self.cursor;
        if x + width > side || y + height > side {
            return None;
        }
        context.upload(&self.sheet.texture, self.cursor, lettering.size, &lettering.pixels);
        (self.cursor[0], self.next_row) = (x + width, self.next_row.max(y + height));
        let slot = Slot {
            rect: Rect::from_array([x, y, x + width, y + height].map(f64::from)),
            margin: lettering.margin.into(),
        };
        self.slots[face as usize].insert(text.to_owned(), slot);
        Some(slot)
    }
}
