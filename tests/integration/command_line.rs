//! The commands, their JSON and their exit codes.

use std::io::Write;
use std::process::Stdio;

use serde_json::json;

use crate::common::*;

fn small() -> Sandbox {
    Sandbox::with(&[("g.dot", "digraph { a [label=A size=1]; b [size=9]; a -> b -> c -> c; a -> b }")])
}

#[test]
fn a_map_opens_without_its_source() {
    let sandbox = small();
    assert_eq!(sandbox.json("info g.dot --json"), json!({"nodes": 3, "edges": 4, "directed": true}));
    assert_eq!(sandbox.run("build g.dot -o g.gmap --rank attr:size"), "");
    std::fs::remove_file(sandbox.path("g.dot")).unwrap();
    sandbox.run("check g.gmap");
    let info = sandbox.json("info g.gmap --json");
    assert_eq!(
        [&info["format_version"], &info["edges"], &info["layers"][0]["nodes"], &info["layers"][0]["rails"]],
        [1, 4, 3, 2]
    );

    sandbox.run("export g.gmap -o g.json");
    let export = sandbox.file_json("g.json");
    let nodes = list(&export, "nodes");
    let bounds = numbers(&export["bounds"]);
    assert_eq!(
        [&nodes[0]["label"], &nodes[0]["size"], &nodes[0]["rank"], &nodes[1]["rank"]],
        [&json!("A"), &json!(1), &json!(1), &json!(0)]
    );
    assert!(nodes.iter().map(xy).all(|(x, y)| x > bounds[0] && y > bounds[1] && x < bounds[2] && y < bounds[3]));
    assert_eq!(export["edges"][0]["route"], json!([[nodes[0]["x"], nodes[0]["y"]], [nodes[1]["x"], nodes[1]["y"]]]));
    assert_eq!((&export["edges"][2]["route"], list(&export, "rails").len()), (&json!([]), 2));

    let (x, y) = xy(&nodes[2]);
    let view = sandbox.json(&format!("render g.gmap -o v.svg --size 400x300 --zoom 50 --center {x},{y} --json"));
    let (x, y) = xy(&view["nodes"][0]);
    assert!(view["nodes"][0]["id"] == "c" && (x - 200.0).hypot(y - 150.0) < 1e-6);
}

#[test]
fn a_graph_or_a_map_can_come_from_a_pipe() {
    let sandbox = small();
    sandbox.run("build g.dot -o g.gmap");
    for bytes in [gzip(sandbox.text("g.dot").as_bytes()), std::fs::read(sandbox.path("g.gmap")).unwrap()] {
        let mut child = sandbox.command("info -").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(&bytes).unwrap();
        assert!(child.wait_with_output().unwrap().stdout.starts_with(b"3 nodes, 4 edges, directed"));
    }
}

#[test]
fn bad_usage_exits_with_2_and_bad_input_with_1() {
    let sandbox = small();
    for line in [
        "build g.dot",
        "build g.dot -o m --bundling 2",
        "build g.dot -o m --rank fame",
        "render g.dot -o v.png --size 0x9",
        "--threads 0",
    ] {
        sandbox.fail(line, 2);
    }
    for (line, cause) in [
        ("info missing.dot", "missing.dot: No such file"),
        ("missing.dot", if cfg!(feature = "viewer") { "missing.dot: No such file" } else { "viewer" }),
        ("check g.dot", "this is no map"),
        ("build g.dot -o m --rank attr:fame", "choose from size"),
        ("build g.dot -o m --layout given", "no positions"),
        ("build g.dot -o m --rail-quota 9", "the least that works is 128"),
        ("build g.dot -o nowhere/m", "no folder nowhere"),
        ("render g.dot -o v.svg --select z", "no node with the id `z`"),
        ("render g.dot -o v.jpg", ".png, .svg or .pdf"),
        ("layout g.dot -o ./g.dot", "would replace the input"),
    ] {
        assert!(sandbox.fail(line, 1).contains(cause), "{line}");
    }
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let sandbox = small();
    for line in ["completions bash", "info g.dot", "export g.dot -o -"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = sandbox.command(line).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_fails_or_is_killed_leaves_the_earlier_file_and_no_litter() {
    let sandbox = Sandbox::with(&[("g.gmap", "earlier")]);
    // Past the size limit a write kills the process or, with the signal ignored, fails as on a full disk.
    for (trap, code) in [("", None), ("trap '' XFSZ;", Some(1))] {
        let script = format!("{trap} ulimit -c 0; ulimit -f 20; exec \"$0\" build example: -o g.gmap");
        let output = std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_graphmaps")])
            .current_dir(sandbox.path(""))
            .output()
            .unwrap();
        assert_eq!((output.status.code(), sandbox.text("g.gmap").as_str()), (code, "earlier"));
        assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 1);
    }
}

#[test]
fn timings_name_each_step() {
    let stderr =
        String::from_utf8(small().command("build g.dot -o g.gmap --timings").output().unwrap().stderr).unwrap();
    assert!(
        ["layout: layered", "Reading", "Laying out", "Routing", "Total"].iter().all(|step| stderr.contains(step)),
        "{stderr}"
    );
}

#[cfg(all(feature = "viewer", target_os = "linux"))]
#[test]
fn without_a_display_the_viewer_says_what_works() {
    let output = small().command("g.dot").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("graphmaps render"));
}

#[test]
fn a_build_that_would_not_fit_in_memory_says_so_before_it_starts() {
    let sandbox = Sandbox::with(&[("large.txt", &edge_list(&scale_free(200_000, 2, 1))), ("old.gmap", "as it was")]);
    let refusal = |mut command: std::process::Command| {
        let output = command.output().unwrap();
        assert_eq!((output.status.code(), &*sandbox.text("old.gmap")), (Some(1), "as it was"));
        String::from_utf8(output.stderr).unwrap()
    };
    let with_setting = |gigabytes: &str| {
        let mut command = sandbox.command("build large.txt -o old.gmap");
        command.env("GRAPHMAPS_MEMORY", gigabytes);
        refusal(command)
    };
    let message = with_setting("0.1");
    assert!(message.contains("200,000 nodes") && message.contains("needs about 0.2"), "{message}");
    assert!(message.contains("allows only 0.10 GB"), "{message}");
    assert!(with_setting("plenty").contains("GRAPHMAPS_MEMORY must be a number of gigabytes"));
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_limit_a_build_that_fits_runs_and_one_that_does_not_ends_with_an_error() {
    let files =
        [("tree.txt", edge_list(&scale_free(150_000, 1, 1))), ("dense.txt", edge_list(&scale_free(300_000, 4, 1)))];
    let sandbox = Sandbox::with(&[(files[0].0, &files[0].1), (files[1].0, &files[1].1), ("old.gmap", "as it was")]);
    let build = |limit: &str, arguments: &str| {
        let line = format!("ulimit {limit}; exec \"$0\" build {arguments} --threads 2");
        let mut limited = std::process::Command::new("sh");
        let output = limited
            .args(["-c", &line, env!("CARGO_BIN_EXE_graphmaps")])
            .current_dir(sandbox.0.path())
            .output()
            .unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    let (code, said) = build("-v 600000", "tree.txt -o tree.gmap");
    assert_eq!(code, Some(0), "{said}");
    let (code, said) = build("-d 220000", "dense.txt -o old.gmap");
    assert_eq!((code, &*sandbox.text("old.gmap")), (Some(1), "as it was"), "{said}");
    assert!(said.contains("`ulimit` allows only") && said.contains("error: out of memory"), "{said}");
}

#[test]
fn each_command_has_a_man_page() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run("man share/man1");
    assert!(sandbox.text("share/man1/graphmaps.1").contains("graphmaps\\-render(1)"));
    assert!(sandbox.text("share/man1/graphmaps-render.1").contains("\\-\\-size\\-by"));
}
