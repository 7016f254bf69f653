//! The dialogs, of which one at a time covers the map.

use std::path::PathBuf;

use eframe::egui;

use super::path_field::PathField;
use super::start::{self, Start};
use super::{help, options, view_menu};
use crate::BuildOptions;
use crate::scene::metrics::Metric;
use crate::viewer::analysis::Side;
use crate::viewer::document::Document;
use crate::viewer::files::{Files, Origin, Saved};
use crate::viewer::icons::Icon;

pub enum Dialog {
    Open(Start),
    /// With a path that exists, and awaits the user's consent.
    Save(Saved, PathField, Option<PathBuf>),
    Rebuild(BuildOptions),
    AddView(Side, [(&'static str, Vec<Metric>); 3]),
    Help,
}

impl Dialog {
    pub fn open() -> Self {
        Self::Open(Start::default())
    }

    pub fn save(what: Saved, document: &Document) -> Self {
        let name = document
            .origin
            .source
            .path()
            .and_then(|path| path.file_prefix())
            .map_or("graph".into(), |stem| stem.to_string_lossy());
        let path =
            PathBuf::from(format!("{name}{}.{}", if what == Saved::Part { "-part" } else { "" }, what.extensions()[0]));
        Self::Save(what, PathField::new(std::path::absolute(&path).unwrap_or(path).display().to_string()), None)
    }

    pub fn rebuild(document: &Document) -> Self {
        Self::Rebuild(options::of(document))
    }

    /// Nothing until the graph has been read.
    pub fn add_view(document: &Document) -> Option<Self> {
        Some(Self::AddView(Side::Top, view_menu::metrics(&document.map.loaded_details()?.graph)))
    }

    /// Returns whether the dialog stays open.
    pub fn show(&mut self, context: &egui::Context, files: &mut Files, document: Option<&mut Document>) -> bool {
        let title = match self {
            Self::Open(_) => "Open",
            Self::Save(what, ..) => what.title(),
            Self::Rebuild(_) => "Build again",
            Self::AddView(..) => "Add a metric view",
            Self::Help => "Keys and gestures",
        };
        let frame = egui::Frame::window(&context.global_style()).inner_margin(14);
        let modal = egui::Modal::new(egui::Id::unique(title)).frame(frame).show(context, |ui| {
            ui.set_width(if matches!(self, Self::Rebuild(_)) { 300.0 } else { start::WIDTH });
            let (_, closes) = egui::Sides::new().show(
                ui,
                |ui| ui.heading(title),
                |ui| Icon::Close.button(ui, "Close the dialog").clicked(),
            );
            ui.add_space(6.0);
            self.content(ui, files, document) || closes
        });
        !modal.inner && !modal.should_close()
    }

    /// Returns whether the dialog's work is done.
    fn content(&mut self, ui: &mut egui::Ui, files: &mut Files, document: Option<&mut Document>) -> bool {
        match (self, document) {
            (Self::Open(start), _) => start.choices(ui, files),
            (Self::Help, _) => {
                help::show(ui);
                false
            }
            (_, None) => true,
            (Self::AddView(side, metrics), Some(document)) => {
                view_menu::choose(ui, side, metrics).map(|view| document.analysis.views.insert(0, view)).is_some()
            }
            (Self::Rebuild(build), Some(document)) => {
                options::form(ui, build, document);
                ui.add_space(6.0);
                let origin = || Origin { build: build.clone(), rebuilds: true, ..document.origin.clone() };
                ui.button("Rebuild").clicked().then(|| files.open(ui.ctx(), origin())).is_some()
            }
            (Self::Save(what, field, existing), Some(document)) => {
                let mut path = field.show(ui, "Save", Some(what.extensions()));
                ui.weak(format!("End the name in .{}", what.extensions().join(" or .")));
                *existing = path.take_if(|path| path.exists()).or(existing.take());
                if let Some(existing) = existing {
                    ui.colored_label(ui.visuals().warn_fg_color, format!("{} exists.", existing.display()));
                    path = path.or(ui.button("Replace it").clicked().then(|| existing.clone()));
                }
                path.map(|path| files.save(ui.ctx(), *what, path, document)).is_some()
            }
        }
    }
}
