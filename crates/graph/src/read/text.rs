//! A window on the decoded text that parsers scan, and that can say where they are.

use std::io::{self, BufRead, Read};

use super::decode::TextStream;
use super::limits;
use crate::graph::{GraphBuilder, Kind};
use crate::{Error, Progress, Result, Spot};

/// Characters shown on each side of a fault.
const CONTEXT: usize = 48;

/// The text of one file. All from the mark onward stays in memory.
///
/// A failure to read looks like the end of the text. [`Text::finish`] then reports it, ahead of
/// whatever a parser made of the early end.
pub struct Text<'a> {
    source: TextStream<'a>,
    buffer: Vec<u8>,
    at: usize,
    mark: usize,
    dropped_bytes: u64,
    dropped_lines: u64,
    /// The characters of the buffer's first line that were dropped.
    dropped_columns: u64,
    /// The offset up to which ids have been [prefetched](Self::prefetch_ids).
    prefetched_to: u64,
    failure: Option<Error>,
    file_size: Option<u64>,
    pub name: String,
    /// Of the columns of a table that was no text, if its file states them.
    pub column_kinds: Vec<Kind>,
    progress: Progress,
}

impl<'a> Text<'a> {
    pub fn new(source: TextStream<'a>, name: &str, file_size: Option<u64>, progress: &Progress) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            at: 0,
            mark: 0,
            dropped_bytes: 0,
            dropped_lines: 0,
            dropped_columns: 0,
            prefetched_to: 0,
            failure: None,
            file_size,
            name: name.to_owned(),
            column_kinds: Vec::new(),
            progress: progress.clone(),
        }
    }

    /// Up to `length` bytes of what comes next, without moving on.
    pub fn ahead(&mut self, length: usize) -> &[u8] {
        while self.buffer.len() - self.at < length && self.refill() {}
        &self.buffer[self.at..self.buffer.len().min(self.at + length)]
    }

    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        match self.buffer.get(self.at) {
            Some(&byte) => Some(byte),
            None => self.ahead(1).first().copied(),
        }
    }

    /// Moves past `count` bytes that have been looked at.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.at += count;
    }

    /// Makes this the place that errors point to.
    #[inline]
    pub fn mark(&mut self) {
        self.mark = self.at;
    }

    /// The text from the mark to here.
    #[inline]
    pub fn marked(&self) -> &str {
        self.marked_from(0)
    }

    #[inline]
    pub fn marked_from(&self, start: usize) -> &str {
        std::str::from_utf8(&self.buffer[self.mark + start..self.at]).unwrap_or_default()
    }

    /// Moves past the string in double quotes that starts here. Returns false if it is never closed.
    #[inline]
    pub fn skip_quoted(&mut self) -> bool {
        self.advance(1);
        while let Some(byte) = self.scan(|byte| byte != b'"' && byte != b'\\') {
            let is_escape = byte == b'\\' && matches!(self.ahead(2), [_, b'"' | b'\\']);
            self.advance(1 + usize::from(is_escape));
            if byte == b'"' {
                return true;
            }
        }
        false
    }

    /// Moves on while bytes are `wanted`, and returns the first that is not.
    #[inline]
    pub fn scan(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        loop {
            if let Some(offset) = self.buffer[self.at..].iter().position(|&byte| !wanted(byte)) {
                self.at += offset;
                return Some(self.buffer[self.at]);
            }
            self.at = self.buffer.len();
            if !self.refill() {
                return None;
            }
        }
    }

    /// Moves to the next thing that is not white space, and marks it.
    #[inline]
    pub fn skip_space(&mut self) -> Option<u8> {
        self.mark();
        let next = self.scan(|byte| byte.is_ascii_whitespace());
        self.mark();
        next
    }

    /// Marks the next line and moves past it. [`Text::line`] then gives it.
    pub fn next_line(&mut self) -> bool {
        self.mark();
        if self.scan(|byte| byte != b'\n').is_some() {
            self.at += 1;
        }
        self.at > self.mark
    }

    pub fn line(&self) -> &str {
        self.marked().trim_end_matches('\n')
    }

    /// The number of bytes passed so far.
    pub fn offset(&self) -> u64 {
        self.dropped_bytes + self.at as u64
    }

    pub fn note(&self, what: impl std::fmt::Display) {
        self.progress.note(format!("{}: {what}", self.name));
    }

    /// Opens a file that belongs with this one.
    pub fn open_other(&self, path: &std::path::Path) -> Result<Text<'static>> {
        Ok(super::open(path, super::Wanted::Edges, &crate::ReadOptions::default(), &self.progress)?.text)
    }

    /// Reports `fault` and goes on.
    pub fn warn(&self, fault: &Error) {
        self.progress.note(fault.to_string());
    }

    /// An error at the mark.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.error_at(self.mark, cause.into())
    }

    /// An error at `part`, if that is a slice of the marked text, or else at the mark.
    pub fn error_in(&self, part: &str, cause: impl Into<String>) -> Error {
        let at = (part.as_ptr() as usize).wrapping_sub(self.buffer.as_ptr() as usize);
        self.error_at(if at <= self.buffer.len() { at } else { self.mark }, cause.into())
    }

    /// An error `back` bytes before the present place.
    pub fn error_behind(&self, back: usize, cause: impl Into<String>) -> Error {
        self.error_at(self.at.saturating_sub(back), cause.into())
    }

    /// Has the processor fetch the ids that come next from those of `graph`. It takes each word for one, and a wrong
    /// guess costs only time.
    #[inline]
    pub fn prefetch_ids(&mut self, graph: &GraphBuilder, ends_word: impl Fn(u8) -> bool) {
        /// Fewer ids stay in the processor's cache anyway.
        const MANY_IDS: usize = 30_000;
        const BYTES_AT_ONCE: usize = 2048;
        if self.offset() >= self.prefetched_to && graph.ids.strings.len() >= MANY_IDS {
            let ahead = &self.buffer[self.at..self.buffer.len().min(self.at + BYTES_AT_ONCE)];
            graph.ids.prefetch(ahead.split(|&byte| byte == b'"' || ends_word(byte)).filter(|word| !word.is_empty()));
            self.prefetched_to = self.offset() + ahead.len() as u64;
        }
    }

    #[inline]
    pub fn check_limits(&self, graph: &GraphBuilder) -> Result<()> {
        limits::exceeded(graph, self.offset()).map_or(Ok(()), |cause| Err(self.error(cause)))
    }

    /// What a parser returned, unless the text could not be read to its end.
    pub fn finish<T>(mut self, parsed: Result<T>) -> Result<T> {
        // A gzip stream shows damage only in its checksum, which comes last.
        while parsed.is_ok() && self.refill() {
            (self.at, self.mark) = (self.buffer.len(), self.buffer.len());
        }
        self.failure.map_or(parsed, Err)
    }

    fn error_at(&self, mut at: usize, cause: String) -> Error {
        while at > 0 && self.buffer.get(at).is_some_and(|&byte| continues_character(byte)) {
            at -= 1;
        }
        let (before, after) = self.buffer.split_at(at);
        let (line, column) = self.place_after(before);
        let start = memchr::memrchr(b'\n', before).map_or(0, |end| end + 1).max(at.saturating_sub(4 * CONTEXT));
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let before: Vec<char> = String::from_utf8_lossy(&before[start..]).chars().map(visible).collect();
        let after = String::from_utf8_lossy(&after[..after.len().min(4 * CONTEXT)]);
        let spot = Spot {
            line: line + 1,
            column: column + 1,
            before: before[before.len().saturating_sub(CONTEXT)..].iter().collect(),
            after: after.chars().take_while(|&c| c != '\n').take(CONTEXT).map(visible).collect(),
        };
        Error::Input { file: self.name.clone(), spot: Some(Box::new(spot)), cause }
    }

    /// The line and column, from 0, that follow `passed`, which starts the buffer.
    fn place_after(&self, passed: &[u8]) -> (u64, u64) {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| !continues_character(byte)).count() as u64;
        let column = match memchr::memrchr(b'\n', passed) {
            Some(end) => characters(&passed[end + 1..]),
            None => self.dropped_columns + characters(passed),
        };
        (self.dropped_lines + memchr::memchr_iter(b'\n', passed).count() as u64, column)
    }

    #[cold]
    fn refill(&mut self) -> bool {
        if self.failure.is_some() {
            return false;
        }
        if self.at - self.mark > limits::TOKEN_BYTES {
            let cause = limits::past(limits::TOKEN_BYTES >> 20, "MiB for one id, label, value, comment or line");
            self.failure = Some(self.error(cause));
            return false;
        }
        let spent = self.mark.saturating_sub(4 * CONTEXT);
        (self.dropped_lines, self.dropped_columns) = self.place_after(&self.buffer[..spent]);
        self.buffer.drain(..spent);
        self.dropped_bytes += spent as u64;
        (self.at, self.mark) = (self.at - spent, self.mark - spent);

        let fraction = self.file_size.map_or(0.0, |size| self.source.file_bytes() as f64 / size.max(1) as f64);
        let more = self.progress.advance(fraction).and_then(|()| {
            self.source.read_more(&mut self.buffer).map_err(|cause| Error::input(&self.name, cause.to_string()))
        });
        more.unwrap_or_else(|failure| {
            self.failure = Some(failure);
            false
        })
    }
}

fn continues_character(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

impl Read for Text<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(into)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Text<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek();
        Ok(&self.buffer[self.at..])
    }

    fn consume(&mut self, count: usize) {
        self.at += count;
    }
}
