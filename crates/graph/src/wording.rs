//! Phrases that the window and the command line share.

use std::path::Path;

/// A file's name for a message. Raw, its control characters could move a terminal's cursor or start a false line.
pub fn printable(path: impl AsRef<Path>) -> String {
    escaped(&path.as_ref().to_string_lossy(), &[])
}

/// `text` with each control character but those that are `kept` written as in JSON, such as `\u001b`.
pub fn escaped(text: &str, kept: &[char]) -> String {
    let mut written = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && !kept.contains(&character) {
            written += &format!("\\u{:04x}", u32::from(character));
        } else {
            written.push(character);
        }
    }
    written
}

/// A number with its thousands apart.
pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

/// Such as "1 node" or "2,500 nodes".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// Such as "3 paths" or, if the `count` is not known, "At least 100 paths" for so many that are `listed`.
pub fn at_least(count: Option<u64>, listed: usize, noun: &str) -> String {
    match count.and_then(|count| usize::try_from(count).ok()) {
        Some(count) => counted(count, noun),
        None => format!("At least {}", counted(listed, noun)),
    }
}

/// The sentence that tells the user which nodes stand in for roots.
pub fn about_stand_ins(titles: impl ExactSizeIterator<Item = String>) -> String {
    const NAMED: usize = 5;
    let count = titles.len();
    let named = titles.take(NAMED).collect::<Vec<_>>().join(", ");
    let more = if count > NAMED { format!(" and {} more", count - NAMED) } else { String::new() };
    match count {
        1 => format!("No root leads to the cycle of {named}, so that node stands in for one."),
        _ => format!("No root leads to the cycles of {named}{more}, so those nodes stand in for roots."),
    }
}

/// A share from 0 to 1, such as "60%" or "0.4%". Only none is "0%", and only all is "100%".
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0%".to_owned(),
        ..0.1 => "<0.1%".to_owned(),
        small @ ..0.95 => format!("{small:.1}%"),
        large @ ..100.0 => format!("{:.0}%", large.min(99.0)),
        _ => "100%".to_owned(),
    }
}

/// A value with three or four digits that matter.
pub fn rounded(value: f64) -> String {
    match value.abs() {
        size if size >= 1e9 || (size < 1e-3 && size > 0.0) => format!("{value:.2e}"),
        size if size >= 100.0 || value.fract() == 0.0 => {
            format!("{}{}", if value < 0.0 { "-" } else { "" }, grouped(size.round() as usize))
        }
        size => format!("{value:.*}", (2.0 - size.log10().floor()) as usize),
    }
}
