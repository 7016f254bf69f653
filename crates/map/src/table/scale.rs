//! From the numbers of a column to shares from 0 to 1, so that a few outliers do not squeeze all others together.

use rayon::prelude::*;

use super::{Column, ColumnType};

/// At each end, this share of the numbers can be outliers. In a short column it is three, if those are few enough.
const TAIL_SHARE: f64 = 0.02;
const LEAST_TAIL: usize = 3;
const MOST_TAIL_SHARE: f64 = 0.2;
/// An outlier is parted from the rest by a gap of this share of their range or, on a logarithmic scale, by this factor.
const GAP_SHARE: f64 = 0.5;
const GAP_FACTOR: f64 = 5.0;
/// A scale is logarithmic if its ends differ by this factor, and half the numbers lie in this lowest share of it.
const LOGARITHMIC_FACTOR: f64 = 30.0;
const SKEWED_SHARE: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    /// What lies beyond counts as at its end.
    pub range: [f64; 2],
    /// The least and the greatest number of all.
    pub extent: [f64; 2],
    pub median: f64,
    /// On a logarithmic scale: what is added to each number first, so that zero has a place.
    pub log_offset: Option<f64>,
}

impl Scale {
    /// Nothing if the column has no number.
    pub fn of(column: &Column) -> Option<Self> {
        let mut scale = Self::over(column.numbers().flatten().collect(), !column.is_computed())?;
        if column.value_type != ColumnType::Number {
            scale.log_offset = None;
        }
        Some(scale)
    }

    pub fn over(mut numbers: Vec<f64>, cuts_outliers: bool) -> Option<Self> {
        let count = numbers.len();
        let last = count.checked_sub(1)?;
        let tail =
            ((count as f64 * TAIL_SHARE) as usize).max(LEAST_TAIL).min((count as f64 * MOST_TAIL_SHARE) as usize);
        // Only the two tails need be in order.
        let median = *numbers.select_nth_unstable_by(count / 2, f64::total_cmp).1;
        numbers.select_nth_unstable_by(tail, f64::total_cmp).0.sort_unstable_by(f64::total_cmp);
        if last > tail {
            numbers[tail + 1..]
                .select_nth_unstable_by(last - 2 * tail - 1, f64::total_cmp)
                .2
                .sort_unstable_by(f64::total_cmp);
        }
        let extent = [numbers[0], numbers[last]];
        let bulk = numbers[last - tail] / 2.0 - numbers[tail] / 2.0;
        let up_to_gaps = |is_gap: &dyn Fn(f64, f64) -> bool| {
            if !cuts_outliers || bulk == 0.0 {
                return extent;
            }
            let low = numbers[..=tail].windows(2).rfind(|pair| is_gap(pair[0], pair[1])).map(|pair| pair[1]);
            let high = numbers[last - tail..].windows(2).find(|pair| is_gap(pair[0], pair[1])).map(|pair| pair[0]);
            [low.unwrap_or(extent[0]), high.unwrap_or(extent[1])]
        };

        if let Some(offset) = log_offset(&numbers, extent[0]) {
            let [low, high] = up_to_gaps(&|lower, upper| upper + offset > GAP_FACTOR * (lower + offset));
            if high + offset > LOGARITHMIC_FACTOR * (low + offset) && median - low < SKEWED_SHARE * (high - low) {
                return Some(Self { range: [low, high], extent, median, log_offset: Some(offset) });
            }
        }
        let range = up_to_gaps(&|lower, upper| upper / 2.0 - lower / 2.0 > GAP_SHARE * bulk);
        Some(Self { range, extent, median, log_offset: None })
    }

    /// It stays logarithmic if it can.
    pub fn with_range(self, range: [f64; 2]) -> Self {
        Self { range, log_offset: self.log_offset.filter(|offset| range[0] + offset > 0.0), ..self }
    }

    /// With zero in its middle, if it has both signs.
    pub fn centered(self) -> Self {
        let [low, high] = self.range;
        if low < 0.0 && high > 0.0 { self.with_range([low.min(-high), high.max(-low)]) } else { self }
    }

    pub fn share(&self, number: f64) -> f64 {
        /// Where a lone value goes.
        const OF_THE_ONLY: f64 = 0.7;
        let [low, high] = self.range;
        // Halves cannot overflow.
        let warp = |number: f64| self.log_offset.map_or(number / 2.0, |offset| (number + offset).ln());
        if high > low { (warp(number.clamp(low, high)) - warp(low)) / (warp(high) - warp(low)) } else { OF_THE_ONLY }
    }

    /// What stands at its two ends. A sign tells of numbers beyond one.
    pub fn end_texts(&self, value_type: ColumnType) -> [String; 2] {
        let [low, high] = self.range;
        let sign = |sign: &'static str, is_cut: bool| if is_cut { sign } else { "" };
        [
            format!("{}{}", sign("≤ ", self.extent[0] < low), value_type.text(low)),
            format!("{}{}", sign("≥ ", self.extent[1] > high), value_type.text(high)),
        ]
    }
}

/// Nothing if a number is negative. With zeros among them, it is a small one of the others.
fn log_offset(numbers: &[f64], least: f64) -> Option<f64> {
    if least != 0.0 {
        return (least > 0.0).then_some(0.0);
    }
    let mut positive: Vec<f64> = numbers.iter().copied().filter(|&number| number > 0.0).collect();
    let place = positive.len().checked_sub(1)? / 10;
    Some(*positive.select_nth_unstable_by(place, f64::total_cmp).1)
}
