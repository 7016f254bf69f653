//! An *area* is part of a layer, as a set of square cells.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::geometry::tile::{WORLD, pixel};
use crate::geometry::{KdTree, Point, Rect, Segment};

/// The side of a cell in pixels.
pub const CELL: f64 = 128.0;
/// From the middle of a cell to just beyond its corners, in pixels.
const CELL_REACH: f64 = 0.72 * CELL;
/// The side of a block in cells.
const BLOCK: i64 = 8;

/// A row and a column.
pub type Cell = (i64, i64);

/// The cells of one layer.
#[derive(Clone, Copy)]
pub struct CellGrid {
    pub pixel: f64,
}

impl CellGrid {
    pub fn of(layer: u8) -> Self {
        Self { pixel: pixel(layer) }
    }

    pub fn cell_at(self, point: Point) -> Cell {
        let per_unit = 1.0 / (CELL * self.pixel);
        ((point.y * per_unit) as i64, (point.x * per_unit) as i64)
    }

    pub fn rect(self, (row, column): Cell) -> Rect {
        let min = Point::new(column as f64, row as f64);
        Rect { min, max: min + Point::new(1.0, 1.0) }.scaled(CELL * self.pixel)
    }

    /// The cells of the world that meet `rect`.
    pub fn covering(self, rect: Rect) -> impl Iterator<Item = Cell> + Clone {
        let inside = WORLD.inflated(-1.0);
        let (low, high) = (self.cell_at(inside.clamp(rect.min)), self.cell_at(inside.clamp(rect.max)));
        (low.0..=high.0).flat_map(move |row| (low.1..=high.1).map(move |column| (row, column)))
    }
}

#[derive(Clone)]
pub struct Area {
    pub grid: CellGrid,
    pub cells: Vec<Cell>,
    numbers: FxHashMap<Cell, u32>,
}

impl Area {
    /// The cells that meet any of `rects`.
    pub fn covering(grid: CellGrid, rects: impl ParallelIterator<Item = Rect>) -> Self {
        let mut cells: Vec<Cell> = rects.flat_map_iter(|rect| grid.covering(rect)).collect();
        // Cells of one block follow each other, which keeps what is near on the map near in memory.
        cells.par_sort_unstable_by_key(|&(row, column)| (block_of((row, column)), row, column));
        cells.dedup();
        Self { grid, numbers: cells.iter().copied().zip(0..).collect(), cells }
    }

    /// The place of `cell` in `cells`.
    pub fn number(&self, cell: Cell) -> Option<u32> {
        self.numbers.get(&cell).copied()
    }

    pub fn number_at(&self, point: Point) -> Option<u32> {
        self.number(self.grid.cell_at(point))
    }

    /// The numbers of its cells that meet `rect`.
    pub fn numbers_meeting(&self, rect: Rect) -> impl Iterator<Item = u32> {
        self.grid.covering(rect).filter_map(|cell| self.number(cell))
    }

    pub fn encloses(&self, rect: Rect) -> bool {
        self.grid.covering(rect).all(|cell| self.number(cell).is_some())
    }

    /// A test for whether a segment of any length comes near the area.
    pub fn nearness(&self) -> impl Fn(Segment) -> bool + Sync {
        let centers = KdTree::new(self.cells.iter().map(|&cell| (self.grid.rect(cell).center(), ())).collect());
        move |segment| {
            self.number_at(segment.middle()).is_some()
                || centers.any_near(segment, CELL_REACH * self.grid.pixel, |_, _| true)
        }
    }
}

/// The *block*, a square of cells, that a cell is in. Each is triangulated on its own.
pub fn block_of((row, column): Cell) -> Cell {
    (row.div_euclid(BLOCK), column.div_euclid(BLOCK))
}
