//! The type in which a column is handed on. It gets one only if that loses nothing of any value, and is text otherwise.

use super::{Column, Field};
use graphmaps_graph::calendar::Unit;
use graphmaps_graph::graph::typed::Typed;
use graphmaps_graph::graph::{self, Kind, parse_number};

#[derive(Clone, Copy)]
pub enum Stored {
    Text,
    Integer,
    Float,
    Boolean,
    Day,
    Time,
}

impl Stored {
    pub fn of(column: &Column) -> Self {
        let Some((own, typed)) = column.attribute() else {
            return match column.field {
                Field::Rank => Self::Integer,
                _ if column.is_computed() => Self::Float,
                _ => Self::Text,
            };
        };
        let all = |test: fn(&str) -> bool| own.values.iter().filter(|text| !graph::Column::is_missing(text)).all(test);
        let is_stated_text = own.kinds.contains(&Kind::Text);
        match typed {
            Typed::Dates(dates) if dates.faults.is_empty() && dates.unit == Unit::Day => Self::Day,
            Typed::Dates(dates) if dates.faults.is_empty() && dates.unit < Unit::Day && all(has_whole_seconds) => {
                Self::Time
            }
            _ if is_stated_text => Self::Text,
            Typed::Booleans(_) => Self::Boolean,
            Typed::Numbers(_) | Typed::Dates(_) if all(is_integer) => Self::Integer,
            Typed::Numbers(_) | Typed::Dates(_) if all(is_float) => Self::Float,
            _ => Self::Text,
        }
    }
}

/// A code such as `007` is none.
fn is_integer(text: &str) -> bool {
    text.trim().parse::<i64>().is_ok_and(|number| number.to_string() == text.trim())
}

/// Nor is it one of these, and neither is a whole number with more digits than a float holds.
fn is_float(text: &str) -> bool {
    let digits = text.trim().trim_start_matches(['-', '+']).as_bytes();
    let is_code =
        matches!(digits, [b'0', b'0'..=b'9', ..]) || (digits.len() > 15 && digits.iter().all(u8::is_ascii_digit));
    !is_code && parse_number(text).is_some()
}

/// Whether it is written with a clock, whose seconds have no fraction.
fn has_whole_seconds(text: &str) -> bool {
    parse_number(text).is_none() && text.split_once(':').is_none_or(|(_, rest)| !rest.contains(['.', ',']))
}
