//! Signs on buttons. They are drawn as lines, so that they need no font.

use eframe::egui::{self, Role};

use super::style::named;

#[derive(Clone, Copy)]
pub enum Icon {
    Menu,
    Close,
    Left,
    Right,
    Up,
    Down,
    Plus,
    Minus,
    Fit,
    Help,
    Clock,
    Play,
    Pause,
    More,
    Table,
    Lasso,
    Box,
    Export,
}

impl Icon {
    /// The size of its button.
    pub const BUTTON: egui::Vec2 = egui::vec2(28.0, 26.0);

    /// Polylines, in points from the middle.
    fn strokes(self) -> &'static [&'static [[i8; 2]]] {
        match self {
            Self::Menu => &[&[[-6, -4], [6, -4]], &[[-6, 0], [6, 0]], &[[-6, 4], [6, 4]]],
            Self::Close => &[&[[-4, -4], [4, 4]], &[[-4, 4], [4, -4]]],
            Self::Left => &[&[[2, -5], [-3, 0], [2, 5]]],
            Self::Right => &[&[[-2, -5], [3, 0], [-2, 5]]],
            Self::Up => &[&[[-4, 2], [0, -2], [4, 2]]],
            Self::Down => &[&[[-4, -2], [0, 2], [4, -2]]],
            Self::Plus => &[&[[-5, 0], [5, 0]], &[[0, -5], [0, 5]]],
            Self::Minus => &[&[[-5, 0], [5, 0]]],
            Self::Fit => &[
                &[[-6, -2], [-6, -5], [-2, -5]],
                &[[6, -2], [6, -5], [2, -5]],
                &[[-6, 2], [-6, 5], [-2, 5]],
                &[[6, 2], [6, 5], [2, 5]],
            ],
            Self::Clock => &[
                &[
                    [-2, -7],
                    [2, -7],
                    [5, -5],
                    [7, -2],
                    [7, 2],
                    [5, 5],
                    [2, 7],
                    [-2, 7],
                    [-5, 5],
                    [-7, 2],
                    [-7, -2],
                    [-5, -5],
                    [-2, -7],
                ],
                &[[0, -4], [0, 0], [3, 2]],
            ],
            Self::Play => &[&[[-3, 0], [-3, -5], [5, 0], [-3, 5], [-3, 0]]],
            Self::More => &[&[[-5, -1], [-5, 1]], &[[0, -1], [0, 1]], &[[5, -1], [5, 1]]],
            Self::Table => &[
                &[[0, -6], [7, -6], [7, 6], [-7, 6], [-7, -6], [0, -6]],
                &[[-7, -2], [7, -2]],
                &[[-7, 2], [7, 2]],
                &[[-2, -6], [-2, 6]],
            ],
            Self::Lasso => {
                &[&[[-4, 2], [-7, -1], [-6, -4], [-1, -6], [5, -5], [7, -2], [5, 1], [0, 3], [-4, 2], [-5, 4], [-3, 7]]]
            }
            Self::Box => &[&[[0, -5], [7, -5], [7, 5], [-7, 5], [-7, -5], [0, -5]]],
            Self::Export => &[&[[0, -6], [0, 2]], &[[-3, -1], [0, 2], [3, -1]], &[[-6, 2], [-6, 6], [6, 6], [6, 2]]],
            Self::Pause => &[&[[-3, -5], [-3, 5]], &[[3, -5], [3, 5]]],
            Self::Help => {
                &[&[[-3, -3], [-2, -5], [0, -6], [2, -5], [3, -3], [2, -1], [0, 0], [0, 2]], &[[0, 4], [0, 6]]]
            }
        }
    }

    /// A button with this sign, which a tooltip and a screen reader call `name`.
    pub fn button(self, ui: &mut egui::Ui, name: &str) -> egui::Response {
        self.on(egui::Button::new("").frame_when_inactive(false).min_size(Self::BUTTON), ui, name)
    }

    /// As high as a line of text.
    pub fn small_button(self, ui: &mut egui::Ui, name: &str) -> egui::Response {
        self.on(egui::Button::new("").small().frame_when_inactive(false).min_size(egui::vec2(22.0, 18.0)), ui, name)
    }

    /// One that stays down while it `is_on`.
    pub fn toggle(self, ui: &mut egui::Ui, is_on: bool, name: &str) -> egui::Response {
        self.on(egui::Button::selectable(is_on, "").min_size(Self::BUTTON), ui, name)
    }

    fn on(self, button: egui::Button<'_>, ui: &mut egui::Ui, name: &str) -> egui::Response {
        let response = ui.add(button);
        let stroke = egui::Stroke::new(1.5, ui.style().interact(&response).text_color());
        for points in self.strokes() {
            ui.painter().line(
                points.iter().map(|&[x, y]| response.rect.center() + egui::vec2(x.into(), y.into())).collect(),
                stroke,
            );
        }
        named(response, Role::Button, name).on_hover_text(name)
    }
}
