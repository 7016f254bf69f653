//! The window: a map that fills it, panels that float over the map, and the jobs behind them.

mod action;
mod app;
mod canvas;
mod cards;
mod commands;
mod document;
mod files;
#[cfg(any(test, all(feature = "fuzz", feature = "measure")))]
pub mod fuzz;
mod gestures;
mod graphics;
mod icons;
mod jobs;
mod lasso;
#[cfg(feature = "measure")]
mod measure;
mod origin;
mod panels;
mod style;
#[cfg(test)]
mod tests;
mod trial;
mod window;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

pub use document::Preset;
use eframe::egui;
#[cfg(feature = "measure")]
pub use measure::{measure, measure_filtering, measure_focus, measure_opening, measure_table};
pub use origin::Origin;
pub use trial::try_window;

use crate::render::gpu::offscreen::{DRIVER_ADVICE, WITHOUT_ADAPTER};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::{Error, Result};
use graphmaps_scene::scene::theme::Theme;

/// What to do where no window opens.
pub const DISPLAY_ADVICE: &str = "Set DISPLAY or WAYLAND_DISPLAY; on Debian or Ubuntu, X11 needs \
    `libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1`, and Wayland `libwayland-client0 libxkbcommon0`.";

/// What the command line asks of the window.
#[derive(Default)]
pub struct Launch {
    pub origin: Option<Origin>,
    pub theme: Option<Theme>,
    /// For the map of `origin`.
    pub preset: Option<Preset>,
}

/// Shows the window until it is closed.
pub fn run(launch: Launch) -> Result<()> {
    // A mistyped name is best answered where it was typed.
    for path in launch.origin.iter().flat_map(Origin::sources).filter_map(|source| source.path()) {
        path.metadata().map_err(Error::io(path))?;
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("graphmaps")
        .with_inner_size([1280.0, 800.0])
        .with_min_inner_size([400.0, 300.0])
        .with_icon(eframe::icon_data::from_png_bytes(include_bytes!("../../assets/graphmaps.png")).unwrap_or_default());
    let wgpu_options = graphics::configuration();
    let options = eframe::NativeOptions { viewport, wgpu_options, dithering: false, ..Default::default() };
    let failure = graphics::GraphicsFailure::default();
    let error = Rc::new(Cell::new(None));
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        let context = &creation.egui_ctx;
        let gpu = creation.wgpu_render_state.as_ref();
        if let Some(gpu) = gpu {
            failure.watch(&gpu.device, context);
            // The device could draw no larger window.
            let side = gpu.device.limits().max_texture_dimension_2d as f32 / context.pixels_per_point();
            context.send_viewport_cmd(egui::ViewportCommand::MaxInnerSize(egui::Vec2::splat(side)));
        }
        let app = app::App::new(context, gpu, launch, files::Folders::of_user());
        Ok(Box::new(window::Window { app, failure: failure.clone(), error: error.clone() }))
    });
    failure.take_panics();
    let ended = panic::catch_unwind(AssertUnwindSafe(|| eframe::run_native("graphmaps", options, create)));
    let ended = match (error.take(), ended, failure.cause()) {
        (Some(error), ..) => return Err(error),
        (None, Ok(ended), _) => ended,
        (None, Err(_), Some(cause)) => return Err(Error::Graphics(format!("the graphics adapter failed: {cause}"))),
        (None, Err(panic), None) => panic::resume_unwind(panic),
    };
    ended.map_err(|cause| {
        Error::Graphics(match cause {
            eframe::Error::Wgpu(cause) => {
                format!("no graphics adapter can draw the window ({cause}). {DRIVER_ADVICE} {WITHOUT_ADAPTER}")
            }
            _ => format!(
                "cannot open a window, as there is no display or its libraries are missing. {DISPLAY_ADVICE} \
                 `graphmaps render SOURCE -o view.png` and `graphmaps build` need no display."
            ),
        })
    })
}

fn point(vector: egui::Vec2) -> Point {
    Point::new(vector.x.into(), vector.y.into())
}

/// How far a movement has come after this `share` of its time, if it starts and ends gently.
fn eased(share: f64) -> f64 {
    share * share * (3.0 - 2.0 * share)
}

fn vector(point: Point) -> egui::Vec2 {
    egui::vec2(point.x as f32, point.y as f32)
}
