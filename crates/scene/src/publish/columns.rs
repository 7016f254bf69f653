//! Long lists in a compact form, which `page/src/columns.js` reads. Most of a large site is these.
//!
//! A whole number is written as in JPEG: a symbol for its size, which compression shrinks to what it tells, and its
//! remaining bits, which are noise and are packed as they are.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::Serialize;

use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::pixel;

/// Each stands for six bits, or for a size.
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// A number of up to so many bits is its own size. Each further bit is one more.
const PLAIN_BITS: u32 = 4;

/// Each is below 2⁵¹ in magnitude.
#[derive(Default)]
pub struct Integers {
    sizes: String,
    bits: String,
    /// The bits that do not fill a digit yet, the first one lowest, and their number.
    pending: u64,
    pending_count: u32,
}

impl Integers {
    /// The steps from each of `values` to the next, for values that are alike or in order.
    pub fn steps<T: Into<i64>>(values: impl IntoIterator<Item = T>) -> Self {
        let mut last = 0;
        values.into_iter().map(Into::into).map(|value| value - std::mem::replace(&mut last, value)).collect()
    }

    pub fn push(&mut self, value: impl Into<i64>) {
        let value = value.into();
        // 0, -1, 1, -2 and so on become 0, 1, 2, 3.
        let number = ((value << 1) ^ (value >> 63)) as u64;
        let digit = |index: u64| char::from(DIGITS[index as usize % DIGITS.len()]);
        if number < 1 << PLAIN_BITS {
            return self.sizes.push(digit(number));
        }
        let below_the_top = number.ilog2();
        self.sizes.push(digit(u64::from((1 << PLAIN_BITS) + below_the_top - PLAIN_BITS)));
        self.pending |= (number - (1 << below_the_top)) << self.pending_count;
        self.pending_count += below_the_top;
        while self.pending_count >= 6 {
            self.bits.push(digit(self.pending));
            self.pending >>= 6;
            self.pending_count -= 6;
        }
    }
}

impl<T: Into<i64>> FromIterator<T> for Integers {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        let mut all = Self::default();
        values.into_iter().for_each(|value| all.push(value));
        all
    }
}

impl Serialize for Integers {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let last = char::from(DIGITS[self.pending as usize]);
        (&self.sizes, format!("{}{last}", self.bits)).serialize(serializer)
    }
}

/// A list with few different values: those, and for each row the place of its own.
#[derive(Serialize)]
pub struct Palette<T> {
    values: Vec<T>,
    places: Integers,
}

impl<T> Palette<T> {
    /// `value` is called once for each different key.
    pub fn of<Key: Eq + Hash>(keys: impl IntoIterator<Item = Key>, value: impl Fn(&Key) -> T) -> Self {
        let mut values = Vec::new();
        let mut known = FxHashMap::default();
        let place_of = |key: Key| {
            *known.entry(key).or_insert_with_key(|key| {
                values.push(value(key));
                values.len() as u32 - 1
            })
        };
        Self { places: keys.into_iter().map(place_of).collect(), values }
    }
}

/// Places on the map, each as the step from one near it.
///
/// The build puts them on lattices of many widths. So each has a *shift*, the number of low bits that are zero in both
/// its coordinates, and its step leaves those out.
#[derive(Serialize)]
pub struct Points {
    /// Of the unit, in pixels of layer 0.
    exponent: i32,
    shifts: Integers,
    steps: Integers,
    #[serde(skip)]
    unit: f64,
}

impl Points {
    /// They are rounded to a unit of at most `finest`. A point rounds alike in any list, so lines still meet.
    pub fn new(finest: f64) -> Self {
        let unit = 2f64.powi(finest.log2().max(0.0) as i32);
        Self {
            exponent: (unit / pixel(0)).log2() as i32,
            shifts: Integers::default(),
            steps: Integers::default(),
            unit,
        }
    }

    /// Adds `points`, each after the one before it.
    pub fn extend(&mut self, points: impl IntoIterator<Item = Point>) {
        let mut last = Point::ZERO;
        for point in points {
            self.push(point, std::mem::replace(&mut last, point));
        }
    }

    pub fn push(&mut self, point: Point, near: Point) {
        /// No lattice is wider.
        const MOST_SHIFT: u32 = 30;
        let rounded = |point: Point| point.flipped().array().map(|value| (value / self.unit).round() as i64);
        let [own, near] = [point, near].map(rounded);
        let shift = (own[0] | own[1]).trailing_zeros().min(MOST_SHIFT);
        // Signs in turn make the usual shifts plain numbers.
        self.shifts.push(if shift.is_multiple_of(2) { i64::from(shift / 2) } else { !i64::from(shift / 2) });
        for axis in [0, 1] {
            self.steps.push((own[axis] >> shift) - (near[axis] >> shift));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn a_small_number_is_its_size_and_a_large_one_has_bits_too() {
        assert_eq!(json!(Integers::from_iter([0, -1, 7, -8])), json!(["ABOP", "A"]));
        // 2,049 is the top one of 12 bits, then a one and ten zeros.
        assert_eq!(json!(Integers::from_iter([-1025, 8])), json!(["XQ", "BAA"]));
        assert_eq!(json!(Integers::steps([1, 2, 3])), json!(["CCC", "A"]));
    }

    #[test]
    fn a_step_leaves_out_the_zeros_of_its_lattice() {
        let mut points = Points::new(pixel(0));
        points.extend([Point::new(3.0, -1.0), Point::new(8.0, -4.0)].map(|point| point * pixel(0)));
        assert_eq!(json!(points), json!({"exponent": 0, "shifts": ["AC", "A"], "steps": ["GCEC", "A"]}));
    }
}
