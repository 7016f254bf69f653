//! Finding nodes by a part of their label or id, without regard to case or accents.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::NodeId;
use crate::map::Details;

/// All labels and ids, folded and in rank order. Each ends in a newline, and has one before it.
pub struct Index {
    text: String,
    /// Where each node's part ends, with the node.
    ends: Vec<(usize, u32)>,
}

impl Index {
    pub fn new(details: &Details) -> Self {
        let graph = &details.graph;
        let mut nodes: Vec<NodeId> = graph.nodes().filter(|node| !graph.styles[node.index()].invisible).collect();
        nodes.sort_by_cached_key(|node| details.places[node.index()].rank);
        let mut index = Self { text: "\n".to_owned(), ends: Vec::with_capacity(nodes.len()) };
        for node in nodes {
            for name in graph.labels.get(node.0).into_iter().chain([graph.id(node)]) {
                fold(name, &mut index.text);
                index.text.push('\n');
            }
            index.ends.push((index.text.len(), node.0));
        }
        index
    }

    /// The nodes that match: whole names first, then their starts, then the starts of words; by rank within each.
    pub fn find(&self, query: &str) -> Vec<u32> {
        let mut needle = String::new();
        fold(query.trim(), &mut needle);
        let text = self.text.as_bytes();
        let (mut hits, mut part): (Vec<(u8, u32)>, usize) = (Vec::new(), 0);
        for at in memchr::memmem::find_iter(text, &needle).take_while(|_| !needle.is_empty()) {
            if self.ends[part].0 <= at {
                part += self.ends[part..].partition_point(|&(end, _)| end <= at);
            }
            let grade = match (text[at - 1], text[at + needle.len()]) {
                (b'\n', b'\n') => 0,
                (b'\n', _) => 1,
                (before, _) if before.is_ascii() && !before.is_ascii_alphanumeric() => 2,
                _ => 3,
            };
            match hits.last_mut().filter(|hit| hit.1 == self.ends[part].1) {
                Some(hit) => hit.0 = hit.0.min(grade),
                None => hits.push((grade, self.ends[part].1)),
            }
        }
        hits.sort_by_key(|hit| hit.0);
        hits.into_iter().map(|(_, node)| node).collect()
    }
}

/// Appends `text` in lower case, without accents, and with one space for each run of white space.
fn fold(text: &str, into: &mut String) {
    for (turn, word) in text.split_whitespace().enumerate() {
        if turn > 0 {
            into.push(' ');
        }
        if word.is_ascii() {
            into.extend(word.chars().map(|letter| letter.to_ascii_lowercase()));
            continue;
        }
        for letter in word.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase) {
            // These have no decomposition, though people type them as plain letters.
            const PLAIN: [(char, &str); 8] =
                [('ß', "ss"), ('ø', "o"), ('ł', "l"), ('đ', "d"), ('ı', "i"), ('æ', "ae"), ('œ', "oe"), ('ς', "σ")];
            match PLAIN.iter().find(|(special, _)| *special == letter) {
                Some((_, plain)) => into.push_str(plain),
                None => into.push(letter),
            }
        }
    }
}
