//! *Sketches*: rough pictures of a layout as it takes shape, for a window to show while there is no map yet.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::geometry::Point;

/// Of more nodes, a sketch has a sample.
const MOST_POINTS: usize = 24_000;
const PAUSE: Duration = Duration::from_millis(150);
/// A job that is done sooner would only make the window flash.
pub const FIRST_PAUSE: Duration = Duration::from_millis(250);

/// Each point comes with the number of its group, if it has one. The scale is any.
pub type Sketch = Vec<(Point, Option<u32>)>;

/// Where a job leaves its sketches. Making them costs nothing until somebody has looked for one.
#[derive(Clone, Debug, Default)]
pub struct Sketches(Arc<Mutex<Board>>);

#[derive(Debug, Default)]
struct Board {
    watched_since: Option<Instant>,
    groups: Vec<u32>,
    latest: Option<(Arc<Sketch>, Instant)>,
}

impl Sketches {
    /// The group of each point, for the coming sketches with that many.
    pub fn group(&self, groups: impl FnOnce() -> Vec<u32>) {
        if self.board().watched_since.is_some() {
            let groups = groups();
            self.board().groups = groups;
        }
    }

    /// Makes a sketch of so many `points`, unless the last is still fresh.
    pub fn show(&self, points: usize, position: impl Fn(usize) -> Point) {
        if self.board().latest.as_ref().is_none_or(|(_, made)| made.elapsed() >= PAUSE) {
            self.show_last(points, position);
        }
    }

    pub fn show_floats(&self, points: &[[f32; 2]]) {
        self.show(points.len(), |point| Point::new(points[point][0].into(), points[point][1].into()));
    }

    pub fn show_last(&self, points: usize, position: impl Fn(usize) -> Point) {
        let mut board = self.board();
        if board.watched_since.is_some_and(|since| since.elapsed() >= FIRST_PAUSE) {
            let groups = if board.groups.len() == points { &board.groups[..] } else { &[] };
            let shown = points.min(MOST_POINTS);
            let sample = (0..shown).map(|turn| turn * points / shown);
            let sketch = sample.map(|point| (position(point), groups.get(point).copied())).collect();
            board.latest = Some((Arc::new(sketch), Instant::now()));
        }
    }

    pub fn latest(&self) -> Option<Arc<Sketch>> {
        let mut board = self.board();
        board.watched_since.get_or_insert_with(Instant::now);
        Some(board.latest.as_ref()?.0.clone())
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
