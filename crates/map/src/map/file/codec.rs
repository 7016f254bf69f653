//! The few encodings that all sections are made of. `docs/file-format.md` describes them.

use graphmaps_graph::geometry::{Point, tile};

/// A section does not hold what it should.
#[derive(Debug)]
pub struct Malformed;

pub type Decoded<T> = Result<T, Malformed>;

pub fn require(holds: bool) -> Decoded<()> {
    if holds { Ok(()) } else { Err(Malformed) }
}

#[derive(Default)]
pub struct Writer {
    pub bytes: Vec<u8>,
}

impl Writer {
    #[inline]
    pub fn byte(&mut self, value: u8) {
        self.bytes.push(value);
    }

    #[inline]
    pub fn number(&mut self, value: impl Into<u64>) {
        let mut value = value.into();
        while value >= 0x80 {
            self.byte(value as u8 | 0x80);
            value >>= 7;
        }
        self.byte(value as u8);
    }

    pub fn count(&mut self, value: usize) {
        self.number(value as u64);
    }

    #[inline]
    pub fn signed(&mut self, value: i64) {
        self.number((value << 1 ^ value >> 63) as u64);
    }

    pub fn float(&mut self, value: f64) {
        self.bytes.extend(value.to_le_bytes());
    }

    pub fn text(&mut self, text: &str) {
        self.count(text.len());
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// `point` as a step from `last`, without the zero bits that both coordinates end in.
    pub fn point(&mut self, point: Point, last: Point) {
        let (dx, dy) = (point.x as i64 - last.x as i64, point.y as i64 - last.y as i64);
        let shift = (dx | dy).trailing_zeros().min(63);
        self.byte(shift as u8);
        self.signed(dx >> shift);
        self.signed(dy >> shift);
    }

    pub fn polyline(&mut self, points: &[Point]) {
        self.count(points.len());
        points.iter().fold(Point::ZERO, |last, &point| {
            self.point(point, last);
            point
        });
    }
}

pub struct Reader<'a> {
    pub rest: &'a [u8],
}

impl<'a> Reader<'a> {
    pub fn take(&mut self, length: usize) -> Decoded<&'a [u8]> {
        self.rest.split_off(..length).ok_or(Malformed)
    }

    #[inline]
    pub fn byte(&mut self) -> Decoded<u8> {
        self.rest.split_off_first().copied().ok_or(Malformed)
    }

    #[inline]
    pub fn number(&mut self) -> Decoded<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(Malformed)
    }

    /// A number below `limit`.
    #[inline]
    pub fn index(&mut self, limit: usize) -> Decoded<u32> {
        u32::try_from(self.number()?).ok().filter(|&index| (index as usize) < limit).ok_or(Malformed)
    }

    /// The length of what follows. Each item takes a byte at least, so a false count cannot claim much memory.
    pub fn count(&mut self) -> Decoded<usize> {
        let count = self.number()?;
        require(count <= self.rest.len() as u64).map(|()| count as usize)
    }

    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Decoded<T>) -> Decoded<Vec<T>> {
        /// A false count may claim so many bytes for each that is there.
        const TRUST: usize = 8;
        let count = self.count()?;
        let mut items = Vec::with_capacity(count.min(TRUST * self.rest.len() / size_of::<T>().max(1)));
        for _ in 0..count {
            items.push(item(self)?);
        }
        Ok(items)
    }

    #[inline]
    pub fn signed(&mut self) -> Decoded<i64> {
        self.number().map(|value| (value >> 1) as i64 ^ -((value & 1) as i64))
    }

    pub fn float(&mut self) -> Decoded<f64> {
        let value = f64::from_le_bytes(self.take(8)?.try_into().map_err(|_| Malformed)?);
        require(value.is_finite()).map(|()| value)
    }

    pub fn text(&mut self) -> Decoded<&'a str> {
        let length = self.count()?;
        std::str::from_utf8(self.take(length)?).map_err(|_| Malformed)
    }

    /// The point one step from `last`, which it replaces.
    pub fn point(&mut self, last: &mut Point) -> Decoded<Point> {
        let shift = u32::from(self.byte()?);
        last.x += self.signed()?.wrapping_shl(shift) as f64;
        last.y += self.signed()?.wrapping_shl(shift) as f64;
        require(tile::WORLD.contains(*last)).map(|()| *last)
    }

    pub fn skip_polyline(&mut self) -> Decoded<()> {
        // A step is a shift and two numbers, and each of the three ends in the only byte that lacks the top bit.
        let mut values_left = 3 * self.count()?;
        let mut length = 0;
        while values_left > 0 {
            values_left -= usize::from(*self.rest.get(length).ok_or(Malformed)? < 0x80);
            length += 1;
        }
        self.take(length).map(drop)
    }

    pub fn polyline(&mut self) -> Decoded<Vec<Point>> {
        let mut last = Point::ZERO;
        self.list(|reader| reader.point(&mut last))
    }
}
