//! Counting in years, months, days and hours. A *time* is the seconds since 1970, in UTC.

use time::{Date, Month, UtcDateTime};

pub const DAY: i64 = 86_400;

/// How exact a date is, or how wide a bin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    Second,
    Minute,
    Hour,
    Day,
    Month,
    Year,
}

/// The start of that day, if the calendar has it.
pub fn midnight(year: i32, month: u8, day: u8) -> Option<i64> {
    let date = Date::from_calendar_date(year, Month::try_from(month).ok()?, day).ok()?;
    Some(date.midnight().as_utc().unix_timestamp())
}

fn moment(time: i64) -> UtcDateTime {
    UtcDateTime::from_unix_timestamp(time).unwrap_or(if time < 0 { UtcDateTime::MIN } else { UtcDateTime::MAX })
}

impl Unit {
    pub const ALL: [Self; 6] = [Self::Second, Self::Minute, Self::Hour, Self::Day, Self::Month, Self::Year];

    /// The number of the unit that holds `time`. The next unit has the next number.
    pub fn index(self, time: i64) -> i64 {
        let moment = moment(time);
        match self {
            Self::Year => moment.year().into(),
            Self::Month => i64::from(moment.year()) * 12 + i64::from(u8::from(moment.month())) - 1,
            _ => time.div_euclid(self.seconds()),
        }
    }

    /// The time at which the unit with this [`index`](Self::index) starts.
    pub fn start(self, index: i64) -> i64 {
        let first_of = |year: i64, month: i64| midnight(year as i32, month as u8, 1).unwrap_or(i64::MAX);
        match self {
            Self::Year => first_of(index, 1),
            Self::Month => first_of(index.div_euclid(12), index.rem_euclid(12) + 1),
            _ => index * self.seconds(),
        }
    }

    /// As ISO 8601 writes the unit that holds `time`, such as `1995-06`.
    pub fn text(self, time: i64) -> String {
        let moment = moment(time);
        let (year, month, day) = moment.to_calendar_date();
        let (hour, minute, second) = moment.as_hms();
        let month = u8::from(month);
        match self {
            Self::Year => year.to_string(),
            Self::Month => format!("{year}-{month:02}"),
            Self::Day => format!("{year}-{month:02}-{day:02}"),
            Self::Hour | Self::Minute => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}"),
            Self::Second => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"),
        }
    }

    /// On average, for months and years.
    pub fn seconds(self) -> i64 {
        match self {
            Self::Second => 1,
            Self::Minute => 60,
            Self::Hour => 3600,
            Self::Day => DAY,
            Self::Month => 2_629_746,
            Self::Year => 31_556_952,
        }
    }
}

/// As ISO 8601 writes the time so many ticks after 1970 began. `per_second` divides a billion.
pub fn time_text(ticks: i64, per_second: i64) -> String {
    let fraction = format!(".{:09}", ticks.rem_euclid(per_second) * (1_000_000_000 / per_second));
    Unit::Second.text(ticks.div_euclid(per_second)) + fraction.trim_end_matches('0').trim_end_matches('.')
}

/// As [`time_text`], but midnight is just its day. pandas has no type for a day, and writes it as that.
pub fn moment_text(ticks: i64, per_second: i64) -> String {
    time_text(ticks, per_second).trim_end_matches(" 00:00:00").to_owned()
}
