//! Hint tiles, and the images in figures. Each keeps its texture for as long as it is drawn.

use std::sync::Arc;

use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::context::{Context, FORMAT};
use super::quads::Quads;
use super::sprites::{Sheet, Sprite, Sprites};
use graphmaps_scene::scene::DrawnImage;

pub struct Images {
    sprites: Sprites,
    /// By the address of the image, which is kept so that no other can get it.
    sheets: FxHashMap<usize, (Arc<RgbaImage>, Sheet)>,
}

impl Images {
    pub fn new(context: &Context) -> Self {
        Self { sprites: Sprites::new(context, "image"), sheets: FxHashMap::default() }
    }

    pub fn draw(
        &mut self,
        context: &Context,
        pass: &mut wgpu::RenderPass<'_>,
        images: &[DrawnImage],
        pixel_ratio: f64,
    ) {
        let address = |image: &Arc<RgbaImage>| Arc::as_ptr(image).addr();
        let mut known = std::mem::take(&mut self.sheets);
        for DrawnImage { image, .. } in images {
            let make = || {
                known.remove(&address(image)).unwrap_or_else(|| (image.clone(), upload(context, &self.sprites, image)))
            };
            self.sheets.entry(address(image)).or_insert_with(make);
        }
        let sprite = |image: &DrawnImage| Sprite {
            rect: image.rect.scaled(pixel_ratio).array().map(|value| value as f32),
            source: [0.0, 0.0, 1.0, 1.0],
            color: [(image.opacity * 255.0) as u8; 4],
            halo: [0; 4],
        };
        self.sprites.quads.bind(context, pass, &images.iter().map(sprite).collect::<Vec<_>>(), |pass, count| {
            for (drawn, index) in images.iter().zip(0..count) {
                pass.set_bind_group(1, &self.sheets[&address(&drawn.image)].1.binding, &[]);
                Quads::draw(pass, index..index + 1);
            }
        });
    }
}

fn upload(context: &Context, sprites: &Sprites, image: &RgbaImage) -> Sheet {
    // Unless colours are multiplied by their opacity first, filtering gives specks a dark rim.
    let mut pixels = image.as_raw().clone();
    for pixel in pixels.as_chunks_mut::<4>().0 {
        let scaled = |channel: u8| ((u16::from(channel) * u16::from(pixel[3]) + 127) / 255) as u8;
        *pixel = [scaled(pixel[0]), scaled(pixel[1]), scaled(pixel[2]), pixel[3]];
    }
    let sheet = sprites.sheet(context, image.dimensions().into(), FORMAT);
    context.upload(&sheet.texture, [0, 0], image.dimensions().into(), &pixels);
    sheet
}
