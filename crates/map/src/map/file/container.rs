//! The outer form of a `.gmap`: a header, then sections that are deflated and checksummed one by one.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};

use super::codec::{Decoded, Malformed, Reader, Writer};
use super::piece::FilePiece;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Result};

pub const MAGIC: [u8; 8] = *b"\x89GMAP\r\n\x1a";
pub const FORMAT_VERSION: u32 = 1;
pub const HEADER_BYTES: usize = 36;

/// Where a section is stored, and the CRC-32 of the stored bytes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Section {
    pub offset: u64,
    pub length: u64,
    pub checksum: u32,
}

impl Section {
    pub fn write(self, out: &mut Writer) {
        for number in [self.offset, self.length, self.checksum.into()] {
            out.number(number);
        }
    }

    pub fn read(from: &mut Reader<'_>) -> Decoded<Self> {
        Ok(Self { offset: from.number()?, length: from.number()?, checksum: from.number()? as u32 })
    }
}

/// The stored bytes of a section that has no place in a file yet. Clones share them.
#[derive(Clone)]
pub struct Packed {
    pub bytes: FilePiece,
    checksum: u32,
}

impl Packed {
    pub fn new(fill: impl FnOnce(&mut Writer)) -> Self {
        let mut out = Writer::default();
        fill(&mut out);
        Self::of(&out.bytes)
    }

    pub fn of(content: &[u8]) -> Self {
        // Higher levels take twice the time for a few percent.
        let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::new(2));
        let bytes =
            encoder.write_all(content).and_then(|()| encoder.finish()).expect("writing to memory does not fail");
        Self { checksum: crc32fast::hash(&bytes), bytes: FilePiece::of(bytes.as_slice()) }
    }

    pub fn decode<T>(&self, decode: impl FnOnce(&mut Reader<'_>) -> Decoded<T>) -> Result<T> {
        let section = Section { offset: 0, length: self.bytes.length(), checksum: self.checksum };
        Container::of_pieces(vec![self.bytes.clone()], "the new map").decode(section, decode)
    }
}

/// A file being put together.
pub(crate) struct Assembly {
    /// The first stands in for the header.
    pieces: Vec<FilePiece>,
    length: u64,
}

impl Assembly {
    pub fn new() -> Self {
        Self { pieces: vec![FilePiece::of([])], length: HEADER_BYTES as u64 }
    }

    pub fn add(&mut self, Packed { bytes, checksum }: Packed) -> Section {
        let section = Section { offset: self.length, length: bytes.length(), checksum };
        self.length += section.length;
        self.pieces.push(bytes);
        section
    }

    /// Ends the file with its root section, and fills in the header.
    pub fn finish(mut self, root: &[u8]) -> Vec<FilePiece> {
        let root = self.add(Packed::of(root));
        let mut header =
            [&MAGIC[..], &FORMAT_VERSION.to_le_bytes(), &root.offset.to_le_bytes(), &root.length.to_le_bytes()]
                .concat();
        header.extend(root.checksum.to_le_bytes());
        header.extend(crc32fast::hash(&header).to_le_bytes());
        self.pieces[0] = FilePiece::of(header);
        self.pieces
    }
}

/// A stored map, from which any section can be read alone.
pub struct Container {
    /// Each with the offset at which it ends.
    pieces: Vec<(u64, FilePiece)>,
    pub name: String,
    pub size: u64,
}

impl Container {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(Error::io(path))?;
        let length = file.metadata().map_err(Error::io(path))?.len();
        let whole = FilePiece::OnDisk { file: Arc::new(Mutex::new(file)), offset: 0, length };
        Ok(Self::of_pieces(vec![whole], &printable(path)))
    }

    pub fn of_pieces(pieces: Vec<FilePiece>, name: &str) -> Self {
        let mut size = 0;
        let with_end = |piece: FilePiece| {
            size += piece.length();
            (size, piece)
        };
        Self { pieces: pieces.into_iter().map(with_end).collect(), size, name: name.to_owned() }
    }

    pub fn fault(&self, cause: impl Into<String>) -> Error {
        Error::damaged_map(&self.name, cause)
    }

    pub fn damage(&self, what: impl std::fmt::Display) -> Error {
        self.fault(format!("the map is damaged: {what}; build it again from its graph"))
    }

    /// Checks the header, and returns the root section.
    pub fn root(&self) -> Result<Section> {
        let header = self.stored(0, self.size.min(HEADER_BYTES as u64))?;
        if header.is_empty() || !MAGIC.starts_with(&header[..header.len().min(MAGIC.len())]) {
            return Err(self.fault("this is no map, or its first bytes are damaged; `graphmaps build` makes one"));
        }
        let number = |at: usize, bytes: usize| {
            header[at..at + bytes].iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
        };
        if header.len() < HEADER_BYTES {
            return Err(self.damage("it ends within its header"));
        }
        let version = number(8, 4);
        let is_intact = u64::from(crc32fast::hash(&header[..32])) == number(32, 4);
        if version > u64::from(FORMAT_VERSION) {
            let doubt = if is_intact { "" } else { ", or its header is damaged" };
            return Err(self.fault(format!(
                "the map has format version {version} and needs a newer graphmaps, as this one reads up to {FORMAT_VERSION}{doubt}"
            )));
        }
        if !is_intact {
            return Err(self.damage("its header fails its checksum"));
        }
        let root = Section { offset: number(12, 8), length: number(20, 8), checksum: number(28, 4) as u32 };
        match root.offset.saturating_add(root.length) {
            end if end == self.size => Ok(root),
            end => Err(self.damage(format_args!("it has {} bytes where it should have {end}", self.size))),
        }
    }

    /// Verifies and inflates `section`, and hands it to `decode`.
    pub fn decode<T>(&self, section: Section, decode: impl FnOnce(&mut Reader<'_>) -> Decoded<T>) -> Result<T> {
        /// Few sections inflate to more than so many times their size, and growing would cost a copy.
        const USUAL_RATIO: usize = 4;
        let stored = self.verified(section)?;
        let mut bytes = Vec::with_capacity(USUAL_RATIO * stored.len());
        let inflated = flate2::bufread::DeflateDecoder::new(&stored[..]).read_to_end(&mut bytes);
        drop(stored);
        let decoded = inflated.map_err(|_| Malformed).and_then(|_| decode(&mut Reader { rest: &bytes }));
        decoded.map_err(|Malformed| self.damage(format_args!("the section at byte {} is malformed", section.offset)))
    }

    pub fn verified(&self, section: Section) -> Result<Vec<u8>> {
        let stored = self.stored(section.offset, section.length)?;
        if crc32fast::hash(&stored) != section.checksum {
            return Err(self.damage(format_args!("the section at byte {} fails its checksum", section.offset)));
        }
        Ok(stored)
    }

    /// A new file that starts with the first so many bytes of this one.
    pub(crate) fn start(&self, length: u64) -> Result<Assembly> {
        let sections = self.stored(HEADER_BYTES as u64, length.saturating_sub(HEADER_BYTES as u64))?;
        let length = (HEADER_BYTES + sections.len()) as u64;
        Ok(Assembly { pieces: vec![FilePiece::of([]), FilePiece::of(sections)], length })
    }

    pub fn copy_to(&self, out: &mut dyn Write) -> io::Result<()> {
        const BLOCK: u64 = 1 << 20;
        (0..self.size).step_by(BLOCK as usize).try_for_each(|offset| {
            out.write_all(&self.stored(offset, BLOCK.min(self.size - offset)).map_err(io::Error::other)?)
        })
    }

    fn stored(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        if offset.saturating_add(length) > self.size {
            return Err(self.damage(format_args!("the section at byte {offset} runs past the end")));
        }
        let mut bytes = vec![0; length as usize];
        let mut done = 0;
        for (end, piece) in &self.pieces[self.pieces.partition_point(|&(end, _)| end <= offset)..] {
            if done == length {
                break;
            }
            let left_in_piece = end - offset - done;
            let count = left_in_piece.min(length - done);
            let into = &mut bytes[done as usize..][..count as usize];
            piece.read(piece.length() - left_in_piece, into).map_err(Error::io(&self.name))?;
            done += count;
        }
        Ok(bytes)
    }
}
