//! The part of a label that stands for its node on the map.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Graph, NodeId};

impl Graph {
    pub fn title(&self, node: u32) -> &str {
        title(self.label(NodeId(node)))
    }
}

/// The first line of `label` that holds anything.
///
/// A line that was *folded* counts as one: it breaks between two words, and the space between them is still there.
pub fn title(label: &str) -> &str {
    let label = label.trim_start();
    let is_fold = |at: usize| {
        let next_word = label[at + 1..].strip_prefix(' ').unwrap_or_default();
        label[..at].ends_with(|c: char| c.is_alphabetic() || c == '.') && next_word.starts_with(char::is_alphabetic)
    };
    let end = label.match_indices(['\n', '\r']).map(|(at, _)| at).find(|&at| !is_fold(at));
    label[..end.unwrap_or(label.len())].trim_end()
}

/// `text` with one space for each run of white space or control characters.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for word in text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
        if !line.is_empty() {
            line.push(' ');
        }
        line.push_str(word);
    }
    line
}

/// Where the runs of letters and digits are in `text`.
pub fn word_spans(text: &str) -> SmallVec<[Range<usize>; 12]> {
    let mut words: SmallVec<[Range<usize>; 12]> = SmallVec::new();
    for (at, character) in text.char_indices().filter(|(_, character)| character.is_alphanumeric()) {
        match words.last_mut() {
            Some(word) if word.end == at => word.end += character.len_utf8(),
            _ => words.push(at..at + character.len_utf8()),
        }
    }
    words
}

/// The runs of letters in `text`. A capital after a small letter starts one too.
pub fn lowercase_words(text: &str) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    let runs =
        characters.chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase()));
    runs.filter(|run| run[0].is_alphabetic()).map(|run| String::from_iter(run).to_lowercase()).collect()
}

/// The parts of `label`, read as a path or else as a dotted name. A signature at its end is no part.
pub fn name_parts(label: &str) -> impl Iterator<Item = &str> {
    let name = label.split(['(', '\n']).next().unwrap_or_default();
    let separators: &[char] = if name.contains(['/', '\\']) { &['/', '\\'] } else { &['.', ':'] };
    name.split(separators).filter(|part| !part.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_is_the_first_line_unless_that_was_folded() {
        let titles =
            ["\n entry:\n store 0", "main\nmain.go:12\n4%", "if\r\n x", "loop\n  body", "Ludwig van\n Beethoven\n1770"];
        let expected = ["entry:", "main", "if", "loop", "Ludwig van Beethoven"];
        assert_eq!(titles.map(|label| on_one_line(title(label))), expected);
    }
}
