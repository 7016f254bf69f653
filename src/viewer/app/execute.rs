//! Carrying out what keys and panels ask for.

use eframe::egui;

use super::App;
use crate::viewer::action::Action;
use crate::viewer::commands::Command;
use crate::viewer::document::{
    AnalysisEdit, Appearance, DiagramEdit, Document, Edit, Part, Revisit, SearchInput, TableSettings, TimeEdit,
};
use crate::viewer::files::SaveKind;
use crate::viewer::origin::Origin;
use crate::viewer::panels::dialogs::Dialog;
use crate::viewer::{jobs, style};
use graphmaps_scene::scene::answer::Question;
use graphmaps_scene::scene::look::Mode;
use graphmaps_scene::scene::pick::Target;
use graphmaps_scene::scene::theme::Theme;
use graphmaps_scene::scene::whole::EdgePalette;

impl App {
    pub(in crate::viewer) fn execute(&mut self, context: &egui::Context, action: Action) {
        let is_finished = self.document.as_ref().map_or(Ok(()), Document::require_finished);
        match action {
            Action::Command(Command::Reload) if is_finished.is_err() => self.execute(context, Action::OpenAgain),
            _ if let (Err(error), true) = (is_finished, needs_a_finished_map(&action)) => {
                self.notices.inform(error.to_string());
            }
            Action::Command(command) => self.run(context, command),
            Action::Edit(edit) => self.edit(edit),
            Action::Open(origin) => self.files.open(context, *origin),
            Action::OpenAgain => {
                if let Some(document) = &self.document {
                    self.files.open(context, Origin { previous: None, ..document.origin().clone() });
                }
            }
            Action::CancelOpening => self.files.cancel_opening(),
            Action::OpenLink(link) => {
                if let Err(cause) = open::that_detached(link.address()) {
                    self.notices
                        .report(&graphmaps_graph::Error::Request(format!("cannot open {}: {cause}", link.address())));
                }
            }
            Action::IgnoreChange => self.files.ignore_change(),
            Action::DismissNews => jobs::discard(self.files.news.take()),
            Action::Compare(before) => {
                if let Some(document) = &self.document {
                    self.files.compare(context, document.origin().clone(), before);
                }
            }
            Action::OpenWhatIsLeft => {
                if let Some(document) = &self.document {
                    self.files.open_part(context, document, Some(Part::All));
                }
            }
            Action::CopyRows => {
                if let Some(document) = &self.document {
                    self.files.copy_rows(context, document);
                }
            }
            Action::Save(what, path) => {
                if let Some(document) = &self.document {
                    self.files.save(context, what, path, document);
                }
            }
        }
        context.request_repaint();
    }

    fn edit(&mut self, edit: Edit) {
        let Some(document) = &mut self.document else { return };
        let names = document.names().clone();
        document.apply(edit);
        if *document.names() != names {
            match self.files.remember_names(document) {
                Ok(true) => {}
                Ok(false) => self.notices.inform("This graph has no file. Save the map to keep the name.".to_owned()),
                Err(error) => self.notices.report(&error),
            }
        }
    }

    fn run(&mut self, context: &egui::Context, command: Command) {
        match command {
            Command::Open => self.dialog = Some(Dialog::open()),
            Command::Help => self.dialog = if self.dialog.is_some() { None } else { Some(Dialog::Help) },
            Command::Theme => {
                style::set_theme(context, if style::theme(context) == Theme::Dark { Theme::Light } else { Theme::Dark })
            }
            Command::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
            Command::Escape => self.escape(context),
            _ => self.run_on_map(context, command),
        }
    }

    fn run_on_map(&mut self, context: &egui::Context, command: Command) {
        let Some(document) = &mut self.document else { return };
        match command {
            Command::AddView => self.dialog = Dialog::add_view(document),
            Command::Rename => self.dialog = Dialog::rename(document),
            Command::Rebuild => self.dialog = Some(Dialog::rebuild(document)),
            Command::SaveMap => self.dialog = Some(Dialog::save(SaveKind::Map, document)),
            Command::SaveView | Command::Export => self.dialog = Some(Dialog::save(SaveKind::View, document)),
            Command::SaveAnalysis | Command::Save => self.dialog = Some(Dialog::save(SaveKind::Analysis, document)),
            Command::Publish => self.dialog = Some(Dialog::save(SaveKind::Page { has_attributes: true }, document)),
            Command::SavePart => self.dialog = Some(Dialog::save(SaveKind::Part, document)),
            Command::SaveTable => self.dialog = Some(Dialog::save(SaveKind::Table, document)),
            Command::SaveDiagram => self.dialog = Some(Dialog::save(SaveKind::Diagram, document)),
            Command::OpenPart => self.files.open_part(context, document, document.part()),
            Command::Reload => self.files.reload(context, document.origin().clone()),
            Command::Filter => self.dialog = Some(Dialog::Filter(Default::default())),
            Command::Why | Command::OnlyThrough | Command::Cycles if !document.map().summary().directed => {
                self.notices.inform("That question needs edges with a direction, and this graph has none.".to_owned());
            }
            Command::Why | Command::OnlyThrough if document.selection().nodes.is_empty() => {
                self.notices.inform("Select a node first.".to_owned());
            }
            Command::RegionsAlone if document.geography().is_none() => {
                self.notices
                    .inform(format!("This map has no regions. To choose some, see: {}", Command::Rebuild.name()));
            }
            Command::Timeline | Command::Play | Command::StepBack | Command::StepOn
                if document.time().axes().is_empty() =>
            {
                self.notices.inform("This graph has no dates.".to_owned());
            }
            Command::Timeline => document.apply(Edit::Time(TimeEdit::Open(document.time().shown().is_none()))),
            Command::Play | Command::StepBack | Command::StepOn => {
                document.apply(Edit::Time(TimeEdit::Open(true)));
                document.apply(Edit::Time(match command {
                    Command::StepBack => TimeEdit::StepBack,
                    Command::StepOn => TimeEdit::StepOn,
                    _ => TimeEdit::Play(!document.time().is_playing()),
                }));
            }
            Command::Back if !document.has_visited(Revisit::Back) => self.go_to_other_map(Revisit::Back),
            Command::Forward if !document.has_visited(Revisit::Forward) => self.go_to_other_map(Revisit::Forward),
            Command::Search => self.focus_search(context),
            Command::NextHit => {
                if let Some(target) = self.sidebar.search.next_hit(document.finder()) {
                    document.apply(Edit::Visit { target, adds: false });
                }
            }
            Command::Path
                if document.selection().nodes.len() == 1 || document.selection().question == Some(Question::Why) =>
            {
                document.apply(Edit::AwaitPathEnd);
                self.focus_search(context);
            }
            _ => {
                if let Some(edit) = edit_for(command, document, context.input(|input| input.modifiers.shift)) {
                    self.edit(edit);
                }
            }
        }
    }

    fn focus_search(&mut self, context: &egui::Context) {
        if let Some(document) = &mut self.document {
            document.apply(Edit::Search(SearchInput { is_active: true, ..document.finder().input().clone() }));
            self.sidebar.search.focus(context);
        }
    }

    /// Ends one thing: the topmost that there is.
    fn escape(&mut self, context: &egui::Context) {
        if self.dialog.is_some() {
            self.dialog = None;
        } else if egui::Popup::is_any_open(context) {
            egui::Popup::close_all(context);
        } else if self.notices.has_errors() {
            self.notices.dismiss_errors();
        } else if let Some(document) = &mut self.document {
            if document.selector().tool().is_some() {
                return document.apply(Edit::TakeTool(None));
            }
            let was_searching = document.finder().input().lists_hits() || document.selector().awaits_path_end();
            // A query whose hits are only marked goes along with the next thing.
            self.sidebar.search.reset(context);
            document.apply(Edit::EndSearch);
            if was_searching {
                return;
            }
            let has_selection = !document.selection().is_empty() || !document.diagram().focus().subject.is_empty();
            document.apply(if has_selection { Edit::ClearSelection } else { Edit::Analysis(AnalysisEdit::ClearMarks) });
        }
    }
}

fn needs_a_finished_map(action: &Action) -> bool {
    match action {
        Action::Command(command) => {
            matches!(command, Command::SaveMap | Command::Publish | Command::SavePart)
        }
        Action::Save(what, _) => {
            !matches!(what, SaveKind::View | SaveKind::Diagram | SaveKind::Analysis | SaveKind::Table)
        }
        Action::Compare(_) => true,
        _ => false,
    }
}

/// What a command that concerns only the document comes to. `adds` tells whether Shift is held.
fn edit_for(command: Command, document: &Document, adds: bool) -> Option<Edit> {
    let here = document.navigator().destination();
    let appearance = document.appearance().clone();
    let middle = here.size * 0.5;
    let ask = |question: Question| Edit::Ask {
        question: Some(question),
        nodes: document.selection().nodes.iter().copied().take(1).collect(),
    };
    Some(match command {
        Command::ZoomIn => Edit::Fly(here.zoomed(2.0, middle, document.map().summary())),
        Command::ZoomOut => Edit::Fly(here.zoomed(0.5, middle, document.map().summary())),
        Command::Fit => Edit::FitMap,
        Command::FitSelection => Edit::FitSelection,
        Command::Back => Edit::Go(Revisit::Back),
        Command::Forward => Edit::Go(Revisit::Forward),
        Command::Undo => Edit::Undo(Revisit::Back),
        Command::Redo => Edit::Undo(Revisit::Forward),
        Command::SelectCenter => {
            let nodes = document.scene().nodes.iter();
            let nearest = nodes.min_by(|a, b| a.center.distance(middle).total_cmp(&b.center.distance(middle)))?;
            Edit::Choose { target: Target::Node(nearest.id), adds }
        }
        Command::Why => ask(Question::Why),
        Command::OnlyThrough => {
            Edit::Ask { question: Some(Question::OnlyThrough), nodes: document.selection().nodes.clone() }
        }
        Command::Cycles => ask(Question::Cycles),
        Command::Duplicates => ask(Question::Duplicates),
        Command::Path if document.selection().nodes.len() == 2 => Edit::TogglePath,
        Command::Whole if appearance.mode.is_whole() => Edit::from(Appearance { mode: Mode::Map, ..appearance }),
        Command::Whole => {
            let mode = Mode::Whole(EdgePalette::usual_metric(&document.map().loaded_details()?.graph));
            Edit::from(Appearance { mode, ..appearance })
        }
        Command::RegionsAlone => {
            Edit::from(Appearance { shows_regions_alone: !appearance.shows_regions_alone, ..appearance })
        }
        Command::Diagram if document.shows_diagram_of_selection() => Edit::Diagram(DiagramEdit::Close),
        Command::Diagram => Edit::Diagram(DiagramEdit::Open),
        Command::Table => {
            let settings = document.table().settings().clone();
            Edit::Table(TableSettings { is_open: !settings.is_open, ..settings })
        }
        Command::Minimap => Edit::from(Appearance { shows_minimap: !appearance.shows_minimap, ..appearance }),
        Command::Counts => Edit::from(Appearance { shows_counts: !appearance.shows_counts, ..appearance }),
        _ => return None,
    })
}
