//! Adding millions of items to the network's vectors, on all threads.

use rayon::prelude::*;

/// Some allocators copy a vector as it grows. So each keeps one place in so many spare.
const SPARE: usize = 4;
const ITEMS_PER_TASK: usize = 32_768;

pub fn reserve<T>(all: &mut Vec<T>, more: usize) {
    if all.capacity() < all.len() + more + more / SPARE {
        all.reserve_exact(more + (all.len() + more) / SPARE);
    }
}

/// Appends the `item` for each number below `count`.
pub fn append_each<T: Copy + Send + Sync>(all: &mut Vec<T>, count: usize, item: impl Fn(usize) -> T + Sync + Send) {
    reserve(all, count);
    all.par_extend((0..count).into_par_iter().with_min_len(ITEMS_PER_TASK).map(item));
}

pub fn fill_up_to<T: Copy + Send + Sync>(all: &mut Vec<T>, length: usize, value: T) {
    append_each(all, length - all.len(), |_| value);
}

pub fn append_all<T: Copy + Default + Send + Sync>(all: &mut Vec<T>, parts: Vec<Vec<T>>) {
    /// The parts are freed as they are copied, so many at a time.
    const AT_ONCE: usize = 1024;
    reserve(all, parts.iter().map(Vec::len).sum());
    let mut parts = parts.into_iter().peekable();
    while parts.peek().is_some() {
        let some: Vec<Vec<T>> = parts.by_ref().take(AT_ONCE).collect();
        let start = all.len();
        let more = some.iter().map(Vec::len).sum();
        all.par_extend(rayon::iter::repeat_n(T::default(), more).with_min_len(ITEMS_PER_TASK));
        let mut rest = &mut all[start..];
        let places: Vec<&mut [T]> =
            some.iter().map(|part| rest.split_off_mut(..part.len()).unwrap_or_default()).collect();
        places.into_par_iter().zip(some).for_each(|(place, part)| place.copy_from_slice(&part));
    }
}

/// Keeps the first `length` items, and gives back the memory of the others but for so many `more`.
pub fn cut_back<T>(all: &mut Vec<T>, length: usize, more: usize) {
    all.truncate(length);
    all.shrink_to(length + more);
}
