//! Reading the values of a column as dates.

use time::{Date, Month, UtcDateTime};

use super::Column;

/// A bare number is a date only in a column whose name has one of these.
const NAMES_OF_DATES: [&str; 8] = ["date", "year", "time", "born", "birth", "created", "updated", "published"];
const YEARS: std::ops::RangeInclusive<i32> = 1000..=2200;
/// The seconds since 1970 that count as a time: from 1973 to 2100. Smaller numbers are more likely durations.
const UNIX_SECONDS: std::ops::Range<i64> = 100_000_000..4_102_444_800;

/// The dates in a column.
pub struct Dates {
    /// By value. A blank has none.
    pub of_value: Vec<Option<Date>>,
    /// Whether they say no more than the year.
    pub are_years: bool,
}

impl Column {
    /// Nothing unless each value that is there is a date. `name` is the column's.
    pub fn dates(&self, name: &str) -> Option<Dates> {
        let name = name.to_lowercase();
        let is_named_so = NAMES_OF_DATES.iter().any(|word| name.contains(word));
        let all = |parse: &dyn Fn(&str) -> Option<Date>| -> Option<Vec<Option<Date>>> {
            let parsed = |text: &str| if Self::is_missing(text) { Some(None) } else { parse(text.trim()).map(Some) };
            self.values.iter().map(parsed).collect::<Option<Vec<_>>>().filter(|all| all.iter().any(Option::is_some))
        };
        // "Time" also names durations, which can look like years.
        if is_named_so
            && !name.contains("time")
            && let Some(of_value) = all(&year)
        {
            return Some(Dates { of_value, are_years: true });
        }
        let of_value = all(&|text| written(text).or_else(|| unix_time(text).filter(|_| is_named_so)))?;
        Some(Dates { of_value, are_years: false })
    }
}

fn date(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = year.parse().ok().filter(|year| YEARS.contains(year))?;
    Date::from_calendar_date(year, Month::try_from(month.parse::<u8>().ok()?).ok()?, day.parse().ok()?).ok()
}

/// pandas writes whole numbers as `1995.0` if some are missing.
fn whole(text: &str) -> &str {
    text.strip_suffix(".0").unwrap_or(text)
}

fn year(text: &str) -> Option<Date> {
    date(whole(text), "1", "1")
}

/// `1995-06-01` or `1995/06/01`, with any time after it; `1995-06`; or `19950601`.
fn written(text: &str) -> Option<Date> {
    let day = whole(text.split(['T', ' ']).next()?);
    match day.split(['-', '/']).collect::<Vec<_>>()[..] {
        [year, month, day] => date(year, month, day),
        [year, month] if month.len() == 2 => date(year, month, "1"),
        [digits] if digits.len() == 8 => date(digits.get(..4)?, digits.get(4..6)?, digits.get(6..)?),
        _ => None,
    }
}

/// Seconds or milliseconds since 1970.
fn unix_time(text: &str) -> Option<Date> {
    let number = super::parse_number(text)? as i64;
    let seconds = [number, number / 1000].into_iter().find(|seconds| UNIX_SECONDS.contains(seconds))?;
    Some(UtcDateTime::from_unix_timestamp(seconds).ok()?.date())
}

#[cfg(test)]
mod tests {
    use crate::graph::ColumnBuilder;

    fn years(name: &str, values: &[&str]) -> Option<Vec<i32>> {
        let mut column = ColumnBuilder::default();
        for (row, value) in (0..).zip(values) {
            column.set(row, value);
        }
        Some(column.finish().dates(name)?.of_value.into_iter().flatten().map(|date| date.year()).collect())
    }

    #[test]
    fn dates_are_known_by_their_form_and_bare_numbers_by_their_column() {
        let written = ["1995-06-01", "2001/2/28 12:00", "", "19681014", "2020-03", "2024-02-29T23:59:59Z"];
        assert_eq!(years("x", &written), Some(vec![1995, 2001, 1968, 2020, 2024]));
        assert_eq!(years("birth_year", &["1638", "NA", "1995.0"]), Some(vec![1638, 1995]));
        assert_eq!(years("timestamp", &["1000000000", "1700000000000"]), Some(vec![2001, 2023]));
        for (name, value) in [("size", "1995"), ("id", "1000000000"), ("runtime", "1995"), ("date", "2023-02-29")] {
            assert_eq!(years(name, &[value]), None, "{name}");
        }
        assert_eq!(years("date", &["1995-06-01", "196é123"]), None);
    }
}
