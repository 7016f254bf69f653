//! The arcs of a route, packed. A large layer has hundreds of millions until it is stored.

use prefetch_index::prefetch_index;

use crate::build::handles::{ArcId, Handle};
use crate::map::file::codec::{Reader, Writer};

/// Each arc's number less that of the one before. Arcs that are near on the map have near numbers.
#[derive(Default)]
pub struct PackedPath(Box<[u8]>);

impl PackedPath {
    pub fn new(arcs: &[ArcId]) -> Self {
        /// No difference takes more.
        const BYTES_PER_ARC: usize = 5;
        let mut out = Writer { bytes: Vec::with_capacity(BYTES_PER_ARC * arcs.len()) };
        let mut last = 0;
        for arc in arcs.iter().map(|arc| i64::from(arc.number())) {
            out.signed(arc - std::mem::replace(&mut last, arc));
        }
        Self(out.bytes.as_slice().into())
    }

    pub fn arcs(&self) -> impl Iterator<Item = ArcId> {
        let mut from = Reader { rest: &self.0 };
        let mut last = 0;
        std::iter::from_fn(move || {
            last += from.signed().ok()?;
            Some(ArcId::from(last as usize))
        })
    }

    /// Has the processor fetch it while it goes on.
    pub fn prefetch(&self) {
        prefetch_index(&self.0, 0);
        prefetch_index(&self.0, self.0.len().saturating_sub(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_arcs_come_back_and_near_ones_take_a_byte() {
        let arcs = |numbers: &[usize]| numbers.iter().map(|&number| ArcId::from(number)).collect::<Vec<_>>();
        for numbers in [&[][..], &[0], &[u32::MAX as usize - 1, 0, 7, 7, 1 << 31]] {
            assert!(PackedPath::new(&arcs(numbers)).arcs().eq(arcs(numbers)));
        }
        assert_eq!(PackedPath::new(&arcs(&[1 << 30, (1 << 30) - 9, (1 << 30) + 40])).0.len(), 7);
    }
}
