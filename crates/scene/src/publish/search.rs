//! The chunks that the page searches: those of *names*, and for a large site those of *words*.
//!
//! The chunks of names list all regions and nodes, the most important first. The chunks of words list the same entries
//! once for each word of their names, sorted by the letters from that word on. So one or two of them hold the first
//! names in which a term starts a word.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde_json::Value;

use super::chunk;
use super::columns::{Integers, Palette};
use super::nodes::with_extras;
use super::publisher::{Color, Publisher};
use crate::scene::fold::folded;
use crate::scene::search::{namesakes, whereabouts};
use graphmaps_graph::Result;
use graphmaps_graph::graph::word_spans;

/// Before they are compressed.
const BYTES_OF_NAMES: usize = 300_000;
const BYTES_OF_WORDS: usize = 100_000;
const BYTES_PER_ENTRY: usize = 20;
/// A site with no more chunks of names than these reads them all.
const FEW_CHUNKS: usize = 3;
/// Of a longer text, the chunks of words have only the start. The rest is found by a search inside all names.
const MOST_WORDS: usize = 8;
const LONGEST_NAME: usize = 200;

#[derive(Clone)]
pub struct Entry<'a> {
    number: u32,
    /// That of a region is negative.
    rank: i64,
    color: Color,
    /// The first is shown, and a node's last is its id.
    names: Vec<&'a str>,
    /// What tells it from its namesakes, if it has any.
    place: Option<&'a str>,
}

#[derive(Serialize)]
pub struct EntryTable {
    numbers: Integers,
    ranks: Integers,
    colors: Palette<Color>,
    texts: Vec<Value>,
}

#[derive(Serialize)]
struct Entries {
    entries: EntryTable,
}

impl EntryTable {
    pub fn new<'a>(entries: impl Iterator<Item = &'a Entry<'a>> + Clone) -> Self {
        #[derive(Serialize)]
        struct Extras<'a> {
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            others: &'a [&'a str],
            #[serde(skip_serializing_if = "Option::is_none")]
            place: Option<&'a str>,
        }
        let text =
            |entry: &Entry<'_>| with_extras(entry.names[0], &Extras { others: &entry.names[1..], place: entry.place });
        Self {
            numbers: entries.clone().map(|entry| entry.number).collect(),
            ranks: Integers::steps(entries.clone().map(|entry| entry.rank)),
            colors: Palette::of(entries.clone().map(|entry| entry.color), |&color| color),
            texts: entries.map(text).collect(),
        }
    }
}

impl<'a> Entry<'a> {
    pub fn of_node(publisher: &Publisher<'a>, node: u32) -> Self {
        let graph = publisher.graph;
        let label = graph.labels.get(node).filter(|label| !label.trim().is_empty());
        let outer_label = graph.node_attributes.get(node, "xlabel").filter(|_| publisher.options.has_attributes);
        let mut names: Vec<&str> = [label, outer_label, Some(graph.ids.get(node))].into_iter().flatten().collect();
        names.dedup();
        let number = publisher.number(node);
        let rank = publisher.rank(node).into();
        Self { number, rank, color: publisher.node_color(node), names, place: None }
    }

    /// With only the start of each long name, but for the last.
    pub fn cut(mut self) -> Self {
        for name in self.names.iter_mut().rev().skip(1) {
            *name = &name[..name.floor_char_boundary(LONGEST_NAME)];
        }
        self
    }

    fn bytes(&self) -> usize {
        BYTES_PER_ENTRY + self.names.iter().map(|name| name.len()).sum::<usize>()
    }
}

/// What the page needs to find the chunks for a term.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SearchIndex {
    name_chunks: usize,
    word_starts: Vec<String>,
}

pub fn write(publisher: &Publisher<'_>) -> Result<SearchIndex> {
    let mut entries = of_regions(publisher);
    let namesakes: FxHashSet<u32> = namesakes(publisher.graph, publisher.by_rank).into_iter().collect();
    let place =
        |node: u32| namesakes.contains(&node).then(|| whereabouts(node, publisher.details, publisher.geography));
    entries.par_extend(
        publisher.by_rank.par_iter().map(|&node| Entry { place: place(node), ..Entry::of_node(publisher, node) }),
    );
    let runs = chunk::runs(&entries, BYTES_OF_NAMES, Entry::bytes);
    let count =
        publisher.add_each("names", &runs, |run| Ok((Entries { entries: EntryTable::new(run.iter()) }, ())))?.len();
    if !publisher.sink.is_site() || count <= FEW_CHUNKS {
        return Ok(SearchIndex { name_chunks: count, word_starts: Vec::new() });
    }
    let entries: Vec<_> = entries.into_iter().map(Entry::cut).collect();
    Ok(SearchIndex { name_chunks: count, word_starts: write_words(publisher, &entries)? })
}

/// The largest first.
fn of_regions<'a>(publisher: &Publisher<'a>) -> Vec<Entry<'a>> {
    let Some(geography) = publisher.geography else { return Vec::new() };
    let mut regions: Vec<u32> = geography.nesting.proper().collect();
    regions.sort_by_key(|&region| std::cmp::Reverse(geography.region(region).size));
    let name = |region: u32| geography.region(region).name.as_str();
    let mut counts: FxHashMap<&str, u32> = FxHashMap::default();
    for &region in &regions {
        *counts.entry(name(region)).or_default() += 1;
    }
    let entry = |(region, turn): (u32, i64)| Entry {
        number: region,
        rank: -turn,
        color: publisher.color(|frame| frame.look.palette.name(geography, region)),
        names: vec![name(region)],
        place: geography.nesting.lineage(region).nth(1).filter(|_| counts[name(region)] > 1).map(name),
    };
    regions.into_iter().zip(1..).map(entry).collect()
}

fn write_words(publisher: &Publisher<'_>, entries: &[Entry<'_>]) -> Result<Vec<String>> {
    let keys: Vec<Vec<SortKey>> =
        entries.par_iter().map(|entry| entry.names.iter().map(|name| SortKey::of(name)).collect()).collect();
    // Among equal texts, whole names come first, and then the more important.
    let mut words: Vec<(&str, bool, usize)> = Vec::new();
    for (keys, entry) in keys.iter().zip(0..) {
        for SortKey { letters, word_starts } in keys {
            words.extend(word_starts.iter().map(|&start| (&letters[start..], start > 0, entry)));
        }
    }
    words.par_sort_unstable();
    let runs = chunk::runs(&words, BYTES_OF_WORDS, |&(_, _, entry)| entries[entry].bytes());
    publisher.add_each("words", &runs, |run| {
        let mut own: Vec<usize> = run.iter().map(|&(_, _, entry)| entry).collect();
        own.dedup();
        Ok((Entries { entries: EntryTable::new(own.iter().map(|&entry| &entries[entry])) }, run[0].0.to_owned()))
    })
}

/// The folded start of a name, without punctuation and spaces.
#[derive(Default)]
struct SortKey {
    letters: String,
    word_starts: Vec<usize>,
}

impl SortKey {
    fn of(name: &str) -> Self {
        let name = folded(&name[..name.floor_char_boundary(LONGEST_NAME)]);
        let mut key = Self::default();
        for word in word_spans(&name) {
            key.word_starts.extend((key.word_starts.len() < MOST_WORDS).then_some(key.letters.len()));
            // JavaScript would sort the later characters in another order.
            key.letters.extend(name[word].chars().map(|letter| letter.min('\u{d7ff}')));
        }
        key
    }
}
