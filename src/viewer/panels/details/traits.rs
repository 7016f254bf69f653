//! What sets the selected nodes apart from the rest of the graph.

use eframe::egui::{self, RichText};

use crate::viewer::style;
use graphmaps_graph::traits::Trait;
use graphmaps_graph::wording::percent;

/// Any more are folded away, so that the lists below stay in view.
const AT_ONCE: usize = 5;
/// Of each of the two columns of shares.
const SHARE_WIDTH: f32 = 52.0;

pub fn show(ui: &mut egui::Ui, traits: &[Trait]) {
    ui.separator();
    if traits.is_empty() {
        ui.weak("No word, value or date sets it apart.");
        return;
    }
    row(ui, RichText::new("Traits").strong(), ["inside", "outside"].map(|heading| RichText::new(heading).weak()));
    let list = |ui: &mut egui::Ui, traits: &[Trait]| {
        for found in traits {
            let shares = [RichText::new(percent(found.inside)), RichText::new(percent(found.outside)).weak()];
            row(ui, style::one_line(&found.text()).into(), shares);
        }
    };
    let (first, rest) = traits.split_at(traits.len().min(AT_ONCE));
    list(ui, first);
    if !rest.is_empty() {
        egui::CollapsingHeader::new(RichText::new(format!("{} more", rest.len())).weak())
            .id_salt("traits")
            .show_unindented(ui, |ui| list(ui, rest));
    }
}

fn row(ui: &mut egui::Ui, text: RichText, [inside, outside]: [RichText; 2]) {
    let height = ui.text_style_height(&egui::TextStyle::Body);
    let from_the_right = egui::Layout::right_to_left(egui::Align::Center);
    ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), height), from_the_right, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for share in [outside, inside] {
            let width = ui.label(share).rect.width();
            ui.add_space((SHARE_WIDTH - width).max(0.0));
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.add(egui::Label::new(text).truncate());
        });
    });
}
