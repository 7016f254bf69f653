//! Textured quads, which hint tiles and labels both are.

use super::context::{self, Context};
use super::quads::{Program, Quads};

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Sprite {
    pub rect: [f32; 4],
    /// In the texture, from 0 to 1.
    pub source: [f32; 4],
    pub color: [u8; 4],
    pub halo: [u8; 4],
}

pub struct Sprites {
    pub quads: Quads,
    layout: wgpu::BindGroupLayout,
    sampler: wgpu::Sampler,
}

/// A texture that sprites can show.
pub struct Sheet {
    pub texture: wgpu::Texture,
    pub binding: wgpu::BindGroup,
}

impl Sprites {
    pub fn new(context: &Context, fragment: &str) -> Self {
        let sample_type = wgpu::TextureSampleType::Float { filterable: true };
        let texture = wgpu::BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let layout = context::layout(&context.device, wgpu::ShaderStages::FRAGMENT, &[texture, sampler]);
        let attributes = wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4, 3 => Unorm8x4];
        let source = include_str!("../../../shaders/sprites.wgsl");
        let quads = Quads::new(
            context,
            &Program { source, fragment, attributes: &attributes, extra: Some(&layout), is_opaque: false },
        );
        let linear = wgpu::FilterMode::Linear;
        let sampler = context.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: linear,
            min_filter: linear,
            ..Default::default()
        });
        Self { quads, layout, sampler }
    }

    pub fn sheet(&self, context: &Context, size: [u32; 2], format: wgpu::TextureFormat) -> Sheet {
        let texture = context.texture(size, format, wgpu::TextureUsages::COPY_DST);
        let view = texture.create_view(&Default::default());
        let resources = [wgpu::BindingResource::TextureView(&view), wgpu::BindingResource::Sampler(&self.sampler)];
        Sheet { binding: context::bind(&context.device, &self.layout, resources), texture }
    }
}
