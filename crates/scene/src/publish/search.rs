//! The chunks that the page searches: those of *names*, and for a large site those of *words*.
//!
//! The chunks of names list all regions and nodes, the most important first. The chunks of words list the same entries
//! once for each word of their names, sorted by the text from that word on. So one or two of them hold the first
//! matches of any query that starts at a word.

use rayon::prelude::*;
use serde::Serialize;

use super::chunk;
use super::publisher::{Color, Publisher};
use crate::scene::fold::fold;
use graphmaps_graph::Result;

/// Of JSON, before it is compressed.
const BYTES_OF_NAMES: usize = 600_000;
const BYTES_OF_WORDS: usize = 150_000;
const BYTES_PER_ENTRY: usize = 60;
/// A site with no more chunks of names than these reads them all.
const FEW_CHUNKS: usize = 3;
/// Of a longer text, the chunks of words have only the start. The rest is found by a search inside all names.
const MOST_WORDS: usize = 8;
const LONGEST_NAME: usize = 200;

#[derive(Clone, Serialize)]
pub struct Entry<'a> {
    number: u32,
    /// That of a region is negative.
    rank: i64,
    color: Color,
    /// The first is shown, and a node's last is its id.
    names: Vec<&'a str>,
}

#[derive(Serialize)]
struct Entries<'a> {
    entries: Vec<Entry<'a>>,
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
        Self { number, rank, color: publisher.node_color(node), names }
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

/// Returns the number of chunks of names, and the start of each chunk of words.
pub fn write(publisher: &Publisher<'_>) -> Result<(usize, Vec<String>)> {
    let mut entries = of_regions(publisher);
    entries.par_extend(publisher.by_rank.par_iter().map(|&node| Entry::of_node(publisher, node)));
    let runs = chunk::runs(&entries, BYTES_OF_NAMES, Entry::bytes);
    let count = publisher.add_each("names", &runs, |run| Ok((Entries { entries: run.to_vec() }, ())))?.len();
    if !publisher.sink.is_site() || count <= FEW_CHUNKS {
        return Ok((count, Vec::new()));
    }
    let entries: Vec<_> = entries.into_iter().map(Entry::cut).collect();
    Ok((count, write_words(publisher, &entries)?))
}

/// The largest first.
fn of_regions<'a>(publisher: &Publisher<'a>) -> Vec<Entry<'a>> {
    let Some(geography) = publisher.geography else { return Vec::new() };
    let mut regions: Vec<u32> = geography.nesting.proper().collect();
    regions.sort_by_key(|&region| std::cmp::Reverse(geography.region(region).size));
    let entry = |(region, turn): (u32, i64)| Entry {
        number: region,
        rank: -turn,
        color: publisher.color(|frame| frame.look.palette.name(geography, region)),
        names: vec![&geography.region(region).name],
    };
    regions.into_iter().zip(1..).map(entry).collect()
}

fn write_words(publisher: &Publisher<'_>, entries: &[Entry<'_>]) -> Result<Vec<String>> {
    let folded: Vec<Vec<String>> =
        entries.par_iter().map(|entry| entry.names.iter().map(|name| sort_key(name)).collect()).collect();
    // Among equal texts, whole names come first, and then the more important.
    let mut words: Vec<(&str, bool, usize)> = Vec::new();
    for (names, entry) in folded.iter().zip(0..) {
        for name in names {
            words.extend(word_starts(name).take(MOST_WORDS).map(|start| (&name[start..], start > 0, entry)));
        }
    }
    words.par_sort_unstable();
    let runs = chunk::runs(&words, BYTES_OF_WORDS, |&(_, _, entry)| entries[entry].bytes());
    publisher.add_each("words", &runs, |run| {
        let mut own: Vec<usize> = run.iter().map(|&(_, _, entry)| entry).collect();
        own.dedup();
        Ok((Entries { entries: own.into_iter().map(|entry| entries[entry].clone()).collect() }, run[0].0.to_owned()))
    })
}

/// The folded start of `name`. It ends before any character that JavaScript would sort in another order.
fn sort_key(name: &str) -> String {
    let mut key = String::new();
    fold(&name[..name.floor_char_boundary(LONGEST_NAME)], &mut key);
    key.truncate(key.find(|character| character > '\u{d7ff}').unwrap_or(key.len()));
    key
}

fn word_starts(text: &str) -> impl Iterator<Item = usize> {
    let is_between_words = |byte: u8| byte.is_ascii() && !byte.is_ascii_alphanumeric();
    let pairs = text.as_bytes().windows(2).zip(1..);
    let later = pairs.filter(move |(pair, _)| is_between_words(pair[0]) && !is_between_words(pair[1]));
    [0].into_iter().chain(later.map(|(_, start)| start))
}
