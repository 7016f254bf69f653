//! Compares our figures with what `dot -Tjson` says it draws. These tests need Graphviz.
//!
//! Both sides are reduced to a [`Look`], which leaves out what is meant to differ: places, sizes and fonts.

mod comparison;
mod look;
mod ours;
mod random;
mod theirs;

use comparison::differences;

fn assert_same(files: impl Iterator<Item = (String, Vec<u8>)>, least_compared: usize) {
    let mut compared = 0;
    let mut faults = Vec::new();
    for (name, text) in files {
        let (count, found) = differences(&text);
        compared += count;
        faults.extend(found.into_iter().take(3).map(|fault| format!("{name}: {fault}")));
    }
    assert!(faults.is_empty(), "{} differences:\n{}", faults.len(), faults.join("\n"));
    assert!(compared >= least_compared, "only {compared} things were compared");
}

fn random_files(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (String, Vec<u8>)> {
    seeds.map(|seed| (format!("seed {seed}"), random::file(seed).into_bytes()))
}

#[test]
fn random_files_look_as_in_dot() {
    assert_same(random_files(0..40), 400);
}

#[test]
fn the_files_that_were_once_drawn_wrongly_look_as_in_dot() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/inputs/dot");
    let names = ["arrows", "backslash", "clear", "halves", "inherit", "inherit2", "orient", "text"];
    let file = |name: &str| (name.to_owned(), std::fs::read(folder.join(format!("{name}.dot"))).unwrap());
    assert_same(names.into_iter().map(file), 80);
}

#[test]
fn the_shades_of_x11_are_those_of_dot() {
    let hues = "antiquewhite brown cadetblue darkolivegreen gray green lightgoldenrod maroon navajowhite orange orchid \
        plum purple seagreen sienna skyblue slategray springgreen tan thistle turquoise violetred wheat";
    let names = hues.split_whitespace().flat_map(|hue| ["", "1", "2", "3", "4"].map(|shade| format!("{hue}{shade}")));
    let nodes: String = names.map(|name| format!("{name} [color={name}];")).collect();
    assert_same([("colours".to_owned(), format!("graph {{ {nodes} }}").into_bytes())].into_iter(), 100);
}

#[test]
#[ignore = "takes half a minute"]
fn many_random_files_look_as_in_dot() {
    assert_same(random_files(40..1000), 10_000);
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn the_files_of_graphviz_and_of_tools_look_as_in_dot() {
    let shared = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/graphs");
    let entries = ["graphviz", "tools"].into_iter().flat_map(|folder| std::fs::read_dir(shared.join(folder)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    let files = paths.filter(|path| path.extension().is_some_and(|end| end == "dot" || end == "gv"));
    // Dot's JSON garbles Latin-1, and it draws a colour that it does not know in black.
    let is_meant_to_differ = |path: &std::path::Path| {
        ["Latin1.dot", "b34.dot", "b56.dot", "b60.dot", "ctext.dot"].iter().any(|name| path.ends_with(name))
    };
    assert_same(
        files
            .filter(|path| !is_meant_to_differ(path))
            .map(|path| (path.display().to_string(), std::fs::read(path).unwrap())),
        15_000,
    );
}
