//! Attributes as JSON values of the right type.

use std::borrow::Cow;

use graphmaps_graph::graph::{Attributes, Column, Kind, WEIGHT_ATTRIBUTES, parse_number};

/// Attributes, with a kind for the values whose file states none.
pub struct TypedAttributes<'a> {
    columns: Vec<(&'a str, &'a Column, Kind)>,
}

impl<'a> TypedAttributes<'a> {
    pub fn new(attributes: &'a Attributes) -> Self {
        let columns = attributes.columns.iter().map(|(name, column)| (name.as_str(), column, guess_kind(name, column)));
        Self { columns: columns.collect() }
    }

    /// The names that `row` has, each with its value in JSON.
    pub fn row(&self, row: u32) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        self.columns.iter().filter_map(move |&(name, column, guessed)| {
            let (text, stated) = column.get_with_kind(row)?;
            let typed = match if stated == Kind::Unstated { guessed } else { stated } {
                Kind::Number => number(text),
                Kind::Boolean => boolean(text).map(Cow::from),
                Kind::Nested => Some(text.into()),
                Kind::Unstated | Kind::Text | Kind::Html => None,
            };
            Some((name, typed.unwrap_or_else(|| quoted(text).into())))
        })
    }
}

pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn guess_kind(name: &str, column: &Column) -> Kind {
    let name = name.to_ascii_lowercase();
    // Neither `007` nor the version `1.10` would read back the same as a number.
    let is_padded = |text: &str| matches!(text.trim_start_matches(['-', '+']).as_bytes(), [b'0', b'0'..=b'9', ..]);
    let is_code = column.values.iter().any(is_padded)
        || (name.contains("version") && column.values.iter().any(|text| text.contains('.') && text.ends_with('0')));
    if name == WEIGHT_ATTRIBUTES[0] || (column.is_numeric() && !is_code) {
        Kind::Number
    } else if column.values.iter().all(|text| text.len() > 1 && boolean(text).is_some()) {
        Kind::Boolean
    } else {
        Kind::Text
    }
}

/// With the digits of `text` where JSON allows them, which it does not in `.5` or `+2`.
fn number(text: &str) -> Option<Cow<'_, str>> {
    let value = parse_number(text)?;
    Some(if text.parse::<serde_json::Number>().is_ok() { text.into() } else { value.to_string().into() })
}

fn boolean(text: &str) -> Option<&'static str> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "1" => Some("true"),
        "false" | "0" => Some("false"),
        _ => None,
    }
}
