//! The page's modules as one short script, since a page that is opened from a disk may import none.

use regex::{Captures, Regex};

macro_rules! modules {
    ($($name:literal)*) => { [$(include_str!(concat!("../../page/src/", $name, ".js"))),*] };
}

/// Each comes after those that it imports.
const MODULES: &[&str] = &modules!(
    "geometry" "dom" "state" "decode" "store" "camera" "parts" "scene" "pen" "land" "sheet" "hints" "lines" "nodes" "rails"
    "highlight" "overlay" "badges" "names" "labels" "edges" "diagram" "compose" "search" "rows" "details" "address"
    "select" "finder" "pointer" "controls" "main"
);

/// The minifier drops every space between signs, so no module may write `a + +b` or `a - -b`.
pub fn build() -> Result<String, &'static str> {
    let mut joined = String::new();
    for module in MODULES {
        let mut is_in_import = false;
        for line in module.lines() {
            if is_in_import || line.starts_with("import ") {
                is_in_import = !line.ends_with(';');
            } else {
                joined.extend([line.strip_prefix("export ").unwrap_or(line), "\n"]);
            }
        }
    }
    let names = joined.lines().filter_map(declared_name).collect();
    shorten(&minifier::js::minify(&joined)?.to_string().replace(";}", "}"), names)
}

/// Of a function or a constant at the top of a module.
fn declared_name(line: &str) -> Option<&str> {
    let rest = ["const ", "function ", "async function "].into_iter().find_map(|start| line.strip_prefix(start))?;
    rest.split(['(', ' ']).next()
}

/// The minifier keeps all names. This replaces those of `names` that are sure to be no property and no text: the ones
/// in capitals, and the ones that are only ever declared and called.
fn shorten(code: &str, mut names: Vec<&str>) -> Result<String, &'static str> {
    const SHORTEST: usize = 4;
    let word = Regex::new(r"\w+").map_err(|_| "the pattern of a word")?;
    names.retain(|name| name.len() >= SHORTEST);
    for found in word.find_iter(code).filter(|found| found.as_str().contains(char::is_lowercase)) {
        let (before, after) = (&code[..found.start()], &code[found.end()..]);
        let is_property = before.ends_with('.') && !before.ends_with("...");
        if is_property || !(after.starts_with('(') || before.ends_with("const ")) {
            names.retain(|&name| name != found.as_str());
        }
    }
    let short = |found: &Captures<'_>| match names.iter().position(|&name| name == &found[0]) {
        Some(place) => format!("${place:x}"),
        None => found[0].to_owned(),
    };
    Ok(word.replace_all(code, short).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_can_be_nothing_else_are_shortened() {
        let code = r#"const LONGEST=1;const draw=()=>[...draw(LONGEST)];function fill(){pen.fill();fill()}function find(){byId("find")}"#;
        let short =
            r#"const $0=1;const $1=()=>[...$1($0)];function fill(){pen.fill();fill()}function find(){byId("find")}"#;
        assert_eq!(shorten(code, vec!["LONGEST", "draw", "fill", "find"]).unwrap(), short);
    }

    #[test]
    fn no_module_has_signs_that_the_minifier_would_join() {
        assert!(MODULES.iter().all(|module| !module.contains("+ +") && !module.contains("- -")));
    }
}
