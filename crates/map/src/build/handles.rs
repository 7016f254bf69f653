//! The numbers by which the build knows its things, and the collections that they index.
//!
//! Each kind of thing has a type of its own, so a vector of vertices cannot be indexed by an arc.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut, Range};

use nonmax::NonMaxU32;
use prefetch_index::prefetch_index;
use rayon::prelude::*;
use typed_index_collections::TiVec;

use graphmaps_graph::csr::{Csr, filled};

pub trait Handle: Copy + From<usize> + Send + Sync {
    fn number(self) -> u32;

    fn index(self) -> usize {
        self.number() as usize
    }

    fn range(indices: Range<usize>) -> impl Iterator<Item = Self> + Clone {
        indices.map(Self::from)
    }

    fn par_range(indices: Range<usize>) -> impl IndexedParallelIterator<Item = Self> {
        indices.into_par_iter().map(Self::from)
    }
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        // Leaving out the largest number keeps an `Option` of it at four bytes.
        pub struct $name(NonMaxU32);

        impl Handle for $name {
            #[inline]
            fn number(self) -> u32 {
                self.0.get()
            }
        }

        impl From<usize> for $name {
            #[inline]
            fn from(index: usize) -> Self {
                debug_assert!(index < u32::MAX as usize, "too many for a handle");
                Self(NonMaxU32::new(index as u32).unwrap_or(NonMaxU32::MAX))
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(handle: $name) -> Self {
                handle.index()
            }
        }
    )*};
}

handles! {
    /// A node, by its place in the order of importance. The most important is 0.
    RankId,
    /// A pair of nodes that needs a route.
    LinkId,
    /// A point of the network: a node's centre, a bend, a junction or a station.
    VertexId,
    /// A step between two vertices.
    ArcId,
    RoadId,
    RailId,
}

/// A list for each handle of one kind.
pub struct Lists<K, T> {
    rows: Csr<T>,
    key: PhantomData<K>,
}

impl<K: Handle, T: Copy + Default + Send + Sync> Lists<K, T> {
    /// Groups `pairs` into `count` lists, keeping their order.
    pub fn group(count: usize, pairs: impl Iterator<Item = (K, T)> + Clone + Sync) -> Self {
        Self { rows: Csr::group(count, pairs.map(|(key, item)| (key.number(), item))), key: PhantomData }
    }

    /// Sorts each list, and takes the repeats out.
    pub fn without_repeats(mut self) -> Self
    where
        T: Ord,
    {
        self.rows.par_for_each_row(|_, items| items.sort_unstable());
        let rows = &self.rows;
        let fill =
            |(): &mut (), row: u32, items: &mut Vec<T>| items.extend(rows[row].chunk_by(T::eq).map(|same| same[0]));
        Self { rows: Csr::from_rows(rows.len(), rows.items.len(), || (), fill), key: PhantomData }
    }

    /// The same lists, with only the items that they `keep`.
    pub fn filtered(&self, keep: impl Fn(K, T) -> bool + Sync) -> Self {
        let rows = &self.rows;
        let fill = |(): &mut (), row: u32, items: &mut Vec<T>| {
            items.extend(rows[row].iter().filter(|&&item| keep(K::from(row as usize), item)));
        };
        Self { rows: Csr::from_rows(rows.len(), rows.items.len(), || (), fill), key: PhantomData }
    }

    /// See [`Csr::prefetch`].
    #[inline]
    pub fn prefetch(&self, key: K) {
        self.rows.prefetch(key.number());
    }

    #[inline]
    pub fn prefetch_span(&self, key: K) {
        self.rows.prefetch_span(key.number());
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// How many all lists have together.
    pub fn items(&self) -> usize {
        self.rows.items.len()
    }
}

impl<K, T> From<Csr<T>> for Lists<K, T> {
    fn from(rows: Csr<T>) -> Self {
        Self { rows, key: PhantomData }
    }
}

impl<K: Handle, T> Index<K> for Lists<K, T> {
    type Output = [T];

    fn index(&self, key: K) -> &[T] {
        &self.rows[key.number()]
    }
}

impl<K: Handle, T> IndexMut<K> for Lists<K, T> {
    fn index_mut(&mut self, key: K) -> &mut [T] {
        let span = self.rows.span(key.number());
        &mut self.rows.items[span]
    }
}

/// A value for each handle from some first one on, such as the arcs that are new in a layer.
pub struct Tail<K, T> {
    first: K,
    items: Vec<T>,
}

impl<K: Handle, T> Tail<K, T>
where
    usize: From<K>,
{
    /// Takes the values from `first` on out of `all`.
    pub fn split_off(all: &mut TiVec<K, T>, first: K) -> Self
    where
        T: Copy + Send + Sync,
    {
        let items = all.raw[first.index()..].par_iter().with_min_len(1 << 16).copied().collect();
        all.truncate(first.index());
        Self { first, items }
    }

    /// For the handles from `first` on, each of which has one of `items`.
    pub fn new(first: K, items: Vec<T>) -> Self {
        Self { first, items }
    }

    /// Another tail for the same handles, with `value` for each.
    pub fn filled<U: Clone + Send>(&self, value: U) -> Tail<K, U> {
        Tail { first: self.first, items: filled(value, self.items.len()) }
    }

    pub fn contains(&self, key: K) -> bool {
        key.number() >= self.first.number()
    }

    /// Has the processor fetch the value for `key`, if there is one.
    pub fn prefetch(&self, key: K) {
        prefetch_index(&self.items, key.index().saturating_sub(self.first.index()));
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, &T)> {
        K::range(self.first.index()..usize::MAX).zip(&self.items)
    }
}

impl<K: Handle, T> Index<K> for Tail<K, T> {
    type Output = T;

    fn index(&self, key: K) -> &T {
        &self.items[key.index() - self.first.index()]
    }
}

impl<K: Handle, T> IndexMut<K> for Tail<K, T> {
    fn index_mut(&mut self, key: K) -> &mut T {
        &mut self.items[key.index() - self.first.index()]
    }
}
