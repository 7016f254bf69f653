//! An *area* is part of a layer, as a set of square cells.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{KdTree, Point, Rect, Segment};
use graphmaps_graph::tasks::InTasks;

/// The side of a cell in pixels.
pub const CELL: f64 = 128.0;
/// From the middle of a cell to just beyond its corners, in pixels.
const CELL_REACH: f64 = 0.72 * CELL;
/// The side of a block in cells, so that a `u64` has a bit for each.
pub const BLOCK: i64 = 8;

/// A row and a column.
pub type Cell = (i64, i64);

/// The cells of one layer.
#[derive(Clone, Copy)]
pub struct CellGrid {
    pub pixel: f64,
    cells_per_unit: f64,
}

impl CellGrid {
    pub fn of(layer: u8) -> Self {
        Self { pixel: pixel(layer), cells_per_unit: 1.0 / (CELL * pixel(layer)) }
    }

    #[inline]
    pub fn cell_at(self, point: Point) -> Cell {
        ((point.y * self.cells_per_unit) as i64, (point.x * self.cells_per_unit) as i64)
    }

    pub fn rect(self, (row, column): Cell) -> Rect {
        let min = Point::new(column as f64, row as f64);
        Rect { min, max: min + Point::new(1.0, 1.0) }.scaled(CELL * self.pixel)
    }

    /// The cells of the world that meet `rect`.
    #[inline]
    pub fn covering(self, rect: Rect) -> impl Iterator<Item = Cell> + Clone {
        let (low, high) = self.corners_of(rect);
        (low.0..high.0 + 1).flat_map(move |row| (low.1..high.1 + 1).map(move |column| (row, column)))
    }

    /// The first and the last of those.
    #[inline]
    fn corners_of(self, rect: Rect) -> (Cell, Cell) {
        let last = self.cell_at(WORLD.max - Point::new(1.0, 1.0));
        let inside = |(row, column): Cell| (row.max(0).min(last.0), column.max(0).min(last.1));
        (inside(self.cell_at(rect.min)), inside(self.cell_at(rect.max)))
    }
}

#[derive(Clone)]
pub struct Area {
    pub grid: CellGrid,
    /// Those of one block follow each other, which keeps what is near on the map near in memory.
    pub cells: Vec<Cell>,
    /// For each block, the place in `cells` of its first, and a bit for each that it has.
    blocks: FxHashMap<Cell, (u32, u64)>,
}

impl Area {
    /// The cells that meet any of `rects`.
    pub fn covering(grid: CellGrid, rects: impl ParallelIterator<Item = Rect>) -> Self {
        let add = |mut blocks: FxHashMap<Cell, u64>, rect: Rect| {
            let (low, high) = grid.corners_of(rect);
            for row in block_of(low).0..block_of(high).0 + 1 {
                for column in block_of(low).1..block_of(high).1 + 1 {
                    *blocks.entry((row, column)).or_default() |= bits_between(low, high, (row, column));
                }
            }
            blocks
        };
        let shares: Vec<_> = rects.fold(FxHashMap::default, add).collect();
        let mut found: Vec<(Cell, u64)> = shares.into_iter().flatten().collect();
        found.par_sort_unstable();

        let mut area = Self { grid, cells: Vec::new(), blocks: FxHashMap::default() };
        for same in found.chunk_by(|a, b| a.0 == b.0) {
            let (row, column) = same[0].0;
            let mut bits = same.iter().fold(0, |all, (_, bits)| all | bits);
            area.blocks.insert((row, column), (area.cells.len() as u32, bits));
            while bits != 0 {
                let bit = i64::from(bits.trailing_zeros());
                area.cells.push((row * BLOCK + bit / BLOCK, column * BLOCK + bit % BLOCK));
                bits &= bits - 1;
            }
        }
        area
    }

    /// The place of `cell` in `cells`.
    #[inline]
    pub fn number(&self, cell: Cell) -> Option<u32> {
        let &(first, bits) = self.blocks.get(&block_of(cell))?;
        let bit = bit_of(cell);
        (bits & bit != 0).then(|| first + (bits & (bit - 1)).count_ones())
    }

    /// For each cell, those of the numbers below `count` whose `bounds` meet it, in rising order.
    pub fn index(&self, count: usize, bounds: impl Fn(usize) -> Option<Rect> + Sync) -> Csr<u32> {
        const PER_TASK: usize = 16_384;
        let find = |first: usize| {
            let mut pairs = Vec::new();
            for item in first..count.min(first + PER_TASK) {
                if let Some(rect) = bounds(item) {
                    self.numbers_meeting(rect).for_each(|cell| pairs.push((cell, item as u32)));
                }
            }
            pairs
        };
        let pairs: Vec<Vec<(u32, u32)>> =
            (0..count).into_par_iter().step_by(PER_TASK).in_tasks_of(1).map(find).collect();
        Csr::group(self.cells.len(), pairs.iter().flatten().copied())
    }

    #[inline]
    pub fn number_at(&self, point: Point) -> Option<u32> {
        self.number(self.grid.cell_at(point))
    }

    /// The numbers of its cells that meet `rect`.
    pub fn numbers_meeting(&self, rect: Rect) -> impl Iterator<Item = u32> {
        self.grid.covering(rect).filter_map(|cell| self.number(cell))
    }

    pub fn encloses(&self, rect: Rect) -> bool {
        let (low, high) = self.grid.corners_of(rect);
        if block_of(low) == block_of(high) {
            let wanted = bits_between(low, high, block_of(low));
            return self.blocks.get(&block_of(low)).is_some_and(|&(_, bits)| bits & wanted == wanted);
        }
        self.grid.covering(rect).all(|cell| self.number(cell).is_some())
    }

    /// A test for whether a segment of any length comes near the area.
    pub fn nearness(&self) -> impl Fn(Segment) -> bool + Sync {
        /// The cells round a segment up to so many cells long are looked up one by one.
        const SHORT: f64 = 6.0;
        let side = CELL * self.grid.pixel;
        let middle = |&(row, column): &Cell| Point::new(column as f64 + 0.5, row as f64 + 0.5) * (BLOCK as f64 * side);
        let blocks = KdTree::new(self.blocks.keys().map(|block| (middle(block), *block)).collect());
        move |segment: Segment| {
            let reach = CELL_REACH * self.grid.pixel;
            let is_near = |cell: Cell| {
                segment.distance_squared(self.grid.rect(cell).center()) < reach * reach && self.number(cell).is_some()
            };
            if self.number_at(segment.middle()).is_some() {
                return true;
            }
            if segment.bounds().longer_side() <= SHORT * side {
                return self.grid.covering(segment.bounds().inflated(reach - side / 2.0)).any(is_near);
            }
            blocks.any_near(segment, BLOCK as f64 * reach, |_, block| {
                let (first, bits) = self.blocks[&block];
                self.cells[first as usize..][..bits.count_ones() as usize].iter().copied().any(is_near)
            })
        }
    }
}

/// The *block*, a square of cells, that a cell is in. Each is triangulated on its own.
pub fn block_of((row, column): Cell) -> Cell {
    (row.div_euclid(BLOCK), column.div_euclid(BLOCK))
}

fn bit_of((row, column): Cell) -> u64 {
    1 << (row.rem_euclid(BLOCK) * BLOCK + column.rem_euclid(BLOCK))
}

/// The bits of those cells of `block` that lie from `low` to `high`. There must be some.
fn bits_between(low: Cell, high: Cell, block: Cell) -> u64 {
    const FIRST_COLUMN: u64 = u64::MAX / ((1 << BLOCK) - 1);
    let within =
        |low: i64, high: i64, block: i64| ((low - block * BLOCK).max(0), (high - block * BLOCK).min(BLOCK - 1));
    let ones = |(first, last): (i64, i64), each: i64| u64::MAX >> (64 - (last - first + 1) * each) << (first * each);
    (ones(within(low.1, high.1, block.1), 1) * FIRST_COLUMN) & ones(within(low.0, high.0, block.0), BLOCK)
}
