use super::*;
use graphmaps_scene::scene::theme::Theme;

#[test]
fn the_wheel_and_a_pinch_zoom_about_the_pointer() {
    let mut viewer = Viewer::example();
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: egui::vec2(0.0, 220.0),
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    };
    for gesture in [wheel, Event::Zoom(4.0)] {
        let at = viewer.spot("python3");
        let before = viewer.camera().scale;
        viewer.send([Event::PointerMoved(at), gesture]);
        viewer.settle();
        assert!((viewer.camera().scale / before - 4.0).abs() < 0.1 && viewer.spot("python3").distance(at) < 0.5);
    }
    assert!(viewer.document().scene().layer >= 3);
}

#[test]
fn a_drag_moves_the_map_and_it_glides_on() {
    let mut viewer = Viewer::of(SMALL);
    let before = viewer.spot("app");
    let start = Pos2::new(400.0, 700.0);
    let along = |step: u8| start + egui::vec2(10.0 * f32::from(step), 0.0);
    viewer.send([Event::PointerMoved(start), Viewer::button(start, true)]);
    viewer.send((1..=10).map(|step| Event::PointerMoved(along(step))));
    assert!((viewer.spot("app").x - before.x - 100.0).abs() < 1.0);
    viewer.send([Viewer::button(along(10), false)]);
    viewer.settle();
    assert!(viewer.spot("app").x - before.x > 150.0 && viewer.document().selection().is_empty());
}

#[test]
fn a_double_click_zooms_in() {
    let mut viewer = Viewer::of(SMALL);
    let at = Pos2::new(400.0, 700.0);
    let before = viewer.camera().scale;
    viewer.send(
        [Event::PointerMoved(at)]
            .into_iter()
            .chain([true, false, true, false].map(|pressed| Viewer::button(at, pressed))),
    );
    viewer.settle();
    assert_eq!(viewer.camera().scale, 2.0 * before);
}

#[test]
fn keys_and_buttons_move_zoom_and_fit() {
    let mut viewer = Viewer::example();
    let opening = viewer.camera();
    viewer.key(Key::Plus);
    viewer.click("Zoom in");
    viewer.key(Key::Minus);
    assert_eq!(viewer.camera().scale, 2.0 * opening.scale);
    viewer.key(Key::ArrowRight);
    viewer.key(Key::ArrowUp);
    assert!(viewer.camera().center.x > opening.center.x && viewer.camera().center.y > opening.center.y);
    viewer.key(Key::S);
    assert_eq!(viewer.selected().len(), 1);
    viewer.key(Key::Num0);
    assert!(
        viewer.camera().scale == opening.scale && viewer.camera().center.distance(opening.center) < opening.pixel()
    );
}

#[test]
fn back_and_forward_revisit_places() {
    let mut viewer = Viewer::example();
    let mut places = Vec::new();
    for name in ["git", "nodejs"] {
        viewer.key(Key::Slash);
        viewer.enter(name);
        places.push(viewer.camera());
    }
    viewer.press(Modifiers::ALT, Key::ArrowLeft);
    assert_eq!((viewer.selected(), viewer.camera()), (vec!["git"], places[0]));
    viewer.click("Forward");
    assert_eq!((viewer.selected(), viewer.camera()), (vec!["nodejs"], places[1]));
}

#[test]
fn a_flight_is_smooth_and_labels_fade_without_flicker() {
    let mut viewer = Viewer::example();
    let opacities = |viewer: &Viewer| {
        viewer
            .document()
            .scene()
            .labels
            .iter()
            .map(|label| (label.id, label.paint.opacity))
            .collect::<std::collections::HashMap<_, _>>()
    };
    let mut last = opacities(&viewer);
    let mut scale = viewer.camera().scale;
    let mut saw_fading = false;
    viewer.ui.key_press(Key::Plus);
    viewer.ui.key_press(Key::Plus);
    for _ in 0..120 {
        viewer.ui.step();
        let now = opacities(&viewer);
        assert!((1.0..1.25).contains(&(viewer.camera().scale / scale)));
        assert!(now.iter().all(|(id, opacity)| (0.0..0.4).contains(&(opacity - last.get(id).unwrap_or(&0.0)))));
        saw_fading |= now.values().any(|&opacity| opacity < 1.0);
        (last, scale) = (now, viewer.camera().scale);
    }
    assert!(saw_fading);
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut viewer = Viewer::example();
    viewer.key(Key::Slash);
    viewer.enter("perl");
    viewer.ui.run_steps(60);
    assert!(!viewer.ui.ctx.has_requested_repaint());
}

#[test]
fn the_theme_follows_the_system_until_it_is_switched() {
    let mut viewer = Viewer::of(SMALL);
    viewer.ui.ctx.set_theme(egui::ThemePreference::System);
    for (system, theme) in [(egui::Theme::Dark, Theme::Dark), (egui::Theme::Light, Theme::Light)] {
        viewer.ui.input_mut().system_theme = Some(system);
        viewer.ui.step();
        assert_eq!(viewer.document().scene().background, theme.background());
    }
    viewer.key(Key::T);
    assert_eq!(viewer.document().scene().background, Theme::Dark.background());
}

#[test]
fn help_lists_the_keys_and_every_control_has_a_name() {
    use egui_kittest::kittest::NodeT;
    let mut viewer = Viewer::of(SMALL);
    viewer.click_node("net");
    let controls = || {
        viewer.ui.query_all_by(|node| {
            matches!(node.role(), egui::Role::Button | egui::Role::ComboBox | egui::Role::TextInput)
        })
    };
    assert!(controls().count() > 20);
    assert!(
        controls()
            .all(|control| control.accesskit_node().label().is_some_and(|name| name.chars().any(char::is_alphabetic)))
    );
    viewer.key(Key::F1);
    assert!(viewer.shows("Ctrl+O") && viewer.shows("Wheel, pinch"));
    viewer.key(Key::Escape);
    assert!(!viewer.shows("Ctrl+O") && viewer.selected() == ["net"]);
}

#[test]
fn a_double_click_leaves_the_selection_and_the_history_alone() {
    let mut viewer = Viewer::of(SMALL);
    viewer.click_node("net");
    for at in [viewer.spot("log"), Pos2::new(400.0, 780.0)] {
        viewer.send(
            [Event::PointerMoved(at)]
                .into_iter()
                .chain([true, false, true, false].map(|pressed| Viewer::button(at, pressed))),
        );
        viewer.settle();
        assert_eq!(viewer.selected(), ["net"]);
    }
    viewer.press(Modifiers::ALT, Key::ArrowLeft);
    assert!(viewer.selected().is_empty());
}
