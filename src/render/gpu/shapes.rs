//! Lines, dots, rings, arrowheads and paths.

use super::context::{Context, rgba};
use super::paths::{self, PathPiece};
use super::quads::{Program, Quads};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_scene::scene::{ARROWHEAD_SPREAD, Paint, Scene, Shape};

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Instance {
    start: [f32; 2],
    end: [f32; 2],
    form: [f32; 2],
    color: [u8; 4],
    is_triangle: f32,
}

pub struct Shapes(Quads);

impl Shapes {
    pub fn new(context: &Context) -> Self {
        let attributes =
            wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Float32x2, 3 => Unorm8x4, 4 => Float32];
        let source = include_str!("../../../shaders/shapes.wgsl");
        Self(Quads::new(
            context,
            &Program { source, fragment: "fragment", attributes: &attributes, extra: None, is_opaque: false },
        ))
    }

    pub fn draw(&mut self, context: &Context, pass: &mut wgpu::RenderPass<'_>, scene: &Scene, pixel_ratio: f64) {
        let scaled = |point: Point| (point * pixel_ratio).array().map(|value| value as f32);
        let mut instances = Vec::with_capacity(scene.shapes.len());
        for &(shape, paint) in &scene.shapes {
            let mut add = |axis: Segment, form: Point, is_triangle: bool, paint: Paint| {
                let start = scaled(axis.from);
                let end = scaled(axis.to);
                let form = scaled(form);
                instances.push(Instance {
                    start,
                    end,
                    form,
                    color: rgba(paint),
                    is_triangle: u8::from(is_triangle).into(),
                });
            };
            match shape {
                Shape::Line { segment, width } => add(segment, Point::new(width / 2.0, 0.0), false, paint),
                Shape::Dot { center, radius } => {
                    add(Segment::new(center, center), Point::new(radius, 0.0), false, paint)
                }
                Shape::Ring { center, radius, width } => {
                    add(Segment::new(center, center), Point::new(radius, width / 2.0), false, paint)
                }
                Shape::Arrowhead { axis } => {
                    add(axis, Point::new(axis.length() * ARROWHEAD_SPREAD, -1.0), false, paint)
                }
                Shape::Path(index) => {
                    let screen = Rect::new(Point::ZERO, scene.size);
                    paths::for_each_piece(
                        &scene.paths[index],
                        paint,
                        screen,
                        pixel_ratio,
                        |piece, paint| match piece {
                            PathPiece::Line(segment, width) => add(segment, Point::new(width / 2.0, 0.0), false, paint),
                            PathPiece::Triangle([a, b, c]) => add(Segment::new(a, b), c, true, paint),
                        },
                    );
                }
            }
        }
        self.0.bind(context, pass, &instances, |pass, count| Quads::draw(pass, 0..count));
    }
}
