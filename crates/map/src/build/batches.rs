//! *Batches*: the nodes of one work out what they want on all threads, each blind to the others, and then take it in
//! turn.
//!
//! Batches do not depend on the thread count, so neither does the map.

/// Two nodes of a batch should seldom want the same, so the first batches, which have the map to themselves, are small.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub smallest: usize,
    /// A batch has one node for so many that came before it.
    pub one_for: usize,
    pub largest: usize,
}

pub fn growing<T>(all: &[T], sizes: Sizes) -> impl Iterator<Item = &[T]> {
    let mut rest = all;
    std::iter::from_fn(move || {
        let size = ((all.len() - rest.len()) / sizes.one_for).clamp(sizes.smallest, sizes.largest);
        rest.split_off(..size.min(rest.len())).filter(|batch| !batch.is_empty())
    })
}
