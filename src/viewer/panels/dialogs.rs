//! The dialogs, of which one at a time covers the map.

use eframe::egui;

use super::rename::RenameForm;
use super::rule_form::RuleForm;
use super::save_form::SaveForm;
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
    Save(SaveForm),
    Rebuild(Box<Origin>),
    AddView(Dock, [(&'static str, Vec<Metric>); 3]),
    Rename(RenameForm),
    Filter(RuleForm),
    Help,
}

pub enum Outcome {
    StaysOpen,
    Dismissed,
    Done(Vec<Action>),
}

impl Dialog {
    pub fn open() -> Self {
        Self::Open(StartScreen::default())
    }

    pub fn save(what: SaveKind, document: &Document) -> Self {
        Self::Save(SaveForm::new(what, document))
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
            Self::Save(form) => form.title(),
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
            (actions, _) if !actions.is_empty() => Outcome::Done(actions),
            (_, closes) if closes || is_dismissed => Outcome::Dismissed,
            _ => Outcome::StaysOpen,
        }
    }

    fn content(&mut self, ui: &mut egui::Ui, files: &Files, document: Option<&Document>) -> Vec<Action> {
        Vec::from_iter(match (self, document) {
            (Self::Open(start), _) => start.choices(ui, files),
            (Self::Help, _) => {
                help::show(ui);
                None
            }
            (Self::AddView(dock, metrics), _) => {
                view_menu::choose(ui, dock, metrics).map(|metric| AnalysisEdit::AddView(metric, *dock).into())
            }
            (_, None) => None,
            (Self::Rename(form), Some(document)) => form.show(ui, document),
            (Self::Filter(form), Some(document)) => form.show(ui, document),
            (Self::Save(form), Some(document)) => return form.show(ui, document),
            (Self::Rebuild(origin), Some(document)) => {
                options::form(ui, &mut origin.read, &mut origin.build, document);
                ui.add_space(6.0);
                ui.button("Rebuild").clicked().then(|| Action::Open(origin.clone()))
            }
        })
    }
}
