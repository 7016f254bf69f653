//! Highlights are not bound by the quotas. To keep frames quick, a large one is also kept in coarser
//! copies, in which things that fall on the same pixels are merged.

use rustc_hash::FxHashMap;

use super::camera::Camera;
use super::tiles::Indexed;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{KdTree, Point, Rect, Segment};

/// A set this small is drawn as it is.
const FEW: usize = 6000;

/// Copies by rising level of detail. The last is exact.
struct Levels<T>(Vec<T>);

impl<T> Levels<T> {
    /// `coarsen` merges the items of a level. It is tried on ever finer ones, while it pays.
    fn new<I>(items: Vec<I>, coarsen: impl Fn(&[I], u8) -> Vec<I>, index: impl Fn(Vec<I>) -> T) -> Self {
        let worthwhile = |coarse: &Vec<I>| coarse.len() * 2 < items.len();
        let levels =
            (0..32).take_while(|_| items.len() > FEW).map(|level| coarsen(&items, level)).take_while(worthwhile);
        let mut levels: Vec<T> = levels.map(&index).collect();
        levels.push(index(items));
        Self(levels)
    }

    fn at(&self, camera: &Camera) -> &T {
        &self.0[(camera.scale.log2().max(0.0) as usize).min(self.0.len() - 1)]
    }
}

/// Nodes, of which the earliest in the list stands for those that it hides.
pub struct Points(Levels<KdTree>);

impl Points {
    pub fn new(points: Vec<(Point, u32)>) -> Self {
        let coarsen = |points: &[(Point, u32)], level: u8| {
            let mut cells = rustc_hash::FxHashSet::default();
            points.iter().copied().filter(|(point, _)| cells.insert(cell(*point, 3.0 * pixel(level)))).collect()
        };
        Self(Levels::new(points, coarsen, KdTree::new))
    }

    /// Whether `node`, which lies at `position`, is one of them.
    pub fn has(&self, node: u32, position: Point) -> bool {
        self.0.0.last().is_some_and(|all| all.any_within(position, 1.0, |_, found| found == node))
    }

    /// The nodes within `margin` pixels of the view.
    pub fn in_view(&self, camera: &Camera, margin: f64) -> Vec<u32> {
        let mut nodes = Vec::new();
        self.0.at(camera).for_each_in(camera.viewport().inflated(margin * camera.pixel()), |_, node| nodes.push(node));
        nodes
    }
}

/// A piece that one or more highlighted routes share.
#[derive(Clone, Copy)]
pub struct Piece {
    pub segment: Segment,
    /// The union of their [`Flow`](super::highlight::Flow) bits.
    pub flow: u8,
    pub routes: u32,
    /// The first of their edges.
    pub edge: u32,
}

/// Merges the pieces whose ends fall in the same cells.
pub struct Merger {
    pieces: Vec<Piece>,
    known: FxHashMap<[(i64, i64); 2], u32>,
    cell: f64,
}

impl Merger {
    pub fn new(cell: f64) -> Self {
        Self { pieces: Vec::new(), known: FxHashMap::default(), cell }
    }

    pub fn add(&mut self, piece: Piece) {
        let (a, b) = (cell(piece.segment.from, self.cell), cell(piece.segment.to, self.cell));
        let index = *self.known.entry([a.min(b), a.max(b)]).or_insert(self.pieces.len() as u32);
        match self.pieces.get_mut(index as usize) {
            Some(known) if self.cell > 1.0 => {
                (known.flow, known.routes) = (known.flow | piece.flow, known.routes.max(piece.routes))
            }
            Some(known) => (known.flow, known.routes) = (known.flow | piece.flow, known.routes + piece.routes),
            None => self.pieces.push(piece),
        }
    }
}

pub struct Pieces(Levels<Indexed<Piece>>);

impl Pieces {
    pub fn new(merged: Merger) -> Self {
        let coarsen = |pieces: &[Piece], level: u8| {
            let mut merger = Merger::new(2.0 * pixel(level));
            for piece in pieces {
                let segment =
                    Segment::new(piece.segment.from.snapped(merger.cell), piece.segment.to.snapped(merger.cell));
                if segment.from != segment.to {
                    merger.add(Piece { segment, ..*piece });
                }
            }
            merger.pieces
        };
        Self(Levels::new(merged.pieces, coarsen, |pieces| Indexed::new(pieces, |piece| piece.segment.bounds())))
    }

    pub fn meeting(&self, camera: &Camera, rect: Rect) -> impl Iterator<Item = &Piece> {
        self.0.at(camera).meeting(rect).map(|(_, piece)| piece)
    }
}

/// A key for the cell of `point`. Exact coordinates end in many zero bits, so the high ones are folded in for the hash.
fn cell(point: Point, size: f64) -> (i64, i64) {
    let mixed = |value: f64| {
        let index = (value / size).round() as i64;
        index ^ index >> 23
    };
    (mixed(point.x), mixed(point.y))
}
