//! The *spells* of a node or an edge: the stretches of time in which it exists.
//!
//! Gephi writes them as `<[2001, 2005); [2009, Infinity]>`, and Pajek as `[5-10,12-*]`.

use super::date::Date;
use crate::csr::Csr;
use crate::graph::{Column, parse_number};

/// The attribute in which the reader of GEXF puts them.
pub const SPELLS: &str = "spells";
/// In other columns, `[1,2]` is more likely a list.
const NAMES: [&str; 6] = [SPELLS, "time", "timeset", "interval", "intervals", "timestamps"];

/// Its first and its last moment. An end that is not known is infinite.
pub type Spell = [f64; 2];

#[derive(Debug)]
pub struct Spells {
    pub of_value: Csr<Spell>,
    /// Whether they are times of the [calendar](crate::calendar), and not mere numbers.
    pub are_dates: bool,
}

/// Nothing unless the column with this `name` holds spells throughout.
pub fn read(name: &str, column: &Column) -> Option<Spells> {
    NAMES.iter().find(|known| known.eq_ignore_ascii_case(name))?;
    // Gephi's tables may lack the angle brackets, and then only the name tells `[1,2]` from Pajek's.
    let is_of_pajek = |text: &str| name.eq_ignore_ascii_case("time") && !text.starts_with('<');
    let all = |are_dates: bool, moment: fn(&str) -> Option<f64>| {
        let mut of_value = Csr::default();
        for text in column.values.iter().map(str::trim) {
            of_value.push_row(match text {
                _ if Column::is_missing(text) || text == "<empty>" => Vec::new(),
                _ if is_of_pajek(text) => of_pajek(text, moment)?,
                _ => of_gephi(text, moment)?,
            });
        }
        Some(Spells { of_value, are_dates })
    };
    all(true, |text| Some(Date::unix_time(text)?.start as f64))
        .or_else(|| all(false, parse_number))
        .or_else(|| all(true, |text| Some(Date::parse(text)?.start as f64)))
        .filter(|spells| !spells.of_value.items.is_empty())
}

/// A round bracket leaves its end out. A list that is not of two holds single moments.
fn of_gephi(text: &str, moment: impl Fn(&str) -> Option<f64>) -> Option<Vec<Spell>> {
    let moment = |text: &str| match text.trim() {
        "-Infinity" | "-inf" => Some(f64::NEG_INFINITY),
        "Infinity" | "inf" => Some(f64::INFINITY),
        text => moment(text),
    };
    let mut spells = Vec::new();
    for part in text.trim_matches(['<', '>']).split(';').map(str::trim) {
        let moments = part.strip_prefix(['[', '('])?.strip_suffix([']', ')'])?.split(',').map(moment);
        match moments.collect::<Option<Vec<f64>>>()?[..] {
            [first, last] => spells.push([
                if part.starts_with('(') && first.is_finite() { first.next_up() } else { first },
                if part.ends_with(')') && last.is_finite() { last.next_down() } else { last },
            ]),
            ref moments => spells.extend(moments.iter().map(|&moment| [moment; 2])),
        }
    }
    Some(spells)
}

fn of_pajek(text: &str, moment: impl Fn(&str) -> Option<f64>) -> Option<Vec<Spell>> {
    let spell = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some([moment(first)?, if last.trim() == "*" { f64::INFINITY } else { moment(last)? }])
    };
    text.strip_prefix('[')?.strip_suffix(']')?.split(',').map(spell).collect()
}
