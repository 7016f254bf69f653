//! Opening a window for a moment, to see whether that works.

use std::cell::OnceCell;
use std::panic::{self, AssertUnwindSafe};

use eframe::egui;

use super::graphics;

/// The name of the adapter that has drawn it, or what went wrong.
pub fn try_window() -> Result<String, String> {
    let viewport =
        egui::ViewportBuilder::default().with_app_id("graphmaps").with_inner_size([320.0, 80.0]).with_active(false);
    let options = eframe::NativeOptions { viewport, wgpu_options: graphics::configuration(), ..Default::default() };
    let adapter = OnceCell::new();
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        adapter.get_or_init(|| creation.wgpu_render_state.as_ref().map(|gpu| gpu.adapter.get_info().name));
        Ok(Box::new(Trial { frames_left: 3 }))
    });
    // A missing library shows as a panic, whose message is all that the user needs of it.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let ended = panic::catch_unwind(AssertUnwindSafe(|| eframe::run_native("graphmaps doctor", options, create)));
    panic::set_hook(usual_hook);
    match ended {
        Ok(Ok(())) => Ok(adapter.into_inner().flatten().unwrap_or_default()),
        Ok(Err(cause)) => Err(without_source_file(&cause.to_string()).to_owned()),
        Err(panic) => {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(message.unwrap_or("a library has failed").to_owned())
        }
    }
}

/// winit's errors start with the place in its own code.
fn without_source_file(message: &str) -> &str {
    message.rsplit_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(message, |(_, cause)| cause)
}

struct Trial {
    frames_left: u8,
}

impl eframe::App for Trial {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        egui::CentralPanel::default_margins().show(ui, |ui| ui.label("This window closes by itself."));
        self.frames_left = self.frames_left.saturating_sub(1);
        if self.frames_left == 0 {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Close);
        }
        ui.ctx().request_repaint();
    }
}
