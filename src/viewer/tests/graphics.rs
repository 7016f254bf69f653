//! These need a graphics adapter, and fail without one.

use std::cell::Cell;
use std::rc::Rc;

use super::*;
use crate::render::gpu::offscreen::device_descriptor;
use crate::viewer::graphics::GraphicsFailure;
use crate::viewer::window::Window;

fn device() -> (wgpu::Adapter, wgpu::Device, wgpu::Queue) {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&device_descriptor(&adapter))).unwrap();
    (adapter, device, queue)
}

fn lose(device: &wgpu::Device) {
    device.destroy();
    _ = device.poll(wgpu::PollType::wait_indefinitely());
}

fn overtax(device: &wgpu::Device) {
    let size = device.limits().max_buffer_size + 4;
    let usage = wgpu::BufferUsages::VERTEX;
    _ = device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
}

#[test]
fn the_device_has_the_limits_of_its_adapter() {
    let (adapter, device, _) = device();
    assert_eq!(device.limits().max_texture_dimension_2d, adapter.limits().max_texture_dimension_2d);
}

#[test]
fn when_the_device_fails_the_analysis_is_saved() {
    let piped = Source::Bytes("standard input".into(), SMALL.as_bytes().into());
    for (mut viewer, fail, cause) in [
        (Viewer::of(SMALL), lose as fn(&wgpu::Device), "the device was lost"),
        (Viewer::launch(tempfile::tempdir().unwrap(), Some(piped)), overtax, "maximum buffer size"),
    ] {
        viewer.click_node("net");
        let (_, device, _queue) = device();
        let failure = GraphicsFailure::default();
        let error = Rc::new(Cell::new(None));
        failure.watch(&device, &viewer.ui.ctx);
        fail(&device);
        drop(Window { app: viewer.ui.into_state(), failure, error: error.clone() });

        let message = error.take().unwrap().to_string();
        assert!(message.contains(cause) && message.lines().count() == 1, "{message}");
        let saved = message.split_once("to go on, open ").unwrap().1;
        assert_eq!(Viewer::launch(viewer.folder, Some(Source::File(saved.into()))).selected(), ["net"]);
    }
}
