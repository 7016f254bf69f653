//! The look of the panels, and the few widgets that they share.

use std::sync::Arc;

use eframe::egui::{self, Color32, CornerRadius, Role, Stroke, WidgetInfo};

use graphmaps_graph::graph::Rgb;
use graphmaps_scene::scene::theme::Theme;

/// Between a panel and the border of the map.
pub const INSET: f32 = 10.0;

pub fn install(context: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    fonts.font_data.insert("Noto Sans".into(), Arc::new(egui::FontData::from_static(notosans::REGULAR_TTF)));
    let family = fonts.families.entry(egui::FontFamily::Proportional).or_default();
    family.insert(0, "Noto Sans".into());
    // Of the bundled fonts, only this has arrows.
    family.push("Hack".into());
    context.set_fonts(fonts);
    context.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    for (kind, theme, card) in
        [(egui::Theme::Light, Theme::Light, 0xffffff), (egui::Theme::Dark, Theme::Dark, 0x222832)]
    {
        let shade = |share: f32| color(Rgb::hex(card).mix(theme.text(), share));
        context.style_mut_of(kind, |style| {
            style.spacing.item_spacing = egui::vec2(6.0, 5.0);
            style.spacing.button_padding = egui::vec2(7.0, 3.0);
            style.interaction.selectable_labels = false;
            let visuals = &mut style.visuals;
            (visuals.window_fill, visuals.panel_fill) = (shade(0.0), color(theme.background()));
            visuals.window_stroke = Stroke::new(1.0, shade(0.12));
            (visuals.window_corner_radius, visuals.menu_corner_radius) = (CornerRadius::same(8), CornerRadius::same(8));
            visuals.window_shadow =
                egui::Shadow { offset: [0, 2], blur: 8, spread: 0, color: Color32::from_black_alpha(36) };
            visuals.popup_shadow = visuals.window_shadow;
            visuals.weak_text_color = Some(shade(0.64));
            visuals.text_edit_bg_color = Some(shade(0.05));
            visuals.selection.bg_fill = color(Rgb::hex(card).mix(theme.incoming(), 0.25));
            visuals.selection.stroke.color = shade(1.0);
            // A blinking cursor would redraw the idle window.
            visuals.text_cursor.blink = false;
            visuals.widgets.noninteractive.bg_stroke.color = shade(0.1);
            let widgets = &mut visuals.widgets;
            for (state, fill) in [
                (&mut widgets.noninteractive, 0.0),
                (&mut widgets.inactive, 0.07),
                (&mut widgets.hovered, 0.14),
                (&mut widgets.active, 0.2),
            ] {
                (state.fg_stroke.color, state.weak_bg_fill, state.corner_radius) =
                    (shade(0.95), shade(fill), CornerRadius::same(5));
            }
        });
    }
}

pub fn theme(context: &egui::Context) -> Theme {
    if context.theme() == egui::Theme::Dark { Theme::Dark } else { Theme::Light }
}

pub fn set_theme(context: &egui::Context, theme: Theme) {
    context.set_theme(if theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
}

pub fn color(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// Gives a control that has no text of its own the `name` that a screen reader says.
pub fn named(response: egui::Response, kind: Role, name: &str) -> egui::Response {
    response.widget_info(|| WidgetInfo::labeled(kind, response.enabled(), name));
    response
}

/// The height of a line in a list.
pub const ROW: f32 = 22.0;

/// The start of `text`, without line breaks.
pub fn one_line(text: &str) -> String {
    clipped(text, 160).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// `text`, cut to `most` bytes so that laying it out cannot hold up a frame.
pub fn clipped(text: &str, most: usize) -> String {
    if text.len() <= most { text.to_owned() } else { format!("{}…", &text[..text.floor_char_boundary(most)]) }
}

/// Messages quote with backticks, which the font sets as accents on the next letter.
pub fn with_quotes(message: &str) -> String {
    let mut quotes = ['“', '”'].into_iter().cycle();
    message
        .chars()
        .map(|character| if character == '`' { quotes.next().unwrap_or(character) } else { character })
        .collect()
}
