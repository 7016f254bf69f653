//! Turns the bytes of a file into UTF-8 with `\n` line ends, whatever they were packed and written in.

use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::rc::Rc;

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{encoding, foreign, format, limits};
use crate::Progress;

const BLOCK: usize = 1 << 16;

/// A stream of decoded text.
pub struct TextStream<'a> {
    source: Box<dyn Read + 'a>,
    file_bytes: Rc<Cell<u64>>,
    unpacked_bytes: u64,
    gzipped: bool,
    /// Bytes that wait to be decoded.
    raw: Vec<u8>,
    /// None while the text is taken to be UTF-8.
    decoder: Option<Decoder>,
    /// The file says that it is UTF-8, or has shown so. No other encoding is guessed then.
    is_utf8: bool,
    warned: bool,
    after_cr: bool,
    ended: bool,
    name: String,
    progress: Progress,
}

struct Counted<R>(R, Rc<Cell<u64>>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(into)?;
        self.1.set(self.1.get() + count as u64);
        Ok(count)
    }
}

impl<'a> TextStream<'a> {
    pub fn new(
        source: impl Read + 'a,
        name: &str,
        forced: Option<&'static Encoding>,
        progress: &Progress,
    ) -> io::Result<Self> {
        let file_bytes = Rc::new(Cell::new(0));
        let mut source = Counted(source, file_bytes.clone());
        let mut magic = Vec::new();
        source.by_ref().take(2).read_to_end(&mut magic)?;
        let gzipped = magic == [0x1f, 0x8b];
        let source = Cursor::new(magic).chain(source);
        let mut decoded = Self {
            source: if gzipped { Box::new(flate2::read::MultiGzDecoder::new(source)) } else { Box::new(source) },
            file_bytes,
            unpacked_bytes: 0,
            gzipped,
            raw: Vec::new(),
            decoder: None,
            is_utf8: false,
            warned: false,
            after_cr: false,
            ended: false,
            name: name.to_owned(),
            progress: progress.clone(),
        };
        decoded.fetch()?;
        decoded.choose_encoding(forced)?;
        Ok(decoded)
    }

    /// How much of the file itself has been read.
    pub fn file_bytes(&self) -> u64 {
        self.file_bytes.get()
    }

    /// Appends more text to `out`, unless the stream has ended.
    pub fn read_more(&mut self, out: &mut Vec<u8>) -> io::Result<bool> {
        let start = out.len();
        while out.len() == start && !(self.ended && self.raw.is_empty()) {
            self.fetch()?;
            self.decode(out);
            self.unify_line_ends(out, start);
        }
        if memchr::memchr(0, &out[start..]).is_some() {
            return Err(io::Error::other("it holds zero bytes, so it is binary or damaged, and no graph in text"));
        }
        Ok(out.len() > start)
    }

    fn fetch(&mut self) -> io::Result<()> {
        if self.ended {
            return Ok(());
        }
        let gzipped = self.gzipped;
        let count = self.source.by_ref().take(BLOCK as u64).read_to_end(&mut self.raw).map_err(|error| {
            match (gzipped, error.kind()) {
                (true, io::ErrorKind::UnexpectedEof) => io::Error::other("the gzip data is cut short"),
                (true, _) => io::Error::other(format!("the gzip data is damaged: {error}")),
                (false, _) => error,
            }
        })?;
        self.ended = count < BLOCK;
        self.unpacked_bytes += count as u64;
        if self.unpacked_bytes > limits::FREE_EXPANSION_BYTES.max(self.file_bytes() * limits::GZIP_RATIO) {
            let cause = limits::past(limits::GZIP_RATIO, "times its size that gzip may expand to; unpack it first");
            return Err(io::Error::other(cause));
        }
        Ok(())
    }

    fn choose_encoding(&mut self, forced: Option<&'static Encoding>) -> io::Result<()> {
        if let Some(refusal) = foreign::by_magic(&self.raw, &format::extension(&self.name)) {
            return Err(io::Error::other(refusal));
        }
        let marked = Encoding::for_bom(&self.raw).map(|(encoding, length)| {
            self.raw.drain(..length);
            encoding
        });
        let known = marked.or(forced).or_else(|| encoding::unmarked_utf16(&self.raw)).or_else(|| self.declared());
        self.is_utf8 = known == Some(UTF_8);
        // Only the user's word is taken so strictly that a stray byte is lost.
        let needs_decoder = |&encoding: &&Encoding| encoding != UTF_8 || forced == Some(UTF_8);
        self.decoder = known.filter(needs_decoder).map(Encoding::new_decoder_without_bom_handling);
        Ok(())
    }

    /// The encoding that the file names for itself.
    fn declared(&mut self) -> Option<&'static Encoding> {
        let name = encoding::declared_name(&self.raw)?;
        let Some(declared) = encoding::named(&name) else {
            if !self.raw.is_ascii() {
                self.warn(&format!(
                    "the encoding that it declares, `{}`, is unknown",
                    super::conventions::brief(&name)
                ));
            }
            return None;
        };
        // The declaration could be read as ASCII, so the file has been saved again since.
        if [UTF_16LE, UTF_16BE].contains(&declared) {
            return None;
        }
        if declared != UTF_8 && std::str::from_utf8(&self.raw).is_ok_and(|text| !text.is_ascii()) {
            self.warn(&format!("it was read as {}, which it declares, but could be UTF-8", declared.name()));
        }
        Some(declared)
    }

    fn decode(&mut self, out: &mut Vec<u8>) {
        let mut done = 0;
        while self.decoder.is_none() && done < self.raw.len() {
            let rest = &self.raw[done..];
            let fault = std::str::from_utf8(rest).err();
            let valid = &rest[..fault.map_or(rest.len(), |fault| fault.valid_up_to())];
            self.is_utf8 |= !valid.is_ascii();
            out.extend_from_slice(valid);
            done += valid.len();
            match fault {
                Some(fault) if fault.error_len().is_some() || self.ended => done += self.meet_legacy_byte(done, out),
                _ => break,
            }
        }
        if let Some(decoder) = &mut self.decoder {
            let rest = &self.raw[done..];
            let mut text = String::with_capacity(decoder.max_utf8_buffer_length(rest.len()).unwrap_or(0));
            let (_, _, replaced) = decoder.decode_to_string(rest, &mut text, self.ended);
            let encoding = decoder.encoding().name();
            out.extend_from_slice(text.as_bytes());
            done = self.raw.len();
            if replaced {
                self.warn(&format!("some bytes are not valid {encoding}, and are shown as \u{fffd}"));
            }
        }
        self.raw.drain(..done);
    }

    /// Handles the byte at `at`, which is not UTF-8. Returns how many bytes it has used.
    fn meet_legacy_byte(&mut self, at: usize, out: &mut Vec<u8>) -> usize {
        let chunks = || self.raw[at..].utf8_chunks();
        let valid = || chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum::<usize>();
        if self.is_utf8 || valid() > 2 * chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
            self.is_utf8 = true;
            self.warn("it mixes UTF-8 with other bytes, which were read as windows-1252");
            out.extend_from_slice(WINDOWS_1252.decode_without_bom_handling(&self.raw[at..=at]).0.as_bytes());
            return 1;
        }
        let encoding = encoding::guess(&self.raw);
        self.warn(&format!("it is not UTF-8, and was read as {}", encoding.name()));
        self.decoder = Some(encoding.new_decoder_without_bom_handling());
        0
    }

    fn warn(&mut self, what: &str) {
        if !std::mem::replace(&mut self.warned, true) {
            self.progress
                .note(format!("{}: {what}; if labels look wrong, name the code page with --encoding", self.name));
        }
    }

    fn unify_line_ends(&mut self, out: &mut Vec<u8>, start: usize) {
        if !self.after_cr && memchr::memchr(b'\r', &out[start..]).is_none() {
            return;
        }
        let mut kept = start;
        for at in start..out.len() {
            let byte = out[at];
            if !(std::mem::replace(&mut self.after_cr, byte == b'\r') && byte == b'\n') {
                out[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += 1;
            }
        }
        out.truncate(kept);
    }
}
