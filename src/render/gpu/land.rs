//! The regions' tints.

use super::context::{Context, rgba};
use super::quads::{Program, Quads};
use graphmaps_scene::scene::land::DrawnLand;

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Triangle {
    corners: [[f32; 2]; 3],
    color: [u8; 4],
}

pub struct LandRenderer {
    opaque: Quads,
    fading: Quads,
}

impl LandRenderer {
    pub fn new(context: &Context) -> Self {
        let attributes = &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Float32x2, 3 => Unorm8x4];
        let source = include_str!("../../../shaders/land.wgsl");
        let quads = |is_opaque| {
            Quads::new(context, &Program { source, fragment: "fragment", attributes, extra: None, is_opaque })
        };
        Self { opaque: quads(true), fading: quads(false) }
    }

    /// A part is never more opaque than its region, so all that fades lies on top.
    pub fn draw(&mut self, context: &Context, pass: &mut wgpu::RenderPass<'_>, land: &DrawnLand, pixel_ratio: f64) {
        for (quads, is_opaque) in [(&mut self.opaque, true), (&mut self.fading, false)] {
            let mut triangles = Vec::new();
            for fill in land.fills.iter().filter(|fill| (fill.paint.opacity == 1.0) == is_opaque) {
                land.for_each_triangle(fill, |corners| {
                    let corners = corners.map(|corner| (corner * pixel_ratio).array().map(|value| value as f32));
                    triangles.push(Triangle { corners, color: rgba(fill.paint) });
                });
            }
            quads.bind(context, pass, &triangles, |pass, count| Quads::draw(pass, 0..count));
        }
    }
}
