//! Lists of any length, one for each row, as *compressed sparse rows*: all items in one allocation.

use std::ops::{Index, Range};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use crate::tasks::InTasks;

/// Fewer rows are grouped faster by one thread.
const PARALLEL_FROM: usize = 50_000;
/// Each thread that helps to group reads all pairs, so more than these gain nothing.
const MOST_READERS: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Csr<T> {
    starts: Vec<u32>,
    pub items: Vec<T>,
}

impl<T: Copy + Default + Send + Sync> Csr<T> {
    /// Groups `(row, item)` pairs by row, keeping their order. The pairs are walked several times.
    pub fn group(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone + Sync) -> Self {
        let readers = if rows < PARALLEL_FROM { 1 } else { rayon::current_num_threads().min(MOST_READERS) };
        // Until the items are in, the place after a row's own holds its size, and then where its next item goes.
        let mut starts = vec![0u32; rows + 1];
        let rows_per_reader = rows.div_ceil(readers).max(1);
        let shares = starts[1..].chunks_mut(rows_per_reader).zip((0..).step_by(rows_per_reader)).collect();
        for_each_at_once(shares, |(sizes, first): (&mut [u32], u32)| {
            // The pairs often come from nested iterators, which `for_each` runs as plain nested loops.
            pairs.clone().for_each(|(row, _)| {
                debug_assert!((row as usize) < rows, "row {row} is not among {rows}");
                if let Some(size) = sizes.get_mut(row.wrapping_sub(first) as usize) {
                    *size += 1;
                }
            });
        });
        let mut total = 0;
        for start in &mut starts {
            total += std::mem::replace(start, total);
        }

        let mut items = filled(T::default(), total as usize);
        for_each_at_once(even_shares(&mut starts[1..], &mut items, readers), |share| {
            let first_item = share.next.first().copied().unwrap_or(0);
            pairs.clone().for_each(|(row, item)| {
                if let Some(next) = share.next.get_mut(row.wrapping_sub(share.first_row) as usize) {
                    share.items[(*next - first_item) as usize] = item;
                    *next += 1;
                }
            });
        });
        Self { starts, items }
    }

    /// Each of so many `sources` adds two `items`, to the `rows_of` it. Each row is sorted, and its items are then
    /// converted. Unlike [`Self::group`], this gains from any number of threads, if neighbouring sources have near rows.
    pub fn group_sorted(
        rows: usize,
        sources: usize,
        rows_of: impl Fn(usize) -> [u32; 2] + Sync,
        items_of: impl Fn(usize) -> [u64; 2] + Sync,
        convert: impl Fn(u64) -> T,
    ) -> Self {
        let all = |count: usize| (0..count).into_par_iter().with_min_len(PARALLEL_FROM);
        // As in `group`, the place after a row's own holds its size, and then where its next item goes.
        let mut starts: Vec<AtomicU32> = all(rows + 1).map(|_| AtomicU32::new(0)).collect();
        let next_in = |starts: &[AtomicU32], row: u32| starts[row as usize + 1].fetch_add(1, Relaxed);
        // The processor does nothing else while an atomic addition waits for memory.
        let prefetch_later = |starts: &[AtomicU32], source: usize| {
            const AHEAD: usize = 16;
            for row in rows_of((source + AHEAD).min(sources - 1)) {
                prefetch_index(starts, row as usize + 1);
            }
        };
        all(sources).for_each(|source| {
            prefetch_later(&starts, source);
            _ = rows_of(source).map(|row| next_in(&starts, row));
        });
        let mut total = 0;
        for start in &mut starts {
            total += std::mem::replace(start.get_mut(), total);
        }
        let items: Vec<AtomicU64> = all(2 * sources).map(|_| AtomicU64::new(0)).collect();
        all(sources).for_each(|source| {
            prefetch_later(&starts, source);
            for (row, item) in rows_of(source).into_iter().zip(items_of(source)) {
                items[next_in(&starts, row) as usize].store(item, Relaxed);
            }
        });
        // Collecting items of the same size keeps their memory, and costs nothing.
        let starts = starts.into_iter().map(AtomicU32::into_inner).collect();
        let mut grouped = Csr { starts, items: items.into_iter().map(AtomicU64::into_inner).collect() };
        grouped.par_for_each_row(|_, items| items.sort_unstable());
        Self { starts: grouped.starts, items: grouped.items.into_iter().map(convert).collect() }
    }

    /// Makes the rows on all threads. `fill` appends a row's items, with the help of a scratch that `scratch` makes.
    /// `work` is about how many items it looks at in all.
    pub fn from_rows<S>(
        rows: usize,
        work: usize,
        scratch: impl Fn() -> S + Sync,
        fill: impl Fn(&mut S, u32, &mut Vec<T>) + Sync,
    ) -> Self {
        /// Less is not worth a task and a scratch of its own.
        const WORK_PER_TASK: usize = 50_000;
        let make = |rows: Range<usize>, capacity: usize| {
            let mut scratch = scratch();
            let mut part = Self { starts: vec![0], items: Vec::with_capacity(capacity) };
            for row in rows {
                fill(&mut scratch, row as u32, &mut part.items);
                part.starts.push(part.items.len() as u32);
            }
            part
        };
        let tasks = (work / WORK_PER_TASK).min(8 * rayon::current_num_threads());
        if tasks < 2 {
            return make(0..rows, 0);
        }
        let share = |task: usize| rows * task / tasks..rows * (task + 1) / tasks;
        let parts: Vec<Self> =
            (0..tasks).into_par_iter().in_tasks_of(1).map(|task| make(share(task), work / tasks)).collect();

        let items = Vec::with_capacity(parts.iter().map(|part| part.items.len()).sum());
        let mut all = Self { starts: Vec::with_capacity(rows + 1), items };
        all.starts.push(0);
        for part in parts {
            let offset = all.items.len() as u32;
            all.starts.extend(part.starts[1..].iter().map(|start| start + offset));
            all.items.par_extend(part.items.par_iter().with_min_len(WORK_PER_TASK).copied());
        }
        all
    }
}

/// Some rows, for one thread to fill.
struct Share<'a, T> {
    first_row: u32,
    /// For each, where among all items its next one goes.
    next: &'a mut [u32],
    items: &'a mut [T],
}

/// Cuts the rows that begin at `starts` into `count` shares with about as many `items` each.
fn even_shares<'a, T>(mut starts: &'a mut [u32], mut items: &'a mut [T], count: usize) -> Vec<Share<'a, T>> {
    let total = items.len();
    let mut first_row = 0;
    let mut shares = Vec::new();
    for share in 1..=count {
        let rows = starts.partition_point(|&start| (start as usize) < total * share / count);
        let end = starts.get(rows).map_or(total, |&start| start as usize);
        let own_items = items.split_off_mut(..end - (total - items.len())).unwrap_or_default();
        shares.push(Share { first_row, next: starts.split_off_mut(..rows).unwrap_or_default(), items: own_items });
        first_row += rows as u32;
    }
    shares
}

fn for_each_at_once<S: Send>(mut shares: Vec<S>, work: impl Fn(S) + Sync) {
    if shares.len() > 1 {
        shares.into_par_iter().in_tasks_of(1).for_each(&work);
    } else if let Some(only) = shares.pop() {
        work(only);
    }
}

/// As `vec![value; count]`. The system is slow to hand out fresh memory, so all threads share the wait for much.
pub fn filled<T: Clone + Send>(value: T, count: usize) -> Vec<T> {
    const PER_TASK: usize = 1 << 18;
    if count < 2 * PER_TASK {
        vec![value; count]
    } else {
        rayon::iter::repeat_n(value, count).with_min_len(PER_TASK).collect()
    }
}

impl<T> Csr<T> {
    pub fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        if self.starts.is_empty() {
            self.starts.push(0);
        }
        self.items.extend(row);
        self.starts.push(self.items.len() as u32);
    }

    /// The same rows, with each item converted.
    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Csr<U> {
        Csr { starts: self.starts.clone(), items: self.items.iter().map(convert).collect() }
    }

    /// The same rows, with these `items` in place of as many.
    pub fn with_items<U>(self, items: Vec<U>) -> Csr<U> {
        debug_assert_eq!(items.len(), self.items.len());
        Csr { starts: self.starts, items }
    }

    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many items so many `rows` have, if they are usual ones.
    pub fn items_in(&self, rows: usize) -> usize {
        rows * self.items.len().div_ceil(self.len().max(1))
    }

    pub fn indices(&self) -> Range<u32> {
        0..self.len() as u32
    }

    /// Where the items of `row` are in `items`.
    #[inline]
    pub fn span(&self, row: u32) -> Range<usize> {
        self.span_of_rows(row..row + 1)
    }

    #[inline]
    pub fn span_of_rows(&self, rows: Range<u32>) -> Range<usize> {
        self.starts[rows.start as usize] as usize..self.starts[rows.end as usize] as usize
    }

    /// All rows, cut into runs that each have about so many rows and items together.
    pub fn runs(&self, size: usize) -> Vec<Range<u32>> {
        let mut runs = Vec::new();
        let mut first = 0;
        for end in 1..=self.len() as u32 {
            if self.span_of_rows(first..end).len() + (end - first) as usize >= size || end as usize == self.len() {
                runs.push(first..end);
                first = end;
            }
        }
        runs
    }

    /// Has the processor fetch the start of `row` from memory while it goes on.
    #[inline]
    pub fn prefetch(&self, row: u32) {
        const CACHE_LINE: usize = 64;
        let start = self.starts[row as usize] as usize;
        prefetch_index(&self.items, start);
        prefetch_index(&self.items, start + CACHE_LINE / size_of::<T>().max(1));
    }

    /// Has it fetch where `row` is, which [`Self::prefetch`] needs.
    #[inline]
    pub fn prefetch_span(&self, row: u32) {
        prefetch_index(&self.starts, row as usize);
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.indices().map(|row| &self[row])
    }
}

impl<T: Send + Sync> Csr<T> {
    /// As [`Self::map`], on all threads.
    pub fn par_map<U: Send>(&self, convert: impl Fn(&T) -> U + Sync + Send) -> Csr<U> {
        Csr {
            starts: self.starts.clone(),
            items: self.items.par_iter().with_min_len(PARALLEL_FROM).map(convert).collect(),
        }
    }

    pub fn par_for_each_row(&mut self, visit: impl Fn(u32, &mut [T]) + Sync) {
        const ROWS_PER_TASK: usize = 4096;
        let rows = self.len();
        let starts = &self.starts;
        let mut rest = &mut self.items[..];
        let split = |first: usize| {
            let last = (first + ROWS_PER_TASK).min(rows);
            (first..last, rest.split_off_mut(..(starts[last] - starts[first]) as usize).unwrap_or_default())
        };
        for_each_at_once((0..rows).step_by(ROWS_PER_TASK).map(split).collect(), |(rows, mut items)| {
            for row in rows {
                visit(row as u32, items.split_off_mut(..(starts[row + 1] - starts[row]) as usize).unwrap_or_default());
            }
        });
    }
}

impl<T> Index<u32> for Csr<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: u32) -> &[T] {
        &self.items[self.span(row)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_threads_makes_the_same_rows() {
        let mut rng = fastrand::Rng::with_seed(1);
        // With empty rows at both ends, with one row that has nearly all, and with no items.
        for (rows, used, count) in
            [(7, 0..7, 30), (60_000, 500..59_000, 200_000), (60_000, 9..10, 98), (60_000, 0..1, 0)]
        {
            let pairs: Vec<(u32, u32)> = (0..count).map(|item| (rng.u32(used.clone()), item)).collect();
            let mut wanted = vec![Vec::new(); rows];
            for &(row, item) in &pairs {
                wanted[row as usize].push(item);
            }
            for threads in [1, 3] {
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                    assert!(Csr::group(rows, pairs.iter().copied()).rows().eq(&wanted));
                    let two = |source: usize| [pairs[2 * source + 1], pairs[2 * source]];
                    let rows_of = |source| two(source).map(|(row, _)| row);
                    let items_of = |source| two(source).map(|(_, item)| item.into());
                    let sorted = Csr::group_sorted(rows, pairs.len() / 2, rows_of, items_of, |item| item as u32);
                    assert!(sorted.rows().eq(&wanted));
                    let copy = |(): &mut (), row: u32, items: &mut Vec<u32>| items.extend(&wanted[row as usize]);
                    assert!(Csr::from_rows(rows, pairs.len(), || (), copy).rows().eq(&wanted));
                });
            }
        }
    }
}
