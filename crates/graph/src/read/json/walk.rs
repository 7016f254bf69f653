//! Walking the outer objects and lists of a JSON file, so that it is never in memory as a whole.

use super::value::{Dialect, Value};
use crate::Result;
use crate::read::limits;
use crate::read::text::Text;

/// Walks the object that comes next. `visit` gets a name, and reads its value.
pub fn members(text: &mut Text<'_>, mut visit: impl FnMut(&mut Text<'_>, &str) -> Result<()>) -> Result<()> {
    items(text, b'{', |text| {
        let Value::Text(key) = value(text)? else { return Err(text.error("expected a name in double quotes")) };
        if text.skip_space() != Some(b':') {
            return Err(text.error("expected `:`"));
        }
        text.advance(1);
        visit(text, &key)
    })
}

/// Walks the array or object that `open` starts. `visit` reads one item.
pub fn items(text: &mut Text<'_>, open: u8, mut visit: impl FnMut(&mut Text<'_>) -> Result<()>) -> Result<()> {
    let close = if open == b'[' { b']' } else { b'}' };
    if text.skip_space() != Some(open) {
        return Err(text.error(format!("expected `{}`", char::from(open))));
    }
    text.advance(1);
    while text.skip_space() != Some(close) {
        visit(text)?;
        match text.skip_space() {
            Some(b',') => text.advance(1),
            Some(byte) if byte == close => {}
            Some(_) => return Err(text.error(format!("expected `,` or `{}`", char::from(close)))),
            None => return Err(text.error(format!("the file ends where `,` or `{}` should be", char::from(close)))),
        }
    }
    text.advance(1);
    Ok(())
}

pub fn expect_end(text: &mut Text<'_>) -> Result<()> {
    text.skip_space().map_or(Ok(()), |_| Err(text.error("expected the end of the file")))
}

/// As [`value`], for one whose items or members together may pass the limit on the length of a value.
pub fn long_value(text: &mut Text<'_>) -> Result<Value> {
    let mut list = Vec::new();
    let mut fields = Vec::new();
    match text.skip_space() {
        Some(b'[') => items(text, b'[', |text| value(text).map(|item| list.push(item))).map(|()| Value::List(list)),
        Some(b'{') => members(text, |text, name| value(text).map(|field| fields.push((name.to_owned(), field))))
            .map(|()| Value::Object(fields)),
        _ => value(text),
    }
}

/// Parses the next value, and leaves the mark at its start.
pub fn value(text: &mut Text<'_>) -> Result<Value> {
    text.skip_space();
    let mut depth = 0;
    while let Some(byte) = text.peek() {
        match byte {
            b'"' if text.skip_quoted() => {}
            b'"' => return Err(text.error("a string in this value is never closed")),
            b'{' | b'[' if depth == limits::JSON_NESTING => {
                return Err(text.error(limits::past(depth, "nested JSON values")));
            }
            b'{' | b'[' => {
                depth += 1;
                text.advance(1);
            }
            b'}' | b']' if depth > 0 => {
                depth -= 1;
                text.advance(1);
            }
            b'}' | b']' | b',' | b':' if depth == 0 => break,
            _ => {
                text.advance(1);
                text.scan(|byte| !b"\"{}[],:".contains(&byte));
            }
        }
        if depth == 0 {
            break;
        }
    }
    Value::parse(text.marked(), Dialect::Json).map_err(|(place, cause)| text.error_in(place, cause))
}
