//! The page round the chunks: its markup, its style and its code, with a policy that lets nothing else run or load.

use base64::Engine;
use sha2::{Digest, Sha256};

use super::script;
use crate::{Error, Result};

/// Near the start of every page that we write.
pub const SIGNATURE: &str = r#"<meta name="generator" content="graphmaps">"#;

const MARKUP: &str = include_str!("../../page/index.html");
const STYLE: &str = include_str!("../../page/style.css");

/// All of the page up to its chunks. A site has those in the `folder` beside it.
pub fn markup(title: &str, folder: Option<&str>) -> Result<String> {
    let (code, style) = (script::build().map_err(broken)?, minifier::css::minify(STYLE).map_err(broken)?.to_string());
    let scripts = if folder.is_some() { " 'self'" } else { "" };
    let policy = format!(
        "default-src 'none'; script-src {}{scripts}; style-src {}; img-src data:; worker-src blob:; \
         base-uri 'none'; form-action 'none'",
        allowed(&code),
        allowed(&style)
    );
    let title = html_escape::encode_safe(title);
    let fields = [
        ("folder", folder.unwrap_or_default()),
        ("policy", &policy),
        ("title", &title),
        ("style", &style),
        ("code", &code),
    ];
    // One pass, so that a title is never searched for the fields that follow it.
    let (mut page, mut rest) = (String::new(), MARKUP);
    for (name, value) in fields {
        let (before, after) = rest.split_once(&format!("{{{name}}}")).ok_or_else(|| broken(name))?;
        page.extend([before, value]);
        rest = after;
    }
    Ok(page + rest)
}

/// The element that holds a chunk. A browser does not run it.
pub fn inline_chunk(name: &str, text: &str) -> String {
    format!("<script type=\"text/plain\" id=\"chunk-{name}\">{text}</script>\n")
}

/// How a content security policy names the one script or style with this `text`.
fn allowed(text: &str) -> String {
    format!("'sha256-{}'", base64::engine::general_purpose::STANDARD.encode(Sha256::digest(text)))
}

fn broken(cause: &str) -> Error {
    Error::Request(format!("the page that is built into this program is broken: {cause}"))
}
