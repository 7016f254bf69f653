//! The page round the chunks. The build script has put its style and its code into `page/index.html`.

/// Near the start of every page that we write.
pub const SIGNATURE: &str = r#"<meta name="generator" content="graphmaps">"#;

const PAGE: &str = include_str!(concat!(env!("OUT_DIR"), "/page.html"));

/// Where a page gets the chunks that follow its index.
#[derive(Clone, Copy, PartialEq)]
pub enum Chunks<'a> {
    Inline,
    /// Beside it.
    InFolder(&'a str),
    FromHost,
}

/// All of the page but the chunks that follow its `index`.
pub fn markup(title: &str, chunks: Chunks<'_>, index: &str) -> String {
    let folder = if let Chunks::InFolder(folder) = chunks { Some(folder) } else { None };
    // The title comes last, so that it is never searched for the other fields.
    let page = PAGE
        .replacen("{folder}", folder.unwrap_or_default(), 1)
        .replacen("{host}", if chunks == Chunks::FromHost { "parent" } else { "" }, 1)
        .replacen("{site}", if folder.is_some() { " 'self'" } else { "" }, 1)
        .replacen("{site only}", if folder.is_some() { " 'self'" } else { " 'none'" }, 1)
        .replacen("{title}", &html_escape::encode_text(title), 1);
    page + &inline_chunk("map", index)
}

/// The element that holds a chunk. A browser does not run it.
pub fn inline_chunk(name: &str, text: &str) -> String {
    format!("<script type=\"text/plain\" id=\"chunk-{name}\">{text}</script>\n")
}
