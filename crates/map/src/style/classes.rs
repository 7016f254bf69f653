//! Which rows share a colour.

use rayon::prelude::*;

use super::ScaleOptions;
use crate::map::styled::{Classes, Meaning, NO_CLASS, Scheme, TOP_CLASS};
use crate::table::chart::ValueCounts;
use crate::table::{Column, ColumnType, RowKind};
use graphmaps_graph::graph::{Visible, on_one_line};
use graphmaps_graph::wording::{counted, percent};
use graphmaps_graph::{Progress, Result};

/// A node attribute with no more distinct numbers than this holds categories, unless a scale is asked for.
const MOST_NUMERIC_CATEGORIES: usize = 12;
/// If fewer of the rows with a value than this share get a colour, a note says so.
const LEAST_COLORED_SHARE: f64 = 0.5;

impl Classes {
    /// Only the counts follow what is `visible`, so the colour of an attribute's value stays as it is.
    pub fn of(column: &Column, options: &ScaleOptions, visible: Option<&Visible>, progress: &Progress) -> Result<Self> {
        let is_visible = |row: u32| visible.is_none_or(|visible| column.row_kind.is_visible(row, visible));
        let asks_for_scale = options.range.is_some() || options.scheme.categories().is_none();
        let has_few = column.row_kind == RowKind::Nodes && column.value_count() <= MOST_NUMERIC_CATEGORIES;
        let is_scale = column.value_type != ColumnType::Text && (column.is_computed() || asks_for_scale || !has_few);
        let suits = if is_scale { options.scheme.is_for_scales() } else { options.scheme.categories().is_some() };
        let scheme = if suits { options.scheme } else { Scheme::Auto };
        if !suits {
            let kind = if is_scale { "numbers" } else { "categories" };
            progress
                .note(format!("`{}` holds {kind}, which that palette is not for", on_one_line(&column.field.name())));
        }

        let (of_row, meaning) = match options.scale(column).filter(|_| is_scale) {
            Some(scale) => {
                let class = |number: f64| (scale.share(number) * f64::from(TOP_CLASS)).round() as u8;
                let of_row: Vec<u8> = column.numbers().map(|number| number.map_or(NO_CLASS, class)).collect();
                let meaning = Meaning::Scale {
                    range: scale.range,
                    are_dates: column.value_type != ColumnType::Number,
                    end_texts: scale.end_texts(column.value_type),
                    is_logarithmic: scale.log_offset.is_some(),
                    lacks_values: (0..).zip(&of_row).any(|(row, &class)| class == NO_CLASS && is_visible(row)),
                };
                (of_row, meaning)
            }
            // Under a filter that leaves nothing, a metric has no value either.
            None if !column.is_computed() && column.rows().all(|row| column.value_of(row).is_none()) => {
                return Err(column.lacks_numbers(&format!("colour {}s", column.row_kind.noun())));
            }
            None => categories(column, scheme.categories().unwrap_or_default(), is_visible, progress),
        };
        Ok(Self { name: column.field.name(), of_row, meaning, scheme, is_reversed: options.is_reversed })
    }
}

/// The `most` commonest values get a class each.
fn categories(
    column: &Column,
    most: usize,
    is_visible: impl Fn(u32) -> bool,
    progress: &Progress,
) -> (Vec<u8>, Meaning) {
    let counts = ValueCounts::of(column, 0..column.row_count() as u32);
    let commonest: Vec<(u32, u32)> =
        counts.commonest.iter().filter_map(|&(value, count)| Some((value?, count))).take(most).collect();
    let mut of_value = vec![NO_CLASS; column.value_count()];
    for (&(value, _), class) in commonest.iter().zip(0..) {
        of_value[value as usize] = class;
    }
    let class = |row: u32| column.value_of(row).map_or(NO_CLASS, |value| of_value[value as usize]);
    let of_row: Vec<u8> = column.rows().map(class).collect();
    let mut visible_counts = [0; 256];
    for (_, &class) in (0..).zip(&of_row).filter(|&(row, _)| is_visible(row)) {
        visible_counts[usize::from(class)] += 1;
    }

    let missing = counts.commonest.last().filter(|(value, _)| value.is_none()).map_or(0, |&(_, count)| count as usize);
    let colored: f64 = commonest.iter().map(|&(_, count)| f64::from(count)).sum();
    let colored_share = colored / (column.row_count() - missing) as f64;
    if colored_share < LEAST_COLORED_SHARE {
        progress.note(format!(
            "`{}` has {}, and only the {most} commonest get a colour; they cover {} of the {}s that have one",
            on_one_line(&column.field.name()),
            counted(counts.distinct - usize::from(missing > 0), "value"),
            percent(colored_share),
            column.row_kind.noun()
        ));
    }
    let entries =
        commonest.iter().zip(visible_counts).map(|(&(value, _), count)| (column.shown_text(value).into_owned(), count));
    (of_row, Meaning::Categories(entries.collect(), visible_counts[usize::from(NO_CLASS)]))
}
