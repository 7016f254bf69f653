//! The regions' tints.

use super::context::{Context, Quads, rgba};
use crate::scene::land::DrawnLand;

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Triangle {
    corners: [[f32; 2]; 3],
    color: [u8; 4],
}

pub struct Land(Quads);

impl Land {
    pub fn new(context: &Context) -> Self {
        let attributes = wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Float32x2, 3 => Unorm8x4];
        Self(Quads::new(context, include_str!("../../../shaders/land.wgsl"), "fragment", &attributes, None))
    }

    pub fn draw(&mut self, context: &Context, pass: &mut wgpu::RenderPass<'_>, land: &DrawnLand, scale: f64) {
        let mut triangles = Vec::new();
        for &(region, paint) in &land.fills {
            land.for_each_triangle(region, |corners| {
                let corners = corners.map(|corner| (corner * scale).array().map(|value| value as f32));
                triangles.push(Triangle { corners, color: rgba(paint) });
            });
        }
        self.0.bind(context, pass, &triangles, |pass, count| pass.draw(0..3, 0..count));
    }
}
