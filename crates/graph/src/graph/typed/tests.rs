use super::*;
use crate::calendar::Unit;

fn typed(name: &str, values: &[&str], order: Option<DateOrder>) -> Typed {
    let mut column = ColumnBuilder::default();
    for (row, value) in (0..).zip(values) {
        column.set(row, value);
    }
    Typed::of(name, &column.finish(), order)
}

fn dates(name: &str, values: &[&str], order: Option<DateOrder>) -> Option<Vec<String>> {
    let Typed::Dates(dates) = typed(name, values, order) else { return None };
    Some(dates.of_value.iter().flatten().map(|&time| dates.unit.text(time)).collect())
}

#[test]
fn each_form_gives_the_same_day() {
    let written = ["1995-06-21", "1995/6/21", "21/06/1995", "6/21/1995", "21.06.1995", "21 Jun 1995", "June 21, 1995"];
    for text in written.into_iter().chain(["21-JUN-1995", "19950621", "19950621.0", "34871"]) {
        assert_eq!(dates("date", &[text, "NA", ""], None).unwrap(), ["1995-06-21"], "{text}");
    }
    assert_eq!(dates("x", &["2020-03", "Sept 2021"], None).unwrap(), ["2020-03", "2021-09"]);
    assert_eq!(dates("birthYear", &["1638", "1995.0"], None).unwrap(), ["1638", "1995"]);
    assert_eq!(dates("born", &["1638", "1685-03-21"], None).unwrap(), ["1638-01-01", "1685-03-21"]);
}

#[test]
fn each_form_gives_the_same_instant() {
    for text in [
        "2001-09-09T01:46:40Z",
        "2001-09-09 01:46:40.250",
        "2001-09-09T07:16:40+05:30",
        "2001-09-08T21:46:40-0400",
        "2001-09-09 03:46:40 +02",
        "2001-09-09 01:46:40 UTC",
        "9/9/2001 1:46:40 AM",
        "8 Sep 2001 9:46:40 pm -04:00",
        "1000000000",
        "1000000000000",
        "1.0E+18",
    ] {
        assert_eq!(dates("timestamp", &[text], None).unwrap(), ["2001-09-09 01:46:40"], "{text}");
    }
    assert_eq!(dates("column4", &["1000000000.72"], None).unwrap(), ["2001-09-09 01:46:40"]);
}

#[test]
fn day_and_month_are_never_guessed() {
    let doubtful = ["03/03/2024", "01/02/2024"];
    assert!(matches!(typed("date", &doubtful, None), Typed::AmbiguousDates(1)));
    assert_eq!(dates("date", &doubtful, Some(DateOrder::DayFirst)).unwrap()[1], "2024-02-01");
    assert_eq!(dates("date", &doubtful, Some(DateOrder::MonthFirst)).unwrap()[1], "2024-01-02");
    assert_eq!(dates("date", &["01/02/2024", "01/13/2024"], None).unwrap()[0], "2024-01-02");
    assert_eq!(dates("date", &["01/02/2024", "13/01/2024"], Some(DateOrder::MonthFirst)).unwrap()[0], "2024-02-01");
    assert_eq!(dates("date", &["01/13/2024", "13/01/2024"], None), None);
    assert_eq!(Date::parse("01/02/2024"), None);
}

#[test]
fn what_only_looks_like_a_date_stays_what_it_is() {
    for (name, value) in [
        ("size", "1995"),
        ("runtime", "1995"),
        ("time", "1995"),
        ("candidate", "1995"),
        ("sales_per_year", "45000"),
        ("bytes", "1000000000"),
        ("invoice", "19950601"),
        ("date_id", "19950601"),
        ("orderNo", "2024-01-15"),
        ("version", "1.2.2020"),
        ("price", "2020.03"),
        ("date", "2023-02-29"),
        ("date", "196é123"),
        ("date", "1995-06-01 12:00 é"),
    ] {
        assert_eq!(dates(name, &[value], None), None, "{name} {value}");
    }
    let months: Vec<String> = (1..=12).map(|month| format!("1995{month:02}01")).collect();
    let months: Vec<&str> = months.iter().map(String::as_str).collect();
    assert!(dates("played", &months, None).is_some() && dates("match_id", &months, None).is_none());
}

#[test]
fn a_few_faults_do_not_spoil_a_column() {
    let mut values: Vec<String> = (1..=20).map(|day| format!("1995-06-{day:02}")).collect();
    values.insert(0, "unknown".into());
    let Typed::Dates(dates) = typed("x", &values.iter().map(String::as_str).collect::<Vec<_>>(), None) else {
        panic!()
    };
    assert_eq!((dates.faults, dates.unit), (vec![0], Unit::Day));
}

#[test]
fn other_columns_hold_numbers_booleans_or_categories() {
    assert!(matches!(typed("x", &["1.50", "NA"], None), Typed::Numbers(all) if all == [Some(1.5), None]));
    assert!(matches!(typed("x", &["TRUE", "no"], None), Typed::Booleans(all) if all == [Some(true), Some(false)]));
    assert!(matches!(typed("x", &["1", "yes"], None), Typed::Categories));
    assert!(matches!(typed("pair", &["[1,2]"], None), Typed::Categories));
}

#[test]
fn spells_come_as_gephi_and_pajek_write_them() {
    let spells = |text: &str| match typed("time", &[text], None) {
        Typed::Spells(spells) => spells.of_value.items,
        other => panic!("{other:?}"),
    };
    assert_eq!(spells("[5-10,11,12-*]"), [[5.0, 10.0], [11.0, 11.0], [12.0, f64::INFINITY]]);
    assert_eq!(spells("<[-Infinity, 2.5); [4, 5]>"), [[f64::NEG_INFINITY, 2.5f64.next_down()], [4.0, 5.0]]);
    assert_eq!(spells("<[1000000000000, 1000000060000]>"), [[1e9, 1e9 + 60.0]]);
    assert!(matches!(typed("timeset", &["[1, 3]"], None), Typed::Spells(all) if all.of_value.items == [[1.0, 3.0]]));
    assert_eq!(spells("<[1, 2, 3]>"), [[1.0; 2], [2.0; 2], [3.0; 2]]);
    assert_eq!(spells("<[1970-01-02, Infinity]>"), [[86_400.0, f64::INFINITY]]);
}
