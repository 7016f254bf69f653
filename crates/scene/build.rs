//! Makes one file of the web page's markup, style and modules, which `src/publish/shell.rs` fills in.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use base64::Engine;
use sha2::{Digest, Sha256};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    for source in ["page/src", "page/style.css", "page/index.html"] {
        println!("cargo::rerun-if-changed={source}");
    }
    let mut code = String::new();
    join("main.js", &mut Vec::new(), &mut code)?;
    if let Some(mark) = ["</script", "<!--"].into_iter().find(|mark| code.contains(mark)) {
        return Err(format!("the page's code holds `{mark}`, which would break its script element").into());
    }
    let style = read("page/style.css")?;
    let page = read("page/index.html")?
        .replace("{code hash}", &hash(&code))
        .replace("{style hash}", &hash(&style))
        .replace("{style}", &style)
        .replace("{code}", &code);
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("page.html"), page)?)
}

/// A browser drops carriage returns before it checks a hash.
fn read(path: &str) -> Result<String> {
    Ok(fs::read_to_string(path).map_err(|cause| format!("{path}: {cause}"))?.replace('\r', ""))
}

/// Adds `module` to the `joined` ones, after those that it imports. A page that is opened from a disk may import none.
fn join(module: &str, seen: &mut Vec<String>, joined: &mut String) -> Result<()> {
    if seen.iter().any(|known| known == module) {
        return Ok(());
    }
    seen.push(module.to_owned());
    let mut is_in_import = false;
    for line in read(&format!("page/src/{module}"))?.lines() {
        if !is_in_import && !line.starts_with("import ") {
            joined.extend([line.strip_prefix("export ").unwrap_or(line), "\n"]);
            continue;
        }
        let imported = line.split_once("from \"./").and_then(|(_, rest)| rest.strip_suffix("\";"));
        is_in_import = imported.is_none();
        if let Some(imported) = imported {
            join(imported, seen, joined)?;
        }
    }
    Ok(())
}

/// How a content security policy names the one script or style with this `text`.
fn hash(text: &str) -> String {
    format!("'sha256-{}'", base64::engine::general_purpose::STANDARD.encode(Sha256::digest(text)))
}
