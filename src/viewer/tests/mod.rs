//! Tests that click and type as a user does, then look at the viewer's state.

mod analysis;
mod asking;
mod close_up;
mod files;
mod filtering;
mod focus;
mod graphics;
mod moving;
mod questions;
mod regions;
mod table;
mod unfinished;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use eframe::egui::{self, Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::app::App;
use super::document::Document;
use super::files::Folders;
use super::{Launch, vector};
use crate::source::Source;
use graphmaps_scene::scene::camera::Camera;

const SMALL: &str = r#"digraph {
    node [team=core]; app [label="The App"]; node [team=lib];
    app -> {net log} [weight=3]; net -> tls -> "crypto"; net -> log; tool -> log -> log;
    crypto [label="Crýpto Größe"]; island
}"#;

struct Viewer {
    ui: Harness<'static, App>,
    folder: tempfile::TempDir,
}

impl Viewer {
    fn launch(folder: tempfile::TempDir, source: Option<Source>) -> Self {
        let folders = Folders { cache: Some(folder.path().join("cache")), state: Some(folder.path().join("state")) };
        let builder = Harness::builder().with_size([1280.0, 800.0]).with_step_dt(1.0 / 60.0);
        let mut viewer = Self {
            ui: builder.build_eframe(|creation| {
                App::new(
                    &creation.egui_ctx,
                    None,
                    Launch { origin: source.map(super::Origin::new), ..Launch::default() },
                    folders,
                )
            }),
            folder,
        };
        viewer.settle();
        viewer
    }

    fn of(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("graph.dot");
        std::fs::write(&path, text).unwrap();
        Self::launch(folder, Some(Source::File(path)))
    }

    fn without_regions(text: &str) -> Self {
        let mut viewer = Self::of(text);
        let mut origin = viewer.document().origin().clone();
        origin.build.regions = graphmaps_map::Regions::None;
        let context = viewer.ui.ctx.clone();
        viewer.ui.state_mut().files.open(&context, origin);
        viewer.settle();
        viewer
    }

    fn example() -> Self {
        Self::launch(tempfile::tempdir().unwrap(), Some(Source::Example))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn document(&self) -> &Document {
        self.ui.state().document.as_ref().unwrap()
    }

    fn camera(&self) -> Camera {
        self.document().camera()
    }

    /// Runs frames until nothing is loading, moving or fading.
    fn settle(&mut self) {
        let deadline = Instant::now() + Duration::from_secs(120);
        let mut calm = 0;
        while calm < 25 {
            assert!(Instant::now() < deadline, "the viewer never came to rest");
            self.ui.step();
            let app = self.ui.state();
            let is_busy = |document: &Document| {
                document.is_working() || document.navigator().is_moving() || document.stage().is_fading()
            };
            calm += 1;
            if app.files.is_working()
                || app.sidebar.is_working()
                || app.diagram.is_moving()
                || app.document.as_ref().is_some_and(is_busy)
            {
                calm = 0;
                std::thread::sleep(Duration::from_millis(1));
            }
        }
    }

    fn node(&self, id: &str) -> u32 {
        self.document().map().graph().unwrap().find(id).unwrap().0
    }

    fn ids(&self, nodes: impl IntoIterator<Item = u32>) -> Vec<&str> {
        nodes.into_iter().map(|node| self.document().map().graph().unwrap().ids.get(node)).collect()
    }

    fn selected(&self) -> Vec<&str> {
        self.ids(self.document().selection().nodes.iter().copied())
    }

    fn highlighted(&self) -> Vec<&str> {
        let mut ids =
            self.ids(self.document().scene().nodes.iter().filter(|node| node.highlighted).map(|node| node.id));
        ids.sort_unstable();
        ids
    }

    fn spot(&self, id: &str) -> Pos2 {
        vector(self.camera().to_screen(self.document().map().details().unwrap().position(self.node(id)))).to_pos2()
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.ui.event(event);
            self.ui.step();
        }
    }

    fn button(pos: Pos2, pressed: bool) -> Event {
        Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE }
    }

    fn click_at(&mut self, at: Pos2, modifiers: Modifiers) {
        self.send([Event::PointerMoved(at), Self::button(at, true)]);
        self.ui.event_modifiers(
            Event::PointerButton { pos: at, button: PointerButton::Primary, pressed: false, modifiers },
            modifiers,
        );
        self.ui.step();
        self.send([Event::PointerGone]);
        self.settle();
    }

    fn rect_of(&self, name: &str) -> egui::Rect {
        self.ui.get_by_label(name).rect()
    }

    fn drag(&mut self, from: Pos2, to: Pos2, button: PointerButton) {
        let press = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
        self.send([
            Event::PointerMoved(from),
            press(from, true),
            Event::PointerMoved(from.lerp(to, 0.5)),
            Event::PointerMoved(to),
            Event::PointerMoved(to),
        ]);
        self.send([press(to, false), Event::PointerGone]);
        self.settle();
    }

    fn click_node(&mut self, id: &str) {
        self.click_at(self.spot(id), Modifiers::NONE);
    }

    /// Clicks the control with this accessible name.
    fn click(&mut self, name: &str) {
        self.ui.query_all_by_label(name).last().unwrap_or_else(|| panic!("nothing is called `{name}`")).click();
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.ui.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    fn write(&mut self, text: &str) {
        self.send([Event::Text(text.to_owned())]);
        self.settle();
    }

    /// Replaces the text of the field that has the focus, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.press(Modifiers::COMMAND, Key::A);
        self.write(text);
        self.key(Key::Enter);
    }

    fn shows(&self, text: &str) -> bool {
        self.ui.query_all_by_label_contains(text).next().is_some()
    }
}
