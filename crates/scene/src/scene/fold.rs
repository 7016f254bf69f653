//! Text as a search compares it. The page's `query.js` folds in the same way.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// These have no decomposition, though people type them as what follows.
const PLAIN: [(&str, &str); 11] = [
    ("ß", "ss"),
    ("ø", "o"),
    ("ł", "l"),
    ("đ", "d"),
    ("ı", "i"),
    ("æ", "ae"),
    ("œ", "oe"),
    ("ς", "σ"),
    ("‘’‚′ʻʼ", "'"),
    ("“”„", "\""),
    ("‐‒–—−", "-"),
];

pub fn folded(text: &str) -> String {
    let mut all = String::new();
    fold(text, &mut all);
    all
}

/// Appends `text` in lower case, without accents, and with one space for each run of white space.
pub fn fold(text: &str, into: &mut String) {
    for (turn, word) in text.split_whitespace().enumerate() {
        if turn > 0 {
            into.push(' ');
        }
        if word.is_ascii() {
            into.extend(word.chars().map(|letter| letter.to_ascii_lowercase()));
            continue;
        }
        for letter in word.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase) {
            match PLAIN.iter().find(|(special, _)| special.contains(letter)) {
                Some((_, plain)) => into.push_str(plain),
                None => into.push(letter),
            }
        }
    }
}
