use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashTable};
use prefetch_index::prefetch_index;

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

    /// Has the processor fetch the strings at these `indexes` while it goes on.
    pub fn prefetch(&self, indexes: &[u32]) {
        for &index in indexes {
            prefetch_index(&self.ends, index as usize);
        }
        for &index in indexes {
            prefetch_index(self.text.as_bytes(), self.ends[index as usize].saturating_sub(1));
        }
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
