//! The areas of dots and the widths of lines.

use rayon::prelude::*;

use super::ScaleOptions;
use crate::map::PlacedGraph;
use crate::map::styled::{FULL_SIZE_SCALE, GREATEST_RADIUS, Sizes};
use crate::table::{Column, ColumnType, Scale};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::pixel;

/// An outlier's dot has at most so many times the area of the largest other.
const ROOM_FOR_OUTLIERS: f64 = 3.0;
/// So that more of them show at once, dots shrink until so many of the largest fit side by side, and until the median
/// has a usual radius. The largest keeps at least the third number as its own.
const LEADING_DOTS: usize = 10;
const USUAL_RADIUS: f64 = 6.0;
const LEAST_GREATEST_RADIUS: f64 = 9.0;
/// In pixels.
const GREATEST_WIDTH: f64 = 7.0;

impl Sizes {
    /// A dot's area is in proportion to its number. Dates, and numbers of which some are negative, count from the least.
    pub fn of_dots(column: &Column, options: &ScaleOptions, map: &PlacedGraph) -> Result<Self> {
        let mut scale = scale_for(column, options, "size dots")?;
        if options.range.is_none() && column.value_type == ColumnType::Number && scale.range[0] >= 0.0 {
            scale.range = [0.0, scale.extent[1].min(ROOM_FOR_OUTLIERS * scale.range[1])];
        }
        let [low, high] = scale.range;
        let share =
            |number: f64| if high > low { ((number / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0)) as f32 } else { 0.0 };
        let shares: Vec<f32> = column.numbers().map(|number| number.map_or(f32::NAN, share)).collect();
        let for_the_median = USUAL_RADIUS / f64::from(share(scale.median).max(0.0)).sqrt();
        let greatest =
            for_the_median.min(radius_for_the_largest(&shares, map)).clamp(LEAST_GREATEST_RADIUS, GREATEST_RADIUS);
        let samples = samples(&scale, column.value_type, share);
        Ok(Self {
            name: column.field.name(),
            shares,
            greatest,
            range: scale.range,
            are_dates: column.value_type != ColumnType::Number,
            samples,
        })
    }

    pub fn of_lines(column: &Column, options: &ScaleOptions) -> Result<Self> {
        let scale = scale_for(column, options, "widen edges")?;
        let share = |number: f64| scale.share(number) as f32;
        Ok(Self {
            name: column.field.name(),
            shares: column.numbers().map(|number| number.map_or(f32::NAN, share)).collect(),
            greatest: GREATEST_WIDTH,
            range: scale.range,
            are_dates: column.value_type != ColumnType::Number,
            samples: samples(&scale, column.value_type, share),
        })
    }
}

fn scale_for(column: &Column, options: &ScaleOptions, purpose: &str) -> Result<Scale> {
    // Under a filter that leaves nothing, a metric has no value either.
    let of_nothing = || Scale::over(vec![0.0], false).filter(|_| column.is_computed());
    options.scale(column).or_else(of_nothing).ok_or_else(|| column.lacks_numbers(purpose))
}

/// The greatest radius with which the largest dots all keep clear of each other in the opening view.
fn radius_for_the_largest(shares: &[f32], map: &PlacedGraph) -> f64 {
    let mut largest: Vec<(f32, u32)> = shares.iter().copied().zip(0..).filter(|&(share, _)| share > 0.0).collect();
    if largest.len() > LEADING_DOTS {
        largest.select_nth_unstable_by(LEADING_DOTS, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        largest.truncate(LEADING_DOTS);
    }
    let fitting = |(a, first): (f32, u32), (b, second): (f32, u32)| {
        let apart = map.position(first).distance(map.position(second)) / pixel(0) * FULL_SIZE_SCALE;
        (apart - crate::map::filtered::DOT_GAP) / f64::from(a.min(1.0).sqrt() + b.min(1.0).sqrt())
    };
    let pairs = largest.iter().enumerate().flat_map(|(turn, &a)| largest[..turn].iter().map(move |&b| (a, b)));
    pairs.map(|(a, b)| fitting(a, b)).fold(f64::INFINITY, f64::min)
}

/// The top of the scale, then two lower numbers, which are round if they can be.
fn samples(scale: &Scale, value_type: ColumnType, share: impl Fn(f64) -> f32) -> Vec<(f32, String)> {
    let [low, high] = scale.range;
    let round = |number: f64| {
        let unit = 10f64.powf(number.log10().floor());
        [5.0, 2.0, 1.0].map(|digit| digit * unit).into_iter().find(|&round| round <= number).unwrap_or(number)
    };
    let starts_near_zero = value_type == ColumnType::Number && (0.0..=high / 10.0).contains(&low);
    let lower = if starts_near_zero { [round(high / 2.0), round(high / 10.0)] } else { [low.midpoint(high), low] };
    let [_, top] = scale.end_texts(value_type);
    // A count has no fractions.
    let is_whole = scale.extent.iter().all(|end| end.fract() == 0.0) && scale.median.fract() == 0.0;
    let lower = lower.map(|number| if is_whole { number.ceil().max(low) } else { number.max(low) });
    let mut samples = vec![(share(high), top)];
    samples
        .extend(lower.iter().filter(|&&number| number < high).map(|&number| (share(number), value_type.text(number))));
    samples.dedup_by(|a, b| a.1 == b.1);
    samples
}
