//! The features of an attribute: its values, or the bins of its numbers or dates.

use std::collections::BTreeMap;

use super::table::{LEAST_COUNT, Source};
use super::{Scope, TraitKind};
use crate::Graph;
use crate::calendar::Unit;
use crate::graph::typed::{Dates, Typed};
use crate::graph::{Column, on_one_line, parse_number};

/// Attributes that say how a graph is drawn, or repeat what names a node, and tell nothing about its parts.
const NOT_DATA: &str = "id key label name title x y z pos lp xlp r g b color colour fill fillcolor pencolor \
    colorscheme shape style penwidth peripheries margin fixedsize invisible url href tooltip xlabel headlabel \
    taillabel headport tailport arrowhead arrowtail arrowsize dir constraint minlen lhead ltail diff \
    diff_note version";
const STARTS_OF_NOT_DATA: [&str; 4] = ["font", "label", "viz", "graphics"];
/// Nor do these, in a file that places or shapes its nodes.
const SIZES: [&str; 3] = ["width", "height", "size"];
/// So few whole numbers are the codes of categories.
const MOST_CODES: usize = 24;
/// Numbers are cut into about so many bins with equal counts.
const BINS: usize = 100;
/// Dates go by years if they span so many, or else by months if they span so many of those, or else by days.
const LEAST_PERIODS: i64 = 8;
/// In bytes. A longer value is a text, and not a category.
const LONGEST_VALUE: usize = 60;

pub struct ColumnFeatures {
    pub source: Source,
    pub count: usize,
    /// By the column's value, its feature, counted from 0.
    pub of_value: Vec<Option<u32>>,
}

/// Whether the attribute with this `name` says what nodes or edges are.
pub fn is_data(graph: &Graph, name: &str) -> bool {
    let name = name.to_lowercase();
    let is_drawing = graph.dot_source.is_some() || !graph.positions.is_empty();
    let is_looks = NOT_DATA.split(' ').any(|known| known == name)
        || STARTS_OF_NOT_DATA.iter().any(|start| name.starts_with(start))
        || name.ends_with("draw_");
    !(is_looks || (is_drawing && SIZES.contains(&name.as_str())))
}

/// Nothing if the column has none within the `scope`.
pub fn features(graph: &Graph, name: &str, column: &Column, is_of_edges: bool, scope: Scope) -> Option<ColumnFeatures> {
    let typed = graph.typed(name, column);
    match typed {
        Typed::Dates(dates) => return Some(periods(name, dates, &counts_of_values(column))),
        Typed::Spells(_) => return None,
        _ => {}
    }
    if is_of_edges && scope == Scope::ForNames {
        return None;
    }
    let counts = counts_of_values(column);
    let are_codes =
        column.values.len() <= MOST_CODES && column.values.iter().filter_map(parse_number).all(|n| n.fract() == 0.0);
    let found = match matches!(typed, Typed::Numbers(_)) && !are_codes {
        true if scope == Scope::ForNames => return None,
        true => numbers(name, column, &counts),
        false => values(name, column, &counts),
    };
    Some(found).filter(|found| found.count > 0)
}

fn counts_of_values(column: &Column) -> Vec<u32> {
    let mut counts = vec![0; column.values.len()];
    for &(_, value) in &column.cells {
        counts[value as usize] += 1;
    }
    counts
}

fn values(name: &str, column: &Column, counts: &[u32]) -> ColumnFeatures {
    let mut values = Vec::new();
    let feature = |(value, &count): (&str, &u32)| {
        (count >= LEAST_COUNT && value.len() <= LONGEST_VALUE && !Column::is_missing(value)).then(|| {
            values.push(on_one_line(value));
            values.len() as u32 - 1
        })
    };
    let of_value = column.values.iter().zip(counts).map(feature).collect();
    ColumnFeatures { count: values.len(), of_value, source: Source::Values { attribute: name.to_owned(), values } }
}

fn numbers(name: &str, column: &Column, counts: &[u32]) -> ColumnFeatures {
    let parsed = column.values.iter().zip(0..).filter_map(|(text, value)| Some((parse_number(text)?, value)));
    let mut rising: Vec<(f64, usize)> = parsed.collect();
    rising.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut bounds: Vec<[f64; 2]> = Vec::new();
    let mut of_value = vec![None; counts.len()];
    let mut in_last_bin = 0;
    for (number, value) in rising {
        match bounds.last_mut() {
            Some([_, high]) if *high == number || in_last_bin < column.cells.len() / BINS => *high = number,
            _ => {
                bounds.push([number; 2]);
                in_last_bin = 0;
            }
        }
        in_last_bin += counts[value] as usize;
        of_value[value] = Some(bounds.len() as u32 - 1);
    }
    let bins = bounds.iter().map(|bounds| bounds.map(|number| number.to_string())).collect();
    let source = Source::Ranges { attribute: name.to_owned(), kind: TraitKind::Numbers, bins };
    ColumnFeatures { source, count: bounds.len(), of_value }
}

fn periods(name: &str, dates: &Dates, counts: &[u32]) -> ColumnFeatures {
    let unit = match months_spanned(dates, counts) {
        months if months >= 12 * LEAST_PERIODS => Unit::Year,
        months if months >= LEAST_PERIODS => Unit::Month,
        _ => Unit::Day,
    };
    let unit = unit.max(dates.unit);
    let mut bin_of: BTreeMap<i64, u32> = dates.of_value.iter().flatten().map(|&time| (unit.index(time), 0)).collect();
    for (bin, number) in bin_of.values_mut().zip(0..) {
        *bin = number;
    }
    let bins = bin_of.keys().map(|&period| [(); 2].map(|()| unit.text(unit.start(period)))).collect();
    ColumnFeatures {
        source: Source::Ranges { attribute: name.to_owned(), kind: TraitKind::Dates, bins },
        count: bin_of.len(),
        of_value: dates.of_value.iter().map(|time| bin_of.get(&unit.index((*time)?)).copied()).collect(),
    }
}

/// By all but a few of the rows, so that one wrong date changes nothing.
fn months_spanned(dates: &Dates, counts: &[u32]) -> i64 {
    const LEFT_OUT: f64 = 0.01;
    let mut rows_in = BTreeMap::<i64, f64>::new();
    for (time, &count) in dates.of_value.iter().zip(counts) {
        if let Some(time) = time {
            *rows_in.entry(Unit::Month.index(*time)).or_default() += f64::from(count);
        }
    }
    let all: f64 = rows_in.values().sum();
    let month_at = |share: f64| {
        let mut passed = 0.0;
        let reaches_it = |&(_, rows): &(&i64, &f64)| {
            passed += rows;
            passed >= share * all
        };
        rows_in.iter().find(reaches_it).map_or(0, |(&month, _)| month)
    };
    month_at(1.0 - LEFT_OUT) - month_at(LEFT_OUT)
}
