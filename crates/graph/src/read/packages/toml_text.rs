//! A lock file in TOML, which is parsed as a whole.

use serde::de::DeserializeOwned;

use crate::read::conventions::brief;
use crate::read::text::Text;
use crate::{Error, Result};

/// All of `text` stays marked, for [`error_at`].
pub fn parse<T: DeserializeOwned>(text: &mut Text<'_>) -> Result<T> {
    text.mark();
    text.scan(|_| true);
    if let Some(at) = text.marked().find("\n<<<<<<< ") {
        return Err(error_at(text, at + 1, "a merge conflict is left in the file"));
    }
    toml::from_str(text.marked()).map_err(|fault| {
        let at = fault.span().map_or(0, |span| span.start);
        error_at(text, at, fault.message().lines().next().map(brief).unwrap_or_default())
    })
}

/// An error so many bytes into the file.
pub fn error_at(text: &Text<'_>, at: usize, cause: impl Into<String>) -> Error {
    text.error_in(text.marked().get(at..).unwrap_or(text.marked()), cause)
}
