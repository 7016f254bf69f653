//! Reading one value as a date.

use crate::calendar::{self, DAY, Unit};
use crate::graph::parse_number;
use crate::names::Named;

const YEARS: std::ops::RangeInclusive<i32> = 1000..=2200;
/// The seconds since 1970 that count as a time: from 1973 to 2100. Smaller numbers are more likely durations.
const UNIX_SECONDS: std::ops::Range<f64> = 1e8..4_102_444_800.0;
/// The days since the end of 1899 that count as a spreadsheet's date: from 1909 to 2100.
const SERIAL_DAYS: std::ops::Range<f64> = 3500.0..73_000.0;
const SERIAL_OF_1970: f64 = 25_569.0;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Which comes first in a date such as `01/02/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum DateOrder {
    /// The day, so that this is in February.
    #[cfg_attr(feature = "clap", value(name = "dmy"))]
    DayFirst,
    /// The month, so that this is in January.
    #[cfg_attr(feature = "clap", value(name = "mdy"))]
    MonthFirst,
}

impl Named for DateOrder {
    const NAMES: &'static [(&'static str, Self)] = &[("dmy", Self::DayFirst), ("mdy", Self::MonthFirst)];
}

/// A year, a month, a day or a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    /// The time at which it starts.
    pub start: i64,
    pub unit: Unit,
}

impl Date {
    /// The time at which the next one starts.
    pub fn end(self) -> i64 {
        match self.unit {
            Unit::Year | Unit::Month => self.unit.start(self.unit.index(self.start) + 1),
            unit => self.start + unit.seconds(),
        }
    }

    /// A year, `19950601`, or a [written](Self::written) date that can be read in only one way.
    pub fn parse(text: &str) -> Option<Self> {
        let either_way = || match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| Self::written(text, order)) {
            [Some(a), Some(b)] => (a == b).then_some(a),
            [a, b] => a.or(b),
        };
        Self::year(text).or_else(|| Self::compact(text)).or_else(either_way)
    }

    pub(super) fn year(text: &str) -> Option<Self> {
        Some(Self { start: midnight(whole(text), 1, "1")?, unit: Unit::Year })
    }

    /// Such as `19950601`.
    pub(super) fn compact(text: &str) -> Option<Self> {
        let digits = Some(whole(text)).filter(|digits| digits.len() == 8)?;
        let start = midnight(digits.get(..4)?, small_number(digits.get(4..6)?)?, digits.get(6..)?)?;
        Some(Self { start, unit: Unit::Day })
    }

    /// Seconds, or thousandths, millionths or billionths of one, since 1970.
    pub(super) fn unix_time(text: &str) -> Option<Self> {
        let number = parse_number(text)?;
        let seconds =
            [1.0, 1e3, 1e6, 1e9].map(|parts| number / parts).into_iter().find(|own| UNIX_SECONDS.contains(own))?;
        Some(Self { start: seconds as i64, unit: Unit::Second })
    }

    /// The number that a spreadsheet keeps for a date.
    pub(super) fn serial(text: &str) -> Option<Self> {
        let days = parse_number(text).filter(|days| SERIAL_DAYS.contains(days))?;
        let unit = if days.fract() == 0.0 { Unit::Day } else { Unit::Second };
        Some(Self { start: ((days - SERIAL_OF_1970) * DAY as f64).round() as i64, unit })
    }

    /// Such as `1995-06-01`, `1995/06`, `1.6.1995`, `01/06/1995` or `1 Jun 1995`, with any time of day after it.
    pub(super) fn written(text: &str, order: DateOrder) -> Option<Self> {
        let Some(colon) = text.find(':') else { return Self::day_or_month(text, order) };
        let (day, clock) = text.split_at(text[..colon].rfind(['T', ' '])?);
        let day = Self::day_or_month(day, order).filter(|day| day.unit == Unit::Day)?;
        let (seconds, unit) = time_of_day(&clock[1..])?;
        Some(Self { start: day.start + seconds, unit })
    }

    fn day_or_month(text: &str, order: DateOrder) -> Option<Self> {
        let mut fields = text.split(['-', '/', '.', ',', ' ']).filter(|field| !field.is_empty());
        let (year, month, day) = match [fields.next()?, fields.next()?, fields.next().unwrap_or_default()] {
            _ if fields.next().is_some() => return None,
            // With a dot it is a number.
            [year, month, ""] if month.len() == 2 && !text.contains('.') => (year, small_number(month)?, None),
            [month, year, ""] => (year, month_named(month)?, None),
            [year, month, day] if year.len() == 4 && month_named(year).is_none() => {
                (year, small_number(month).or_else(|| month_named(month))?, Some(day))
            }
            [day, month, year] if let Some(month) = month_named(month) => (year, month, Some(day)),
            [month, day, year] if let Some(month) = month_named(month) => (year, month, Some(day)),
            // Nobody who writes dots puts the month first.
            [day, month, year] if order == DateOrder::DayFirst || text.contains('.') => {
                (year, small_number(month)?, Some(day))
            }
            [month, day, year] => (year, small_number(month)?, Some(day)),
        };
        let unit = if day.is_some() { Unit::Day } else { Unit::Month };
        Some(Self { start: midnight(year, month, day.unwrap_or("1"))?, unit })
    }
}

fn midnight(year: &str, month: u8, day: &str) -> Option<i64> {
    let year = year.parse().ok().filter(|number| year.len() == 4 && YEARS.contains(number))?;
    calendar::midnight(year, month, small_number(day)?)
}

/// Of one or two digits.
fn small_number(text: &str) -> Option<u8> {
    text.parse().ok().filter(|_| text.len() <= 2 && !text.starts_with('+'))
}

/// By its English name, or three or more letters of that.
fn month_named(text: &str) -> Option<u8> {
    let starts_so = |name: &&str| name.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text));
    MONTHS.iter().position(starts_so).filter(|_| text.len() >= 3).map(|place| place as u8 + 1)
}

/// pandas writes whole numbers as `1995.0` if some are missing.
fn whole(text: &str) -> &str {
    text.strip_suffix(".0").unwrap_or(text)
}

/// The seconds since midnight in UTC of a time such as `14:30`, `2:30:15 PM` or `14:30:15.250+05:30`.
fn time_of_day(text: &str) -> Option<(i64, Unit)> {
    let (clock, rest) =
        text.split_at(text.find(|sign: char| !matches!(sign, '0'..='9' | ':' | '.' | ',')).unwrap_or(text.len()));
    let mut fields = clock.split(['.', ',']).next()?.split(':').map(small_number);
    let mut hour = i64::from(fields.next()??);
    let minute = i64::from(fields.next()??);
    let (second, unit) = match fields.next() {
        Some(second) => (i64::from(second?), Unit::Second),
        None => (0, Unit::Minute),
    };
    let mut zone = rest.trim();
    if let Some(half) =
        ["am", "pm"].iter().position(|half| zone.get(..2).is_some_and(|own| own.eq_ignore_ascii_case(half)))
    {
        hour = hour % 12 + 12 * half as i64;
        zone = zone[2..].trim();
    }
    let offset = utc_offset(zone)?;
    (hour <= 24 && minute < 60 && second <= 60).then_some((3600 * hour + 60 * minute + second - offset, unit))
}

/// In seconds. A time without a zone counts as UTC.
fn utc_offset(zone: &str) -> Option<i64> {
    let zone = zone.trim_start_matches("UTC").trim_start_matches("GMT").trim_end_matches(" UTC");
    if matches!(zone, "" | "Z" | "z") {
        return Some(0);
    }
    let (sign, digits) =
        zone.strip_prefix('+').map(|rest| (1, rest)).or(zone.strip_prefix('-').map(|rest| (-1, rest)))?;
    let (hours, minutes) = digits.split_once(':').or(digits.split_at_checked(2))?;
    let minutes = if minutes.is_empty() { 0 } else { small_number(minutes)? };
    Some(sign * (3600 * i64::from(small_number(hours)?) + 60 * i64::from(minutes)))
}
