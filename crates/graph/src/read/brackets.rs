//! Brackets, inside which a separator separates nothing.

/// No id in brackets is longer. The bound keeps a line full of open ones from taking quadratic time.
const FARTHEST_CLOSE: usize = 1000;

/// How many more brackets `text` opens than it closes.
pub fn surplus(text: &str) -> i32 {
    text.bytes().map(|byte| step(byte.into())).sum()
}

/// Where the word that starts `text` ends: at the first separator outside brackets.
/// Brackets that are never closed count for nothing.
pub fn word_end(text: &str, is_separator: impl Fn(char) -> bool) -> usize {
    let first = text.find(&is_separator).unwrap_or(text.len());
    let mut depth = if first == text.len() { 0 } else { surplus(&text[..first]) };
    if depth <= 0 {
        return first;
    }
    for (at, character) in text[first..].char_indices() {
        if depth <= 0 && is_separator(character) {
            return first + at;
        }
        if at > FARTHEST_CLOSE {
            return first;
        }
        depth += step(character);
    }
    if depth <= 0 { text.len() } else { first }
}

fn step(character: char) -> i32 {
    match character {
        '(' | '[' | '{' => 1,
        ')' | ']' | '}' => -1,
        _ => 0,
    }
}
