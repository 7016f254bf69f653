//! The distribution of a column: a histogram of its numbers or dates, or the counts of its values.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use super::{Column, ColumnType, Field, Scale};
use graphmaps_graph::calendar::Unit;

/// In a column's heading, more bars than this could not be hit.
const MOST_BINS: usize = 30;
/// So many of the commonest values are listed.
const MOST_VALUES: usize = 5000;

/// Bins with round bounds. Each holds its start and not its end, and the outer two also hold the outliers.
#[derive(Debug, PartialEq)]
pub struct Histogram {
    /// The start of each, and then the end of the last.
    bounds: Vec<f64>,
    /// For dates, the unit is that of the bounds.
    value_type: ColumnType,
    are_whole: bool,
    pub is_logarithmic: bool,
    /// What stands under its two ends.
    pub end_texts: [String; 2],
    /// Of all rows.
    pub counts: Vec<u32>,
}

impl Histogram {
    /// Nothing if the column has no number.
    pub fn of(column: &Column) -> Option<Self> {
        let mut scale = Scale::of(column)?;
        // Ranks are spread evenly, and it is the best few that people pick.
        scale.log_offset = scale.log_offset.or((column.field == Field::Rank).then_some(0.0));
        let are_whole = column.numbers().flatten().all(|number| number.fract() == 0.0);
        let (bounds, value_type) = match (column.value_type, scale.log_offset) {
            (ColumnType::Date(unit), _) => calendar_bounds(scale.range, unit),
            (other, Some(offset)) => (logarithmic_bounds(scale.range, offset, are_whole), other),
            (other, None) => (even_bounds(scale.range, are_whole), other),
        };
        let end_texts = scale.end_texts(value_type);
        let is_logarithmic = scale.log_offset.is_some();
        let mut histogram = Self { bounds, value_type, are_whole, is_logarithmic, end_texts, counts: Vec::new() };
        histogram.counts = histogram.count(column, column.rows());
        Some(histogram)
    }

    #[expect(clippy::len_without_is_empty, reason = "there is always a bin")]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    fn bin_of(&self, number: f64) -> usize {
        self.bounds[1..self.len()].partition_point(|&bound| bound <= number)
    }

    /// By bin, how many of the `rows` it holds.
    pub fn count(&self, column: &Column, rows: impl ParallelIterator<Item = u32>) -> Vec<u32> {
        let empty = || vec![0; self.len()];
        let add = |mut counts: Vec<u32>, number: f64| {
            counts[self.bin_of(number)] += 1;
            counts
        };
        let parts = rows.filter_map(|row| column.number(row)).fold(empty, add);
        parts.reduce(empty, |a, b| a.iter().zip(b).map(|(a, b)| a + b).collect())
    }

    /// The numbers that these `bins` hold.
    pub fn range(&self, bins: Range<usize>) -> Range<f64> {
        let start = if bins.start == 0 { f64::NEG_INFINITY } else { self.bounds[bins.start] };
        start..if bins.end >= self.len() { f64::INFINITY } else { self.bounds[bins.end] }
    }

    /// The bins that share a number with `range`.
    pub fn covering(&self, range: &Range<f64>) -> Range<usize> {
        self.bin_of(range.start)..self.bin_of(range.end.next_down()) + 1
    }

    /// Such as "170 to 179", "under 0.5" or "1995 or later".
    pub fn text(&self, bins: Range<usize>) -> String {
        let Range { start, end } = self.range(bins);
        let is_date = self.value_type != ColumnType::Number;
        // A bound must read as it is, however many digits that takes.
        let text = |number: f64| if is_date { self.value_type.text(number) } else { number.to_string() };
        match (start.is_finite(), end.is_finite()) {
            (false, false) => "any".to_owned(),
            (true, false) => format!("{} or {}", text(start), if is_date { "later" } else { "more" }),
            (false, true) => format!("{} {}", if is_date { "before" } else { "under" }, text(end)),
            _ if !is_date && !self.are_whole => format!("{} to under {}", text(start), text(end)),
            _ if text(start) == text(end - 1.0) => text(start),
            _ => format!("{} to {}", text(start), text(end - 1.0)),
        }
    }
}

/// `factor` times ten to the `power`. A division gives the very number that a file means by 0.3.
fn decimal(factor: f64, power: i32) -> f64 {
    if power < 0 { factor / 10f64.powi(-power) } else { factor * 10f64.powi(power) }
}

fn even_bounds([low, high]: [f64; 2], are_whole: bool) -> Vec<f64> {
    let least_step = (high / 2.0 - low / 2.0) / (MOST_BINS - 2) as f64 * 2.0;
    let least_step = least_step.max(if are_whole { 1.0 } else { 1e-12 * high.abs().max(1e-200) });
    let power = least_step.log10().floor() as i32;
    let factor = [1.0, 2.0, 5.0].into_iter().find(|&factor| decimal(factor, power) >= least_step).unwrap_or(10.0);
    let first = (low / decimal(factor, power)).floor();
    let bound = |step: usize| decimal((first + step as f64) * factor, power);
    let bins = (1..MOST_BINS).find(|&step| bound(step) > high).unwrap_or(MOST_BINS);
    (0..=bins).map(bound).collect()
}

fn logarithmic_bounds([low, high]: [f64; 2], offset: f64, are_whole: bool) -> Vec<f64> {
    /// The bounds within each power of ten, in tenths, the finest first.
    const SERIES: [&[f64]; 4] =
        [&[10.0, 15.0, 20.0, 30.0, 40.0, 50.0, 70.0], &[10.0, 20.0, 50.0], &[10.0, 30.0], &[10.0]];
    let least = low.max(offset);
    let inner_bounds = |series: &'static [f64]| {
        let powers = least.log10().floor() as i32..=high.log10().ceil() as i32;
        let all = powers.flat_map(|power| series.iter().map(move |&tenths| decimal(tenths, power - 1)));
        all.filter(|&bound| bound > low && bound <= high && (!are_whole || bound.fract() == 0.0)).collect::<Vec<f64>>()
    };
    let inner = SERIES.into_iter().map(inner_bounds).find(|bounds| bounds.len() < MOST_BINS);
    let mut inner = inner.unwrap_or_else(|| inner_bounds(SERIES[3]));
    // Across very many powers, the first bin takes the least of them.
    inner.drain(..inner.len().saturating_sub(MOST_BINS - 1));
    [vec![low], inner, vec![high]].concat()
}

fn calendar_bounds([low, high]: [f64; 2], finest: Unit) -> (Vec<f64>, ColumnType) {
    let counts = |unit: Unit| match unit {
        Unit::Second => &[][..],
        Unit::Minute => &[1, 5, 15],
        Unit::Hour | Unit::Month => &[1, 3, 6],
        Unit::Day => &[1, 2, 7],
        Unit::Year => &[1, 2, 5, 10, 20, 50, 100],
    };
    let units = Unit::ALL.into_iter().filter(|&unit| unit >= finest);
    let mut steps = units.flat_map(|unit| counts(unit).iter().map(move |&count| (count, unit)));
    let indices = |(count, unit): (i64, Unit)| [low, high].map(|time| unit.index(time as i64).div_euclid(count));
    let fits = |&step: &(i64, Unit)| matches!(indices(step), [first, last] if last - first < MOST_BINS as i64);
    let (count, unit) = steps.find(fits).unwrap_or((1000, Unit::Year));
    let [first, last] = indices((count, unit));
    ((first..=last + 1).map(|index| unit.start(index * count) as f64).collect(), ColumnType::Date(unit))
}

/// How often the values of a column occur among some rows.
#[derive(Debug, PartialEq)]
pub struct ValueCounts {
    /// The commonest first. Nothing stands for the rows without a value, which come last.
    pub commonest: Vec<(Option<u32>, u32)>,
    /// Of all that occur, that one too.
    pub distinct: usize,
}

impl ValueCounts {
    pub fn of(column: &Column, rows: impl Iterator<Item = u32>) -> Self {
        let mut counts = vec![0; column.value_count()];
        let mut missing = 0;
        for row in rows {
            *column.value_of(row).map_or(&mut missing, |value| &mut counts[value as usize]) += 1;
        }
        let mut commonest: Vec<_> = (0..).map(Some).zip(counts).filter(|&(_, count)| count > 0).collect();
        let distinct = commonest.len() + usize::from(missing > 0);
        commonest.par_sort_unstable_by_key(|&(value, count)| (Reverse(count), value));
        commonest.truncate(MOST_VALUES);
        commonest.extend((missing > 0).then_some((None, missing)));
        Self { commonest, distinct }
    }
}
