//! Adjacency lists: on each line a node, then those that it points to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::row::{self, BLANKS, is_number};
use super::sample::{Body, Sample};
use crate::graph::Strings;
use crate::read::text::Text;
use crate::{Graph, GraphBuilder, Result};

/// Hands each row that is no comment to `add`, which returns the cause if it is faulty.
pub fn read_rows(
    text: &mut Text<'_>,
    delimiter: char,
    add: impl Fn(&mut GraphBuilder, Vec<&str>) -> Result<(), &'static str>,
) -> Result<Graph> {
    let mut graph = GraphBuilder::new(true);
    let mut cells = Strings::default();
    while text.next_line() {
        if row::comment(text.line()).is_none() && !text.line().starts_with("sep=") {
            row::complete(text, delimiter, &mut cells)?;
            add(&mut graph, cells.iter().filter(|cell| !cell.is_empty()).collect())
                .map_err(|cause| text.error(cause))?;
            text.check_limits(&graph)?;
        }
    }
    Ok(graph.finish())
}

pub fn read(text: &mut Text<'_>, sample: &Sample) -> Result<Graph> {
    let has_colons = has_colons(sample);
    read_rows(text, sample.delimiter, |graph, ids| {
        let Some((first, rest)) = ids.split_first() else { return Ok(()) };
        // In `a: b, c` the first cell holds two ids.
        let (source, next) = first.split_once(": ").filter(|_| has_colons).unwrap_or((first, ""));
        let source = graph.node(source.strip_suffix(':').unwrap_or(source));
        for id in [next.trim()].iter().chain(rest).filter(|id| !id.is_empty()) {
            let target = graph.node(id);
            graph.edge(source, target);
        }
        Ok(())
    })
}

/// Whether each row starts as a makefile's `a: b c` does, or as `a: b, c`.
fn has_colons(sample: &Sample) -> bool {
    let body = sample.body(0);
    let heads: FxHashSet<&str> = body.column(0).filter_map(|first| Some(first.split_once(':')?.0)).collect();
    // Titles have colons too, but what stands before them is no node.
    let heads_are_nodes = cells_from(&body, 1).any(|cell| heads.contains(cell));
    body.column(0)
        .all(|first| first.ends_with(':') || (first.contains(": ") && sample.delimiter == ',' && heads_are_nodes))
}

fn cells_from<'a>(body: &Body<'a>, column: usize) -> impl Iterator<Item = &'a str> {
    body.0.iter().flat_map(move |row| row.iter().skip(column)).filter(|cell| !cell.is_empty())
}

/// Whether `sample`, which has no header, is of an adjacency list: each node has one row at most, rows differ in
/// length, and the cells behind the second are nodes and not attributes.
pub fn is_adjacency(sample: &Sample) -> bool {
    let body = sample.body(0);
    let heads = body.distinct(0);
    let [listed, extra] = [1, 2].map(|column| cells_from(&body, column).collect::<FxHashSet<_>>());
    let is_of_other_syntax = |cell: &&str| cell.starts_with('{') || ["->", "--"].contains(cell);
    if heads.len() * 10 < body.0.len() * 9
        || listed.is_empty()
        || listed.iter().any(is_of_other_syntax)
        || body.is_cut_in_brackets()
    {
        return false;
    }
    if has_colons(sample) {
        return true;
    }
    let widths: FxHashSet<usize> = body.0.iter().map(|row| row.len()).collect();
    let are_numbers = body.holds_numbers(0);
    let widest = widths.iter().max().copied().unwrap_or(0);
    // Among rows of two, `1 2 3` is an edge with a weight, and `New York Oslo` one with a space in a name.
    let is_nearly_even = widest == 3 && !widths.contains(&1);
    if extra.is_empty() || widths.len() < 2 || extra.iter().any(|cell| is_number(cell) != are_numbers) {
        return false;
    }
    if are_numbers {
        return !is_nearly_even
            && (!extra.is_disjoint(&heads) || !extra.is_disjoint(&body.distinct(1)) || widths.len() >= 4);
    }
    if sample.delimiter != BLANKS {
        let seconds = body.distinct(1);
        let known = extra.iter().filter(|cell| heads.contains(*cell) || seconds.contains(*cell)).count();
        return known * 4 >= extra.len() || (widths.len() >= 4 && !sample.is_whole);
    }
    let listed_heads = listed.intersection(&heads).count();
    let is_closed = listed_heads * 2 > listed.len();
    let is_linked = listed_heads * 2 >= heads.len() || (widest >= 10 && listed_heads > 0);
    is_closed || (is_linked && !is_nearly_even && count_phrases(&body, &heads) * 4 < listed_heads)
}

/// How many rows start with two words that are one name, as in `Los Angeles`: wherever else the first stands, the
/// second follows it, and the second starts no row.
fn count_phrases(body: &Body<'_>, heads: &FxHashSet<&str>) -> usize {
    let mut followers: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for row in &body.0 {
        for place in 0..row.len() {
            followers.entry(row.at(place)).or_default().push(row.at(place + 1));
        }
    }
    let is_phrase = |next: &&Vec<&str>| {
        next.len() > 1 && !next[0].is_empty() && !heads.contains(next[0]) && next.iter().all(|word| *word == next[0])
    };
    heads.iter().filter_map(|head| followers.get(head)).filter(is_phrase).count()
}
