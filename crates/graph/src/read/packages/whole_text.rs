//! A lock file that is parsed as a whole, not as a stream.

use serde::de::DeserializeOwned;

use crate::read::conventions::brief;
use crate::read::text::Text;
use crate::{Error, Result};

/// Reads to the end, so that [`Text::marked`] gives the whole file.
pub fn load(text: &mut Text<'_>) -> Result<()> {
    text.mark();
    text.scan(|_| true);
    match text.marked().find("\n<<<<<<< ") {
        Some(at) => Err(error_at(text, at + 1, "a merge conflict is left in the file")),
        None => Ok(()),
    }
}

pub fn parse_toml<T: DeserializeOwned>(text: &mut Text<'_>) -> Result<T> {
    load(text)?;
    toml::from_str(text.marked()).map_err(|fault| {
        let at = fault.span().map_or(0, |span| span.start);
        error_at(text, at, fault.message().lines().next().map(brief).unwrap_or_default())
    })
}

/// An error so many bytes into the file.
pub fn error_at(text: &Text<'_>, at: usize, cause: impl Into<String>) -> Error {
    text.error_in(text.marked().get(at..).unwrap_or(text.marked()), cause)
}

/// An error at the first mention of `part`.
pub fn error_near(text: &Text<'_>, part: &str, cause: impl Into<String>) -> Error {
    error_at(text, text.marked().find(part).unwrap_or(0), cause)
}
