//! Packing components by their outlines on a grid: the largest in the middle, the others round it.

use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::{Progress, Result};

/// The least gap between components, where an edge is about one long.
pub const GAP: f64 = 0.9;
/// Enough cells to follow a large component's outline, and few enough to search quickly.
const CELLS: f64 = 60_000.0;

pub struct DrawnComponent {
    pub positions: Vec<Point>,
    pub adjacency: Adjacency,
}

impl DrawnComponent {
    pub fn is_lone(&self) -> bool {
        self.positions.len() == 1
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.positions.iter().copied())
    }

    pub fn shift(&mut self, by: Point) {
        for position in &mut self.positions {
            *position += by;
        }
    }
}

/// The cells that a piece covers: for each row, a range of columns, counted from its middle cell.
#[derive(PartialEq)]
struct Outline {
    rows: Vec<(i32, i32, i32)>,
}

/// Moves the pieces so that they are a `gap` apart and together have the shape of the window.
pub fn arrange(pieces: &mut [&mut DrawnComponent], gap: f64, progress: &Progress) -> Result<()> {
    if pieces.len() < 2 {
        return Ok(());
    }
    let bounds: Vec<Rect> = pieces.iter().map(|piece| piece.bounds()).collect();
    let area: f64 = bounds.iter().map(|rect| (rect.size().x + gap) * (rect.size().y + gap)).sum();
    let longest = bounds.iter().map(|rect| rect.longer_side()).fold(0.0, f64::max);
    let cell = (area / CELLS.max(4.0 * pieces.len() as f64)).sqrt().max(longest / 1000.0).max(GAP / 3.0);
    let mut outlines: Vec<(usize, Outline)> = pieces
        .iter()
        .zip(&bounds)
        .map(|(piece, rect)| Outline::of(piece, rect.center(), cell, gap))
        .enumerate()
        .collect();
    outlines.sort_by_key(|(index, outline)| std::cmp::Reverse((outline.cells(), pieces[*index].positions.len())));

    let mut reach =
        ((longest / cell).max(f64::from(outlines.iter().map(|(_, o)| o.cells()).sum::<i32>()).sqrt())) as i32 + 4;
    let spots = loop {
        match Grid::new(reach).fit_all(outlines.iter().map(|(_, outline)| outline), progress)? {
            Some(spots) => break spots,
            None => reach *= 2,
        }
    };
    for ((index, _), (column, row)) in outlines.iter().zip(spots) {
        let shift = Point::new(column.into(), row.into()) * cell - bounds[*index].center();
        pieces[*index].shift(shift);
    }
    Ok(())
}

impl Outline {
    fn of(piece: &DrawnComponent, center: Point, cell: f64, gap: f64) -> Self {
        let in_cells: Vec<Point> = piece.positions.iter().map(|&position| (position - center) / cell).collect();
        let margin = gap / 2.0 / cell;
        let top = (Rect::around(in_cells.iter().copied()).max.y + margin).round() as i32 + 1;
        let mut rows: Vec<(i32, i32, i32)> = (-top..=top).map(|row| (row, i32::MAX, i32::MIN)).collect();
        let mut cover = |point: Point| {
            for row in (point.y - margin).round() as i32..=(point.y + margin).round() as i32 {
                let (_, low, high) = &mut rows[(row + top).clamp(0, 2 * top) as usize];
                (*low, *high) =
                    ((*low).min((point.x - margin).round() as i32), (*high).max((point.x + margin).round() as i32));
            }
        };
        for &point in &in_cells {
            cover(point);
        }
        // In a large piece, the nodes alone show the outline.
        for (a, b) in piece.adjacency.pairs().take(20_000) {
            let (a, b) = (in_cells[a as usize], in_cells[b as usize]);
            let steps = (a.y - b.y).abs().ceil();
            for step in 1..steps as u32 {
                cover(a.lerp(b, f64::from(step) / steps));
            }
        }
        rows.retain(|(_, low, high)| low <= high);
        Self { rows }
    }

    fn cells(&self) -> i32 {
        self.rows.iter().map(|(_, low, high)| high - low + 1).sum()
    }
}

struct Grid {
    reach: i32,
    taken: Vec<bool>,
    /// Free cells, nearest the middle first.
    spots: Vec<(i32, i32)>,
}

impl Grid {
    fn new(reach: i32) -> Self {
        let mut spots: Vec<(i32, i32)> =
            (-reach..=reach).flat_map(|row| (-reach..=reach).map(move |column| (column, row))).collect();
        // Rounded boxes of the window's shape, so that corners fill before the whole grows.
        let remoteness =
            |&(column, row): &(i32, i32)| (f64::from(column) / WINDOW.x).powi(6) + (f64::from(row) / WINDOW.y).powi(6);
        spots.sort_by_cached_key(|spot| remoteness(spot).to_bits());
        Self { reach, taken: vec![false; spots.len()], spots }
    }

    /// A spot for each outline, unless the grid is too small.
    fn fit_all<'a>(
        mut self,
        outlines: impl Iterator<Item = &'a Outline>,
        progress: &Progress,
    ) -> Result<Option<Vec<(i32, i32)>>> {
        let mut found = Vec::new();
        let mut next = 0;
        let mut searched_for = i32::MAX;
        for outline in outlines {
            progress.check()?;
            // Spots that were too tight stay so, until the pieces are a good deal smaller.
            if outline.cells() < searched_for / 4 * 3 {
                let spots = std::mem::take(&mut self.spots);
                self.spots = spots.into_iter().filter(|&(column, row)| !self.taken[self.index(column, row)]).collect();
                (next, searched_for) = (0, outline.cells());
            }
            let Some(skipped) = self.spots[next..].iter().position(|&spot| self.fits(outline, spot)) else {
                return Ok(None);
            };
            next += skipped;
            let (column, row) = self.spots[next];
            for &(dy, low, high) in &outline.rows {
                let span = self.index(column + low, row + dy)..=self.index(column + high, row + dy);
                self.taken[span].fill(true);
            }
            found.push((column, row));
        }
        Ok(Some(found))
    }

    fn fits(&self, outline: &Outline, (column, row): (i32, i32)) -> bool {
        outline.rows.iter().all(|&(dy, low, high)| {
            [row + dy, column + low, column + high].iter().all(|coordinate| coordinate.abs() <= self.reach)
                && !self.taken[self.index(column + low, row + dy)..=self.index(column + high, row + dy)].contains(&true)
        })
    }

    fn index(&self, column: i32, row: i32) -> usize {
        (row + self.reach) as usize * (2 * self.reach + 1) as usize + (column + self.reach) as usize
    }
}
