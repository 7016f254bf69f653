//! Lines, dots, rings and arrowheads.

use super::context::{Context, rgba};
use super::quads::{Program, Quads};
use crate::geometry::{Point, Segment};
use crate::scene::{ARROWHEAD_SPREAD, Paint, Shape};

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Instance {
    start: [f32; 2],
    end: [f32; 2],
    form: [f32; 2],
    color: [u8; 4],
}

pub struct Shapes(Quads);

impl Shapes {
    pub fn new(context: &Context) -> Self {
        let attributes = wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Float32x2, 3 => Unorm8x4];
        let source = include_str!("../../../shaders/shapes.wgsl");
        Self(Quads::new(
            context,
            &Program { source, fragment: "fragment", attributes: &attributes, extra: None, is_opaque: false },
        ))
    }

    pub fn draw(&mut self, context: &Context, pass: &mut wgpu::RenderPass<'_>, shapes: &[(Shape, Paint)], scale: f64) {
        let scaled = |point: Point| (point * scale).array().map(|value| value as f32);
        let instance = |&(shape, paint): &(Shape, Paint)| {
            let (axis, radius, kind) = match shape {
                Shape::Line { segment, width } => (segment, width / 2.0, 0.0),
                Shape::Dot { center, radius } => (Segment::new(center, center), radius, 0.0),
                Shape::Ring { center, radius, width } => (Segment::new(center, center), radius, width / 2.0),
                Shape::Arrowhead { axis } => (axis, axis.length() * ARROWHEAD_SPREAD, -1.0),
            };
            Instance {
                start: scaled(axis.from),
                end: scaled(axis.to),
                form: scaled(Point::new(radius, kind)),
                color: rgba(paint),
            }
        };
        self.0.bind(context, pass, &shapes.iter().map(instance).collect::<Vec<_>>(), |pass, count| {
            Quads::draw(pass, 0..count)
        });
    }
}
