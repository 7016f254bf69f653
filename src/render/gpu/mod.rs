//! The one renderer. It draws into a texture of its own, which the window shows and a PNG copies,
//! so neither the window's format nor its sample count matters here.
//!
//! Colours are blended as sRGB values, as in SVG. Positions arrive in screen pixels, worked out in
//! `f64`, so nothing jitters however deep the zoom.

pub mod atlas;
mod context;
mod glyphs;
mod images;
mod labels;
mod land;
pub mod offscreen;
mod paths;
mod quads;
mod shapes;
mod sprites;
#[cfg(test)]
mod tests;
pub mod text;

use context::Context;

use graphmaps_scene::scene::{FigureImage, Scene};

pub struct Renderer {
    context: Context,
    land: land::LandRenderer,
    shapes: shapes::Shapes,
    images: images::Images,
    /// Each is made when it is first needed.
    figure_images: Option<images::Images>,
    emoji: Option<images::Images>,
    labels: labels::Labels,
    /// Made when a figure first shows text.
    glyphs: Option<glyphs::Glyphs>,
    target: Option<wgpu::Texture>,
}

impl Renderer {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let context = Context::new(device, queue);
        let atlas = atlas::Atlas::new(atlas::FIRST_SIDE, device.limits().max_texture_dimension_2d);
        Self {
            land: land::LandRenderer::new(&context),
            shapes: shapes::Shapes::new(&context),
            images: images::Images::new(&context),
            labels: labels::Labels::new(&context, atlas),
            figure_images: None,
            emoji: None,
            glyphs: None,
            target: None,
            context,
        }
    }

    /// The longest side that a picture can have.
    pub fn largest_side(&self) -> u32 {
        self.context.device.limits().max_texture_dimension_2d
    }

    /// Draws `scene` with `pixel_ratio` device pixels for each of its own, or as many as the device allows.
    pub fn draw(&mut self, scene: &Scene, pixel_ratio: f64) -> &wgpu::Texture {
        let pixel_ratio = pixel_ratio.min(f64::from(self.largest_side()) / scene.size.x.max(scene.size.y));
        let size = (scene.size * pixel_ratio).array().map(|side| (side.round() as u32).clamp(1, self.largest_side()));
        let context = &self.context;
        self.target.take_if(|target| [target.width(), target.height()] != size);
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
        let target = self.target.get_or_insert_with(|| context.texture(size, context::FORMAT, usage));
        context.set_screen(size);

        let mut encoder = context.device.create_command_encoder(&Default::default());
        let [r, g, b] = scene.background.0.map(|channel| f64::from(channel) / 255.0);
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        pass.set_bind_group(0, &context.screen, &[]);
        if let Some(land) = &scene.land {
            self.land.draw(context, &mut pass, land, pixel_ratio);
        }
        self.images.draw(context, &mut pass, &scene.images, pixel_ratio);
        self.shapes.draw(context, &mut pass, scene, pixel_ratio);
        if !scene.figure_images.is_empty() {
            let sharp = |drawn: &FigureImage| drawn.with_pixels(pixel_ratio);
            let images: Vec<_> = scene.figure_images.iter().filter_map(sharp).collect();
            self.figure_images.get_or_insert_with(|| images::Images::new(context)).draw(
                context,
                &mut pass,
                &images,
                pixel_ratio,
            );
        }
        let mut emoji = Vec::new();
        if !scene.runs.is_empty() {
            emoji = self.glyphs.get_or_insert_with(|| glyphs::Glyphs::new(context)).draw(
                context,
                &mut pass,
                &scene.runs,
                pixel_ratio,
            );
        }
        emoji.extend(self.labels.draw(context, &mut pass, scene, pixel_ratio));
        if !emoji.is_empty() {
            self.emoji.get_or_insert_with(|| images::Images::new(context)).draw(
                context,
                &mut pass,
                &emoji,
                pixel_ratio,
            );
        }
        drop(pass);
        context.queue.submit([encoder.finish()]);
        target
    }
}
