//! The device, and the set-up that every primitive shares.

use crate::scene::Paint;

pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub struct Context {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub screen: wgpu::BindGroup,
    screen_size: wgpu::Buffer,
    screen_layout: wgpu::BindGroupLayout,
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

fn buffer(device: &wgpu::Device, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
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

/// A pipeline that draws one quad or triangle for each instance, with the buffer of its instances.
pub struct Quads {
    pipeline: wgpu::RenderPipeline,
    /// Several, since a device limits the size of each.
    buffers: Vec<wgpu::Buffer>,
}

impl Quads {
    const BYTES_PER_BUFFER: usize = 64 << 20;

    /// `fragment` names the shader's fragment function, and `extra` is its second bind group.
    pub fn new(
        context: &Context,
        source: &str,
        fragment: &str,
        attributes: &[wgpu::VertexAttribute],
        extra: Option<&wgpu::BindGroupLayout>,
    ) -> Self {
        let device = &context.device;
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some(fragment),
            source: wgpu::ShaderSource::Wgsl(with_prelude(source).into()),
        });
        let groups: Vec<_> = [&context.screen_layout].into_iter().chain(extra).map(Some).collect();
        let array_stride = attributes.iter().map(|attribute| attribute.format.size()).sum();
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: None,
                bind_group_layouts: &groups,
                immediate_size: 0,
            })),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("vertex"),
                buffers: &[Some(wgpu::VertexBufferLayout {
                    array_stride,
                    step_mode: wgpu::VertexStepMode::Instance,
                    attributes,
                })],
                compilation_options: Default::default(),
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                targets: &[Some(wgpu::ColorTargetState {
                    blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                    ..FORMAT.into()
                })],
                compilation_options: Default::default(),
            }),
            primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        Self { pipeline, buffers: Vec::new() }
    }

    /// Uploads `instances`, and calls `draw` with the number of those that are bound, a buffer at a time.
    pub fn bind<T: bytemuck::Pod>(
        &mut self,
        context: &Context,
        pass: &mut wgpu::RenderPass<'_>,
        instances: &[T],
        mut draw: impl FnMut(&mut wgpu::RenderPass<'_>, u32),
    ) {
        pass.set_pipeline(&self.pipeline);
        for (index, batch) in instances.chunks(Self::BYTES_PER_BUFFER / size_of::<T>()).enumerate() {
            let bytes: &[u8] = bytemuck::cast_slice(batch);
            if self.buffers.get(index).is_none_or(|buffer| buffer.size() < bytes.len() as u64) {
                self.buffers.truncate(index);
                self.buffers.push(buffer(
                    &context.device,
                    bytes.len().next_power_of_two() as u64,
                    wgpu::BufferUsages::VERTEX,
                ));
            }
            context.queue.write_buffer(&self.buffers[index], 0, bytes);
            pass.set_vertex_buffer(0, self.buffers[index].slice(..));
            draw(pass, batch.len() as u32);
        }
    }
}
