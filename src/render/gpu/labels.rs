//! Drawing labels from the [atlas](super::atlas).

use super::atlas::Atlas;
use super::context::Context;
use super::quads::Quads;
use super::sprites::{Sheet, Sprites};
use graphmaps_scene::scene::{DrawnImage, Scene};

pub struct Labels {
    atlas: Atlas,
    sprites: Sprites,
    sheet: Option<Sheet>,
}

impl Labels {
    pub fn new(context: &Context, atlas: Atlas) -> Self {
        Self { atlas, sprites: Sprites::new(context, "label"), sheet: None }
    }

    /// Returns the emoji, which are left to be drawn.
    pub fn draw(
        &mut self,
        context: &Context,
        pass: &mut wgpu::RenderPass<'_>,
        scene: &Scene,
        pixel_ratio: f64,
    ) -> Vec<DrawnImage> {
        let placed = self.atlas.place(&self.atlas.text_for_now(scene), pixel_ratio);
        self.sheet.take_if(|sheet| sheet.texture.width() != placed.side);
        let sheet = self
            .sheet
            .get_or_insert_with(|| self.sprites.sheet(context, [placed.side; 2], wgpu::TextureFormat::Rg8Unorm));
        for (corner, lettering) in &placed.fresh {
            context.upload(&sheet.texture, *corner, lettering.size, &lettering.pixels);
        }
        pass.set_bind_group(1, &sheet.binding, &[]);
        self.sprites.quads.bind(context, pass, &placed.sprites, |pass, count| Quads::draw(pass, 0..count));
        placed.emoji
    }
}
