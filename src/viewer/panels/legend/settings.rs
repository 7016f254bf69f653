//! The range and the palette of a column that the legend explains.

use eframe::egui::{self, Role};

use super::keys;
use crate::viewer::document::{Appearance, Document};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::calendar::{DAY, Unit};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::graph::typed::Date;
use graphmaps_graph::names::Named;
use graphmaps_map::map::styled::{Meaning, Scheme};
use graphmaps_map::style::ScaleOptions;
use graphmaps_scene::scene::legend::{Channel, Section};
use graphmaps_scene::scene::schemes;

/// In points.
const WIDTH: f32 = 230.0;
const SAMPLE: egui::Vec2 = egui::vec2(84.0, 12.0);
/// A drag across so many points moves an end by the whole range.
const POINTS_PER_RANGE: f64 = 200.0;

/// The button that opens them.
pub fn button(ui: &mut egui::Ui, section: &Section, document: &Document, appearance: &mut Appearance) {
    let response = Icon::More.small_button(ui, &format!("Settings of {}", style::one_line(&section.title)));
    let popup = egui::Popup::from_toggle_button_response(&response)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| {
        ui.set_width(WIDTH);
        if let Some(scale) = appearance.scale_mut(section.channel) {
            form(ui, section.channel, document, scale);
        }
        if ui.button("Remove from the map").clicked() {
            *appearance = appearance.clone().with_field(section.channel, None, document.map());
            ui.close();
        }
    });
}

fn form(ui: &mut egui::Ui, channel: Channel, document: &Document, scale: &mut ScaleOptions) {
    let styled = document.map().styled();
    let (classes, sizes) = match channel {
        Channel::NodeColor => (document.stage().palette().classes(), None),
        Channel::EdgeColor => (styled.edge_colors.as_ref(), None),
        Channel::NodeSize => (None, styled.sizes.as_ref()),
        _ => (None, styled.edge_widths.as_ref()),
    };
    let shown = match classes.map(|classes| &classes.meaning) {
        Some(&Meaning::Scale { range, are_dates, .. }) => Some((range, are_dates)),
        _ => sizes.map(|sizes| (sizes.range, sizes.are_dates)),
    };
    if let Some((range, are_dates)) = shown {
        choose_range(ui, range, are_dates, scale);
    }
    if classes.is_some() {
        choose_palette(ui, shown.is_some(), scale);
    }
    ui.separator();
}

fn choose_range(ui: &mut egui::Ui, shown: [f64; 2], are_dates: bool, scale: &mut ScaleOptions) {
    let before = scale.range.unwrap_or(shown);
    let mut range = before;
    let speed = ((shown[1] - shown[0]) / POINTS_PER_RANGE).max(if are_dates { DAY as f64 } else { 1e-9 });
    ui.horizontal(|ui| {
        for (end, name) in range.iter_mut().zip(["From", "to"]) {
            let label = ui.weak(name);
            let mut field = egui::DragValue::new(end).speed(speed).update_while_editing(false);
            if are_dates {
                field = field.custom_formatter(|time, _| Unit::Day.text(time as i64));
                field = field.custom_parser(|text| Some(Date::parse(text.trim())?.start as f64));
            }
            ui.add(field).labelled_by(label.id);
        }
    });
    if range != before && range[0] < range[1] && range.iter().all(|end| end.is_finite()) {
        scale.range = Some(range);
    }
    if scale.range.is_some() && ui.small_button("Fit the range to the values").clicked() {
        scale.range = None;
    }
}

fn choose_palette(ui: &mut egui::Ui, is_scale: bool, scale: &mut ScaleOptions) {
    const STEPS: u8 = 24;
    let theme = style::theme(ui.ctx());
    ui.spacing_mut().item_spacing.y = 1.0;
    for scheme in
        Scheme::all().filter(|scheme| if is_scale { scheme.is_for_scales() } else { scheme.categories().is_some() })
    {
        let room = egui::AtomExt::atom_size(egui::Atom::default(), SAMPLE);
        let button = egui::Button::selectable(scale.scheme == scheme, (room, scheme.name(), egui::Atom::grow()));
        let response = style::named(ui.add(button.min_size(egui::vec2(WIDTH, 0.0))), Role::Button, scheme.name());
        let mut colors: Vec<Rgb> = match is_scale {
            true => (0..STEPS)
                .map(|step| schemes::on_scale(scheme, f64::from(step) / f64::from(STEPS - 1), theme))
                .collect(),
            false => (0..).map_while(|index| schemes::of_category(scheme, index, theme)).collect(),
        };
        if is_scale && scale.is_reversed {
            colors.reverse();
        }
        let middle = response.rect.left_center() + egui::vec2(ui.spacing().button_padding.x + SAMPLE.x / 2.0, 0.0);
        keys::ramp(ui, egui::Rect::from_center_size(middle, SAMPLE), &colors);
        if response.clicked() {
            scale.scheme = scheme;
        }
    }
    if is_scale {
        ui.checkbox(&mut scale.is_reversed, "The other way round");
    }
}
