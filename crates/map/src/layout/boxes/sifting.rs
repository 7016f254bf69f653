//! *Sifting* a row: each of its vertices in turn tries the places near its own, and takes that with the fewest
//! crossings.

use std::ops::Range;

use super::grid::Role;
use super::ties::{EDGE_WEIGHT, LevelTie, Ties};

/// A vertex is tried so many places to each side.
const REACH: usize = 48;
/// It goes no further once it has gained so many crossings for each of its ties.
const HOPELESS: i64 = 3;

/// Where a tie ends in the row above or below.
#[derive(Clone, Copy, Default)]
struct FarEnd {
    at: i32,
    weight: i32,
}

/// All that is asked of a vertex as another passes it, in one place.
#[derive(Clone)]
struct Entry {
    vertex: u32,
    role: Role,
    has_level_ties: bool,
    /// Above and below, if it has no more than one on each side, as most have.
    only_ends: Option<[FarEnd; 2]>,
    /// Its part of [`Sifter::ends`] on each side.
    ends: [Range<u32>; 2],
}

pub struct Sifter<'a> {
    ties: &'a Ties<'a>,
    entries: Vec<Entry>,
    /// Those of each entry and side come from left to right.
    ends: Vec<FarEnd>,
    random: fastrand::Rng,
    /// The ties that it has looked at.
    pub work: usize,
}

impl<'a> Sifter<'a> {
    pub fn new(ties: &'a Ties<'a>, seed: u64) -> Self {
        Self { ties, entries: Vec::new(), ends: Vec::new(), random: fastrand::Rng::with_seed(seed), work: 0 }
    }

    /// Returns what the crossings cost less. Moving `on_draws`, where nothing is gained or lost, leads out of dead
    /// ends.
    pub fn sift(&mut self, row: &mut [u32], places: &mut [u32], on_draws: bool) -> i64 {
        self.entries.clear();
        self.ends.clear();
        for &vertex in row.iter() {
            self.add_entry(vertex, places);
        }
        let gain =
            row.iter().map(|&vertex| self.move_to_best(places[vertex as usize] as usize, places, on_draws)).sum();
        for (vertex, entry) in row.iter_mut().zip(&self.entries) {
            *vertex = entry.vertex;
        }
        gain
    }

    fn add_entry(&mut self, vertex: u32, places: &[u32]) {
        let ends = self.ties.sides.each_ref().map(|side| {
            let first = self.ends.len();
            self.ends.extend(side[vertex].iter().map(|tie| FarEnd { at: tie.far_end(places), weight: tie.weight }));
            self.ends[first..].sort_unstable_by_key(|end| end.at);
            first as u32..self.ends.len() as u32
        });
        let first_of = |side: usize| self.part(&ends[side]).first().copied().unwrap_or_default();
        self.entries.push(Entry {
            vertex,
            role: self.ties.grid.vertex(vertex).role,
            has_level_ties: !self.ties.level[vertex].is_empty(),
            only_ends: ends.iter().all(|side| side.len() < 2).then(|| [0, 1].map(first_of)),
            ends,
        });
    }

    fn part(&self, range: &Range<u32>) -> &[FarEnd] {
        &self.ends[range.start as usize..range.end as usize]
    }

    fn move_to_best(&mut self, start: usize, places: &mut [u32], on_draws: bool) -> i64 {
        let own = self.entries[start].clone();
        if matches!(own.role, Role::LeftWall | Role::RightWall) {
            return 0;
        }
        let degree = own.ends[0].len() + own.ends[1].len();
        let ties = (degree + self.ties.level[own.vertex].len()) as i64;
        let hopeless = HOPELESS * ties * i64::from(EDGE_WEIGHT.pow(2));
        let mut best = (0, start);
        for (direction, entered, left) in [(-1, Role::RightWall, Role::LeftWall), (1, Role::LeftWall, Role::RightWall)]
        {
            let room = if direction < 0 { start } else { self.entries.len() - 1 - start };
            let mut change = 0;
            let mut depth = 0;
            let mut place = start;
            for _ in 0..room.min(REACH) {
                place = place.wrapping_add_signed(direction as isize);
                let other = &self.entries[place];
                depth += i32::from(other.role == entered) - i32::from(other.role == left);
                if depth < 0 || change > hopeless {
                    break;
                }
                self.work += degree + other.ends[0].len() + other.ends[1].len();
                change += direction * self.cost_of_swap(&own, other);
                if own.has_level_ties || other.has_level_ties {
                    change += self.level_cost_of_passing(own.vertex, other.vertex, direction, places);
                }
                let is_drawn = change == best.0 && on_draws && degree > 0;
                if depth == 0 && (change < best.0 || (is_drawn && self.random.bool())) {
                    best = (change, place);
                }
            }
        }
        let span = start.min(best.1)..start.max(best.1) + 1;
        if best.1 > start {
            self.entries[span.clone()].rotate_left(1);
        } else if best.1 < start {
            self.entries[span.clone()].rotate_right(1);
        }
        for place in span {
            places[self.entries[place].vertex as usize] = place as u32;
        }
        -best.0
    }

    /// What the crossings cost more with `left` on the right of `right`.
    #[inline]
    fn cost_of_swap(&self, left: &Entry, right: &Entry) -> i64 {
        if let (Some(left), Some(right)) = (&left.only_ends, &right.only_ends) {
            let change = |a: FarEnd, b: FarEnd| (b.at - a.at).signum() * a.weight * b.weight;
            return (change(left[0], right[0]) + change(left[1], right[1])).into();
        }
        (0..2).map(|side| ordered_less_reversed(self.part(&left.ends[side]), self.part(&right.ends[side]))).sum()
    }

    /// How much more the ties within the row cost once `vertex` moves past `other` in this `direction`.
    fn level_cost_of_passing(&self, vertex: u32, other: u32, direction: i64, places: &[u32]) -> i64 {
        let place = |vertex: u32| i64::from(places[vertex as usize]);
        let lies_ahead = |end: u32| (place(end) - place(other)) * direction > 0;
        let mut change = 0;
        for &LevelTie { tail, head, passing, backward } in &self.ties.level[vertex] {
            change += match if tail == vertex { head } else { tail } {
                end if end == other => backward * if tail == vertex { direction } else { -direction },
                end if lies_ahead(end) => -passing,
                _ => passing,
            };
        }
        for &LevelTie { tail, head, passing, .. } in
            self.ties.level[other].iter().filter(|tie| tie.tail != vertex && tie.head != vertex)
        {
            change += if lies_ahead(if tail == other { head } else { tail }) { passing } else { -passing };
        }
        change
    }
}

/// The weight of the pairs in which the end from `left` lies first, less that of those in which it lies last.
fn ordered_less_reversed(left: &[FarEnd], right: &[FarEnd]) -> i64 {
    if left.len() > right.len() {
        return -ordered_less_reversed(right, left);
    }
    if let [only] = left {
        let balance: i32 = right.iter().map(|end| (end.at - only.at).signum() * end.weight).sum();
        return i64::from(balance) * i64::from(only.weight);
    }
    let mut balance: i32 = right.iter().map(|end| end.weight).sum();
    // The first of `right` that does not lie before the present end, and the first that lies after it.
    let mut firsts = [0, 0];
    let mut total = 0;
    for end in left {
        for (first, bound) in firsts.iter_mut().zip([end.at, end.at + 1]) {
            while let Some(passed) = right.get(*first).filter(|other| other.at < bound) {
                balance -= passed.weight;
                *first += 1;
            }
        }
        total += i64::from(balance) * i64::from(end.weight);
    }
    total
}
