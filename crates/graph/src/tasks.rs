//! Cutting a parallel loop into *tasks*, each of which one thread does from start to end.

use rayon::iter::{IndexedParallelIterator, MaxLen, MinLen};

pub trait InTasks: IndexedParallelIterator {
    /// Makes each task about so many `items`. Left to itself, rayon makes a few long ones, and where items differ in
    /// their work, as hubs and leaves do, all threads then wait for the last.
    fn in_tasks_of(self, items: usize) -> MaxLen<MinLen<Self>> {
        self.with_min_len(items).with_max_len(items)
    }
}

impl<I: IndexedParallelIterator> InTasks for I {}
