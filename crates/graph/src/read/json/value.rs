//! One JSON value, with its numbers as they were written.
//!
//! `serde_json` rounds an id of twenty digits, and refuses the `NaN` that Python writes. Its feature that keeps digits
//! would change how every other crate in a program reads JSON.

use std::fmt;

use crate::graph::{AttributesBuilder, Kind};
use crate::read::limits;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    Number(String),
    Text(String),
    List(Vec<Value>),
    Object(Fields),
}

pub type Fields = Vec<(String, Value)>;

/// The rest of the text from the faulty place on, and the cause.
pub type Fault<'a> = (&'a str, String);

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Json,
    /// As Python prints a dictionary: with single quotes, tuples, `True` and `None`.
    Python,
}

impl Value {
    /// The value that all of `text` is.
    pub fn parse(text: &str, dialect: Dialect) -> Result<Self, Fault<'_>> {
        let mut parser = ValueParser { rest: text, dialect };
        let value = parser.value(0)?;
        if parser.next().is_some() { Err(parser.fault("expected the end of the value")) } else { Ok(value) }
    }

    /// The value that `text` starts with.
    pub fn parse_start(text: &str) -> Option<Self> {
        ValueParser { rest: text, dialect: Dialect::Json }.value(0).ok()
    }

    pub fn get(&self, name: &str) -> Option<&Self> {
        let Self::Object(fields) = self else { return None };
        fields.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Those of a list. Anything else has none.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn items_of(&self, name: &str) -> &[Self] {
        self.get(name).map_or(&[], Self::items)
    }

    pub fn fields_of(&self, name: &str) -> &[(String, Self)] {
        if let Some(Self::Object(fields)) = self.get(name) { fields } else { &[] }
    }

    /// Nothing for an empty string either.
    pub fn text_of(&self, name: &str) -> Option<&str> {
        self.get(name)?.as_text().filter(|text| !text.is_empty())
    }

    pub fn is_true(&self, name: &str) -> bool {
        self.get(name) == Some(&Self::Boolean(true))
    }

    /// This as the id of a node. `1.0` and `1` are one number, and so one node.
    pub fn to_id(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(digits) if digits.contains(['.', 'e', 'E']) => {
                let shortest = digits.parse().ok().and_then(serde_json::Number::from_f64);
                shortest.map_or_else(|| digits.clone(), |number| number.to_string().trim_end_matches(".0").to_owned())
            }
            other => other.to_string(),
        }
    }

    /// Makes this the attribute `name` of `row`.
    pub fn store(&self, attributes: &mut AttributesBuilder, row: u32, name: &str) {
        match self {
            Self::Null => {}
            Self::Text(text) => attributes.set_with_kind(row, name, text, Kind::Text),
            Self::Number(digits) => attributes.set_with_kind(row, name, digits, Kind::Number),
            Self::Boolean(_) => attributes.set_with_kind(row, name, &self.to_string(), Kind::Boolean),
            Self::List(_) | Self::Object(_) => attributes.set_with_kind(row, name, &self.to_string(), Kind::Nested),
        }
    }
}

/// As JSON without spaces.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let quoted = |text: &str| serde_json::Value::from(text);
        match self {
            Self::Null => out.write_str("null"),
            Self::Boolean(flag) => write!(out, "{flag}"),
            Self::Number(digits) => out.write_str(digits),
            Self::Text(text) => write!(out, "{}", quoted(text)),
            Self::List(items) => write!(out, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(",")),
            Self::Object(fields) => {
                let fields: Vec<_> = fields.iter().map(|(name, value)| format!("{}:{value}", quoted(name))).collect();
                write!(out, "{{{}}}", fields.join(","))
            }
        }
    }
}

struct ValueParser<'a> {
    rest: &'a str,
    dialect: Dialect,
}

impl<'a> ValueParser<'a> {
    fn value(&mut self, depth: usize) -> Result<Value, Fault<'a>> {
        let is_python = self.dialect == Dialect::Python;
        match self.next() {
            Some('{' | '[' | '(') if depth == limits::JSON_NESTING => {
                Err(self.fault(&limits::past(depth, "nested JSON values")))
            }
            Some('{') => self.items('}', |parser| parser.field(depth + 1)).map(Value::Object),
            Some('[') => self.items(']', |parser| parser.value(depth + 1)).map(Value::List),
            Some('(') if is_python => self.items(')', |parser| parser.value(depth + 1)).map(Value::List),
            Some(quote @ ('"' | '\'')) if quote == '"' || is_python => self.string(quote).map(Value::Text),
            Some(_) => self.word(),
            None => Err(self.fault("the value is missing or cut short")),
        }
    }

    fn field(&mut self, depth: usize) -> Result<(String, Value), Fault<'a>> {
        if self.dialect == Dialect::Json && self.next() != Some('"') {
            return Err(self.fault("expected a name in double quotes"));
        }
        let name = match self.value(depth)? {
            Value::Text(name) => name,
            other => other.to_string(),
        };
        if !self.accept(':') {
            return Err(self.fault("expected `:`"));
        }
        Ok((name, self.value(depth)?))
    }

    /// The items between the bracket that comes next and `close`.
    fn items<T>(&mut self, close: char, item: impl Fn(&mut Self) -> Result<T, Fault<'a>>) -> Result<Vec<T>, Fault<'a>> {
        let mut items = Vec::new();
        self.rest = &self.rest[1..];
        while !self.accept(close) {
            items.push(item(self)?);
            if !self.accept(',') && self.next() != Some(close) {
                return Err(self.fault(&format!("expected `,` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn string(&mut self, quote: char) -> Result<String, Fault<'a>> {
        let mut is_escaped = false;
        let length = self.rest[1..].find(|character| {
            let ends = character == quote && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            ends
        });
        let length = length.ok_or_else(|| self.fault("this string is never closed"))?;
        let inside = &self.rest[1..=length];
        let after = &self.rest[length + 2..];
        let text = if !inside.contains('\\') {
            Ok(inside.to_owned())
        } else if quote == '"' {
            serde_json::from_str(&self.rest[..length + 2])
        } else {
            serde_json::from_str(&format!("\"{}\"", inside.replace("\\'", "'").replace('"', "\\\"")))
        };
        let text = text.map_err(|_| self.fault("this string holds a faulty escape or a line break"))?;
        self.rest = after;
        Ok(text)
    }

    fn word(&mut self) -> Result<Value, Fault<'a>> {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c));
        let (word, after) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        let value = match (word, self.dialect) {
            ("null", _) | ("None", Dialect::Python) => Value::Null,
            ("true", _) | ("True", Dialect::Python) => Value::Boolean(true),
            ("false", _) | ("False", Dialect::Python) => Value::Boolean(false),
            // NumPy prints its numbers as `np.float64(0.5)`.
            (_, Dialect::Python) if word.starts_with("np.") && after.starts_with('(') => {
                self.rest = &after[1..];
                let number =
                    if self.rest.starts_with("np.") { Err(self.fault("expected a number")) } else { self.word() };
                self.accept(')');
                return number;
            }
            _ if word.parse::<serde_json::Number>().is_ok() => Value::Number(word.to_owned()),
            // JSON has no way to write these back but as text.
            _ if word.parse::<f64>().is_ok_and(|number| !number.is_finite()) => Value::Text(word.to_owned()),
            _ => return Err(self.fault("expected a value")),
        };
        self.rest = after;
        Ok(value)
    }

    /// Skips white space, and looks at what follows.
    fn next(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn accept(&mut self, sign: char) -> bool {
        let is_next = self.next() == Some(sign);
        if is_next {
            self.rest = &self.rest[1..];
        }
        is_next
    }

    fn fault(&self, cause: &str) -> Fault<'a> {
        (self.rest, cause.to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits() {
        let text = r#"{"a":[1.50,100000000000000000001,-1E3],"b\n":{"c":null,"d":"\"é\\"}}"#;
        assert_eq!(Value::parse(text, Dialect::Json).unwrap().to_string(), text);
    }

    #[test]
    fn python_prints_the_same_values() {
        let printed = r#"{'a': (1, np.float64(0.5)), 'b': "it's", 'c': 'say "x"', 1: True, 'n': None}"#;
        let json = r#"{"a":[1,0.5],"b":"it's","c":"say \"x\"","1":true,"n":null}"#;
        assert_eq!(Value::parse(printed, Dialect::Python).unwrap().to_string(), json);
        assert!(Value::parse(printed, Dialect::Json).is_err());
    }
}
