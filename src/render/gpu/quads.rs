//! The one way in which anything is drawn.

use std::ops::Range;

use super::context::{Context, FORMAT, buffer, with_prelude};

/// A pipeline that draws a quad for each instance, with the buffers of its instances.
///
/// Each instance is stored once for each corner. The device's own instancing is slow for so few vertices,
/// above all in software. A shader finds its corner in the lowest two bits of the vertex's index.
pub struct Quads {
    pipeline: wgpu::RenderPipeline,
    /// Several, since a device limits the size of each.
    buffers: Vec<wgpu::Buffer>,
    /// Two triangles for each quad.
    indices: Option<wgpu::Buffer>,
}

/// What a pipeline draws with.
pub struct Program<'a> {
    pub source: &'a str,
    /// The name of the fragment function.
    pub fragment: &'a str,
    pub attributes: &'a [wgpu::VertexAttribute],
    /// A second bind group.
    pub extra: Option<&'a wgpu::BindGroupLayout>,
    /// Without blending, which saves reading what lies under a quad.
    pub is_opaque: bool,
}

const CORNERS: usize = 4;
const TRIANGLES: [u32; 6] = [0, 1, 2, 2, 1, 3];

impl Quads {
    const BYTES_PER_BUFFER: usize = 64 << 20;

    pub fn new(context: &Context, program: &Program<'_>) -> Self {
        let &Program { source, fragment, attributes, extra, is_opaque } = program;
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
                    step_mode: wgpu::VertexStepMode::Vertex,
                    attributes,
                })],
                compilation_options: Default::default(),
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                targets: &[Some(wgpu::ColorTargetState {
                    blend: (!is_opaque).then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                    ..FORMAT.into()
                })],
                compilation_options: Default::default(),
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        Self { pipeline, buffers: Vec::new(), indices: None }
    }

    /// Uploads `instances`, and calls `draw` with the number of those that are bound, a buffer at a time.
    pub fn bind<T: bytemuck::Pod>(
        &mut self,
        context: &Context,
        pass: &mut wgpu::RenderPass<'_>,
        instances: &[T],
        mut draw: impl FnMut(&mut wgpu::RenderPass<'_>, u32),
    ) {
        let most = Self::BYTES_PER_BUFFER / (CORNERS * size_of::<T>());
        pass.set_pipeline(&self.pipeline);
        pass.set_index_buffer(self.indices(context, instances.len().min(most)).slice(..), wgpu::IndexFormat::Uint32);
        for (index, batch) in instances.chunks(most).enumerate() {
            let corners: Vec<[T; CORNERS]> = batch.iter().map(|&instance| [instance; CORNERS]).collect();
            let bytes: &[u8] = bytemuck::cast_slice(&corners);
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

    /// Draws these of the instances that are bound.
    pub fn draw(pass: &mut wgpu::RenderPass<'_>, instances: Range<u32>) {
        let per_quad = TRIANGLES.len() as u32;
        pass.draw_indexed(instances.start * per_quad..instances.end * per_quad, 0, 0..1);
    }

    /// For at least so many `quads`.
    fn indices(&mut self, context: &Context, quads: usize) -> &wgpu::Buffer {
        self.indices.take_if(|known| (known.size() as usize) < quads * size_of_val(&TRIANGLES));
        self.indices.get_or_insert_with(|| {
            let of_quad = |quad: usize| TRIANGLES.map(|corner| (CORNERS * quad) as u32 + corner);
            let indices: Vec<[u32; 6]> = (0..quads.next_power_of_two()).map(of_quad).collect();
            let filled = buffer(&context.device, size_of_val(&indices[..]) as u64, wgpu::BufferUsages::INDEX);
            context.queue.write_buffer(&filled, 0, bytemuck::cast_slice(&indices));
            filled
        })
    }
}
