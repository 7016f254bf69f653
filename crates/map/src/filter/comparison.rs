//! What a rule asks of an attribute, such as `kind=dev`, `size>100` or `date>=1995-06-01`.

use graphmaps_graph::Graph;
use graphmaps_graph::graph::typed::{Date, Spell, Typed, about_ambiguous_dates, parse_boolean};
use graphmaps_graph::graph::{Column, on_one_line, parse_number};
use graphmaps_graph::wording::counted;

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    /// Any value will do.
    Any,
    Equal,
    Unequal,
    Less,
    AtMost,
    AtLeast,
    Greater,
}

/// The longer ones first.
const SIGNS: [(&str, Sign); 6] = [
    ("!=", Sign::Unequal),
    (">=", Sign::AtLeast),
    ("<=", Sign::AtMost),
    ("=", Sign::Equal),
    (">", Sign::Greater),
    ("<", Sign::Less),
];

pub struct Comparison<'a> {
    pub name: &'a str,
    sign: Sign,
    wanted: &'a str,
    /// What is wanted, if it can be read so. A year is both.
    number: Option<f64>,
    date: Option<Date>,
}

impl<'a> Comparison<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let at_sign = |(at, _): (usize, char)| {
            SIGNS.into_iter().find_map(|(written, sign)| Some((at, written, sign, text[at..].strip_prefix(written)?)))
        };
        let (at, written, sign, wanted) =
            text.char_indices().find_map(at_sign).unwrap_or((text.len(), "", Sign::Any, ""));
        let wanted = wanted.trim();
        let parsed =
            Self { name: text[..at].trim(), sign, wanted, number: parse_number(wanted), date: Date::parse(wanted) };
        if parsed.orders() && parsed.number.is_none() && parsed.date.is_none() {
            return Err(format!("expected a number, or a date such as 1995-06-01, after `{written}`"));
        }
        Ok(parsed)
    }

    fn orders(&self) -> bool {
        !matches!(self.sign, Sign::Any | Sign::Equal | Sign::Unequal)
    }

    /// For each value of `column`, which is the one of this name in `graph`. A remark tells of values that it skips.
    pub fn values_that_pass(&self, graph: &Graph, column: &Column) -> Result<(Vec<bool>, Option<String>), String> {
        let all = graph.node_attributes.columns.iter().chain(&graph.edge_attributes.columns);
        let name = all.clone().find(|(_, own)| std::ptr::eq(own, column)).map_or(self.name, |(name, _)| name);
        let mut typed = graph.typed(name, column);
        let needs_dates = self.orders() && self.number.is_none();
        let forced;
        if needs_dates && !matches!(typed, Typed::Dates(_) | Typed::AmbiguousDates(_) | Typed::Spells(_)) {
            forced = graph.forced_dates(name, column).ok_or_else(|| no_dates(name, column))?;
            typed = &forced;
        }

        let values = (0..).zip(column.values.iter());
        let days = self.date.map(|date| [date.start as f64, (date.end() as f64).next_down()]);
        let passed = match typed {
            &Typed::AmbiguousDates(value)
                if self.date.is_some() && !column.values.iter().any(|text| text == self.wanted) =>
            {
                return Err(about_ambiguous_dates(name, column, value));
            }
            Typed::Dates(dates) if let Some(wanted) = days => {
                let spell = |value: u32| dates.of_value[value as usize].map(|time| [time as f64; 2]);
                let passed = values.map(|(value, text)| self.holds_for_spells(text, spell(value).as_slice(), wanted));
                return Ok((passed.collect(), about_faults(&dates.faults, column)));
            }
            Typed::Spells(spells)
                if let Some(wanted) = if spells.are_dates { days } else { self.number.map(|at| [at; 2]) } =>
            {
                values.map(|(value, text)| self.holds_for_spells(text, &spells.of_value[value], wanted)).collect()
            }
            Typed::Spells(_) if needs_dates => return Err(no_dates(name, column)),
            Typed::Booleans(all) if let Some(wanted) = parse_boolean(self.wanted) => {
                all.iter().map(|&own| self.holds(own == Some(wanted), None)).collect()
            }
            Typed::Numbers(all) => values.zip(all).map(|((_, text), &number)| self.holds_for(text, number)).collect(),
            _ => values.map(|(_, text)| self.holds_for(text, parse_number(text))).collect(),
        };
        Ok((passed, None))
    }

    /// For a value that can be written in these ways.
    pub fn holds_for_any(&self, texts: &[&str]) -> bool {
        let holds = |text: &&str| self.holds_for(text, parse_number(text));
        if self.sign == Sign::Unequal { texts.iter().all(holds) } else { texts.iter().any(holds) }
    }

    /// Versions such as 1.10 and 1.1 are equal as numbers, so equality goes by the text.
    fn holds_for(&self, text: &str, number: Option<f64>) -> bool {
        self.holds(self.is_written_so(text), number.zip(self.number).map(|(own, wanted)| ([own; 2], [wanted; 2])))
    }

    /// One moment of any of the `spells` is enough. A `wanted` year or month stands for all its days.
    fn holds_for_spells(&self, text: &str, spells: &[Spell], wanted: Spell) -> bool {
        let meets = spells.iter().any(|own| own[0] <= wanted[1] && own[1] >= wanted[0]);
        let extent = spells.iter().copied().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        self.holds(meets || self.is_written_so(text), extent.map(|own| (own, wanted)))
    }

    fn is_written_so(&self, text: &str) -> bool {
        text.trim().eq_ignore_ascii_case(self.wanted)
    }

    /// `extents` are the least and the greatest of a value and of what is wanted, if the two can be compared.
    fn holds(&self, is_equal: bool, extents: Option<(Spell, Spell)>) -> bool {
        match (self.sign, extents) {
            (Sign::Any, _) => true,
            (Sign::Equal, _) => is_equal,
            (Sign::Unequal, _) => !is_equal,
            (_, None) => false,
            (Sign::Less, Some((own, wanted))) => own[0] < wanted[0],
            (Sign::AtMost, Some((own, wanted))) => own[0] <= wanted[1],
            (Sign::AtLeast, Some((own, wanted))) => own[1] >= wanted[0],
            (Sign::Greater, Some((own, wanted))) => own[1] > wanted[1],
        }
    }
}

fn no_dates(name: &str, column: &Column) -> String {
    let example = column.values.iter().find(|text| !Column::is_missing(text) && Date::parse(text.trim()).is_none());
    match example {
        Some(text) => format!("`{name}` does not hold dates, but values such as `{}`", on_one_line(text)),
        None => format!("`{name}` holds codes, or dates in several forms"),
    }
}

fn about_faults(faults: &[u32], column: &Column) -> Option<String> {
    let example = on_one_line(column.values.get(*faults.first()?));
    Some(format!("finds no date in {}, such as `{example}`", counted(faults.len(), "value")))
}
