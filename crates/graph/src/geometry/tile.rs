//! The tile grid, and the space that maps are built and stored in.
//!
//! The one tile of layer 0 is the size of the reference window, and each layer halves its tiles.
//! Distances in the build are given in pixels of a layer: what one pixel covers when a tile of that
//! layer just fills the reference window. Coordinates are whole numbers of a far smaller unit, held
//! in `f64`, so that they are stored without loss and compare exactly.

use rayon::prelude::*;

use super::{Point, Rect, Segment};

/// The reference window in pixels. Zoom is computed as if no window were smaller.
pub const WINDOW: Point = Point::new(768.0, 512.0);
/// A pixel of the deepest layer still holds 512 units.
pub const MAX_LAYERS: u8 = 32;
const UNITS_PER_TOP_PIXEL: u64 = 1 << 40;
/// The one tile of layer 0.
pub const WORLD: Rect = Rect {
    min: Point::ZERO,
    max: Point::new(WINDOW.x * UNITS_PER_TOP_PIXEL as f64, WINDOW.y * UNITS_PER_TOP_PIXEL as f64),
};

/// The length of one pixel of `layer`.
#[inline]
pub fn pixel(layer: u8) -> f64 {
    (UNITS_PER_TOP_PIXEL >> layer.min(40)) as f64
}

/// How far apart `count` nodes would lie if they filled the map evenly.
#[inline]
pub fn even_spacing(count: usize) -> f64 {
    (WORLD.size().x * WORLD.size().y / count as f64).sqrt()
}

/// One cell of one layer's grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tile {
    pub layer: u8,
    pub column: u32,
    pub row: u32,
}

impl Tile {
    pub const TOP: Self = Self { layer: 0, column: 0, row: 0 };

    /// The tile of `layer` at or nearest to `point`.
    #[inline]
    pub fn at(layer: u8, point: Point) -> Self {
        let size = WINDOW * pixel(layer);
        let last = ((1u64 << layer) - 1) as u32;
        Self { layer, column: ((point.x / size.x) as u32).min(last), row: ((point.y / size.y) as u32).min(last) }
    }

    /// The tiles of `layer` that meet `rect`.
    pub fn covering(layer: u8, rect: Rect) -> impl Iterator<Item = Self> {
        let (low, high) = (Self::at(layer, rect.min), Self::at(layer, rect.max));
        (low.row..=high.row)
            .flat_map(move |row| (low.column..=high.column).map(move |column| Self { layer, column, row }))
    }

    #[inline]
    pub fn rect(self) -> Rect {
        let size = WINDOW * pixel(self.layer);
        let min = Point::new(f64::from(self.column) * size.x, f64::from(self.row) * size.y);
        Rect { min, max: min + size }
    }

    #[inline]
    pub fn children(self) -> [Self; 4] {
        [0, 1, 2, 3].map(|i| Self { layer: self.layer + 1, column: self.column * 2 + i % 2, row: self.row * 2 + i / 2 })
    }

    /// Whether `segment` comes within `margin` of this tile.
    #[inline]
    pub fn meets(self, segment: Segment, margin: f64) -> bool {
        segment.meets(self.rect().inflated(margin))
    }
}

/// The position of `point` along a Hilbert curve through [`WORLD`]. Near points get near numbers.
pub fn hilbert_index(point: Point) -> u64 {
    const BITS: u32 = 24;
    let last = (1u32 << BITS) - 1;
    let scale = f64::from(last) / WORLD.max.x;
    let (x, y) = (((point.x * scale) as u32).min(last), ((point.y * scale) as u32).min(last));
    let mut index = 0;
    let mut turn = 0;
    for shift in (0..BITS).step_by(4).rev() {
        let (digits, next) =
            HILBERT_STEPS[usize::from(turn) << 8 | ((x >> shift & 15) << 4 | y >> shift & 15) as usize];
        (index, turn) = (index << 8 | u64::from(digits), next);
    }
    index
}

/// The numbers of `points` along that curve, so that each lies near the one before it.
#[inline]
pub fn along_curve(points: &[Point]) -> Vec<u32> {
    let with_key = |(number, &point): (usize, &Point)| (hilbert_index(point), number as u32);
    let mut keys: Vec<(u64, u32)> = points.par_iter().enumerate().with_min_len(4096).map(with_key).collect();
    keys.par_sort_unstable();
    keys.into_iter().map(|(_, number)| number).collect()
}

/// For each way in which the curve can be turned, and four bits each of x and y: the next eight bits of the index,
/// and how the curve is turned within that square. A turn has a bit for "x and y swapped" and one for "both reversed".
const HILBERT_STEPS: [(u8, u8); 1024] = {
    let mut steps = [(0, 0); 1024];
    let mut entry = 0;
    while entry < steps.len() {
        let mut swapped = entry >> 8 & 1;
        let mut reversed = entry >> 9;
        let mut digits = 0;
        let mut bit = 4;
        while bit > 0 {
            bit -= 1;
            let (x, y) = ((entry >> (4 + bit) & 1) ^ reversed, (entry >> bit & 1) ^ reversed);
            let (right, up) = if swapped == 1 { (y, x) } else { (x, y) };
            digits = digits << 2 | ((3 * right) ^ up);
            if up == 0 {
                (swapped, reversed) = (swapped ^ 1, reversed ^ right);
            }
        }
        steps[entry] = (digits as u8, (swapped | reversed << 1) as u8);
        entry += 1;
    }
    steps
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_goes_from_each_square_to_one_beside_it() {
        const SIDE: u32 = 512;
        let middle = |at: u32| (f64::from(at) + 0.5) * WORLD.max.x / f64::from(SIDE);
        let mut squares: Vec<(u32, u32)> = (0..SIDE * SIDE).map(|square| (square / SIDE, square % SIDE)).collect();
        squares.sort_by_cached_key(|&(x, y)| hilbert_index(Point::new(middle(x), middle(y))));
        assert!(squares.windows(2).all(|pair| pair[0].0.abs_diff(pair[1].0) + pair[0].1.abs_diff(pair[1].1) == 1));
    }
}
