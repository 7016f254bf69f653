//! YAML, as the values that JSON has. Numbers stay text, since version 1.10 is not 1.1.

use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

use super::whole_text;
use crate::read::json::Value;
use crate::read::limits;
use crate::read::text::Text;
use crate::{Error, Result};

/// The documents of a file that has been [loaded](whole_text::load).
pub fn parse(text: &Text<'_>) -> Result<Vec<Value>> {
    // The items of each list or mapping that is open, outermost first. A mapping's are keys and values in turn.
    let mut open: Vec<Vec<Value>> = Vec::new();
    let mut items = Vec::new();
    for event in Parser::new_from_str(text.marked()) {
        let (event, span) = event.map_err(|fault| error_at(text, fault.marker(), fault.info()))?;
        let value = match event {
            Event::Scalar(word, ScalarStyle::Plain, ..) if word == "true" || word == "false" => {
                Value::Boolean(word == "true")
            }
            Event::Scalar(word, ..) => Value::Text(word.into_owned()),
            // A few aliases can stand for a vast document.
            Event::Alias(_) => return Err(error_at(text, &span.start, "an alias, which no lock file has")),
            Event::SequenceStart(..) | Event::MappingStart(..) if open.len() == limits::JSON_NESTING => {
                return Err(error_at(text, &span.start, &limits::past(limits::JSON_NESTING, "nested YAML values")));
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                open.push(std::mem::take(&mut items));
                continue;
            }
            Event::SequenceEnd => Value::List(std::mem::replace(&mut items, open.pop().unwrap_or_default())),
            Event::MappingEnd => mapping(std::mem::replace(&mut items, open.pop().unwrap_or_default())),
            _ => continue,
        };
        items.push(value);
    }
    Ok(items)
}

fn mapping(keys_and_values: Vec<Value>) -> Value {
    let mut items = keys_and_values.into_iter();
    Value::Object(std::iter::from_fn(|| Some((items.next()?.to_id(), items.next()?))).collect())
}

fn error_at(text: &Text<'_>, place: &Marker, cause: &str) -> Error {
    let all = text.marked();
    let line_start: usize = all.split_inclusive('\n').take(place.line().saturating_sub(1)).map(str::len).sum();
    let column: usize = all[line_start..].chars().take(place.col()).map(char::len_utf8).sum();
    whole_text::error_at(text, line_start + column, cause)
}
