//! What a user can ask for. The keys, the menu, the buttons and the help all come from this one list.

use eframe::egui::{self, Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Search,
    NextHit,
    ZoomIn,
    ZoomOut,
    Fit,
    FitSelection,
    Back,
    Forward,
    SelectCenter,
    Path,
    Why,
    OnlyThrough,
    Cycles,
    Duplicates,
    Filter,
    Table,
    Diagram,
    Timeline,
    Play,
    StepBack,
    StepOn,
    Redo,
    Undo,
    Rename,
    Escape,
    Theme,
    Whole,
    RegionsAlone,
    Minimap,
    Counts,
    AddView,
    Open,
    Reload,
    Rebuild,
    Save,
    Export,
    SaveMap,
    SaveView,
    SaveAnalysis,
    SavePart,
    SaveTable,
    SaveDiagram,
    Publish,
    OpenPart,
    Help,
    Quit,
}

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn control(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn alt(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::ALT, key)
}

pub const ALL: &[(Command, &str, &[KeyboardShortcut])] = &[
    (Command::Search, "Search", &[plain(Key::Slash), control(Key::F)]),
    (Command::NextHit, "Next search hit", &[plain(Key::N), plain(Key::F3)]),
    (Command::ZoomIn, "Zoom in", &[plain(Key::Plus), plain(Key::Equals)]),
    (Command::ZoomOut, "Zoom out", &[plain(Key::Minus)]),
    (Command::Fit, "Show the whole map", &[plain(Key::Num0), plain(Key::Home)]),
    (Command::FitSelection, "Show all that is selected", &[plain(Key::F)]),
    (Command::Back, "Back", &[alt(Key::ArrowLeft), plain(Key::OpenBracket)]),
    (Command::Forward, "Forward", &[alt(Key::ArrowRight), plain(Key::CloseBracket)]),
    (Command::SelectCenter, "Select the node nearest the middle", &[plain(Key::S)]),
    (Command::Path, "Shortest path from the selected node", &[plain(Key::P)]),
    (Command::Why, "Paths from the roots to the node", &[plain(Key::W)]),
    (Command::OnlyThrough, "What would go with the selection", &[plain(Key::O)]),
    (Command::Cycles, "Show the cycles", &[plain(Key::C)]),
    (Command::Duplicates, "Packages in several versions", &[plain(Key::D)]),
    (Command::Filter, "Hide or keep nodes and edges…", &[plain(Key::H)]),
    (Command::Table, "Show or hide the table", &[plain(Key::E)]),
    (Command::Diagram, "Show or hide the diagram", &[plain(Key::A)]),
    (Command::Timeline, "Show or hide the timeline", &[plain(Key::L)]),
    (Command::Play, "Play or pause", &[plain(Key::K)]),
    (Command::StepBack, "One step earlier", &[plain(Key::Comma)]),
    (Command::StepOn, "One step later", &[plain(Key::Period)]),
    // It comes first, since a shortcut also matches with Shift held.
    (
        Command::Redo,
        "Redo",
        &[KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::Z), control(Key::Y)],
    ),
    (Command::Undo, "Undo", &[control(Key::Z)]),
    (Command::Rename, "Rename the selected region…", &[plain(Key::F2)]),
    (Command::Escape, "Close, or clear the selection", &[plain(Key::Escape)]),
    (Command::Theme, "Switch light and dark", &[plain(Key::T)]),
    (Command::Whole, "Switch map and whole graph", &[plain(Key::G)]),
    (Command::RegionsAlone, "Only regions and their links", &[plain(Key::R)]),
    (Command::Minimap, "Show or hide the minimap", &[plain(Key::M)]),
    (Command::Counts, "Show or hide the counts", &[plain(Key::I)]),
    (Command::AddView, "Add a metric view…", &[plain(Key::V)]),
    (Command::Open, "Open…", &[control(Key::O)]),
    (Command::Reload, "Reload", &[control(Key::R), plain(Key::F5)]),
    (Command::Rebuild, "Labels, layout and rank…", &[control(Key::B)]),
    // Each opens the form that the next ones open at a tab of their own.
    (Command::Save, "Save…", &[]),
    (Command::Export, "Export…", &[]),
    (Command::SaveMap, "Save the map…", &[control(Key::S)]),
    (Command::SaveView, "Save the view as PNG, SVG or PDF…", &[control(Key::E)]),
    (Command::SaveAnalysis, "Save the analysis…", &[control(Key::D)]),
    (Command::SavePart, "Save the marked or selected part…", &[control(Key::G)]),
    (Command::SaveTable, "Save the table as CSV or Parquet…", &[control(Key::T)]),
    (Command::SaveDiagram, "Save the diagram as a picture or DOT…", &[]),
    (Command::Publish, "Publish as a web page…", &[control(Key::P)]),
    (Command::OpenPart, "Open that part as a map", &[control(Key::M)]),
    (Command::Help, "Keys and gestures", &[plain(Key::Questionmark), plain(Key::F1)]),
    (Command::Quit, "Quit", &[control(Key::Q)]),
];

impl Command {
    fn entry(self) -> (&'static str, &'static [KeyboardShortcut]) {
        ALL.iter().find(|entry| entry.0 == self).map_or(("", &[]), |entry| (entry.1, entry.2))
    }

    pub fn name(self) -> &'static str {
        self.entry().0
    }

    /// Its keys, as text.
    pub fn keys(self) -> impl Iterator<Item = String> {
        self.entry().1.iter().map(|shortcut| {
            let modifiers = egui::ModifierNames::NAMES.format(&shortcut.modifiers, cfg!(target_os = "macos"));
            let key = shortcut.logical_key.name();
            let symbol = shortcut.logical_key.symbol_or_name().replace('−', "-");
            let key = if symbol.is_ascii() { &symbol } else { key };
            if modifiers.is_empty() { key.to_owned() } else { format!("{modifiers}+{key}") }
        })
    }

    fn of_key(key: Key, held: Modifiers, is_typing: bool) -> Option<Self> {
        // A text field has an undo of its own.
        let is_free =
            !is_typing || (held.command && !matches!(key, Key::Z | Key::Y)) || matches!(key, Key::Escape | Key::F1);
        let matches =
            |shortcut: &KeyboardShortcut| shortcut.logical_key == key && held.matches_logically(shortcut.modifiers);
        ALL.iter().find(|(_, _, shortcuts)| is_free && shortcuts.iter().any(matches)).map(|entry| entry.0)
    }

    /// The commands whose keys or mouse buttons were pressed in this frame. While text is typed, plain keys are text.
    pub fn pressed(context: &egui::Context) -> Vec<Self> {
        let mut is_typing = context.text_edit_focused();
        context.input_mut(|input| {
            let mut commands = Vec::new();
            let mut follows_command = false;
            input.events.retain(|event| {
                let command = match *event {
                    // The key that opens the search is not its first letter.
                    egui::Event::Text(_) => return !std::mem::take(&mut follows_command),
                    egui::Event::Key { key, modifiers, pressed: true, .. } => Self::of_key(key, modifiers, is_typing),
                    _ => return true,
                };
                follows_command = command.is_some();
                match command {
                    Some(Self::Search) => is_typing = true,
                    Some(Self::Escape) => is_typing = false,
                    _ => {}
                }
                commands.extend(command);
                command.is_none()
            });
            for (button, command) in
                [(egui::PointerButton::Extra1, Self::Back), (egui::PointerButton::Extra2, Self::Forward)]
            {
                if input.pointer.button_pressed(button) {
                    commands.push(command);
                }
            }
            commands
        })
    }
}
