use std::fmt;
use std::path::{Path, PathBuf};

use crate::wording::printable;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a graph or a map could not be read, built or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused to read or write a file.
    #[error("{}: {cause}", printable(path))]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A file is not a graph that can be read.
    #[error("{file}{}", describe(spot.as_deref(), cause))]
    #[non_exhaustive]
    Input {
        /// The file's name.
        file: String,
        /// The place, if the fault has one.
        spot: Option<Box<Spot>>,
        /// What is wrong there.
        cause: String,
    },
    /// A map file is damaged, or comes from a later release.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Map {
        /// The file's name.
        file: String,
        /// What is wrong with it.
        cause: String,
    },
    /// What was asked for cannot be done with this graph or these options, and no other variant says why.
    #[error("{0}")]
    Request(String),
    /// No node has this id, label or package name.
    #[error("the graph has no node with the id `{name}`{}", did_you_mean(near))]
    #[non_exhaustive]
    NoSuchNode {
        /// What was looked up.
        name: String,
        /// A few names that are nearly the same, nearest first.
        near: Vec<String>,
    },
    /// Several nodes have this label or package name, and none has it as its id.
    #[error("the graph has no node with the id `{name}`, and {} have that name: {}", ids.len(), first_few(choices))]
    #[non_exhaustive]
    AmbiguousNode {
        /// What was looked up.
        name: String,
        /// The ids of the nodes that have that name.
        ids: Vec<String>,
        /// For each of them, a name that only it has: `name@version` for a package, or else its id.
        choices: Vec<String>,
    },
    /// A colouring or a metric names an attribute that the graph lacks.
    #[error("{cause}")]
    NoSuchAttribute {
        /// The attribute.
        name: String,
        /// What could not be done without it.
        cause: String,
    },
    /// A sum needs a node attribute that holds numbers, and this is none.
    #[error("`{name}` is no node attribute that holds numbers; {}", choose_from(choices))]
    NotNumeric {
        /// The attribute.
        name: String,
        /// The node attributes that do hold numbers.
        choices: Vec<String>,
    },
    /// A filter's rule cannot be understood.
    #[error("the rule `{rule}`: {cause}")]
    InvalidRule {
        /// Its text.
        rule: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A filter leaves no node.
    #[error("the filter would leave no node")]
    NothingLeft,
    /// The result is too large for a PNG or for a page in one file. An SVG or a site has no limit.
    #[error("{}: {cause}", printable(path))]
    TooLarge {
        /// The output.
        path: PathBuf,
        /// Which limit it passes.
        cause: String,
    },
    /// An output is the same file as an input.
    #[error("{}: the output would replace the input; choose another name", printable(path))]
    WouldReplaceInput {
        /// The output.
        path: PathBuf,
    },
    /// There is no display or graphics adapter, or it failed.
    #[error("{0}")]
    Graphics(String),
    /// The job was cancelled through its `Progress`.
    #[error("cancelled")]
    Cancelled,
}

/// For the other crates of the workspace, which cannot make a non-exhaustive variant themselves.
impl Error {
    #[doc(hidden)]
    pub fn io(path: impl AsRef<Path>) -> impl FnOnce(std::io::Error) -> Self {
        move |cause| Self::Io { path: path.as_ref().to_owned(), cause }
    }

    #[doc(hidden)]
    pub fn damaged_map(file: &str, cause: impl Into<String>) -> Self {
        Self::Map { file: file.to_owned(), cause: cause.into() }
    }

    #[doc(hidden)]
    pub fn input(file: &str, cause: impl Into<String>) -> Self {
        Self::Input { file: file.to_owned(), spot: None, cause: cause.into() }
    }
}

/// A place in a text file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spot {
    /// Counted from 1.
    pub line: u64,
    /// Counted from 1, in characters.
    pub column: u64,
    pub(crate) before: String,
    pub(crate) after: String,
}

impl fmt::Display for Spot {
    /// The text round the place, with a caret under it.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "  {}{}\n  {}^", self.before, self.after, " ".repeat(self.before.chars().count()))
    }
}

fn quoted(names: &[String]) -> String {
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

fn first_few(names: &[String]) -> String {
    const LISTED: usize = 8;
    if names.len() > LISTED { quoted(&names[..LISTED]) + " and more" } else { quoted(names) }
}

fn did_you_mean(names: &[String]) -> String {
    if names.is_empty() { String::new() } else { format!("; did you mean {}?", quoted(names)) }
}

fn choose_from(names: &[String]) -> String {
    if names.is_empty() { "there is none".to_owned() } else { format!("there are {}", quoted(names)) }
}

fn describe(spot: Option<&Spot>, cause: &str) -> String {
    match spot {
        Some(spot) => format!(":{}:{}: {cause}\n{spot}", spot.line, spot.column),
        None => format!(": {cause}"),
    }
}
