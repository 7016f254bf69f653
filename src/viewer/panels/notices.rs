//! Errors, which stay until they are closed, and remarks, which go by themselves.

use std::time::Duration;

use eframe::egui;

use crate::viewer::cards;
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::Error;

const MOST: usize = 4;
/// A remark stays long enough to be noticed and then read, at so many letters a second.
const SECONDS_TO_NOTICE: f64 = 2.0;
const READ_PER_SECOND: f64 = 14.0;

pub struct Notice {
    pub text: String,
    pub is_error: bool,
    /// When it goes, by egui's clock, once it has been shown.
    until: Option<f64>,
}

#[derive(Default)]
pub struct Notices(pub Vec<Notice>);

impl Notices {
    pub fn inform(&mut self, text: String) {
        self.add(text, false);
    }

    pub fn report(&mut self, error: &Error) {
        if !matches!(error, Error::Cancelled) {
            self.add(error.to_string(), true);
        }
    }

    /// For a new map, which earlier notices do not concern.
    pub fn replace_with(&mut self, notes: Vec<String>) {
        self.0.clear();
        for note in notes.into_iter().rev() {
            self.inform(note);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|notice| notice.is_error)
    }

    pub fn dismiss_errors(&mut self) {
        self.0.retain(|notice| !notice.is_error);
    }

    fn add(&mut self, text: String, is_error: bool) {
        self.0.retain(|notice| notice.text != text);
        self.0.insert(0, Notice { text, is_error, until: None });
    }

    /// They appear at the bottom right of `map`.
    pub fn show(&mut self, context: &egui::Context, map: egui::Rect) {
        let now = context.input(|input| input.time);
        self.0.retain(|notice| notice.until.is_none_or(|until| now < until));
        if self.0.is_empty() {
            return;
        }
        let mut closed = None;
        cards::show(context, "notices", map, egui::Align2::RIGHT_BOTTOM, |ui| {
            ui.set_max_width((map.width() - 40.0).clamp(120.0, 520.0));
            for (index, notice) in self.0.iter_mut().enumerate().take(MOST) {
                if !notice.is_error {
                    let until = *notice
                        .until
                        .get_or_insert(now + SECONDS_TO_NOTICE + notice.text.len() as f64 / READ_PER_SECOND);
                    context.request_repaint_after(Duration::from_secs_f64((until - now).max(0.0)));
                }
                ui.horizontal_top(|ui| {
                    if Icon::Close.button(ui, "Close the message").clicked() {
                        closed = Some(index);
                    }
                    ui.vertical(|ui| text(ui, notice));
                });
            }
        });
        if let Some(index) = closed {
            self.0.remove(index);
        }
    }
}

fn text(ui: &mut egui::Ui, notice: &Notice) {
    // The lines after the first show a spot in a file, with a caret under it.
    let (message, spot) = notice.text.split_once('\n').unwrap_or((&notice.text, ""));
    let color = if notice.is_error { ui.visuals().error_fg_color } else { ui.visuals().text_color() };
    ui.add_space(3.0);
    ui.add(
        egui::Label::new(egui::RichText::new(style::clipped(&style::with_quotes(message), 2000)).color(color))
            .wrap()
            .selectable(true),
    );
    if !spot.is_empty() {
        ui.add(egui::Label::new(egui::RichText::new(spot).monospace()).extend());
    }
}
