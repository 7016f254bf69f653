//! Which encoding a file says that it has, or seems to have.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The encoding with this name on the web, in Python or on Windows.
pub fn named(name: &str) -> Option<&'static Encoding> {
    let name = name.trim().to_ascii_lowercase();
    let name = match name.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" | "uhc" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    let spellings = [name.to_owned(), name.replace('_', "-"), name.replace(['_', '-'], "")];
    spellings.iter().find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()))
}

/// The name in the XML declaration or in DOT's `charset`, if the file that starts with `head` has one.
pub fn declared_name(head: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(head);
    if let Some(declaration) = head.trim_start().strip_prefix("<?xml") {
        let (_, value) = declaration.split_once('>')?.0.split_once("encoding")?;
        return value.split(['"', '\'']).nth(1).map(str::to_owned);
    }
    let mut words = dot_words(&head);
    words.next().filter(|first| ["strict", "graph", "digraph"].iter().any(|word| first.eq_ignore_ascii_case(word)))?;
    let words: Vec<&str> = words.collect();
    words.windows(3).find(|words| words[..2] == ["charset", "="]).map(|words| words[2].to_owned())
}

/// The names, strings and signs of DOT, since a label or a comment may speak of a charset too.
fn dot_words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = super::format::skip_comments(rest);
        let mut is_escaped = false;
        let mut depth = 0;
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        let length = match rest.chars().next()? {
            '"' => {
                let ends = |c| {
                    let ends = c == '"' && !is_escaped;
                    is_escaped = c == '\\' && !is_escaped;
                    ends
                };
                rest[1..].find(ends)? + 2
            }
            '<' => {
                let ends = |c| {
                    depth += i32::from(c == '<') - i32::from(c == '>');
                    depth == 0
                };
                rest.find(ends)? + 1
            }
            first if is_in_name(first) => rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()),
            sign => sign.len_utf8(),
        };
        let word;
        (word, rest) = rest.split_at(length);
        Some(word.trim_matches('"'))
    })
}

/// UTF-16 without a byte-order mark: mostly ASCII, so every other byte is zero.
pub fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = || head.chunks_exact(2).take(512);
    let mostly =
        |zero: usize| pairs().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() * 2 > pairs().count();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(zero, _)| mostly(zero)).map(|(_, encoding)| encoding)
}

pub fn guess(sample: &[u8]) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    // A few accents are too little to tell Latin code pages apart, and the western one is by far the commonest.
    let in_runs = sample.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let plenty = sample.iter().filter(|byte| !byte.is_ascii()).count() > 40;
    if in_runs || plenty { detector.guess(None, chardetng::Utf8Detection::Deny) } else { WINDOWS_1252 }
}
