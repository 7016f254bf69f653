//! The real binary in a real window, under Xvfb, driven by xdotool.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::common::*;

struct Window {
    sandbox: Sandbox,
    server: Child,
    viewer: Child,
    display: String,
    id: String,
}

impl Drop for Window {
    fn drop(&mut self) {
        for child in [&mut self.viewer, &mut self.server] {
            _ = child.kill();
            _ = child.wait();
        }
    }
}

fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(90);
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

impl Window {
    fn open(sandbox: Sandbox, line: &str) -> Self {
        let mut server = Command::new("Xvfb");
        // Without `-noreset` it starts afresh when xdotool leaves, and drops a viewer that is just connecting.
        server
            .args(["-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-noreset", "-fbdir"])
            .arg(sandbox.path(""));
        let mut server = server
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("this test needs Xvfb; scripts/test installs it");
        let display = format!(":{}", BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap());
        let viewer = sandbox
            .command(line)
            .env("DISPLAY", &display)
            .env_remove("WAYLAND_DISPLAY")
            // A test can put its own `xdg-open` there.
            .env("PATH", format!("{}:{}", sandbox.path("").display(), std::env::var("PATH").unwrap()))
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .spawn()
            .unwrap();
        let mut window = Self { sandbox, server, viewer, display, id: String::new() };
        window.id = wait_for("the window", || {
            assert!(window.viewer.try_wait().unwrap().is_none(), "the viewer ended");
            window.xdotool("search --onlyvisible --name graphmaps").lines().next().map(str::to_owned)
        });
        window.xdotool(&format!("windowmove {0} 0 0 windowfocus {0} mousemove 5 795", window.id));
        window
    }

    fn xdotool(&self, line: &str) -> String {
        let output = Command::new("xdotool").args(line.split_whitespace()).env("DISPLAY", &self.display).output();
        String::from_utf8(output.expect("this test needs xdotool; scripts/test installs it").stdout).unwrap()
    }

    /// Sends input, and waits until the window has come to rest.
    fn act(&self, line: &str) {
        self.xdotool(line);
        let mut last = Vec::new();
        let mut calm = 0;
        wait_for("the window to rest", || {
            let now = self.screen();
            calm = if now == last { calm + 1 } else { 0 };
            last = now;
            (calm >= 6).then_some(())
        });
    }

    /// Xvfb's frame buffer, four bytes a pixel, blue first.
    fn screen(&self) -> Vec<u8> {
        let mut dump = std::fs::read(self.sandbox.path("Xvfb_screen0")).unwrap();
        dump.split_off(dump.len() - 1280 * 800 * 4)
    }

    fn expect_title(&self, start: &str) {
        wait_for(&format!("the title `{start}`"), || {
            self.xdotool(&format!("getwindowname {}", self.id)).starts_with(start).then_some(())
        });
    }

    /// Waits until the middle of the window, where no panel or pointer is, equals the picture that `render` makes with `options`.
    fn expect_view(&self, options: &str) -> serde_json::Value {
        let view = self.sandbox.json(&format!("render example: -o v.png --size 1280x800 --json {options}"));
        let picture = image::open(self.sandbox.path("v.png")).unwrap().to_rgb8();
        wait_for(&format!("the view `{options}`"), || {
            let screen = self.screen();
            let differs =
                |&(x, y): &(u32, u32)| picture[(x, y)].0[1].abs_diff(screen[(y * 1280 + x) as usize * 4 + 1]) > 24;
            ((120..660).flat_map(|y| (480..1040).map(move |x| (x, y))).filter(differs).count() < 300).then_some(())
        });
        view
    }

    fn cpu_ticks(&self) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/stat", self.viewer.id())).unwrap();
        status.split_whitespace().skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    }
}

#[test]
fn the_doctor_opens_a_window_and_closes_it() {
    let window = Window::open(Sandbox::with(&[("g.dot", "graph { a -- b }")]), "");
    let mut doctor = window.sandbox.command("doctor g.dot");
    let output = doctor.env("DISPLAY", &window.display).env_remove("WAYLAND_DISPLAY").output().unwrap();
    let said = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && said.contains("window    opens under X11, and is drawn by "), "{said}");
}

#[test]
fn a_person_zooms_clicks_searches_and_saves() {
    let window = Window::open(Sandbox::with(&[]), "example: --theme light");
    window.expect_title("Debian packages");
    let opening = window.expect_view("");

    let (x, y) = xy(list(&opening, "nodes").iter().find(|node| node["id"] == "python3").unwrap());
    window.act(&format!("mousemove {x:.0} {y:.0}"));
    window.act("click 1");
    window.expect_title("python3 - ");
    window.act("mousemove 5 795");
    window.expect_view("--select python3");
    window.act("key Escape");
    window.expect_title("Debian packages");

    window.act("key plus");
    window.act("key plus");
    let deeper = window.expect_view(&format!("--zoom {}", opening["zoom"].as_f64().unwrap() * 4.0));
    assert!(deeper["layer"].as_u64() > opening["layer"].as_u64());
    window.act("key 0");
    window.expect_view("");

    // The wheel zooms about the pointer, so the same node stays under it.
    let before = window.screen();
    window.act(&format!("mousemove {x:.0} {y:.0} click --repeat 3 4"));
    assert!(window.screen().iter().zip(&before).filter(|(a, b)| a != b).count() > 300_000);
    window.act("click 1");
    window.expect_title("python3 - ");
    window.act("mousemove 700 400 mousedown 1 mousemove 690 410");
    window.act("mousemove 600 450");
    window.act("mouseup 1");

    window.act("key slash");
    window.act("type LIBCAIRO2");
    window.act("key Return");
    window.expect_title("libcairo2 - ");
    window.act("key p");
    window.act("type libc6");
    window.act("key Return");
    window.expect_title("libcairo2 to libc6 - ");
    window.act("key alt+Left");
    window.expect_title("libcairo2 - ");

    window.act("key t");
    let dark_pixels = window.screen().chunks(4).filter(|pixel| pixel[1] < 100).count();
    assert!(dark_pixels > 1280 * 800 * 3 / 4);
    window.act("key ctrl+e");
    window.act("key Return");
    let saved = wait_for("the picture", || image::open(window.sandbox.path("graph.png")).ok());
    assert_eq!((saved.width(), saved.height()), (1280, 800));

    // An idle window draws nothing, so it takes no processor time.
    wait_for("two idle seconds", || {
        let before = window.cpu_ticks();
        std::thread::sleep(Duration::from_secs(2));
        (window.cpu_ticks() <= before + 1).then_some(())
    });

    // Hiding the window and changing its size each cost it its surface.
    window.act(&format!("windowunmap --sync {0} windowmap --sync {0} windowsize {0} 500 400", window.id));
    window.act(&format!("windowsize {0} 1280 800 windowmove {0} 0 0 windowfocus {0} mousemove 5 795", window.id));
    window.act("key Escape t 0");
    window.expect_view("");
}

#[test]
fn a_link_opens_on_a_click_and_not_before() {
    use std::os::unix::fs::PermissionsExt;
    let graph = r#"digraph { docs [shape=note URL="https://example.org/a b"] }"#;
    let sandbox =
        Sandbox::with(&[("g.dot", graph), ("xdg-open", "#!/bin/sh\necho \"$@\" >opening; mv opening opened\n")]);
    std::fs::set_permissions(sandbox.path("xdg-open"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let window = Window::open(sandbox, "g.dot --theme light");
    window.expect_title("g.dot");
    window.act("mousemove 640 400");
    window.act("click 1");
    window.expect_title("docs - ");
    assert!(!window.sandbox.path("opened").exists());

    // The link is the only blue text near the top of the panel.
    let screen = window.screen();
    let is_blue =
        |&(x, y): &(usize, usize)| screen[(y * 1280 + x) * 4].saturating_sub(screen[(y * 1280 + x) * 4 + 2]) > 100;
    let (x, y) = (60..160).flat_map(|y| (40..200).map(move |x| (x, y))).find(is_blue).unwrap();
    window.act(&format!("mousemove {x} {}", y + 3));
    window.act("click 1");
    let opened = wait_for("the browser", || std::fs::read_to_string(window.sandbox.path("opened")).ok());
    assert_eq!(opened, "https://example.org/a%20b\n");
}
