//! The files that `publish` writes and leaves alone. `page/tests` drives the page itself in a browser.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::common::*;

const SMALL: &str = "digraph { a -> b -> c }";
const OTHER: &str = "digraph { x -> y }";

/// Each file below `folder`, by its path from there.
fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            found.extend(files(&entry.path()).into_iter().map(|(inner, bytes)| (name.join(inner), bytes)));
        } else {
            found.insert(name, std::fs::read(entry.path()).unwrap());
        }
    }
    found
}

fn names(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_same_map_gives_the_same_bytes_on_any_number_of_threads() {
    let sandbox = Sandbox::with(&[("g.txt", &edge_list(&planted(8, 150)))]);
    for threads in [1, 3] {
        sandbox.run(&format!("publish g.txt -o {threads}.html --threads {threads}"));
        sandbox.run(&format!("publish g.txt -o site{threads} --threads {threads}"));
    }
    assert!(sandbox.text("1.html") == sandbox.text("3.html"));
    assert!(files(&sandbox.path("site1")) == files(&sandbox.path("site3")));
}

#[test]
fn a_site_is_replaced_whole() {
    let sandbox = Sandbox::with(&[("a.dot", SMALL), ("x.dot", OTHER)]);
    std::fs::create_dir(sandbox.path("site")).unwrap();
    for line in ["a.dot -o site", "x.dot -o site/", "x.dot -o fresh"] {
        sandbox.run(&format!("publish {line}"));
    }
    let fresh = files(&sandbox.path("fresh"));
    assert!(files(&sandbox.path("site")) == fresh);

    std::fs::write(sandbox.path("site").join(fresh.keys().next().unwrap()), "graphm").unwrap();
    assert!(sandbox.command("publish ../x.dot -o .").current_dir(sandbox.path("site")).status().unwrap().success());
    assert!(files(&sandbox.path("site")) == fresh, "a damaged chunk is mended");
    assert_eq!(names(sandbox.0.path()), ["a.dot", "fresh", "site", "x.dot"]);
}

#[test]
fn a_run_that_fails_leaves_the_site_as_it_was() {
    let sandbox = Sandbox::with(&[("a.dot", SMALL), ("x.dot", OTHER)]);
    sandbox.run("publish a.dot -o site");
    let before = files(sandbox.0.path());
    for folder in ["site", "new"] {
        assert!(
            sandbox
                .fail(&format!("publish x.dot -o {folder} --color attr:none"), 1)
                .contains("no node has the attribute")
        );
    }
    assert!(files(sandbox.0.path()) == before);
    assert_eq!(names(sandbox.0.path()), ["a.dot", "site", "x.dot"]);
}

#[test]
fn what_a_killed_run_has_left_is_cleared_but_a_running_one_is_not_disturbed() {
    let sandbox = Sandbox::with(&[("a.dot", SMALL)]);
    let stage = sandbox.path(".site.graphmaps-partial");
    std::fs::create_dir_all(stage.join("chunks")).unwrap();
    std::fs::write(stage.join("chunks/old.js"), "").unwrap();
    let lock = std::fs::File::create(stage.join("lock")).unwrap();
    lock.lock().unwrap();
    assert!(sandbox.fail("publish a.dot -o site", 1).contains("site: another run is publishing to this folder"));
    assert!(stage.join("chunks/old.js").exists());

    lock.unlock().unwrap();
    sandbox.run("publish a.dot -o site");
    assert!(!stage.exists() && !files(&sandbox.path("site")).keys().any(|path| path.ends_with("old.js")));
}

#[test]
fn a_folder_that_holds_other_files_is_left_alone() {
    let sandbox = Sandbox::with(&[("a.dot", SMALL), ("x.dot", OTHER)]);
    for (turn, foreign) in
        ["notes.txt", "index.html", ".git/HEAD", "data-0123abcd/mine.js", "CHUNKS/notes.txt"].iter().enumerate()
    {
        let site = sandbox.path(&format!("site{turn}"));
        sandbox.run(&format!("publish a.dot -o site{turn}"));
        let foreign = site.join(foreign.replace("CHUNKS", &names(&site)[0]));
        std::fs::create_dir_all(foreign.parent().unwrap()).unwrap();
        std::fs::write(&foreign, "mine").unwrap();
        let before = files(&site);
        let refusal = sandbox.fail(&format!("publish x.dot -o site{turn}"), 1);
        assert!(refusal.contains(&format!("site{turn}: this folder holds")), "{refusal}");
        assert!(files(&site) == before, "{}", foreign.display());
    }
}

#[test]
fn what_file_managers_leave_does_not_block_a_new_site() {
    let sandbox = Sandbox::with(&[("a.dot", SMALL), ("x.dot", OTHER)]);
    let site = sandbox.path("site");
    sandbox.run("publish a.dot -o site");
    let old_chunks = site.join(&names(&site)[0]);
    for litter in [".DS_Store", "._.DS_Store", "Thumbs.db", "Desktop.ini"] {
        std::fs::write(site.join(litter), "litter").unwrap();
        std::fs::write(old_chunks.join(litter), "litter").unwrap();
    }
    sandbox.run("publish x.dot -o site");
    assert!(!old_chunks.exists() && sandbox.text("site/index.html").contains("<title>x.dot"));
    assert_eq!(sandbox.text("site/Thumbs.db"), "litter");
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_source_is_read() {
    let sandbox = Sandbox::with(&[("bad.html", "digraph {"), ("file", "mine")]);
    for (output, cause) in [
        ("file", "file: this is no folder"),
        ("none/site", "there is no folder none"),
        ("none/map.html", "there is no folder none"),
        ("bad.html", "the output would replace the input"),
        ("map.png", "map.png: a page's name must end in .html"),
    ] {
        let refusal = sandbox.fail(&format!("publish bad.html -o {output}"), 1);
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_map_that_is_too_large_for_one_file_gets_advice() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut noise = || String::from_iter((0..100_000).map(|_| random.alphanumeric()));
    let nodes: String = (0..270).map(|node| format!("{node} [noise=\"{}\"]\n", noise())).collect();
    let sandbox = Sandbox::with(&[("g.dot", &format!("graph {{ {nodes} }}")), ("g.html", "before")]);
    let refusal = sandbox.fail("publish g.dot -o g.html", 1);
    assert!(refusal.contains("g.html: this map takes more than the 25 MB") && refusal.contains("-o site"), "{refusal}");
    assert_eq!(sandbox.text("g.html"), "before");
    sandbox.run("publish g.dot -o g.html --no-attributes");
    sandbox.run("publish g.dot -o site");
}

#[test]
fn maps_that_release_1_stored_are_published() {
    let sandbox = Sandbox::with(&[]);
    let mut count = 0;
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/version-1");
    for name in names(&fixtures).iter().filter(|name| name.ends_with(".gmap")) {
        let output = sandbox.command("publish -o -").arg(fixtures.join(name)).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("id=\"chunk-links-0\""), "{name}: {output:?}");
        count += 1;
    }
    assert!(count > 0);
}
