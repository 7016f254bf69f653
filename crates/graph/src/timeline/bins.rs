//! Cutting time into bins: years, months and so on, or round numbers.

use std::ops::Range;

use crate::calendar::{DAY, Unit};
use crate::graph::typed::Spell;

/// More bins than this could not be told apart on a screen.
const MOST: usize = 1000;
/// Coarser bins are offered while there are this many.
const LEAST: usize = 4;
/// With no more than this, each is wide enough to click.
const USUAL: usize = 150;

/// The width of a bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// So many of these.
    Calendar(i64, Unit),
    /// Ten to this power.
    Number(i32),
}

impl Step {
    fn index(self, time: f64) -> i64 {
        match self {
            Self::Calendar(count, unit) => unit.index(time as i64).div_euclid(count),
            Self::Number(power) => (time * 10f64.powi(-power)).floor() as i64,
        }
    }

    fn start(self, index: i64) -> f64 {
        match self {
            Self::Calendar(count, unit) => unit.start(index * count) as f64,
            // A division gives the very number that a file means by 0.3.
            Self::Number(power) if power < 0 => index as f64 / 10f64.powi(-power),
            Self::Number(power) => index as f64 * 10f64.powi(power),
        }
    }

    /// Such as "Months" or "10 years".
    pub fn name(self) -> String {
        match self {
            Self::Calendar(1, unit) => format!("{unit:?}s"),
            Self::Calendar(count, unit) => format!("{count} {unit:?}s").to_lowercase(),
            Self::Number(_) => format!("Steps of {}", self.start(1)),
        }
    }
}

/// Bins that follow each other. Each holds its start and not its end.
#[derive(Clone, Debug, PartialEq)]
pub struct Bins {
    pub step: Step,
    /// The start of each, and then the end of the last.
    bounds: Vec<f64>,
}

impl Bins {
    /// Those to show first, of `all` that a timeline has.
    pub fn usual(all: &[Self]) -> Option<&Self> {
        all.iter().find(|bins| bins.len() <= USUAL).or(all.last())
    }

    #[expect(clippy::len_without_is_empty, reason = "there are always some")]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The times that these `bins` hold.
    pub fn range(&self, bins: Range<usize>) -> Range<f64> {
        self.bounds[bins.start]..self.bounds[bins.end]
    }

    /// The bins that share a time with `range`, or else the nearest one.
    pub fn covering(&self, range: &Range<f64>) -> Range<usize> {
        let bins = self.meeting([range.start, range.end.next_down()]);
        let start = bins.start.min(self.len() - 1);
        start..bins.end.max(start + 1)
    }

    pub(super) fn meeting(&self, [first, last]: Spell) -> Range<usize> {
        let started_by = |time: f64| self.bounds.partition_point(|&bound| bound <= time);
        started_by(first).saturating_sub(1)..started_by(last).min(self.len())
    }

    /// Such as `1995` or `1995-06 to 1996-01`.
    pub fn text(&self, bins: Range<usize>) -> String {
        let Range { start, end } = self.range(bins.clone());
        let [first, last] = match self.step {
            Step::Calendar(count, unit) => {
                let last = if count == 1 { self.bounds[bins.end - 1] } else { end - 1.0 };
                [start, last].map(|time| unit.text(time as i64))
            }
            Step::Number(0) => [start, end - 1.0].map(|time| time.to_string()),
            Step::Number(_) => [start.to_string(), format!("under {end}")],
        };
        if first == last { first } else { format!("{first} to {last}") }
    }

    /// What stands under the start of a `bin`.
    pub fn tick(&self, bin: usize) -> String {
        match self.step {
            Step::Calendar(_, unit) => unit.text(self.bounds[bin] as i64),
            Step::Number(_) => self.bounds[bin].to_string(),
        }
    }

    /// Every so many bins, at round times, with at most `most` in all.
    pub fn ticks(&self, most: usize) -> Vec<usize> {
        let round: &[i64] = match self.step {
            Step::Calendar(1, Unit::Month) => &[1, 3, 6, 12, 24, 60, 120, 240, 600],
            Step::Calendar(1, Unit::Hour) => &[1, 3, 6, 12, 24, 48, 120, 240, 480],
            Step::Calendar(1, Unit::Minute | Unit::Second) => &[1, 5, 15, 30, 60, 120, 300, 600],
            _ => &[1, 2, 5, 10, 20, 50, 100, 200, 500],
        };
        let every = round.iter().copied().find(|&every| self.len() <= most * every as usize).unwrap_or(MOST as i64);
        let middle = |bin: usize| self.bounds[bin].midpoint(self.bounds[bin + 1]);
        (0..self.len()).filter(|&bin| self.step.index(middle(bin)) % every == 0).collect()
    }
}

/// What is known of all times that are finite.
pub(super) struct Extent {
    first: f64,
    last: f64,
    are_whole: bool,
    are_midnights: bool,
}

impl Default for Extent {
    fn default() -> Self {
        Self { first: f64::INFINITY, last: f64::NEG_INFINITY, are_whole: true, are_midnights: true }
    }
}

impl Extent {
    pub fn add(&mut self, time: f64) {
        if time.is_finite() {
            self.first = self.first.min(time);
            self.last = self.last.max(time);
            // An open end lies next to a whole number.
            let whole = time.round();
            self.are_whole &= (time.next_down()..=time.next_up()).contains(&whole);
            self.are_midnights &= whole as i64 % DAY == 0;
        }
    }

    /// Finest first. Times that are dates are exact to a `unit`.
    pub fn bins(&self, unit: Option<Unit>) -> Vec<Bins> {
        if self.first >= self.last {
            return Vec::new();
        }
        let steps: Vec<Step> = match unit {
            Some(unit) => {
                let finest = if self.are_midnights { unit.max(Unit::Day) } else { unit };
                let units = Unit::ALL.into_iter().filter(|&unit| unit >= finest).map(|unit| Step::Calendar(1, unit));
                units.chain([Step::Calendar(10, Unit::Year)]).collect()
            }
            None => (if self.are_whole { 0 } else { -9 }..19).map(Step::Number).collect(),
        };
        let mut all: Vec<Bins> = steps.into_iter().filter_map(|step| self.cut_by(step)).collect();
        all.truncate(all.iter().take_while(|bins| bins.len() >= LEAST).count().max(1));
        all
    }

    fn cut_by(&self, step: Step) -> Option<Bins> {
        // Rounding can make an index wrong by one, so there is a spare bin at each end until the bounds are known.
        let first = step.index(self.first).checked_sub(1)?;
        let last = step.index(self.last).checked_add(2)?;
        if last.checked_sub(first)? > MOST as i64 {
            return None;
        }
        let spare = Bins { step, bounds: (first..=last).map(|index| step.start(index)).collect() };
        let needed = spare.meeting([self.first, self.last]);
        (!needed.is_empty()).then(|| Bins { step, bounds: spare.bounds[needed.start..=needed.end].to_vec() })
    }
}
