//! The app in a real window, and what has to happen when that ends, for whatever reason.

use std::cell::Cell;
use std::rc::Rc;

use eframe::egui;

use super::app::App;
use super::graphics::GraphicsFailure;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Result};

pub struct Window {
    pub app: App,
    pub failure: GraphicsFailure,
    /// Gets what went wrong, since eframe drops the window and returns nothing of it.
    pub error: Rc<Cell<Option<Error>>>,
}

impl Window {
    fn end(&mut self) -> Result<()> {
        let saved = self.app.files.finish_saving();
        let Some(cause) = self.failure.cause() else { return saved };
        let rescue = match self.app.document.as_ref().map(|document| self.app.files.rescue(document)) {
            Some(Ok(path)) => format!(" Your analysis is saved; to go on, open {}", printable(path)),
            Some(Err(error)) => format!(" Your analysis could not be saved: {error}"),
            None => String::new(),
        };
        let unsaved = saved.err().map(|error| format!("\n{error}")).unwrap_or_default();
        Err(Error::Graphics(format!("the graphics adapter failed: {cause}.{rescue}{unsaved}")))
    }
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        if self.failure.cause().is_some() {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Close);
        } else {
            self.app.frame(ui);
        }
    }
}

/// This also runs when a panic of the graphics libraries unwinds.
impl Drop for Window {
    fn drop(&mut self) {
        let error = self.end().err();
        self.error.set(error);
    }
}
