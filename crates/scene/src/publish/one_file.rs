//! A page that holds all its chunks.

use std::sync::{Mutex, PoisonError};

use super::chunk::Sink;
use super::shell;
use graphmaps_graph::output::Output;
use graphmaps_graph::{Error, Result};

/// Mail takes no more, and a browser must read all of it before it shows anything.
const MOST_MEGABYTES: usize = 25;

pub struct OneFile<'a> {
    output: &'a Output,
    /// The chunks' elements, and the sum of their lengths.
    elements: Mutex<(Vec<String>, usize)>,
}

impl<'a> OneFile<'a> {
    pub fn new(output: &'a Output) -> Self {
        Self { output, elements: Mutex::default() }
    }

    pub fn finish(self, title: &str, index: &str) -> Result<()> {
        let start = shell::markup(title, shell::Chunks::Inline, index);
        let (mut elements, bytes) = std::mem::take(&mut *self.elements.lock().unwrap_or_else(PoisonError::into_inner));
        self.check_size(start.len() + bytes)?;
        elements.sort_unstable();
        self.output
            .write(|out| [&start].into_iter().chain(&elements).try_for_each(|text| out.write_all(text.as_bytes())))
    }

    fn check_size(&self, bytes: usize) -> Result<()> {
        if bytes <= MOST_MEGABYTES * 1_000_000 {
            return Ok(());
        }
        let cause = format!(
            "this map takes more than the {MOST_MEGABYTES} MB that one file may have; name a folder in its place, \
             as in `-o site`, for a site that loads only what each view needs"
        );
        Err(Error::TooLarge { path: self.output.name().to_owned(), cause })
    }
}

impl Sink for OneFile<'_> {
    fn add(&self, name: &str, text: String) -> Result<()> {
        let element = shell::inline_chunk(name, &text);
        let (elements, bytes) = &mut *self.elements.lock().unwrap_or_else(PoisonError::into_inner);
        *bytes += element.len();
        elements.push(element);
        self.check_size(*bytes)
    }

    fn is_site(&self) -> bool {
        false
    }
}
