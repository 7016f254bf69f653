//! The device, and the set-up that every primitive shares.

use graphmaps_scene::scene::Paint;

pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub struct Context {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub screen: wgpu::BindGroup,
    screen_size: wgpu::Buffer,
    pub screen_layout: wgpu::BindGroupLayout,
}

impl Context {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let uniform = wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let screen_layout = layout(device, wgpu::ShaderStages::VERTEX, &[uniform]);
        let screen_size = buffer(device, 16, wgpu::BufferUsages::UNIFORM);
        let screen = bind(device, &screen_layout, [screen_size.as_entire_binding()]);
        Self { device: device.clone(), queue: queue.clone(), screen, screen_size, screen_layout }
    }

    pub fn set_screen(&self, [width, height]: [u32; 2]) {
        self.queue.write_buffer(&self.screen_size, 0, bytemuck::bytes_of(&[width as f32, height as f32]));
    }

    pub fn texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        })
    }

    /// Copies `pixels`, which are whole rows of `size`, to `[x, y]` in `texture`.
    pub fn upload(&self, texture: &wgpu::Texture, [x, y]: [u32; 2], [width, height]: [u32; 2], pixels: &[u8]) {
        self.queue.write_texture(
            wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..texture.as_image_copy() },
            pixels,
            wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(pixels.len() as u32 / height),
                rows_per_image: None,
            },
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
    }
}

pub fn layout(
    device: &wgpu::Device,
    visibility: wgpu::ShaderStages,
    types: &[wgpu::BindingType],
) -> wgpu::BindGroupLayout {
    let entries: Vec<_> = types
        .iter()
        .zip(0..)
        .map(|(&ty, binding)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None })
        .collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

pub fn bind<const N: usize>(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    resources: [wgpu::BindingResource<'_>; N],
) -> wgpu::BindGroup {
    let entries: Vec<_> =
        resources.into_iter().zip(0..).map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource }).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

pub fn buffer(device: &wgpu::Device, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size,
        usage: usage | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}

/// WGSL has no imports.
pub fn with_prelude(source: &str) -> String {
    [include_str!("../../../shaders/prelude.wgsl"), source].concat()
}

pub fn rgba(Paint { color, opacity }: Paint) -> [u8; 4] {
    [color.0[0], color.0[1], color.0[2], (opacity * 255.0).round() as u8]
}
