//! One row of a table, split into cells.

use crate::Result;
use crate::graph::Strings;
use crate::read::brackets;
use crate::read::text::Text;

/// As a delimiter, any run of spaces and tabs.
pub const BLANKS: char = ' ';

/// The text behind a comment sign, if `line` is a comment or the fence of a block in Markdown.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    ["#", "%", "//", "```"]
        .iter()
        .find_map(|sign| line.strip_prefix(sign))
        .map(|rest| rest.trim_start_matches(['#', '%']))
}

/// Splits `line` into trimmed `cells`, less empty ones at the end. Returns false if a quote is left open.
pub fn split(line: &str, delimiter: char, cells: &mut Strings) -> bool {
    cells.clear();
    // Pasted from a web page, one name has a no-break space where its other mentions have a plain one.
    if delimiter != BLANKS && line.contains('\u{a0}') {
        return split(&line.replace('\u{a0}', " "), delimiter, cells);
    }
    let pad = |c: char| c.is_whitespace() && (c != delimiter || delimiter == BLANKS);
    let ends = |c: char| c == delimiter || (delimiter == BLANKS && c == '\t');
    let mut rest = line.trim_start_matches('\u{feff}').trim_end_matches(|c: char| c.is_whitespace() || c == delimiter);
    let mut unquoted = String::new();
    while !rest.is_empty() {
        rest = rest.trim_start_matches(pad);
        unquoted.clear();
        if delimiter == BLANKS && rest.starts_with('{') && rest.ends_with('}') && cells.len() >= 2 {
            cells.push(rest);
            break;
        }
        if delimiter == BLANKS && cells.len() >= 2 && (rest.starts_with("# ") || rest == "#") {
            break;
        }
        while let Some(inside) = rest.strip_prefix('"') {
            let Some((part, after)) = inside.split_once('"') else { return false };
            unquoted.push_str(part);
            if after.starts_with('"') {
                unquoted.push('"');
            }
            rest = after;
        }
        // networkx writes a tuple as `(0, 1)`.
        let end =
            if delimiter == BLANKS { brackets::word_end(rest, ends) } else { rest.find(ends).unwrap_or(rest.len()) };
        let cell = &rest[..end];
        let after = rest[end..].strip_prefix(ends).unwrap_or_default();
        if unquoted.is_empty() {
            cells.push(cell.trim_end());
        } else {
            unquoted.push_str(cell);
            cells.push(unquoted.trim());
        }
        rest = after;
    }
    true
}

/// Splits the line that `text` has just read, and further lines if a quoted cell goes on in them.
pub fn complete(text: &mut Text<'_>, delimiter: char, cells: &mut Strings) -> Result<()> {
    let mut tries = 0;
    while !split(text.line(), delimiter, cells) {
        tries += 1;
        if tries > 1000 || text.scan(|byte| byte != b'"').is_none() {
            return Err(text.error("a quote in this row is never closed"));
        }
        if text.scan(|byte| byte != b'\n').is_some() {
            text.advance(1);
        }
    }
    Ok(())
}

/// Whether the delimiter has cut through a pair of brackets that opens in `column`.
pub fn is_cut_in_brackets(cells: &Strings, column: usize) -> bool {
    // A lone bracket or a smiley may be an id.
    let is_unbalanced = |cell: &str, direction: i32| {
        brackets::surplus(cell).signum() == direction && cell.contains(char::is_alphanumeric)
    };
    let has_opening = memchr::memchr3(b'(', b'[', b'{', cells.at(column).as_bytes()).is_some();
    has_opening
        && is_unbalanced(cells.at(column), 1)
        && cells.iter().skip(column + 1).any(|cell| is_unbalanced(cell, -1))
}

/// `cell` with a decimal point and no grouping, if it is a number written with commas or groups.
/// In `1,234` the comma is a decimal one only if `comma_is_decimal`; otherwise it stays as it is.
pub fn plain_number(cell: &str, comma_is_decimal: bool) -> Option<String> {
    const GROUPING: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];
    let cell =
        cell.strip_prefix('\u{2212}').map_or_else(|| cell.into(), |rest| std::borrow::Cow::from(format!("-{rest}")));
    if !cell.contains(',') && !cell.contains(GROUPING) {
        return matches!(cell, std::borrow::Cow::Owned(_))
            .then(|| cell.into_owned())
            .filter(|n| n.parse::<f64>().is_ok());
    }
    let read = |point: char, groups: &[char]| {
        let (whole, fraction) = cell.split_once(point).map_or((&*cell, None), |(whole, rest)| (whole, Some(rest)));
        let mut parts = whole.split(|c| groups.contains(&c) || GROUPING.contains(&c));
        let first = parts.next()?.trim_start_matches('-');
        let grouped = parts.all(|part| part.len() == 3 && (1..=3).contains(&first.len()) && !first.starts_with('0'));
        let mut number: String = whole.chars().filter(|c| !groups.contains(c) && !GROUPING.contains(c)).collect();
        number.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
        (grouped && first.bytes().all(|byte| byte.is_ascii_digit()) && number.parse::<f64>().is_ok()).then_some(number)
    };
    match (read(',', &['.']), read('.', &[','])) {
        (Some(decimal), Some(grouped)) => (comma_is_decimal || decimal == grouped).then_some(decimal),
        (decimal, grouped) => decimal.or(grouped),
    }
}

/// Whether `cell` is a number in some notation.
pub fn is_number(cell: &str) -> bool {
    crate::graph::parse_number(cell).is_some() || plain_number(cell, true).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_in_local_notations() {
        for (cell, number) in
            [("1,5", "1.5"), ("-0,125", "-0.125"), ("1.234,5", "1234.5"), ("1,234.5", "1234.5"), ("12 345", "12345")]
        {
            assert_eq!(plain_number(cell, false).as_deref(), Some(number));
        }
        assert_eq!(plain_number("1,234", true).as_deref(), Some("1.234"));
        for other in ["1,234", "1,2,3", "a,b", "12 34", "2.5"] {
            assert_eq!(plain_number(other, false), None, "{other}");
        }
    }
}
