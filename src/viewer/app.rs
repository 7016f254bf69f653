//! The window's state, and one frame of it.

use eframe::egui;

use super::canvas::{self, Screen};
use super::commands::Command;
use super::document::Document;
use super::files::{Files, Folders, Origin, Saved};
use super::panels::dialogs::Dialog;
use super::panels::notices::Notices;
use super::panels::sidebar::Sidebar;
use super::panels::{controls, legend, marks, metric_views, minimap, progress, start};
use super::{Launch, jobs, style};
use crate::NodeId;
use crate::scene::look::Mode;
use crate::scene::pick::Target;
use crate::scene::theme::Theme;
use crate::scene::whole::EdgePalette;
use crate::source::Source;

pub struct App {
    pub document: Option<Document>,
    pub files: Files,
    pub notices: Notices,
    pub dialog: Option<Dialog>,
    pub sidebar: Sidebar,
    pub minimap: minimap::Minimap,
    start: start::Start,
    screen: Option<Screen>,
    title: String,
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
        launch.theme.into_iter().for_each(|theme| style::set_theme(context, theme));
        let mut files = Files::new(folders);
        if let Some(source) = launch.source {
            files.open(context, Origin { source, read: launch.read, build: launch.build, rebuilds: false });
        }
        Self {
            document: None,
            files,
            notices: Notices::default(),
            dialog: None,
            sidebar: Sidebar::default(),
            minimap: minimap::Minimap::default(),
            start: start::Start::default(),
            screen: gpu.map(Screen::new),
            title: String::new(),
        }
    }

    fn take_in_results(&mut self, context: &egui::Context) {
        if let Some(path) = context.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            self.files.open(context, Origin::new(Source::File(path)));
        }
        if let Some(document) = self.files.update(context, &mut self.notices) {
            jobs::discard(self.document.replace(document));
            (self.sidebar, self.minimap) = Default::default();
        }
    }

    fn execute(&mut self, context: &egui::Context, command: Command) {
        match command {
            Command::Open => self.dialog = Some(Dialog::open()),
            Command::Help => self.dialog = if self.dialog.is_some() { None } else { Some(Dialog::Help) },
            Command::Theme => {
                style::set_theme(context, if style::theme(context) == Theme::Dark { Theme::Light } else { Theme::Dark })
            }
            Command::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
            Command::Escape if self.dialog.is_some() => self.dialog = None,
            Command::Escape if egui::Popup::is_any_open(context) => egui::Popup::close_all(context),
            Command::Escape if self.notices.dismiss_errors() => {}
            _ => self.execute_on_map(context, command),
        }
        context.request_repaint();
    }

    fn execute_on_map(&mut self, context: &egui::Context, command: Command) {
        let Some(document) = &mut self.document else { return };
        let (map, here) = (document.map.clone(), document.navigator.destination());
        match command {
            Command::Search => self.sidebar.search.focus(context),
            Command::NextHit => self.sidebar.search.visit_next(document),
            Command::ZoomIn | Command::ZoomOut => {
                let factor = if command == Command::ZoomIn { 2.0 } else { 0.5 };
                document.navigator.fly(here.zoomed(factor, here.size * 0.5, map.summary()), map.summary());
            }
            Command::Fit => document.fit(),
            Command::FitSelection => document.fit_selection(),
            Command::Back | Command::Forward => document.go(command == Command::Back),
            Command::SelectCenter => {
                let off_center = |node: &&crate::scene::DrawnNode| node.center.distance(here.size * 0.5).to_bits();
                let nearest = document.scene.nodes.iter().min_by_key(off_center).map(|node| Target::Node(node.id));
                nearest
                    .into_iter()
                    .for_each(|target| document.choose(target, context.input(|input| input.modifiers.shift)));
            }
            Command::Path if document.selection.nodes.len() == 2 => {
                document.selection.is_path ^= true;
                document.fit_selection();
            }
            Command::Path if document.selection.nodes.len() == 1 => {
                document.awaits_path_end = true;
                document.query.clear();
                self.sidebar.search.focus(context);
            }
            Command::Escape if self.sidebar.search.dismiss(context, document) => {}
            Command::Escape if document.selection.is_empty() => {
                document.analysis.views.iter_mut().for_each(|view| view.mark = None)
            }
            Command::Escape => document.clear_selection(),
            Command::Whole => {
                document.mode = match map.loaded_details() {
                    Some(details) if !document.mode.is_whole() => {
                        Mode::Whole(EdgePalette::usual_metric(&details.graph))
                    }
                    _ => Mode::Map,
                }
            }
            Command::Minimap => document.shows_minimap ^= true,
            Command::Overlay => document.shows_overlay ^= true,
            Command::AddView => self.dialog = Dialog::add_view(document),
            Command::SaveAnalysis => self.dialog = Some(Dialog::save(Saved::Analysis, document)),
            Command::SavePart => self.dialog = Some(Dialog::save(Saved::Part, document)),
            Command::OpenPart => self.files.open_part(context, document),
            Command::Reload => self.files.open(context, document.origin.clone()),
            Command::Rebuild => self.dialog = Some(Dialog::rebuild(document)),
            Command::SaveMap => self.dialog = Some(Dialog::save(Saved::Map, document)),
            Command::SaveView => self.dialog = Some(Dialog::save(Saved::View, document)),
            _ => {}
        }
    }

    /// As in a browser, the title says what the window shows.
    fn update_title(&mut self, context: &egui::Context) {
        let mut parts = Vec::new();
        if let Some(document) = &self.document {
            let graph = document.map.loaded_details().map(|details| &details.graph);
            let labels = document
                .selection
                .nodes
                .iter()
                .take(3)
                .filter_map(|&node| Some(style::one_line(graph?.label(NodeId(node)))));
            parts.push(labels.collect::<Vec<_>>().join(if document.selection.is_path { " to " } else { ", " }));
            parts.push(document.origin.short_name());
        }
        parts.retain(|part| !part.is_empty());
        parts.push("graphmaps".to_owned());
        let title = parts.join(" - ").replace(char::is_control, " ");
        if title != self.title {
            context.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    pub fn frame(&mut self, ui: &mut egui::Ui) {
        let context = &ui.ctx().clone();
        self.take_in_results(context);
        for command in Command::pressed(context) {
            if self.dialog.is_none() || matches!(command, Command::Escape | Command::Help | Command::Quit) {
                self.execute(context, command);
            }
        }
        let mut clicked = Vec::new();
        let (rect, beside_controls) = match &mut self.document {
            Some(document) => {
                self.notices.report(document.update(context, style::theme(context)));
                let docks = metric_views::dock(ui, &mut document.analysis.views);
                let rect = egui::CentralPanel::no_frame()
                    .show(ui, |ui| canvas::show(ui, document, self.screen.as_mut()))
                    .inner;
                metric_views::show(ui, rect, &docks, document);
                self.sidebar.show(context, rect, document, &mut clicked);
                legend::show(context, rect, document);
                marks::show(context, rect, document, &mut clicked);
                let controls = controls::show(context, rect, document, &mut self.minimap, &mut clicked);
                // What this frame's input asks for starts now, not a frame later.
                self.notices.report(document.update(context, style::theme(context)));
                (rect, rect.with_max_x(controls.left()))
            }
            None => {
                let rect = egui::CentralPanel::default_margins()
                    .show(ui, |ui| self.start.show(ui, &mut self.files))
                    .response
                    .rect;
                (rect, rect)
            }
        };
        progress::show(context, rect, &mut self.files, self.document.is_some(), &mut clicked);
        self.notices.show(context, beside_controls);
        if self.dialog.as_mut().is_some_and(|dialog| !dialog.show(context, &mut self.files, self.document.as_mut())) {
            self.dialog = None;
            context.request_repaint();
        }
        clicked.into_iter().for_each(|command| self.execute(context, command));
        self.update_title(context);
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }
}
