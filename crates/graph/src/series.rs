//! A column of typed values, as data frames have them. This is how a program hands over a table, and gets one back.

use std::borrow::Cow;
use std::fmt::Write;

use crate::calendar;
use crate::graph::{Column, ColumnBuilder, Kind};

const MICROSECONDS: i64 = 1_000_000;

/// One column of a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Series<'a> {
    /// Its heading.
    pub name: String,
    /// One for each row.
    pub values: Values<'a>,
}

/// What a [`Series`] holds. `None` is a missing value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values<'a> {
    /// Whole numbers.
    Integers(Vec<Option<i64>>),
    /// NaN is a missing value too.
    Floats(Vec<Option<f64>>),
    /// True or false.
    Booleans(Vec<Option<bool>>),
    /// Microseconds since 1970, without a time zone.
    Times(Vec<Option<i64>>),
    /// Anything else.
    Texts(Vec<Option<Cow<'a, str>>>),
    /// Nodes by their indexes, in place of their ids.
    Nodes(Vec<u32>),
}

impl<'a> Series<'a> {
    /// A column with this heading.
    pub fn new(name: impl Into<String>, values: Values<'a>) -> Self {
        Self { name: name.into(), values }
    }
}

impl Values<'_> {
    /// The number of rows.
    pub fn len(&self) -> usize {
        match self {
            Self::Integers(values) | Self::Times(values) => values.len(),
            Self::Floats(values) => values.len(),
            Self::Booleans(values) => values.len(),
            Self::Texts(values) => values.len(),
            Self::Nodes(values) => values.len(),
        }
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn is_given(&self, row: usize) -> bool {
        match self {
            Self::Integers(values) | Self::Times(values) => values[row].is_some(),
            Self::Floats(values) => values[row].is_some_and(|number| !number.is_nan()),
            Self::Booleans(values) => values[row].is_some(),
            Self::Texts(values) => values[row].is_some(),
            Self::Nodes(_) => true,
        }
    }

    /// As a file would have it. What is no text already is written into `buffer`.
    pub(crate) fn text<'b>(&'b self, row: usize, buffer: &'b mut String) -> Option<&'b str> {
        buffer.clear();
        // Writing to memory cannot fail.
        _ = match self {
            Self::Texts(values) => return values[row].as_deref(),
            Self::Integers(values) => write!(buffer, "{}", values[row]?),
            Self::Floats(values) => write!(buffer, "{}", values[row].filter(|number| !number.is_nan())?),
            Self::Booleans(values) => write!(buffer, "{}", values[row]?),
            Self::Times(values) => buffer.write_str(&calendar::moment_text(values[row]?, MICROSECONDS)),
            Self::Nodes(values) => write!(buffer, "{}", values[row]),
        };
        Some(buffer)
    }
}

/// The attribute that has those of the `values` for whose row there is a `new_row`.
pub fn to_attribute(values: &Values<'_>, new_row: impl Fn(usize) -> Option<u32>) -> Column {
    let kind = match values {
        Values::Integers(_) | Values::Floats(_) | Values::Nodes(_) => Kind::Number,
        Values::Booleans(_) => Kind::Boolean,
        Values::Times(_) | Values::Texts(_) => Kind::Text,
    };
    let mut column = ColumnBuilder::default();
    let mut buffer = String::new();
    for row in 0..values.len() {
        if let Some((row, text)) = new_row(row).zip(values.text(row, &mut buffer).filter(|text| !text.is_empty())) {
            column.set_with_kind(row, text, kind);
        }
    }
    column.finish()
}
