//! The dialogs, of which one at a time covers the map.

use std::path::PathBuf;

use eframe::egui;

use super::path_field::PathField;
use super::rename::RenameForm;
use super::rule_form::RuleForm;
use super::start::{self, StartScreen};
use super::{help, options, view_menu};
use crate::viewer::action::Action;
use crate::viewer::document::{AnalysisEdit, Dock, Document};
use crate::viewer::files::{Files, SaveKind};
use crate::viewer::icons::Icon;
use crate::viewer::origin::Origin;
use graphmaps_map::metric::Metric;

pub enum Dialog {
    Open(StartScreen),
    /// With a path that exists, and awaits the user's consent.
    Save(SaveKind, PathField, Option<PathBuf>),
    Rebuild(Box<Origin>),
    AddView(Dock, [(&'static str, Vec<Metric>); 3]),
    Rename(RenameForm),
    Filter(RuleForm),
    Help,
}

pub enum Outcome {
    StaysOpen,
    Dismissed,
    Done(Action),
}

impl Dialog {
    pub fn open() -> Self {
        Self::Open(StartScreen::default())
    }

    pub fn save(what: SaveKind, document: &Document) -> Self {
        let name = document
            .origin()
            .source
            .path()
            .and_then(|path| path.file_prefix())
            .map_or("graph".into(), |stem| stem.to_string_lossy());
        let path = PathBuf::from(format!(
            "{name}{}.{}",
            if what == SaveKind::Part { "-part" } else { "" },
            what.extensions()[0]
        ));
        Self::Save(what, PathField::new(std::path::absolute(&path).unwrap_or(path).display().to_string()), None)
    }

    pub fn rebuild(document: &Document) -> Self {
        Self::Rebuild(Box::new(Origin {
            build: document.map().stored_options(&document.origin().build),
            rebuilds: true,
            previous: None,
            ..document.origin().clone()
        }))
    }

    /// Nothing unless a region is selected.
    pub fn rename(document: &Document) -> Option<Self> {
        let region = document.selection().region?;
        Some(Self::Rename(RenameForm::new(region, &document.geography()?.region(region).name)))
    }

    /// Nothing until the graph has been read.
    pub fn add_view(document: &Document) -> Option<Self> {
        Some(Self::AddView(Dock::Top, view_menu::metrics(&document.map().loaded_details()?.graph)))
    }

    pub fn show(&mut self, context: &egui::Context, files: &Files, document: Option<&Document>) -> Outcome {
        let title = match self {
            Self::Open(_) => "Open",
            Self::Save(what, ..) => what.title(),
            Self::Rebuild(_) => "Build again",
            Self::AddView(..) => "Add a metric view",
            Self::Rename(_) => "Rename the region",
            Self::Filter(_) => "Hide or keep",
            Self::Help => "Keys and gestures",
        };
        let frame = egui::Frame::window(&context.global_style()).inner_margin(14);
        let modal = egui::Modal::new(egui::Id::unique(title)).frame(frame).show(context, |ui| {
            ui.set_width(if matches!(self, Self::Rebuild(_) | Self::Rename(_)) { 300.0 } else { start::WIDTH });
            let (_, closes) = egui::Sides::new().show(
                ui,
                |ui| ui.heading(title),
                |ui| Icon::Close.button(ui, "Close the dialog").clicked(),
            );
            ui.add_space(6.0);
            (self.content(ui, files, document), closes)
        });
        let is_dismissed = modal.should_close();
        match modal.inner {
            (Some(action), _) => Outcome::Done(action),
            (None, closes) if closes || is_dismissed => Outcome::Dismissed,
            (None, _) => Outcome::StaysOpen,
        }
    }

    fn content(&mut self, ui: &mut egui::Ui, files: &Files, document: Option<&Document>) -> Option<Action> {
        match self {
            Self::Open(start) => start.choices(ui, files),
            Self::Rename(form) => form.show(ui, document?),
            Self::Filter(form) => form.show(ui, document?),
            Self::Help => {
                help::show(ui);
                None
            }
            Self::AddView(dock, metrics) => {
                let metric = view_menu::choose(ui, dock, metrics)?;
                Some(AnalysisEdit::AddView(metric, *dock).into())
            }
            Self::Rebuild(origin) => {
                options::form(ui, &mut origin.read, &mut origin.build, document?);
                ui.add_space(6.0);
                ui.button("Rebuild").clicked().then(|| Action::Open(origin.clone()))
            }
            Self::Save(what, field, existing) => {
                let path = path_to_save(ui, *what, field, existing);
                if let SaveKind::Page { has_attributes } = what {
                    ui.checkbox(has_attributes, "With the nodes' attributes, links and tooltips");
                }
                Some(Action::Save(*what, path?))
            }
        }
    }
}

/// A path that exists waits in `existing` until the user agrees to replace it.
fn path_to_save(
    ui: &mut egui::Ui,
    what: SaveKind,
    field: &mut PathField,
    existing: &mut Option<PathBuf>,
) -> Option<PathBuf> {
    let entered = field.show(ui, "Save", Some(what.extensions()));
    let otherwise =
        if matches!(what, SaveKind::Page { .. }) { " for one file, or name a folder for a large map" } else { "" };
    ui.weak(format!("End the name in .{}{otherwise}", what.extensions().join(" or .")));
    match entered {
        Some(path) if path.exists() => *existing = Some(path),
        Some(path) => return Some(path),
        None => {}
    }
    let existing = existing.as_ref()?;
    ui.colored_label(ui.visuals().warn_fg_color, format!("{} exists.", existing.display()));
    ui.button("Replace it").clicked().then(|| existing.clone())
}
