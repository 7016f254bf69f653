//! How chunks are written, and the forms that their numbers take.
//!
//! Places on the page's map are in pixels of layer 0, with y down.

use std::io::{self, BufWriter, Write};

use base64::Engine;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde::Serialize;

use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::{Error, Result};

/// Where chunks go. They come from several threads, in any order.
pub trait Sink: Sync {
    fn add(&self, name: &str, text: String) -> Result<()>;

    /// Whether the reader downloads each chunk by itself, so that small ones are worth some repetition.
    fn is_site(&self) -> bool;
}

/// Compressed, with a checksum, and in Base64. So no text of the map can be taken for markup or code.
pub fn encode(chunk: &impl Serialize, effort: Compression) -> Result<String> {
    let compressed = || {
        let mut encoder = BufWriter::new(ZlibEncoder::new(Vec::new(), effort));
        chunk.serialize(&mut serde_json::Serializer::with_formatter(&mut encoder, ColumnsApart))?;
        encoder.into_inner()?.finish()
    };
    Ok(base64::engine::general_purpose::STANDARD.encode(compressed().map_err(Error::io("the page"))?))
}

/// Ends the compressor's block round each long string, so that each [column](super::columns) gets a code of its own.
struct ColumnsApart;

impl serde_json::ser::Formatter for ColumnsApart {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        /// In bytes. A shorter one would gain less than its code takes.
        const LONG: usize = 400;
        if fragment.len() < LONG {
            return out.write_all(fragment.as_bytes());
        }
        out.flush()?;
        out.write_all(fragment.as_bytes())?;
        out.flush()
    }
}

/// `items` in runs whose weights add up to at most `most`, unless one alone weighs more.
pub fn runs<T>(items: &[T], most: usize, weight: impl Fn(&T) -> usize) -> Vec<&[T]> {
    let mut runs = Vec::new();
    let mut start = 0;
    let mut sum = 0;
    for (at, item) in items.iter().enumerate() {
        let weight = weight(item);
        if at > start && sum + weight > most {
            runs.push(&items[start..at]);
            (start, sum) = (at, 0);
        }
        sum += weight;
    }
    if start < items.len() {
        runs.push(&items[start..]);
    }
    runs
}

pub fn place(point: Point) -> [f64; 2] {
    (point / pixel(0)).flipped().array()
}

pub fn bounds(rect: Rect) -> [f64; 4] {
    rect.scaled(1.0 / pixel(0)).flipped().array()
}

/// For lengths on the screen or on paper.
pub fn hundredths(length: f64) -> f64 {
    (length * 100.0).round() / 100.0
}

/// JSON has no infinity.
pub fn threshold(scale: f32) -> f64 {
    scale.min(f32::MAX).into()
}

/// `points`, rounded to a unit of at most `finest`, as that unit's exponent and then the steps from each to the next.
/// A point rounds alike in any list, so lines still meet.
pub fn packed(points: impl IntoIterator<Item = Point>, finest: f64) -> Vec<i64> {
    let least_shift = finest.log2().max(0.0) as u32;
    let unit = 2f64.powi(least_shift as i32);
    let rounded: Vec<[i64; 2]> =
        points.into_iter().map(|point| point.flipped().array().map(|value| (value / unit).round() as i64)).collect();
    let shift = rounded.iter().fold(1 << 50, |bits, [x, y]| bits | x | y).trailing_zeros();
    let mut list = vec![i64::from(least_shift + shift) - pixel(0).log2() as i64];
    let mut last = [0, 0];
    for point in rounded {
        list.extend([(point[0] - last[0]) >> shift, (point[1] - last[1]) >> shift]);
        last = point;
    }
    list
}

/// For fields that are left out while they have their usual value.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_take_the_coarsest_unit_that_holds_them() {
        let points = [Point::new(3.0, 1.0), Point::new(2.5, 4.0)].map(|point| point * pixel(0));
        assert_eq!(packed(points, 1.0), [-1, 6, -2, -1, -6]);
        assert_eq!(packed(points, 1.5 * pixel(0)), [0, 3, -1, 0, -3]);
    }

    #[test]
    fn a_heavy_item_gets_a_run_of_its_own() {
        assert_eq!(runs(&[1, 2, 9, 1, 1, 1, 1], 3, |&weight| weight), [&[1, 2][..], &[9], &[1, 1, 1], &[1]]);
        assert!(runs(&[0; 0], 3, |&weight| weight).is_empty());
    }
}
