//! The *terms* of a title: its words, the starts of an identifier, and the extension of a file.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

use crate::graph::package::purl_as_path;
use crate::graph::word_spans;

/// In bytes. No more of a title is read.
const LONGEST_TITLE: usize = 200;
const LEAST_LETTERS: usize = 2;
/// The lengths of a start, in letters.
const START_LENGTHS: std::ops::RangeInclusive<usize> = 3..=10;
const LONGEST_EXTENSION: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum TermKind {
    #[default]
    Word,
    /// Such as `libqt`. Identifiers often run their words together.
    Start,
    Extension,
}

impl TermKind {
    /// A start or an extension says less than a word.
    pub fn worth(self) -> f64 {
        match self {
            Self::Word => 1.0,
            Self::Start => 0.6,
            Self::Extension => 0.5,
        }
    }

    /// `text`, with a star for the rest of the title.
    pub fn written(self, text: &str) -> String {
        match self {
            Self::Word => text.to_owned(),
            Self::Start => format!("{text}*"),
            Self::Extension => format!("*.{text}"),
        }
    }
}

/// A term is known by a hash of its lower case, so that a million titles need no strings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Term {
    pub kind: TermKind,
    hash: u64,
}

impl Term {
    fn new(kind: TermKind, text: &str) -> Self {
        // FNV-1a.
        let add = |hash: u64, byte: u8| (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01b3);
        let folded = if text.is_ascii() { Cow::from(text) } else { text.to_lowercase().into() };
        Self { kind, hash: folded.bytes().fold(0xcbf2_9ce4_8422_2325, add) }
    }
}

/// What of `title` has terms. A purl is decoded, and the parameters of a function or a type are left out.
pub fn readable(title: &str) -> Cow<'_, str> {
    let title = &title[..title.floor_char_boundary(LONGEST_TITLE)];
    let opens_parameters = |&at: &usize| title[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
    if !title.match_indices(['(', '<']).map(|(at, _)| at).any(|at| opens_parameters(&at)) {
        return purl_as_path(title);
    }
    let mut depth = 0usize;
    let is_outside = |&character: &char| {
        let was_outside = depth == 0;
        match character {
            '(' | '<' => depth += 1,
            ')' | '>' => depth = depth.saturating_sub(1),
            _ => {}
        }
        was_outside
    };
    title.chars().filter(is_outside).collect::<String>().into()
}

/// Whether `title` is made of words with spaces between them. A name with its version is not.
pub fn is_prose(title: &str) -> bool {
    title.split(' ').skip(1).any(|word| word.starts_with(char::is_alphabetic))
}

/// Visits each term of a [`readable`] title, with its place there. A term may come twice.
pub fn for_each_term(title: &str, mut visit: impl FnMut(Term, Range<usize>)) {
    let is_prose = is_prose(title);
    let is_extension = |end: &str| end.len() <= LONGEST_EXTENSION && end.starts_with(char::is_alphabetic);
    let stem = title.rsplit_once('.').filter(|(_, end)| !is_prose && is_extension(end)).map_or(title, |(stem, _)| stem);
    let mut found = |kind: TermKind, place: Range<usize>| visit(Term::new(kind, &title[place.clone()]), place);
    if stem.len() < title.len() {
        found(TermKind::Extension, stem.len() + 1..title.len());
    }
    // Among capitals, the small words are the fillers of any language.
    let has_capitals = is_prose && title.starts_with(char::is_uppercase);
    for word in word_spans(stem) {
        let text = &title[word.clone()];
        if is_telling(text) && !(has_capitals && text.starts_with(char::is_lowercase)) {
            found(TermKind::Word, word.clone());
        }
        if !has_capitals {
            let parts = humps(title, word.clone());
            // Two letters say something in capitals, as in `UI`, and little otherwise.
            let is_word = |part: &str| is_telling(part) && (part.len() > 2 || !part.contains(char::is_lowercase));
            for part in parts.into_iter().filter(|part| *part != word && is_word(&title[part.clone()])) {
                found(TermKind::Word, part);
            }
        }
    }
    // The start of a path is a folder, and so a word.
    if !is_prose && !title.contains(['/', '\\']) {
        let first = stem.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        for length in START_LENGTHS.take_while(|&length| length <= first.len() && !is_keyword(first)) {
            found(TermKind::Start, 0..length);
        }
    }
}

/// The parts of a `word` of `text` in camel case: `XMLHttpRequest` has `XML`, `Http` and `Request`.
pub fn humps(text: &str, word: Range<usize>) -> SmallVec<[Range<usize>; 4]> {
    let bytes = &text.as_bytes()[..word.end];
    let is_lower = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_lowercase);
    // One small letter after capitals is a plural, as in `GANs`.
    let starts_part =
        |&at: &usize| bytes[at].is_ascii_uppercase() && (is_lower(at - 1) || (is_lower(at + 1) && is_lower(at + 2)));
    let mut start = word.start;
    let ends = (word.start + 1..word.end).filter(starts_part).chain([word.end]);
    ends.map(|end| std::mem::replace(&mut start, end)..end).collect()
}

/// Whether `word` could say something about a node.
pub fn is_telling(word: &str) -> bool {
    const FILLERS: [&str; 24] = [
        "a", "an", "and", "at", "by", "com", "de", "do", "for", "from", "get", "in", "is", "my", "of", "on", "or",
        "org", "set", "the", "to", "und", "with", "www",
    ];
    word.chars().filter(|character| character.is_alphabetic()).nth(LEAST_LETTERS - 1).is_some()
        && !(word.len() <= 4 && FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word)))
        && !is_keyword(word)
}

/// The keywords and basic types of common languages. They are in lower case, so `Long Island` keeps its words.
#[rustfmt::skip]
fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "anonymous" | "as" | "auto" | "bool" | "boolean" | "byte" | "char" | "class" | "closure" | "const"
            | "constexpr" | "def" | "double" | "dyn" | "else" | "enum" | "explicit" | "extern" | "false" | "final"
            | "float" | "fn" | "func" | "function" | "if" | "impl" | "inline" | "int" | "interface" | "let" | "long"
            | "mut" | "namespace" | "new" | "noexcept" | "null" | "operator" | "override" | "private" | "protected"
            | "pub" | "public" | "return" | "self" | "short" | "signed" | "static" | "std" | "str" | "struct" | "this"
            | "true" | "typedef" | "typename" | "uint" | "union" | "unsigned" | "usize" | "var" | "virtual" | "void"
            | "volatile" | "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64"
    )
}

/// Whether two terms, as they are [written](TermKind::written), are forms of one word.
pub fn are_alike(a: &str, b: &str) -> bool {
    /// A shorter word is inside many others by chance, and a shorter start is shared by chance.
    const LEAST_INSIDE: usize = 3;
    const LEAST_SHARED_START: usize = 6;
    let [a, b] = [a, b].map(|term| term.trim_matches(['*', '.']).to_lowercase());
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let shared_start = short.chars().zip(long.chars()).take_while(|(a, b)| a == b).count();
    short == long || (short.len() >= LEAST_INSIDE && long.contains(&short)) || shared_start >= LEAST_SHARED_START
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms(title: &str) -> Vec<String> {
        let title = readable(title);
        let mut terms = Vec::new();
        for_each_term(&title, |term, place| terms.push(term.kind.written(&title[place])));
        terms
    }

    #[test]
    fn prose_gives_words_and_an_identifier_its_parts_too() {
        assert_eq!(terms("The Bank of Long Island"), ["Bank", "Long", "Island"]);
        assert_eq!(
            terms("readXMLFile.cpp"),
            [
                "*.cpp",
                "readXMLFile",
                "read",
                "XML",
                "File",
                "rea*",
                "read*",
                "readX*",
                "readXM*",
                "readXML*",
                "readXMLF*",
                "readXMLFi*",
                "readXMLFil*"
            ]
        );
        assert_eq!(terms("pkg:npm/%40acme/log@1.0.0"), ["acme", "log"]);
        assert!(terms("1024").is_empty() && terms("n17").is_empty());
    }

    #[test]
    fn code_gives_neither_keywords_nor_parameters() {
        assert_eq!(terms("const char * net::Socket<Buffer>::name(long size, Mode) const"), ["net", "Socket", "name"]);
        assert!(terms("unsigned long").is_empty() && terms("double").is_empty());
    }

    #[test]
    fn case_does_not_tell_terms_apart() {
        assert_eq!(Term::new(TermKind::Word, "PERÚ"), Term::new(TermKind::Word, "perú"));
        assert_eq!(Term::new(TermKind::Word, "iOS"), Term::new(TermKind::Word, "ios"));
    }
}
