//! Counting how many titles have each start, each end and each word.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use graphmaps_graph::graph::word_spans;

/// A piece is shared if so many titles have it.
pub const LEAST_SHARING: usize = 3;
/// No more words than these are left out at either end.
pub const MOST_WORDS: usize = 16;

/// Some whole words of a title.
#[derive(Clone, Copy, Hash)]
pub enum Piece<'a> {
    Start(&'a str),
    End(&'a str),
    /// Wherever it stands.
    Word(&'a str),
}

pub struct Sharing {
    /// By the hashes of the pieces that are shared. Those can be sorted, and so counted, on all threads.
    counts: FxHashMap<u64, usize>,
    /// Those that were not counted too.
    pub all_titles: usize,
}

impl Sharing {
    pub fn count<'a>(titles: impl ParallelIterator<Item = &'a str>, all_titles: usize) -> Self {
        let pieces = |title: &'a str| {
            let words = word_spans(title);
            (0..words.len().min(MOST_WORDS)).flat_map(move |place| {
                let start = Piece::Start(&title[..words[place].end]);
                let from_the_end = words[words.len() - 1 - place].clone();
                [start, Piece::End(&title[from_the_end.start..]), Piece::Word(&title[from_the_end])]
            })
        };
        let mut hashes: Vec<u64> = titles.flat_map_iter(pieces).map(|piece| FxBuildHasher.hash_one(piece)).collect();
        hashes.par_sort_unstable();
        let shared = hashes.par_chunk_by(u64::eq).filter(|same| same.len() >= LEAST_SHARING);
        Self { counts: shared.map(|same| (same[0], same.len())).collect(), all_titles }
    }

    /// Zero unless it is shared.
    pub fn titles_with(&self, piece: Piece<'_>) -> usize {
        self.counts.get(&FxBuildHasher.hash_one(piece)).copied().unwrap_or(0)
    }

    /// Whether most titles have it.
    pub fn is_common(&self, word: &str) -> bool {
        self.titles_with(Piece::Word(word)) >= LEAST_SHARING.max(self.all_titles / 2)
    }
}
