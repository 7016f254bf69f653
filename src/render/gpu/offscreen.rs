//! Drawing without a window.

use image::RgbaImage;

use super::Renderer;
use graphmaps_graph::{Error, Result};
use graphmaps_scene::scene::Scene;

/// What to do where there is no adapter.
pub const DRIVER_ADVICE: &str = if cfg!(windows) {
    "Install the driver of the GPU's maker, with Direct3D 12 or Vulkan."
} else if cfg!(target_os = "macos") {
    "Use a Mac with Metal; a virtual machine may lack that."
} else {
    "Install a Vulkan driver. Mesa's also draws without a GPU: `apt install libvulkan1 mesa-vulkan-drivers`, \
     `dnf install vulkan-loader mesa-vulkan-drivers` or `pacman -S vulkan-icd-loader vulkan-swrast`."
};
/// What can be done meanwhile.
pub const WITHOUT_ADAPTER: &str = "`graphmaps render SOURCE -o view.svg` and `graphmaps build` need none.";

/// Asks for what the adapter has: the usual limits would refuse a small one, and hold back a large one.
pub fn device_descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
    wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() }
}

/// Nothing is drawn indirectly, and with the check of such calls NVIDIA's OpenGL driver gives no device at all.
pub fn instance_descriptor() -> wgpu::InstanceDescriptor {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    descriptor.flags.remove(wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL);
    descriptor
}

/// The best there is.
pub fn adapter() -> Option<wgpu::Adapter> {
    pollster::block_on(wgpu::Instance::new(instance_descriptor()).request_adapter(&Default::default())).ok()
}

pub fn renderer() -> Result<Renderer> {
    let failed = |what: String| Error::Graphics(format!("{what}. {DRIVER_ADVICE} {WITHOUT_ADAPTER}"));
    let adapter = adapter().ok_or_else(|| failed("no graphics adapter was found".into()))?;
    renderer_on(&adapter).map_err(|cause| failed(cause.to_string()))
}

pub fn renderer_on(adapter: &wgpu::Adapter) -> Result<Renderer, wgpu::RequestDeviceError> {
    let (device, queue) = pollster::block_on(adapter.request_device(&device_descriptor(adapter)))?;
    // wgpu would panic. What the set-up fails to make is missing when a picture is drawn, which reports it.
    device.on_uncaptured_error(std::sync::Arc::new(drop));
    Ok(Renderer::new(&device, &queue))
}

pub fn rasterize(scene: &Scene, pixel_ratio: f64) -> Result<RgbaImage> {
    renderer()?.picture(scene, pixel_ratio)
}

impl Renderer {
    /// Draws `scene`, and copies it from the device.
    pub fn picture(&mut self, scene: &Scene, pixel_ratio: f64) -> Result<RgbaImage> {
        let [width, height] = (scene.size * pixel_ratio).array().map(|side| (side.round() as u32).max(1));
        if width.max(height) > self.largest_side() {
            let most = self.largest_side();
            return Err(Error::Graphics(format!(
                "{width}x{height} is too large: the graphics adapter draws up to {most} pixels a side; an .svg has no limit"
            )));
        }
        let device = self.context.device.clone();
        let filters = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal, wgpu::ErrorFilter::OutOfMemory];
        let scopes = filters.map(|filter| device.push_error_scope(filter));
        let texture = self.draw(scene, pixel_ratio).clone();
        let picture = self.copy(&texture);
        let errors: Vec<_> = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
        errors.first().map_or(picture, |error| Err(error.to_string())).map_err(|cause| {
            Error::Graphics(format!("the graphics adapter failed to draw {width}x{height} pixels: {cause}"))
        })
    }

    /// Draws `scene` as for a frame, and waits until the device has done that.
    pub fn draw_and_wait(&mut self, scene: &Scene) -> Result<()> {
        self.draw(scene, 1.0);
        let done = self.context.device.poll(wgpu::PollType::wait_indefinitely());
        done.map(drop).map_err(|cause| Error::Graphics(format!("the graphics adapter failed: {cause}")))
    }

    fn copy(&self, texture: &wgpu::Texture) -> Result<RgbaImage, String> {
        /// Rows copied at a time, which keeps the buffer within any device's limit.
        const BAND: u32 = 512;
        let device = &self.context.device;
        let queue = &self.context.queue;
        let (width, height) = (texture.width(), texture.height());
        let row_bytes = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(row_bytes * BAND),
            usage,
            mapped_at_creation: false,
        });
        let mut picture = RgbaImage::new(width, height);
        for (band, y) in picture.chunks_mut((4 * width * BAND) as usize).zip((0..).step_by(BAND as usize)) {
            let mut encoder = device.create_command_encoder(&Default::default());
            encoder.copy_texture_to_buffer(
                wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x: 0, y, z: 0 }, ..texture.as_image_copy() },
                wgpu::TexelCopyBufferInfo {
                    buffer: &buffer,
                    layout: wgpu::TexelCopyBufferLayout {
                        offset: 0,
                        bytes_per_row: Some(row_bytes),
                        rows_per_image: None,
                    },
                },
                wgpu::Extent3d { width, height: BAND.min(height - y), depth_or_array_layers: 1 },
            );
            queue.submit([encoder.finish()]);
            buffer.map_async(wgpu::MapMode::Read, .., |_| {});
            device.poll(wgpu::PollType::wait_indefinitely()).map_err(|cause| cause.to_string())?;
            let rows = buffer.get_mapped_range(..).map_err(|cause| cause.to_string())?;
            for (into, row) in band.chunks_mut(4 * width as usize).zip(rows.chunks(row_bytes as usize)) {
                into.copy_from_slice(&row[..into.len()]);
            }
            drop(rows);
            buffer.unmap();
        }
        Ok(picture)
    }
}
