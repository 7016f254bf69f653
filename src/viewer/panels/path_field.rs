//! A path that is typed or picked. Typing works everywhere; the system's dialog needs a desktop portal.

use std::path::PathBuf;

use eframe::egui;

use crate::viewer::jobs::Job;

#[derive(Default)]
pub struct PathField {
    pub text: String,
    picking: Option<Job<Option<PathBuf>>>,
    was_not_picked: bool,
}

impl PathField {
    pub fn new(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// Returns the path once it is confirmed by Enter or by the button `action`, or picked. To save, give the
    /// `extensions`.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        action: &str,
        extensions: Option<&'static [&'static str]>,
    ) -> Option<PathBuf> {
        let mut is_confirmed = false;
        ui.horizontal(|ui| {
            let edit = egui::TextEdit::singleline(&mut self.text)
                .hint_text("Type a path")
                .desired_width(ui.available_width() - 140.0);
            let response = ui.add(edit.margin(egui::vec2(6.0, 3.0)));
            ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Path"));
            is_confirmed = response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) {
                response.request_focus();
            }
            is_confirmed |= ui.button(action).clicked();
            if ui.add_enabled(self.picking.is_none(), egui::Button::new("Browse…")).clicked() {
                let name = self.path().file_name().unwrap_or_default().to_string_lossy().into_owned();
                // Inside a frame, the dialog would freeze the window.
                self.picking = Some(Job::spawn(ui.ctx(), move |_| {
                    let dialog = rfd::AsyncFileDialog::new();
                    let picked = match extensions {
                        Some(extensions) => pollster::block_on(
                            dialog.add_filter(extensions.join(", "), extensions).set_file_name(name).save_file(),
                        ),
                        None => pollster::block_on(dialog.pick_file()),
                    };
                    Ok(picked.map(|file| file.path().to_owned()))
                }));
            }
        });
        if let Some(picked) = Job::finish(&mut self.picking).map(|picked| picked.ok().flatten()) {
            self.was_not_picked = picked.is_none();
            return picked.inspect(|path| self.text = path.display().to_string());
        }
        if self.was_not_picked {
            ui.weak("No file was chosen. If no dialog appeared, type the path.");
        }
        (is_confirmed && !self.text.trim().is_empty()).then(|| self.path())
    }

    /// The text as a shell would take it, with `~` and without quotes.
    pub fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']).trim_start_matches("file://");
        text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest))).unwrap_or_else(|| text.into())
    }
}
