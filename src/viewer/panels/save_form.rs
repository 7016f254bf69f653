//! The form for saving or exporting, with a tab for each thing that can be.

use std::path::{Path, PathBuf};

use eframe::egui;

use super::path_field::PathField;
use crate::viewer::action::Action;
use crate::viewer::document::{Appearance, Document, Edit};
use crate::viewer::files::SaveKind;
use graphmaps_graph::output;
use graphmaps_graph::wording::counted;
use graphmaps_scene::scene::margins::Caption;

pub struct SaveForm {
    kind: SaveKind,
    field: PathField,
    /// A path that exists, and awaits the user's consent.
    existing: Option<PathBuf>,
    caption: Caption,
}

/// Such as `deps-part.json`. A table must not be offered the name of the one that was read.
fn usual_name(kind: SaveKind, document: &Document) -> String {
    let stem = document
        .origin()
        .source
        .path()
        .and_then(Path::file_prefix)
        .map_or("graph".into(), |stem| stem.to_string_lossy());
    let what = match kind {
        SaveKind::Diagram => "-diagram".to_owned(),
        SaveKind::Part => "-part".to_owned(),
        SaveKind::Table => format!("-{}s", document.table().settings().kind.noun()),
        _ => String::new(),
    };
    format!("{stem}{what}.{}", kind.extensions()[0])
}

impl SaveForm {
    pub fn new(kind: SaveKind, document: &Document) -> Self {
        let path = PathBuf::from(usual_name(kind, document));
        let field = PathField::new(std::path::absolute(&path).unwrap_or(path).display().to_string());
        Self { kind, field, existing: None, caption: document.appearance().caption.clone() }
    }

    fn is_export(&self) -> bool {
        !SaveKind::SAVED.contains(&self.kind)
    }

    pub fn title(&self) -> &'static str {
        if self.is_export() { "Export" } else { "Save" }
    }

    /// Nothing until a path is confirmed.
    pub fn show(&mut self, ui: &mut egui::Ui, document: &Document) -> Vec<Action> {
        ui.horizontal(|ui| {
            for &kind in if self.is_export() { SaveKind::EXPORTED } else { SaveKind::SAVED } {
                if ui.selectable_label(kind.name() == self.kind.name(), kind.name()).clicked() {
                    self.kind = kind;
                    self.set_path(|path| path.with_file_name(usual_name(kind, document)));
                }
            }
        });
        ui.weak(self.explanation(document));
        ui.add_space(4.0);
        self.options(ui);
        self.formats(ui);
        let Some(path) = self.path(ui) else { return Vec::new() };
        let appearance = Appearance { caption: self.caption.clone(), ..document.appearance().clone() };
        vec![Edit::from(appearance).into(), Action::Save(self.kind, path)]
    }

    fn explanation(&self, document: &Document) -> String {
        let kind = document.table().settings().kind;
        match (self.kind, document.table().rows()) {
            (SaveKind::Analysis, _) => {
                "This view, with its filter, style and table. It refers to the graph's file.".to_owned()
            }
            (SaveKind::Map, _) => "What the filter leaves, in one file that opens at once.".to_owned(),
            (SaveKind::View, _) => "This view. In SVG and PDF, text stays text.".to_owned(),
            (SaveKind::Diagram, _) => "All of the focus diagram, as a picture or as a graph.".to_owned(),
            (SaveKind::Table, Some(rows)) => {
                format!("The {} that the table lists, in its order.", counted(rows.len(), kind.noun()))
            }
            (SaveKind::Table, None) => {
                format!("All {}s that the filter leaves. Open the table to choose others.", kind.noun())
            }
            (SaveKind::Page { .. }, _) => "One file that any browser opens. For a large map, name a folder.".to_owned(),
            (SaveKind::Part, _) => "What is marked or selected, as a graph of its own.".to_owned(),
        }
    }

    fn options(&mut self, ui: &mut egui::Ui) {
        match &mut self.kind {
            SaveKind::Page { has_attributes } => {
                _ = ui.checkbox(has_attributes, "With the nodes' attributes, links and tooltips")
            }
            SaveKind::View | SaveKind::Diagram => {
                let field =
                    egui::TextEdit::singleline(&mut self.caption.title).hint_text("Title").margin(egui::vec2(6.0, 3.0));
                let response = ui.add(field.desired_width(f32::INFINITY));
                ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Title"));
                ui.checkbox(&mut self.caption.has_legend, "With a legend");
            }
            _ => {}
        }
    }

    fn formats(&mut self, ui: &mut egui::Ui) {
        let present = output::extension(&self.field.path());
        // `gv` is only another name for DOT.
        let formats: Vec<&str> = self.kind.extensions().iter().copied().filter(|&format| format != "gv").collect();
        if formats.len() > 1 {
            ui.horizontal(|ui| {
                for format in formats {
                    let name = if format == "parquet" { "Parquet".to_owned() } else { format.to_uppercase() };
                    if ui.selectable_label(format == present, name).clicked() {
                        self.set_path(|path| path.with_extension(format));
                    }
                }
            });
        }
    }

    fn set_path(&mut self, change: impl FnOnce(&Path) -> PathBuf) {
        self.field.text = change(&self.field.path()).display().to_string();
        self.existing = None;
    }

    fn path(&mut self, ui: &mut egui::Ui) -> Option<PathBuf> {
        match self.field.show(ui, "Save", Some(self.kind.extensions())) {
            Some(path) if path.exists() => self.existing = Some(path),
            Some(path) => return Some(path),
            None => {}
        }
        let existing = self.existing.as_ref()?;
        ui.colored_label(ui.visuals().warn_fg_color, format!("{} exists.", existing.display()));
        ui.button("Replace it").clicked().then(|| existing.clone())
    }
}
