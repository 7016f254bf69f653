//! The pieces of a node's title that a region could be named by.

use std::ops::Range;

/// A phrase has at most so many words, and only so many of a title are looked at.
const LONGEST_PHRASE: usize = 3;
const MOST_WORDS: usize = 10;
/// A term has at least so many letters.
const LEAST_LETTERS: usize = 3;
/// The lengths in characters of a start that counts as a term.
const START_LENGTHS: std::ops::RangeInclusive<usize> = 3..=10;
const FILLERS: [&str; 6] = ["the", "and", "for", "with", "from", "und"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TermKind {
    /// The start of an identifier, such as `libqt5`. Identifiers often run their words together.
    Start,
    /// The extension of a file.
    Extension,
    /// One word, or a few in a row.
    Phrase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term<'a> {
    pub kind: TermKind,
    pub text: &'a str,
}

impl Term<'_> {
    pub fn name(self) -> String {
        match self.kind {
            TermKind::Start => format!("{}*", self.text),
            TermKind::Extension => format!("*.{}", self.text),
            TermKind::Phrase => self.text.to_owned(),
        }
    }
}

/// Each term of `title` once.
pub fn of(title: &str) -> Vec<Term<'_>> {
    let is_prose = title.contains(' ');
    let (stem, extension) = match title.rsplit_once('.') {
        Some((stem, end)) if !is_prose && end.len() <= 4 && end.starts_with(char::is_alphabetic) => (stem, Some(end)),
        _ => (title, None),
    };
    let mut terms = Vec::from_iter(extension.map(|text| Term { kind: TermKind::Extension, text }));
    let words = words(stem, is_prose);
    // Among capitals, the small words are the fillers of any language.
    let has_capitals = is_prose && title.starts_with(char::is_uppercase);
    let can_end = |word: &Range<usize>| {
        let word = &stem[word.clone()];
        let is_filler = FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word));
        !is_filler && word.contains(char::is_alphabetic) && !(has_capitals && word.starts_with(char::is_lowercase))
    };
    for (at, first) in words.iter().enumerate().filter(|(_, first)| can_end(first)) {
        for last in words[at..].iter().take(LONGEST_PHRASE).filter(|last| can_end(last)) {
            let text = &stem[first.start..last.end];
            if letters(text) >= LEAST_LETTERS {
                terms.push(Term { kind: TermKind::Phrase, text });
            }
        }
    }
    if !is_prose && let Some(first) = words.first() {
        let word = &stem[first.clone()];
        let ends = word.char_indices().map(|(at, character)| at + character.len_utf8());
        for end in ends.take(*START_LENGTHS.end()).skip(START_LENGTHS.start() - 1) {
            if letters(&word[..end]) >= LEAST_LETTERS {
                terms.push(Term { kind: TermKind::Start, text: &word[..end] });
            }
        }
    }
    terms.sort_unstable();
    terms.dedup();
    terms
}

fn letters(text: &str) -> usize {
    text.chars().filter(|character| character.is_alphabetic()).count()
}

/// Runs of letters and digits. In an identifier, a capital after a small letter starts a word too.
fn words(text: &str, is_prose: bool) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let mut last: char = ' ';
    for (at, character) in text.char_indices() {
        let end = at + character.len_utf8();
        let is_hump = !is_prose && last.is_lowercase() && character.is_uppercase();
        let is_full = words.len() == MOST_WORDS;
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if word.end == at && !is_hump => word.end = end,
            _ if is_full => break,
            _ => words.push(at..end),
        }
        last = character;
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(title: &str) -> Vec<String> {
        of(title).into_iter().map(Term::name).collect()
    }

    #[test]
    fn prose_gives_words_and_phrases_and_an_identifier_its_starts_too() {
        assert_eq!(names("The Bank of Canada"), ["Bank", "Bank of Canada", "Canada"]);
        assert_eq!(names("readFile.cpp"), ["rea*", "read*", "*.cpp", "File", "read", "readFile"]);
        assert!(names("1024").is_empty());
    }
}
