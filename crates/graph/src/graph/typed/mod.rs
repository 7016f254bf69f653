//! What the values of a column are. A column is parsed once, when that is first asked, and keeps its text.

mod date;
mod dates;
mod spells;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

pub use date::{Date, DateOrder};
pub use dates::Dates;
use dates::{Hint, Reading};
pub use spells::{SPELLS, Spell, Spells};

use super::{Column, ColumnBuilder, Graph, on_one_line, parse_number};
use crate::names::Named;

/// The attribute of a graph that holds its [`DateOrder`], so that a map keeps that.
const DATE_ORDER: &str = "date_order";

/// Each list is by the column's value. A missing value has none.
#[derive(Debug)]
pub enum Typed {
    Numbers(Vec<Option<f64>>),
    Dates(Dates),
    /// Day and month could be either way round, as in this value.
    AmbiguousDates(u32),
    Spells(Spells),
    Booleans(Vec<Option<bool>>),
    Categories,
}

/// A copy starts empty, since it may be of a column that is about to change.
#[derive(Debug, Default)]
pub struct TypeCache(OnceLock<Typed>);

impl Clone for TypeCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl From<Reading> for Typed {
    fn from(reading: Reading) -> Self {
        match reading {
            Reading::Dates(dates) => Self::Dates(dates),
            Reading::Ambiguous(value) => Self::AmbiguousDates(value),
        }
    }
}

impl Typed {
    fn of(name: &str, column: &Column, order: Option<DateOrder>) -> Self {
        if let Some(spells) = spells::read(name, column) {
            return Self::Spells(spells);
        }
        if let Some(reading) = dates::read(column, Hint::of(name), order) {
            return reading.into();
        }
        let numbers = parse_all(column, parse_number).map(Self::Numbers);
        numbers.or_else(|| parse_all(column, parse_boolean).map(Self::Booleans)).unwrap_or(Self::Categories)
    }
}

/// Nothing unless some values are there, and all of those can be parsed.
fn parse_all<T>(column: &Column, parse: fn(&str) -> Option<T>) -> Option<Vec<Option<T>>> {
    let parsed = |text: &str| if Column::is_missing(text) { Some(None) } else { parse(text).map(Some) };
    column.values.iter().map(parsed).collect::<Option<Vec<_>>>().filter(|all| all.iter().any(Option::is_some))
}

pub fn parse_boolean(text: &str) -> Option<bool> {
    let is_one_of = |words: [&str; 2]| words.iter().any(|word| text.trim().eq_ignore_ascii_case(word));
    if is_one_of(["true", "yes"]) { Some(true) } else { is_one_of(["false", "no"]).then_some(false) }
}

/// What to tell the user of the column with this `name`, whose `value` is [ambiguous](Typed::AmbiguousDates).
pub fn about_ambiguous_dates(name: &str, column: &Column, value: u32) -> String {
    let [name, example] = [name, column.values.get(value)].map(on_one_line);
    format!(
        "in `{name}`, day and month could be either way round, as in `{example}`; say which with --date-order dmy or mdy"
    )
}

impl Graph {
    /// `column` is this graph's, and has this `name`.
    pub fn typed<'a>(&self, name: &str, column: &'a Column) -> &'a Typed {
        // It is parsed outside the lock, since the threads that help may be waiting for that.
        column.typed.0.get().unwrap_or_else(|| {
            let typed = Typed::of(name, column, self.date_order());
            column.typed.0.get_or_init(|| typed)
        })
    }

    /// The dates in a `column` that the user takes for dates, although its `name` may not say so.
    pub fn forced_dates(&self, name: &str, column: &Column) -> Option<Typed> {
        let hint = if Hint::of(name) == Hint::Codes { Hint::Codes } else { Hint::Dates };
        dates::read(column, hint, self.date_order()).map(Typed::from)
    }

    fn date_order(&self) -> Option<DateOrder> {
        DateOrder::from_name(self.attributes.get(0, DATE_ORDER)?)
    }

    /// It must come before any column is [typed](Self::typed).
    pub fn set_date_order(&mut self, order: DateOrder) {
        let mut column = ColumnBuilder::default();
        column.set(0, order.name());
        self.attributes.overlay(DATE_ORDER, column.finish());
    }

    /// A note for each column whose dates are ambiguous. Other columns are seldom parsed for this.
    pub fn notes_on_dates(&self) -> Vec<String> {
        let depends_on_order = |text: &str| {
            Date::written(text.trim(), DateOrder::DayFirst) != Date::written(text.trim(), DateOrder::MonthFirst)
        };
        let columns = self.node_attributes.columns.iter().chain(&self.edge_attributes.columns);
        let suspects = columns.filter(|(_, column)| column.values.iter().take(dates::SAMPLE).any(depends_on_order));
        let note = |(name, column): &(String, Column)| match self.typed(name, column) {
            &Typed::AmbiguousDates(value) => Some(about_ambiguous_dates(name, column, value)),
            _ => None,
        };
        suspects.filter_map(note).collect()
    }
}
