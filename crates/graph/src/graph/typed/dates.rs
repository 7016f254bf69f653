//! Deciding whether a column holds dates, and in which form.

use rayon::prelude::*;

use super::date::{Date, DateOrder};
use crate::calendar::Unit;
use crate::graph::{Column, lowercase_words};

/// A column whose name ends in one of these words holds codes, whatever they look like.
const NAMES_OF_CODES: [&str; 15] = [
    "id", "ids", "uuid", "key", "code", "no", "nr", "num", "number", "zip", "version", "sku", "ref", "phone", "serial",
];
/// In a column with such a word in its name, a bare number can be any kind of date.
const NAMES_OF_DATES: [&str; 12] = [
    "date",
    "datetime",
    "born",
    "birth",
    "dob",
    "died",
    "created",
    "updated",
    "modified",
    "published",
    "released",
    "founded",
];
/// Other words that end in "date" count too.
const NOT_DATES: [&str; 4] = ["update", "candidate", "validate", "mandate"];
/// These also name durations and places, which can look like years.
const NAMES_OF_TIMES: [&str; 14] = [
    "time",
    "timestamp",
    "stamp",
    "epoch",
    "unix",
    "unixtime",
    "ts",
    "at",
    "day",
    "when",
    "start",
    "end",
    "from",
    "until",
];
/// In other columns, numbers such as `19950601` are dates only if they fall into so many months. Codes would not.
const LEAST_MONTHS: usize = 12;
/// One of so many values may be no date.
const VALUES_PER_FAULT: usize = 10;
/// So many values tell whether a form is worth trying on all.
pub const SAMPLE: usize = 32;

/// The dates in a column.
#[derive(Debug, PartialEq)]
pub struct Dates {
    /// By value, the time at which it starts.
    pub of_value: Vec<Option<i64>>,
    /// That of the most exact one.
    pub unit: Unit,
    /// The values that are neither dates nor missing.
    pub faults: Vec<u32>,
}

pub enum Reading {
    Dates(Dates),
    /// Day and month could be either way round. This is a value that shows it.
    Ambiguous(u32),
}

/// What the name of a column says of its values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hint {
    Codes,
    Nothing,
    /// A list of edges without a header has its times under such a name, if it has any.
    Unnamed,
    Times,
    Years,
    Dates,
}

impl Hint {
    pub fn of(name: &str) -> Self {
        let words = lowercase_words(name);
        let ends_in = |end: &str| words.iter().any(|word| word.ends_with(end) && !NOT_DATES.contains(&word.as_str()));
        let has_any = |known: &[&str]| words.iter().any(|word| known.contains(&word.as_str()));
        match words.last() {
            Some(last) if NAMES_OF_CODES.contains(&last.as_str()) => Self::Codes,
            _ if has_any(&NAMES_OF_DATES) || ends_in("date") => Self::Dates,
            _ if ends_in("year") => Self::Years,
            _ if has_any(&NAMES_OF_TIMES) => Self::Times,
            _ if words == ["column"] || words == ["weight"] => Self::Unnamed,
            _ => Self::Nothing,
        }
    }
}

/// `order` decides only where the values leave a doubt.
pub fn read(column: &Column, hint: Hint, order: Option<DateOrder>) -> Option<Reading> {
    if hint == Hint::Codes {
        return None;
    }
    let all = |parse: fn(&str) -> Option<Date>| in_form(column, parse);
    let only_with = |least: Hint, parse: fn(&str) -> Option<Date>| if hint >= least { all(parse) } else { None };
    let is_plausible =
        |dates: &Dates| hint >= Hint::Times || (dates.faults.is_empty() && months(dates) >= LEAST_MONTHS);
    let bare_numbers = only_with(Hint::Years, Date::year)
        .or_else(|| all(Date::compact).filter(is_plausible))
        .or_else(|| {
            only_with(Hint::Unnamed, Date::unix_time).filter(|dates| hint > Hint::Unnamed || dates.faults.is_empty())
        })
        .or_else(|| only_with(Hint::Dates, Date::serial));
    bare_numbers.map(Reading::Dates).or_else(|| written(column, hint, order))
}

fn written(column: &Column, hint: Hint, order: Option<DateOrder>) -> Option<Reading> {
    // Among days of birth, some are known only by their year.
    let in_order = |order: DateOrder| {
        in_form(column, |text| Date::written(text, order).or_else(|| Date::year(text).filter(|_| hint >= Hint::Years)))
    };
    let chosen = match [DateOrder::DayFirst, DateOrder::MonthFirst].map(in_order) {
        [Some(day_first), Some(month_first)] if day_first.faults.len() == month_first.faults.len() => {
            let doubtful = day_first.of_value.iter().zip(&month_first.of_value).position(|(a, b)| a != b);
            match (doubtful, order) {
                (Some(value), None) => return Some(Reading::Ambiguous(value as u32)),
                (_, Some(DateOrder::MonthFirst)) => month_first,
                _ => day_first,
            }
        }
        both => both.into_iter().flatten().min_by_key(|dates| dates.faults.len())?,
    };
    Some(Reading::Dates(chosen))
}

/// Nothing unless nearly all values that are there have the form.
fn in_form(column: &Column, parse: impl Fn(&str) -> Option<Date> + Sync) -> Option<Dates> {
    let given = || (0..).zip(column.values.iter()).filter(|(_, text)| !Column::is_missing(text));
    given().take(SAMPLE).find_map(|(_, text)| parse(text.trim()))?;
    let values = (0..column.values.len() as u32).into_par_iter().with_min_len(4096);
    let dates: Vec<Option<Date>> = values.map(|value| parse(column.values.get(value).trim())).collect();
    let faults: Vec<u32> = given().map(|(value, _)| value).filter(|&value| dates[value as usize].is_none()).collect();
    let unit = dates.iter().flatten().map(|date| date.unit).min()?;
    let of_value = dates.iter().map(|date| date.map(|date| date.start)).collect();
    (faults.len() * VALUES_PER_FAULT <= given().count()).then_some(Dates { of_value, unit, faults })
}

fn months(dates: &Dates) -> usize {
    let months = dates.of_value.iter().flatten().map(|&time| Unit::Month.index(time));
    months.collect::<rustc_hash::FxHashSet<_>>().len()
}
