//! Numbering strings as they come. Reading a large graph is mostly this, and mostly waits for memory.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use prefetch_index::prefetch_index;

use super::Strings;

/// So many bytes of a string are kept in its slot. Finding one that has no more never touches the text.
const HEAD_BYTES: usize = 15;
const FEWEST_SLOTS: usize = 8;

/// [`Strings`] that holds each string once.
#[derive(Default)]
pub struct Interner {
    pub strings: Strings,
    /// A hash table with linear probing, at most three quarters full. Unlike a library's, it can be prefetched.
    slots: Vec<Slot>,
    hasher: DefaultHashBuilder,
}

#[derive(Clone, Copy)]
struct Slot {
    /// The first bytes of the string, and then its length up to one more than those.
    head: [u8; HEAD_BYTES + 1],
    hash: u32,
    number: u32,
}

impl Slot {
    const EMPTY: Self = Self { head: [0; HEAD_BYTES + 1], hash: 0, number: u32::MAX };

    fn is_empty(&self) -> bool {
        self.number == Self::EMPTY.number
    }
}

fn head(text: &[u8]) -> [u8; HEAD_BYTES + 1] {
    let mut head = [0; HEAD_BYTES + 1];
    for (slot, &byte) in head[..HEAD_BYTES].iter_mut().zip(text) {
        *slot = byte;
    }
    head[HEAD_BYTES] = text.len().min(HEAD_BYTES + 1) as u8;
    head
}

impl Interner {
    pub fn find(&self, text: &str) -> Option<u32> {
        self.find_hashed(text.as_bytes(), self.hash(text.as_bytes()))
    }

    pub fn intern(&mut self, text: &str) -> u32 {
        let hash = self.hash(text.as_bytes());
        self.find_hashed(text.as_bytes(), hash).unwrap_or_else(|| {
            if 4 * (self.strings.len() + 1) > 3 * self.slots.len() {
                self.grow();
            }
            let number = self.strings.push(text);
            self.insert(Slot { head: head(text.as_bytes()), hash, number });
            number
        })
    }

    /// Has the processor fetch what finding these `texts` reads, so that it waits once for all of them.
    pub fn prefetch<'a>(&self, texts: impl Iterator<Item = &'a [u8]>) {
        let mut long = Vec::new();
        for text in texts {
            let hash = self.hash(text);
            let first = self.first_slot(hash);
            prefetch_index(&self.slots, first);
            prefetch_index(&self.slots, first + 2);
            if text.len() > HEAD_BYTES {
                long.push(hash);
            }
        }
        let number_of = |hash: u32| self.probe(hash).find(|slot| slot.hash == hash).map(|slot| slot.number);
        self.strings.prefetch(&long.into_iter().filter_map(number_of).collect::<Vec<_>>());
    }

    fn hash(&self, text: &[u8]) -> u32 {
        self.hasher.hash_one(text) as u32
    }

    /// Slots are in the order of their hashes, so growing reads and writes the table from start to end.
    fn first_slot(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> u32::BITS) as usize
    }

    /// The slots in which a string with this `hash` may be.
    fn probe(&self, hash: u32) -> impl Iterator<Item = &Slot> {
        let (before, from_first) = self.slots.split_at(self.first_slot(hash));
        from_first.iter().chain(before).take_while(|slot| !slot.is_empty())
    }

    fn find_hashed(&self, text: &[u8], hash: u32) -> Option<u32> {
        let head = head(text);
        let matches = |slot: &&Slot| {
            (slot.hash, slot.head) == (hash, head)
                && (text.len() <= HEAD_BYTES || self.strings.get(slot.number).as_bytes() == text)
        };
        self.probe(hash).find(matches).map(|slot| slot.number)
    }

    fn insert(&mut self, slot: Slot) {
        let free = (self.first_slot(slot.hash) + self.probe(slot.hash).count()) % self.slots.len();
        self.slots[free] = slot;
    }

    fn grow(&mut self) {
        let larger = vec![Slot::EMPTY; (2 * self.slots.len()).max(FEWEST_SLOTS)];
        for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| !slot.is_empty()) {
            self.insert(slot);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn strings_get_the_numbers_that_a_hash_map_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut interner = Interner::default();
        let mut wanted = HashMap::new();
        for _ in 0..30_000 {
            // Many share their head, or differ only by zero bytes at its end.
            let text = format!("{}{}{}", "x".repeat(rng.usize(..20)), rng.u16(..200), "\0".repeat(rng.usize(..3)));
            interner.prefetch([text.as_bytes(), b"\xff a long text that was never added"].into_iter());
            assert_eq!(interner.find(&text), wanted.get(&text).copied());
            let next = wanted.len() as u32;
            assert_eq!(interner.intern(&text), *wanted.entry(text).or_insert(next));
        }
        assert!(wanted.len() > 10_000 && wanted.iter().all(|(text, &number)| interner.strings.get(number) == text));
    }
}
