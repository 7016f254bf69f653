//! The graphics device of the window: what is asked of it, and how its failure is noticed.

use std::sync::{Arc, OnceLock};

use eframe::egui;
use eframe::egui_wgpu::{WgpuConfiguration, WgpuSetup, WgpuSetupCreateNew};

use crate::render::gpu::offscreen::{device_descriptor, instance_descriptor};

const LOST: &str = "the device was lost";

pub fn configuration() -> WgpuConfiguration {
    let mut setup = WgpuSetupCreateNew {
        device_descriptor: Arc::new(device_descriptor),
        ..WgpuSetupCreateNew::without_display_handle()
    };
    setup.instance_descriptor.flags = instance_descriptor().flags;
    WgpuConfiguration { wgpu_setup: WgpuSetup::CreateNew(setup), ..WgpuConfiguration::default() }
}

/// The cause of the device's first failure, once it has one. Nothing can be drawn after that.
#[derive(Clone, Default)]
pub struct GraphicsFailure(Arc<OnceLock<String>>);

impl GraphicsFailure {
    pub fn cause(&self) -> Option<&str> {
        self.0.get().map(String::as_str)
    }

    /// Takes the errors of `device`, on which wgpu would panic.
    pub fn watch(&self, device: &wgpu::Device, context: &egui::Context) {
        let failure = self.clone();
        let context = context.clone();
        let fail = move |cause: &str| {
            failure.set(cause);
            context.request_repaint();
        };
        let on_error = fail.clone();
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| on_error(&error.to_string())));
        device.set_device_lost_callback(move |_, _| fail(LOST));
    }

    /// egui panics if the device is lost in the middle of a frame. That counts as a failure, and prints nothing.
    pub fn take_panics(&self) {
        let failure = self.clone();
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if panic.location().is_some_and(|place| place.file().contains("wgpu-")) {
                let message = panic.payload_as_str().unwrap_or(LOST);
                failure.set(if message.contains("staging buffer") { LOST } else { message });
            } else {
                usual(panic);
            }
        }));
    }

    /// wgpu's messages run over many lines, and end with their point.
    fn set(&self, message: &str) {
        let point = message.lines().map(str::trim).rfind(|line| !line.is_empty());
        _ = self.0.set(point.unwrap_or_default().trim_end_matches('.').to_owned());
    }
}
