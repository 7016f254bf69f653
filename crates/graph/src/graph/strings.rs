use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashTable};

/// Many strings in one allocation, numbered from 0.
#[derive(Clone, Debug, Default)]
pub struct Strings {
    text: String,
    ends: Vec<usize>,
    /// Their numbers by hash, from the first search until the next change.
    index: OnceLock<Box<(HashTable<u32>, DefaultHashBuilder)>>,
}

impl PartialEq for Strings {
    fn eq(&self, other: &Self) -> bool {
        (&self.text, &self.ends) == (&other.text, &other.ends)
    }
}

impl Strings {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn clear(&mut self) {
        self.index.take();
        self.text.clear();
        self.ends.clear();
    }

    pub fn push(&mut self, text: &str) -> u32 {
        self.index.take();
        self.text.push_str(text);
        self.ends.push(self.text.len());
        (self.ends.len() - 1) as u32
    }

    #[inline]
    pub fn get(&self, index: u32) -> &str {
        let index = index as usize;
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.text[start..self.ends[index]]
    }

    /// The number of `text`, if the strings all differ.
    pub fn find(&self, text: &str) -> Option<u32> {
        let (table, hasher) = &**self.index.get_or_init(|| {
            let mut table = HashTable::with_capacity(self.len());
            let hasher = DefaultHashBuilder::default();
            let hash = |&number: &u32| hasher.hash_one(self.get(number));
            for number in 0..self.len() as u32 {
                table.insert_unique(hash(&number), number, hash);
            }
            Box::new((table, hasher))
        });
        table.find(hasher.hash_one(text), |&number| self.get(number) == text).copied()
    }

    /// The string at `index`, or an empty one past the end.
    pub fn at(&self, index: usize) -> &str {
        if index < self.len() { self.get(index as u32) } else { "" }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|index| self.get(index))
    }
}

/// [`Strings`] that holds each string once.
#[derive(Default)]
pub struct Interner {
    pub strings: Strings,
    table: HashTable<Interned>,
    hasher: DefaultHashBuilder,
}

/// With its hash and its first bytes, so that growing never touches the text, nor does finding a short string.
struct Interned {
    head: [u8; 16],
    index: u32,
    hash: u32,
}

/// The first 15 bytes of `text`, then its length up to 16.
fn head(text: &str) -> [u8; 16] {
    let mut head = [0; 16];
    for (slot, byte) in head[..15].iter_mut().zip(text.bytes()) {
        *slot = byte;
    }
    head[15] = text.len().min(16) as u8;
    head
}

impl Interner {
    pub fn find(&self, text: &str) -> Option<u32> {
        self.find_hashed(text, self.hasher.hash_one(text) as u32)
    }

    pub fn intern(&mut self, text: &str) -> u32 {
        let hash = self.hasher.hash_one(text) as u32;
        self.find_hashed(text, hash).unwrap_or_else(|| {
            let index = self.strings.push(text);
            self.table
                .insert_unique(widen(hash), Interned { head: head(text), index, hash }, |entry| widen(entry.hash));
            index
        })
    }

    fn find_hashed(&self, text: &str, hash: u32) -> Option<u32> {
        let head = head(text);
        let matches = |entry: &Interned| {
            (entry.head, entry.hash) == (head, hash) && (text.len() < 16 || self.strings.get(entry.index) == text)
        };
        self.table.find(widen(hash), matches).map(|entry| entry.index)
    }
}

/// The table takes its slot from the low bits of a hash and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_what_was_added_after_the_last_one() {
        let mut strings = Strings::default();
        for number in 0..300 {
            assert_eq!(strings.find(&format!("id {number}")), None);
            strings.push(&format!("id {number}"));
            assert_eq!(
                [number, number / 2].map(|id| strings.find(&format!("id {id}"))),
                [Some(number), Some(number / 2)]
            );
        }
        strings.clear();
        assert_eq!(strings.find("id 0"), None);
    }
}
