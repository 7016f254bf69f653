//! What the window shows while no map is open.

use eframe::egui;

use super::path_field::PathField;
use super::rows;
use crate::source::Source;
use crate::viewer::action::Action;
use crate::viewer::files::Files;
use crate::viewer::origin::Origin;
use crate::viewer::style;

pub const WIDTH: f32 = 440.0;

#[derive(Default)]
pub struct StartScreen {
    path: PathField,
}

impl StartScreen {
    pub fn show(&mut self, ui: &mut egui::Ui, files: &Files) -> Option<Action> {
        if files.opening().is_some() {
            return None;
        }
        let bounds = ui.max_rect();
        let width = WIDTH.min(bounds.width());
        let rect = egui::Rect::from_min_size(
            egui::pos2(bounds.center().x - width / 2.0, bounds.top() + bounds.height() * 0.16),
            egui::vec2(width, bounds.height() * 0.8),
        );
        ui.scope_builder(egui::UiBuilder::new().max_rect(rect), |ui| {
            ui.label(egui::RichText::new("graphmaps").size(34.0).strong());
            ui.weak(egui::RichText::new("Browse a large graph as you browse a map.").size(15.0));
            ui.add_space(22.0);
            self.choices(ui, files)
        })
        .inner
    }

    /// The ways to open something.
    pub fn choices(&mut self, ui: &mut egui::Ui, files: &Files) -> Option<Action> {
        let mut source = self.path.show(ui, "Open", None).map(Source::named);
        ui.weak(
            "Or drop a file here: DOT, GraphML, GEXF, GML, Pajek, Matrix Market, JSON, CSV, an edge list or a .gmap.",
        );
        ui.add_space(12.0);
        let theme = style::theme(ui.ctx());
        if rows::dotted(ui, theme.outgoing(), "Open the example", "Debian's packages", true).clicked() {
            source = Some(Source::Example);
        }
        if !files.recent().is_empty() {
            ui.add_space(12.0);
            ui.weak("Recent");
        }
        for path in files.recent() {
            let [name, folder] = [Some(path.as_path()), path.parent()]
                .map(|path| path.and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy());
            if rows::dotted(ui, theme.neutral(), &name, &folder, false)
                .on_hover_text(path.display().to_string())
                .clicked()
            {
                source = Some(Source::File(path.clone()));
            }
        }
        Some(Action::Open(Box::new(Origin::new(source?))))
    }
}
