//! Writing never loses a file or a link. All links here are made in a temporary folder.

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::common::*;

const DEGREES: &str = "id,degree\na,1\nb,1\n";

fn sandbox() -> Sandbox {
    Sandbox::with(&[("g.dot", "graph { a -- b }"), ("log", "earlier\n")])
}

fn metrics_to(output: &str) -> String {
    format!("metrics g.dot --metrics degree -o {output}")
}

#[test]
fn a_descriptor_is_written_in_place() {
    // The second link leads through another, and the third through a link to the folder.
    for (output, descriptor) in
        [("-", 1), ("first", 1), ("second", 1), ("folder/1", 1), ("folder/2", 2), ("folder/0", 0)]
    {
        let sandbox = sandbox();
        for (link, target) in [("first", "/proc/self/fd/1"), ("second", "first"), ("folder", "/proc/self/fd")] {
            symlink(target, sandbox.path(link)).unwrap();
        }
        let log = File::options().append(true).open(sandbox.path("log")).unwrap();
        for _ in 0..2 {
            let mut command = sandbox.command(&metrics_to(output));
            let log = log.try_clone().unwrap();
            match descriptor {
                0 => command.stdin(log),
                1 => command.stdout(log),
                _ => command.stderr(log),
            };
            assert!(command.status().unwrap().success());
        }
        assert_eq!(sandbox.text("log"), format!("earlier\n{DEGREES}{DEGREES}"), "{output}");
        assert!(sandbox.path("first").is_symlink() && !sandbox.path("-").exists());
    }
}

#[test]
fn what_follows_on_standard_output_comes_after_the_result() {
    let sandbox = sandbox();
    symlink("/proc/self/fd/1", sandbox.path("out")).unwrap();
    let mut log = File::create(sandbox.path("log")).unwrap();
    assert!(sandbox.command(&metrics_to("out")).stdout(log.try_clone().unwrap()).status().unwrap().success());
    log.write_all(b"later\n").unwrap();
    assert_eq!(sandbox.text("log"), format!("{DEGREES}later\n"));
}

#[test]
fn a_dangling_link_gets_its_file_and_stays_a_link() {
    let sandbox = sandbox();
    std::fs::create_dir(sandbox.path("sub")).unwrap();
    symlink("../new.csv", sandbox.path("sub/link")).unwrap();
    sandbox.run(&metrics_to("sub/link"));
    assert!(sandbox.path("sub/link").is_symlink() && sandbox.text("new.csv") == DEGREES);
    let mode = |name| sandbox.path(name).metadata().unwrap().permissions().mode();
    assert_eq!(mode("new.csv"), mode("log"));

    symlink("round", sandbox.path("round")).unwrap();
    assert!(sandbox.fail(&metrics_to("round"), 1).contains("in a circle") && sandbox.path("round").is_symlink());
}

#[test]
fn every_command_writes_to_standard_output() {
    let sandbox = sandbox();
    for (line, start) in [
        ("layout g.dot -o -", &b"{\"directed\""[..]),
        ("layout g.dot -o - --to dot", b"graph {"),
        ("export g.dot -o -", b"{\"directed\""),
        ("render g.dot -o -", b"<?xml"),
        ("build g.dot -o -", b"\x89GMAP"),
    ] {
        assert!(sandbox.command(line).output().unwrap().stdout.starts_with(start), "{line}");
    }
    assert!(sandbox.fail("render g.dot -o - --json", 1).contains("needs a file"));
    let input = File::options().append(true).open(sandbox.path("g.dot")).unwrap();
    assert!(!sandbox.command("layout g.dot -o -").stdout(input).output().unwrap().status.success());
    assert_eq!(sandbox.text("g.dot"), "graph { a -- b }");
}

#[cfg(feature = "viewer")]
#[test]
fn a_picture_is_drawn_without_a_word_from_the_driver() {
    let sandbox = sandbox();
    sandbox.run("build g.dot -o g.gmap");
    let mut command = sandbox.command("render - -o - --to png");
    let output =
        command.env_remove("XDG_RUNTIME_DIR").stdin(File::open(sandbox.path("g.gmap")).unwrap()).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert!(output.stdout.starts_with(b"\x89PNG"));
}

#[test]
fn control_characters_in_a_name_are_printed_as_escapes() {
    const NAME: &str = "a\u{1b}[2J\u{9b}\r\nb";
    let sandbox = sandbox();
    for (ending, content) in [("dot", "graph { a -- }"), ("gv", "graph { a } graph { b }"), ("gmap", "\u{89}GMAP")] {
        std::fs::write(sandbox.path(&format!("{NAME}.{ending}")), content).unwrap();
    }
    let said = |line: &str| {
        let words = line.split(' ').map(|word| word.replace("NAME", NAME));
        let text = String::from_utf8(sandbox.command("").args(words).output().unwrap().stderr).unwrap();
        assert!(!text.contains(|character: char| character.is_control() && character != '\n'), "{text:?}");
        text
    };
    for line in [
        "info NAME.dot",
        "info NAME.gv",
        "info NAME.missing",
        "check NAME.gmap",
        "info g.dot --nodes NAME.csv",
        "build g.dot -o NAME/g.gmap",
        "build g.dot -o NAME.svg",
        "render g.dot -o NAME.bmp",
        "layout NAME.gv -o NAME.gv",
    ] {
        assert!(said(line).contains(r"a\u001b[2J\u009b\u000d\u000ab"), "{line}");
    }
    assert!(said("info g.dot NAME").contains("unexpected argument"));
    assert!(said("query g.dot reach NAME").contains(r"a\u001b[2J"));
}
