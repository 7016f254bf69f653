//! The bytes of a map, in memory or on disk. A new map is kept in pieces, since joining them would take its size again.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

/// Clones share the bytes.
#[derive(Clone)]
pub enum FilePiece {
    InMemory(Arc<Box<[u8]>>),
    OnDisk { file: Arc<Mutex<File>>, offset: u64, length: u64 },
}

impl FilePiece {
    pub fn of(bytes: impl Into<Box<[u8]>>) -> Self {
        Self::InMemory(Arc::new(bytes.into()))
    }

    pub fn length(&self) -> u64 {
        match self {
            Self::InMemory(bytes) => bytes.len() as u64,
            Self::OnDisk { length, .. } => *length,
        }
    }

    /// Fills `into` with the bytes from `start` on. There must be so many.
    pub fn read(&self, start: u64, into: &mut [u8]) -> io::Result<()> {
        match self {
            Self::InMemory(bytes) => (&bytes[start as usize..]).read_exact(into),
            Self::OnDisk { file, offset, .. } => {
                read_at(&file.lock().unwrap_or_else(PoisonError::into_inner), offset + start, into)
            }
        }
    }
}

/// It does not use the file's position, which a forked process shares.
#[cfg(unix)]
fn read_at(file: &File, offset: u64, into: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, into, offset)
}

#[cfg(not(unix))]
fn read_at(mut file: &File, offset: u64, into: &mut [u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(into)
}

/// Moves the pieces of a large map to a temporary file, which the system removes once none of them is left.
#[derive(Default)]
pub struct Spill {
    /// Of all the pieces that it has been given.
    bytes: u64,
    file: Option<Arc<Mutex<File>>>,
    has_failed: bool,
}

impl Spill {
    /// A map with fewer bytes needs no disk.
    const KEPT_IN_MEMORY: u64 = 32 << 20;

    /// If the disk is full, or there is none, the `piece` stays in memory.
    pub fn take(&mut self, piece: &mut FilePiece) {
        self.bytes += piece.length();
        if let FilePiece::InMemory(bytes) = piece
            && self.bytes > Self::KEPT_IN_MEMORY
            && !self.has_failed
        {
            match self.append(bytes) {
                Ok(on_disk) => *piece = on_disk,
                Err(_) => self.has_failed = true,
            }
        }
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<FilePiece> {
        let shared = match &self.file {
            Some(file) => file,
            None => self.file.insert(Arc::new(Mutex::new(tempfile::tempfile()?))),
        };
        let mut file = shared.lock().unwrap_or_else(PoisonError::into_inner);
        let offset = file.seek(SeekFrom::End(0))?;
        file.write_all(bytes)?;
        Ok(FilePiece::OnDisk { file: shared.clone(), offset, length: bytes.len() as u64 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::file::container::Container;

    #[test]
    fn a_map_that_is_partly_on_disk_has_the_same_bytes() {
        const SIZE: usize = (3 << 20) + 1;
        let mut spill = Spill::default();
        let mut pieces: Vec<FilePiece> = (0..14).map(|byte| FilePiece::of(vec![byte; SIZE])).collect();
        for number in 0..pieces.len() {
            spill.take(&mut pieces[number]);
            // The window reads while the build goes on writing.
            pieces[number.saturating_sub(1)].read(5, &mut [0; 9]).unwrap();
        }
        assert_eq!(pieces.iter().filter(|piece| matches!(piece, FilePiece::OnDisk { .. })).count(), 4);
        pieces.insert(12, FilePiece::of([]));
        let mut bytes = Vec::new();
        Container::of_pieces(pieces, "").copy_to(&mut bytes).unwrap();
        assert!(bytes == (0..14).map(|byte| vec![byte; SIZE]).collect::<Vec<_>>().concat());
    }
}
