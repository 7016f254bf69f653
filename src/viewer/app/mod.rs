//! The window's state, and one frame of it.

mod execute;
mod parts;

use eframe::egui;

use super::action::Action;
use super::canvas::{self, Screen};
use super::commands::Command;
use super::document::{Document, Edit, History, Preset};
use super::files::{Files, Folders, OpenedMap};
use super::origin::Origin;
use super::panels::diagram::DiagramPanel;
use super::panels::dialogs::{Dialog, Outcome};
use super::panels::minimap::Minimap;
use super::panels::notices::Notices;
use super::panels::sidebar::Sidebar;
use super::panels::start::StartScreen;
use super::panels::table::TablePanel;
use super::panels::{controls, filter, legend, marks, metric_views, pointers, progress, rows, timeline};
use super::{Launch, cards, point, style};
use crate::source::Source;
use graphmaps_graph::geometry::Rect;
use graphmaps_graph::wording::counted;

/// The title names no more of the selected nodes than this.
const NODES_IN_TITLE: usize = 3;

pub struct App {
    pub document: Option<Document>,
    /// The maps that the open one is a part of, and those of its parts that Back has left.
    other_maps: History<parts::KeptMap>,
    pub files: Files,
    pub notices: Notices,
    pub sidebar: Sidebar,
    dialog: Option<Dialog>,
    minimap: Minimap,
    table: TablePanel,
    start: StartScreen,
    sketch: progress::LargeSketch,
    pub diagram: DiagramPanel,
    screen: Option<Screen>,
    diagram_screen: Option<Screen>,
    title: String,
    /// The user has asked to quit while a file was being saved.
    quits_after_saving: bool,
    /// For the first map, if that comes from this source.
    preset: Option<(Source, Preset)>,
}

/// Where the map is in the window, and the part of that which the controls leave for notices.
struct FreeAreas {
    map: egui::Rect,
    for_notices: egui::Rect,
}

impl App {
    /// Without a `gpu`, all works but that the map itself is not drawn.
    pub fn new(
        context: &egui::Context,
        gpu: Option<&eframe::egui_wgpu::RenderState>,
        launch: Launch,
        folders: Folders,
    ) -> Self {
        style::install(context);
        if let Some(theme) = launch.theme {
            style::set_theme(context, theme);
        }
        let preset = launch.origin.as_ref().map(|origin| origin.source.clone()).zip(launch.preset);
        let mut files = Files::new(folders);
        if let Some(origin) = launch.origin {
            files.open(context, origin);
        }
        Self {
            document: None,
            other_maps: History::new(),
            files,
            notices: Notices::default(),
            sidebar: Sidebar::default(),
            dialog: None,
            minimap: Minimap::default(),
            table: TablePanel::default(),
            start: StartScreen::default(),
            sketch: Default::default(),
            diagram: DiagramPanel::default(),
            screen: gpu.map(Screen::new),
            diagram_screen: gpu.map(Screen::new),
            title: String::new(),
            quits_after_saving: false,
            preset,
        }
    }

    pub fn frame(&mut self, ui: &mut egui::Ui) {
        let context = &ui.ctx().clone();
        self.take_in_files(context);
        for command in Command::pressed(context) {
            if self.dialog.is_none() || matches!(command, Command::Escape | Command::Help | Command::Quit) {
                self.execute(context, command.into());
            }
        }
        self.update_document(context);

        let mut actions = Vec::new();
        let areas = self.show_map_or_start(ui, &mut actions);
        self.sketch.show(ui, areas.map, &self.files, self.document.as_ref());
        actions.extend(progress::show(ui, areas.map, &self.files, self.document.as_ref()));
        self.notices.show(context, areas.for_notices);
        actions.extend(self.show_dialog(context));
        self.point_as_asked(context, &mut actions);
        for action in actions {
            self.execute(context, action);
        }
        if let Some(document) = &mut self.document
            && !document.time().is_playing()
            && !context.input(|input| input.pointer.any_down())
        {
            document.apply(Edit::EndGesture);
        }
        // What this frame's input asks for starts now, not a frame later.
        self.update_document(context);
        self.update_title(context);
        self.quit_once_saved(context);
    }

    /// Panels say in every frame what the pointer is on. Only a change calls for another frame.
    fn point_as_asked(&mut self, context: &egui::Context, actions: &mut Vec<Action>) {
        let Some(document) = &mut self.document else { return };
        let before = document.hover().selection();
        document.apply(Edit::PointAt(None));
        for action in actions.extract_if(.., |action| matches!(action, Action::Edit(Edit::PointAt(_)))) {
            if let Action::Edit(edit) = action {
                document.apply(edit);
            }
        }
        if document.hover().selection() != before {
            context.request_repaint();
        }
    }

    /// The window stays until every file is saved, and for good if one fails, so that the error can be read.
    fn quit_once_saved(&mut self, context: &egui::Context) {
        if context.input(|input| input.viewport().close_requested()) && self.files.is_saving() {
            context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.notices.inform("Saving. The window closes when that is done.".to_owned());
            self.quits_after_saving = true;
        } else if self.quits_after_saving && !self.files.is_saving() {
            context.send_viewport_cmd(egui::ViewportCommand::Close);
        }
    }

    fn take_in_files(&mut self, context: &egui::Context) {
        if let Some(path) = context.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            self.files.open(context, Origin::new(Source::named(path)));
        }
        for saved in self.files.take_saved() {
            match saved {
                Ok(message) => self.notices.inform(message),
                Err(error) => {
                    self.notices.report(&error);
                    self.quits_after_saving = false;
                }
            }
        }
        match self.files.take_copied(context) {
            Some(Ok(rows)) => self.notices.inform(format!("Copied {}", counted(rows, "row"))),
            Some(Err(error)) => self.notices.report(&error),
            None => {}
        }
        let was_deepening = self.files.is_deepening();
        match self.files.take_opened(context) {
            Some(Ok(opened)) if was_deepening => self.deepen_document(opened),
            Some(Ok(opened)) => self.replace_document(context, opened),
            Some(Err(error)) => self.notices.report(&error),
            None => {}
        }
    }

    fn replace_document(&mut self, context: &egui::Context, opened: OpenedMap) {
        let mut document = Document::new(context, opened.map, opened.opening, opened.origin, style::theme(context))
            .with_names(opened.names);
        if let Some((_, preset)) = self.preset.take().filter(|(source, _)| *source == document.origin().source) {
            document.start_with(preset);
        } else if let Some((_, saved_state)) = opened.analysis {
            document.restore(saved_state);
        } else if let Some((old, matching)) = self.document.as_ref().zip(opened.matching) {
            document.take_over(old, &matching.new_of);
        }
        self.notices.replace_with(with_short_name(&opened.notes, document.origin()));
        self.switch_to(document, opened.whole);
    }

    fn deepen_document(&mut self, opened: OpenedMap) {
        for note in with_short_name(&opened.notes, &opened.origin) {
            self.notices.inform(note);
        }
        if let Some(document) = &mut self.document {
            document.deepen(opened.map);
        }
    }

    fn update_document(&mut self, context: &egui::Context) {
        if let Some(document) = &mut self.document
            && let Err(error) = document.update(context, style::theme(context))
        {
            self.notices.report(&error);
            context.request_repaint();
        }
    }

    fn show_map_or_start(&mut self, ui: &mut egui::Ui, actions: &mut Vec<Action>) -> FreeAreas {
        let context = &ui.ctx().clone();
        let Some(document) = &mut self.document else {
            let panel = egui::CentralPanel::default_margins().show(ui, |ui| self.start.show(ui, &self.files));
            actions.extend(panel.inner);
            return FreeAreas { map: panel.response.rect, for_notices: panel.response.rect };
        };
        actions.extend(self.table.show(ui, document));
        actions.extend(timeline::show(ui, document));
        actions.extend(self.diagram.show(ui, document, self.diagram_screen.as_mut()));
        let docks = metric_views::reserve_space(ui, document.analysis().views());
        let map = egui::CentralPanel::no_frame().show(ui, |ui| canvas::show(ui, document, self.screen.as_mut())).inner;
        actions.extend(metric_views::show(ui, map, &docks, document));
        // A card gives way to those before it.
        cards::keep_within(context, map);
        actions.extend(self.sidebar.show(context, map, document));
        let controls = controls::show(context, map, document, &mut self.minimap);
        actions.extend(controls.inner);
        actions.extend(legend::show(context, map, document));
        actions.extend(filter::show(context, map, document));
        actions.extend(marks::show(context, map, document.analysis()));
        let cards = cards::rects(context);
        actions.extend(pointers::show(ui, map, &cards, document));
        let on_the_map = |card: &egui::Rect| Rect::new(point(card.min - map.min), point(card.max - map.min));
        document.apply(Edit::Cover(cards.iter().map(on_the_map).collect()));
        FreeAreas { map, for_notices: map.with_max_x(controls.response.rect.left()) }
    }

    fn show_dialog(&mut self, context: &egui::Context) -> Vec<Action> {
        let actions = match self.dialog.as_mut().map(|dialog| dialog.show(context, &self.files, self.document.as_ref()))
        {
            None | Some(Outcome::StaysOpen) => return Vec::new(),
            Some(Outcome::Dismissed) => Vec::new(),
            Some(Outcome::Done(actions)) => actions,
        };
        self.dialog = None;
        context.request_repaint();
        actions
    }

    /// As in a browser, the title says what the window shows.
    fn update_title(&mut self, context: &egui::Context) {
        let mut parts = Vec::new();
        if let Some(document) = &self.document {
            if let Some(details) = document.map().loaded_details() {
                let selection = document.selection();
                let nodes = selection.nodes.iter().take(if selection.group.is_some() { 0 } else { NODES_IN_TITLE });
                let labels: Vec<String> = nodes.map(|&node| style::one_line(details.graph.title(node))).collect();
                parts.push(labels.join(if selection.is_path { " to " } else { ", " }));
            }
            if let Some(geography) = document.geography() {
                let selection = document.selection();
                let region = selection.region.map(|region| style::one_line(&geography.region(region).name));
                parts.extend(selection.link.map(|link| rows::link_name(geography, link)).or(region));
            }
            parts.push(document.origin().short_name());
        }
        parts.retain(|part| !part.is_empty());
        parts.push("graphmaps".to_owned());
        let title = parts.join(" - ").replace(char::is_control, " ");
        if title != self.title {
            context.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

fn with_short_name(notes: &[String], origin: &Origin) -> Vec<String> {
    notes.iter().map(|note| note.replacen(&origin.source.name(), &origin.short_name(), 1)).collect()
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }
}
